//! The script ends with a transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "exit-in-transaction",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("exit-in-transaction", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    check.report_in_transaction(Action::EndScript, report, |span| {
        RULE.at(span, "finding-exit-in-transaction")
    });
}
