//! Cheap copies and cheap hashes, for an explorer that forks and compares worlds at every branch.

use super::{Store, locks::Lock};
use std::{
    cell::Cell,
    hash::{Hash, Hasher},
    ops::Deref,
    rc::Rc,
};
pub use txlab_base::fingerprint;

/// A copy-on-write value that remembers its hash.
#[derive(Debug, Clone, Default)]
pub struct Shared<T>(Rc<(T, Cell<Option<u64>>)>);

impl<T: Clone> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Rc::new((value, Cell::new(None))))
    }

    pub fn edit(&mut self) -> &mut T {
        let (value, hash) = Rc::make_mut(&mut self.0);
        hash.set(None);
        value
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (value, cached) = &*self.0;
        let hash = cached.get().unwrap_or_else(|| fingerprint(value));
        cached.set(Some(hash));
        state.write_u64(hash);
    }
}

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
