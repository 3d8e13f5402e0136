//! A transaction holds a single write and nothing else.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "needless-transaction",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.4.1",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: &[],
};
