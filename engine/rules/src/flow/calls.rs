//! Following calls by summaries: a method is explored once per way of entering it, and each way
//! of ending is handed to every caller. Recursion needs nothing more, since both sets are finite.

use super::{
    facts::Facts,
    graph::{Close, NodeId, Op, Operand, RESULT},
    program::SHORT_HELPER_BYTES,
    state::{Cause, Outer, State, Thrown},
    step::{assign, forget},
    visits::{Activation, Edge, Ending, Flow, Link, THOROUGH_STATES, Trouble, VisitId},
};
use crate::{action::Action, outline, unit::UnitId, values::Values};

/// After this many ways of entering one method, its arguments are no longer told apart.
const SEPARATE_ACTIVATIONS: usize = 12;

impl Flow<'_, '_> {
    pub(super) fn activate(
        &mut self,
        unit: UnitId,
        state: State,
        facts: Facts,
        caller: Option<VisitId>,
    ) -> u32 {
        let (id, graph) = (self.activations.len() as u32, &self.program.graphs[unit]);
        self.activations.push(Activation {
            unit,
            first_caller: caller,
            latest: vec![None; graph.nodes.len()],
            is_brief: caller.is_some() && self.is_brief(unit),
            entry: (state, facts.clone()),
            callers: Vec::new(),
            endings: Vec::new(),
        });
        self.activations_of[unit].push(id);
        self.reach(id, graph.entry, state, facts, None);
        id
    }

    /// In a large module, the many helpers with no begin or close would otherwise take most of the time.
    fn is_brief(&self, unit: UnitId) -> bool {
        self.visits.len() > THOROUGH_STATES
            && self.program.graphs[unit].marks.is_empty()
            && !self.program.is_half[unit]
            && outline::extent(self.program.units[unit].body).range().len() > SHORT_HELPER_BYTES
    }

    pub(super) fn call(&mut self, visit: VisitId, unit: UnitId, arguments: &[Operand]) {
        let (caller, callee) = (self.visit(visit), &self.program.graphs[unit]);
        let reach = self.program.reach[unit];
        let is_harmless = !(reach.counts_levels || (reach.has_effects && caller.state.is_surely_open()));
        if is_harmless && self.is_brief(unit) {
            return self.pass_over(visit);
        }
        let mut facts = Facts::default();
        let separate = match (self.is_brief(unit), callee.has_handler) {
            (true, false) => 0,
            (true, true) => SEPARATE_ACTIVATIONS / 4,
            (false, _) => SEPARATE_ACTIVATIONS,
        };
        if self.activations_of[unit].len() < separate {
            let given = arguments.iter().copied().zip(callee.parameters.iter().copied());
            for (argument, parameter) in given.chain(reach.carried().map(|id| (Operand::Place(id), id))) {
                let values = caller.facts.read(argument);
                let is_flag =
                    values.is_within(Values::FALSY) || values == Values::TRUE || values == Values::TRUTHY;
                if is_flag && callee.place(parameter).is_live_at(0) {
                    facts.set(parameter, values);
                }
            }
        }
        let (outer, has_failed) = (caller.state.as_outer(), caller.state.failure.is_some());
        let state = if reach.counts_levels {
            State::entering(outer, has_failed)
        } else if reach.has_effects && outer.levels > 0 {
            State::entering(Outer { levels: 1, is_exact: false, ..outer }, has_failed)
        } else {
            State::default()
        };
        let entry = (state, facts);
        let known = self.activations_of[unit].iter().copied().find(|&id| {
            let activation = &self.activations[id as usize];
            activation.first_caller.is_some() && activation.entry == entry
        });
        let id = known.unwrap_or_else(|| self.activate(unit, entry.0, entry.1, Some(visit))) as usize;
        self.activations[id].callers.push(visit);
        self.deliveries
            .extend(self.activations[id].endings.iter().map(|&(end, ending)| (visit, end, ending)));
    }

    /// Takes a call that can do nothing to a transaction for one of unknown code.
    fn pass_over(&mut self, visit: VisitId) {
        if let Some(facts) = self.facts_after(visit, &Facts::default()) {
            self.act(visit, Action::Unknown, *self.state(visit), facts);
        }
    }

    pub(super) fn end(&mut self, visit: VisitId, ending: Ending) {
        let state = *self.state(visit);
        if state.depth > 0 && self.answers_for_balance(visit) {
            self.record(Trouble::LeftOpen, visit, None);
        } else if ending == Ending::Returned && state.failure.is_some() && self.answers_for_balance(visit) {
            self.record(Trouble::FailedReturn, visit, None);
        }
        self.hand_back(visit, ending);
    }

    pub(super) fn hand_back(&mut self, end: VisitId, ending: Ending) {
        let id = self.visit(end).activation as usize;
        let is_known = |&(_, known): &(VisitId, Ending)| matches!(known, Ending::Hit(_)) && known == ending;
        if self.activations[id].endings.iter().any(is_known) {
            return;
        }
        self.activations[id].endings.push((end, ending));
        self.deliveries.extend(self.activations[id].callers.iter().map(|&caller| (caller, end, ending)));
    }

    /// Continues the caller's path after one ending of the method that it called.
    pub(super) fn resume(&mut self, visit: VisitId, end: VisitId, ending: Ending) {
        let (mut state, after) = (*self.state(visit), *self.state(end));
        match ending {
            Ending::Hit(Trouble::NothingToClose) => return self.nothing_to_close(visit, Some(end)),
            Ending::Hit(trouble) => return self.use_failed(trouble, visit, Some(end)),
            Ending::Returned | Ending::Raised => {}
        }
        // An unbalanced method is reported on its own, and its callers go on as if it were right.
        if self.program.is_half[self.unit_of(end)] {
            for _ in 0..after.borrowed {
                self.take_level(visit, after.closed.unwrap_or(Close::Commit), false, &mut state, Some(end));
            }
            if after.depth > 0 {
                self.begin(visit, &mut state, Some(end));
            }
        }
        // What the callee learnt by asking whether a transaction is open holds for its caller too.
        let has_asked = after.outer.is_assumed && !state.outer.is_assumed && state.total() == 0;
        if has_asked && !self.program.is_half[self.unit_of(end)] {
            if after.outer.levels > 0 && state.closed.is_some() {
                return;
            }
            if self.program.graphs[self.unit_of(end)].work.is_empty() {
                state.outer = after.outer;
            }
        }
        let has_effects = self.program.reach[self.unit_of(end)].has_effects;
        if has_effects && after.failure.is_none_or(|failure| failure.cause != Cause::Inherited) {
            state.failure = after.failure;
        }
        state.failure = state.failure.filter(|_| state.total() > 0);
        let edge = if ending == Ending::Raised { Edge::Raised } else { Edge::Next };
        if edge == Edge::Raised {
            let thrown = after.thrown.unwrap_or_default();
            // A method that raises on purpose, called after a failure, passes that failure on.
            let is_aside = match state.failure {
                Some(failure) if Some(failure) == after.failure => thrown.is_aside,
                _ => !thrown.is_explicit && state.has_hidden_failure_at(self.node(visit).span),
            };
            state.thrown = Some(Thrown { class: thrown.class, is_explicit: false, is_aside });
        }
        if let Some(facts) = self.facts_after(visit, &self.visit(end).facts) {
            self.follow(Link { visit, edge, callee_end: Some(end) }, state, facts);
        }
    }

    /// The caller's facts, with all that the callee can have told it. `None` if the two disagree.
    fn facts_after(&self, visit: VisitId, after: &Facts) -> Option<Facts> {
        let Op::Call { unit, ref arguments, result } = self.node(visit).op else { return None };
        let (graph, callee, at) = (self.graph_of(visit), &self.program.graphs[unit], self.visit(visit).node);
        let mut facts = self.visit(visit).facts.clone();
        let field_after = |owner, name| callee.field(owner, name).map(|field| after.get(field).portable());

        let parameters = self.program.units[unit].parameters.iter().zip(&callee.parameters);
        for (&argument, (parameter, &inner)) in arguments.iter().zip(parameters) {
            let Operand::Place(place) = argument else { continue };
            let (key, before, own) = (graph.place(place).key, facts.get(place), callee.place(inner));
            let values = after.get(inner).portable();
            if own.is_assigned && (parameter.by_reference || !own.is_rebound) {
                assign(graph, &mut facts, place, values);
            } else if !own.is_assigned && own.trusted_from != NodeId::MAX {
                // The callee's begin or close depends on it, so the next call must find the same value.
                facts.set(place, Some(before & values).filter(|both| !both.is_empty())?);
            } else if self.state(visit).failure.is_none() {
                forget(graph, &mut facts, key, at);
                // A flag cannot be changed in place, as a collection can.
                if !parameter.by_reference && (before & Values::EMPTY).is_empty() {
                    facts.set(place, before);
                }
            }
            let is_same_object = parameter.by_reference || !own.is_rebound;
            for (field, name) in graph.fields_of(place).filter(|_| is_same_object) {
                if let Some(values) = field_after(inner, name).filter(|&values| values != Values::ANY) {
                    facts.set(field, values);
                }
            }
        }
        for place in self.program.reach[unit].carried() {
            assign(graph, &mut facts, place, after.get(place).portable());
        }
        facts.set(result, after.get(RESULT).portable());
        for (field, name) in graph.fields_of(result) {
            facts.set(field, field_after(RESULT, name).unwrap_or(Values::ANY));
        }
        Some(facts)
    }
}
