//! BSL's `Тип` and `ОписаниеТипов`.

use super::{Locale, Value};
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};

/// Types are equal when their names are.
#[derive(Debug, Clone)]
pub struct Type(Rc<Info>);

#[derive(Debug)]
struct Info {
    name: Box<str>,
    shown: Box<str>,
    empty: Value,
}

impl Type {
    /// `name` is the Russian one (`СправочникСсылка.Товары`), `shown` is what `Строка()` gives, and
    /// `empty` is what a field of this type starts with.
    pub fn new(name: &str, shown: &str, empty: Value) -> Self {
        Self(Rc::new(Info { name: name.into(), shown: shown.into(), empty }))
    }

    /// The type of a number, a text, a date or a Boolean.
    pub fn of_primitive(value: &Value, locale: Locale) -> Option<Self> {
        let (russian, english, empty) = match value {
            Value::Bool(_) => ("Булево", "Boolean", false.into()),
            Value::Number(_) => ("Число", "Number", 0.into()),
            Value::Text(_) => ("Строка", "String", "".into()),
            Value::Date(_) => ("Дата", "Date", super::Date(0).into()),
            _ => return None,
        };
        Some(Self::new(russian, locale.pick(russian, english), empty))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn shown(&self) -> &str {
        &self.0.shown
    }

    pub fn empty(&self) -> &Value {
        &self.0.empty
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// What a column or an attribute may hold. With no types, it holds anything.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct TypeSet {
    pub types: Vec<Type>,
    /// Digits in all and after the point. No limit when both are 0.
    pub digits: (u32, u32),
    pub non_negative: bool,
    /// Of a text. No limit when 0.
    pub length: u32,
    /// Dates lose their time.
    pub date_only: bool,
    /// Dates lose their day.
    pub time_only: bool,
}

impl TypeSet {
    pub fn empty_value(&self) -> Value {
        if let [only] = &self.types[..] { only.empty().clone() } else { Value::Undefined }
    }
}
