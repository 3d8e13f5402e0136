//! What each operation does to a state.

use super::{
    facts::Facts,
    graph::{Close, Graph, NodeId, Op, PlaceId},
    state::{Cause, Failure, Outer, State, Thrown},
    visits::{Edge, Ending, Flow, Incident, Link, THOROUGH_STATES, Trouble, VisitId},
};
use crate::{
    action::Action,
    dialect::{Match, NestedRollback},
    key::Key,
    outline,
    values::Values,
};
use txlab_syntax::tree::Handler;

const ANY_ERROR: Thrown = Thrown { class: None, is_explicit: false, is_aside: false };

impl<'a> Flow<'_, 'a> {
    pub(super) fn step(&mut self, visit: VisitId) {
        let (graph, node, at) = (self.graph_of(visit), self.node(visit), self.visit(visit).node);
        if self.visits.len() > THOROUGH_STATES
            && self.state(visit).failure.is_some_and(|failure| self.reported.contains(&failure))
        {
            return;
        }
        let (mut state, mut facts) = (*self.state(visit), self.visit(visit).facts.clone());
        let by = |edge| Link { visit, edge, callee_end: None };
        match node.op {
            Op::Pass | Op::Decision { .. } | Op::Jump(_) => {}
            Op::Begin => self.begin(visit, &mut state, None),
            Op::Close { kind, guarded } => return self.close(visit, kind, guarded, state, facts),
            Op::Act(action) => return self.act(visit, action, state, facts),
            Op::Call { unit, ref arguments, .. } => return self.call(visit, unit, arguments),
            Op::Set { place, value } => {
                let values = facts.read(value);
                assign(graph, &mut facts, place, values);
            }
            // On the way from a failure, the flags that record it are not reset by the calls that report it.
            Op::Forget(_) if state.failure.is_some() => {}
            Op::Forget(key) => forget(graph, &mut facts, key, at),
            Op::Test { place, yes, no } => {
                let values = facts.get(place);
                let (yes, no) =
                    (values & yes, if (values & (yes | no)).is_empty() { values } else { values & no });
                for (edge, values) in [(Edge::Next, yes), (Edge::Other, no)] {
                    if !values.is_empty() {
                        let mut facts = facts.clone();
                        facts.set(place, values);
                        self.follow(by(edge), state, facts);
                    }
                }
                return;
            }
            Op::TestActive if state.total() > 0 => {}
            Op::TestActive if state.outer.is_exact => return self.follow(by(Edge::Other), state, facts),
            // A method that has had a transaction of its own is asking about that one.
            Op::TestActive if state.closed.is_some() => {
                state.outer = Outer { levels: 0, is_exact: true, is_assumed: true };
                return self.follow(by(Edge::Other), state, facts);
            }
            Op::TestActive => {
                state.outer = Outer { levels: 0, is_exact: true, is_assumed: true };
                self.follow(by(Edge::Other), state, facts.clone());
                state.outer = Outer { levels: 1, is_exact: false, is_assumed: true };
            }
            Op::Fork => {
                self.follow(by(Edge::Next), state, facts.clone());
                return self.follow(by(Edge::Other), state, facts);
            }
            Op::Raise(class) => {
                state.thrown = Some(Thrown { class, is_explicit: true, is_aside: false });
                return self.follow(by(Edge::Raised), state, facts);
            }
            Op::Resume => {
                state.thrown = state.thrown.or(Some(ANY_ERROR));
                return self.follow(by(Edge::Other), state, facts);
            }
            Op::Catch(handler) => return self.catch(visit, handler, state, facts),
            Op::Exit => return self.end(visit, Ending::Returned),
            Op::Unwind => return self.end(visit, Ending::Raised),
        }
        self.follow(by(Edge::Next), state, facts);
    }

    pub(super) fn record(&mut self, trouble: Trouble, visit: VisitId, callee_end: Option<VisitId>) {
        self.incidents.push(Incident { trouble, visit, callee_end });
    }

    /// Whether this visit's method answers for its own balance here. A call of it would only repeat that.
    pub(super) fn answers_for_balance(&self, visit: VisitId) -> bool {
        self.is_root(visit) && !self.program.is_half[self.unit_of(visit)]
    }

    pub(super) fn begin(&mut self, visit: VisitId, state: &mut State, callee_end: Option<VisitId>) {
        let node = self.visit(visit).node;
        if state.levels().contains(&node) {
            if self.answers_for_balance(visit) {
                self.record(Trouble::Reopened, visit, callee_end);
            }
        } else if !state.push(node) {
            self.give_up(self.unit_of(visit));
        }
    }

    /// Closes the innermost level that the method may close, and returns false if there is none.
    pub(super) fn take_level(
        &mut self,
        visit: VisitId,
        kind: Close,
        guarded: bool,
        state: &mut State,
        callee_end: Option<VisitId>,
    ) -> bool {
        let is_half = self.program.is_half[self.unit_of(visit)];
        let has_outer = state.outer.levels > 0;
        if state.depth > 0 {
            state.pop(kind);
        } else if has_outer && state.outer.is_assumed && (guarded || is_half) {
            state.outer = Outer::default();
        } else if has_outer && is_half {
            state.outer.levels -= 1;
            state.borrowed += 1;
            state.closed = Some(kind);
        } else {
            self.nothing_to_close(visit, callee_end);
            return false;
        }
        true
    }

    pub(super) fn nothing_to_close(&mut self, visit: VisitId, callee_end: Option<VisitId>) {
        if self.answers_for_balance(visit) {
            self.record(Trouble::NothingToClose, visit, callee_end);
        } else if self.program.is_half[self.unit_of(visit)] {
            self.hand_back(visit, Ending::Hit(Trouble::NothingToClose));
        }
    }

    /// Reports a use of the failed transaction in the method that saw it fail.
    pub(super) fn use_failed(&mut self, trouble: Trouble, visit: VisitId, callee_end: Option<VisitId>) {
        match self.state(visit).failure {
            Some(Failure { cause: Cause::Inherited, .. }) => self.hand_back(visit, Ending::Hit(trouble)),
            failure => {
                if self.state(visit).is_surely_open() {
                    self.reported.extend(failure.filter(|failure| !self.reported.contains(failure)));
                }
                self.record(trouble, visit, callee_end);
            }
        }
    }

    fn close(&mut self, visit: VisitId, kind: Close, guarded: bool, mut state: State, facts: Facts) {
        let mut edge = Edge::Next;
        if self.take_level(visit, kind, guarded, &mut state, None) {
            // An inner commit only counts down: what becomes of the failure is the outer level's affair.
            if kind == Close::Commit && state.failure.is_some() && state.total() == 0 {
                self.use_failed(Trouble::FailedCommit, visit, None);
            }
            match (kind, self.dialect.semantics().nested_rollback) {
                _ if state.total() == 0 => state.failure = None,
                (Close::Commit, _) => {}
                (Close::Rollback, NestedRollback::Dooms) => {
                    let is_assumed = !state.is_surely_open();
                    let failure = state.failure.get_or_insert(Failure::new(Cause::NestedRollback));
                    if failure.cause != Cause::Inherited {
                        (failure.cause, failure.site) = (Cause::NestedRollback, self.node(visit).span);
                        failure.is_assumed = is_assumed;
                    }
                }
                (Close::Rollback, NestedRollback::Restores) => state.failure = None,
                (Close::Rollback, NestedRollback::RestoresAndThrows(class)) => {
                    state.failure = None;
                    state.thrown = Some(Thrown { class: Some(class), ..ANY_ERROR });
                    edge = Edge::Raised;
                }
            }
        }
        self.follow(Link { visit, edge, callee_end: None }, state, facts);
    }

    pub(super) fn act(&mut self, visit: VisitId, action: Action, mut state: State, facts: Facts) {
        let by = |edge| Link { visit, edge, callee_end: None };
        if action.uses_database() && state.failure.is_some() && self.dialect.semantics().failure_blocks_access
        {
            // The path ends here: all that follows would be a consequence of this one fault.
            return self.use_failed(Trouble::FailedAccess, visit, None);
        }
        if action != Action::EndScript {
            self.follow(by(Edge::Next), state, facts.clone());
        }
        if action.can_raise() {
            if action.uses_database() && state.total() > 0 && state.failure.is_none() {
                let is_sure = matches!(action, Action::Write | Action::Query);
                state.failure = Some(Failure::new(if is_sure { Cause::Statement } else { Cause::Doubtful }));
            }
            let is_aside = !action.uses_database() && state.has_hidden_failure_at(self.node(visit).span);
            state.thrown = Some(Thrown { is_aside, ..ANY_ERROR });
            self.follow(by(Edge::Raised), state, facts);
        }
    }

    fn catch(&mut self, visit: VisitId, handler: &'a Handler<'a>, state: State, facts: Facts) {
        let by = |edge| Link { visit, edge, callee_end: None };
        let thrown = state.thrown.unwrap_or(ANY_ERROR);
        let verdict = self.dialect.catches(handler, thrown.class);
        if verdict != Match::Never {
            let is_seen = thrown.is_aside || self.dialect.catches_database_errors(handler);
            let failure = state.failure.filter(|_| is_seen).map(|failure| {
                let extent = outline::handler_extent(handler);
                // A handler inside the one that caught the failure has hidden some other error.
                if thrown.is_aside || failure.cause == Cause::Inherited || failure.handler.contains(extent) {
                    failure
                } else {
                    let cause =
                        if failure.cause == Cause::Doubtful { Cause::Doubtful } else { Cause::Statement };
                    Failure { cause, site: handler.keyword, handler: extent, ..failure }
                }
            });
            let mut caught = state;
            (caught.failure, caught.thrown) = (failure, None);
            self.follow(by(Edge::Next), caught, facts.clone());
        }
        if verdict != Match::Always {
            let mut passed = state;
            let class = thrown.class.or_else(|| self.dialect.class_that_passes(handler));
            passed.thrown =
                Some(Thrown { class, is_explicit: thrown.is_explicit && verdict == Match::Never, ..thrown });
            self.follow(by(Edge::Other), passed, facts);
        }
    }
}

pub(super) fn assign(graph: &Graph, facts: &mut Facts, place: PlaceId, values: Values) {
    let key = graph.place(place).key;
    facts.retain(|other, _| !graph.place(other).reads.contains(&key));
    facts.set(place, values);
}

/// A call may set a flag or fill a collection, but is not expected to empty one.
pub(super) fn forget(graph: &Graph, facts: &mut Facts, key: Key, at: NodeId) {
    facts.retain(|place, values| {
        let place = graph.place(place);
        !place.reads.contains(&key)
            || place.trusted_from <= at
            || [Values::FILLED, Values::POSITIVE].contains(&values)
    });
}
