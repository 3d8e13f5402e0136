//! InnoDB: consistent reads, locking scans with record and gap locks, and writes through every index.

use super::{
    Cursor, Isolation, KeyRange, Reach, Request, Row, Scan, SessionId, Shared, Stop, Store, TableId, Value,
    Values, WhenBusy,
    locks::{Claim, Space},
    table::{Key, Record},
    transaction::Writing,
};

#[derive(Debug, Clone, Hash)]
pub struct Found {
    pub row: Row,
    /// False for the last committed version of a row that somebody else has locked.
    pub locked: bool,
    /// This very read locked it, by the clustered index and without waiting.
    fresh_lock: bool,
}

/// What locking one record came to.
enum Taken {
    Locked,
    Skipped,
    Unlocked,
}

/// One call of a locking scan.
struct Search<'a> {
    session: SessionId,
    scan: &'a Scan,
    request: Request,
    /// REPEATABLE READ and above lock gaps as well as records.
    gaps: bool,
    fresh_lock: bool,
}

impl Store {
    pub(super) fn innodb_read(&mut self, session: SessionId, scan: &Scan) -> Result<Vec<Row>, Stop> {
        if self.isolation(session) > Isolation::ReadUncommitted {
            self.take_snapshot(session, false);
        }
        let (table, snapshot) = (self.table(scan.table), self.transaction(session).snapshot.as_ref());
        if snapshot.is_some_and(|snapshot| !snapshot.includes(table.created_by))
            && table.schema.owner.is_none()
            && table.transactional
        {
            return Err(Stop::Redefined);
        }
        let read = |record: &Shared<Record>| match snapshot {
            Some(snapshot) => {
                record.row(&record.versions[self.visible(session, snapshot, usize::MAX, record)?])
            }
            None => record.row(record.latest()),
        };
        let records = &table.indexes[0];
        let mut rows: Vec<Row> = Vec::new();
        if scan.index == 0 {
            for range in &scan.ranges {
                let start = records.partition_point(|record| range.locate(&record.key).is_lt());
                let inside = records[start..].iter().take_while(|record| range.locate(&record.key).is_eq());
                rows.extend(
                    inside.inspect(|record| self.charge_keys(record.versions.len())).filter_map(read),
                );
                self.charge_keys(4);
            }
        } else {
            let index = &table.schema.indexes[scan.index];
            self.charge_keys(records.iter().map(|record| 4 + record.versions.len()).sum());
            // A dirty read can meet a row whose writer still waits to enter it in this index.
            let is_entered = |entry: Key| {
                scan.includes(&entry) && (snapshot.is_some() || table.find(scan.index, &entry).is_ok())
            };
            rows.extend(
                records.iter().filter_map(read).filter(|row| is_entered(index.entry(&row.values, &row.key))),
            );
        }
        if scan.index > 0 || scan.descending {
            self.sort_by_index(scan, &mut rows);
        }
        Ok(rows)
    }

    /// Returns the next row of a scan, in its latest version, having locked all that the scan passed.
    pub fn next_locked(
        &mut self,
        session: SessionId,
        scan: &Scan,
        request: Request,
        cursor: &mut Cursor,
    ) -> Result<Option<Found>, Stop> {
        if let Some(paused) = self.transaction_mut(session).scanning.take() {
            *cursor = paused;
        }
        let gaps = self.isolation(session) >= Isolation::RepeatableRead;
        let mut search = Search { session, scan, request, gaps, fresh_lock: false };
        while let Some(range) = scan.ranges.get(cursor.range) {
            self.intend(session, scan.table, request.exclusive);
            self.charge_keys(8);
            search.fresh_lock = false;
            match self.examine(&mut search, range, cursor) {
                Ok(None) => {}
                Err(Stop::Wait) => {
                    self.transaction_mut(session).scanning = Some(cursor.clone());
                    return Err(Stop::Wait);
                }
                found => return found,
            }
        }
        Ok(None)
    }

    /// Below REPEATABLE READ, a row that turns out not to match is unlocked again, unless a secondary index led to it.
    pub fn reject(&mut self, session: SessionId, table: TableId, exclusive: bool, found: &Found) {
        let own =
            self.table(table).record(0, &found.row.key).and_then(|record| self.uncommitted(record.latest()));
        if self.isolation(session) < Isolation::RepeatableRead && own != Some(session) && found.fresh_lock {
            let key = &found.row.key;
            self.unlock(&Claim {
                session,
                table,
                space: Space::Index(0),
                exclusive,
                reach: Reach::Record,
                key,
            });
        }
    }

    /// Locks the record under the cursor and moves past it.
    fn examine(
        &mut self,
        search: &mut Search<'_>,
        range: &KeyRange,
        cursor: &mut Cursor,
    ) -> Result<Option<Found>, Stop> {
        let scan = search.scan;
        let index = &self.schema(scan.table).indexes[scan.index];
        let whole_key = range.low.len() == index.columns.len();
        let unique = range.is_point() && index.unique && whole_key && !range.low.iter().any(Value::is_null);
        if unique && cursor.past && scan.index == 0 {
            cursor.next_range();
            return Ok(None);
        }
        let descending = scan.descending && !unique;
        let Some(record) = self.seek(search, range, cursor, descending)? else {
            cursor.next_range();
            return Ok(None);
        };
        let inside = range.locate(&record.key).is_eq();
        if range.is_point() && !inside && (!descending || cursor.key.is_none()) {
            self.lock_gap(search, &record.key)?;
            cursor.next_range();
            return Ok(None);
        }

        (cursor.key, cursor.past) = (Some(record.key.clone()), false);
        let deleted = record.latest().values.is_none();
        let starts_here = scan.index == 0 && !descending && !range.low_open && *record.key == *range.low;
        let reach = if !search.gaps || starts_here { Reach::Record } else { Reach::NextKey };
        let semi_consistent = !search.gaps && !unique && scan.index == 0;
        let taken = if !search.gaps && deleted && self.uncommitted(record.latest()).is_none() {
            Taken::Skipped
        } else {
            self.lock_record(search, scan.index, &record, reach, semi_consistent)?
        };
        let row = match taken {
            Taken::Unlocked => {
                let committed = record.versions.iter().rfind(|version| self.uncommitted(version).is_none());
                committed.and_then(|version| record.row(version))
            }
            Taken::Locked if scan.index == 0 => record.row(record.latest()),
            Taken::Locked if !deleted => self.fetch_row(search, &record, inside || !scan.pushed_down)?,
            Taken::Locked | Taken::Skipped => None,
        };
        cursor.past = true;

        let Some(row) = row else { return Ok(None) };
        let found = Found { row, locked: matches!(taken, Taken::Locked), fresh_lock: search.fresh_lock };
        if !inside || unique && scan.index > 0 {
            cursor.next_range();
        }
        // A backward scan does not give back the row that ended it.
        if !inside && !descending {
            self.reject(search.session, scan.table, search.request.exclusive, &found);
        }
        Ok(inside.then_some(found))
    }

    /// The record under the cursor, or `None` at the end of the index.
    fn seek(
        &mut self,
        search: &Search<'_>,
        range: &KeyRange,
        cursor: &Cursor,
        descending: bool,
    ) -> Result<Option<Shared<Record>>, Stop> {
        let table = self.table(search.scan.table);
        let records = &table.indexes[search.scan.index];
        let at = records.partition_point(|record| match &cursor.key {
            Some(key) => record.key < *key || record.key == *key && cursor.past != descending,
            None if descending => range.locate(&record.key).is_le(),
            None => range.locate(&record.key).is_lt(),
        });
        let record =
            if descending { at.checked_sub(1).map(|at| &records[at]) } else { records.get(at) }.cloned();
        if if descending { cursor.key.is_none() } else { record.is_none() } {
            let above = table.key_at(search.scan.index, at);
            self.lock_gap(search, &above)?;
        }
        Ok(record)
    }

    /// The row behind a secondary entry, locked unless the index alone can answer.
    fn fetch_row(
        &mut self,
        search: &mut Search<'_>,
        entry: &Record,
        wanted: bool,
    ) -> Result<Option<Row>, Stop> {
        let scan = search.scan;
        let key = &entry.key[self.schema(scan.table).indexes[scan.index].columns.len()..];
        let Some(record) = self.table(scan.table).record(0, key).cloned() else { return Ok(None) };
        if !wanted || scan.covering && !search.request.exclusive {
            let index = &self.schema(scan.table).indexes[scan.index];
            let mut rows = record.versions.iter().rev().filter_map(|version| record.row(version));
            return Ok(rows.find(|row| index.entry(&row.values, key) == entry.key));
        }
        Ok(match self.lock_record(search, 0, &record, Reach::Record, false)? {
            Taken::Locked => record.row(record.latest()),
            Taken::Skipped | Taken::Unlocked => None,
        })
    }

    fn lock_record(
        &mut self,
        search: &mut Search<'_>,
        index: usize,
        record: &Record,
        reach: Reach,
        semi_consistent: bool,
    ) -> Result<Taken, Stop> {
        let (session, table, exclusive) = (search.session, search.scan.table, search.request.exclusive);
        let claim = Claim { session, table, space: Space::Index(index), exclusive, reach, key: &record.key };
        if self.reveal_writer(&claim) {
            return Ok(Taken::Locked);
        }
        let claim = self.still_needed(&claim);
        match search.request.when_busy {
            WhenBusy::Fail if self.is_busy(&claim) => return Err(Stop::Busy(table)),
            WhenBusy::Skip if self.is_busy(&claim) => return Ok(Taken::Skipped),
            WhenBusy::ReadCommitted if semi_consistent && self.is_busy(&claim) => return Ok(Taken::Unlocked),
            _ => {}
        }
        search.fresh_lock = self.acquire(&claim)? && search.scan.index == 0;
        Ok(Taken::Locked)
    }

    fn lock_gap(&mut self, search: &Search<'_>, before: &Key) -> Result<(), Stop> {
        if !search.gaps {
            return Ok(());
        }
        let (session, table, exclusive) = (search.session, search.scan.table, search.request.exclusive);
        let reach = if before.is_empty() { Reach::NextKey } else { Reach::Gap };
        self.lock_entry(&Claim {
            session,
            table,
            space: Space::Index(search.scan.index),
            exclusive,
            reach,
            key: before,
        })
    }

    pub(super) fn lock_entry(&mut self, claim: &Claim<'_>) -> Result<(), Stop> {
        if self.reveal_writer(claim) { Ok(()) } else { self.acquire(&self.still_needed(claim)).map(drop) }
    }

    /// One who holds the record needs only its gap, for which nobody ever waits.
    fn still_needed<'a>(&self, claim: &Claim<'a>) -> Claim<'a> {
        let has_record = claim.reach == Reach::NextKey
            && !claim.key.is_empty()
            && self.holds(&Claim { reach: Reach::Record, ..*claim });
        if has_record { Claim { reach: Reach::Gap, ..*claim } } else { *claim }
    }

    /// An uncommitted change is a lock in itself, entered in the lock table only when another session
    /// comes across it. Returns whether the claimant's own change already covers the claim.
    fn reveal_writer(&mut self, claim: &Claim<'_>) -> bool {
        let Space::Index(index) = claim.space else { return false };
        let record = self.table(claim.table).record(index, claim.key);
        let Some(writer) = record.and_then(|record| self.uncommitted(record.latest())) else { return false };
        let implicit = Claim { session: writer, exclusive: true, reach: Reach::Record, ..*claim };
        if writer != claim.session && !self.holds(&implicit) {
            self.add_lock(&implicit);
        }
        writer == claim.session && claim.reach == Reach::Record
    }

    pub(super) fn intend(&mut self, session: SessionId, table: TableId, exclusive: bool) {
        let key = &Key::default();
        let claim = Claim { session, table, space: Space::Intention, exclusive, reach: Reach::Record, key };
        if !self.holds(&claim) {
            self.add_lock(&claim);
        }
    }

    pub(super) fn innodb_write(
        &mut self,
        session: SessionId,
        table: TableId,
        (old, new): (Option<&Row>, Option<&Values>),
        upsert: bool,
        progress: &mut Writing,
    ) -> Result<(), Stop> {
        while progress.step < 2 * self.schema(table).indexes.len() {
            self.write_step(session, table, (old, new), upsert, progress)?;
            *progress = progress.next();
        }
        Ok(())
    }

    /// Takes one step of a write on InnoDB, for a caller that checks foreign keys between the steps.
    /// If that fails, the caller uses [`Store::undo_write`].
    pub fn write_step(
        &mut self,
        session: SessionId,
        table: TableId,
        (old, new): (Option<&Row>, Option<&Values>),
        upsert: bool,
        progress: &Writing,
    ) -> Result<(), Stop> {
        self.intend(session, table, true);
        self.charge_keys(8);
        let (index, removes) = (progress.index(), progress.removes());
        let definition = &self.schema(table).indexes[index];
        let entry =
            |values: &Values, row: &Key| if index == 0 { row.clone() } else { definition.entry(values, row) };
        let before = old.map(|old| entry(&old.values, &old.key));
        let after = new.map(|new| entry(new, &progress.key));
        let stored = if index == 0 { new.cloned() } else { Some(Values::default()) };
        let Some(key) = (if removes { &before } else { &after }) else { return Ok(()) };
        let space = Space::Index(index);
        let claim = Claim { session, table, space, exclusive: true, reach: Reach::Record, key };
        if before == after {
            if index == 0 && removes {
                self.push_version(session, table, index, key, stored);
            }
        } else if removes {
            self.pass(&claim)?;
            self.push_version(session, table, index, key, None);
        } else if self.is_duplicate(&Claim { exclusive: upsert, ..claim }, index)? {
            return Err(Stop::Duplicate { table, index, values: new.cloned().unwrap_or_default() });
        } else {
            self.insert_entry(&claim, index, stored)?;
        }
        Ok(())
    }

    pub fn undo_write(&mut self, session: SessionId, progress: &Writing) {
        self.undo_to(session, progress.undo);
    }

    /// Locks the entries that could make this one a duplicate, deleted ones included, at every level.
    fn is_duplicate(&mut self, claim: &Claim<'_>, index: usize) -> Result<bool, Stop> {
        let definition = &self.schema(claim.table).indexes[index];
        let unique = &claim.key[..definition.columns.len()];
        if !definition.unique || unique.iter().any(Value::is_null) {
            return Ok(false);
        }
        let start = self.table(claim.table).indexes[index]
            .partition_point(|record| record.key[..unique.len()] < *unique);
        for at in start.. {
            let table = self.table(claim.table);
            let key = table.key_at(index, at);
            let equal = key.starts_with(unique);
            let live = equal && table.indexes[index][at].latest().values.is_some();
            if equal || index > 0 && at > start {
                let reach = if index == 0 { Reach::Record } else { Reach::NextKey };
                self.lock_entry(&Claim { reach, key: &key, ..*claim })?;
            }
            if live || !equal {
                return Ok(live);
            }
        }
        Ok(false)
    }

    fn insert_entry(&mut self, claim: &Claim<'_>, index: usize, values: Option<Values>) -> Result<(), Stop> {
        let table = self.table(claim.table);
        match table.find(index, claim.key) {
            // A deleted record is brought back to life, and no gap is entered.
            Ok(_) => self.pass(claim)?,
            Err(at) => {
                let next = table.key_at(index, at);
                self.pass(&Claim { reach: Reach::Insert, key: &next, ..*claim })?;
                self.inherit_gaps(claim.table, index, &next, claim.key, |_, lock| {
                    lock.reach != Reach::Record
                });
            }
        }
        self.push_version(claim.session, claim.table, index, claim.key, values);
        Ok(())
    }
}
