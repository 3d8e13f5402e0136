//! Transaction SQL is sent past the connection's level counter.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "raw-transaction-sql",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("raw-transaction-sql", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    for visit in check.visits_doing(Action::RawTransactionSql) {
        let is_mixed =
            check.flow.state(visit).is_surely_open() || !check.flow.graph_of(visit).marks.is_empty();
        if is_mixed
            && let Some(finding) =
                report.add(RULE.at(check.flow.node(visit).span, "finding-raw-transaction-sql"))
        {
            finding.path = check.path(visit, "finding-step-raw-sql");
        }
    }
}
