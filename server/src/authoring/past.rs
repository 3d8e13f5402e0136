//! The exercises that students were shown by earlier revisions of the folders.

use super::{
    folder::{Folder, Texts},
    revisions,
};
use crate::{Db, Result};
use txlab_course::{Exercise, Files};

pub struct PastRevision {
    id: i64,
    folder: Folder,
}

/// Every revision that was published, or that held the course's own files before an edit.
pub async fn ever_served(db: &Db) -> Result<Vec<PastRevision>> {
    let query = sqlx::query_as("SELECT id, folder FROM revisions WHERE kind IN ('original', 'published')");
    let rows: Vec<(i64, String)> = query.fetch_all(&db.read).await?;
    rows.into_iter().map(|(id, folder)| Ok(PastRevision { id, folder: folder.try_into()? })).collect()
}

impl PastRevision {
    pub async fn texts(&self, db: &Db) -> Result<Texts> {
        revisions::texts(&mut *db.read.acquire().await?, self.id).await
    }

    /// Those of its folder and of the folders within, as today's course would give them with these texts in
    /// place. There are none if the course no longer loads so.
    pub fn exercises(&self, served: &Files, texts: &Texts) -> Vec<Exercise> {
        let mut files = served.clone();
        self.folder.replace(&mut files, texts);
        let (course, inside) =
            (txlab_course::load(&files).unwrap_or_default(), format!("{}/", self.folder.path()));
        course.all_exercises().filter(|each| each.path.to_lowercase().starts_with(&inside)).cloned().collect()
    }
}
