//! What PHP's operations and functions count for against the limit on work.
//!
//! The machine counts one unit for each instruction. This adds the rest before the instruction runs, so that
//! a unit stands for about the same time whatever the code does. An operation that copies or walks an array
//! adds that when it finds that it must.

use super::classes::Class;
use crate::{
    Dict, Value,
    code::{NameId, Op, PACKED, PhpOp, Routine},
};
use txlab_syntax::tree::{BinaryOp, UnaryOp};

/// Bytes of text that one unit hashes, compares, searches or reads a number from.
pub const SCANNED_BYTES: usize = 8;
/// Bytes of text that one unit copies.
pub const COPIED_BYTES: usize = 64;
/// For copying one entry of an array, or looking it up.
pub const ENTRY: usize = 2;
/// For allocating an array and its index, and freeing them.
pub const NEW_ARRAY: usize = 16;
/// For making an exception and finding its handler.
pub const THROW: usize = 60;

/// For reading a scalar through: as a key, as a number or as a text.
pub fn of_scalar(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len() / SCANNED_BYTES,
        // Printing a float takes longer the farther its exponent is from zero.
        Value::Float(float) if float.0 != 0.0 => {
            16 + ((float.0.to_bits() >> 52 & 0x7FF) as usize).abs_diff(1023)
        }
        _ => 0,
    }
}

/// For going through an array once, without entering the arrays in it.
pub fn of_entries(array: &Dict) -> usize {
    array.iter().map(|(key, value)| ENTRY + of_scalar(key) + of_scalar(value)).sum()
}

/// The hash is fixed, so a program can choose keys that collide. A few do by chance, and those are free.
pub fn of_collisions(array: &Dict, key: &Value) -> usize {
    const FREE: usize = 16;
    let comparisons = if array.len() > FREE { array.get_counting(key).1 } else { 0 };
    comparisons.saturating_sub(FREE).saturating_mul(2 + of_text(key))
}

/// For finding out whether the class is or extends another.
pub fn of_lineage(class: &Class) -> usize {
    class.lineage.iter().map(|name| 1 + name.len() / COPIED_BYTES).sum::<usize>() / 2
}

fn of_text(value: &Value) -> usize {
    value.as_text().map_or(0, |text| text.len() / SCANNED_BYTES)
}

/// `stack` ends with the operands.
pub fn of_operation(op: Op, routine: &Routine, stack: &[Value]) -> usize {
    let name = |id: NameId| routine.names[id as usize].key().len() / SCANNED_BYTES;
    let top = |count: u32| &stack[stack.len().saturating_sub(count as usize)..];
    let texts = |count: u32| top(count).iter().map(of_text).sum::<usize>();
    // What lies under a call's arguments: a callable, or the name of a class.
    let callee = |count: u32| top(if count == PACKED { 2 } else { count + 1 }).first().map_or(0, of_callable);
    match op {
        Op::Binary(BinaryOp::Concat) => {
            let copy = |value: &Value| {
                value.as_text().map_or(4 + of_scalar(value), |text| text.len() / COPIED_BYTES)
            };
            4 + top(2).iter().map(copy).sum::<usize>()
        }
        // These charge for what they read, which is often nothing.
        Op::Binary(BinaryOp::Identical | BinaryOp::NotIdentical) => 1,
        Op::Binary(BinaryOp::Power) => 16 + texts(2),
        Op::Binary(_) => 2 + texts(2),
        Op::Unary(UnaryOp::Not) => 1,
        Op::Unary(_) => 2 + texts(1),
        Op::Get(id) => 5 + name(id),
        Op::Function(id, _) => 12 + name(id),
        Op::Method(id, _) => 14 + name(id),
        Op::New(id, count) if routine.names[id as usize].key().is_empty() => 40 + callee(count),
        Op::New(id, _) => 30 + name(id),
        Op::Php(op) => match op {
            PhpOp::Global(id) | PhpOp::Constant(id) | PhpOp::ClassName(id) | PhpOp::InstanceOf(id) => {
                7 + name(id)
            }
            PhpOp::ClassConstant { class, name: id } | PhpOp::StaticProperty { class, name: id } => {
                14 + name(class) + name(id)
            }
            PhpOp::StaticMethod { class, method, .. } => 18 + name(class) + name(method),
            // The library's dispatch charges for the arguments.
            PhpOp::Native { .. } => 0,
            PhpOp::Invoke { count } => 16 + callee(count),
            PhpOp::Closure { captures, .. } => 16 + captures as usize,
            PhpOp::CheckType { types, .. } => 6 + name(types),
            PhpOp::PeekProperty => 6 + 2 * top(1).iter().map(of_scalar).sum::<usize>(),
            PhpOp::Write { keys } => 6 + 6 * keys as usize,
            PhpOp::Generate(_) | PhpOp::Yield => 20 + routine.locals.len(),
            PhpOp::ArrayItem | PhpOp::Share(_) | PhpOp::Chain(_) => 6,
            PhpOp::ArraySpread | PhpOp::PeekItem | PhpOp::Key(_) => 3,
        },
        _ => 3,
    }
}

/// A name is copied, put in lower case and looked up.
fn of_callable(callable: &Value) -> usize {
    let of_name = |value: &Value| value.as_text().map_or(0, |name| 12 + name.len());
    match callable {
        Value::Dict(pair) => pair.values().take(2).map(of_name).sum(),
        other => of_name(other) + of_scalar(other),
    }
}
