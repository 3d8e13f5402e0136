//! The [`World`](world::World) that every platform offers, and the two ways to run one:
//! [`explore`] tries every schedule, and [`play`] follows a given one.

mod cache;
pub mod explore;
pub mod limits;
pub mod play;
pub mod setup;
pub mod trace;
pub mod world;

pub use cache::Cache;
