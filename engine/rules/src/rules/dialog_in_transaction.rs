//! A transaction waits for the user.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "dialog-in-transaction",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std585 1.8",
    url: url::STD585,
    aliases: Aliases::NONE,
    examples: examples!("dialog-in-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check
        .report_in_transaction(Action::Dialog, report, |span| RULE.at(span, "finding-dialog-in-transaction"));
}
