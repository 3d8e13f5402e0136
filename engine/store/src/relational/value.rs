//! What a column holds.

use rust_decimal::Decimal;
use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    rc::Rc,
};

const MAX_SHOWN_CHARACTERS: usize = 200;

pub type Values = Rc<[Value]>;

/// The nominal bytes that these values take, as if no text were shared.
pub fn weight(values: &[Value]) -> u64 {
    values.iter().map(|value| 24 + value.text_size() as u64).sum()
}

/// Ordered as in an InnoDB index: `NULL`, then numbers, then text.
#[derive(Debug, Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Decimal(Decimal),
    Text(Rc<str>),
}

impl Value {
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The bytes of its text, if it is one.
    pub fn text_size(&self) -> usize {
        if let Self::Text(text) = self { text.len() } else { 0 }
    }

    /// Its text as a timeline shows it: a long one is cut short.
    pub fn abridged(&self) -> String {
        match self {
            Self::Text(text) if let Some((end, _)) = text.char_indices().nth(MAX_SHOWN_CHARACTERS) => {
                format!("{}…", &text[..end])
            }
            _ => self.to_string(),
        }
    }

    pub fn number(&self) -> Option<Decimal> {
        match self {
            Self::Bool(value) => Some(u8::from(*value).into()),
            Self::Int(value) => Some((*value).into()),
            Self::Decimal(value) => Some(*value),
            Self::Null | Self::Text(_) => None,
        }
    }

    /// The form that InnoDB compares: its default collations ignore case and trailing spaces.
    pub fn folded(&self) -> Self {
        match self {
            Self::Text(text) if text.ends_with(' ') || text.chars().any(char::is_uppercase) => {
                Self::Text(text.trim_end_matches(' ').to_lowercase().into())
            }
            _ => self.clone(),
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => left.cmp(right),
            (Self::Text(left), Self::Text(right)) => left.cmp(right),
            (Self::Text(_), _) => Ordering::Greater,
            (_, Self::Text(_)) => Ordering::Less,
            _ => self.number().cmp(&other.number()),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

/// For fingerprints, and so finer than `Eq`: `1` and `1.0` print differently.
impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Null => {}
            Self::Bool(value) => value.hash(state),
            Self::Int(value) => state.write_u64(*value as u64),
            Self::Decimal(value) => state.write(&value.serialize()),
            Self::Text(value) => value.hash(state),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => formatter.write_str("NULL"),
            Self::Bool(value) => value.fmt(formatter),
            Self::Int(value) => value.fmt(formatter),
            Self::Decimal(value) => value.fmt(formatter),
            Self::Text(value) => formatter.write_str(value),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}
