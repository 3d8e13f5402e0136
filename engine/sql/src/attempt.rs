//! A statement's way through the server: admitted, attempted until it no longer waits, and concluded.

use super::{
    database::Database,
    errors::{self, Attempt, Interrupt, ServerError, unsupported},
    journal::{Entry, Variables},
    names::Scope,
    reply::{Progress, Reply, StatementResult, Woken},
    run::{Configured, Run},
    session::{Block, LockedTable, Parsed, Pending},
};
use txlab_explore::world::{FailureKind, Halt};
use txlab_store::relational::{Engine, Isolation, SessionId, Shared, Value};
use txlab_syntax::sql::ast::{self, Expr, Statement};

/// The work of any statement, however little it does.
const STATEMENT_WORK: u64 = 100;

fn is_commit(statement: &Statement) -> bool {
    *statement == Statement::Commit || matches!(statement, Statement::Chain(end) if is_commit(end))
}

impl Database {
    pub(super) fn run(
        &mut self,
        id: SessionId,
        statement: Parsed,
        variables: Shared<Variables>,
    ) -> Result<Progress, Halt> {
        self.store.charge(STATEMENT_WORK);
        self.charge_step();
        self.within_allowance()?;
        let mut pending = Pending::new(statement, variables);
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
        let block = self.sessions[id].block;
        if block == Block::Aborted
            && !matches!(
                *pending.statement.tree,
                Statement::Commit | Statement::Rollback | Statement::Chain(_) | Statement::RollbackTo(_)
            )
        {
            return Err(errors::ABORTED.with(self.engine(), &[]).into());
        }
        if let Some(reply) = self.configure(id, pending)? {
            return Ok(Some(reply));
        }
        let statement = &*pending.statement.tree;
        // Checking deferred constraints can wait and fail, like any statement.
        if block == Block::Open && is_commit(statement) && !self.sessions[id].locals.deferred.is_empty() {
            self.sessions[id].is_committing = true;
            return Ok(None);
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
                    ast::Definition::Create { temporary, .. }
                    | ast::Definition::CreateAs { temporary, .. }
                    | ast::Definition::Drop { temporary, .. },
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
        let takes_snapshot =
            self.engine() == Engine::Postgres && !matches!(statement, Statement::SetConstraints { .. });
        if takes_snapshot && session.settings.isolation >= Isolation::RepeatableRead {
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
        run.in_block = in_block;
        run.reads_lock = in_block && run.settings.isolation == Isolation::Serializable;
        let ready = if run.settings.defers() { run.store.await_safe_snapshot(id) } else { Ok(()) };
        let result =
            ready.map_err(|stop| run.explain(stop)).and_then(|()| run.execute(&pending.statement.tree));
        let Run { journal, patience, wait_limit, writes, locals, configured, slept, .. } = run;
        if matches!(result, Err(Interrupt::Wait)) {
            self.store.charge_memory(journal.iter().map(Entry::weight).sum());
        } else {
            self.sessions[id].locals = locals;
        }
        if let (Statement::LockTables(tables), Ok(_)) = (&*pending.statement.tree, &result) {
            let alias = |(source, writes): &(ast::Source, bool)| LockedTable {
                alias: source.alias.as_str().into(),
                writes: *writes,
            };
            self.sessions[id].locked_tables = tables.iter().map(alias).collect();
        }
        if writes && result.is_ok() {
            let tally = &mut self.sessions[id].tally;
            tally.largest_transaction = tally.largest_transaction.max(self.store.changed_rows(id) as u32);
        }
        if pending.opens_block && self.store.has_started(id) {
            self.open_block(id);
        }
        let result = self.take_effects(id, &pending.statement.tree, result, configured, slept);
        let result = result.map(|reply| Reply { implicit_commit: pending.implicit_commit, ..reply });
        if matches!(result, Err(Interrupt::Wait)) {
            self.sessions[id].pending =
                Some(Shared::new(Pending { journal, patience, wait_limit, waited: 0, ..pending }));
        }
        self.conclude(id, result)
    }

    /// Does what a statement could not do from inside: to the settings, the clock and the transaction.
    fn take_effects(
        &mut self,
        id: SessionId,
        statement: &Statement,
        result: Attempt<Reply>,
        configured: Vec<Configured>,
        slept: u64,
    ) -> Attempt<Reply> {
        if slept > 0 && !matches!(result, Err(Interrupt::Wait)) {
            self.slept = Some(self.slept.ok_or_else(|| unsupported("SLEEP()"))?.saturating_add(slept));
        }
        let reply = result?;
        for Configured { name, value, local } in configured {
            self.set(id, &name, &value, local)?;
        }
        if self.sessions[id].is_committing {
            return Ok(self.control(id, statement)?.unwrap_or(reply));
        }
        Ok(reply)
    }

    fn runner<'a>(&'a mut self, session: SessionId, variables: &'a Variables) -> Run<'a> {
        let (engine, known) = (self.store.engine(), self.sessions.get(session));
        let settings = known.map_or(&self.defaults, |known| &known.settings);
        Run {
            engine,
            work_limit: self.allowance.total.min(self.store.work() + self.allowance.statement),
            store: &mut self.store,
            definitions: &mut self.definitions,
            session,
            settings,
            locked_tables: known.map_or(&[], |known| &known.locked_tables),
            locals: known.map(|known| known.locals.clone()).unwrap_or_default(),
            clock: self.clock,
            variables,
            journal: Vec::new(),
            replayed: 0,
            in_block: false,
            forgives: engine == Engine::InnoDb && !settings.sql_mode.is_strict(),
            writes: false,
            reads_lock: false,
            subqueries: Default::default(),
            patience: None,
            wait_limit: None,
            working: None,
            row_count: known.map_or(-1, |known| known.row_count),
            triggers: Default::default(),
            cascades: 0,
            configured: Vec::new(),
            slept: 0,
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
        let (value, locals) = (run.evaluate(expr, &Scope::default()), run.locals);
        id.into_iter().for_each(|id| self.sessions[id].locals = locals.clone());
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
        if self.store.engine() == Engine::InnoDb {
            session.row_count = if reply.columns.is_empty() { reply.affected.into() } else { -1 };
        }
        if let Some(id) = reply.insert_id.filter(|_| self.store.engine() == Engine::InnoDb) {
            session.locals.edit().last_insert_id = id;
        }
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
            _ if session.is_committing => self.roll_back(id),
            (Engine::InnoDb, _) if is_innodb_deadlock => self.roll_back(id),
            (Engine::InnoDb, _) => {}
            (Engine::Postgres, _) => {
                session.block = Block::Aborted;
                match session.savepoints.last() {
                    Some(savepoint) => self.store.rollback_to(id, savepoint.mark),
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
}
