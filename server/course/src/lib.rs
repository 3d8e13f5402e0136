//! The lesson format: loading, translation and validation of a course.

mod model;

pub use model::*;
