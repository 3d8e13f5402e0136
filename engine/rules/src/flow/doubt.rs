//! Paths that the search finds but cannot vouch for. A finding on one of them is only a warning.

use super::{
    graph::{Node, NodeId, Op},
    state::Failure,
    visits::{Edge, Flow, VisitId},
};
use crate::{
    dialect::Match,
    key::Key,
    outline::{self, Frame},
    path_key::path_key,
    unit::UnitId,
    walk,
};
use txlab_syntax::tree::{Expr, ExprKind, Handler, Stmt, StmtKind};

/// Only flags go into a call, so conditions this many calls apart are taken as unrelated whatever they ask.
const FAR_CALLS: usize = 3;

impl<'a> Flow<'_, 'a> {
    /// Whether it is a guess that the failure seen at `visit` happens inside the transaction: the two are
    /// many calls apart with a condition between them, or only a helper's renewing it shows that there is one.
    pub fn is_failure_remote(&self, visit: VisitId) -> bool {
        let Some(failure) = self.state(visit).failure else { return false };
        let (mut calls, mut holder) = (self.calls_down_to(&failure, visit), visit);
        while self.state(holder).depth == 0
            && let Some(caller) = self.activations[self.visit(holder).activation as usize].first_caller
        {
            calls.push(caller);
            holder = caller;
        }
        let is_conditional = |&call: &VisitId| self.frames_of(call).iter().any(Frame::is_conditional);
        let is_renewal = |&begin: &NodeId| matches!(self.graph_of(holder).node(begin).op, Op::Call { unit, .. } if self.program.renews[unit]);
        let entry = self.activations[self.visit(holder).activation as usize].entry.0;
        (calls.len() >= FAR_CALLS && calls.iter().any(is_conditional))
            || (entry.outer.is_assumed && self.state(holder).levels().last().is_some_and(is_renewal))
    }

    /// The calls, already ended at `visit`, that led to the place where the failure was hidden.
    fn calls_down_to(&self, failure: &Failure, mut visit: VisitId) -> Vec<VisitId> {
        let has_it = |id| self.state(id).failure.is_some_and(|other| other.site == failure.site);
        let mut calls = Vec::new();
        while let Some(link) = self.visit(visit).from {
            visit = match link.callee_end {
                _ if has_it(link.visit) => link.visit,
                Some(end) if has_it(end) => {
                    calls.push(link.visit);
                    end
                }
                _ => break,
            };
        }
        calls
    }

    /// Whether the path closed on one field of a value, and then got to `visit` in the loop's next pass only
    /// because a test of another field let it. An error's text and its code are usually set together.
    pub fn rests_on_sibling_field(&self, visit: VisitId) -> bool {
        if self.state(visit).depth > 0 || self.state(visit).closed.is_none() {
            return false;
        }
        let trail = self.trail(visit);
        let Some(close) = trail.iter().rfind(|stride| self.state(stride.visit).depth > 0) else {
            return false;
        };
        let (frames, span) = (self.frames_of(close.visit), self.node(visit).span);
        let [guarded, pass, ..] = frames[..] else { return false };
        let Some(guard) = guarded.owner.filter(|_| pass.is_loop()) else { return false };
        let is_next_pass = outline::extent(pass.block).contains(span) && span.start < guard.span.end;
        let leaves =
            |statement: &Stmt| walk::is_jump(statement) && !matches!(statement.kind, StmtKind::Continue(_));
        let asked = self.fields_tested_by(guard);
        let is_sibling =
            |field: &(Key, Key)| !asked.contains(field) && asked.iter().any(|other| other.0 == field.0);
        is_next_pass
            && pass.after().iter().any(|later| {
                walk::any_statement(std::slice::from_ref(later), &leaves)
                    && self.fields_tested_by(later).iter().any(is_sibling)
            })
    }

    /// The owner and the name of each field in a statement's conditions.
    fn fields_tested_by(&self, statement: &Stmt<'a>) -> Vec<(Key, Key)> {
        let is_case_sensitive = self.dialect.semantics().case_sensitive_variables;
        let mut fields = Vec::new();
        walk::conditions(statement, &mut |condition| {
            walk::within(condition, &mut |inner: &Expr| {
                if let ExprKind::Member { object, name, .. } = inner.kind {
                    fields
                        .extend(path_key(object, is_case_sensitive).map(|owner| (owner, Key::of(name.text))));
                }
            });
        });
        fields
    }

    /// Whether the last handler on the path takes only classes of this file, and no work before it is seen to throw one.
    pub fn rests_on_unseen_throw(&self, visit: VisitId) -> bool {
        let trail = self.trail(visit);
        let caught = trail.iter().enumerate().rev().find_map(|(index, stride)| match stride.node.op {
            Op::Catch(handler) if stride.edge == Edge::Next => Some((index, stride.visit, handler)),
            _ => None,
        });
        let Some((index, catch, handler)) = caught else { return false };
        let is_unknown = self.state(catch).thrown.is_some_and(|thrown| thrown.class.is_none());
        let Some(raised) = trail[..index].iter().rfind(|stride| stride.edge == Edge::Raised) else {
            return false;
        };
        // Paths that meet in a handler are kept as one, so all the work before the begin is searched.
        let (graph, frames) = (self.graph_of(visit), self.frames_of(catch));
        let Some(attempt) = frames.first().map(|frame| frame.statement().span) else { return false };
        let is_half = |node: &&Node| matches!(node.op, Op::Call { unit, .. } if self.program.is_half[unit]);
        let begin = graph.marks_in(attempt).next().or_else(|| graph.work_in(attempt).find(is_half));
        let end = begin.map_or(handler.keyword.start, |begin| begin.span.start).max(raised.node.span.end);
        let before = graph.nodes.iter().filter(|node| (attempt.start..end).contains(&node.span.start));
        is_unknown
            && self.dialect.names_own_classes(handler)
            && !self.may_throw_to(handler, before.map(|node| &node.op).collect())
    }

    /// Whether these operations, or the methods that they call, have a statement that raises to the handler.
    fn may_throw_to<'s>(&'s self, handler: &Handler<'a>, mut pending: Vec<&'s Op<'a>>) -> bool {
        let is_taken =
            |class: Option<Key>| class.is_none() || self.dialect.catches(handler, class) == Match::Always;
        // A sketched helper's graph does not keep the classes, so callees are read from their text.
        let throws = |statement: &Stmt| match statement.kind {
            StmtKind::Raise([Expr { kind: ExprKind::New { class, .. }, .. }]) => {
                is_taken(class.map(|class| Key::of(class.text)))
            }
            _ => walk::is_raise(statement),
        };
        let mut seen: Vec<UnitId> = Vec::new();
        while let Some(op) = pending.pop() {
            match *op {
                Op::Raise(class) if is_taken(class) => return true,
                Op::Call { unit, .. } if !seen.contains(&unit) => {
                    if walk::any_statement(self.program.units[unit].body, &throws) {
                        return true;
                    }
                    seen.push(unit);
                    let inner = self.program.graphs[unit].nodes.iter().map(|node| &node.op);
                    pending.extend(inner.filter(|op| !matches!(op, Op::Raise(None))));
                }
                _ => {}
            }
        }
        false
    }

    fn frames_of(&self, visit: VisitId) -> Vec<Frame<'a>> {
        outline::frames(self.program.units[self.unit_of(visit)].body, self.node(visit).span)
    }
}
