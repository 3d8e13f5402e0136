//! A draft as students would see it, and what `course check` says of it.

use super::{
    change,
    folder::{Folder, InFolder, Texts},
    revisions::Head,
};
use crate::{
    App, Error, Result, Role, Visitor,
    api::{PreviewReply, ProblemView},
    site::{
        html::with_code,
        lesson::{self, Purpose},
    },
};
use askama::Template;
use axum::{
    Json,
    extract::{Query, State},
    response::Html,
};
use serde::Deserialize;
use txlab_catalogue::Lang;
use txlab_course::{Course, Files, Problem};
use txlab_syntax::Message;

/// The draft with one file as it stands in the editor, unsaved.
#[derive(Deserialize)]
pub struct Typed {
    folder: Folder,
    file: String,
    text: String,
}

#[derive(Template)]
#[template(path = "authoring/preview.html")]
struct Frame<'a> {
    v: &'a Visitor,
    folder: &'a Folder,
    lesson: String,
}

pub fn views(problems: &[Problem], folder: &Folder, texts: &Texts, lang: Lang) -> Vec<ProblemView> {
    let view = |problem: &Problem| {
        let name = folder.name_of(&problem.path);
        ProblemView {
            editable: name.as_ref().is_some_and(|name| texts.contains_key(name)),
            file: name.unwrap_or_else(|| problem.path.clone()),
            line: problem.line,
            message: with_code(&lang.say(&problem.message)),
        }
    };
    problems.iter().map(view).collect()
}

/// The course as it would be with these texts in the folder.
fn load(served: &Files, folder: &Folder, texts: &Texts) -> Result<Course, Vec<Problem>> {
    let conflict = |(name, text): (&String, &String)| {
        Some(Problem::new(
            format!("{}/{name}", folder.path()),
            change::conflict_line(text)?,
            Message::new("authoring-conflict"),
        ))
    };
    let conflicts: Vec<_> = texts.iter().filter_map(conflict).collect();
    if !conflicts.is_empty() {
        return Err(conflicts);
    }
    let mut files = served.clone();
    folder.replace(&mut files, texts);
    txlab_course::load(&files)
}

pub async fn prove(app: &App, folder: &Folder, texts: Texts) -> Result<Vec<Problem>> {
    let (snapshot, folder) = (app.courses.current(), folder.clone());
    let work = move || match load(&snapshot.files, &folder, &texts) {
        Ok(course) => txlab_course::prove(&course, Some(&format!("{}/", folder.path()))),
        Err(problems) => problems,
    };
    app.background.run(work).await
}

/// `None` for a track, which has no page of its own.
async fn render(
    app: &App,
    folder: &Folder,
    texts: Texts,
    lang: Lang,
) -> Result<Result<Option<String>, Vec<Problem>>> {
    let (snapshot, folder) = (app.courses.current(), folder.clone());
    let work = move || {
        let course = match load(&snapshot.files, &folder, &texts) {
            Ok(course) => course,
            Err(problems) => return Ok(Err(problems)),
        };
        let Some(lesson) = course.lessons().find(|lesson| lesson.path == folder.path()) else {
            return Ok(Ok(None));
        };
        let page = lesson::prepare(&course, &lesson.id, lang, Purpose::Preview)?;
        Ok(Ok(Some(page.html(lesson, lang))))
    };
    app.engine.run(work).await?
}

impl Typed {
    async fn texts(&self, app: &App, v: &Visitor) -> Result<Texts> {
        v.require(Role::Instructor)?;
        let mut texts = Head::read(app, &self.folder).await?.texts;
        texts.insert(change::checked_name(&self.folder, &self.file)?, change::checked_text(&self.text)?);
        Ok(texts)
    }
}

/// Quick: reads the draft and renders it, in the language of the text that is being edited.
pub async fn live(
    State(app): State<App>,
    v: Visitor,
    Json(typed): Json<Typed>,
) -> Result<Json<PreviewReply>> {
    let texts = typed.texts(&app, &v).await?;
    let lang = typed.file.strip_suffix(".md").and_then(|code| code.parse().ok()).unwrap_or(v.lang);
    Ok(Json(match render(&app, &typed.folder, texts.clone(), lang).await? {
        Ok(lesson) => PreviewReply { problems: Vec::new(), lesson },
        Err(problems) => {
            PreviewReply { problems: views(&problems, &typed.folder, &texts, v.lang), lesson: None }
        }
    }))
}

/// Slow: grades every answer and runs every example.
pub async fn check(
    State(app): State<App>,
    v: Visitor,
    Json(typed): Json<Typed>,
) -> Result<Json<PreviewReply>> {
    let texts = typed.texts(&app, &v).await?;
    let problems = prove(&app, &typed.folder, texts.clone()).await?;
    Ok(Json(PreviewReply { problems: views(&problems, &typed.folder, &texts, v.lang), lesson: None }))
}

pub async fn page(
    State(app): State<App>,
    v: Visitor,
    Query(InFolder { folder }): Query<InFolder>,
) -> Result<Html<String>> {
    v.require(Role::Instructor)?;
    match render(&app, &folder, Head::read(&app, &folder).await?.texts, v.lang).await? {
        Ok(lesson) => {
            crate::page(&Frame { v: &v, folder: &folder, lesson: lesson.ok_or_else(Error::not_found)? })
        }
        Err(problems) => {
            let first = problems.first().map(|problem| problem.say(v.lang)).unwrap_or_default();
            Err(Error::invalid(Message::new("authoring-no-preview").with("problem", first)))
        }
    }
}
