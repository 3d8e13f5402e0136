//! Reads how a run ended, as the differences from how it began.

use super::{Change, ClientEnding, Ending, Sight};
use crate::{condition, exercise::Probe};
use std::cell::Cell;
use txlab_explore::world::{Datum, Halt, Status, Table, World};

/// The work of reading and comparing one row, in the units of a budget.
const ROW_WORK: u64 = 20;

pub struct Observer<'a> {
    sight: &'a Sight,
    probes: Vec<&'a Probe>,
    start: Vec<Table>,
    work: Cell<u64>,
}

impl<'a> Observer<'a> {
    /// `world` has made no step yet.
    pub fn new(world: &dyn World, sight: &'a Sight, probes: &'a [Probe]) -> Self {
        let watched = probes.iter().filter(|probe| sight.probes.contains(&probe.name));
        Self { sight, probes: watched.collect(), start: world.committed(), work: Cell::new(0) }
    }

    /// The work of all its readings so far.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn start(&self) -> &[Table] {
        &self.start
    }

    pub(super) fn probes(&self) -> &[&'a Probe] {
        &self.probes
    }

    /// A client that has not run to its end counts as failed.
    /// A table that was not there at the start is the answer's own business unless `cares_for` it.
    pub fn ending(
        &self,
        world: &dyn World,
        failures: u8,
        cares_for: &dyn Fn(&str) -> bool,
    ) -> Result<Ending, Halt> {
        let (end, mut changes) = (world.committed(), Vec::new());
        for table in &end {
            self.work.update(|work| work + table.rows.len() as u64 * ROW_WORK);
            match self.start.iter().find(|before| before.name == table.name) {
                Some(before) => self.compare(before, table, &mut changes),
                None if cares_for(&table.name) => self.compare(&emptied(table), table, &mut changes),
                None => {}
            }
        }
        for dropped in self.start.iter().filter(|table| end.iter().all(|kept| kept.name != table.name)) {
            self.compare(dropped, &emptied(dropped), &mut changes);
        }
        changes.sort();
        let readings = self.probes.iter().map(|probe| Ok(world.probe(&probe.code)?.to_string()));
        Ok(Ending {
            failures,
            changes,
            clients: (0..world.client_count()).map(|client| self.client(world, client)).collect(),
            readings: readings.collect::<Result<_, Halt>>()?,
        })
    }

    fn client(&self, world: &dyn World, client: usize) -> ClientEnding {
        let facts = world.facts(client);
        if facts.error.is_some() || world.status(client) != Status::Finished {
            return ClientEnding { failed: true, ..ClientEnding::default() };
        }
        let result = match facts.result {
            Datum::Nothing => None,
            // As in goals, 1 and 0 will do for true and false.
            Datum::Bool(value) => Some(u8::from(value).to_string()),
            ref other => Some(other.to_string()),
        };
        // What is left for it to do after another's failure depends on how far that one got.
        let is_undisturbed = |_: &&String| {
            (0..world.client_count()).all(|other| other == client || !world.facts(other).injected)
        };
        let watched = self.sight.facts.iter().filter(is_undisturbed);
        let read = |name: &String| condition::read_fact(name, &facts, true).unwrap_or_default().to_string();
        ClientEnding { failed: false, result, facts: watched.map(read).collect() }
    }

    fn ignores(&self, table: &str, column: &str) -> bool {
        self.sight.ignored.iter().any(|name| {
            name.strip_prefix(table)
                .is_some_and(|rest| rest.is_empty() || rest.strip_prefix('.') == Some(column))
        })
    }

    fn compare(&self, before: &Table, after: &Table, changes: &mut Vec<Change>) {
        if before.rows == after.rows || self.ignores(&after.name, "") {
            return;
        }
        let mut add = |row: String, column: &str, value: Option<String>| {
            changes.push(Change { table: after.name.clone(), row, column: column.to_owned(), value });
        };
        let mut unmatched: Vec<&Vec<Datum>> = before.rows.iter().collect();
        let mut take = |is_it: &dyn Fn(&[Datum]) -> bool| {
            unmatched.iter().position(|old| is_it(old)).map(|at| unmatched.remove(at))
        };
        let changed: Vec<_> =
            after.rows.iter().filter(|row| take(&|old| old == &row[..]).is_none()).collect();
        for row in changed {
            let key = after.key_of(row);
            let Some(old) = take(&|old| before.key_of(old) == key) else {
                add(String::new(), "", Some(self.new_row(after, row)));
                continue;
            };
            for (at, column) in before.columns.iter().enumerate() {
                let new = after.columns.iter().position(|name| name == column).map(|at| &row[at]);
                if new != Some(&old[at]) && !self.ignores(&after.name, column) {
                    add(key.clone(), column, Some(new.map(Datum::to_string).unwrap_or_default()));
                }
            }
        }
        for old in unmatched {
            add(before.key_of(old), "", None);
        }
    }

    /// A generated key says only how many rows were tried before, so it is left out.
    fn new_row(&self, table: &Table, row: &[Datum]) -> String {
        let cells = table.columns.iter().zip(row).enumerate().filter(|&(at, (column, cell))| {
            let is_blank = matches!(cell, Datum::Bool(false)) || cell.to_string().is_empty();
            !(is_blank
                || self.ignores(&table.name, column)
                || (table.generates_keys && table.key.contains(&at)))
        });
        cells.map(|(_, (column, cell))| format!("{column} = {cell}")).collect::<Vec<_>>().join(", ")
    }
}

fn emptied(table: &Table) -> Table {
    Table { rows: Vec::new(), ..table.clone() }
}
