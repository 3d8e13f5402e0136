//! Statements, tables and locks as the timeline shows them.

use super::{
    database::{Database, StatementResult},
    errors::ServerError,
};
use txlab_base::Message;
use txlab_explore::{
    trace::{Event, EventKind, LockView, RowView, Rows, TableView, VersionView},
    world::Place,
};
use txlab_store::relational::{
    Engine, LockInfo, LockTarget, Reach, SessionId, TableMode, Value, VersionInfo,
};

/// The most rows of a result that an event carries.
const MAX_SHOWN_ROWS: usize = 200;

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

pub fn error_message(error: &ServerError) -> Message {
    Message::new("sql-server-error").with("code", error.code).with("text", error.text.as_str())
}

fn texts(values: &[Value]) -> Vec<String> {
    values.iter().map(Value::to_string).collect()
}

/// The event for a statement that has finished.
pub fn describe(client: usize, sql: &str, outcome: &StatementResult, place: Option<Place>) -> Event {
    let sql = Some(sql.to_owned());
    let reply = match outcome {
        Ok(reply) => reply,
        Err(error) => {
            return Event {
                client,
                kind: EventKind::Error,
                message: error_message(error),
                place,
                sql,
                rows: None,
            };
        }
    };
    let mut message = match reply.done {
        Done::Read | Done::Locked if reply.rows.len() == 1 && reply.columns.len() == 1 => {
            Message::new("sql-read-value").with("value", reply.rows[0][0].to_string())
        }
        Done::Read | Done::Locked => Message::new("sql-read").with("count", reply.matched),
        Done::Changed if reply.matched != reply.affected => {
            Message::new("sql-matched").with("matched", reply.matched).with("count", reply.affected)
        }
        Done::Changed => Message::new("sql-changed").with("count", reply.affected),
        Done::TableLocked => Message::new("sql-table-locked"),
        Done::Begun => Message::new("sql-begun"),
        Done::AlreadyBegun => Message::new("sql-already-begun"),
        Done::Committed => Message::new("sql-committed"),
        Done::CommitRolledBack => Message::new("sql-commit-rolled-back"),
        Done::RolledBack => Message::new("sql-rolled-back"),
        Done::NothingToEnd => Message::new("sql-nothing-to-end"),
        Done::Saved => Message::new("sql-saved"),
        Done::RolledBackTo => Message::new("sql-rolled-back-to"),
        Done::Released => Message::new("sql-released"),
        Done::NoEffect => Message::new("sql-no-effect"),
        Done::Defined | Done::Other => Message::new("sql-done"),
    };
    if reply.implicit_commit {
        message = Message::new("sql-after-implicit-commit").with("result", message);
    }
    let rows = (!reply.columns.is_empty()).then(|| Rows {
        columns: reply.columns.clone(),
        rows: reply.rows.iter().take(MAX_SHOWN_ROWS).map(|row| texts(row)).collect(),
    });
    Event { client, kind: reply.kind, message, place, sql, rows }
}

/// MariaDB has its own names for the two modes that it shares with PostgreSQL.
fn mode_name(engine: Engine, mode: TableMode) -> &'static str {
    match (engine, mode) {
        (Engine::InnoDb, TableMode::Share) => "READ",
        (Engine::InnoDb, TableMode::RowExclusive) => "SHARED_WRITE",
        _ => mode.name(),
    }
}

fn lock_target(engine: Engine, lock: LockInfo) -> Message {
    let message = match lock.target {
        LockTarget::Table => Message::new("sql-lock-table"),
        LockTarget::Mode(mode) => Message::new("sql-lock-table-mode").with("mode", mode_name(engine, mode)),
        LockTarget::Name(name) => return Message::new("sql-lock-name").with("name", name),
        LockTarget::Row { columns, key } => {
            Message::new("sql-lock-row").with("columns", columns).with("key", key)
        }
        LockTarget::Range { reach, columns, low, high } => {
            let message = match reach {
                Reach::Insert => Message::new("sql-lock-insert"),
                Reach::NextKey => Message::new("sql-lock-next-key"),
                Reach::Gap | Reach::Record => Message::new("sql-lock-gap"),
            };
            let (low, high) = (low.unwrap_or_else(|| "−∞".into()), high.unwrap_or_else(|| "+∞".into()));
            message.with("columns", columns).with("low", low).with("high", high)
        }
        LockTarget::Predicate { columns: Some(columns), key: Some(key) } => {
            Message::new("sql-lock-read-row").with("columns", columns).with("key", key)
        }
        LockTarget::Predicate { columns: Some(columns), .. } => {
            Message::new("sql-lock-read-index").with("columns", columns)
        }
        LockTarget::Predicate { .. } => Message::new("sql-lock-read-table"),
    };
    message.with("table", lock.table)
}

impl Database {
    /// `client_of` names the client that a session is shown as.
    pub fn tables(&self, client_of: &dyn Fn(SessionId) -> Option<usize>) -> Vec<TableView> {
        self.tables_for(client_of, &|_| true)
    }

    /// Only the sessions that pass `reads` are shown as seeing anything.
    pub fn tables_for(
        &self,
        client_of: &dyn Fn(SessionId) -> Option<usize>,
        reads: &dyn Fn(SessionId) -> bool,
    ) -> Vec<TableView> {
        let sessions =
            self.sessions.iter().enumerate().filter(|&(id, _)| client_of(id).is_some() && reads(id));
        let readers: Vec<_> = sessions.map(|(id, session)| (id, session.settings.isolation)).collect();
        let version = |info: VersionInfo| {
            let mut seen_by: Vec<_> = info.seen_by.into_iter().filter_map(client_of).collect();
            seen_by.sort_unstable();
            seen_by.dedup();
            VersionView {
                values: info.values.as_deref().map(texts),
                uncommitted_by: info.uncommitted_by.and_then(client_of),
                seen_by,
            }
        };
        let table = |id| {
            let rows = self.store.versions(id, &readers).into_iter();
            let rows = rows
                .map(|versions| RowView { versions: versions.into_iter().map(version).collect() })
                .collect();
            let schema = self.store.schema(id);
            TableView { name: schema.name.clone(), columns: schema.columns.clone(), rows }
        };
        self.store.tables().map(table).collect()
    }

    pub fn locks(&self, client_of: &dyn Fn(SessionId) -> Option<usize>) -> Vec<LockView> {
        let view = |lock: LockInfo| {
            let (client, exclusive, granted) = (client_of(lock.session)?, lock.exclusive, lock.granted);
            Some(LockView { client, exclusive, granted, target: lock_target(self.engine(), lock) })
        };
        self.store.locks().into_iter().filter_map(view).collect()
    }
}
