//! Transaction locks: the managed ones of the platform, and those that the DBMS takes.

use crate::{
    base::{Dbms, EntityKind, LockMode},
    infobase::Infobase,
    regions::{Reading, Space, comparison_work},
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_store::managed::{Lock, LockOutcome, Mode, Region};
use txlab_vm::{Context, Platform, Stop, VmResult, bsl::cost};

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
        cx.charge(comparison_work(&locks, cost::CALL + self.held_locks() + locks.len() / 2))?;
        for lock in &locks {
            self.show(cx, Space::decode(lock.space).table);
        }
        loop {
            match self.locks.request(cx.client, locks.clone()) {
                LockOutcome::Granted { escalated } => {
                    for space in escalated {
                        cx.emit(EventKind::Lock, || {
                            Message::new("onec-event-escalation").with("space", self.space_name(space))
                        });
                    }
                    return Ok(());
                }
                LockOutcome::Waiting => {
                    let client = cx.client;
                    cx.emit(EventKind::Wait, || {
                        let blockers = self.locks.blockers(client);
                        Message::new("onec-event-wait").with("clients", self.client_names(&blockers))
                    });
                    return Err(cx.wait(Some(self.base.settings.lock_timeout)));
                }
                LockOutcome::Deadlock { with } if self.base.settings.deadlock_victim_is_waiter => {
                    self.locks.withdraw(with);
                    Rc::make_mut(&mut self.sessions[with]).is_victim = true;
                }
                LockOutcome::Deadlock { .. } => {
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
