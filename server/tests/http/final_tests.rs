//! Final tests and their records.

use crate::{
    plain_forms::{borrowed, fields},
    support::{Client, TestApp},
};
use txlab_catalogue::Lang;

/// The open sitting's id, and the exercises that it drew.
async fn drawn(site: &TestApp) -> (String, Vec<String>) {
    let sitting = site.count("SELECT max(id) FROM sittings").await;
    let query =
        sqlx::query_scalar("SELECT exercise FROM sitting_answers WHERE sitting_id = ? ORDER BY position");
    (sitting.to_string(), query.bind(sitting).fetch_all(&site.app.db.read).await.unwrap())
}

async fn answer_rightly(site: &TestApp, student: &Client, position: usize) {
    let ((sitting, ids), course) = (drawn(site).await, site.app.course());
    let edition =
        course.all_exercises().find(|each| each.id == ids[position - 1]).unwrap().editions.get(Lang::En);
    let mut form = fields(&edition.task, &edition.solution().unwrap());
    form.push(("sitting".into(), sitting));
    student.post(&format!("/tests/mini/questions/{position}"), &borrowed(&form)).await.expect(303);
}

#[tokio::test]
async fn a_pass_gives_a_record_that_anyone_can_verify() {
    let site = TestApp::new().await;
    let student = site.student().await;
    assert_eq!(student.post("/tests/mini/start", &[]).await.location(), "/tests/mini/questions/1");
    answer_rightly(&site, &student, 1).await;
    answer_rightly(&site, &student, 2).await;
    student.get("/tests/mini").await.has("Answer saved").lacks("Right").lacks("/records/");
    for _ in 0..2 {
        student.post("/tests/mini/finish", &[]).await.expect(303);
    }
    let result = student.get("/tests/mini").await.has("You passed.");
    let token = &result.text.split_once("/records/").unwrap().1[..32];

    sqlx::query("UPDATE people SET name = 'Someone Else'").execute(&site.app.db.write).await.unwrap();
    let record = site.guest().get(&format!("/records/{token}")).await.expect(200);
    record.has("student").has("A small track").has("2 / 2").lacks("Someone Else");
    assert_eq!(site.count("SELECT count(*) FROM records").await, 1);
}

#[tokio::test]
async fn too_few_right_answers_give_no_record_and_a_retake_brings_a_new_question() {
    let site = TestApp::new().await;
    let student = site.student().await;
    student.post("/tests/mini/start", &[]).await.expect(303);
    answer_rightly(&site, &student, 1).await;
    let (old_sitting, first) = drawn(&site).await;
    student.post("/tests/mini/finish", &[]).await.expect(303);
    student.get("/tests/mini").await.has("1 of 2 solved").has("No answer").lacks("/records/");
    student.get(&format!("/people/{}", student.id)).await.has("Not passed: 1 / 2");
    let late = [("sitting", old_sitting.as_str()), ("option", "1")];
    student.post("/tests/mini/questions/2", &late).await.expect(409);

    student.post("/tests/mini/start", &[]).await.expect(303);
    assert!(!first.contains(&drawn(&site).await.1[0]));
    student.post("/tests/mini/questions/2", &late).await.expect(409);
}

#[tokio::test]
async fn starting_again_does_not_redraw() {
    let site = TestApp::new().await;
    let student = site.student().await;
    student.post("/tests/mini/start", &[]).await.expect(303);
    let first = drawn(&site).await;
    student.post("/tests/mini/start", &[]).await.expect(303);
    assert_eq!(drawn(&site).await, first);
    student.get("/tests/mini/questions/3").await.expect(404);
}

#[tokio::test]
async fn no_answer_reaches_the_browser() {
    let site = TestApp::new().await;
    let student = site.student().await;
    // Two sittings meet the whole pool.
    for _ in 0..2 {
        student.post("/tests/mini/start", &[]).await.expect(303);
        for position in [1, 2] {
            let page = student.get(&format!("/tests/mini/questions/{position}")).await.expect(200);
            let page = page.lacks("application/json").lacks(" checked").lacks("fault:").lacks("117");
            page.lacks("That is what it is for").lacks("left outside");
        }
        let exported = txlab::site::exam::export(&site.app.db, student.id).await.unwrap();
        assert!(exported.last().unwrap()["answers"][0]["passed"].is_null());
        student.post("/tests/mini/finish", &[]).await.expect(303);
    }
    student.get("/exercises/mini-exam-quiz").await.expect(404);
    student.post("/exercises/mini-exam-quiz", &[("action", "solution")]).await.expect(404);
}

#[tokio::test]
async fn a_test_needs_an_account_and_is_nobody_elses() {
    let site = TestApp::new().await;
    site.guest().get("/tests/mini").await.has("Sign in to start");
    assert!(site.guest().post("/tests/mini/start", &[]).await.location().starts_with("/sign-in"));
    site.student().await.post("/tests/mini/start", &[]).await.expect(303);
    let (other, sitting) = (site.instructor().await, drawn(&site).await.0);
    assert_eq!(other.get("/tests/mini/questions/1").await.location(), "/tests/mini");
    other.post("/tests/mini/questions/1", &[("sitting", &sitting), ("option", "1")]).await.expect(409);
}
