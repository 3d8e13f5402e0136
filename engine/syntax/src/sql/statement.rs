//! Which statement comes next, and transaction control.

use super::{
    Error, SqlDialect,
    ast::*,
    keywords::{self, listed},
    parser::{Parsed, Parser},
};
use crate::Message;

const LEVELS: [&str; 4] = ["read uncommitted", "read committed", "repeatable read", "serializable"];

impl Parser<'_> {
    pub fn statement(&mut self) -> Parsed<Statement> {
        self.verb = self.peek(0);
        self.named.clear();
        (self.into_user, self.into_table) = (Vec::new(), None);
        self.with(true)?;
        let named = self.named.iter().filter_map(|source| source.derived.clone());
        let changes: Vec<_> = named.filter(|parts| parts[0].change.is_some()).collect();
        let statement = self.bare_statement()?;
        Ok(if changes.is_empty() { statement } else { Statement::WithChanges(changes, Box::new(statement)) })
    }

    /// A statement that reads or changes rows, where another statement holds it.
    pub fn inner_statement(&mut self) -> Parsed<Statement> {
        if listed("SELECT INSERT REPLACE UPDATE DELETE VALUES", self.peek(0)) {
            self.bare_statement()
        } else {
            Err(self.unsupported(&format!("{} … {}", self.verb, self.peek(0)).to_ascii_uppercase()))
        }
    }

    pub fn bare_statement(&mut self) -> Parsed<Statement> {
        Ok(if listed("SELECT VALUES (", self.peek(0)) || !self.mysql && self.at("TABLE") {
            let query = self.select(true)?;
            let names = std::mem::take(&mut self.into_user);
            match self.into_table.take() {
                Some((table, temporary)) => Statement::Define(Definition::CreateAs {
                    table,
                    temporary,
                    if_absent: false,
                    query: Box::new(query),
                }),
                None if names.is_empty() => Statement::Select(query),
                None => Statement::Fetch { query, names },
            }
        } else if self.eat("INSERT") {
            Statement::Insert(self.insert(false)?)
        } else if self.at("REPLACE") {
            self.only_in(SqlDialect::MySql, "REPLACE")?;
            self.advance();
            Statement::Insert(self.insert(true)?)
        } else if self.eat("UPDATE") {
            Statement::Update(self.update()?)
        } else if self.eat("DELETE") {
            Statement::Delete(self.delete()?)
        } else if self.at("MERGE") {
            self.only_in(SqlDialect::Postgres, "MERGE")?;
            Statement::Merge(self.merge()?)
        } else if self.eat("LOCK") {
            if self.mysql { self.mysql_lock_tables()? } else { self.lock_tables()? }
        } else if self.at("UNLOCK") {
            self.only_in(SqlDialect::MySql, "UNLOCK TABLES")?;
            self.advance();
            self.word_tables()?;
            Statement::LockTables(Vec::new())
        } else if self.mysql && self.eat("DO") {
            Statement::Do(Select { items: self.list(Self::item)?, ..Select::default() })
        } else if let Some(statement) = self.transaction_control()? {
            statement
        } else if self.eat("SET") {
            self.set()?
        } else if self.eat("SHOW") {
            self.show()?
        } else if listed("CREATE ALTER DROP TRUNCATE RENAME", self.peek(0))
            || !self.mysql && self.at("COMMENT ON")
        {
            Statement::Define(self.definition()?)
        } else if !self.mysql
            && let Some(statement) = self.postgres_utility()?
        {
            statement
        } else if self.mysql
            && let Some(statement) = self.mysql_prepared()?
        {
            statement
        } else if listed(keywords::OTHER_STATEMENTS, self.peek(0)) {
            return Err(self.unsupported(&self.next_words()));
        } else {
            return Err(self.missing(Message::new("sql-wanted-statement")));
        })
    }

    fn mysql_prepared(&mut self) -> Parsed<Option<Statement>> {
        Ok(Some(if self.eat("PREPARE") {
            let name = self.name()?;
            self.expect("FROM")?;
            let (span, unknown) = (self.token(0).span, self.unsupported("PREPARE … FROM @text"));
            let text = self.string().ok_or(unknown)?;
            let mut inner = Parser::new(&text, SqlDialect::MySql)?;
            (inner.verb, inner.parameters) = ("PREPARE", Some(0));
            let statement = inner.inner_statement().and_then(|statement| inner.end().map(|()| statement));
            Statement::Prepare { name, statement: statement.map_err(|error| Error { span, ..error })?.into() }
        } else if !self.at("EXECUTE IMMEDIATE") && self.eat("EXECUTE") {
            let name = self.name()?;
            Statement::Execute {
                name,
                arguments: if self.eat("USING") { self.list(Self::expr)? } else { Vec::new() },
            }
        } else if self.eat("DEALLOCATE PREPARE") {
            Statement::Deallocate(Some(self.name()?))
        } else {
            return Ok(None);
        }))
    }

    /// Nothing but semicolons may be left.
    pub fn end(&mut self) -> Parsed<()> {
        while self.eat(";") {}
        if self.at_end() { Ok(()) } else { Err(self.unexpected(";")) }
    }

    fn postgres_utility(&mut self) -> Parsed<Option<Statement>> {
        Ok(Some(if self.eat("RESET") {
            let target = Assigned::Setting { name: self.label()?, local: false };
            Statement::Assign(vec![Assignment { target, value: Expr::Default }])
        } else if listed("VACUUM ANALYZE", self.peek(0)) && !listed("FULL (", self.peek(1)) {
            let vacuums = self.at("VACUUM");
            while self.eat_any("VACUUM FREEZE VERBOSE ANALYZE") {}
            let tables = if self.at_statement_end() { Vec::new() } else { self.list(Self::object_name)? };
            Statement::Maintain { tables, vacuums }
        } else if self.at("PREPARE TRANSACTION") {
            return Err(self.unsupported("PREPARE TRANSACTION"));
        } else if self.eat("PREPARE") {
            let name = self.name()?;
            if self.at("(") {
                self.bracketed(Self::data_type)?;
            }
            self.expect("AS")?;
            Statement::Prepare { name, statement: self.inner_statement()?.into() }
        } else if self.eat("EXECUTE") {
            let name = self.name()?;
            let arguments = if self.at("(") { self.bracketed(Self::expr)? } else { Vec::new() };
            Statement::Execute { name, arguments }
        } else if self.eat("DEALLOCATE") {
            self.eat("PREPARE");
            Statement::Deallocate(if self.eat("ALL") { None } else { Some(self.name()?) })
        } else {
            return Ok(None);
        }))
    }

    fn transaction_control(&mut self) -> Parsed<Option<Statement>> {
        Ok(Some(if self.at("BEGIN NOT ATOMIC") {
            return Err(self.unsupported("BEGIN NOT ATOMIC"));
        } else if self.eat("BEGIN") {
            self.begin()?
        } else if self.eat("START TRANSACTION") {
            if self.at("ISOLATION") {
                self.only_in(SqlDialect::Postgres, "START TRANSACTION ISOLATION LEVEL")?;
            }
            let first = self.mysql
                && (self.eat("WITH CONSISTENT SNAPSHOT ,") || self.eat("WITH CONSISTENT SNAPSHOT"));
            let mode = self.transaction_mode()?;
            Statement::Begin { mode, snapshot: first || self.mysql && self.eat("WITH CONSISTENT SNAPSHOT") }
        } else if self.eat("COMMIT") || !self.mysql && self.eat("END") {
            self.transaction_end(Statement::Commit)
        } else if self.eat("ROLLBACK") || !self.mysql && self.eat("ABORT") {
            let end = self.transaction_end(Statement::Rollback);
            if end == Statement::Rollback && self.eat("TO") {
                self.eat("SAVEPOINT");
                Statement::RollbackTo(self.name()?)
            } else {
                end
            }
        } else if self.eat("SAVEPOINT") {
            Statement::Savepoint(self.name()?)
        } else if self.eat("RELEASE SAVEPOINT") || !self.mysql && self.eat("RELEASE") {
            Statement::Release(self.name()?)
        } else {
            return Ok(None);
        }))
    }

    fn begin(&mut self) -> Parsed<Statement> {
        self.eat("WORK");
        if listed("TRANSACTION ISOLATION READ", self.peek(0)) {
            self.only_in(SqlDialect::Postgres, &format!("BEGIN {}", self.peek(0)))?;
        }
        self.eat("TRANSACTION");
        Ok(Statement::Begin { mode: self.transaction_mode()?, snapshot: false })
    }

    fn transaction_end(&mut self, end: Statement) -> Statement {
        self.eat_any(if self.mysql { "WORK" } else { "WORK TRANSACTION" });
        self.eat("AND NO CHAIN");
        let end = if self.eat("AND CHAIN") { Statement::Chain(Box::new(end)) } else { end };
        if self.mysql {
            self.eat("NO RELEASE");
        }
        end
    }

    pub fn transaction_mode(&mut self) -> Parsed<TransactionMode> {
        let mut mode = TransactionMode::default();
        loop {
            if self.eat("ISOLATION LEVEL") {
                let level = LEVELS.into_iter().find(|level| self.eat(level));
                mode.isolation = Some(level.ok_or_else(|| self.missing(Message::new("sql-wanted-level")))?);
            } else if self.eat("READ ONLY") {
                mode.read_only = Some(true);
            } else if self.eat("READ WRITE") {
                mode.read_only = Some(false);
            } else if self.at("DEFERRABLE") || self.at("NOT DEFERRABLE") {
                self.only_in(SqlDialect::Postgres, "DEFERRABLE")?;
                mode.deferrable = Some(!self.eat("NOT"));
                self.advance();
            } else {
                return Ok(mode);
            }
            self.eat(",");
        }
    }
}
