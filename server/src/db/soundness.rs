//! Tells a sound database from a damaged, empty or foreign file, and says what to do about it.

use super::{MIGRATIONS, has_table};
use crate::Error;
use anyhow::Context;
use sqlx::{
    ConnectOptions, Connection, SqliteConnection,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous},
};
use std::{
    fmt, fs,
    path::{Path, PathBuf},
};

pub const CURE: &str = "Stop the server and run `txlab restore FILE` with the latest backup, which keeps the \
    present files aside. To start a new site instead, move the txlab.db* files out of the folder";

const LAST_RESORT: &str = "With no backup, the `.recover` command of the sqlite3 program saves what it can";

#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// The header and the list of tables. It notices a truncated file, and takes no time.
    Schema,
    EveryPage,
    /// Also that each index agrees with its table, which takes several times as long.
    Whole,
}

#[derive(Debug)]
pub struct Unsound {
    path: PathBuf,
    flaw: Flaw,
}

#[derive(Debug)]
enum Flaw {
    Missing,
    Empty,
    Foreign,
    /// In SQLite's words.
    Damaged(String),
}

impl Flaw {
    fn of(self, path: &Path) -> anyhow::Error {
        Unsound { path: path.to_owned(), flaw: self }.into()
    }
}

impl fmt::Display for Unsound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.display();
        match &self.flaw {
            Flaw::Missing => write!(formatter, "{path} is missing, though its write-ahead log is there"),
            Flaw::Empty => write!(formatter, "{path} is empty, not a txlab database; a copy may have failed"),
            Flaw::Foreign => write!(formatter, "{path} is not a txlab database"),
            Flaw::Damaged(detail) => write!(formatter, "{path} is damaged ({detail})"),
        }
    }
}

impl std::error::Error for Unsound {}

/// Adds what to do, if the error is that the site's own database is unsound.
pub fn with_cure(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<Unsound>().map(|unsound| &unsound.flaw) {
        Some(Flaw::Damaged(_)) => anyhow::anyhow!("{error}. {CURE}. {LAST_RESORT}"),
        Some(_) => anyhow::anyhow!("{error}. {CURE}"),
        None => error,
    }
}

pub fn is_damage(error: &sqlx::Error) -> bool {
    const CORRUPT: i32 = 11;
    const NOT_A_DATABASE: i32 = 26;
    let code = error.as_database_error().and_then(|error| error.code()?.parse::<i32>().ok());
    // An extended code keeps the primary one in its low byte.
    code.is_some_and(|code| matches!(code & 0xff, CORRUPT | NOT_A_DATABASE))
}

/// Fails with [`Unsound`] if the fault is in the file's content.
pub async fn open_sound(path: &Path, depth: Depth) -> anyhow::Result<SqliteConnection> {
    // SQLite would take it for a new database, and delete the write-ahead log beside it.
    if path.metadata().with_context(|| format!("cannot open {}", path.display()))?.len() == 0 {
        return Err(Flaw::Empty.of(path));
    }
    let options = SqliteConnectOptions::new().filename(path).disable_statement_logging();
    let mut connection = options.connect().await.map_err(|error| unreadable(error, path))?;
    examine(&mut connection, path, depth).await?;
    Ok(connection)
}

pub async fn examine(connection: &mut SqliteConnection, path: &Path, depth: Depth) -> anyhow::Result<()> {
    match flaw(connection, depth).await.map_err(|error| unreadable(error, path))? {
        Some(flaw) => Err(flaw.of(path)),
        None => Ok(()),
    }
}

async fn flaw(connection: &mut SqliteConnection, depth: Depth) -> sqlx::Result<Option<Flaw>> {
    if !has_table(connection, "_sqlx_migrations").await? {
        let tables: u32 =
            sqlx::query_scalar("SELECT count(*) FROM sqlite_schema").fetch_one(connection).await?;
        return Ok(Some(if tables == 0 { Flaw::Empty } else { Flaw::Foreign }));
    }
    let check = match depth {
        Depth::Schema => return Ok(None),
        Depth::EveryPage => "PRAGMA quick_check(1)",
        Depth::Whole => "PRAGMA integrity_check(1)",
    };
    let state: String = sqlx::query_scalar(check).fetch_one(connection).await?;
    // The first line may be only a heading.
    Ok((state != "ok").then(|| Flaw::Damaged(state.lines().last().unwrap_or_default().to_owned())))
}

fn unreadable(error: sqlx::Error, path: &Path) -> anyhow::Error {
    match error.as_database_error() {
        Some(cause) if is_damage(&error) => Flaw::Damaged(cause.message().to_owned()).of(path),
        _ => anyhow::Error::new(Error::from(error)).context(format!("cannot open {}", path.display())),
    }
}

/// A new database appears whole or not at all, so an empty file is never one that txlab itself left.
pub async fn create_if_new(path: &Path) -> anyhow::Result<()> {
    if path.symlink_metadata().is_ok() {
        return Ok(());
    }
    if path.with_extension("db-wal").metadata().is_ok_and(|log| log.len() > 0) {
        return Err(with_cure(Flaw::Missing.of(path)));
    }
    let unfinished = path.with_added_extension("new");
    let create = async {
        let file = fs::File::create(&unfinished)?;
        let options = SqliteConnectOptions::new().filename(&unfinished).disable_statement_logging();
        let options = options.journal_mode(SqliteJournalMode::Memory).synchronous(SqliteSynchronous::Off);
        let mut connection = options.connect().await?;
        MIGRATIONS.run(&mut connection).await?;
        connection.close().await?;
        file.sync_all()?;
        drop(file);
        anyhow::Ok(fs::rename(&unfinished, path)?)
    };
    create.await.with_context(|| format!("cannot create {}", path.display()))
}
