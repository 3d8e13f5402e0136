//! DDL. Both dialects' spellings are accepted, so that one schema serves either engine.

use super::{
    ast::{Check, Column, Definition, KeyKind, Part, Type},
    lexer::SqlTokenKind,
    parser::{Parsed, Parser, listed},
};
use crate::Message;

const INTEGERS: [(&str, u32); 5] = [
    ("TINYINT", 8),
    ("SMALLINT INT2 SMALLSERIAL", 16),
    ("MEDIUMINT", 24),
    ("INT INTEGER INT4 SERIAL", 32),
    ("BIGINT INT8 BIGSERIAL SIGNED", 64),
];

impl Parser<'_> {
    pub fn definition(&mut self) -> Parsed<Definition> {
        if self.eat("TRUNCATE") {
            self.eat("TABLE");
            let table = self.name()?;
            if self.at(",") {
                return Err(self.unsupported(&format!("TRUNCATE {table}, {}", self.peek(1))));
            }
            return Ok(Definition::Truncate { table });
        }
        if self.eat("RENAME TABLE") {
            return Ok(Definition::Rename(self.list(|parser| {
                let table = parser.name()?;
                parser.expect("TO")?;
                Ok((table, parser.name()?))
            })?));
        }
        if self.eat("ALTER TABLE") {
            return self.alter();
        }
        let verb = self.advance().to_ascii_uppercase();
        let temporary = self.eat_any("TEMPORARY TEMP");
        match verb.as_str() {
            "DROP" if self.eat("TABLE") => {
                let if_present = self.eat("IF EXISTS");
                Ok(Definition::Drop { tables: self.list(Self::name)?, temporary, if_present })
            }
            "CREATE" if self.eat("TABLE") => self.create_table(temporary),
            "CREATE" if self.at("INDEX") || self.at("UNIQUE INDEX") => {
                let kind = if self.eat("UNIQUE") { KeyKind::Unique } else { KeyKind::Plain };
                self.advance();
                if self.at("CONCURRENTLY") {
                    return Err(self.unsupported(&format!("CREATE INDEX {}", self.peek(0))));
                }
                let if_absent = self.eat("IF NOT EXISTS");
                let name = self.optional_name()?;
                let unless_index = name.clone().filter(|_| if_absent);
                self.expect("ON")?;
                let table = self.name()?;
                let columns = self.key_columns()?;
                if self.at("WHERE") {
                    return Err(self.unsupported("CREATE INDEX … WHERE"));
                }
                Ok(Definition::Add { table, unless_index, parts: vec![Part::Key { name, kind, columns }] })
            }
            _ if self.kind() == SqlTokenKind::Word => {
                Err(self.unsupported(&format!("{verb} {}", self.peek(0))))
            }
            _ => Err(self.unexpected("TABLE")),
        }
    }

    fn optional_name(&mut self) -> Parsed<Option<String>> {
        if self.at_name() { self.name().map(Some) } else { Ok(None) }
    }

    fn alter(&mut self) -> Parsed<Definition> {
        let table = self.name()?;
        if self.eat("RENAME TO") {
            return Ok(Definition::Rename(vec![(table, self.name()?)]));
        }
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(",") {
            self.alteration(&mut parts)?;
        }
        Ok(Definition::Add { table, unless_index: None, parts })
    }

    fn alteration(&mut self, parts: &mut Vec<Part>) -> Parsed<()> {
        let verb = self.advance().to_ascii_uppercase();
        self.eat("COLUMN");
        match verb.as_str() {
            "ADD" if !self.at("IF") => return self.part(parts),
            "MODIFY" => return self.column(parts, Part::Modified),
            "ALTER" => {
                let name = self.name()?;
                if self.eat("SET NOT NULL") {
                    parts.push(Part::NotNull(name));
                    return Ok(());
                }
            }
            _ => {}
        }
        Err(self.unsupported(&format!("ALTER TABLE … {verb} {}", self.peek(0))))
    }

    fn create_table(&mut self, temporary: bool) -> Parsed<Definition> {
        let if_absent = self.eat("IF NOT EXISTS");
        let table = self.name()?;
        if self.mysql && !temporary && !if_absent && self.eat("LIKE") {
            return Ok(Definition::Copy { table, like: self.name()? });
        }
        if listed("AS LIKE SELECT", self.peek(0)) {
            return Err(self.unsupported(&format!("CREATE TABLE … {}", self.peek(0))));
        }
        self.expect("(")?;
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(",") {
            self.part(&mut parts)?;
        }
        self.expect(")")?;
        while !self.at(";") && !self.at_end() {
            self.eat("DEFAULT");
            let (option, unsupported) = (self.peek(0), self.unsupported(self.peek(0)));
            if !self.eat_any("ENGINE CHARSET COMMENT") {
                return Err(if listed("COLLATE AUTO_INCREMENT ON", option) {
                    unsupported
                } else {
                    self.unexpected(";")
                });
            }
            self.eat("=");
            if listed("ENGINE", option) && !self.at("InnoDB") {
                return Err(self.unsupported(&format!("ENGINE={}", self.peek(0))));
            }
            self.advance();
        }
        Ok(Definition::Create { table, temporary, if_absent, parts })
    }

    fn key_columns(&mut self) -> Parsed<Vec<String>> {
        self.expect("(")?;
        let columns = self.list(|parser| {
            let name = parser.name()?;
            parser.eat("ASC");
            if parser.at("(") || parser.at("DESC") {
                return Err(parser.unsupported(&format!("INDEX ({name} {}…)", parser.peek(0))));
            }
            Ok(name)
        })?;
        self.expect(")").map(|()| columns)
    }

    fn part(&mut self, parts: &mut Vec<Part>) -> Parsed<()> {
        let name = if self.eat("CONSTRAINT") { self.optional_name()? } else { None };
        let kind = if self.eat("PRIMARY KEY") {
            KeyKind::Primary
        } else if self.eat("UNIQUE") {
            self.eat_any("KEY INDEX");
            KeyKind::Unique
        } else if self.eat_any("KEY INDEX") {
            KeyKind::Plain
        } else if self.eat("CHECK") {
            parts.push(self.check(name, None)?);
            return Ok(());
        } else {
            return self.column(parts, Part::Column);
        };
        let name = self.optional_name()?.or(name);
        parts.push(Part::Key { name, kind, columns: self.key_columns()? });
        Ok(())
    }

    fn check(&mut self, name: Option<String>, column: Option<String>) -> Parsed<Part> {
        self.expect("(")?;
        let condition = self.expr()?;
        self.expect(")")?;
        Ok(Part::Check(Check { name, column, condition }))
    }

    fn column(&mut self, parts: &mut Vec<Part>, part: fn(Column) -> Part) -> Parsed<()> {
        let name = self.name()?;
        let auto_increment = listed("SERIAL BIGSERIAL SMALLSERIAL", self.peek(0));
        let mut column =
            Column { name, kind: self.data_type()?, not_null: false, default: None, auto_increment };
        let mut constraints = Vec::new();
        loop {
            let name = if self.eat("CONSTRAINT") { self.optional_name()? } else { None };
            if self.eat("NOT NULL") {
                column.not_null = true;
            } else if self.eat("DEFAULT") {
                column.default = Some(self.operand()?);
            } else if self.eat("AUTO_INCREMENT") || self.eat("GENERATED BY DEFAULT AS IDENTITY") {
                column.auto_increment = true;
            } else if self.at("PRIMARY KEY") || self.at("UNIQUE") {
                let kind = if self.at("UNIQUE") { KeyKind::Unique } else { KeyKind::Primary };
                self.advance();
                self.eat("KEY");
                constraints.push(Part::Key { name, kind, columns: vec![column.name.clone()] });
            } else if self.eat("CHECK") {
                constraints.push(self.check(name, Some(column.name.clone()))?);
            } else if self.eat("COMMENT") {
                self.advance();
            } else if listed("ON AFTER FIRST CHARACTER", self.peek(0)) {
                return Err(self.unsupported(&format!("{} {}", self.peek(0), self.peek(1))));
            } else if !self.eat("NULL") {
                break;
            }
        }
        parts.push(part(column));
        parts.append(&mut constraints);
        Ok(())
    }

    pub fn data_type(&mut self) -> Parsed<Type> {
        if self.kind() != SqlTokenKind::Word {
            return Err(self.missing(Message::new("sql-wanted-type")));
        }
        let unknown = self.unsupported(self.peek(0));
        let name = self.advance();
        self.eat_any("VARYING PRECISION");
        let mut sizes = Vec::new();
        if self.eat("(") {
            sizes = self.list(Self::count)?;
            self.expect(")")?;
        }
        let size = sizes.first().copied();
        Ok(if let Some((_, bits)) = INTEGERS.into_iter().find(|(names, _)| listed(names, name)) {
            Type::Integer { bits, unsigned: self.eat("UNSIGNED") }
        } else if listed("DECIMAL NUMERIC", name) {
            let digits = size.or(self.mysql.then_some(10));
            Type::Decimal(digits.map(|digits| (digits, sizes.get(1).copied().unwrap_or(0))))
        } else if listed("FLOAT DOUBLE REAL", name) {
            Type::Decimal(None)
        } else if listed("VARCHAR CHAR CHARACTER TEXT MEDIUMTEXT LONGTEXT", name) {
            Type::Text(size)
        } else if listed("BOOL BOOLEAN", name) {
            if self.mysql { Type::Integer { bits: 8, unsigned: false } } else { Type::Bool }
        } else if listed("DATE TIME DATETIME TIMESTAMP TIMESTAMPTZ", name) {
            Type::Time
        } else {
            return Err(unknown);
        })
    }
}
