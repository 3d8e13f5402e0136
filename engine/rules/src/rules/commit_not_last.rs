//! The commit is not the last statement of `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "commit-not-last",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[329, 330],
        edt: &["commit-transaction"],
        bsl_ls: &["CommitTransactionOutsideTryCatch"],
    },
    examples: &[],
};
