//! DDL or `TRUNCATE` runs inside a transaction.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "implicit-commit",
    languages: PHP,
    severity: Severity::Error,
    clause: "MySQL: implicit commit",
    url: url::MYSQL,
    aliases: Aliases::NONE,
    examples: examples!("implicit-commit", PHP),
};

pub fn check(check: &Check, report: &mut Report) {
    for visit in check.visits_doing(Action::Ddl).filter(|&visit| check.flow.state(visit).is_surely_open()) {
        let span = check.flow.node(visit).span;
        let finding = RULE.at(span, "finding-implicit-commit").with("code", check.excerpt(span));
        if !check.root_of(visit).frames(span).iter().any(|frame| is_for_another_database(check, frame))
            && let Some(finding) = report.add(finding)
        {
            finding.path = check.path(visit, "finding-step-inside");
        }
    }
}

/// Whether the block runs only after a test has found a database other than MySQL.
fn is_for_another_database(check: &Check, frame: &Frame) -> bool {
    let Some(StmtKind::If { branches, .. }) = frame.owner.map(|owner| owner.kind) else { return false };
    let own = branches.iter().find(|branch| std::ptr::eq(branch.body, frame.block));
    let text = check.source[own.unwrap_or(&branches[0]).condition.span.range()].to_ascii_lowercase();
    let holds = own.is_some() != text.contains('!');
    let names_other = ["pgsql", "postgres", "mssql", "oracle"].iter().any(|name| text.contains(name));
    match (text.contains("mysql"), names_other) {
        (true, false) => !holds && !text.contains("&&"),
        (false, true) => holds && !text.contains("||"),
        _ => false,
    }
}
