//! The commit is not the last statement of `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "commit-not-last",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[329, 330],
        edt: &["commit-transaction"],
        bsl_ls: &["CommitTransactionOutsideTryCatch"],
    },
    examples: examples!("commit-not-last", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_commit, &mut |root, commit, frames| {
        let Some(depth) = frames.iter().position(|frame| !frame.is_conditional()) else { return };
        if !frames[depth..].iter().any(|frame| matches!(frame.part, Part::Try(_))) {
            report.add(RULE.at(commit.span, "finding-commit-outside-try"));
            return;
        }
        // A retry has to leave its loop somehow.
        let is_lenient = !check.options.literal_pattern || frames.iter().any(Frame::is_loop);
        let is_harmless = |later: &Stmt| is_lenient && shape::is_plain(root, later);
        let is_early_exit = frames[1..=depth].iter().any(|frame| !frame.after().is_empty())
            && frames[0].after().iter().any(walk::is_jump);
        let is_last = matches!(frames[depth].part, Part::Try(_))
            && frames[..=depth].iter().flat_map(Frame::after).all(is_harmless);
        if (is_early_exit || !is_last)
            && let Some(finding) = report.add(RULE.at(commit.span, "finding-commit-not-last"))
        {
            finding.fix = move_tail_out(check, root, &frames[0]);
        }
    });
}

/// When the handler always raises, what follows the commit can as well follow the whole block.
fn move_tail_out(check: &Check, root: &Root, frame: &Frame) -> Option<Fix> {
    let Part::Try([handler]) = frame.part else { return None };
    let has_marks = root.graph.marks_in(outline::extent(frame.after())).next().is_some();
    if has_marks || !handler.body.last().is_some_and(walk::is_jump) {
        return None;
    }
    let tail = Lines::of(check.source, outline::extent(frame.after()))?
        .since(&Lines::of(check.source, frame.statement().span)?);
    let attempt = Lines::of(check.source, frame.owner_span())?;
    let edits = [tail.remove(), edits::insert(attempt.span.end, tail.moved(attempt.indent))]
        .into_iter()
        .chain(attempt.terminate());
    edits::fix("finding-fix-move-after-try", edits.collect()).filter(|_| !tail.has_directive())
}
