//! One path closes the same transaction twice.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "double-close",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases { apk: &[325], edt: &[], bsl_ls: &["PairingBrokenTransaction"] },
    examples: examples!("double-close", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for imbalance in check.imbalances.iter().filter(|imbalance| imbalance.fault == Fault::ClosedTwice) {
        check.report_imbalance(imbalance, RULE.at(imbalance.span, "finding-double-close"), report);
    }
}
