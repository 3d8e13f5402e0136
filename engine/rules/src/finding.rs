//! What a rule reports.

use serde::{Deserialize, Serialize};
use txlab_base::{Message, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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

impl Finding {
    pub(crate) fn new(rule: &'static str, severity: Severity, span: Span, message: Message) -> Self {
        Self { rule, severity, span, message, path: Vec::new(), fix: None }
    }

    /// Lowers the severity to `limit` if `is_unproven`.
    pub(crate) fn capped(self, limit: Severity, is_unproven: bool) -> Self {
        Self { severity: if is_unproven { self.severity.min(limit) } else { self.severity }, ..self }
    }

    pub(crate) fn with(self, name: &'static str, value: String) -> Self {
        Self { message: self.message.with(name, value), ..self }
    }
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
