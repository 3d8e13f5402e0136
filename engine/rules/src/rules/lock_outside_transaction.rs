//! A managed lock is taken with no transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-outside-transaction",
    languages: BSL,
    severity: Severity::Error,
    clause: "Developer Guide 9.3.4",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: examples!("lock-outside-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    let flow = check.flow;
    for visit in check.visits_doing(Action::Lock).filter(|&visit| flow.state(visit).total() == 0) {
        let (state, span) = (flow.state(visit), flow.node(visit).span);
        // With unknown callers, only a method that has a transaction of its own shows that it expects none.
        let origin = flow.origin(visit);
        let (root, at) = (check.root_of(origin), flow.node(origin).span);
        let precedes_begin =
            root.graph.all_marks().next().is_some_and(|first| first.is_begin() && at < first.span);
        let is_called_inside = || {
            flow.visits_of(root.id, flow.visit(origin).node)
                .iter()
                .any(|&other| flow.state(other).outer.levels > 0)
        };
        let is_outside = state.outer.is_exact
            || ((precedes_begin || flow.state(origin).closed.is_some()) && !is_called_inside());
        if !is_outside {
            continue;
        }
        let is_unproven = state.outer.is_assumed || flow.rests_on_sibling_field(origin);
        let finding =
            RULE.at(span, "finding-lock-outside-transaction").capped(Severity::Warning, is_unproven);
        if let Some(finding) = report.add(finding) {
            finding.path = check.path(visit, "finding-step-lock-raises");
        }
    }
}
