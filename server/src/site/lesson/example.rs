//! Code in the text that runs in place.

use crate::{
    Result,
    site::{
        exercise::listing,
        html::{script_json, with_code},
    },
};
use askama::Template;
use txlab_catalogue::Lang;
use txlab_course::Example;

#[derive(Template)]
#[template(path = "site/example.html")]
struct Figure {
    lang: Lang,
    caption: String,
    /// The title and code of each example.
    columns: Vec<(String, String)>,
    json: String,
}

/// One example, or several side by side.
pub fn render(examples: &[Example], lang: Lang) -> Result<String> {
    let columns: Vec<_> = examples
        .iter()
        .map(|example| (with_code(&example.title), listing::of_setup(&example.setup, &example.shown, lang)))
        .collect();
    let caption = if let [(title, _)] = columns.as_slice() { title.clone() } else { String::new() };
    Ok(Figure { lang, caption, columns, json: script_json(&examples) }.render()?)
}
