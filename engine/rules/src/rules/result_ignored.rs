//! An ORM `Result` is not checked before the commit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "result-ignored",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
