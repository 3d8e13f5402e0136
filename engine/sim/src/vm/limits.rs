//! What one client may use. Running out is a `Halt`, which the program cannot catch.

use super::{Outcome, Stop};
use crate::world::HaltKind;
use txlab_syntax::Message;

/// Instructions, and the library's effort counted in the same unit.
pub const WORK: u64 = 20_000_000;
/// What a step counts for, so that an endless loop of steps ends too.
pub const STEP_WORK: u64 = 100;
pub const CALL_DEPTH: usize = 2_000;
pub const TEXT_BYTES: usize = 4 << 20;
pub const MEMORY_BYTES: u64 = 48 << 20;
/// Memory is measured each time that this much has been allocated.
pub const MEASURE_EVERY: u64 = 8 << 20;
/// In one frame of a timeline; later ones are not shown.
pub const EVENTS: usize = 1_000;
/// Of PHP arrays inside arrays, and of errors' causes.
pub const NESTING: usize = 100;

fn exceeded(message: Message) -> Stop {
    Stop::halt(HaltKind::Budget, message)
}

pub fn too_long() -> Stop {
    exceeded(Message::new("vm-budget-work").with("limit", WORK))
}

pub fn too_deep() -> Stop {
    exceeded(Message::new("vm-budget-depth").with("limit", CALL_DEPTH))
}

pub fn too_large() -> Stop {
    exceeded(Message::new("vm-budget-memory").with("limit", MEMORY_BYTES >> 20))
}

pub fn too_nested() -> Stop {
    exceeded(Message::new("vm-budget-nesting").with("limit", NESTING))
}

/// Call before building a text of this many bytes.
pub fn check_text(bytes: usize) -> Outcome<()> {
    if bytes > TEXT_BYTES {
        return Err(exceeded(Message::new("vm-budget-text").with("limit", TEXT_BYTES >> 20)));
    }
    Ok(())
}

/// Call before building a collection of this many values.
pub fn check_count(values: usize) -> Outcome<()> {
    if values as u64 > MEMORY_BYTES / 24 { Err(too_large()) } else { Ok(()) }
}
