//! The machine and its two languages, on a platform that is only a counter and a lock.

mod bsl;
mod counter;
mod pausing;
