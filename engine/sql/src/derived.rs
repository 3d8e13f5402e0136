//! Queries that stand where a table would.

use super::{
    aggregates::LOOKUP_WORK,
    errors::{self, Attempt, unsupported},
    names::Scope,
    run::{Opened, Rows, Run},
};
use std::{collections::BTreeSet, rc::Rc};
use txlab_store::relational::{Schema, Shared, Value};
use txlab_syntax::sql::ast::{Combination, Expr, Item, Operator, Select};

/// The arguments of the `GENERATE_SERIES` that is one of a query's columns, and its place, if it reads no table.
pub fn series_of(query: &Select) -> Option<(usize, &[Expr])> {
    let series = |(place, item)| match item {
        &Item::Value { expr: Expr::Apply(Operator::Series, ref arguments), .. } => {
            Some((place, &arguments[..]))
        }
        _ => None,
    };
    let is_plain = query.from.is_empty()
        && query.filter.is_none()
        && query.order.is_empty()
        && query.limit.is_none()
        && query.offset.is_none();
    query.items.iter().enumerate().filter(|_| is_plain).find_map(series)
}

impl Run<'_> {
    /// Describes the result as a table that the store does not have. `names` are those of its first columns.
    pub fn open_derived(&mut self, parts: &Rc<[Select]>, names: &[String]) -> Attempt<Opened> {
        let mut columns: Option<Vec<String>> = None;
        for part in parts.iter() {
            self.spend(16)?;
            if part.change.is_some() {
                self.announce_write(&part.from[0])?;
            }
            let tables = self.open_all(&part.from)?;
            let names = self.output_names(&part.items, &tables)?;
            let width = names.len();
            if columns.get_or_insert(names).len() != width {
                return Err(self.error(&errors::UNION_WIDTH, &[]));
            }
        }
        let mut columns = columns.unwrap_or_default();
        if names.len() > columns.len() {
            return Err(self.error(&errors::UNION_WIDTH, &[]));
        }
        columns[..names.len()].clone_from_slice(names);
        let schema = Schema { name: String::new(), columns, indexes: Vec::new(), owner: None, definition: 0 };
        Ok(Opened {
            id: usize::MAX,
            alias: String::new(),
            merged: Vec::new(),
            schema: Shared::new(schema),
            definition: Rc::default(),
            derived: Some(parts.clone()),
            natural: None,
        })
    }

    /// The result is computed once for the statement.
    pub fn derived_rows(&mut self, parts: &[Select]) -> Attempt<Rc<Rows>> {
        let address = parts.as_ptr().addr();
        if let Some(Some(rows)) = self.subqueries.get(&address) {
            return Ok(rows.clone());
        }
        let mut rows = Rows::new();
        for part in parts {
            if part.recursive {
                rows = self.recur(part, rows)?;
                continue;
            }
            let mut own = match &part.change {
                Some(change) => self.statement(change)?.rows,
                None => self.query(part, None, false)?.1,
            };
            rows = match part.combination {
                Combination::UnionAll | Combination::Union => {
                    rows.append(&mut own);
                    if part.combination == Combination::Union { self.distinct(rows, |_| true)? } else { rows }
                }
                Combination::Except | Combination::Intersect => {
                    let others = own.iter().map(|row| self.row_key(row)).collect::<Attempt<BTreeSet<_>>>()?;
                    self.distinct(rows, |key| {
                        others.contains(key) == (part.combination == Combination::Intersect)
                    })?
                }
            };
        }
        let rows = Rc::new(rows);
        self.subqueries.insert(address, Some(rows.clone()));
        Ok(rows)
    }

    /// Adds what a part makes of the first rows, then of those that it made, and so on.
    fn recur(&mut self, part: &Select, mut fresh: Rows) -> Attempt<Rows> {
        let (outer, mut all, mut seen) = (self.working.take(), Rows::new(), BTreeSet::new());
        loop {
            let mut kept = Rows::new();
            for row in fresh {
                let key = self.row_key(&row)?;
                if part.combination == Combination::UnionAll || seen.insert(key) {
                    kept.push(row);
                }
            }
            if kept.is_empty() {
                self.working = outer;
                return Ok(all);
            }
            all.extend_from_slice(&kept);
            self.working = Some(Rc::new(kept));
            fresh = self.query(part, None, false)?.1;
        }
    }

    /// The first of each kind among the rows whose keys pass the test.
    fn distinct(&self, rows: Rows, keeps: impl Fn(&[Value]) -> bool) -> Attempt<Rows> {
        let (mut seen, mut kept) = (BTreeSet::new(), Rows::new());
        for row in rows {
            let key = self.row_key(&row)?;
            if keeps(&key) && seen.insert(key) {
                kept.push(row);
            }
        }
        Ok(kept)
    }

    pub fn series_rows(
        &mut self,
        query: &Select,
        place: usize,
        arguments: &[Expr],
        scope: &Scope<'_>,
    ) -> Attempt<Rows> {
        let (first, last, step) = match self.evaluate_all(arguments, scope)?[..] {
            [Value::Int(first), Value::Int(last)] => (first, last, 1),
            [Value::Int(first), Value::Int(last), Value::Int(step)] if step != 0 => (first, last, step),
            _ => return Err(unsupported("GENERATE_SERIES(DATE …)")),
        };
        let numbers = std::iter::successors(Some(first), |number| number.checked_add(step));
        let mut rows = Rows::new();
        for number in numbers.take_while(|&number| if step > 0 { number <= last } else { number >= last }) {
            self.spend(LOOKUP_WORK)?;
            let mut row = self.project(&query.items[..place], scope)?;
            row.push(Value::Int(number));
            row.extend(self.project(&query.items[place + 1..], scope)?);
            rows.push(row);
        }
        Ok(rows)
    }
}
