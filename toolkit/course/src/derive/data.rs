//! The other data that a case can start from.

use super::Deriver;
use serde_json::{Map, Value, json};
use txlab_base::{Arg, Language, Message};
use txlab_explore::world::{Datum, Table};
use txlab_grader::derived::Ending;

/// What a number gains in its second default value, which leaves a remainder under the usual divisors.
const UNROUND: i64 = 9;

/// The flag of a 1C document that only posting may set.
const POSTED: [&str; 2] = ["Проведен", "Posted"];

/// One way in which the starting data differs from the usual.
#[derive(Default)]
pub(super) struct Variation {
    pub words: String,
    pub base: Map<String, Value>,
    pub prepare: String,
    /// The author has named it, so the solution's decisions may rest on it.
    pub is_listed: bool,
}

/// A table, one of its columns, or one cell.
pub(super) struct Field<'a> {
    pub table: &'a Table,
    pub row: Option<&'a str>,
    pub column: Option<usize>,
}

impl<'a> Field<'a> {
    /// Reads `table`, `table.column` or `table.key.column`.
    pub fn find(tables: &'a [Table], path: &'a str) -> Option<Self> {
        tables.iter().find_map(|table| {
            let rest = path.strip_prefix(&table.name)?;
            if rest.is_empty() {
                return Some(Self { table, row: None, column: None });
            }
            let rest = rest.strip_prefix('.')?;
            let (row, column) =
                rest.rsplit_once('.').map_or((None, rest), |(row, column)| (Some(row), column));
            let column = table.columns.iter().position(|name| name == column)?;
            let exists = row.is_none_or(|key| table.rows.iter().any(|row| table.key_of(row) == key));
            exists.then_some(Self { table, row, column: Some(column) })
        })
    }
}

impl Deriver<'_> {
    /// Each entry is one thing that varies, with its unusual values. `usual` are the usual calls' endings.
    pub(super) fn variations(&self, usual: &[Ending]) -> Vec<Vec<Variation>> {
        let recipe = self.recipe;
        let mut all: Vec<Vec<Variation>> = Vec::new();
        // A 1C register's records are replaced as a whole, so two of its variations cannot be mixed.
        let mut registers: Vec<(&str, usize)> = Vec::new();
        let defaults = self.default_rows(usual);
        for (number, (path, values)) in recipe.rows.iter().chain(&defaults).enumerate() {
            let Some(field) = Field::find(&self.tables, path) else { continue };
            let mut values = values.clone();
            let listed = values.len();
            // In SQL a number may be a flag or a version, whose other values mean nothing.
            let is_1c_number = self.language() == Language::Bsl
                && field.table.generates_keys
                && values.first().is_some_and(Value::is_number);
            if values.is_empty() || (is_1c_number && field.row.is_none()) {
                let defaults =
                    self.default_values(&field).into_iter().filter(|value| !values.contains(value));
                values.extend(defaults.collect::<Vec<_>>());
            }
            let mut variations = match field.column {
                None if values.is_empty() => vec![self.emptied(field.table)],
                column => values.iter().map(|value| self.set(&field, column.unwrap_or(0), value)).collect(),
            };
            if number < recipe.rows.len() {
                let listed = if listed == 0 { usize::MAX } else { listed };
                variations.iter_mut().take(listed).for_each(|each: &mut Variation| each.is_listed = true);
            }
            if let Some(&(_, at)) = registers.iter().find(|(name, _)| *name == field.table.name) {
                all[at].extend(variations);
                continue;
            }
            if self.language() == Language::Bsl && (field.column.is_none() || !field.table.generates_keys) {
                registers.push((&field.table.name, all.len()));
            }
            all.push(variations);
        }
        let state = |code: &String| Variation {
            words: self.lang.say(&Message::new("derived-given-state").with("code", code.as_str())),
            prepare: code.clone(),
            is_listed: true,
            ..Variation::default()
        };
        all.push(recipe.states.iter().map(state).collect());
        for (key, values) in &recipe.settings {
            let setting = |value: &Value| Variation {
                words: self.lang.say(
                    &Message::new("derived-given-setting")
                        .with("key", key.as_str())
                        .with("value", bare(value)),
                ),
                base: Map::from_iter([(key.clone(), value.clone())]),
                ..Variation::default()
            };
            all.push(values.iter().map(setting).collect());
        }
        all.retain(|values| !values.is_empty());
        all
    }

    /// The unlisted numbers, enumerations and flags of the tables whose rows the solution changes.
    fn default_rows(&self, usual: &[Ending]) -> Vec<(String, Vec<Value>)> {
        let changes =
            || usual.iter().flat_map(|ending| &ending.changes).filter(|change| !change.column.is_empty());
        let listed: Vec<Field<'_>> =
            self.recipe.rows.iter().filter_map(|(path, _)| Field::find(&self.tables, path)).collect();
        let mut rows = Vec::new();
        // In 1C, only what the base declares can be given other values, and not what a preparation has made.
        let can_vary =
            |table: &&Table| self.language() != Language::Bsl || !self.declared_rows(table).is_null();
        for table in self
            .tables
            .iter()
            .filter(|table| changes().any(|change| change.table == table.name))
            .filter(can_vary)
        {
            for (at, column) in table.columns.iter().enumerate().filter(|(at, _)| !table.key.contains(at)) {
                let is_changed =
                    changes().any(|change| change.table == table.name && change.column == *column);
                let varies = match table.rows[0][at] {
                    // In SQL a number may be another table's key, unless the solution does sums with it.
                    Datum::Number(_) => self.language() == Language::Bsl || is_changed,
                    Datum::Bool(_) => !POSTED.contains(&column.as_str()),
                    _ => self.enumeration(table, at).is_some(),
                };
                if varies
                    && !listed.iter().any(|field| {
                        field.table.name == table.name && field.column == Some(at) && field.row.is_none()
                    })
                {
                    rows.push((format!("{}.{column}", table.name), Vec::new()));
                }
            }
        }
        rows
    }

    /// By the field's type, less the value that every row has already.
    fn default_values(&self, field: &Field<'_>) -> Vec<Value> {
        let Some(column) = field.column else { return Vec::new() };
        let cells = || field.table.rows.iter().map(|row| &row[column]);
        let mut values = match cells().next() {
            Some(Datum::Number(first)) => {
                [0, i64::try_from(*first).unwrap_or(0) + UNROUND, -UNROUND].map(Value::from).to_vec()
            }
            Some(Datum::Bool(_)) => vec![false.into(), true.into()],
            _ => {
                let unfilled = self.enumeration(field.table, column).map(|_| String::new());
                self.choices(field.table, column).into_iter().chain(unfilled).map(Value::from).collect()
            }
        };
        values.retain(|value| cells().any(|cell| cell.to_string() != bare(value)));
        values
    }

    /// The texts that a column can hold: its enumeration's, those listed for it, or else those that it has.
    pub(super) fn choices(&self, table: &Table, column: usize) -> Vec<String> {
        self.enumeration(table, column).unwrap_or_else(|| {
            let path = format!("{}.{}", table.name, table.columns[column]);
            let listed = self.recipe.rows.iter().filter(|(each, _)| *each == path);
            let listed = listed.flat_map(|(_, values)| values).map(bare);
            let mut texts: Vec<String> =
                table.rows.iter().map(|row| row[column].to_string()).chain(listed).collect();
            texts.sort();
            texts.dedup();
            texts
        })
    }

    /// The declared type of an attribute of a 1C catalog or document.
    pub(super) fn attribute_type(&self, table: &Table, column: usize) -> Option<&str> {
        let (base, (_, object)) = (&self.task.stage.base, table.name.split_once('.')?);
        ["catalogs", "documents"]
            .iter()
            .find_map(|kind| base[kind][object]["attributes"][&table.columns[column]].as_str())
    }

    /// The values of a 1C attribute whose type is an enumeration.
    pub(super) fn enumeration(&self, table: &Table, column: usize) -> Option<Vec<String>> {
        let (kind, name) = self.attribute_type(table, column)?.split_once('.')?;
        let values = self.task.stage.base["enums"][name]
            .as_array()
            .filter(|_| ["ПеречислениеСсылка", "EnumRef"].contains(&kind))?;
        Some(values.iter().map(bare).collect())
    }

    fn set(&self, field: &Field<'_>, column: usize, value: &Value) -> Variation {
        let (table, name) = (field.table, &field.table.columns[column]);
        let words = match field.row {
            Some(row) => Message::new("derived-given-cell").with("row", row),
            None => Message::new("derived-given-column"),
        };
        let words = words
            .with("table", table.name.as_str())
            .with("column", name.as_str())
            .with("value", shown(value));
        let words = self.lang.say(&words);
        if self.language() != Language::Bsl {
            let statement = update(table, field.row, column, &sql_literal(value));
            return Variation { words, prepare: self.statement(&statement), ..Variation::default() };
        }
        let rows = match self.declared_rows(table) {
            Value::Object(objects) => {
                let wanted = |(key, object): &(&String, &Value)| {
                    object.is_object() && field.row.is_none_or(|row| row == *key)
                };
                objects.iter().filter(wanted).map(|(key, _)| (key.clone(), json!({ name: value }))).collect()
            }
            Value::Array(mut records) => {
                records.iter_mut().for_each(|record| record[name] = value.clone());
                records.into()
            }
            _ => value.clone(),
        };
        Variation { words, base: data_of(table, rows), ..Variation::default() }
    }

    fn emptied(&self, table: &Table) -> Variation {
        let words = self.lang.say(&Message::new("derived-given-empty").with("table", table.name.as_str()));
        if self.language() != Language::Bsl {
            let prepare = self.statement(&format!("DELETE FROM {}", table.name));
            return Variation { words, prepare, ..Variation::default() };
        }
        let rows = match self.declared_rows(table) {
            Value::Object(objects) => objects.keys().map(|key| (key.clone(), false)).collect(),
            _ => json!([]),
        };
        Variation { words, base: data_of(table, rows), ..Variation::default() }
    }

    /// A 1C table's starting data, as every case has it.
    fn declared_rows(&self, table: &Table) -> Value {
        self.setup(&self.blank_case(), 0).base["data"][&table.name].take()
    }

    /// An SQL statement as a client or a preparation sends it.
    pub(super) fn statement(&self, sql: &str) -> String {
        match self.language() {
            Language::Php => format!(
                "$DB->Query(\"{}\");",
                sql.replace('\\', "\\\\").replace('"', "\\\"").replace('$', "\\$")
            ),
            _ => format!("{sql};"),
        }
    }
}

fn data_of(table: &Table, rows: Value) -> Map<String, Value> {
    Map::from_iter([("data".to_owned(), json!({ &table.name: rows }))])
}

/// Sets a column in the row with this key, or in every row.
pub(super) fn update(table: &Table, key: Option<&str>, column: usize, value: &str) -> String {
    let statement = format!("UPDATE {} SET {} = {value}", table.name, table.columns[column]);
    let Some(row) = table.rows.iter().find(|row| Some(table.key_of(row).as_str()) == key) else {
        return statement;
    };
    let equal = |&at: &usize| match &row[at] {
        Datum::Text(text) => format!("{} = {}", table.columns[at], sql_literal(&text.as_str().into())),
        other => format!("{} = {other}", table.columns[at]),
    };
    format!("{statement} WHERE {}", table.key.iter().map(equal).collect::<Vec<_>>().join(" AND "))
}

pub(super) fn sql_literal(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| format!("'{}'", text.replace('\'', "''")))
}

fn shown(value: &Value) -> Arg {
    match value {
        Value::Bool(true) => Message::new("grader-value-yes").into(),
        Value::Bool(false) => Message::new("grader-value-no").into(),
        Value::String(text) if text.is_empty() => Message::new("grader-value-nothing").into(),
        Value::String(text) => Message::new("grader-value-text").with("text", text.as_str()).into(),
        _ => value.to_string().into(),
    }
}

/// A value with no quotes.
fn bare(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
