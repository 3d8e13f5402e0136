//! `INSERT`, `REPLACE`, `UPDATE`, `DELETE` and `MERGE`.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    parser::{Parsed, Parser},
};

/// The list after `SET`.
struct SetList {
    assignments: Vec<(String, Expr)>,
    /// For each, the alias written before its column.
    qualifiers: Vec<Option<String>>,
}

impl Parser<'_> {
    fn value(&mut self) -> Parsed<Expr> {
        if self.peek(1) != "(" && self.eat("DEFAULT") { Ok(Expr::Default) } else { self.expr() }
    }

    fn assignments(&mut self) -> Parsed<SetList> {
        let (mut assignments, mut qualifiers) = (Vec::new(), Vec::new());
        while assignments.is_empty() || self.eat(",") {
            if !self.mysql && self.at("(") {
                assignments.extend(self.row_assignment()?);
                qualifiers.resize(assignments.len(), None);
                continue;
            }
            let mut column = self.name()?;
            let is_qualified = self.at(".");
            if is_qualified {
                self.only_in(SqlDialect::MySql, "SET t.a = …")?;
                self.advance();
            }
            qualifiers.push(if is_qualified {
                Some(std::mem::replace(&mut column, self.label()?))
            } else {
                None
            });
            if !(self.mysql && self.eat(":=")) {
                self.expect("=")?;
            }
            assignments.push((column, self.value()?));
        }
        Ok(SetList { assignments, qualifiers })
    }

    /// `(a, b) = (x, y)`.
    fn row_assignment(&mut self) -> Parsed<Vec<(String, Expr)>> {
        let names = self.names()?;
        self.expect("=")?;
        self.eat("ROW");
        if self.at_subquery() {
            // Each column gets a copy of the query that has only its own item.
            let query = self.subquery()?;
            self.repeat(&Expr::Query(query.clone()), names.len())?;
            let is_plain = query.group.is_empty() && query.order.is_empty() && !query.distinct;
            if !is_plain
                || query.items.len() != names.len()
                || query.items.iter().any(|item| item.expr().is_none())
            {
                return Err(self.unsupported("SET (a, b) = (SELECT *)"));
            }
            let own =
                |item: &Item| Expr::Query(Box::new(Select { items: vec![item.clone()], ..(*query).clone() }));
            return Ok(names.into_iter().zip(query.items.iter().map(own)).collect());
        }
        let values = self.bracketed(Self::value)?;
        if values.len() != names.len() {
            return Err(self.unexpected(","));
        }
        Ok(names.into_iter().zip(values).collect())
    }

    fn returning(&mut self) -> Parsed<Vec<Item>> {
        if !self.eat("RETURNING") {
            return Ok(Vec::new());
        }
        let items = self.list(Self::item)?;
        self.targets(true)?;
        Ok(items)
    }

    /// Passes over MySQL's priorities, which InnoDB has no use for, and says whether `IGNORE` follows.
    fn modifiers(&mut self, verb: &str) -> Parsed<bool> {
        while self.mysql && self.eat_any("LOW_PRIORITY HIGH_PRIORITY QUICK") {}
        if self.mysql && self.at("DELAYED") {
            return Err(self.unsupported("INSERT DELAYED"));
        }
        if self.at("IGNORE") && !self.at("IGNORE SET") {
            self.only_in(SqlDialect::MySql, &format!("{verb} IGNORE"))?;
        }
        Ok(self.mysql && self.eat("IGNORE"))
    }

    pub fn insert(&mut self, replaces: bool) -> Parsed<Insert> {
        let ignores = self.modifiers("INSERT")?;
        if !self.eat("INTO") && !self.mysql {
            return Err(self.unexpected("INTO"));
        }
        let table = self.object_name()?;
        let alias = if self.eat("AS") { self.name()? } else { table.clone() };
        let mut columns = match () {
            _ if self.eat("( )") => Some(Vec::new()),
            _ if self.at("(") && !self.at_subquery() => Some(self.names()?),
            _ => None,
        };
        let overrides = !self.mysql && self.eat("OVERRIDING SYSTEM VALUE");
        let rows = if listed("SELECT WITH TABLE (", self.peek(0)) {
            InsertRows::Query(Box::new(self.select(false)?))
        } else if self.eat("DEFAULT VALUES") {
            columns = Some(Vec::new());
            InsertRows::Values(vec![Vec::new()])
        } else if self.mysql && self.eat("SET") {
            let (names, values) = self.assignments()?.assignments.into_iter().unzip();
            columns = Some(names);
            InsertRows::Values(vec![values])
        } else {
            if !(self.mysql && self.eat("VALUE")) {
                self.expect("VALUES")?;
            }
            InsertRows::Values(self.list(|parser| {
                if parser.eat("( )") { Ok(Vec::new()) } else { parser.bracketed(Self::value) }
            })?)
        };
        // MySQL 8 has it and MariaDB does not, so on InnoDB it is neither right nor a mistake.
        if self.mysql && self.at("AS") {
            return Err(self.unsupported("INSERT … VALUES (…) AS new"));
        }
        let conflict = if replaces { None } else { self.conflict()?.or(ignores.then(Conflict::default)) };
        let target = Source { table, alias, ..Source::default() };
        Ok(Insert {
            target,
            columns,
            rows,
            conflict,
            returning: self.returning()?,
            ignores,
            replaces,
            overrides,
        })
    }

    fn conflict(&mut self) -> Parsed<Option<Conflict>> {
        let mut conflict = Conflict::default();
        if self.at("ON DUPLICATE") {
            self.only_in(SqlDialect::MySql, "ON DUPLICATE KEY UPDATE")?;
            self.expect("ON DUPLICATE KEY UPDATE")?;
            conflict.assignments = self.assignments()?.assignments;
        } else if self.at("ON CONFLICT") {
            self.only_in(SqlDialect::Postgres, "ON CONFLICT")?;
            self.position += 2;
            if self.eat("ON CONSTRAINT") {
                conflict.constraint = Some(self.name()?);
            } else if self.at("(") || self.at("DO UPDATE") {
                let key = ComputedKey { terms: self.key_terms()?, filter: self.clause("WHERE")? };
                match Self::plain_columns(&key) {
                    Some(columns) => conflict.columns = columns,
                    None => conflict.computed = Some(key),
                }
            }
            if !self.eat("DO NOTHING") {
                self.expect("DO UPDATE SET")?;
                conflict.assignments = self.assignments()?.assignments;
                conflict.filter = self.clause("WHERE")?;
            }
        } else {
            return Ok(None);
        }
        Ok(Some(conflict))
    }

    pub fn update(&mut self) -> Parsed<Update> {
        let ignores = self.modifiers("UPDATE")?;
        let mut from = self.changed_tables()?;
        self.expect("SET")?;
        let SetList { assignments, qualifiers } = self.assignments()?;
        if self.at("FROM") {
            self.only_in(SqlDialect::Postgres, "UPDATE … FROM")?;
            self.advance();
            from.extend(self.sources()?);
        }
        let rows = self.changed_rows(from)?;
        if self.at("RETURNING") {
            self.only_in(SqlDialect::Postgres, "UPDATE … RETURNING")?;
        }
        Ok(Update { rows, assignments, qualifiers, returning: self.returning()?, ignores })
    }

    pub fn delete(&mut self) -> Parsed<Delete> {
        let ignores = self.modifiers("DELETE")?;
        let names_target = self.mysql && self.at_name() && listed("FROM . ,", self.peek(1));
        if !names_target {
            self.expect("FROM")?;
        }
        let target = self.name_before_join(names_target)?;
        let Some(target) = target else {
            let mut from = vec![self.table()?];
            if !self.mysql && self.eat("USING") {
                from.extend(self.sources()?);
            }
            return Ok(Delete { rows: self.changed_rows(from)?, ignores, returning: self.returning()? });
        };
        let from = self.changed_tables()?;
        let mut rows = self.changed_rows(from)?;
        let place = rows.from.iter().position(|source| source.alias.eq_ignore_ascii_case(&target));
        match place {
            Some(0) => {}
            // The order of inner joins is the server's choice anyway, so the target can come first.
            Some(place)
                if rows
                    .from
                    .iter()
                    .all(|source| !source.left && source.merged.is_empty() && !source.natural)
                    && rows.from[place].derived.is_none() =>
            {
                let conditions =
                    rows.from.iter_mut().filter_map(|source| source.on.take()).chain(rows.filter.take());
                rows.filter = conditions.reduce(|left, right| Self::binary(Operator::And, left, right));
                rows.from[..=place].rotate_right(1);
            }
            _ => return Err(self.unsupported(&format!("DELETE {target} FROM {} … JOIN", rows.from[0].alias))),
        }
        Ok(Delete { rows, ignores, returning: Vec::new() })
    }

    /// The target in MySQL's `DELETE t FROM …` and `DELETE FROM t USING …`.
    fn name_before_join(&mut self, is_certain: bool) -> Parsed<Option<String>> {
        if !(is_certain || self.mysql && (listed("USING ,", self.peek(1)) || self.peek(2) == "*")) {
            return Ok(None);
        }
        let target = self.name()?;
        self.eat(". *");
        if self.at(",") {
            return Err(self.unsupported("DELETE a, b FROM …"));
        }
        self.expect(if is_certain { "FROM" } else { "USING" }).map(|()| Some(target))
    }

    fn changed_rows(&mut self, from: Vec<Source>) -> Parsed<Select> {
        if from.iter().any(|source| source.full) {
            return Err(self.unsupported("FULL JOIN"));
        }
        if self.at("WHERE CURRENT OF") {
            return Err(self.unsupported("WHERE CURRENT OF"));
        }
        let mut rows = Select { from, filter: self.clause("WHERE")?, ..Select::default() };
        if listed("ORDER LIMIT", self.peek(0)) {
            self.only_in(SqlDialect::MySql, "UPDATE/DELETE … ORDER BY/LIMIT")?;
            rows.order = self.order()?;
            rows.limit = self.clause("LIMIT")?;
        }
        Ok(rows)
    }

    pub fn merge(&mut self) -> Parsed<Merge> {
        self.expect("MERGE INTO")?;
        let target = self.table()?;
        self.expect("USING")?;
        let source = self.source()?;
        if !self.eat("ON") {
            return Err(self.unsupported("MERGE … USING a JOIN b"));
        }
        let target = Source { left: true, on: Some(self.expr()?), ..target };
        let mut arms = Vec::new();
        while arms.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let matched = !self.eat("NOT");
            self.expect("MATCHED")?;
            let condition = self.clause("AND")?;
            self.expect("THEN")?;
            arms.push(MergeArm { matched, condition, action: self.merge_action(matched)? });
        }
        Ok(Merge { rows: Select { from: vec![source, target], ..Select::default() }, arms })
    }

    fn merge_action(&mut self, matched: bool) -> Parsed<MergeAction> {
        Ok(if self.eat("DO NOTHING") {
            MergeAction::Nothing
        } else if matched && self.eat("DELETE") {
            MergeAction::Change(Vec::new())
        } else if matched {
            self.expect("UPDATE SET")?;
            MergeAction::Change(self.assignments()?.assignments)
        } else if self.eat("INSERT DEFAULT VALUES") {
            MergeAction::Insert { columns: None, values: Vec::new() }
        } else {
            self.expect("INSERT")?;
            let columns = if self.at("(") { Some(self.names()?) } else { None };
            self.expect("VALUES")?;
            MergeAction::Insert { columns, values: self.bracketed(Self::value)? }
        })
    }
}
