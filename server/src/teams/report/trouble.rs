//! Who is stuck and where, and the commonest mistakes.

use super::matrix::{STUCK_AFTER, Scope};
use crate::{
    App, PersonId, Result, Visitor, page,
    progress::reason,
    teams::{GroupId, groups::Group},
};
use askama::Template;
use axum::{extract::State, response::Html};
use futures_util::TryStreamExt;
use std::{cmp::Reverse, collections::HashMap};
use txlab_course::{Course, Exercise, Lesson};
use txlab_syntax::Message;

const MOST_STUCK_SHOWN: usize = 500;
const MISTAKES_PER_EXERCISE: usize = 3;

#[derive(sqlx::FromRow)]
struct Stuck {
    person_id: PersonId,
    name: String,
    exercise: String,
    failures: u32,
    hints: u32,
    last_reason: Option<String>,
    last_reason_version: String,
    last_attempt_at: i64,
}

#[derive(Template)]
#[template(path = "teams/stuck.html")]
struct StuckPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    rows: Vec<(Stuck, &'a Lesson, &'a Exercise)>,
    left_out: usize,
}

pub async fn stuck(State(app): State<App>, v: Visitor, group: Group) -> Result<Html<String>> {
    let course = app.course();
    let exercises = Scope::of(&app.db, &course, group.id).await?.exercises();
    let all: Vec<Stuck> = sqlx::query_as(
        "SELECT members.person_id, name, exercise, failures, hints, last_reason, last_reason_version, last_attempt_at
         FROM members CROSS JOIN progress ON progress.person_id = members.person_id
         JOIN people ON id = members.person_id
         WHERE group_id = ? AND NOT passed AND failures >= ? ORDER BY last_attempt_at DESC",
    )
    .bind(group.id)
    .bind(STUCK_AFTER)
    .fetch_all(&app.db.read)
    .await?;
    let by_id: HashMap<_, _> = exercises.into_iter().map(|placed| (&placed.1.id, placed)).collect();
    let place =
        |stuck: Stuck| by_id.get(&stuck.exercise).map(|&(lesson, exercise)| (stuck, lesson, exercise));
    let mut rows: Vec<_> = all.into_iter().filter_map(place).collect();
    let left_out = rows.len().saturating_sub(MOST_STUCK_SHOWN);
    rows.truncate(MOST_STUCK_SHOWN);
    page(&StuckPage { v: &v, group: &group, rows, left_out })
}

struct Mistake {
    exercise: String,
    html: String,
    people: u32,
    times: u32,
    /// Who was counted last. One person may have made the mistake in several versions.
    last_member: usize,
}

/// The commonest first. `GROUP BY` would sort every member's rows, which takes longer than adding them up here.
async fn mistakes_of(v: &Visitor, course: &Course, group: GroupId) -> sqlx::Result<Vec<Mistake>> {
    let mut members = sqlx::query_scalar::<_, String>(
        "SELECT coalesce((SELECT group_concat(concat(times, ' ', exercise, ' ', version, ' ', reason), char(10))
                          FROM mistakes WHERE mistakes.person_id = members.person_id), '')
         FROM members WHERE group_id = ?",
    )
    .bind(group)
    .fetch(&v.app.db.read);
    let (mut mistakes, mut member) = (Vec::new(), 0);
    let mut places: HashMap<String, Option<usize>> = HashMap::new();
    while let Some(lines) = members.try_next().await? {
        member += 1;
        for (times, key) in lines.lines().filter_map(|line| line.split_once(' ')) {
            let place = match places.get(key) {
                Some(place) => *place,
                None => *places.entry(key.to_owned()).or_insert(place_of(key, &mut mistakes, course, v)),
            };
            let Some(mistake) = place.map(|place| &mut mistakes[place]) else { continue };
            mistake.times += times.parse().unwrap_or(0);
            mistake.people += u32::from(std::mem::replace(&mut mistake.last_member, member) != member);
        }
    }
    mistakes.sort_by_cached_key(|each| (Reverse((each.people, each.times)), each.html.clone()));
    Ok(mistakes)
}

/// Where `EXERCISE VERSION REASON` is counted. A mistake is one and the same in all the versions that have it.
fn place_of(key: &str, mistakes: &mut Vec<Mistake>, course: &Course, v: &Visitor) -> Option<usize> {
    let (id, rest) = key.split_once(' ')?;
    let ((_, exercise), (version, why)) = (course.exercise(id)?, rest.split_once(' ')?);
    let html = match reason::carry(why, version, exercise, &v.app.db.versions) {
        Some(current) => reason::stored_html(&current, "", exercise, v),
        None => reason::stored_html(why, version, exercise, v),
    };
    let known = mistakes.iter().position(|each| each.exercise == id && each.html == html);
    known.or_else(|| {
        mistakes.push(Mistake { exercise: id.to_owned(), html, people: 0, times: 0, last_member: 0 });
        Some(mistakes.len() - 1)
    })
}

struct Troubled<'a> {
    lesson: &'a Lesson,
    exercise: &'a Exercise,
    tried: u32,
    solved: u32,
    /// How many people gave a wrong answer.
    erred: u32,
    mistakes: Vec<Mistake>,
}

impl Troubled<'_> {
    fn counts(&self) -> Message {
        Message::new("teams-exercise-counts")
            .with("tried", self.tried)
            .with("erred", self.erred)
            .with("solved", self.solved)
    }
}

#[derive(Template)]
#[template(path = "teams/mistakes.html")]
struct MistakesPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    exercises: Vec<Troubled<'a>>,
}

pub async fn mistakes(State(app): State<App>, v: Visitor, group: Group) -> Result<Html<String>> {
    let course = app.course();
    let in_scope = Scope::of(&app.db, &course, group.id).await?.exercises();
    let counts = sqlx::query_as::<_, (String, u32, u32, u32)>(
        "SELECT exercise, count(*), sum(passed), sum(failures > 0)
         FROM members CROSS JOIN progress ON progress.person_id = members.person_id
         WHERE group_id = ? AND attempts > 0 GROUP BY exercise",
    );
    let (counts, mistakes) =
        tokio::try_join!(counts.bind(group.id).fetch_all(&app.db.read), mistakes_of(&v, &course, group.id))?;
    let mut commonest: HashMap<String, Vec<Mistake>> = HashMap::new();
    for mistake in mistakes {
        let listed = commonest.entry(mistake.exercise.clone()).or_default();
        if listed.len() < MISTAKES_PER_EXERCISE {
            listed.push(mistake);
        }
    }
    let mut exercises = Vec::new();
    for (lesson, exercise) in in_scope {
        let counted = counts.iter().find(|(id, ..)| *id == exercise.id);
        if let Some((mistakes, &(_, tried, solved, erred))) = commonest.remove(&exercise.id).zip(counted) {
            exercises.push(Troubled { lesson, exercise, tried, solved, erred, mistakes });
        }
    }
    exercises.sort_by_key(|troubled| Reverse(troubled.erred));
    page(&MistakesPage { v: &v, group: &group, exercises })
}
