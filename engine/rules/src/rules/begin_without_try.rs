//! The begin is not followed at once by `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "begin-without-try",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[328, 331],
        edt: &["begin-transaction"],
        bsl_ls: &["BeginTransactionBeforeTryCatch"],
    },
    examples: &[],
};
