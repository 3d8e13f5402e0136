//! Attempts, drafts, hints and solutions.

use crate::support::{Client, Reply, TestApp};
use serde_json::{Value, json};

const DRAFT: &str = "/api/exercises/mini-code/draft";

pub async fn save_draft(client: &Client, lang: &str, code: &str, edited_at: i64) -> Reply {
    client.put_json(DRAFT, json!({ "lang": lang, "answer": { "code": code }, "edited_at": edited_at })).await
}

pub async fn draft(client: &Client, lang: &str) -> Value {
    client.get(&format!("{DRAFT}?lang={lang}")).await.json()["draft"]["answer"]["code"].take()
}

#[tokio::test]
async fn a_guest_gets_a_row_and_a_cookie_only_on_storing_something() {
    let site = TestApp::new().await;
    let guest = site.guest();
    for path in ["/", "/lessons/mini-transfer", "/api/progress", DRAFT] {
        assert_eq!(guest.get(path).await.expect(200).header("set-cookie"), "");
    }
    guest.attempt("no-such-exercise", json!({ "quiz": [0] })).await.expect(404);
    assert_eq!(site.count("SELECT count(*) FROM people").await, 0);

    assert!(guest.answer_quiz(true).await.header("set-cookie").contains("HttpOnly; SameSite=Lax"));
    assert_eq!(guest.progress("mini-quiz").await["passed"], true);
    assert_eq!(site.guest().progress("mini-quiz").await, Value::Null);
}

#[tokio::test]
async fn a_forged_pass_is_recorded_as_the_failure_that_it_is() {
    let site = TestApp::new().await;
    let forged = json!({
        "id": "a", "exercise": "mini-quiz", "version": "old", "lang": "ru", "answer": { "quiz": [0] },
        "passed": true, "verdict": { "passed": true },
    });
    let reply = site.student().await.post_json("/api/attempts", forged).await.json();
    assert_eq!(reply["verdict"]["passed"], false);
    assert_eq!(reply["progress"]["passed"], false);
    assert_eq!(reply["progress"]["last_reason"], "option:0");
    let stored = r#"SELECT count(*) FROM attempts
        WHERE outcome = 'failed' AND version = 'old' AND graded_version != 'old' AND answer = '{"quiz":[0]}'"#;
    assert_eq!(site.count(stored).await, 1);
}

#[tokio::test]
async fn an_attempt_sent_many_times_at_once_is_stored_once() {
    let site = TestApp::new().await;
    let student = site.student().await;
    let attempt = json!({ "id": "same", "exercise": "mini-quiz", "lang": "en", "answer": { "quiz": [0] } });
    let send = || student.post_json("/api/attempts", attempt.clone());
    let replies = <[Reply; 3]>::from(tokio::join!(send(), send(), send()));
    assert_eq!(replies.iter().filter(|reply| reply.json()["duplicate"] == false).count(), 1);
    assert_eq!(student.progress("mini-quiz").await["attempts"], 1);
    assert_eq!(site.count("SELECT sum(times) FROM mistakes").await, 1);

    let someone_else = site.guest().post_json("/api/attempts", attempt).await;
    assert_eq!(someone_else.json()["duplicate"], false);
}

#[tokio::test]
async fn a_pass_stays_and_remembers_whether_the_solution_came_first() {
    let site = TestApp::new().await;
    let solution =
        async |client: &Client| client.post_json("/api/exercises/mini-quiz/solution", json!({})).await.json();
    let (honest, helped) = (site.student().await, site.guest());

    honest.answer_quiz(true).await;
    assert_eq!(solution(&honest).await["solution"], json!({ "quiz": [1] }));
    honest.answer_quiz(true).await;
    let progress = honest.answer_quiz(false).await.json()["progress"].take();
    assert_eq!(
        [&progress["passed"], &progress["passed_after_solution"], &progress["last_passed"]],
        [true, false, false]
    );

    solution(&helped).await;
    assert_eq!(helped.answer_quiz(true).await.json()["progress"]["passed_after_solution"], true);
}

#[tokio::test]
async fn the_count_of_hints_never_falls_or_passes_those_that_exist() {
    let site = TestApp::new().await;
    let client = site.student().await;
    for (count, stored) in [(1, 1), (0, 1), (99, 2)] {
        let reply = client.post_json("/api/exercises/mini-code/hints", json!({ "count": count })).await;
        assert_eq!(reply.json()["progress"]["hints"], stored);
    }
}

#[tokio::test]
async fn a_late_draft_never_replaces_a_newer_one_or_another_language() {
    let site = TestApp::new().await;
    let student = site.student().await;
    assert_eq!(save_draft(&student, "ru", "новый", 20).await.json()["stored"], true);
    let late = save_draft(&student, "ru", "старый", 10).await.json();
    assert_eq!(late, json!({ "stored": false, "draft": { "answer": { "code": "новый" }, "edited_at": 20 } }));
    save_draft(&student, "en", "English", 30).await.expect(200);
    save_draft(&student, "en", "far off", i64::MAX).await.expect(422);

    let other_browser = site.student().await;
    assert_eq!(draft(&other_browser, "ru").await, "новый");
    assert_eq!(draft(&other_browser, "en").await, "English");
}

#[tokio::test]
async fn a_bad_answer_is_refused_in_words_and_not_stored() {
    let site = TestApp::new().await;
    let student = site.student().await;
    let code = |bytes: usize| "\"".repeat(bytes);
    student.attempt("mini-code", json!({ "code": code(64 * 1024 + 1) })).await.expect(413).has("64 KB");
    student.attempt("mini-code", json!({ "code": code(1 << 20) })).await.expect(413).has("too large");
    student.attempt("mini-code", json!({ "code": "\u{1}".repeat(60_000) })).await.expect(413);
    student.attempt("mini-code", json!({ "quiz": [0] })).await.expect(422).has("server-answer-of-other-kind");
    student.attempt("mini-code", json!({ "code": 7 })).await.expect(422).has("server-unreadable-request");
    let nameless = json!({ "id": "", "exercise": "mini-quiz", "lang": "en", "answer": { "quiz": [0] } });
    student.post_json("/api/attempts", nameless).await.expect(422).has("server-bad-attempt-id");
    assert_eq!(site.count("SELECT count(*) FROM attempts").await, 0);

    save_draft(&student, "en", &code(64 * 1024), 1).await.expect(200);
}

#[tokio::test]
async fn the_deepest_nesting_does_not_overflow_a_grading_thread() {
    let site = TestApp::new().await;
    let student = site.student().await;
    for depth in [190, 30_000] {
        let code = format!(
            "Procedure Transfer(A, B, C) Export\nX = {}1{};\nEndProcedure",
            "(".repeat(depth),
            ")".repeat(depth)
        );
        let reply = student.attempt("mini-code", json!({ "code": code })).await.expect(200);
        assert_eq!(reply.json()["verdict"]["passed"], false);
    }
}

#[tokio::test]
async fn a_final_test_is_out_of_the_api_s_reach() {
    let site = TestApp::new().await;
    let student = site.student().await;
    student.attempt("mini-exam-quiz", json!({ "quiz": [0] })).await.expect(404);
    student.post_json("/api/exercises/mini-exam-quiz/solution", json!({})).await.expect(404);
}
