//! `SET` and `SHOW`.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    lexer::SqlTokenKind,
    parser::{Parsed, Parser},
};

impl Parser<'_> {
    pub fn set(&mut self) -> Parsed<Statement> {
        if listed("GLOBAL ROLE PASSWORD DEFAULT CHARACTER CHARSET SCHEMA XML", self.peek(0))
            || [
                "SESSION AUTHORIZATION",
                "TRANSACTION SNAPSHOT",
                "LOCAL TIME ZONE",
                "LOCAL ROLE",
                "SESSION ROLE",
            ]
            .iter()
            .any(|words| self.at(words))
        {
            return Err(
                self.unsupported(&format!("SET {} {}", self.peek(0), self.peek(1)).to_ascii_uppercase())
            );
        }
        if self.at("CONSTRAINTS") {
            return self.set_constraints();
        }
        if self.mysql && self.eat("STATEMENT") {
            if !self.eat("innodb_lock_wait_timeout =") {
                return Err(self.unsupported(&format!("SET STATEMENT {}", self.peek(0))));
            }
            let seconds = self.count()?;
            self.expect("FOR")?;
            return Ok(Statement::Timed { seconds, statement: Box::new(self.inner_statement()?) });
        }
        let start = self.position;
        let scoped = self.eat_any("SESSION LOCAL");
        let session = self.eat("CHARACTERISTICS AS") || scoped && self.mysql;
        if self.eat("TRANSACTION") {
            let mode = self.transaction_mode()?;
            if mode == TransactionMode::default() {
                return Err(self.unexpected("ISOLATION LEVEL"));
            }
            return Ok(Statement::SetTransaction { mode, session });
        }
        self.position = start;
        let assignments = if self.mysql { self.list(Self::setting)? } else { vec![self.setting()?] };
        Ok(match &assignments[..] {
            [Assignment { target: Assigned::Setting { name, local }, value: Expr::Text(value) }] => {
                Statement::Set { name: name.clone(), value: value.to_ascii_lowercase(), local: *local }
            }
            _ => Statement::Assign(assignments),
        })
    }

    fn set_constraints(&mut self) -> Parsed<Statement> {
        self.only_in(SqlDialect::Postgres, "SET CONSTRAINTS")?;
        self.advance();
        let names = if self.eat("ALL") { Vec::new() } else { self.list(Self::object_name)? };
        let deferred = !self.eat("IMMEDIATE");
        if deferred {
            self.expect("DEFERRED")?;
        }
        Ok(Statement::SetConstraints { names, deferred })
    }

    /// What follows `@@`.
    pub fn setting_name(&mut self) -> Parsed<String> {
        if self.at("GLOBAL .") {
            return Err(self.unsupported("@@GLOBAL"));
        }
        let _ = self.eat("SESSION .") || self.eat("LOCAL .");
        let mut name = self.label()?;
        if self.eat(".") {
            name = format!("{name}.{}", self.label()?);
        }
        Ok(name.to_ascii_lowercase())
    }

    fn setting(&mut self) -> Parsed<Assignment> {
        if self.mysql && self.at("@") {
            let target = Assigned::User(self.user_variable()?);
            if !self.eat(":=") {
                self.expect("=")?;
            }
            return Ok(Assignment { target, value: self.expr()? });
        }
        if !self.mysql && self.eat("TIME ZONE") {
            return Ok(Assignment {
                target: Assigned::Setting { name: "timezone".into(), local: false },
                value: self.word_or_text(),
            });
        }
        if self.eat("NAMES") {
            let target = Assigned::Setting { name: "names".into(), local: false };
            let value = self.word_or_text();
            // The connection's collation does not decide how columns compare.
            if self.eat("COLLATE") {
                self.advance();
            }
            return Ok(Assignment { target, value });
        }
        let local = !self.eat("SESSION") && self.eat("LOCAL") && !self.mysql;
        self.eat("@@");
        let target = Assigned::Setting { name: self.setting_name()?, local };
        if !self.eat_any("TO :=") {
            self.expect("=")?;
        }
        let is_bare =
            matches!(self.kind(), SqlTokenKind::Word | SqlTokenKind::Number | SqlTokenKind::QuotedName)
                && (listed(", ;", self.peek(1)) || self.token(1).kind == SqlTokenKind::End);
        let value = match () {
            _ if self.eat("DEFAULT") => Expr::Default,
            _ if is_bare => self.word_or_text(),
            // A driver puts a variable's value into the text, so that much PostgreSQL takes too.
            _ if self.mysql => self.expr()?,
            _ if self.kind() == SqlTokenKind::Word => self.word_or_text(),
            _ => self.operand()?,
        };
        if !self.mysql && self.at(",") {
            return Err(self.unsupported("SET … = a, b"));
        }
        Ok(Assignment { target, value })
    }

    fn word_or_text(&mut self) -> Expr {
        Expr::Text(self.string().unwrap_or_else(|| self.advance().to_owned()).into())
    }

    pub fn show(&mut self) -> Parsed<Statement> {
        if self.mysql && (self.eat("VARIABLES LIKE") || self.eat("SESSION VARIABLES LIKE")) {
            let name = self.string().ok_or_else(|| self.unexpected("'…'"))?;
            return Ok(Statement::Show(name.to_ascii_lowercase()));
        }
        if self.mysql && matches!(self.peek(1), ";" | "") && self.eat("TABLES") {
            return Ok(Statement::ShowTables);
        }
        if self.mysql {
            return Err(self.unsupported(&format!("SHOW {}", self.next_words())));
        }
        if self.eat("TRANSACTION ISOLATION LEVEL") {
            return Ok(Statement::Show("transaction_isolation".into()));
        }
        self.setting_name().map(Statement::Show)
    }
}
