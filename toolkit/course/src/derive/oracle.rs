//! Runs right answers to learn how a case may end.

use super::Deriver;
use txlab_base::{Language, Message};
use txlab_explore::{
    explore::{self, Budget, Options, failures_in},
    setup::Setup,
    world::{Halt, HaltKind, Status, Table, World},
};
use txlab_grader::{
    condition::{self, State},
    derived::{ClientEnding, Ending, Observer},
    exercise::Goal,
};
use txlab_syntax::Arena;

/// The work of one step, as the budget of an answer weighs the two.
const STEP_WORK: u64 = 400;

/// A step of a PHP script runs through the framework, and so costs this many.
const PHP_STEP: u64 = 2;

/// Everything that one answer does in one case.
pub(super) struct Explored {
    pub start: Vec<Table>,
    pub endings: Vec<Ending>,
    /// Of the goals asked about, those that every run meets.
    pub goals: Vec<usize>,
    pub steps: u64,
    /// In steps, or in as much work.
    pub cost: u64,
}

/// Keeps each ending once, with the fewest failures that lead to it. True if the list has changed.
pub(super) fn keep(endings: &mut Vec<Ending>, new: Ending) -> bool {
    let same = |old: &&mut Ending| {
        (&old.changes, &old.clients, &old.readings) == (&new.changes, &new.clients, &new.readings)
    };
    match endings.iter_mut().find(same) {
        Some(old) if old.failures <= new.failures => return false,
        Some(old) => old.failures = new.failures,
        None => endings.push(new),
    }
    true
}

impl Deriver<'_> {
    fn observer(&self, world: &dyn World) -> Observer<'_> {
        Observer::new(world, &self.recipe.sight, &self.task.stage.probes)
    }

    /// Every order of the clients' steps, with failures. It gives up once `most_steps` are made.
    pub(super) fn explore(
        &self,
        setup: &Setup,
        failures: u8,
        goals: &[usize],
        most_steps: u64,
    ) -> Result<Explored, Halt> {
        let world = self.start(setup)?;
        let (observer, arena) = (self.observer(world.as_ref()), Arena::new());
        let mut conditions = Vec::new();
        for &at in goals {
            let Goal { when, expect, .. } = &self.task.goals[at];
            let when = when.as_deref().map(|when| condition::parse(&arena, when)).transpose()?;
            conditions.push((at, when, condition::parse(&arena, expect)?));
        }
        let (mut endings, whole) = (Vec::new(), Budget { steps: most_steps, ..Budget::default() });
        let mut budget = whole;
        explore::explore(world, Options { failures, prune: true }, &mut budget, &mut |world, moves, over| {
            if over {
                keep(&mut endings, observer.ending(world, failures_in(moves) as u8, &|_| true)?);
                let state = State::new(world, &setup.clients, &self.task.stage.probes);
                conditions.retain(|(_, when, expect)| {
                    when.is_some_and(|when| state.holds(when) == Ok(false)) || state.holds(expect) == Ok(true)
                });
            }
            Ok(())
        })
        .map_err(|stopped| stopped.halt)?;
        let steps = whole.steps - budget.steps;
        // A step's time varies most in 1C, where it can be a long query.
        let cost = match self.language() {
            Language::Bsl => steps.max((whole.work - budget.work) / STEP_WORK),
            Language::Php => steps * PHP_STEP,
            Language::Sql => steps,
        };
        Ok(Explored {
            start: observer.start().to_vec(),
            endings,
            goals: conditions.iter().map(|(at, ..)| *at).collect(),
            steps,
            cost,
        })
    }

    /// The endings when the clients run one after another, in any order, each with up to `failures` failures.
    /// A client may also be refused before it does anything, which counts as one failure.
    pub(super) fn in_turn(&self, world: &dyn World, failures: u8) -> Result<Vec<Ending>, Halt> {
        let observer = self.observer(world);
        let mut turns =
            Turns { observer: &observer, failures, endings: Vec::new(), steps: Budget::default().steps };
        turns.go_on(world, 0)?;
        Ok(turns.endings)
    }

    /// The ending in which every client has failed and nothing has changed.
    pub(super) fn refusal(&self, setup: &Setup, failures: u8) -> Result<Ending, Halt> {
        let world = self.start(setup)?;
        let ending = self.observer(world.as_ref()).ending(world.as_ref(), failures, &|_| true)?;
        let failed = ClientEnding { failed: true, ..ClientEnding::default() };
        Ok(Ending { clients: vec![failed; setup.clients.len()], ..ending })
    }
}

/// Whether client B has to wait when client A is about to commit.
pub(super) fn second_waits(world: &dyn World) -> Result<bool, Halt> {
    let mut world = world.fork();
    while is_ready(world.as_ref(), 0) {
        let mut next = world.fork();
        next.step(0, false, None)?;
        if next.facts(0).commits > 0 || !is_ready(next.as_ref(), 0) {
            break;
        }
        world = next;
    }
    while is_ready(world.as_ref(), 1) {
        world.step(1, false, None)?;
    }
    Ok(world.status(1) == Status::Waiting)
}

fn is_ready(world: &dyn World, client: usize) -> bool {
    matches!(world.status(client), Status::Ready { .. })
}

/// A world, and the failures on the way to it.
type Reached = (Box<dyn World>, u8);

struct Turns<'a> {
    observer: &'a Observer<'a>,
    failures: u8,
    endings: Vec<Ending>,
    /// Left to make.
    steps: u64,
}

impl Turns<'_> {
    fn go_on(&mut self, world: &dyn World, spent: u8) -> Result<(), Halt> {
        let clients = 0..world.client_count();
        let refused =
            clients.clone().filter(|&client| world.status(client) != Status::Finished).count() as u8;
        keep(&mut self.endings, self.observer.ending(world, spent + refused, &|_| true)?);
        for client in clients.filter(|&client| is_ready(world, client)) {
            for (world, failures) in self.alone(world, client)? {
                self.go_on(world.as_ref(), spent + failures)?;
            }
        }
        Ok(())
    }

    /// The different worlds in which one client has run as far as it can.
    fn alone(&mut self, world: &dyn World, client: usize) -> Result<Vec<Reached>, Halt> {
        let (mut ends, mut endings, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        let mut pending = std::collections::VecDeque::from([(world.fork(), 0)]);
        while let Some((mut world, failures)) = pending.pop_front() {
            while let Status::Ready { fallible } = world.status(client) {
                self.steps = self.steps.checked_sub(1).ok_or_else(too_long)?;
                if fallible && failures < self.failures {
                    let mut failed = world.fork();
                    failed.step(client, true, None)?;
                    if !seen.contains(&failed.fingerprint()) {
                        seen.push(failed.fingerprint());
                        pending.push_back((failed, failures + 1));
                    }
                }
                world.step(client, false, None)?;
            }
            if keep(&mut endings, self.observer.ending(world.as_ref(), failures, &|_| true)?) {
                ends.push((world, failures));
            }
        }
        Ok(ends)
    }
}

fn too_long() -> Halt {
    Halt { kind: HaltKind::Budget, message: Message::new("run-too-many-states"), place: None }
}
