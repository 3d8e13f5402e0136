//! The lesson format: loading, translation and validation of a course.
//!
//! [`load`] reads the structure and is quick. [`prove`] grades every answer, and takes seconds.

mod files;
mod load;
mod model;
mod prove;
pub mod scaffold;
mod translate;

pub use files::{MAX_FILE_BYTES, MAX_FILES, built_in_files, overlay, read_folder};
pub use load::{FORMAT, load, reader::clean_text};
pub use model::*;
pub use prove::{Attack, attacks, prove};
