//! The state that a site's scripts share, and the native functions of the framework.

use super::base::Base;
use std::{
    hash::Hash,
    ops::{Range, RangeInclusive},
    rc::Rc,
};
use txlab_base::Message;
use txlab_explore::{
    Cache,
    setup::Setup,
    trace::{EventKind, Snapshot},
    world::{Datum, Halt},
};
use txlab_sql as sql;
use txlab_sql::{Database, Engine, SessionId};
use txlab_vm::{Context, Fingerprint, Host, Name, Platform, Reply, Turn, Value, VmResult};

const FRAMEWORK: &str = concat!(
    include_str!("framework/main.php"),
    include_str!("framework/db.php"),
    include_str!("framework/fields.php"),
    include_str!("framework/orm.php"),
    include_str!("framework/query.php"),
    include_str!("framework/objects.php"),
    include_str!("framework/events.php"),
    include_str!("framework/external.php"),
    include_str!("framework/legacy.php"),
);

const MAIL_QUEUE: &str = "CREATE TABLE IF NOT EXISTS b_event (ID INT PRIMARY KEY AUTO_INCREMENT, EVENT_NAME VARCHAR(255), C_FIELDS TEXT)";

#[derive(Clone)]
pub struct Site {
    pub base: Rc<Base>,
    pub database: Database,
    /// By session: each client has one for each connection name.
    pub connections: Vec<Connection>,
    /// The answers to statements that waited, until their clients take them within the same step.
    pub answers: sql::Woken,
}

#[derive(Clone, Default, Hash)]
pub struct Connection {
    /// Bitrix's counter, which nothing compares with the server's state.
    pub level: i32,
    pub is_waiting: bool,
    /// Seconds of the client's own work since the connection took its first lock.
    pub held: u32,
    /// What it took with `lock`, once for each time.
    pub names: Vec<Rc<str>>,
    pub wanted_name: Option<Rc<str>>,
}

impl Site {
    pub fn new(base: Base, setup: &Setup, cache: &Cache) -> Result<Self, Halt> {
        let isolation = base.isolation.unwrap_or(base.engine.default_isolation());
        let mut database = Database::cached(base.engine, isolation, base.schema(), cache)?;
        // The timeline shows every table, so the queue exists only where it may be used.
        let mut code = setup
            .sources
            .iter()
            .map(|source| &source.text)
            .chain(setup.clients.iter().map(|client| &client.code));
        if code.any(|text| txlab_base::name::contains(text, "::send(")) {
            database.prepare(MAIL_QUEUE)?;
        }
        base.lock_timeout.into_iter().for_each(|seconds| database.set_lock_timeout(seconds));
        let connections = vec![Connection::default(); (setup.clients.len() + 1) * base.connections.len()];
        connections.iter().for_each(|_| _ = database.connect());
        Ok(Self { base: Rc::new(base), database, connections, answers: Vec::new() })
    }

    pub fn sessions(&self, client: usize) -> Range<SessionId> {
        let count = self.base.connections.len();
        client * count..(client + 1) * count
    }

    pub fn client_of(&self, session: SessionId) -> usize {
        session / self.base.connections.len()
    }

    fn setting(&self, name: &str) -> Value {
        match name {
            "postgres" => (self.base.engine == Engine::Postgres).into(),
            "http_status" => Value::Int(self.base.http_status.into()),
            _ => self.base.http_body.as_str().into(),
        }
    }

    fn spend(&mut self, cx: &mut Context, seconds: u32) {
        cx.spend(seconds);
        for session in self.sessions(cx.client).filter(|&session| self.database.holds_locks(session)) {
            let held = &mut self.connections[session].held;
            *held = held.saturating_add(seconds);
            cx.facts.lock_seconds = cx.facts.lock_seconds.max(*held);
        }
    }

    /// Whether it succeeded. A failed call takes as long as one that works.
    fn call_out(&mut self, cx: &mut Context, kind: &str, target: &str) -> VmResult<bool> {
        let what = || {
            if kind == "mail" { Message::new("bitrix-mail") } else { Message::new("bitrix-http") }
                .with("target", target)
        };
        let succeeds = cx.step(true, what)? != Turn::Fail;
        let seconds = self.base.external_seconds;
        self.spend(cx, seconds);
        cx.facts.external_attempts += 1;
        cx.facts.external_calls += u32::from(succeeds);
        cx.emit(EventKind::External, || {
            if succeeds {
                Message::new("bitrix-external-done")
            } else {
                Message::new("bitrix-external-failed")
            }
            .with("call", what())
            .with("seconds", seconds)
        });
        Ok(succeeds)
    }

    fn sleep(&mut self, cx: &mut Context, seconds: u32) -> VmResult<()> {
        cx.step(false, || Message::new("bitrix-sleep").with("seconds", seconds))?;
        self.spend(cx, seconds);
        cx.emit(EventKind::External, || Message::new("bitrix-sleep").with("seconds", seconds));
        Ok(())
    }
}

impl Host for Site {
    fn prelude(&self) -> &'static str {
        FRAMEWORK
    }

    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>> {
        matches!(
            name.key(),
            "__setting"
                | "__connection"
                | "__query"
                | "__transaction"
                | "__call_out"
                | "__sleep"
                | "__has_table"
                | "__lock"
                | "__unlock"
        )
        .then_some(1..=3)
    }

    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        let text = |at: usize| arguments.get(at).and_then(Value::as_text).unwrap_or_default();
        let number = if let Some(&Value::Int(number)) = arguments.first() {
            number.clamp(0, 86_400) as u32
        } else {
            0
        };
        let session = self.sessions(cx.client).nth(number as usize).unwrap_or(self.sessions(cx.client).start);
        Ok(Reply::Value(match name.key() {
            "__setting" => self.setting(text(0)),
            "__connection" => self
                .base
                .connections
                .iter()
                .position(|name| name == text(0))
                .map_or(Value::Null, |at| Value::Int(at as i64)),
            "__query" => self.query(cx, session, text(1))?,
            "__transaction" => self.transaction(cx, session, text(1))?,
            "__has_table" => self.database.has_table(session, text(1)).into(),
            "__lock" => {
                let timeout = if let Some(&Value::Int(seconds)) = arguments.get(2) { seconds } else { 0 };
                self.lock_name(cx, session, text(1), timeout)?.into()
            }
            "__unlock" => self.unlock_name(cx, session, text(1))?.into(),
            "__call_out" => self.call_out(cx, text(0), text(1))?.into(),
            _ => self.sleep(cx, number).map(|()| Value::Null)?,
        }))
    }
}

impl Platform for Site {
    fn blockers(&self, client: usize) -> Vec<usize> {
        let is_blocked = |&session: &SessionId| {
            self.connections[session].is_waiting
                && self.answers.iter().all(|(answered, _)| *answered != session)
        };
        let sessions =
            self.sessions(client).filter(is_blocked).flat_map(|session| self.database.waits_for(session));
        let sessions = sessions.chain(self.sessions(client).filter_map(|session| self.name_holder(session)));
        let mut clients: Vec<usize> = sessions.map(|session| self.client_of(session)).collect();
        clients.sort_unstable();
        clients.dedup();
        clients
    }

    /// The framework neither commits nor rolls back: it disconnects, and the server drops what is open.
    fn finish(&mut self, cx: &mut Context) -> VmResult<()> {
        let is_open = self.sessions(cx.client).any(|session| self.database.in_transaction(session));
        if is_open || self.sessions(cx.client).any(|session| !self.connections[session].names.is_empty()) {
            cx.step(false, || Message::new("bitrix-disconnect"))?;
        }
        if is_open {
            cx.emit(EventKind::Rollback, || Message::new("bitrix-disconnected"));
        }
        for session in self.sessions(cx.client) {
            self.answers.append(&mut self.database.disconnect(session)?);
            self.database.take_tally(session).add_to(cx.facts);
            self.connections[session] = Connection::default();
        }
        Ok(())
    }

    fn in_transaction(&self, client: usize) -> bool {
        self.sessions(client)
            .any(|session| self.connections[session].level > 0 || self.database.in_transaction(session))
    }

    fn fingerprint(&self, hasher: &mut Fingerprint) {
        (self.database.fingerprint(), &self.connections).hash(hasher);
    }

    fn describe(&self, snapshot: &mut Snapshot) {
        let count = snapshot.clients.len();
        let client_of = |session| Some(self.client_of(session)).filter(|&client| client < count);
        // What a client "sees" is what its default connection does.
        let is_default = |session| self.sessions(self.client_of(session)).start == session;
        snapshot.tables = self.database.tables_for(&client_of, &is_default);
        snapshot.locks = self.database.locks(&client_of);
        for (client, view) in snapshot.clients.iter_mut().enumerate() {
            for session in self.sessions(client) {
                let level = self.connections[session].level;
                view.depth += if level == 0 { self.database.in_transaction(session).into() } else { level };
                view.failed |= self.database.is_aborted(session);
                view.savepoints.extend(self.database.savepoints(session));
            }
        }
    }

    fn probe(&self, code: &str) -> Option<Result<Datum, Halt>> {
        Some(self.database.probe(code))
    }
}
