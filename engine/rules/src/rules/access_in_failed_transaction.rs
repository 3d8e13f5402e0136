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
        if let Some(finding) =
            report.add(finding.capped(Severity::Warning, failures::is_unproven(check, incident)))
        {
            finding.path = check.flow.explain(check.source, incident, "finding-step-failed-access");
        }
    }
}
