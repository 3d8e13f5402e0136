//! Grades an exercise's stored answers again, in the background, after the exercise or the engine changed.

use super::{Graded, find, summary};
use crate::{
    App, Error, PersonId, Result, Role, Visitor, page,
    web::methods::{get, post},
};
use askama::Template;
use axum::{
    Router,
    extract::{Path, State},
    response::{Html, Redirect},
};
use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};
use txlab_course::{Exercise, Lesson};
use txlab_grader::{CachedEngine, verdict::Outcome};
use txlab_syntax::Message;

pub fn routes() -> Router<App> {
    Router::new().route("/regrade/{exercise}", get(show).merge(post(start)))
}

/// The latest regrade of each exercise since the server started.
#[derive(Default)]
pub struct Regrades(Mutex<HashMap<String, Tally>>);

#[derive(Clone, Default)]
struct Tally {
    running: bool,
    graded: u32,
    now_pass: u32,
    now_fail: u32,
    /// Answers that the exercise can no longer judge. They keep their outcome.
    skipped: u32,
    error: Option<Message>,
}

impl Regrades {
    fn all(&self) -> MutexGuard<'_, HashMap<String, Tally>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update<T>(&self, exercise: &str, change: impl FnOnce(&mut Tally) -> T) -> T {
        change(self.all().entry(exercise.to_owned()).or_default())
    }
}

#[derive(Template)]
#[template(path = "teams/regrade.html")]
struct RegradePage<'a> {
    v: &'a Visitor,
    lesson: &'a Lesson,
    exercise: &'a Exercise,
    stored: u32,
    outdated: u32,
    tally: Option<Tally>,
}

async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    v.require(Role::Instructor)?;
    let course = app.course();
    let (lesson, exercise) = course.exercise(&id).ok_or_else(Error::not_found)?;
    let tally = app.regrades.all().get(&id).cloned();
    let (stored, outdated) = sqlx::query_as(
        "SELECT count(*), count(*) FILTER (WHERE graded_version != ?)
         FROM people CROSS JOIN attempts ON person_id = people.id AND exercise = ?",
    )
    .bind(&exercise.version)
    .bind(&id)
    .fetch_one(&app.db.read)
    .await?;
    page(&RegradePage { v: &v, lesson, exercise, stored, outdated, tally })
}

async fn start(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Redirect> {
    let by = v.require(Role::Instructor)?.id;
    let exercise = Arc::new(find(&app.course(), &id)?.clone());
    let back = Redirect::to(&format!("/regrade/{id}"));
    let begins = app.regrades.update(&id, |tally| {
        let begins = !tally.running;
        if begins {
            *tally = Tally { running: true, ..Tally::default() };
        }
        begins
    });
    if begins {
        tracing::info!(by, exercise = id, "regrading");
        tokio::spawn(async move {
            let failure = regrade(&app, exercise).await.err();
            if let Some(error) = &failure {
                tracing::error!(%error, exercise = id, "a regrade stopped");
            }
            app.regrades.update(&id, |tally| {
                (tally.running, tally.error) = (false, failure.map(|error| error.message))
            });
        });
    }
    Ok(back)
}

async fn regrade(app: &App, exercise: Arc<Exercise>) -> Result<()> {
    let people: Vec<PersonId> = sqlx::query_scalar(
        "SELECT id FROM people CROSS JOIN progress ON person_id = id AND exercise = ? AND attempts > 0",
    )
    .bind(&exercise.id)
    .fetch_all(&app.db.read)
    .await?;
    for person in people {
        regrade_person(app, &exercise, person).await?;
    }
    Ok(())
}

#[derive(sqlx::FromRow)]
struct Stored {
    id: i64,
    lang: String,
    /// The version that the answer was for.
    answered: String,
    answer: String,
    outcome: String,
}

/// `None` if the current version cannot judge the answer as it was meant.
async fn grade_again(app: &App, exercise: &Arc<Exercise>, attempt: &Stored) -> Result<Option<Graded>> {
    let (lang, answer) = (attempt.lang.parse().unwrap_or_default(), serde_json::from_str(&attempt.answer)?);
    // Code in one language does not fit the names of the other edition.
    let has_edition = exercise.editions.entry(lang).0 == lang;
    let carried = app.db.versions.carry(exercise, lang, &attempt.answered, &answer);
    let Some(carried) = carried.filter(|carried| carried.is_exact && has_edition) else { return Ok(None) };
    let exercise = Arc::clone(exercise);
    let grade = move |engine: &CachedEngine| {
        let mut verdict = engine.grade(&exercise.editions.get(lang).task, &carried.answer);
        carried.restate(&mut verdict);
        matches!(verdict.outcome, Outcome::Passed | Outcome::Failed).then(|| Graded::of(&verdict))
    };
    app.background.with_engine(grade).await
}

/// One transaction, so the person's summary always agrees with their attempts.
async fn regrade_person(app: &App, exercise: &Arc<Exercise>, person: PersonId) -> Result<()> {
    let attempts: Vec<Stored> = sqlx::query_as(
        "SELECT id, lang, coalesce(assumed_version, version) AS answered, answer, outcome FROM attempts
         WHERE person_id = ? AND exercise = ?",
    )
    .bind(person)
    .bind(&exercise.id)
    .fetch_all(&app.db.read)
    .await?;
    let mut results = Vec::new();
    for attempt in attempts {
        match grade_again(app, exercise, &attempt).await? {
            Some(graded) => results.push((attempt.id, attempt.outcome == "passed", graded)),
            None => app.regrades.update(&exercise.id, |tally| tally.skipped += 1),
        }
    }

    let mut tx = app.db.begin().await?;
    let mut updated = 0;
    for (id, _, graded) in &results {
        updated += sqlx::query(
            "UPDATE attempts SET first_outcome = nullif(coalesce(first_outcome, outcome), ?1),
                                 outcome = ?1, reason = ?2, graded_version = ?3
             WHERE id = ?4 AND person_id = ?5",
        )
        .bind(&graded.outcome)
        .bind(&graded.reason)
        .bind(&exercise.version)
        .bind(id)
        .bind(person)
        .execute(&mut *tx)
        .await?
        .rows_affected();
    }
    // The person may have been deleted or merged meanwhile.
    if updated > 0 {
        summary::rebuild(&mut tx, person, &exercise.id).await?;
    }
    tx.commit().await?;
    app.regrades.update(&exercise.id, |tally| {
        for (_, had_passed, graded) in results {
            tally.graded += 1;
            tally.now_pass += u32::from(!had_passed && graded.passed());
            tally.now_fail += u32::from(had_passed && !graded.passed());
        }
    });
    Ok(())
}
