//! Links to lessons and rules that do not exist.

use super::reader::Reader;
use crate::{Course, Problem};
use pulldown_cmark::{Event, Parser, Tag};
use txlab_base::{LineIndex, Message};
use txlab_rules::Rule;

/// Reads the files as they are written, so that each link has its line.
pub(super) fn dead(reader: &Reader, course: &Course) -> Vec<Problem> {
    let mut problems = Vec::new();
    for path in reader.under("") {
        let linking = reader.get(path).filter(|text| text.contains("/lessons/") || text.contains("/rules/"));
        let markdown = match linking {
            Some(text) if path.ends_with(".md") => text.to_owned(),
            // TOML's indentation would read as a code block.
            Some(text) if path.ends_with(".toml") => {
                text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n")
            }
            _ => continue,
        };
        for (event, range) in Parser::new(&markdown).into_offset_iter() {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && let Some(message) = missing_target(course, &dest_url)
            {
                let line = LineIndex::new(&markdown).line(range.start as u32);
                problems.push(Problem::new(reader.written(path), line, message));
            }
        }
    }
    problems
}

fn missing_target(course: &Course, url: &str) -> Option<Message> {
    let page = url.split(['#', '?']).next()?;
    if let Some(id) = page.strip_prefix("/lessons/") {
        return course.lesson(id).is_none().then(|| Message::new("course-unknown-lesson").with("id", id));
    }
    let id = page.strip_prefix("/rules/")?;
    Rule::find(id).is_none().then(|| Message::new("course-unknown-rule").with("id", id))
}
