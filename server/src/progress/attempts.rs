//! Grading an answer and recording it, once.

use super::{
    Submitted, encode, find, reason,
    summary::{self, Counted},
};
use crate::{App, Error, Result, Visitor, clock, versions};
use serde::Deserialize;
use txlab_catalogue::Lang;
use txlab_grader::{
    exercise::Answer,
    verdict::{Outcome, Verdict},
};
use txlab_syntax::Message;

const MAX_ID_BYTES: usize = 64;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Submission {
    /// Made by the sender; a form can use [`token::new`](crate::accounts::token::new).
    pub id: String,
    pub exercise: String,
    /// The version of the exercise that the sender saw.
    #[serde(default)]
    pub version: String,
    pub lang: Lang,
    pub answer: Answer,
}

/// What is stored of a verdict.
#[derive(Debug, Clone, PartialEq, sqlx::FromRow)]
pub struct Graded {
    pub outcome: String,
    pub reason: Option<String>,
}

impl Graded {
    pub fn of(verdict: &Verdict) -> Self {
        let outcome = match verdict.outcome {
            Outcome::Passed => "passed",
            Outcome::Failed => "failed",
            Outcome::Unsupported => "unsupported",
            Outcome::OutOfBudget => "out_of_budget",
            Outcome::Refused => "refused",
            Outcome::Broken => "broken",
        };
        let reason = if verdict.outcome == Outcome::Failed { reason::of(verdict) } else { None };
        Self { outcome: outcome.to_owned(), reason }
    }

    pub fn passed(&self) -> bool {
        self.outcome == "passed"
    }

    pub fn failed(&self) -> bool {
        self.outcome == "failed"
    }
}

/// Returns once the attempt is on disk.
pub async fn submit(app: &App, visitor: &Visitor, submission: Submission) -> Result<Submitted> {
    let Submission { id, exercise, version, lang, answer } = submission;
    let is_plain = |text: &str| {
        text.len() <= MAX_ID_BYTES
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    if id.is_empty() || !is_plain(&id) || !is_plain(&version) {
        return Err(Error::invalid(Message::new("server-bad-attempt-id").with("limit", MAX_ID_BYTES)));
    }
    let course = app.course();
    let exercise = find(&course, &exercise)?;
    let answered = versions::meant(&version, exercise);
    let carried = app.db.versions.carry(exercise, lang, answered, &answer).filter(|carried| carried.is_exact);
    let (lang, edition) = exercise.editions.entry(lang);
    let encoded = encode(&answer, &edition.task)?;
    let verdict = match carried {
        Some(carried) => {
            let mut verdict = app.grade(visitor, exercise, lang, carried.answer.clone()).await?;
            carried.restate(&mut verdict);
            verdict
        }
        // It is still the student's work, so it is stored, as neither right nor wrong.
        None => {
            app.limit_grading(visitor).map(|()| Verdict::refusal(Message::new("server-exercise-changed")))?
        }
    };
    let person = visitor.ensure_person().await?;
    versions::save(&app.db).await?;

    let mut tx = app.db.begin().await?;
    let mut progress = summary::read(&mut tx, person, &exercise.id).await?;
    let attempt = Counted {
        graded: Graded::of(&verdict),
        answered: answered.to_owned(),
        after_solution: progress.solution_seen,
        created_at: clock::now(),
    };
    let sent = if version.is_empty() { answered } else { &version };
    let inserted = sqlx::query(
        "INSERT INTO attempts (person_id, exercise, client_id, version, assumed_version, graded_version, lang,
                               outcome, reason, after_solution, created_at, answer)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
    )
    .bind(person)
    .bind(&exercise.id)
    .bind(&id)
    .bind(sent)
    .bind((sent != answered).then_some(answered))
    .bind(&exercise.version)
    .bind(lang.code())
    .bind(&attempt.graded.outcome)
    .bind(&attempt.graded.reason)
    .bind(attempt.after_solution)
    .bind(attempt.created_at)
    .bind(encoded)
    .execute(&mut *tx)
    .await?;
    let duplicate = inserted.rows_affected() == 0;
    if !duplicate {
        summary::add(&mut tx, person, &exercise.id, &mut progress, &attempt).await?;
    }
    tx.commit().await?;
    let progress = progress.restated(&app.db, exercise);
    Ok(Submitted { verdict, progress, version: exercise.version.clone(), duplicate })
}
