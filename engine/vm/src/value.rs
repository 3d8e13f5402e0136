//! What a variable holds.

use super::{Date, Dict, Type};
use rust_decimal::Decimal;
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::Case;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObjectId(pub(super) u32);

/// Nothing else in a heap is hashed as an `i32`, which lets [`Tracer`] find the objects that one refers to.
impl Hash for ObjectId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i32(self.0.cast_signed());
    }
}

/// `==` is BSL's `=`: objects are equal only to themselves.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Value {
    #[default]
    Undefined,
    Null,
    Bool(bool),
    Number(Decimal),
    Text(Rc<str>),
    Date(Date),
    Type(Type),
    Token(Token),
    /// Anything mutable: a collection or a host object, kept in the client's [`Heap`](super::Heap).
    Object(ObjectId),
    /// PHP's `int`.
    Int(i64),
    Float(Float),
    /// PHP's `array`, which is copied on assignment.
    Dict(Rc<Dict>),
    /// A variable passed by reference. Only the machine sees these.
    Link(Link),
    /// An argument left out, or a PHP variable that is not set. Only the machine sees these.
    Missing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link {
    Stack(u32),
    /// A `Value` kept in the heap.
    Cell(ObjectId),
}

/// Equal when the bits are, so that a state equals itself.
#[derive(Debug, Clone, Copy)]
pub struct Float(pub f64);

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// An immutable host value that compares by content: a reference, a manager, a member of an
/// enumeration. The host decides what the fields mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token {
    pub kind: u16,
    pub meta: u16,
    pub id: u64,
}

impl Value {
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_number(&self) -> Option<Decimal> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn as_object(&self) -> Option<ObjectId> {
        if let Self::Object(id) = self { Some(*id) } else { None }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident),*) => {$(
        impl From<$from> for Value {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
conversions!(bool => Bool, Decimal => Number, usize => Number, &str => Text, String => Text);
conversions!(Rc<str> => Text, Date => Date, Type => Type, Token => Token, ObjectId => Object);

/// A name as written, which compares without regard to case.
#[derive(Debug, Clone)]
pub struct Name(Rc<(Box<str>, Box<str>)>);

impl Name {
    pub fn new(written: &str) -> Self {
        Self(Rc::new((written.into(), written.lower().into())))
    }

    pub fn written(&self) -> &str {
        &self.0.0
    }

    /// In lower case, to match on: `"записать" | "write" => …`.
    pub fn key(&self) -> &str {
        &self.0.1
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
