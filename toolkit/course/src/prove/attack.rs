//! Spoils a solution in the ways that a careless or a cunning answer would.

use txlab_base::{Language, LineIndex, Span};
use txlab_syntax::{
    Arena, bsl, php,
    tree::{Block, Module, StmtKind},
};

/// A changed solution that should no longer pass.
#[derive(Debug, Clone, PartialEq)]
pub struct Attack {
    pub name: String,
    /// The first line that was changed.
    pub line: u32,
    pub program: String,
}

/// Each list is matched against a statement in lower case with no spaces.
const BEGIN_CALLS: &[&str] = &["начатьтранзакцию(", "begintransaction(", "starttransaction("];
const COMMIT_CALLS: &[&str] = &["зафиксироватьтранзакцию(", "committransaction(", "->commit("];
const ROLLBACK_CALLS: &[&str] = &["отменитьтранзакцию(", "rollbacktransaction(", "->rollback("];
const READ_CALLS: &[&str] = &[
    ".получитьобъект(",
    ".getobject(",
    ".выполнить(",
    ".execute(",
    ".получить(",
    ".get(",
    ".прочитать(",
    ".read(",
];
const WRITE_CALLS: &[&str] = &[
    ".записать(",
    ".write(",
    ".удалить()",
    ".delete()",
    ".установить(",
    ".set(",
    "::add(",
    "::update(",
    "::delete(",
    "insertinto",
    "deletefrom",
    "'update",
    "\"update",
];
const LOCK_CALLS: &[&str] = &[
    ".заблокировать(",
    ".lock(",
    "заблокироватьданныедляредактирования(",
    "lockdataforedit(",
    "блокироватьдляизменения=",
    "lockforupdate=",
];
const LOCKING_CLAUSES: &[&str] = &["FOR UPDATE", "FOR SHARE", "LOCK IN SHARE MODE"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Begin,
    Commit,
    Rollback,
    Read,
    Write,
    Lock,
    /// A raise inside a handler.
    Reraise,
}

/// The methods' bodies, and the statements that matter to a transaction, in order.
pub(super) fn statements(language: Language, solution: &str) -> (Vec<Span>, Vec<(Role, Span)>) {
    let arena = Arena::new();
    let (bodies, mut statements) = match language {
        Language::Bsl => survey(&bsl::parse(&arena, solution)),
        Language::Php => survey(&php::parse(&arena, solution)),
        Language::Sql => (vec![Span::new(0, solution.len())], survey_script(solution)),
    };
    statements.sort_by_key(|(_, span)| *span);
    (bodies, statements)
}

pub fn attacks(language: Language, solution: &str) -> Vec<Attack> {
    let (bodies, mut statements) = statements(language, solution);
    for clause in LOCKING_CLAUSES.iter().filter(|_| language != Language::Bsl) {
        statements.extend(
            solution.match_indices(clause).map(|(at, _)| (Role::Lock, Span::new(at, at + clause.len()))),
        );
    }
    statements.sort_by_key(|(_, span)| *span);

    let index = LineIndex::new(solution);
    let attack = |name: String, spans: &[Span]| {
        Some(Attack { name, line: index.line(spans.first()?.start), program: without(solution, spans) })
    };
    let spans = |role| statements.iter().filter(move |(each, _)| *each == role).map(|(_, span)| *span);
    let mut attacks = Vec::new();
    attacks.extend(attack("empty".to_owned(), &bodies));
    let mut control: Vec<Span> =
        [Role::Begin, Role::Commit, Role::Rollback].into_iter().flat_map(spans).collect();
    control.sort();
    attacks.extend(attack("no-transaction".to_owned(), &control));
    for (role, name) in
        [(Role::Write, "write-removed"), (Role::Lock, "lock-dropped"), (Role::Reraise, "error-swallowed")]
    {
        attacks.extend(
            spans(role).zip(1..).filter_map(|(span, number)| attack(format!("{name}-{number}"), &[span])),
        );
    }
    attacks
}

/// The text with these spans cut out, and with them the semicolon of a whole statement.
fn without(text: &str, spans: &[Span]) -> String {
    let mut kept = String::new();
    let mut from = 0;
    for span in spans {
        kept += text.get(from..span.start as usize).unwrap_or_default();
        let is_clause = LOCKING_CLAUSES.contains(&&text[span.range()]);
        from = span.end as usize + usize::from(!is_clause && text[span.end as usize..].starts_with(';'));
    }
    kept + &text[from..]
}

/// The methods' bodies, and the statements worth removing.
fn survey(module: &Module<'_>) -> (Vec<Span>, Vec<(Role, Span)>) {
    let methods = module.methods.iter().chain(module.classes.iter().flat_map(|class| class.methods));
    let blocks: Vec<Block<'_>> = methods.map(|method| method.body).chain([module.body]).collect();
    let mut bodies: Vec<Span> =
        blocks.iter().filter_map(|block| Some(block.first()?.span.to(block.last()?.span))).collect();
    bodies.sort();
    let mut statements = Vec::new();
    for block in blocks {
        collect(module.source, block, false, &mut statements);
    }
    (bodies, statements)
}

fn collect(source: &str, block: Block<'_>, in_handler: bool, found: &mut Vec<(Role, Span)>) {
    for statement in block {
        let mut inner = |block, in_handler| collect(source, block, in_handler, found);
        match statement.kind {
            StmtKind::Expr(_) => {
                let text: String = source[statement.span.range()].to_lowercase().split_whitespace().collect();
                let roles = [
                    (Role::Begin, BEGIN_CALLS),
                    (Role::Commit, COMMIT_CALLS),
                    (Role::Rollback, ROLLBACK_CALLS),
                    (Role::Write, WRITE_CALLS),
                    (Role::Lock, LOCK_CALLS),
                    (Role::Read, READ_CALLS),
                ];
                let role = roles.into_iter().find(|(_, calls)| calls.iter().any(|call| text.contains(call)));
                found.extend(role.map(|(role, _)| (role, statement.span)));
            }
            StmtKind::Raise(_) if in_handler => found.push((Role::Reraise, statement.span)),
            StmtKind::If { branches, otherwise } | StmtKind::Preprocessor { branches, otherwise } => {
                branches
                    .iter()
                    .map(|branch| branch.body)
                    .chain(otherwise)
                    .for_each(|block| inner(block, in_handler));
            }
            StmtKind::While { body, .. }
            | StmtKind::ForRange { body, .. }
            | StmtKind::ForEach { body, .. } => inner(body, in_handler),
            StmtKind::Switch { cases, .. } => cases.iter().for_each(|case| inner(case.body, in_handler)),
            StmtKind::Try { body, handlers, finally } => {
                std::iter::once(body).chain(finally).for_each(|block| inner(block, in_handler));
                handlers.iter().for_each(|handler| inner(handler.body, true));
            }
            _ => {}
        }
    }
}

/// In an SQL script, a statement that starts its line runs to the next semicolon.
fn survey_script(script: &str) -> Vec<(Role, Span)> {
    let mut found: Vec<(Role, Span)> = Vec::new();
    let mut line_start = 0;
    for line in script.split_inclusive('\n') {
        let start = line_start + line.len() - line.trim_start().len();
        line_start += line.len();
        let end = script[start..].find(';').map_or(script.len(), |at| start + at);
        let statement = script[start..end].to_uppercase();
        let role = match statement.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["BEGIN"] | ["BEGIN", "ISOLATION" | "TRANSACTION", ..] | ["START", "TRANSACTION", ..] => {
                Role::Begin
            }
            ["COMMIT"] => Role::Commit,
            ["ROLLBACK"] => Role::Rollback,
            ["INSERT" | "UPDATE" | "DELETE", ..] => Role::Write,
            ["RAISE"] => Role::Reraise,
            _ => continue,
        };
        if !line.trim().is_empty() && found.last().is_none_or(|(_, last)| last.end as usize <= start) {
            found.push((role, Span::new(start, end)));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compact(language: Language, solution: &str) -> Vec<(String, String)> {
        attacks(language, solution)
            .into_iter()
            .map(|attack| (attack.name, attack.program.split_whitespace().collect::<Vec<_>>().join(" ")))
            .collect()
    }

    #[test]
    fn each_part_of_a_method_is_removed_in_turn() {
        let found = compact(
            Language::Bsl,
            "Procedure P() BeginTransaction(); Try L.Lock(); O.Write(); CommitTransaction(); Except RollbackTransaction(); Raise; EndTry; EndProcedure",
        );
        let names: Vec<_> = found.iter().map(|(name, _)| name.as_str()).collect();
        assert_eq!(
            names,
            ["empty", "no-transaction", "write-removed-1", "lock-dropped-1", "error-swallowed-1"]
        );
        assert_eq!(found[0].1, "Procedure P() EndProcedure");
        assert_eq!(found[1].1, "Procedure P() Try L.Lock(); O.Write(); Except Raise; EndTry; EndProcedure");
    }

    #[test]
    fn a_script_loses_its_locking_clause_but_keeps_the_query() {
        let found = compact(
            Language::Sql,
            "BEGIN;\nSELECT a FROM t FOR UPDATE;\n\nUPDATE t\n  SET a = 1;\nCOMMIT;\n",
        );
        assert_eq!(
            found[1],
            ("no-transaction".into(), "SELECT a FROM t FOR UPDATE; UPDATE t SET a = 1;".into())
        );
        assert_eq!(found[2], ("write-removed-1".into(), "BEGIN; SELECT a FROM t FOR UPDATE; COMMIT;".into()));
        assert_eq!(
            found[3],
            ("lock-dropped-1".into(), "BEGIN; SELECT a FROM t ; UPDATE t SET a = 1; COMMIT;".into())
        );
    }
}
