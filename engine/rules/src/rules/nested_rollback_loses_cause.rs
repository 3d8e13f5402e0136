//! A nested rollback throws before the original error is kept or logged.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "nested-rollback-loses-cause",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: nested transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("nested-rollback-loses-cause", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    if check.options.database != Database::Mysql {
        return;
    }
    for root in check.roots() {
        for &id in root.graph.marks.iter().filter(|&&id| root.graph.node(id).is_rollback()) {
            let span = root.graph.node(id).span;
            let frames = root.frames(span);
            // A `try` of its own absorbs the exception, and in `finally` PHP chains the cause to it.
            let Some(depth) = frames.iter().position(|frame| !frame.is_conditional()) else { continue };
            let Some(handler) = frames[depth].handler() else { continue };
            let is_cause = |inner: &Expr| matches!((inner.kind, handler.variable), (ExprKind::Variable(name), Some(own)) if name == own.text);
            let is_kept =
                frames[..=depth].iter().any(|frame| walk::any_expression(frame.before(), &is_cause));
            let nested = check.flow.visits_of(root.id, id).into_iter().find(|&visit| {
                let state = check.flow.state(visit);
                state.depth > 0 && state.total() > 1
            });
            if let Some(visit) = nested.filter(|_| !is_kept)
                && let Some(finding) = report.add(RULE.at(span, "finding-nested-rollback-loses-cause"))
            {
                finding.path = check.path(visit, "finding-step-rollback-throws");
            }
        }
    }
}
