//! Headers, cookies, origins and rate limits.

use crate::support::{COURSE, PASSWORD, TestApp};
use serde_json::json;
use txlab::Role;

#[tokio::test]
async fn every_response_has_a_strict_policy() {
    let site = TestApp::new().await;
    for path in ["/", "/healthz", "/no-such-page", "/api/progress", "/account"] {
        let reply = site.guest().get(path).await;
        let policy = reply.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';"), "{path}");
        assert!(!policy.contains("unsafe-inline") && policy.contains("frame-ancestors 'none'"), "{path}");
        assert_eq!(reply.header("x-content-type-options"), "nosniff");
    }
}

#[tokio::test]
async fn the_browser_stores_no_private_page() {
    let site = TestApp::new().await;
    let (admin, guest) = (site.admin().await, site.guest());
    let invitation = admin.post(&format!("{}/invitations", admin.lead("Group", &[]).await), &[]).await;
    assert_eq!(guest.get("/course").await.header("cache-control"), "private, no-cache");
    let mut private = vec![guest.get(&invitation.link()).await, invitation, guest.answer_quiz(true).await];
    private.push(guest.get("/me").await);
    for path in
        ["/admin", "/lessons/mini-transfer", "/api/progress", "/account/export", "/groups/1/report.csv"]
    {
        private.push(admin.get(path).await);
    }
    for reply in private {
        assert_eq!(reply.expect(200).header("cache-control"), "private, no-store");
    }
}

#[tokio::test]
async fn a_form_from_another_site_is_refused() {
    let site = TestApp::new().await;
    let student = site.student().await;
    let rename =
        async |name, value| student.with_header(name, value).post("/account/name", &[("name", value)]).await;
    rename("origin", "http://txlab.test").await.expect(303);
    for (name, value) in
        [("origin", "http://other.test"), ("origin", "null"), ("sec-fetch-site", "same-site")]
    {
        rename(name, value).await.expect(403).has("another site");
    }
    assert_eq!(site.count("SELECT count(*) FROM people WHERE name = 'http://txlab.test'").await, 1);
}

#[tokio::test]
async fn cookies_are_secure_exactly_behind_https() {
    let plain = TestApp::new().await;
    assert!(!plain.guest().answer_quiz(true).await.header("set-cookie").contains("Secure"));
    let proxied = plain.guest().with_header("x-forwarded-proto", "https");
    assert!(proxied.answer_quiz(true).await.header("set-cookie").ends_with("; Secure"));

    let named =
        TestApp::with(&["--lessons", COURSE, "--no-built-in", "--public-url", "https://Lab.Example:443/"])
            .await;
    let browser = named.guest().with_header("origin", "https://lab.example");
    assert!(browser.answer_quiz(true).await.header("set-cookie").ends_with("; Secure"));
}

#[tokio::test]
async fn errors_are_worded_in_the_reader_s_language() {
    let site = TestApp::new().await;
    let reader = |accepted| site.guest().with_header("accept-language", accepted);
    reader("de").get("/no-such-page").await.expect(404).has("Такой страницы нет");
    reader("de, en;q=0.5").get("/no-such-page").await.has("There is no such page");
    reader("ru").get("/sign-out").await.expect(405).has("не принимает");
    reader("ru").post("/sign-in", &[]).await.expect(422).has("Не удалось прочитать");
    assert_eq!(reader("ru").get("/api/nothing").await.json()["error"]["code"], "server-not-found");
}

#[tokio::test]
async fn guessing_is_stopped_without_locking_out_the_classroom() {
    let site = TestApp::with(&["--lessons", COURSE, "--no-built-in", "--behind-proxy"]).await;
    let from = |address| site.guest().with_header("x-forwarded-for", address);
    for login in ["anna", "boris"] {
        from("10.0.0.1").register("/register", login).await.expect(303);
    }
    for _ in 0..10 {
        from("10.0.0.1").sign_in("anna", "a guess").await.expect(422);
    }
    let refused = from("10.9.9.9, 10.0.0.1").sign_in("ANNA", PASSWORD).await.expect(429);
    assert!(refused.header("retry-after").parse::<u32>().unwrap() <= 31);
    from("10.0.0.1").sign_in("boris", PASSWORD).await.expect(303);
    from("10.0.0.2").sign_in("anna", PASSWORD).await.expect(303);
}

#[tokio::test]
async fn registration_and_grading_have_limits() {
    let site = TestApp::new().await;
    let (eager, classmate) = (site.student().await, site.account(Role::Student, "classmate").await);
    let mut allowed = 0;
    while eager.attempt("mini-quiz", json!({ "quiz": [0] })).await.status != 429 {
        allowed += 1;
        assert!(allowed < 1000);
    }
    assert!(allowed >= 120);
    classmate.answer_quiz(true).await;

    while site.app.limits.registration.check(&std::net::IpAddr::from([0, 0, 0, 0]).into()).is_ok() {}
    site.guest().register("/register", "late").await.expect(429);
}

#[tokio::test]
async fn drafts_and_the_search_for_an_error_have_limits() {
    let site = TestApp::new().await;
    let student = site.student().await;
    while site.app.limits.drafts.check(&student.id).is_ok() {}
    let mut refused = false;
    // The allowance refills meanwhile, so the first few may pass.
    for stamp in 0..1000 {
        refused = refused || crate::progress::save_draft(&student, "en", "", stamp).await.status == 429;
    }
    assert!(refused);

    while site.app.limits.grading.check(&student.id).is_ok() {}
    refused = false;
    for _ in 0..1000 {
        refused = refused || student.post("/errors", &[("text", "deadlock")]).await.status == 429;
    }
    assert!(refused);
}
