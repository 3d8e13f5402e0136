//! Cheap copies and cheap hashes, for an explorer that forks and compares worlds at every branch.

use std::{
    cell::Cell,
    hash::{Hash, Hasher},
    ops::Deref,
    rc::Rc,
};
use txlab_base::fingerprint;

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
