//! The transaction is begun only under a condition.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "conditional-transaction",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[415], edt: &[], bsl_ls: &["BeginTransactionBeforeTryCatch"] },
    examples: examples!("conditional-transaction", BSL),
};

pub fn check(check: &Check, report: &mut Report) {
    check.each_mark(Node::is_begin, &mut |root, begin, frames| {
        let frame = &frames[0];
        let is_closed_there = root.graph.marks_in(outline::extent(frame.block)).any(Node::is_close);
        if frame.is_conditional() && !is_closed_there && root.graph.all_marks().any(Node::is_close) {
            report.add(RULE.at(begin.span, "finding-conditional-transaction"));
        }
    });
}
