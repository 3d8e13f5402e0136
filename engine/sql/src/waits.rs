//! The virtual clock, and the waits that it ends.

use super::{database::Database, errors, journal::Entry, reply::Woken};
use txlab_explore::world::Halt;
use txlab_store::relational::{Engine, SessionId};

/// What will end a wait.
struct Deadline {
    milliseconds: u64,
    is_of_statement: bool,
}

impl Database {
    fn deadline(&self, id: SessionId) -> Option<Deadline> {
        let (timeouts, pending) = (self.sessions[id].settings.timeouts, self.sessions[id].pending.as_ref()?);
        let milliseconds = |seconds: u32| u64::from(seconds) * 1_000;
        let metadata = self.engine() == Engine::InnoDb && self.store.waits_for_table(id);
        let own = pending.patience.or(pending.wait_limit).map(milliseconds);
        let lock = own.or(metadata.then_some(timeouts.metadata)).or(timeouts.lock);
        let left = |limit: Option<u64>, spent, is_of_statement| {
            limit.map(|limit| Deadline {
                milliseconds: limit.saturating_sub(milliseconds(spent)),
                is_of_statement,
            })
        };
        let deadlines = [left(timeouts.statement, pending.elapsed, true), left(lock, pending.waited, false)];
        deadlines.into_iter().flatten().min_by_key(|deadline| deadline.milliseconds)
    }

    /// Seconds until this session's wait times out, if it ever does.
    pub fn time_left(&self, id: SessionId) -> Option<u32> {
        self.deadline(id).map(|deadline| deadline.milliseconds.div_ceil(1_000) as u32)
    }

    /// Milliseconds until the wait times out, if the session or its statement has set a limit of its own.
    pub(super) fn chosen_time_left(&self, id: SessionId) -> Option<u64> {
        let (session, deadline) = (&self.sessions[id], self.deadline(id)?);
        let has_own =
            session.pending.as_ref().is_some_and(|pending| pending.patience.or(pending.wait_limit).is_some());
        (has_own || session.settings.timeouts != self.defaults.timeouts).then_some(deadline.milliseconds)
    }

    /// The whole seconds that statements have slept since the last call.
    pub(super) fn take_slept(&mut self) -> u32 {
        self.slept.as_mut().map_or(0, |slept| (std::mem::take(slept) / 1_000).min(u32::MAX.into()) as u32)
    }

    /// Seconds until the first wait times out.
    pub fn next_timeout(&self) -> Option<u32> {
        (0..self.sessions.len()).filter_map(|id| self.time_left(id)).min()
    }

    pub fn pass_time(&mut self, mut seconds: u32) -> Result<Woken, Halt> {
        let mut woken = Woken::new();
        loop {
            let slice = self.next_timeout().map_or(seconds, |left| left.min(seconds));
            self.clock = self.clock.saturating_add(slice);
            seconds -= slice;
            for session in self.sessions.iter_mut().filter(|_| slice > 0) {
                let Some(pending) = session.pending.as_mut().map(|pending| pending.edit()) else { continue };
                self.store.charge(pending.journal.iter().map(Entry::weight).sum::<u64>() / 8);
                pending.waited = pending.waited.saturating_add(slice);
                pending.elapsed =
                    session.settings.timeouts.statement.map_or(0, |_| pending.elapsed.saturating_add(slice));
            }
            let Some(id) = (0..self.sessions.len()).find(|&id| self.time_left(id) == Some(0)) else {
                return Ok(woken);
            };
            woken.append(&mut self.time_out(id)?);
        }
    }

    /// Ends a wait: by the server's timeout or, where there is none, from the client's side.
    /// The session itself comes first in the result.
    pub fn time_out(&mut self, id: SessionId) -> Result<Woken, Halt> {
        if let Some(mut pending) = self.sessions[id].pending.take_if(|pending| pending.patience.is_some()) {
            self.store.forgo_name(id);
            self.sessions[id].tally.timed_out = true;
            pending.edit().journal.push(Entry::Number(0));
            let mut woken =
                Vec::from_iter(self.attempt(id, (*pending).clone())?.map(|outcome| (id, outcome)));
            woken.append(&mut self.settle()?);
            return Ok(woken);
        }
        let error = match self.deadline(id) {
            Some(Deadline { is_of_statement: true, .. }) => &errors::STATEMENT_TIMEOUT,
            Some(_) => &errors::LOCK_TIMEOUT,
            None => &errors::ABANDONED,
        };
        let mut woken = vec![(id, Err(self.failed(id, error.with(self.engine(), &[]))))];
        woken.append(&mut self.settle()?);
        Ok(woken)
    }
}
