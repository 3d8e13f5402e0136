//! DDL. Both dialects' spellings are accepted, so that one schema serves either engine.

use super::{
    SqlDialect,
    ast::*,
    keywords::{self, listed},
    parser::{Parsed, Parser},
};

impl Parser<'_> {
    pub fn definition(&mut self) -> Parsed<Definition> {
        let verb = self.advance().to_ascii_uppercase();
        let replaces = verb == "CREATE" && self.eat("OR REPLACE");
        let temporary = self.eat_any("TEMPORARY TEMP");
        let unknown = self.unsupported(&format!("{verb} {}", self.next_words()));
        match verb.as_str() {
            "TRUNCATE" => self.truncate(),
            "RENAME" if self.eat_any("TABLE TABLES") => Ok(Definition::Rename(self.list(|parser| {
                let table = parser.object_name()?;
                parser.expect("TO")?;
                Ok((table, parser.object_name()?))
            })?)),
            "COMMENT" => {
                while !self.at_statement_end() {
                    self.advance();
                }
                Ok(Definition::Remark)
            }
            "ALTER" if self.eat("TABLE") => self.alter_table(),
            "ALTER" if self.eat("SEQUENCE") => self.alter_sequence(),
            "DROP" if listed("TABLE TABLES VIEW SEQUENCE TYPE INDEX", self.peek(0)) => self.drop(temporary),
            "CREATE" if !temporary && self.eat("VIEW") => self.create_view(replaces),
            "CREATE" if replaces && !temporary && self.eat("TABLE") => {
                self.only_in(SqlDialect::MySql, "CREATE OR REPLACE TABLE")?;
                let start = self.position;
                let table = self.object_name()?;
                self.position = start;
                Ok(Definition::Recreate { table, creation: Box::new(self.create_table(false)?) })
            }
            "CREATE" if replaces => Err(unknown),
            "CREATE" if self.eat("TABLE") || self.eat("UNLOGGED TABLE") => self.create_table(temporary),
            "CREATE" if !self.mysql && self.eat("TYPE") => {
                let name = self.object_name()?;
                if self.eat("AS ENUM") {
                    Ok(Definition::Enumeration { name, choices: self.choices()? })
                } else {
                    Err(unknown)
                }
            }
            "ALTER" if !self.mysql && self.eat("TYPE") => {
                self.object_name()?;
                if self.eat("OWNER TO") { self.label().map(|_| Definition::Remark) } else { Err(unknown) }
            }
            "CREATE" if self.eat("INDEX") => self.create_index(KeyKind::Plain),
            "CREATE" if self.eat("UNIQUE INDEX") => self.create_index(KeyKind::Unique),
            "CREATE" if !temporary && self.eat("SEQUENCE") => {
                let (if_absent, name) = (self.eat("IF NOT EXISTS"), self.object_name()?);
                let (start, increment) = self.sequence_options()?;
                Ok(Definition::Sequence { name, if_absent, start, increment })
            }
            _ if listed(keywords::OBJECTS, self.peek(0)) => Err(unknown),
            _ => Err(self.unexpected("TABLE")),
        }
    }

    fn truncate(&mut self) -> Parsed<Definition> {
        self.eat("TABLE");
        self.eat("ONLY");
        let mut tables = self.list(Self::object_name)?;
        let restarts = !self.eat("CONTINUE IDENTITY") && self.eat("RESTART IDENTITY");
        let cascades = !self.eat("RESTRICT") && self.eat("CASCADE");
        if tables.len() == 1 && !restarts && !cascades {
            return Ok(Definition::Truncate { table: tables.remove(0) });
        }
        self.only_in(SqlDialect::Postgres, "TRUNCATE a, b … CASCADE")?;
        Ok(Definition::TruncateAll { tables, restarts, cascades })
    }

    fn drop(&mut self, temporary: bool) -> Parsed<Definition> {
        let kind = match self.advance().to_ascii_uppercase().as_str() {
            "VIEW" => ObjectKind::View,
            "SEQUENCE" => ObjectKind::Sequence,
            "TYPE" => ObjectKind::Type,
            "INDEX" => ObjectKind::Index,
            _ => ObjectKind::Table,
        };
        let if_present = self.eat("IF EXISTS");
        if self.at("CONCURRENTLY") {
            return Err(self.unsupported("DROP INDEX CONCURRENTLY"));
        }
        let mut names = self.list(Self::object_name)?;
        if kind == ObjectKind::Index && self.eat("ON") {
            let part = Part::DropKey(names.remove(0));
            let parts = vec![if if_present { Part::Optional(Box::new(part)) } else { part }];
            return Ok(Definition::Add { table: self.object_name()?, unless_index: None, parts });
        }
        // MariaDB reads these two words, and does nothing about them.
        let cascades = !self.eat("RESTRICT") && self.eat("CASCADE") && !self.mysql;
        Ok(match kind {
            ObjectKind::Table if !cascades => Definition::Drop { tables: names, temporary, if_present },
            _ => Definition::DropObjects { kind, names, if_present, cascades },
        })
    }

    fn create_index(&mut self, kind: KeyKind) -> Parsed<Definition> {
        if self.at("CONCURRENTLY") {
            self.only_in(SqlDialect::Postgres, "CREATE INDEX CONCURRENTLY")?;
        }
        let (concurrently, if_absent) = (self.eat("CONCURRENTLY"), self.eat("IF NOT EXISTS"));
        let name = self.optional_name()?;
        let unless_index = name.clone().filter(|_| if_absent);
        self.index_options()?;
        self.expect("ON")?;
        self.eat("ONLY");
        let table = self.object_name()?;
        let parts = vec![self.key(name, kind)?];
        while self.mysql && self.eat_any("ALGORITHM LOCK") {
            self.eat("=");
            self.advance();
        }
        let index = Definition::Add { table, unless_index, parts };
        Ok(if concurrently { Definition::Concurrently(Box::new(index)) } else { index })
    }

    fn create_table(&mut self, temporary: bool) -> Parsed<Definition> {
        let (if_absent, table) = (self.eat("IF NOT EXISTS"), self.object_name()?);
        if self.mysql && !temporary && !if_absent && self.eat("LIKE") {
            return Ok(Definition::Copy { table, like: self.object_name()? });
        }
        let mut parts = Vec::new();
        if self.mysql && self.at("LIKE") {
            self.part(&mut parts)?;
        } else if !self.mysql && self.eat("( )") {
            return Ok(Definition::Create { table, temporary, if_absent, parts });
        } else if !self.at_subquery() && self.eat("(") {
            while self.part(&mut parts).map(|()| self.eat(","))? {}
            self.expect(")")?;
        }
        while self.table_option(&mut parts)? {
            self.eat(",");
        }
        let until_commit = temporary && !self.mysql && self.eat("ON COMMIT DROP");
        if self.at("ON COMMIT") {
            return Err(self.unsupported(&format!("CREATE TABLE … ON COMMIT {}", self.peek(2))));
        }
        let creation = self.creation(table.clone(), temporary, if_absent, parts)?;
        Ok(if until_commit {
            Definition::UntilCommit { table, creation: Box::new(creation) }
        } else {
            creation
        })
    }

    fn creation(
        &mut self,
        table: String,
        temporary: bool,
        if_absent: bool,
        parts: Vec<Part>,
    ) -> Parsed<Definition> {
        if self.eat("AS") || self.mysql && (self.at("SELECT") || self.at_subquery()) {
            if !parts.is_empty() {
                return Err(self.unsupported("CREATE TABLE t (…) AS SELECT"));
            }
            let mut query = Box::new(self.select(false)?);
            if !self.eat("WITH DATA") && self.eat("WITH NO DATA") {
                query.limit = Some(Expr::whole(0));
            }
            return Ok(Definition::CreateAs { table, temporary, if_absent, query });
        }
        if parts.is_empty() {
            Err(self.unexpected("("))
        } else {
            Ok(Definition::Create { table, temporary, if_absent, parts })
        }
    }

    fn create_view(&mut self, replaces: bool) -> Parsed<Definition> {
        if self.at("IF NOT") {
            return Err(self.unsupported("CREATE VIEW IF NOT EXISTS"));
        }
        let name = self.object_name()?;
        let columns = if self.at("(") { self.names()? } else { Vec::new() };
        self.expect("AS")?;
        let query = self.select(false)?;
        let query = if columns.is_empty() { query } else { Select::over(vec![query], columns) };
        Ok(Definition::View { name, replaces, query: vec![query].into() })
    }

    /// The first value, and the step.
    pub fn sequence_options(&mut self) -> Parsed<(i64, i64)> {
        let (mut start, mut least, mut increment) = (None, 1, 1);
        loop {
            let option = self.peek(0).to_ascii_uppercase();
            if self.eat_any("START INCREMENT MINVALUE CACHE") {
                self.eat_any("WITH BY =");
                match (option.as_str(), self.integer()?) {
                    ("START", value) => start = Some(value),
                    ("MINVALUE", value) => least = value,
                    ("INCREMENT", value @ 1..) => increment = value,
                    // On PostgreSQL each session has a cache of its own.
                    ("CACHE", size) if size == 1 || self.mysql => {}
                    (_, value) => return Err(self.unsupported(&format!("SEQUENCE … {option} {value}"))),
                }
            } else if self.eat("AS") {
                self.data_type()?;
            } else if self.eat("SEQUENCE NAME") {
                self.object_name()?;
            } else if listed("MAXVALUE OWNED", &option) {
                return Err(self.unsupported(&format!("SEQUENCE … {option}")));
            } else if !["NO MINVALUE", "NO MAXVALUE", "NO CYCLE", "NOCYCLE", "NOCACHE"]
                .iter()
                .any(|words| self.eat(words))
            {
                return Ok((start.unwrap_or(least), increment));
            }
        }
    }

    fn alter_sequence(&mut self) -> Parsed<Definition> {
        let name = self.object_name()?;
        if self.eat("OWNED BY") || self.eat("OWNER TO") {
            while self.label().map(|_| self.eat("."))? {}
            return Ok(Definition::Remark);
        }
        if !self.eat("RESTART") {
            return Err(self.unsupported(&format!("ALTER SEQUENCE … {}", self.peek(0))));
        }
        self.eat("WITH");
        let at = if self.at_statement_end() { None } else { Some(self.integer()?) };
        Ok(Definition::RestartSequence { name, at })
    }
}
