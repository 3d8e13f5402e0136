//! Says how a run's ending differs from the nearest one that was expected.

use super::{Change, ClientEnding, Ending, Observer, Sight};
use crate::condition::{expectation, fact_label};
use txlab_base::{Arg, Message};
use txlab_explore::setup::Client;

/// More differences than this tell the reader nothing new.
const MOST_LINES: usize = 6;
const MOST_ROWS: usize = 5;

pub(crate) struct Comparison<'a> {
    pub observer: &'a Observer<'a>,
    pub sight: &'a Sight,
    pub clients: &'a [Client],
    pub actual: &'a Ending,
}

impl Comparison<'_> {
    /// The differences from the outcome that is nearest: first in who failed, then in the fewest lines.
    pub fn with_nearest<'e>(&self, outcomes: impl Iterator<Item = &'e Ending>) -> Vec<Message> {
        let stories = outcomes.map(|expected| {
            let clients = expected.clients.iter().zip(&self.actual.clients);
            (clients.filter(|(one, other)| one.failed != other.failed).count(), self.with(expected))
        });
        stories.min_by_key(|(other_ends, lines)| (*other_ends, lines.len())).unwrap_or_default().1
    }

    pub fn with(&self, expected: &Ending) -> Vec<Message> {
        let mut lines = Vec::new();
        for ((client, expected), actual) in
            self.clients.iter().zip(&expected.clients).zip(&self.actual.clients)
        {
            lines.extend(self.client(&client.name, actual, expected));
        }
        for ((probe, expected), actual) in
            self.observer.probes().iter().zip(&expected.readings).zip(&self.actual.readings)
        {
            if expected != actual {
                lines.push(expectation(probe.label.as_str(), value(actual), "equal", value(expected)));
            }
        }
        let (own, other) = (&self.actual.changes, &expected.changes);
        let count =
            |changes: &[Change], change: &Change| changes.iter().filter(|each| *each == change).count();
        for change in own.iter().chain(other).filter(|change| count(own, change) != count(other, change)) {
            let line = self.change(change, other);
            if !lines.contains(&line) {
                lines.push(line);
            }
            if lines.len() >= MOST_LINES {
                break;
            }
        }
        lines
    }

    fn client(&self, name: &str, actual: &ClientEnding, expected: &ClientEnding) -> Option<Message> {
        if actual.failed != expected.failed {
            let key = if actual.failed { "grader-story-should-succeed" } else { "grader-story-should-fail" };
            return Some(Message::new(key).with("client", name));
        }
        if !expected.covers_result(actual) {
            let result = |ending: &ClientEnding| value(ending.result.as_deref().unwrap_or_default());
            return Some(expectation(fact_label("result", name), result(actual), "equal", result(expected)));
        }
        let at = expected.other_fact(actual, self.sight)?;
        let (fact, actual, expected) = (&self.sight.facts[at], &actual.facts[at], &expected.facts[at]);
        let relation = if fact == "output" { "contains" } else { "equal" };
        Some(expectation(fact_label(fact, name), value(actual), relation, value(expected)))
    }

    /// One line for the cell that a change is about, or for its table's new or deleted rows.
    fn change(&self, change: &Change, expected: &[Change]) -> Message {
        let about = |key: &'static str| Message::new(key).with("table", change.table.as_str());
        let like_it = |each: &&Change| each.table == change.table && each.column == change.column;
        if change.column.is_empty() {
            let rows = |changes: &[Change]| {
                let same_kind = changes
                    .iter()
                    .filter(like_it)
                    .filter(|each| each.value.is_some() == change.value.is_some());
                rows(same_kind.map(|each| each.value.as_deref().unwrap_or(&each.row)).collect())
            };
            let subject =
                about(if change.value.is_some() { "grader-new-rows" } else { "grader-deleted-rows" });
            return expectation(subject, rows(&self.actual.changes), "equal", rows(expected));
        }
        let before = change.cell_in(self.observer.start()).unwrap_or_default();
        let cell = |changes: &[Change]| {
            let own = changes.iter().filter(like_it).find(|each| each.row == change.row);
            value(own.and_then(|each| each.value.as_deref()).unwrap_or(&before))
        };
        about("grader-story-cell")
            .with("row", change.row.as_str())
            .with("keyed", usize::from(!change.row.is_empty()))
            .with("column", change.column.as_str())
            .with("before", value(&before))
            .with("actual", cell(&self.actual.changes))
            .with("expected", cell(expected))
    }
}

fn value(text: &str) -> Arg {
    match text {
        "" => Message::new("grader-value-nothing").into(),
        "true" => Message::new("grader-value-yes").into(),
        "false" => Message::new("grader-value-no").into(),
        _ if text.chars().all(|c| c.is_ascii_digit() || matches!(c, '-' | '.')) => text.into(),
        _ => {
            Message::new("grader-value-text").with("text", text.chars().take(300).collect::<String>()).into()
        }
    }
}

fn rows(rows: Vec<&str>) -> Arg {
    let shown = rows.iter().take(MOST_ROWS).map(|row| format!("({row})")).collect::<Vec<_>>().join(", ");
    match rows.len() {
        0 => Message::new("grader-no-rows").into(),
        1..=MOST_ROWS => shown.into(),
        count => Message::new("grader-many-rows").with("count", count).with("rows", shown).into(),
    }
}
