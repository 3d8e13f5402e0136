//! Sittings and their answers in the database.

use crate::{
    Db, Error, Person, PersonId, Result,
    accounts::token,
    clock,
    versions::{self, Carried},
};
use rand::seq::SliceRandom;
use serde::Serialize;
use serde_json::{Value, json};
use sqlx::FromRow;
use txlab_catalogue::Lang;
use txlab_course::{Exam, Exercise, Track};
use txlab_grader::exercise::Answer;
use txlab_syntax::Message;

#[derive(Serialize, FromRow)]
pub struct Sitting {
    pub id: i64,
    pub track: String,
    pub number: u32,
    lang: String,
    pub total: u32,
    pub needed: u32,
    pub started_at: i64,
    pub finished_at: Option<i64>,
    pub score: Option<u32>,
}

#[derive(FromRow)]
pub struct Question {
    /// From 1.
    pub position: u32,
    exercise: String,
    version: Option<String>,
    answer: Option<String>,
    pub passed: bool,
}

impl Question {
    /// `None` if an author has since removed it from the pool.
    pub fn exercise<'a>(&self, exam: &'a Exam) -> Option<&'a Exercise> {
        exam.pool.iter().find(|exercise| exercise.id == self.exercise)
    }

    pub fn answer(&self) -> Option<Answer> {
        serde_json::from_str(self.answer.as_deref()?).ok()
    }

    /// The saved answer in the exercise as it is now, if anything of it has a meaning there.
    pub(super) fn carried(&self, db: &Db, exercise: &Exercise, lang: Lang) -> Option<Carried> {
        db.versions.carry(exercise, lang, self.version.as_deref()?, &self.answer()?)
    }
}

impl Sitting {
    /// The edition that it began in: saved code must go on fitting its task.
    pub fn lang(&self) -> Lang {
        self.lang.parse().unwrap_or_default()
    }

    pub fn is_open(&self) -> bool {
        self.finished_at.is_none()
    }

    pub async fn latest(db: &Db, person: PersonId, track: &str) -> Result<Option<Self>> {
        let query =
            sqlx::query_as("SELECT * FROM sittings WHERE person_id = ? AND track = ? ORDER BY number DESC");
        Ok(query.bind(person).bind(track).fetch_optional(&db.read).await?)
    }

    /// Oldest first.
    pub async fn all_of(db: &Db, person: PersonId) -> Result<Vec<Self>> {
        let query = sqlx::query_as("SELECT * FROM sittings WHERE person_id = ? ORDER BY id");
        Ok(query.bind(person).fetch_all(&db.read).await?)
    }

    pub async fn questions(&self, db: &Db) -> Result<Vec<Question>> {
        let query = sqlx::query_as("SELECT * FROM sitting_answers WHERE sitting_id = ? ORDER BY position");
        Ok(query.bind(self.id).fetch_all(&db.read).await?)
    }

    pub async fn save(
        &self,
        db: &Db,
        position: u32,
        version: &str,
        answer: &Answer,
        passed: bool,
    ) -> Result<()> {
        versions::save(db).await?;
        let saved = sqlx::query(
            "UPDATE sitting_answers SET version = ?, answer = ?, passed = ? WHERE position = ?
             AND sitting_id = (SELECT id FROM sittings WHERE id = ? AND finished_at IS NULL)",
        )
        .bind(version)
        .bind(serde_json::to_string(answer)?)
        .bind(passed)
        .bind(position)
        .bind(self.id)
        .execute(&db.write)
        .await?;
        if saved.rows_affected() == 0 { Err(already_finished()) } else { Ok(()) }
    }

    /// Counts the score, and gives a record if it is enough. Finishing twice changes nothing.
    pub async fn finish(&self, db: &Db, person: &Person, track: &Track) -> Result<()> {
        let mut tx = db.begin().await?;
        let passed: Option<bool> = sqlx::query_scalar(
            "UPDATE sittings SET finished_at = ?,
                 score = (SELECT sum(passed) FROM sitting_answers WHERE sitting_id = sittings.id)
             WHERE id = ? AND finished_at IS NULL RETURNING score >= needed",
        )
        .bind(clock::now())
        .bind(self.id)
        .fetch_optional(&mut *tx)
        .await?;
        if passed == Some(true) {
            sqlx::query(
                "INSERT INTO records (token, sitting_id, holder, login, title) VALUES (?, ?, ?, ?, ?)",
            )
            .bind(token::new())
            .bind(self.id)
            .bind(&person.name)
            .bind(&person.login)
            .bind(track.title.get(self.lang()))
            .execute(&mut *tx)
            .await?;
        }
        Ok(tx.commit().await?)
    }
}

pub fn already_finished() -> Error {
    Error::new(axum::http::StatusCode::CONFLICT, Message::new("exam-already-finished"))
}

/// Draws a sitting, unless one is open. The exercises that this person has met least come first.
pub async fn start(db: &Db, person: PersonId, track: &str, exam: &Exam, lang: Lang) -> Result<()> {
    let mut tx = db.begin().await?;
    let met: Vec<String> = sqlx::query_scalar(
        "SELECT exercise FROM sittings JOIN sitting_answers ON sitting_id = id WHERE person_id = ? AND track = ?",
    )
    .bind(person)
    .bind(track)
    .fetch_all(&mut *tx)
    .await?;
    let mut drawn: Vec<_> = exam.pool.iter().map(|exercise| &exercise.id).collect();
    drawn.shuffle(&mut rand::rng());
    drawn.sort_by_cached_key(|id| met.iter().filter(|other| other == id).count());
    drawn.truncate(exam.draw);

    let sitting: Option<i64> = sqlx::query_scalar(
        "INSERT INTO sittings (person_id, track, number, lang, total, needed, started_at)
         SELECT ?1, ?2, count(*) + 1, ?3, ?4, ?5, ?6 FROM sittings WHERE person_id = ?1 AND track = ?2
         ON CONFLICT DO NOTHING RETURNING id",
    )
    .bind(person)
    .bind(track)
    .bind(lang.code())
    .bind(drawn.len() as i64)
    .bind(exam.pass as i64)
    .bind(clock::now())
    .fetch_optional(&mut *tx)
    .await?;
    if let Some(sitting) = sitting {
        sqlx::query("INSERT INTO sitting_answers (sitting_id, position, exercise) SELECT ?, key + 1, value FROM json_each(?)")
            .bind(sitting)
            .bind(serde_json::to_string(&drawn)?)
            .execute(&mut *tx)
            .await?;
    }
    Ok(tx.commit().await?)
}

/// A person's sittings, for the export of their data. An open one does not say which answers passed.
pub async fn export(db: &Db, person: PersonId) -> Result<Vec<Value>> {
    let mut exported = Vec::new();
    for sitting in Sitting::all_of(db, person).await? {
        let answers = sitting.questions(db).await?.into_iter().map(|question| {
            let passed = (!sitting.is_open()).then_some(question.passed);
            json!({ "exercise": question.exercise, "version": question.version, "answer": question.answer(), "passed": passed })
        });
        let mut entry = json!(sitting);
        entry["answers"] = answers.collect();
        exported.push(entry);
    }
    Ok(exported)
}
