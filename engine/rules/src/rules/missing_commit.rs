//! No path commits the transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "missing-commit",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases { apk: &[326], edt: &["commit-transaction"], bsl_ls: &["PairingBrokenTransaction"] },
    examples: examples!("missing-commit", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_begin, &mut |root, begin, _| {
        let commits = root.graph.all_marks().any(Node::is_commit)
            || shape::calls_half(check, root, outline::extent(root.unit.body));
        let is_balanced = || {
            !check.imbalances.iter().any(|imbalance| check.flow.unit_of(imbalance.incident.visit) == root.id)
        };
        if !commits && is_balanced() {
            report.add(RULE.at(begin.span, "finding-missing-commit"));
        }
    });
}
