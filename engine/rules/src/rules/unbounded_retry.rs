//! A loop, a jump or a recursive call repeats a failed transaction with no limit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unbounded-retry",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "Developer Guide 9.2.2",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: examples!("unbounded-retry", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_rollback, &mut |root, _, frames| {
        let Some(depth) = frames.iter().position(|frame| frame.handler().is_some()) else { return };
        if let Some(again) = endless_repeat(root, &frames[depth]) {
            report.add(RULE.at(again, "finding-unbounded-repeat"));
        }
        let Some(around) = frames[depth..].iter().find(|frame| frame.is_loop()).and_then(|frame| frame.owner)
        else {
            return;
        };
        let (StmtKind::While { condition, .. }, Some(attempt)) = (around.kind, frames[depth].owner) else {
            return;
        };
        let handler = frames[depth].block;
        let gives_up = handler
            .last()
            .is_some_and(|last| walk::is_jump(last) && !matches!(last.kind, StmtKind::Continue(_)));
        if root.graph.begins_in(around.span)
            && !gives_up
            && !makes_progress(around, attempt, handler, condition)
        {
            report.add(RULE.at(condition.span, "finding-unbounded-retry"));
        }
    });
}

/// A statement of the handler that always starts the transaction over, in a method that counts nothing.
fn endless_repeat(root: &Root, handler: &Frame) -> Option<Span> {
    let earlier = Span { start: 0, end: handler.owner_span().start };
    let repeats = |statement: &&Stmt| match statement.kind {
        StmtKind::Goto(target) => walk::any_statement(root.unit.body, &|label| {
            matches!(label.kind, StmtKind::Label(name)
                if earlier.contains(name.span) && txlab_base::name::same(name.text, target.text))
        }),
        StmtKind::Expr(_) | StmtKind::Return(_) => root
            .graph
            .work_in(statement.span)
            .any(|node| matches!(node.op, Op::Call { unit, .. } if unit == root.id)),
        _ => false,
    };
    let has_way_out = |statement: &Stmt| walk::any_statement(std::slice::from_ref(statement), &walk::is_jump);
    let again = handler.after().iter().find(|later| repeats(later) || has_way_out(later)).filter(repeats)?;
    let keeps_count = walk::any_expression(root.unit.body, &|inner| match inner.kind {
        ExprKind::Assign { operator, .. } => operator.is_some(),
        ExprKind::Binary { operator: BinaryOp::Add | BinaryOp::Subtract, right, .. } => {
            matches!(right.kind, ExprKind::Literal(Literal::Number(_)))
        }
        ExprKind::Literal(Literal::Bool(_)) => again.span.contains(inner.span),
        _ => false,
    });
    (!keeps_count).then_some(again.span)
}

/// Whether a failed pass can bring the loop nearer to its end.
fn makes_progress<'a>(
    around: &'a Stmt<'a>,
    attempt: &Stmt,
    handler: Block<'a>,
    condition: &'a Expr<'a>,
) -> bool {
    let whole = std::slice::from_ref(around);
    let reads = |expression: &'a Expr<'a>, key| {
        walk::any_within(expression, &|inner| path_key(inner, false) == Some(key))
    };
    let is_tested = |key| {
        walk::any_statement(whole, &|statement| {
            let mut found = false;
            walk::conditions(statement, &mut |condition| found |= reads(condition, key));
            found
        })
    };
    // A cursor, a clock or a deadline.
    let asks_outside = walk::any_within(condition, &|inner| matches!(inner.kind, ExprKind::Call { .. }));
    let has_deadline = walk::any_expression(handler, &|inner| {
        use BinaryOp::{Greater, GreaterOrEqual, Less, LessOrEqual};
        matches!(inner.kind, ExprKind::Binary { operator: Greater | GreaterOrEqual | Less | LessOrEqual, left, right }
            if [left, right].iter().all(|side| !matches!(side.kind, ExprKind::Literal(_))))
    });
    asks_outside
        || has_deadline
        || walk::any_expression(whole, &|inner| {
            let ExprKind::Assign { target, operator, value, .. } = inner.kind else { return false };
            let Some(key) = path_key(target, false) else { return false };
            let is_counter = operator.is_some() || reads(value, key);
            let is_on_failure =
                !attempt.span.contains(inner.span) || outline::extent(handler).contains(inner.span);
            let is_flag = matches!(value.kind, ExprKind::Literal(_));
            let is_conditional = || outline::frames(whole, inner.span).iter().any(Frame::is_conditional);
            (is_counter && is_tested(key))
                || (is_on_failure && reads(condition, key) && (!is_flag || is_conditional()))
        })
}
