//! New tracks, lessons and exercises. Each starts as a small one that passes every check.

use super::{
    change,
    folder::{Folder, Texts, checked_id},
    index, publish, revisions,
};
use crate::{App, Error, PersonId, Result, Role, Visitor};
use axum::{
    Form,
    extract::State,
    response::{IntoResponse, Redirect, Response},
};
use rust_embed::Embed;
use serde::Deserialize;
use txlab_catalogue::Lang;
use txlab_course::{FORMAT, Problem, scaffold};
use txlab_syntax::Message;

const MAX_TITLE_LETTERS: usize = 200;

/// A folder for each kind of exercise but `code`, which the course's own scaffold supplies.
#[derive(Embed)]
#[folder = "src/authoring/starters"]
struct Starters;

#[derive(Default, Deserialize)]
pub struct NewTrack {
    pub id: String,
    pub title: String,
    pub summary: String,
}

#[derive(Default, Deserialize)]
pub struct NewLesson {
    pub track: String,
    pub id: String,
    pub title: String,
    /// Left out for both languages.
    pub lang: Option<String>,
}

/// Students see no track that has no lessons, so a new one is published at once.
pub async fn track(State(app): State<App>, v: Visitor, Form(form): Form<NewTrack>) -> Result<Response> {
    let author = v.require(Role::Instructor)?.id;
    match add_track(&app, author, &form, v.lang).await {
        Ok(id) => Ok(Redirect::to(&format!("/authoring?track={id}#new-lesson")).into_response()),
        Err(error) => index::refuse(&app, &v, error, form, NewLesson::default()).await,
    }
}

pub async fn lesson(State(app): State<App>, v: Visitor, Form(form): Form<NewLesson>) -> Result<Response> {
    let author = v.require(Role::Instructor)?.id;
    match add_lesson(&app, author, &form).await {
        Ok(folder) => Ok(Redirect::to(&folder.url("edit")).into_response()),
        Err(error) => index::refuse(&app, &v, error, NewTrack::default(), form).await,
    }
}

fn checked_title(typed: &str) -> Result<String> {
    let title = typed.split_whitespace().collect::<Vec<_>>().join(" ");
    if (1..=MAX_TITLE_LETTERS).contains(&title.chars().count()) {
        return Ok(title);
    }
    Err(Error::invalid(Message::new("authoring-bad-title").with("limit", MAX_TITLE_LETTERS)))
}

fn taken(id: &str) -> Error {
    Error::invalid(Message::new("authoring-id-taken").with("id", id))
}

fn refusal(problem: Problem) -> Error {
    Error::invalid(problem.message)
}

async fn add_track(app: &App, author: PersonId, form: &NewTrack, lang: Lang) -> Result<String> {
    let id = checked_id(&form.id)?;
    // A JSON string is also a TOML one.
    let [title, summary] =
        [checked_title(&form.title)?, checked_title(&form.summary)?].map(serde_json::Value::from);
    let file = format!("format = {FORMAT}\norder = 100\ntitle = {title}\nsummary = {summary}\n");
    let folder = Folder::try_from(id.clone())?;
    let inside = format!("{id}/");
    if id == "pages"
        || app.courses.current().files.keys().any(|path| path.to_lowercase().starts_with(&inside))
    {
        return Err(taken(&id));
    }
    let ((), applied) = change::apply(app, &folder, author, |texts| {
        *texts = Texts::from([("track.toml".to_owned(), file)]);
        Ok(())
    })
    .await?;
    match publish::publish(app, &folder, author, applied.after).await?.first() {
        Some(problem) => {
            Err(Error::invalid(Message::new("authoring-refused").with("problem", problem.say(lang))))
        }
        None => Ok(id),
    }
}

async fn add_lesson(app: &App, author: PersonId, form: &NewLesson) -> Result<Folder> {
    let (id, title, course) = (checked_id(&form.id)?, checked_title(&form.title)?, app.course());
    let track = course.tracks.iter().find(|track| track.id == form.track).ok_or_else(Error::not_found)?;
    let drafts = revisions::latest(&app.db).await?;
    let drafts = drafts
        .iter()
        .filter(|each| each.kind != revisions::RevisionKind::Withdrawn)
        .map(|each| each.folder.as_str());
    let mut last = 0;
    for (of_track, name) in course
        .lessons()
        .map(|lesson| lesson.path.as_str())
        .chain(drafts)
        .filter_map(|path| path.split_once('/'))
    {
        let numbered = name.split_once('-').and_then(|(number, id)| Some((number.parse::<u32>().ok()?, id)));
        let (number, other) = numbered.unwrap_or((0, name));
        if other == id {
            return Err(taken(&id));
        }
        if of_track == track.id {
            last = last.max(number);
        }
    }
    let folder = Folder::try_from(format!("{}/{:02}-{id}", track.id, last.saturating_add(1)))?;
    let mut new = folder.texts(&scaffold::lesson(folder.path()).map_err(refusal)?);
    if let Some(lang) = form.lang.as_deref().and_then(|code| code.parse::<Lang>().ok()) {
        new.retain(|name, _| !name.ends_with(".md") || *name == format!("{lang}.md"));
    }
    for text in change::lesson_texts(&mut new) {
        *text = format!("# {title}\n{}", text.split_once('\n').unwrap_or_default().1);
    }
    change::apply(app, &folder, author, |texts| {
        if !texts.is_empty() {
            return Err(taken(&id));
        }
        *texts = new;
        Ok(())
    })
    .await?;
    Ok(folder)
}

/// Adds an exercise to a lesson, or to a track's final test. Returns the name of its main file.
pub fn exercise(app: &App, folder: &Folder, texts: &mut Texts, id: &str, kind: &str) -> Result<String> {
    let id = checked_id(id)?;
    let home = if folder.is_track() { format!("exam/{id}") } else { id.clone() };
    let main_file = format!("{home}/exercise.toml");
    if texts.contains_key(&main_file) || app.course().all_exercises().any(|other| other.id == id) {
        return Err(taken(&id));
    }
    if kind == "code" {
        texts.extend(
            folder.texts(&scaffold::exercise(&format!("{}/{home}", folder.path())).map_err(refusal)?),
        );
    } else {
        texts.extend(Starters::iter().filter_map(|path| {
            let name = path.strip_prefix(kind)?.strip_prefix('/')?;
            Some((format!("{home}/{name}"), txlab_course::clean_text(&Starters::get(&path)?.data).ok()?))
        }));
    }
    if !texts.contains_key(&main_file) {
        return Err(Error::invalid(Message::new("server-unreadable-request")));
    }
    for text in change::lesson_texts(texts) {
        *text = format!("{}\n\n{{{{exercise {id}}}}}\n", text.trim_end());
    }
    Ok(main_file)
}
