//! `ALTER TABLE`, and the options of a table.

use super::{
    ast::*,
    keywords::listed,
    parser::{Parsed, Parser},
};

/// MySQL's options that change nothing here. Each has one value.
const IDLE_OPTIONS: &str = "CHARSET COMMENT ROW_FORMAT PACK_KEYS CHECKSUM DELAY_KEY_WRITE KEY_BLOCK_SIZE AVG_ROW_LENGTH \
    MAX_ROWS MIN_ROWS STATS_PERSISTENT STATS_AUTO_RECALC STATS_SAMPLE_PAGES PAGE_CHECKSUM ALGORITHM";

fn optional(is_optional: bool, part: Part) -> Part {
    if is_optional { Part::Optional(Box::new(part)) } else { part }
}

impl Parser<'_> {
    /// Reads one option of a table, if one comes next.
    pub fn table_option(&mut self, parts: &mut Vec<Part>) -> Parsed<bool> {
        if self.peek(1) == "(" && self.eat("WITH") {
            return self.skip_brackets().map(|()| true);
        }
        self.eat("DEFAULT");
        let option = self.peek(0).to_ascii_uppercase();
        if !(self.eat("CHARACTER SET")
            || self.eat_any(IDLE_OPTIONS)
            || self.eat_any("ENGINE COLLATE AUTO_INCREMENT"))
        {
            return Ok(self.eat("WITHOUT OIDS") || self.eat("ON COMMIT PRESERVE ROWS"));
        }
        self.eat("=");
        let unknown = self.unsupported(&format!("{option}={}", self.peek(0)));
        match option.as_str() {
            "AUTO_INCREMENT" => parts.push(Part::NextId(self.integer()?)),
            "COLLATE" if !self.modelled_collation() => return Err(unknown),
            "COLLATE" => {}
            "ENGINE" if self.mysql && self.eat("MyISAM") => parts.push(Part::MyIsam),
            "ENGINE" if !self.at("InnoDB") => return Err(unknown),
            _ => drop(self.advance()),
        }
        Ok(true)
    }

    pub fn alter_table(&mut self) -> Parsed<Definition> {
        let if_present = self.eat("IF EXISTS");
        self.eat("ONLY");
        let table = self.object_name()?;
        let alteration = self.alterations(table.clone())?;
        Ok(if if_present {
            Definition::IfPresent { table, alteration: Box::new(alteration) }
        } else {
            alteration
        })
    }

    fn alterations(&mut self, table: String) -> Parsed<Definition> {
        if self.eat("OWNER TO") {
            return self.label().map(|_| Definition::Remark);
        }
        let renames_table = self.at("RENAME")
            && !listed("COLUMN INDEX KEY CONSTRAINT", self.peek(1))
            && !self.peek(2).eq_ignore_ascii_case("TO");
        if renames_table {
            self.advance();
            self.eat_any("TO AS");
            return Ok(Definition::Rename(vec![(table, self.object_name()?)]));
        }
        let mut parts = Vec::new();
        loop {
            self.alteration(&mut parts)?;
            if !self.eat(",") {
                return Ok(Definition::Add { table, unless_index: None, parts });
            }
        }
    }

    fn alteration(&mut self, parts: &mut Vec<Part>) -> Parsed<()> {
        let unknown = self.unsupported(&format!("ALTER TABLE … {}", self.next_words()));
        if self.at("CONVERT TO CHARACTER SET utf8mb4") && !listed("COLLATE", self.peek(5)) {
            self.position += 5;
            return Ok(());
        }
        if self.eat("ENGINE = InnoDB") {
            parts.push(Part::InnoDb);
            return Ok(());
        }
        if self.at("ENGINE") || self.at("DEFAULT") || self.at("COLLATE") {
            return Err(unknown);
        }
        if self.table_option(parts)? {
            return Ok(());
        }
        let verb = self.advance().to_ascii_uppercase();
        let is_column = self.eat("COLUMN");
        match verb.as_str() {
            "ADD" => self.addition(is_column, parts)?,
            "DROP" => parts.push(self.removal(is_column)?),
            "MODIFY" => self.column(parts, Part::Modified)?,
            "CHANGE" => {
                let (from, start) = (self.name()?, self.position);
                parts.push(Part::RenameColumn { from, to: self.name()? });
                self.position = start;
                self.column(parts, Part::Modified)?;
            }
            "RENAME" if is_column || self.peek(1).eq_ignore_ascii_case("TO") => {
                let from = self.name()?;
                self.expect("TO")?;
                parts.push(Part::RenameColumn { from, to: self.name()? });
            }
            "ALTER" if !self.at("CONSTRAINT") => self.column_change(parts)?,
            "VALIDATE" if self.eat("CONSTRAINT") => parts.push(Part::Validate(self.name()?)),
            "LOCK" if self.eat("=") => drop(self.advance()),
            _ => return Err(unknown),
        }
        Ok(())
    }

    fn addition(&mut self, is_column: bool, parts: &mut Vec<Part>) -> Parsed<()> {
        if self.eat("(") {
            while self.part(parts).map(|()| self.eat(","))? {}
            return self.expect(")");
        }
        let (is_optional, first) = (self.eat("IF NOT EXISTS"), parts.len());
        if is_column {
            self.column(parts, Part::Column)?
        } else {
            self.part(parts)?
        }
        if is_optional && parts.len() > first + 1 {
            return Err(self.unsupported("ADD COLUMN IF NOT EXISTS … CONSTRAINT"));
        }
        let last = parts.pop();
        parts.extend(last.map(|part| optional(is_optional, part)));
        Ok(())
    }

    fn removal(&mut self, is_column: bool) -> Parsed<Part> {
        if self.eat("PRIMARY KEY") {
            return Ok(Part::DropPrimaryKey);
        }
        let keys = if self.mysql { "CONSTRAINT CHECK INDEX KEY" } else { "CONSTRAINT" };
        let is_key = !is_column && (self.eat("FOREIGN KEY") || self.eat_any(keys));
        let is_optional = self.eat("IF EXISTS");
        let name = self.name()?;
        self.eat("RESTRICT");
        Ok(optional(is_optional, if is_key { Part::DropKey(name) } else { Part::DropColumn(name) }))
    }

    fn retyping(&mut self, column: String) -> Parsed<Part> {
        let kind = self.data_type()?;
        match self.clause("USING")? {
            Some(Expr::Cast(value, to)) if to == kind && *value == Expr::column(&column) => {}
            Some(_) => return Err(self.unsupported("ALTER COLUMN … TYPE … USING")),
            None => {}
        }
        Ok(Part::Retype { column, kind })
    }

    fn column_change(&mut self, parts: &mut Vec<Part>) -> Parsed<()> {
        let column = self.name()?;
        let unknown = self.unsupported(&format!("ALTER COLUMN … {} {}", self.peek(0), self.peek(1)));
        let part = match () {
            _ if self.eat("SET NOT NULL") => Part::NotNull(column),
            _ if self.eat("DROP NOT NULL") => Part::Nullable(column),
            _ if self.eat("SET DEFAULT") => Part::SetDefault { column, value: Some(self.expr()?) },
            _ if self.eat("DROP DEFAULT") => Part::SetDefault { column, value: None },
            _ if self.eat("TYPE") || self.eat("SET DATA TYPE") => self.retyping(column)?,
            _ if self.eat("ADD GENERATED") && self.identity(&column, parts)? => return Ok(()),
            _ => return Err(unknown),
        };
        parts.push(part);
        Ok(())
    }
}
