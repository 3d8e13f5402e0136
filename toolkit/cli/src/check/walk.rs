//! Finds the files to check.

use super::report::{Report, io_problem};
use std::{
    collections::HashSet,
    path::{Component, Path, PathBuf},
};
use txlab_base::Language;
use walkdir::{DirEntry, WalkDir};

pub(super) fn language_of(path: &Path) -> Option<Language> {
    Language::from_extension(path.extension()?.to_str()?).filter(|language| *language != Language::Sql)
}

/// The files under `paths`, each once and in a fixed order, and a report for each folder that cannot be read.
pub(super) fn find(paths: &[PathBuf], excluded: &[PathBuf]) -> (Vec<PathBuf>, Vec<Report>) {
    let excluded: Vec<_> = excluded.iter().map(|path| without_dots(path)).collect();
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.file_type().is_dir() && (name.starts_with(b".") || name == b"node_modules")
            || excluded.iter().any(|end| entry.path().ends_with(end))
    };
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for root in paths {
        if root.as_os_str() == "-" || !root.is_dir() {
            files.push(root.clone());
            continue;
        }
        let first = files.len();
        for entry in
            WalkDir::new(root).into_iter().filter_entry(|entry| entry.depth() == 0 || !is_skipped(entry))
        {
            match entry {
                Ok(entry) if is_module(&entry) => files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    problems.push(Report { problem: Some(io_problem(&error.into())), ..Report::new(&path) });
                }
            }
        }
        files[first..].sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    }
    if paths.len() > 1 {
        let mut seen = HashSet::new();
        files.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    }
    (files, problems)
}

/// A link to a file is followed, and a broken one is reported. A link to a folder could loop.
fn is_module(entry: &DirEntry) -> bool {
    let is_file_link =
        || entry.path_is_symlink() && entry.path().metadata().ok().is_none_or(|target| target.is_file());
    language_of(entry.path()).is_some() && (entry.file_type().is_file() || is_file_link())
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}
