//! Visiting a tree in the order of its text. Closures are units of their own and are not entered.

use txlab_syntax::tree::Handler;
use txlab_syntax::tree::{Block, Callee, Expr, ExprKind, Stmt, StmtKind};

/// What a block is to the statement that holds it.
#[derive(Debug, Clone, Copy)]
pub enum Part<'a> {
    Body,
    Branch,
    Preprocessor,
    Loop,
    Try(&'a [Handler<'a>]),
    Handler(&'a Handler<'a>),
    Finally,
}

/// The blocks directly inside a statement.
pub fn blocks<'a>(statement: &Stmt<'a>, visit: &mut dyn FnMut(Block<'a>, Part<'a>)) {
    match statement.kind {
        StmtKind::If { branches, otherwise } | StmtKind::Preprocessor { branches, otherwise } => {
            let is_if = matches!(statement.kind, StmtKind::If { .. });
            let part = if is_if { Part::Branch } else { Part::Preprocessor };
            branches.iter().map(|branch| branch.body).chain(otherwise).for_each(|body| visit(body, part));
        }
        StmtKind::While { body, step, .. } => {
            visit(step, Part::Loop);
            visit(body, Part::Loop);
        }
        StmtKind::ForRange { body, .. } | StmtKind::ForEach { body, .. } => visit(body, Part::Loop),
        StmtKind::Switch { cases, .. } => cases.iter().for_each(|case| visit(case.body, Part::Branch)),
        StmtKind::Try { body, handlers, finally } => {
            visit(body, Part::Try(handlers));
            handlers.iter().for_each(|handler| visit(handler.body, Part::Handler(handler)));
            finally.into_iter().for_each(|body| visit(body, Part::Finally));
        }
        _ => {}
    }
}

pub fn statements<'a>(block: Block<'a>, visit: &mut dyn FnMut(&'a Stmt<'a>)) {
    for statement in block {
        visit(statement);
        blocks(statement, &mut |inner, _| statements(inner, visit));
    }
}

pub fn any_statement<'a>(block: Block<'a>, test: &dyn Fn(&'a Stmt<'a>) -> bool) -> bool {
    let mut found = false;
    statements(block, &mut |statement| found = found || test(statement));
    found
}

/// The conditions that a statement itself tests.
pub fn conditions<'a>(statement: &Stmt<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    match statement.kind {
        StmtKind::If { branches, .. } => branches.iter().for_each(|branch| visit(branch.condition)),
        StmtKind::While { condition, .. } | StmtKind::Switch { subject: condition, .. } => visit(condition),
        _ => {}
    }
}

/// The outermost expressions of a statement, without those of its blocks.
pub fn operands<'a>(statement: &Stmt<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    match statement.kind {
        StmtKind::Expr(value) | StmtKind::Return(Some(value)) => visit(value),
        StmtKind::Raise(arguments) => arguments.iter().for_each(visit),
        StmtKind::ForRange { from, to, .. } => [from, to].into_iter().for_each(visit),
        StmtKind::ForEach { collection, .. } => visit(collection),
        _ => conditions(statement, visit),
    }
}

/// The expressions directly inside one, in the order of evaluation.
pub fn children<'a>(expression: &Expr<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    match expression.kind {
        ExprKind::Member { object: inner, .. }
        | ExprKind::Unary { operand: inner, .. }
        | ExprKind::InstanceOf { value: inner, .. }
        | ExprKind::Throw(inner) => visit(inner),
        ExprKind::Index { object, index } => {
            visit(object);
            index.into_iter().for_each(visit);
        }
        ExprKind::Call { callee, arguments } => {
            if let Callee::Method { object, .. } | Callee::Value(object) = callee {
                visit(object);
            }
            arguments.iter().for_each(visit);
        }
        ExprKind::New { arguments: parts, .. } | ExprKind::Opaque { parts, .. } => {
            parts.iter().for_each(visit)
        }
        ExprKind::Assign { target: left, value: right, .. } | ExprKind::Binary { left, right, .. } => {
            visit(left);
            visit(right);
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            [Some(condition), then, Some(otherwise)].into_iter().flatten().for_each(visit);
        }
        ExprKind::Array(items) => {
            items.iter().flat_map(|item| [item.key, Some(item.value)]).flatten().for_each(visit)
        }
        _ => {}
    }
}

/// An expression and all that it holds.
pub fn within<'a>(expression: &'a Expr<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    visit(expression);
    children(expression, &mut |child| within(child, visit));
}

pub fn any_within<'a>(expression: &'a Expr<'a>, test: &dyn Fn(&'a Expr<'a>) -> bool) -> bool {
    let mut found = false;
    within(expression, &mut |inner| found = found || test(inner));
    found
}

pub fn expressions<'a>(block: Block<'a>, visit: &mut dyn FnMut(&'a Expr<'a>)) {
    statements(block, &mut |statement| operands(statement, &mut |operand| within(operand, visit)));
}

pub fn any_expression<'a>(block: Block<'a>, test: &dyn Fn(&'a Expr<'a>) -> bool) -> bool {
    let mut found = false;
    expressions(block, &mut |inner| found = found || test(inner));
    found
}

/// The receiver, name and arguments of a method call.
pub fn method_call<'a>(expression: &Expr<'a>) -> Option<(&'a Expr<'a>, &'a str, &'a [Expr<'a>])> {
    match expression.kind {
        ExprKind::Call { callee: Callee::Method { object, name, .. }, arguments } => {
            Some((object, name.text, arguments))
        }
        _ => None,
    }
}

/// The name and arguments of a call of a global function.
pub fn function_call<'a>(expression: &Expr<'a>) -> Option<(&'a str, &'a [Expr<'a>])> {
    match expression.kind {
        ExprKind::Call { callee: Callee::Function(name), arguments } => Some((name.text, arguments)),
        _ => None,
    }
}

/// The target and value of an assignment statement.
pub fn assignment<'a>(statement: &Stmt<'a>) -> Option<(&'a Expr<'a>, &'a Expr<'a>)> {
    match statement.kind {
        StmtKind::Expr(&Expr { kind: ExprKind::Assign { target, value, .. }, .. }) => Some((target, value)),
        _ => None,
    }
}

pub fn is_raise(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Raise(_))
}

/// Whether control never passes from this statement to the next.
pub fn is_jump(statement: &Stmt) -> bool {
    use StmtKind::{Break, Continue, Goto, Raise, Return};
    matches!(statement.kind, Raise(_) | Return(_) | Break(_) | Continue(_) | Goto(_))
}
