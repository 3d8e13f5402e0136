//! The isolation lab.

use crate::{Result, Visitor, page};
use askama::Template;
use axum::response::Html;

#[derive(Template)]
#[template(path = "site/lab.html")]
struct Lab<'a> {
    v: &'a Visitor,
}

pub async fn show(v: Visitor) -> Result<Html<String>> {
    page(&Lab { v: &v })
}
