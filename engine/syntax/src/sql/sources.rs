//! Where a statement's rows come from: tables, joins, subqueries, `UNION` and `WITH`.

use super::{
    SqlDialect,
    ast::{Expr, Item, Operator, Select, Source, Statement},
    parser::{Parsed, Parser, listed},
};

/// The most tables in one `FROM`.
const MAX_TABLES: usize = 12;

/// The most queries that a `WITH` names. Each may be nested in the next.
const MAX_NAMED: usize = 4;

impl Parser<'_> {
    /// Starts a statement, with the queries that it names or with none.
    pub fn with(&mut self) -> Parsed<()> {
        self.named.clear();
        if !self.eat("WITH") {
            return Ok(());
        }
        while self.named.is_empty() || self.eat(",") {
            let start = self.position;
            let alias = self.name()?;
            let is_plain =
                self.eat("AS") && self.at("(") && listed("SELECT INSERT UPDATE DELETE", self.peek(1));
            if !is_plain || self.named.len() == MAX_NAMED {
                let written = &self.text[self.span_since(start).range()];
                return Err(self.unsupported(&format!("WITH {written} {} {}", self.peek(0), self.peek(1))));
            }
            let query = if self.at("( SELECT") { *self.subquery()? } else { self.named_change()? };
            let derived = Some(vec![query].into());
            self.named.push(Source { derived, alias, ..Source::default() });
        }
        if self.at("SELECT") {
            Ok(())
        } else if listed("INSERT UPDATE DELETE", self.peek(0)) {
            self.only_in(SqlDialect::Postgres, &format!("WITH … {}", self.peek(0)))
        } else {
            Err(self.unexpected("SELECT"))
        }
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

    /// A `UNION` becomes a query over its parts.
    pub fn select(&mut self, outermost: bool) -> Parsed<Select> {
        let mut last = self.single_select(outermost)?;
        if !self.at("UNION") {
            return Ok(last);
        }
        let (mut parts, distinct) = (Vec::new(), !self.at("UNION ALL"));
        while self.eat("UNION") {
            if self.eat("ALL") == distinct || !self.at("SELECT") {
                return Err(self.unsupported(&format!("UNION … UNION {}", self.peek(0))));
            }
            parts.push(std::mem::replace(&mut last, self.single_select(outermost)?));
        }
        let (order, limit, offset) = (std::mem::take(&mut last.order), last.limit.take(), last.offset.take());
        parts.push(last);
        if parts.iter().any(|part| part.lock.is_some()) {
            return Err(self.unsupported("UNION … FOR UPDATE"));
        }
        let from = vec![Source { derived: Some(parts.into()), ..Source::default() }];
        Ok(Select { distinct, items: vec![Item::All(None)], from, order, limit, offset, ..Select::default() })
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
            && select.from.iter().any(|source| !source.merged.is_empty())
        {
            return Err(self.unsupported("SELECT * … USING"));
        }
        Ok(())
    }

    pub fn table(&mut self) -> Parsed<Source> {
        let table = self.name()?;
        if self.at(".") || self.at("(") {
            return Err(self.unsupported(&format!("{table}{}…", self.peek(0))));
        }
        let aliased = self.eat("AS") || self.at_name() && !self.at_next_statement();
        let alias = if aliased { self.name()? } else { table.clone() };
        Ok(Source { table, alias, ..Source::default() })
    }

    fn source(&mut self) -> Parsed<Source> {
        if self.at("( SELECT") {
            let derived = Some(vec![*self.subquery()?].into());
            self.eat("AS");
            return Ok(Source { derived, alias: self.name()?, ..Source::default() });
        }
        if self.at("(") {
            return Err(self.unsupported("FROM (…)"));
        }
        let source = self.table()?;
        let named = self.named.iter().find(|named| named.alias.eq_ignore_ascii_case(&source.table));
        Ok(Source { derived: named.and_then(|named| named.derived.clone()), ..source })
    }

    pub fn sources(&mut self) -> Parsed<Vec<Source>> {
        let first = self.source()?;
        self.joins(first)
    }

    /// The table that a statement changes, and those that MySQL joins to it.
    pub fn changed_tables(&mut self) -> Parsed<Vec<Source>> {
        let first = self.table()?;
        if listed(", JOIN INNER LEFT CROSS", self.peek(0)) {
            self.only_in(SqlDialect::MySql, "UPDATE … JOIN")?;
        }
        self.joins(first)
    }

    fn joins(&mut self, first: Source) -> Parsed<Vec<Source>> {
        let mut sources = vec![first];
        loop {
            let full =
                !self.mysql && sources.len() == 1 && (self.eat("FULL JOIN") || self.eat("FULL OUTER JOIN"));
            let left = full || self.eat("LEFT JOIN") || self.eat("LEFT OUTER JOIN");
            if !(left || self.eat_any(", JOIN") || self.eat("INNER JOIN") || self.eat("CROSS JOIN")) {
                return Ok(sources);
            }
            if sources.len() == MAX_TABLES {
                return Err(self.unsupported(&format!("JOIN × {MAX_TABLES}")));
            }
            let mut source = Source { left, full, ..self.source()? };
            if sources.len() == 1 && self.eat("USING") {
                source.merged = self.names()?;
                let equal = |name: &String| {
                    let column =
                        |of: &Source| Expr::Column { table: Some(of.alias.clone()), name: name.clone() };
                    Expr::Apply(Operator::Equal, vec![column(&sources[0]), column(&source)])
                };
                let on = Expr::Apply(Operator::And, source.merged.iter().map(equal).collect());
                source.on = Some(on);
            } else {
                source.on = self.clause("ON")?;
            }
            sources.push(source);
        }
    }
}
