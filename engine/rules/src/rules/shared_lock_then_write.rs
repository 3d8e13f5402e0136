//! Data is written under a shared lock.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "shared-lock-then-write",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std648 1.2",
    url: url::STD648,
    aliases: Aliases { apk: &[1327], edt: &[], bsl_ls: &[] },
    examples: examples!("shared-lock-then-write", BSL),
};

pub fn check(_: &Check, _: &Root, locks: &Locks, report: &mut Report) {
    let elements = || {
        locks
            .locks
            .iter()
            .filter_map(|lock| Some((lock.applied?, lock)))
            .flat_map(|(applied, lock)| lock.elements.iter().map(move |element| (applied, element)))
    };
    for (applied, element) in elements() {
        let Some(shared) = element.shared else { continue };
        let is_upgrade = |write: &&Access| {
            let is_exclusive =
                elements().any(|(at, other)| at <= applied && other.shared.is_none() && other.covers(write));
            write.is_write && write.span > applied && element.covers(write) && !is_exclusive
        };
        if let Some(write) = locks.accesses.iter().find(is_upgrade)
            && let Some(finding) = report.add(RULE.at(shared, "finding-shared-lock-then-write"))
        {
            finding.path = vec![
                step(applied, "finding-step-shared-lock"),
                step(write.span, "finding-step-lock-upgrade"),
            ];
        }
    }
}
