//! Tables as indexes of records, each record a chain of versions.

use super::{SessionId, Shared, TableId, Value, Values};
use std::cmp::Ordering;

/// A record's place in an index. The empty key is InnoDB's supremum, which follows every record.
pub type Key = Values;

/// Numbered within its session, so that the order in which sessions began leaves no trace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransactionId {
    pub session: SessionId,
    pub number: u32,
}

#[derive(Debug, Clone, Hash)]
pub struct Schema {
    pub name: String,
    pub columns: Vec<String>,
    /// The first holds the rows: InnoDB's clustered index, or PostgreSQL's heap, which has no columns.
    pub indexes: Vec<Index>,
    /// The session that a temporary table belongs to.
    pub owner: Option<SessionId>,
    /// The caller's number for what the store does not know: types, defaults and checks.
    pub definition: usize,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Index {
    pub name: String,
    pub columns: Vec<usize>,
    pub unique: bool,
}

impl Index {
    pub fn pick(&self, values: &[Value]) -> Vec<Value> {
        self.columns.iter().map(|&column| values[column].clone()).collect()
    }

    /// An InnoDB entry: its own columns, then the key of the row if this is a secondary index.
    pub(super) fn entry(&self, values: &[Value], row: &[Value]) -> Key {
        self.columns.iter().map(|&column| values[column].folded()).chain(row.iter().cloned()).collect()
    }
}

/// Bounds on the leading columns of an index. An empty bound is no bound.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct KeyRange {
    pub low: Vec<Value>,
    pub low_open: bool,
    pub high: Vec<Value>,
    pub high_open: bool,
}

impl KeyRange {
    pub fn point(key: Vec<Value>) -> Self {
        Self { low: key.clone(), high: key, ..Self::default() }
    }

    pub fn is_point(&self) -> bool {
        !self.low.is_empty() && self.low == self.high && !self.low_open && !self.high_open
    }

    /// Whether a key is below the range, in it or above it.
    pub(super) fn locate(&self, key: &[Value]) -> Ordering {
        let against = |bound: &[Value]| key[..bound.len()].cmp(bound);
        let (low, high) = (against(&self.low), against(&self.high));
        if low.is_lt() || low.is_eq() && self.low_open {
            Ordering::Less
        } else if high.is_gt() || high.is_eq() && self.high_open {
            Ordering::Greater
        } else {
            Ordering::Equal
        }
    }
}

/// An access path.
#[derive(Debug, Clone)]
pub struct Scan {
    pub table: TableId,
    pub index: usize,
    /// Disjoint, in the order in which they are read.
    pub ranges: Vec<KeyRange>,
    pub descending: bool,
    /// InnoDB: a secondary index has every column that the statement needs.
    pub covering: bool,
    /// InnoDB: the end of a range is noticed in a secondary index, before its row is fetched.
    pub pushed_down: bool,
}

impl Scan {
    pub(super) fn includes(&self, key: &[Value]) -> bool {
        let ascending = self.ranges.first() <= self.ranges.last();
        let order =
            |range: &KeyRange| if ascending { range.locate(key).reverse() } else { range.locate(key) };
        self.ranges.binary_search_by(order).is_ok()
    }
}

/// One version of a row, as a statement read it.
#[derive(Debug, Clone, Hash)]
pub struct Row {
    pub values: Values,
    pub(super) key: Key,
    pub(super) position: u32,
}

impl Row {
    /// A row that a query computed, which belongs to no table.
    pub fn computed(values: Values) -> Self {
        Self { values, key: Key::default(), position: 0 }
    }

    pub fn is_same_version(&self, other: &Self) -> bool {
        self.key == other.key && self.position == other.position
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Version {
    /// `None` once every snapshot sees it.
    pub writer: Option<TransactionId>,
    /// `None` for a deletion. Secondary entries have no values of their own.
    pub values: Option<Values>,
    /// Its place in PostgreSQL's heap, where every new version goes to the end.
    pub position: u32,
    /// The place that PostgreSQL's indexes point to. An update that leaves every key alone (HOT) keeps it.
    pub root: u32,
    /// Its place in the writer's undo log.
    pub undo: usize,
    /// The writer's subtransaction.
    pub level: u32,
    /// PostgreSQL: its writer held the row `FOR UPDATE`, as one who deletes it or changes its key does.
    pub revokes_key: bool,
}

impl Version {
    /// A version that every snapshot sees.
    pub fn settled(values: Values) -> Self {
        Self {
            writer: None,
            values: Some(values),
            position: 0,
            root: 0,
            undo: 0,
            level: 0,
            revokes_key: false,
        }
    }

    pub fn is_heap_only(&self) -> bool {
        self.root != self.position
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Record {
    pub key: Key,
    /// Oldest first, and never empty.
    pub versions: Vec<Version>,
}

impl Record {
    pub fn latest(&self) -> &Version {
        &self.versions[self.versions.len() - 1]
    }

    pub fn row(&self, version: &Version) -> Option<Row> {
        Some(Row { values: version.values.clone()?, key: self.key.clone(), position: version.position })
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Table {
    pub schema: Shared<Schema>,
    /// Sorted by key. PostgreSQL's indexes stay empty: nothing locks their entries.
    pub indexes: Vec<Vec<Shared<Record>>>,
    /// Counts hidden row ids and heap positions.
    pub positions: u32,
    pub next_id: i64,
    pub created_by: Option<TransactionId>,
    /// Some version still names its writer.
    pub has_history: bool,
    /// Rows that a serializable transaction wrote and undid. PostgreSQL's indexes still lead to them.
    pub undone: Vec<Values>,
    /// False for MyISAM, which has neither row locks nor rollback.
    pub transactional: bool,
}

impl Table {
    pub fn new(schema: Shared<Schema>, created_by: TransactionId) -> Self {
        let indexes = vec![Vec::new(); schema.indexes.len()];
        let created_by = Some(created_by);
        Self {
            schema,
            indexes,
            positions: 0,
            next_id: 1,
            created_by,
            has_history: true,
            undone: Vec::new(),
            transactional: true,
        }
    }

    pub fn find(&self, index: usize, key: &[Value]) -> Result<usize, usize> {
        self.indexes[index].binary_search_by(|record| (*record.key).cmp(key))
    }

    pub fn record(&self, index: usize, key: &[Value]) -> Option<&Shared<Record>> {
        self.find(index, key).ok().map(|at| &self.indexes[index][at])
    }

    /// The key at a place in an index, or the supremum past its end.
    pub fn key_at(&self, index: usize, at: usize) -> Key {
        self.indexes[index].get(at).map(|record| record.key.clone()).unwrap_or_default()
    }

    /// The key under which a row is about to be stored.
    pub fn key_for(&mut self, old: Option<&Row>, new: Option<&Values>) -> Key {
        let clustered = &self.schema.indexes[0];
        match (old, new) {
            (_, Some(new)) if !clustered.columns.is_empty() => clustered.entry(new, &[]),
            (Some(old), _) => old.key.clone(),
            (None, _) => {
                self.positions += 1;
                [Value::Int(self.positions.into())].into()
            }
        }
    }
}
