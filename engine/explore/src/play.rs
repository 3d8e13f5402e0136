//! Plays one given schedule.

use crate::{
    limits::{self, MAX_MEMORY, MAX_RUN_WORK, MAX_TRACE_BYTES, too_many_steps},
    setup::Setup,
    trace::{Event, Frame, Trace},
    world::{Halt, Move, Status, World},
};
use txlab_base::hash::weight;

pub use crate::limits::{MAX_FRAMES, MAX_STEPS};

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

/// Makes one move, and holds the run to its limits, whatever its platform.
pub fn step(world: &mut dyn World, next: Move, events: Option<&mut Vec<Event>>) -> Result<(), Halt> {
    world.step(next.client, next.fail, events)?;
    if world.memory() > MAX_MEMORY {
        return Err(limits::too_much_memory());
    }
    if world.work() > MAX_RUN_WORK {
        return Err(limits::too_much_work());
    }
    Ok(())
}

/// Advances a world through a schedule, and returns the moves that were really made.
pub fn advance(world: &mut dyn World, moves: &[Move], finish: bool) -> Result<Vec<Move>, Halt> {
    let mut schedule = Schedule::new(moves, finish);
    let mut played = Vec::new();
    while let Some(next) = schedule.next(world) {
        if played.len() == MAX_STEPS {
            return Err(too_many_steps(MAX_STEPS));
        }
        step(world, next, None)?;
        played.push(next);
    }
    Ok(played)
}

/// Records a schedule for the timeline.
pub fn trace(
    start: impl FnOnce(&Setup) -> Result<Box<dyn World>, Halt>,
    setup: &Setup,
    moves: &[Move],
    finish: bool,
) -> Trace {
    let mut world = match start(setup) {
        Ok(world) => world,
        Err(halt) => return Trace { frames: Vec::new(), halt: Some(halt) },
    };
    let mut frames = Vec::new();
    let halt = record(world.as_mut(), Schedule::new(moves, finish), &mut frames).err();
    Trace { frames, halt }
}

fn record(world: &mut dyn World, mut schedule: Schedule, frames: &mut Vec<Frame>) -> Result<(), Halt> {
    let (mut played, mut events, mut stepped) = (None, world.opening_events(), Ok(()));
    let mut bytes = 0;
    loop {
        let frame = Frame { played, events: std::mem::take(&mut events), state: world.snapshot() };
        bytes += weight(&frame);
        if bytes > MAX_TRACE_BYTES || world.viewing_work() > MAX_RUN_WORK {
            return stepped.and(Err(limits::too_large_to_show()));
        }
        frames.push(frame);
        stepped?;
        let Some(next) = schedule.next(world) else { return Ok(()) };
        if frames.len() > MAX_FRAMES {
            return Err(too_many_steps(MAX_FRAMES));
        }
        (played, stepped) = (Some(next), step(world, next, Some(&mut events)));
    }
}

/// No client can move: each has finished, or waits for something that will never come.
pub fn is_over(world: &dyn World) -> bool {
    (0..world.client_count()).all(|client| !matches!(world.status(client), Status::Ready { .. }))
}
