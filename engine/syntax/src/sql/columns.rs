//! The columns, keys and constraints of a table.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    parser::{Parsed, Parser},
};

impl Parser<'_> {
    /// `(a, lower(b))`.
    pub fn key_terms(&mut self) -> Parsed<Vec<Expr>> {
        self.bracketed(|parser| {
            let term = if parser.mysql { parser.prefixed_column()? } else { parser.operand()? };
            // InnoDB would lock the gaps of a descending index differently. PostgreSQL locks none.
            if parser.mysql && parser.at("DESC") {
                return Err(parser.unsupported("INDEX (a DESC)"));
            }
            if !parser.mysql && parser.peek(0).ends_with("_ops") {
                parser.advance();
            }
            parser.eat_any("ASC DESC");
            let _ = parser.eat("NULLS FIRST") || parser.eat("NULLS LAST");
            Ok(term)
        })
    }

    /// MySQL's `a` or `a(10)`, which indexes the start of a text.
    fn prefixed_column(&mut self) -> Parsed<Expr> {
        let column = Expr::column(&self.name()?);
        if !self.eat("(") {
            return Ok(column);
        }
        let length = Expr::whole(self.count()?.into());
        self.expect(")").map(|()| Expr::Apply(Operator::Text(TextFunction::Left), vec![column, length]))
    }

    pub fn plain_columns(key: &ComputedKey) -> Option<Vec<String>> {
        let name = |term: &Expr| match term {
            Expr::Column { table: None, name } if key.filter.is_none() => Some(name.clone()),
            _ => None,
        };
        key.terms.iter().map(name).collect()
    }

    /// What may stand around an index's columns and changes nothing here.
    pub fn index_options(&mut self) -> Parsed<()> {
        loop {
            if self.peek(1) == "(" && self.eat_any("INCLUDE WITH") {
                self.skip_brackets()?;
            } else if self.eat("COMMENT") {
                self.advance();
            } else if !(self.eat("USING BTREE")
                || self.mysql && (self.eat("USING HASH") || self.eat("VISIBLE")))
            {
                return Ok(());
            }
        }
    }

    /// An index from its columns on.
    pub fn key(&mut self, name: Option<String>, kind: KeyKind) -> Parsed<Part> {
        self.index_options()?;
        let terms = self.key_terms()?;
        self.index_options()?;
        let key = ComputedKey { terms, filter: self.clause("WHERE")? };
        if let Some(columns) = Self::plain_columns(&key) {
            return Ok(Part::Key { name, kind, columns });
        }
        if key.filter.is_some() {
            self.only_in(SqlDialect::Postgres, "CREATE INDEX … WHERE")?;
        }
        if self.mysql {
            return self.prefix_key(name, kind, key);
        }
        Ok(Part::ComputedKey { name, unique: kind != KeyKind::Plain, key })
    }

    /// An index on the start of a text leads to the same rows as one on all of it, unless texts differ only
    /// further on. A unique one also refuses those.
    fn prefix_key(&self, name: Option<String>, kind: KeyKind, key: ComputedKey) -> Parsed<Part> {
        let mut columns = Vec::new();
        for term in &key.terms {
            term.any(&mut |inner| {
                columns.extend(if let Expr::Column { name, .. } = inner { Some(name.clone()) } else { None });
                false
            });
        }
        Ok(match kind {
            KeyKind::Plain => Part::Key { name, kind, columns },
            KeyKind::Primary => return Err(self.unsupported("PRIMARY KEY (a(n))")),
            KeyKind::Unique => Part::PrefixKey { name, columns, key },
        })
    }

    /// On PostgreSQL `key` and `index` are names, but a schema may still use MySQL's `KEY k (a)`.
    fn at_plain_key(&mut self) -> bool {
        if !listed("KEY INDEX", self.peek(0)) {
            return false;
        }
        self.position += 1;
        let is_key = self.mysql || self.at("(") || !self.at_type() && self.peek(1) == "(";
        self.position -= 1;
        is_key
    }

    /// One item of a table's definition.
    pub fn part(&mut self, parts: &mut Vec<Part>) -> Parsed<()> {
        let name = if self.eat("CONSTRAINT") { self.optional_name()? } else { None };
        let kind = if self.eat("PRIMARY KEY") {
            KeyKind::Primary
        } else if self.eat("UNIQUE") {
            self.eat_any("KEY INDEX");
            KeyKind::Unique
        } else if self.at_plain_key() {
            self.advance();
            KeyKind::Plain
        } else {
            let part = if self.eat("CHECK") {
                self.check(name, None)?
            } else if self.eat("FOREIGN KEY") {
                let name = name.or(self.optional_name()?);
                let columns = self.names()?;
                self.references(name, columns)?
            } else if self.eat("LIKE") {
                let table = self.object_name()?;
                Part::Like { table, all: self.mysql || self.eat("INCLUDING ALL") }
            } else if self.mysql && self.eat("FULLTEXT") {
                // Only `MATCH` would use it.
                self.eat_any("KEY INDEX");
                self.optional_name()?;
                self.names()?;
                Part::Unused
            } else if self.at("SPATIAL") && self.mysql || self.at("EXCLUDE USING") || self.at("EXCLUDE (") {
                return Err(self.unsupported(&self.next_words()));
            } else {
                return self.column(parts, Part::Column);
            };
            parts.push(if self.eat("NOT VALID") { Part::NotValid(Box::new(part)) } else { part });
            return Ok(());
        };
        let is_optional = self.eat("IF NOT EXISTS");
        let name = if self.at("NULLS") { name } else { self.optional_name()?.or(name) };
        let key = self.key(name, kind)?;
        parts.push(if is_optional { Part::Optional(Box::new(key)) } else { key });
        Ok(())
    }

    fn check(&mut self, name: Option<String>, column: Option<String>) -> Parsed<Part> {
        self.expect("(")?;
        let condition = self.expr()?;
        self.expect(")")?;
        Ok(Part::Check(Check { name, column, condition }))
    }

    fn references(&mut self, name: Option<String>, columns: Vec<String>) -> Parsed<Part> {
        self.expect("REFERENCES")?;
        let mut key = ForeignKey { name, columns, parent: self.object_name()?, ..ForeignKey::default() };
        if self.at("(") {
            key.referenced = self.names()?;
        }
        loop {
            if self.eat("ON DELETE") {
                key.on_delete = self.referential()?;
            } else if self.eat("ON UPDATE") {
                key.on_update = self.referential()?;
            } else if self.at("DEFERRABLE") || self.at("INITIALLY DEFERRED") {
                self.only_in(SqlDialect::Postgres, "DEFERRABLE")?;
                key.initially_deferred |= self.eat("INITIALLY");
                key.deferrable = true;
                self.advance();
            } else if !["MATCH SIMPLE", "NOT DEFERRABLE", "INITIALLY IMMEDIATE"]
                .iter()
                .any(|words| self.eat(words))
            {
                return Ok(Part::Foreign(key));
            }
        }
    }

    fn referential(&mut self) -> Parsed<Referential> {
        Ok(match () {
            _ if self.eat("NO ACTION") => Referential::NoAction,
            _ if self.eat("RESTRICT") => Referential::Restrict,
            _ if self.eat("CASCADE") => Referential::Cascade,
            _ if self.at("SET DEFAULT") || self.at("SET NULL (") => {
                return Err(self.unsupported(&format!("REFERENCES … SET {}", self.peek(1))));
            }
            _ if self.eat("SET NULL") => Referential::SetNull,
            _ => return Err(self.unexpected("CASCADE")),
        })
    }

    /// Whether InnoDB compares text in the collation that comes next as the model does: whatever the case.
    pub fn modelled_collation(&mut self) -> bool {
        let name = self.advance().trim_matches(['\'', '"', '`']).to_ascii_lowercase();
        name.ends_with("_ci") || listed("default c posix", &name) && !self.mysql
    }

    /// What follows `GENERATED`, if it is an identity.
    pub fn identity(&mut self, column: &str, parts: &mut Vec<Part>) -> Parsed<bool> {
        let always = self.eat("ALWAYS AS IDENTITY");
        if !always && !self.eat("BY DEFAULT AS IDENTITY") {
            return Ok(false);
        }
        parts.push(Part::Identity { column: column.to_owned(), always });
        if self.eat("(") {
            let (start, increment) = self.sequence_options()?;
            if increment != 1 {
                return Err(self.unsupported("AS IDENTITY (INCREMENT BY …)"));
            }
            parts.push(Part::NextId(start));
            self.expect(")")?;
        }
        Ok(true)
    }

    pub fn column(&mut self, parts: &mut Vec<Part>, part: fn(Column) -> Part) -> Parsed<()> {
        let name = self.name()?;
        if listed(", )", self.peek(0)) && !self.mysql {
            return Err(self.unsupported("CREATE TABLE t (a, b) AS …"));
        }
        let auto_increment = listed("SERIAL BIGSERIAL SMALLSERIAL", self.peek(0));
        let mut column = Column { auto_increment, ..Column::new(name, Type::Text(None)) };
        if self.eat("ENUM") {
            column.choices = self.choices()?;
        } else if !self.mysql && self.at_name() && !self.at_type() {
            column.enumeration = Some(self.object_name()?);
            if self.at("(") {
                return Err(self.unsupported(&format!("TYPE {}", column.enumeration.unwrap_or_default())));
            }
        } else {
            column.kind = self.data_type()?;
            column.is_unsigned = matches!(column.kind, Type::Decimal(_)) && self.eat("UNSIGNED");
        }
        let mut constraints = Vec::new();
        while self.column_trait(&mut column)? || self.column_constraint(&column.name, &mut constraints)? {}
        parts.push(part(column));
        parts.append(&mut constraints);
        Ok(())
    }

    pub fn choices(&mut self) -> Parsed<Vec<String>> {
        self.bracketed(|parser| parser.string().ok_or_else(|| parser.unexpected("'…'")))
    }

    fn column_trait(&mut self, column: &mut Column) -> Parsed<bool> {
        if self.eat("NOT NULL") {
            column.not_null = true;
        } else if self.eat("DEFAULT") {
            column.default = Some(self.comparand()?);
        } else if self.eat("AUTO_INCREMENT") {
            column.auto_increment = true;
        } else if self.eat("ON UPDATE") {
            column.stamps_updates = matches!(self.operand()?, Expr::Apply(Operator::Now, _));
        } else if self.eat("GENERATED ALWAYS AS (") || self.eat("AS (") {
            column.generated = Some(self.expr()?);
            self.expect(")")?;
            self.eat_any("STORED VIRTUAL PERSISTENT");
        } else if self.eat("COLLATE") {
            self.eat("pg_catalog .");
            if !self.modelled_collation() {
                column.kind = Type::Opaque;
            }
        } else if self.eat("COMMENT") || self.eat("CHARACTER SET") || self.eat("CHARSET") {
            self.advance();
        } else {
            return Ok(self.eat("NULL"));
        }
        Ok(true)
    }

    fn column_constraint(&mut self, column: &str, parts: &mut Vec<Part>) -> Parsed<bool> {
        let is_named = self.eat("CONSTRAINT");
        let name = if is_named { self.optional_name()? } else { None };
        let own = column.to_owned();
        let part = if self.at("PRIMARY KEY") || self.at("UNIQUE") || self.mysql && self.at("KEY") {
            let kind = if self.at("UNIQUE") { KeyKind::Unique } else { KeyKind::Primary };
            self.advance();
            self.eat("KEY");
            Part::Key { name, kind, columns: vec![own] }
        } else if self.eat("CHECK") {
            self.check(name, Some(own))?
        } else if self.at("REFERENCES") {
            self.references(name, vec![own])?
        } else if self.eat("GENERATED") {
            return if self.identity(column, parts)? { Ok(true) } else { Err(self.unexpected("ALWAYS AS")) };
        } else if self.eat("FIRST") {
            Part::Move { column: own, after: None }
        } else if self.eat("AFTER") {
            Part::Move { column: own, after: Some(self.name()?) }
        } else {
            return Ok(is_named);
        };
        parts.push(part);
        Ok(true)
    }
}
