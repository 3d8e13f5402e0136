//! Depth and the failed flag: explicit transactions, and the implicit one around each write.

use crate::{
    base::{Entity, LockMode},
    failures::{already_failed, failed_transaction, not_active},
    infobase::Infobase,
    session::Transaction,
};
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_vm::{Context, Stop, VmResult};

impl Infobase {
    pub fn begin(&mut self, cx: &mut Context, wants_automatic: bool) -> VmResult<()> {
        self.step(cx, false, &|| Message::new("onec-step-begin"))?;
        if self.transaction(cx).failed && self.base.settings.failed_begin_raises {
            return Err(already_failed(cx));
        }
        let depth = self.open_level(cx, wants_automatic)?;
        cx.facts.begins += 1;
        cx.emit(EventKind::Begin, || match depth {
            1 => Message::new("onec-event-begin"),
            _ => Message::new("onec-event-begin-nested").with("depth", depth),
        });
        Ok(())
    }

    pub fn commit(&mut self, cx: &mut Context) -> VmResult<()> {
        let Transaction { depth, failed, .. } = *self.transaction(cx);
        let describe = || Message::new("onec-step-commit");
        // The level stays open after a failure, for the rollback that the standard's pattern then makes.
        if self.base.settings.commit_can_fail && depth == 1 && !failed {
            self.access(cx, &describe)?;
        } else {
            self.step(cx, false, &describe)?;
        }
        if depth == 1 && failed && self.base.settings.failed_commit_raises {
            return Err(already_failed(cx));
        }
        if depth > 1 {
            cx.emit(EventKind::Commit, || Message::new("onec-event-commit-nested").with("depth", depth - 1));
        }
        self.commit_level(cx, || Message::new("onec-event-commit"))
    }

    pub fn rollback(&mut self, cx: &mut Context) -> VmResult<()> {
        self.step(cx, false, &|| Message::new("onec-step-rollback"))?;
        match self.transaction(cx).depth {
            0 => return Err(not_active(cx)),
            1 => cx.emit(EventKind::Rollback, || Message::new("onec-event-rollback")),
            depth => cx.emit(EventKind::Rollback, || {
                Message::new("onec-event-rollback-nested").with("depth", depth - 1)
            }),
        };
        self.close_level(cx, true);
        Ok(())
    }

    /// Opens the level of a write. In a failed transaction no handler gets to run.
    pub fn begin_implicit(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        describe: &dyn Fn() -> Message,
    ) -> VmResult<()> {
        if self.transaction(cx).failed {
            self.step(cx, false, describe)?;
            return Err(failed_transaction(cx));
        }
        self.open_level(cx, entity.automatic_locks)?;
        self.session(cx).transaction.unseen += 1;
        Ok(())
    }

    pub fn commit_implicit(&mut self, cx: &mut Context) -> VmResult<()> {
        let Transaction { depth, failed, steps, .. } = *self.transaction(cx);
        // After a lone write nobody can tell when the commit came, so the two make one step.
        if depth == 1 && steps > 1 {
            self.step(cx, false, &|| Message::new("onec-step-commit-implicit"))?;
        }
        self.commit_level(cx, || Message::new("onec-event-commit-implicit"))?;
        if depth == 1 && failed && self.base.settings.failed_commit_raises {
            Err(already_failed(cx))
        } else {
            Ok(())
        }
    }

    /// Closes the level of a write that an exception is leaving.
    pub fn abort_implicit(&mut self, cx: &mut Context, cause: FailureKind) {
        let Transaction { depth, unseen, .. } = *self.transaction(cx);
        let spared =
            cause == FailureKind::StaleVersion && self.base.settings.stale_version_spares_transaction;
        if depth == 1 && unseen == 0 {
            cx.emit(EventKind::Rollback, || Message::new("onec-event-rollback-implicit"));
        } else if depth > 1 && !spared {
            cx.emit(EventKind::Rollback, || Message::new("onec-event-write-failed"));
        }
        if depth > 0 {
            self.close_level(cx, !spared || depth == 1);
        }
    }

    /// Notes that a step is being made in the open levels, if there are any.
    pub fn count_step(&mut self, cx: &mut Context) {
        let Transaction { depth, unseen, steps, .. } = *self.transaction(cx);
        if depth == 0 || (unseen == 0 && steps == 2) {
            return;
        }
        if unseen == depth {
            cx.emit(EventKind::Begin, || Message::new("onec-event-begin-implicit"));
        }
        let transaction = &mut self.session(cx).transaction;
        (transaction.unseen, transaction.steps) = (0, (steps + 1).min(2));
    }

    fn open_level(&mut self, cx: &Context, wants_automatic: bool) -> VmResult<u32> {
        let automatic = match self.base.settings.lock_mode {
            LockMode::Managed => false,
            LockMode::Automatic => true,
            LockMode::Mixed => wants_automatic,
        };
        let transaction = &mut self.session(cx).transaction;
        if transaction.depth == 0 {
            transaction.automatic = automatic;
        } else if automatic && !transaction.automatic {
            let text = cx.locale.pick(
                "Автоматический режим блокировки недопустим в этой транзакции",
                "Automatic lock mode is not allowed in this transaction",
            );
            return Err(Stop::raise(FailureKind::Database, text));
        }
        transaction.depth += 1;
        Ok(transaction.depth)
    }

    fn commit_level(&mut self, cx: &mut Context, committed: fn() -> Message) -> VmResult<()> {
        match *self.transaction(cx) {
            Transaction { depth: 0, .. } => return Err(not_active(cx)),
            Transaction { depth: 1, failed: true, .. } => {
                cx.emit(EventKind::Rollback, || Message::new("onec-event-commit-failed"));
            }
            Transaction { depth: 1, .. } => {
                cx.emit(EventKind::Commit, committed);
            }
            _ => {}
        }
        self.close_level(cx, false);
        Ok(())
    }

    fn close_level(&mut self, cx: &mut Context, fails: bool) {
        let transaction = &mut self.session(cx).transaction;
        transaction.failed |= fails;
        transaction.depth -= 1;
        transaction.unseen = transaction.unseen.saturating_sub(1);
        if transaction.depth == 0 {
            let commits = !transaction.failed;
            self.end_transaction(cx, commits);
        }
    }

    pub fn end_transaction(&mut self, cx: &mut Context, commits: bool) {
        let transaction = std::mem::take(&mut self.session(cx).transaction);
        if commits {
            cx.facts.commits += u32::from(self.changed_rows(cx.client) > 0);
            self.data.commit(cx.client);
            self.session(cx).cache.extend(transaction.cache);
        } else {
            self.data.rollback(cx.client);
            for undo in transaction.undo.iter().rev() {
                undo.apply(cx.heap);
            }
        }
        self.locks.release(cx.client);
        self.object_locks.retain(|lock| lock.outlives_transaction(cx.client));
    }

    /// Objects, records and constants; the lines of an object do not count.
    pub fn changed_rows(&self, client: usize) -> usize {
        let tables = self.base.entities.iter().filter(|entity| entity.parent.is_none());
        tables.map(|entity| self.data.changed_rows(client, entity.table)).sum()
    }
}
