//! A commit or rollback is reached on a path that began nothing.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "close-without-begin",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases {
        apk: &[325],
        edt: &["commit-transaction", "rollback-transaction"],
        bsl_ls: &["PairingBrokenTransaction"],
    },
    examples: examples!("close-without-begin", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for imbalance in check.imbalances.iter().filter(|imbalance| imbalance.fault == Fault::NoBegin) {
        check.report_imbalance(imbalance, RULE.at(imbalance.span, "finding-close-without-begin"), report);
    }
}
