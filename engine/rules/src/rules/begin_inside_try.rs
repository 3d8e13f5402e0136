//! The begin stands inside the block whose handler rolls back.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "begin-inside-try",
    languages: BOTH,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[328],
        edt: &["begin-transaction"],
        bsl_ls: &["BeginTransactionBeforeTryCatch"],
    },
    examples: examples!("begin-inside-try", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    // Bitrix's own examples start inside `try`.
    if check.is_php() && !check.options.literal_pattern {
        return;
    }
    check.each_mark(Node::is_begin, &mut |root, begin, frames| {
        let has_own_try = shape::following(frames)
            .iter()
            .any(|later| shape::is_try(later) && root.graph.rolls_back_in(later.span));
        if let Some(depth) = shape::rolling_back_try(root, frames).filter(|_| !has_own_try)
            && let Some(finding) = report.add(RULE.at(begin.span, "finding-begin-inside-try"))
            && depth == 0
        {
            finding.fix = move_out(check, &frames[0]);
        }
    });
}

fn move_out(check: &Check, frame: &Frame) -> Option<Fix> {
    let is_first_statement = frame.index == 0 && matches!(frame.statement().kind, StmtKind::Expr(_));
    let begin = Lines::of(check.source, frame.statement().span).filter(|_| is_first_statement)?;
    let attempt = Lines::of(check.source, frame.owner_span())?;
    edits::fix(
        "finding-fix-move-begin",
        vec![edits::insert(attempt.span.start, begin.moved(attempt.indent)), begin.remove()],
    )
}
