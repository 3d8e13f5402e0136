//! An FTS5 index of one course in one language. It is derived data, so it lives in memory and not in the database file.

use super::{documents::Document, words};
use crate::Result;
use sqlx::{Connection, SqliteConnection};
use tokio::sync::Mutex;

const MAX_HITS: usize = 30;
/// A shorter beginning of a word would match too much.
const MIN_PREFIX_LETTERS: usize = 4;

pub struct Index {
    documents: Vec<Document>,
    connection: Mutex<SqliteConnection>,
}

/// One word of a query.
pub struct Term {
    stem: String,
    prefix: Option<String>,
}

impl Term {
    pub fn new(word: &str) -> Self {
        let prefix = Some(words::fold(word)).filter(|word| word.chars().count() >= MIN_PREFIX_LETTERS);
        Self { stem: words::stem(word), prefix }
    }

    pub fn matches(&self, stem: &str) -> bool {
        stem == self.stem || self.prefix.as_ref().is_some_and(|prefix| stem.starts_with(prefix))
    }

    /// A word holds only letters and digits, so the quotes keep it from being read as syntax.
    fn expression(&self) -> String {
        match &self.prefix {
            Some(prefix) => format!("(\"{}\" OR \"{prefix}\"*)", self.stem),
            None => format!("\"{}\"", self.stem),
        }
    }
}

impl Index {
    pub async fn new(documents: Vec<Document>) -> Result<Self> {
        let (documents, rows) = tokio::task::spawn_blocking(move || {
            let rows: Vec<_> =
                documents.iter().map(|each| [stemmed(&each.title), stemmed(&each.text)]).collect();
            (documents, serde_json::to_string(&rows))
        })
        .await?;
        let mut connection = SqliteConnection::connect("sqlite::memory:").await?;
        sqlx::query("CREATE VIRTUAL TABLE pages USING fts5(title, text, content = '', tokenize = ascii)")
            .execute(&mut connection)
            .await?;
        sqlx::query(
            "INSERT INTO pages (rowid, title, text) SELECT key, value ->> 0, value ->> 1 FROM json_each(?)",
        )
        .bind(rows?)
        .execute(&mut connection)
        .await?;
        Ok(Self { documents, connection: Mutex::new(connection) })
    }

    /// The best documents that have all the terms, or any of them.
    pub async fn find(&self, terms: &[Term], all: bool) -> Result<Vec<&Document>> {
        let query =
            terms.iter().map(Term::expression).collect::<Vec<_>>().join(if all { " AND " } else { " OR " });
        let rows: Vec<(u32, f64)> =
            sqlx::query_as("SELECT rowid, bm25(pages, 8, 1) FROM pages WHERE pages MATCH ?")
                .bind(query)
                .fetch_all(&mut *self.connection.lock().await)
                .await?;
        let weighed = |(row, score): (u32, f64)| {
            self.documents.get(row as usize).map(|each| (score * each.weight, each))
        };
        let mut found: Vec<_> = rows.into_iter().filter_map(weighed).collect();
        // FTS5 gives the better match the more negative score.
        found.sort_by(|one, other| one.0.total_cmp(&other.0));
        Ok(found.into_iter().take(MAX_HITS).map(|(_, document)| document).collect())
    }
}

fn stemmed(text: &str) -> String {
    words::words(text).flat_map(|(_, word)| words::stems(word)).collect::<Vec<_>>().join(" ")
}
