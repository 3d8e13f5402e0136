//! What tells two states of the store apart.

use super::{Store, locks::Lock};
use std::hash::{Hash, Hasher};
use txlab_base::fingerprint;

/// Leaves out the orders that cannot affect the future, so that equivalent interleavings hash alike.
impl Hash for Store {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Which of two holders a waiter waits for first can matter only when there is a third session.
        let crowded = self.sessions.len() > 2;
        let mut locks = 0u64;
        for (position, lock) in self.locks.iter().enumerate() {
            let matters = |earlier: &&Lock| lock.may_queue_with(earlier, crowded);
            let ahead: u64 = self.locks[..position]
                .iter()
                .filter(matters)
                .map(|l| 1 << (l.session % 8 * 8))
                .fold(0, u64::wrapping_add);
            locks = locks.wrapping_add(fingerprint(&(lock, ahead)));
        }
        (&self.tables, &self.sessions, locks, &self.waiters, &self.woken, &self.serializable).hash(state);
        if crowded {
            self.xids.hash(state);
        }
    }
}
