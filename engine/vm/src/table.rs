//! Rows and columns: a value table, and also a tabular section or the records of a record set.

use super::{Heap, Name, ObjectId, Type, TypeSet, Value};
use std::rc::Rc;

#[derive(Debug, Clone, Hash)]
pub struct Table {
    pub columns: Rc<Vec<Column>>,
    pub(super) rows: Vec<ObjectId>,
    pub(super) section: Option<Section>,
}

#[derive(Debug, Clone, Hash)]
pub struct Column {
    pub name: Name,
    /// The other spelling of a standard field, such as `Period`.
    pub alias: Option<Name>,
    /// What is assigned to a cell is converted to these.
    pub types: Rc<TypeSet>,
}

/// Makes a table a tabular section: its columns are fixed, its rows have `НомерСтроки`, and it has
/// `Выгрузить` and `Загрузить`.
#[derive(Debug, Clone, Hash)]
pub struct Section {
    pub table_type: Type,
    pub row_type: Type,
}

#[derive(Debug, Clone, Hash)]
pub(super) struct Row {
    pub table: ObjectId,
    pub cells: Vec<Value>,
}

impl Column {
    pub fn untyped(name: &str) -> Self {
        Self { name: Name::new(name), alias: None, types: Rc::default() }
    }
}

impl Table {
    pub fn column(&self, name: &Name) -> Option<usize> {
        self.columns.iter().position(|column| column.name == *name || column.alias.as_ref() == Some(name))
    }
}

impl Heap {
    /// An empty table.
    pub fn new_table(&mut self, columns: Rc<Vec<Column>>, section: Option<Section>) -> Value {
        self.add(Table { columns, rows: Vec::new(), section })
    }

    /// Adds a row, and returns it. Missing cells are empty; the others are not converted.
    pub fn add_row(&mut self, table: &Value, mut cells: Vec<Value>) -> Value {
        let (Some(id), Some(found)) = (table.as_object(), self.get::<Table>(table)) else {
            return Value::Undefined;
        };
        cells.extend(found.columns.iter().skip(cells.len()).map(|column| column.types.empty_value()));
        let row = self.add(Row { table: id, cells });
        if let Some(table) = self.get_mut::<Table>(table) {
            table.rows.extend(row.as_object());
        }
        row
    }

    pub fn clear_rows(&mut self, table: &Value) {
        if let Some(table) = self.get_mut::<Table>(table) {
            table.rows.clear();
        }
    }

    /// The cells of each row; nothing if the value is not a table.
    pub fn rows(&self, table: &Value) -> Vec<&[Value]> {
        let rows = self.get::<Table>(table).map_or(&[][..], |table| &table.rows);
        rows.iter().filter_map(|&row| Some(&self.get::<Row>(&row.into())?.cells[..])).collect()
    }
}
