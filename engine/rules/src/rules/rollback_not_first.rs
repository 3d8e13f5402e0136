//! The rollback is not the first statement of `Исключение`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "rollback-not-first",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[332, 478],
        edt: &["rollback-transaction"],
        bsl_ls: &["WrongUseOfRollbackTransactionMethod"],
    },
    examples: examples!("rollback-not-first", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_rollback, &mut |root, rollback, frames| {
        let depth = frames
            .iter()
            .position(|frame| !(frame.is_conditional() || (frame.is_loop() && rollback.is_guarded())));
        let Some(depth) = depth.filter(|&depth| frames[depth].handler().is_some()) else {
            // A trial run has nowhere else to roll back, and has a rule of its own.
            if root.graph.all_marks().any(Node::is_commit) {
                report.add(RULE.at(rollback.span, "finding-rollback-outside-handler"));
            }
            return;
        };
        let is_harmless = |earlier: &Stmt| !check.options.literal_pattern && shape::is_plain(root, earlier);
        if !frames[..=depth].iter().flat_map(Frame::before).all(is_harmless)
            && let Some(finding) = report.add(RULE.at(rollback.span, "finding-rollback-not-first"))
        {
            finding.fix = move_first(check, root, &frames[0]);
        }
    });
}

fn move_first(check: &Check, root: &Root, frame: &Frame) -> Option<Fix> {
    let keyword = Lines::of(check.source, frame.handler()?.keyword)?;
    let has_marks = root.graph.marks_in(outline::extent(frame.before())).next().is_some();
    let rollback = Lines::of(check.source, frame.statement().span).filter(|_| !has_marks)?;
    edits::fix(
        "finding-fix-move-rollback",
        vec![edits::insert(keyword.span.end, rollback.moved(rollback.indent)), rollback.remove()],
    )
}
