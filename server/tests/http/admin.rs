//! The first administrator, invitations, and managing accounts.

use crate::support::{PASSWORD, TestApp};
use serde_json::json;
use txlab::accounts::links;

#[tokio::test]
async fn the_first_administrator_s_link_works_once_and_can_close_the_site() {
    let site = TestApp::new().await;
    let superseded = links::for_first_admin(&site.app.db).await.unwrap().unwrap();
    let link = links::for_first_admin(&site.app.db).await.unwrap().unwrap();
    let (admin, stranger) = (site.guest(), site.guest());
    admin.get(&superseded).await.expect(410);
    admin.post(&link, &[("login", "boss"), ("password", "short")]).await.expect(422);
    let form = [("login", "boss"), ("password", PASSWORD), ("access", "invitation")];
    assert_eq!(admin.post(&link, &form).await.location(), "/admin");
    admin.get("/admin").await.expect(200).has("boss");

    stranger.register(&link, "second").await.expect(410);
    assert_eq!(links::for_first_admin(&site.app.db).await.unwrap(), None);
    assert_eq!(stranger.get("/course").await.location(), "/sign-in?next=%2Fcourse");
    stranger.register("/register", "second").await.expect(403).has("by invitation");
    stranger.attempt("mini-quiz", json!({ "quiz": [1] })).await.expect(401);
    assert_eq!(site.count("SELECT count(*) FROM people").await, 1);
}

#[tokio::test]
async fn a_student_s_invitation_serves_many_and_an_instructor_s_one() {
    let site = TestApp::new().await;
    let admin = site.admin().await;
    admin.post("/admin/access", &[("access", "invitation")]).await.expect(303);
    let invite = async |role| admin.post("/admin/invitations", &[("role", role)]).await.link();
    let (students, staff, expiring) =
        (invite("student").await, invite("instructor").await, invite("admin").await);

    site.guest().register(&students, "one").await.expect(303);
    site.guest().register(&students, "two").await.expect(303);
    admin.post("/admin/invitations/1/revoke", &[]).await.expect(303);
    site.guest().register(&students, "three").await.expect(410);

    let (first, second) = (site.guest(), site.guest());
    let replies = tokio::join!(first.register(&staff, "first"), second.register(&staff, "second"));
    assert_eq!(replies.0.status.as_u16() + replies.1.status.as_u16(), 303 + 410);
    assert_eq!(site.count("SELECT count(*) FROM people WHERE login IN ('first', 'second')").await, 1);
    assert_eq!(site.count("SELECT count(*) FROM people WHERE role = 'instructor'").await, 1);

    site.execute("UPDATE links SET expires_at = unixepoch() - 1").await;
    site.guest().get(&expiring).await.expect(410);
}

#[tokio::test]
async fn a_reset_link_sets_a_password_once_and_is_no_invitation() {
    let site = TestApp::new().await;
    let (admin, student, finder) = (site.admin().await, site.student().await, site.guest());
    let link = admin.post(&format!("/admin/people/{}/link", student.id), &[]).await.link();
    finder.get(&link.replace("reset", "join")).await.expect(410);
    finder.post(&link, &[("password", "short")]).await.expect(422);
    finder.post(&link, &[("password", PASSWORD)]).await.expect(303);
    finder.get("/account").await.has("student");
    student.get("/account").await.expect(303);
    site.guest().post(&link, &[("password", "another password")]).await.expect(410);

    let invitation = admin.post("/admin/invitations", &[("role", "student")]).await.link();
    site.guest().get(&invitation.replace("join", "reset")).await.expect(410);
}

#[tokio::test]
async fn a_disabled_account_is_shut_out_and_keeps_its_work() {
    let site = TestApp::new().await;
    let (admin, anna) = (site.admin().await, site.guest());
    anna.register("/register", "anna").await;
    anna.answer_quiz(true).await;
    let page = format!("/admin/people/{}", site.count("SELECT id FROM people WHERE login = 'anna'").await);

    admin.post(&page, &[("name", "Anna"), ("role", "student"), ("disabled", "true")]).await.expect(303);
    anna.get("/account").await.expect(303);
    anna.sign_in("anna", PASSWORD).await.expect(422).has("disabled");
    admin.post(&page, &[("name", "Anna"), ("role", "student")]).await.expect(303);
    anna.sign_in("anna", PASSWORD).await.expect(303);
    assert_eq!(anna.progress("mini-quiz").await["passed"], true);
}

#[tokio::test]
async fn deleting_an_account_takes_its_work_and_needs_its_login() {
    let site = TestApp::new().await;
    let (admin, student) = (site.admin().await, site.student().await);
    student.answer_quiz(false).await;
    student.post("/tests/mini/start", &[]).await.expect(303);
    admin.lead("Group", &[&student]).await;
    let delete = format!("/admin/people/{}/delete", student.id);

    admin.post(&delete, &[("login", "admin")]).await.expect(422);
    admin.post(&delete, &[("login", "Student")]).await.expect(303);
    let left = "SELECT count(*) FROM (SELECT 1 FROM attempts UNION ALL SELECT 1 FROM progress UNION ALL
        SELECT 1 FROM mistakes UNION ALL SELECT 1 FROM members UNION ALL SELECT 1 FROM sittings)";
    assert_eq!(site.count(left).await, 0);
    student.get("/account").await.expect(303);
}

#[tokio::test]
async fn the_last_administrator_cannot_be_lost() {
    let site = TestApp::new().await;
    let (admin, heir) = (site.admin().await, site.student().await);
    let page = format!("/admin/people/{}", admin.id);
    admin.post(&page, &[("name", "A"), ("role", "student")]).await.expect(422).has("only administrator");
    admin.post(&page, &[("name", "A"), ("role", "admin"), ("disabled", "true")]).await.expect(422);
    admin.post(&format!("{page}/delete"), &[("login", "admin")]).await.expect(422);

    admin
        .post(&format!("/admin/people/{}", heir.id), &[("name", "Ёжиков"), ("role", "admin")])
        .await
        .expect(303);
    admin.post(&page, &[("name", "A"), ("role", "student")]).await.expect(303);
    admin.get("/admin").await.expect(403);
    heir.get("/admin?q=%D0%95%D0%96%D0%98").await.has("/admin/people/2").lacks("/admin/people/1");
}
