//! Choosing the variables outside any method whose values a path takes along through calls.

use crate::{dialect::Dialect, key::Key, path_key::path_key, unit::Unit, walk};
use txlab_syntax::tree::{Block, Expr, ExprKind, StmtKind};

/// Each one multiplies the ways of entering the methods that use it.
pub const MAX_CARRIED: usize = 8;

/// The flags of the module that a begin or a close depends on, and those in which a handler records an error.
/// `declared` are the module's own variables.
pub fn find<'a>(
    units: &[Unit<'a>],
    is_root: &[bool],
    declared: &[Key],
    dialect: &dyn Dialect<'a>,
) -> Vec<Key> {
    let key = |expression: &Expr| path_key(expression, dialect.semantics().case_sensitive_variables);
    let is_shared = |expression: &Expr| match expression.kind {
        ExprKind::Variable(name) => declared.contains(&Key::of(name)),
        ExprKind::Member { object, .. } => matches!(object.kind, ExprKind::Variable("this")),
        ExprKind::StaticMember { .. } => true,
        _ => false,
    };
    let (mut carried, mut tested) = (Vec::new(), Vec::new());
    for unit in units.iter().zip(is_root).filter(|pair| *pair.1).map(|pair| pair.0) {
        walk::statements(unit.body, &mut |statement| {
            let StmtKind::If { branches, .. } = statement.kind else { return };
            for branch in branches {
                let guards_mark = branch.body.iter().any(|inner| dialect.is_mark(inner));
                flags(branch.condition, &mut |flag| {
                    if guards_mark && (is_shared(flag) || is_attribute(unit, flag, dialect)) {
                        carried.extend(key(flag).filter(|key| !carried.contains(key)));
                    } else if is_shared(flag) {
                        tested.extend(key(flag));
                    }
                });
            }
        });
    }
    let mut note_changes = |handler: Block<'a>| {
        walk::expressions(handler, &mut |expression| {
            let target = match expression.kind {
                ExprKind::Assign { target: Expr { kind: ExprKind::Index { object, .. }, .. }, .. } => *object,
                ExprKind::Assign { target, .. } => target,
                _ => walk::method_call(expression).map_or(expression, |call| call.0),
            };
            if !std::ptr::eq(target, expression) && is_shared(target) {
                carried.extend(key(target).filter(|key| tested.contains(key) && !carried.contains(key)));
            }
        });
    };
    for unit in units.iter().filter(|_| !tested.is_empty()) {
        walk::statements(unit.body, &mut |statement| {
            if let StmtKind::Try { handlers, .. } = statement.kind {
                handlers.iter().for_each(|handler| note_changes(handler.body));
            }
        });
    }
    carried.truncate(MAX_CARRIED);
    carried
}

/// The operands of a condition that are tested for being set or empty.
fn flags<'a>(condition: &'a Expr<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    match condition.kind {
        ExprKind::Unary { .. } | ExprKind::Binary { .. } | ExprKind::Call { .. } => {
            walk::children(condition, &mut |operand| flags(operand, visit));
        }
        _ => visit(condition),
    }
}

/// In 1C a name that a method reads without ever giving it a value is an attribute of the object or form.
fn is_attribute<'a>(unit: &Unit<'a>, flag: &Expr, dialect: &dyn Dialect<'a>) -> bool {
    let ExprKind::Variable(name) = flag.kind else { return false };
    let is_it = |other: &str| txlab_base::name::same(name, other);
    let is_variable = |target: &Expr| matches!(target.kind, ExprKind::Variable(other) if is_it(other));
    !dialect.semantics().case_sensitive_variables
        && !unit.parameters.iter().any(|parameter| is_it(parameter.name.text))
        && !walk::any_statement(unit.body, &|statement| match statement.kind {
            StmtKind::Declare(names) => names.iter().any(|declared| is_it(declared.text)),
            StmtKind::ForRange { variable, .. } => is_it(variable.text),
            StmtKind::ForEach { value, .. } => is_variable(value),
            _ => walk::assignment(statement).is_some_and(|(target, _)| is_variable(target)),
        })
}
