//! A managed lock is built and never applied.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-not-applied",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[1319], edt: &[], bsl_ls: &[] },
    examples: &[],
};
