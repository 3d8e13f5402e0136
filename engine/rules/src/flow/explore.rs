//! The search over pairs of a node and a state, and its result.

use super::{
    calls::{Activation, Ending},
    facts::Facts,
    graph::{Graph, Node, NodeId},
    program::{Program, Start, UnitId},
    state::{Cause, Failure, Outer, State},
    values::Values,
};
use crate::dialect::Dialect;
use std::collections::VecDeque;

/// Paths with the same transaction state stay apart at a node until there are this many; later ones
/// keep only the facts that all of them share. That bounds the work per node, yet keeps every fact
/// that tells one transaction state from another.
const SEPARATE_PATHS: usize = 16;

/// The budget of states at one node of one activation, and in a whole module.
const MAX_STATES_PER_NODE: usize = 512;
const MAX_STATES: usize = 500_000;

/// Past this many states in a module, a failure is not followed once it has been reported, and
/// helpers are followed briefly.
pub(super) const THOROUGH_STATES: usize = 2_000;

pub type VisitId = u32;

/// How control left the previous node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Next,
    /// A test failed, or a handler let the error pass.
    Other,
    Raised,
}

/// Reaching a node, before it runs.
#[derive(Debug)]
pub struct Visit {
    pub activation: u32,
    pub node: NodeId,
    pub state: State,
    pub(super) facts: Facts,
    pub(super) from: Option<Link>,
    /// The previous visit of the same node in the same activation.
    sibling: Option<VisitId>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Link {
    pub visit: VisitId,
    pub edge: Edge,
    /// Where the method that `visit` called ended.
    pub callee_end: Option<VisitId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    /// The method ends with a level of its own open.
    LeftOpen,
    /// A begin runs again while its last level is open.
    Reopened,
    /// A close finds no level of the method's own.
    NothingToClose,
    /// The database is used in a failed transaction.
    FailedAccess,
    FailedCommit,
    /// A method entered inside a transaction returns normally and leaves it failed.
    FailedReturn,
}

#[derive(Debug, Clone, Copy)]
pub struct Incident {
    pub trouble: Trouble,
    pub visit: VisitId,
    /// Where it happens inside the method that `visit` calls.
    pub callee_end: Option<VisitId>,
}

pub struct Flow<'f, 'a> {
    pub program: &'f Program<'f, 'a>,
    pub dialect: &'f dyn Dialect<'a>,
    /// Paths with fewer errors on them come first, and among those the shorter.
    pub visits: Vec<Visit>,
    pub incidents: Vec<Incident>,
    /// The units that were not followed to the end.
    pub exhausted: Vec<UnitId>,
    pub(super) activations: Vec<Activation>,
    pub(super) activations_of: Vec<Vec<u32>>,
    /// Endings of methods that a calling visit has yet to go on from.
    pub(super) deliveries: Vec<(VisitId, VisitId, Ending)>,
    /// The hidden failures that are known to do harm.
    pub(super) reported: Vec<Failure>,
    queue: VecDeque<VisitId>,
    /// Errors wait until every path without one more error has been followed.
    raised: Vec<(u32, NodeId, State, Facts, Link)>,
}

impl<'f, 'a> Flow<'f, 'a> {
    pub fn explore(program: &'f Program<'f, 'a>, dialect: &'f dyn Dialect<'a>) -> Self {
        let mut flow = Self {
            program,
            dialect,
            visits: Vec::new(),
            incidents: Vec::new(),
            exhausted: (0..program.units.len()).filter(|&unit| program.graphs[unit].is_truncated).collect(),
            activations: Vec::new(),
            activations_of: vec![Vec::new(); program.units.len()],
            deliveries: Vec::new(),
            reported: Vec::new(),
            queue: VecDeque::new(),
            raised: Vec::new(),
        };
        for &unit in &program.roots {
            let closes_first =
                program.graphs[unit].all_marks().next().map_or(program.renews[unit], Node::is_close);
            let outer = match program.units[unit].start {
                _ if program.is_half[unit] && closes_first => {
                    Outer { levels: 1, is_exact: false, is_assumed: true }
                }
                Start::Unknown => Outer::default(),
                Start::Outside => Outer { is_exact: true, ..Outer::default() },
                Start::Inside | Start::WriteHandler => Outer { levels: 1, ..Outer::default() },
            };
            flow.activate(unit, State::entering(outer, false), Facts::default(), None);
            flow.run();
        }
        flow
    }

    fn run(&mut self) {
        while !self.queue.is_empty() {
            while let Some(visit) = self.queue.pop_front() {
                self.step(visit);
                while !self.deliveries.is_empty() {
                    for (caller, end, ending) in std::mem::take(&mut self.deliveries) {
                        self.resume(caller, end, ending);
                    }
                }
            }
            for (activation, node, state, facts, link) in std::mem::take(&mut self.raised) {
                self.reach(activation, node, state, facts, Some(link));
            }
        }
    }

    /// Leaves the node of `link.visit` by `link.edge`.
    pub(super) fn follow(&mut self, link: Link, state: State, facts: Facts) {
        let (activation, node) = (self.visit(link.visit).activation, self.node(link.visit));
        match link.edge {
            Edge::Next => self.reach(activation, node.next, state, facts, Some(link)),
            Edge::Other => self.reach(activation, node.other, state, facts, Some(link)),
            Edge::Raised => self.raised.push((activation, node.other, state, facts, link)),
        }
    }

    pub(super) fn reach(
        &mut self,
        activation: u32,
        node: NodeId,
        state: State,
        mut facts: Facts,
        from: Option<Link>,
    ) {
        let Activation { unit, ref latest, is_brief, first_caller, ref entry, .. } =
            self.activations[activation as usize];
        let (graph, sibling) = (&self.program.graphs[unit], latest[node as usize]);
        if is_brief
            && state.depth == 0
            && state.failure.is_none_or(|failure| failure.cause == Cause::Inherited)
        {
            facts.retain(|place, values| {
                !graph.place(place).is_assigned
                    && graph.place(place).is_live_at(node)
                    && entry.1.get(place) == values
            });
        } else {
            facts.retain(|place, _| graph.place(place).is_live_at(node));
        }
        let earlier =
            || std::iter::successors(sibling, |&id| self.visit(id).sibling).map(|id| self.visit(id));
        let (mut all, mut alike) = (0, 0);
        for visit in earlier() {
            all += 1;
            if visit.state == state {
                if visit.facts.covers(&facts) {
                    return;
                }
                alike += 1;
            }
        }
        if all >= MAX_STATES_PER_NODE || self.visits.len() >= MAX_STATES {
            return self.give_up(unit);
        }
        let separate = match (graph.marks.is_empty(), self.visits.len() > THOROUGH_STATES) {
            (false, false) => SEPARATE_PATHS,
            (true, true) => 1,
            // A method answers for its balance when analysed on its own; a call of it needs less care.
            (false, true) if first_caller.is_some() && !self.program.is_half[unit] => 1,
            _ => SEPARATE_PATHS / 4,
        };
        if alike >= separate {
            earlier().filter(|visit| visit.state == state).for_each(|visit| facts.widen(&visit.facts));
        }
        let id = self.visits.len() as VisitId;
        self.visits.push(Visit { activation, node, state, facts, from, sibling });
        self.activations[activation as usize].latest[node as usize] = Some(id);
        self.queue.push_back(id);
    }

    pub(super) fn give_up(&mut self, unit: UnitId) {
        // Once the module's budget is spent, one warning says so for all the methods that are left.
        let is_said = self.visits.len() >= MAX_STATES && !self.exhausted.is_empty();
        if !is_said && !self.exhausted.contains(&unit) {
            self.exhausted.push(unit);
        }
    }

    pub fn visit(&self, id: VisitId) -> &Visit {
        &self.visits[id as usize]
    }

    pub fn state(&self, id: VisitId) -> &State {
        &self.visit(id).state
    }

    /// What the unit's `index`th parameter may hold at a visit.
    pub fn parameter(&self, id: VisitId, index: usize) -> Values {
        self.graph_of(id).parameters.get(index).map_or(Values::ANY, |&place| self.visit(id).facts.get(place))
    }

    pub fn unit_of(&self, id: VisitId) -> UnitId {
        self.activations[self.visit(id).activation as usize].unit
    }

    /// Whether the visit belongs to a unit analysed on its own, and not to a call of it.
    pub fn is_root(&self, id: VisitId) -> bool {
        self.activations[self.visit(id).activation as usize].first_caller.is_none()
    }

    /// The call, in a unit analysed on its own, that first led to a visit; or else the visit itself.
    pub fn origin(&self, id: VisitId) -> VisitId {
        let caller = |&id: &VisitId| self.activations[self.visit(id).activation as usize].first_caller;
        std::iter::successors(Some(id), caller).last().unwrap_or(id)
    }

    pub fn graph_of(&self, id: VisitId) -> &'f Graph<'a> {
        &self.program.graphs[self.unit_of(id)]
    }

    pub fn node(&self, id: VisitId) -> &'f Node<'a> {
        self.graph_of(id).node(self.visit(id).node)
    }

    /// Every visit of one node.
    pub fn visits_of(&self, unit: UnitId, node: NodeId) -> Vec<VisitId> {
        let mut visits = Vec::new();
        for &activation in &self.activations_of[unit] {
            let latest = self.activations[activation as usize].latest[node as usize];
            let start = visits.len();
            visits.extend(std::iter::successors(latest, |&id| self.visit(id).sibling));
            visits[start..].reverse();
        }
        visits
    }
}
