//! No `catch (\Throwable)` guards the transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "narrow-catch",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
