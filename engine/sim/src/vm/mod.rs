//! The one machine that runs BSL and PHP.
//!
//! A platform implements [`Host`] and [`Platform`], and [`start`] makes a `World` of it.

mod context;
mod date;
mod error;
mod hash;
mod heap;
mod host;
mod table;
mod types;
mod value;

pub use context::{Context, Locale, Turn};
pub use date::Date;
pub use error::{Error, Outcome, Stop};
pub use hash::{Fingerprint, fingerprint};
pub use heap::{Heap, ObjectId};
pub use host::{Host, Platform, Reply};
pub use table::{Column, Section, Table};
pub use types::{Type, TypeSet};
pub use value::{Name, Token, Value};
