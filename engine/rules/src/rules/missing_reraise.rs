//! A handler rolls back and does not raise again.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "missing-reraise",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("missing-reraise", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    let program = check.flow.program;
    check.each_mark(Node::is_rollback, &mut |root, _, frames| {
        let Some(depth) = frames.iter().position(|frame| frame.handler().is_some()) else { return };
        let raises_in = |block| shape::raises_in(check, root, block);
        let raises = raises_in(frames[depth].block)
            || frames[depth + 1..].iter().any(|frame| raises_in(frame.after()));
        // A retry, or a batch that goes on to its next item, hides the error on purpose.
        let is_repeated = frames.iter().any(Frame::is_loop)
            || program.callers[root.id]
                .iter()
                .any(|site| check.root(site.caller).frames(site.span).iter().any(Frame::is_loop));
        let is_outermost = root.unit.start == Start::Outside && root.unit.kind == UnitKind::Script;
        if let Some(handler) = frames[depth].handler()
            && !(raises || is_repeated || is_outermost)
            && root.graph.all_marks().any(Node::is_commit)
        {
            report.add(RULE.at(handler.keyword, "finding-missing-reraise"));
        }
    });
}
