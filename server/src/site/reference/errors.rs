//! "I got this error": from a platform's message to its causes.

use super::{lesson_link, rules, tabs};
use crate::{
    App, Error, Result, Visitor, page,
    site::{markdown, navigation::Link, search::words},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    response::Html,
};
use serde::Deserialize;
use std::collections::BTreeSet;
use txlab_catalogue::Lang;
use txlab_course::{Course, KnownError};
use txlab_rules::Rule;
use txlab_syntax::Message;

const MAX_TEXT_BYTES: usize = 32 * 1024;
const MAX_MATCHES: usize = 4;
/// The share of a known wording that a pasted text must hold: names and numbers in it vary.
const ENOUGH: f64 = 0.75;
/// A wording of this few words must be there whole: without one of them it is another error.
const SHORT_WORDING: usize = 5;

#[derive(Template)]
#[template(path = "site/errors.html")]
struct Index<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    text: &'a str,
    found: Vec<Explained<'a>>,
    /// Each platform's known errors.
    platforms: Vec<(&'a str, Vec<&'a KnownError>)>,
}

#[derive(Template)]
#[template(path = "site/known_error.html")]
struct One<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    error: Explained<'a>,
}

struct Explained<'a> {
    platform: &'a str,
    text: &'a str,
    causes: Vec<Cause>,
}

struct Cause {
    text: String,
    lesson: Option<Link>,
    rules: Vec<Link>,
}

#[derive(Deserialize)]
pub struct Pasted {
    text: String,
}

pub async fn index(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    render(&app.course(), &v, "")
}

pub async fn find(State(app): State<App>, v: Visitor, Form(form): Form<Pasted>) -> Result<Html<String>> {
    if form.text.len() > MAX_TEXT_BYTES {
        return Err(Error::too_large(
            Message::new("site-errors-too-long").with("limit", MAX_TEXT_BYTES / 1024),
        ));
    }
    app.limit_grading(&v)?;
    let course = app.course();
    app.engine.run(move || render(&course, &v, form.text.trim())).await?
}

pub async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    let course = app.course();
    let error = course.errors.iter().find(|error| error.id == id).ok_or_else(Error::not_found)?;
    page(&One { v: &v, tabs: tabs(&course, v.lang), error: explain(&course, error, v.lang) })
}

fn render(course: &Course, v: &Visitor, text: &str) -> Result<Html<String>> {
    let found = matches(&course.errors, text).into_iter().map(|error| explain(course, error, v.lang));
    let mut platforms: Vec<(&str, Vec<&KnownError>)> = Vec::new();
    for error in &course.errors {
        match platforms.iter_mut().find(|(platform, _)| *platform == error.platform) {
            Some((_, errors)) => errors.push(error),
            None => platforms.push((&error.platform, vec![error])),
        }
    }
    page(&Index { v, tabs: tabs(course, v.lang), text, found: found.collect(), platforms })
}

fn explain<'a>(course: &Course, error: &'a KnownError, lang: Lang) -> Explained<'a> {
    let rule_link = |id: &String| Some(rules::link(Rule::find(id)?, lang));
    let causes = error.causes.iter().map(|cause| Cause {
        text: markdown::render(cause.text.get(lang)),
        lesson: lesson_link(course, cause.lesson.as_deref(), lang),
        rules: cause.rules.iter().filter_map(rule_link).collect(),
    });
    Explained { platform: &error.platform, text: error.text.get(lang), causes: causes.collect() }
}

/// The errors that the text quotes, among whatever else; failing those, the ones that it is a fragment of.
fn matches<'a>(errors: &'a [KnownError], text: &str) -> Vec<&'a KnownError> {
    let stems = |text: &str| words::words(text).map(|(_, word)| words::stem(word)).collect::<BTreeSet<_>>();
    let pasted = stems(text);
    let (mut quoted, mut containing) = (Vec::new(), Vec::new());
    for error in errors.iter().filter(|_| !pasted.is_empty()) {
        let wordings = error.text.iter().map(|(_, text)| text).chain(&error.aliases);
        let overlaps: Vec<_> = wordings
            .map(|wording| stems(wording))
            .map(|known| (known.intersection(&pasted).count(), known.len()))
            .filter(|(shared, _)| *shared > 0)
            .collect();
        let evidence = overlaps.iter().filter(|(shared, known)| shared == known || *known > SHORT_WORDING);
        let evidence = evidence.map(|&(shared, known)| (shared as f64, shared as f64 / known as f64));
        let weight: f64 = evidence
            .filter(|(_, share)| *share >= ENOUGH)
            .map(|(shared, share)| shared * share * share)
            .sum();
        if weight > 0.0 {
            quoted.push((weight, error));
        } else if overlaps.iter().any(|(shared, _)| *shared == pasted.len()) {
            containing.push(error);
        }
    }
    quoted.sort_by(|one, other| other.0.total_cmp(&one.0));
    quoted.into_iter().map(|(_, error)| error).chain(containing).take(MAX_MATCHES).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use txlab_course::Localized;

    fn found(text: &str) -> Vec<String> {
        let known = [
            ("failed", "В данной транзакции уже происходили ошибки!", "Errors occurred in this transaction"),
            ("table", "Не удалось заблокировать таблицу", "SAVEPOINT s does not exist"),
            ("inactive", "Транзакция не активна", ""),
            ("deadlock", "Deadlock found when trying to get lock; try restarting transaction", "1213"),
        ];
        let errors = known.map(|(id, text, alias)| KnownError {
            id: id.into(),
            platform: "1C".into(),
            text: Localized::new([(Lang::Ru, text.to_owned())]).unwrap(),
            aliases: vec![alias.into()],
            causes: Vec::new(),
        });
        matches(&errors, text).into_iter().map(|error| error.id.clone()).collect()
    }

    #[test]
    fn a_message_is_found_inside_a_log_entry() {
        let entry = "{ОбщийМодуль.Обмен.Модуль(42)}: Ошибка при вызове метода контекста (Записать)\r\n\
                     по причине:\r\nВ ДАННОЙ ТРАНЗАКЦИИ УЖЕ ПРОИСХОДИЛИ ОШИБКИ";
        assert_eq!(found(entry), ["failed"]);
    }

    #[test]
    fn a_code_a_fragment_and_another_wording_are_enough() {
        assert_eq!(found("Mysql query error: (1213)"), ["deadlock"]);
        assert_eq!(found("уже происходили"), ["failed"]);
        assert_eq!(found("errors occurred in this transaction."), ["failed"]);
    }

    #[test]
    fn an_unrelated_text_finds_nothing() {
        assert!(found("Ошибка: поле объекта не обнаружено").is_empty());
        assert!(found("Не удалось записать таблицу").is_empty());
        assert!(found("relation \"s\" does not exist").is_empty());
        assert!(found("!!!").is_empty());
    }
}
