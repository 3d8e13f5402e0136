//! Locks on names that mean nothing to the server: advisory locks, and those of `GET_LOCK`.

use super::{
    Reach, SessionId, Stop, Store, Values,
    locks::{Claim, Lock, OF_SESSION, Space},
};

impl Store {
    /// Whether it got the lock.
    pub fn lock_name(
        &mut self,
        session: SessionId,
        name: &Values,
        waits: bool,
        for_session: bool,
    ) -> Result<bool, Stop> {
        self.lock_name_as(session, name, true, waits, for_session)
    }

    /// The same, for a lock that need not be `exclusive`.
    pub fn lock_name_as(
        &mut self,
        session: SessionId,
        name: &Values,
        exclusive: bool,
        waits: bool,
        for_session: bool,
    ) -> Result<bool, Stop> {
        let claim =
            Claim { session, table: 0, space: Space::Name, exclusive, reach: Reach::Record, key: name };
        self.charge_keys(self.locks.len());
        // The entry that it waited with is by now the lock.
        let had_waited = std::mem::take(&mut self.transaction_mut(session).awaits_name);
        if !self.is_busy(&claim) {
            if !had_waited {
                self.locks.push(self.new_lock(&claim, false));
            }
        } else if waits {
            self.transaction_mut(session).awaits_name = true;
            self.acquire(&claim)?;
        } else {
            return Ok(false);
        }
        let own = self.locks.iter_mut().rfind(|lock| lock.session == session && lock.space == Space::Name);
        own.filter(|_| for_session).into_iter().for_each(|lock| lock.level = OF_SESSION);
        Ok(true)
    }

    /// The sessions that hold a name, each with the name.
    pub fn held_names(&self) -> impl Iterator<Item = (SessionId, &[super::Value])> {
        let held = self.locks.iter().filter(|lock| lock.space == Space::Name && !lock.waiting);
        held.map(|lock| (lock.session, &*lock.keys[0]))
    }

    /// Gives up a wait for a name.
    pub fn forgo_name(&mut self, session: SessionId) {
        self.transaction_mut(session).awaits_name = false;
        self.stop_waiting(session);
        self.wake();
    }

    /// Whether the session held the name, or `None` if nobody did.
    pub fn unlock_name(&mut self, session: SessionId, name: &Values) -> Option<bool> {
        self.unlock_name_as(session, name, true)
    }

    pub fn is_name_locked(&self, name: &Values) -> bool {
        self.charge_keys(self.locks.len());
        self.locks.iter().any(|lock| lock.is_on(0, Space::Name, name))
    }

    pub fn unlock_name_as(&mut self, session: SessionId, name: &Values, exclusive: bool) -> Option<bool> {
        self.charge_keys(self.locks.len());
        let on_name = |lock: &Lock| lock.is_on(0, Space::Name, name);
        let own = |lock: &Lock| {
            on_name(lock) && (lock.session, lock.level, lock.exclusive) == (session, OF_SESSION, exclusive)
        };
        let Some(at) = self.locks.iter().position(own) else {
            return self.locks.iter().any(on_name).then_some(false);
        };
        self.locks.remove(at);
        self.wake();
        Some(true)
    }

    /// Returns how many times they had been taken.
    pub fn unlock_names(&mut self, session: SessionId) -> usize {
        let is_own =
            |lock: &mut Lock| (lock.session, lock.level, lock.space) == (session, OF_SESSION, Space::Name);
        let count = self.locks.extract_if(.., is_own).count();
        self.wake();
        count
    }
}
