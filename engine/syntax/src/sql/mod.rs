//! SQL statements and client scripts.
//!
//! Only what the simulator runs is parsed. Valid SQL beyond that is reported as unsupported, which is
//! not the writer's mistake, and anything else as a syntax error.

pub mod ast;
mod definition;
mod expression;
mod lexer;
mod locking;
mod parser;
pub mod script;
mod sources;
mod statement;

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
    while parser.eat(";") {}
    if parser.at_end() { Ok(statement) } else { Err(parser.unexpected(";")) }
}

/// Parses a script. A statement that cannot be parsed becomes [`script::Action::Invalid`].
pub fn parse_script(text: &str, dialect: SqlDialect) -> Vec<script::Instruction> {
    script::compile(text, dialect)
}
