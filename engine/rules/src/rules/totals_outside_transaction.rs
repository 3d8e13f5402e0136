//! Register totals are switched off with no transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "totals-outside-transaction",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783",
    url: url::STD783,
    aliases: Aliases { apk: &[1395], edt: &[], bsl_ls: &[] },
    examples: examples!("totals-outside-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    let flow = check.flow;
    for visit in check.visits_doing(Action::SwitchTotals) {
        let visits = flow.visits_of(flow.unit_of(visit), flow.visit(visit).node);
        if visits.iter().all(|&other| flow.state(other).total() == 0) {
            report.add(RULE.at(flow.node(visit).span, "finding-totals-outside-transaction"));
        }
    }
}
