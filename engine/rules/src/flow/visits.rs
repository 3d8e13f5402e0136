//! What the search has found: each visit of a node in a state, and how it was reached.

use super::{
    facts::Facts,
    graph::{Graph, Node, NodeId},
    program::Program,
    state::{Failure, State},
};
use crate::{dialect::Dialect, unit::UnitId, values::Values};
use std::collections::VecDeque;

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
    pub(super) sibling: Option<VisitId>,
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
    /// Its variables are followed only once it has caught a failure.
    pub is_brief: bool,
    pub entry: (State, Facts),
    pub callers: Vec<VisitId>,
    pub endings: Vec<(VisitId, Ending)>,
}

pub struct Flow<'f, 'a> {
    pub program: &'f Program<'f, 'a>,
    pub dialect: &'f dyn Dialect<'a>,
    /// Paths with fewer errors on them come first, and among those the shorter.
    pub visits: Vec<Visit>,
    pub incidents: Vec<Incident>,
    /// The units that were not followed to the end.
    pub exhausted: Vec<UnitId>,
    pub(super) effort_left: usize,
    pub(super) activations: Vec<Activation>,
    pub(super) activations_of: Vec<Vec<u32>>,
    /// Endings of methods that a calling visit has yet to go on from.
    pub(super) deliveries: Vec<(VisitId, VisitId, Ending)>,
    /// The hidden failures that are known to do harm.
    pub(super) reported: Vec<Failure>,
    pub(super) queue: VecDeque<VisitId>,
    /// Errors wait until every path without one more error has been followed.
    pub(super) raised: Vec<(u32, NodeId, State, Facts, Link)>,
}

impl<'f, 'a> Flow<'f, 'a> {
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
