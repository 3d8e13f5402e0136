//! Locking reads and `LOCK TABLE`.

use super::{
    SqlDialect,
    ast::{Locking, Source, Statement},
    parser::{Parsed, Parser, listed},
};
use crate::Message;

/// PostgreSQL's modes of a table lock. A name comes before any that it starts with.
const MODES: [&str; 8] = [
    "ACCESS SHARE",
    "ACCESS EXCLUSIVE",
    "ROW SHARE",
    "ROW EXCLUSIVE",
    "SHARE UPDATE EXCLUSIVE",
    "SHARE ROW EXCLUSIVE",
    "SHARE",
    "EXCLUSIVE",
];

impl Parser<'_> {
    pub fn locking(&mut self, sources: &mut [Source]) -> Parsed<Option<Locking>> {
        if self.at("LOCK IN SHARE MODE") {
            self.only_in(SqlDialect::MySql, "LOCK IN SHARE MODE")?;
        } else if self.at("FOR NO KEY UPDATE") {
            self.only_in(SqlDialect::Postgres, "FOR NO KEY UPDATE")?;
        } else if self.at("FOR KEY SHARE") {
            return Err(self.unsupported("FOR KEY SHARE"));
        }
        let exclusive = self.eat("FOR UPDATE") || self.eat("FOR NO KEY UPDATE");
        let locks = exclusive || self.eat("FOR SHARE") || self.eat("LOCK IN SHARE MODE");
        if locks && self.at("OF") {
            // MySQL 8 has it and MariaDB does not, so on InnoDB it is neither right nor a mistake.
            if self.mysql {
                return Err(self.unsupported(if exclusive { "FOR UPDATE OF" } else { "FOR SHARE OF" }));
            }
            sources.iter_mut().for_each(|source| source.unlocked = true);
            while self.eat_any("OF ,") {
                let name = self.name()?;
                let source = sources.iter_mut().find(|source| source.alias == name);
                source
                    .ok_or_else(|| self.error(Message::new("sql-not-in-from").with("name", name)))?
                    .unlocked = false;
            }
        }
        Ok(locks.then(|| Locking {
            exclusive,
            nowait: self.eat("NOWAIT"),
            skip_locked: self.eat("SKIP LOCKED"),
        }))
    }

    pub fn word_tables(&mut self) -> Parsed<()> {
        if self.eat_any("TABLES TABLE") { Ok(()) } else { Err(self.unexpected("TABLES")) }
    }

    /// What follows MySQL's `LOCK`.
    pub fn mysql_lock_tables(&mut self) -> Parsed<Statement> {
        self.word_tables()?;
        let tables = self.list(|parser| {
            let table = parser.name()?;
            if parser.at("IN") {
                parser.only_in(SqlDialect::Postgres, "LOCK TABLE … IN … MODE")?;
            }
            let is_aliased = parser.eat("AS") || parser.at_name() && !listed("READ WRITE", parser.peek(0));
            let alias = if is_aliased { parser.name()? } else { table.clone() };
            let writes = !(parser.eat("READ LOCAL") || parser.eat("READ"));
            if writes {
                parser.expect("WRITE")?;
            }
            Ok((Source { table, alias, ..Source::default() }, writes))
        })?;
        Ok(Statement::LockTables(tables))
    }

    /// What follows PostgreSQL's `LOCK`.
    pub fn lock_tables(&mut self) -> Parsed<Statement> {
        if self.at("TABLES") {
            self.only_in(SqlDialect::MySql, "LOCK TABLES")?;
        }
        self.eat("TABLE");
        self.eat("ONLY");
        let (tables, mut mode) = (self.list(Self::name)?, "ACCESS EXCLUSIVE");
        if self.eat("IN") {
            mode =
                MODES.into_iter().find(|mode| self.eat(mode)).ok_or_else(|| self.unexpected("EXCLUSIVE"))?;
            self.expect("MODE")?;
        }
        Ok(Statement::Lock { tables, mode, nowait: self.eat("NOWAIT") })
    }
}
