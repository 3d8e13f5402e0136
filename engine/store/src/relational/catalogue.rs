//! The list of tables, and DDL. Whether DDL commits is the caller's business: here it can be undone.

use super::{
    Engine, Reach, Row, Scan, Schema, SessionId, Shared, Stop, Store, TableId, Value, Values,
    locks::{Claim, Space},
    table::{Key, Record, Table, Version},
    transaction::Undo,
    weight,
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
        self.charge(self.table(table).indexes[0].len() as u64);
        self.table(table).indexes[0].iter().filter(|record| record.latest().values.is_some()).count()
    }

    /// How many records the tables hold, dead ones included. Several operations go through all of them.
    pub fn bulk(&self) -> usize {
        self.tables.iter().flatten().map(|table| table.indexes[0].len()).sum()
    }

    /// The entries of an InnoDB index that a scan would pass, deleted ones included.
    pub fn estimate(&self, scan: &Scan) -> usize {
        self.charge_keys(self.table(scan.table).indexes[scan.index].len());
        self.table(scan.table).indexes[scan.index].iter().filter(|entry| scan.includes(&entry.key)).count()
    }

    /// Finds a table as the session sees the catalogue: without others' uncommitted DDL, its temporary tables first.
    pub fn find_table(&self, session: SessionId, name: &str) -> Option<TableId> {
        self.charge(self.tables.len() as u64 * (2 + self.locks.len() as u64 / 2));
        let mut found = None;
        for (id, current) in self.tables.iter().enumerate() {
            let defining = self.locks.iter().find(|lock| {
                (lock.table, lock.space) == (id, Space::Table)
                    && lock.exclusive
                    && !lock.waiting
                    && lock.session != session
            });
            let committed = defining.and_then(|lock| {
                self.charge(self.transaction(lock.session).undo.len() as u64);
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
        self.create_table_as(session, schema, true)
    }

    /// The same. A table that is not `transactional` is MyISAM's, with neither row locks nor rollback.
    pub fn create_table_as(
        &mut self,
        session: SessionId,
        schema: Schema,
        transactional: bool,
    ) -> Result<(), Stop> {
        let id = self.tables.len();
        self.tables.push(None);
        self.replace_table(
            session,
            id,
            Some(Table { transactional, ..Table::new(Shared::new(schema), self.current(session)) }),
        );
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
        let mut empty = Table {
            transactional: old.transactional,
            ..Table::new(old.schema.clone(), self.current(session))
        };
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
        let widened = |values: &Values| values.iter().chain(added).cloned().collect();
        let converted = (!added.is_empty()).then(|| self.stored_values(id).iter().map(widened).collect());
        self.reshape(session, id, schema, false, converted)
    }

    /// The values of every version of a table's rows.
    pub fn stored_values(&self, table: TableId) -> Vec<Values> {
        let versions = self.table(table).indexes[0].iter().flat_map(|record| &record.versions);
        versions.filter_map(|version| version.values.clone()).collect()
    }

    /// Gives a table a new schema, and `converted` in place of its [`Store::stored_values`].
    /// With `rekeys`, InnoDB builds the table anew on another clustered index, and old snapshots lose it.
    pub fn reshape(
        &mut self,
        session: SessionId,
        id: TableId,
        schema: Schema,
        rekeys: bool,
        converted: Option<Vec<Values>>,
    ) -> Result<(), Stop> {
        let mut table = self.table(id).clone();
        table.indexes.truncate(1);
        if let Some(converted) = converted {
            let versions = table.indexes[0].iter_mut().flat_map(|record| &mut record.edit().versions);
            for (values, new) in versions.filter_map(|version| version.values.as_mut()).zip(converted) {
                self.charge_memory(160 + weight(&new));
                *values = new;
            }
        }
        self.charge_memory(48 * table.indexes[0].len() as u64);
        let mut rows = self.latest_rows_of(&table);
        if rekeys {
            for (number, row) in (1..).zip(&mut rows) {
                let clustered = &schema.indexes[0];
                let hidden = clustered.columns.is_empty().then_some(Value::Int(number));
                row.key = clustered.entry(&row.values, hidden.as_slice());
            }
            table.indexes = vec![self.index_entries(id, &schema, 0, &rows)?];
            (table.positions, table.created_by) = (rows.len() as u32, Some(self.current(session)));
            table.has_history = true;
        }
        for index in 1..schema.indexes.len() {
            let entries = self.index_entries(id, &schema, index, &rows)?;
            table.indexes.push(if self.engine == Engine::InnoDb { entries } else { Vec::new() });
        }
        table.undone.clear();
        table.schema = Shared::new(schema);
        self.replace_table(session, id, Some(table));
        Ok(())
    }

    /// Builds one index, and refuses a duplicate in it.
    fn index_entries(
        &mut self,
        table: TableId,
        schema: &Schema,
        number: usize,
        rows: &[Row],
    ) -> Result<Vec<Shared<Record>>, Stop> {
        let index = &schema.indexes[number];
        let key = |row: &Row| match self.engine {
            Engine::InnoDb if number == 0 => row.key.clone(),
            Engine::InnoDb => index.entry(&row.values, &row.key),
            Engine::Postgres => index.pick(&row.values).into(),
        };
        let mut keyed: Vec<(Key, &Row)> = rows.iter().map(|row| (key(row), row)).collect();
        keyed.sort_by(|(left, _), (right, _)| left.cmp(right));
        let widest = keyed.iter().map(|(key, _)| key.iter().map(Value::text_size).sum()).max();
        self.meter.widest_key = self.meter.widest_key.max(widest.unwrap_or(0));
        self.charge_memory(keyed.iter().map(|(key, _)| 160 + weight(key)).sum());
        let own = index.columns.len();
        for ((earlier, _), (key, row)) in keyed.iter().zip(keyed.iter().skip(1)).filter(|_| index.unique) {
            if earlier[..own] == key[..own] && !key[..own].iter().any(Value::is_null) {
                return Err(Stop::Duplicate { table, index: number, values: row.values.clone() });
            }
        }
        let entry = |(key, row): (Key, &Row)| {
            let values = if number == 0 { row.values.clone() } else { Values::default() };
            Shared::new(Record { key, versions: vec![Version::settled(values)] })
        };
        Ok(keyed.into_iter().map(entry).collect())
    }

    /// The nominal bytes of every version of a table's rows.
    pub fn table_weight(&self, table: TableId) -> u64 {
        let versions = self.table(table).indexes[0].iter().flat_map(|record| &record.versions);
        versions.map(|version| 160 + weight(version.values.as_deref().unwrap_or_default())).sum()
    }

    /// How many versions of rows a table holds.
    pub fn version_count(&self, table: TableId) -> usize {
        self.table(table).indexes[0].iter().map(|record| record.versions.len()).sum()
    }

    pub fn is_transactional(&self, table: TableId) -> bool {
        self.table(table).transactional
    }

    /// The schema of a table, unless a transaction has dropped it.
    pub fn schema_if_present(&self, table: TableId) -> Option<&Shared<Schema>> {
        self.tables.get(table)?.as_ref().map(|table| &table.schema)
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

    pub fn set_next_id(&mut self, table: TableId, id: i64) {
        self.table_mut(table).next_id = id;
    }

    /// Moves the counter past an id that was given explicitly.
    pub fn skip_id(&mut self, table: TableId, id: i64) {
        if self.table(table).next_id <= id {
            self.table_mut(table).next_id = id.saturating_add(1);
        }
    }

    pub(super) fn sort_by_index(&self, scan: &Scan, rows: &mut [Row]) {
        let index = &self.schema(scan.table).indexes[scan.index];
        self.charge_keys(8 * rows.len());
        rows.sort_by_cached_key(|row| index.entry(&row.values, &row.key));
        if scan.descending {
            rows.reverse();
        }
    }
}
