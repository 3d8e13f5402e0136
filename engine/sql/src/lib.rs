//! SQL sessions on the relational store, and the world of SQL clients. `docs/sql-model.md` is the manual.

mod anomalies;
mod change;
mod client;
mod control;
mod database;
mod define;
mod derived;
mod errors;
mod evaluate;
mod full_join;
mod insert;
mod joined_update;
mod locking;
mod names;
mod operators;
mod plan;
mod probes;
mod program;
mod query;
pub mod replay;
mod run;
mod session;
mod views;
mod waits;
mod world;

pub use anomalies::{Anomaly, Cell, Observed, anomalies};
pub use database::{Database, Progress, Reply, StatementResult, StatementResult as Outcome, Woken};
pub use errors::ServerError;
pub use session::Tally;
pub use txlab_store::relational::{Engine, Isolation, SessionId, Value};
pub use views::describe;
pub use world::{start, start_with};
