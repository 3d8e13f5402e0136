//! A test's front page: its terms, the questions of an open sitting, or the last result.

use super::{
    Record, find, records_of,
    sitting::{self, Question, Sitting},
};
use crate::{
    App, Result, Role, Visitor, page,
    site::{exercise::Brief, navigation::Link},
};
use askama::Template;
use axum::{
    extract::{Path, State},
    response::{Html, Redirect},
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exam};

#[derive(Template)]
#[template(path = "site/exam.html")]
struct Overview<'a> {
    v: &'a Visitor,
    track: &'a str,
    title: &'a str,
    exam: &'a Exam,
    sitting: Option<Sitting>,
    rows: Vec<Row>,
    record: Option<Record>,
}

struct Row {
    position: u32,
    brief: Option<Brief>,
    answered: bool,
    /// Shown only once the sitting has ended.
    passed: bool,
    lessons: Vec<Link>,
}

impl Overview<'_> {
    fn is_open(&self) -> bool {
        self.sitting.as_ref().is_some_and(Sitting::is_open)
    }

    fn unanswered(&self) -> usize {
        self.rows.iter().filter(|row| !row.answered).count()
    }
}

pub async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    let course = app.course();
    let (track, exam) = find(&course, &id)?;
    let sitting = match v.account() {
        Some(person) => Sitting::latest(&app.db, person.id, &id).await?,
        None => None,
    };
    let rows = match &sitting {
        Some(sitting) => {
            sitting.questions(&app.db).await?.iter().map(|each| row(&course, exam, each, v.lang)).collect()
        }
        None => Vec::new(),
    };
    let record = records_of(&app.db, v.person_id()).await?.into_iter().rfind(|record| record.track == id);
    page(&Overview { v: &v, track: &id, title: track.title.get(v.lang), exam, sitting, rows, record })
}

fn row(course: &Course, exam: &Exam, question: &Question, lang: Lang) -> Row {
    let exercise = question.exercise(exam);
    let topics = exercise.map_or([].as_slice(), |exercise| &exercise.covers);
    let lessons = course.lessons().filter(|lesson| lesson.covers.iter().any(|topic| topics.contains(topic)));
    Row {
        position: question.position,
        brief: exercise.map(|exercise| Brief::new(exercise, lang)),
        answered: question.answer().is_some(),
        passed: question.passed,
        lessons: lessons.map(|lesson| Link::lesson(lesson, lang)).collect(),
    }
}

pub async fn start(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Redirect> {
    let (person, course) = (v.require(Role::Student)?, app.course());
    let (_, exam) = find(&course, &id)?;
    app.limit_grading(&v)?;
    sitting::start(&app.db, person.id, &id, exam, v.lang).await?;
    Ok(Redirect::to(&format!("/tests/{id}/questions/1")))
}

pub async fn finish(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Redirect> {
    let (person, course) = (v.require(Role::Student)?, app.course());
    let (track, _) = find(&course, &id)?;
    if let Some(sitting) = Sitting::latest(&app.db, person.id, &id).await? {
        sitting.finish(&app.db, person, track).await?;
    }
    Ok(Redirect::to(&format!("/tests/{id}")))
}
