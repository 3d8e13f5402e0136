//! The state that sessions share, and what every operation goes through: the step, its failure and its time.

use crate::{
    base::{Base, CODE, Dbms, LockMode},
    failures::failed_transaction,
    identifiers::Identifiers,
    parsed_queries::ParsedQueries,
    regions::comparison_work,
    session::{ObjectLock, Session, Transaction},
    values::weighing_work,
};
use std::{collections::BTreeMap, hash::Hash, rc::Rc};
use txlab_base::{Message, hash::weight};
use txlab_explore::{
    trace::{EventKind, Snapshot},
    world::{FailureKind, Table},
};
use txlab_store::managed::{Cell, Data, LockManager, Sight};
use txlab_vm::{Context, Fingerprint, Platform, Stop, Turn, VmResult, bsl::Frozen, fingerprint};

#[derive(Clone)]
pub struct Infobase {
    pub base: Rc<Base>,
    pub data: Data,
    pub locks: LockManager,
    pub object_locks: Vec<ObjectLock>,
    /// The last one is for the preparation and probes.
    pub sessions: Vec<Rc<Session>>,
    /// Who has the exclusive mode.
    pub exclusive: Option<usize>,
    /// For each table, the highest automatic code given out. A rollback does not give it back.
    pub last_codes: Rc<Vec<u64>>,
    /// The same for each table and prefix that a code was asked for with.
    pub last_prefixed_codes: Rc<BTreeMap<(usize, Rc<str>), u64>>,
    // These two only say what a digest stands for, so they are no part of the state.
    pub identifiers: Rc<Identifiers>,
    pub storages: Rc<BTreeMap<u64, Rc<Frozen>>>,
    // The rest has no effect on a run.
    /// The memory that it holds beside rows and locks, with the copies that it has had to make.
    pub kept_bytes: u64,
    pub viewing_work: Rc<std::cell::Cell<u64>>,
    pub names: Rc<[String]>,
    pub queries: Rc<ParsedQueries>,
    /// One bit per table that the timeline shows.
    pub shown: u128,
}

impl Infobase {
    pub fn new(base: Rc<Base>, data: &Data, names: Vec<String>) -> Self {
        let sessions = names.len() + 1;
        let highest_code = |table| {
            let rows = data.scan(Sight::Committed, table, &[]);
            rows.iter().filter_map(|row| code_number(&row[CODE])).max().unwrap_or(0)
        };
        let last_codes = base
            .entities
            .iter()
            .map(|entity| if entity.kind.is_object() { highest_code(entity.table) } else { 0 });
        Self {
            last_codes: Rc::new(last_codes.collect()),
            locks: LockManager::new(sessions, base.settings.escalation_threshold),
            object_locks: Vec::new(),
            sessions: (0..sessions).map(|_| Rc::default()).collect(),
            exclusive: None,
            last_prefixed_codes: Rc::default(),
            identifiers: Rc::default(),
            storages: Rc::default(),
            kept_bytes: 0,
            viewing_work: Rc::default(),
            names: names.into(),
            queries: Rc::default(),
            shown: 0,
            data: data.for_sessions(sessions),
            base,
        }
    }

    pub fn session(&mut self, cx: &Context) -> &mut Session {
        let session = &mut self.sessions[cx.client];
        if Rc::strong_count(session) > 1 {
            self.kept_bytes += session.clone_bytes();
        }
        Rc::make_mut(session)
    }

    pub fn transaction(&self, cx: &Context) -> &Transaction {
        &self.sessions[cx.client].transaction
    }

    /// The preparation and probes take no locks, wait for nobody and spend no time.
    pub fn is_backstage(&self, client: usize) -> bool {
        client == self.names.len()
    }

    /// What a plain read of this client returns.
    pub fn sight(&self, client: usize) -> Sight {
        let settings = &self.base.settings;
        let reads_dirty = match settings.dbms {
            Dbms::File => true,
            Dbms::MsSql => settings.lock_mode == LockMode::Automatic,
            Dbms::PostgreSql => false,
        };
        if reads_dirty && !self.in_transaction(client) && !self.is_backstage(client) {
            Sight::Dirty
        } else {
            Sight::Session(client)
        }
    }

    /// An identifier that does not depend on what other sessions do. [`Self::new_identifier`] takes it.
    pub fn next_identifier(&self, cx: &Context) -> u64 {
        // The preparation runs first, so its objects sort before the clients'.
        let rank = (cx.client + 1) % self.sessions.len() + 1;
        ((rank as u64) << 32) + self.sessions[cx.client].identifiers + 1
    }

    pub fn new_identifier(&mut self, cx: &Context) -> u64 {
        let identifier = self.next_identifier(cx);
        self.session(cx).identifiers += 1;
        identifier
    }

    /// What the explorer does with the shared state at each step: it hashes it, and asks who must wait.
    fn upkeep(&self) -> usize {
        let requests = || self.locks.waiters().map(|waiter| self.locks.requested(waiter));
        let others = self.held_locks() + requests().map(<[_]>::len).sum::<usize>();
        let waiting =
            requests().map(|request| comparison_work(request, others)).fold(0, usize::saturating_add);
        waiting.saturating_add(weighing_work(&self.unversioned_state()))
    }

    /// By all sessions together.
    pub fn held_locks(&self) -> usize {
        (0..self.sessions.len()).map(|session| self.locks.held(session).len()).sum()
    }

    /// All the state but the rows, which keep a digest of their own.
    fn unversioned_state(&self) -> impl Hash {
        (
            &self.locks,
            &self.object_locks,
            &self.sessions,
            self.exclusive,
            &self.last_codes,
            &self.last_prefixed_codes,
        )
    }

    pub fn step(
        &mut self,
        cx: &mut Context,
        fallible: bool,
        describe: &dyn Fn() -> Message,
    ) -> VmResult<Turn> {
        let turn = cx.step(fallible, describe)?;
        cx.charge(self.upkeep())?;
        if !self.sessions[cx.client].connected && !self.is_backstage(cx.client) {
            if self.exclusive.is_some() {
                let text = cx.locale.pick(
                    "Начало сеанса с информационной базой запрещено: установлен монопольный режим",
                    "Cannot start an infobase session: exclusive mode is set",
                );
                return Err(Stop::raise(FailureKind::Database, text));
            }
            self.session(cx).connected = true;
        }
        if matches!(turn, Turn::Go | Turn::Fail) {
            self.count_step(cx);
        }
        Ok(turn)
    }

    /// A step that reaches the database. Whatever goes wrong with it dooms the transaction.
    pub fn access(&mut self, cx: &mut Context, describe: &dyn Fn() -> Message) -> VmResult<()> {
        let failed = self.transaction(cx).failed;
        let turn = self.step(cx, !failed, describe)?;
        if failed {
            return Err(failed_transaction(cx));
        }
        match turn {
            Turn::Fail => {
                let text = cx.locale.pick(
                    "Ошибка СУБД: сбой, внесённый симулятором",
                    "DBMS error: a failure injected by the simulator",
                );
                Err(self.database_error(cx, FailureKind::Injected, text))
            }
            Turn::TimedOut => Err(self.lock_conflict(cx, FailureKind::LockTimeout)),
            Turn::Resumed if std::mem::take(&mut self.session(cx).is_victim) => {
                Err(self.lock_conflict(cx, FailureKind::Deadlock))
            }
            _ => Ok(()),
        }
    }

    pub fn database_error(&mut self, cx: &Context, kind: FailureKind, text: &str) -> Stop {
        self.locks.withdraw(cx.client);
        if self.in_transaction(cx.client) {
            self.session(cx).transaction.failed = true;
        }
        Stop::raise(kind, text)
    }

    pub fn spend(&mut self, cx: &mut Context, milliseconds: u32) {
        if milliseconds == 0 || self.is_backstage(cx.client) {
            return;
        }
        let holds_locks = !self.locks.held(cx.client).is_empty();
        let session = self.session(cx);
        let spent = session.milliseconds.saturating_add(milliseconds);
        session.milliseconds = spent % 1000;
        cx.spend(spent / 1000);
        if holds_locks {
            let locked = &mut session.transaction.locked_milliseconds;
            *locked = locked.saturating_add(milliseconds);
            cx.facts.lock_seconds = cx.facts.lock_seconds.max(locked.div_ceil(1000));
        }
    }

    pub fn show(&mut self, cx: &Context, table: usize) {
        if !self.is_backstage(cx.client) {
            self.shown |= 1 << table;
        }
    }
}

/// Lets a shared part be changed, and counts the copy if one has to be made.
pub fn unshared<'a, T: Clone + Hash>(part: &'a mut Rc<T>, copied_bytes: &mut u64) -> &'a mut T {
    if Rc::strong_count(part) > 1 {
        *copied_bytes += weight(part);
    }
    Rc::make_mut(part)
}

/// The value of a code that automatic numbering could have given.
pub fn code_number(code: &Cell) -> Option<u64> {
    if let Cell::Text(text) = code { text.parse().ok() } else { None }
}

impl Platform for Infobase {
    fn blockers(&self, client: usize) -> Vec<usize> {
        self.locks.blockers(client)
    }

    fn memory(&self) -> u64 {
        self.data.memory() + self.locks.memory() + self.kept_bytes
    }

    fn viewing_work(&self) -> u64 {
        self.viewing_work.get()
    }

    fn finish(&mut self, cx: &mut Context) -> VmResult<()> {
        if self.in_transaction(cx.client) {
            cx.step(false, || Message::new("onec-step-end-rollback"))?;
            cx.facts.left_open = true;
            cx.emit(EventKind::Rollback, || Message::new("onec-event-end-rollback"));
            self.end_transaction(cx, false);
        }
        self.object_locks.retain(|lock| lock.outlives_call(cx.client));
        self.exclusive.take_if(|holder| *holder == cx.client);
        let session = self.session(cx);
        *session = Session { identifiers: session.identifiers, ..Session::default() };
        Ok(())
    }

    fn in_transaction(&self, client: usize) -> bool {
        self.sessions[client].transaction.depth > 0
    }

    fn fingerprint(&self, hasher: &mut Fingerprint) {
        (&self.data, self.unversioned_state()).hash(hasher);
    }

    fn committed(&self) -> Vec<Table> {
        self.contents()
    }

    fn probed_state(&self) -> Option<u64> {
        let unversioned = (&self.object_locks, self.exclusive, &self.last_codes, &self.last_prefixed_codes);
        Some(fingerprint(&(self.data.committed_digest(), unversioned)))
    }

    fn describe(&self, snapshot: &mut Snapshot) {
        self.describe_state(snapshot);
    }
}
