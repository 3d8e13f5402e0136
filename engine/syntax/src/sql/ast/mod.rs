//! The tree of an SQL statement.

mod definitions;
mod operators;

pub use definitions::*;
pub use operators::*;
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    Select(Select),
    Insert(Insert),
    Update(Update),
    Delete(Delete),
    /// A statement whose `WITH` changes data. Each query is the `derived` of the sources that name it.
    WithChanges(Vec<Rc<[Select]>>, Box<Statement>),
    Lock {
        tables: Vec<String>,
        mode: &'static str,
        nowait: bool,
    },
    Begin {
        mode: TransactionMode,
        snapshot: bool,
    },
    /// MySQL's `LOCK TABLES`: each table, and whether it is for writing. With none, `UNLOCK TABLES`.
    LockTables(Vec<(Source, bool)>),
    /// MySQL's `DO`: a query whose result nobody gets.
    Do(Select),
    Commit,
    Rollback,
    /// `COMMIT AND CHAIN`, `ROLLBACK AND CHAIN`.
    Chain(Box<Statement>),
    Savepoint(String),
    RollbackTo(String),
    Release(String),
    SetTransaction {
        mode: TransactionMode,
        session: bool,
    },
    Set {
        name: String,
        value: String,
        local: bool,
    },
    Show(String),
    Define(Definition),
    Merge(Merge),
    ShowTables,
    /// A `SET` of several things, of a computed value or of a user variable; `RESET`.
    Assign(Vec<Assignment>),
    /// MySQL's `SELECT … INTO @a, @b`.
    Fetch {
        query: Select,
        names: Vec<String>,
    },
    /// With no names, `ALL`.
    SetConstraints {
        names: Vec<String>,
        deferred: bool,
    },
    /// MariaDB's `SET STATEMENT innodb_lock_wait_timeout = … FOR …`.
    Timed {
        seconds: u32,
        statement: Box<Statement>,
    },
    /// PostgreSQL's `ANALYZE` and `VACUUM`.
    Maintain {
        tables: Vec<String>,
        vacuums: bool,
    },
    /// Its parameters are the variables `1`, `2` and so on.
    Prepare {
        name: String,
        statement: Rc<Statement>,
    },
    Execute {
        name: String,
        arguments: Vec<Expr>,
    },
    /// With no name, `ALL`.
    Deallocate(Option<String>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Assignment {
    pub target: Assigned,
    pub value: Expr,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Assigned {
    Setting {
        name: String,
        local: bool,
    },
    /// MySQL's `@name`, in lower case.
    User(String),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Merge {
    /// The source, with the target left-joined to it.
    pub rows: Select,
    pub arms: Vec<MergeArm>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct MergeArm {
    pub matched: bool,
    pub condition: Option<Expr>,
    pub action: MergeAction,
}

#[derive(Debug, Clone, PartialEq)]
pub enum MergeAction {
    /// With no assignments, a deletion.
    Change(Vec<(String, Expr)>),
    Insert {
        columns: Option<Vec<String>>,
        values: Vec<Expr>,
    },
    Nothing,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TransactionMode {
    /// In lower case, such as `read committed`.
    pub isolation: Option<&'static str>,
    pub read_only: Option<bool>,
    pub deferrable: Option<bool>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Select {
    pub distinct: bool,
    pub items: Vec<Item>,
    pub from: Vec<Source>,
    pub filter: Option<Expr>,
    pub group: Vec<Expr>,
    pub having: Option<Expr>,
    pub order: Vec<Order>,
    pub limit: Option<Expr>,
    pub offset: Option<Expr>,
    pub lock: Option<Locking>,
    /// Its rows are those that this change returns; `items` and `from` only describe them.
    pub change: Option<Box<Statement>>,
    /// PostgreSQL's `DISTINCT ON`.
    pub distinct_on: Vec<Expr>,
    /// As a part of a [`Source::derived`], what it does to the rows of the parts before it.
    pub combination: Combination,
    /// As such a part, it runs again on the rows that it made last, until it makes none.
    pub recursive: bool,
    /// MySQL's `SQL_CALC_FOUND_ROWS`.
    pub counts_all: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Combination {
    #[default]
    UnionAll,
    Union,
    Except,
    Intersect,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    /// `*` or `table.*`.
    All(Option<String>),
    Value {
        expr: Expr,
        name: String,
    },
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Source {
    pub table: String,
    /// Instead of a table, the rows of these queries one after another.
    pub derived: Option<Rc<[Select]>>,
    pub alias: String,
    pub left: bool,
    /// A `FULL JOIN`, which is `left` too.
    pub full: bool,
    pub on: Option<Expr>,
    /// The columns of `USING`, whose bare names stand for those of the earlier table.
    pub merged: Vec<String>,
    /// `FOR UPDATE OF` leaves it out.
    pub unlocked: bool,
    /// New names for its first columns.
    pub columns: Vec<String>,
    pub hint: Option<IndexHint>,
    /// A `NATURAL JOIN`, whose `merged` columns and `on` only the tables can tell.
    pub natural: bool,
    /// Its query may use the sources before it.
    pub lateral: bool,
    /// A recursive query's name for its own last rows; `derived` only describes them.
    pub working: bool,
}

/// MySQL's `FORCE INDEX`, `USE INDEX` and `IGNORE INDEX`.
#[derive(Debug, Clone, PartialEq)]
pub struct IndexHint {
    pub indexes: Vec<String>,
    /// These are the indexes to leave out, not those to choose from.
    pub ignores: bool,
    /// A scan of the whole table is the last resort.
    pub forces: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Order {
    pub expr: Expr,
    pub descending: bool,
    /// `None` leaves it to the engine.
    pub nulls_first: Option<bool>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Locking {
    pub exclusive: bool,
    pub nowait: bool,
    pub skip_locked: bool,
    /// PostgreSQL's weaker modes: `FOR KEY SHARE`, and `FOR NO KEY UPDATE`.
    pub weak: bool,
    /// MariaDB's `WAIT`, in seconds.
    pub wait: Option<u32>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Insert {
    pub target: Source,
    pub columns: Option<Vec<String>>,
    pub rows: InsertRows,
    pub conflict: Option<Conflict>,
    pub returning: Vec<Item>,
    /// MySQL's `IGNORE`, which also forgives values that do not fit.
    pub ignores: bool,
    /// It is MySQL's `REPLACE`.
    pub replaces: bool,
    /// PostgreSQL's `OVERRIDING SYSTEM VALUE`.
    pub overrides: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum InsertRows {
    Values(Vec<Vec<Expr>>),
    Query(Box<Select>),
}

/// `INSERT IGNORE`, `ON DUPLICATE KEY UPDATE` or `ON CONFLICT`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Conflict {
    /// The unique key that it applies to; empty for any.
    pub columns: Vec<String>,
    /// Empty when the row is to be skipped.
    pub assignments: Vec<(String, Expr)>,
    pub filter: Option<Expr>,
    /// The key by name, instead of `columns`.
    pub constraint: Option<String>,
    /// The key as an index on expressions, or a partial one, instead of `columns`.
    pub computed: Option<ComputedKey>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Update {
    /// The table and any that are joined to it, `WHERE`, `ORDER BY` and `LIMIT`.
    pub rows: Select,
    pub assignments: Vec<(String, Expr)>,
    /// For each assignment, the alias written before its column.
    pub qualifiers: Vec<Option<String>>,
    pub returning: Vec<Item>,
    /// MySQL's `IGNORE`.
    pub ignores: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Delete {
    pub rows: Select,
    /// MySQL's `IGNORE`.
    pub ignores: bool,
    pub returning: Vec<Item>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Null,
    Bool(bool),
    Number {
        digits: i64,
        scale: u32,
    },
    Text(Rc<str>),
    Default,
    Column {
        table: Option<String>,
        name: String,
    },
    /// A script's `:name`, in lower case.
    Variable(String),
    /// An operator or a function.
    Apply(Operator, Vec<Expr>),
    /// `COUNT(*)` has no argument.
    Aggregate {
        function: Aggregate,
        distinct: bool,
        argument: Option<Box<Expr>>,
    },
    Cast(Box<Expr>, Type),
    Query(Box<Select>),
    Exists(Box<Select>),
    InQuery(Box<Expr>, Box<Select>),
    /// `@@name`.
    Setting(String),
    /// A function that takes or frees a lock on a name.
    NamedLock(LockCall, Vec<Expr>),
    /// MySQL's `@name`, in lower case.
    User(String),
    /// `@name := value`.
    AssignUser(String, Box<Expr>),
    /// `value > ALL (SELECT …)`, or `ANY`.
    Quantified {
        value: Box<Expr>,
        operator: Operator,
        all: bool,
        query: Box<Select>,
    },
    /// `GROUP_CONCAT` and `STRING_AGG`.
    Listing(Box<Listing>),
    Window(Box<Window>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Listing {
    pub distinct: bool,
    pub value: Expr,
    pub separator: Expr,
    pub order: Vec<Order>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Window {
    pub function: WindowFunction,
    pub arguments: Vec<Expr>,
    pub partition: Vec<Expr>,
    pub order: Vec<Order>,
    pub frame: Frame,
}

/// The rows of a partition that an aggregate runs over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    /// From the first to the last of those that sort with the current one.
    ToLastPeer,
    Rows {
        before: u32,
        after: u32,
    },
}

impl Statement {
    /// Whether it is a query that reads no table and takes no lock, such as `SELECT LAST_INSERT_ID()`.
    pub fn asks_only_the_session(&self) -> bool {
        let (Self::Select(query) | Self::Do(query) | Self::Fetch { query, .. }) = self else { return false };
        let mut reaches_out = |expr: &Expr| {
            expr.subquery().is_some()
                || matches!(expr, Expr::NamedLock(LockCall::Take { .. } | LockCall::Share { .. }, _))
        };
        query.from.is_empty() && !query.expressions().into_iter().any(|expr| expr.any(&mut reaches_out))
    }
}

impl Expr {
    /// Whether this or any expression in it passes the test. Subqueries are not entered.
    pub fn any<'a>(&'a self, test: &mut dyn FnMut(&'a Self) -> bool) -> bool {
        test(self) || self.any_operand(&mut |operand| operand.any(test))
    }

    /// Whether any of the expressions directly in it passes the test.
    pub fn any_operand<'a>(&'a self, test: &mut dyn FnMut(&'a Self) -> bool) -> bool {
        let keys = |order: &'a [Order]| order.iter().map(|order| &order.expr);
        match self {
            Self::Apply(_, arguments) | Self::NamedLock(_, arguments) => arguments.iter().any(test),
            Self::Aggregate { argument: Some(inner), .. }
            | Self::Cast(inner, _)
            | Self::InQuery(inner, _)
            | Self::AssignUser(_, inner)
            | Self::Quantified { value: inner, .. } => test(inner),
            Self::Listing(listing) => {
                [&listing.value, &listing.separator].into_iter().chain(keys(&listing.order)).any(test)
            }
            Self::Window(window) => {
                window.arguments.iter().chain(&window.partition).chain(keys(&window.order)).any(test)
            }
            _ => false,
        }
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self, Self::Aggregate { .. } | Self::Listing(_))
    }

    pub fn whole(number: i64) -> Self {
        Self::Number { digits: number, scale: 0 }
    }

    pub fn column(name: &str) -> Self {
        Self::Column { table: None, name: name.to_owned() }
    }

    pub fn subquery(&self) -> Option<&Select> {
        match self {
            Self::Query(query)
            | Self::Exists(query)
            | Self::InQuery(_, query)
            | Self::Quantified { query, .. } => Some(query),
            _ => None,
        }
    }
}

impl Source {
    /// The condition that these columns equal those of the same names in the earlier tables, or in one of them.
    pub fn merging(&self, names: &[String], earlier: Option<&String>) -> Expr {
        let column = |table: Option<&String>, name: &String| Expr::Column {
            table: table.cloned(),
            name: name.clone(),
        };
        let equal =
            |name| Expr::Apply(Operator::Equal, vec![column(earlier, name), column(Some(&self.alias), name)]);
        Expr::Apply(Operator::And, names.iter().map(equal).collect())
    }
}

impl Item {
    pub fn expr(&self) -> Option<&Expr> {
        match self {
            Self::All(_) => None,
            Self::Value { expr, .. } => Some(expr),
        }
    }
}

impl Select {
    /// `SELECT *` from these parts.
    pub fn over(parts: Vec<Self>, columns: Vec<String>) -> Self {
        let from = vec![Source { derived: Some(parts.into()), columns, ..Source::default() }];
        Self { items: vec![Item::All(None)], from, ..Self::default() }
    }

    /// Every expression written directly in it.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut all: Vec<_> = self.items.iter().filter_map(Item::expr).collect();
        all.extend(self.from.iter().filter_map(|source| source.on.as_ref()));
        all.extend(self.order.iter().map(|order| &order.expr));
        all.extend(self.group.iter().chain(&self.distinct_on).chain(&self.filter).chain(&self.having));
        all
    }
}
