//! The virtual clock, and the waits that it ends.

use super::{
    database::{Database, Woken},
    errors,
    run::Entry,
    session::Pending,
};
use txlab_explore::world::Halt;
use txlab_store::relational::{Engine, SessionId};

/// MariaDB's `lock_wait_timeout`, which governs waits for a table's definition: a day.
const METADATA_TIMEOUT: u32 = 86_400;

impl Database {
    /// Seconds until this session's wait times out, if it ever does.
    pub fn time_left(&self, id: SessionId) -> Option<u32> {
        let session = &self.sessions[id];
        let Pending { waited, patience, .. } = **session.pending.as_ref()?;
        let metadata = self.engine() == Engine::InnoDb && self.store.waits_for_table(id);
        let limit = patience.or(metadata.then_some(METADATA_TIMEOUT)).or(session.settings.lock_timeout)?;
        Some(limit.saturating_sub(waited))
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
            for pending in self.sessions.iter_mut().filter_map(|session| session.pending.as_mut()) {
                pending.edit().waited = pending.waited.saturating_add(slice);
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
        let error = if self.time_left(id).is_some() { &errors::LOCK_TIMEOUT } else { &errors::ABANDONED };
        let mut woken = vec![(id, Err(self.failed(id, error.with(self.engine(), &[]))))];
        woken.append(&mut self.settle()?);
        Ok(woken)
    }
}
