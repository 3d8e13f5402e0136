//! Unfinished answers: one per person, exercise and edition. A later one is never replaced by an earlier.

use super::{Draft, SavedDraft, encode, find};
use crate::{App, Db, Error, Result, Visitor, clock, versions};
use serde::Deserialize;
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::exercise::Answer;
use txlab_syntax::Message;

/// Thousands of years ahead, and leaves JavaScript room to count on from it exactly.
const MAX_STAMP: i64 = 1 << 48;

#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NewDraft {
    pub lang: Lang,
    /// The version of the exercise that the sender saw.
    #[serde(default)]
    pub version: String,
    pub answer: Answer,
    pub edited_at: Option<i64>,
}

/// A stored draft, with as much of its answer as the current version has room for.
pub(super) fn current(
    db: &Db,
    exercise: &Exercise,
    lang: Lang,
    version: &str,
    draft: Draft,
) -> Option<Draft> {
    Some(Draft { answer: db.versions.carry(exercise, lang, version, &draft.answer)?.answer, ..draft })
}

/// For the current version. With no `edited_at`, as from a plain form, the draft counts as the latest.
pub async fn save_draft(
    app: &App,
    visitor: &Visitor,
    exercise: &str,
    lang: Lang,
    answer: Answer,
    edited_at: Option<i64>,
) -> Result<SavedDraft> {
    save_new_draft(app, visitor, exercise, NewDraft { lang, version: String::new(), answer, edited_at }).await
}

pub async fn save_new_draft(app: &App, visitor: &Visitor, id: &str, new: NewDraft) -> Result<SavedDraft> {
    let NewDraft { lang, version, answer, edited_at } = new;
    if edited_at.is_some_and(|stamp| !(0..=MAX_STAMP).contains(&stamp)) {
        return Err(Error::invalid(Message::new("server-bad-draft-time")));
    }
    let course = app.course();
    let exercise = find(&course, id)?;
    let (version, (lang, edition)) = (versions::meant(&version, exercise), exercise.editions.entry(lang));
    let encoded = encode(&answer, &edition.task)?;
    let person = visitor.ensure_person().await?;
    app.limits.drafts.check(&person)?;
    versions::save(&app.db).await?;

    let mut tx = app.db.begin().await?;
    let held: Option<(String, String, i64)> = sqlx::query_as(
        "SELECT version, answer, edited_at FROM drafts WHERE person_id = ? AND exercise = ? AND lang = ?",
    )
    .bind(person)
    .bind(id)
    .bind(lang.code())
    .fetch_optional(&mut *tx)
    .await?;
    let after_held = held.as_ref().map_or(0, |(.., stamp)| stamp + 1);
    let edited_at = edited_at.unwrap_or_else(|| clock::now_millis().max(after_held));
    if let Some((held_version, held, stamp)) = held.filter(|_| edited_at < after_held) {
        let draft = Draft { answer: serde_json::from_str(&held)?, edited_at: stamp };
        let stored = held == encoded && (held_version == version || matches!(answer, Answer::Code(_)));
        // One that the current version has no room for still counts as the later.
        let draft = current(&app.db, exercise, lang, &held_version, draft.clone())
            .filter(|_| !stored)
            .unwrap_or(draft);
        return Ok(SavedDraft { stored, draft });
    }
    sqlx::query("REPLACE INTO drafts (person_id, exercise, lang, version, edited_at, answer) VALUES (?, ?, ?, ?, ?, ?)")
        .bind(person)
        .bind(id)
        .bind(lang.code())
        .bind(version)
        .bind(edited_at)
        .bind(encoded)
        .execute(&mut *tx)
        .await?;
    tx.commit().await?;
    Ok(SavedDraft { stored: true, draft: Draft { answer, edited_at } })
}
