//! A database server with its sessions: what the SQL and Bitrix worlds are built on.

use super::{
    define::Definition,
    errors::{self, Attempt, Interrupt, ServerError, halt},
    names::Scope,
    run::{Run, Variables},
    session::{Block, Parsed, Pending, Session, Settings, Tally},
    views::Done,
};
use std::{cell::RefCell, rc::Rc};
use txlab_base::{LineIndex, Message};
use txlab_explore::{
    Cache,
    trace::EventKind,
    world::{FailureKind, Halt, HaltKind},
};
use txlab_store::relational::{Engine, Isolation, SessionId, Shared, Store, Value, fingerprint};
use txlab_syntax::sql::{
    self, SqlDialect,
    ast::{self, Expr, Statement},
    script::Action,
};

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
            kind: done.kind(),
            implicit_commit: false,
            rolled_back: done == Done::CommitRolledBack,
            done,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Database {
    pub(super) store: Store,
    pub(super) sessions: Vec<Session>,
    definitions: Rc<Vec<Rc<Definition>>>,
    pub(super) defaults: Settings,
    pub(super) clock: u32,
    work: u64,
    /// Parsed probes, shared by all copies.
    pub(super) probes: Rc<RefCell<Vec<(String, Parsed)>>>,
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
        Ok(Self { probes: Rc::default(), ..cache.reuse(fits, create)?.database.clone() })
    }

    /// Runs `schema`, a list of SQL statements, on an empty database.
    pub fn new(engine: Engine, isolation: Isolation, schema: &str) -> Result<Self, Halt> {
        let mut database = Self {
            store: Store::new(engine),
            sessions: Vec::new(),
            definitions: Rc::default(),
            defaults: Settings::new(engine, isolation),
            clock: 0,
            work: 0,
            probes: Rc::default(),
            prepared: None,
        };
        database.prepare(schema)?;
        Ok(database)
    }

    /// Runs statements that must succeed, before any session has connected.
    pub fn prepare(&mut self, text: &str) -> Result<(), Halt> {
        let id = self.connect();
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
                return Err(failed(super::views::error_message(&error)));
            }
        }
        let _ = self.commit(id);
        self.store.drop_temporary_tables(id);
        self.disconnect_all();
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
        self.defaults.lock_timeout = Some(seconds);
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
        self.work += text.len() as u64 / 4;
        match sql::parse_statement(text, self.dialect()) {
            Ok(tree) => {
                self.run(id, Parsed { tree: tree.into(), identity: fingerprint(text) }, Shared::default())
            }
            Err(error) => self.reject(id, text, &error),
        }
    }

    pub fn asks_only_the_session(&self, text: &str) -> bool {
        sql::parse_statement(text, self.dialect()).is_ok_and(|statement| statement.asks_only_the_session())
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

    pub(super) fn run(
        &mut self,
        id: SessionId,
        statement: Parsed,
        variables: Shared<Variables>,
    ) -> Result<Progress, Halt> {
        self.work += (self.store.bulk() + self.sessions[id].savepoints.len()) as u64 / 2;
        let mut pending = Pending {
            statement,
            variables,
            journal: Vec::new(),
            waited: 0,
            patience: None,
            implicit_commit: false,
            opens_block: false,
        };
        let mut outcome = match self.admit(id, &mut pending) {
            Ok(Some(reply)) => Some(Ok(reply)),
            Ok(None) => self.attempt(id, pending)?,
            Err(interrupt) => self.conclude(id, Err(interrupt))?,
        };
        let mut woken = self.settle()?;
        // Its wait can end within its own step, when another session loses the deadlock.
        if let Some(at) = woken.iter().position(|(session, _)| *session == id) {
            outcome = Some(woken.remove(at).1);
        }
        Ok(Progress { outcome, woken })
    }

    /// Answers a control statement at once, and gives any other a transaction to run in.
    fn admit(&mut self, id: SessionId, pending: &mut Pending) -> Attempt<Option<Reply>> {
        let statement = &*pending.statement.tree;
        let block = self.sessions[id].block;
        if block == Block::Aborted
            && !matches!(
                statement,
                Statement::Commit | Statement::Rollback | Statement::Chain(_) | Statement::RollbackTo(_)
            )
        {
            return Err(errors::ABORTED.with(self.engine(), &[]).into());
        }
        if let Some(reply) = self.control(id, statement)? {
            return Ok(Some(reply));
        }
        // It takes no snapshot, so that what follows sees all that was committed before the lock.
        if matches!(statement, Statement::Lock { .. }) {
            return self.needs_block(id, "LOCK TABLE").map(|()| None);
        }
        let commits_first = self.engine() == Engine::InnoDb
            && match statement {
                Statement::Define(
                    ast::Definition::Create { temporary, .. } | ast::Definition::Drop { temporary, .. },
                ) => !temporary,
                Statement::LockTables(tables) => {
                    !tables.is_empty() || !self.sessions[id].locked_tables.is_empty()
                }
                other => matches!(other, Statement::Define(_)),
            };
        pending.implicit_commit = commits_first && block == Block::Open;
        if pending.implicit_commit {
            self.commit(id)?;
        }
        if let Statement::LockTables(_) = statement {
            self.unlock_tables(id);
        }
        let session = &self.sessions[id];
        if session.block == Block::Autocommit {
            pending.opens_block = !session.settings.autocommit && !commits_first;
            self.store.begin(id, session.settings.isolation);
        }
        if self.engine() == Engine::Postgres && session.settings.isolation >= Isolation::RepeatableRead {
            self.store.take_snapshot(id, session.settings.read_only);
        }
        Ok(None)
    }

    pub(super) fn attempt(
        &mut self,
        id: SessionId,
        mut pending: Pending,
    ) -> Result<Option<StatementResult>, Halt> {
        let in_block = pending.opens_block || self.sessions[id].block == Block::Open;
        let mut run = self.runner(id, &pending.variables);
        run.journal = std::mem::take(&mut pending.journal);
        run.reads_lock = in_block && run.settings.isolation == Isolation::Serializable;
        let ready = if run.settings.defers() { run.store.await_safe_snapshot(id) } else { Ok(()) };
        let result =
            ready.map_err(|stop| run.explain(stop)).and_then(|()| run.statement(&pending.statement.tree));
        let Run { journal, work, patience, writes, .. } = run;
        if let (Statement::LockTables(tables), Ok(_)) = (&*pending.statement.tree, &result) {
            let alias = |(source, writes): &(ast::Source, bool)| (source.alias.as_str().into(), *writes);
            self.sessions[id].locked_tables = tables.iter().map(alias).collect();
        }
        if writes && result.is_ok() {
            let tally = &mut self.sessions[id].tally;
            tally.largest_transaction = tally.largest_transaction.max(self.store.changed_rows(id) as u32);
        }
        self.work += work;
        if pending.opens_block && self.store.has_started(id) {
            self.open_block(id);
        }
        let result = result.map(|reply| Reply { implicit_commit: pending.implicit_commit, ..reply });
        if matches!(result, Err(Interrupt::Wait)) {
            self.sessions[id].pending =
                Some(Shared::new(Pending { journal, patience, waited: 0, ..pending }));
        }
        self.conclude(id, result)
    }

    fn runner<'a>(&'a mut self, session: SessionId, variables: &'a Variables) -> Run<'a> {
        Run {
            engine: self.store.engine(),
            store: &mut self.store,
            definitions: &mut self.definitions,
            session,
            settings: self.sessions.get(session).map_or(&self.defaults, |session| &session.settings),
            locked_tables: self.sessions.get(session).map_or(&[], |session| &session.locked_tables),
            clock: self.clock,
            variables,
            journal: Vec::new(),
            replayed: 0,
            work: 0,
            writes: false,
            reads_lock: false,
            subqueries: Vec::new(),
            patience: None,
        }
    }

    /// Computes an expression of a script, which reads no table.
    pub(super) fn compute(
        &mut self,
        id: Option<SessionId>,
        expr: &Expr,
        variables: &Variables,
    ) -> Attempt<Value> {
        let mut run = self.runner(id.unwrap_or(usize::MAX), variables);
        let (value, work) = (run.evaluate(expr, &Scope::default()), run.work);
        self.work += work;
        value
    }

    fn conclude(&mut self, id: SessionId, result: Attempt<Reply>) -> Result<Option<StatementResult>, Halt> {
        let reply = match result {
            Ok(reply) => reply,
            Err(Interrupt::Error(error)) => return Ok(Some(Err(self.failed(id, error)))),
            Err(Interrupt::Halt(halt)) => return Err(*halt),
            Err(Interrupt::Wait) => {
                self.sessions[id].tally.waited = true;
                return Ok(None);
            }
        };
        self.store.end_statement(id, false);
        let session = &mut self.sessions[id];
        session.settings.last_insert_id = reply.insert_id.unwrap_or(session.settings.last_insert_id);
        if session.block == Block::Autocommit {
            // A statement that used no table leaves the mode set for the next transaction alone.
            if !self.store.has_started(id) {
                self.store.rollback(id);
            } else if let Err(Interrupt::Error(error)) = self.commit(id) {
                return Ok(Some(Err(error)));
            }
        }
        Ok(Some(Ok(reply)))
    }

    /// InnoDB undoes the statement, or after a deadlock on rows the transaction. PostgreSQL gives up the
    /// transaction back to its last savepoint, and refuses to go on until told what to do.
    pub(super) fn failed(&mut self, id: SessionId, error: ServerError) -> ServerError {
        let session = &mut self.sessions[id];
        session.pending = None;
        session.tally.deadlocks += u32::from(error.kind == FailureKind::Deadlock);
        session.tally.waited |= matches!(error.kind, FailureKind::Deadlock | FailureKind::LockTimeout);
        session.tally.timed_out |= error.kind == FailureKind::LockTimeout;
        session.tally.used_failed_transaction |= error.kind == FailureKind::FailedTransaction;
        let is_innodb_deadlock = error.kind == FailureKind::Deadlock && !self.store.waits_for_name(id);
        self.store.end_statement(id, true);
        match (self.store.engine(), session.block) {
            (_, Block::Autocommit) if !self.store.has_started(id) => self.store.rollback(id),
            (_, Block::Autocommit) => self.roll_back(id),
            (Engine::InnoDb, _) if is_innodb_deadlock => self.roll_back(id),
            (Engine::InnoDb, _) => {}
            (Engine::Postgres, _) => {
                session.block = Block::Aborted;
                match session.savepoints.last() {
                    Some(&(_, mark)) => self.store.rollback_to(id, mark),
                    None => self.store.rollback(id),
                }
            }
        }
        error
    }

    /// Lets every session whose wait is over go on.
    pub(super) fn settle(&mut self) -> Result<Woken, Halt> {
        let mut woken = Woken::new();
        while let Some((id, victim)) = self.store.next_woken() {
            let Some(pending) = self.sessions[id].pending.take() else { continue };
            let outcome = if victim {
                Some(Err(self.failed(id, errors::DEADLOCK.with(self.engine(), &[]))))
            } else {
                self.attempt(id, (*pending).clone())?
            };
            woken.extend(outcome.map(|outcome| (id, outcome)));
        }
        Ok(woken)
    }

    /// Undoes a statement that halted half-way, as if it had never been sent.
    pub(super) fn abandon(&mut self, id: SessionId) -> Result<Woken, Halt> {
        self.store.end_statement(id, true);
        if !self.in_transaction(id) {
            self.store.rollback(id);
        }
        self.settle()
    }

    /// Virtual seconds since the start.
    pub fn clock(&self) -> u32 {
        self.clock
    }

    /// Rows and operators worked through so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn in_transaction(&self, id: SessionId) -> bool {
        self.sessions[id].block != Block::Autocommit
    }

    pub fn is_aborted(&self, id: SessionId) -> bool {
        self.sessions[id].block == Block::Aborted
    }

    pub fn savepoints(&self, id: SessionId) -> Vec<String> {
        self.sessions[id].savepoints.iter().map(|(name, _)| name.to_string()).collect()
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
