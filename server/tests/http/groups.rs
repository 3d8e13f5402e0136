//! Groups, their settings and their rosters.

use crate::support::{Client, PASSWORD, Reply, TestApp};
use txlab::{Role, teams};

/// Previews the file and confirms it.
async fn import(leader: &Client, group: &str, file: &[u8]) -> Reply {
    let preview = leader.upload(&format!("{group}/roster"), "file", file).await.expect(200);
    let entries = preview.between("name=\"entries\" value=\"", "\"").replace("&#34;", "\"");
    leader.post(&format!("{group}/roster/import"), &[("entries", &entries)]).await.expect(200)
}

fn first_link(imported: &Reply) -> String {
    imported.between(">http://txlab.test", "<")
}

#[tokio::test]
async fn a_roster_from_russian_excel_is_previewed_and_then_makes_accounts() {
    let site = TestApp::new().await;
    let leader = site.instructor().await;
    let group = leader.lead("Стажёры", &[]).await;
    let text = "Список стажёров;\r\nФИО;Почта\r\nЛи Ян;li@a.test\r\n;\r\nКим Юн;\r\nЛи Второй;LI@a.test\r\nЦой;два слова\r\n";
    let file = encoding_rs::WINDOWS_1251.encode(text).0;

    let preview = leader.upload(&format!("{group}/roster"), "file", &file).await;
    preview.has("Import 1 person").has("no login").has("Row 3 has the same login").has("A login is");
    assert_eq!(site.count("SELECT count(*) FROM people").await, 1);

    let link = first_link(&import(&leader, &group, &file).await);
    import(&leader, &group, &file).await.has("Already in the group").lacks("/reset/");
    let student = site.guest();
    student.sign_in("li@a.test", "").await.expect(422);
    student.post(&link, &[("password", PASSWORD)]).await.expect(303);
    student.get("/account").await.has("Ли Ян").has("Стажёры");
}

#[tokio::test]
async fn a_file_that_is_no_roster_is_refused_on_the_members_page() {
    let site = TestApp::new().await;
    let leader = site.instructor().await;
    let roster = format!("{}/roster", leader.lead("Group", &[]).await);
    leader.upload(&roster, "file", b"").await.expect(422).has("No people were found");
    leader.upload(&roster, "file", b"PK\x03\x04").await.expect(422).has("Save it as CSV");
    leader.upload(&roster, "file", &vec![b'a'; 9 << 20]).await.expect(422).has("1024 KB");
}

#[tokio::test]
async fn listing_a_stranger_opens_their_work_only_once_they_agree() {
    let site = TestApp::new().await;
    let (leader, stranger, other) =
        (site.instructor().await, site.student().await, site.account(Role::Student, "other").await);
    let (group, work) = (leader.lead("Group", &[]).await, format!("/people/{}", stranger.id));
    let link = first_link(&import(&leader, &group, b"Login\nstudent").await);
    leader.get(&work).await.expect(404);

    site.guest().register(&link, "newcomer").await.expect(303);
    other.post(&link, &[]).await.expect(422).has("another account");
    assert_eq!(site.count("SELECT count(*) FROM members").await, 0);
    stranger.post(&link, &[]).await.expect(303);
    leader.get(&work).await.expect(200);

    leader.post(&format!("{group}/members/{}/remove", stranger.id), &[]).await.expect(303);
    leader.get(&work).await.expect(404);
}

#[tokio::test]
async fn an_instructor_s_link_opens_only_a_student_s_unused_account() {
    let site = TestApp::new().await;
    let (admin, leader) = (site.admin().await, site.instructor().await);
    let group = leader.lead("Group", &[]).await;
    let lost = first_link(&import(&leader, &group, b"Login\nused\npromoted").await);
    let (used, promoted) = (format!("{group}/members/3/link"), format!("{group}/members/4/link"));

    let again = leader.post(&used, &[]).await.link();
    site.guest().get(&lost).await.expect(410);
    site.guest().post(&again, &[("password", PASSWORD)]).await.expect(303);
    leader.post(&used, &[]).await.expect(403);

    let kept = leader.post(&promoted, &[]).await.link();
    admin.post("/admin/people/4", &[("name", "P"), ("role", "admin")]).await.expect(303);
    site.guest().get(&kept).await.expect(410);
    leader.post(&promoted, &[]).await.expect(403);
    leader.post(&format!("{group}/members/{}/link", admin.id), &[]).await.expect(404);
}

#[tokio::test]
async fn a_member_has_the_earliest_due_date_of_their_groups() {
    let site = TestApp::new().await;
    let (leader, student) = (site.instructor().await, site.student().await);
    let due = async || {
        let assignments = teams::assignments_of(&site.app.db, Some(student.id)).await.unwrap();
        assignments.into_iter().map(|assignment| assignment.due.unwrap()).collect::<Vec<_>>()
    };
    let [late, early] = [leader.lead("A", &[&student]).await, leader.lead("B", &[&student]).await]
        .map(|group| group + "/settings");
    leader.post(&late, &[("track.mini", "on"), ("due.mini", "2099-05-01")]).await.expect(303);
    leader.post(&early, &[("due.mini", "2099-04-01")]).await.expect(303);
    leader
        .post(&early, &[("name", "Typed"), ("due.mini", "soon")])
        .await
        .expect(422)
        .has("not a date")
        .has("Typed");
    assert_eq!(due().await, ["2099-04-01"]);

    // Unticking leaves the old date in its field.
    leader.post(&early, &[("due.mini", "2099-04-01")]).await.expect(303);
    assert_eq!(due().await, ["2099-05-01"]);
}

#[tokio::test]
async fn saving_a_group_keeps_the_assignment_of_a_track_that_is_not_served() {
    let site = TestApp::new().await;
    let leader = site.instructor().await;
    let group = leader.lead("A", &[]).await;
    site.execute("INSERT INTO assignments SELECT id, 'absent', '2099-01-01' FROM groups").await;
    leader.post(&format!("{group}/settings"), &[("name", "B")]).await.expect(303);
    assert_eq!(site.count("SELECT count(*) FROM assignments WHERE track = 'absent'").await, 1);
}

#[tokio::test]
async fn a_colleague_shares_a_group_and_its_deletion_spares_the_work() {
    let site = TestApp::new().await;
    let (leader, student, colleague) =
        (site.instructor().await, site.student().await, site.account(Role::Instructor, "colleague").await);
    let group = leader.lead("Shared", &[&student]).await;
    student.answer_quiz(true).await;
    colleague.get("/groups").await.lacks("Shared");
    leader.post(&format!("{group}/instructors"), &[("login", "student")]).await.expect(422);
    leader.post(&format!("{group}/instructors"), &[("login", "Colleague")]).await.expect(303);
    colleague.get("/groups").await.has("Shared");

    colleague.post(&format!("{group}/instructors/{}/remove", leader.id), &[]).await.expect(303);
    leader.get(&group).await.expect(404);
    colleague.post(&format!("{group}/delete"), &[]).await.expect(303);
    assert_eq!(site.count("SELECT count(*) FROM members").await, 0);
    assert_eq!(student.progress("mini-quiz").await["passed"], true);
}
