//! What the server answers.

use super::errors::ServerError;
use txlab_explore::trace::EventKind;
use txlab_store::relational::{SessionId, Value};

pub type StatementResult = Result<Reply, ServerError>;

/// Statements of other sessions that were waiting and have now finished, in order.
pub type Woken = Vec<(SessionId, StatementResult)>;

#[derive(Debug, Clone, PartialEq)]
pub struct Progress {
    /// `None` while the statement waits.
    pub outcome: Option<StatementResult>,
    pub woken: Woken,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Reply {
    /// Empty unless the statement returns rows.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
    /// Rows found, changed or not.
    pub matched: u32,
    /// On InnoDB, only the rows whose values changed.
    pub affected: u32,
    /// The first id that it generated.
    pub insert_id: Option<i64>,
    /// The counter column, generated or given, of the last row that an `INSERT` wrote or updated.
    pub last_key: Option<i64>,
    pub kind: EventKind,
    /// It committed the open transaction before it ran.
    pub implicit_commit: bool,
    /// PostgreSQL answered `COMMIT` with a rollback.
    pub rolled_back: bool,
    pub(super) done: Done,
}

impl Reply {
    pub(super) fn new(done: Done) -> Self {
        Self {
            columns: Vec::new(),
            rows: Vec::new(),
            matched: 0,
            affected: 0,
            insert_id: None,
            last_key: None,
            kind: done.kind(),
            implicit_commit: false,
            rolled_back: done == Done::CommitRolledBack,
            done,
        }
    }
}

/// What a statement that succeeded did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Done {
    Read,
    Locked,
    TableLocked,
    Changed,
    Defined,
    Begun,
    AlreadyBegun,
    Committed,
    CommitRolledBack,
    RolledBack,
    NothingToEnd,
    Saved,
    RolledBackTo,
    Released,
    NoEffect,
    Other,
}

impl Done {
    pub fn kind(self) -> EventKind {
        match self {
            Self::Read => EventKind::Read,
            Self::Locked | Self::TableLocked => EventKind::Lock,
            Self::Changed | Self::Defined => EventKind::Write,
            Self::Begun => EventKind::Begin,
            Self::Committed => EventKind::Commit,
            Self::CommitRolledBack | Self::RolledBack => EventKind::Rollback,
            Self::Saved | Self::RolledBackTo | Self::Released => EventKind::Savepoint,
            Self::AlreadyBegun | Self::NothingToEnd | Self::NoEffect | Self::Other => EventKind::Output,
        }
    }
}
