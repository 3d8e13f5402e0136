//! The account of the work done and the memory taken, which the callers' limits are held against.
//!
//! A unit of work is what takes the slowest build about 20 ns. Sizes are nominal, and so are the same on
//! every platform.

use super::{Store, TableId};
use std::cell::Cell;

/// Keeping this many bytes costs a unit too, so a limit on work is also one on memory.
const BYTES_PER_UNIT: u64 = 4;

#[derive(Debug, Clone, Default)]
pub struct Meter {
    work: Cell<u64>,
    allocated: Cell<u64>,
    /// The most text that any row has had in its indexed columns, which bounds what comparing keys costs.
    pub widest_key: usize,
}

impl Store {
    pub fn work(&self) -> u64 {
        self.meter.work.get()
    }

    /// The bytes that have been added or copied so far. Nothing is taken off when they are freed.
    pub fn allocated(&self) -> u64 {
        self.meter.allocated.get()
    }

    pub fn reset_meter(&mut self) {
        self.meter = Meter { widest_key: self.meter.widest_key, ..Meter::default() };
    }

    pub fn charge(&self, units: u64) {
        self.meter.work.set(self.work().saturating_add(units));
    }

    /// Charges for memory that outlives the statement.
    pub fn charge_memory(&self, bytes: u64) {
        self.meter.allocated.set(self.allocated().saturating_add(bytes));
        self.charge(bytes / BYTES_PER_UNIT);
    }

    /// Charges for comparing or hashing this many keys.
    pub(super) fn charge_keys(&self, count: usize) {
        self.charge(count as u64 * (4 + self.meter.widest_key as u64 / 4));
    }

    /// Charges for one pass over the lock table.
    pub(super) fn charge_locks(&self) {
        self.charge(self.locks.len() as u64 * (1 + self.meter.widest_key as u64 / 64));
    }

    /// Charges for one pass over every version of a table's rows.
    pub(super) fn charge_table(&self, table: TableId) {
        self.charge_keys(self.version_count(table));
    }

    /// Charges for what a copy of the store and its first change duplicate, and for the fingerprint after it.
    pub fn charge_copy(&self) {
        let tables = self.tables.iter().flatten();
        let entries: usize = tables.flat_map(|table| &table.indexes).map(Vec::len).sum();
        let undone: usize = self.tables.iter().flatten().map(|table| table.undone.len()).sum();
        let locked: usize = self.locks.iter().map(|lock| lock.keys.len()).sum();
        let undoable: usize = self.sessions.iter().map(|session| session.transaction.undo.len()).sum();
        let structures = self.locks.len() + self.sessions.len() + self.serializable.size();
        let bytes =
            8 * (entries + self.tables.len()) + 16 * (locked + undone) + 40 * undoable + 64 * structures;
        self.charge_memory(bytes as u64);
        self.charge_keys(locked + undoable);
        self.charge(undone as u64 * self.meter.widest_key as u64 + (self.locks.len() as u64).pow(2) / 2);
    }
}
