//! The dictionaries: the course's `names.toml` files, and what the engine already knows.

use crate::load::reader::{Loaded, Reader, last_part, parent};
use std::{
    collections::{BTreeMap, HashMap},
    sync::LazyLock,
};
use txlab_onec as onec;
use txlab_syntax::{bsl, query};
use txlab_vm as vm;

type Dictionary = HashMap<String, String>;

fn dictionary<K: AsRef<str>, V: Into<String>>(pairs: impl IntoIterator<Item = (K, V)>) -> Dictionary {
    let mut dictionary = Dictionary::new();
    for (russian, english) in pairs {
        dictionary.entry(key(russian.as_ref())).or_insert_with(|| english.into());
    }
    dictionary
}

/// Neither letter case nor the way a text is wrapped matters.
fn key(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

static KEYWORDS: LazyLock<Dictionary> =
    LazyLock::new(|| dictionary(bsl::KEYWORDS.iter().map(|&(_, russian, english)| (russian, english))));
static QUERY_WORDS: LazyLock<Dictionary> =
    LazyLock::new(|| dictionary(query::KEYWORDS.iter().chain(query::FUNCTIONS).copied()));
static PLATFORM: LazyLock<Dictionary> =
    LazyLock::new(|| dictionary(onec::names().into_iter().chain(vm::bsl::names())));
static COMMON: LazyLock<Dictionary> = LazyLock::new(|| {
    dictionary(toml::from_str::<BTreeMap<String, String>>(include_str!("common.toml")).unwrap_or_default())
});

/// Each folder's own names.
pub(crate) struct Names(HashMap<String, Dictionary>);

impl Names {
    pub fn read(reader: &Reader) -> Loaded<Self> {
        let files = reader.under("").filter(|path| last_part(path) == "names.toml");
        let read = |path: &str| {
            Ok((parent(path).to_owned(), dictionary(reader.toml::<BTreeMap<String, String>>(path)?)))
        };
        files.map(read).collect::<Loaded<_>>().map(Self)
    }

    /// The course's own word: from the nearest folder that has it, or else a common one.
    pub(super) fn own(&self, mut folder: &str, text: &str) -> Option<&str> {
        let key = key(text);
        loop {
            if let Some(found) = self.0.get(folder).and_then(|names| names.get(&key)) {
                return Some(found);
            }
            if folder.is_empty() {
                return COMMON.get(&key).map(String::as_str);
            }
            folder = parent(folder);
        }
    }
}

pub(super) fn keyword(word: &str) -> Option<&'static str> {
    KEYWORDS.get(&key(word)).map(String::as_str)
}

pub(super) fn platform(word: &str) -> Option<&'static str> {
    PLATFORM.get(&key(word)).map(String::as_str)
}

/// Only words in capitals count, since `Количество` and `Ссылка` are fields as well as query words.
pub(super) fn query_word(word: &str) -> Option<&'static str> {
    QUERY_WORDS.get(&key(word)).filter(|_| !word.chars().any(char::is_lowercase)).map(String::as_str)
}
