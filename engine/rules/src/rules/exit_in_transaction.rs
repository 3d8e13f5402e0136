//! The script ends with a transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "exit-in-transaction",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
