//! A run in words, for a page with no timeline.

use crate::{Result, site::html::with_code};
use askama::Template;
use txlab_catalogue::Lang;
use txlab_sim::trace::{TableView, Trace};

#[derive(Template)]
#[template(path = "site/run.html")]
struct Story<'a> {
    /// Each client's name, and what happened to it.
    events: Vec<(&'a str, String)>,
    halt: Option<String>,
    tables: Vec<Committed<'a>>,
}

struct Committed<'a> {
    name: &'a str,
    columns: &'a [String],
    rows: Vec<&'a Vec<String>>,
}

/// Its events, and then the committed data.
pub fn render(trace: &Trace, lang: Lang) -> Result<String> {
    let events = trace.frames.iter().flat_map(|frame| {
        frame.events.iter().map(move |event| {
            let client = frame.state.clients.get(event.client).map_or("", |client| &client.name);
            (client, with_code(&lang.say(&event.message)))
        })
    });
    let tables = trace.frames.last().into_iter().flat_map(|frame| &frame.state.tables).map(committed);
    let story = Story {
        events: events.collect(),
        halt: trace.halt.as_ref().map(|halt| with_code(&lang.say(&halt.message))),
        tables: tables.filter(|table| !table.rows.is_empty()).collect(),
    };
    Ok(story.render()?)
}

fn committed(table: &TableView) -> Committed<'_> {
    let latest = table
        .rows
        .iter()
        .filter_map(|row| row.versions.iter().rfind(|version| version.uncommitted_by.is_none()));
    Committed {
        name: &table.name,
        columns: &table.columns,
        rows: latest.filter_map(|version| version.values.as_ref()).collect(),
    }
}
