//! The part of a course that is edited and published as one.

use crate::{Error, Result, web::escape_query};
use serde::Deserialize;
use std::collections::BTreeMap;
use txlab_course::{Files, clean_text};
use txlab_syntax::Message;

const MAX_ID_BYTES: usize = 64;
/// The folders of a track that are not lessons.
const NOT_LESSONS: [&str; 2] = ["exam", "pages"];

/// A folder's texts by their path within it.
pub type Texts = BTreeMap<String, String>;

/// `track/01-lesson`, or `track` for the files of a track that are in none of its lessons.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub struct Folder(String);

#[derive(Deserialize)]
pub struct InFolder {
    pub folder: Folder,
}

impl TryFrom<String> for Folder {
    type Error = Error;

    fn try_from(path: String) -> Result<Self> {
        let is_name = |part: &str| part.len() <= 2 * MAX_ID_BYTES && is_plain(part);
        let is_sound = match path.split_once('/') {
            Some((track, lesson)) => is_name(track) && is_name(lesson) && !NOT_LESSONS.contains(&lesson),
            None => is_name(&path),
        };
        if is_sound { Ok(Self(path)) } else { Err(Error::not_found()) }
    }
}

fn is_plain(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// The id that an author typed for something new.
pub fn checked_id(typed: &str) -> Result<String> {
    let id = typed.trim().to_lowercase();
    if id.len() <= MAX_ID_BYTES && is_plain(&id) {
        return Ok(id);
    }
    Err(Error::invalid(Message::new("authoring-bad-id").with("limit", MAX_ID_BYTES)))
}

impl Folder {
    pub fn path(&self) -> &str {
        &self.0
    }

    pub fn is_track(&self) -> bool {
        !self.0.contains('/')
    }

    pub fn track(&self) -> &str {
        self.0.split('/').next().unwrap_or_default()
    }

    pub fn url(&self, page: &str) -> String {
        format!("/authoring/{page}?folder={}", self.0)
    }

    pub fn file_url(&self, name: &str) -> String {
        format!("{}&file={}", self.url("edit"), escape_query(name))
    }

    /// A course file's name within this folder, if it belongs here. The format ignores letter case.
    pub fn name_of(&self, path: &str) -> Option<String> {
        let name = path.to_lowercase().strip_prefix(&self.0)?.strip_prefix('/')?.to_owned();
        let in_lesson = name.split_once('/').is_some_and(|(inner, _)| !NOT_LESSONS.contains(&inner));
        (!(self.is_track() && in_lesson)).then_some(name)
    }

    pub fn texts(&self, files: &Files) -> Texts {
        files
            .iter()
            .filter_map(|(path, bytes)| Some((self.name_of(path)?, clean_text(bytes).ok()?)))
            .collect()
    }

    /// Takes out all that the folder holds.
    pub fn remove(&self, files: &mut Files) -> Files {
        files.extract_if(.., |path, _| self.name_of(path).is_some()).collect()
    }

    /// Puts these texts in place of all that the folder holds, and returns what they displaced.
    pub fn replace(&self, files: &mut Files, texts: &Texts) -> Files {
        let displaced = self.remove(files);
        files.extend(
            texts.iter().map(|(name, text)| (format!("{}/{name}", self.0), text.clone().into_bytes())),
        );
        displaced
    }
}

/// A lesson's title, from the first line of its text.
pub fn title_of(texts: &Texts, lang: txlab_catalogue::Lang) -> Option<&str> {
    let text = [lang.code(), "ru", "en"].iter().find_map(|code| texts.get(&format!("{code}.md")))?;
    text.lines().find_map(|line| line.strip_prefix("# "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_track_owns_only_what_is_in_none_of_its_lessons() {
        let track = Folder::try_from("t".to_owned()).unwrap();
        assert_eq!(track.name_of("T/Track.toml").as_deref(), Some("track.toml"));
        assert_eq!(track.name_of("t/exam/one/exercise.toml").as_deref(), Some("exam/one/exercise.toml"));
        assert_eq!(track.name_of("t/01-a/ru.md"), None);
        assert_eq!(track.name_of("tt/track.toml"), None);
    }

    #[test]
    fn only_a_track_or_a_lesson_is_a_folder() {
        for path in ["", "..", "t/", "t/../u", "t/a/b", "t/exam", "т"] {
            assert!(Folder::try_from(path.to_owned()).is_err(), "{path}");
        }
    }
}
