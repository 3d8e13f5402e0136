//! What a rule reports.

use serde::{Deserialize, Serialize};
use txlab_syntax::{Message, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Safe as far as can be seen, but departs from the standard.
    Style,
    /// Likely harm that the code alone cannot prove.
    Warning,
    /// Some feasible path goes wrong.
    Error,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    /// A rule's id, or `syntax`.
    pub rule: &'static str,
    pub severity: Severity,
    pub span: Span,
    pub message: Message,
    /// How execution gets there. Every `error` but a syntax error has one.
    pub path: Vec<PathStep>,
    pub fix: Option<Fix>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PathStep {
    pub span: Span,
    pub message: Message,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Fix {
    pub title: Message,
    /// In order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}
