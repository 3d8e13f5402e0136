//! A map that keeps the order of insertion: PHP's `array`, and the inside of BSL's `Соответствие`.

use super::{Fingerprint, Value};
use indexmap::{Equivalent, IndexMap};
use std::{
    cell::Cell,
    hash::{BuildHasher, BuildHasherDefault, Hash, Hasher},
};
use txlab_explore::limits::MAX_MEMORY;

#[derive(Debug, Clone, Default)]
pub struct Dict {
    entries: IndexMap<Value, Value, BuildHasherDefault<Fingerprint>>,
    /// The key that `push` uses.
    next: i64,
    /// Bytes, counting shared parts each time that they occur. It bounds every walk over the whole.
    weight: u64,
    /// The most levels of arrays that it has ever held.
    depth: u32,
}

/// Whether they are too large together. It walks no array, and so is quick where hashing them would not be.
pub(crate) fn are_too_large(values: &[Value]) -> bool {
    values.iter().map(weight).sum::<u64>() > MAX_MEMORY
}

fn weight(value: &Value) -> u64 {
    match value {
        Value::Text(text) => 32 + text.len() as u64,
        Value::Dict(dict) => 96 + dict.weight,
        _ => 32,
    }
}

/// A key that counts how often it is compared.
struct Counting<'a, K> {
    key: &'a K,
    comparisons: Cell<usize>,
}

impl<K: Hash> Hash for Counting<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

impl<K: Eq> Equivalent<K> for Counting<'_, K> {
    fn equivalent(&self, other: &K) -> bool {
        self.comparisons.set(self.comparisons.get() + 1);
        self.key == other
    }
}

/// Also says with how many keys this one was compared. The hash is fixed, so a program can make them collide.
pub(crate) fn get_counting<'a, K: Hash + Eq, V>(
    map: &'a IndexMap<K, V, impl BuildHasher>,
    key: &K,
) -> (Option<&'a V>, usize) {
    let counting = Counting { key, comparisons: Cell::new(0) };
    (map.get(&counting), counting.comparisons.get())
}

impl Dict {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.entries.get(key)
    }

    /// The same, and with how many keys this one was compared.
    pub fn get_counting(&self, key: &Value) -> (Option<&Value>, usize) {
        get_counting(&self.entries, key)
    }

    pub fn at(&self, position: usize) -> Option<(&Value, &Value)> {
        self.entries.get_index(position)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> {
        self.entries.iter()
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value> {
        self.entries.values()
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: Value, value: Value) -> Option<Value> {
        if let Value::Int(index) = key {
            self.next = self.next.max(index.saturating_add(1));
        }
        if let Value::Dict(inner) = &value {
            self.depth = self.depth.max(inner.depth + 1);
        }
        let key_weight = weight(&key);
        self.weight += key_weight + weight(&value);
        let old = self.entries.insert(key, value)?;
        self.weight -= key_weight + weight(&old);
        Some(old)
    }

    pub fn push(&mut self, value: Value) {
        self.insert(self.next_key(), value);
    }

    pub fn next_key(&self) -> Value {
        Value::Int(self.next)
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        let old = self.entries.shift_remove(key)?;
        self.weight -= weight(key) + weight(&old);
        Some(old)
    }

    /// Removes the last entry, whose key `push` may then use again.
    pub fn pop(&mut self) -> Option<Value> {
        let key = self.entries.last()?.0.clone();
        if key == Value::Int(self.next - 1) {
            self.next -= 1;
        }
        self.remove(&key)
    }

    pub fn weight(&self) -> u64 {
        self.weight
    }

    pub fn depth(&self) -> usize {
        self.depth as usize
    }
}

impl PartialEq for Dict {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Dict {}

impl Hash for Dict {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.next, self.len()).hash(state);
        // The extra word stands for the index when memory is weighed.
        self.iter().for_each(|(key, value)| (key, 0u8, value).hash(state));
    }
}
