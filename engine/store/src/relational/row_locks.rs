//! PostgreSQL's locks on rows: marks in their headers, and a queue for those who wait.

use super::{
    Isolation, Reach, Request, Row, RowMode, SessionId, Stop, Store, TableId, WhenBusy,
    locks::{Claim, Space, Subtransaction},
    table::Record,
    waits::Cause,
};

impl Store {
    /// Locks a row that the snapshot showed. At READ COMMITTED the result may be a newer version of it,
    /// which the caller must test again, or `None` if it has gone.
    pub fn lock_row(
        &mut self,
        session: SessionId,
        table: TableId,
        row: &Row,
        request: Request,
        writes: bool,
    ) -> Result<Option<Row>, Stop> {
        let mode = if request.exclusive { RowMode::Update } else { RowMode::Share };
        self.lock_row_as(session, table, row, mode, request.when_busy, writes)
    }

    /// The same, in any of the four modes.
    pub fn lock_row_as(
        &mut self,
        session: SessionId,
        table: TableId,
        row: &Row,
        mode: RowMode,
        when_busy: WhenBusy,
        writes: bool,
    ) -> Result<Option<Row>, Stop> {
        if writes {
            self.assign_xid(session);
        }
        let result = self.lock_latest(session, table, row, mode, when_busy);
        if result.as_ref().err() != Some(&Stop::Wait) {
            self.leave_queues(session, None);
        }
        result.map_err(|stop| match stop {
            Stop::Changed { deleted } => Stop::Changed { deleted: deleted && writes },
            other => other,
        })
    }

    /// The version to lock, given the one that was seen; `None` if the statement itself has replaced it.
    fn follow_updates(
        &self,
        session: SessionId,
        record: &Record,
        seen: usize,
        mode: RowMode,
    ) -> Result<Option<usize>, Stop> {
        let later = &record.versions[seen + 1..];
        if later.iter().any(|version| self.uncommitted(version) == Some(session)) && mode != RowMode::KeyShare
        {
            return Ok(None);
        }
        let committed = &later[..later.iter().take_while(|next| self.uncommitted(next).is_none()).count()];
        // A lock on the key does not mind changes that kept it.
        let first_change = committed.iter().find(|next| mode != RowMode::KeyShare || next.revokes_key);
        match first_change {
            None => Ok(Some(seen)),
            Some(next) if self.isolation(session) >= Isolation::RepeatableRead => {
                Err(Stop::Changed { deleted: next.values.is_none() })
            }
            Some(_) => Ok(Some(seen + committed.len())),
        }
    }

    fn lock_latest(
        &mut self,
        session: SessionId,
        table: TableId,
        row: &Row,
        mode: RowMode,
        when_busy: WhenBusy,
    ) -> Result<Option<Row>, Stop> {
        let Some(record) = self.table(table).record(0, &row.key).cloned() else { return Ok(None) };
        self.charge(record.versions.len() as u64);
        let Some(seen) = record.versions.iter().position(|version| version.position == row.position) else {
            return Ok(None);
        };
        let Some(at) = self.follow_updates(session, &record, seen, mode)? else { return Ok(None) };
        let Some(latest) = record.row(&record.versions[at]) else { return Ok(None) };
        let (exclusive, key) = (mode.is_exclusive(), &record.key);
        let claim = Claim { session, table, space: Space::Row(mode), exclusive, reach: Reach::Record, key };
        let holders = self.locks.iter().filter(|lock| lock.blocks(&claim));
        let holders = holders.map(|lock| Subtransaction { session: lock.session, level: lock.level });
        if let Some(holder) = holders.min_by_key(|holder| self.xids.iter().position(|xid| xid == holder)) {
            match when_busy {
                WhenBusy::Fail => return Err(Stop::Busy(table)),
                WhenBusy::Skip => return Ok(None),
                WhenBusy::Wait | WhenBusy::ReadCommitted => {}
            }
            let queue = Space::Queue(latest.position, mode);
            self.leave_queues(session, Some(queue));
            // Neither a holder that upgrades nor one who follows a chain of updates joins the queue.
            let follows_updates = at > seen && at + 1 < record.versions.len();
            let weakest = Claim { space: Space::Row(RowMode::KeyShare), exclusive: false, ..claim };
            if !follows_updates && !self.holds(&weakest) {
                self.acquire(&Claim { space: queue, ..claim })?;
            }
            let cause = Cause::Transaction { holder, table, key: key.clone(), exclusive, checks_key: false };
            return Err(self.wait(session, cause));
        }
        if !self.holds(&claim) {
            self.assign_xid(session);
            self.add_lock(&claim);
        }
        Ok(Some(latest))
    }

    pub(super) fn leave_queues(&mut self, session: SessionId, except: Option<Space>) {
        self.locks.retain(|lock| {
            lock.session != session || !matches!(lock.space, Space::Queue(..)) || Some(lock.space) == except
        });
        self.wake();
    }

    pub(super) fn assign_xid(&mut self, session: SessionId) {
        self.charge(self.xids.len() as u64);
        for level in [0, self.transaction(session).level] {
            let xid = Subtransaction { session, level };
            if !self.xids.contains(&xid) {
                self.xids.push(xid);
            }
        }
    }

    /// A number that no other transaction has, and that is greater for a session's later ones.
    pub fn transaction_number(&mut self, session: SessionId) -> i64 {
        self.transaction_mut(session).wrote = true;
        1_000 + i64::from(self.current(session).number) * 100 + session as i64
    }
}
