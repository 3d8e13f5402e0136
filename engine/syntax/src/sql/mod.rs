//! SQL statements and client scripts.
//!
//! Only what the simulator runs is parsed. Valid SQL beyond that is reported as unsupported, which is
//! not the writer's mistake, and anything else as a syntax error.

mod alter;
pub mod ast;
mod calls;
mod changes;
mod columns;
mod definition;
mod expression;
pub mod functions;
mod keywords;
mod lexer;
mod locking;
mod parser;
mod predicates;
pub mod script;
mod select;
mod settings;
mod sources;
mod statement;
mod types;

use crate::{Message, Span};
use parser::Parser;

pub use SqlDialect as Dialect;

/// The longest statement or script, in bytes.
pub const MAX_BYTES: usize = 1024 * 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SqlDialect {
    MySql,
    Postgres,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Error {
    pub span: Span,
    pub message: Message,
    /// A real server may well accept this.
    pub unsupported: bool,
}

/// Parses one statement, with or without its semicolon.
pub fn parse_statement(text: &str, dialect: SqlDialect) -> Result<ast::Statement, Error> {
    let mut parser = Parser::new(text, dialect)?;
    let statement = parser.statement()?;
    parser.end().map(|()| statement)
}

/// Parses a script. A statement that cannot be parsed becomes [`script::Action::Invalid`].
pub fn parse_script(text: &str, dialect: SqlDialect) -> Vec<script::Instruction> {
    script::compile(text, dialect)
}
