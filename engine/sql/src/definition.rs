//! What the store does not know about a table.

use std::rc::Rc;
use txlab_syntax::sql::ast::{Column, ComputedKey, Expr, ForeignKey, KeyKind, Select, Type};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Definition {
    pub object: Object,
    /// Those that were declared, then a hidden one for each term of a computed key.
    pub columns: Vec<Column>,
    pub hidden: usize,
    /// Some column is not [`is_ordered`].
    pub has_unordered: bool,
    pub primary_key: Vec<usize>,
    pub keys: Vec<Key>,
    pub checks: Vec<NamedCheck>,
    /// Each has its name, and names the parent's columns.
    pub foreign_keys: Vec<ForeignKey>,
}

/// Views, sequences and types share the tables' names, locks and transactional DDL, and so are kept as tables with no rows.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Object {
    #[default]
    Table,
    View {
        query: Rc<[Select]>,
        reads: Vec<String>,
    },
    Sequence {
        start: i64,
        increment: i64,
    },
    Enumeration(Vec<String>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    pub name: String,
    pub kind: KeyKind,
    /// Empty if it is `computed`.
    pub columns: Vec<String>,
    pub computed: Option<ComputedKey>,
    /// InnoDB made it for a foreign key, and drops it for any other that serves.
    pub implied: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct NamedCheck {
    pub name: String,
    pub condition: Expr,
}

/// Whether nothing may be computed from a column: JSON, bytes, or text in a collation that is not modelled.
pub fn is_opaque(column: &Column) -> bool {
    matches!(column.kind, Type::Json | Type::Opaque)
}

/// Whether the model sorts its values as the servers do. They sort an enumeration's as they were declared.
pub fn is_ordered(column: &Column) -> bool {
    !is_opaque(column) && column.choices.is_empty()
}

pub fn same_name(left: &str, right: &str) -> bool {
    left.eq_ignore_ascii_case(right)
}

/// Whether a list of columns begins with these.
pub fn starts_with_names(columns: &[String], first: &[String]) -> bool {
    columns.len() >= first.len() && columns.iter().zip(first).all(|(left, right)| same_name(left, right))
}

pub fn node_count(expr: &Expr) -> usize {
    let mut count = 0;
    expr.any(&mut |_| {
        count += 1;
        false
    });
    count
}

impl Definition {
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| same_name(&column.name, name))
    }

    pub fn counter(&self) -> Option<usize> {
        self.columns.iter().position(|column| column.auto_increment)
    }

    /// Its checks, defaults and computed columns and keys.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let columns = self.columns.iter().flat_map(|column| column.default.iter().chain(&column.generated));
        let computed = self.keys.iter().filter_map(|key| key.computed.as_ref());
        let terms = computed.flat_map(|key| key.terms.iter().chain(&key.filter));
        self.checks.iter().map(|check| &check.condition).chain(columns).chain(terms)
    }

    /// Its nominal bytes.
    pub fn weight(&self) -> u64 {
        let keys =
            self.keys.iter().map(|key| &key.columns).chain(self.foreign_keys.iter().map(|key| &key.columns));
        let columns = self
            .columns
            .iter()
            .map(|column| 4 + column.choices.iter().map(|choice| 1 + choice.len() / 64).sum::<usize>());
        let parts =
            self.expressions().map(node_count).chain(keys.map(|columns| 4 + columns.len())).chain(columns);
        100 * parts.sum::<usize>() as u64
    }
}
