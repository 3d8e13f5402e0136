//! Findings with the positions that editors use.

use serde::{Deserialize, Serialize};
use txlab_base::{LineIndex, Message, Position, Span};
use txlab_rules::{Finding, Severity};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Report {
    pub rule: String,
    pub severity: Severity,
    pub range: Range,
    pub message: Message,
    pub path: Vec<Step>,
    pub fix: Option<Fix>,
    /// It fails the exercise.
    pub blocks: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Step {
    pub range: Range,
    pub message: Message,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Fix {
    pub title: Message,
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Edit {
    pub range: Range,
    pub text: String,
}

/// Places findings in their source. None of them blocks yet.
pub fn locate(source: &str, findings: Vec<Finding>) -> Vec<Report> {
    let index = LineIndex::new(source);
    let range = |span: Span| Range { start: index.position(span.start), end: index.position(span.end) };
    let report = |finding: Finding| Report {
        rule: finding.rule.to_owned(),
        severity: finding.severity,
        range: range(finding.span),
        message: finding.message,
        path: finding
            .path
            .into_iter()
            .map(|step| Step { range: range(step.span), message: step.message })
            .collect(),
        fix: finding.fix.map(|fix| Fix {
            title: fix.title,
            edits: fix
                .edits
                .into_iter()
                .map(|edit| Edit { range: range(edit.span), text: edit.text })
                .collect(),
        }),
        blocks: false,
    };
    findings.into_iter().map(report).collect()
}
