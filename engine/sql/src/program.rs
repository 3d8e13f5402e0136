//! A parsed script, shared by every copy of a world.

use super::{
    journal::{Variables, find_variable},
    session::Parsed,
};
use txlab_base::{LineIndex, Span};
use txlab_explore::world::{Halt, HaltKind, Place};
use txlab_store::relational::{Value, fingerprint};
use txlab_syntax::sql::{
    self, SqlDialect,
    ast::Statement,
    script::{Action, Instruction},
};

/// The variables that the client sets by itself.
const BUILT_IN: [&str; 5] = ["row_count", "insert_id", "error_kind", "error_code", "error_text"];

/// The most of an instruction that a timeline shows, in characters.
const MAX_SHOWN: usize = 4_000;

pub struct Program {
    pub name: String,
    pub text: String,
    pub code: Vec<Instruction>,
    lines: Vec<u32>,
    /// The SQL statement of each instruction that is one.
    pub statements: Vec<Option<Parsed>>,
    /// For each instruction, whether a failure can be injected into it.
    fallible: Vec<bool>,
    mentioned: Vec<&'static str>,
}

impl Program {
    pub fn new(name: &str, text: &str, dialect: SqlDialect) -> Self {
        let code = sql::parse_script(text, dialect);
        let index = LineIndex::new(text);
        let parsed = |instruction: &Instruction| match &instruction.action {
            Action::Sql { statement, .. } => Some(Parsed {
                tree: statement.clone().into(),
                identity: fingerprint(&text[instruction.span.range()]),
            }),
            _ => None,
        };
        let lower_case = text.to_ascii_lowercase();
        Self {
            name: name.to_owned(),
            text: text.to_owned(),
            lines: code.iter().map(|instruction| index.line(instruction.span.start)).collect(),
            statements: code.iter().map(parsed).collect(),
            fallible: code.iter().map(|instruction| can_fail(&instruction.action)).collect(),
            mentioned: BUILT_IN.into_iter().filter(|name| lower_case.contains(name)).collect(),
            code,
        }
    }

    /// The first thing in it that could not be parsed.
    pub fn first_error(&self) -> Option<Halt> {
        self.code.iter().find_map(|instruction| {
            let Action::Invalid(error) = &instruction.action else { return None };
            Some(Halt {
                kind: if error.unsupported { HaltKind::Unsupported } else { HaltKind::Syntax },
                message: error.message.clone(),
                place: Some(Place {
                    source: self.name.clone(),
                    line: LineIndex::new(&self.text).line(error.span.start),
                }),
            })
        })
    }

    pub fn place(&self, at: usize) -> Place {
        Place { source: self.name.clone(), line: self.lines.get(at).copied().unwrap_or(1) }
    }

    /// Built-in variables are kept only for scripts that use them, so that more states are alike.
    pub fn mentions(&self, variable: &str) -> bool {
        self.mentioned.contains(&variable)
    }

    pub fn can_fail(&self, at: usize) -> bool {
        self.fallible[at]
    }

    /// An instruction's text, with the values of the variables that its SQL reads.
    pub fn shown(&self, at: usize, variables: &Variables) -> String {
        let Instruction { span, action } = &self.code[at];
        let reads: &[Span] = if let Action::Sql { reads, .. } = action { reads } else { &[] };
        let (mut text, mut from) = (String::new(), span.start as usize);
        for read in reads.iter().take(MAX_SHOWN / 4) {
            let name = self.text[read.range()][1..].to_lowercase();
            if let Some(value) = find_variable(variables, &name) {
                text += &self.text[from..read.start as usize];
                text += &literal(value);
                from = read.end as usize;
            }
        }
        text.chars().chain(self.text[from..span.end as usize].chars()).take(MAX_SHOWN).collect()
    }
}

fn can_fail(action: &Action) -> bool {
    let Action::Sql { statement, .. } = action else { return matches!(action, Action::External { .. }) };
    match &**statement {
        Statement::Select(_) | Statement::Do(_) | Statement::Fetch { .. } => {
            !statement.asks_only_the_session()
        }
        Statement::LockTables(tables) => !tables.is_empty(),
        Statement::Assign(assignments) => {
            assignments.iter().any(|each| each.value.any(&mut |inner| inner.subquery().is_some()))
        }
        Statement::Insert(_)
        | Statement::Update(_)
        | Statement::Delete(_)
        | Statement::Merge(_)
        | Statement::WithChanges(..)
        | Statement::Lock { .. }
        | Statement::Timed { .. }
        | Statement::Execute { .. } => true,
        _ => false,
    }
}

pub fn literal(value: &Value) -> String {
    match value {
        Value::Text(_) => format!("'{}'", value.abridged().replace('\'', "''")),
        _ if value.number().is_some_and(|number| number.is_sign_negative()) => format!("({value})"),
        _ => value.to_string(),
    }
}
