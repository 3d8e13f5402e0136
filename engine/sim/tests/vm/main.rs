//! The machine, its two languages, and the Bitrix model.

mod bitrix;
mod bsl;
#[path = "../common/cases.rs"]
mod cases;
mod counter;
mod pausing;
mod php;
