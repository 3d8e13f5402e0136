//! The lock table.
//!
//! One [`Lock`] covers all the records that a transaction has locked in the same way in one index, as
//! InnoDB's lock structures do. Their number counts towards a transaction's weight in a deadlock.

use super::{Engine, Isolation, SessionId, Stop, Store, TableId, TableMode, table::Key};

/// The `level` of a lock that outlives its transaction. There is one such entry for each time it was taken.
pub const OF_SESSION: u32 = u32::MAX;

/// PostgreSQL's transaction, at level 0, or what it has done since one of its savepoints.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Subtransaction {
    pub session: SessionId,
    pub level: u32,
}

/// PostgreSQL's locks on a row, from the weakest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RowMode {
    /// Keeps the row and its key. A foreign key takes this on the parent.
    KeyShare,
    Share,
    /// Taken by an `UPDATE` that leaves every unique key alone.
    NoKeyUpdate,
    Update,
}

impl RowMode {
    pub fn is_exclusive(self) -> bool {
        self >= Self::NoKeyUpdate
    }

    fn conflicts_with(self, other: Self) -> bool {
        let (weaker, stronger) = (self.min(other), self.max(other));
        stronger == Self::Update || stronger == Self::NoKeyUpdate && weaker != Self::KeyShare
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    /// The table's definition: shared by every statement, exclusive for DDL.
    Table,
    /// The other locks on a whole table.
    Mode(TableMode),
    /// A name, which belongs to no table.
    Name,
    /// InnoDB's IS and IX. They block nothing here, but they have weight.
    Intention,
    /// Records and gaps of an InnoDB index.
    Index(usize),
    /// PostgreSQL's marks in row headers. A session waits for the transaction that left one.
    Row(RowMode),
    /// PostgreSQL's queue for the row version at a heap position.
    Queue(u32, RowMode),
}

impl Space {
    /// The mode of a lock, if it is on a whole table. The weakest and the strongest are those of its definition.
    fn table_mode(self, exclusive: bool) -> Option<TableMode> {
        match self {
            Self::Table => Some(if exclusive { TableMode::AccessExclusive } else { TableMode::AccessShare }),
            Self::Mode(mode) => Some(mode),
            _ => None,
        }
    }

    /// The modes of two locks, if both are marks on rows or places in one row's queue.
    fn row_modes(self, other: Self) -> Option<(RowMode, RowMode)> {
        match (self, other) {
            (Self::Row(own), Self::Row(other)) => Some((own, other)),
            (Self::Queue(here, own), Self::Queue(there, other)) if here == there => Some((own, other)),
            _ => None,
        }
    }
}

/// What a lock on an index record covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Record,
    /// The gap before the record.
    Gap,
    /// The record and the gap before it.
    NextKey,
    /// The intention to insert into that gap.
    Insert,
}

#[derive(Debug, Clone, Hash)]
pub struct Lock {
    pub session: SessionId,
    pub table: TableId,
    pub space: Space,
    pub exclusive: bool,
    pub reach: Reach,
    /// Sorted. A waiting lock has one.
    pub keys: Vec<Key>,
    pub waiting: bool,
    /// The PostgreSQL subtransaction that took it.
    pub level: u32,
}

/// A lock that a session asks for.
#[derive(Debug, Clone, Copy)]
pub struct Claim<'a> {
    pub session: SessionId,
    pub table: TableId,
    pub space: Space,
    pub exclusive: bool,
    pub reach: Reach,
    pub key: &'a Key,
}

impl Lock {
    pub fn is_on(&self, table: TableId, space: Space, key: &Key) -> bool {
        self.table == table
            && (self.space == space || self.space.row_modes(space).is_some())
            && self.keys.binary_search(key).is_ok()
    }

    pub fn claim<'a>(&self, key: &'a Key) -> Claim<'a> {
        let Self { session, table, space, exclusive, reach, .. } = *self;
        Claim { session, table, space, exclusive, reach, key }
    }

    /// Whether the order of the two in the lock table can ever matter.
    pub fn may_queue_with(&self, other: &Self, crowded: bool) -> bool {
        let sharable = |lock: &Self| !lock.exclusive || lock.reach != Reach::Record;
        let first_holder_counts =
            crowded && matches!(self.space, Space::Index(_)) && (sharable(self) || sharable(other));
        self.session != other.session
            && self.table == other.table
            && (self.space == other.space
                || self.space.row_modes(other.space).is_some()
                || self.mode().and(other.mode()).is_some())
            && (self.waiting || other.waiting || first_holder_counts)
    }

    pub fn mode(&self) -> Option<TableMode> {
        self.space.table_mode(self.exclusive)
    }

    pub fn blocks(&self, claim: &Claim<'_>) -> bool {
        if let Some((held, wanted)) = self.mode().zip(claim.space.table_mode(claim.exclusive)) {
            return self.session != claim.session && self.table == claim.table && held.conflicts_with(wanted);
        }
        let supremum = matches!(claim.space, Space::Index(_)) && claim.key.is_empty();
        let overlaps = match claim.reach {
            Reach::Insert => matches!(self.reach, Reach::Gap | Reach::NextKey),
            // Gap locks only keep inserts out, so any number of them can coexist.
            Reach::Gap => false,
            Reach::Record | Reach::NextKey => {
                !supremum && matches!(self.reach, Reach::Record | Reach::NextKey)
            }
        };
        let modes = self.space.row_modes(claim.space);
        overlaps
            && self.session != claim.session
            && self.space != Space::Intention
            && modes.map_or(self.exclusive || claim.exclusive, |(held, wanted)| held.conflicts_with(wanted))
            && self.is_on(claim.table, claim.space, claim.key)
    }

    fn give_up(&mut self, key: &Key) {
        if let Ok(at) = self.keys.binary_search(key) {
            self.keys.remove(at);
        }
    }

    fn grants(&self, claim: &Claim<'_>) -> bool {
        self.session == claim.session
            && !self.waiting
            && (self.exclusive || !claim.exclusive)
            && self.space.row_modes(claim.space).is_none_or(|(held, wanted)| held >= wanted)
            && claim.reach != Reach::Insert
            && (self.reach == claim.reach || self.reach == Reach::NextKey)
            && self.is_on(claim.table, claim.space, claim.key)
    }
}

impl Store {
    pub(super) fn holds(&self, claim: &Claim<'_>) -> bool {
        self.charge_locks();
        self.charge_keys(2);
        self.locks.iter().any(|lock| lock.grants(claim))
    }

    /// Whether the claim must wait, and its place in the queue if that is not the end.
    ///
    /// A table lock goes ahead of those who wait for its own session's. An upgrade of a record lock
    /// does not, which is how two readers of a row come to a deadlock.
    fn place(&self, claim: &Claim<'_>) -> (bool, Option<usize>) {
        let waits_for_claimant = |waiter: &Lock| {
            let mut own = self.locks.iter().filter(|own| own.session == claim.session && !own.waiting);
            self.charge_locks();
            let may_be_passed = waiter.mode().is_some() || waiter.space == Space::Name;
            may_be_passed && own.any(|own| own.blocks(&waiter.claim(claim.key)))
        };
        let (mut busy, mut place) = (false, None);
        for (at, lock) in self.locks.iter().enumerate().filter(|(_, lock)| lock.blocks(claim)) {
            if lock.waiting && (place.is_some() || waits_for_claimant(lock)) {
                place = place.or(Some(at));
            } else {
                busy = true;
            }
        }
        (busy, place)
    }

    pub(super) fn is_busy(&self, claim: &Claim<'_>) -> bool {
        !self.holds(claim) && self.place(claim).0
    }

    /// Takes a lock or waits for it. Returns whether the session did not hold it before.
    pub(super) fn acquire(&mut self, claim: &Claim<'_>) -> Result<bool, Stop> {
        let is_unlockable = matches!(claim.space, Space::Index(_)) && !self.table(claim.table).transactional;
        if is_unlockable || self.holds(claim) {
            return Ok(false);
        }
        match self.place(claim) {
            (false, None) => self.add_lock(claim),
            (waiting, place) => {
                let lock = self.new_lock(claim, waiting);
                self.locks.insert(place.unwrap_or(self.locks.len()), lock);
                if waiting {
                    return Err(self.wait_for_lock(claim.session));
                }
            }
        }
        Ok(true)
    }

    /// Waits if the claim is blocked, and otherwise leaves no trace: the change itself will be the lock.
    pub(super) fn pass(&mut self, claim: &Claim<'_>) -> Result<(), Stop> {
        if self.is_busy(claim) { self.acquire(claim).map(drop) } else { Ok(()) }
    }

    pub(super) fn new_lock(&self, claim: &Claim<'_>, waiting: bool) -> Lock {
        let Claim { session, table, space, exclusive, reach, key } = *claim;
        let level = if self.engine == Engine::Postgres { self.transaction(session).level } else { 0 };
        Lock { session, table, space, exclusive, reach, keys: vec![key.clone()], waiting, level }
    }

    /// Records a lock as granted, whoever else has one.
    pub(super) fn add_lock(&mut self, claim: &Claim<'_>) {
        self.charge_locks();
        let new = self.new_lock(claim, false);
        let kind = |l: &Lock| (l.session, l.table, l.space, l.exclusive, l.reach, l.waiting, l.level);
        let queued =
            self.locks.iter().any(|lock| lock.waiting && lock.is_on(claim.table, claim.space, claim.key));
        match self.locks.iter_mut().find(|lock| !queued && kind(lock) == kind(&new)) {
            Some(lock) => {
                if let Err(at) = lock.keys.binary_search(claim.key) {
                    lock.keys.insert(at, claim.key.clone());
                    let moved = lock.keys.len() - at;
                    self.charge(4 + moved as u64 / 8);
                }
            }
            None => self.locks.push(new),
        }
    }

    pub(super) fn unlock(&mut self, claim: &Claim<'_>) {
        let same = |lock: &&mut Lock| lock.grants(claim) && lock.exclusive == claim.exclusive;
        if let Some(lock) = self.locks.iter_mut().find(same) {
            lock.give_up(claim.key);
        }
        self.wake();
    }

    /// Releases the locks of a subtransaction and those within it; level 0 is the whole transaction.
    pub(super) fn release_from(&mut self, session: SessionId, level: u32) {
        self.locks.retain(|lock| lock.session != session || lock.level < level || lock.level == OF_SESSION);
        self.xids.retain(|xid| xid.session != session || xid.level < level);
    }

    /// Gives `heir` a gap lock for each lock on `key` that passes the test.
    pub(super) fn inherit_gaps(
        &mut self,
        table: TableId,
        index: usize,
        key: &Key,
        heir: &Key,
        test: fn(&Self, &Lock) -> bool,
    ) {
        self.charge_locks();
        let reach = if heir.is_empty() { Reach::NextKey } else { Reach::Gap };
        let passed_on = |lock: &&Lock| {
            lock.is_on(table, Space::Index(index), key) && lock.reach != Reach::Insert && test(self, lock)
        };
        let claims: Vec<_> =
            self.locks.iter().filter(passed_on).map(|lock| Claim { reach, ..lock.claim(heir) }).collect();
        claims.iter().for_each(|claim| self.add_lock(claim));
    }

    /// When an insert is undone, its record's locks pass to the gap, and those who waited for it try again.
    pub(super) fn bequeath_locks(&mut self, table: TableId, index: usize, key: &Key, heir: &Key) {
        self.inherit_gaps(table, index, key, heir, |store, lock| {
            !lock.exclusive || store.isolation(lock.session) >= Isolation::RepeatableRead
        });
        for lock in self.locks.iter_mut().filter(|lock| lock.is_on(table, Space::Index(index), key)) {
            lock.give_up(key);
            lock.waiting = false;
        }
    }
}
