//! Full-text search of the course and the reference.

mod documents;
mod index;
pub mod words;

use super::html::escape_into;
use crate::{App, Error, Result, Visitor, page};
use askama::Template;
use axum::{
    extract::{Query, State},
    response::Html,
};
use index::{Index, Term};
use serde::Deserialize;
use std::{ops::Range, sync::Arc};
use tokio::sync::OnceCell;
use txlab_catalogue::Lang;
use txlab_syntax::Message;

const MAX_QUERY_LETTERS: usize = 300;
const EXCERPT_WORDS: usize = 32;
/// How many words an excerpt shows before its first match.
const RUN_UP: usize = 6;

#[derive(Default)]
pub struct Cache([OnceCell<Index>; Lang::ALL.len()]);

#[derive(Deserialize)]
pub struct Asked {
    #[serde(default)]
    q: String,
}

#[derive(Template)]
#[template(path = "site/search.html")]
struct Results<'a> {
    v: &'a Visitor,
    query: &'a str,
    limit: usize,
    hits: Vec<Hit<'a>>,
    /// No page has all the words.
    partial: bool,
}

struct Hit<'a> {
    url: &'a str,
    place: &'a str,
    title: String,
    excerpt: String,
}

pub async fn show(State(app): State<App>, v: Visitor, Query(asked): Query<Asked>) -> Result<Html<String>> {
    let query = asked.q.trim();
    if query.chars().count() > MAX_QUERY_LETTERS {
        return Err(Error::invalid(Message::new("site-search-too-long").with("limit", MAX_QUERY_LETTERS)));
    }
    let terms: Vec<_> = words::words(query).map(|(_, word)| Term::new(word)).collect();
    let snapshot = app.courses.current();
    let (mut found, mut partial) = (Vec::new(), false);
    if !terms.is_empty() {
        let (course, lang) = (Arc::clone(&snapshot.course), v.lang);
        let build = || async move {
            Index::new(tokio::task::spawn_blocking(move || documents::collect(&course, lang)).await?).await
        };
        let index = snapshot.rendered.search.0[lang as usize].get_or_try_init(build).await?;
        found = index.find(&terms, true).await?;
        partial = found.is_empty();
        if partial {
            found = index.find(&terms, false).await?;
        }
    }
    let hits = found.into_iter().map(|document| Hit {
        url: &document.url,
        place: &document.place,
        title: excerpt(&document.title, &terms),
        excerpt: excerpt(&document.text, &terms),
    });
    page(&Results { v: &v, query, limit: MAX_QUERY_LETTERS, hits: hits.collect(), partial })
}

/// The stretch of the text with the most different terms, as HTML with them marked.
fn excerpt(text: &str, terms: &[Term]) -> String {
    let term_of = |word| {
        let stems = words::stems(word);
        terms.iter().position(|term| stems.iter().any(|stem| term.matches(stem)))
    };
    let all: Vec<(Range<usize>, Option<usize>)> =
        words::words(text).map(|(place, word)| (place, term_of(word))).collect();
    let window = |start: usize| &all[start..all.len().min(start + EXCERPT_WORDS)];
    let variety = |start: &usize| {
        (0..terms.len()).filter(|term| window(*start).iter().any(|word| word.1 == Some(*term))).count()
    };
    let last_start = all.len().saturating_sub(EXCERPT_WORDS);
    let starts =
        (0..all.len()).filter(|at| all[*at].1.is_some()).map(|at| at.saturating_sub(RUN_UP).min(last_start));
    let start = starts.rev().max_by_key(variety).unwrap_or(0);

    let mut html = String::from(if start > 0 { "… " } else { "" });
    let mut written = if start > 0 { all[start].0.start } else { 0 };
    for (place, term) in window(start) {
        let (open, close) = if term.is_some() { ("<mark>", "</mark>") } else { ("", "") };
        escape_into(&mut html, &text[written..place.start]);
        html.extend([open, &text[place.clone()], close]);
        written = place.end;
    }
    escape_into(&mut html, if start < last_start { " …" } else { &text[written..] });
    html
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_marks_every_form_and_escapes_the_rest() {
        let terms = [Term::new("блокировок")];
        assert_eq!(excerpt("<Блокировка> и всё.", &terms), "&lt;<mark>Блокировка</mark>&gt; и всё.");
        let long = excerpt(&format!("{0}БлокировкаДанных {0}", "слово ".repeat(50)), &terms);
        assert!(
            long.starts_with("… слово") && long.contains("<mark>БлокировкаДанных") && long.ends_with('…')
        );
    }
}
