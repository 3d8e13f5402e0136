//! What stands above and below every page. Askama compiles a base template into each of its heirs, so
//! these are templates of their own.

use super::Visitor;
use askama::Template;

#[derive(Template)]
#[template(path = "header.html")]
struct Header<'a> {
    v: &'a Visitor,
}

#[derive(Template)]
#[template(path = "footer.html")]
struct Footer<'a> {
    v: &'a Visitor,
}

impl Visitor {
    pub(crate) fn header(&self) -> askama::Result<String> {
        Header { v: self }.render()
    }

    pub(crate) fn footer(&self) -> askama::Result<String> {
        Footer { v: self }.render()
    }
}
