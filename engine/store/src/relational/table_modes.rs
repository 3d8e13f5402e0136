//! Locks on whole tables, in PostgreSQL's modes. MariaDB's metadata locks behave as four of them do.

use super::{
    Reach, SessionId, Stop, Store, TableId, TableMode,
    locks::{Claim, OF_SESSION, Space},
    table::Key,
};

impl Store {
    pub fn lock_table(
        &mut self,
        session: SessionId,
        table: TableId,
        mode: TableMode,
        nowait: bool,
    ) -> Result<(), Stop> {
        let space = match mode {
            TableMode::AccessShare | TableMode::AccessExclusive => Space::Table,
            _ => Space::Mode(mode),
        };
        let exclusive = mode > TableMode::Share;
        let claim = Claim { session, table, space, exclusive, reach: Reach::Record, key: &Key::default() };
        if nowait && self.is_busy(&claim) {
            return Err(Stop::Busy(table));
        }
        self.acquire(&claim).map(drop)
    }

    /// Makes the session's table locks outlive its transaction.
    pub fn keep_table_locks(&mut self, session: SessionId) {
        let own = self.locks.iter_mut().filter(|lock| lock.session == session && lock.mode().is_some());
        own.for_each(|lock| lock.level = OF_SESSION);
    }

    pub fn unlock_tables(&mut self, session: SessionId) {
        self.locks
            .retain(|lock| (lock.session, lock.level) != (session, OF_SESSION) || lock.mode().is_none());
        self.wake();
    }
}
