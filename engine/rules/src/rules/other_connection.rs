//! A write goes through a connection that has no transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "other-connection",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("other-connection", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    for visit in
        check.visits_doing(Action::OtherConnection).filter(|&visit| check.flow.state(visit).is_surely_open())
    {
        let span = check.flow.node(visit).span;
        // Recording a failure where the rollback cannot erase it is what a second connection is for.
        let is_in_handler = check.root_of(visit).frames(span).iter().any(|frame| frame.handler().is_some());
        if !is_in_handler && let Some(finding) = report.add(RULE.at(span, "finding-other-connection")) {
            finding.path = check.path(visit, "finding-step-other-connection");
        }
    }
}
