//! A loop repeats a failed transaction with no limit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unbounded-retry",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "Developer Guide 9.2.2",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: &[],
};
