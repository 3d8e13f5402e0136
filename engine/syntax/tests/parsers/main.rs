//! The BSL and PHP parsers, seen from outside.

mod bsl;
mod bsl_errors;
mod invariants;
mod limits;
mod outline;
mod php;
mod properties;
