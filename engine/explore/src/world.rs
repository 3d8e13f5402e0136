//! What every platform offers to the explorer, the grader and the timeline.
//!
//! A *step* is one operation that touches the outside: a database access, a lock, a begin, commit or
//! rollback, an external call. A client runs its own code up to the next such operation and pauses.

use crate::{
    setup::Setup,
    trace::{Event, Snapshot},
};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use txlab_base::Message;

/// Builds a world, with every client paused before its first step.
pub type Start = fn(&Setup) -> Result<Box<dyn World>, Halt>;

pub trait World {
    /// An independent copy. The explorer calls this at every branch, so it is cheap.
    fn fork(&self) -> Box<dyn World>;

    fn client_count(&self) -> usize;

    fn status(&self, client: usize) -> Status;

    /// Performs the next step of a `Ready` client, or makes it fail. A client that meets a lock
    /// becomes `Waiting`. The step that releases the lock, or times the wait out, also lets it go on.
    ///
    /// `events` is `None` while exploring, when nothing need be described.
    fn step(&mut self, client: usize, fail: bool, events: Option<&mut Vec<Event>>) -> Result<(), Halt>;

    /// Equal only for worlds with the same future and the same [`Facts`].
    fn fingerprint(&self) -> u64;

    /// Instructions run and rows visited so far, by all clients. The explorer's budget counts these.
    fn work(&self) -> u64;

    /// The same for looking at the world: probes, facts and snapshots. All copies share this count.
    fn viewing_work(&self) -> u64 {
        0
    }

    /// Roughly the bytes of its data, and of all that it has copied in order to change what it shared with
    /// the worlds that it was forked from. So the last of a chain of forks accounts for the whole chain.
    fn memory(&self) -> u64 {
        0
    }

    fn facts(&self, client: usize) -> Facts;

    /// Evaluates a BSL expression, or an SQL query on the other platforms, over committed data,
    /// from a session of its own that waits for nobody and changes nothing.
    fn probe(&self, code: &str) -> Result<Datum, Halt>;

    /// All the committed data.
    fn committed(&self) -> Vec<Table> {
        Vec::new()
    }

    fn snapshot(&self) -> Snapshot;

    /// What the clients did on the way to their first steps: output, errors, an early end.
    fn opening_events(&self) -> Vec<Event>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Ready {
        /// Whether a failure can be injected into the next step.
        fallible: bool,
    },
    /// For a lock, a pooled connection, or the client that it starts after.
    Waiting,
    Finished,
}

/// One choice of the scheduler.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Move {
    pub client: usize,
    #[serde(default)]
    pub fail: bool,
}

/// A line of a source or of a client's code.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Place {
    pub source: String,
    pub line: u32,
}

/// Why a run cannot go on. The program cannot catch it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Halt {
    pub kind: HaltKind,
    pub message: Message,
    pub place: Option<Place>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum HaltKind {
    /// The real platform would refuse to compile this.
    Syntax,
    /// Valid code that the simulator does not model: not the student's mistake.
    Unsupported,
    /// A limit on steps, depth or memory ran out.
    Budget,
    /// The base, the preparation or a probe is wrong: the author's mistake.
    Setup,
}

/// What has happened to one client so far. Goals are written over these.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    /// The error that ended its code, if one did.
    pub error: Option<Failure>,
    /// The first error raised in it, caught or not.
    pub first_error: Option<Failure>,
    /// The last value of its variable `Результат` or `Result` (`$result` in PHP, `:result` in SQL).
    pub result: Datum,
    /// Its code ended inside a transaction.
    pub left_open: bool,
    /// A failure was injected into it.
    pub injected: bool,
    /// It met a lock that another client held.
    pub waited: bool,
    /// It was a deadlock's victim.
    pub deadlocked: bool,
    /// How many times.
    pub deadlocks: u32,
    pub timed_out: bool,
    /// It touched the database in a transaction that had already failed.
    pub used_failed_transaction: bool,
    /// Outermost transactions that it committed with changes, implicit ones included.
    pub commits: u32,
    /// Explicit begins, nested ones included.
    pub begins: u32,
    /// The most virtual seconds of its own work during which it held a lock in one transaction.
    pub lock_seconds: u32,
    /// The most rows that it changed in one transaction.
    pub largest_transaction: u32,
    /// External calls (HTTP, mail) that it completed.
    pub external_calls: u32,
    /// The same with those that failed, of which the other side may still have got some.
    pub external_attempts: u32,
    /// `Сообщить` and `echo`, by line.
    pub output: Vec<String>,
    /// What it wrote to the event log.
    pub log: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Failure {
    pub kind: FailureKind,
    /// As the program sees it, followed by the texts of its causes.
    pub text: String,
    /// Where it was first raised.
    pub place: Option<Place>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum FailureKind {
    Injected,
    /// Raised or thrown by the program itself.
    Raised,
    /// A fault in the code: a missing member, a wrong type, a division by zero.
    Runtime,
    /// `Отказ` in a write handler.
    Refused,
    /// A commit, rollback or lock with no transaction open.
    NoTransaction,
    /// Database access in a transaction that has already failed.
    FailedTransaction,
    NestedRollback,
    LockTimeout,
    Deadlock,
    Serialization,
    Duplicate,
    StaleVersion,
    ObjectLocked,
    /// Any other refusal by the database or the platform.
    Database,
}

/// A plain value taken out of a world. Anything else becomes its text.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Datum {
    #[default]
    Nothing,
    Bool(bool),
    Number(Decimal),
    Text(String),
}

impl std::fmt::Display for Datum {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Nothing => Ok(()),
            Self::Bool(value) => value.fmt(formatter),
            Self::Number(number) => number.normalize().fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

/// A table's committed rows, in a form that is the same for programs that have done the same work.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub name: String,
    pub columns: Vec<String>,
    /// The columns that identify a row.
    pub key: Vec<usize>,
    /// The platform numbers new rows.
    pub generates_keys: bool,
    pub rows: Vec<Vec<Datum>>,
}

impl Table {
    pub fn key_of(&self, row: &[Datum]) -> String {
        let cells = self.key.iter().map(|&column| row[column].to_string());
        cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(", ")
    }
}
