//! Runs programs on the store: the VM, the platforms and the explorer.

pub mod bitrix;
pub mod explore;
pub mod onec;
pub mod play;
pub mod setup;
pub mod sql;
pub mod trace;
pub mod vm;
pub mod world;
