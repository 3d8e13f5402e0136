//! A person's progress and drafts on a few exercises, read together for the page that shows them.

use super::{Draft, Progress, draft};
use crate::{Db, PersonId, Result};
use sqlx::{FromRow, Row};
use std::collections::BTreeMap;
use txlab_catalogue::Lang;
use txlab_course::Exercise;

/// By exercise id. An exercise that was never touched is absent.
#[derive(Default)]
pub struct Work {
    pub progress: BTreeMap<String, Progress>,
    pub drafts: BTreeMap<String, Draft>,
}

impl Work {
    /// The drafts are those of the editions that a reader of `lang` is shown, carried over to their current
    /// versions.
    pub async fn read(db: &Db, person: Option<PersonId>, exercises: &[Exercise], lang: Lang) -> Result<Self> {
        let mut work = Self::default();
        let Some(person) = person else { return Ok(work) };
        let editions: BTreeMap<_, _> =
            exercises.iter().map(|exercise| (&exercise.id, exercise.editions.entry(lang).0)).collect();
        let rows = sqlx::query(
            "SELECT edition.key, version, answer, edited_at, progress.* FROM json_each(?2) AS edition
             LEFT JOIN progress ON progress.person_id = ?1 AND progress.exercise = edition.key
             LEFT JOIN drafts ON drafts.person_id = ?1 AND drafts.exercise = edition.key AND lang = edition.value
             WHERE attempts IS NOT NULL OR edited_at IS NOT NULL",
        )
        .bind(person)
        .bind(serde_json::to_string(&editions)?)
        .fetch_all(&mut *db.quick_reader().await?)
        .await?;
        for row in rows {
            let id: &str = row.try_get("key")?;
            let Some(exercise) = exercises.iter().find(|exercise| exercise.id == id) else { continue };
            if let Some(answer) = row.try_get("answer")? {
                let draft =
                    Draft { answer: serde_json::from_str(answer)?, edited_at: row.try_get("edited_at")? };
                let draft = draft::current(db, exercise, lang, row.try_get("version")?, draft);
                work.drafts.extend(draft.map(|draft| (id.to_owned(), draft)));
            }
            if row.try_get::<Option<u32>, _>("attempts")?.is_some() {
                work.progress.insert(id.to_owned(), Progress::from_row(&row)?.restated(db, exercise));
            }
        }
        Ok(work)
    }

    pub fn is_empty(&self) -> bool {
        self.progress.is_empty() && self.drafts.is_empty()
    }
}
