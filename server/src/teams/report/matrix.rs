//! Each member's standing in each lesson of a group's tracks.

use crate::{
    Db, PersonId, Result,
    accounts::people::Account,
    teams::{Assignment, GroupId, assignments, groups},
};
use std::collections::HashMap;
use txlab_course::{Course, Exercise, Lesson, Track};

/// Someone is stuck on an exercise after this many wrong answers and no right one.
pub const STUCK_AFTER: u32 = 3;

pub struct ScopedTrack<'a> {
    pub track: &'a Track,
    pub assignment: Option<Assignment>,
    pub lessons: Vec<&'a Lesson>,
}

/// What a group's reports cover: its assigned tracks, or all if it has none. Lessons with no exercise are left out.
pub struct Scope<'a> {
    pub tracks: Vec<ScopedTrack<'a>>,
}

impl<'a> Scope<'a> {
    pub async fn of(db: &Db, course: &'a Course, group: GroupId) -> Result<Self> {
        let assignments = assignments::of_group(db, group).await?;
        let scoped = course.tracks.iter().map(|track| ScopedTrack {
            track,
            assignment: assignments.iter().find(|assignment| assignment.track == track.id).cloned(),
            lessons: track.lessons.iter().filter(|lesson| !lesson.exercises.is_empty()).collect(),
        });
        let mut tracks: Vec<_> = scoped.filter(|track| !track.lessons.is_empty()).collect();
        if tracks.iter().any(|track| track.assignment.is_some()) {
            tracks.retain(|track| track.assignment.is_some());
        }
        Ok(Self { tracks })
    }

    pub fn lessons(&self) -> impl Iterator<Item = &'a Lesson> {
        self.tracks.iter().flat_map(|track| track.lessons.iter().copied())
    }

    /// How many of the tracks have a final test.
    pub fn tests(&self) -> usize {
        self.tracks.iter().filter(|scoped| scoped.track.exam.is_some()).count()
    }

    pub fn exercises(&self) -> Vec<(&'a Lesson, &'a Exercise)> {
        self.lessons()
            .flat_map(|lesson| lesson.exercises.iter().map(move |exercise| (lesson, exercise)))
            .collect()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub total: u32,
    pub tried: u32,
    pub solved: u32,
    /// Of the solved, those solved only after seeing the solution.
    pub assisted: u32,
    pub stuck: u32,
}

impl Standing {
    /// The heat map's shade: 0 untouched, 1 tried, 2 and 3 partly solved, 4 solved.
    pub fn level(&self) -> u8 {
        match self.solved {
            0 => u8::from(self.tried > 0),
            solved if solved == self.total => 4,
            solved if solved * 2 < self.total => 2,
            _ => 3,
        }
    }

    pub fn percent(&self) -> u32 {
        percent(self.solved.into(), self.total.into())
    }

    pub fn sum<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        all.into_iter().fold(Self::default(), |sum, each| Self {
            total: sum.total + each.total,
            tried: sum.tried + each.tried,
            solved: sum.solved + each.solved,
            assisted: sum.assisted + each.assisted,
            stuck: sum.stuck + each.stuck,
        })
    }
}

/// Rounded down, so that 100 means all.
pub fn percent(part: u64, whole: u64) -> u32 {
    (part * 100).checked_div(whole).unwrap_or(0) as u32
}

pub struct MemberRow {
    pub account: Account,
    /// In the order of [`Scope::lessons`].
    pub lessons: Vec<Standing>,
    pub overall: Standing,
    /// A track's due day has passed with exercises unsolved.
    pub overdue: bool,
    pub tests_passed: u32,
    pub last_attempt_at: Option<i64>,
}

pub async fn rows(db: &Db, scope: &Scope<'_>, group: GroupId) -> Result<Vec<MemberRow>> {
    // One row per member: a row per exercise would spend its time crossing from SQLite's thread.
    // Each exercise's id follows a letter for its state.
    let packed: Vec<(PersonId, String, Option<i64>)> = sqlx::query_as(
        "SELECT members.person_id,
                group_concat(CASE WHEN passed_after_solution THEN 'a' WHEN passed THEN 'p'
                                  WHEN failures >= ? THEN 's' ELSE 't' END || exercise, ' '),
                max(last_attempt_at)
         FROM members CROSS JOIN progress ON progress.person_id = members.person_id AND attempts > 0
         WHERE group_id = ? GROUP BY members.person_id",
    )
    .bind(STUCK_AFTER)
    .bind(group)
    .fetch_all(&db.read)
    .await?;
    let mut work: HashMap<_, _> =
        packed.into_iter().map(|(person, states, at)| (person, (states, at))).collect();
    let members = groups::members(db, group).await?;
    let passed_tests = passed_tests(db, scope, group).await?;

    let mut column_of = HashMap::new();
    let (mut blank, mut is_due) = (Vec::new(), Vec::new());
    for track in &scope.tracks {
        for lesson in &track.lessons {
            column_of.extend(lesson.exercises.iter().map(|exercise| (exercise.id.as_str(), blank.len())));
            blank.push(Standing { total: lesson.exercises.len() as u32, ..Standing::default() });
            is_due.push(track.assignment.as_ref().is_some_and(Assignment::is_past_due));
        }
    }
    let row = |account: Account| {
        let (states, last_attempt_at) = work.remove(&account.person.id).unwrap_or_default();
        let mut lessons = blank.clone();
        for (state, exercise) in states.split(' ').filter_map(|item| item.split_at_checked(1)) {
            if let Some(&column) = column_of.get(exercise) {
                let standing = &mut lessons[column];
                standing.tried += 1;
                standing.solved += u32::from(matches!(state, "a" | "p"));
                standing.assisted += u32::from(state == "a");
                standing.stuck += u32::from(state == "s");
            }
        }
        let overdue =
            lessons.iter().zip(&is_due).any(|(lesson, is_due)| *is_due && lesson.solved < lesson.total);
        let tests_passed = passed_tests.get(&account.person.id).copied().unwrap_or(0);
        MemberRow {
            tests_passed,
            overall: Standing::sum(&lessons),
            account,
            lessons,
            overdue,
            last_attempt_at,
        }
    };
    Ok(members.into_iter().map(row).collect())
}

async fn passed_tests(db: &Db, scope: &Scope<'_>, group: GroupId) -> Result<HashMap<PersonId, u32>> {
    let tested = scope.tracks.iter().filter(|scoped| scoped.track.exam.is_some());
    let tracks: Vec<_> = tested.map(|scoped| &scoped.track.id).collect();
    let counts = sqlx::query_as(
        "SELECT person_id, count(DISTINCT track) FROM members JOIN sittings USING (person_id)
         JOIN records ON sitting_id = sittings.id
         WHERE group_id = ? AND track IN (SELECT value FROM json_each(?)) GROUP BY person_id",
    );
    Ok(counts
        .bind(group)
        .bind(serde_json::to_string(&tracks)?)
        .fetch_all(&db.read)
        .await?
        .into_iter()
        .collect())
}
