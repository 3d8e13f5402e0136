//! Finds, once, the outlines for work that was stored before outlines were kept.

use super::{Outline, save};
use crate::{Db, Result, authoring, courses::Snapshot, settings, workers::Workers};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// The outlines of the built-in course in the one release that kept none, by exercise and version.
/// That course is no longer in the binary, so this file never changes.
const FIRST_RELEASE: &str = include_str!("first_release.json");

/// By exercise: the versions that it is known to have had.
#[derive(Default)]
pub struct Recovery(BTreeMap<String, BTreeSet<String>>);

impl Recovery {
    /// `None` unless an upgrade has asked for it. It comes before today's course is admitted, so that a
    /// version which both have keeps the words that were answered.
    pub async fn begin(db: &Db) -> Result<Option<Self>> {
        if settings::get(db, settings::RECOVER_VERSIONS).await?.is_none() {
            return Ok(None);
        }
        let mut recovery = Self::default();
        let released: BTreeMap<String, BTreeMap<String, Outline>> = serde_json::from_str(FIRST_RELEASE)?;
        for (exercise, versions) in released {
            for (version, outline) in versions {
                db.versions.add(&exercise, &version, outline);
                recovery.note(exercise.clone(), version);
            }
        }
        Ok(Some(recovery))
    }

    /// Adds what the web editor's history holds, and gives the drafts their versions.
    pub async fn finish(mut self, db: &Db, served: &Snapshot, workers: &Workers) -> Result<()> {
        for revision in authoring::ever_served(db).await? {
            let (files, texts) = (Arc::clone(&served.files), revision.texts(db).await?);
            for exercise in workers.run(move || revision.exercises(&files, &texts)).await? {
                db.versions.add(&exercise.id, &exercise.version, Outline::of(&exercise));
                self.note(exercise.id, exercise.version);
            }
        }
        save(db).await?;

        let answered = sqlx::query_as("SELECT DISTINCT exercise, graded_version FROM attempts");
        for (exercise, version) in answered.fetch_all(&db.read).await? {
            self.note(exercise, version);
        }
        let mut sole_versions = BTreeMap::new();
        for exercise in served.course.all_exercises() {
            let versions = self.0.remove(&exercise.id).unwrap_or_else(|| [exercise.version.clone()].into());
            sole_versions.extend(sole(db, &exercise.id, versions).map(|version| (&exercise.id, version)));
        }
        let mut tx = db.begin().await?;
        sqlx::query(
            "UPDATE drafts SET version = value FROM json_each(?) WHERE exercise = key AND version = ''",
        )
        .bind(serde_json::to_string(&sole_versions)?)
        .execute(&mut *tx)
        .await?;
        let done = sqlx::query("DELETE FROM settings WHERE name = ?").bind(settings::RECOVER_VERSIONS);
        done.execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    fn note(&mut self, exercise: String, version: String) {
        self.0.entry(exercise).or_default().insert(version);
    }
}

/// A draft did not say which version it was for. That does not matter if they all agree.
fn sole(db: &Db, exercise: &str, mut versions: BTreeSet<String>) -> Option<String> {
    let version = versions.pop_first()?;
    let outline = db.versions.get(exercise, &version)?;
    let agrees =
        |other: &String| db.versions.get(exercise, other).is_some_and(|other| other.agrees_with(&outline));
    versions.iter().all(agrees).then_some(version)
}
