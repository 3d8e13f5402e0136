//! Tries every order of the clients' steps, and a failure at every step that can fail.
//!
//! Orders that lead to the same state have the same future, so each state is expanded once.

use crate::{
    limits::{MAX_STEPS, too_many_states, too_many_steps},
    play,
    world::{Halt, Move, Status, World},
};
use std::collections::BTreeMap;

/// JavaScript's numbers are exact up to here.
const MAX_COUNT: u64 = 1 << 53;

/// The most copies of the world held at once. What they hold is bounded by [`World::memory`].
const MAX_HELD: usize = 300;

/// What one answer may spend, over all its scenarios.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub steps: u64,
    /// In the units of [`World::work`]. Starting a world and looking at it count too.
    pub work: u64,
}

impl Default for Budget {
    fn default() -> Self {
        // Five times the work of the costliest right answer in `tests/answers`.
        Self { steps: 150_000, work: 25_000_000 }
    }
}

impl Budget {
    /// Takes from what is left, or halts and leaves nothing.
    pub fn spend(&mut self, steps: u64, work: u64) -> Result<(), Halt> {
        let left = self.steps.checked_sub(steps).zip(self.work.checked_sub(work));
        (self.steps, self.work) = left.unwrap_or_default();
        left.map(drop).ok_or_else(too_many_states)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Options {
    /// How many failures one run may have.
    pub failures: u8,
    /// Off only to test that pruning changes nothing.
    pub prune: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Coverage {
    /// Distinct steps that were made to fail.
    pub failures: u32,
    /// Complete orders of steps with no failure.
    pub interleavings: u64,
}

/// A halt, and the moves that lead to it.
#[derive(Debug, Clone, PartialEq)]
pub struct Stopped {
    pub halt: Halt,
    pub moves: Vec<Move>,
}

/// Sees each state, the moves that led to it, and whether the run is over.
pub type Visitor<'a> = dyn FnMut(&dyn World, &[Move], bool) -> Result<(), Halt> + 'a;

/// Orders runs from the easiest to read: fewer failures, then fewer changes of client, then shorter.
pub fn complexity(moves: &[Move]) -> (usize, usize, usize) {
    let switches = moves.windows(2).filter(|pair| pair[0].client != pair[1].client).count();
    (failures_in(moves), switches, moves.len())
}

pub fn failures_in(moves: &[Move]) -> usize {
    moves.iter().filter(|each| each.fail).count()
}

pub fn explore(
    world: Box<dyn World>,
    options: Options,
    budget: &mut Budget,
    visit: &mut Visitor<'_>,
) -> Result<Coverage, Stopped> {
    let mut search = Search {
        options,
        budget,
        visit,
        path: Vec::new(),
        stack: Vec::new(),
        held: 0,
        runs_from: BTreeMap::new(),
        failed_steps: Vec::new(),
    };
    match search.run(world) {
        Ok(interleavings) => Ok(Coverage { failures: search.failed_steps.len() as u32, interleavings }),
        Err(halt) => Err(Stopped { halt, moves: search.path }),
    }
}

/// A world's fingerprint, and the failures spent on reaching it.
type StateKey = (u64, usize);

struct Branch {
    key: StateKey,
    /// Given away to the last move, so a run with no choices holds no copies.
    world: Option<Box<dyn World>>,
    /// Taken from the end.
    untried: Vec<Move>,
    runs: u64,
}

struct Search<'a, 'v> {
    options: Options,
    budget: &'a mut Budget,
    visit: &'a mut Visitor<'v>,
    path: Vec<Move>,
    stack: Vec<Branch>,
    held: usize,
    /// For each expanded state, how many complete runs go on from it with no further failure.
    runs_from: BTreeMap<StateKey, u64>,
    /// A client, and the number of its step.
    failed_steps: Vec<(usize, usize)>,
}

impl Search<'_, '_> {
    fn run(&mut self, world: Box<dyn World>) -> Result<u64, Halt> {
        self.budget.spend(0, world.work())?;
        let mut finished = self.enter(world)?;
        while let Some(branch) = self.stack.last_mut() {
            if let Some(runs) = finished.take()
                && self.path.pop().is_some_and(|last| !last.fail)
            {
                branch.runs = (branch.runs + runs).min(MAX_COUNT);
            }
            let next = branch.untried.pop();
            let world = if branch.untried.is_empty() {
                branch.world.take().inspect(|_| self.held -= 1)
            } else {
                branch.world.as_ref().map(|world| world.fork())
            };
            if let (Some(next), Some(mut world)) = (next, world) {
                self.make(world.as_mut(), next)?;
                finished = self.enter(world)?;
            } else {
                self.runs_from.insert(branch.key, branch.runs);
                finished = Some(branch.runs);
                self.stack.pop();
            }
        }
        Ok(finished.unwrap_or(0))
    }

    fn make(&mut self, world: &mut dyn World, next: Move) -> Result<(), Halt> {
        if self.path.len() == MAX_STEPS {
            return Err(too_many_steps(MAX_STEPS));
        }
        if next.fail {
            let number = self.path.iter().filter(|each| each.client == next.client).count();
            if !self.failed_steps.contains(&(next.client, number)) {
                self.failed_steps.push((next.client, number));
            }
        }
        self.path.push(next);
        let before = world.work();
        play::step(world, next, None)?;
        if self.held >= MAX_HELD {
            return Err(too_many_states());
        }
        self.budget.spend(1, world.work().saturating_sub(before))
    }

    /// Returns the state's number of runs if that is known at once; otherwise pushes a branch.
    fn enter(&mut self, world: Box<dyn World>) -> Result<Option<u64>, Halt> {
        let spent = failures_in(&self.path);
        let key = (world.fingerprint(), spent);
        if self.options.prune
            && let Some(&runs) = self.runs_from.get(&key)
        {
            return Ok(Some(runs));
        }
        let untried = self.choices(world.as_ref(), spent < usize::from(self.options.failures));
        let before = world.viewing_work();
        (self.visit)(world.as_ref(), &self.path, untried.is_empty())?;
        self.budget.spend(0, world.viewing_work() - before)?;
        if untried.is_empty() {
            self.runs_from.insert(key, 1);
            return Ok(Some(1));
        }
        self.held += 1;
        self.stack.push(Branch { key, world: Some(world), untried, runs: 0 });
        Ok(None)
    }

    /// Last to try first. Staying with one client finds the runs that are easiest to read.
    fn choices(&self, world: &dyn World, may_fail: bool) -> Vec<Move> {
        let count = world.client_count();
        let current = self.path.last().map_or(0, |last| last.client);
        let mut moves = Vec::new();
        for client in (0..count).rev().map(|offset| (current + offset) % count) {
            if let Status::Ready { fallible } = world.status(client) {
                moves.push(Move { client, fail: false });
                if fallible && may_fail {
                    moves.push(Move { client, fail: true });
                }
            }
        }
        moves
    }
}
