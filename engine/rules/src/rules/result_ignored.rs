//! An ORM `Result` is not checked before the commit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "result-ignored",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("result-ignored", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    for visit in check.visits_doing(Action::Write).filter(|&visit| check.flow.state(visit).is_surely_open()) {
        let (root, span) = (check.root_of(visit), check.flow.node(visit).span);
        if let Some(key) = misuse(&root, span)
            && let Some(finding) = report.add(RULE.at(span, key).with("code", check.excerpt(span)))
        {
            finding.path = check.path(visit, "finding-step-result-fails");
            finding
                .path
                .extend(next_commit(&root, span).map(|commit| step(commit, "finding-step-commits-rest")));
        }
    }
}

fn next_commit(root: &Root, after: Span) -> Option<Span> {
    root.graph
        .marks_in(Span { start: after.end, end: root.unit.end.end })
        .find(|mark| mark.is_commit())
        .map(|commit| commit.span)
}

fn misuse(root: &Root, span: Span) -> Option<&'static str> {
    let frames = root.frames(span);
    let statement = frames.first()?.statement();
    let is_call = |expression: &Expr| {
        let is_on_object = matches!(walk::method_call(expression), Some((_, _, [])));
        expression.span == span && (is_on_object || is_orm_write(expression))
    };
    // A trial run, or a failure that is being cleaned up, commits nothing.
    if root.graph.has_begin() && next_commit(root, span).is_none() {
        return None;
    }
    if matches!(statement.kind, StmtKind::Expr(call) if is_call(call)) {
        return Some("finding-result-dropped");
    }
    if count_tests(statement, &is_call) > 0 {
        return Some("finding-result-as-boolean");
    }
    let end = next_commit(root, span).map_or(u32::MAX, |commit| commit.start);
    let is_asked = walk::any_expression(root.unit.body, &|later| {
        (span.end..end).contains(&later.span.end)
            && matches!(
                walk::method_call(later),
                Some((_, "isSuccess" | "getErrors" | "getErrorMessages", _))
            )
    });
    let is_assigned = |test: &Expr| matches!(test.kind, ExprKind::Assign { value, .. } if is_call(value));
    if !is_asked && count_tests(statement, &is_assigned) > 0 {
        return Some("finding-result-as-boolean");
    }
    let (Expr { kind: ExprKind::Variable(name), .. }, value) = walk::assignment(statement)? else {
        return None;
    };
    let is_result =
        |expression: &Expr| matches!(expression.kind, ExprKind::Variable(other) if other == *name);
    // The id of a refused row is null, which tells nobody anything until a condition looks at it.
    let is_straight = !walk::any_statement(root.unit.body, &|later| {
        (span.end..end).contains(&later.span.start) && !matches!(later.kind, StmtKind::Expr(_))
    });
    let takes_id = |part: &Expr, from: &dyn Fn(&Expr) -> bool| {
        is_straight
            && end != u32::MAX
            && matches!(walk::method_call(part), Some((result, "getId", [])) if from(result))
    };
    if takes_id(value, &is_call) {
        return Some("finding-result-unread");
    }
    let mut is_tested = false;
    for later in
        frames.iter().flat_map(Frame::after).take_while(|later| is_call(value) && later.span.start < end)
    {
        let (mut reads, mut tests, mut ids) = (0, 0, 0);
        walk::statements(std::slice::from_ref(later), &mut |inner| {
            if inner.span.start < end {
                walk::operands(inner, &mut |operand| {
                    walk::within(operand, &mut |part| {
                        reads += usize::from(is_result(part));
                        ids += usize::from(takes_id(part, &is_result));
                    });
                });
                reads -= usize::from(walk::assignment(inner).is_some_and(|(target, _)| is_result(target)));
                tests += count_tests(inner, &is_result);
            }
        });
        if reads > tests + ids {
            return None;
        }
        is_tested |= tests > 0;
        if walk::assignment(later).is_some_and(|(target, _)| is_result(target)) {
            break;
        }
    }
    // The condition of the loop around it may be what reads it.
    let is_read_by_loop = frames.iter().filter_map(|frame| frame.owner).any(|owner| matches!(owner.kind, StmtKind::While { condition, .. } if walk::any_within(condition, &is_result)));
    (is_call(value) && !is_read_by_loop).then_some(if is_tested {
        "finding-result-as-boolean"
    } else {
        "finding-result-unread"
    })
}

/// How many times a statement's conditions ask whether the subject itself is true.
fn count_tests(statement: &Stmt, is_subject: &dyn Fn(&Expr) -> bool) -> usize {
    fn count(condition: &Expr, is_subject: &dyn Fn(&Expr) -> bool) -> usize {
        match condition.kind {
            ExprKind::Unary { operator: UnaryOp::Not, operand } => count(operand, is_subject),
            ExprKind::Binary { operator: BinaryOp::And | BinaryOp::Or, left, right } => {
                count(left, is_subject) + count(right, is_subject)
            }
            ExprKind::Binary {
                left, right: Expr { kind: ExprKind::Literal(Literal::Bool(_)), .. }, ..
            } => count(left, is_subject),
            _ => usize::from(is_subject(condition)),
        }
    }
    let mut tests = 0;
    walk::conditions(statement, &mut |condition| tests += count(condition, is_subject));
    tests
}
