//! The begin and the close depend on conditions that can differ.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "mismatched-conditions",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[415], edt: &[], bsl_ls: &["PairingBrokenTransaction"] },
    examples: examples!("mismatched-conditions", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for imbalance in &check.imbalances {
        let key = match imbalance.fault {
            Fault::CloseSkipped => "finding-close-skipped",
            Fault::BeginSkipped => "finding-begin-skipped",
            _ => continue,
        };
        check.report_imbalance(imbalance, RULE.at(imbalance.span, key), report);
    }
}
