//! Decoded files, looked up without regard to letter case, and the places of mistakes in them.

use crate::{Files, MAX_FILE_BYTES, Problem, files::too_large};
use serde::de::DeserializeOwned;
use std::collections::{BTreeMap, BTreeSet};
use txlab_base::{LineIndex, Message};

pub(crate) type Loaded<T> = Result<T, Problem>;

pub(crate) struct Reader {
    /// By lower-case path: the path as written, and the text with LF line ends.
    files: BTreeMap<String, (String, String)>,
}

impl Reader {
    pub fn new(files: &Files) -> Loaded<Self> {
        let decode = |(path, bytes): (&String, &Vec<u8>)| {
            if bytes.len() as u64 > MAX_FILE_BYTES {
                return Err(too_large(path));
            }
            Ok((
                path.to_lowercase(),
                (path.clone(), clean_text(bytes).map_err(|message| Problem::new(path, 1, message))?),
            ))
        };
        Ok(Self { files: files.iter().map(decode).collect::<Loaded<_>>()? })
    }

    pub fn get(&self, path: &str) -> Option<&str> {
        self.files.get(&path.to_lowercase()).map(|(_, text)| text.as_str())
    }

    pub fn text(&self, path: &str) -> Loaded<&str> {
        self.get(path).ok_or_else(|| Problem::new(path, 1, Message::new("course-missing-file")))
    }

    pub fn toml<T: DeserializeOwned>(&self, path: &str) -> Loaded<T> {
        let text = self.text(path)?;
        toml::from_str(text).map_err(|error| {
            let line = error.span().map_or(1, |span| LineIndex::new(text).line(span.start as u32));
            Problem::new(
                self.written(path),
                line,
                Message::new("course-toml").with("error", error.message().trim()),
            )
        })
    }

    /// The lower-case paths under a folder, or everywhere if it is empty.
    pub fn under<'a>(&'a self, folder: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        self.files
            .range(prefix.clone()..)
            .map(|(path, _)| path.as_str())
            .take_while(move |path| path.starts_with(&prefix))
    }

    /// The names of the files directly in a folder.
    pub fn files_in(&self, folder: &str) -> Vec<&str> {
        self.under(folder).map(|path| relative(path, folder)).filter(|name| !name.contains('/')).collect()
    }

    /// The paths of the folders directly in a folder.
    pub fn folders_in(&self, folder: &str) -> BTreeSet<&str> {
        self.under(folder)
            .filter_map(|path| {
                let rest = relative(path, folder);
                Some(&path[..path.len() - rest.len() + rest.find('/')?])
            })
            .collect()
    }

    /// A mistake at the first line of a file that holds `needle`.
    pub fn problem(&self, path: &str, needle: &str, message: Message) -> Problem {
        let first_line = needle.lines().next().unwrap_or_default();
        let line = self.get(path).and_then(|text| text.lines().position(|line| line.contains(first_line)));
        Problem::new(self.written(path), line.map_or(1, |index| index as u32 + 1), message)
    }

    pub fn written<'a>(&'a self, path: &'a str) -> &'a str {
        self.files.get(&path.to_lowercase()).map_or(path, |(written, _)| written)
    }
}

/// A file's text, whatever its encoding and line ends.
pub fn clean_text(bytes: &[u8]) -> Result<String, Message> {
    let decoded = txlab_text::decode(bytes).map_err(txlab_text::DecodeError::message)?;
    Ok(decoded.text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn relative<'a>(path: &'a str, folder: &str) -> &'a str {
    path[folder.len()..].trim_start_matches('/')
}

pub(crate) fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(crate) fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}
