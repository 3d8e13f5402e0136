//! A path leaves the method, or starts the next pass of a loop, with the transaction still open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unclosed-transaction",
    languages: BOTH,
    severity: Severity::Error,
    clause: "std783 1.1",
    url: url::STD783,
    aliases: Aliases {
        apk: &[326, 327, 332, 521],
        edt: &["commit-transaction", "rollback-transaction"],
        bsl_ls: &["PairingBrokenTransaction"],
    },
    examples: examples!("unclosed-transaction", BOTH),
};

pub fn check(check: &Check, report: &mut Report) {
    for imbalance in &check.imbalances {
        let key = match imbalance.fault {
            Fault::NeverClosed => "finding-unclosed-end",
            Fault::Jumps(Jump::Return) => "finding-unclosed-return",
            Fault::Jumps(_) => "finding-unclosed-jump",
            Fault::HandlerKeepsOpen => "finding-unclosed-handler",
            // An error that ends a PHP script ends its transaction too.
            Fault::Raises
                if !check.is_php()
                    || check.root_of(imbalance.incident.visit).unit.kind != UnitKind::Script =>
            {
                "finding-unclosed-raise"
            }
            Fault::Unguarded if !check.is_php() => "finding-unclosed-unguarded",
            Fault::HandlerRaisesFirst if !check.is_php() => "finding-unclosed-before-rollback",
            _ => continue,
        };
        if let Some(finding) = check.report_imbalance(imbalance, RULE.at(imbalance.span, key), report) {
            finding.fix = add_rollback(check, imbalance);
        }
    }
}

/// Puts the rollback at the top of a handler that guards the commit and has none.
fn add_rollback(check: &Check, imbalance: &Imbalance) -> Option<Fix> {
    let root = check.root_of(imbalance.incident.visit);
    let frame = *root.frames(imbalance.span).first()?;
    let is_plain = !check.is_php()
        && imbalance.fault == Fault::HandlerKeepsOpen
        && frame.before().last().is_some_and(|last| root.graph.begins_in(last.span))
        && root.graph.commits_in(frame.statement().span)
        && !frame.after().iter().any(|later| {
            root.graph.rolls_back_in(later.span) && !root.graph.begins_in(outline::extent(frame.after()))
        });
    let keyword = Lines::of(check.source, imbalance.span).filter(|_| is_plain)?;
    let call =
        edits::spelled(check.source, imbalance.span, "ОтменитьТранзакцию();", "RollbackTransaction();");
    edits::fix(
        "finding-fix-add-rollback",
        vec![edits::insert(keyword.span.end, keyword.line(&keyword.inner_indent(), call))],
    )
}
