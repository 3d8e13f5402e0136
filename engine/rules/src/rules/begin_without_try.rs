//! The begin is not followed at once by `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "begin-without-try",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[328, 331],
        edt: &["begin-transaction"],
        bsl_ls: &["BeginTransactionBeforeTryCatch"],
    },
    examples: examples!("begin-without-try", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_begin, &mut |root, begin, frames| {
        let following = shape::following(frames);
        if following.first().is_some_and(shape::is_try) || shape::rolling_back_try(root, frames).is_some() {
            return;
        }
        let has_try = following.iter().any(|later| shape::is_try(later) && closes(root, later));
        let key = if has_try { "finding-code-before-try" } else { "finding-begin-without-try" };
        if let Some(finding) = report.add(RULE.at(begin.span, key)) {
            finding.fix =
                if has_try { move_into_try(check, root, &frames[0]) } else { wrap(check, root, &frames[0]) };
        }
    });
}

/// Whether a statement closes a transaction that it did not begin.
fn closes(root: &Root, statement: &Stmt) -> bool {
    root.graph.marks_in(statement.span).next().is_some_and(Node::is_close)
}

/// Moves what stands between the begin and `Попытка` to the top of that block.
fn move_into_try(check: &Check, root: &Root, frame: &Frame) -> Option<Fix> {
    let (between, rest) = frame.after().split_at(frame.after().iter().position(shape::is_try)?);
    let StmtKind::Try { body, .. } = rest[0].kind else { return None };
    if !shape::is_movable(root, between) || !closes(root, &rest[0]) {
        return None;
    }
    let moved = Lines::of(check.source, outline::extent(between))?
        .since(&Lines::of(check.source, frame.statement().span)?);
    let (attempt, first) =
        (Lines::of(check.source, rest[0].span)?, Lines::of(check.source, body.first()?.span)?);
    let keyword_end = attempt.span.start as usize
        + check.source[attempt.span.range()].find(attempt.newline)?
        + attempt.newline.len();
    let edits = vec![moved.remove(), edits::insert(keyword_end as u32, moved.moved(first.indent))];
    edits::fix("finding-fix-move-into-try", edits).filter(|_| !moved.has_directive())
}

/// Wraps the statements from the begin to its commit in the standard's `Попытка`.
fn wrap(check: &Check, root: &Root, frame: &Frame) -> Option<Fix> {
    let last = frame.after().iter().position(|later| root.graph.marks_in(later.span).next().is_some())?;
    let (work, commit) = (&frame.after()[..last], &frame.after()[last]);
    if !matches!(commit.kind, StmtKind::Expr(_))
        || !root.graph.commits_in(commit.span)
        || !shape::is_movable(root, work)
    {
        return None;
    }
    let begin = Lines::of(check.source, frame.statement().span)?;
    let body = Lines::of(check.source, outline::extent(&frame.after()[..=last]))?.since(&begin);
    let (outer, inner) = (begin.indent, begin.inner_indent());
    let line = |indent, russian, english| {
        begin.line(indent, edits::spelled(check.source, commit.span, russian, english))
    };
    let text = [
        line(outer, "Попытка", "Try"),
        body.moved(&inner),
        line(outer, "Исключение", "Except"),
        line(&inner, "ОтменитьТранзакцию();", "RollbackTransaction();"),
        line(&inner, "ВызватьИсключение;", "Raise;"),
        line(outer, "КонецПопытки;", "EndTry;"),
    ];
    edits::fix("finding-fix-wrap-in-try", vec![body.replace(text.concat())]).filter(|_| !body.has_directive())
}
