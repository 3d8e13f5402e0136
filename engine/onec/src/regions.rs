//! Lock spaces, and the parts of them that reads and writes touch.

use crate::base::{CODE, Entity, EntityKind, REF};
use txlab_store::managed::{Cell, Condition, Lock, Mode, Region};

/// The field by which totals splitting keeps the writes of different sessions apart.
pub const SPLITTER: u16 = u16::MAX;

#[derive(Debug, Clone, Copy)]
pub struct Space {
    pub table: usize,
    /// A register's record sets, which are locked apart from its records.
    pub record_sets: bool,
    /// The DBMS knows nothing of managed locks, so its locks have spaces of their own.
    pub dbms: bool,
}

impl Space {
    pub fn of(entity: &Entity) -> Self {
        Self { table: entity.table, record_sets: false, dbms: false }
    }

    pub fn decode(space: u32) -> Self {
        Self { table: space as usize / 4, record_sets: space & 2 != 0, dbms: space & 1 != 0 }
    }

    pub fn lock(self, region: Region, mode: Mode) -> Lock {
        Lock {
            space: self.table as u32 * 4 + u32::from(self.record_sets) * 2 + u32::from(self.dbms),
            region,
            mode,
        }
    }
}

/// The region where these fields have the row's values.
pub fn region_of(row: &[Cell], fields: impl IntoIterator<Item = usize>) -> Region {
    let mut region = Region::default();
    for field in fields {
        region.set(field as u16, Condition::Equal(row[field].clone()));
    }
    region
}

/// Whether the DBMS can find rows by this field, and so lock only those.
pub fn is_indexed(entity: &Entity, field: usize) -> bool {
    match entity.kind {
        EntityKind::Catalog | EntityKind::Document => field == REF || field == CODE,
        EntityKind::Section => field == REF,
        _ => entity.lock_fields.contains(&field),
    }
}

/// A part of a table that was read.
pub struct Reading {
    pub table: usize,
    pub region: Region,
    pub for_update: bool,
}

/// The fields that a filter is set on, and their values.
pub type Filter = Vec<(usize, Cell)>;

pub fn passes(filter: &Filter, row: &[Cell]) -> bool {
    filter.iter().all(|(field, wanted)| row[*field] == *wanted)
}

pub fn filter_region(filter: &Filter) -> Region {
    let mut region = Region::default();
    filter.iter().for_each(|(field, wanted)| region.set(*field as u16, Condition::Equal(wanted.clone())));
    region
}

/// The lock space that a set's filter belongs to.
pub fn filter_space(entity: &Entity) -> Space {
    Space { record_sets: entity.has_recorder, ..Space::of(entity) }
}

/// The most work that it takes to compare each of these locks with this many others.
pub fn comparison_work(locks: &[Lock], others: usize) -> usize {
    let conditions = locks.iter().flat_map(|lock| lock.region.conditions());
    let once = locks.len() + conditions.map(|(_, condition)| condition.text_bytes() / 8).sum::<usize>();
    once.saturating_mul(others)
}
