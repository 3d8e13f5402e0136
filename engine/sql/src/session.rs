//! One connection's state.

use super::{
    errors::{self, Attempt, unsupported},
    run::{Entry, Variables},
};
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_explore::world::Facts;
use txlab_store::relational::{Engine, Isolation, Mark, Shared, Value};
use txlab_syntax::sql::ast::Statement;

/// `innodb_lock_wait_timeout`. PostgreSQL waits without limit.
const INNODB_LOCK_TIMEOUT: u32 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Block {
    Autocommit,
    Open,
    /// PostgreSQL after an error.
    Aborted,
}

#[derive(Debug, Clone, Copy, Hash)]
pub struct Settings {
    /// Of new transactions.
    pub default_isolation: Isolation,
    pub default_read_only: bool,
    /// Of the current transaction, or the next.
    pub isolation: Isolation,
    pub read_only: bool,
    pub deferrable: bool,
    pub autocommit: bool,
    /// In seconds.
    pub lock_timeout: Option<u32>,
    pub last_insert_id: i64,
    pub in_transaction: bool,
}

#[derive(Debug, Clone, Hash)]
pub struct Session {
    pub settings: Settings,
    /// PostgreSQL's `SET` is part of the transaction: these hold again after a rollback, and after a commit.
    pub after_rollback: Option<Settings>,
    pub timeout_after_commit: Option<Option<u32>>,
    pub block: Block,
    pub savepoints: Vec<(Rc<str>, Mark)>,
    /// The aliases of its `LOCK TABLES`, each with whether it may write.
    pub locked_tables: Vec<(Rc<str>, bool)>,
    pub pending: Option<Shared<Pending>>,
    pub tally: Tally,
}

/// A statement that has started and not finished.
#[derive(Debug, Clone, Hash)]
pub struct Pending {
    pub statement: Parsed,
    pub variables: Shared<Variables>,
    pub journal: Vec<Entry>,
    /// The length of its current wait, in seconds.
    pub waited: u32,
    /// It waits in `GET_LOCK`, which returns 0 after this many seconds.
    pub patience: Option<u32>,
    pub implicit_commit: bool,
    /// With autocommit off, it opens a transaction if it touches a table.
    pub opens_block: bool,
}

#[derive(Debug, Clone)]
pub struct Parsed {
    pub tree: Rc<Statement>,
    /// The fingerprint of its text.
    pub identity: u64,
}

impl Hash for Parsed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.identity);
    }
}

/// What has happened in a session since the tally was last taken. The fields are those of [`Facts`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    pub commits: u32,
    pub begins: u32,
    pub largest_transaction: u32,
    pub waited: bool,
    pub deadlocks: u32,
    pub timed_out: bool,
    pub used_failed_transaction: bool,
}

impl Tally {
    pub fn add_to(self, facts: &mut Facts) {
        facts.commits += self.commits;
        facts.begins += self.begins;
        facts.largest_transaction = facts.largest_transaction.max(self.largest_transaction);
        facts.waited |= self.waited;
        facts.deadlocked |= self.deadlocks > 0;
        facts.deadlocks += self.deadlocks;
        facts.timed_out |= self.timed_out;
        facts.used_failed_transaction |= self.used_failed_transaction;
    }
}

impl Session {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            after_rollback: None,
            timeout_after_commit: None,
            block: Block::Autocommit,
            savepoints: Vec::new(),
            locked_tables: Vec::new(),
            pending: None,
            tally: Tally::default(),
        }
    }
}

impl Settings {
    pub fn new(engine: Engine, isolation: Isolation) -> Self {
        Self {
            default_isolation: isolation,
            default_read_only: false,
            isolation,
            read_only: false,
            deferrable: false,
            autocommit: true,
            lock_timeout: (engine == Engine::InnoDb).then_some(INNODB_LOCK_TIMEOUT),
            last_insert_id: 0,
            in_transaction: false,
        }
    }

    /// Whether the transaction waits for a safe snapshot.
    pub fn defers(&self) -> bool {
        self.deferrable && self.read_only && self.isolation == Isolation::Serializable
    }

    /// `@@name` and `SHOW name`.
    pub fn get(&self, engine: Engine, name: &str) -> Attempt<Value> {
        Ok(match (engine, name) {
            (Engine::InnoDb, "tx_isolation" | "transaction_isolation") => {
                self.default_isolation.name().to_ascii_uppercase().replace(' ', "-").as_str().into()
            }
            (Engine::InnoDb, "autocommit") => Value::Int(self.autocommit.into()),
            (Engine::InnoDb, "in_transaction") => Value::Int(self.in_transaction.into()),
            (Engine::InnoDb, "innodb_lock_wait_timeout") => Value::Int(self.lock_timeout.unwrap_or(0).into()),
            (Engine::Postgres, "transaction_isolation") => self.isolation.name().into(),
            (Engine::Postgres, "default_transaction_isolation") => self.default_isolation.name().into(),
            (Engine::Postgres, "lock_timeout") => self
                .lock_timeout
                .map_or_else(|| "0".to_owned(), |seconds| format!("{seconds}s"))
                .as_str()
                .into(),
            _ => return Err(unknown_setting(engine, name)),
        })
    }
}

pub fn unknown_setting(engine: Engine, name: &str) -> errors::Interrupt {
    match name {
        "autocommit"
        | "tx_isolation"
        | "innodb_lock_wait_timeout"
        | "lock_timeout"
        | "default_transaction_isolation" => errors::NO_SETTING.with(engine, &[name]).into(),
        _ => unsupported(name),
    }
}
