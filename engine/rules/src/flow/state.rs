//! The transaction's state on one path.

use super::graph::{Close, NodeId};
use crate::key::Key;
use txlab_base::Span;

/// How many levels one method can hold open before the analysis gives up on it.
pub const MAX_LEVELS: usize = 6;

/// How many levels of its callers a method is told about.
const MAX_OUTER_LEVELS: u8 = 3;

/// The levels that the callers hold.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Outer {
    pub levels: u8,
    /// There are no more than `levels`.
    pub is_exact: bool,
    /// Known only because the code asked, and this path took one of the answers.
    pub is_assumed: bool,
}

/// Why the transaction can no longer commit everything that was asked of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A write or a query failed.
    Statement,
    /// A lock or an object read failed; the documentation does not say outright that this dooms it.
    Doubtful,
    NestedRollback,
    /// It had failed before this method was called.
    Inherited,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Failure {
    pub cause: Cause,
    /// The keyword of the last handler that caught an error, or the nested rollback if that came later.
    pub site: Span,
    /// The whole of that handler.
    pub handler: Span,
    /// The transaction that failed is known of only because the code asked whether there is one.
    pub is_assumed: bool,
}

impl Failure {
    pub fn new(cause: Cause) -> Self {
        Self { cause, site: Span::default(), handler: Span::default(), is_assumed: false }
    }
}

/// An error on its way to a handler.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Thrown {
    pub class: Option<Key>,
    /// A statement of this method raised it, and it surely gets this far.
    pub is_explicit: bool,
    /// It has nothing to do with the transaction's failure, which a handler hid before.
    pub is_aside: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct State {
    /// The nodes that began this method's open levels; the rest are zero.
    levels: [NodeId; MAX_LEVELS],
    pub depth: u8,
    pub outer: Outer,
    /// How many of the callers' levels this method has closed.
    pub borrowed: u8,
    /// How this method closed its last level, if it has begun none since.
    pub closed: Option<Close>,
    pub failure: Option<Failure>,
    pub thrown: Option<Thrown>,
}

impl State {
    pub fn entering(outer: Outer, has_failed: bool) -> Self {
        Self { outer, failure: has_failed.then(|| Failure::new(Cause::Inherited)), ..Self::default() }
    }

    /// The levels known to be open, the callers' included.
    pub fn total(&self) -> u8 {
        self.depth + self.outer.levels
    }

    /// Whether a transaction is open on better evidence than the code's having asked.
    pub fn is_surely_open(&self) -> bool {
        self.depth > 0 || (self.outer.levels > 0 && !self.outer.is_assumed)
    }

    /// Whether the code at `span` runs after a handler has caught the failure and ended.
    pub fn has_hidden_failure_at(&self, span: Span) -> bool {
        self.failure.is_some_and(|failure| failure.site != Span::default() && !failure.handler.contains(span))
    }

    pub fn levels(&self) -> &[NodeId] {
        &self.levels[..self.depth as usize]
    }

    /// Returns false if there is no room for another level.
    pub fn push(&mut self, begin: NodeId) -> bool {
        let Some(level) = self.levels.get_mut(self.depth as usize) else { return false };
        *level = begin;
        self.depth += 1;
        self.closed = None;
        true
    }

    pub fn pop(&mut self, kind: Close) {
        self.depth -= 1;
        self.levels[self.depth as usize] = 0;
        self.closed = Some(kind);
    }

    /// What a method called now sees of its callers.
    pub fn as_outer(&self) -> Outer {
        Outer {
            levels: self.total().min(MAX_OUTER_LEVELS),
            is_exact: self.outer.is_exact && self.total() <= MAX_OUTER_LEVELS,
            is_assumed: self.outer.is_assumed && self.depth == 0,
        }
    }
}
