//! Code after the commit can raise into a handler that rolls back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "raise-after-commit",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[330],
        edt: &["commit-transaction"],
        bsl_ls: &["CommitTransactionOutsideTryCatch"],
    },
    examples: &[],
};
