//! What a person has done on an exercise, kept in step with their attempts.

pub use crate::api::Progress;

use super::{Graded, reason};
use crate::{Db, PersonId, Result};
use sqlx::{FromRow, SqliteConnection};
use std::collections::BTreeMap;
use txlab_course::Exercise;

/// What a summary takes from an attempt.
#[derive(FromRow)]
pub(super) struct Counted {
    #[sqlx(flatten)]
    pub graded: Graded,
    /// The version that the answer was for.
    pub answered: String,
    pub after_solution: bool,
    pub created_at: i64,
}

impl Counted {
    fn reason_version(&self) -> &str {
        reason::version_to_keep(self.graded.reason.as_deref().unwrap_or_default(), &self.answered)
    }
}

impl Progress {
    /// As the API gives it: with the last mistake counted as in the current version.
    pub(crate) fn restated(self, db: &Db, exercise: &Exercise) -> Self {
        let carry = |last: String| reason::carry(&last, &self.last_reason_version, exercise, &db.versions);
        Self { last_reason: self.last_reason.and_then(carry), last_reason_version: String::new(), ..self }
    }

    fn count(&mut self, attempt: &Counted) {
        let graded = &attempt.graded;
        self.attempts += 1;
        self.last_attempt_at = Some(attempt.created_at);
        self.last_passed = graded.passed();
        if graded.passed() && !self.passed {
            self.passed = true;
            self.passed_after_solution = attempt.after_solution;
        }
        if graded.failed() {
            self.failures += 1;
            self.last_reason.clone_from(&graded.reason);
            attempt.reason_version().clone_into(&mut self.last_reason_version);
        }
    }
}

#[derive(FromRow)]
struct Row {
    exercise: String,
    #[sqlx(flatten)]
    progress: Progress,
}

/// By exercise id. An exercise that was never touched is absent.
pub async fn of_person(db: &Db, person: Option<PersonId>) -> Result<BTreeMap<String, Progress>> {
    let Some(person) = person else { return Ok(BTreeMap::new()) };
    let rows: Vec<Row> =
        sqlx::query_as("SELECT * FROM progress WHERE person_id = ?").bind(person).fetch_all(&db.read).await?;
    Ok(rows.into_iter().map(|row| (row.exercise, row.progress)).collect())
}

pub(super) async fn read(tx: &mut SqliteConnection, person: PersonId, exercise: &str) -> Result<Progress> {
    let row = sqlx::query_as("SELECT * FROM progress WHERE person_id = ? AND exercise = ?")
        .bind(person)
        .bind(exercise);
    Ok(row.fetch_optional(tx).await?.unwrap_or_default())
}

pub(super) async fn write(
    tx: &mut SqliteConnection,
    person: PersonId,
    exercise: &str,
    progress: &Progress,
) -> Result<()> {
    sqlx::query(
        "REPLACE INTO progress (person_id, exercise, attempts, failures, passed, passed_after_solution,
                                last_passed, last_reason, last_reason_version, last_attempt_at, hints, solution_seen)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    )
    .bind(person)
    .bind(exercise)
    .bind(progress.attempts)
    .bind(progress.failures)
    .bind(progress.passed)
    .bind(progress.passed_after_solution)
    .bind(progress.last_passed)
    .bind(&progress.last_reason)
    .bind(&progress.last_reason_version)
    .bind(progress.last_attempt_at)
    .bind(progress.hints)
    .bind(progress.solution_seen)
    .execute(tx)
    .await?;
    Ok(())
}

/// Counts one more attempt.
pub(super) async fn add(
    tx: &mut SqliteConnection,
    person: PersonId,
    exercise: &str,
    progress: &mut Progress,
    attempt: &Counted,
) -> Result<()> {
    progress.count(attempt);
    write(tx, person, exercise, progress).await?;
    add_mistake(tx, person, exercise, attempt).await
}

async fn add_mistake(
    tx: &mut SqliteConnection,
    person: PersonId,
    exercise: &str,
    attempt: &Counted,
) -> Result<()> {
    let Some(reason) = &attempt.graded.reason else { return Ok(()) };
    sqlx::query(
        "INSERT INTO mistakes (person_id, exercise, reason, version, times) VALUES (?, ?, ?, ?, 1)
         ON CONFLICT DO UPDATE SET times = times + 1",
    )
    .bind(person)
    .bind(exercise)
    .bind(reason)
    .bind(attempt.reason_version())
    .execute(tx)
    .await?;
    Ok(())
}

/// Counts the attempts afresh, after they were regraded or merged.
pub async fn rebuild(tx: &mut SqliteConnection, person: PersonId, exercise: &str) -> Result<Progress> {
    let attempts: Vec<Counted> = sqlx::query_as(
        "SELECT outcome, reason, coalesce(assumed_version, version) AS answered, after_solution, created_at
         FROM attempts WHERE person_id = ? AND exercise = ? ORDER BY id",
    )
    .bind(person)
    .bind(exercise)
    .fetch_all(&mut *tx)
    .await?;
    let forget = sqlx::query("DELETE FROM mistakes WHERE person_id = ? AND exercise = ?");
    forget.bind(person).bind(exercise).execute(&mut *tx).await?;
    let Progress { hints, solution_seen, .. } = read(tx, person, exercise).await?;
    let mut progress = Progress { hints, solution_seen, ..Progress::default() };
    for attempt in &attempts {
        progress.count(attempt);
        add_mistake(tx, person, exercise, attempt).await?;
    }
    write(tx, person, exercise, &progress).await?;
    Ok(progress)
}
