//! Code after the commit can raise into a handler that rolls back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "raise-after-commit",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[330],
        edt: &["commit-transaction"],
        bsl_ls: &["CommitTransactionOutsideTryCatch"],
    },
    examples: examples!("raise-after-commit", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for imbalance in check.imbalances.iter().filter(|imbalance| imbalance.fault == Fault::RaisesAfterCommit) {
        check.report_imbalance(imbalance, RULE.at(imbalance.span, "finding-raise-after-commit"), report);
    }
}
