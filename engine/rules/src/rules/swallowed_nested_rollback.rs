//! A nested level is rolled back, and the outer one goes on as if it could commit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "swallowed-nested-rollback",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: &[],
};
