//! One folder in one language: chooses its texts and renames its code, noting what is untranslated.

use super::{
    reader::{Loaded, Reader},
    schema::Words,
};
use crate::{
    Problem,
    translate::{Names, Translator, has_cyrillic},
};
use std::cell::RefCell;
use txlab_base::{Language, Message};
use txlab_catalogue::Lang;

/// What loading shares across the whole course.
pub(crate) struct Loader {
    pub reader: Reader,
    pub names: Names,
    pub remarks: RefCell<Vec<Problem>>,
}

impl Loader {
    pub fn remark(&self, problem: Problem) {
        let mut remarks = self.remarks.borrow_mut();
        if !remarks.contains(&problem) {
            remarks.push(problem);
        }
    }

    /// A text in one language, or else in the other, with a remark.
    pub fn words(&self, words: &Words, lang: Lang, bilingual: bool, path: &str) -> String {
        let (text, present) = match words {
            Words::Shared(text) => (text.as_str(), !(bilingual && lang == Lang::En && has_cyrillic(text))),
            Words::Each(texts) => match texts.0.iter().find(|(each, _)| *each == lang) {
                Some((_, text)) => (text.as_str(), true),
                None => (texts.0.first().map_or("", |(_, text)| text.as_str()), false),
            },
        };
        if !present {
            let message = Message::new("course-untranslated-text").with("lang", lang.code());
            self.remark(self.reader.problem(path, text.trim(), message));
        }
        text.trim().to_owned()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub loader: &'a Loader,
    /// The folder whose `names.toml` files apply.
    pub folder: &'a str,
    /// The file that values come from.
    pub path: &'a str,
    pub lang: Lang,
    /// Whether a text given as one Russian string lacks a translation.
    pub bilingual: bool,
}

impl Scope<'_> {
    pub fn problem(&self, needle: &str, message: Message) -> Problem {
        self.loader.reader.problem(self.path, needle, message)
    }

    pub fn words(&self, words: &Words) -> String {
        self.loader.words(words, self.lang, self.bilingual, self.path)
    }

    pub fn code(&self, language: Language, code: &str) -> String {
        self.translated(code, |translator| translator.code(language, code))
    }

    /// A name or a value that stands outside code.
    pub fn value(&self, text: &str) -> String {
        self.translated(text, |translator| translator.text(text))
    }

    pub fn file(&self, language: Language, path: &str) -> Loaded<String> {
        Ok(Scope { path, ..*self }.code(language, self.loader.reader.text(path)?))
    }

    /// A base: 1C's is names and values, and the others hold SQL.
    pub fn base(&self, language: Language, value: &serde_json::Value) -> serde_json::Value {
        use serde_json::Value;
        match value {
            Value::String(text) if language == Language::Bsl => self.value(text).into(),
            Value::String(text) => self.code(Language::Sql, text).into(),
            Value::Array(items) => items.iter().map(|item| self.base(language, item)).collect(),
            Value::Object(table) => {
                table.iter().map(|(key, item)| (self.value(key), self.base(language, item))).collect()
            }
            other => other.clone(),
        }
    }

    fn translated(&self, original: &str, translate: impl FnOnce(&mut Translator<'_>) -> String) -> String {
        if self.lang != Lang::En || !has_cyrillic(original) {
            return original.to_owned();
        }
        let mut translator = Translator::new(&self.loader.names, self.folder);
        let english = translate(&mut translator);
        for missing in translator.missing {
            self.loader.remark(
                self.problem(
                    &missing,
                    Message::new("course-untranslated-name").with("name", missing.as_str()),
                ),
            );
        }
        english
    }
}
