//! A stored value.

use rust_decimal::Decimal;
use std::rc::Rc;

/// Values of different types are ordered as the variants are, as in the query language.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    Null,
    Undefined,
    Bool(bool),
    Number(Decimal),
    /// Seconds since the empty date, 0001-01-01.
    Date(i64),
    Text(Rc<str>),
    Ref(Reference),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reference {
    pub table: u16,
    /// Zero in the empty reference.
    pub id: u64,
}

impl Reference {
    pub fn is_empty(self) -> bool {
        self.id == 0
    }
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    pub fn integer(number: u64) -> Self {
        Self::Number(number.into())
    }

    pub fn as_number(&self) -> Option<Decimal> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn as_ref(&self) -> Option<Reference> {
        if let Self::Ref(reference) = self { Some(*reference) } else { None }
    }

    /// The length of a text, and zero for anything else.
    pub fn text_bytes(&self) -> usize {
        if let Self::Text(text) = self { text.len() } else { 0 }
    }

    pub fn is_true(&self) -> bool {
        *self == Self::Bool(true)
    }
}
