//! What a query returns, and the selections that go through it.

use crate::{
    base::{Entity, is_named},
    values::value,
};
use std::{ops::Range, rc::Rc};
use txlab_store::managed::{Cell, Row};
use txlab_vm::{Column, Context, Heap, Name, Value, VmResult, bsl::cost};

#[derive(Debug, Clone, Hash)]
pub struct Relation {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Debug, Clone, Hash)]
pub struct QueryResult {
    pub relation: Relation,
    /// With `ИТОГИ`, the depth of each row; otherwise empty.
    pub levels: Vec<u8>,
}

#[derive(Debug, Clone, Hash)]
pub struct Selection {
    pub result: Value,
    pub rows: Range<usize>,
    /// Only rows of this depth are visited.
    pub level: Option<u8>,
    pub current: Option<usize>,
    pub is_over: bool,
    /// If a manager made it.
    pub table: Option<usize>,
}

impl Relation {
    pub fn column(&self, cx: &Context, name: &Name) -> VmResult<Option<usize>> {
        cost::lookup(cx, name, self.columns.len())?;
        Ok(self.columns.iter().position(|column| is_named(column, name.key())))
    }

    /// As a value table.
    pub fn unload(&self, cx: &mut Context) -> VmResult<Value> {
        cost::reserve(cx, self.rows.len().saturating_mul(self.columns.len() + cost::ROW_SIZE))?;
        let untyped = |column: &Column| Column { types: Rc::default(), ..column.clone() };
        let table = cx.heap.new_table(Rc::new(self.columns.iter().map(untyped).collect()), None);
        for row in &self.rows {
            cx.heap.add_row(&table, row.iter().map(value).collect());
        }
        Ok(table)
    }
}

impl QueryResult {
    pub fn level(&self, row: usize) -> u8 {
        self.levels.get(row).copied().unwrap_or(0)
    }
}

impl Selection {
    pub fn new(result: Value, rows: Range<usize>, level: Option<u8>) -> Self {
        Self { result, rows, level, current: None, is_over: false, table: None }
    }

    pub fn of_table(heap: &mut Heap, entity: &Entity, rows: Vec<Row>) -> Value {
        let range = 0..rows.len();
        let result = heap.add(QueryResult {
            relation: Relation { columns: entity.fields.clone(), rows },
            levels: Vec::new(),
        });
        heap.add(Self { table: Some(entity.table), ..Self::new(result, range, None) })
    }

    /// A field is `Undefined` while the selection is not on a row.
    pub fn field(&self, cx: &Context, name: &Name) -> VmResult<Option<Value>> {
        let Some(QueryResult { relation, .. }) = cx.heap.get(&self.result) else { return Ok(None) };
        let current = |column: usize| self.current.map(|row| value(&relation.rows[row][column]));
        Ok(relation.column(cx, name)?.map(|column| current(column).unwrap_or_default()))
    }

    pub fn names(&self, heap: &Heap) -> Vec<Name> {
        let result = heap.get::<QueryResult>(&self.result);
        result.iter().flat_map(|result| &result.relation.columns).map(|column| column.name.clone()).collect()
    }

    pub fn values(&self, heap: &Heap) -> Vec<Value> {
        match (heap.get::<QueryResult>(&self.result), self.current) {
            (Some(result), Some(row)) => result.relation.rows[row].iter().map(value).collect(),
            (result, _) => vec![Value::Undefined; result.map_or(0, |result| result.relation.columns.len())],
        }
    }

    /// The rows that it has yet to visit.
    pub fn ahead<'a>(&self, result: &'a QueryResult) -> impl Iterator<Item = usize> + use<'a> {
        let start =
            if self.is_over { self.rows.end } else { self.current.map_or(self.rows.start, |row| row + 1) };
        let level = self.level;
        (start..self.rows.end).filter(move |&row| level.is_none_or(|level| result.level(row) == level))
    }
}

#[derive(Debug, Clone, Default, Hash)]
pub struct TemporaryTables(pub Vec<(String, Rc<Relation>)>);

/// The most work that it takes to sort these rows, or to key a map by some of their cells.
pub fn ordering_work<R: AsRef<[Cell]>>(rows: impl IntoIterator<Item = R>) -> usize {
    let of_row = |row: R| {
        1 + row.as_ref().iter().map(|cell| 4 + cell.text_bytes()).sum::<usize>() / cost::COMPARED_BYTES
    };
    let (count, one_pass) = rows
        .into_iter()
        .fold((1usize, 0usize), |(count, work), row| (count + 1, work.saturating_add(of_row(row))));
    one_pass.saturating_mul(count.ilog2() as usize)
}
