//! A database error is caught inside a transaction, and the work goes on.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "swallowed-database-error",
    languages: BOTH,
    severity: Severity::Error,
    clause: "Developer Guide 9.2.2",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: &[],
};
