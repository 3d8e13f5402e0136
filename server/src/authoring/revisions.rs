//! Revisions in the database.

use super::folder::{Folder, Texts};
use crate::{App, Db, PersonId, Result, clock};
use sha2::{Digest, Sha256};
use sqlx::{FromRow, SqliteConnection};

#[derive(Debug, Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(rename_all = "lowercase")]
pub enum RevisionKind {
    Original,
    Draft,
    Published,
    Withdrawn,
}

#[derive(FromRow)]
pub struct Revision {
    pub id: i64,
    pub folder: String,
    pub kind: RevisionKind,
    /// `None` for the course's own files, and once the account is deleted.
    pub author: Option<String>,
    pub created_at: i64,
}

/// What the editor shows of a folder.
pub struct Head {
    /// The latest revision, or 0.
    pub revision: i64,
    pub texts: Texts,
    /// Whether the texts are a revision's, and not the course's own files.
    is_stored: bool,
}

impl Head {
    pub async fn read(app: &App, folder: &Folder) -> Result<Self> {
        Self::within(&mut *app.db.read.acquire().await?, app, folder).await
    }

    pub async fn within(db: &mut SqliteConnection, app: &App, folder: &Folder) -> Result<Self> {
        let latest: Option<(i64, RevisionKind)> =
            sqlx::query_as("SELECT id, kind FROM revisions WHERE folder = ? ORDER BY id DESC")
                .bind(folder.path())
                .fetch_optional(&mut *db)
                .await?;
        let revision = latest.map_or(0, |(id, _)| id);
        let is_stored = latest.is_some_and(|(_, kind)| kind != RevisionKind::Withdrawn);
        let texts =
            if is_stored { texts(db, revision).await? } else { folder.texts(&app.courses.current().files) };
        Ok(Self { revision, texts, is_stored })
    }

    /// Adds the next revision, after one of the course's own files if history does not have them yet.
    pub async fn follow(
        &self,
        tx: &mut SqliteConnection,
        folder: &Folder,
        kind: RevisionKind,
        author: PersonId,
        texts: &Texts,
    ) -> Result<i64> {
        if !self.is_stored && !self.texts.is_empty() {
            add(tx, folder, RevisionKind::Original, None, &self.texts).await?;
        }
        add(tx, folder, kind, Some(author), texts).await
    }
}

async fn add(
    tx: &mut SqliteConnection,
    folder: &Folder,
    kind: RevisionKind,
    author: Option<PersonId>,
    texts: &Texts,
) -> Result<i64> {
    let id = sqlx::query_scalar(
        "INSERT INTO revisions (folder, kind, author_id, created_at) VALUES (?, ?, ?, ?) RETURNING id",
    )
    .bind(folder.path())
    .bind(kind)
    .bind(author)
    .bind(clock::now())
    .fetch_one(&mut *tx)
    .await?;
    for (name, text) in texts {
        let hash = Sha256::digest(text).to_vec();
        sqlx::query("INSERT OR IGNORE INTO revision_texts VALUES (?, ?)")
            .bind(&hash)
            .bind(text)
            .execute(&mut *tx)
            .await?;
        sqlx::query("INSERT INTO revision_files VALUES (?, ?, ?)")
            .bind(id)
            .bind(name)
            .bind(&hash)
            .execute(&mut *tx)
            .await?;
    }
    Ok(id)
}

pub async fn texts(db: &mut SqliteConnection, revision: i64) -> Result<Texts> {
    let query = sqlx::query_as(
        "SELECT name, text FROM revision_files JOIN revision_texts USING (hash) WHERE revision_id = ?",
    );
    let files: Vec<(String, String)> = query.bind(revision).fetch_all(db).await?;
    Ok(files.into_iter().collect())
}

/// Newest first.
pub async fn of_folder(db: &Db, folder: &Folder) -> Result<Vec<Revision>> {
    let query = sqlx::query_as(
        "SELECT revisions.*, name AS author FROM revisions LEFT JOIN people ON people.id = author_id
         WHERE folder = ? ORDER BY revisions.id DESC",
    );
    Ok(query.bind(folder.path()).fetch_all(&db.read).await?)
}

/// The latest revision of every folder that has one.
pub async fn latest(db: &Db) -> Result<Vec<Revision>> {
    let query = sqlx::query_as(
        "SELECT revisions.*, name AS author FROM revisions LEFT JOIN people ON people.id = author_id
         WHERE revisions.id IN (SELECT max(id) FROM revisions GROUP BY folder)",
    );
    Ok(query.fetch_all(&db.read).await?)
}

/// The version of a folder that students are meant to see.
pub struct Published {
    pub revision: i64,
    pub folder: Folder,
    pub texts: Texts,
}

pub async fn published(db: &Db) -> Result<Vec<Published>> {
    let mut db = db.read.acquire().await?;
    let rows: Vec<(i64, String)> = sqlx::query_as(
        "SELECT id, folder FROM revisions WHERE kind = 'published'
         AND id IN (SELECT max(id) FROM revisions WHERE kind IN ('published', 'withdrawn') GROUP BY folder)",
    )
    .fetch_all(&mut *db)
    .await?;
    let mut published = Vec::new();
    for (revision, folder) in rows {
        published.push(Published {
            revision,
            folder: folder.try_into()?,
            texts: texts(&mut db, revision).await?,
        });
    }
    Ok(published)
}
