//! A transaction sleeps or waits for a background job.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "wait-in-transaction",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "std783 2.2",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("wait-in-transaction", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    check.report_in_transaction(Action::Wait, report, |span| RULE.at(span, "finding-wait-in-transaction"));
}
