//! Changes to a draft.

use super::{
    folder::{Folder, Texts},
    revisions::{Head, RevisionKind},
};
use crate::{App, Error, PersonId, Result};
use txlab_course::MAX_FILE_BYTES;
use txlab_syntax::Message;

const MAX_FILES: usize = 1000;
const MAX_NAME_BYTES: usize = 200;
const EXTENSIONS: [&str; 5] = ["toml", "md", "bsl", "php", "sql"];
const CONFLICT_START: &str = "<<<<<<< ";

/// How an edit met what others saved meanwhile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Merge {
    Alone,
    Clean,
    /// Both versions are in the file, between markers.
    Conflict,
}

/// Changes the latest draft under the write lock, and stores the result if it differs.
pub async fn apply<T>(
    app: &App,
    folder: &Folder,
    author: PersonId,
    change: impl FnOnce(&mut Texts) -> Result<T>,
) -> Result<(T, Applied)> {
    let mut tx = app.db.begin().await?;
    let head = Head::within(&mut tx, app, folder).await?;
    let mut texts = head.texts.clone();
    let outcome = change(&mut texts)?;
    if texts.len() > MAX_FILES {
        return Err(Error::too_large(Message::new("authoring-too-many-files").with("limit", MAX_FILES)));
    }
    let after = if texts == head.texts {
        head.revision
    } else {
        head.follow(&mut tx, folder, RevisionKind::Draft, author, &texts).await?
    };
    tx.commit().await?;
    Ok((outcome, Applied { before: head.revision, after }))
}

/// The latest revision before and after a change.
pub struct Applied {
    pub before: i64,
    pub after: i64,
}

/// A file's text as a form sends it.
pub fn checked_text(text: &str) -> Result<String> {
    let text = text.replace("\r\n", "\n");
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::too_large(
            Message::new("authoring-file-too-large").with("limit", MAX_FILE_BYTES / 1024),
        ));
    }
    Ok(text)
}

/// The name of a file that the lesson format reads, within this folder.
pub fn checked_name(folder: &Folder, typed: &str) -> Result<String> {
    let name = typed.trim().replace('\\', "/").to_lowercase();
    let is_part = |part: &str| {
        part.starts_with(char::is_alphanumeric)
            && part.chars().all(|letter| letter.is_alphanumeric() || "-_. ".contains(letter))
    };
    let is_sound = name.len() <= MAX_NAME_BYTES
        && name.split('/').all(is_part)
        && name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
        && folder.name_of(&format!("{}/{name}", folder.path())).is_some();
    if is_sound {
        Ok(name)
    } else {
        Err(Error::invalid(Message::new("authoring-bad-file-name").with("limit", MAX_NAME_BYTES)))
    }
}

/// Puts one person's edit of a file, from `base` to `edited`, into the draft as it now is.
pub fn merge(texts: &mut Texts, name: &str, base: &str, edited: &str) -> Merge {
    if edited == base {
        return Merge::Alone;
    }
    let (text, merge) = match texts.get(name) {
        Some(current) if current != base && current != edited => {
            // Without a final line break, a conflict's marker would land at the end of a line.
            let [base, edited, current] =
                [base, edited, current].map(|text| format!("{}\n", text.strip_suffix('\n').unwrap_or(text)));
            match diffy::MergeOptions::new()
                .set_conflict_style(diffy::ConflictStyle::Merge)
                .merge(&base, &edited, &current)
            {
                Ok(text) => (text, Merge::Clean),
                Err(text) => (text, Merge::Conflict),
            }
        }
        // An edit also brings back a file that someone has deleted.
        _ => (edited.to_owned(), Merge::Alone),
    };
    texts.insert(name.to_owned(), text);
    merge
}

/// The line of a conflict that nobody has settled yet.
pub fn conflict_line(text: &str) -> Option<u32> {
    text.lines().zip(1..).find(|(line, _)| line.starts_with(CONFLICT_START)).map(|(_, number)| number)
}

/// Deletes a file, or a whole exercise together with its place in the lesson's text.
pub fn delete(texts: &mut Texts, name: &str) {
    let inside = format!("{name}/");
    texts.retain(|other, _| other != name && !other.starts_with(&inside));
    let placing = format!("{{{{exercise {name}}}}}");
    for text in lesson_texts(texts).filter(|text| text.contains(&placing)) {
        *text = text.replace(&format!("\n{placing}\n"), "").replace(&placing, "");
    }
}

pub fn lesson_texts(texts: &mut Texts) -> impl Iterator<Item = &mut String> {
    texts.iter_mut().filter(|(name, _)| matches!(name.as_str(), "ru.md" | "en.md")).map(|(_, text)| text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(current: &str, edited: &str) -> (Merge, String) {
        let mut texts = Texts::from([("a.md".to_owned(), current.to_owned())]);
        (merge(&mut texts, "a.md", "1\n2\n3", edited), texts["a.md"].clone())
    }

    #[test]
    fn edits_of_different_lines_are_joined() {
        assert_eq!(merged("one\n2\n3", "1\n2\nthree"), (Merge::Clean, "one\n2\nthree\n".to_owned()));
    }

    #[test]
    fn edits_of_one_line_are_both_kept() {
        let (merge, text) = merged("1\n2\nthree", "1\n2\nтри");
        assert_eq!((merge, conflict_line(&text)), (Merge::Conflict, Some(3)));
        assert!(text.contains("\nthree\n") && text.contains("\nтри\n"), "{text}");
    }

    #[test]
    fn an_untouched_file_does_not_undo_another_edit() {
        assert_eq!(merged("new", "1\n2\n3"), (Merge::Alone, "new".to_owned()));
    }
}
