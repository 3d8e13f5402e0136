//! A managed lock is built and never applied.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-not-applied",
    languages: BSL,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[1319], edt: &[], bsl_ls: &[] },
    examples: examples!("lock-not-applied", BSL),
};

pub fn check(check: &Check, root: &Root, locks: &Locks, report: &mut Report) {
    for lock in locks.locks.iter().filter(|lock| lock.applied.is_none() && !lock.escapes) {
        let unguarded = locks.accesses.iter().find(|access| access.span > lock.described);
        let key = if lock.is_extension { "finding-lock-extended" } else { "finding-lock-not-applied" };
        let finding = RULE.at(lock.created, key).with("code", check.excerpt(lock.variable));
        let Some(finding) = report.add(finding.capped(Severity::Warning, lock.elements.is_empty())) else {
            continue;
        };
        finding.path = vec![
            step(lock.created, "finding-step-lock-built"),
            unguarded.map_or(step(root.unit.end, "finding-step-never-locked"), |access| {
                step(access.span, "finding-step-unlocked-access")
            }),
        ];
        finding.fix = apply(check, root, lock);
    }
}

/// Applies the lock right after its description, if a transaction is open there.
fn apply(check: &Check, root: &Root, lock: &Lock) -> Option<Fix> {
    let frame = *root.frames(lock.created).first()?;
    let last = frame.after().iter().find(|later| later.span.contains(lock.described))?;
    let earlier = Span { start: 0, end: last.span.start };
    let is_open =
        root.graph.marks_in(earlier).last().map_or(root.unit.start == Start::WriteHandler, Node::is_begin);
    let lines = Lines::of(check.source, last.span).filter(|_| is_open)?;
    let StmtKind::Expr(Expr { kind: ExprKind::Assign { value, .. }, .. }) = frame.statement().kind else {
        return None;
    };
    let call = [
        &check.source[lock.variable.range()],
        edits::spelled(check.source, value.span, ".Заблокировать();", ".Lock();"),
    ]
    .concat();
    edits::fix(
        "finding-fix-apply-lock",
        lines
            .terminate()
            .into_iter()
            .chain([edits::insert(lines.span.end, lines.line(lines.indent, &call))])
            .collect(),
    )
}
