//! The editor's front page: every track and lesson, and forms for new ones.

use super::{
    create::{NewLesson, NewTrack},
    folder::{Folder, title_of},
    revisions::{self, Head, Revision, RevisionKind},
};
use crate::{App, Error, Result, Role, Visitor, page, site::html::with_code};
use askama::Template;
use axum::{
    extract::{Query, State},
    response::{Html, IntoResponse, Response},
};
use serde::Deserialize;
use std::collections::BTreeSet;

#[derive(Template)]
#[template(path = "authoring/index.html")]
struct Index<'a> {
    v: &'a Visitor,
    /// Each track's own row, and its lessons'.
    tracks: Vec<(Row, Vec<Row>)>,
    refusal: Option<String>,
    new_track: NewTrack,
    new_lesson: NewLesson,
}

struct Row {
    folder: Folder,
    url: String,
    /// HTML.
    title: String,
    /// A tag's class and words.
    state: Option<(&'static str, String)>,
    last_edit: String,
}

#[derive(Deserialize)]
pub struct Chosen {
    #[serde(default)]
    track: String,
}

pub async fn show(
    State(app): State<App>,
    v: Visitor,
    Query(Chosen { track }): Query<Chosen>,
) -> Result<Html<String>> {
    v.require(Role::Instructor)?;
    render(&app, &v, None, NewTrack::default(), NewLesson { track, ..NewLesson::default() }).await
}

/// The page again, with what was typed and why it was refused.
pub async fn refuse(
    app: &App,
    v: &Visitor,
    error: Error,
    track: NewTrack,
    lesson: NewLesson,
) -> Result<Response> {
    if !error.status.is_client_error() {
        return Err(error);
    }
    Ok((error.status, render(app, v, Some(v.say(&error.message)), track, lesson).await?).into_response())
}

async fn render(
    app: &App,
    v: &Visitor,
    refusal: Option<String>,
    new_track: NewTrack,
    new_lesson: NewLesson,
) -> Result<Html<String>> {
    let (course, edited) = (app.course(), revisions::latest(&app.db).await?);
    let served =
        course.tracks.iter().map(|track| &track.path).chain(course.lessons().map(|lesson| &lesson.path));
    let paths = served.chain(edited.iter().map(|revision| &revision.folder));
    let folders: BTreeSet<_> = paths.filter_map(|path| Folder::try_from(path.clone()).ok()).collect();
    // A track that is gone from the course still lists its lessons, so that their texts can be reached.
    let mut ids: Vec<_> = folders.iter().map(Folder::track).collect::<BTreeSet<_>>().into_iter().collect();
    ids.sort_by_key(|id| course.tracks.iter().position(|track| track.id == *id).unwrap_or(usize::MAX));

    let mut tracks = Vec::new();
    for id in ids {
        let mut lessons = Vec::new();
        for folder in folders.iter().filter(|folder| folder.track() == id && !folder.is_track()) {
            lessons.push(row(app, v, folder.clone(), &edited).await?);
        }
        tracks.push((row(app, v, Folder::try_from(id.to_owned())?, &edited).await?, lessons));
    }
    page(&Index { v, tracks, refusal, new_track, new_lesson })
}

async fn row(app: &App, v: &Visitor, folder: Folder, edited: &[Revision]) -> Result<Row> {
    let snapshot = app.courses.current();
    let track = snapshot.course.tracks.iter().find(|track| track.path == folder.path());
    let lesson = snapshot.course.lessons().find(|lesson| lesson.path == folder.path());
    let mut title = track
        .map(|track| track.title.get(v.lang))
        .or(lesson.map(|lesson| &lesson.article.get(v.lang).title))
        .cloned();
    let is_served = title.is_some();
    let latest = edited.iter().find(|revision| revision.folder == folder.path());
    let state = match latest {
        None => None,
        Some(revision) if revision.kind == RevisionKind::Withdrawn => {
            (!is_served).then_some(("", "authoring-state-withdrawn"))
        }
        Some(_) => {
            let texts = Head::read(app, &folder).await?.texts;
            title = title_of(&texts, v.lang).map(str::to_owned).or(title);
            Some(match is_served {
                false => ("warning", "authoring-state-draft"),
                true if texts != folder.texts(&snapshot.files) => ("warning", "authoring-state-changed"),
                true => ("good", "authoring-state-published"),
            })
        }
    };
    let is_gone = !is_served && latest.is_none_or(|revision| revision.kind == RevisionKind::Withdrawn);
    Ok(Row {
        url: folder.url(if is_gone { "history" } else { "edit" }),
        title: with_code(title.as_deref().unwrap_or(folder.path())),
        state: state.map(|(class, key)| (class, v.t(key))),
        last_edit: latest.map_or(String::new(), |revision| super::history::byline(revision, v)),
        folder,
    })
}
