//! What a statement that waits remembers of its earlier attempts.

use std::rc::Rc;
use txlab_store::relational::{Cursor, Found, Row, Value, Writing, weight};

/// Variables sorted by name.
pub type Variables = Vec<(Rc<str>, Value)>;

pub fn find_variable<'a>(variables: &'a Variables, name: &str) -> Option<&'a Value> {
    variables.binary_search_by(|(known, _)| (**known).cmp(name)).ok().map(|at| &variables[at].1)
}

pub fn set_variable(variables: &mut Variables, name: &str, value: Value) {
    match variables.binary_search_by(|(known, _)| (**known).cmp(name)) {
        Ok(at) => variables[at].1 = value,
        Err(at) => variables.insert(at, (name.into(), value)),
    }
}

/// The nominal bytes of some variables.
pub fn variables_weight(variables: &Variables) -> u64 {
    variables.iter().map(|(name, value)| (40 + name.len() + value.text_size()) as u64).sum()
}

/// The result of one operation of the store.
#[derive(Debug, Clone, Hash)]
pub enum Entry {
    Done,
    Number(i64),
    Rows(Rc<[Row]>),
    Row(Option<Row>),
    Keys(Rc<[Value]>),
    Found(Box<(Option<Found>, Cursor)>),
    Writing(Box<Writing>),
}

impl Entry {
    /// Its nominal bytes.
    pub fn weight(&self) -> u64 {
        let row = |row: &Row| 40 + weight(&row.values);
        48 + match self {
            Self::Done | Self::Number(_) | Self::Writing(_) => 0,
            Self::Rows(rows) => rows.iter().map(row).sum(),
            Self::Row(found) => found.iter().map(row).sum(),
            Self::Keys(keys) => weight(keys),
            Self::Found(found) => found.0.iter().map(|found| 2 * row(&found.row)).sum(),
        }
    }
}
