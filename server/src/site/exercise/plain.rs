//! One exercise on a page of its own, graded on the server.

use super::{
    Brief, controls, follow_up,
    outcome::{self, VerdictView},
    posted::{Posted, Sent},
};
use crate::{
    App, Error, Result, Visitor,
    accounts::token,
    page,
    progress::{self, NewDraft, Progress, Submission, Work},
    site::{markdown, navigation::Link, standing::Status},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    http::StatusCode,
    response::Html,
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise, Lesson};
use txlab_grader::exercise::Answer;

#[derive(Template)]
#[template(path = "site/exercise_page.html")]
struct Page<'a> {
    v: &'a Visitor,
    lesson: Link,
    next: Option<Link>,
    brief: Brief,
    status: String,
    fields: String,
    reply: Reply,
}

/// What stands under the form.
enum Reply {
    Nothing,
    Verdict(VerdictView),
    Solution { answer: String, explanation: String },
    Refusal(String),
}

/// The exercise that a request is about, as it was when the request came.
struct Shown<'a> {
    course: &'a Course,
    lesson: &'a Lesson,
    exercise: &'a Exercise,
    lang: Lang,
}

pub async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    let course = app.course();
    let shown = Shown::find(&course, &id, v.lang)?;
    let work = shown.work(&app, &v).await?;
    let answer = work.drafts.get(&id).map(|draft| &draft.answer);
    shown.render(&app, &v, work.progress.get(&id), answer, Reply::Nothing).await
}

pub async fn send(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    Form(form): Form<Posted>,
) -> Result<(StatusCode, Html<String>)> {
    let course = app.course();
    // The form's own edition, in case the reader has changed language in another tab.
    let lang = form.get("lang").and_then(|code| code.parse().ok()).unwrap_or(v.lang);
    let shown = Shown::find(&course, &id, lang)?;
    let Sent { version, answer, carried } = form.sent(&app.db, shown.exercise, lang)?;
    let current = carried.map(|carried| carried.answer);
    let act = async {
        if let Some(current) = &current {
            let (version, answer) = (shown.exercise.version.clone(), current.clone());
            progress::save_new_draft(&app, &v, &id, NewDraft { lang, version, answer, edited_at: None })
                .await?;
        }
        match form.get("action") {
            Some("solution") => {
                let solution = progress::view_solution(&app, &v, &id, lang).await?;
                let task = &shown.exercise.editions.get(lang).task;
                Ok(Reply::Solution {
                    answer: outcome::solution(&app, task, solution.answer, v.lang).await?,
                    explanation: markdown::render(&solution.explanation),
                })
            }
            _ if form.get("step").is_some() => app.limit_grading(&v).map(|()| match current {
                Some(_) => Reply::Nothing,
                None => Reply::Refusal(v.t("server-steps-begin-anew")),
            }),
            _ => {
                let (exercise, version, answer) = (id.clone(), version.to_owned(), answer.clone());
                let submission = Submission { id: token::new(), exercise, version, lang, answer };
                let verdict = progress::submit(&app, &v, submission).await?.verdict;
                VerdictView::new(&app, verdict, v.lang).await.map(Reply::Verdict)
            }
        }
    };
    // A refusal comes back with the form, so that the answer is not lost.
    let (status, reply) = match act.await {
        Ok(reply) => (StatusCode::OK, reply),
        Err(error)
            if error.status != StatusCode::INTERNAL_SERVER_ERROR && !matches!(answer, Answer::Break(_)) =>
        {
            (error.status, Reply::Refusal(v.say(&error.message)))
        }
        Err(error) => return Err(error),
    };
    let work = shown.work(&app, &v).await?;
    Ok((status, shown.render(&app, &v, work.progress.get(&id), current.as_ref(), reply).await?))
}

impl<'a> Shown<'a> {
    fn find(course: &'a Course, id: &str, lang: Lang) -> Result<Self> {
        let (lesson, exercise) = course.exercise(id).ok_or_else(Error::not_found)?;
        Ok(Self { course, lesson, exercise, lang })
    }

    async fn work(&self, app: &App, v: &Visitor) -> Result<Work> {
        Work::read(&app.db, v.person_id(), std::slice::from_ref(self.exercise), self.lang).await
    }

    async fn render(
        &self,
        app: &App,
        v: &Visitor,
        progress: Option<&Progress>,
        answer: Option<&Answer>,
        reply: Reply,
    ) -> Result<Html<String>> {
        let Self { course, lesson, exercise, lang } = *self;
        let form =
            controls::Form { id: &exercise.id, action: &format!("/exercises/{}", exercise.id), lang: v.lang };
        let fields = form.filled(app, &exercise.editions.get(lang).task, answer).await?;
        page(&Page {
            v,
            lesson: Link::lesson(lesson, v.lang),
            next: follow_up(course, lesson, exercise)
                .map(|(lesson, next)| Link::exercise(lesson, next, v.lang)),
            brief: Brief::new(exercise, lang),
            status: Status::of(progress).html(v.lang),
            fields,
            reply,
        })
    }
}
