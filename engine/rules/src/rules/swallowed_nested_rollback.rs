//! A nested level is rolled back, and the outer one goes on as if it could commit.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "swallowed-nested-rollback",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("swallowed-nested-rollback", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    for incident in &check.flow.incidents {
        if let Some((failure, last)) = failures::hidden(check, incident)
            && failure.cause == Cause::NestedRollback
            && let finding = RULE.at(failure.site, "finding-swallowed-nested-rollback")
            && let Some(finding) =
                report.add(finding.capped(Severity::Warning, failures::is_unproven(check, incident)))
        {
            finding.path = check.flow.explain(check.source, incident, last);
        }
    }
}
