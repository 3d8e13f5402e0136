//! A database model: row versions, locks, waits and deadlocks.

pub mod managed;
pub mod relational;
