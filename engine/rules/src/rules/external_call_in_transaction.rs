//! A transaction waits for the network, mail or another program.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "external-call-in-transaction",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "std783 2.2",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("external-call-in-transaction", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    check.report_in_transaction(Action::External, report, |span| {
        RULE.at(span, "finding-external-call-in-transaction")
    });
}
