//! What the infobase knows of one session.

use crate::in_memory::{Object, Stored};
use std::{
    collections::BTreeMap,
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_store::managed::{Cell, Reference};
use txlab_vm::{Heap, Value};

#[derive(Debug, Clone, Default, Hash)]
pub struct Session {
    /// From its first step to the end of its code.
    pub connected: bool,
    pub transaction: Transaction,
    pub cache: Cache,
    /// It was chosen to end a deadlock while it waited.
    pub is_victim: bool,
    /// How many identifiers it has made.
    pub identifiers: u64,
    /// Time spent that has not yet added up to a second.
    pub milliseconds: u32,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Transaction {
    pub depth: u32,
    pub failed: bool,
    /// The lock mode, which the outermost level sets.
    pub automatic: bool,
    /// The innermost implicit levels in which no step has been made yet. The timeline leaves them
    /// out, or a client paused before a write would seem to be inside it already.
    pub unseen: u32,
    /// Counted up to two, which is enough to tell whether an implicit commit is a step of its own.
    pub steps: u8,
    pub locked_milliseconds: u32,
    pub cache: Cache,
    pub undo: Vec<Rc<Undo>>,
}

impl Session {
    /// What a clone takes. It shares what the entries point to.
    pub fn clone_bytes(&self) -> u64 {
        const CACHE_ENTRY_BYTES: usize = 40;
        let Transaction { cache, undo, .. } = &self.transaction;
        (CACHE_ENTRY_BYTES * (self.cache.len() + cache.len()) + size_of::<u64>() * undo.len()) as u64
    }
}

pub type Cache = BTreeMap<Reference, Rc<Cached>>;

#[derive(Debug)]
pub struct Cached {
    /// `None` if there is no such object.
    pub stored: Option<Stored>,
    /// Of `stored`, so that it is not hashed again at every step.
    pub digest: u64,
    /// Otherwise only the presentation may be taken from it.
    pub is_whole: bool,
    pub read_at: i64,
}

impl Hash for Cached {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.digest, self.is_whole, self.read_at).hash(state);
    }
}

/// What a rollback restores in an object that was written in the transaction.
#[derive(Debug, Hash)]
pub struct Undo {
    pub object: Value,
    /// Fields, and the values that they had.
    pub restored: Vec<(usize, Cell)>,
}

impl Undo {
    pub fn apply(&self, heap: &mut Heap) {
        Object::edit(heap, &self.object, |object| {
            self.restored.iter().for_each(|(field, before)| object.cells[*field] = before.clone());
        });
    }
}

#[derive(Debug, Clone, PartialEq, Hash)]
pub struct ObjectLock {
    pub reference: Reference,
    pub client: usize,
    /// The form's identifier, or `Undefined`.
    pub form: Value,
    /// The object in memory that took it, or `Undefined`.
    pub holder: Value,
    pub in_transaction: bool,
}

impl ObjectLock {
    pub fn outlives_call(&self, client: usize) -> bool {
        self.client != client || self.form != Value::Undefined
    }

    pub fn outlives_transaction(&self, client: usize) -> bool {
        self.outlives_call(client) || !self.in_transaction
    }
}
