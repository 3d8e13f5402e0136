//! Cases worked out from an exercise's right answers: data, calls, and the outcomes that they may have.
//!
//! They hold no code of the solution, so a page can carry them. The course crate derives them.

mod observer;
pub(crate) mod story;

pub use observer::Observer;

use crate::exercise::{Scenario, Stage};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};
use std::{
    fmt,
    ops::Deref,
    panic::UnwindSafe,
    sync::{Arc, LazyLock},
};
use txlab_base::Message;
use txlab_explore::{
    setup::{Client, Setup},
    world::Table,
};

/// The goal that a client alone breaks by ending differently from the solution.
pub const ANY_DATA: &str = "any-data";
/// The goal broken by changing what no right answer changes.
pub const NOTHING_ELSE: &str = "nothing-else";
/// The goal that simultaneous clients break by ending as they could not have in turn.
pub const IN_TURN: &str = "in-turn";
/// These stand among a task's goals, but are judged by its derived cases and not by their conditions.
pub const GOALS: [&str; 3] = [ANY_DATA, NOTHING_ELSE, IN_TURN];

/// A task's [`Suite`], worked out when it is first needed and shared by the task's copies.
#[derive(Clone)]
pub struct Derived(Arc<LazyLock<Suite, Derivation>>);

type Derivation = Box<dyn FnOnce() -> Suite + Send + UnwindSafe>;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Suite {
    pub sight: Sight,
    /// Tables and columns that some right answer changes. An empty column stands for adding and deleting rows.
    pub changeable: Vec<(String, String)>,
    /// For each written scenario, how it may end, if the right answers agree on that.
    pub written: Vec<Option<Expected>>,
    /// Merged over the stage's base in every case.
    pub base: Map<String, Value>,
    /// The smallest first, so that the first to fail is the easiest to read.
    pub cases: Vec<Case>,
    /// For the author: the cases that were dropped or loosened, and why.
    #[serde(skip)]
    pub remarks: Vec<Message>,
    /// For the author: what is wrong in the recipe.
    #[serde(skip)]
    pub mistakes: Vec<Message>,
}

/// What outcomes are made of, besides the committed data and how each client ends.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Sight {
    /// Tables, and columns as `table.column`, in which right answers may differ.
    pub ignored: Vec<String>,
    /// Facts of each client that ends well.
    pub facts: Vec<String>,
    pub probes: Vec<String>,
    /// Written runs with an injected failure are compared too.
    pub after_failures: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Case {
    pub title: String,
    /// In words: how the data differs from the usual, and what a generated client does.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<String>,
    /// Merged over the suite's base.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub base: Map<String, Value>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub prepare: String,
    /// The code of clients A, B and so on, which all start at once.
    pub calls: Vec<String>,
    /// The last client is generated, and `given` says what it does.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub described: bool,
    pub failures: u8,
    /// The positions of the task's goals that must hold here too.
    pub goals: Vec<usize>,
    pub expected: Expected,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Expected {
    /// How many conflicts between the clients may end as an injected failure would.
    pub conflicts: u8,
    pub outcomes: Vec<Ending>,
}

/// How a run ended.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Ending {
    /// The failures that it takes to end so.
    pub failures: u8,
    /// Sorted.
    pub changes: Vec<Change>,
    pub clients: Vec<ClientEnding>,
    /// Of the watched probes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
}

/// One difference between the committed data at the start and at the end. Its JSON is an array, to keep pages small.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "ChangeParts", into = "ChangeParts")]
pub struct Change {
    pub table: String,
    /// The key of a row that was there at the start.
    pub row: String,
    /// Empty for a whole row.
    pub column: String,
    /// A cell's new value, a new row in words, or `None` for a deleted row.
    pub value: Option<String>,
}

type ChangeParts = (String, String, String, Option<String>);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ClientEnding {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub failed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    /// The watched facts; none if it failed, or if a failure was injected into another client.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub facts: Vec<String>,
}

impl Case {
    /// Each client's code on one line, but for a client that `given` describes.
    pub fn quoted_calls(&self) -> impl Iterator<Item = String> {
        let written = self.calls.iter().take(self.calls.len().saturating_sub(self.described.into()));
        written.map(|code| code.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

impl Suite {
    pub fn setup(&self, stage: &Stage, case: &Case, program: &str) -> Setup {
        let client = |(code, name): (&String, &str)| Client {
            name: name.to_owned(),
            code: code.clone(),
            ..Client::default()
        };
        let scenario = Scenario {
            id: String::new(),
            title: String::new(),
            base: Map::new(),
            prepare: case.prepare.clone(),
            clients: case.calls.iter().zip(["A", "B", "C"]).map(client).collect(),
            failures: case.failures,
        };
        let mut setup = stage.setup(&scenario, program);
        for (key, value) in self.base.iter().chain(&case.base) {
            merge(&mut setup.base[key], value.clone());
        }
        setup
    }

    /// Whether a change is of a kind that no right answer makes.
    pub fn forbids(&self, change: &Change) -> bool {
        !self.changeable.iter().any(|(table, column)| *table == change.table && *column == change.column)
    }
}

/// Tables merge key by key; anything else is replaced.
pub fn merge(base: &mut Value, over: Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            for (key, value) in over {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (base, over) => *base = over,
    }
}

/// Whether some of these clients can run at the same time.
pub fn is_race(clients: &[Client]) -> bool {
    clients.windows(2).any(|pair| pair[1].after.as_ref() != Some(&pair[0].name))
}

impl Expected {
    /// The outcomes open to a run with this many injected failures.
    pub fn within(&self, injected: u8) -> impl Iterator<Item = &Ending> {
        self.outcomes.iter().filter(move |outcome| outcome.failures <= injected + self.conflicts)
    }

    pub fn admits(&self, actual: &Ending, sight: &Sight) -> bool {
        self.within(actual.failures).any(|outcome| outcome.covers(actual, sight))
    }
}

impl Ending {
    /// Whether a run that was to end like this may end as `actual` did.
    pub fn covers(&self, actual: &Self, sight: &Sight) -> bool {
        self.clients.iter().zip(&actual.clients).all(|(own, actual)| own.covers(actual, sight))
            && self.changes == actual.changes
            && self.readings == actual.readings
    }
}

impl ClientEnding {
    fn covers(&self, actual: &Self, sight: &Sight) -> bool {
        self.failed == actual.failed && self.covers_result(actual) && self.other_fact(actual, sight).is_none()
    }

    /// Where the solution returns nothing, an answer may return anything.
    fn covers_result(&self, actual: &Self) -> bool {
        self.result.is_none() || self.result == actual.result
    }

    /// The position of the first watched fact that differs. An answer may print more than the solution does.
    fn other_fact(&self, actual: &Self, sight: &Sight) -> Option<usize> {
        sight.facts.iter().zip(self.facts.iter().zip(&actual.facts)).position(|(name, (own, actual))| {
            if name == "output" { !own.lines().all(|line| actual.contains(line)) } else { own != actual }
        })
    }
}

impl Change {
    /// The value that these tables have in the cell that it changes.
    pub fn cell_in(&self, tables: &[Table]) -> Option<String> {
        let table = tables.iter().find(|table| table.name == self.table)?;
        let column = table.columns.iter().position(|column| *column == self.column)?;
        Some(table.rows.iter().find(|row| table.key_of(row) == self.row)?[column].to_string())
    }
}

impl From<ChangeParts> for Change {
    fn from((table, row, column, value): ChangeParts) -> Self {
        Self { table, row, column, value }
    }
}

impl From<Change> for ChangeParts {
    fn from(change: Change) -> Self {
        (change.table, change.row, change.column, change.value)
    }
}

impl Derived {
    pub fn new(derive: impl FnOnce() -> Suite + Send + UnwindSafe + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(derive))))
    }
}

impl Deref for Derived {
    type Target = Suite;

    fn deref(&self) -> &Suite {
        &self.0
    }
}

impl PartialEq for Derived {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}

impl fmt::Debug for Derived {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Derived").finish_non_exhaustive()
    }
}

impl Serialize for Derived {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Suite::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Derived {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Suite::deserialize(deserializer).map(|suite| Self::new(move || suite))
    }
}
