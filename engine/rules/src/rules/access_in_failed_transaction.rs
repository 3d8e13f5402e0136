//! A handler uses the database before the failed transaction is rolled back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "access-in-failed-transaction",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.4.4",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: &[],
};
