//! A path leaves the method, or starts the next pass of a loop, with the transaction still open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unclosed-transaction",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases {
        apk: &[326, 327, 332, 521],
        edt: &["commit-transaction", "rollback-transaction"],
        bsl_ls: &["PairingBrokenTransaction"],
    },
    examples: &[],
};
