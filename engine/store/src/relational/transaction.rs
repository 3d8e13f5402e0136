//! Transactions: snapshots, the undo log, savepoints and the clearing of old versions.

use super::{
    Cursor, Engine, Isolation, Reach, RowMode, SessionId, Shared, Stop, Store, TableId, TableMode, Value,
    Values,
    locks::{Claim, Lock, Space},
    table::{Key, Record, Table, TransactionId, Version},
    weight,
};
use std::rc::Rc;

/// How many transactions each session had ended.
#[derive(Debug, Clone, Hash)]
pub struct Snapshot(Rc<[u32]>);

impl Snapshot {
    pub fn includes(&self, writer: Option<TransactionId>) -> bool {
        writer.is_none_or(|id| self.0.get(id.session).is_some_and(|&ended| id.number < ended))
    }
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Session {
    /// Its transactions that left a trace. It is also the number of the current one.
    ended: u32,
    pub active: bool,
    pub transaction: Transaction,
}

#[derive(Debug, Clone, Hash)]
pub struct Transaction {
    pub isolation: Isolation,
    pub snapshot: Option<Snapshot>,
    pub undo: Shared<Vec<Undo>>,
    /// The length of the undo log when the statement began.
    pub statement: usize,
    /// Grows with each savepoint.
    pub level: u32,
    /// It has used a table.
    pub touched: bool,
    pub wrote: bool,
    /// Another session's request chose it to break a deadlock.
    pub victim: bool,
    /// Where the waiting operation stopped.
    pub scanning: Option<Cursor>,
    pub writing: Option<Writing>,
    pub awaits_name: bool,
    /// Of a deferrable transaction: those that could yet make its snapshot unsafe.
    pub rivals: Option<Rc<[TransactionId]>>,
}

impl Default for Transaction {
    fn default() -> Self {
        Self {
            isolation: Isolation::ReadCommitted,
            snapshot: None,
            undo: Shared::default(),
            statement: 0,
            level: 0,
            touched: false,
            wrote: false,
            victim: false,
            scanning: None,
            writing: None,
            awaits_name: false,
            rivals: None,
        }
    }
}

/// A row on its way into the indexes, one after another.
#[derive(Debug, Clone, Hash)]
pub struct Writing {
    /// On InnoDB each index takes two steps: out with the old entry, in with the new.
    pub(super) step: usize,
    pub(super) undo: usize,
    pub(super) key: Key,
}

impl Writing {
    pub fn index(&self) -> usize {
        self.step / 2
    }

    pub fn removes(&self) -> bool {
        self.step.is_multiple_of(2)
    }

    pub fn next(&self) -> Self {
        Self { step: self.step + 1, ..self.clone() }
    }
}

#[derive(Debug, Clone, Hash)]
pub enum Undo {
    Version {
        table: TableId,
        index: usize,
        key: Key,
    },
    Table(TableId, Option<Shared<Table>>),
    /// A change of a table that is gone for good, whose place savepoints still count.
    Kept,
}

/// A savepoint.
#[derive(Debug, Clone, Copy, Default, Hash)]
pub struct Mark {
    undo: usize,
    level: u32,
    touched: bool,
}

impl Store {
    pub fn connect(&mut self) -> SessionId {
        self.sessions.push(Session::default());
        self.sessions.len() - 1
    }

    /// Rolls every transaction back and forgets the sessions, leaving the committed data.
    pub fn disconnect_all(&mut self) {
        self.waiters.clear();
        self.locks.clear();
        for session in 0..self.sessions.len() {
            self.rollback(session);
        }
        self.sessions.clear();
    }

    pub(super) fn transaction(&self, session: SessionId) -> &Transaction {
        &self.sessions[session].transaction
    }

    pub(super) fn transaction_mut(&mut self, session: SessionId) -> &mut Transaction {
        &mut self.sessions[session].transaction
    }

    pub(super) fn current(&self, session: SessionId) -> TransactionId {
        TransactionId { session, number: self.sessions[session].ended }
    }

    /// The session that wrote a version and has not committed it.
    pub(super) fn uncommitted(&self, version: &Version) -> Option<SessionId> {
        version.writer.filter(|&id| id == self.current(id.session)).map(|id| id.session)
    }

    /// Starts a transaction, or sets the level of one that has not read yet.
    pub fn begin(&mut self, session: SessionId, isolation: Isolation) {
        self.sessions[session].active = true;
        self.transaction_mut(session).isolation = isolation;
    }

    pub fn is_active(&self, session: SessionId) -> bool {
        self.sessions[session].active
    }

    /// Whether no other session has a transaction that has used a table.
    pub fn is_alone(&self, session: SessionId) -> bool {
        (0..self.sessions.len()).all(|other| other == session || !self.has_started(other))
    }

    /// Whether the transaction has used a table.
    pub fn has_started(&self, session: SessionId) -> bool {
        self.transaction(session).touched
    }

    pub fn isolation(&self, session: SessionId) -> Isolation {
        self.transaction(session).isolation
    }

    /// The row changes that a commit would store.
    pub fn changed_rows(&self, session: SessionId) -> usize {
        self.transaction(session)
            .undo
            .iter()
            .filter(|undo| matches!(undo, Undo::Version { index: 0, .. }))
            .count()
    }

    pub(super) fn fresh_snapshot(&self) -> Snapshot {
        Snapshot(self.sessions.iter().map(|session| session.ended).collect())
    }

    /// Takes a snapshot, unless the transaction or its statement already has one.
    pub fn take_snapshot(&mut self, session: SessionId, read_only: bool) {
        if self.transaction(session).snapshot.is_none() {
            let (id, snapshot) = (self.current(session), self.fresh_snapshot());
            let transaction = self.transaction_mut(session);
            (transaction.snapshot, transaction.touched) = (Some(snapshot), true);
            if self.engine == Engine::Postgres && self.isolation(session) == Isolation::Serializable {
                self.serializable.join(id, read_only);
            }
        }
    }

    /// Which version of a record a snapshot shows, the session's own changes up to `own` included.
    pub(super) fn visible(
        &self,
        session: SessionId,
        snapshot: &Snapshot,
        own: usize,
        record: &Record,
    ) -> Option<usize> {
        let current = Some(self.current(session));
        record.versions.iter().rposition(|version| {
            if version.writer == current { version.undo < own } else { snapshot.includes(version.writer) }
        })
    }

    pub(super) fn push_version(
        &mut self,
        session: SessionId,
        table: TableId,
        index: usize,
        key: &Key,
        values: Option<Values>,
    ) {
        let (writer, heap) = (Some(self.current(session)), self.engine == Engine::Postgres);
        self.charge_version(table, index, key, values.as_deref().unwrap_or_default());
        let space = Space::Row(RowMode::Update);
        let revokes_key =
            heap && self.holds(&Claim { session, table, space, exclusive: true, reach: Reach::Record, key });
        let transaction = self.transaction_mut(session);
        let (undo, level) = (transaction.undo.len(), transaction.level);
        transaction.undo.edit().push(Undo::Version { table, index, key: key.clone() });
        transaction.wrote = true;
        let table = self.table_mut(table);
        table.has_history = true;
        table.positions += u32::from(heap);
        let position = if heap { table.positions } else { 0 };
        let keeps_keys = |old: &&Version| {
            let pair = old.values.as_ref().zip(values.as_ref());
            pair.is_some_and(|(old, new)| {
                table.schema.indexes.iter().all(|index| index.pick(old) == index.pick(new))
            })
        };
        let previous = heap.then(|| table.record(index, key)).flatten().map(|record| record.latest());
        let root = previous.filter(keeps_keys).map_or(position, |old| old.root);
        let version = Version { writer, values, position, root, undo, level, revokes_key };
        match table.find(index, key) {
            Ok(at) => table.indexes[index][at].edit().versions.push(version),
            Err(at) => table.indexes[index]
                .insert(at, Shared::new(Record { key: key.clone(), versions: vec![version] })),
        }
    }

    /// The record is copied and hashed anew with all its versions, and a new one moves those after it.
    /// Undoing the change is paid for here too.
    fn charge_version(&mut self, table: TableId, index: usize, key: &Key, values: &[Value]) {
        let stored = self.table(table);
        let (copied, hashed, moved) = match stored.find(index, key) {
            Ok(at) => {
                let versions = &stored.indexes[index][at].versions;
                let values = versions.iter().filter_map(|version| version.values.as_deref());
                (versions.len(), values.map(weight).sum(), 0)
            }
            Err(at) => (1, 0, stored.indexes[index].len() - at),
        };
        let indexed = stored.schema.indexes.iter().flat_map(|index| &index.columns);
        let (columns, width) = indexed
            .filter_map(|&column| values.get(column))
            .fold((0, 0), |(columns, width), value| (columns + 1, width + value.text_size()));
        self.meter.widest_key = self.meter.widest_key.max(width + 8 * (columns - columns.min(4)));
        self.charge_memory(160 + weight(key) + weight(values) + 56 * copied as u64);
        self.charge(hashed / 16 + moved as u64 / 8);
        self.charge_keys(8);
    }

    /// Puts the changes after this place in the undo log beyond the reach of any rollback or snapshot.
    pub(super) fn make_permanent(&mut self, session: SessionId, length: usize) {
        for undo in self.transaction_mut(session).undo.edit().split_off(length) {
            let Undo::Version { table, index, key } = undo else { continue };
            let table = self.table_mut(table);
            let Ok(at) = table.find(index, &key) else { continue };
            match table.indexes[index][at].latest().values.clone() {
                Some(values) => table.indexes[index][at].edit().versions = vec![Version::settled(values)],
                None => drop(table.indexes[index].remove(at)),
            }
        }
    }

    pub(super) fn undo_to(&mut self, session: SessionId, length: usize) {
        let is_tracked = self.serializable.tracks(self.current(session));
        while self.transaction(session).undo.len() > length {
            match self.transaction_mut(session).undo.edit().pop() {
                Some(Undo::Version { table: id, index, key }) => {
                    let table = self.table_mut(id);
                    let Ok(at) = table.find(index, &key) else { continue };
                    let undone = table.indexes[index][at].latest();
                    table
                        .undone
                        .extend(undone.values.clone().filter(|_| is_tracked && !undone.is_heap_only()));
                    if table.indexes[index][at].versions.len() > 1 {
                        table.indexes[index][at].edit().versions.pop();
                    } else {
                        table.indexes[index].remove(at);
                        let heir = table.key_at(index, at);
                        self.bequeath_locks(id, index, &key, &heir);
                    }
                }
                Some(Undo::Table(id, table)) => self.tables[id] = table,
                Some(Undo::Kept) | None => {}
            }
        }
    }

    /// Ends a statement, undoing it if it failed. InnoDB keeps its locks even then.
    pub fn end_statement(&mut self, session: SessionId, failed: bool) {
        if failed {
            self.stop_waiting(session);
            self.undo_to(session, self.transaction(session).statement);
            self.wake();
        } else if self.engine == Engine::InnoDb {
            self.keep_definitions(session);
        }
        let transaction = self.transaction_mut(session);
        transaction.statement = transaction.undo.len();
        (transaction.scanning, transaction.writing, transaction.awaits_name) = (None, None, false);
        if transaction.isolation < Isolation::RepeatableRead {
            transaction.snapshot = None;
        }
    }

    /// No rollback undoes MariaDB's DDL, not even that of a temporary table, which does not commit.
    /// The rows that `CREATE TABLE … SELECT` has put there stay with it.
    fn keep_definitions(&mut self, session: SessionId) {
        let Transaction { undo, statement, .. } = self.transaction(session);
        if !undo.iter().skip(*statement).any(|undo| matches!(undo, Undo::Table(..))) {
            return;
        }
        self.make_permanent(session, *statement);
        for undo in self.sessions[session].transaction.undo.edit() {
            if matches!(undo, Undo::Version { table, .. } if self.tables[*table].is_none()) {
                *undo = Undo::Kept;
            }
        }
    }

    pub fn savepoint(&mut self, session: SessionId) -> Mark {
        let transaction = self.transaction_mut(session);
        transaction.level += 1;
        Mark { undo: transaction.undo.len(), level: transaction.level, touched: transaction.touched }
    }

    pub fn rollback_to(&mut self, session: SessionId, mark: Mark) {
        if self.engine == Engine::InnoDb && !mark.touched {
            // The server had not told InnoDB of the transaction yet, so InnoDB rolls all of it back.
            let isolation = self.isolation(session);
            self.rollback(session);
            return self.begin(session, isolation);
        }
        self.undo_to(session, mark.undo);
        let transaction = self.transaction_mut(session);
        (transaction.statement, transaction.level) = (mark.undo, mark.level);
        if self.engine == Engine::Postgres {
            self.release_from(session, mark.level);
        }
        self.wake();
    }

    /// After a refusal the transaction has been rolled back.
    pub fn commit(&mut self, session: SessionId) -> Result<(), Stop> {
        let (id, wrote) = (self.current(session), self.transaction(session).wrote);
        let tracked = self.serializable.tracks(id);
        if let Err(stop) = self.serializable.commit(id, wrote) {
            self.rollback(session);
            return Err(stop);
        }
        self.sessions[session].ended += u32::from(wrote || tracked);
        self.end(session);
        Ok(())
    }

    pub fn rollback(&mut self, session: SessionId) {
        self.stop_waiting(session);
        self.undo_to(session, 0);
        self.serializable.leave(self.current(session));
        self.end(session);
    }

    fn end(&mut self, session: SessionId) {
        self.release_from(session, 0);
        self.sessions[session].active = false;
        self.sessions[session].transaction = Transaction::default();
        self.wake();
        if self.sessions.iter().all(|session| session.transaction.snapshot.is_none()) {
            self.clear_history();
        }
    }

    /// Whether the session holds a lock that ordinary statements can meet, an uncommitted change included.
    pub fn holds_locks(&self, session: SessionId) -> bool {
        let obstructs =
            |lock: &Lock| lock.mode().map_or(lock.space != Space::Intention, |mode| mode >= TableMode::Share);
        !self.transaction(session).undo.is_empty()
            || self
                .locks
                .iter()
                .any(|l| l.session == session && obstructs(l) && !l.waiting && !l.keys.is_empty())
    }

    /// Drops the versions that nobody can see any more. InnoDB's deleted records stay, as until a purge.
    fn clear_history(&mut self) {
        let (now, keeps_deleted) = (self.fresh_snapshot(), self.engine == Engine::InnoDb);
        for table in self.tables.iter_mut().flatten().filter(|table| table.has_history) {
            let table = table.edit();
            table.created_by = table.created_by.filter(|&id| !now.includes(Some(id)));
            table.has_history = table.created_by.is_some();
            table.undone.clear();
            for records in &mut table.indexes {
                records.retain_mut(|record| {
                    let committed = record.versions.iter().rposition(|version| now.includes(version.writer));
                    if let Some(last) = committed.filter(|&last| record.versions[last].writer.is_some()) {
                        let versions = &mut record.edit().versions;
                        versions.drain(..last);
                        versions[0] = Version {
                            writer: None,
                            undo: 0,
                            level: 0,
                            revokes_key: false,
                            ..versions[0].clone()
                        };
                    }
                    table.has_history |= record.latest().writer.is_some();
                    keeps_deleted || record.latest().writer.is_some() || record.latest().values.is_some()
                });
            }
        }
    }
}
