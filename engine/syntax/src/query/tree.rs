//! The tree of a query.

use super::Function;
use crate::Case;

/// An identifier. Names that differ only in letter case are equal.
#[derive(Debug, Clone)]
pub struct Name {
    pub text: String,
    /// In lower case.
    pub key: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), key: text.lower() }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    Query(Query),
    Drop(Name),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Query {
    /// The parts of a union; at least one.
    pub selects: Vec<Select>,
    /// The temporary table that receives the result.
    pub into: Option<Name>,
    pub order: Vec<OrderKey>,
    pub totals: Option<Totals>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Select {
    /// Joined to the parts before it by `ОБЪЕДИНИТЬ` without `ВСЕ`.
    pub merges_duplicates: bool,
    pub distinct: bool,
    pub top: Option<u32>,
    pub fields: Vec<Field>,
    pub from: Vec<Source>,
    pub filter: Option<Expr>,
    pub group: Vec<Expr>,
    pub having: Option<Expr>,
    pub for_update: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Field {
    /// `*`, or `Таблица.*`.
    All(Option<Name>),
    Expr(Expr, Option<Name>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct OrderKey {
    pub expr: Expr,
    pub descending: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Totals {
    pub fields: Vec<(Expr, Option<Name>)>,
    pub overall: bool,
    pub by: Vec<Expr>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub table: Table,
    pub alias: Option<Name>,
    pub joins: Vec<Join>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Table {
    /// A table of the base, a virtual table with its arguments, or a temporary table.
    Named(Vec<Name>, Vec<Option<Expr>>),
    Parameter(Name),
    Nested(Box<Query>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Join {
    /// Unmatched rows on the left are kept.
    pub keeps_left: bool,
    pub keeps_right: bool,
    pub source: Source,
    pub on: Expr,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Null,
    Undefined,
    Bool(bool),
    /// Digits, perhaps with a point.
    Number(String),
    Text(String),
    Parameter(Name),
    Path(Vec<Name>),
    /// Fields read through the result of `ВЫРАЗИТЬ`.
    Member(Box<Expr>, Vec<Name>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// Only on the left of `В`.
    Tuple(Vec<Expr>),
    InList(Box<Expr>, Vec<Expr>),
    InQuery(Box<Expr>, Box<Query>),
    /// The text, the pattern and the escape character.
    Like(Box<Expr>, Box<Expr>, Option<char>),
    IsNull(Box<Expr>),
    Refs(Box<Expr>, Vec<Name>),
    /// The conditions with their results, and the result otherwise.
    Case(Vec<(Expr, Expr)>, Box<Expr>),
    /// The value, the type and its qualifiers.
    Cast(Box<Expr>, Vec<Name>, Vec<u32>),
    Call(Function, Vec<Expr>),
    /// No argument stands for `*`.
    Aggregate {
        function: Function,
        distinct: bool,
        argument: Option<Box<Expr>>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
