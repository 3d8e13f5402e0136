//! PostgreSQL: snapshot reads of a heap, and unique indexes.

use super::{
    Isolation, Row, RowMode, Scan, SessionId, Stop, Store, TableId, Value, Values, WhenBusy,
    locks::Subtransaction, serializable::Target, table::Key, transaction::Writing, waits::Cause,
};
use std::collections::BTreeSet;

impl Store {
    /// Rows come in heap order: of their versions in a sequential scan, of their roots in a bitmap scan.
    pub(super) fn postgres_read(&mut self, session: SessionId, scan: &Scan) -> Result<Vec<Row>, Stop> {
        self.charge_table(scan.table);
        let (transaction, table) = (self.transaction(session), self.table(scan.table));
        self.charge_keys(table.undone.len() + self.serializable.members.len());
        let snapshot = transaction.snapshot.clone().unwrap_or_else(|| self.fresh_snapshot());
        let me = self.current(session);
        let tracked = self.serializable.tracks(me);
        let index = &table.schema.indexes[scan.index];
        let in_range = |values: &Values| scan.index == 0 || scan.includes(&index.pick(values));
        let (mut rows, mut targets, mut writers) = (Vec::new(), Vec::new(), Vec::new());
        let mut examined = table.undone.iter().any(in_range);
        for record in &table.indexes[0] {
            let seen = self.visible(session, &snapshot, transaction.statement, record);
            let row =
                seen.and_then(|at| record.row(&record.versions[at])).filter(|row| in_range(&row.values));
            if tracked {
                let mut passed_visible = false;
                for (at, version) in record.versions.iter().enumerate() {
                    // An index leads to a chain of versions with the same keys, read up to the visible one.
                    passed_visible &= scan.index > 0 && version.is_heap_only();
                    let reached = !passed_visible && version.values.as_ref().is_some_and(in_range);
                    let replaces_visible = row.is_some() && seen.map(|seen| seen + 1) == Some(at);
                    if (reached || replaces_visible) && !snapshot.includes(version.writer) {
                        writers.extend(version.writer);
                    }
                    examined |= reached;
                    passed_visible |= seen == Some(at);
                }
                let foreign = seen.is_some_and(|at| record.versions[at].writer != Some(me));
                targets.extend(row.iter().filter(|_| foreign).map(|row| Target::Row(row.position)));
            }
            let root = seen.filter(|_| scan.index > 0).map(|at| record.versions[at].root);
            rows.extend(row.map(|row| (root.unwrap_or(row.position), row)));
        }
        self.charge(8 * rows.len() as u64 + (writers.len() * self.serializable.members.len()) as u64);
        rows.sort_by_key(|(place, _)| *place);
        if tracked {
            targets.push(Target::Index(scan.index));
            let targets = if scan.index == 0 { &[Target::Table] } else { &targets[..] };
            self.serializable.read(me, scan.table, targets, examined.then_some(&writers))?;
        }
        Ok(rows.into_iter().map(|(_, row)| row).collect())
    }

    /// The distinct values that PostgreSQL has in an index's first column, ascending.
    pub fn leading_keys(&self, table: TableId, index: usize) -> Vec<Value> {
        self.charge_table(table);
        self.charge_keys(8 * self.table(table).indexes[0].len());
        let column = self.schema(table).indexes[index].columns[0];
        let versions = self.table(table).indexes[0].iter().flat_map(|record| &record.versions);
        let keys: BTreeSet<_> =
            versions.filter_map(|version| Some(&version.values.as_ref()?[column])).collect();
        keys.into_iter().cloned().collect()
    }

    pub(super) fn postgres_write(
        &mut self,
        session: SessionId,
        table: TableId,
        (old, new): (Option<&Row>, Option<&Values>),
        progress: &mut Writing,
    ) -> Result<(), Stop> {
        let me = self.current(session);
        self.charge((self.serializable.size() * self.schema(table).indexes.len()) as u64);
        if progress.step == 0 {
            self.assign_xid(session);
            let targets = match old {
                Some(old) => &[Target::Row(old.position), Target::Page, Target::Table][..],
                None => &[Target::Table],
            };
            self.serializable.write(me, table, targets, self.transaction(session).level == 0)?;
            self.push_version(session, table, 0, &progress.key, new.cloned());
            progress.step = 1;
        }
        let record = self.table(table).record(0, &progress.key);
        let needs_entries = record.is_some_and(|record| !record.latest().is_heap_only());
        let Some(new) = new.filter(|_| needs_entries) else { return Ok(()) };
        while progress.step < self.schema(table).indexes.len() {
            let index = progress.step;
            let duplicate = self.duplicate(session, table, index, new, Some(&progress.key))?;
            self.serializable.write(me, table, &[Target::Index(index)], false)?;
            if duplicate.is_some() {
                return Err(Stop::Duplicate { table, index, values: new.clone() });
            }
            progress.step += 1;
        }
        Ok(())
    }

    /// The live row with the same unique key, seen or not, once every writer of that key has ended.
    fn duplicate(
        &mut self,
        session: SessionId,
        table: TableId,
        index: usize,
        values: &Values,
        own: Option<&Key>,
    ) -> Result<Option<Row>, Stop> {
        let definition = &self.schema(table).indexes[index];
        if !definition.unique || definition.pick(values).iter().any(Value::is_null) {
            return Ok(None);
        }
        self.charge(self.version_count(table) as u64 * (2 + self.meter.widest_key as u64 / 64));
        let same_key =
            |other: &Values| definition.columns.iter().all(|&column| other[column] == values[column]);
        for record in self.table(table).indexes[0].iter().filter(|record| Some(&record.key) != own) {
            for (at, version) in record.versions.iter().enumerate() {
                let next = record.versions.get(at + 1);
                let rival = |version| self.uncommitted(version).filter(|&writer| writer != session);
                let writing = rival(version).and_then(|writer| self.transaction(writer).writing.as_ref());
                let unindexed =
                    next.is_none() && writing.is_some_and(|w| w.key == record.key && w.step <= index);
                if unindexed || !version.values.as_ref().is_some_and(same_key) {
                    continue;
                }
                let undecided = [Some(version), next]
                    .into_iter()
                    .flatten()
                    .find_map(|v| Some(Subtransaction { session: rival(v)?, level: v.level }));
                if let Some(holder) = undecided {
                    let cause = Cause::Transaction {
                        holder,
                        table,
                        key: record.key.clone(),
                        exclusive: false,
                        checks_key: true,
                    };
                    return Err(self.wait(session, cause));
                }
                if next.is_none() {
                    return Ok(record.row(version));
                }
            }
        }
        Ok(None)
    }

    /// The row that `INSERT … ON CONFLICT` runs into in one of these indexes, locked if it is to be updated.
    pub fn find_conflict(
        &mut self,
        session: SessionId,
        table: TableId,
        indexes: &[usize],
        values: &Values,
        lock: bool,
    ) -> Result<Option<Row>, Stop> {
        self.find_conflict_as(session, table, indexes, values, lock.then_some(RowMode::Update))
    }

    /// The same, with the mode of the lock.
    pub fn find_conflict_as(
        &mut self,
        session: SessionId,
        table: TableId,
        indexes: &[usize],
        values: &Values,
        lock: Option<RowMode>,
    ) -> Result<Option<Row>, Stop> {
        for &index in indexes {
            let Some(row) = self.duplicate(session, table, index, values, None)? else { continue };
            if let Some(mode) = lock {
                self.lock_row_as(session, table, &row, mode, WhenBusy::Wait, false)?;
            }
            let writer = self.table(table).record(0, &row.key).and_then(|record| record.latest().writer);
            let transaction = self.transaction(session);
            let seen = writer == Some(self.current(session))
                || transaction.snapshot.as_ref().is_some_and(|s| s.includes(writer));
            if !seen && transaction.isolation >= Isolation::RepeatableRead {
                return Err(Stop::Changed { deleted: false });
            }
            return Ok(Some(row));
        }
        self.leave_queues(session, None);
        Ok(None)
    }

    /// Whether the running statement itself wrote this version.
    pub fn is_fresh(&self, session: SessionId, table: TableId, row: &Row) -> bool {
        self.table(table).record(0, &row.key).map(|record| record.latest()).is_some_and(|version| {
            self.uncommitted(version) == Some(session) && version.undo >= self.transaction(session).statement
        })
    }
}
