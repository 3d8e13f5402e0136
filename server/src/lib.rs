//! A self-hosted course on database transactions for 1C and Bitrix developers.

pub mod accounts;
mod admin;
pub mod api;
mod app;
pub mod assets;
pub mod authoring;
pub mod clock;
pub mod commands;
pub mod config;
pub mod connections;
pub mod courses;
pub mod db;
mod error;
pub mod housekeeping;
pub mod limits;
pub mod progress;
mod readiness;
mod settings;
pub mod site;
pub mod teams;
mod versions;
pub mod web;
pub mod workers;

// Linked for its build of SQLite.
use txlab_sqlite as _;

pub use accounts::{Person, PersonId, Role};
pub use app::App;
pub use db::Db;
pub use error::{Error, Result};
pub use web::{Visitor, page};
