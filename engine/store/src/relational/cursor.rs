//! A locking scan's place in its index.

use super::table::Key;

#[derive(Debug, Clone, Default, Hash)]
pub struct Cursor {
    pub(super) range: usize,
    /// `None` at the start of a range.
    pub(super) key: Option<Key>,
    /// The record at `key` has been dealt with.
    pub(super) past: bool,
}

impl Cursor {
    /// Makes the scan return its last row again.
    pub fn step_back(&mut self) {
        self.past = false;
    }

    pub(super) fn next_range(&mut self) {
        *self = Self { range: self.range + 1, ..Self::default() };
    }
}
