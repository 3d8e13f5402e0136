//! No path commits the transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "missing-commit",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases { apk: &[326], edt: &["commit-transaction"], bsl_ls: &["PairingBrokenTransaction"] },
    examples: &[],
};
