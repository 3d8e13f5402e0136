//! What the browser asks of the engine. Each request and each reply is one JSON value.

use crate::{
    CachedEngine,
    exercise::{Answer, Task},
};
use serde::{Deserialize, Serialize};
use txlab_base::Language;
use txlab_explore::{setup::Setup, world::Move};

/// The reply is `{"ok": ...}`, or `{"error": "..."}` for a request that cannot be read.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Request {
    /// Replies with an array of [`Report`](crate::report::Report). A task applies its own rule settings.
    Check { language: Language, source: String, task: Option<Box<Task>> },
    /// Replies with a [`Verdict`](crate::verdict::Verdict). For `break` and `predict` its `run` is always
    /// set, so grading an empty answer gives the setup to step through.
    Grade { task: Box<Task>, answer: Answer },
    /// Replies with a [`Trace`](txlab_explore::trace::Trace). A move of a waiting client is put off until
    /// it can be made. With `finish`, the clients then run to their ends in order.
    Play { setup: Setup, moves: Vec<Move>, finish: bool },
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply<T> {
    Ok(T),
    Error(String),
}

impl CachedEngine {
    /// Answers one [`Request`].
    pub fn handle(&self, request: &str) -> String {
        match serde_json::from_str(request) {
            Ok(Request::Check { language, source, task }) => {
                reply(&Reply::Ok(self.check(language, &source, task.as_deref())))
            }
            Ok(Request::Grade { task, answer }) => reply(&Reply::Ok(self.grade(&task, &answer))),
            Ok(Request::Play { setup, moves, finish }) => {
                reply(&Reply::Ok(self.play(&setup, &moves, finish)))
            }
            Err(error) => reply(&Reply::<()>::Error(error.to_string())),
        }
    }
}

fn reply<T: Serialize>(reply: &Reply<T>) -> String {
    serde_json::to_string(reply).unwrap_or_else(|_| r#"{"error":"the reply is not JSON"}"#.to_owned())
}
