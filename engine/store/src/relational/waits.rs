//! Who waits for whom, who goes on when a lock is released, and who loses a deadlock.

use super::{
    Engine, SessionId, Stop, Store, TableId, TableMode,
    locks::{Lock, Reach, Space, Subtransaction},
    table::Key,
};

#[derive(Debug, Clone, Hash)]
pub struct Waiter {
    pub session: SessionId,
    pub cause: Cause,
    /// InnoDB remembers only the first holder in the queue, and looks for cycles along those edges.
    blocker: Option<SessionId>,
}

#[derive(Debug, Clone, Hash)]
pub enum Cause {
    /// It has a waiting entry in the lock table.
    Lock,
    /// PostgreSQL: for the end of this session's transaction, and for no row.
    End(SessionId),
    /// PostgreSQL: for the end of a transaction or subtransaction that has changed or locked a row.
    Transaction {
        holder: Subtransaction,
        table: TableId,
        key: Key,
        exclusive: bool,
        /// It only has to see whether a key is still taken, and so is quicker to go on than one who wants the row.
        checks_key: bool,
    },
}

impl Store {
    /// The next session whose wait is over, and whether it is a deadlock's victim.
    pub fn next_woken(&mut self) -> Option<(SessionId, bool)> {
        let session = (!self.woken.is_empty()).then(|| self.woken.remove(0))?;
        Some((session, std::mem::take(&mut self.transaction_mut(session).victim)))
    }

    /// Every session that stands in this one's way.
    pub fn waits_for(&self, session: SessionId) -> Vec<SessionId> {
        if let Some(
            Cause::Transaction { holder: Subtransaction { session: holder, .. }, .. } | Cause::End(holder),
        ) = self.waiter(session).map(|waiter| &waiter.cause)
        {
            return vec![*holder];
        }
        self.charge_locks();
        let mut blockers = Vec::new();
        if let Some((at, wanted)) = self.wanted(session) {
            let claim = wanted.claim(&wanted.keys[0]);
            // InnoDB looks only ahead in the queue: gap locks granted later stop the insert when it tries again.
            let in_order = matches!(wanted.space, Space::Index(_));
            for (place, lock) in self.locks.iter().enumerate() {
                if (place < at || !in_order && !lock.waiting)
                    && lock.blocks(&claim)
                    && !blockers.contains(&lock.session)
                {
                    blockers.push(lock.session);
                }
            }
        }
        blockers
    }

    /// Whether the session waits for a lock on a whole table.
    pub fn waits_for_table(&self, session: SessionId) -> bool {
        self.wanted(session).is_some_and(|(_, lock)| lock.mode().is_some())
    }

    pub fn waits_for_name(&self, session: SessionId) -> bool {
        self.wanted(session).is_some_and(|(_, lock)| lock.space == Space::Name)
    }

    fn waiter(&self, session: SessionId) -> Option<&Waiter> {
        self.waiters.iter().find(|waiter| waiter.session == session)
    }

    pub(super) fn wanted(&self, session: SessionId) -> Option<(usize, &Lock)> {
        self.locks.iter().enumerate().find(|(_, lock)| lock.waiting && lock.session == session)
    }

    pub(super) fn wait_for_lock(&mut self, session: SessionId) -> Stop {
        self.wait(session, Cause::Lock)
    }

    pub(super) fn wait(&mut self, session: SessionId, cause: Cause) -> Stop {
        let blocker = self.waits_for(session).first().copied();
        self.waiters.push(Waiter { session, cause, blocker });
        match self.victim(session) {
            Some(_) if self.engine == Engine::Postgres && self.reorder_queues(session) => self.wake(),
            Some(victim) if victim == session => return Stop::Deadlock,
            Some(victim) => self.sacrifice(victim),
            None => {}
        }
        Stop::Wait
    }

    pub(super) fn stop_waiting(&mut self, session: SessionId) {
        self.waiters.retain(|waiter| waiter.session != session);
        self.locks.retain(|lock| !(lock.waiting && lock.session == session));
    }

    fn sacrifice(&mut self, victim: SessionId) {
        self.stop_waiting(victim);
        self.transaction_mut(victim).victim = true;
        self.woken.push(victim);
        self.wake();
    }

    /// Grants what can be granted, and looks for deadlocks among those who now wait for somebody else.
    pub(super) fn wake(&mut self) {
        let mut redirected = Vec::new();
        let (mut at, mut first) = (0, self.woken.len());
        while let Some(Waiter { session, cause, blocker }) = self.waiters.get(at) {
            let (session, previous) = (*session, *blocker);
            // Of two that wake together, one with a single thing left to do beats one in the middle of a scan.
            let quick = matches!(cause, Cause::Transaction { checks_key: true, .. })
                || self.wanted(session).is_some_and(|(_, lock)| lock.reach == Reach::Insert);
            let (blocker, waits) = match cause {
                Cause::Transaction { holder, .. } => (None, self.xids.contains(holder)),
                Cause::End(holder) => {
                    (None, self.xids.contains(&Subtransaction { session: *holder, level: 0 }))
                }
                Cause::Lock => {
                    let blockers = self.waits_for(session);
                    let kept = previous.filter(|previous| blockers.contains(previous));
                    (kept.or(blockers.first().copied()), !blockers.is_empty())
                }
            };
            if waits {
                redirected.extend((blocker != previous).then_some(session));
                self.waiters[at].blocker = blocker;
                at += 1;
            } else {
                self.locks
                    .iter_mut()
                    .filter(|lock| lock.session == session)
                    .for_each(|lock| lock.waiting = false);
                self.waiters.remove(at);
                self.woken.insert(if quick { first } else { self.woken.len() }, session);
                first += usize::from(quick);
            }
        }
        for session in redirected {
            if let Some(victim) = self.victim(session).filter(|_| self.engine == Engine::InnoDb) {
                self.sacrifice(victim);
            }
        }
    }

    /// Who must give way if this session's wait closes a cycle.
    fn victim(&self, session: SessionId) -> Option<SessionId> {
        if self.engine == Engine::Postgres {
            return self.cycle(session).map(|_| session);
        }
        let is_servers = |waiter| self.waits_for_table(waiter) || self.waits_for_name(waiter);
        let mut path = vec![session];
        let cycle = loop {
            let last = path[path.len() - 1];
            // Metadata locks and names belong to the server, which looks for cycles apart from InnoDB.
            let is_seen = is_servers(last) == is_servers(session);
            let next = self.waiter(last).filter(|_| is_seen)?.blocker?;
            match path.iter().position(|&seen| seen == next) {
                Some(start) => break &path[start..],
                None => path.push(next),
            }
        };
        // Of its own waiters, the server gives up a statement's before one that wants a table to itself.
        let weight = |&member: &SessionId| match self.wanted(member).filter(|_| is_servers(member)) {
            Some((_, lock)) => usize::from(lock.mode() >= Some(TableMode::Share)),
            None => self.weight(member),
        };
        cycle.iter().copied().min_by_key(weight)
    }

    /// InnoDB rolls back the transaction that has done least.
    fn weight(&self, session: SessionId) -> usize {
        let structures = self
            .locks
            .iter()
            .filter(|lock| lock.session == session && lock.mode().is_none() && lock.space != Space::Name);
        self.changed_rows(session) + structures.count()
    }
}
