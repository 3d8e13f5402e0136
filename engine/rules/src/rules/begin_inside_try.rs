//! The begin stands inside the block whose handler rolls back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "begin-inside-try",
    languages: BOTH,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[328],
        edt: &["begin-transaction"],
        bsl_ls: &["BeginTransactionBeforeTryCatch"],
    },
    examples: &[],
};
