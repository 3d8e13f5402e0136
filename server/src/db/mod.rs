//! The SQLite file: one connection that writes and a few that read.

mod soundness;

pub(crate) use soundness::{CURE, Depth, is_damage, open_sound, with_cure};

use crate::{Error, versions::Versions};
use anyhow::{Context, bail};
use sqlx::{
    Connection, Sqlite, SqliteConnection, SqlitePool, Transaction,
    migrate::Migrator,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};
use std::{
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
    time::Duration,
};
use tokio::sync::{MappedMutexGuard, Mutex, MutexGuard};

static MIGRATIONS: Migrator = sqlx::migrate!();

const READERS: u32 = 4;
const QUICK_READERS: usize = 6;

/// A larger file would delay the start, so its pages are checked while the site is served.
const CHECKED_AT_ONCE_BYTES: u64 = 32 * 1024 * 1024;

#[derive(Clone)]
pub struct Db {
    pub read: SqlitePool,
    /// A single connection, so writers queue here in order and never spin on SQLite's lock.
    /// Do not use it while holding a transaction from [`begin`](Self::begin).
    pub write: SqlitePool,
    quick: Arc<QuickReaders>,
    /// The table `exercise_versions`, which is small and read often.
    pub(crate) versions: Arc<Versions>,
    file: Arc<DatabaseFile>,
}

struct DatabaseFile {
    path: PathBuf,
    checked: Depth,
    is_damaged: AtomicBool,
}

struct QuickReaders {
    /// `None` once closed.
    connections: Vec<Mutex<Option<SqliteConnection>>>,
    turn: AtomicUsize,
}

impl Db {
    /// Opens the database, creating it or bringing it up to date as needed.
    pub async fn open(path: &Path) -> anyhow::Result<Self> {
        soundness::create_if_new(path).await?;
        let checked = check(path).await.map_err(with_cure)?;
        let options = SqliteConnectOptions::new().filename(path).busy_timeout(Duration::from_secs(10));
        let options = sqlx::ConnectOptions::disable_statement_logging(options);
        let pool =
            || SqlitePoolOptions::new().test_before_acquire(false).idle_timeout(None).max_lifetime(None);
        let writing = options
            .clone()
            .journal_mode(SqliteJournalMode::Wal)
            // An acknowledged attempt must survive a power cut too.
            .synchronous(SqliteSynchronous::Full)
            .pragma("journal_size_limit", "16777216")
            // A deleted account must not linger in the file's free pages.
            .pragma("secure_delete", "on");
        let write = pool()
            .max_connections(1)
            // SQLite rolls back by itself on a full disk, and sqlx then believes the transaction still open.
            .before_acquire(|connection, _| Box::pin(async move { Ok(!connection.is_in_transaction()) }))
            .connect_with(writing)
            .await
            .map_err(Error::from)
            .with_context(|| format!("cannot open {}", path.display()))?;
        MIGRATIONS.run(&write).await.with_context(|| format!("cannot upgrade {}", path.display()))?;
        let reading = options.pragma("query_only", "on");
        // In KiB. Each lookup is of another person, so only the trees' upper pages are worth keeping.
        let (mut connections, small) = (Vec::new(), reading.clone().pragma("cache_size", "-512"));
        for _ in 0..QUICK_READERS {
            connections.push(Mutex::new(Some(SqliteConnection::connect_with(&small).await?)));
        }
        let read = pool().max_connections(READERS).connect_with(reading).await?;
        Ok(Self {
            versions: Arc::new(Versions::load(&read).await?),
            quick: Arc::new(QuickReaders { connections, turn: AtomicUsize::new(0) }),
            file: Arc::new(DatabaseFile {
                path: path.to_owned(),
                checked,
                is_damaged: AtomicBool::new(false),
            }),
            read,
            write,
        })
    }

    /// Reads every page of a file that was too large for that at the start.
    pub(crate) async fn finish_check(self) {
        if self.file.checked != Depth::Schema {
            return;
        }
        if let Err(error) = open_sound(&self.file.path, Depth::EveryPage).await {
            self.file.is_damaged.store(error.is::<soundness::Unsound>(), Ordering::Relaxed);
            tracing::error!(error = format!("{:#}", with_cure(error)), "the database failed its check");
        }
    }

    pub(crate) fn is_damaged(&self) -> bool {
        self.file.is_damaged.load(Ordering::Relaxed)
    }

    /// Writes to a file that was deleted succeed, and are lost at the next start.
    pub(crate) fn is_in_place(&self) -> bool {
        self.file.path.exists()
    }

    /// A connection for one lookup by key on the way to a page. A pool pings each connection that it gets
    /// back, which costs as much as such a query, and its connections may all be busy with reports.
    pub async fn quick_reader(&self) -> sqlx::Result<MappedMutexGuard<'_, SqliteConnection>> {
        let QuickReaders { connections, turn } = &*self.quick;
        let slot = match connections.iter().find_map(|slot| slot.try_lock().ok()) {
            Some(free) => free,
            None => connections[turn.fetch_add(1, Ordering::Relaxed) % QUICK_READERS].lock().await,
        };
        MutexGuard::try_map(slot, Option::as_mut).map_err(|_| sqlx::Error::PoolClosed)
    }

    /// A transaction that holds the write lock from its start, so it may read and then write.
    pub async fn begin(&self) -> sqlx::Result<Transaction<'static, Sqlite>> {
        self.write.begin_with("BEGIN IMMEDIATE").await
    }

    /// The last connection to close folds the WAL into the file.
    pub async fn close(&self) {
        for slot in &self.quick.connections {
            if let Some(connection) = slot.lock().await.take() {
                let _ = connection.close().await;
            }
        }
        self.read.close().await;
        self.write.close().await;
    }
}

/// Refuses a file that must not be served, and tells how much of it was read.
async fn check(path: &Path) -> anyhow::Result<Depth> {
    let mut connection = open_sound(path, Depth::Schema).await?;
    refuse_newer(&mut connection, path).await?;
    let applied: u32 =
        sqlx::query_scalar("SELECT count(*) FROM _sqlx_migrations").fetch_one(&mut connection).await?;
    // An upgrade would spread any damage, and is rare enough to wait for.
    let will_upgrade = (applied as usize) < MIGRATIONS.iter().count();
    let is_small = path.metadata()?.len() <= CHECKED_AT_ONCE_BYTES;
    let depth = if will_upgrade || is_small { Depth::Whole } else { Depth::Schema };
    soundness::examine(&mut connection, path, depth).await?;
    connection.close().await?;
    Ok(depth)
}

/// Fails if the database has a migration that this build does not know.
pub async fn refuse_newer(connection: &mut SqliteConnection, path: &Path) -> anyhow::Result<()> {
    if !has_table(connection, "_sqlx_migrations").await? {
        return Ok(());
    }
    let applied: Vec<i64> =
        sqlx::query_scalar("SELECT version FROM _sqlx_migrations").fetch_all(connection).await?;
    if !applied.into_iter().all(|version| MIGRATIONS.version_exists(version)) {
        bail!(
            "{} was written by a newer txlab than this one ({}). Run that version, or restore a backup made \
             before the upgrade",
            path.display(),
            env!("CARGO_PKG_VERSION"),
        );
    }
    Ok(())
}

pub async fn has_table(connection: &mut SqliteConnection, name: &str) -> sqlx::Result<bool> {
    sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = ?)")
        .bind(name)
        .fetch_one(connection)
        .await
}

#[cfg(test)]
mod tests {
    use super::Db;

    #[tokio::test]
    async fn the_sqlite_that_is_linked_is_our_own_build() {
        let folder = tempfile::tempdir().unwrap();
        let db = Db::open(&folder.path().join("db")).await.unwrap();
        let options: Vec<String> =
            sqlx::query_scalar("PRAGMA compile_options").fetch_all(&db.read).await.unwrap();
        let has = |option: &str| options.iter().any(|each| each == option);
        assert!(has("DEFAULT_MEMSTATUS=0") && has("ENABLE_QPSG"), "{options:?}");
        assert!(!has("ENABLE_MEMORY_MANAGEMENT"), "{options:?}");
    }
}
