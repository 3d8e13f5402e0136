//! A loop repeats a failed transaction with no limit.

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
