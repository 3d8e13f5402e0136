//! The lock is taken after the read that it should guard.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-after-read",
    languages: BSL,
    severity: Severity::Warning,
    clause: "std648 1.2",
    url: url::STD648,
    aliases: Aliases { apk: &[1327, 1328], edt: &[], bsl_ls: &[] },
    examples: examples!("lock-after-read", BSL),
};

pub fn check(check: &Check, root: &Root, locks: &Locks, report: &mut Report) {
    for lock in &locks.locks {
        let Some(applied) = lock.applied else { continue };
        let (before, after) = locks
            .accesses
            .split_at(locks.accesses.partition_point(|access| access.span.start < applied.start));
        let around = root.frames(applied).into_iter().find(Frame::is_loop).map(|frame| frame.owner_span());
        let is_stale = |read: &&Access| {
            let is_locked_earlier = locks.locks.iter().any(|other| {
                other.applied.is_some_and(|at| at < read.span)
                    && other.elements.iter().any(|element| element.covers(read))
            });
            // Choosing what to work on, ahead of the loop that locks each item, needs no lock.
            let picks_items = around.is_some_and(|around| !around.contains(read.span));
            let is_repeated = after.iter().any(|later| {
                !later.is_write
                    && (later.holder == read.holder
                        || lock.elements.iter().any(|element| element.covers(later)))
            });
            let is_written_back = after
                .iter()
                .any(|later| later.is_write && later.holder.is_some() && later.holder == read.holder);
            let is_delegated = root
                .graph
                .work_in(Span { start: applied.end, end: root.unit.end.end })
                .any(|node| matches!(node.op, Op::Call { .. }));
            !read.is_write
                && lock.elements.iter().any(|element| element.covers(read))
                && !(is_locked_earlier || picks_items || is_repeated)
                && (is_written_back || (!is_delegated && after.iter().any(|later| later.is_write)))
        };
        if let Some(read) = before.iter().rev().find(is_stale)
            && let Some(finding) =
                report.add(RULE.at(applied, "finding-lock-after-read").with("code", check.excerpt(read.span)))
        {
            finding.path = vec![
                step(read.span, "finding-step-unlocked-access"),
                step(applied, "finding-step-locked-late"),
            ];
        }
    }
}
