//! A managed lock is taken with no transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-outside-transaction",
    languages: BSL,
    severity: Severity::Error,
    clause: "Developer Guide 9.3.4",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: &[],
};
