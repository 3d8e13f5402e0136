//! The lesson format: loading, translation and validation of a course.
//!
//! [`load`] reads the structure and is quick. [`prove`] grades every answer, and takes seconds.

mod derive;
mod files;
mod load;
mod model;
mod prove;
pub mod scaffold;
mod translate;
pub mod trial;

pub use files::{MAX_FILE_BYTES, MAX_FILES, built_in_files, overlay, read_folder};
pub use load::{FORMAT, load, reader::clean_text};
pub use model::*;
pub use prove::{Attack, MutantCount, Proof, attacks, examine, mutants, prove};

/// The engine recurses as deep as the parsers allow, which needs more than a thread's default stack.
const STACK_BYTES: usize = 32 * 1024 * 1024;
