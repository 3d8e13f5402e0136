//! What a program may use. Running out is a `Halt`, which the program cannot catch.

use super::{Stop, VmResult};
use txlab_base::Message;
use txlab_explore::{limits, world::HaltKind};

/// Instructions, and the library's effort counted in the same unit, by all the clients of a run.
pub const WORK: u64 = limits::MAX_RUN_WORK;
/// What a step counts for, so that an endless loop of steps ends too.
pub const STEP_WORK: u64 = 100;
pub const CALL_DEPTH: usize = 2_000;
pub const TEXT_BYTES: usize = 4 << 20;
/// For the whole world, with the copies of it that the explorer holds.
pub const MEMORY_BYTES: u64 = limits::MAX_MEMORY;
/// Memory is measured each time that this much has been allocated.
pub const MEASURE_EVERY: u64 = 8 << 20;
/// It is also measured after this much work, so that no operation can grow its data unnoticed.
pub const MEASURE_EVERY_WORK: u64 = 250_000;
/// Copying or weighing this many bytes of values counts as one unit of work.
pub const COPIED_BYTES_PER_WORK: u64 = 128;
/// In one frame of a timeline; later ones are not shown.
pub const EVENTS: usize = 1_000;
pub const EVENT_BYTES: u64 = 1 << 20;
/// Of PHP arrays inside arrays, and of errors' causes.
pub const NESTING: usize = 100;

pub fn next_checkpoint(work: u64) -> u64 {
    (work + MEASURE_EVERY_WORK).min(WORK)
}

fn exceeded(message: Message) -> Stop {
    Stop::halt(HaltKind::Budget, message)
}

pub fn too_long() -> Stop {
    limits::too_much_work().into()
}

pub fn too_deep() -> Stop {
    exceeded(Message::new("vm-budget-depth").with("limit", CALL_DEPTH))
}

pub fn too_large() -> Stop {
    limits::too_much_memory().into()
}

pub fn too_nested() -> Stop {
    exceeded(Message::new("vm-budget-nesting").with("limit", NESTING))
}

/// Call before building a text of this many bytes.
pub fn check_text(bytes: usize) -> VmResult<()> {
    if bytes > TEXT_BYTES {
        return Err(exceeded(Message::new("vm-budget-text").with("limit", TEXT_BYTES >> 20)));
    }
    Ok(())
}

/// Call before building a collection of this many values.
pub fn check_count(values: usize) -> VmResult<()> {
    if values as u64 > MEMORY_BYTES / 24 { Err(too_large()) } else { Ok(()) }
}
