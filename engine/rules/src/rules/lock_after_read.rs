//! The lock is taken after the read that it should guard.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-after-read",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std648 1.2",
    url: url::STD648,
    aliases: Aliases { apk: &[1327, 1328], edt: &[], bsl_ls: &[] },
    examples: &[],
};
