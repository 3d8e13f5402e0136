//! Exercise and answer to verdict. The only crate that knows what "passed" means.

pub mod exercise;
pub mod protocol;
pub mod report;
pub mod verdict;
