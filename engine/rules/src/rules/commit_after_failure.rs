//! A `catch` or `finally` commits half-done work.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "commit-after-failure",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
