//! What the browser asks of the engine. Each request and each reply is one JSON value.

use crate::exercise::{Answer, Task};
use serde::Deserialize;
use txlab_sim::{setup::Setup, world::Move};
use txlab_syntax::Language;

/// The reply is `{"ok": ...}`, or `{"error": "..."}` for a request that cannot be read.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    /// Replies with an array of [`Report`](crate::report::Report). A task applies its own rule settings.
    Check { language: Language, source: String, task: Option<Box<Task>> },
    /// Replies with a [`Verdict`](crate::verdict::Verdict). For `break` and `predict` its `run` is always
    /// set, so grading an empty answer gives the setup to step through.
    Grade { task: Box<Task>, answer: Answer },
    /// Replies with a [`Trace`](txlab_sim::trace::Trace). A move of a waiting client is put off until
    /// it can be made. With `finish`, the clients then run to their ends in order.
    Play { setup: Setup, moves: Vec<Move>, finish: bool },
}
