//! Queries, changes and transaction control.

use super::{
    SqlDialect,
    ast::*,
    lexer::SqlTokenKind,
    parser::{Parsed, Parser, listed},
};
use crate::Message;

const LEVELS: [&str; 4] = ["read uncommitted", "read committed", "repeatable read", "serializable"];

impl Parser<'_> {
    pub fn statement(&mut self) -> Parsed<Statement> {
        self.with()?;
        let named = self.named.iter().filter_map(|source| source.derived.clone());
        let changes: Vec<_> = named.filter(|parts| parts[0].change.is_some()).collect();
        let statement = self.bare_statement()?;
        Ok(if changes.is_empty() { statement } else { Statement::WithChanges(changes, Box::new(statement)) })
    }

    pub fn bare_statement(&mut self) -> Parsed<Statement> {
        Ok(if self.at("SELECT") {
            Statement::Select(self.select(true)?)
        } else if self.eat("INSERT") {
            Statement::Insert(self.insert()?)
        } else if self.eat("UPDATE") {
            Statement::Update(self.update()?)
        } else if self.eat("DELETE") {
            Statement::Delete(self.delete()?)
        } else if self.eat("LOCK") {
            if self.mysql { self.mysql_lock_tables()? } else { self.lock_tables()? }
        } else if self.at("UNLOCK") {
            self.only_in(SqlDialect::MySql, "UNLOCK TABLES")?;
            self.advance();
            self.word_tables()?;
            Statement::LockTables(Vec::new())
        } else if self.mysql && self.eat("DO") {
            Statement::Do(Select { items: self.list(Self::item)?, ..Select::default() })
        } else if self.eat("BEGIN") {
            self.begin()?
        } else if self.eat("START TRANSACTION") {
            if self.at("ISOLATION") {
                self.only_in(SqlDialect::Postgres, "START TRANSACTION ISOLATION LEVEL")?;
            }
            let snapshot = self.mysql && self.eat("WITH CONSISTENT SNAPSHOT");
            Statement::Begin { mode: self.transaction_mode()?, snapshot }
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
        } else if self.eat("SET") {
            self.set()?
        } else if self.eat("SHOW") {
            self.show()?
        } else if listed("CREATE ALTER DROP TRUNCATE RENAME", self.peek(0)) {
            Statement::Define(self.definition()?)
        } else if listed("DO DESC TABLE VALUES CALL (", self.peek(0)) {
            return Err(self.unsupported(&format!("{} {}", self.peek(0), self.peek(1))));
        } else {
            return Err(self.missing(Message::new("sql-wanted-statement")));
        })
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
        if self.eat("AND CHAIN") { Statement::Chain(Box::new(end)) } else { end }
    }

    fn transaction_mode(&mut self) -> Parsed<TransactionMode> {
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

    fn set(&mut self) -> Parsed<Statement> {
        if listed("GLOBAL NAMES CONSTRAINTS", self.peek(0)) {
            return Err(self.unsupported(&format!("SET {}", self.peek(0))));
        }
        let session = self.eat("SESSION");
        let for_session = self.eat("CHARACTERISTICS AS") || session && self.mysql;
        if self.eat("TRANSACTION") {
            let mode = self.transaction_mode()?;
            if mode == TransactionMode::default() {
                return Err(self.unexpected("ISOLATION LEVEL"));
            }
            return Ok(Statement::SetTransaction { mode, session: for_session });
        }
        let local = self.eat("LOCAL") && !self.mysql;
        if self.eat("@@") {
            self.eat("SESSION .");
        }
        let name = self.name()?.to_ascii_lowercase();
        if !self.eat_any("TO :=") {
            self.expect("=")?;
        }
        let value = match self.kind() {
            SqlTokenKind::Word | SqlTokenKind::Number => self.advance().to_owned(),
            _ => self.string().ok_or_else(|| self.missing(Message::new("sql-wanted-value")))?,
        };
        Ok(Statement::Set { name, value: value.to_ascii_lowercase(), local })
    }

    fn show(&mut self) -> Parsed<Statement> {
        if self.mysql {
            return Err(self.unsupported(&format!("SHOW {}", self.peek(0))));
        }
        if self.eat("TRANSACTION ISOLATION LEVEL") {
            return Ok(Statement::Show("transaction_isolation".into()));
        }
        Ok(Statement::Show(self.label()?))
    }

    /// A `SELECT` up to any `UNION`.
    pub fn single_select(&mut self, outermost: bool) -> Parsed<Select> {
        self.expect("SELECT")?;
        if self.at("DISTINCT ON") {
            return Err(self.unsupported("DISTINCT ON"));
        }
        let mut select = Select { distinct: self.eat("DISTINCT"), ..Select::default() };
        select.items = self.list(Self::item)?;
        self.targets(outermost)?;
        if self.eat("FROM") && !(self.mysql && self.eat("DUAL")) {
            select.from = self.sources()?;
        }
        select.filter = self.clause("WHERE")?;
        if self.eat("GROUP BY") {
            select.group = self.list(Self::expr)?;
        }
        select.having = self.clause("HAVING")?;
        self.order_and_limit(&mut select)?;
        self.targets(outermost)?;
        select.lock = self.locking(&mut select.from)?;
        if !self.mysql && select.limit.is_none() {
            select.limit = self.clause("LIMIT")?;
        }
        self.targets(outermost)?;
        self.check_sources(&select).map(|()| select)
    }

    /// `INTO :a, :b`.
    fn targets(&mut self, allowed: bool) -> Parsed<()> {
        if allowed && self.into.is_empty() && self.eat("INTO") {
            if !self.in_script {
                return Err(self.unsupported("INTO"));
            }
            self.into = self.list(Self::variable)?;
        }
        Ok(())
    }

    pub fn clause(&mut self, word: &str) -> Parsed<Option<Expr>> {
        if self.eat(word) { self.expr().map(Some) } else { Ok(None) }
    }

    fn item(&mut self) -> Parsed<Item> {
        if self.eat("*") {
            return Ok(Item::All(None));
        }
        if self.peek(1) == "." && self.peek(2) == "*" {
            let table = self.name()?;
            self.position += 2;
            return Ok(Item::All(Some(table)));
        }
        let (start, first) = (self.position, self.peek(0));
        let is_call = self.peek(1) == "(" && self.kind() == SqlTokenKind::Word;
        let expr = self.expr()?;
        let written = &self.text[self.span_since(start).range()];
        let name = match &expr {
            _ if self.eat("AS") => self.string().map_or_else(|| self.label(), Ok)?,
            _ if self.at_name() && !self.at_next_statement() => self.name()?,
            Expr::Column { name, .. } => name.clone(),
            _ if self.mysql => written.to_owned(),
            _ if is_call && written.ends_with(')') => first.to_ascii_lowercase(),
            _ => "?column?".to_owned(),
        };
        Ok(Item::Value { expr, name })
    }

    /// A server would take the `COMMIT` after a forgotten semicolon for an alias, and never commit.
    pub fn at_next_statement(&self) -> bool {
        self.in_script && listed("BEGIN COMMIT ROLLBACK SAVEPOINT RETURN RAISE CATCH TRY", self.peek(0))
    }

    fn order_and_limit(&mut self, select: &mut Select) -> Parsed<()> {
        if self.eat("ORDER BY") {
            select.order = self.list(|parser| {
                let expr = parser.expr()?;
                Ok(Order { expr, descending: !parser.eat("ASC") && parser.eat("DESC") })
            })?;
        }
        select.limit = self.clause("LIMIT")?;
        select.offset = self.clause("OFFSET")?;
        if self.mysql && select.limit.is_some() && self.eat(",") {
            select.offset = select.limit.replace(self.expr()?);
        }
        Ok(())
    }

    fn value(&mut self) -> Parsed<Expr> {
        if self.eat("DEFAULT") { Ok(Expr::Default) } else { self.expr() }
    }

    fn assignment(&mut self) -> Parsed<(String, Expr)> {
        let mut column = self.name()?;
        if self.mysql && self.eat(".") {
            column = self.label()?;
        }
        self.expect("=")?;
        Ok((column, self.value()?))
    }

    fn returning(&mut self) -> Parsed<Vec<Item>> {
        if !self.eat("RETURNING") {
            return Ok(Vec::new());
        }
        let items = self.list(Self::item)?;
        self.targets(true)?;
        Ok(items)
    }

    fn insert(&mut self) -> Parsed<Insert> {
        if self.at("IGNORE") {
            self.only_in(SqlDialect::MySql, "INSERT IGNORE")?;
        }
        let ignore = self.eat("IGNORE");
        if !self.eat("INTO") && !self.mysql {
            return Err(self.unexpected("INTO"));
        }
        let table = self.name()?;
        let alias = if self.eat("AS") { self.name()? } else { table.clone() };
        let mut columns = match () {
            _ if self.eat("( )") => Some(Vec::new()),
            _ if self.at("(") && !self.at("( SELECT") => Some(self.names()?),
            _ => None,
        };
        let rows = if self.at("SELECT") || self.at("( SELECT") {
            let bracketed = self.eat("(");
            let query = self.select(false)?;
            if bracketed {
                self.expect(")")?;
            }
            InsertRows::Query(Box::new(query))
        } else if self.eat("DEFAULT VALUES") {
            columns = Some(Vec::new());
            InsertRows::Values(vec![Vec::new()])
        } else if self.mysql && self.eat("SET") {
            let (names, values) = self.list(Self::assignment)?.into_iter().unzip();
            columns = Some(names);
            InsertRows::Values(vec![values])
        } else {
            self.expect("VALUES")?;
            InsertRows::Values(self.list(|parser| {
                parser.expect("(")?;
                let values = if parser.at(")") { Vec::new() } else { parser.list(Self::value)? };
                parser.expect(")").map(|()| values)
            })?)
        };
        let conflict = self.conflict()?.or(ignore.then(Conflict::default));
        let target = Source { table, alias, ..Source::default() };
        Ok(Insert { target, columns, rows, conflict, returning: self.returning()? })
    }

    fn conflict(&mut self) -> Parsed<Option<Conflict>> {
        let mut conflict = Conflict::default();
        if self.at("ON DUPLICATE") {
            self.only_in(SqlDialect::MySql, "ON DUPLICATE KEY UPDATE")?;
            self.expect("ON DUPLICATE KEY UPDATE")?;
            conflict.assignments = self.list(Self::assignment)?;
        } else if self.at("ON CONFLICT") {
            self.only_in(SqlDialect::Postgres, "ON CONFLICT")?;
            self.position += 2;
            if self.at("ON CONSTRAINT") {
                return Err(self.unsupported("ON CONFLICT ON CONSTRAINT"));
            }
            if self.at("(") || self.at("DO UPDATE") {
                conflict.columns = self.names()?;
            }
            if !self.eat("DO NOTHING") {
                self.expect("DO UPDATE SET")?;
                conflict.assignments = self.list(Self::assignment)?;
                conflict.filter = self.clause("WHERE")?;
            }
        } else {
            return Ok(None);
        }
        Ok(Some(conflict))
    }

    fn update(&mut self) -> Parsed<Update> {
        if self.at("IGNORE") {
            return Err(self.unsupported("UPDATE IGNORE"));
        }
        let mut from = self.changed_tables()?;
        self.expect("SET")?;
        let (mut assignments, mut qualifiers) = (Vec::new(), Vec::new());
        while assignments.is_empty() || self.eat(",") {
            qualifiers.push((self.peek(1) == ".").then(|| self.peek(0).trim_matches('`').to_owned()));
            assignments.push(self.assignment()?);
        }
        if self.at("FROM") {
            self.only_in(SqlDialect::Postgres, "UPDATE … FROM")?;
            self.advance();
            from.extend(self.sources()?);
        }
        let rows = self.changed_rows(from)?;
        if self.at("RETURNING") {
            self.only_in(SqlDialect::Postgres, "UPDATE … RETURNING")?;
        }
        Ok(Update { rows, assignments, qualifiers, returning: self.returning()? })
    }

    fn delete(&mut self) -> Parsed<Delete> {
        if self.mysql && self.at_name() && self.peek(1).eq_ignore_ascii_case("FROM") {
            let target = self.name()?;
            self.advance();
            let from = self.changed_tables()?;
            if !from[0].alias.eq_ignore_ascii_case(&target) {
                return Err(self.unsupported(&format!("DELETE {target} FROM {} … JOIN", from[0].alias)));
            }
            return Ok(Delete { rows: self.changed_rows(from)?, returning: Vec::new() });
        }
        self.expect("FROM")?;
        let mut from = vec![self.table()?];
        if !self.mysql && self.eat("USING") {
            from.extend(self.sources()?);
        }
        Ok(Delete { rows: self.changed_rows(from)?, returning: self.returning()? })
    }

    fn changed_rows(&mut self, from: Vec<Source>) -> Parsed<Select> {
        if from.iter().any(|source| source.full) {
            return Err(self.unsupported("FULL JOIN"));
        }
        let mut rows = Select { from, filter: self.clause("WHERE")?, ..Select::default() };
        if listed("ORDER LIMIT", self.peek(0)) {
            self.only_in(SqlDialect::MySql, "UPDATE/DELETE … ORDER BY/LIMIT")?;
            self.order_and_limit(&mut rows)?;
        }
        Ok(rows)
    }
}
