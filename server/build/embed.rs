//! Lists the built files as Rust source.

use crate::Result;
use std::{
    fmt::Write,
    fs,
    hash::{DefaultHasher, Hasher},
    path::{Path, PathBuf},
};

/// Writes a slice of `(name, bytes)` for `include!`.
pub fn write_index(assets: &Path, index: &Path) -> Result<()> {
    let mut source = String::from("&[\n");
    for file in files_in(assets)? {
        writeln!(source, "    ({:?}, include_bytes!({file:?})),", file.file_name().unwrap_or_default())?;
    }
    Ok(fs::write(index, source + "]\n")?)
}

/// The files directly in a folder, by name.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        files.push(entry?.path());
    }
    files.retain(|path| path.is_file());
    files.sort();
    Ok(files)
}

pub fn content_hash(content: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(content);
    format!("{:016x}", hasher.finish())
}
