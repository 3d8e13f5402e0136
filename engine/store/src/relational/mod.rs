//! InnoDB and PostgreSQL, at the level of a storage engine: rows, indexes, snapshots and locks.
//!
//! An operation that meets a lock returns [`Stop::Wait`]. Once [`Store::next_woken`] names the session,
//! its caller repeats the same operation, which goes on from where it stopped.

mod catalogue;
mod cursor;
mod fingerprint;
mod innodb;
mod locks;
mod meter;
mod named_locks;
mod postgres;
mod queue_order;
mod references;
mod row_locks;
mod safe_snapshot;
mod serializable;
mod shared;
mod table;
mod table_modes;
mod transaction;
mod value;
mod view;
mod waits;

pub use cursor::Cursor;
pub use innodb::Found;
pub use locks::{Reach, RowMode};
pub use references::Lookup;
pub use shared::Shared;
pub use table::{Index, KeyRange, Row, Scan, Schema};
pub use transaction::{Mark, Writing};
pub use txlab_base::{TableMode, fingerprint};
pub use value::{Value, Values, weight};
pub use view::{LockInfo, LockTarget, VersionInfo};

use serde::{Deserialize, Serialize};

pub type SessionId = usize;
pub type TableId = usize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    /// As in MariaDB 10.11.
    #[default]
    InnoDb,
    /// As in PostgreSQL 15.
    Postgres,
}

impl Engine {
    pub const ALL: [Self; 2] = [Self::InnoDb, Self::Postgres];

    pub fn default_isolation(self) -> Isolation {
        match self {
            Self::InnoDb => Isolation::RepeatableRead,
            Self::Postgres => Isolation::ReadCommitted,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub enum Isolation {
    #[serde(rename = "read uncommitted")]
    ReadUncommitted,
    #[serde(rename = "read committed")]
    ReadCommitted,
    #[serde(rename = "repeatable read")]
    RepeatableRead,
    #[serde(rename = "serializable")]
    Serializable,
}

impl Isolation {
    pub const ALL: [Self; 4] =
        [Self::ReadUncommitted, Self::ReadCommitted, Self::RepeatableRead, Self::Serializable];

    pub fn name(self) -> &'static str {
        ["read uncommitted", "read committed", "repeatable read", "serializable"][self as usize]
    }

    /// Reads `repeatable read` or `REPEATABLE-READ`.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.replace(['-', '_'], " ");
        Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(&name))
    }
}

/// How a row is to be locked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Request {
    pub exclusive: bool,
    pub when_busy: WhenBusy,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhenBusy {
    Wait,
    Fail,
    Skip,
    /// InnoDB's semi-consistent read: return the last committed version, unlocked.
    ReadCommitted,
}

/// Why an operation did not complete.
#[derive(Debug, Clone, PartialEq)]
pub enum Stop {
    Wait,
    Deadlock,
    /// `NOWAIT` met a lock.
    Busy(TableId),
    Duplicate {
        table: TableId,
        index: usize,
        values: Values,
    },
    /// The row has changed since the snapshot.
    Changed {
        deleted: bool,
    },
    /// Serializable snapshot isolation found a dangerous structure.
    Unserializable,
    /// The table is newer than the snapshot.
    Redefined,
}

#[derive(Debug, Clone)]
pub struct Store {
    engine: Engine,
    /// A dropped table leaves its slot empty.
    tables: Vec<Option<Shared<table::Table>>>,
    sessions: Vec<transaction::Session>,
    /// In order of creation, which is the order of each queue.
    locks: Vec<locks::Lock>,
    /// In the order in which they began to wait.
    waiters: Vec<waits::Waiter>,
    woken: Vec<SessionId>,
    /// PostgreSQL's transactions and subtransactions, in the order in which they got their ids.
    xids: Vec<locks::Subtransaction>,
    serializable: serializable::Graph,
    meter: meter::Meter,
}

impl Store {
    pub fn new(engine: Engine) -> Self {
        Self {
            engine,
            tables: Vec::new(),
            sessions: Vec::new(),
            locks: Vec::new(),
            waiters: Vec::new(),
            woken: Vec::new(),
            xids: Vec::new(),
            serializable: serializable::Graph::default(),
            meter: meter::Meter::default(),
        }
    }

    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// Reads without locking, from the statement's snapshot.
    pub fn read(&mut self, session: SessionId, scan: &Scan) -> Result<Vec<Row>, Stop> {
        match self.engine {
            Engine::InnoDb => self.innodb_read(session, scan),
            Engine::Postgres => self.postgres_read(session, scan),
        }
    }

    /// Inserts, updates or deletes one row, which the session has locked if it exists.
    /// On InnoDB, `upsert` makes the check for duplicates take exclusive locks.
    pub fn write(
        &mut self,
        session: SessionId,
        table: TableId,
        old: Option<&Row>,
        new: Option<&Values>,
        upsert: bool,
    ) -> Result<(), Stop> {
        let mut progress = match self.transaction_mut(session).writing.take() {
            Some(progress) => progress,
            None => self.start_write(session, table, old, new),
        };
        let result = match self.engine {
            Engine::InnoDb => self.innodb_write(session, table, (old, new), upsert, &mut progress),
            Engine::Postgres => self.postgres_write(session, table, (old, new), &mut progress),
        };
        match result {
            Ok(()) if !self.table(table).transactional => self.make_permanent(session, progress.undo),
            Ok(()) => {}
            Err(Stop::Wait) => self.transaction_mut(session).writing = Some(progress),
            Err(_) => self.undo_to(session, progress.undo),
        }
        result
    }

    /// Gives a row its key, before any index has it.
    pub fn start_write(
        &mut self,
        session: SessionId,
        table: TableId,
        old: Option<&Row>,
        new: Option<&Values>,
    ) -> Writing {
        let undo = self.transaction(session).undo.len();
        Writing { step: 0, undo, key: self.table_mut(table).key_for(old, new) }
    }
}
