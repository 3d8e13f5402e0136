//! The course's terms, in the reader's alphabet.

use super::{lesson_link, tabs};
use crate::{
    App, Result, Visitor, page,
    site::{html::with_code, markdown, navigation::Link, search::words},
};
use askama::Template;
use axum::{extract::State, response::Html};
use txlab_catalogue::Lang;

#[derive(Template)]
#[template(path = "site/glossary.html")]
struct Glossary<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    /// Each first letter, and the first term that has it.
    letters: Vec<(String, &'a str)>,
    terms: Vec<Entry<'a>>,
}

struct Entry<'a> {
    id: &'a str,
    name: String,
    translation: Option<(Lang, String)>,
    definition: String,
    lesson: Option<Link>,
}

fn sort_key(name: &str) -> String {
    words::fold(name.trim_start_matches(|letter: char| !letter.is_alphanumeric()))
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let (course, lang) = (app.course(), v.lang);
    let mut terms: Vec<_> =
        course.glossary.iter().map(|term| (sort_key(term.name.get(lang)), term)).collect();
    terms.sort_by(|one, other| one.0.cmp(&other.0));
    let initial = |key: &str| key.chars().take(1).flat_map(char::to_uppercase).collect::<String>();
    let mut letters: Vec<_> = terms.iter().map(|(key, term)| (initial(key), term.id.as_str())).collect();
    letters.dedup_by(|one, other| one.0 == other.0);
    let entries = terms.iter().map(|(_, term)| {
        let name = term.name.get(lang);
        Entry {
            id: &term.id,
            name: with_code(name),
            translation: term
                .name
                .iter()
                .find(|(_, other)| *other != name)
                .map(|(lang, other)| (lang, with_code(other))),
            definition: markdown::render(term.definition.get(lang)),
            lesson: lesson_link(&course, term.lesson.as_deref(), lang),
        }
    });
    page(&Glossary { v: &v, tabs: tabs(&course, lang), letters, terms: entries.collect() })
}
