//! The web editor of lessons.

use crate::support::{Client, Reply, TestApp};
use serde_json::json;
use std::io::{Cursor, Read};
use txlab::Role;

const FOLDER: &str = "mini/01-mini-transfer";

/// The editor's page for one file, as someone has opened it.
struct Opened {
    client: Client,
    url: String,
    file: String,
    text: String,
    revision: String,
}

impl Opened {
    async fn new(client: &Client, folder: &str, file: &str) -> Self {
        let url = format!("/authoring/edit?folder={folder}");
        let page = client.get(&format!("{url}&file={file}")).await.expect(200).text;
        let field = |name: &str| {
            let value =
                page.split_once(&format!("name=\"{name}\" value=\"")).unwrap().1.split_once('"').unwrap().0;
            let entities = [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
            entities.iter().fold(value.to_owned(), |text, (entity, letter)| text.replace(entity, letter))
        };
        Self {
            client: client.clone(),
            file: field("file"),
            text: field("base"),
            revision: field("revision"),
            url,
        }
    }

    /// Replaces some text and presses a button.
    async fn send(&self, (old, new): (&str, &str), more: &[(&str, &str)]) -> Reply {
        assert!(self.text.contains(old), "{}", self.text);
        let [base, text] =
            [&self.text, &self.text.replacen(old, new, 1)].map(|text| text.replace('\n', "\r\n"));
        let form =
            [("file", self.file.as_str()), ("revision", &self.revision), ("base", &base), ("text", &text)];
        self.client.post(&self.url, &[&form, more].concat()).await
    }
}

const UNCHANGED: (&str, &str) = ("", "");
const SAVE: &[(&str, &str)] = &[("action", "save")];
const PUBLISH: &[(&str, &str)] = &[("action", "publish")];

/// Replaces some of a lesson's English text, and publishes it.
pub async fn publish(author: &Client, folder: &str, change: (&str, &str)) -> Reply {
    Opened::new(author, folder, "en.md").await.send(change, PUBLISH).await
}

#[tokio::test]
async fn a_new_lesson_with_every_kind_of_exercise_is_a_draft_until_published() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    author
        .post("/authoring/tracks", &[("id", "Ours"), ("title", "Our \"own\""), ("summary", "For us")])
        .await
        .expect(303);
    let lesson = [("track", "ours"), ("id", "stock"), ("title", "Stock"), ("lang", "both")];
    assert_eq!(
        author.post("/authoring/lessons", &lesson).await.location(),
        "/authoring/edit?folder=ours/01-stock"
    );
    for kind in ["code", "break", "predict", "review", "order", "quiz"] {
        let add = [("action", "add-exercise"), ("kind", kind), ("new_exercise", &format!("stock-{kind}"))];
        Opened::new(&author, "ours/01-stock", "en.md").await.send(UNCHANGED, &add).await.expect(303);
    }
    site.guest().get("/lessons/stock").await.expect(404);
    site.guest().get("/course").await.lacks("For us");
    author.get("/authoring/preview?folder=ours/01-stock").await.has("When to lock").has("\"preview\":");

    Opened::new(&author, "ours/01-stock", "en.md").await.send(UNCHANGED, PUBLISH).await.expect(303);
    site.guest().get("/lessons/stock").await.has("7 exercises");
    site.guest().get("/search?q=repricing").await.has("#stock-break");
    author.post("/authoring/lessons", &lesson).await.expect(422).has("is taken").has("value=\"Stock\"");
    author.post("/authoring/withdraw?folder=ours", &[]).await.expect(422).has("track.toml");
    author.post("/authoring/withdraw?folder=ours/01-stock", &[]).await.expect(303);
    site.guest().get("/lessons/stock").await.expect(404);
}

#[tokio::test]
async fn a_mistake_is_shown_with_its_place_and_stops_publication() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    let page = Opened::new(&author, FOLDER, "mini-quiz/exercise.toml").await;
    let typed =
        json!({ "folder": FOLDER, "file": page.file, "text": page.text.replace("right = true", "right = ") });
    let problem = &author.post_json("/api/authoring/preview", typed).await.json()["problems"][0];
    assert_eq!((&problem["file"], &problem["line"]), (&json!("mini-quiz/exercise.toml"), &json!(11)));

    let page = Opened::new(&author, FOLDER, "en.md").await;
    page.send(("/rules/unclosed-transaction", "/rules/nothing"), PUBLISH)
        .await
        .expect(422)
        .has("value=\"en.md:");
    site.guest().get("/lessons/mini-transfer").await.lacks("/rules/nothing");
    assert!(Opened::new(&author, FOLDER, "en.md").await.text.contains("/rules/nothing"));
}

#[tokio::test]
async fn the_live_preview_is_sanitised_and_stores_nothing() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    let text = Opened::new(&author, FOLDER, "en.md").await.text + "\n**New** <script>alert(1)</script>";
    let reply = author
        .post_json("/api/authoring/preview", json!({ "folder": FOLDER, "file": "en.md", "text": text }))
        .await;
    reply.has("<strong>New</strong>").lacks("alert(1)");
    assert_eq!(site.count("SELECT count(*) FROM revisions").await, 0);
}

#[tokio::test]
async fn two_people_editing_at_once_lose_nothing() {
    let site = TestApp::new().await;
    let (one, other) = (site.instructor().await, site.account(Role::Instructor, "other").await);
    let open = async |client| Opened::new(client, FOLDER, "en.md").await;
    let (first, second, third) = (open(&one).await, open(&other).await, open(&other).await);
    first.send(("Transferring", "Moving"), SAVE).await.expect(303);
    second.send(("Summary", "In short"), PUBLISH).await.expect(409).has("# Moving").has("## In short");

    assert!(third.send(("Transferring", "Sending"), SAVE).await.location().ends_with("done=conflict"));
    let merged = open(&one).await;
    assert!(
        ["# Moving", "# Sending", "## In short"].iter().all(|line| merged.text.contains(line)),
        "{}",
        merged.text
    );
    merged.send(UNCHANGED, PUBLISH).await.expect(422).has("two versions of these lines");
}

#[tokio::test]
async fn history_shows_each_change_and_restores_any_revision() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    Opened::new(&author, FOLDER, "en.md").await.send(("Transferring", "Moving"), SAVE).await.expect(303);
    let history = author.get(&format!("/authoring/history?folder={FOLDER}")).await;
    history
        .has("<del>− # Transferring points</del>")
        .has("<ins>+ # Moving points</ins>")
        .has("instructor, just now");

    Opened::new(&author, FOLDER, "en.md").await.send(UNCHANGED, &[("delete", "mini-quiz")]).await.expect(303);
    author.get(&format!("/authoring/preview?folder={FOLDER}")).await.expect(200).lacks("Who rolls back");
    author.post(&format!("/authoring/restore?folder={FOLDER}&revision=1"), &[]).await.expect(303);
    author
        .get(&format!("/authoring/preview?folder={FOLDER}"))
        .await
        .has("Transferring")
        .has("Who rolls back");
    author.post("/authoring/restore?folder=mini&revision=1", &[]).await.expect(404);
}

#[tokio::test]
async fn a_download_is_the_drafts_folder() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    Opened::new(&author, FOLDER, "en.md").await.send(("Transferring", "Moving"), SAVE).await.expect(303);
    let reply = author.get(&format!("/authoring/download?folder={FOLDER}")).await;
    let mut archive = zip::ZipArchive::new(Cursor::new(reply.bytes)).unwrap();
    let mut text = String::new();
    archive.by_name("01-mini-transfer/en.md").unwrap().read_to_string(&mut text).unwrap();
    assert!(text.starts_with("# Moving points\n"));
    assert!(archive.by_name("01-mini-transfer/mini-code/starter.bsl").is_ok());
}

#[tokio::test]
async fn bad_names_and_sizes_are_refused_and_the_text_is_kept() {
    let site = TestApp::new().await;
    let author = site.instructor().await;
    for name in ["../ru.md", "/ru.md", "run.sh", ".hidden.md", ""] {
        let page = Opened::new(&author, FOLDER, "en.md").await;
        page.send(("Two writes", "Two writes!"), &[("action", "add-file"), ("new_file", name)])
            .await
            .expect(422);
    }
    let page = Opened::new(&author, FOLDER, "en.md").await;
    assert!(page.text.contains("Two writes!!!!!"));
    page.send(("Summary", &("x".repeat(600_000) + "the end")), SAVE)
        .await
        .expect(413)
        .has("512 KB")
        .has("xthe end");
    author
        .post("/authoring/tracks", &[("id", "наш"), ("title", "a"), ("summary", "b")])
        .await
        .expect(422)
        .has("Latin");
    author
        .post("/authoring/tracks", &[("id", "mini"), ("title", "a"), ("summary", "b")])
        .await
        .expect(422)
        .has("taken");
}

#[tokio::test]
async fn a_student_cannot_read_or_change_lessons_files() {
    let site = TestApp::new().await;
    let student = site.student().await;
    for page in ["", "/edit", "/preview", "/history", "/download"] {
        student.get(&format!("/authoring{page}?folder={FOLDER}")).await.expect(403);
    }
    let form = [("track", "mini"), ("id", "a"), ("title", "a"), ("summary", "a")];
    for action in ["edit", "restore", "withdraw", "tracks", "lessons"] {
        student.post(&format!("/authoring/{action}?folder={FOLDER}"), &form).await.expect(403);
    }
    for action in ["preview", "check"] {
        let typed = json!({ "folder": FOLDER, "file": "en.md", "text": "" });
        student.post_json(&format!("/api/authoring/{action}"), typed).await.expect(403);
    }
}
