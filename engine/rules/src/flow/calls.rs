//! Following calls by summaries: a method is explored once per way of entering it, and each way
//! of ending is handed to every caller. Recursion needs nothing more, since both sets are finite.

use super::{
    explore::{Edge, Flow, Link, Trouble, VisitId},
    facts::Facts,
    graph::{Op, Operand, RESULT},
    program::UnitId,
    state::{Cause, Close, State, Thrown},
    step::{assign, forget},
    values::Values,
};

/// After this many ways of entering one method, its arguments are no longer told apart.
const SEPARATE_ACTIVATIONS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Returned,
    Raised,
    /// The method ran into a trouble that is its caller's doing.
    Hit(Trouble),
}

/// A method entered in one state.
#[derive(Debug)]
pub struct Activation {
    pub unit: UnitId,
    /// `None` for a unit analysed on its own.
    pub first_caller: Option<VisitId>,
    /// The latest visit of each node.
    pub latest: Vec<Option<VisitId>>,
    entry: (State, Facts),
    callers: Vec<VisitId>,
    endings: Vec<(VisitId, Ending)>,
}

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
            entry: (state, facts.clone()),
            callers: Vec::new(),
            endings: Vec::new(),
        });
        self.activations_of[unit].push(id);
        self.reach(id, graph.entry, state, facts, None);
        id
    }

    pub(super) fn call(&mut self, visit: VisitId, unit: UnitId, arguments: &[Operand]) {
        let (caller, callee) = (self.visit(visit), &self.program.graphs[unit]);
        let mut facts = Facts::default();
        if self.activations_of[unit].len() < SEPARATE_ACTIVATIONS {
            for (&argument, &parameter) in arguments.iter().zip(&callee.parameters) {
                let values = caller.facts.read(argument);
                let is_flag =
                    values.is_within(Values::FALSY) || values == Values::TRUE || values == Values::TRUTHY;
                if is_flag && callee.place(parameter).is_live_at(0) {
                    facts.set(parameter, values);
                }
            }
        }
        let entry = (State::entering(caller.state.as_outer(), caller.state.failure.is_some()), facts);
        let known = self.activations_of[unit].iter().copied().find(|&id| {
            let activation = &self.activations[id as usize];
            activation.first_caller.is_some() && activation.entry == entry
        });
        let id = known.unwrap_or_else(|| self.activate(unit, entry.0, entry.1, Some(visit))) as usize;
        self.activations[id].callers.push(visit);
        self.deliveries
            .extend(self.activations[id].endings.iter().map(|&(end, ending)| (visit, end, ending)));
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
        if after.failure.is_none_or(|failure| failure.cause != Cause::Inherited) {
            state.failure = after.failure;
        }
        state.failure = state.failure.filter(|_| state.total() > 0);
        let edge = if ending == Ending::Raised { Edge::Raised } else { Edge::Next };
        if edge == Edge::Raised {
            state.thrown =
                Some(Thrown { class: after.thrown.and_then(|thrown| thrown.class), is_explicit: false });
        }
        if let Some(facts) = self.facts_after(visit, end) {
            self.follow(Link { visit, edge, callee_end: Some(end) }, state, facts);
        }
    }

    /// The caller's facts, with the result and the parameters passed by reference brought up to date.
    fn facts_after(&self, visit: VisitId, end: VisitId) -> Option<Facts> {
        let Op::Call { unit, ref arguments, result } = self.node(visit).op else { return None };
        let (graph, callee, at) = (self.graph_of(visit), self.graph_of(end), self.visit(visit).node);
        let (mut facts, after) = (self.visit(visit).facts.clone(), &self.visit(end).facts);

        let parameters = self.program.units[unit].parameters.iter().zip(&callee.parameters);
        for (&argument, (parameter, &inner)) in arguments.iter().zip(parameters) {
            let Operand::Place(place) = argument else { continue };
            let (key, before) = (graph.place(place).key, facts.get(place));
            match after.get(inner).portable() {
                values if parameter.by_reference && callee.place(inner).is_assigned => {
                    assign(graph, &mut facts, place, values)
                }
                _ if self.state(visit).failure.is_some() => {}
                _ => {
                    forget(graph, &mut facts, key, at);
                    // A flag cannot be changed in place, as a collection can.
                    if !parameter.by_reference && (before & Values::EMPTY).is_empty() {
                        facts.set(place, before);
                    }
                }
            }
        }
        facts.set(result, after.get(RESULT).portable());
        Some(facts)
    }
}
