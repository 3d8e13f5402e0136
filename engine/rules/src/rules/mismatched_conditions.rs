//! The begin and the close depend on conditions that can differ.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "mismatched-conditions",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[415], edt: &[], bsl_ls: &["PairingBrokenTransaction"] },
    examples: &[],
};
