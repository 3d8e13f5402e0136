//! A parsed script, shared by every copy of a world.

use super::{run::Variables, session::Parsed};
use txlab_base::{LineIndex, Span};
use txlab_explore::world::{Halt, HaltKind, Place};
use txlab_store::relational::{Value, fingerprint};
use txlab_syntax::sql::{
    self, SqlDialect,
    ast::Statement,
    script::{Action, Instruction},
};

pub struct Program {
    pub name: String,
    pub text: String,
    pub code: Vec<Instruction>,
    lines: Vec<u32>,
    /// The SQL statement of each instruction that is one.
    pub statements: Vec<Option<Parsed>>,
    lower_case: String,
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
        Self {
            name: name.to_owned(),
            text: text.to_owned(),
            lines: code.iter().map(|instruction| index.line(instruction.span.start)).collect(),
            statements: code.iter().map(parsed).collect(),
            code,
            lower_case: text.to_ascii_lowercase(),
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
        self.lower_case.contains(variable)
    }

    pub fn can_fail(&self, at: usize) -> bool {
        match &self.code[at].action {
            Action::Sql { statement, .. } => match &**statement {
                Statement::Select(_) | Statement::Do(_) => !statement.asks_only_the_session(),
                Statement::LockTables(tables) => !tables.is_empty(),
                Statement::Insert(_) | Statement::Update(_) | Statement::Delete(_) => true,
                other => matches!(other, Statement::WithChanges(..) | Statement::Lock { .. }),
            },
            other => matches!(other, Action::External { .. }),
        }
    }

    /// An instruction's text, with the values of the variables that its SQL reads.
    pub fn shown(&self, at: usize, variables: &Variables) -> String {
        let Instruction { span, action } = &self.code[at];
        let reads: &[Span] = if let Action::Sql { reads, .. } = action { reads } else { &[] };
        let (mut text, mut from) = (String::new(), span.start as usize);
        for read in reads {
            let name = self.text[read.range()][1..].to_lowercase();
            if let Some((_, value)) = variables.iter().find(|(known, _)| **known == name) {
                text += &self.text[from..read.start as usize];
                text += &literal(value);
                from = read.end as usize;
            }
        }
        text + &self.text[from..span.end as usize]
    }
}

pub fn literal(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("'{}'", text.replace('\'', "''")),
        _ if value.number().is_some_and(|number| number.is_sign_negative()) => format!("({value})"),
        _ => value.to_string(),
    }
}
