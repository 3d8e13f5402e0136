//! One query: filtering, grouping, the select list, unions and ordering.

use super::{
    ROW_WORK, Run, TEXT_BYTES_PER_CELL, WORK_PER_CELL,
    bind::{Op, Scope, ScopeTable, Term},
    collation::folded,
};
use crate::{
    base::is_named,
    relations::{Relation, ordering_work},
    words::Word,
};
use std::{
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};
use txlab_store::managed::{Cell, Row};
use txlab_syntax::query::{Expr, Field, Name, OrderKey, Query, Select};
use txlab_vm::{Column, Name as Identifier, VmResult};

/// A row of the result, and the values that it is ordered by.
type Keyed = (Row, Vec<Cell>);

/// The first column, if any, that is neither grouped nor inside an aggregate.
fn ungrouped(term: &Term, keys: &[Term]) -> Option<usize> {
    match term.op {
        _ if keys.contains(term) => None,
        Op::Aggregate { .. } => None,
        Op::Column(index) => Some(index),
        _ => term.arguments.iter().find_map(|argument| ungrouped(argument, keys)),
    }
}

/// The scope of what follows a union or comes under `ИТОГИ`: the result's columns, under any source's name.
pub fn result_scope(query: &Query, columns: &[Column]) -> Scope {
    let mut qualifiers = Vec::new();
    super::sources::visit_sources(&query.selects[0].from, &mut |source| {
        qualifiers.extend(super::sources::qualifiers(source))
    });
    Scope(vec![ScopeTable { qualifiers, columns: columns.to_vec(), entity: None }])
}

impl Run<'_> {
    pub fn query(&mut self, query: &Query) -> VmResult<Relation> {
        let is_union = query.selects.len() > 1;
        let (columns, mut rows) =
            self.select(&query.selects[0], if is_union { &[] } else { &query.order })?;
        for select in &query.selects[1..] {
            let (more_columns, more) = self.select(select, &[])?;
            if more_columns.len() != columns.len() {
                let union = self.locale.pick("ОБЪЕДИНИТЬ", "UNION");
                return Err(self.mistake(
                    "Разное количество полей в объединяемых запросах",
                    "Different numbers of fields in",
                    union,
                ));
            }
            rows.extend(more);
            if select.merges_duplicates {
                self.remove_duplicates(&mut rows)?;
            }
        }
        if is_union {
            let scope = result_scope(query, &columns);
            let keys =
                query.order.iter().map(|key| self.bind(&key.expr, &scope)).collect::<VmResult<Vec<_>>>()?;
            for (row, values) in &mut rows {
                *values = self.evaluate_all(&keys, row, &[])?;
            }
            self.sort(&mut rows, &query.order)?;
        }
        Ok(Relation { columns, rows: rows.into_iter().map(|(row, _)| row).collect() })
    }

    fn remove_duplicates(&mut self, rows: &mut Vec<Keyed>) -> VmResult<()> {
        let cells = rows.iter().flat_map(|(row, _)| row.iter());
        self.spend(cells.map(|cell| 1 + cell.text_bytes() / TEXT_BYTES_PER_CELL).sum())?;
        self.spend_on_ordering(rows.iter().map(|(row, _)| row))?;
        let mut seen = BTreeSet::new();
        rows.retain(|(row, _)| seen.insert(row.iter().map(folded).collect::<Vec<_>>()));
        Ok(())
    }

    fn sort(&mut self, rows: &mut [Keyed], order: &[OrderKey]) -> VmResult<()> {
        if order.is_empty() {
            return Ok(());
        }
        self.spend_on_ordering(rows.iter().map(|(_, keys)| keys))?;
        rows.iter_mut().flat_map(|(_, keys)| keys).for_each(|key| *key = folded(key));
        rows.sort_by(|(_, left), (_, right)| {
            let keys = order.iter().zip(left.iter().zip(right));
            let mut orders = keys
                .map(|(key, (left, right))| if key.descending { right.cmp(left) } else { left.cmp(right) });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        Ok(())
    }

    fn evaluate_all(&mut self, terms: &[Term], row: &[Cell], group: &[Row]) -> VmResult<Vec<Cell>> {
        terms.iter().map(|term| self.evaluate(term, row, group)).collect()
    }

    pub fn filter(&mut self, rows: Vec<Row>, condition: &Expr, scope: &Scope) -> VmResult<Vec<Row>> {
        let condition = self.bind_condition(condition, scope)?;
        let mut kept = Vec::new();
        for row in rows {
            if self.evaluate(&condition, &row, &[])?.is_true() {
                kept.push(row);
            }
        }
        Ok(kept)
    }

    pub fn bind_condition(&mut self, condition: &Expr, scope: &Scope) -> VmResult<Term> {
        let term = self.bind(condition, scope)?;
        if term.has_aggregate() {
            let clause = self.locale.pick("ГДЕ", "WHERE");
            return Err(self.mistake(
                "Агрегатная функция недопустима в предложении",
                "An aggregate function is not allowed in",
                clause,
            ));
        }
        Ok(term)
    }

    /// In order of first appearance.
    pub fn groups(&mut self, rows: Vec<Row>, keys: &[Term]) -> VmResult<Vec<Vec<Row>>> {
        let (mut positions, mut groups) = (BTreeMap::new(), Vec::new());
        for row in rows {
            let key: Vec<_> = self.evaluate_all(keys, &row, &[])?.iter().map(folded).collect();
            self.spend(ordering_work([&key]) * (groups.len() + 1).ilog2() as usize / WORK_PER_CELL)?;
            let position = *positions.entry(key).or_insert(groups.len());
            groups.resize_with(groups.len().max(position + 1), Vec::new);
            groups[position].push(row);
        }
        Ok(groups)
    }

    fn select(&mut self, select: &Select, order: &[OrderKey]) -> VmResult<(Vec<Column>, Vec<Keyed>)> {
        self.spend(self.text_work)?;
        let outer = self.for_update;
        self.for_update |= select.for_update;
        let (scope, mut rows) = self.sources(select, order)?;
        if let Some(condition) = &select.filter {
            rows = self.filter(rows, condition, &scope)?;
        }
        let work_before_binding = self.work;
        let (columns, fields) = self.select_list(&select.fields, &scope)?;
        let sort_keys = order
            .iter()
            .map(|key| self.bind_order_key(&key.expr, &columns, &fields, &scope))
            .collect::<VmResult<Vec<_>>>()?;
        let having = select.having.as_ref().map(|having| self.bind(having, &scope)).transpose()?;
        let group_keys =
            select.group.iter().map(|key| self.bind(key, &scope)).collect::<VmResult<Vec<_>>>()?;

        // Each part of each term is about to be compared with each key.
        self.spend((self.work - work_before_binding).saturating_mul(group_keys.len()) / 8)?;
        let mut terms = fields.iter().chain(&sort_keys).chain(&having);
        let is_grouped = !group_keys.is_empty() || terms.clone().any(Term::has_aggregate);
        if is_grouped && let Some(index) = terms.find_map(|term| ungrouped(term, &group_keys)) {
            let column = scope.0.iter().flat_map(|table| &table.columns).nth(index);
            return Err(self.mistake(
                "Поле не входит в группу",
                "Field is not included in the group",
                column.map_or("", |column| column.name.written()),
            ));
        }
        self.spend(rows.len() * ROW_WORK)?;
        let groups = match (is_grouped, group_keys.is_empty()) {
            (false, _) => rows.into_iter().map(|row| vec![row]).collect(),
            (true, true) => vec![rows],
            (true, false) => self.groups(rows, &group_keys)?,
        };
        let (mut result, no_row) = (Vec::new(), vec![Cell::Null; scope.width()]);
        for group in &groups {
            let row = group.first().map_or(&no_row[..], |row| row);
            if having
                .as_ref()
                .map_or(Ok(true), |having| self.evaluate(having, row, group).map(|found| found.is_true()))?
            {
                result.push((
                    self.evaluate_all(&fields, row, group)?.into(),
                    self.evaluate_all(&sort_keys, row, group)?,
                ));
            }
        }
        if select.distinct {
            self.remove_duplicates(&mut result)?;
        }
        self.sort(&mut result, order)?;
        result.truncate(select.top.map_or(usize::MAX, |top| top as usize));
        self.for_update = outer;
        Ok((columns, result))
    }

    fn select_list(&mut self, fields: &[Field], scope: &Scope) -> VmResult<(Vec<Column>, Vec<Term>)> {
        let (mut columns, mut terms) = (Vec::new(), Vec::new());
        for field in fields {
            match field {
                Field::All(only) => {
                    let is_meant = |table: &ScopeTable| {
                        only.as_ref().is_none_or(|name| table.qualifiers.contains(&name.key))
                    };
                    if !scope.0.iter().any(is_meant) {
                        return Err(self.no_field(only.as_slice()));
                    }
                    for (offset, table) in scope.tables().filter(|(_, table)| is_meant(table)) {
                        for (index, column) in table.columns.iter().enumerate() {
                            terms.push(Term::column(offset + index, column));
                            let name = self.unique_name(column.name.written(), 0, &columns)?;
                            columns.push(Column { name, ..column.clone() });
                        }
                    }
                }
                Field::Expr(expr, alias) => {
                    let term = self.bind(expr, scope)?;
                    self.spend(columns.len() / 4)?;
                    let name = match (alias, self.natural_name(expr, scope)) {
                        (Some(Name { text, key }), _)
                            if columns.iter().any(|column| is_named(column, key)) =>
                        {
                            return Err(self.mistake("Повторяющийся псевдоним", "Duplicate alias", text));
                        }
                        (Some(alias), _) => Identifier::new(&alias.text),
                        (None, Some(name)) => self.unique_name(&name, 0, &columns)?,
                        (None, None) => self.unique_name(Word::Field.text(self.locale), 1, &columns)?,
                    };
                    columns.push(Column { name, alias: None, types: term.types.clone().unwrap_or_default() });
                    terms.push(term);
                }
            }
        }
        Ok((columns, terms))
    }

    /// `Т.Товар.Цена` is called `ТоварЦена`, and so is its sum.
    fn natural_name(&self, expr: &Expr, scope: &Scope) -> Option<String> {
        match expr {
            Expr::Path(path) => {
                Some(self.bind_path(path, scope).ok()?.1.iter().map(|name| name.text.as_str()).collect())
            }
            Expr::Aggregate { argument, .. } => self.natural_name(argument.as_deref()?, scope),
            _ => None,
        }
    }

    /// The name of a result's column comes before the fields of the sources.
    fn bind_order_key(
        &mut self,
        key: &Expr,
        columns: &[Column],
        fields: &[Term],
        scope: &Scope,
    ) -> VmResult<Term> {
        self.spend(columns.len() / 4 + scope.width() / 4)?;
        if let Expr::Path(path) = key
            && (path.len() == 1 || self.bind_path(path, scope).is_err())
            && let Some(index) = columns.iter().position(|column| is_named(column, &path[0].key))
        {
            self.spend(self.text_work)?;
            return self.bind_members(fields[index].clone(), &path[1..], path);
        }
        self.bind(key, scope)
    }

    /// The name with the least number from `first` that makes it new. Zero is not written.
    fn unique_name(&mut self, name: &str, first: usize, columns: &[Column]) -> VmResult<Identifier> {
        let mut number = first;
        loop {
            self.spend(2 + name.len() / 4 + columns.len().saturating_mul(name.len() + 16) / 128)?;
            let numbered =
                Identifier::new(&if number == 0 { name.to_owned() } else { format!("{name}{number}") });
            if columns.iter().all(|column| column.name != numbered) {
                return Ok(numbered);
            }
            number += 1;
        }
    }
}
