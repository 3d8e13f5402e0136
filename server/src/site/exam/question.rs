//! One question of an open sitting.

use super::{
    find,
    sitting::{Question, Sitting, already_finished},
};
use crate::{
    App, Error, Result, Role, Visitor,
    api::ScheduleData,
    page,
    site::{
        exercise::{Brief, controls, outcome, posted::Posted},
        html::script_json,
    },
    versions::Carried,
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::{
    exercise::{Answer, BreakTask, Stage, Task},
    verdict::{Outcome, Verdict},
};

#[derive(Template)]
#[template(path = "site/exam_question.html")]
struct Page<'a> {
    v: &'a Visitor,
    track: &'a str,
    title: &'a str,
    sitting: i64,
    position: u32,
    /// Each question's position, and whether it has an answer.
    marks: Vec<(u32, bool)>,
    brief: Brief,
    fields: String,
    /// The name of the widget that improves the fields, its language and its JSON.
    widget: Option<(&'static str, &'static str, String)>,
    warning: Option<Warning>,
}

/// Why the question is shown again. It never says whether an answer is right.
struct Warning {
    headline: String,
    details: Vec<String>,
}

impl Warning {
    fn of(headline: String) -> Self {
        Self { headline, details: Vec::new() }
    }
}

/// What a request about a question is about.
struct Place {
    track: String,
    title: String,
    sitting: Sitting,
    questions: Vec<Question>,
    position: u32,
    exercise: Exercise,
    is_answered: bool,
    /// The saved answer, as far as it fits the exercise as it is now.
    saved: Option<Carried>,
}

impl Place {
    /// `None` when no sitting is open, or the question has left the pool.
    async fn find(app: &App, v: &Visitor, id: String, position: u32) -> Result<Option<Self>> {
        let (person, course) = (v.require(Role::Student)?, app.course());
        let (track, exam) = find(&course, &id)?;
        let Some(sitting) = Sitting::latest(&app.db, person.id, &id).await?.filter(Sitting::is_open) else {
            return Ok(None);
        };
        let questions = sitting.questions(&app.db).await?;
        let question =
            questions.iter().find(|each| each.position == position).ok_or_else(Error::not_found)?;
        let title = track.title.get(v.lang).clone();
        let Some(exercise) = question.exercise(exam).cloned() else { return Ok(None) };
        let (is_answered, saved) =
            (question.answer().is_some(), question.carried(&app.db, &exercise, sitting.lang()));
        Ok(Some(Self { track: id, title, sitting, questions, position, exercise, is_answered, saved }))
    }

    /// The saved answer cannot be shown as it was meant. It keeps its result until the student gives another.
    fn has_outdated_answer(&self) -> bool {
        self.is_answered && !self.saved.as_ref().is_some_and(|saved| saved.is_exact)
    }

    /// Whether the student has left the form as [`show`] fills it.
    fn is_unchanged(&self, answer: &Answer) -> bool {
        let in_order = |answer: &Answer| {
            let mut answer = answer.clone();
            match &mut answer {
                Answer::Quiz(chosen) => chosen.sort_unstable(),
                Answer::Review(lines) => lines.sort_unstable(),
                _ => {}
            }
            answer
        };
        match &self.saved {
            Some(saved) => in_order(&saved.answer) == in_order(answer),
            None => is_blank(answer, self.task()),
        }
    }

    fn task(&self) -> &Task {
        &self.exercise.editions.get(self.sitting.lang()).task
    }

    async fn render(
        &self,
        app: &App,
        v: &Visitor,
        answer: Option<&Answer>,
        warning: Option<Warning>,
    ) -> Result<Response> {
        let action = format!("/tests/{}/questions/{}", self.track, self.position);
        let form = controls::Form { id: "question", action: &action, lang: v.lang };
        let widget = match self.task() {
            Task::Code(task) => Some(("editor", task.stage.language.extension(), String::new())),
            Task::Break(task) => {
                let moves = if let Some(Answer::Break(moves)) = answer { moves.clone() } else { Vec::new() };
                Some(("schedule", "", script_json(&ScheduleData { task: unjudged(task), moves })))
            }
            _ => None,
        };
        let page = page(&Page {
            v,
            track: &self.track,
            title: &self.title,
            sitting: self.sitting.id,
            position: self.position,
            marks: self.questions.iter().map(|each| (each.position, each.answer().is_some())).collect(),
            brief: Brief::of_edition(&self.exercise, self.sitting.lang(), v.lang),
            fields: form.filled(app, self.task(), answer).await?,
            widget,
            warning,
        });
        Ok(page?.into_response())
    }
}

/// Enough to step through a `break`, with nothing by which to judge it.
fn unjudged(task: &BreakTask) -> Task {
    let stage = Stage { probes: Vec::new(), ..task.stage.clone() };
    Task::Break(BreakTask { stage, scenario: task.scenario.clone(), goals: Vec::new() })
}

pub async fn show(
    State(app): State<App>,
    v: Visitor,
    Path((id, position)): Path<(String, u32)>,
) -> Result<Response> {
    let Some(place) = Place::find(&app, &v, id.clone(), position).await? else {
        return Ok(Redirect::to(&format!("/tests/{id}")).into_response());
    };
    let warning = place.has_outdated_answer().then(|| Warning::of(v.t("exam-changed-since-saved")));
    place.render(&app, &v, place.saved.as_ref().map(|saved| &saved.answer), warning).await
}

pub async fn save(
    State(app): State<App>,
    v: Visitor,
    Path((id, position)): Path<(String, u32)>,
    Form(form): Form<Posted>,
) -> Result<Response> {
    // A form left open since an earlier sitting holds the answer to another question.
    let is_current = |place: &Place| form.get("sitting") == Some(&place.sitting.id.to_string());
    let place = Place::find(&app, &v, id, position).await?.filter(is_current).ok_or_else(already_finished)?;
    let sent = form.sent(&app.db, &place.exercise, place.sitting.lang())?;
    let answer = match sent.carried {
        Some(carried) if carried.is_exact => carried.answer,
        carried => {
            app.limit_grading(&v)?;
            let (answer, warning) =
                (carried.map(|carried| carried.answer), Warning::of(v.t("exam-changed-meanwhile")));
            let page = place.render(&app, &v, answer.as_ref(), Some(warning)).await?;
            return Ok((StatusCode::CONFLICT, page).into_response());
        }
    };
    if form.get("step").is_some() {
        app.limit_grading(&v)?;
        return place.render(&app, &v, Some(&answer), None).await;
    }
    let is_passed_by = (!place.is_answered || place.has_outdated_answer()) && place.is_unchanged(&answer);
    if !is_passed_by {
        let verdict = match app.grade(&v, &place.exercise, place.sitting.lang(), answer.clone()).await {
            Ok(verdict) => verdict,
            Err(error) => {
                let warning = Warning::of(v.say(&error.message));
                return Ok((error.status, place.render(&app, &v, Some(&answer), Some(warning)).await?)
                    .into_response());
            }
        };
        if verdict.outcome != Outcome::Refused {
            place.sitting.save(&app.db, position, &place.exercise.version, &answer, verdict.passed).await?;
        }
        let seen = form.get("warned").is_some()
            && verdict.outcome != Outcome::Refused
            && place.is_unchanged(&answer);
        if let Some(warning) = warning(&verdict, place.task(), v.lang).filter(|_| !seen) {
            let page = place.render(&app, &v, Some(&answer), Some(warning)).await?;
            return Ok((StatusCode::UNPROCESSABLE_ENTITY, page).into_response());
        }
    }
    let next =
        form.get("go").and_then(|go| go.parse().ok()).filter(|go| (1..=place.sitting.total).contains(go));
    let path = next.map_or(String::new(), |next| format!("/questions/{next}"));
    Ok(Redirect::to(&format!("/tests/{}{path}", place.track)).into_response())
}

/// Passing a question by does not count as answering it.
fn is_blank(answer: &Answer, task: &Task) -> bool {
    match answer {
        Answer::Code(code) => task.stage().is_some_and(|stage| stage.program.text.trim() == code.trim()),
        Answer::Break(moves) => moves.is_empty(),
        Answer::Predict(values) => values.iter().all(|value| value.trim().is_empty()),
        Answer::Review(lines) => lines.is_empty(),
        Answer::Order(chosen) | Answer::Quiz(chosen) => chosen.is_empty(),
    }
}

/// A typing mistake, or code that the simulator cannot judge, must not cost a point unannounced.
fn warning(verdict: &Verdict, task: &Task, lang: Lang) -> Option<Warning> {
    let syntax: Vec<_> =
        verdict.findings.iter().filter(|finding| finding.rule == txlab_rules::SYNTAX).cloned().collect();
    // Only the first detail: the rest tell the story of a hidden scenario.
    let cause = verdict.conditions.iter().filter_map(|condition| condition.details.first()).take(1);
    let cause = || cause.clone().map(|detail| outcome::words(detail, lang)).collect();
    let (headline, details) = match verdict.outcome {
        Outcome::Failed if !syntax.is_empty() && matches!(task, Task::Code(_)) => {
            let lines = outcome::findings(&syntax, lang)
                .into_iter()
                .map(|each| format!("{} {}", each.line, each.message));
            ("exam-syntax-error", lines.collect())
        }
        Outcome::Passed | Outcome::Failed => return None,
        Outcome::Refused => ("site-verdict-refused", cause()),
        Outcome::Unsupported | Outcome::OutOfBudget | Outcome::Broken => ("exam-cannot-judge", cause()),
    };
    Some(Warning { headline: lang.text(headline), details })
}
