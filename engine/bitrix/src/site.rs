//! The state that a site's scripts share, and the steps that send no SQL.

use super::base::Base;
use std::{
    hash::{Hash, Hasher},
    ops::Range,
    rc::Rc,
};
use txlab_base::Message;
use txlab_explore::{Cache, setup::Setup, trace::EventKind, world::Halt};
use txlab_sql::{self as sql, Database, Request, SessionId};
use txlab_vm::{Context, Turn, VmResult};

#[derive(Clone)]
pub struct Site {
    pub base: Rc<Base>,
    pub database: Database,
    /// By session: each client has one for each connection name.
    pub connections: Vec<Connection>,
    /// The answers to statements that waited, until their clients take them within the same step.
    pub answers: sql::Woken,
}

#[derive(Clone, Default)]
pub struct Connection {
    /// Bitrix's counter, which nothing compares with the server's state.
    pub level: i32,
    pub is_waiting: bool,
    /// Seconds of the client's own work since the connection took its first lock.
    pub held: u32,
    /// The advisory lock of PostgreSQL that `Connection::lock` keeps asking for.
    pub polled_key: Option<i64>,
    /// The statement that the client is paused before, once it has been parsed.
    pub next: Option<Request>,
}

impl Hash for Connection {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.level, self.is_waiting, self.held, self.polled_key).hash(state);
    }
}

impl Site {
    pub fn new(base: Base, setup: &Setup, cache: &Cache) -> Result<Self, Halt> {
        let isolation = base.isolation.unwrap_or(base.engine.default_isolation());
        let mut database = Database::cached(base.engine, isolation, &base.schema(), cache)?;
        if let Some(queue) = base.mail_queue() {
            database.prepare(queue)?;
        }
        // Bitrix's own check of a site demands that MySQL is not strict.
        database.set_sql_mode("")?;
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

    /// The server drops what is open. It is a step only if others can notice.
    pub fn disconnect(&mut self, cx: &mut Context, sessions: Range<SessionId>) -> VmResult<()> {
        let is_open = sessions.clone().any(|session| self.database.in_transaction(session));
        if is_open || self.database.held_names().any(|(session, _)| sessions.contains(&session)) {
            cx.step(false, || Message::new("bitrix-disconnect"))?;
        }
        if is_open {
            cx.facts.left_open = true;
            cx.emit(EventKind::Rollback, || Message::new("bitrix-disconnected"));
        }
        let work = self.database.work();
        for session in sessions {
            self.answers.append(&mut self.database.disconnect(session)?);
            self.database.take_tally(session).add_to(cx.facts);
            self.connections[session] =
                Connection { level: self.connections[session].level, ..Connection::default() };
        }
        self.charge_since(cx, work)
    }

    /// Charges the client for what the server has done since its count of work was `before`.
    pub fn charge_since(&self, cx: &mut Context, before: u64) -> VmResult<()> {
        cx.charge((self.database.work() - before).min(u32::MAX.into()) as usize)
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
    pub fn call_out(&mut self, cx: &mut Context, kind: &str, target: &str) -> VmResult<bool> {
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

    pub fn sleep(&mut self, cx: &mut Context, seconds: u32) -> VmResult<()> {
        cx.step(false, || Message::new("bitrix-sleep").with("seconds", seconds))?;
        self.spend(cx, seconds);
        cx.emit(EventKind::External, || Message::new("bitrix-sleep").with("seconds", seconds));
        Ok(())
    }
}
