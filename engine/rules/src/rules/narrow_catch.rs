//! No `catch (\Throwable)` guards the transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "narrow-catch",
    languages: PHP,
    severity: Severity::Warning,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("narrow-catch", PHP),
};

pub fn check(check: &Check, php: &Php, report: &mut Report) {
    for imbalance in &check.imbalances {
        let visit = imbalance.incident.visit;
        let is_script = check.root_of(visit).unit.kind == UnitKind::Script;
        if imbalance.fault != Fault::Unguarded && !(imbalance.fault == Fault::Raises && is_script) {
            continue;
        }
        let passed = check
            .flow
            .trail(visit)
            .into_iter()
            .rev()
            .take_while(|stride| stride.edge != Edge::Raised)
            .find_map(|stride| match stride.node.op {
                Op::Catch(handler) => Some(handler),
                _ => None,
            });
        let finding = match passed.and_then(|handler| handler.types.first()) {
            Some(class) if php.intended_class(class).is_some() => continue,
            Some(class) => {
                RULE.at(class.span, "finding-narrow-catch").with("code", check.excerpt(class.span))
            }
            None => RULE.at(imbalance.span, "finding-no-catch"),
        };
        if let Some(finding) = report.add(finding.capped(Severity::Style, is_script)) {
            finding.path = check.flow.explain(check.source, &imbalance.incident, imbalance.outcome());
            finding.fix = passed.and_then(widen);
        }
    }
}

/// Only a handler that ends by throwing can take more errors without hiding them.
fn widen(handler: &Handler) -> Option<Fix> {
    let [class] = handler.types else { return None };
    let is_safe =
        class.text.eq_ignore_ascii_case("Exception") && handler.body.last().is_some_and(walk::is_raise);
    edits::fix("finding-fix-catch-throwable", vec![Edit { span: class.span, text: r"\Throwable".to_owned() }])
        .filter(|_| is_safe)
}
