//! A handler around a transaction neither logs, reports nor raises.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "silent-handler",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "std499 3.2",
    url: url::STD499,
    aliases: Aliases { apk: &[280], edt: &["empty-except-statement"], bsl_ls: &["MissingCodeTryCatchEx"] },
    examples: examples!("silent-handler", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for root in check.roots() {
        for (id, node) in root.graph.nodes.iter().enumerate() {
            let Op::Catch(handler) = node.op else { continue };
            let frames = root.frames(handler.keyword);
            let Some(StmtKind::Try { body, .. }) = frames.first().map(|frame| frame.statement().kind) else {
                continue;
            };
            let is_in_transaction = || {
                check
                    .flow
                    .visits_of(root.id, id as u32)
                    .iter()
                    .any(|&visit| check.flow.state(visit).is_surely_open())
            };
            let matters = root.graph.rolls_back_in(outline::handler_extent(handler))
                || (handler.body.is_empty() && is_in_transaction());
            // A nested rollback on MySQL always throws, and code is right to absorb that.
            let absorbs_rollback = body.len() == 1 && root.graph.rolls_back_in(body[0].span);
            let raises_later =
                || frames.iter().any(Frame::is_loop) && walk::any_statement(root.unit.body, &walk::is_raise);
            if matters && !absorbs_rollback && !leaves_trace(check, &root, handler) && !raises_later() {
                report.add(RULE.at(handler.keyword, "finding-silent-handler"));
            }
        }
    }
}

fn leaves_trace<'a>(check: &Check<'_, 'a>, root: &Root, handler: &Handler<'a>) -> bool {
    root.graph.work_in(outline::handler_extent(handler)).next().is_some()
        || walk::any_statement(handler.body, &|statement| match statement.kind {
            StmtKind::Raise(_) => true,
            StmtKind::Return(value) => {
                value.is_some_and(|value| check.is_php() || !matches!(value.kind, ExprKind::Literal(_)))
            }
            StmtKind::Expr(_) => root.graph.marks_in(statement.span).next().is_none(),
            _ => false,
        })
}
