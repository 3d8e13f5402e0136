//! SQL sessions on the relational store, and the world of SQL clients. `docs/sql-model.md` is the manual.

mod change;
mod control;
mod database;
mod define;
mod errors;
mod evaluate;
mod names;
mod operators;
mod plan;
mod query;
pub mod replay;
mod run;
mod session;
mod views;

pub use database::{Database, Outcome, Progress, Reply, Woken};
pub use errors::ServerError;
pub use session::Tally;
pub use txlab_store::relational::{Engine, Isolation, SessionId, Value};
pub use views::describe;
