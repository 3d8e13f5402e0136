//! A write goes through a connection that has no transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "other-connection",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: &[],
};
