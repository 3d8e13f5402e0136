//! A team's own lessons: reloading them, and regrading after a change.

use crate::{
    authoring::publish,
    folder::{Folder, QUIZ},
    support::{COURSE, TestApp, eventually},
};
use std::fs;

const LESSON: &str = "/lessons/mini-transfer";

#[tokio::test]
async fn a_team_s_track_is_served_beside_the_built_in_ones() {
    let (plain, extended) = (TestApp::with(&[]).await, TestApp::with(&["--lessons", COURSE]).await);
    assert_eq!(extended.app.course().tracks.len(), plain.app.course().tracks.len() + 1);
    extended.guest().get(LESSON).await.expect(200);

    // It comes last, yet it is where someone to whom it is assigned begins.
    let (leader, student) = (extended.instructor().await, extended.student().await);
    let first_step = format!("{LESSON}#mini-break\">Start");
    student.get("/course").await.lacks(&first_step);
    let group = leader.lead("Group", &[&student]).await;
    leader.post(&format!("{group}/settings"), &[("track.mini", "on")]).await.expect(303);
    student.get("/course").await.has(&first_step);
}

#[tokio::test]
async fn an_edit_is_served_and_a_broken_one_is_named_while_the_last_good_one_stays() {
    let folder = Folder::with_one_quiz();
    let site = folder.serve().await;
    txlab::courses::watch(&site.app).unwrap();
    let (author, student) = (site.instructor().await, site.student().await);
    let shows = async |text: &str| author.get(LESSON).await.text.contains(text);

    folder.edit(QUIZ, "Who rolls back", "Edited title");
    folder.edit(QUIZ, "\n", "\r\n");
    eventually(async || shows("Edited title").await).await;

    folder.edit(QUIZ, "\"Edited title\"", "Unquoted");
    eventually(async || shows(&format!("{QUIZ}:2: ")).await).await;
    student.get(LESSON).await.has("Edited title").lacks(QUIZ);
    student.answer_quiz(true).await;

    folder.edit(QUIZ, "Unquoted", "\"Mended\"");
    eventually(async || shows("Mended").await).await;
    author.get(LESSON).await.lacks(QUIZ);
}

#[tokio::test]
async fn an_edit_whose_solution_fails_is_not_served() {
    let folder = Folder::new();
    let site = folder.serve().await;
    folder.edit("mini/01-mini-transfer/mini-code/solution.bsl", "ЗафиксироватьТранзакцию();", "");
    let problems = txlab::courses::reload(&site.app).await.unwrap();
    assert!(problems.iter().any(|problem| problem.path.contains("mini-code")), "{problems:?}");
    assert_eq!(site.app.courses.current().generation, 0);
}

#[tokio::test]
async fn a_refused_publication_does_not_take_effect_later() {
    let folder = Folder::with_one_quiz();
    let site = folder.serve().await;
    let author = site.instructor().await;
    fs::create_dir(folder.path("broken")).unwrap();
    fs::write(folder.path("broken/track.toml"), "format = ").unwrap();
    publish(&author, "mini/01-mini-transfer", ("Text.", "Refused text.")).await.expect(422);

    fs::remove_dir_all(folder.path("broken")).unwrap();
    assert_eq!(txlab::courses::reload(&site.app).await.unwrap(), []);
    site.guest().get(LESSON).await.lacks("Refused text.");
    author.get("/authoring/preview?folder=mini/01-mini-transfer").await.has("Refused text.");
}

#[tokio::test]
async fn a_published_lesson_that_no_longer_loads_holds_up_no_other() {
    let folder = Folder::with_one_quiz();
    let site = folder.serve().await;
    let author = site.instructor().await;
    publish(&author, "mini/01-mini-transfer", ("Text.", "Edited.")).await.expect(303);
    author
        .post("/authoring/tracks", &[("id", "ours"), ("title", "Ours"), ("summary", "Ours")])
        .await
        .expect(303);
    let lesson = [("track", "ours"), ("id", "stock"), ("title", "Stock"), ("lang", "en")];
    author.post("/authoring/lessons", &lesson).await.expect(303);
    publish(&author, "ours/01-stock", ("# Stock", "# Stock control")).await.expect(303);

    fs::rename(folder.path("mini"), folder.path("renamed")).unwrap();
    drop(author);
    let site = folder.serve_on(site.into_data()).await;
    site.guest().get("/lessons/stock").await.has("Stock control");
    let author = site.instructor().await;
    author.get("/course").await.has("mini/");

    publish(&author, "ours/01-stock", ("Stock control", "Stock again")).await.expect(303);
    site.guest().get("/lessons/stock").await.has("Stock again");
    author.post("/authoring/withdraw?folder=mini/01-mini-transfer", &[]).await.expect(303);
    assert_eq!(site.app.courses.current().problems, []);
}

#[tokio::test]
async fn regrading_applies_the_changed_exercise_and_keeps_the_history() {
    let folder = Folder::with_one_quiz();
    let site = folder.serve().await;
    let (admin, student, guest) = (site.admin().await, site.student().await, site.guest());
    student.answer_quiz(true).await;
    guest.answer_quiz(false).await;

    folder.edit(QUIZ, "right = true\n", "");
    folder.edit(QUIZ, "\"Any exception\" }\n", "\"Any exception\" }\nright = true\n");
    assert_eq!(txlab::courses::reload(&site.app).await.unwrap(), []);
    assert_eq!(student.progress("mini-quiz").await["passed"], true);
    admin.get("/regrade/mini-quiz").await.has("earlier version</dt><dd>2<");

    admin.post("/regrade/mini-quiz", &[]).await.expect(303);
    eventually(async || admin.get("/regrade/mini-quiz").await.text.contains("is finished")).await;
    admin
        .get("/regrade/mini-quiz")
        .await
        .has("Now pass</dt><dd>1<")
        .has("Now fail</dt><dd>1<")
        .has("version</dt><dd>0<");
    assert_eq!(student.progress("mini-quiz").await["passed"], false);
    assert_eq!(guest.progress("mini-quiz").await["passed"], true);
    assert_eq!(site.count("SELECT count(*) FROM mistakes WHERE reason = 'option:1'").await, 1);
    student.get(&format!("/people/{}/exercises/mini-quiz", student.id)).await.has("Before regrading: Passed");
}
