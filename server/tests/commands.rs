//! `txlab grade` and `txlab course`, run as a user runs them.

use serde_json::Value;
use std::{fs, path::Path, process::Command};
use tempfile::TempDir;

const MINI: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/course");

struct Reply {
    code: i32,
    out: String,
    log: String,
}

fn txlab(folder: &Path, args: &[&str]) -> Reply {
    let mut command = Command::new(env!("CARGO_BIN_EXE_txlab"));
    let output = command.current_dir(folder).args(["--lang", "en"]).args(args).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Reply { code: output.status.code().unwrap(), out: text(output.stdout), log: text(output.stderr) }
}

fn mini_answer(name: &str) -> String {
    fs::read_to_string(format!("{MINI}/mini/01-mini-transfer/mini-code/{name}.bsl")).unwrap()
}

fn grade(exercise: &str, answer: &[u8]) -> Reply {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("answer"), answer).unwrap();
    txlab(folder.path(), &["grade", exercise, "answer", "--format", "json", "--lessons", MINI])
}

fn verdict(reply: &Reply) -> Value {
    serde_json::from_str(&reply.out).unwrap()
}

#[test]
fn grade_exits_with_zero_only_on_a_pass_in_any_encoding() {
    let solution = mini_answer("solution").replace('\n', "\r\n");
    let right = grade("mini-code", &encoding_rs::WINDOWS_1251.encode(&solution).0);
    assert_eq!((right.code, &verdict(&right)["passed"]), (0, &true.into()));

    let wrong = grade("mini-code", mini_answer("wrong-no-rollback").as_bytes());
    assert_eq!((wrong.code, &verdict(&wrong)["passed"]), (1, &false.into()));
    assert_eq!(verdict(&wrong)["findings"][0]["rule"], "unclosed-transaction");
}

#[test]
fn grade_names_what_it_cannot_use() {
    let large = grade("mini-code", "// ж\n".repeat(100_000).as_bytes());
    assert_eq!((large.code, &verdict(&large)["outcome"]), (1, &"refused".into()));

    for (exercise, cause) in [("no-such-exercise", "no-such-exercise"), ("mini-review", "[4, 12]")] {
        let reply = grade(exercise, b"line four");
        assert_eq!(reply.code, 2);
        assert!(reply.log.contains(cause), "{}", reply.log);
    }
}

#[test]
fn the_list_has_its_documented_fields() {
    let list = verdict(&txlab(Path::new(MINI), &["course", "list", "--format", "json", "--lessons", "."]));
    let lesson = list.as_array().unwrap().iter().find(|lesson| lesson["id"] == "mini-transfer").unwrap();
    assert_eq!((&lesson["url"], &lesson["track"]), (&"/lessons/mini-transfer".into(), &"mini".into()));
    assert_eq!(lesson["languages"], serde_json::json!(["ru", "en"]));
    assert!(lesson["title"].is_string() && lesson["covers"].is_array());
    let exercises = lesson["exercises"].as_array().unwrap();
    assert!(exercises.iter().any(|exercise| exercise["id"] == "mini-code" && exercise["kind"] == "code"));
}

#[test]
fn a_new_course_passes_and_a_broken_one_names_its_file() {
    let folder = TempDir::new().unwrap();
    assert_eq!(txlab(folder.path(), &["course", "new", "ours"]).code, 0);
    assert_eq!(txlab(folder.path(), &["course", "check", "ours"]).code, 0);

    let track = fs::read_dir(folder.path().join("ours")).unwrap().map(|entry| entry.unwrap().path());
    let settings = track.map(|path| path.join("track.toml")).find(|path| path.exists()).unwrap();
    fs::write(settings, "format = 1\ntitle = \n").unwrap();
    let broken = txlab(folder.path(), &["course", "check", "ours"]);
    assert_eq!(broken.code, 1);
    assert!(broken.out.contains("track.toml:2"), "{}", broken.out);
}

#[test]
fn an_export_never_overwrites() {
    let folder = TempDir::new().unwrap();
    assert_eq!(txlab(folder.path(), &["course", "export", "copy"]).code, 0);
    let settings = folder.path().join("copy/basics/track.toml");
    assert!(settings.exists());
    fs::write(&settings, "ours").unwrap();
    assert_eq!(txlab(folder.path(), &["course", "export", "copy"]).code, 2);
    assert_eq!(fs::read_to_string(settings).unwrap(), "ours");
}
