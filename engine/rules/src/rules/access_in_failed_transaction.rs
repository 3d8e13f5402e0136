//! A handler uses the database before the failed transaction is rolled back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "access-in-failed-transaction",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.4.4",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("access-in-failed-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    for incident in
        check.flow.incidents.iter().filter(|incident| failures::is_access_in_handler(check, incident))
    {
        let node = check.flow.node(incident.visit);
        let key = if node.does(Action::HiddenRead) {
            "finding-hidden-read-after-failure"
        } else {
            "finding-access-after-failure"
        };
        let finding = RULE.at(node.span, key).with("code", check.excerpt(node.span));
        let is_unproven =
            failures::is_unproven(check, incident) || depends_on_the_error(check, incident.visit);
        if let Some(finding) = report.add(finding.capped(Severity::Warning, is_unproven)) {
            finding.path = check.flow.explain(check.source, incident, "finding-step-failed-access");
        }
    }
}

/// A handler that has asked which error it caught may know that it is not the database's.
fn depends_on_the_error(check: &Check, visit: VisitId) -> bool {
    let frames = check.root_of(visit).frames(check.flow.node(visit).span);
    let mut asks = false;
    for owner in frames.iter().take_while(|frame| frame.handler().is_none()).filter_map(|frame| frame.owner) {
        walk::conditions(owner, &mut |condition| {
            asks |= walk::any_within(condition, &|inner| check.flow.dialect.is_error_info(inner));
        });
    }
    asks
}
