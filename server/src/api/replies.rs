//! The bodies of the JSON replies, and the data that a page hands to its widgets.

use serde::Serialize;
use sqlx::FromRow;
use std::collections::BTreeMap;
use txlab_catalogue::Lang;
use txlab_grader::{
    exercise::{Answer, Task},
    verdict::Verdict,
};
use txlab_sim::world::Move;

/// What a person has done on an exercise.
#[derive(Debug, Clone, Default, PartialEq, Serialize, FromRow)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Progress {
    pub attempts: u32,
    /// Wrong answers. One that the simulator could not judge is an attempt, but no failure.
    pub failures: u32,
    pub passed: bool,
    /// The first pass came after the solution was seen.
    pub passed_after_solution: bool,
    pub last_passed: bool,
    /// Why the latest wrong answer failed: `rule:ID`, `goal:ID` or `option:INDEX`.
    pub last_reason: Option<String>,
    /// The version whose options or questions `last_reason` counts. Empty if it names none of those.
    #[serde(skip)]
    pub last_reason_version: String,
    pub last_attempt_at: Option<i64>,
    pub hints: u32,
    pub solution_seen: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Draft {
    pub answer: Answer,
    /// Milliseconds since 1970.
    pub edited_at: i64,
}

/// `POST /api/attempts`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Submitted {
    pub verdict: Verdict,
    pub progress: Progress,
    /// The version that graded it.
    pub version: String,
    /// An attempt with this id was already stored.
    pub duplicate: bool,
}

/// `PUT /api/exercises/{exercise}/draft`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct SavedDraft {
    pub stored: bool,
    /// What the server now holds.
    pub draft: Draft,
}

/// `GET /api/exercises/{exercise}/draft`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct DraftReply {
    pub draft: Option<Draft>,
}

/// `POST /api/exercises/{exercise}/hints`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct HintsReply {
    pub progress: Progress,
}

/// `POST /api/exercises/{exercise}/solution`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct SolutionReply {
    /// Absent only for a broken exercise.
    pub solution: Option<Answer>,
    /// Sanitised HTML.
    pub explanation: String,
    pub progress: Progress,
}

/// `GET /api/progress`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ProgressReply {
    /// By exercise id. An exercise that was never touched is absent.
    pub exercises: BTreeMap<String, Progress>,
}

/// `POST /api/authoring/preview` and `POST /api/authoring/check`
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PreviewReply {
    pub problems: Vec<ProblemView>,
    /// The lesson's HTML, when the draft can be read.
    pub lesson: Option<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ProblemView {
    /// The file's name in the folder, or else its path in the course.
    pub file: String,
    pub editable: bool,
    pub line: u32,
    /// HTML.
    pub message: String,
}

/// Any refusal under `/api/`.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ErrorReply {
    pub error: ErrorBody,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ErrorBody {
    /// The message's key in the catalogue.
    pub code: String,
    /// In the reader's language.
    pub message: String,
}

/// `GET /readyz`
#[derive(Debug, Serialize)]
pub struct Readiness {
    pub ready: bool,
    pub database: DatabaseState,
    pub grading: QueueState,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DatabaseState {
    Ok,
    Unwritable,
    Damaged,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum QueueState {
    Ok,
    Stuck,
}

/// The JSON of the `exercise` widget. Each request adds the reader's `progress` and `draft` to it.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ExerciseData {
    pub id: String,
    pub version: String,
    /// The edition's language, which may not be the reader's.
    pub lang: Lang,
    pub task: Task,
    pub next: Option<NextExercise>,
    /// An author is trying the exercise out, and nothing is recorded.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub preview: Option<PreviewSolution>,
}

/// Where a pass leads.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NextExercise {
    pub url: String,
    pub title: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PreviewSolution {
    pub solution: Option<Answer>,
    /// Sanitised HTML.
    pub explanation: String,
}

/// The JSON of the `schedule` widget, which steps through a final test's `break`.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ScheduleData {
    pub task: Task,
    pub moves: Vec<Move>,
}
