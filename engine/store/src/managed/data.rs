//! Committed rows, and above them the changes of each session.

use super::Cell;
use std::{
    collections::BTreeMap,
    hash::{Hash, Hasher},
    ops::Bound,
    rc::Rc,
};
use txlab_base::{fingerprint, hash::weight};

pub type Row = Rc<[Cell]>;

/// By key. `None` is an uncommitted deletion.
type Rows = BTreeMap<Row, Option<Row>>;

/// An entry's share of its map's nodes, which are about two thirds full.
const ENTRY_BYTES: u64 = 56;

/// Whose uncommitted changes a read sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sight {
    Committed,
    Session(usize),
    /// Everyone's.
    Dirty,
}

/// What is known under one key.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RowHistory {
    pub committed: Option<Row>,
    /// The session that changed it, and the new row unless it was deleted.
    pub uncommitted: Option<(usize, Option<Row>)>,
}

/// The caller's locks ensure that one session at a time changes a key.
#[derive(Debug, Clone, Hash)]
pub struct Data {
    committed: Layer,
    sessions: Vec<Layer>,
}

#[derive(Debug, Clone)]
struct Layer {
    tables: Rc<Vec<Rc<Rows>>>,
    /// The sum of the digests of its entries.
    digest: u64,
    /// The weight of every entry ever set, and of every table that had to be copied first.
    memory: u64,
}

impl Hash for Layer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest);
    }
}

impl Layer {
    fn new(tables: usize) -> Self {
        let empty = Rc::new(Rows::new());
        Self { tables: Rc::new((0..tables).map(|_| empty.clone()).collect()), digest: 0, memory: 0 }
    }

    /// Sets an entry, or forgets it.
    fn set(&mut self, table: usize, key: Row, entry: Option<Option<Row>>) {
        let rows = &mut Rc::make_mut(&mut self.tables)[table];
        let copied = if Rc::strong_count(rows) > 1 { rows.len() as u64 } else { 0 };
        self.memory += ENTRY_BYTES * (copied + 1) + weight(&entry);
        let rows = Rc::make_mut(rows);
        if let Some(old) = rows.remove(&key) {
            self.digest = self.digest.wrapping_sub(fingerprint(&(table as u64, &key, &old)));
        }
        if let Some(new) = entry {
            self.digest = self.digest.wrapping_add(fingerprint(&(table as u64, &key, &new)));
            rows.insert(key, new);
        }
    }

    fn range<'a>(
        &'a self,
        table: usize,
        prefix: &'a [Cell],
    ) -> impl Iterator<Item = (&'a Row, &'a Option<Row>)> {
        let rows = self.tables[table].range::<[Cell], _>((Bound::Included(prefix), Bound::Unbounded));
        rows.take_while(move |(key, _)| key.starts_with(prefix))
    }
}

impl Data {
    pub fn new(tables: usize, sessions: usize) -> Self {
        let empty = Layer::new(tables);
        Self { sessions: vec![empty.clone(); sessions], committed: empty }
    }

    /// The committed rows, under this many sessions with no changes.
    pub fn for_sessions(&self, sessions: usize) -> Self {
        Self { committed: self.committed.clone(), ..Self::new(self.committed.tables.len(), sessions) }
    }

    /// Equal for equal committed rows.
    pub fn committed_digest(&self) -> u64 {
        self.committed.digest
    }

    /// An upper bound on the bytes that it holds together with the copies that it was cloned from.
    pub fn memory(&self) -> u64 {
        self.sessions.iter().chain([&self.committed]).map(|layer| layer.memory).sum()
    }

    fn changes(&self, sight: Sight) -> &[Layer] {
        match sight {
            Sight::Committed => &[],
            Sight::Session(session) => &self.sessions[session..=session],
            Sight::Dirty => &self.sessions,
        }
    }

    pub fn get(&self, sight: Sight, table: usize, key: &[Cell]) -> Option<&Row> {
        let mut layers = self.changes(sight).iter().chain([&self.committed]);
        layers.find_map(|layer| layer.tables[table].get(key))?.as_ref()
    }

    /// The rows whose keys start with `prefix`, in key order.
    pub fn scan(&self, sight: Sight, table: usize, prefix: &[Cell]) -> Vec<Row> {
        let mut entries: Vec<_> = self.committed.range(table, prefix).collect();
        for layer in self.changes(sight) {
            let mut changes = layer.range(table, prefix).peekable();
            if changes.peek().is_none() {
                continue;
            }
            // Both are in key order, and a change hides the row with its key.
            let mut below = std::mem::take(&mut entries).into_iter().peekable();
            for change in changes {
                while let Some(entry) = below.next_if(|entry| entry.0 <= change.0) {
                    entries.extend((entry.0 != change.0).then_some(entry));
                }
                entries.push(change);
            }
            entries.extend(below);
        }
        entries.into_iter().filter_map(|(_, row)| row.clone()).collect()
    }

    /// Writes a row, or deletes it.
    pub fn put(&mut self, session: usize, table: usize, key: &[Cell], row: Option<Row>) {
        let leaves_nothing = row.is_none() && !self.committed.tables[table].contains_key(key);
        self.sessions[session].set(table, key.into(), (!leaves_nothing).then_some(row));
    }

    /// Committed and changed rows together, so a changed row counts twice.
    pub fn entries(&self, table: usize) -> usize {
        self.sessions.iter().chain([&self.committed]).map(|layer| layer.tables[table].len()).sum()
    }

    /// How many rows of a table the session has changed.
    pub fn changed_rows(&self, session: usize, table: usize) -> usize {
        self.sessions[session].tables[table].len()
    }

    pub fn commit(&mut self, session: usize) {
        let changes = self.sessions[session].tables.clone();
        for (table, rows) in changes.iter().enumerate() {
            for (key, row) in rows.iter() {
                self.committed.set(table, key.clone(), row.clone().map(Some));
            }
        }
        self.rollback(session);
    }

    pub fn rollback(&mut self, session: usize) {
        if self.sessions[session].tables.iter().any(|rows| !rows.is_empty()) {
            let memory = self.sessions[session].memory;
            self.sessions[session] = Layer { memory, ..Layer::new(self.committed.tables.len()) };
        }
    }

    /// Every key of a table, in order, with its committed and uncommitted row.
    pub fn history(&self, table: usize) -> Vec<RowHistory> {
        let mut keys = BTreeMap::<&Row, RowHistory>::new();
        for (key, row) in self.committed.range(table, &[]) {
            keys.entry(key).or_default().committed.clone_from(row);
        }
        for (session, layer) in self.sessions.iter().enumerate() {
            for (key, row) in layer.range(table, &[]) {
                keys.entry(key).or_default().uncommitted = Some((session, row.clone()));
            }
        }
        keys.into_values().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn put(data: &mut Data, session: usize, key: u64, value: Option<u64>) {
        let row = value.map(|value| Row::from([Cell::integer(key), Cell::integer(value)]));
        data.put(session, 0, &[Cell::integer(key)], row);
    }

    fn values(data: &Data, sight: Sight) -> Vec<String> {
        data.scan(sight, 0, &[]).iter().map(|row| row[1].as_number().unwrap().to_string()).collect()
    }

    #[test]
    fn changes_are_private_until_committed() {
        let mut data = Data::new(1, 2);
        put(&mut data, 0, 1, Some(10));
        put(&mut data, 0, 2, Some(20));
        data.commit(0);
        let before = data.clone();
        put(&mut data, 0, 1, Some(11));
        put(&mut data, 0, 2, None);
        put(&mut data, 1, 3, Some(30));
        assert_eq!(values(&data, Sight::Committed), ["10", "20"]);
        assert_eq!(values(&data, Sight::Session(0)), ["11"]);
        assert_eq!(values(&data, Sight::Dirty), ["11", "30"]);
        data.commit(0);
        data.rollback(1);
        assert_eq!(values(&data, Sight::Dirty), ["11"]);
        assert_eq!(values(&before, Sight::Dirty), ["10", "20"]);
    }

    #[test]
    fn the_hash_depends_on_the_rows_and_not_on_their_history() {
        let (mut direct, mut roundabout) = (Data::new(1, 2), Data::new(1, 2));
        put(&mut direct, 0, 1, Some(10));
        direct.commit(0);
        put(&mut roundabout, 1, 2, Some(5));
        put(&mut roundabout, 1, 1, Some(10));
        roundabout.commit(1);
        assert_ne!(fingerprint(&direct), fingerprint(&roundabout));
        put(&mut roundabout, 0, 2, None);
        roundabout.commit(0);
        assert_eq!(fingerprint(&direct), fingerprint(&roundabout));
    }
}
