//! The grader's reply.

use crate::report::Report;
use serde::{Deserialize, Serialize};
use txlab_base::Message;
use txlab_explore::{
    setup::Setup,
    world::{Halt, Move, Place},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Verdict {
    pub passed: bool,
    pub outcome: Outcome,
    pub conditions: Vec<Condition>,
    /// What the checker says of a `code` or `order` answer, blocking or not.
    pub findings: Vec<Report>,
    /// The author's words on this answer: a known mistake, a chosen option, a found fault.
    pub feedback: Vec<Feedback>,
    /// The counterexample of a failed answer, or else a run worth watching.
    pub run: Option<Run>,
    /// What a passing program withstood.
    pub survived: Option<Survived>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Passed,
    Failed,
    /// The answer uses something that the simulator lacks: no mistake of the student's.
    Unsupported,
    /// A budget ran out before the answer was proved right or wrong.
    OutOfBudget,
    /// The answer is too large, or not of this exercise's kind.
    Refused,
    /// The exercise itself is wrong.
    Broken,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Condition {
    /// A goal's id, or a built-in one such as `rules`.
    pub id: String,
    pub text: Text,
    /// `None` when it could not be judged.
    pub met: Option<bool>,
    /// For an unmet one: what happened, and what was expected.
    pub details: Vec<Text>,
    pub place: Option<Place>,
}

/// Words from the catalogue, or the author's own, where backticks mark code.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Text {
    Authored(String),
    Message(Message),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Feedback {
    pub text: String,
    /// The quiz option's index or the review's line that it is about.
    pub about: Option<u32>,
    pub right: bool,
}

/// Enough to replay a run on the timeline.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Run {
    pub title: String,
    pub setup: Setup,
    pub moves: Vec<Move>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Survived {
    pub scenarios: u32,
    /// Distinct steps that were made to fail.
    pub failures: u32,
    /// Orders of the clients' steps, not counting failures. Stops growing at 2^53.
    pub interleavings: u64,
}

impl Verdict {
    /// Passes when every condition is met.
    pub(crate) fn of(conditions: Vec<Condition>) -> Self {
        let passed = conditions.iter().all(|condition| condition.met == Some(true));
        let outcome = if passed { Outcome::Passed } else { Outcome::Failed };
        Self {
            passed,
            outcome,
            conditions,
            findings: Vec::new(),
            feedback: Vec::new(),
            run: None,
            survived: None,
        }
    }

    pub fn refusal(reason: Message) -> Self {
        let condition = Condition::built_in("answer", Message::new("grader-condition-answer"), vec![reason]);
        Self { outcome: Outcome::Refused, ..Self::of(vec![condition]) }
    }

    pub(crate) fn halted(halt: Halt) -> Self {
        Self { outcome: halt.kind.into(), ..Self::of(vec![Condition::halted(halt)]) }
    }

    /// Why it failed: the rules that block it, then the ids of its unmet conditions.
    pub fn reasons(&self) -> Vec<&str> {
        let rules = self.findings.iter().filter(|report| report.blocks).map(|report| report.rule.as_str());
        let unmet = self.conditions.iter().filter(|condition| condition.met == Some(false));
        let mut reasons = Vec::new();
        for reason in rules.chain(unmet.map(|condition| condition.id.as_str())) {
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
        reasons
    }
}

impl Condition {
    /// Met when there is nothing to complain of.
    pub(crate) fn built_in(id: &str, text: Message, complaints: Vec<Message>) -> Self {
        Self {
            id: id.to_owned(),
            text: Text::Message(text),
            met: Some(complaints.is_empty()),
            details: complaints.into_iter().map(Text::Message).collect(),
            place: None,
        }
    }

    pub(crate) fn halted(halt: Halt) -> Self {
        use txlab_explore::world::HaltKind;
        let (id, text) = match halt.kind {
            HaltKind::Syntax => ("syntax", Message::new("grader-condition-syntax")),
            HaltKind::Unsupported => ("supported", Message::new("grader-condition-supported")),
            HaltKind::Budget => ("finishes", Message::new("grader-condition-finishes")),
            HaltKind::Setup => ("exercise", Message::new("grader-condition-exercise")),
        };
        Self { place: halt.place, ..Self::built_in(id, text, vec![halt.message]) }
    }
}
