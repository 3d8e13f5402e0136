//! The list of tables, and DDL. Whether DDL commits is the caller's business: here it can be undone.

use super::{
    Engine, Reach, Row, Scan, Schema, SessionId, Shared, Stop, Store, TableId, Value, Values,
    locks::{Claim, Space},
    table::{Key, Record, Table, Version},
    transaction::Undo,
};

impl Store {
    pub(super) fn table(&self, table: TableId) -> &Table {
        self.tables[table].as_ref().expect("a table stays while a session holds its lock")
    }

    pub(super) fn table_mut(&mut self, table: TableId) -> &mut Table {
        self.tables[table].as_mut().expect("a table stays while a session holds its lock").edit()
    }

    pub fn schema(&self, table: TableId) -> &Shared<Schema> {
        &self.table(table).schema
    }

    pub fn tables(&self) -> impl Iterator<Item = TableId> {
        (0..self.tables.len()).filter(|&table| self.tables[table].is_some())
    }

    /// The planner's statistics: InnoDB's count of rows, which follows uncommitted changes too.
    pub fn size(&self, table: TableId) -> usize {
        self.table(table).indexes[0].iter().filter(|record| record.latest().values.is_some()).count()
    }

    /// How many records the tables hold, dead ones included. Several operations go through all of them.
    pub fn bulk(&self) -> usize {
        self.tables.iter().flatten().map(|table| table.indexes[0].len()).sum()
    }

    /// The entries of an InnoDB index that a scan would pass, deleted ones included.
    pub fn estimate(&self, scan: &Scan) -> usize {
        self.table(scan.table).indexes[scan.index].iter().filter(|entry| scan.includes(&entry.key)).count()
    }

    /// Finds a table as the session sees the catalogue: without others' uncommitted DDL, its temporary tables first.
    pub fn find_table(&self, session: SessionId, name: &str) -> Option<TableId> {
        let mut found = None;
        for (id, current) in self.tables.iter().enumerate() {
            let defining = self.locks.iter().find(|lock| {
                (lock.table, lock.space) == (id, Space::Table)
                    && lock.exclusive
                    && !lock.waiting
                    && lock.session != session
            });
            let committed = defining.and_then(|lock| {
                self.transaction(lock.session).undo.iter().find_map(|undo| match undo {
                    Undo::Table(table, before) if *table == id => Some(before),
                    _ => None,
                })
            });
            match committed.unwrap_or(current).as_ref().map(|table| &table.schema) {
                Some(schema) if !schema.name.eq_ignore_ascii_case(name) => {}
                Some(schema) if schema.owner == Some(session) => return Some(id),
                Some(schema) if schema.owner.is_none() => found = Some(id),
                _ => {}
            }
        }
        found
    }

    /// Every statement does this first, and DDL does it exclusively. The lock lasts as long as the transaction.
    pub fn open_table(&mut self, session: SessionId, table: TableId, exclusive: bool) -> Result<(), Stop> {
        self.transaction_mut(session).touched = true;
        let key = &Key::default();
        self.acquire(&Claim { session, table, space: Space::Table, exclusive, reach: Reach::Record, key })
            .map(drop)
    }

    fn replace_table(&mut self, session: SessionId, id: TableId, table: Option<Table>) {
        let before = std::mem::replace(&mut self.tables[id], table.map(Shared::new));
        let transaction = self.transaction_mut(session);
        transaction.undo.edit().push(Undo::Table(id, before));
        transaction.wrote = true;
    }

    pub fn create_table(&mut self, session: SessionId, schema: Schema) -> Result<(), Stop> {
        let id = self.tables.len();
        self.tables.push(None);
        self.replace_table(session, id, Some(Table::new(Shared::new(schema), self.current(session))));
        self.open_table(session, id, true)
    }

    pub fn drop_table(&mut self, session: SessionId, table: TableId) {
        self.replace_table(session, table, None);
    }

    /// Drops a session's temporary tables, outside any transaction.
    pub fn drop_temporary_tables(&mut self, session: SessionId) {
        for slot in &mut self.tables {
            slot.take_if(|table| table.schema.owner == Some(session));
        }
    }

    /// Old snapshots lose the rows too: on neither engine is `TRUNCATE` versioned.
    pub fn truncate(&mut self, session: SessionId, table: TableId) {
        let old = self.table(table);
        let mut empty = Table::new(old.schema.clone(), self.current(session));
        if self.engine == Engine::Postgres {
            (empty.next_id, empty.positions) = (old.next_id, old.positions);
        }
        self.replace_table(session, table, Some(empty));
    }

    /// Gives a table a new name, more indexes, or more columns, which are filled with `added`.
    pub fn alter(
        &mut self,
        session: SessionId,
        id: TableId,
        schema: Schema,
        added: &[Value],
    ) -> Result<(), Stop> {
        let mut table = self.table(id).clone();
        table.indexes.truncate(1);
        for record in table.indexes[0].iter_mut().filter(|_| !added.is_empty()) {
            for values in record.edit().versions.iter_mut().filter_map(|version| version.values.as_mut()) {
                *values = values.iter().chain(added).cloned().collect();
            }
        }
        let rows = self.latest_rows_of(&table);
        for (number, index) in schema.indexes.iter().enumerate().skip(1) {
            let mut entries: Vec<Shared<Record>> = Vec::new();
            for row in &rows {
                let innodb = self.engine == Engine::InnoDb;
                let key: Key =
                    if innodb { index.entry(&row.values, &row.key) } else { index.pick(&row.values).into() };
                let own = &key[..index.columns.len()];
                let at = entries.partition_point(|entry| entry.key < key);
                let mut neighbours = entries[at.saturating_sub(1)..].iter().take(2);
                if index.unique
                    && !own.iter().any(Value::is_null)
                    && neighbours.any(|entry| entry.key.starts_with(own))
                {
                    return Err(Stop::Duplicate { table: id, index: number, values: row.values.clone() });
                }
                let version = Version {
                    writer: None,
                    values: Some(Values::default()),
                    position: 0,
                    root: 0,
                    undo: 0,
                    level: 0,
                };
                entries.insert(at, Shared::new(Record { key, versions: vec![version] }));
            }
            table.indexes.push(if self.engine == Engine::InnoDb { entries } else { Vec::new() });
        }
        table.schema = Shared::new(schema);
        self.replace_table(session, id, Some(table));
        Ok(())
    }

    /// Every row as it is now, for DDL, which has the table to itself.
    pub fn latest_rows(&self, table: TableId) -> Vec<Row> {
        self.latest_rows_of(self.table(table))
    }

    fn latest_rows_of(&self, table: &Table) -> Vec<Row> {
        table.indexes[0].iter().filter_map(|record| record.row(record.latest())).collect()
    }

    /// Takes `count` values of the table's counter, which no rollback gives back, and returns the first.
    pub fn reserve_ids(&mut self, table: TableId, count: i64) -> i64 {
        let table = self.table_mut(table);
        let first = table.next_id;
        table.next_id = first.saturating_add(count);
        first
    }

    /// Moves the counter past an id that was given explicitly.
    pub fn skip_id(&mut self, table: TableId, id: i64) {
        if self.table(table).next_id <= id {
            self.table_mut(table).next_id = id.saturating_add(1);
        }
    }

    pub(super) fn sort_by_index(&self, scan: &Scan, rows: &mut [Row]) {
        let index = &self.schema(scan.table).indexes[scan.index];
        rows.sort_by_cached_key(|row| index.entry(&row.values, &row.key));
        if scan.descending {
            rows.reverse();
        }
    }
}
