//! Transaction locks: the managed ones of the platform, and those that the DBMS takes.

use super::{
    base::{CODE, Dbms, Entity, EntityKind, LockMode, REF},
    infobase::Infobase,
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_store::managed::{self, Cell, Condition, Lock, Mode, Region};
use txlab_vm::{Context, Platform, Stop, VmResult};

/// The field by which totals splitting keeps the writes of different sessions apart.
pub const SPLITTER: u16 = u16::MAX;

/// How many locks are compared for one unit of the machine's work budget.
const COMPARISONS_PER_UNIT: usize = 32;

#[derive(Debug, Clone, Copy)]
pub struct Space {
    pub table: usize,
    /// A register's record sets, which are locked apart from its records.
    pub record_sets: bool,
    /// The DBMS knows nothing of managed locks, so its locks have spaces of their own.
    pub dbms: bool,
}

impl Space {
    pub fn of(entity: &Entity) -> Self {
        Self { table: entity.table, record_sets: false, dbms: false }
    }

    pub fn decode(space: u32) -> Self {
        Self { table: space as usize / 4, record_sets: space & 2 != 0, dbms: space & 1 != 0 }
    }

    pub fn lock(self, region: Region, mode: Mode) -> Lock {
        Lock {
            space: self.table as u32 * 4 + u32::from(self.record_sets) * 2 + u32::from(self.dbms),
            region,
            mode,
        }
    }
}

/// The region where these fields have the row's values.
pub fn region_of(row: &[Cell], fields: impl IntoIterator<Item = usize>) -> Region {
    let mut region = Region::default();
    for field in fields {
        region.set(field as u16, Condition::Equal(row[field].clone()));
    }
    region
}

/// Whether the DBMS can find rows by this field, and so lock only those.
pub fn is_indexed(entity: &Entity, field: usize) -> bool {
    match entity.kind {
        EntityKind::Catalog | EntityKind::Document => field == REF || field == CODE,
        EntityKind::Section => field == REF,
        _ => entity.lock_fields.contains(&field),
    }
}

/// A part of a table that was read.
pub struct Reading {
    pub table: usize,
    pub region: Region,
    pub for_update: bool,
}

impl Infobase {
    pub fn takes_managed_locks(&self, client: usize) -> bool {
        self.base.settings.lock_mode != LockMode::Automatic && self.exclusive != Some(client)
    }

    pub fn locks_reads(&self, cx: &Context) -> bool {
        self.in_transaction(cx.client)
            && (self.transaction(cx).automatic || self.base.settings.dbms == Dbms::File)
    }

    fn dbms_lock(&self, cx: &Context, space: Space, region: Region, mode: Mode) -> Lock {
        let whole_table = match self.base.settings.dbms {
            Dbms::File => true,
            Dbms::PostgreSql => self.transaction(cx).automatic,
            Dbms::MsSql => false,
        };
        let space = Space { dbms: true, record_sets: space.record_sets && !whole_table, ..space };
        space.lock(if whole_table { Region::default() } else { region }, mode)
    }

    /// The DBMS locks that reading takes, which is none in a managed transaction on a server.
    pub fn read_locks(&self, cx: &Context, readings: Vec<Reading>) -> Vec<Lock> {
        if !self.locks_reads(cx) {
            return Vec::new();
        }
        let mut locks = Vec::new();
        for Reading { table, region, for_update } in readings {
            let entity = &self.base.entities[self.base.entities[table].parent.unwrap_or(table)];
            let mode = if for_update && self.transaction(cx).automatic { Mode::Update } else { Mode::Shared };
            if entity.kind != EntityKind::Enum {
                locks.push(self.dbms_lock(cx, Space::of(entity), region, mode));
            }
        }
        locks
    }

    /// Begins a step that reads one part of one table.
    pub fn read_step(
        &mut self,
        cx: &mut Context,
        table: usize,
        region: Region,
        describe: &dyn Fn() -> Message,
    ) -> VmResult<()> {
        self.access(cx, describe)?;
        self.acquire(cx, self.read_locks(cx, vec![Reading { table, region, for_update: false }]))
    }

    /// Takes the exclusive locks of a write. The DBMS may know the rows by other fields than the platform.
    pub fn lock_for_write(
        &mut self,
        cx: &mut Context,
        managed: &[(Space, Region)],
        stored: &[(Space, Region)],
    ) -> VmResult<()> {
        let settings = &self.base.settings;
        let mut locks = Vec::new();
        if self.takes_managed_locks(cx.client) {
            locks.extend(managed.iter().map(|(space, region)| space.lock(region.clone(), Mode::Exclusive)));
        }
        // Where every transaction is managed, the server's row locks add nothing to the managed ones.
        if settings.lock_mode != LockMode::Managed || settings.dbms == Dbms::File {
            locks.extend(
                stored
                    .iter()
                    .map(|(space, region)| self.dbms_lock(cx, *space, region.clone(), Mode::Exclusive)),
            );
        }
        self.acquire(cx, locks)
    }

    /// Call it after [`Self::access`] and before changing anything: a wait repeats the whole operation.
    pub fn acquire(&mut self, cx: &mut Context, mut locks: Vec<Lock>) -> VmResult<()> {
        if self.is_backstage(cx.client) {
            return Ok(());
        }
        locks.dedup();
        let held: usize = (0..self.sessions.len()).map(|session| self.locks.held(session).len()).sum();
        cx.charge(locks.len().saturating_mul(held + locks.len()) / COMPARISONS_PER_UNIT)?;
        for lock in &locks {
            self.show(cx, Space::decode(lock.space).table);
        }
        loop {
            match self.locks.request(cx.client, locks.clone()) {
                managed::LockOutcome::Granted { escalated } => {
                    for space in escalated {
                        cx.emit(EventKind::Lock, || {
                            Message::new("onec-event-escalation").with("space", self.space_name(space))
                        });
                    }
                    return Ok(());
                }
                managed::LockOutcome::Waiting => {
                    let client = cx.client;
                    cx.emit(EventKind::Wait, || {
                        let blockers = self.locks.blockers(client);
                        Message::new("onec-event-wait").with("clients", self.client_names(&blockers))
                    });
                    return Err(cx.wait(Some(self.base.settings.lock_timeout)));
                }
                managed::LockOutcome::Deadlock { with } if self.base.settings.deadlock_victim_is_waiter => {
                    self.locks.withdraw(with);
                    Rc::make_mut(&mut self.sessions[with]).is_victim = true;
                }
                managed::LockOutcome::Deadlock { .. } => {
                    cx.facts.waited = true;
                    return Err(self.lock_conflict(cx, FailureKind::Deadlock));
                }
            }
        }
    }

    /// A timeout or a deadlock.
    pub fn lock_conflict(&mut self, cx: &mut Context, kind: FailureKind) -> Stop {
        let reason = if kind == FailureKind::Deadlock {
            cx.facts.deadlocked = true;
            cx.facts.deadlocks += 1;
            cx.locale.pick("Неустранимый конфликт блокировок", "Unresolvable lock conflict")
        } else {
            cx.locale.pick(
                "Превышено максимальное время ожидания предоставления блокировки",
                "Maximum idle time for lock access has been exceeded",
            )
        };
        let conflict = cx
            .locale
            .pick("Конфликт блокировок при выполнении транзакции", "Lock conflict during the transaction");
        self.database_error(cx, kind, &format!("{conflict}:\n{reason}"))
    }
}
