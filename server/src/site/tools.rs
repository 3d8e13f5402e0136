//! The sandbox, the isolation lab and "check my code": the pages that their widgets live in.

use super::{
    exercise::outcome::{self, FindingView},
    html::script_json,
};
use crate::{
    App, Error, Result, Visitor, page,
    web::methods::{get, post},
};
use askama::Template;
use axum::{Form, Router, extract::State, response::Html};
use serde::Deserialize;
use txlab_course::Part;
use txlab_syntax::{Language, Message};

/// The standalone page whose examples are the sandbox's starters.
pub const SANDBOX_PAGE: &str = "sandbox";

/// Of a module sent through the plain form.
const MAX_MODULE_BYTES: usize = 2 * 1024 * 1024;

pub fn routes() -> Router<App> {
    // A form spends three bytes on each byte of Cyrillic.
    let limit = axum::extract::DefaultBodyLimit::max(3 * MAX_MODULE_BYTES + 1024);
    Router::new()
        .route("/sandbox", get(sandbox))
        .route("/lab", get(super::lab::show))
        .route("/check", get(check_form).merge(post(check)).layer(limit))
}

#[derive(Template)]
#[template(path = "site/sandbox.html")]
struct Sandbox<'a> {
    v: &'a Visitor,
    starters: String,
}

async fn sandbox(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let course = app.course();
    let parts = course.pages.get(SANDBOX_PAGE).into_iter().flat_map(|page| &page.get(v.lang).parts);
    let starters: Vec<_> = parts
        .filter_map(|part| if let Part::Example(example) = part { Some(example) } else { None })
        .collect();
    page(&Sandbox { v: &v, starters: script_json(&starters) })
}

#[derive(Template)]
#[template(path = "site/check.html")]
struct Check<'a> {
    v: &'a Visitor,
    code: &'a str,
    findings: Option<Vec<FindingView>>,
}

#[derive(Deserialize)]
struct Module {
    code: String,
    language: Language,
}

async fn check_form(v: Visitor) -> Result<Html<String>> {
    page(&Check { v: &v, code: "", findings: None })
}

async fn check(State(app): State<App>, v: Visitor, Form(module): Form<Module>) -> Result<Html<String>> {
    if module.code.len() > MAX_MODULE_BYTES {
        return Err(Error::too_large(
            Message::new("site-check-too-large").with("limit", MAX_MODULE_BYTES >> 20),
        ));
    }
    app.limit_grading(&v)?;
    let code = module.code.clone();
    let reports = app.engine.with_engine(move |engine| engine.check(module.language, &code, None)).await?;
    page(&Check { v: &v, code: &module.code, findings: Some(outcome::findings(&reports, v.lang)) })
}
