//! The lesson page. A lesson is rendered once per course and language; a request only fills its slots.

mod example;
mod prepare;

pub use example::render as render_examples;
pub use prepare::{Purpose, prepare};

use super::{
    exercise::controls,
    html::script_json,
    splice::{Deflated, Prepared, Spliced},
    standing::Status,
};
use crate::{App, Error, Result, Visitor, progress::Work};
use askama::Template;
use axum::{
    extract::{Path, State},
    http::HeaderMap,
};
use std::{
    collections::HashMap,
    sync::{Arc, PoisonError, RwLock},
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Lesson};
use txlab_grader::exercise::{Answer, Task};

/// Where the frame takes the lesson. Escaped text and sanitised HTML cannot hold a comment.
const LESSON_SLOT: &str = "<!--slot lesson-->";

#[derive(Default)]
pub struct Cache {
    pages: RwLock<HashMap<(String, Lang), Arc<Page>>>,
    /// One page at a time, or a classroom opening a lesson would render it once for each student.
    preparing: tokio::sync::Mutex<()>,
}

pub struct Page {
    title: String,
    description: String,
    /// Each piece is followed by a slot, for the exercise with this index.
    pieces: Vec<(Prepared, Slot, usize)>,
    end: Prepared,
    statuses: [String; Status::ALL.len()],
    /// All of it with the slots filled for a reader who has done nothing, which packs better than the pieces.
    /// A preview has none.
    untouched: Option<Deflated>,
}

#[derive(Clone, Copy)]
enum Slot {
    /// The `data-passed` attribute.
    Passed,
    Status,
    /// The text area of a `code` exercise.
    Code,
    /// The end of the widget's JSON.
    State,
}

#[derive(Template)]
#[template(path = "site/lesson.html")]
struct Frame<'a> {
    v: &'a Visitor,
    title: &'a str,
    description: &'a str,
    folder: &'a str,
}

pub async fn show(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    request: HeaderMap,
) -> Result<Spliced> {
    let snapshot = app.courses.current();
    let lesson = snapshot.course.lesson(&id).ok_or_else(Error::not_found)?;
    let page = snapshot.rendered.lessons.page(&snapshot.course, (id, v.lang)).await?;
    let work = Work::read(&app.db, v.person_id(), &lesson.exercises, v.lang).await?;
    let frame =
        Frame { v: &v, title: &page.title, description: &page.description, folder: &lesson.path }.render()?;
    let (head, tail) = frame.split_once(LESSON_SLOT).unwrap_or((&frame, ""));
    let mut out = Spliced::new(&request);
    out.push(head);
    let untouched = page.untouched.as_ref().filter(|_| work.is_empty());
    if !untouched.is_some_and(|whole| out.push_deflated(whole)) {
        page.fill(&mut out, lesson, v.lang, &work);
    }
    out.push(tail);
    Ok(out)
}

impl Cache {
    async fn page(&self, course: &Arc<Course>, key: (String, Lang)) -> Result<Arc<Page>> {
        let cached = || self.pages.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        if let Some(page) = cached() {
            return Ok(page);
        }
        let _turn = self.preparing.lock().await;
        if let Some(page) = cached() {
            return Ok(page);
        }
        let (course, (id, lang)) = (Arc::clone(course), key.clone());
        let page = tokio::task::spawn_blocking(move || prepare(&course, &id, lang, Purpose::Study));
        let page = Arc::new(page.await??);
        self.pages.write().unwrap_or_else(PoisonError::into_inner).insert(key, Arc::clone(&page));
        Ok(page)
    }
}

impl Page {
    /// The lesson alone, as a reader sees it before doing any of it.
    pub fn html(&self, lesson: &Lesson, lang: Lang) -> String {
        let mut out = Spliced::new(&HeaderMap::new());
        self.fill(&mut out, lesson, lang, &Work::default());
        String::from_utf8_lossy(&out.finish()).into_owned()
    }

    fn fill(&self, out: &mut Spliced, lesson: &Lesson, lang: Lang, work: &Work) {
        for (piece, slot, index) in &self.pieces {
            out.push_prepared(piece);
            let exercise = &lesson.exercises[*index];
            let (progress, draft) = (work.progress.get(&exercise.id), work.drafts.get(&exercise.id));
            match slot {
                Slot::Passed if Status::of(progress).is_passed() => out.push(" data-passed"),
                Slot::Passed => {}
                Slot::Status => out.push(&self.statuses[Status::of(progress) as usize]),
                Slot::Code => match (draft.map(|draft| &draft.answer), &exercise.editions.get(lang).task) {
                    (Some(Answer::Code(code)), _) => out.push(&controls::textarea(code, lang)),
                    (_, Task::Code(task)) => out.push(&controls::textarea(&task.stage.program.text, lang)),
                    _ => {}
                },
                Slot::State => {
                    out.push(&format!(
                        ",\"progress\":{},\"draft\":{}",
                        script_json(&progress),
                        script_json(&draft)
                    ));
                }
            }
        }
        out.push_prepared(&self.end);
    }
}
