//! Sends SQL, and keeps the level counter of the three transaction methods.

use super::{answers, site::Site};
use txlab_base::{Message, name};
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_sql::{self as sql, Engine, SessionId};
use txlab_vm::{Context, Turn, Value, VmResult};

/// A wait that the server would never end is given up after this many seconds.
const LONGEST_WAIT: u32 = 3_600;

/// Statements that fail only when they are misused.
const CONTROL_WORDS: [&str; 8] =
    ["unlock", "start", "begin", "commit", "rollback", "savepoint", "release", "set"];

fn announcement(text: &str, method: Option<&str>) -> Message {
    match method {
        Some(method) => Message::new("bitrix-calls").with("method", method),
        None => Message::new("bitrix-sends").with("sql", text),
    }
}

fn after_call(method: Option<&str>, result: Message) -> Message {
    match method {
        Some(method) => Message::new("bitrix-no-level").with("method", method).with("result", result),
        None => result,
    }
}

impl Site {
    /// Names the connection, unless it is the default one.
    fn on_connection(&self, session: SessionId, message: Message) -> Message {
        match session - self.sessions(self.client_of(session)).start {
            0 => message,
            at => Message::new("bitrix-on-connection")
                .with("name", self.base.connections[at].as_str())
                .with("what", message),
        }
    }

    /// Does what the turn calls for, and gives the statement's outcome unless it has to wait.
    fn send(
        &mut self,
        cx: &mut Context,
        session: SessionId,
        text: &str,
        turn: Turn,
    ) -> VmResult<sql::StatementResult> {
        let (work, request) = (self.database.work(), self.connections[session].next.take());
        let progress = match turn {
            Turn::Go => {
                let request = request.map_or_else(|| self.database.request(text), Ok)?;
                Some(self.database.submit(session, text, request)?)
            }
            Turn::Fail => Some(self.database.fail(session)?),
            Turn::TimedOut => Some(sql::Progress { outcome: None, woken: self.database.time_out(session)? }),
            Turn::Resumed => None,
        };
        if let Some(sql::Progress { outcome, woken }) = progress {
            self.answers.extend(outcome.map(|outcome| (session, outcome)).into_iter().chain(woken));
        }
        self.charge_since(cx, work)?;
        self.database.take_tally(session).add_to(cx.facts);
        let answered = self.answers.iter().position(|(answered, _)| *answered == session);
        self.connections[session].is_waiting = answered.is_none();
        if !self.database.holds_locks(session) {
            self.connections[session].held = 0;
        }
        let Some(at) = answered else {
            if let Some(event) =
                cx.emit(EventKind::Wait, || self.on_connection(session, Message::new("bitrix-waits")))
            {
                event.sql = Some(text.into());
            }
            return Err(cx.wait(Some(self.database.time_left(session).unwrap_or(LONGEST_WAIT))));
        };
        Ok(self.answers.remove(at).1)
    }

    fn report(
        &self,
        cx: &mut Context,
        session: SessionId,
        text: &str,
        outcome: &sql::StatementResult,
        wrap: &dyn Fn(Message) -> Message,
    ) {
        if let Some(event) = cx.emit(EventKind::Read, || Message::new("vm-next-step")) {
            *event = sql::describe(event.client, text, outcome, event.place.take());
            event.message = self.on_connection(session, wrap(event.message.clone()));
        }
    }

    /// `method` is the call that the timeline names, where the framework wrote the statement.
    pub fn query(
        &mut self,
        cx: &mut Context,
        session: SessionId,
        text: &str,
        method: Option<&str>,
    ) -> VmResult<Value> {
        if self.connections[session].next.is_none() && !self.connections[session].is_waiting {
            let work = self.database.work();
            self.connections[session].next = Some(self.database.request(text)?);
            self.charge_since(cx, work)?;
        }
        let first_word =
            text.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
        let is_local =
            self.connections[session].next.as_ref().is_some_and(sql::Request::asks_only_the_session);
        let describe = || self.on_connection(session, announcement(text, method));
        let turn = cx.step(!name::is_any(first_word, &CONTROL_WORDS) && !is_local, describe)?;
        let outcome = self.send(cx, session, text, turn)?;
        self.report(cx, session, text, &outcome, &|result| after_call(method, result));
        Ok(answers::answer(&self.database, text, &outcome))
    }

    /// The other session that holds the advisory lock which this one keeps asking for.
    pub fn holder_of_polled_key(&self, session: SessionId) -> Option<SessionId> {
        let key = [sql::Value::Int(self.connections[session].polled_key?)];
        self.database
            .held_names()
            .find(|&(holder, name)| holder != session && name == key)
            .map(|(holder, _)| holder)
    }

    /// `Connection::lock` on PostgreSQL tries again and again, so the server never sees a wait or a deadlock.
    /// A negative timeout is no limit.
    pub fn poll_lock(
        &mut self,
        cx: &mut Context,
        session: SessionId,
        key: i64,
        method: &str,
        timeout: i64,
    ) -> VmResult<Value> {
        let text = format!("SELECT pg_try_advisory_lock({key}) AS L");
        let turn = cx.step(true, || self.on_connection(session, announcement(&text, Some(method))))?;
        self.connections[session].polled_key = Some(key);
        let is_patient =
            matches!(turn, Turn::Go | Turn::Resumed) && timeout != 0 && !self.database.is_aborted(session);
        if is_patient && self.holder_of_polled_key(session).is_some() {
            cx.emit(EventKind::Wait, || self.on_connection(session, Message::new("bitrix-waits")));
            return Err(cx.wait(Some(u32::try_from(timeout).unwrap_or(LONGEST_WAIT))));
        }
        self.connections[session].polled_key = None;
        let outcome = self.send(cx, session, &text, if turn == Turn::Fail { turn } else { Turn::Go })?;
        self.report(cx, session, &text, &outcome, &|result| after_call(Some(method), result));
        Ok(answers::answer(&self.database, &text, &outcome))
    }

    /// `verb` is `start`, `commit` or `rollback`.
    pub fn transaction(&mut self, cx: &mut Context, session: SessionId, verb: &str) -> VmResult<Value> {
        let method = format!("{verb}Transaction()");
        let turn = cx.step(false, || {
            self.on_connection(session, Message::new("bitrix-calls").with("method", method.as_str()))
        })?;
        let (before, counts) = (self.connections[session].level, self.base.nesting);
        let text = match (verb, if counts { before } else { i32::from(verb != "start") }) {
            ("start", 0) => Some("START TRANSACTION".into()),
            ("start", level) => Some(format!("SAVEPOINT TRANS{level}")),
            ("commit", 1) => Some("COMMIT".into()),
            ("rollback", 1) => Some("ROLLBACK".into()),
            ("rollback", level @ 2..) => Some(format!("ROLLBACK TO SAVEPOINT TRANS{}", level - 1)),
            _ => None,
        };
        let outcome = text.as_deref().map(|text| self.send(cx, session, text, turn)).transpose()?;
        let has_failed = matches!(outcome, Some(Err(_)));
        // A start counts after its SQL and the others before theirs, so only a failed start leaves the level.
        let after = if !counts {
            0
        } else if verb == "start" {
            before + i32::from(!has_failed)
        } else {
            before - 1
        };
        self.connections[session].level = after;
        cx.facts.begins += u32::from(after > before && before > 0);

        let with_level = |result: Message| {
            if counts {
                Message::new("bitrix-level").with("before", before).with("after", after)
            } else {
                Message::new("bitrix-no-level")
            }
            .with("method", method.as_str())
            .with("result", result)
        };
        let Some((text, outcome)) = text.zip(outcome) else {
            let kind = if verb == "commit" { EventKind::Commit } else { EventKind::Rollback };
            cx.emit(kind, || self.on_connection(session, with_level(Message::new("bitrix-nothing-sent"))));
            let surplus = || answers::refusal(FailureKind::NoTransaction, "Transaction was not started.");
            return Ok(if after < 0 { surplus() } else { Value::Null });
        };
        self.report(cx, session, &text, &outcome, &with_level);
        if verb == "rollback" && after > 0 && !has_failed && self.base.engine == Engine::InnoDb {
            return Ok(answers::refusal_after_sending(
                FailureKind::NestedRollback,
                "Nested rollbacks are unsupported.",
            ));
        }
        Ok(answers::answer(&self.database, &text, &outcome))
    }
}
