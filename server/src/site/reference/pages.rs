//! The course's standalone pages, such as the cheat sheet. They are set to be printed.

use super::tabs;
use crate::{
    App, Error, Result, Visitor, page,
    site::{lesson::render_examples, markdown, navigation::Link, tools::SANDBOX_PAGE},
};
use askama::Template;
use axum::{
    extract::{Path, State},
    response::Html,
};
use txlab_course::{Article, Course, Localized, Part};

#[derive(Template)]
#[template(path = "site/article.html")]
struct Sheet<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    title: &'a str,
    body: String,
}

pub fn listed(course: &Course) -> impl Iterator<Item = (&String, &Localized<Article>)> {
    course.pages.iter().filter(|(id, _)| *id != SANDBOX_PAGE)
}

pub async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    let course = app.course();
    let (_, article) = listed(&course).find(|(other, _)| **other == id).ok_or_else(Error::not_found)?;
    let (lang, article) = article.entry(v.lang);
    let mut headings = Vec::new();
    let parts = article.parts.iter().map(|part| match part {
        Part::Markdown(text) => Ok(format!(
            "<div class=\"prose\" lang=\"{lang}\">{}</div>",
            markdown::render_part(text, &mut headings)
        )),
        Part::Example(one) => render_examples(std::slice::from_ref(one), v.lang),
        Part::Comparison(several) => render_examples(several, v.lang),
        Part::Exercise(_) => Ok(String::new()),
    });
    page(&Sheet {
        v: &v,
        tabs: tabs(&course, v.lang),
        title: &article.title,
        body: parts.collect::<Result<_>>()?,
    })
}
