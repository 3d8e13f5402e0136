//! A managed lock is taken after the begin but outside `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-outside-try",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[1320], edt: &["lock-out-of-try"], bsl_ls: &[] },
    examples: examples!("lock-outside-try", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    for visit in check.visits_doing(Action::Lock).filter(|&visit| check.flow.state(visit).depth > 0) {
        let span = check.flow.node(visit).span;
        if !check.root_of(visit).frames(span).iter().any(|frame| matches!(frame.part, Part::Try(_))) {
            report.add(RULE.at(span, "finding-lock-outside-try"));
        }
    }
}
