//! A nested rollback throws before the original error is kept or logged.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "nested-rollback-loses-cause",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: nested transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
