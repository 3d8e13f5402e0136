//! What release 0.1.0 stored opens whole. `tests/releases/README.md` tells how it was made.

use crate::{
    edits::class::regrade,
    support::{Client, PASSWORD, TestApp},
};
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, SqliteConnection, sqlite::SqliteConnectOptions};
use std::{collections::BTreeMap, fs};
use tempfile::TempDir;

const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/releases/0.1.0");

const KINDS: [&str; 6] = ["code", "break", "predict", "review", "order", "quiz"];

fn read(name: &str) -> String {
    fs::read_to_string(format!("{RELEASE}/{name}")).unwrap()
}

async fn rows_by_table(connection: &mut SqliteConnection) -> BTreeMap<String, i64> {
    let tables = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name != '_sqlx_migrations'";
    let mut counts = BTreeMap::new();
    for table in sqlx::query_scalar::<_, String>(tables).fetch_all(&mut *connection).await.unwrap() {
        let count = sqlx::query_scalar(AssertSqlSafe(format!("SELECT count(*) FROM {table}")));
        counts.insert(table, count.fetch_one(&mut *connection).await.unwrap());
    }
    counts
}

/// Today's server on that release's data, once it is known to have kept every row.
async fn upgraded() -> TestApp {
    let data = TempDir::new().unwrap();
    let options = SqliteConnectOptions::new().filename(data.path().join("txlab.db")).create_if_missing(true);
    let mut connection = options.connect().await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(read("database.sql"))).execute(&mut connection).await.unwrap();
    let before = rows_by_table(&mut connection).await;
    connection.close().await.unwrap();

    let site = TestApp::on(data, &["--lessons", &format!("{RELEASE}/course")]).await;
    let mut after = rows_by_table(&mut site.app.db.read.acquire().await.unwrap()).await;
    after.retain(|table, _| before.contains_key(table));
    assert_eq!(after, before);
    assert_eq!(site.app.courses.current().problems, []);
    site
}

async fn signed_in(site: &TestApp, login: &str) -> Client {
    let browser = site.guest();
    browser.sign_in(login, PASSWORD).await.expect(303);
    browser
}

/// Later releases may add fields, and nothing else.
#[track_caller]
fn assert_holds(new: &Value, old: &Value, path: &str) {
    match old {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, old)| assert_holds(&new[key], old, &format!("{path}/{key}")))
        }
        Value::Array(items) => {
            assert_eq!(new.as_array().map(Vec::len), Some(items.len()), "{path}");
            (0..items.len()).for_each(|at| assert_holds(&new[at], &old[at], &format!("{path}/{at}")));
        }
        _ => assert!(new == old || path.ends_with("/seen_at"), "{path}: {old} became {new}"),
    }
}

#[tokio::test]
async fn people_groups_tests_comments_and_lessons_are_all_there() {
    let site = upgraded().await;
    let student = signed_in(&site, "student").await;
    let [export, mut progress] = ["student-export.json", "student-progress.json"]
        .map(|file| serde_json::from_str::<Value>(&read(file)).unwrap());
    // That release went on naming the option's old place.
    progress["exercises"]["stock-quiz"]["last_reason"] = "option:0".into();
    // Where a built-in exercise's options and questions stand is not this test's concern.
    for exercise in ["acid-whose-fault", "transfer-caught-error"] {
        progress["exercises"][exercise].as_object_mut().unwrap().remove("last_reason");
    }
    assert_holds(&student.get("/account/export").await.json(), &export, "export");
    assert_holds(&student.get("/api/progress").await.json(), &progress, "progress");
    student.get("/account/comments").await.has("Look at <code>Lock</code> again.");
    let record = student.get("/tests/mini").await.has("You passed.").between("/records/", "\"");
    site.guest().get(&format!("/records/{record}")).await.has("Student").has("2 / 2");

    let other = signed_in(&site, "СТУДЕНТ").await;
    other.get("/tests/mini/questions/1").await.has("value=\"5\" checked").lacks("has changed");
    other.post("/tests/mini/finish", &[]).await.expect(303);
    other.get("/tests/mini").await.has("You passed.");

    signed_in(&site, "admin").await.get("/admin").await.has("imported@example.com");
    let instructor = signed_in(&site, "instructor").await;
    instructor.get("/groups/1").await.has("Стажёры").has("Early student");
    instructor.get("/groups/1/settings").await.has("2030-01-31");
    instructor.get("/groups/1/stuck").await.has("Студент").has("Chose: Any exception");
    site.guest().get("/lessons/stock").await.has("When to lock").lacks("not published yet");
    instructor.get("/authoring/preview?folder=ours/01-stock").await.has("not published yet");
    site.guest().get("/lessons/unfinished").await.expect(404);
    instructor.get("/authoring/preview?folder=ours/02-unfinished").await.expect(200);
}

#[tokio::test]
async fn attempts_and_drafts_of_every_kind_mean_what_they_meant() {
    let site = upgraded().await;
    let (instructor, student) = (signed_in(&site, "instructor").await, signed_in(&site, "student").await);
    for (exercise, shown) in [
        ("mini-code", "// not yet"),
        ("mini-break", "A: 3 steps</li><li>A: a failure"),
        ("mini-predict", "Will there be an exception? <strong>No</strong>"),
        ("mini-review", "Line 5: <code>CommitTransaction();"),
        ("mini-order", "RollbackTransaction"),
        ("mini-quiz", "Chose: Any exception"),
        ("transfer-all-or-nothing", ":receiver"),
        ("transfer-vanishing-points", "A: 1 step</li><li>A: a failure"),
        ("transfer-caught-error", "How many points will Anna have? <strong>180</strong>"),
        ("pool-review-import", "Line 9: <code>IF :stock IS NULL THEN"),
        ("acid-letter-last", "Did not meet “With no failure, the order is paid and the email is sent”"),
        ("acid-whose-fault", "Chose: A transfer took 30 points"),
        ("stock-quiz", "Chose: Before the write"),
    ] {
        instructor.get(&format!("/people/3/exercises/{exercise}")).await.has(shown).lacks("was not kept");
    }
    let other = signed_in(&site, "студент").await;
    for kind in KINDS {
        let path = format!("/api/exercises/mini-{kind}/draft");
        assert!(!student.get(&path).await.json()["draft"]["answer"][kind].is_null(), "{kind}");
        // This one was never sent as an attempt, and the quiz has had two versions that it may have been for.
        assert_eq!(
            other.get(&format!("{path}?lang=ru")).await.json()["draft"].is_null(),
            kind == "quiz",
            "{kind}"
        );
        let [_, now_pass, now_fail, skipped] = regrade(&instructor, &format!("mini-{kind}")).await;
        assert_eq!([now_pass, now_fail, skipped], [0, 0, if kind == "quiz" { 2 } else { 0 }], "{kind}");
    }

    // The web editor's history tells what stood where before the options were exchanged.
    assert_eq!(
        student.get("/api/exercises/stock-quiz/draft").await.json()["draft"]["answer"],
        json!({ "quiz": [1] })
    );
    assert_eq!(regrade(&instructor, "stock-quiz").await, [2, 0, 0, 0]);

    // Nothing tells that of a file that was edited on disk.
    let lost = instructor.get("/people/5/exercises/mini-quiz").await;
    lost.has("only the numbers are known")
        .has("<li>No. 2</li>")
        .lacks("Any exception")
        .lacks("RollbackTransaction");
    instructor.get("/groups/1/mistakes").await.has("Chose option 2 of an earlier version");
    assert_eq!(signed_in(&site, "early").await.progress("mini-quiz").await["passed"], true);
}

#[test]
fn a_course_of_format_1_loads_and_proves() {
    let files = txlab_course::read_folder(format!("{RELEASE}/course").as_ref()).unwrap();
    let course = txlab_course::load(&files).unwrap();
    assert_eq!(txlab_course::prove(&course, None), []);
    assert!(KINDS.iter().all(|kind| course.exercise(&format!("mini-{kind}")).is_some()));
    assert_eq!((course.all_exercises().count(), course.pages.len()), (9, 1));
    assert!(!course.glossary.is_empty() && !course.errors.is_empty() && !course.topics.is_empty());
}
