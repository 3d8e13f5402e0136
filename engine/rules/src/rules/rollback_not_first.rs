//! The rollback is not the first statement of `Исключение`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "rollback-not-first",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[332, 478],
        edt: &["rollback-transaction"],
        bsl_ls: &["WrongUseOfRollbackTransactionMethod"],
    },
    examples: &[],
};
