//! A transaction is begun in code that only runs inside the platform's own.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "transaction-in-write-handler",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.4.2",
    url: url::STD783,
    aliases: Aliases::NONE,
    examples: examples!("transaction-in-write-handler", BSL),
};

/// A method with more callers than this, direct or not, is taken to be of general use.
const MAX_CALLERS: usize = 50;

pub fn check(check: &Check, report: &mut Report) {
    let program = check.flow.program;
    // A method is free of the platform's transaction if it can be reached without passing a handler.
    let is_handler = |unit: usize| program.units[unit].start == Start::WriteHandler;
    let is_confined = |unit: usize| {
        let (mut seen, mut next) = (vec![unit], 0);
        while let Some(&unit) = seen.get(next) {
            next += 1;
            if is_handler(unit) {
                continue;
            }
            if program.units[unit].exported || program.callers[unit].is_empty() || seen.len() > MAX_CALLERS {
                return false;
            }
            for site in &program.callers[unit] {
                if !seen.contains(&site.caller) {
                    seen.push(site.caller);
                }
            }
        }
        seen.into_iter().any(is_handler)
    };
    check.each_mark(Node::is_begin, &mut |root, begin, _| {
        if is_confined(root.id) {
            report.add(RULE.at(begin.span, "finding-transaction-in-write-handler"));
        }
    });
}
