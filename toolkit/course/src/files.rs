//! Where a course's files come from: the binary, a folder, or one laid over another.

use crate::{Files, Problem};
use rust_embed::Embed;
use std::path::Path;
use txlab_base::Message;
use walkdir::WalkDir;

pub const MAX_FILE_BYTES: u64 = 512 * 1024;
pub const MAX_FILES: usize = 20_000;

const EXTENSIONS: [&str; 5] = ["toml", "md", "bsl", "php", "sql"];

#[derive(Embed)]
#[folder = "../../lessons"]
struct BuiltIn;

pub fn built_in_files() -> Files {
    BuiltIn::iter()
        .filter_map(|path| Some((path.to_string(), BuiltIn::get(&path)?.data.into_owned())))
        .collect()
}

/// Reads the files of the lesson format under a folder. Hidden files and other types are left out.
pub fn read_folder(root: &Path) -> Result<Files, Problem> {
    let unreadable = |path: &Path, error: &dyn std::fmt::Display| {
        Problem::new(
            path.display().to_string(),
            1,
            Message::new("course-unreadable").with("error", error.to_string()),
        )
    };
    if !root.is_dir() {
        return Err(Problem::new(root.display().to_string(), 1, Message::new("course-not-a-folder")));
    }
    let visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with(['.', '~'])
    };
    let mut files = Files::new();
    for entry in WalkDir::new(root).follow_links(true).into_iter().filter_entry(visible) {
        let entry = entry.map_err(|error| unreadable(error.path().unwrap_or(root), &error))?;
        let extension = entry.path().extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !entry.file_type().is_file() || !EXTENSIONS.contains(&extension.as_str()) {
            continue;
        }
        let relative = entry.path().strip_prefix(root).unwrap_or(entry.path());
        let name = relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        if entry.metadata().map_err(|error| unreadable(entry.path(), &error))?.len() > MAX_FILE_BYTES {
            return Err(too_large(&name));
        }
        if files.len() == MAX_FILES {
            return Err(Problem::new(
                name,
                1,
                Message::new("course-too-many-files").with("limit", MAX_FILES),
            ));
        }
        files.insert(name, std::fs::read(entry.path()).map_err(|error| unreadable(entry.path(), &error))?);
    }
    Ok(files)
}

pub(crate) fn too_large(path: &str) -> Problem {
    Problem::new(path, 1, Message::new("course-file-too-large").with("limit", MAX_FILE_BYTES / 1024))
}

/// Lays a team's files over a course. A track that the team has is replaced whole,
/// so that a lesson deleted from an exported copy stays deleted.
pub fn overlay(mut course: Files, team: Files) -> Files {
    let replaced: Vec<String> = team
        .keys()
        .filter_map(|path| Some(path.to_lowercase().strip_suffix("/track.toml")?.to_owned() + "/"))
        .collect();
    course.retain(|path, _| !replaced.iter().any(|track| path.starts_with(track)));
    course.extend(team);
    course
}
