//! Exercise and answer to verdict. The only crate that knows what "passed" means.

pub mod condition;
pub mod derived;
mod engine;
pub mod exercise;
mod judge;
mod kinds;
pub mod protocol;
pub mod report;
pub mod verdict;

pub use engine::{BSL, CachedEngine, Engine, LanguageSupport, LanguageSupport as Dialect, PHP, SQL};
