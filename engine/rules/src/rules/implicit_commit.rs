//! DDL or `TRUNCATE` runs inside a transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "implicit-commit",
    languages: PHP,
    severity: Severity::Error,
    clause: "MySQL: implicit commit",
    url: url::MYSQL,
    aliases: Aliases::NONE,
    examples: examples!("implicit-commit", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    check.report_in_transaction(Action::Ddl, report, |span| RULE.at(span, "finding-implicit-commit"));
}
