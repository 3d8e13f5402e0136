//! A handler rolls back and does not raise again.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "missing-reraise",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: &[],
};
