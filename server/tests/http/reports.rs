//! What an instructor sees of a group's work.

use crate::support::{Client, TestApp};
use serde_json::json;
use std::io::Read;
use txlab::Role;

struct Class {
    site: TestApp,
    leader: Client,
    group: String,
    /// Solved the quiz after one mistake.
    anna: Client,
    /// Failed it three times. His name is a formula.
    boris: Client,
}

async fn class() -> Class {
    let site = TestApp::new().await;
    let (anna, boris) =
        (site.account(Role::Student, "anna").await, site.account(Role::Student, "boris").await);
    let leader = site.instructor().await;
    let group = leader.lead("Group", &[&anna, &boris]).await;
    boris.post("/account/name", &[("name", "=SUM(1)<i>")]).await.expect(303);
    let outsider = site.student().await;
    for (client, rightly) in
        [(&anna, false), (&anna, true), (&boris, false), (&boris, false), (&boris, false), (&outsider, false)]
    {
        client.answer_quiz(rightly).await;
    }
    Class { site, leader, group, anna, boris }
}

#[tokio::test]
async fn the_heat_map_shows_who_solved_what_who_is_stuck_and_who_is_late() {
    let Class { leader, group, anna, boris, site: _site } = class().await;
    let row = async |person: &Client| {
        leader.get(&group).await.between(&format!("/people/{}\"", person.id), "</tr>")
    };
    assert!(row(&anna).await.ends_with("<td data-level=\"2\">1/6</td>"));
    assert!(row(&boris).await.contains("<td data-level=\"1\">0/6<b"));
    assert!(!row(&anna).await.contains("Overdue"));
    leader
        .post(&format!("{group}/settings"), &[("track.mini", "on"), ("due.mini", "2020-01-01")])
        .await
        .expect(303);
    assert!(row(&anna).await.contains("Overdue"));
    leader.get(&group).await.lacks("<i>").lacks(">student<");
}

#[tokio::test]
async fn the_stuck_and_the_mistakes_count_only_the_group() {
    let Class { leader, group, boris, site: _site, .. } = class().await;
    let stuck = format!("{group}/stuck");
    leader.get(&stuck).await.has("=SUM(1)").has("Who rolls back").has("Chose: Any exception").lacks("anna");
    leader
        .get(&format!("{group}/mistakes"))
        .await
        .has("Tried: 2 · slipped: 2 · solved: 1")
        .has("2 people, 4 times");
    boris.answer_quiz(true).await;
    leader.get(&stuck).await.has("Nobody is stuck");
}

#[tokio::test]
async fn exports_keep_a_formula_as_text() {
    let Class { leader, group, site: _site, .. } = class().await;
    let csv = leader.with_header("accept-language", "ru").get(&format!("{group}/report.csv")).await;
    let rows: Vec<_> = csv.text.lines().collect();
    assert!(rows[0].starts_with("\u{feff}\"Имя\";\"Логин\";"), "{}", rows[0]);
    assert!(rows[1].starts_with("\"'=SUM(1)<i>\";\"boris\";0;6;0;1;0;"), "{}", rows[1]);
    assert!(rows[2].starts_with("\"anna\";\"anna\";1;6;0;0;0;") && rows[2].ends_with(";1"), "{}", rows[2]);

    let xlsx = leader.get(&format!("{group}/report.xlsx")).await.expect(200).bytes;
    let mut book = zip::ZipArchive::new(std::io::Cursor::new(xlsx)).unwrap();
    let mut part = |name| {
        let mut text = String::new();
        book.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert!(part("xl/sharedStrings.xml").contains("<t>=SUM(1)&lt;i&gt;</t>"));
    assert!(!part("xl/worksheets/sheet1.xml").contains("<f>"));
}

#[tokio::test]
async fn every_kind_of_answer_is_shown_as_text() {
    let Class { leader, anna, site: _site, .. } = class().await;
    for (exercise, answer, shown) in [
        ("mini-code", json!({ "code": "// <script>mine" }), "&lt;script&gt;mine"),
        ("mini-quiz", json!({ "quiz": [1, 7] }), "<code>RollbackTransaction</code></li><li>No. 8"),
        ("mini-review", json!({ "review": [2, 0] }), "();</code></li><li>Line 0</li>"),
        ("mini-predict", json!({ "predict": ["<script>", "true"] }), "<strong>Yes</strong>"),
        ("mini-order", json!({ "order": [0, 999] }), "<pre"),
        (
            "mini-break",
            json!({ "break": [{ "client": 0 }, { "client": 0 }, { "client": 0, "fail": true }] }),
            "A: 2 steps</li><li>A: a failure",
        ),
    ] {
        anna.attempt(exercise, answer).await.expect(200);
        leader.get(&format!("/people/{}/exercises/{exercise}", anna.id)).await.has(shown).lacks("<script>");
    }
}

#[tokio::test]
async fn attempts_come_in_pages() {
    let Class { leader, anna, site: _site, .. } = class().await;
    for _ in 0..19 {
        anna.answer_quiz(true).await;
    }
    let page = format!("/people/{}/exercises/mini-quiz", anna.id);
    leader.get(&page).await.has("id=\"attempt-2\"").lacks("id=\"attempt-1\"").has("href=\"?from=1\"");
    leader.get(&format!("{page}?from=1")).await.has("id=\"attempt-1\"").has("Later attempts");
}

#[tokio::test]
async fn a_comment_reaches_the_student_and_changes_no_progress() {
    let Class { leader, anna, boris, site, .. } = class().await;
    let before = anna.progress("mini-quiz").await;
    leader.post("/attempts/1/comments", &[("text", " ")]).await.expect(422);
    let thread = leader.post("/attempts/1/comments", &[("text", "See <b>`Try`")]).await.location();
    anna.get("/course").await.has("You have new comments");
    leader.get("/course").await.lacks("You have new comments");
    anna.get("/account/comments").await.has("See &lt;b&gt;<code>Try</code>").has(&thread);
    boris.get("/account/comments").await.lacks("See ");
    assert_eq!(anna.progress("mini-quiz").await, before);

    anna.post("/attempts/1/comments", &[("text", "Thanks")]).await.expect(303);
    anna.get("/course").await.lacks("You have new comments");
    leader.get("/course").await.has("You have new comments");
    leader.get("/account/comments").await.has("Thanks");
    anna.post("/comments/1/delete", &[]).await.expect(404);
    leader.post("/comments/1/delete", &[]).await.expect(303);
    assert_eq!(site.count("SELECT count(*) FROM comments").await, 1);
}
