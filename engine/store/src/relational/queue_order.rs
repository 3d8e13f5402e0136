//! PostgreSQL's search for a deadlock, and its way out of one that only the order of a queue has made.

use super::{SessionId, Store};

/// How many orders of the queues are tried before the cycle is called a deadlock.
const MAX_TRIES: u32 = 32;

impl Store {
    /// The sessions that wait for one another in a circle, from `start` round to `start`.
    pub(super) fn cycle(&self, start: SessionId) -> Option<Vec<SessionId>> {
        let mut path = vec![start];
        self.closes(&mut path, &mut vec![start]).then_some(path)
    }

    fn closes(&self, path: &mut Vec<SessionId>, seen: &mut Vec<SessionId>) -> bool {
        for next in self.waits_for(path[path.len() - 1]) {
            let is_new = !seen.contains(&next);
            seen.extend(is_new.then_some(next));
            path.push(next);
            if next == path[0] || is_new && self.closes(path, seen) {
                return true;
            }
            path.pop();
        }
        false
    }

    /// Moves waiters ahead of others until this session is in no cycle. Returns whether that can be done.
    pub(super) fn reorder_queues(&mut self, session: SessionId) -> bool {
        self.untangle(&mut vec![session], &mut 0)
    }

    /// `involved` is the session that looks for a deadlock, and those whose places have changed.
    fn untangle(&mut self, involved: &mut Vec<SessionId>, tries: &mut u32) -> bool {
        let Some(cycle) = involved.iter().find_map(|&session| self.cycle(session)) else { return true };
        for pair in cycle.windows(2).rev() {
            let Some((behind, ahead)) = self.queued_behind(pair[0], pair[1]) else { continue };
            *tries += 1;
            if *tries > MAX_TRIES {
                break;
            }
            self.locks[ahead..=behind].rotate_right(1);
            involved.extend(pair);
            if self.untangle(involved, tries) {
                return true;
            }
            involved.truncate(involved.len() - pair.len());
            self.locks[ahead..=behind].rotate_left(1);
        }
        false
    }

    /// The places of two requests, if the waiter is held up by the other's request and by nothing that it holds.
    fn queued_behind(&self, waiter: SessionId, other: SessionId) -> Option<(usize, usize)> {
        let ((behind, wanted), (ahead, rival)) = self.wanted(waiter).zip(self.wanted(other))?;
        let claim = wanted.claim(&wanted.keys[0]);
        let mut held = self.locks.iter().filter(|lock| lock.session == other && !lock.waiting);
        (ahead < behind && rival.blocks(&claim) && !held.any(|lock| lock.blocks(&claim)))
            .then_some((behind, ahead))
    }
}
