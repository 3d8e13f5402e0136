//! An exercise as the server draws it, and the plain forms by which it is solved with no script.

pub mod controls;
pub mod listing;
pub mod outcome;
pub mod plain;
pub mod posted;
pub mod run;

use super::{
    html::{with_code, without_code},
    markdown,
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise, Lesson};
use txlab_grader::exercise::Task;

/// What an exercise asks, as HTML.
pub struct Brief {
    pub id: String,
    pub version: String,
    pub kind: &'static str,
    /// The edition's language, which may not be the reader's.
    pub lang: Lang,
    pub verb: String,
    pub title: String,
    pub plain_title: String,
    pub statement: String,
    /// The id and words of each win condition.
    pub goals: Vec<(String, String)>,
    pub hints: Vec<String>,
}

impl Brief {
    pub fn new(exercise: &Exercise, reader: Lang) -> Self {
        Self::of_edition(exercise, reader, reader)
    }

    pub fn of_edition(exercise: &Exercise, edition: Lang, reader: Lang) -> Self {
        let (lang, edition) = exercise.editions.entry(edition);
        let (verb, goals) = match &edition.task {
            Task::Code(task) => ("site-kind-code", task.goals.as_slice()),
            Task::Order(task) => ("site-kind-order", task.code.goals.as_slice()),
            Task::Break(task) => ("site-kind-break", task.goals.as_slice()),
            Task::Predict(_) => ("site-kind-predict", [].as_slice()),
            Task::Review(_) => ("site-kind-review", [].as_slice()),
            Task::Quiz(_) => ("site-kind-quiz", [].as_slice()),
        };
        Self {
            id: exercise.id.clone(),
            version: exercise.version.clone(),
            kind: edition.task.kind(),
            lang,
            verb: reader.text(verb),
            title: with_code(&edition.title),
            plain_title: without_code(&edition.title),
            statement: markdown::render(&edition.statement),
            goals: goals.iter().map(|goal| (goal.id.clone(), with_code(&goal.text))).collect(),
            hints: edition.hints.iter().map(|hint| markdown::render(hint)).collect(),
        }
    }
}

/// Where a pass leads: from a `break` to its fix, and otherwise to the lesson's next exercise.
pub fn follow_up<'a>(
    course: &'a Course,
    lesson: &'a Lesson,
    exercise: &Exercise,
) -> Option<(&'a Lesson, &'a Exercise)> {
    let fix = exercise.leads_to.as_deref().and_then(|id| course.exercise(id));
    fix.or_else(|| {
        Some((lesson, lesson.exercises.iter().skip_while(|other| other.id != exercise.id).nth(1)?))
    })
}
