//! A transaction holds a single write and nothing else.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "needless-transaction",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.4.1",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("needless-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_begin, &mut |root, begin, frames| {
        let mut later = root.graph.marks_in(Span { start: begin.span.end, end: root.unit.end.end });
        let Some(commit) = later.next().filter(|mark| mark.is_commit()) else { return };
        let inside = Span { start: begin.span.end, end: commit.span.start };
        let mut work = root.graph.work_in(inside).filter(|node| !node.does(Action::Log));
        let (Some(write), None) = (work.next(), work.next()) else { return };
        let loops = |frames: &[Frame]| frames.iter().filter(|frame| frame.is_loop()).count();
        let around = root.frames(write.span);
        // A check after the write needs the transaction in order to undo it.
        let is_checked = around
            .iter()
            .flat_map(Frame::after)
            .take_while(|later| later.span.end < commit.span.start)
            .any(|later| walk::any_statement(std::slice::from_ref(later), &walk::is_raise));
        let commits_once = root.frames(commit.span).first().is_some_and(|frame| !frame.is_conditional());
        if write.does(Action::Write) && loops(&around) == loops(frames) && commits_once && !is_checked {
            report.add(RULE.at(begin.span, "finding-needless-transaction"));
        }
    });
}
