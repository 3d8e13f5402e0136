//! Tree to findings: one flow analysis, one file per rule.

mod finding;

pub use finding::{Edit, Finding, Fix, PathStep, Severity};
