//! A transaction is begun in code that only runs inside the platform's own.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "transaction-in-write-handler",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.4.2",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: &[],
};
