//! Questions about the shape of a method that several rules ask.

use super::prelude::*;

pub fn is_try(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Try { .. })
}

/// The statements after a begin; after the last of a branch, those after the whole condition.
pub fn following<'a>(frames: &[Frame<'a>]) -> Block<'a> {
    frames.iter().find(|frame| !frame.after().is_empty() || !frame.is_conditional()).map_or(&[], Frame::after)
}

/// The index of the innermost frame that is a `Попытка` whose handler rolls back.
pub fn rolling_back_try(root: &Root, frames: &[Frame]) -> Option<usize> {
    frames.iter().position(|frame| match frame.part {
        Part::Try(handlers) => {
            handlers.iter().any(|handler| root.graph.rolls_back_in(outline::handler_extent(handler)))
        }
        _ => false,
    })
}

/// An assignment or a jump that cannot fail.
pub fn is_plain(root: &Root, statement: &Stmt) -> bool {
    (walk::assignment(statement).is_some() || (walk::is_jump(statement) && !walk::is_raise(statement)))
        && root.graph.work_in(statement.span).next().is_none()
}

/// Whether statements can be put into a `Попытка` as they are.
pub fn is_movable(root: &Root, block: Block) -> bool {
    root.graph.marks_in(outline::extent(block)).next().is_none()
        && !walk::any_statement(block, &|statement| {
            matches!(statement.kind, StmtKind::Label(_) | StmtKind::Goto(_))
        })
}

fn callees_in<'s>(root: &'s Root, span: Span) -> impl Iterator<Item = usize> + 's {
    root.graph.work_in(span).filter_map(|node| match node.op {
        Op::Call { unit, .. } => Some(unit),
        _ => None,
    })
}

/// Whether the code calls a method that holds half of a transaction.
pub fn calls_half(check: &Check, root: &Root, span: Span) -> bool {
    callees_in(root, span).any(|unit| check.flow.program.is_half[unit])
}

/// Whether a block raises an error on purpose, itself or through a method that it calls.
pub fn raises_in(check: &Check, root: &Root, block: Block) -> bool {
    walk::any_statement(block, &walk::is_raise)
        || callees_in(root, outline::extent(block))
            .any(|unit| check.flow.program.units[unit].body.last().is_some_and(walk::is_raise))
}
