//! A nested rollback in `try` throws into a `catch` that rolls back again.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "rollback-in-try-and-catch",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: nested transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("rollback-in-try-and-catch", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    if check.options.database != Database::Mysql {
        return;
    }
    for root in check.roots().filter(|root| root.unit.kind != UnitKind::Script) {
        for &id in root.graph.marks.iter().filter(|&&id| root.graph.node(id).is_rollback()) {
            let span = root.graph.node(id).span;
            let catching = root.frames(span).into_iter().find_map(|frame| match frame.part {
                Part::Try(handlers) => handlers.iter().find(|handler| {
                    check.flow.dialect.catches(handler, Some(TRANSACTION_EXCEPTION)) == Match::Always
                }),
                _ => None,
            });
            let Some(second) = catching.and_then(|handler| {
                root.graph.marks_in(outline::handler_extent(handler)).find(|mark| mark.is_rollback())
            }) else {
                continue;
            };
            // With two levels of the method's own, the second rollback rightly closes the outer one.
            let visits = check.flow.visits_of(root.id, id);
            let mut own_last =
                visits.into_iter().filter(|&visit| check.flow.state(visit).depth == 1).peekable();
            if own_last.peek().is_none() {
                continue;
            }
            let nested = own_last.find(|&visit| check.flow.state(visit).total() > 1);
            let severity = if nested.is_some() { Severity::Error } else { Severity::Warning };
            if let Some(finding) =
                report.add(Finding { severity, ..RULE.at(span, "finding-rollback-in-try-and-catch") })
            {
                finding.path =
                    nested.map(|visit| check.flow.path_to(check.source, visit)).unwrap_or_default();
                finding.path.extend([
                    step(span, "finding-step-rollback-throws"),
                    step(second.span, "finding-step-closes-callers"),
                ]);
            }
        }
    }
}
