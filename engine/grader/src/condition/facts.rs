//! What a goal can ask about a client, as in `A.ok`.

use txlab_explore::world::{Datum, Facts, Failure, FailureKind};

/// Every fact. Each has the catalogue key `fact-<name>`, with dashes for underscores.
pub const FACTS: &[&str] = &[
    "ok",
    "failed",
    "finished",
    "error",
    "error_text",
    "first_error",
    "first_error_text",
    "lost_error",
    "hid_error",
    "result",
    "left_open",
    "injected",
    "waited",
    "deadlocked",
    "deadlocks",
    "timed_out",
    "used_failed_transaction",
    "commits",
    "begins",
    "lock_seconds",
    "largest_transaction",
    "external_calls",
    "external_attempts",
    "output",
    "output_lines",
    "log",
    "log_entries",
    "logged_error",
];

pub(crate) fn read(name: &str, facts: &Facts, finished: bool) -> Option<Datum> {
    let kind = |error: &Option<Failure>| {
        Datum::Text(error.as_ref().map_or("none", |error| kind_name(error.kind)).to_owned())
    };
    let text = |error: &Option<Failure>| {
        Datum::Text(error.as_ref().map(|error| error.text.clone()).unwrap_or_default())
    };
    let count = |count: u32| Datum::Number(count.into());
    let first = facts.first_error.as_ref();
    Some(match name {
        "ok" => Datum::Bool(finished && facts.error.is_none()),
        "failed" => Datum::Bool(facts.error.is_some()),
        "finished" => Datum::Bool(finished),
        "error" => kind(&facts.error),
        "error_text" => text(&facts.error),
        "first_error" => kind(&facts.first_error),
        "first_error_text" => text(&facts.first_error),
        "lost_error" => Datum::Bool(
            first.is_some_and(|first| !facts.error.as_ref().is_some_and(|last| carries(last, first))),
        ),
        "hid_error" => Datum::Bool(first.is_some() && facts.error.is_none()),
        "result" => facts.result.clone(),
        "left_open" => Datum::Bool(facts.left_open),
        "injected" => Datum::Bool(facts.injected),
        "waited" => Datum::Bool(facts.waited),
        "deadlocked" => Datum::Bool(facts.deadlocked),
        "deadlocks" => count(facts.deadlocks),
        "timed_out" => Datum::Bool(facts.timed_out),
        "used_failed_transaction" => Datum::Bool(facts.used_failed_transaction),
        "commits" => count(facts.commits),
        "begins" => count(facts.begins),
        "lock_seconds" => count(facts.lock_seconds),
        "largest_transaction" => count(facts.largest_transaction),
        "external_calls" => count(facts.external_calls),
        "external_attempts" => count(facts.external_attempts),
        "output" => Datum::Text(facts.output.join("\n")),
        "output_lines" => count(facts.output.len() as u32),
        "log" => Datum::Text(facts.log.join("\n")),
        "log_entries" => count(facts.log.len() as u32),
        "logged_error" => Datum::Bool(
            first.is_some_and(|first| facts.log.iter().any(|entry| entry.contains(root_cause(first)))),
        ),
        _ => return None,
    })
}

/// Whether an error is the first one raised again, or a new one that quotes it.
fn carries(last: &Failure, first: &Failure) -> bool {
    last == first || last.text.contains(root_cause(first))
}

/// The innermost words of an error, which its brief and its detailed description both hold.
fn root_cause(error: &Failure) -> &str {
    let line = error.text.trim_end().lines().next_back().unwrap_or_default();
    line.rsplit(": ").find(|part| !part.trim().is_empty()).unwrap_or(line).trim()
}

fn kind_name(kind: FailureKind) -> &'static str {
    match kind {
        FailureKind::Injected => "injected",
        FailureKind::Raised => "raised",
        FailureKind::Runtime => "runtime",
        FailureKind::Refused => "refused",
        FailureKind::NoTransaction => "no_transaction",
        FailureKind::FailedTransaction => "failed_transaction",
        FailureKind::NestedRollback => "nested_rollback",
        FailureKind::LockTimeout => "lock_timeout",
        FailureKind::Deadlock => "deadlock",
        FailureKind::Serialization => "serialization",
        FailureKind::Duplicate => "duplicate",
        FailureKind::StaleVersion => "stale_version",
        FailureKind::ObjectLocked => "object_locked",
        FailureKind::Database => "database",
    }
}
