//! Statements, tables and locks as the timeline shows them.

use super::{
    database::Database,
    definition::Object,
    errors::error_message,
    reply::{Done, StatementResult},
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
/// The most cells of one result or table, and the most locks, that are shown.
const MAX_SHOWN_CELLS: usize = 5_000;
const MAX_SHOWN_LOCKS: usize = 500;
/// The work of showing one cell or lock.
const SHOWING_WORK: u64 = 16;

fn texts(values: &[Value]) -> Vec<String> {
    values.iter().map(Value::abridged).collect()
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
            Message::new("sql-read-value").with("value", reply.rows[0][0].abridged())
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
        columns: reply.columns.iter().take(MAX_SHOWN_CELLS).cloned().collect(),
        rows: reply
            .rows
            .iter()
            .take(MAX_SHOWN_ROWS.min(MAX_SHOWN_CELLS / reply.columns.len()))
            .map(|row| texts(row))
            .collect(),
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
        LockTarget::Key { columns, key } => {
            Message::new("sql-lock-key").with("columns", columns).with("key", key)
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
        let version = |info: VersionInfo, width: usize| {
            let mut seen_by: Vec<_> = info.seen_by.into_iter().filter_map(client_of).collect();
            seen_by.sort_unstable();
            seen_by.dedup();
            VersionView {
                values: info.values.map(|values| texts(&values[..width])),
                uncommitted_by: info.uncommitted_by.and_then(client_of),
                seen_by,
            }
        };
        let table = |id| {
            let schema = self.store.schema(id);
            let width = schema.columns.len() - self.definitions[schema.definition].hidden;
            let rows = self.store.first_versions(id, &readers, MAX_SHOWN_CELLS / width.max(1));
            self.charge_viewing(
                SHOWING_WORK * ((rows.len() + 1) * (width + 4) + self.store.version_count(id)) as u64,
            );
            let row = |versions: Vec<_>| RowView {
                versions: versions.into_iter().map(|info| version(info, width)).collect(),
            };
            TableView {
                name: schema.name.clone(),
                columns: schema.columns[..width].to_vec(),
                rows: rows.into_iter().map(row).collect(),
            }
        };
        self.store.tables().filter(|&id| self.is_table(self.store.schema(id).definition)).map(table).collect()
    }

    /// Whether a definition is that of a table, and not of a view or a sequence.
    pub(super) fn is_table(&self, definition: usize) -> bool {
        self.definitions[definition].object == Object::Table
    }

    pub fn locks(&self, client_of: &dyn Fn(SessionId) -> Option<usize>) -> Vec<LockView> {
        let view = |lock: LockInfo| {
            let (client, exclusive, granted) = (client_of(lock.session)?, lock.exclusive, lock.granted);
            Some(LockView { client, exclusive, granted, target: lock_target(self.engine(), lock) })
        };
        let locks = self.store.first_locks(MAX_SHOWN_LOCKS);
        self.charge_viewing(8 * SHOWING_WORK * locks.len() as u64);
        locks.into_iter().filter_map(view).collect()
    }
}
