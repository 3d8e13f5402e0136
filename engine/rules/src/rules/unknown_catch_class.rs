//! A `catch` names a class that the namespace does not import.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unknown-catch-class",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
