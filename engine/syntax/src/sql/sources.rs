//! Where a statement's rows come from: tables, joins, subqueries and `WITH`.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    parser::{Parsed, Parser},
};

/// The most tables in one `FROM`.
const MAX_TABLES: usize = 12;

/// The most queries that a `WITH` names. Each may be nested in the next.
const MAX_NAMED: usize = 6;

impl Parser<'_> {
    /// Reads the queries that a `WITH` names, if one comes next. Only the `outermost` may change data.
    pub fn with(&mut self, outermost: bool) -> Parsed<()> {
        if !self.eat("WITH") {
            return Ok(());
        }
        let recursive = self.eat("RECURSIVE");
        loop {
            if self.named.len() == MAX_NAMED {
                return Err(self.unsupported(&format!("WITH × {}", MAX_NAMED + 1)));
            }
            let alias = self.name()?;
            let columns = if self.at("(") { self.names()? } else { Vec::new() };
            self.expect("AS")?;
            let _ = !self.mysql && (self.eat("MATERIALIZED") || self.eat("NOT MATERIALIZED"));
            let changes = outermost && self.at("(") && listed("INSERT UPDATE DELETE", self.peek(1));
            let query = match () {
                _ if changes => self.named_change()?,
                _ if recursive => self.recursive_query(&alias, &columns)?,
                _ => *self.subquery()?,
            };
            self.named.push(Source {
                derived: Some(vec![query].into()),
                alias,
                columns,
                ..Source::default()
            });
            if !self.eat(",") {
                break;
            }
        }
        if listed("SELECT VALUES TABLE (", self.peek(0)) {
            Ok(())
        } else if listed("INSERT UPDATE DELETE MERGE", self.peek(0)) {
            self.only_in(SqlDialect::Postgres, &format!("WITH … {}", self.peek(0)))
        } else {
            Err(self.unexpected("SELECT"))
        }
    }

    /// A first query and, after `UNION`, one that may read the rows made last under this name.
    fn recursive_query(&mut self, alias: &str, columns: &[String]) -> Parsed<Select> {
        self.expect("(")?;
        let mut parts = vec![self.term(false)?];
        if let Some(combination) = self.combination()? {
            let (alias, columns) = (alias.to_owned(), columns.to_vec());
            self.named.push(Source {
                derived: Some(parts.clone().into()),
                alias,
                columns,
                working: true,
                ..Source::default()
            });
            let next = self.term(false)?;
            self.named.pop();
            let recursive = next.from.iter().any(|source| source.working);
            if !next.order.is_empty()
                || next.limit.is_some()
                || !matches!(combination, Combination::Union | Combination::UnionAll)
            {
                return Err(self.unsupported("WITH RECURSIVE … ORDER BY/LIMIT"));
            }
            parts.push(Select { combination, recursive, ..next });
        }
        self.expect(")").map(|()| Select::over(parts, Vec::new()))
    }

    fn named_change(&mut self) -> Parsed<Select> {
        self.only_in(SqlDialect::Postgres, &format!("WITH … ({} …)", self.peek(1)))?;
        self.advance();
        let change = self.bare_statement()?;
        self.expect(")")?;
        let (from, items) = match &change {
            Statement::Insert(insert) => (vec![insert.target.clone()], insert.returning.clone()),
            Statement::Update(update) => (update.rows.from.clone(), update.returning.clone()),
            Statement::Delete(delete) => (delete.rows.from.clone(), delete.returning.clone()),
            _ => return Err(self.unexpected("UPDATE")),
        };
        Ok(Select { items, from, change: Some(Box::new(change)), ..Select::default() })
    }

    pub fn check_sources(&self, select: &Select) -> Parsed<()> {
        if select.lock.is_some()
            && select.from.iter().any(|source| source.derived.is_some() && !source.unlocked)
        {
            return Err(self.unsupported("FROM (…) FOR UPDATE"));
        }
        if select.lock.is_some() && select.from.iter().any(|source| source.full) {
            return Err(self.unsupported("FULL JOIN … FOR UPDATE"));
        }
        if select.items.contains(&Item::All(None))
            && select.from.iter().any(|source| source.full && !source.merged.is_empty())
        {
            return Err(self.unsupported("SELECT * … FULL JOIN … USING"));
        }
        Ok(())
    }

    pub fn table(&mut self) -> Parsed<Source> {
        if !self.mysql {
            self.eat("ONLY");
        }
        let table = self.object_name()?;
        if self.at("(") {
            return Err(self.unsupported(&format!("FROM {table}(…)")));
        }
        let alias = if self.eat("AS") || self.at_alias() { self.name()? } else { table.clone() };
        Ok(Source { table, alias, hint: self.index_hint()?, ..Source::default() })
    }

    fn index_hint(&mut self) -> Parsed<Option<IndexHint>> {
        if !(self.mysql && listed("FORCE USE IGNORE", self.peek(0)) && listed("INDEX KEY", self.peek(1))) {
            return Ok(None);
        }
        let (ignores, forces) = (self.at("IGNORE"), self.at("FORCE"));
        self.position += 2;
        let indexes = if self.eat("( )") { Vec::new() } else { self.bracketed(Self::label)? };
        Ok(Some(IndexHint { indexes, ignores, forces }))
    }

    pub fn source(&mut self) -> Parsed<Source> {
        let lateral = !self.mysql && self.eat("LATERAL");
        let is_series = self.at("generate_series (");
        let mut source = if is_series || self.at_subquery() || self.at("( ( SELECT") {
            let query = if is_series {
                let item = Item::Value { expr: self.call()?, name: "generate_series".into() };
                Select { items: vec![item], ..Select::default() }
            } else {
                *self.subquery()?
            };
            let is_named = self.eat("AS") || !is_series || self.at_alias();
            let alias = if is_named { self.name()? } else { "generate_series".into() };
            let columns = Vec::from_iter(is_series.then(|| alias.clone()));
            Source {
                derived: Some(vec![query].into()),
                alias,
                columns,
                lateral: lateral || is_series,
                ..Source::default()
            }
        } else if self.at("(") {
            return Err(self.unsupported("a JOIN (b JOIN c)"));
        } else {
            let source = self.table()?;
            match self.named.iter().rfind(|named| named.alias.eq_ignore_ascii_case(&source.table)) {
                Some(named) => Source {
                    derived: named.derived.clone(),
                    columns: named.columns.clone(),
                    working: named.working,
                    ..source
                },
                None => source,
            }
        };
        if self.at("(") {
            if source.derived.is_none() || self.mysql {
                return Err(self.unsupported("FROM t AS a (x, y)"));
            }
            source.columns = self.names()?;
        }
        Ok(source)
    }

    pub fn sources(&mut self) -> Parsed<Vec<Source>> {
        self.sources_of(&mut Vec::new())
    }

    /// A `RIGHT JOIN` is a left one the other way round, with `*` spelt out to keep the order of the columns.
    pub fn sources_of(&mut self, items: &mut Vec<Item>) -> Parsed<Vec<Source>> {
        if self.at("(") && !self.at_subquery() && !self.at("( ( SELECT") {
            self.advance();
            self.deepen(2)?;
            let first = self.sources_of(items)?;
            self.expect(")")?;
            return self.joins(first);
        }
        let first = self.source()?;
        if !(self.eat("RIGHT JOIN") || self.eat("RIGHT OUTER JOIN")) {
            return self.joins(vec![first]);
        }
        let mut sources = vec![self.source()?];
        self.join(&mut sources, Source { left: true, ..first })?;
        let sources = self.joins(sources)?;
        if let Some(at) = items.iter().position(|item| *item == Item::All(None)) {
            if !sources[1].merged.is_empty() {
                return Err(self.unsupported("SELECT * … RIGHT JOIN … USING"));
            }
            let written = [1, 0].into_iter().chain(2..sources.len());
            items.splice(at..=at, written.map(|place| Item::All(Some(sources[place].alias.clone()))));
        }
        Ok(sources)
    }

    /// The table that a statement changes, and those that MySQL joins to it.
    pub fn changed_tables(&mut self) -> Parsed<Vec<Source>> {
        let first = self.table()?;
        if listed(", JOIN INNER LEFT CROSS", self.peek(0)) {
            self.only_in(SqlDialect::MySql, "UPDATE … JOIN")?;
        }
        self.joins(vec![first])
    }

    fn joins(&mut self, mut sources: Vec<Source>) -> Parsed<Vec<Source>> {
        loop {
            let natural = !self.at("NATURAL FULL") && !self.at("NATURAL RIGHT") && self.eat("NATURAL");
            let full =
                !self.mysql && sources.len() == 1 && (self.eat("FULL JOIN") || self.eat("FULL OUTER JOIN"));
            let left = full || self.eat("LEFT JOIN") || self.eat("LEFT OUTER JOIN");
            let inner = if self.mysql { ", JOIN STRAIGHT_JOIN" } else { ", JOIN" };
            if !(left || self.eat_any(inner) || self.eat("INNER JOIN") || self.eat("CROSS JOIN")) {
                return Ok(sources);
            }
            if sources.len() == MAX_TABLES {
                return Err(self.unsupported(&format!("JOIN × {MAX_TABLES}")));
            }
            let source = Source { left, full, natural, ..self.source()? };
            self.join(&mut sources, source)?;
            if self.at("ON") && !listed("DUPLICATE CONFLICT", self.peek(1)) && sources.len() > 2 {
                return Err(self.unsupported("a JOIN b JOIN c ON … ON …"));
            }
        }
    }

    /// Adds a source with its `ON` or `USING`.
    fn join(&mut self, sources: &mut Vec<Source>, mut source: Source) -> Parsed<()> {
        if self.eat("USING") {
            source.merged = self.names()?;
            // In a `FULL JOIN` a bare name stands for either side, so the first has to be named.
            source.on = Some(source.merging(&source.merged, source.full.then(|| &sources[0].alias)));
        } else if !self.at("ON DUPLICATE") && !self.at("ON CONFLICT") {
            source.on = self.clause("ON")?;
        }
        sources.push(source);
        Ok(())
    }
}
