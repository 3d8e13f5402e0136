//! The TOML files as authors write them. `docs/lesson-format.md` explains each key.

use crate::derive::Promise;
use serde::{Deserialize, Deserializer, de};
use std::{fmt, marker::PhantomData};
use txlab_base::Language;
use txlab_catalogue::Lang;

pub(crate) type Table = serde_json::Map<String, serde_json::Value>;

/// Text for the reader: one string for every language, or one per language.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "expected a string, or a table with the keys `ru` and `en`")]
pub(crate) enum Words {
    Shared(String),
    Each(Ordered<String, Lang>),
}

/// A table that keeps the order of its keys.
#[derive(Debug, Clone)]
pub(crate) struct Ordered<V, K = String>(pub Vec<(K, V)>);

impl<V, K> Default for Ordered<V, K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, V: Deserialize<'de>, K: Deserialize<'de>> Deserialize<'de> for Ordered<V, K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<V, K>(PhantomData<(V, K)>);

        impl<'de, V: Deserialize<'de>, K: Deserialize<'de>> de::Visitor<'de> for Entries<V, K> {
            type Value = Ordered<V, K>;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a table")
            }

            fn visit_map<M: de::MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Ordered)
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

/// Read before the rest, so that a newer format is named as such and not as unknown keys.
#[derive(Deserialize)]
pub(crate) struct Versioned {
    pub format: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TrackFile {
    #[serde(rename = "format")]
    _format: u32,
    pub order: Option<i64>,
    pub title: Words,
    pub summary: Words,
    #[serde(default)]
    pub strict: bool,
    pub exam: Option<ExamEntry>,
    #[serde(default)]
    pub stage: StageEntry,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExamEntry {
    pub draw: usize,
    pub pass: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LessonFile {
    #[serde(rename = "format")]
    _format: u32,
    pub minutes: u32,
    #[serde(default)]
    pub covers: Vec<String>,
    #[serde(default)]
    pub stage: StageEntry,
    #[serde(default)]
    pub examples: Ordered<ExampleEntry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ExampleEntry {
    pub title: Option<Words>,
    pub clients: Ordered<ClientEntry>,
    pub moves: String,
    pub expect: Option<String>,
    pub stage: StageEntry,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct StageEntry {
    pub language: Option<Language>,
    pub owner: Option<String>,
    pub prepare: String,
    pub training_base: Option<bool>,
    pub base: Table,
    pub sources: Ordered<SourceEntry>,
    pub probes: Ordered<ProbeEntry>,
    pub derived: DerivedEntry,
}

/// What only derived cases add to a stage.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DerivedEntry {
    pub base: Table,
    pub values: Ordered<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct VaryEntry {
    pub calls: Vec<String>,
    pub assumes: Option<Words>,
    pub edges: Vec<String>,
    pub posting: Option<PostingEntry>,
    pub prepare: String,
    pub rows: Ordered<Vec<serde_json::Value>>,
    pub states: Vec<String>,
    pub settings: Ordered<Vec<serde_json::Value>>,
    pub repeat: Option<bool>,
    pub failures: Option<bool>,
    pub races: Promise,
    pub writers: Promise,
    pub others: Option<Vec<String>>,
    pub rivals: Vec<String>,
    pub ignore: Vec<String>,
    pub watch: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PostingEntry {
    pub fields: Vec<String>,
    pub headers: Vec<String>,
    pub section: String,
    pub rows: Vec<String>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a list of attacks, or a table of attacks and the reasons why they do no harm"
)]
pub(crate) enum Harmless {
    Names(Vec<String>),
    Reasons(Ordered<String>),
}

impl Harmless {
    pub fn into_names(self) -> Vec<String> {
        match self {
            Self::Names(names) => names,
            Self::Reasons(reasons) => reasons.0.into_iter().map(|(name, _)| name).collect(),
        }
    }
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SourceEntry {
    pub owner: Option<String>,
    #[serde(default)]
    pub shown: bool,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProbeEntry {
    pub label: Words,
    pub code: String,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected the client's code, or a table with `code` and `after`"
)]
pub(crate) enum ClientEntry {
    Code(String),
    Full { code: String, after: Option<String> },
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ExerciseKind {
    Code,
    Break,
    Predict,
    Review,
    Order,
    Quiz,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Blocks {
    Style,
    Warning,
    #[default]
    Error,
    Nothing,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExerciseFile {
    pub kind: ExerciseKind,
    pub title: Words,
    pub statement: Words,
    #[serde(default)]
    pub hints: Vec<Words>,
    pub explanation: Option<Words>,
    pub covers: Option<Vec<String>>,
    pub leads_to: Option<String>,
    #[serde(default)]
    pub stage: StageEntry,
    #[serde(default)]
    pub blocks: Blocks,
    #[serde(default)]
    pub require: Vec<String>,
    #[serde(default)]
    pub allow: Vec<String>,
    #[serde(default)]
    pub in_transaction: bool,
    pub harmless: Option<Harmless>,
    pub vary: Option<VaryEntry>,
    #[serde(default)]
    pub scenarios: Vec<ScenarioEntry>,
    #[serde(default)]
    pub standard_goals: Vec<String>,
    #[serde(default)]
    pub goals: Vec<GoalEntry>,
    #[serde(default)]
    pub wrong: Vec<WrongEntry>,
    #[serde(default)]
    pub distractors: Vec<String>,
    #[serde(default)]
    pub moves: String,
    #[serde(default)]
    pub questions: Vec<QuestionEntry>,
    #[serde(default)]
    pub faults: Ordered<Words>,
    #[serde(default)]
    pub options: Vec<OptionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScenarioEntry {
    pub id: Option<String>,
    pub title: Option<Words>,
    pub clients: Ordered<ClientEntry>,
    pub failures: Option<u8>,
    #[serde(default)]
    pub base: Table,
    #[serde(default)]
    pub prepare: String,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GoalEntry {
    pub id: String,
    pub text: Option<Words>,
    pub expect: Option<String>,
    pub when: Option<String>,
    #[serde(default)]
    pub scenarios: Vec<String>,
    #[serde(default)]
    pub always: bool,
    pub advice: Option<Words>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrongEntry {
    pub file: String,
    pub fails: String,
    pub feedback: Words,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct QuestionEntry {
    pub text: Words,
    pub value: String,
    pub answer: String,
    #[serde(default)]
    pub choices: Vec<ChoiceEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ChoiceEntry {
    pub value: String,
    pub text: Words,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OptionEntry {
    pub text: Words,
    #[serde(default)]
    pub right: bool,
    pub explanation: Words,
}
