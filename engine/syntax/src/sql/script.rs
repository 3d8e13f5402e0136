//! A client's script: SQL statements inside a small application language, compiled to a flat list.

use super::{
    Error, SqlDialect,
    ast::{Expr, Operator, Statement},
    keywords::listed,
    lexer::SqlTokenKind,
    parser::{Parsed, Parser},
};
use crate::{Message, Span};

/// The names by which `CATCH` picks errors.
pub const ERROR_KINDS: &str = "deadlock serialization duplicate lock_timeout check aborted raised";

#[derive(Debug, Clone, PartialEq)]
pub struct Instruction {
    pub span: Span,
    pub action: Action,
}

/// Jump targets are indexes into the script.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    Sql {
        statement: Box<Statement>,
        /// The variables that receive its first row.
        into: Vec<String>,
        /// Where it mentions the variables that it reads.
        reads: Vec<Span>,
    },
    Invalid(Error),
    Assign(String, Expr),
    Jump(usize),
    JumpUnless(Expr, usize),
    /// Errors from here on go to the first `Catch`.
    Try {
        catch: usize,
    },
    /// Goes on if the error has one of these kinds or codes, or the list is empty.
    Catch {
        kinds: Vec<String>,
        otherwise: usize,
    },
    EndTry,
    /// Runs the `TRY` block again, or raises the error anew once it has done so this many times.
    Retry(Expr),
    /// With no value, raises the caught error anew.
    Raise(Option<Expr>),
    Return(Option<Expr>),
    Call {
        source: String,
        arguments: Vec<(String, Expr)>,
    },
    Sleep(Expr),
    External {
        name: Expr,
        seconds: Expr,
    },
    Print(Expr),
}

pub(super) fn compile(text: &str, dialect: SqlDialect) -> Vec<Instruction> {
    let mut parser = match Parser::new(text, dialect) {
        Ok(parser) => parser,
        Err(error) => return vec![Instruction { span: error.span, action: Action::Invalid(error) }],
    };
    parser.in_script = true;
    let mut compiler = Compiler { parser, code: Vec::new(), in_catch: false };
    while !compiler.parser.at_end() {
        let (start, length) = (compiler.parser.position, compiler.code.len());
        if let Err(error) = compiler.command() {
            // A console goes on after the next semicolon.
            compiler.code.truncate(length);
            (compiler.parser.depth, compiler.in_catch) = (0, false);
            while !compiler.parser.at_end() && !compiler.parser.at(";") {
                compiler.parser.advance();
            }
            compiler.emit(start, Action::Invalid(error));
            compiler.parser.advance();
        }
    }
    compiler.code
}

struct Compiler<'a> {
    parser: Parser<'a>,
    code: Vec<Instruction>,
    in_catch: bool,
}

impl Compiler<'_> {
    fn emit(&mut self, start: usize, action: Action) -> usize {
        self.code.push(Instruction { span: self.parser.span_since(start), action });
        self.code.len() - 1
    }

    /// Points a jump at the next instruction.
    fn land(&mut self, jump: usize) {
        let here = self.code.len();
        if let Action::Jump(to)
        | Action::JumpUnless(_, to)
        | Action::Try { catch: to }
        | Action::Catch { otherwise: to, .. } = &mut self.code[jump].action
        {
            *to = here;
        }
    }

    fn block(&mut self) -> Parsed<()> {
        self.parser.deepen(4)?;
        while !self.at_end_of_block() {
            self.command()?;
        }
        self.parser.depth -= 4;
        Ok(())
    }

    /// On PostgreSQL, an `END` that names no block is `COMMIT`.
    fn at_end_of_block(&self) -> bool {
        let parser = &self.parser;
        let commits = !parser.mysql && parser.at("END") && !listed("IF WHILE TRY", parser.peek(1));
        parser.at_end() || !commits && listed("END ELSE ELSEIF ELSIF CATCH", parser.peek(0))
    }

    fn command(&mut self) -> Parsed<()> {
        let start = self.parser.position;
        self.parser.verb = self.parser.peek(0);
        if self.parser.eat(";") {
            return Ok(());
        } else if self.parser.eat("IF") {
            self.conditional(start)?;
        } else if self.parser.eat("WHILE") {
            let condition = self.value()?;
            let test = self.emit(start, Action::JumpUnless(condition, 0));
            self.parser.expect("DO")?;
            self.block()?;
            self.emit(start, Action::Jump(test));
            self.land(test);
            self.parser.expect("END WHILE")?;
        } else if self.parser.eat("TRY") {
            self.attempt(start)?;
        } else {
            let action = self.action()?;
            self.emit(start, action);
        }
        if self.parser.at_end() { Ok(()) } else { self.parser.expect(";") }
    }

    fn conditional(&mut self, mut start: usize) -> Parsed<()> {
        let mut exits = Vec::new();
        loop {
            let condition = self.value()?;
            let test = self.emit(start, Action::JumpUnless(condition, 0));
            self.parser.expect("THEN")?;
            self.block()?;
            exits.push(self.emit(start, Action::Jump(0)));
            self.land(test);
            start = self.parser.position;
            if !self.parser.eat_any("ELSEIF ELSIF") {
                break;
            }
        }
        if self.parser.eat("ELSE") {
            self.block()?;
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        self.parser.expect("END IF")
    }

    fn attempt(&mut self, start: usize) -> Parsed<()> {
        let outer = std::mem::replace(&mut self.in_catch, false);
        let mut unmatched = self.emit(start, Action::Try { catch: 0 });
        self.block()?;
        self.in_catch = true;
        let mut exits = Vec::new();
        while exits.is_empty() || self.parser.at("CATCH") {
            exits.push(self.emit(start, Action::Jump(0)));
            self.land(unmatched);
            let start = self.parser.position;
            self.parser.expect("CATCH")?;
            let kinds = self.error_kinds()?;
            unmatched = self.emit(start, Action::Catch { kinds, otherwise: 0 });
            self.block()?;
        }
        exits.push(self.emit(start, Action::Jump(0)));
        self.land(unmatched);
        self.emit(start, Action::Raise(None));
        exits.into_iter().for_each(|exit| self.land(exit));
        self.emit(start, Action::EndTry);
        self.in_catch = outer;
        self.parser.expect("END TRY")
    }

    fn error_kinds(&mut self) -> Parsed<Vec<String>> {
        let parser = &mut self.parser;
        let mut kinds = Vec::new();
        let filtered = matches!(parser.kind(), SqlTokenKind::Number | SqlTokenKind::Text)
            || listed(ERROR_KINDS, parser.peek(0))
            || listed("THEN , OR", parser.peek(1));
        while filtered && (kinds.is_empty() || parser.eat_any(", OR")) {
            kinds.push(match parser.string() {
                Some(code) => code,
                None if parser.kind() == SqlTokenKind::Number || listed(ERROR_KINDS, parser.peek(0)) => {
                    parser.advance().to_ascii_lowercase()
                }
                None => {
                    let kinds = ERROR_KINDS.replace(' ', ", ");
                    return Err(parser.missing(Message::new("sql-wanted-error-kind").with("kinds", kinds)));
                }
            });
        }
        parser.eat("THEN");
        Ok(kinds)
    }

    fn action(&mut self) -> Parsed<Action> {
        let bare = self.parser.peek(1) == ";" || self.parser.token(1).kind == SqlTokenKind::End;
        if !self.in_catch && (self.parser.at("RETRY") || self.parser.at("RAISE") && bare) {
            return Err(self
                .parser
                .error(Message::new("sql-outside-catch").with("word", self.parser.peek(0))));
        }
        Ok(if self.parser.at("SET") && self.parser.token(1).kind == SqlTokenKind::Variable {
            self.parser.advance();
            let name = self.parser.variable()?;
            self.parser.expect("=")?;
            Action::Assign(name, self.value()?)
        } else if self.parser.eat("RAISE") {
            self.parser.eat("EXCEPTION");
            Action::Raise(if bare { None } else { Some(self.value()?) })
        } else if self.parser.eat("RETURN") {
            Action::Return(if bare { None } else { Some(self.value()?) })
        } else if self.parser.eat("RETRY") {
            if bare {
                return Err(self.parser.error(Message::new("sql-retry-needs-limit")));
            }
            let limit = self.value()?;
            self.parser.eat("TIMES");
            Action::Retry(limit)
        } else if self.parser.eat("SLEEP") {
            Action::Sleep(self.value()?)
        } else if self.parser.eat("PRINT") {
            Action::Print(self.value()?)
        } else if self.parser.eat("EXTERNAL") {
            let name = self.value()?;
            let seconds = if self.parser.eat("TAKES") { self.value()? } else { Expr::whole(0) };
            Action::External { name, seconds }
        } else if self.parser.eat("CALL") {
            self.call()?
        } else {
            self.parser.reads.clear();
            self.parser.into.clear();
            let statement = Box::new(self.parser.statement()?);
            let (into, reads) =
                (std::mem::take(&mut self.parser.into), std::mem::take(&mut self.parser.reads));
            Action::Sql { statement, into, reads }
        })
    }

    fn call(&mut self) -> Parsed<Action> {
        let source = self.parser.label()?;
        let mut arguments = Vec::new();
        if self.parser.eat("(") {
            while !self.parser.eat(")") {
                if !arguments.is_empty() {
                    self.parser.expect(",")?;
                }
                let name = self.parser.label()?.to_lowercase();
                self.parser.expect("=")?;
                arguments.push((name, self.value()?));
            }
        }
        Ok(Action::Call { source, arguments })
    }

    /// An expression that the application computes, and so one that cannot read tables.
    fn value(&mut self) -> Parsed<Expr> {
        let start = self.parser.position;
        self.parser.pipes_join = true;
        let expr = self.parser.expr();
        self.parser.pipes_join = !self.parser.mysql;
        let expr = expr?;
        let mut message = None;
        expr.any(&mut |inner| {
            message = match inner {
                Expr::Column { name, .. } => {
                    Some(Message::new("sql-column-in-script").with("name", name.as_str()))
                }
                Expr::Query(_)
                | Expr::Exists(_)
                | Expr::InQuery(..)
                | Expr::Quantified { .. }
                | Expr::Aggregate { .. }
                | Expr::Listing(_)
                | Expr::Window(_)
                | Expr::User(_)
                | Expr::AssignUser(..)
                | Expr::Apply(Operator::Session(_), _)
                | Expr::NamedLock(..)
                | Expr::Setting(_) => Some(Message::new("sql-query-in-script")),
                _ => None,
            };
            message.is_some()
        });
        match message {
            Some(message) => Err(Error { span: self.parser.span_since(start), message, unsupported: false }),
            None => Ok(expr),
        }
    }
}
