//! Hints and the solution, and the record that they were seen.

use super::{Progress, find, summary};
use crate::{App, Result, Visitor};
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::exercise::Answer;

pub struct Solution {
    /// `None` only for a broken exercise.
    pub answer: Option<Answer>,
    /// Markdown.
    pub explanation: String,
    pub progress: Progress,
}

/// Records that the first `count` hints are open.
pub async fn reveal_hints(app: &App, visitor: &Visitor, exercise: &str, count: u32) -> Result<Progress> {
    let course = app.course();
    let exercise = find(&course, exercise)?;
    let most = exercise.editions.iter().map(|(_, edition)| edition.hints.len()).max();
    let count = count.min(most.and_then(|most| most.try_into().ok()).unwrap_or(0));
    update(app, visitor, exercise, |progress| progress.hints = progress.hints.max(count)).await
}

pub async fn view_solution(app: &App, visitor: &Visitor, exercise: &str, lang: Lang) -> Result<Solution> {
    let course = app.course();
    let exercise = find(&course, exercise)?;
    let edition = exercise.editions.get(lang).clone();
    let explanation = edition.explanation.clone();
    app.limit_grading(visitor)?;
    let answer = app.engine.run(move || edition.solution()).await?;
    let progress = update(app, visitor, exercise, |progress| progress.solution_seen = true).await?;
    Ok(Solution { answer, explanation, progress })
}

async fn update(
    app: &App,
    visitor: &Visitor,
    exercise: &Exercise,
    change: impl FnOnce(&mut Progress),
) -> Result<Progress> {
    let person = visitor.ensure_person().await?;
    let mut tx = app.db.begin().await?;
    let mut progress = summary::read(&mut tx, person, &exercise.id).await?;
    change(&mut progress);
    summary::write(&mut tx, person, &exercise.id, &progress).await?;
    tx.commit().await?;
    Ok(progress.restated(&app.db, exercise))
}
