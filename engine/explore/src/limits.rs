//! What one answer may use, on every platform. One unit of work takes about as long as an instruction of the VM.

use crate::world::{Halt, HaltKind};
use txlab_base::Message;

/// The most steps in one run.
pub const MAX_STEPS: usize = 2_000;

/// The most work in one run, by all its clients together.
pub const MAX_RUN_WORK: u64 = 20_000_000;

/// The most [`World::memory`](crate::world::World::memory).
pub const MAX_MEMORY: u64 = 48 << 20;

/// The most steps that a timeline shows, since every frame holds a copy of the tables.
pub const MAX_FRAMES: usize = 400;

/// The most that a timeline's frames weigh together.
pub const MAX_TRACE_BYTES: u64 = 24 << 20;

fn exceeded(message: Message) -> Halt {
    Halt { kind: HaltKind::Budget, message, place: None }
}

pub fn too_much_work() -> Halt {
    exceeded(Message::new("vm-budget-work").with("limit", MAX_RUN_WORK))
}

pub fn too_much_memory() -> Halt {
    exceeded(Message::new("vm-budget-memory").with("limit", MAX_MEMORY >> 20))
}

pub(crate) fn too_many_steps(limit: usize) -> Halt {
    exceeded(Message::new("run-too-many-steps").with("limit", limit))
}

pub(crate) fn too_many_states() -> Halt {
    exceeded(Message::new("run-too-many-states"))
}

pub(crate) fn too_large_to_show() -> Halt {
    exceeded(Message::new("run-too-large-to-show"))
}
