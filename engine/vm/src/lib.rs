//! The one machine that runs BSL and PHP.
//!
//! A platform implements [`Host`] and [`Platform`], and [`start_bsl`] or [`start_php`] makes a `World`
//! of it. Each language's compiler and library are reached only from its own entry point.

pub mod bsl;
mod builder;
mod client;
mod code;
mod context;
mod date;
mod dict;
mod error;
mod heap;
mod host;
mod limits;
mod locale;
mod machine;
mod php;
mod table;
mod types;
mod url;
mod value;
mod world;

pub use bsl::start as start_bsl;
pub use context::{Context, EVENT_CHARACTERS, Turn, shortened};
pub use date::Date;
pub use dict::Dict;
pub use error::{Error, Stop, VmResult, VmResult as Outcome};
pub use heap::Heap;
pub use host::{Host, Platform, Reply};
pub use locale::Locale;
pub use php::{start as start_php, start_with as start_php_with};
pub use table::{Column, Section, Table};
pub use txlab_base::{Fingerprint, fingerprint};
pub use types::{Type, TypeSet};
pub use value::{Float, Link, Name, ObjectId, Token, Value};
