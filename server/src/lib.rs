//! A self-hosted course on database transactions for 1C and Bitrix developers.

pub mod accounts;
mod app;
pub mod assets;
pub mod authoring;
pub mod clock;
pub mod commands;
pub mod config;
pub mod courses;
pub mod db;
mod error;
pub mod limits;
mod pending;
pub mod progress;
pub mod site;
pub mod web;
pub mod workers;

pub use accounts::{Person, PersonId, Role};
pub use app::App;
pub use db::Db;
pub use error::{Error, Result};
pub use web::{Visitor, page};
