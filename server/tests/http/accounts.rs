//! Registering, signing in, and what happens to a guest's work.

use crate::{
    progress::{draft, save_draft},
    support::{PASSWORD, TestApp},
};
use serde_json::{Value, json};
use txlab::housekeeping;

#[tokio::test]
async fn a_guest_s_work_joins_a_new_account_and_follows_it() {
    let site = TestApp::new().await;
    let browser = site.guest();
    browser.answer_quiz(true).await;
    save_draft(&browser, "ru", "черновик", 5).await;
    assert_eq!(browser.register("/register?next=/me", "Алёна").await.location(), "/me");
    assert_eq!(site.count("SELECT count(*) FROM people WHERE password_hash LIKE '$argon2id$%'").await, 1);
    assert_eq!(site.count("SELECT count(*) FROM people").await, 1);

    let other = site.guest();
    other.sign_in(" АЛЕНА ", PASSWORD).await.expect(303);
    assert_eq!(other.progress("mini-quiz").await["passed"], true);
    assert_eq!(draft(&other, "ru").await, "черновик");

    other.post("/sign-out", &[]).await.expect(303);
    assert_eq!(other.progress("mini-quiz").await, Value::Null);
    assert_eq!(site.count("SELECT count(*) FROM sessions").await, 1);
}

#[tokio::test]
async fn signing_in_adds_a_guest_s_work_to_the_account_s_own() {
    let site = TestApp::new().await;
    let (account, guest) = (site.guest(), site.guest());
    account.register("/register", "anna").await.expect(303);
    account.answer_quiz(false).await;
    guest.answer_quiz(false).await;
    guest.answer_quiz(true).await;
    guest.post_json("/api/exercises/mini-code/hints", json!({ "count": 2 })).await;
    for (client, lang, code, at) in [
        (&account, "ru", "later", 9),
        (&guest, "ru", "earlier", 1),
        (&account, "en", "earlier", 1),
        (&guest, "en", "later", 9),
    ] {
        save_draft(client, lang, code, at).await;
    }

    guest.sign_in("anna", PASSWORD).await.expect(303);
    let quiz = account.progress("mini-quiz").await;
    assert_eq!((&quiz["attempts"], &quiz["failures"], &quiz["passed"]), (&json!(3), &json!(2), &json!(true)));
    assert_eq!(account.progress("mini-code").await["hints"], 2);
    assert_eq!([draft(&account, "ru").await, draft(&account, "en").await], ["later", "later"]);
    assert_eq!(site.count("SELECT times FROM mistakes").await, 2);
}

#[tokio::test]
async fn a_guest_s_pass_is_not_unaided_if_the_account_has_seen_the_solution() {
    let site = TestApp::new().await;
    let (account, guest) = (site.guest(), site.guest());
    account.register("/register", "anna").await.expect(303);
    account.post_json("/api/exercises/mini-quiz/solution", json!({})).await.expect(200);
    guest.answer_quiz(true).await;
    guest.sign_in("anna", PASSWORD).await.expect(303);
    assert_eq!(account.progress("mini-quiz").await["passed_after_solution"], true);
}

#[tokio::test]
async fn one_account_s_work_does_not_pass_to_the_next_on_a_shared_computer() {
    let site = TestApp::new().await;
    let browser = site.student().await;
    browser.answer_quiz(true).await;
    browser.register("/register", "next").await.expect(303);
    assert_eq!(browser.progress("mini-quiz").await, Value::Null);
    assert_eq!(site.student().await.progress("mini-quiz").await["passed"], true);
}

#[tokio::test]
async fn a_refused_form_says_why_and_keeps_what_was_typed() {
    let site = TestApp::new().await;
    site.guest().register("/register", "Пётр").await.expect(303);
    let guest = site.guest();
    guest.register("/register", "петр").await.expect(422).has("is taken");
    guest.register("/register", "<b>").await.expect(422).has("A login is").lacks("<b>");
    let short = [("login", "new"), ("name", "Ян Ли"), ("password", "1234567")];
    guest.post("/register", &short).await.expect(422).has("8 to 256").has("Ян Ли");
    for login in ["Пётр", "nobody", ""] {
        guest.sign_in(login, "wrong password").await.expect(422).has("The login or the password is wrong");
    }
    let elsewhere =
        guest.post("/sign-in?next=//example.com", &[("login", "Пётр"), ("password", PASSWORD)]).await;
    assert_eq!(elsewhere.location(), "/");
}

#[tokio::test]
async fn a_new_password_signs_out_other_devices() {
    let site = TestApp::new().await;
    let (here, there) = (site.guest(), site.guest());
    here.register("/register", "anna").await;
    there.sign_in("anna", PASSWORD).await;
    here.post("/account/password", &[("current", "a guess"), ("password", "new password")]).await.expect(422);
    here.post("/account/password", &[("current", PASSWORD), ("password", "new password")]).await.expect(303);
    here.get("/account").await.expect(200);
    assert_eq!(there.get("/account").await.location(), "/sign-in?next=%2Faccount");
    there.sign_in("anna", PASSWORD).await.expect(422);
    there.sign_in("anna", "new password").await.expect(303);
}

#[tokio::test]
async fn the_export_holds_all_of_one_s_own_work_and_no_secret() {
    let site = TestApp::new().await;
    let anna = site.guest();
    anna.register("/register", "anna").await;
    for _ in 0..101 {
        anna.answer_quiz(false).await;
    }
    save_draft(&anna, "ru", "// \"черновик\"", 1).await;
    site.student().await.answer_quiz(true).await;

    let export = anna.get("/account/export").await.lacks("argon2").json();
    assert_eq!(export["account"]["login"], "anna");
    assert_eq!(export["attempts"].as_array().unwrap().len(), 101);
    assert_eq!(export["attempts"][100]["answer"], json!({ "quiz": [0] }));
    assert_eq!(export["drafts"][0]["answer"]["code"], "// \"черновик\"");
    assert_eq!(export["progress"][0]["passed"], false);
    assert_eq!(export["comments"], json!([]));
}

#[tokio::test]
async fn idle_guests_and_sessions_expire_and_accounts_do_not() {
    let site = TestApp::new().await;
    let (gone, returning, student) = (site.guest(), site.guest(), site.student().await);
    for client in [&gone, &returning, &student] {
        client.answer_quiz(true).await;
    }
    site.execute("UPDATE people SET seen_at = seen_at - 91 * 86400").await;
    site.execute("UPDATE sessions SET used_at = used_at - 91 * 86400").await;
    assert!(returning.get("/").await.header("set-cookie").starts_with("txlab_session="));
    student.get("/account").await.expect(303);

    housekeeping::sweep(&site.app).await.unwrap();
    assert_eq!(gone.progress("mini-quiz").await, Value::Null);
    assert_eq!(returning.progress("mini-quiz").await["passed"], true);
    assert_eq!(site.count("SELECT count(*) FROM attempts").await, 2);
    assert_eq!(site.count("SELECT count(*) FROM sessions").await, 1);
}
