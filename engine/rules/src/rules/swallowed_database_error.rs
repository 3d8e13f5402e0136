//! A database error is caught inside a transaction, and the work goes on.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "swallowed-database-error",
    languages: BOTH,
    severity: Severity::Error,
    clause: "Developer Guide 9.2.2",
    url: url::GUIDE,
    aliases: Aliases::NONE,
    examples: examples!("swallowed-database-error", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for incident in &check.flow.incidents {
        let Some((failure, last)) = failures::hidden(check, incident) else { continue };
        if failure.cause == Cause::NestedRollback {
            continue;
        }
        // MySQL undoes only the failed statement, so going on may be intended.
        let is_survivable = check.is_php() && check.options.database == Database::Mysql;
        let key = if is_survivable { "finding-swallowed-error-partial" } else { "finding-swallowed-error" };
        let finding = RULE
            .at(failure.site, key)
            .capped(Severity::Warning, is_survivable || failures::is_unproven(check, incident));
        if let Some(finding) = report.add(finding) {
            finding.path = check.flow.explain(check.source, incident, last);
        }
    }
}
