//! How each engine looks for the rows at the other end of a foreign key.

use super::{
    Isolation, Reach, Row, Scan, SessionId, Stop, Store, TableId, Value,
    locks::{Claim, Space},
};

/// InnoDB's search of an index for the entries that start with a key.
#[derive(Debug, Clone, Copy)]
pub struct Lookup<'a> {
    pub table: TableId,
    pub index: usize,
    pub key: &'a [Value],
    /// The row that it found last.
    pub after: Option<&'a Row>,
    /// The row is going to be changed, and so is locked exclusively.
    pub cascades: bool,
}

impl Store {
    /// InnoDB: the next live row, with a shared lock on its entry. Where there is none, the gap is locked
    /// instead, from REPEATABLE READ up.
    pub fn next_reference(&mut self, session: SessionId, lookup: Lookup<'_>) -> Result<Option<Row>, Stop> {
        let Lookup { table, index, key: wanted, after, cascades } = lookup;
        self.intend(session, table, false);
        let gaps = self.isolation(session) >= Isolation::RepeatableRead;
        let definition = self.schema(table).indexes[index].clone();
        let last = after
            .map(|row| if index == 0 { row.key.clone() } else { definition.entry(&row.values, &row.key) });
        let mut at = self.table(table).indexes[index].partition_point(|record| match &last {
            Some(last) => record.key <= *last,
            None => record.key[..wanted.len()] < *wanted,
        });
        loop {
            self.charge_keys(8);
            let key = &self.table(table).key_at(index, at);
            let claim = Claim {
                session,
                table,
                space: Space::Index(index),
                exclusive: false,
                reach: Reach::Record,
                key,
            };
            if !key.starts_with(wanted) {
                if gaps {
                    self.lock_entry(&Claim {
                        reach: if key.is_empty() { Reach::NextKey } else { Reach::Gap },
                        ..claim
                    })?;
                }
                return Ok(None);
            }
            let live = self.table(table).indexes[index][at].latest().values.is_some();
            self.lock_entry(&Claim {
                reach: if gaps && !live { Reach::NextKey } else { Reach::Record },
                ..claim
            })?;
            at += 1;
            if !live {
                continue;
            }
            let key = &if index == 0 { key.clone() } else { key[definition.columns.len()..].into() };
            if cascades {
                self.intend(session, table, true);
                self.lock_entry(&Claim { space: Space::Index(0), exclusive: true, key, ..claim })?;
            }
            let record = self.table(table).record(0, key);
            let mut rows = record
                .into_iter()
                .flat_map(|record| record.versions.iter().rev().map(|version| record.row(version)));
            // The entry may still be there while the row's deletion waits on its way through the indexes.
            if let Some(row) = if cascades { rows.next().flatten() } else { rows.flatten().next() } {
                return Ok(Some(row));
            }
        }
    }

    /// PostgreSQL: reads as a trigger's own query does, which sees the running statement's changes.
    /// With `latest`, it sees every commit even above READ COMMITTED.
    pub fn read_for_trigger(
        &mut self,
        session: SessionId,
        scan: &Scan,
        latest: bool,
    ) -> Result<Vec<Row>, Stop> {
        let transaction = self.transaction_mut(session);
        let (statement, snapshot) = (transaction.statement, transaction.snapshot.clone());
        transaction.statement = transaction.undo.len();
        if latest || transaction.isolation < Isolation::RepeatableRead {
            transaction.snapshot = None;
        }
        let rows = self.postgres_read(session, scan);
        let transaction = self.transaction_mut(session);
        (transaction.statement, transaction.snapshot) = (statement, snapshot);
        rows
    }

    /// Whether the session's own transaction wrote this version.
    pub fn is_own(&self, session: SessionId, table: TableId, row: &Row) -> bool {
        let versions = self.table(table).record(0, &row.key).into_iter().flat_map(|record| &record.versions);
        versions
            .rev()
            .find(|version| version.position == row.position)
            .is_some_and(|version| self.uncommitted(version) == Some(session))
    }

    /// Whether a row's latest version was committed after the snapshot that the transaction keeps.
    pub fn is_newer_than_snapshot(&self, session: SessionId, table: TableId, row: &Row) -> bool {
        let transaction = self.transaction(session);
        let kept =
            transaction.snapshot.as_ref().filter(|_| transaction.isolation >= Isolation::RepeatableRead);
        let latest = self.table(table).record(0, &row.key).map(|record| record.latest());
        kept.zip(latest)
            .is_some_and(|(kept, latest)| self.uncommitted(latest).is_none() && !kept.includes(latest.writer))
    }
}
