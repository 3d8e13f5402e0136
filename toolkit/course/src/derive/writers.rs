//! Races the calls against another session that changes the data which they rely on.

use super::{
    Deriver, Promise, Tried,
    data::{Field, sql_literal, update},
    races::MOST_CALL_STEPS,
};
use txlab_base::{Language, Message};
use txlab_explore::world::{Datum, Table};
use txlab_grader::derived::{Case, Ending};

/// The steps that the solution may spend on an exercise's races against other sessions.
const WRITER_STEPS: u64 = 1_200;
/// The same for those in which it also fails and tries again.
const RETRY_STEPS: u64 = 2_500;
/// How many rows of a call are held by a slow session, and for how long: past every default lock timeout.
const MOST_SLOW: usize = 2;
const SLOW_SECONDS: u32 = 60;
/// What another session adds to a number.
const INCREMENT: u32 = 4;

struct Cell<'a> {
    table: &'a Table,
    row: String,
    column: usize,
    /// What the solution writes there.
    written: Option<&'a str>,
}

/// Another session's code, and what it does in words.
type Writer = (String, Option<String>);

impl Deriver<'_> {
    /// The first `main` situations meet every writer, and the rest only the quick generic ones.
    pub(super) fn writers(&mut self, situations: &[&Tried], main: usize) {
        let mut left = WRITER_STEPS * self.allowance();
        let mut retried = Vec::new();
        // Each call meets its first writer before any meets its second.
        let mut cases: Vec<((bool, usize), Case, Promise)> = Vec::new();
        for (at, lead) in situations.iter().enumerate().filter(|(_, lead)| lead.steps <= MOST_CALL_STEPS) {
            let is_main = at < main;
            let retries = is_main && self.retries(lead);
            let mut cells = self.cells(lead);
            let rivals = self
                .recipe
                .rivals
                .iter()
                .filter(|_| is_main)
                .flat_map(|rival| rival.singles(1))
                .map(|code| (code, None));
            let quick = rivals.chain(cells.iter().flat_map(|cell| self.writers_of(cell, false)));
            let mut writers: Vec<_> = quick.map(|writer| (writer, self.recipe.writers)).collect();
            let quick_count = writers.len();
            // Nobody promises to outwait a slow one.
            cells.dedup_by(|one, other| (&one.table.name, &one.row) == (&other.table.name, &other.row));
            let slow = cells.iter().filter_map(|cell| self.writers_of(cell, true).into_iter().next());
            writers
                .extend(slow.take(if is_main { MOST_SLOW } else { 0 }).map(|writer| (writer, Promise::Safe)));
            for (number, ((code, words), promise)) in writers.into_iter().enumerate() {
                let mut case =
                    Case { described: words.is_some(), ..self.case("derived-writer", &[&lead.situation]) };
                case.calls.push(code);
                case.given.splice(0..0, words);
                // What an attempt has read may be out of date by the next.
                if retries && number < quick_count {
                    retried.push(Case { failures: 1, ..case.clone() });
                }
                cases.push(((!is_main, number), case, promise));
            }
        }
        cases.sort_by_key(|(number, ..)| *number);
        for (_, case, promise) in cases {
            left -= self.add(case, promise, left).unwrap_or(0);
        }
        let mut left = RETRY_STEPS * self.allowance();
        for case in retried {
            left -= self.add(case, Promise::Safe, left).unwrap_or(0);
        }
    }

    /// Whether the solution does all its work whichever step fails, as it does if it tries again.
    fn retries(&self, lead: &Tried) -> bool {
        let setup = self.setup(&self.case("derived-alone", &[&lead.situation]), 0);
        let is_done = |ending: &Ending| ending.changes == lead.ending.changes;
        self.recipe.sight.after_failures
            && lead.does_work()
            && self.explore(&setup, 1, &[], RETRY_STEPS).is_ok_and(|run| run.endings.iter().all(is_done))
    }

    /// The cells that the call changes or deletes or, if the author lists fields, those fields of the rows that it changes.
    fn cells<'a>(&'a self, lead: &'a Tried) -> Vec<Cell<'a>> {
        let changes = || lead.ending.changes.iter().filter(|change| !change.column.is_empty());
        let cell = |table: &'a Table, row: &str, column: usize| {
            let is_here = |name: &str, key: &str| name == table.name && key == row;
            let change = changes()
                .find(|each| is_here(&each.table, &each.row) && each.column == table.columns[column]);
            Cell {
                table,
                row: row.to_owned(),
                column,
                written: change.and_then(|change| change.value.as_deref()),
            }
        };
        let Some(others) = &self.recipe.others else {
            let changed = changes().filter_map(|change| {
                let table = self.tables.iter().find(|table| table.name == change.table)?;
                Some(cell(table, &change.row, table.columns.iter().position(|name| *name == change.column)?))
            });
            // What a deleted row holds may have been copied or added up first.
            let deleted =
                lead.ending.changes.iter().find(|change| change.value.is_none()).into_iter().flat_map(
                    |change| {
                        let table = self.tables.iter().find(|table| table.name == change.table);
                        let last_column = table.map(|table| (table, table.columns.len() - 1));
                        last_column
                            .filter(|(table, at)| !table.key.contains(at))
                            .map(|(table, at)| cell(table, &change.row, at))
                    },
                );
            return changed.chain(deleted).collect();
        };
        let mut cells = Vec::new();
        for Field { table, row, column } in others.iter().filter_map(|path| Field::find(&self.tables, path)) {
            let mut rows: Vec<&str> =
                changes().filter(|each| each.table == table.name).map(|each| &*each.row).collect();
            rows.dedup();
            cells.extend(
                row.map_or(rows, |row| vec![row])
                    .into_iter()
                    .map(|row| cell(table, row, column.unwrap_or(0))),
            );
        }
        cells
    }

    /// A number is increased. A text takes each of its other values, or a new one if it has no others.
    fn writers_of(&self, cell: &Cell<'_>, is_slow: bool) -> Vec<Writer> {
        let Cell { table, column, .. } = *cell;
        let Some(row) = table.rows.iter().find(|row| table.key_of(row) == cell.row) else {
            return Vec::new();
        };
        let (name, is_1c) = (&table.columns[column], self.language() == Language::Bsl);
        let words = |key: &'static str, value: &str| {
            let message = Message::new(key).with("table", table.name.as_str()).with("row", cell.row.as_str());
            let mut message = message.with("column", name.as_str()).with("value", value);
            if is_slow {
                message =
                    Message::new("derived-writer-slow").with("change", message).with("seconds", SLOW_SECONDS);
            }
            Some(self.lang.say(&message))
        };
        let changes: Vec<(String, Option<String>)> = match &row[column] {
            Datum::Number(_) => {
                let old = if is_1c { "{{object}}.{{field}}" } else { name };
                vec![(format!("{old} + {INCREMENT}"), words("derived-writer-adds", &INCREMENT.to_string()))]
            }
            Datum::Text(old) => {
                let is_choice =
                    self.enumeration(table, column).is_some() || self.recipe.lists(&table.name, name);
                let mut values = if is_choice { self.choices(table, column) } else { vec!["X".to_owned()] };
                values.retain(|value| value != old && Some(value.as_str()) != cell.written);
                let literal = |value: &String| {
                    if is_1c {
                        self.bsl_literal(cell, value)
                    } else {
                        Some(sql_literal(&value.as_str().into()))
                    }
                };
                values
                    .iter()
                    .filter_map(|value| Some((literal(value)?, words("derived-writer-sets", value))))
                    .collect()
            }
            _ => Vec::new(),
        };
        let writer = |(value, words): (String, _)| Some((self.code_that_sets(cell, &value, is_slow)?, words));
        changes.into_iter().filter_map(writer).collect()
    }

    fn code_that_sets(&self, cell: &Cell<'_>, value: &str, is_slow: bool) -> Option<String> {
        if self.language() != Language::Bsl {
            let change = self.statement(&update(cell.table, Some(&cell.row), cell.column, value));
            return Some(match self.language() {
                // A change that found its row and is then gone was lost, though it could have come too late to find it.
                Language::Sql if !is_slow => format!("{change}\nSET :result = :row_count;"),
                _ if !is_slow => format!(
                    "{change}\n$result = \\Bitrix\\Main\\Application::getConnection()->getAffectedRowsCount();"
                ),
                Language::Sql => format!(
                    "TRY\n    BEGIN;\n    {change}\n    SLEEP {SLOW_SECONDS};\n    COMMIT;\nCATCH\n    ROLLBACK;\n    RAISE;\nEND TRY;"
                ),
                _ => format!("$DB->StartTransaction();\n{change}\nsleep({SLOW_SECONDS});\n$DB->Commit();"),
            });
        }
        // A register has no lock that everybody takes, so its writers are the author's to give.
        let (kind, name) = cell.table.name.split_once('.').filter(|(_, name)| !name.contains('.'))?;
        let kind = [["Справочник", "Catalog"], ["Документ", "Document"]]
            .iter()
            .position(|words| words.contains(&kind))?;
        let code = self.recipe.object_writers[kind].replace("{{value}}", value);
        let pause = format!("\n\t{}({SLOW_SECONDS});", if self.is_russian(cell) { "Пауза" } else { "Pause" });
        let places = [
            ("{{pause}}", if is_slow { pause.as_str() } else { "" }),
            ("{{object}}", if self.is_russian(cell) { "Объект" } else { "Object" }),
            ("{{table}}", &cell.table.name),
            ("{{name}}", name),
            ("{{key}}", &cell.row),
            ("{{field}}", &cell.table.columns[cell.column]),
        ];
        Some(places.iter().fold(code, |code, (place, text)| code.replace(place, text)))
    }

    /// `None` for a reference to an object, which cannot be made up.
    fn bsl_literal(&self, cell: &Cell<'_>, value: &str) -> Option<String> {
        let declared =
            self.attribute_type(cell.table, cell.column).and_then(|declared| declared.split_once('.'));
        let Some((_, name)) = declared else { return Some(format!("\"{value}\"")) };
        let collection = if self.is_russian(cell) { "Перечисления" } else { "Enums" };
        self.enumeration(cell.table, cell.column).map(|_| format!("{collection}.{name}.{value}"))
    }

    fn is_russian(&self, cell: &Cell<'_>) -> bool {
        crate::translate::has_cyrillic(&cell.table.name)
    }
}
