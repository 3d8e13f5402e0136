//! The machine, its two languages, and the Bitrix model.

mod bitrix;
mod bsl;
mod counter;
mod pausing;
mod php;
