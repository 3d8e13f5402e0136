//! One person's work: an overview, and their attempts at an exercise.

use super::{
    answer_view,
    comments::{self, Comment},
    groups::{self, Group},
};
use crate::{
    App, Error, Person, PersonId, Result, Role, Visitor,
    accounts::people,
    page,
    progress::{self, Graded, Progress, reason},
    site::{
        exam::{self, Record, Sitting},
        standing::Status,
    },
};
use askama::Template;
use axum::{
    extract::{Path, Query, State},
    response::Html,
};
use serde::Deserialize;
use std::collections::BTreeMap;
use txlab_course::{Course, Exercise, Lesson};
use txlab_syntax::Message;

const ATTEMPTS_PER_PAGE: usize = 20;

/// Someone whom the visitor may not see is not found.
pub(super) async fn owner(app: &App, v: &Visitor, id: PersonId) -> Result<Person> {
    if !groups::may_see(&app.db.read, v.require(Role::Student)?, id).await? {
        return Err(Error::not_found());
    }
    Ok(people::by_id(&app.db.read, id).await?.person)
}

#[derive(Template)]
#[template(path = "teams/person.html")]
struct PersonPage<'a> {
    v: &'a Visitor,
    person: Person,
    /// Those in which they have touched an exercise.
    lessons: Vec<&'a Lesson>,
    progress: &'a BTreeMap<String, Progress>,
    course: &'a Course,
    sittings: Vec<Sitting>,
    records: Vec<Record>,
    groups: Vec<Group>,
}

impl PersonPage<'_> {
    fn touched(&self) -> impl Iterator<Item = &Progress> {
        self.lessons
            .iter()
            .flat_map(|lesson| &lesson.exercises)
            .filter_map(|exercise| self.progress.get(&exercise.id))
    }

    fn solved(&self) -> usize {
        self.touched().filter(|progress| progress.passed).count()
    }

    fn assisted(&self) -> usize {
        self.touched().filter(|progress| progress.passed_after_solution).count()
    }

    fn attempts(&self) -> u32 {
        self.touched().map(|progress| progress.attempts).sum()
    }

    fn track_of<'a>(&'a self, sitting: &'a Sitting) -> &'a str {
        let track = self.course.tracks.iter().find(|track| track.id == sitting.track);
        track.map_or(&sitting.track, |track| self.v.pick(&track.title).as_str())
    }

    fn record_of(&self, sitting: &Sitting) -> Option<&Record> {
        self.records.iter().find(|record| record.track == sitting.track && record.number == sitting.number)
    }

    fn of(&self, exercise: &Exercise) -> Progress {
        self.progress.get(&exercise.id).cloned().unwrap_or_default()
    }
}

pub async fn overview(State(app): State<App>, v: Visitor, Path(id): Path<PersonId>) -> Result<Html<String>> {
    let person = owner(&app, &v, id).await?;
    let (course, progress) = (app.course(), progress::of_person(&app.db, Some(id)).await?);
    let is_touched =
        |lesson: &&Lesson| lesson.exercises.iter().any(|exercise| progress.contains_key(&exercise.id));
    let records = exam::records_of(&app.db, Some(id)).await?;
    page(&PersonPage {
        v: &v,
        person,
        records,
        course: &course,
        sittings: Sitting::all_of(&app.db, id).await?,
        groups: groups::of_member_led_by(&app.db, id, &v).await?,
        lessons: course.lessons().filter(is_touched).collect(),
        progress: &progress,
    })
}

#[derive(sqlx::FromRow)]
struct Attempt {
    id: i64,
    version: String,
    assumed_version: Option<String>,
    lang: String,
    #[sqlx(flatten)]
    graded: Graded,
    first_outcome: Option<String>,
    after_solution: bool,
    created_at: i64,
    answer: String,
}

impl Attempt {
    /// The version that the answer was for.
    fn answered(&self) -> &str {
        self.assumed_version.as_ref().unwrap_or(&self.version)
    }
}

/// The style and the words of an outcome.
fn outcome(outcome: &str) -> (&'static str, Message) {
    match outcome {
        "passed" => ("good", Message::new("teams-outcome-passed")),
        "failed" => ("error", Message::new("teams-outcome-failed")),
        _ => ("warning", Message::new("teams-outcome-not-judged")),
    }
}

#[derive(Template)]
#[template(path = "teams/attempts.html")]
struct AttemptsPage<'a> {
    v: &'a Visitor,
    person: Person,
    lesson: &'a Lesson,
    exercise: &'a Exercise,
    /// With each answer as HTML.
    attempts: Vec<(Attempt, String)>,
    comments: Vec<Comment>,
    /// The attempt with which the next page starts.
    older: Option<i64>,
    groups: Vec<Group>,
    has_newer: bool,
}

#[derive(Deserialize)]
pub struct Paging {
    /// The newest attempt to show.
    from: Option<i64>,
}

pub async fn attempts(
    State(app): State<App>,
    v: Visitor,
    Path((id, exercise)): Path<(PersonId, String)>,
    Query(paging): Query<Paging>,
) -> Result<Html<String>> {
    let person = owner(&app, &v, id).await?;
    let course = app.course();
    let (lesson, exercise) = course.exercise(&exercise).ok_or_else(Error::not_found)?;
    let newest = paging.from.unwrap_or(i64::MAX);
    let mut stored: Vec<Attempt> = sqlx::query_as(
        "SELECT * FROM attempts WHERE id IN
         (SELECT id FROM attempts WHERE person_id = ? AND exercise = ? AND +id <= ? ORDER BY +id DESC LIMIT ?)
         ORDER BY id DESC",
    )
    .bind(id)
    .bind(&exercise.id)
    .bind(newest)
    .bind(ATTEMPTS_PER_PAGE as i64 + 1)
    .fetch_all(&app.db.read)
    .await?;
    let older = stored.get(ATTEMPTS_PER_PAGE).map(|attempt| attempt.id);
    stored.truncate(ATTEMPTS_PER_PAGE);
    let mut attempts = Vec::new();
    for attempt in stored {
        let lang = attempt.lang.parse().unwrap_or_default();
        let outline = app.db.versions.get(&exercise.id, attempt.answered());
        let answered = outline.as_ref().and_then(|outline| outline.wording(lang));
        let language = exercise.editions.get(lang).task.language();
        let html = answer_view::html(&serde_json::from_str(&attempt.answer)?, answered, language, v.lang);
        attempts.push((attempt, html));
    }
    let comments = comments::on_exercise(&app.db, id, &exercise.id).await?;
    let has_newer = sqlx::query_scalar(
        "SELECT EXISTS (SELECT 1 FROM attempts WHERE person_id = ? AND exercise = ? AND +id > ?)",
    );
    let has_newer = has_newer.bind(id).bind(&exercise.id).bind(newest).fetch_one(&app.db.read).await?;
    let groups = groups::of_member_led_by(&app.db, id, &v).await?;
    page(&AttemptsPage { v: &v, groups, person, lesson, exercise, attempts, comments, older, has_newer })
}
