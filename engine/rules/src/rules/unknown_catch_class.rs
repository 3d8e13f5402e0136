//! A `catch` names a class that the namespace does not import.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "unknown-catch-class",
    languages: PHP,
    severity: Severity::Error,
    clause: "Bitrix: transactions",
    url: url::BITRIX,
    aliases: Aliases::NONE,
    examples: examples!("unknown-catch-class", PHP),
};

pub fn check(check: &Check, php: &Php, report: &mut Report) {
    for root in check.roots() {
        for (id, node) in root.graph.nodes.iter().enumerate() {
            let Op::Catch(handler) = node.op else { continue };
            for class in handler.types {
                if let Some(meant) = php.intended_class(class)
                    && let Some(visit) = check
                        .flow
                        .visits_of(root.id, id as u32)
                        .into_iter()
                        .find(|&visit| check.flow.state(visit).is_surely_open())
                    && let finding = RULE.at(class.span, "finding-unknown-catch-class")
                    && let Some(finding) = report
                        .add(finding.with("class", class.text.to_owned()).with("meant", meant.to_owned()))
                {
                    finding.path = check.path(visit, "finding-step-not-caught");
                    finding.fix = edits::fix(
                        "finding-fix-qualify-class",
                        vec![Edit { span: class.span, text: ["\\", meant].concat() }],
                    );
                }
            }
        }
    }
}
