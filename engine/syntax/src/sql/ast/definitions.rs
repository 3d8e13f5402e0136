//! The tree of DDL.

use super::{Expr, Select};
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub enum Definition {
    Create {
        table: String,
        temporary: bool,
        if_absent: bool,
        parts: Vec<Part>,
    },
    /// `ALTER TABLE` and `CREATE INDEX`.
    Add {
        table: String,
        /// `IF NOT EXISTS`: nothing is added if the table has an index of this name.
        unless_index: Option<String>,
        parts: Vec<Part>,
    },
    /// `CREATE TABLE … LIKE`.
    Copy {
        table: String,
        like: String,
    },
    /// Old and new names, applied in turn.
    Rename(Vec<(String, String)>),
    Drop {
        tables: Vec<String>,
        temporary: bool,
        if_present: bool,
    },
    Truncate {
        table: String,
    },
    /// PostgreSQL's `TRUNCATE` of several tables, or with options.
    TruncateAll {
        tables: Vec<String>,
        restarts: bool,
        cascades: bool,
    },
    /// `CREATE TABLE … AS SELECT`.
    CreateAs {
        table: String,
        temporary: bool,
        if_absent: bool,
        query: Box<Select>,
    },
    View {
        name: String,
        replaces: bool,
        query: Rc<[Select]>,
    },
    Sequence {
        name: String,
        if_absent: bool,
        start: i64,
        increment: i64,
    },
    /// PostgreSQL's `CREATE TYPE … AS ENUM`.
    Enumeration {
        name: String,
        choices: Vec<String>,
    },
    /// MariaDB's `CREATE OR REPLACE TABLE`.
    Recreate {
        table: String,
        creation: Box<Definition>,
    },
    RestartSequence {
        name: String,
        at: Option<i64>,
    },
    /// Any `DROP` but a plain one of tables.
    DropObjects {
        kind: ObjectKind,
        names: Vec<String>,
        if_present: bool,
        cascades: bool,
    },
    /// PostgreSQL's `CREATE INDEX CONCURRENTLY`.
    Concurrently(Box<Definition>),
    /// `ON COMMIT DROP`.
    UntilCommit {
        table: String,
        creation: Box<Definition>,
    },
    /// `ALTER TABLE IF EXISTS`.
    IfPresent {
        table: String,
        alteration: Box<Definition>,
    },
    /// A comment or an owner, which nothing depends on.
    Remark,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ObjectKind {
    Table,
    View,
    Sequence,
    Type,
    Index,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Part {
    Column(Column),
    /// MySQL's `MODIFY`.
    Modified(Column),
    /// PostgreSQL's `ALTER COLUMN … SET NOT NULL`.
    NotNull(String),
    Key {
        name: Option<String>,
        kind: KeyKind,
        columns: Vec<String>,
    },
    Check(Check),
    Foreign(ForeignKey),
    /// PostgreSQL's index on expressions, or a partial one.
    ComputedKey {
        name: Option<String>,
        unique: bool,
        key: ComputedKey,
    },
    /// MySQL's unique index on the starts of some texts.
    PrefixKey {
        name: Option<String>,
        columns: Vec<String>,
        key: ComputedKey,
    },
    /// The columns of another table, and with `all` its defaults, checks and indexes.
    Like {
        table: String,
        all: bool,
    },
    DropColumn(String),
    /// An index or a constraint.
    DropKey(String),
    DropPrimaryKey,
    RenameColumn {
        from: String,
        to: String,
    },
    /// MySQL's `FIRST` and `AFTER`.
    Move {
        column: String,
        after: Option<String>,
    },
    Retype {
        column: String,
        kind: Type,
    },
    SetDefault {
        column: String,
        value: Option<Expr>,
    },
    Nullable(String),
    Identity {
        column: String,
        always: bool,
    },
    /// `AUTO_INCREMENT = n`, `START WITH n`.
    NextId(i64),
    MyIsam,
    InnoDb,
    /// An index that no modelled statement could use.
    Unused,
    /// PostgreSQL's `NOT VALID`: the rows that are there already are not checked.
    NotValid(Box<Part>),
    Validate(String),
    /// `IF EXISTS`, `IF NOT EXISTS`: it does nothing where it would fail for its name.
    Optional(Box<Part>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct ComputedKey {
    pub terms: Vec<Expr>,
    pub filter: Option<Expr>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ForeignKey {
    pub name: Option<String>,
    pub columns: Vec<String>,
    pub parent: String,
    /// Empty for the parent's primary key.
    pub referenced: Vec<String>,
    pub on_delete: Referential,
    pub on_update: Referential,
    pub deferrable: bool,
    pub initially_deferred: bool,
}

/// What becomes of the children when their parent goes, or changes its key.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Referential {
    #[default]
    NoAction,
    Restrict,
    Cascade,
    SetNull,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyKind {
    Primary,
    Unique,
    Plain,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Check {
    pub name: Option<String>,
    /// The column that it was written beside.
    pub column: Option<String>,
    pub condition: Expr,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    pub name: String,
    pub kind: Type,
    pub not_null: bool,
    pub default: Option<Expr>,
    pub auto_increment: bool,
    /// `GENERATED ALWAYS AS IDENTITY`: a statement may not give it a value.
    pub always: bool,
    /// What it is computed from.
    pub generated: Option<Expr>,
    /// MySQL's `ON UPDATE CURRENT_TIMESTAMP`.
    pub stamps_updates: bool,
    /// The values of an `ENUM`.
    pub choices: Vec<String>,
    /// PostgreSQL's type, which has those values.
    pub enumeration: Option<String>,
    /// It is a `DECIMAL UNSIGNED`.
    pub is_unsigned: bool,
}

impl Column {
    pub fn new(name: String, kind: Type) -> Self {
        let (default, generated, choices) = (None, None, Vec::new());
        Self {
            name,
            kind,
            not_null: false,
            default,
            auto_increment: false,
            always: false,
            generated,
            stamps_updates: false,
            choices,
            enumeration: None,
            is_unsigned: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Integer {
        bits: u32,
        unsigned: bool,
    },
    /// Digits in all, and after the point.
    Decimal(Option<(u32, u32)>),
    Text(Option<u32>),
    Bool,
    /// A time of day. Like the next two, it is kept as its ISO text.
    Time,
    Date,
    Timestamp,
    /// `JSON`: it is stored and returned, but nothing is computed from it.
    Json,
    /// The same for bytes, and for text in a collation that is not modelled.
    Opaque,
}
