//! `SELECT`, `VALUES` and the operations on whole results.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    lexer::SqlTokenKind,
    parser::{MAX_NAME, Parsed, Parser},
};

/// MySQL's words after `SELECT` that change nothing in the result.
const OPTIONS: &str =
    "HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_CACHE SQL_NO_CACHE";

impl Parser<'_> {
    /// A `UNION` and the like becomes a query over its parts.
    pub fn select(&mut self, outermost: bool) -> Parsed<Select> {
        let known = self.named.len();
        self.with(false)?;
        let mut is_open = self.at("SELECT");
        let mut parts = vec![self.term(outermost)?];
        while let Some(combination) = self.combination()? {
            // `INTERSECT` binds tighter than the others.
            if combination == Combination::Intersect
                && parts[1..].iter().any(|part| part.combination != combination)
            {
                return Err(self.unsupported("UNION … INTERSECT"));
            }
            is_open = self.at("SELECT");
            parts.push(Select { combination, ..self.term(outermost)? });
        }
        let query =
            if is_open && parts.len() == 1 { parts.remove(0) } else { self.combined(parts, is_open)? };
        self.named.truncate(known);
        Ok(query)
    }

    /// `is_open` says that the last part has no brackets, and so has taken the clauses that belong to the whole.
    fn combined(&mut self, mut parts: Vec<Select>, is_open: bool) -> Parsed<Select> {
        if parts.len() > 1 && parts.iter().any(|part| part.lock.is_some()) {
            return Err(self.unsupported("UNION … FOR UPDATE"));
        }
        let mut tail = Select::default();
        match parts.last_mut().filter(|_| is_open) {
            Some(last) => {
                (tail.order, tail.limit, tail.offset) =
                    (std::mem::take(&mut last.order), last.limit.take(), last.offset.take())
            }
            None => self.order_and_limit(&mut tail)?,
        }
        if parts.len() == 1 && tail == Select::default() {
            return Ok(parts.remove(0));
        }
        Ok(Select {
            order: tail.order,
            limit: tail.limit,
            offset: tail.offset,
            ..Select::over(parts, Vec::new())
        })
    }

    pub fn combination(&mut self) -> Parsed<Option<Combination>> {
        let combination = match () {
            _ if self.eat("UNION ALL") => return Ok(Some(Combination::UnionAll)),
            _ if self.at("EXCEPT ALL") || self.at("INTERSECT ALL") => {
                return Err(self.unsupported(&self.next_words()));
            }
            _ if self.eat("UNION") => Combination::Union,
            _ if self.eat("EXCEPT") => Combination::Except,
            _ if self.eat("INTERSECT") => Combination::Intersect,
            _ => return Ok(None),
        };
        self.eat("DISTINCT");
        Ok(Some(combination))
    }

    pub fn term(&mut self, outermost: bool) -> Parsed<Select> {
        if self.at("(") {
            return self.subquery().map(|query| *query);
        }
        if !self.mysql && self.eat("TABLE") {
            return Ok(Select { items: vec![Item::All(None)], from: self.sources()?, ..Select::default() });
        }
        if !self.eat("VALUES") {
            return self.single_select(outermost);
        }
        let row = |parser: &mut Self| -> Parsed<Select> {
            let mut items = parser.bracketed(Self::item)?;
            for (number, item) in (1..).zip(&mut items).filter(|_| !parser.mysql) {
                if let Item::Value { name, .. } = item {
                    *name = format!("column{number}");
                }
            }
            Ok(Select { items, ..Select::default() })
        };
        Ok(Select::over(self.list(row)?, Vec::new()))
    }

    fn single_select(&mut self, outermost: bool) -> Parsed<Select> {
        self.expect("SELECT")?;
        let mut select = Select::default();
        if self.at("DISTINCT ON") {
            self.only_in(SqlDialect::Postgres, "DISTINCT ON")?;
            self.position += 2;
            select.distinct_on = self.bracketed(Self::expr)?;
        }
        loop {
            if self.eat("DISTINCT") || self.mysql && self.eat("DISTINCTROW") {
                select.distinct = true;
            } else if self.mysql && self.eat("SQL_CALC_FOUND_ROWS") {
                select.counts_all = true;
            } else if !(self.eat("ALL") || self.mysql && self.eat_any(OPTIONS)) {
                break;
            }
        }
        if !self.mysql && self.at("FROM") {
            // PostgreSQL allows no columns at all, which is of use only in `EXISTS`.
            if outermost {
                return Err(self.unsupported("SELECT FROM"));
            }
            select.items = vec![Item::Value { expr: Expr::whole(1), name: "?column?".into() }];
        } else {
            select.items = self.list(Self::item)?;
        }
        self.targets(outermost)?;
        if self.eat("FROM") && !(self.mysql && self.eat("DUAL")) {
            select.from = self.sources_of(&mut select.items)?;
        }
        select.filter = self.clause("WHERE")?;
        if self.eat("GROUP BY") {
            select.group = self.list(Self::expr)?;
            if listed("ASC DESC", self.peek(0)) && self.mysql {
                return Err(self.unsupported("GROUP BY … DESC"));
            }
        }
        select.having = self.clause("HAVING")?;
        // Each use of a window has read its definition already.
        if self.eat("WINDOW") {
            self.list(|parser| {
                parser.name().and_then(|_| parser.expect("AS")).and_then(|()| parser.skip_brackets())
            })?;
        }
        self.order_and_limit(&mut select)?;
        self.targets(outermost)?;
        select.lock = self.locking(&mut select.from)?;
        if !self.mysql {
            self.limits(&mut select)?;
        }
        self.targets(outermost)?;
        self.check_sources(&select).map(|()| select)
    }

    /// `INTO :a, :b`, or MySQL's `INTO @a, @b`.
    pub fn targets(&mut self, allowed: bool) -> Parsed<()> {
        if !(allowed && self.into.is_empty() && self.eat("INTO")) {
            return Ok(());
        }
        if self.mysql && self.at("@") {
            self.into_user = self.list(Self::user_variable)?;
        } else if !self.mysql && self.at_name() && !self.in_script {
            let temporary = self.eat_any("TEMP TEMPORARY");
            self.eat("TABLE");
            self.into_table = Some((self.object_name()?, temporary));
        } else if self.in_script {
            self.into = self.list(Self::variable)?;
        } else {
            return Err(self.unsupported(&format!("SELECT … INTO {}", self.peek(0))));
        }
        Ok(())
    }

    pub fn clause(&mut self, word: &str) -> Parsed<Option<Expr>> {
        if self.eat(word) { self.expr().map(Some) } else { Ok(None) }
    }

    pub fn item(&mut self) -> Parsed<Item> {
        if self.eat("*") {
            return Ok(Item::All(None));
        }
        let star = if self.peek(3) == "." { 4 } else { 2 };
        if self.peek(1) == "." && self.peek(star) == "*" {
            let table = if star == 4 { self.object_name()? } else { self.name()? };
            self.position += 2;
            return Ok(Item::All(Some(table)));
        }
        let (start, first) = (self.position, self.peek(0));
        let is_call = self.peek(1) == "(" && self.kind() == SqlTokenKind::Word;
        let expr = self.expr()?;
        let written = &self.text[self.span_since(start).range()];
        let name = match &expr {
            _ if self.eat("AS") || self.mysql && self.kind() == SqlTokenKind::Text => {
                self.string().map_or_else(|| self.label(), Ok)?
            }
            _ if self.at_alias() => self.name()?,
            Expr::Column { name, .. } => name.clone(),
            _ if self.mysql => written.chars().take(MAX_NAME).collect(),
            Expr::Cast(inner, _) if let Expr::Column { name, .. } = &**inner => name.clone(),
            _ if is_call && written.ends_with(')') => first.to_ascii_lowercase(),
            _ => "?column?".to_owned(),
        };
        Ok(Item::Value { expr, name: name.chars().take(MAX_NAME).collect() })
    }

    pub fn order(&mut self) -> Parsed<Vec<Order>> {
        if !self.eat("ORDER BY") {
            return Ok(Vec::new());
        }
        self.list(|parser| {
            let expr = parser.expr()?;
            let descending = !parser.eat("ASC") && parser.eat("DESC");
            let nulls_first = parser.at("NULLS").then(|| parser.at("NULLS FIRST"));
            if nulls_first.is_some() {
                parser.only_in(SqlDialect::Postgres, "NULLS FIRST/LAST")?;
                parser.expect(if nulls_first == Some(true) { "NULLS FIRST" } else { "NULLS LAST" })?;
            }
            Ok(Order { expr, descending, nulls_first })
        })
    }

    pub fn order_and_limit(&mut self, select: &mut Select) -> Parsed<()> {
        select.order = self.order()?;
        self.limits(select)
    }

    fn limits(&mut self, select: &mut Select) -> Parsed<()> {
        loop {
            if select.limit.is_none() && !self.mysql && self.eat("LIMIT ALL") {
                select.limit = Some(Expr::Null);
            } else if select.limit.is_none() && self.eat("LIMIT") {
                select.limit = Some(self.expr()?);
                if self.mysql && self.eat(",") {
                    select.offset = select.limit.replace(self.expr()?);
                }
            } else if select.offset.is_none() && self.eat("OFFSET") {
                select.offset = Some(self.expr()?);
                self.eat_any("ROW ROWS");
            } else if select.limit.is_none() && (self.eat("FETCH FIRST") || self.eat("FETCH NEXT")) {
                select.limit =
                    Some(if listed("ROW ROWS", self.peek(0)) { Expr::whole(1) } else { self.operand()? });
                self.eat_any("ROW ROWS");
                self.expect("ONLY")?;
            } else {
                return Ok(());
            }
        }
    }
}
