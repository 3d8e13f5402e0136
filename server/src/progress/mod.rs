//! A person's work: attempts, drafts, hints and their summary. Plain forms and the JSON API share these functions.

mod api;
mod attempts;
mod draft;
mod help;
mod merge;
pub mod reason;
mod regrade;
pub mod summary;
mod work;

pub use crate::api::{Draft, Progress, SavedDraft, Submitted};
pub use attempts::{Graded, Submission, submit};
pub(crate) use draft::save_new_draft;
pub use draft::{NewDraft, save_draft};
pub use help::{Solution, reveal_hints, view_solution};
pub use merge::merge_guest;
pub(crate) use regrade::Regrades;
pub use summary::of_person;
pub use work::Work;

use crate::{App, Error, Result, versions};
use axum::Router;
use txlab_course::{Course, Exercise};
use txlab_grader::exercise::{Answer, MAX_ANSWER_BYTES, Task};
use txlab_syntax::Message;

pub fn routes() -> Router<App> {
    api::routes().merge(regrade::routes())
}

/// Final tests are not searched, so nothing here can give away their answers.
fn find<'a>(course: &'a Course, id: &str) -> Result<&'a Exercise> {
    course.exercise(id).map(|(_, exercise)| exercise).ok_or_else(Error::not_found)
}

/// The answer as it is stored, provided that it is of the task's kind and within the limit.
fn encode(answer: &Answer, task: &Task) -> Result<String> {
    if !versions::fits(answer, task) {
        return Err(Error::invalid(Message::new("server-answer-of-other-kind").with("kind", task.kind())));
    }
    let json = serde_json::to_string(answer)?;
    // JSON at most doubles real code, but makes a control character six bytes.
    let size = if let Answer::Code(code) = answer { code.len().max(json.len() / 3) } else { json.len() };
    if size > MAX_ANSWER_BYTES {
        let limit = MAX_ANSWER_BYTES / 1024;
        return Err(Error::too_large(Message::new("server-answer-too-large").with("limit", limit)));
    }
    Ok(json)
}
