//! The database under 1C:Enterprise: tables with each session's uncommitted changes, and a lock
//! manager that locks regions of values, not stored rows.
//!
//! Both are cheap to clone and to hash, because the explorer does so at every branch.

mod cell;
mod data;
mod locks;
mod region;

pub use cell::{Cell, Reference};
pub use data::{Data, Row, RowHistory, Sight};
pub use locks::{Lock, LockManager, Mode, Outcome};
pub use region::{Condition, Region};

use std::hash::{DefaultHasher, Hash, Hasher};

/// A hash that can be added to and subtracted from a running total, in any order.
fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
