//! Where a person stands in the course.

use super::navigation::{Link, exercise_url};
use crate::{
    App, Result, Visitor,
    progress::{self, Progress},
    teams::{self, Assignment},
};
use std::collections::BTreeMap;
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise};
use txlab_syntax::Message;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    New,
    Tried,
    /// Solved, but only after the solution was seen.
    Assisted,
    Solved,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::New, Self::Tried, Self::Assisted, Self::Solved];

    pub fn of(progress: Option<&Progress>) -> Self {
        match progress {
            Some(progress) if progress.passed_after_solution => Self::Assisted,
            Some(progress) if progress.passed => Self::Solved,
            Some(progress) if progress.attempts > 0 || progress.solution_seen => Self::Tried,
            _ => Self::New,
        }
    }

    pub fn is_passed(self) -> bool {
        matches!(self, Self::Assisted | Self::Solved)
    }

    pub fn code(self) -> &'static str {
        self.names().0
    }

    pub fn html(self, lang: Lang) -> String {
        let (code, key) = self.names();
        format!("<span class=\"status\" data-status=\"{code}\">{}</span>", lang.text(key))
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::New => ("new", "site-status-new"),
            Self::Tried => ("tried", "site-status-tried"),
            Self::Assisted => ("assisted", "site-status-assisted"),
            Self::Solved => ("solved", "site-status-solved"),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    pub solved: usize,
    pub total: usize,
}

impl Tally {
    pub fn is_complete(self) -> bool {
        self.total > 0 && self.solved == self.total
    }

    pub fn words(self, v: &Visitor) -> String {
        v.say(&Message::new("site-solved-of").with("solved", self.solved).with("total", self.total))
    }
}

impl FromIterator<bool> for Tally {
    fn from_iter<I: IntoIterator<Item = bool>>(outcomes: I) -> Self {
        outcomes.into_iter().fold(Self::default(), |tally, solved| Self {
            solved: tally.solved + usize::from(solved),
            total: tally.total + 1,
        })
    }
}

pub struct Standing {
    progress: BTreeMap<String, Progress>,
    assignments: Vec<Assignment>,
}

impl Standing {
    pub async fn of(app: &App, v: &Visitor) -> Result<Self> {
        Ok(Self {
            progress: progress::of_person(&app.db, v.person_id()).await?,
            assignments: teams::assignments_of(&app.db, v.person_id()).await?,
        })
    }

    pub fn assignment(&self, track: &str) -> Option<&Assignment> {
        self.assignments.iter().find(|assignment| assignment.track == track)
    }

    pub fn has_started(&self) -> bool {
        !self.progress.is_empty()
    }

    pub fn progress(&self, exercise: &Exercise) -> Option<&Progress> {
        self.progress.get(&exercise.id)
    }

    pub fn status(&self, exercise: &Exercise) -> Status {
        Status::of(self.progress(exercise))
    }

    pub fn tally<'a>(&self, exercises: impl IntoIterator<Item = &'a Exercise>) -> Tally {
        exercises.into_iter().map(|exercise| self.status(exercise).is_passed()).collect()
    }

    /// The first unsolved exercise from the last one tried: in its track, else in an assigned one, else anywhere.
    /// The link has its lesson's title.
    pub fn next(&self, course: &Course, lang: Lang) -> Option<Link> {
        let all: Vec<_> = course
            .lessons()
            .flat_map(|lesson| lesson.exercises.iter().map(move |each| (lesson, each)))
            .collect();
        let tried = all
            .iter()
            .enumerate()
            .filter_map(|(at, (_, each))| Some((self.progress(each)?.last_attempt_at?, at)));
        let last = tried.max().map(|(_, at)| at);
        let (before, after) = all.split_at(last.unwrap_or(0));
        let unsolved = after.iter().chain(before).filter(|(_, each)| !self.status(each).is_passed());
        let (lesson, exercise) = unsolved.min_by_key(|(lesson, _)| {
            (last.is_none_or(|at| all[at].0.track != lesson.track), self.assignment(&lesson.track).is_none())
        })?;
        // A newcomer goes straight to the first exercise; later, a new lesson opens at its start.
        let is_new_lesson =
            self.has_started() && lesson.exercises.iter().all(|each| self.progress(each).is_none());
        let url = if is_new_lesson { lesson.url() } else { exercise_url(lesson, exercise) };
        Some(Link::new(url, &lesson.article.get(lang).title))
    }
}
