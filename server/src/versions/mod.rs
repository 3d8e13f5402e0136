//! Keeps stored answers meaningful while exercises are edited.
//!
//! An answer is stored as it was sent, with the version that it was for, and is never rewritten. Every version
//! that has been served leaves an [`Outline`]. By that an old answer is shown, or carried over to the current
//! version to be graded or worked on.

mod carry;
mod outline;
mod recover;

pub use carry::{Carried, Positions, question_id, question_index};
pub use outline::{Outline, Wording};
pub use recover::Recovery;

use crate::{Db, Result};
use sqlx::SqlitePool;
use std::{
    collections::{BTreeMap, HashMap},
    sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard},
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise};
use txlab_grader::exercise::{Answer, Task};

pub struct Versions(RwLock<Known>);

#[derive(Default)]
struct Known {
    /// By exercise, then by version.
    outlines: HashMap<String, BTreeMap<String, Arc<Outline>>>,
    /// The exercise and version of each that is not in the database yet.
    unsaved: Vec<(String, String)>,
}

/// Notes the outlines of a course that is about to be served.
pub async fn admit(db: &Db, course: &mut Course) {
    for track in &mut course.tracks {
        let pool = track.exam.iter_mut().flat_map(|exam| &mut exam.pool);
        let exercises = track.lessons.iter_mut().flat_map(|lesson| &mut lesson.exercises).chain(pool);
        exercises.for_each(|exercise| db.versions.admit(exercise));
    }
    // Pages must still open when the disk is full. Whatever stores an answer saves the outlines first.
    if let Err(error) = save(db).await {
        tracing::warn!(%error, "cannot store the versions of the exercises");
    }
}

/// Writes the outlines that are only in memory. There are nearly always none.
pub async fn save(db: &Db) -> Result<()> {
    let unsaved = db.versions.read().unsaved.clone();
    if unsaved.is_empty() {
        return Ok(());
    }
    let mut tx = db.begin().await?;
    for (exercise, version) in &unsaved {
        let outline = serde_json::to_string(&db.versions.get(exercise, version))?;
        let query = sqlx::query("INSERT OR IGNORE INTO exercise_versions VALUES (?, ?, ?)");
        query.bind(exercise).bind(version).bind(outline).execute(&mut *tx).await?;
    }
    tx.commit().await?;
    db.versions.write().unsaved.retain(|each| !unsaved.contains(each));
    Ok(())
}

/// The version that an answer is for. A sender that names none, or only a label of its own, means the current.
pub fn meant<'a>(sent: &'a str, exercise: &'a Exercise) -> &'a str {
    let is_a_version =
        sent.len() == exercise.version.len() && sent.bytes().all(|byte| byte.is_ascii_hexdigit());
    if is_a_version { sent } else { &exercise.version }
}

pub fn fits(answer: &Answer, task: &Task) -> bool {
    matches!(
        (answer, task),
        (Answer::Code(_), Task::Code(_))
            | (Answer::Break(_), Task::Break(_))
            | (Answer::Predict(_), Task::Predict(_))
            | (Answer::Review(_), Task::Review(_))
            | (Answer::Order(_), Task::Order(_))
            | (Answer::Quiz(_), Task::Quiz(_))
    )
}

impl Versions {
    pub async fn load(db: &SqlitePool) -> anyhow::Result<Self> {
        let rows: Vec<(String, String, String)> =
            sqlx::query_as("SELECT exercise, version, outline FROM exercise_versions").fetch_all(db).await?;
        let mut known = Known::default();
        for (exercise, version, outline) in rows {
            known.outlines.entry(exercise).or_default().insert(version, serde_json::from_str(&outline)?);
        }
        Ok(Self(RwLock::new(known)))
    }

    pub fn get(&self, exercise: &str, version: &str) -> Option<Arc<Outline>> {
        self.read().outlines.get(exercise)?.get(version).cloned()
    }

    pub fn all_of(&self, exercise: &str) -> BTreeMap<String, Arc<Outline>> {
        self.read().outlines.get(exercise).cloned().unwrap_or_default()
    }

    /// An answer to `version`, restated for the exercise as it is now. `None` if nothing of it can be.
    pub fn carry(&self, exercise: &Exercise, lang: Lang, version: &str, answer: &Answer) -> Option<Carried> {
        let edition = exercise.editions.get(lang);
        if !fits(answer, &edition.task) {
            return None;
        }
        if version == exercise.version || matches!(answer, Answer::Code(_)) {
            return Some(Carried::unchanged(answer));
        }
        let (then, now) = (self.get(&exercise.id, version)?, self.get(&exercise.id, &exercise.version)?);
        let mut carried = Carried::between(answer, &then, &now, lang)?;
        // Nobody may fail for want of an option, a line or a question that they were never shown.
        let was_within_reach = |solution| match (solution, Carried::between(solution, &now, &then, lang)) {
            (Answer::Predict(_), Some(back)) => {
                back.is_exact && Positions::between(&now, &then, lang).are_all_found()
            }
            (_, back) => back.is_some_and(|back| back.is_exact),
        };
        carried.is_exact &= edition.written_solution.as_ref().is_none_or(was_within_reach);
        Some(carried)
    }

    /// The loader's version covers one edition only, so an edit of another gets its new version here.
    fn admit(&self, exercise: &mut Exercise) {
        let outline = Outline::of(exercise);
        if self.get(&exercise.id, &exercise.version).is_some_and(|known| !known.agrees_with(&outline)) {
            let json = serde_json::to_string(&outline).unwrap_or_default();
            exercise.version = outline::digest([exercise.version.as_str(), &json]);
        }
        self.add(&exercise.id, &exercise.version, outline);
    }

    fn add(&self, exercise: &str, version: &str, outline: Outline) {
        let Known { outlines, unsaved } = &mut *self.write();
        outlines.entry(exercise.to_owned()).or_default().entry(version.to_owned()).or_insert_with(|| {
            unsaved.push((exercise.to_owned(), version.to_owned()));
            Arc::new(outline)
        });
    }

    fn read(&self) -> RwLockReadGuard<'_, Known> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Known> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}
