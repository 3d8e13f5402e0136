//! Transaction SQL is sent past the connection's level counter.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "raw-transaction-sql",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
