//! Data is written under a shared lock.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "shared-lock-then-write",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std648 1.2",
    url: url::STD648,
    aliases: Aliases { apk: &[1327], edt: &[], bsl_ls: &[] },
    examples: &[],
};
