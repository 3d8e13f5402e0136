//! A database server with its sessions: what the SQL and Bitrix worlds are built on.

use super::{
    definition::Definition,
    errors::{self, Interrupt, ServerError, error_message, halt},
    reply::{Progress, Woken},
    session::{Block, Parsed, Session, Tally},
    settings::{Settings, SqlMode},
};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use txlab_base::{LineIndex, Message};
use txlab_explore::{
    Cache,
    limits::{MAX_RUN_WORK, too_much_work},
    world::{Halt, HaltKind},
};
use txlab_store::relational::{Engine, Isolation, SessionId, Shared, Store, fingerprint};
use txlab_syntax::sql::{self, SqlDialect, script::Action};

/// The work of parsing one byte of SQL, and besides that one word or sign.
const BYTE_WORK: u64 = 4;
const TOKEN_WORK: u64 = 60;
/// The bytes of the tree that one byte of SQL can make.
const TREE_BYTES: u64 = 32;

/// How much work the database will do.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allowance {
    pub statement: u64,
    pub total: u64,
    /// It is forked and hashed between statements, and each has to pay for that.
    pub is_explored: bool,
}

impl Allowance {
    const FOR_CLIENTS: Self = Self { statement: 8_000_000, total: MAX_RUN_WORK, is_explored: true };
    const FOR_SCHEMA: Self = Self { statement: 40_000_000, total: 60_000_000, is_explored: false };
}

/// What all copies of a database share.
#[derive(Debug, Default)]
pub(super) struct Viewing {
    pub probes: RefCell<Vec<(String, Parsed)>>,
    pub work: Cell<u64>,
}

#[derive(Debug, Clone)]
pub struct Database {
    pub(super) store: Store,
    pub(super) sessions: Vec<Session>,
    pub(super) definitions: Rc<Vec<Rc<Definition>>>,
    pub(super) defaults: Settings,
    pub(super) clock: u32,
    pub(super) allowance: Allowance,
    /// Milliseconds that statements have slept and the caller has yet to let pass. `None` if it cannot.
    pub(super) slept: Option<u64>,
    pub(super) viewing: Rc<Viewing>,
    /// The database before any client has changed it.
    pub(super) prepared: Option<Rc<Self>>,
}

/// A schema and the database that it made.
struct Created {
    schema: String,
    database: Database,
}

impl Database {
    /// As [`Database::new`], but copies the database in `cache` if it was made in the same way.
    pub fn cached(engine: Engine, isolation: Isolation, schema: &str, cache: &Cache) -> Result<Self, Halt> {
        let fits = |last: &Created| {
            (last.database.engine(), last.database.defaults.isolation, &*last.schema)
                == (engine, isolation, schema)
        };
        let create =
            || Ok(Created { schema: schema.to_owned(), database: Self::new(engine, isolation, schema)? });
        Ok(Self { viewing: Rc::default(), ..cache.reuse(fits, create)?.database.clone() })
    }

    /// Runs `schema`, a list of SQL statements, on an empty database.
    pub fn new(engine: Engine, isolation: Isolation, schema: &str) -> Result<Self, Halt> {
        let mut database = Self {
            store: Store::new(engine),
            sessions: Vec::new(),
            definitions: Rc::default(),
            defaults: Settings::new(engine, isolation),
            clock: 0,
            allowance: Allowance::FOR_CLIENTS,
            slept: None,
            viewing: Rc::default(),
            prepared: None,
        };
        database.prepare(schema)?;
        Ok(database)
    }

    /// Runs statements that must succeed, before any session has connected.
    pub fn prepare(&mut self, text: &str) -> Result<(), Halt> {
        let (id, allowance) = (self.connect(), std::mem::replace(&mut self.allowance, Allowance::FOR_SCHEMA));
        for instruction in sql::parse_script(text, self.dialect()) {
            let failed = |reason: Message| {
                let line = LineIndex::new(text).line(instruction.span.start);
                halt(
                    HaltKind::Setup,
                    Message::new("sql-bad-schema").with("line", line).with("reason", reason),
                )
            };
            let tree = match instruction.action {
                Action::Sql { statement, .. } => statement.into(),
                Action::Invalid(error) => return Err(failed(error.message)),
                _ => return Err(failed(Message::new("sql-only-statements"))),
            };
            let progress = self
                .run(id, Parsed { tree, identity: 0 }, Shared::default())
                .map_err(|halt| failed(halt.message))?;
            if let Some(Err(error)) = progress.outcome {
                return Err(failed(error_message(&error)));
            }
        }
        let _ = self.commit(id);
        self.store.drop_temporary_tables(id);
        self.disconnect_all();
        self.store.reset_meter();
        self.allowance = allowance;
        self.prepared = Some(Rc::new(Self { prepared: None, ..self.clone() }));
        Ok(())
    }

    pub(super) fn disconnect_all(&mut self) {
        self.store.disconnect_all();
        self.sessions.clear();
    }

    pub fn engine(&self) -> Engine {
        self.store.engine()
    }

    pub(super) fn dialect(&self) -> SqlDialect {
        if self.engine() == Engine::InnoDb { SqlDialect::MySql } else { SqlDialect::Postgres }
    }

    /// The lock timeout of sessions that connect from now on, in seconds.
    pub fn set_lock_timeout(&mut self, seconds: u32) {
        self.defaults.timeouts.lock = Some(u64::from(seconds) * 1_000);
    }

    /// MariaDB's `sql_mode` for sessions that connect from now on. PostgreSQL has none.
    pub fn set_sql_mode(&mut self, mode: &str) -> Result<(), Halt> {
        match SqlMode::parse(mode) {
            Err(Interrupt::Halt(halt)) => return Err(*halt),
            mode => self.defaults.sql_mode = mode.unwrap_or(self.defaults.sql_mode),
        }
        Ok(())
    }

    pub fn connect(&mut self) -> SessionId {
        self.sessions.push(Session::new(self.defaults));
        self.store.connect()
    }

    /// Rolls back and forgets the session's settings. Its id can be used again, as a new connection.
    pub fn disconnect(&mut self, id: SessionId) -> Result<Woken, Halt> {
        self.store.rollback(id);
        self.store.unlock_names(id);
        self.store.unlock_tables(id);
        self.store.drop_temporary_tables(id);
        self.sessions[id] = Session { tally: self.sessions[id].tally, ..Session::new(self.defaults) };
        self.settle()
    }

    /// Bad SQL is an error from the server, like any other. SQL that is not modelled is a halt.
    pub fn execute(&mut self, id: SessionId, text: &str) -> Result<Progress, Halt> {
        let request = self.request(text)?;
        self.submit(id, text, request)
    }

    /// Charges for parsing a statement, before that is done.
    pub(super) fn charge_parsing(&self, text: &str) -> Result<(), Halt> {
        let bytes = &text.as_bytes()[..text.len().min(sql::MAX_BYTES)];
        let ends_token = |pair: &&[u8]| {
            pair[0].is_ascii_punctuation()
                || pair[0] > b' ' && pair[1].is_ascii() && !pair[1].is_ascii_alphanumeric()
        };
        let (length, tokens) = (bytes.len() as u64, bytes.windows(2).filter(ends_token).count() as u64);
        self.store.charge(BYTE_WORK * length + TOKEN_WORK * tokens);
        // The tree stays while the statement waits, or if it is a definition. A short one is of no account.
        self.store.charge_memory(TREE_BYTES * length.saturating_sub(1_000));
        self.within_allowance()
    }

    pub(super) fn within_allowance(&self) -> Result<(), Halt> {
        if self.work() > self.allowance.total { Err(too_much_work()) } else { Ok(()) }
    }

    /// Charges for the copy and the fingerprint that go with a step.
    pub(super) fn charge_step(&self) {
        if self.allowance.is_explored {
            self.store.charge_copy();
            self.store.charge_memory(self.sessions.iter().map(Session::weight).sum());
        } else {
            self.store.charge(self.store.bulk() as u64);
        }
    }

    pub fn asks_only_the_session(&self, text: &str) -> bool {
        self.charge_parsing(text).is_ok()
            && sql::parse_statement(text, self.dialect())
                .is_ok_and(|statement| statement.asks_only_the_session())
    }

    pub(super) fn reject(&mut self, id: SessionId, text: &str, error: &sql::Error) -> Result<Progress, Halt> {
        if error.unsupported {
            return Err(halt(HaltKind::Unsupported, error.message.clone()));
        }
        let (before, rest) = text.split_at_checked(error.span.start as usize).unwrap_or((text, ""));
        let token = rest.get(..error.span.range().len()).unwrap_or(rest);
        let near: String = rest.trim_end().trim_end_matches(';').chars().take(80).collect();
        let line = (1 + before.matches('\n').count()).to_string();
        let template = if token.is_empty() && self.engine() == Engine::Postgres {
            &errors::SYNTAX_AT_END
        } else {
            &errors::SYNTAX
        };
        self.fail_with(id, template.with(self.engine(), &[token, &near, &line]))
    }

    /// Makes the session's next statement fail instead of running, as if it had been cancelled.
    pub fn fail(&mut self, id: SessionId) -> Result<Progress, Halt> {
        self.fail_with(id, errors::INTERRUPTED.with(self.engine(), &[]))
    }

    fn fail_with(&mut self, id: SessionId, error: ServerError) -> Result<Progress, Halt> {
        let outcome = Some(Err(self.failed(id, error)));
        Ok(Progress { outcome, woken: self.settle()? })
    }

    /// Virtual seconds since the start.
    pub fn clock(&self) -> u32 {
        self.clock
    }

    /// The work of all statements so far, in the units of [`World::work`](txlab_explore::world::World::work).
    pub fn work(&self) -> u64 {
        self.store.work()
    }

    /// The same for probes and views. All copies share this count.
    pub fn viewing_work(&self) -> u64 {
        self.viewing.work.get()
    }

    pub(super) fn charge_viewing(&self, work: u64) {
        self.viewing.work.set(self.viewing_work().saturating_add(work));
    }

    /// The bytes that its statements have added or copied.
    pub fn memory(&self) -> u64 {
        self.store.allocated()
    }

    pub fn in_transaction(&self, id: SessionId) -> bool {
        self.sessions[id].block != Block::Autocommit
    }

    pub fn is_aborted(&self, id: SessionId) -> bool {
        self.sessions[id].block == Block::Aborted
    }

    pub fn savepoints(&self, id: SessionId) -> Vec<String> {
        self.sessions[id].savepoints.iter().map(|savepoint| savepoint.name.to_string()).collect()
    }

    pub fn waits_for(&self, id: SessionId) -> Vec<SessionId> {
        self.store.waits_for(id)
    }

    pub fn has_table(&self, id: SessionId, name: &str) -> bool {
        self.store.find_table(id, name).is_some()
    }

    pub fn holds_locks(&self, id: SessionId) -> bool {
        self.store.holds_locks(id)
    }

    pub fn take_tally(&mut self, id: SessionId) -> Tally {
        std::mem::take(&mut self.sessions[id].tally)
    }

    pub fn fingerprint(&self) -> u64 {
        fingerprint(&(&self.store, &self.sessions, self.clock))
    }
}
