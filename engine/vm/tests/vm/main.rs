//! The machine and its two languages.

mod bsl;
#[path = "../../../../tests/support/cases.rs"]
mod cases;
mod counter;
mod limits;
mod pausing;
