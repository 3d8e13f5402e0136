//! Plays one given schedule.

use crate::{
    setup::Setup,
    trace::{Event, Frame, Trace},
    world::{Halt, HaltKind, Move, Start, Status, World},
};
use txlab_syntax::Message;

/// The most steps in one run.
pub const MAX_STEPS: usize = 2_000;

/// The most steps that a timeline shows, since every frame holds a copy of the tables.
pub const MAX_FRAMES: usize = 400;

/// Decides the next move: the given ones first, then, with `finish`, each client in order.
pub struct Schedule {
    /// A move of a waiting client stays here until it can be made.
    pending: Vec<Move>,
    finish: bool,
}

impl Schedule {
    pub fn new(moves: &[Move], finish: bool) -> Self {
        Self { pending: moves.iter().take(MAX_STEPS + 1).copied().collect(), finish }
    }

    pub fn next(&mut self, world: &dyn World) -> Option<Move> {
        let fallible = |client: usize| match (client < world.client_count()).then(|| world.status(client)) {
            Some(Status::Ready { fallible }) => Some(fallible),
            _ => None,
        };
        if let Some(at) = self.pending.iter().position(|each| fallible(each.client).is_some()) {
            let Move { client, fail } = self.pending.remove(at);
            return Some(Move { client, fail: fail && fallible(client) == Some(true) });
        }
        let client = (0..world.client_count()).find(|&client| self.finish && fallible(client).is_some())?;
        Some(Move { client, fail: false })
    }
}

pub(crate) fn too_many_steps(limit: usize) -> Halt {
    Halt {
        kind: HaltKind::Budget,
        message: Message::new("run-too-many-steps").with("limit", limit),
        place: None,
    }
}

/// Advances a world through a schedule, and returns the moves that were really made.
pub fn advance(world: &mut dyn World, moves: &[Move], finish: bool) -> Result<Vec<Move>, Halt> {
    let mut schedule = Schedule::new(moves, finish);
    let mut played = Vec::new();
    while let Some(next) = schedule.next(world) {
        if played.len() == MAX_STEPS {
            return Err(too_many_steps(MAX_STEPS));
        }
        world.step(next.client, next.fail, None)?;
        played.push(next);
    }
    Ok(played)
}

/// Records a schedule for the timeline.
pub fn trace(start: Start, setup: &Setup, moves: &[Move], finish: bool) -> Trace {
    let mut world = match start(setup) {
        Ok(world) => world,
        Err(halt) => return Trace { frames: Vec::new(), halt: Some(halt) },
    };
    let mut frames = vec![Frame { played: None, events: world.opening_events(), state: world.snapshot() }];
    let mut schedule = Schedule::new(moves, finish);
    while let Some(next) = schedule.next(world.as_ref()) {
        if frames.len() > MAX_FRAMES {
            return Trace { frames, halt: Some(too_many_steps(MAX_FRAMES)) };
        }
        let mut events: Vec<Event> = Vec::new();
        let halt = world.step(next.client, next.fail, Some(&mut events)).err();
        frames.push(Frame { played: Some(next), events, state: world.snapshot() });
        if halt.is_some() {
            return Trace { frames, halt };
        }
    }
    Trace { frames, halt: None }
}

/// No client can move: each has finished, or waits for something that will never come.
pub fn is_over(world: &dyn World) -> bool {
    (0..world.client_count()).all(|client| !matches!(world.status(client), Status::Ready { .. }))
}
