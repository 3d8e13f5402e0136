//! Turning a visit into the path that a reader sees.

use super::{
    graph::{Close, Jump, Node, Op},
    visits::{Edge, Flow, Incident, VisitId},
};
use crate::{PathStep, action::Action, unit::Start};
use txlab_base::{Message, Span};

/// How far back a path is traced, and through how many calls.
const MAX_STRIDES: usize = 2000;
const MAX_CALL_DEPTH: usize = 4;
const MAX_STEPS: usize = 16;
const EXCERPT_CHARS: usize = 60;

/// One node that a path ran, and how it went on.
#[derive(Debug, Clone, Copy)]
pub struct Stride<'f, 'a> {
    pub visit: VisitId,
    pub node: &'f Node<'a>,
    pub edge: Edge,
    callee_end: Option<VisitId>,
}

pub fn step(span: Span, key: &'static str) -> PathStep {
    PathStep { span, message: Message::new(key) }
}

/// A short piece of code on one line, for a message.
pub fn excerpt(source: &str, span: Span) -> String {
    let words = source.get(span.range()).unwrap_or_default().split_whitespace();
    let mut letters = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let mut text: String = letters.by_ref().take(EXCERPT_CHARS).collect();
    text.extend(letters.next().map(|_| '…'));
    text
}

impl<'f, 'a> Flow<'f, 'a> {
    /// The strides that lead to a visit within its method, from the begin of its latest transaction on.
    pub fn trail(&self, visit: VisitId) -> Vec<Stride<'f, 'a>> {
        let mut strides = Vec::new();
        let mut is_complete = false;
        let links = std::iter::successors(self.visit(visit).from, |link| self.visit(link.visit).from);
        for link in links.take(MAX_STRIDES) {
            let node = self.node(link.visit);
            let stride = Stride { visit: link.visit, node, edge: link.edge, callee_end: link.callee_end };
            if is_complete {
                strides.extend(matches!(node.op, Op::Decision { guards_begin: true, .. }).then_some(stride));
                break;
            }
            strides.push(stride);
            let state = self.state(link.visit);
            is_complete = node.is_begin() && state.depth == 0 && state.failure.is_none();
        }
        strides.reverse();
        strides
    }

    /// Whether a method called on the way began or closed under a condition of its own. The caller
    /// may have settled that condition in a way that cannot be followed.
    pub fn rests_on_callee(&self, visit: VisitId, depth: usize) -> bool {
        let trail = self.trail(visit);
        let decides = |pair: &[Stride]| {
            matches!((&pair[0].node.op, &pair[1].node.op), (Op::Test { .. }, Op::Decision { .. }))
        };
        let halves = trail.iter().filter_map(|stride| stride.callee_end);
        let mut halves = halves.filter(|&end| self.program.is_half[self.unit_of(end)]);
        (depth > 0 && trail.windows(2).any(decides))
            || (depth < MAX_CALL_DEPTH && halves.any(|end| self.rests_on_callee(end, depth + 1)))
    }

    /// How execution gets to an incident, down to the statement in a callee, and then `last` there.
    pub fn explain(&self, source: &str, incident: &Incident, last: &'static str) -> Vec<PathStep> {
        let mut steps = self.path_to(source, incident.visit);
        if let Some(end) = incident.callee_end {
            steps.push(self.call_step(source, incident.visit));
            self.describe(source, end, 1, &mut steps);
        }
        steps.push(step(self.node(incident.callee_end.unwrap_or(incident.visit)).span, last));
        steps
    }

    /// How execution gets to a visit, from the caller that began the transaction.
    pub fn path_to(&self, source: &str, visit: VisitId) -> Vec<PathStep> {
        let mut chain = vec![visit];
        while let Some(&inner) = chain.last()
            && let Some(caller) = self.activations[self.visit(inner).activation as usize].first_caller
            && chain.len() <= MAX_CALL_DEPTH
            && (self.state(inner).outer.levels > 0 || self.state(visit).total() == 0)
        {
            chain.push(caller);
        }
        let mut steps = Vec::new();
        for &link in chain.iter().rev() {
            let unit = &self.program.units[self.unit_of(link)];
            match unit.start {
                _ if !self.is_root(link) => {}
                Start::WriteHandler => steps.push(step(unit.head, "finding-step-write-handler")),
                Start::Inside => steps.push(step(unit.head, "finding-step-entered-inside")),
                _ if self.state(visit).total() == 0 && self.state(visit).closed.is_none() => {
                    steps.push(step(unit.head, "finding-step-entered-outside"));
                }
                _ => {}
            }
            self.describe(source, link, 0, &mut steps);
            if link != visit {
                steps.push(self.call_step(source, link));
            }
        }
        if steps.len() > MAX_STEPS {
            steps.drain(2..steps.len() - (MAX_STEPS - 2));
        }
        steps
    }

    fn call_step(&self, source: &str, visit: VisitId) -> PathStep {
        let span = self.node(visit).span;
        PathStep { span, message: Message::new("finding-step-call").with("code", excerpt(source, span)) }
    }

    fn describe(&self, source: &str, visit: VisitId, depth: usize, steps: &mut Vec<PathStep>) {
        for Stride { visit, node, edge, callee_end } in self.trail(visit) {
            let state = self.state(visit);
            let quoting = |key: &'static str| Message::new(key).with("code", excerpt(source, node.span));
            let message = match (&node.op, edge) {
                (Op::Begin, _) if state.total() > 0 => Message::new("finding-step-begin-nested"),
                (Op::Begin, _) => Message::new("finding-step-begin"),
                (Op::Close { .. }, _) if state.total() == 0 => continue,
                (Op::Close { kind: Close::Commit, .. }, _) => Message::new("finding-step-commit"),
                (Op::Close { .. }, Edge::Raised) => Message::new("finding-step-rollback-throws"),
                (Op::Close { .. }, _) if state.total() > 1 => Message::new("finding-step-rollback-nested"),
                (Op::Close { .. }, _) => Message::new("finding-step-rollback"),
                (Op::Act(Action::Write | Action::Query | Action::Read | Action::Lock), Edge::Raised) => {
                    quoting("finding-step-database-error")
                }
                (Op::Act(_) | Op::Call { .. }, Edge::Raised) if callee_end.is_none() => {
                    quoting("finding-step-call-raises")
                }
                (Op::Call { .. }, _) => {
                    let Some(end) = callee_end else { continue };
                    let after = self.state(end);
                    let has_failed =
                        after.failure.is_some() && state.failure.is_none() && edge != Edge::Raised;
                    let is_half = self.program.is_half[self.unit_of(end)];
                    if (has_failed || is_half) && depth < MAX_CALL_DEPTH && steps.len() < 4 * MAX_STEPS {
                        steps.push(self.call_step(source, visit));
                        self.describe(source, end, depth + 1, steps);
                        continue;
                    }
                    if edge != Edge::Raised {
                        continue;
                    }
                    quoting("finding-step-call-raises")
                }
                (Op::Raise(_), _) => Message::new("finding-step-raise"),
                (Op::Catch(_), Edge::Next) => Message::new("finding-step-caught"),
                (Op::Catch(_), _) => Message::new("finding-step-not-caught"),
                (Op::Decision { holds: true, .. }, _) => quoting("finding-step-condition-true"),
                (Op::Decision { holds: false, .. }, _) => quoting("finding-step-condition-false"),
                (Op::Jump(_), _) if state.total() == 0 => continue,
                (Op::Jump(Jump::Return), _) => Message::new("finding-step-return"),
                (Op::Jump(Jump::Break), _) => Message::new("finding-step-break"),
                (Op::Jump(Jump::Continue), _) => Message::new("finding-step-continue"),
                (Op::Jump(Jump::Goto), _) => Message::new("finding-step-goto"),
                _ => continue,
            };
            steps.push(PathStep { span: node.span, message });
        }
    }
}
