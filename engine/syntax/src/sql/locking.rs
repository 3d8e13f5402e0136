//! Locking reads and `LOCK TABLE`.

use super::{
    SqlDialect,
    ast::{Locking, Source, Statement},
    keywords::listed,
    parser::{Parsed, Parser},
};
use crate::Message;
use txlab_base::TableMode;

impl Parser<'_> {
    pub fn locking(&mut self, sources: &mut [Source]) -> Parsed<Option<Locking>> {
        if self.at("LOCK IN SHARE MODE") {
            self.only_in(SqlDialect::MySql, "LOCK IN SHARE MODE")?;
        }
        let weak = self.at("FOR NO KEY UPDATE") || self.at("FOR KEY SHARE");
        if weak {
            let name = if self.at("FOR KEY") { "FOR KEY SHARE" } else { "FOR NO KEY UPDATE" };
            self.only_in(SqlDialect::Postgres, name)?;
        }
        let exclusive = self.eat("FOR UPDATE") || self.eat("FOR NO KEY UPDATE");
        let locks = exclusive
            || ["FOR SHARE", "FOR KEY SHARE", "LOCK IN SHARE MODE"].iter().any(|words| self.eat(words));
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
        if !locks {
            return Ok(None);
        }
        let wait = if self.mysql && self.eat("WAIT") { Some(self.count()?) } else { None };
        let nowait = self.eat("NOWAIT") || wait == Some(0);
        Ok(Some(Locking { exclusive, nowait, skip_locked: self.eat("SKIP LOCKED"), weak, wait }))
    }

    pub fn word_tables(&mut self) -> Parsed<()> {
        if self.eat_any("TABLES TABLE") { Ok(()) } else { Err(self.unexpected("TABLES")) }
    }

    /// What follows MySQL's `LOCK`.
    pub fn mysql_lock_tables(&mut self) -> Parsed<Statement> {
        self.word_tables()?;
        let tables = self.list(|parser| {
            let table = parser.object_name()?;
            if parser.at("IN") {
                parser.only_in(SqlDialect::Postgres, "LOCK TABLE … IN … MODE")?;
            }
            let is_aliased =
                parser.eat("AS") || parser.at_name() && !listed("READ WRITE LOW_PRIORITY", parser.peek(0));
            let alias = if is_aliased { parser.name()? } else { table.clone() };
            let writes = !(parser.eat("READ LOCAL") || parser.eat("READ"));
            if writes {
                parser.eat("LOW_PRIORITY");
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
        let (tables, mut mode) = (self.list(Self::object_name)?, TableMode::AccessExclusive);
        if self.eat("IN") {
            let found = TableMode::all().find(|mode| self.eat(&format!("{} MODE", mode.name())));
            mode = found.ok_or_else(|| self.error(Message::new("sql-wanted-table-mode")))?;
        }
        let mode = mode.name();
        Ok(Statement::Lock { tables, mode, nowait: self.eat("NOWAIT") })
    }
}
