//! The search over pairs of a node and a state.

use super::{
    facts::Facts,
    graph::{Node, NodeId},
    program::Program,
    state::{Cause, Outer, State},
    visits::{Activation, Edge, Flow, Link, THOROUGH_STATES, Visit, VisitId},
};
use crate::{
    dialect::Dialect,
    outline,
    unit::{Start, UnitId},
};
use std::collections::VecDeque;

/// Paths with the same transaction state stay apart at a node until there are this many; later ones
/// keep only the facts that all of them share. That bounds the work per node, yet keeps every fact
/// that tells one transaction state from another.
const SEPARATE_PATHS: usize = 16;

/// The budget of states at one node of one activation.
const MAX_STATES_PER_NODE: usize = 512;

/// A module's budget of effort grows with its size, so that a short one cannot take what a huge one needs.
const EFFORT_PER_BYTE: usize = 100;
const MIN_EFFORT: usize = 8_000_000;
const MAX_EFFORT: usize = 100_000_000;

/// The effort of following an edge, of keeping a state, and of keeping each of its facts.
/// Comparing two states counts as one.
const EDGE_EFFORT: usize = 8;
const STATE_EFFORT: usize = 40;
const FACT_EFFORT: usize = 4;

impl<'f, 'a> Flow<'f, 'a> {
    pub fn explore(program: &'f Program<'f, 'a>, dialect: &'f dyn Dialect<'a>) -> Self {
        let bytes = program
            .units
            .iter()
            .filter(|unit| unit.parent.is_none())
            .map(|unit| outline::extent(unit.body).range().len());
        let mut flow = Self {
            effort_left: (bytes.sum::<usize>() * EFFORT_PER_BYTE).clamp(MIN_EFFORT, MAX_EFFORT),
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
                while !self.deliveries.is_empty() && !self.is_spent() {
                    for (caller, end, ending) in std::mem::take(&mut self.deliveries) {
                        self.resume(caller, end, ending);
                    }
                }
                if self.is_spent() {
                    return self.abandon(visit);
                }
            }
            for (activation, node, state, facts, link) in std::mem::take(&mut self.raised) {
                self.reach(activation, node, state, facts, Some(link));
            }
        }
    }

    fn is_spent(&self) -> bool {
        self.effort_left == 0
    }

    fn spend(&mut self, effort: usize) {
        self.effort_left = self.effort_left.saturating_sub(effort);
    }

    fn abandon(&mut self, visit: VisitId) {
        self.give_up(self.unit_of(visit));
        self.queue.clear();
        self.deliveries.clear();
        self.raised.clear();
    }

    /// Leaves the node of `link.visit` by `link.edge`.
    pub(super) fn follow(&mut self, link: Link, state: State, facts: Facts) {
        self.spend(EDGE_EFFORT);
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
        let is_covered = earlier().any(|visit| {
            all += 1;
            alike += usize::from(visit.state == state);
            visit.state == state && visit.facts.covers(&facts)
        });
        let comparing = all + alike * facts.count();
        if is_covered {
            return self.spend(comparing);
        }
        if all >= MAX_STATES_PER_NODE || self.is_spent() {
            self.spend(comparing);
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
        self.spend(comparing + STATE_EFFORT + FACT_EFFORT * facts.count());
        let id = self.visits.len() as VisitId;
        self.visits.push(Visit { activation, node, state, facts, from, sibling });
        self.activations[activation as usize].latest[node as usize] = Some(id);
        self.queue.push_back(id);
    }

    pub(super) fn give_up(&mut self, unit: UnitId) {
        // Once the module's budget is spent, one warning says so for all the methods that are left.
        let is_said = self.is_spent() && !self.exhausted.is_empty();
        if !is_said && !self.exhausted.contains(&unit) {
            self.exhausted.push(unit);
        }
    }
}
