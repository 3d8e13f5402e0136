//! The editor's page. Every button on it first saves the open file.

use super::{
    change::{self, Merge},
    create,
    folder::{Folder, Texts, title_of},
    preview, publish,
    revisions::Head,
};
use crate::{App, Error, PersonId, Result, Role, Visitor, api::ProblemView, page, site::navigation::Link};
use askama::Template;
use axum::{
    Form,
    extract::{Query, State},
    http::StatusCode,
    response::{Html, IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use txlab_course::Problem;
use txlab_syntax::Message;

const KINDS: [(&str, &str); 6] = [
    ("code", "site-kind-code"),
    ("break", "site-kind-break"),
    ("predict", "site-kind-predict"),
    ("review", "site-kind-review"),
    ("order", "site-kind-order"),
    ("quiz", "site-kind-quiz"),
];

#[derive(Deserialize)]
pub struct Opened {
    folder: Folder,
    file: Option<String>,
    /// What the form that led here did.
    done: Option<Done>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Done {
    Opened,
    Saved,
    Merged,
    Conflict,
    Published,
    Restored,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Sent {
    file: String,
    /// The file's text when the page was opened.
    base: String,
    text: String,
    /// The draft's revision when the page was opened.
    revision: i64,
    action: String,
    /// A file to open, perhaps followed by `:LINE`.
    open: Option<String>,
    delete: Option<String>,
    new_file: String,
    new_exercise: String,
    kind: String,
}

#[derive(Template)]
#[template(path = "authoring/editor.html")]
struct Editor<'a> {
    v: &'a Visitor,
    folder: &'a Folder,
    title: &'a str,
    revision: i64,
    /// The files of each inner folder, by full and short name.
    groups: Vec<(&'a str, Vec<(&'a str, &'a str)>)>,
    file: &'a str,
    base: &'a str,
    text: &'a str,
    /// The lesson's page, once it is published.
    url: Option<String>,
    is_served: bool,
    is_changed: bool,
    regrades: Vec<Link>,
    notice: Option<(&'static str, String)>,
    problems: Vec<ProblemView>,
    kinds: [(&'static str, &'static str); 6],
}

/// What the page has to say beyond the draft itself.
#[derive(Default)]
struct Remarks<'a> {
    notice: Option<(&'static str, String)>,
    problems: &'a [Problem],
    /// The `base` and text of an edit that could not be stored.
    unsaved: Option<(&'a str, &'a str)>,
}

pub async fn show(State(app): State<App>, v: Visitor, Query(opened): Query<Opened>) -> Result<Html<String>> {
    v.require(Role::Instructor)?;
    let notice = opened.done.and_then(|done| match done {
        Done::Opened => None,
        Done::Saved => Some(("good", "authoring-saved")),
        Done::Merged => Some(("good", "authoring-merged")),
        Done::Conflict => Some(("warn", "authoring-saved-with-conflict")),
        Done::Published => Some(("good", "authoring-published-notice")),
        Done::Restored => Some(("good", "authoring-restored")),
    });
    let remarks = Remarks { notice: notice.map(|(tone, key)| (tone, v.t(key))), ..Remarks::default() };
    render(&app, &v, &opened.folder, opened.file.as_deref(), remarks).await
}

pub async fn send(
    State(app): State<App>,
    v: Visitor,
    Query(opened): Query<Opened>,
    Form(sent): Form<Sent>,
) -> Result<Response> {
    let (author, folder) = (v.require(Role::Instructor)?.id, &opened.folder);
    let refuse = async |status: StatusCode, message: Message, problems: &[Problem], unsaved| {
        let remarks = Remarks { notice: Some(("bad", v.say(&message))), problems, unsaved };
        Ok((status, render(&app, &v, folder, Some(&sent.file), remarks).await?).into_response())
    };
    let (merge, applied) = match save(&app, folder, author, &sent).await {
        Ok(saved) => saved,
        Err(error) => {
            return refuse(error.status, error.message, &[], Some((sent.base.as_str(), sent.text.as_str())))
                .await;
        }
    };
    let at = |file: &str, done: Done| {
        let (file, line) = file.split_once(':').map_or((file, String::new()), |(file, line)| {
            (file, format!("&line={}", line.parse().unwrap_or(1)))
        });
        format!(
            "{}{line}&done={}",
            folder.file_url(file),
            serde_json::json!(done).as_str().unwrap_or_default()
        )
    };
    let saved = match merge {
        Merge::Conflict => return Ok(Redirect::to(&at(&sent.file, Done::Conflict)).into_response()),
        Merge::Clean => Done::Merged,
        Merge::Alone if applied.before == applied.after && sent.action != "save" => Done::Opened,
        Merge::Alone => Done::Saved,
    };
    let next = match sent.action.as_str() {
        "preview" | "history" | "download" => Ok(folder.url(&sent.action)),
        // Nobody publishes a colleague's changes unseen.
        "publish" if applied.before != sent.revision => Err(publish::changed_meanwhile()),
        "publish" => match publish::publish(&app, folder, author, applied.after).await {
            Ok(problems) if problems.is_empty() => Ok(at(&sent.file, Done::Published)),
            Ok(problems) => {
                return refuse(
                    StatusCode::UNPROCESSABLE_ENTITY,
                    Message::new("authoring-not-published"),
                    &problems,
                    None,
                )
                .await;
            }
            Err(error) => Err(error),
        },
        _ => match change::apply(&app, folder, author, |texts| arrange(&app, folder, texts, &sent)).await {
            Ok((file, applied)) => {
                Ok(at(&file, if applied.before == applied.after { saved } else { Done::Saved }))
            }
            Err(error) => Err(error),
        },
    };
    match next {
        Ok(url) => Ok(Redirect::to(&url).into_response()),
        Err(error) if error.status.is_client_error() => refuse(error.status, error.message, &[], None).await,
        Err(error) => Err(error),
    }
}

async fn save(app: &App, folder: &Folder, author: PersonId, sent: &Sent) -> Result<(Merge, change::Applied)> {
    let name = change::checked_name(folder, &sent.file)?;
    let (base, text) = (sent.base.replace("\r\n", "\n"), change::checked_text(&sent.text)?);
    change::apply(app, folder, author, |texts| Ok(change::merge(texts, &name, &base, &text))).await
}

/// Adds or deletes files as the form asks, and returns the one to open.
fn arrange(app: &App, folder: &Folder, texts: &mut Texts, sent: &Sent) -> Result<String> {
    if let Some(name) = &sent.delete {
        if matches!(name.as_str(), "lesson.toml" | "track.toml") {
            return Err(Error::invalid(Message::new("authoring-file-needed")));
        }
        change::delete(texts, name);
    }
    match sent.action.as_str() {
        "add-exercise" => create::exercise(app, folder, texts, &sent.new_exercise, &sent.kind),
        "add-file" => {
            let name = change::checked_name(folder, &sent.new_file)?;
            texts.entry(name.clone()).or_default();
            Ok(name)
        }
        _ => Ok(sent.open.clone().unwrap_or_else(|| sent.file.clone())),
    }
}

async fn render(
    app: &App,
    v: &Visitor,
    folder: &Folder,
    file: Option<&str>,
    remarks: Remarks<'_>,
) -> Result<Html<String>> {
    let (Head { revision, texts, .. }, snapshot) = (Head::read(app, folder).await?, app.courses.current());
    let own_text = format!("{}.md", v.lang);
    let wanted = file.into_iter().chain([own_text.as_str(), "ru.md", "en.md", "track.toml"]);
    let found = wanted.filter_map(|name| texts.get_key_value(name)).chain(&texts).next();
    let (file, base, text) = match (remarks.unsaved, found) {
        (Some((base, text)), _) => (file.unwrap_or_default(), base, text),
        (None, Some((name, text))) => (name.as_str(), text.as_str(), text.as_str()),
        (None, None) => return Err(Error::not_found()),
    };
    let served = folder.texts(&snapshot.files);
    let lesson = snapshot.course.lessons().find(|lesson| lesson.path == folder.path());
    let track = snapshot.course.tracks.iter().find(|track| track.path == folder.path());
    let regrades = lesson.iter().flat_map(|lesson| &lesson.exercises);
    let regrades =
        regrades.map(|each| Link::new(format!("/regrade/{}", each.id), &each.editions.get(v.lang).title));
    page(&Editor {
        v,
        folder,
        title: track
            .map(|track| track.title.get(v.lang).as_str())
            .or(title_of(&texts, v.lang))
            .unwrap_or(folder.path()),
        revision,
        groups: groups(&texts),
        file,
        base,
        text,
        url: lesson.map(|lesson| lesson.url()),
        is_served: !served.is_empty(),
        is_changed: served != texts,
        regrades: regrades.collect(),
        notice: remarks.notice,
        problems: preview::views(remarks.problems, folder, &texts, v.lang),
        kinds: KINDS,
    })
}

fn groups(texts: &Texts) -> Vec<(&str, Vec<(&str, &str)>)> {
    let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
    for name in texts.keys() {
        let (inner, short) = name.rsplit_once('/').unwrap_or(("", name));
        groups.entry(inner).or_default().push((name.as_str(), short));
    }
    groups.into_iter().collect()
}
