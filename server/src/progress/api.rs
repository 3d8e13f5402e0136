//! The JSON routes of `docs/http-api.md`.

use super::{NewDraft, SavedDraft, Submission, Submitted, Work};
use crate::{
    App, Result, Visitor,
    api::{DraftReply, HintsReply, ProgressReply, SolutionReply},
    site::markdown,
    web::methods::{get, post, put},
};
use axum::{
    Json, Router,
    extract::{Path, Query, State},
};
use serde::Deserialize;
use txlab_catalogue::Lang;

pub fn routes() -> Router<App> {
    Router::new()
        .route("/api/attempts", post(attempt))
        .route("/api/exercises/{exercise}/draft", get(draft).merge(put(save_draft)))
        .route("/api/exercises/{exercise}/hints", post(hints))
        .route("/api/exercises/{exercise}/solution", post(solution))
        .route("/api/progress", get(progress))
}

#[derive(Deserialize)]
struct Edition {
    lang: Option<Lang>,
}

#[derive(Deserialize)]
struct Hints {
    count: u32,
}

async fn attempt(
    State(app): State<App>,
    v: Visitor,
    Json(body): Json<Submission>,
) -> Result<Json<Submitted>> {
    super::submit(&app, &v, body).await.map(Json)
}

async fn draft(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    Query(edition): Query<Edition>,
) -> Result<Json<DraftReply>> {
    let course = app.course();
    let exercise = std::slice::from_ref(super::find(&course, &id)?);
    let mut work = Work::read(&app.db, v.person_id(), exercise, edition.lang.unwrap_or(v.lang)).await?;
    Ok(Json(DraftReply { draft: work.drafts.remove(&id) }))
}

async fn save_draft(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    Json(body): Json<NewDraft>,
) -> Result<Json<SavedDraft>> {
    super::save_new_draft(&app, &v, &id, body).await.map(Json)
}

async fn hints(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    Json(body): Json<Hints>,
) -> Result<Json<HintsReply>> {
    Ok(Json(HintsReply { progress: super::reveal_hints(&app, &v, &id, body.count).await? }))
}

async fn solution(
    State(app): State<App>,
    v: Visitor,
    Path(id): Path<String>,
    Json(edition): Json<Edition>,
) -> Result<Json<SolutionReply>> {
    let solution = super::view_solution(&app, &v, &id, edition.lang.unwrap_or(v.lang)).await?;
    let explanation = markdown::render(&solution.explanation);
    Ok(Json(SolutionReply { solution: solution.answer, explanation, progress: solution.progress }))
}

async fn progress(State(app): State<App>, v: Visitor) -> Result<Json<ProgressReply>> {
    let (course, stored) = (app.course(), super::of_person(&app.db, v.person_id()).await?);
    let exercises = stored.into_iter().map(|(id, progress)| match course.exercise(&id) {
        Some((_, exercise)) => (id, progress.restated(&app.db, exercise)),
        None => (id, progress),
    });
    Ok(Json(ProgressReply { exercises: exercises.collect() }))
}
