//! What checking one file gave.

use std::{
    io,
    path::{Path, PathBuf},
};
use txlab_base::{Message, Position};
use txlab_rules::Finding;

/// All that is kept of a file, so that only the files being checked are in memory.
#[derive(Default)]
pub(super) struct Report {
    pub path: PathBuf,
    pub findings: Vec<Located>,
    /// The findings with their source lines, for the text format.
    pub rendered: String,
    pub was_checked: bool,
    pub was_fixed: bool,
    /// Standard input after `--fix`.
    pub fixed_input: Option<Vec<u8>>,
    /// Why the file could not be checked or fixed.
    pub problem: Option<Message>,
}

pub(super) type Region = [Position; 2];

/// A finding, with the places of its spans.
pub(super) struct Located {
    pub finding: Finding,
    pub region: Region,
    pub steps: Vec<Region>,
    pub edits: Vec<Region>,
}

impl Report {
    pub fn new(path: &Path) -> Self {
        Self { path: path.strip_prefix(".").unwrap_or(path).to_owned(), ..Self::default() }
    }
}

pub(super) fn io_problem(error: &io::Error) -> Message {
    match error.kind() {
        io::ErrorKind::NotFound => Message::new("cli-not-found"),
        io::ErrorKind::PermissionDenied => Message::new("cli-no-access"),
        _ => Message::new("cli-io-failed").with("cause", error.to_string()),
    }
}
