//! The close is guarded by `ТранзакцияАктивна()`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "guarded-rollback",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[415, 478],
        edt: &["rollback-transaction"],
        bsl_ls: &["WrongUseOfRollbackTransactionMethod"],
    },
    examples: examples!("guarded-rollback", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_guarded, &mut |_, close, frames| {
        let key = if frames[0].is_loop() { "finding-rollback-in-loop" } else { "finding-guarded-rollback" };
        report.add(RULE.at(close.span, key));
    });
}
