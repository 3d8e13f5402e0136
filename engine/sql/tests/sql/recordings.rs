//! What MariaDB 10.11 and PostgreSQL 15 really did. `tests/recordings/README.md` describes the files.

use serde::Deserialize;
use serde_json::Value;
use txlab_sql::replay::{Schedule, replay};

/// The number of recordings in a file, and the names of those that the model does not match exactly.
fn compare(file: &str) -> (usize, Vec<String>) {
    let path = format!("{}/../../tests/recordings/{file}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let differing = text.lines().filter_map(|line| {
        let recorded: Value = serde_json::from_str(line).unwrap();
        let schedule = Schedule::deserialize(&recorded).unwrap();
        let played = replay(&schedule).unwrap();
        let same = played.steps == schedule.steps
            && recorded["outcomes"] == Value::from(played.outcomes)
            && recorded["final"] == played.rows;
        (!same).then(|| ["name", "engine", "isolation"].map(|key| recorded[key].as_str().unwrap()).join(" "))
    });
    (text.lines().count(), differing.collect())
}

#[test]
fn named_schedules_match_exactly() {
    assert_eq!(compare("named"), (256, vec![]));
}

#[test]
fn random_schedules_match_exactly() {
    assert_eq!(compare("random"), (383, vec![]));
}

#[test]
fn scripted_statements_match_exactly() {
    assert_eq!(compare("statements"), (180, vec![]));
}

#[test]
fn foreign_keys_timeouts_and_queues_match_exactly() {
    assert_eq!(compare("links"), (54, vec![]));
    assert_eq!(compare("related"), (175, vec![]));
}

#[test]
fn everyday_statements_match_exactly() {
    assert_eq!(compare("everyday"), (370, vec![]));
}

/// Random schedules on which the model once differed, each for a mechanism that it lacked.
#[test]
fn past_surprises_match_exactly() {
    assert_eq!(compare("surprises"), (15, vec![]));
}
