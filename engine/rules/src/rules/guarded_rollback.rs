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
    examples: &[],
};
