//! Transaction control, where the two servers differ most.

use super::{
    database::Database,
    errors::{self, Attempt, Template},
    reply::{Done, Reply},
    session::{Block, Locals, Savepoint},
    settings::Settings,
};
use txlab_store::relational::{Engine, Isolation, SessionId};
use txlab_syntax::sql::ast::{Statement, TransactionMode};

impl Database {
    /// Runs a statement that touches no table. Returns `None` for any other.
    pub(super) fn control(&mut self, id: SessionId, statement: &Statement) -> Attempt<Option<Reply>> {
        let (innodb, block) = (self.engine() == Engine::InnoDb, self.sessions[id].block);
        let done = match statement {
            Statement::Begin { mode, snapshot } => return self.begin(id, *mode, *snapshot).map(Some),
            Statement::Chain(end) => return self.chain(id, end),
            Statement::Commit if block == Block::Aborted => {
                self.roll_back(id);
                Done::CommitRolledBack
            }
            Statement::Commit | Statement::Rollback if block == Block::Autocommit => {
                self.roll_back(id);
                Done::NothingToEnd
            }
            Statement::Commit => self.commit(id).map(|()| Done::Committed)?,
            Statement::Rollback => {
                self.roll_back(id);
                Done::RolledBack
            }
            Statement::Savepoint(name) => {
                self.needs_block(id, "SAVEPOINT")?;
                if block == Block::Autocommit && self.sessions[id].settings.autocommit {
                    return Ok(Some(Reply::new(Done::Other)));
                }
                self.open_block(id);
                let (mark, savepoints) = (self.store.savepoint(id), &mut self.sessions[id].savepoints);
                // PostgreSQL only hides an older savepoint of the same name.
                savepoints.retain(|older| !(innodb && older.name.eq_ignore_ascii_case(name)));
                savepoints.push(Savepoint { name: name.as_str().into(), mark });
                Done::Saved
            }
            Statement::RollbackTo(name) => {
                let at = self.find_savepoint(id, name, "ROLLBACK TO SAVEPOINT")?;
                let session = &mut self.sessions[id];
                session.savepoints.truncate(at + 1);
                session.block = Block::Open;
                self.store.rollback_to(id, session.savepoints[at].mark);
                Done::RolledBackTo
            }
            Statement::Release(name) => {
                let at = self.find_savepoint(id, name, "RELEASE SAVEPOINT")?;
                self.sessions[id].savepoints.truncate(at);
                Done::Released
            }
            Statement::SetTransaction { mode, session: true } if mode.deferrable.is_some() => {
                return Err(errors::unsupported("SET SESSION CHARACTERISTICS AS TRANSACTION DEFERRABLE"));
            }
            Statement::SetTransaction { mode, session: true } => {
                self.set_defaults(id, *mode);
                Done::Other
            }
            Statement::SetTransaction { .. } if innodb && block != Block::Autocommit => {
                return Err(self.refuse(&errors::LATE_ISOLATION, &[]));
            }
            Statement::SetTransaction { .. } if !innodb && block == Block::Autocommit => Done::NoEffect,
            Statement::SetTransaction { mode, .. } => self.set_mode(id, *mode).map(|()| Done::Other)?,
            _ => return Ok(None),
        };
        Ok(Some(Reply::new(done)))
    }

    /// Ends the transaction, and begins another in the same mode.
    fn chain(&mut self, id: SessionId, end: &Statement) -> Attempt<Option<Reply>> {
        self.needs_block(
            id,
            if *end == Statement::Commit { "COMMIT AND CHAIN" } else { "ROLLBACK AND CHAIN" },
        )?;
        let Settings { isolation, read_only, .. } = self.sessions[id].settings;
        let reply = self.control(id, end)?;
        let mode = TransactionMode {
            isolation: Some(isolation.name()),
            read_only: Some(read_only),
            deferrable: None,
        };
        self.begin(id, mode, false).map(|_| reply)
    }

    pub(super) fn unlock_tables(&mut self, id: SessionId) {
        if !std::mem::take(&mut self.sessions[id].locked_tables).is_empty() {
            self.store.unlock_tables(id);
        }
    }

    pub(super) fn refuse(&self, template: &Template, arguments: &[&str]) -> errors::Interrupt {
        template.with(self.engine(), arguments).into()
    }

    fn begin(&mut self, id: SessionId, mode: TransactionMode, snapshot: bool) -> Attempt<Reply> {
        self.sessions[id].tally.begins += 1;
        let nested = self.sessions[id].block != Block::Autocommit;
        let implicit_commit = nested && self.engine() == Engine::InnoDb;
        if implicit_commit {
            self.commit(id)?;
        }
        self.unlock_tables(id);
        self.open_block(id);
        self.set_mode(id, mode)?;
        if snapshot && self.store.isolation(id) == Isolation::RepeatableRead {
            self.store.take_snapshot(id, false);
        }
        Ok(Reply {
            implicit_commit,
            ..Reply::new(if nested && !implicit_commit { Done::AlreadyBegun } else { Done::Begun })
        })
    }

    pub(super) fn open_block(&mut self, id: SessionId) {
        let session = &mut self.sessions[id];
        if session.block == Block::Autocommit {
            session.after_rollback = (self.store.engine() == Engine::Postgres).then_some(session.settings);
            (session.block, session.settings.in_transaction) = (Block::Open, true);
            self.store.begin(id, session.settings.isolation);
        }
    }

    /// Sets the current transaction's mode or, on InnoDB, the next one's.
    pub(super) fn set_mode(&mut self, id: SessionId, mode: TransactionMode) -> Attempt<()> {
        if let Some(level) = mode.isolation.and_then(Isolation::from_name) {
            let session = &self.sessions[id];
            if level != session.settings.isolation
                && (self.store.has_started(id) || !session.savepoints.is_empty())
            {
                return Err(self.refuse(&errors::LATE_ISOLATION, &[]));
            }
            self.sessions[id].settings.isolation = level;
            if self.store.is_active(id) {
                self.store.begin(id, level);
            }
        }
        let settings = &mut self.sessions[id].settings;
        settings.read_only = mode.read_only.unwrap_or(settings.read_only);
        if let Some(deferrable) = mode.deferrable {
            settings.deferrable = deferrable;
            if self.store.has_started(id) {
                return Err(self.refuse(&errors::LATE_DEFERRABLE, &[]));
            }
        }
        Ok(())
    }

    pub(super) fn set_defaults(&mut self, id: SessionId, mode: TransactionMode) {
        let settings = &mut self.sessions[id].settings;
        settings.default_isolation =
            mode.isolation.and_then(Isolation::from_name).unwrap_or(settings.default_isolation);
        settings.default_read_only = mode.read_only.unwrap_or(settings.default_read_only);
        if !settings.in_transaction {
            (settings.isolation, settings.read_only) =
                (settings.default_isolation, settings.default_read_only);
        }
    }

    pub(super) fn needs_block(&self, id: SessionId, command: &str) -> Attempt<()> {
        let outside = self.engine() == Engine::Postgres && self.sessions[id].block == Block::Autocommit;
        if outside { Err(self.refuse(&errors::NO_TRANSACTION, &[command])) } else { Ok(()) }
    }

    fn find_savepoint(&self, id: SessionId, name: &str, command: &str) -> Attempt<usize> {
        self.needs_block(id, command)?;
        let found =
            self.sessions[id].savepoints.iter().rposition(|known| known.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| self.refuse(&errors::NO_SAVEPOINT, &[name]))
    }

    /// A commit that fails has rolled the transaction back.
    pub(super) fn commit(&mut self, id: SessionId) -> Attempt<()> {
        let changed = self.store.changed_rows(id) > 0;
        for &table in &self.sessions[id].locals.passing_tables {
            self.store.drop_table(id, table);
        }
        if self.store.commit(id).is_err() {
            self.roll_back(id);
            return Err(self.refuse(&errors::UNSERIALIZABLE, &[]));
        }
        let session = &mut self.sessions[id];
        session.tally.commits += u32::from(changed);
        session.settings.timeouts = session.timeouts_after_commit.unwrap_or(session.settings.timeouts);
        self.close_block(id);
        Ok(())
    }

    pub(super) fn roll_back(&mut self, id: SessionId) {
        self.store.rollback(id);
        let session = &mut self.sessions[id];
        session.settings = session.after_rollback.unwrap_or(session.settings);
        self.close_block(id);
    }

    fn close_block(&mut self, id: SessionId) {
        let session = &mut self.sessions[id];
        (session.block, session.after_rollback, session.timeouts_after_commit) =
            (Block::Autocommit, None, None);
        session.savepoints.clear();
        session.is_committing = false;
        let Locals { deferred, constraint_modes, passing_tables, .. } = &*session.locals;
        if deferred.len() + constraint_modes.len() + passing_tables.len() > 0 {
            let locals = session.locals.edit();
            (locals.deferred, locals.constraint_modes, locals.passing_tables) = Default::default();
        }
        let settings = &mut session.settings;
        (settings.isolation, settings.read_only, settings.in_transaction) =
            (settings.default_isolation, settings.default_read_only, false);
        settings.deferrable = false;
    }
}
