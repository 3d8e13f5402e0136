//! One method begins the transaction and another closes it.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "split-transaction",
    languages: BOTH,
    severity: Severity::Style,
    clause: "std783 1.2",
    url: url::STD783,
    aliases: Aliases {
        apk: &[325, 326, 327],
        edt: &["commit-transaction", "rollback-transaction"],
        bsl_ls: &["PairingBrokenTransaction"],
    },
    examples: examples!("split-transaction", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for root in check.roots().filter(|root| root.is_half) {
        if let Some(mark) = root.graph.all_marks().next() {
            report.add(
                RULE.at(
                    mark.span,
                    if mark.is_begin() { "finding-split-begin" } else { "finding-split-close" },
                ),
            );
        }
    }
}
