//! A nested rollback in `try` throws into a `catch` that rolls back again.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "rollback-in-try-and-catch",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: nested transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
