//! What BSL's operations count for in the work budget. A unit stands for at most about 20 ns.
//!
//! Three charges need no word from a member: for the call, for the size of what it is given, and for
//! what it leaves in the heap. A member adds only what grows faster than those.

use super::{api::Member, library};
use crate::{Context, Heap, Name, Value, VmResult, limits};

/// Finding a member and gathering its arguments.
pub const CALL: usize = 6;
/// Making a short text, a type or an error, each of which takes a few allocations.
pub const SMALL_OBJECT: usize = 16;

/// How many values a row of a table takes the room of, beside its cells.
pub const ROW_SIZE: usize = 4;

// How many bytes go for one unit.
pub const COPIED_BYTES: usize = 64;
pub const COMPARED_BYTES: usize = 16;
pub const ALLOCATED_BYTES: usize = 32;
pub const SEARCHED_BYTES: usize = 8;
/// Of a text that is parsed, or changed letter by letter.
pub const PARSED_BYTES: usize = 1;

/// The units that one pass over a value takes. Texts inside a collection are charged where they are read.
pub fn size(heap: &Heap, value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len() / SEARCHED_BYTES,
        Value::Object(_) => library::cell_count(heap, value),
        _ => 0,
    }
}

/// Checks the number of a call's arguments, and charges for the call before it runs.
pub fn admit<Code: Copy>(
    cx: &Context,
    member: &Member<Code>,
    receiver_size: impl FnOnce() -> usize,
    arguments: &[Value],
) -> VmResult<()> {
    cx.check_arity(arguments.len(), member.arity())?;
    let counted = arguments.iter().filter(|argument| !member.is_metered || argument.as_text().is_some());
    let given = counted.map(|argument| size(cx.heap, argument)).fold(CALL, usize::saturating_add);
    cx.charge(given.saturating_add(if member.is_metered { 0 } else { receiver_size() }))
}

/// Call before making this many values, so that too many are refused and not allocated.
pub fn reserve(cx: &Context, values: usize) -> VmResult<()> {
    limits::check_count(values)?;
    cx.charge(values)
}

/// Call before looking a name up among this many.
pub fn lookup(cx: &Context, name: &Name, candidates: usize) -> VmResult<()> {
    cx.charge(candidates.saturating_mul(name.key().len() + 8) / 64)
}

/// Call before a sort, with the units that comparing each item once takes in all.
pub fn sort(cx: &Context, items: usize, one_pass: usize) -> VmResult<()> {
    cx.charge(one_pass.saturating_mul(items.max(1).ilog2() as usize + 1))
}

/// A name from a text that the program made.
pub fn name(cx: &Context, text: &str) -> VmResult<Name> {
    cx.charge(CALL + text.len() / PARSED_BYTES)?;
    Ok(Name::new(text))
}

/// `==`, for a search. Once the budget has run out it compares nothing, and the operation then halts.
pub fn equal(cx: &Context, left: &Value, right: &Value) -> bool {
    let bytes = match (left, right) {
        (Value::Text(left), Value::Text(right)) if left.len() == right.len() => left.len(),
        _ => 0,
    };
    cx.afford(1 + bytes / COMPARED_BYTES) && left == right
}

/// For using a value as the key of a map, where it was compared with this many others.
pub fn hash(cx: &Context, key: &Value, comparisons: usize) -> VmResult<()> {
    let once = 2 + key.as_text().map_or(0, |text| text.len() / SEARCHED_BYTES);
    cx.charge(once.saturating_mul(1 + comparisons))
}
