//! The state that sessions share, and what every operation goes through: the step, its failure and its time.

use super::{
    base::{Base, CODE, Dbms, LockMode},
    object_locks::ObjectLock,
    query::ParsedQueries,
    references::Cache,
    transactions::Transaction,
};
use std::{hash::Hash, rc::Rc};
use txlab_base::Message;
use txlab_explore::{
    trace::{EventKind, Snapshot},
    world::FailureKind,
};
use txlab_store::managed::{Cell, Data, LockManager, Sight};
use txlab_vm::{Context, Fingerprint, Platform, Stop, Turn, VmResult, fingerprint};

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
    /// The spelling of identifiers that were made from text.
    pub spelt_uuids: Rc<Vec<(u64, Rc<str>)>>,
    // The rest has no effect on a run.
    pub names: Rc<[String]>,
    pub queries: Rc<ParsedQueries>,
    /// One bit per table that the timeline shows.
    pub shown: u128,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Session {
    /// From its first step to the end of its code.
    pub connected: bool,
    pub transaction: Transaction,
    pub cache: Cache,
    /// It was chosen to end a deadlock while it waited.
    pub is_victim: bool,
    /// How many identifiers it has made.
    pub identifiers: u64,
    /// Time spent that has not yet added up to a second.
    pub milliseconds: u32,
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
            spelt_uuids: Rc::default(),
            names: names.into(),
            queries: Rc::default(),
            shown: 0,
            data: data.for_sessions(sessions),
            base,
        }
    }

    pub fn session(&mut self, cx: &Context) -> &mut Session {
        Rc::make_mut(&mut self.sessions[cx.client])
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

    pub fn step(
        &mut self,
        cx: &mut Context,
        fallible: bool,
        describe: &dyn Fn() -> Message,
    ) -> VmResult<Turn> {
        let turn = cx.step(fallible, describe)?;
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

/// The value of a code that automatic numbering could have given.
pub fn code_number(code: &Cell) -> Option<u64> {
    if let Cell::Text(text) = code { text.parse().ok() } else { None }
}

pub fn failed_transaction(cx: &mut Context) -> Stop {
    cx.facts.used_failed_transaction = true;
    already_failed(cx)
}

pub fn already_failed(cx: &Context) -> Stop {
    let text = cx.locale.pick(
        "В данной транзакции уже происходили ошибки!",
        "Errors have already occurred in this transaction!",
    );
    Stop::raise(FailureKind::FailedTransaction, text)
}

impl Platform for Infobase {
    fn blockers(&self, client: usize) -> Vec<usize> {
        self.locks.blockers(client)
    }

    fn memory(&self) -> u64 {
        self.data.memory() + self.locks.memory()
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
        (&self.data, &self.locks, &self.object_locks, &self.sessions, self.exclusive, &self.last_codes)
            .hash(hasher);
    }

    fn probed_state(&self) -> Option<u64> {
        let unversioned = (&self.object_locks, self.exclusive, &self.last_codes, &self.spelt_uuids);
        Some(fingerprint(&(self.data.committed_digest(), unversioned)))
    }

    fn describe(&self, snapshot: &mut Snapshot) {
        self.describe_state(snapshot);
    }
}
