//! One query: filtering, grouping, the select list, unions and ordering.

use super::{
    Relation, Run,
    bind::{Op, Scope, ScopeTable, Term},
    evaluate::{compare, folded},
};
use crate::{base::is_named, words::Word};
use std::collections::{BTreeMap, BTreeSet};
use txlab_store::managed::{Cell, Row};
use txlab_syntax::query::{Expr, Field, Name, OrderKey, Query, Select};
use txlab_vm as vm;
use txlab_vm::{Column, VmResult};

/// A row of the result, and the values that it is ordered by.
type Keyed = (Row, Vec<Cell>);

fn without_duplicates(rows: &mut Vec<Keyed>) {
    let mut seen = BTreeSet::new();
    rows.retain(|(row, _)| seen.insert(row.iter().map(folded).collect::<Vec<_>>()));
}

fn sort(rows: &mut [Keyed], order: &[OrderKey]) {
    rows.sort_by(|(_, left), (_, right)| {
        let mut keys = order.iter().zip(left.iter().zip(right));
        let differs = |(key, (left, right)): (&OrderKey, _)| {
            Some(if key.descending { compare(right, left) } else { compare(left, right) })
                .filter(|order| order.is_ne())
        };
        keys.find_map(differs).unwrap_or(std::cmp::Ordering::Equal)
    });
}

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
                self.spend(
                    rows.iter().flat_map(|(row, _)| row.iter()).map(|cell| 1 + cell.text_bytes() / 32).sum(),
                )?;
                without_duplicates(&mut rows);
            }
        }
        if is_union {
            let scope = result_scope(query, &columns);
            let keys =
                query.order.iter().map(|key| self.bind(&key.expr, &scope)).collect::<VmResult<Vec<_>>>()?;
            for (row, values) in &mut rows {
                *values = self.evaluate_all(&keys, row, &[])?;
            }
            sort(&mut rows, &query.order);
        }
        Ok(Relation { columns, rows: rows.into_iter().map(|(row, _)| row).collect() })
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
            let position = *positions.entry(key).or_insert(groups.len());
            groups.resize_with(groups.len().max(position + 1), Vec::new);
            groups[position].push(row);
        }
        Ok(groups)
    }

    fn select(&mut self, select: &Select, order: &[OrderKey]) -> VmResult<(Vec<Column>, Vec<Keyed>)> {
        let outer = self.for_update;
        self.for_update |= select.for_update;
        let (scope, mut rows) = self.sources(select, order)?;
        if let Some(condition) = &select.filter {
            rows = self.filter(rows, condition, &scope)?;
        }
        let (columns, fields) = self.select_list(&select.fields, &scope)?;
        let sort_keys = order
            .iter()
            .map(|key| self.bind_order_key(&key.expr, &columns, &fields, &scope))
            .collect::<VmResult<Vec<_>>>()?;
        let having = select.having.as_ref().map(|having| self.bind(having, &scope)).transpose()?;
        let group_keys =
            select.group.iter().map(|key| self.bind(key, &scope)).collect::<VmResult<Vec<_>>>()?;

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
            without_duplicates(&mut result);
        }
        sort(&mut result, order);
        result.truncate(select.top.map_or(usize::MAX, |top| top as usize));
        self.for_update = outer;
        Ok((columns, result))
    }

    fn select_list(&mut self, fields: &[Field], scope: &Scope) -> VmResult<(Vec<Column>, Vec<Term>)> {
        let (mut columns, mut terms) = (Vec::new(), Vec::new());
        for field in fields {
            self.spend(columns.len())?;
            match field {
                Field::All(only) => {
                    let is_meant = |table: &ScopeTable| {
                        only.as_ref().is_none_or(|name| table.qualifiers.contains(&name.key))
                    };
                    if !scope.0.iter().any(is_meant) {
                        return Err(self.no_field(only.as_slice()));
                    }
                    for (offset, table) in scope.tables().filter(|(_, table)| is_meant(table)) {
                        self.spend(table.columns.len() * columns.len())?;
                        for (index, column) in table.columns.iter().enumerate() {
                            terms.push(Term::column(offset + index, column));
                            columns.push(Column {
                                name: unique_name(column.name.written(), 0, &columns),
                                ..column.clone()
                            });
                        }
                    }
                }
                Field::Expr(expr, alias) => {
                    let term = self.bind(expr, scope)?;
                    let name = match (alias, self.natural_name(expr, scope)) {
                        (Some(Name { text, key }), _)
                            if columns.iter().any(|column| is_named(column, key)) =>
                        {
                            return Err(self.mistake("Повторяющийся псевдоним", "Duplicate alias", text));
                        }
                        (Some(alias), _) => vm::Name::new(&alias.text),
                        (None, Some(name)) => unique_name(&name, 0, &columns),
                        (None, None) => unique_name(Word::Field.text(self.locale), 1, &columns),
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
        if let Expr::Path(path) = key
            && (path.len() == 1 || self.bind_path(path, scope).is_err())
            && let Some(index) = columns.iter().position(|column| is_named(column, &path[0].key))
        {
            return self.bind_members(fields[index].clone(), &path[1..], path);
        }
        self.bind(key, scope)
    }
}

/// The name with the least number from `first` that makes it new. Zero is not written.
fn unique_name(name: &str, first: usize, columns: &[Column]) -> vm::Name {
    let numbered =
        |number: usize| vm::Name::new(&if number == 0 { name.to_owned() } else { format!("{name}{number}") });
    let mut taken: Vec<_> = columns.iter().map(|column| column.name.key()).collect();
    taken.sort();
    (first..=columns.len() + first)
        .map(numbered)
        .find(|name| taken.binary_search(&name.key()).is_err())
        .unwrap_or_else(|| numbered(0))
}
