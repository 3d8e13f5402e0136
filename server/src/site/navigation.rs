//! Links between pages, and the reader's choice of language and theme.

use super::html::with_code;
use crate::{
    Visitor,
    clock::DAY,
    web::{cookies, local_path},
};
use axum::{Form, response::Redirect};
use serde::{Deserialize, Serialize};
use txlab_catalogue::Lang;
use txlab_course::{Exercise, Lesson, Topic};

pub struct MainLink {
    pub url: &'static str,
    pub label: &'static str,
    /// The other paths that belong to this part of the site.
    covers: &'static [&'static str],
}

pub const MAIN: [MainLink; 5] = [
    MainLink { url: "/course", label: "site-course", covers: &["/lessons/", "/exercises/", "/tests/"] },
    MainLink { url: "/lab", label: "site-lab", covers: &[] },
    MainLink { url: "/sandbox", label: "site-sandbox", covers: &[] },
    MainLink { url: "/check", label: "site-check", covers: &[] },
    MainLink {
        url: "/rules",
        label: "site-reference",
        covers: &["/glossary", "/errors", "/clauses", "/pages/"],
    },
];

impl MainLink {
    pub fn holds(&self, path: &str) -> bool {
        path.starts_with(self.url) || self.covers.iter().any(|prefix| path.starts_with(prefix))
    }
}

#[derive(Clone, Serialize)]
pub struct Link {
    pub url: String,
    /// HTML.
    pub title: String,
}

impl Link {
    pub fn new(url: String, title: &str) -> Self {
        Self { url, title: with_code(title) }
    }

    pub fn lesson(lesson: &Lesson, lang: Lang) -> Self {
        Self::new(lesson.url(), &lesson.article.get(lang).title)
    }

    pub fn exercise(lesson: &Lesson, exercise: &Exercise, lang: Lang) -> Self {
        Self::new(exercise_url(lesson, exercise), &exercise.editions.get(lang).title)
    }
}

pub fn exercise_url(lesson: &Lesson, exercise: &Exercise) -> String {
    format!("{}#{}", lesson.url(), exercise.id)
}

#[derive(Clone)]
pub struct TopicLink {
    /// HTML.
    pub title: String,
    pub url: Option<String>,
    /// `std783 1.1` for the topic `std783.1.1`; `None` for a topic that is no numbered clause.
    pub clause: Option<String>,
}

impl TopicLink {
    pub fn new(topic: &Topic, lang: Lang) -> Self {
        let (source, rest) = topic.id.split_once('.').unwrap_or_default();
        let numbers: Vec<_> = rest.split('.').take_while(|part| part.parse::<u32>().is_ok()).collect();
        Self {
            title: with_code(topic.title.get(lang)),
            url: topic.url.clone().filter(|url| super::html::is_web_address(url)),
            clause: (!numbers.is_empty()).then(|| clause_name(source, &numbers.join("."), lang)),
        }
    }
}

/// A clause's short name, in which the catalogue may give the source a name of its own.
pub fn clause_name(source: &str, clause: &str, lang: Lang) -> String {
    let key = format!("site-source-{source}-short");
    format!("{} {clause}", if lang.has(&key) { lang.text(&key) } else { source.to_owned() })
}

#[derive(Deserialize)]
pub struct Preferences {
    lang: Option<Lang>,
    theme: Option<String>,
    #[serde(default)]
    next: String,
}

pub async fn set_preferences(v: Visitor, Form(form): Form<Preferences>) -> Redirect {
    const YEAR: i64 = 365 * DAY;
    if let Some(lang) = form.lang {
        v.set_cookie(cookies::LANG, lang.code(), YEAR);
    }
    if let Some(theme @ ("light" | "dark")) = form.theme.as_deref() {
        v.set_cookie(cookies::THEME, theme, YEAR);
    }
    Redirect::to(local_path(&form.next))
}
