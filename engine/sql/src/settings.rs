//! What `SET` can change in a session.

use super::errors::{self, Attempt, unsupported};
use txlab_store::relational::{Engine, Isolation, Value};

/// `innodb_lock_wait_timeout`, in milliseconds. PostgreSQL waits without limit.
const INNODB_LOCK_TIMEOUT: u64 = 50_000;
/// MariaDB's `lock_wait_timeout`, which governs waits for a table's definition: a day.
const METADATA_TIMEOUT: u64 = 86_400_000;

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
    pub timeouts: Timeouts,
    pub in_transaction: bool,
    pub sql_mode: SqlMode,
    pub checks_foreign_keys: bool,
}

/// In milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Timeouts {
    pub lock: Option<u64>,
    pub statement: Option<u64>,
    pub metadata: u64,
}

/// The parts of MariaDB's `sql_mode` that the model has, in the order in which the server lists them.
const SQL_MODES: [&str; 5] = [
    "STRICT_TRANS_TABLES",
    "STRICT_ALL_TABLES",
    "ERROR_FOR_DIVISION_BY_ZERO",
    "NO_AUTO_CREATE_USER",
    "NO_ENGINE_SUBSTITUTION",
];

/// Which of [`SQL_MODES`] are on.
#[derive(Debug, Clone, Copy, Hash)]
pub struct SqlMode([bool; 5]);

impl SqlMode {
    pub fn parse(text: &str) -> Attempt<Self> {
        let mut mode = Self([false; 5]);
        for name in text.split(',').filter(|name| !name.is_empty()) {
            let at = SQL_MODES.iter().position(|known| known.eq_ignore_ascii_case(name));
            mode.0[at.ok_or_else(|| unsupported(&format!("sql_mode = {}", name.to_ascii_uppercase())))?] =
                true;
        }
        Ok(mode)
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        SQL_MODES.into_iter().zip(self.0).filter_map(|(name, is_on)| is_on.then_some(name))
    }

    /// Whether a value that does not fit its column is an error. Otherwise it is made to fit.
    pub fn is_strict(self) -> bool {
        self.names().any(|name| name.starts_with("STRICT"))
    }

    pub fn refuses_division_by_zero(self) -> bool {
        self.is_strict() && self.names().any(|name| name == "ERROR_FOR_DIVISION_BY_ZERO")
    }
}

/// PostgreSQL's `5s` or `100ms`, in milliseconds.
pub fn parse_duration(text: &str) -> Option<u64> {
    let (count, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let (_, size) = DURATIONS.into_iter().chain([("", 1)]).find(|(name, _)| *name == unit.trim())?;
    let count: rust_decimal::Decimal = count.parse().ok()?;
    count.checked_mul(size.into())?.round().try_into().ok().filter(|&total| total <= i32::MAX as u64)
}

const DURATIONS: [(&str, u64); 5] =
    [("d", 86_400_000), ("h", 3_600_000), ("min", 60_000), ("s", 1_000), ("ms", 1)];

fn duration(milliseconds: Option<u64>) -> Value {
    let text = milliseconds.and_then(|total| {
        DURATIONS
            .into_iter()
            .find(|(_, size)| total.is_multiple_of(*size))
            .map(|(unit, size)| format!("{}{unit}", total / size))
    });
    text.as_deref().unwrap_or("0").into()
}

impl Settings {
    pub fn new(engine: Engine, isolation: Isolation) -> Self {
        let lock = (engine == Engine::InnoDb).then_some(INNODB_LOCK_TIMEOUT);
        Self {
            default_isolation: isolation,
            default_read_only: false,
            isolation,
            read_only: false,
            deferrable: false,
            autocommit: true,
            timeouts: Timeouts { lock, statement: None, metadata: METADATA_TIMEOUT },
            in_transaction: false,
            sql_mode: SqlMode([true, false, true, true, true]),
            checks_foreign_keys: true,
        }
    }

    /// Whether the transaction waits for a safe snapshot.
    pub fn defers(&self) -> bool {
        self.deferrable && self.read_only && self.isolation == Isolation::Serializable
    }

    /// `@@name` and `SHOW name`.
    pub fn get(&self, engine: Engine, name: &str) -> Attempt<Value> {
        let seconds = |milliseconds: u64| Value::Int(milliseconds as i64 / 1_000);
        let switch = |is_on: bool| if is_on { "on" } else { "off" }.into();
        Ok(match (engine, name) {
            (Engine::InnoDb, "tx_isolation" | "transaction_isolation") => {
                self.default_isolation.name().to_ascii_uppercase().replace(' ', "-").as_str().into()
            }
            (Engine::InnoDb, "tx_read_only") => Value::Int(self.default_read_only.into()),
            (Engine::InnoDb, "autocommit") => Value::Int(self.autocommit.into()),
            (Engine::InnoDb, "in_transaction") => Value::Int(self.in_transaction.into()),
            (Engine::InnoDb, "foreign_key_checks") => Value::Int(self.checks_foreign_keys.into()),
            (Engine::InnoDb, "innodb_lock_wait_timeout") => seconds(self.timeouts.lock.unwrap_or(0)),
            (Engine::InnoDb, "lock_wait_timeout") => seconds(self.timeouts.metadata),
            (Engine::InnoDb, "sql_mode") => {
                self.sql_mode.names().collect::<Vec<_>>().join(",").as_str().into()
            }
            (Engine::Postgres, "transaction_isolation") => self.isolation.name().into(),
            (Engine::Postgres, "default_transaction_isolation") => self.default_isolation.name().into(),
            (Engine::Postgres, "transaction_read_only") => switch(self.read_only),
            (Engine::Postgres, "default_transaction_read_only") => switch(self.default_read_only),
            (Engine::Postgres, "lock_timeout") => duration(self.timeouts.lock),
            (Engine::Postgres, "statement_timeout") => duration(self.timeouts.statement),
            _ => return Err(unknown_setting(engine, name)),
        })
    }
}

/// Whether setting this changes nothing that the model has. Dumps and drivers set most of them.
///
/// The planner's costs and `deadlock_timeout` are here because the model's plans and victims follow rules.
pub fn is_idle_setting(engine: Engine, name: &str, value: &str) -> bool {
    match (engine, name) {
        (_, "names")
        | (Engine::InnoDb, "character_set_client" | "character_set_results" | "collation_connection")
        | (Engine::Postgres, "client_encoding") => value.starts_with("utf"),
        (Engine::InnoDb, "sql_notes" | "wait_timeout") => true,
        (Engine::InnoDb, "sql_safe_updates") | (Engine::Postgres, "idle_in_transaction_session_timeout") => {
            value == "0"
        }
        (Engine::Postgres, "standard_conforming_strings") => value == "on",
        (Engine::InnoDb, "time_zone") | (Engine::Postgres, "timezone") => matches!(value, "utc" | "+00:00"),
        (Engine::Postgres, "search_path") => matches!(value, "" | "public"),
        (
            Engine::Postgres,
            "application_name"
            | "check_function_bodies"
            | "client_min_messages"
            | "default_table_access_method"
            | "default_tablespace"
            | "row_security"
            | "synchronous_commit"
            | "work_mem"
            | "xmloption"
            | "deadlock_timeout"
            | "cpu_tuple_cost"
            | "random_page_cost"
            | "seq_page_cost",
        ) => true,
        _ => false,
    }
}

/// The other server's settings are errors, and the rest are not modelled.
pub fn unknown_setting(engine: Engine, name: &str) -> errors::Interrupt {
    match name {
        "autocommit"
        | "tx_isolation"
        | "innodb_lock_wait_timeout"
        | "sql_mode"
        | "foreign_key_checks"
        | "lock_timeout"
        | "statement_timeout"
        | "default_transaction_isolation" => errors::NO_SETTING.with(engine, &[name]).into(),
        _ => unsupported(&format!("SET {name}")),
    }
}
