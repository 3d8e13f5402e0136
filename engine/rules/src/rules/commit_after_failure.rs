//! A handler or `finally` commits half-done work.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "commit-after-failure",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases {
        apk: &[329],
        edt: &["commit-transaction"],
        bsl_ls: &["CommitTransactionOutsideTryCatch"],
    },
    examples: examples!("commit-after-failure", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    let flow = check.flow;
    check.each_mark(Node::is_commit, &mut |root, commit, frames| {
        if let Some((visit, calls)) = hides_all_work(check, root, &frames[0])
            && let finding = RULE.at(commit.span, "finding-commit-after-failure")
            && let Some(finding) = report.add(finding.capped(Severity::Warning, calls == 1))
        {
            finding.path = check.path(visit, "finding-step-caught");
            finding.path.push(step(commit.span, "finding-step-commits-rest"));
        }
    });
    for root in check.roots() {
        for (id, commit) in root.graph.nodes.iter().enumerate().filter(|(_, node)| node.is_commit()) {
            for visit in flow.visits_of(root.id, id as u32) {
                let state = flow.state(visit);
                let is_unproven =
                    || state.thrown.is_none() && handles_own_exception(check, &root, commit.span);
                // In `finally` the error is still pending.
                if flow.is_root(visit)
                    && state.depth > 0
                    && (state.thrown.is_some() || follows_interrupted_work(check, &root, visit))
                    && let finding = RULE.at(commit.span, "finding-commit-after-failure")
                    && let Some(finding) = report.add(finding.capped(Severity::Warning, is_unproven()))
                {
                    finding.path = check.path(visit, "finding-step-commits-rest");
                }
            }
        }
    }
}

/// A block between the begin and the commit whose work is out of sight, and whose handler only takes a note.
/// Returns a visit of that handler and the number of calls in the block.
fn hides_all_work<'a>(check: &Check<'_, 'a>, root: &Root, frame: &Frame<'a>) -> Option<(VisitId, usize)> {
    let [.., begin, attempt] = frame.before() else { return None };
    let StmtKind::Try { body, handlers, .. } = attempt.kind else { return None };
    let is_bare = |statement: &Stmt| matches!(statement.kind, StmtKind::Expr(_));
    let work = || root.graph.work_in(outline::extent(body)).filter(|node| !node.does(Action::Log));
    if !(is_bare(begin) && is_bare(frame.statement()) && root.graph.begins_in(begin.span))
        || root.graph.marks_in(attempt.span).next().is_some()
        || !work().all(|node| node.does(Action::Unknown))
    {
        return None;
    }
    let handler = handlers.iter().find(|handler| {
        check.flow.dialect.catches_database_errors(handler)
            && !walk::any_statement(handler.body, &walk::is_jump)
            && root.graph.work_in(outline::handler_extent(handler)).all(|node| node.does(Action::Log))
    })?;
    let node = root
        .graph
        .nodes
        .iter()
        .position(|node| matches!(node.op, Op::Catch(_)) && node.span == handler.keyword)?;
    let calls = body.iter().filter(|statement| root.graph.work_in(statement.span).next().is_some()).count();
    Some((*check.flow.visits_of(root.id, node as u32).first()?, calls))
}

/// A handler for the program's own exception, or a branch for one class of it, may know that what was done so far is worth keeping.
fn handles_own_exception<'a>(check: &Check<'_, 'a>, root: &Root<'_, 'a>, commit: Span) -> bool {
    let frames = root.frames(commit);
    let Some(depth) = frames.iter().position(|frame| frame.handler().is_some()) else { return false };
    let tests_class = |statement: &Stmt| {
        let mut found = false;
        walk::conditions(statement, &mut |condition| {
            found |= walk::any_within(condition, &|part| matches!(part.kind, ExprKind::InstanceOf { .. }));
        });
        found
    };
    frames[depth].handler().is_some_and(|handler| check.flow.dialect.catches_only_own_errors(handler))
        || frames[..depth].iter().filter_map(|frame| frame.owner).any(tests_class)
}

/// Whether the path has been through a handler that cut the transaction's work short.
fn follows_interrupted_work(check: &Check, root: &Root, visit: VisitId) -> bool {
    let commit = check.flow.node(visit).span;
    let writes_in =
        |block| root.graph.work_in(outline::extent(block)).filter(|node| node.does(Action::Write)).count();
    let body_of = |attempt: &Stmt<'_>| match attempt.kind {
        StmtKind::Try { body, .. } => Some(outline::extent(body)),
        _ => None,
    };
    if let Some(frame) = root.frames(commit).iter().find(|frame| frame.handler().is_some()) {
        let body = frame.owner.and_then(body_of).unwrap_or_default();
        let does_work =
            root.graph.commits_in(body) || root.graph.work_in(body).any(|node| node.does(Action::Write));
        return does_work && !root.graph.begins_in(outline::extent(frame.block));
    }
    // MySQL keeps the writes that came before the failed one. Elsewhere the commit stores nothing, which another rule reports.
    check.flow.state(visit).failure.is_some_and(|failure| {
        let frames = root.frames(failure.site);
        check.is_php()
            && check.options.database == Database::Mysql
            && frames.first().is_some_and(
                |frame| matches!(frame.statement().kind, StmtKind::Try { body, .. } if writes_in(body) > 1),
            )
    })
}
