//! An exercise as the grader sees it: in one natural language, with every file inlined.

use crate::derived::Derived;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};
use txlab_base::{Language, Message};
use txlab_explore::{
    setup::{Client, Setup, Source},
    world::Move,
};
use txlab_rules::Severity;

/// The largest answer, in bytes of UTF-8.
pub const MAX_ANSWER_BYTES: usize = 64 * 1024;

/// The name of the source that the student writes or studies, without its extension.
pub const ANSWER: &str = "answer";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Task {
    Code(CodeTask),
    Break(BreakTask),
    Predict(PredictTask),
    Review(ReviewTask),
    Order(OrderTask),
    Quiz(QuizTask),
}

impl Task {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Code(_) => "code",
            Self::Break(_) => "break",
            Self::Predict(_) => "predict",
            Self::Review(_) => "review",
            Self::Order(_) => "order",
            Self::Quiz(_) => "quiz",
        }
    }

    /// The programming language whose engine grades it. Any engine grades a quiz.
    pub fn language(&self) -> Option<Language> {
        match self {
            Self::Review(review) => Some(review.language),
            _ => self.stage().map(|stage| stage.language),
        }
    }

    /// The part of a `code` or `order` task that judges a program.
    pub fn code(&self) -> Option<&CodeTask> {
        match self {
            Self::Code(code) | Self::Order(OrderTask { code, .. }) => Some(code),
            _ => None,
        }
    }

    pub fn code_mut(&mut self) -> Option<&mut CodeTask> {
        match self {
            Self::Code(code) | Self::Order(OrderTask { code, .. }) => Some(code),
            _ => None,
        }
    }

    /// The program that an answer to a `code` or `order` task stands for.
    pub fn program(&self, answer: &Answer) -> Option<String> {
        match (self, answer) {
            (Self::Code(_), Answer::Code(program)) => Some(program.clone()),
            (Self::Order(order), Answer::Order(lines)) => order.assemble(lines),
            _ => None,
        }
    }

    pub fn stage(&self) -> Option<&Stage> {
        match self {
            Self::Code(CodeTask { stage, .. })
            | Self::Order(OrderTask { code: CodeTask { stage, .. }, .. })
            | Self::Break(BreakTask { stage, .. })
            | Self::Predict(PredictTask { stage, .. }) => Some(stage),
            Self::Review(_) | Self::Quiz(_) => None,
        }
    }
}

/// The world around a program.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Stage {
    pub language: Language,
    #[cfg_attr(feature = "typescript", ts(type = "Record<string, unknown>"))]
    pub base: serde_json::Value,
    /// The starter of a `code` exercise, or the program of `break` and `predict`.
    pub program: Source,
    /// Code that the student cannot change.
    pub sources: Vec<Source>,
    /// The sources that the page shows beside the program.
    pub shown: Vec<String>,
    pub probes: Vec<Probe>,
}

impl Stage {
    /// A scenario with `program` in the place of the stage's own.
    pub fn setup(&self, scenario: &Scenario, program: &str) -> Setup {
        let mut base = self.base.clone();
        if let Some(base) = base.as_object_mut() {
            base.extend(scenario.base.clone());
        }
        let program = Source { text: program.to_owned(), ..self.program.clone() };
        Setup {
            language: self.language,
            base,
            sources: std::iter::once(program).chain(self.sources.iter().cloned()).collect(),
            prepare: scenario.prepare.clone(),
            clients: scenario.clients.clone(),
        }
    }
}

/// A named reading of the committed data, for use in goals.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Probe {
    pub name: String,
    pub label: String,
    pub code: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Scenario {
    pub id: String,
    pub title: String,
    /// Replaces these top-level keys of the stage's base.
    #[cfg_attr(feature = "typescript", ts(type = "Record<string, unknown>"))]
    pub base: serde_json::Map<String, serde_json::Value>,
    pub prepare: String,
    pub clients: Vec<Client>,
    /// How many failures may be injected into one run.
    pub failures: u8,
}

/// A win condition.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Goal {
    pub id: String,
    pub text: String,
    /// The scenarios that it applies to; empty for all.
    pub scenarios: Vec<String>,
    /// Only runs for which this condition holds are judged.
    pub when: Option<String>,
    pub expect: String,
    /// Judged after every step, not only at the end. In a `break`: the clients need not finish.
    pub always: bool,
    /// Shown when it is not met.
    pub advice: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CodeTask {
    pub stage: Stage,
    /// Findings of this severity and above fail the answer; `None` leaves it to behaviour.
    pub blocks: Option<Severity>,
    /// Rules that fail the answer whatever their severity.
    pub require: Vec<String>,
    /// Rules that say nothing here.
    pub allow: Vec<String>,
    /// The checker assumes that the program's methods are called inside a transaction.
    #[serde(default)]
    pub in_transaction: bool,
    pub scenarios: Vec<Scenario>,
    pub goals: Vec<Goal>,
    pub mistakes: Vec<Mistake>,
    /// Further cases, if the author has said what may vary.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(skip))]
    pub derived: Option<Derived>,
}

/// A known wrong answer's feedback, shown to an answer that resembles it and fails in the same way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Mistake {
    /// The whole program.
    pub program: String,
    pub feedback: String,
    /// How it fails, worked out when first needed and shared by the task's copies.
    #[serde(skip)]
    pub symptoms: Arc<OnceLock<Symptoms>>,
}

/// What a verdict says, less what depends on the answer's layout and wording.
#[derive(Debug, PartialEq)]
pub struct Symptoms {
    pub(crate) reasons: Vec<String>,
    pub(crate) story: Vec<Message>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct OrderTask {
    /// The chosen lines replace the line of its program that holds only [`ORDER_SLOT`].
    pub code: CodeTask,
    /// Shuffled, distractors included.
    pub lines: Vec<String>,
}

pub const ORDER_SLOT: &str = "...";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BreakTask {
    pub stage: Stage,
    pub scenario: Scenario,
    /// The bad outcome: all of them hold at once.
    pub goals: Vec<Goal>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PredictTask {
    pub stage: Stage,
    pub scenario: Scenario,
    /// Played first; then each client runs to its end, in order.
    pub moves: Vec<Move>,
    pub questions: Vec<Question>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Question {
    pub text: String,
    /// An expression whose value after the run is the right answer.
    pub value: String,
    /// Empty when the student types the value.
    pub choices: Vec<Choice>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Choice {
    pub value: String,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ReviewTask {
    pub language: Language,
    pub text: String,
    pub faults: Vec<Fault>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Fault {
    /// Marking any of these 1-based lines finds it.
    pub lines: Vec<u32>,
    pub explanation: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct QuizTask {
    /// Whether more than one option may be chosen.
    pub multiple: bool,
    pub options: Vec<QuizOption>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct QuizOption {
    pub text: String,
    pub right: bool,
    pub explanation: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Code(String),
    Break(Vec<Move>),
    /// One value per question.
    Predict(Vec<String>),
    /// 1-based lines.
    Review(Vec<u32>),
    /// 0-based indexes into the task's lines.
    Order(Vec<usize>),
    /// 0-based indexes of the chosen options.
    Quiz(Vec<usize>),
}
