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
pub use locks::{Lock, LockManager, LockOutcome, LockOutcome as Outcome, Mode};
pub use region::{Condition, Region};
