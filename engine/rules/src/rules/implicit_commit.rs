//! DDL or `TRUNCATE` runs inside a transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "implicit-commit",
    languages: PHP,
    severity: Severity::Error,
    clause: "MySQL: implicit commit",
    url: url::MYSQL,
    aliases: Aliases::NONE,
    examples: &[],
};
