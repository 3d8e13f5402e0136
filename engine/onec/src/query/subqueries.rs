//! `В (ВЫБРАТЬ …)`. A subquery that names a field of the query around it runs again for each row.

use super::{
    Run,
    bind::{Op, Scope, Term},
    collation::folded,
};
use std::{cell::Cell as Flag, collections::BTreeSet, rc::Rc};
use txlab_store::managed::Cell;
use txlab_syntax::query::{Name, Query};
use txlab_vm::VmResult;

#[derive(Default)]
pub struct Subqueries {
    /// The queries around the one that is running, innermost last.
    outer: Vec<Outer>,
    correlated: Vec<Rc<Correlated>>,
}

struct Correlated {
    query: Query,
    /// Of the query around it.
    scope: Scope,
}

struct Outer {
    scope: Scope,
    /// Empty while names are only being resolved.
    row: Vec<Cell>,
    is_named: Flag<bool>,
}

impl Subqueries {
    /// How many fields of the queries around it a name may be looked up among.
    pub fn outer_width(&self) -> usize {
        self.outer.iter().map(|outer| outer.scope.width()).sum()
    }
}

fn substitute(term: &mut Term, row: &[Cell]) {
    if let Op::Column(index) = term.op {
        term.op = Op::Constant(row.get(index).cloned().unwrap_or(Cell::Null));
    }
    term.arguments.iter_mut().for_each(|argument| substitute(argument, row));
}

impl Run<'_> {
    /// The operation that looks `width` values up in the subquery's result.
    pub fn bind_subquery(&mut self, width: usize, query: &Query, scope: &Scope) -> VmResult<Op> {
        let (set, is_correlated) = self.subquery(width, query, scope, &[])?;
        if !is_correlated {
            return Ok(Op::In(set.into()));
        }
        self.spend(50 + 8 * self.text_work)?;
        self.subqueries.correlated.push(Rc::new(Correlated { query: query.clone(), scope: scope.clone() }));
        Ok(Op::InCorrelated(self.subqueries.correlated.len() - 1))
    }

    pub fn correlated_set(
        &mut self,
        number: usize,
        width: usize,
        row: &[Cell],
    ) -> VmResult<BTreeSet<Vec<Cell>>> {
        let found = self.subqueries.correlated[number].clone();
        self.subquery(width, &found.query, &found.scope, row).map(|(set, _)| set)
    }

    /// Also says whether the subquery named a field of `scope`.
    fn subquery(
        &mut self,
        width: usize,
        query: &Query,
        scope: &Scope,
        row: &[Cell],
    ) -> VmResult<(BTreeSet<Vec<Cell>>, bool)> {
        self.spend(scope.width())?;
        self.subqueries.outer.push(Outer { scope: scope.clone(), row: row.to_vec(), is_named: false.into() });
        let relation = self.query(query);
        let is_correlated = self.subqueries.outer.pop().is_some_and(|outer| outer.is_named.get());
        let relation = relation?;
        if relation.columns.len() != width {
            let (russian, english) =
                ("Неверное число полей подзапроса", "Wrong number of fields in the subquery");
            return Err(self.mistake(russian, english, self.locale.pick("В", "IN")));
        }
        self.spend_on_ordering(&relation.rows)?;
        let set = relation.rows.iter().map(|row| row.iter().map(folded).collect()).collect();
        Ok((set, is_correlated))
    }

    /// A field of a query around this one, as a constant.
    pub fn outer_field<'p>(&self, path: &'p [Name]) -> Option<VmResult<(Term, &'p [Name])>> {
        self.subqueries.outer.iter().rev().find_map(|outer| {
            let mut found = self.own_field(path, &outer.scope)?;
            outer.is_named.set(true);
            found.iter_mut().for_each(|(term, _)| substitute(term, &outer.row));
            Some(found)
        })
    }
}
