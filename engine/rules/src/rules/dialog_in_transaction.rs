//! A transaction waits for the user.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "dialog-in-transaction",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std585 1.8",
    url: url::STD585,
    aliases: Aliases::NONE,
    examples: &[],
};
