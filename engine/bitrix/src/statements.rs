//! Sends SQL, and keeps the level counter of the three transaction methods.

use super::site::Site;
use std::rc::Rc;
use txlab_base::{Message, name};
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_sql as sql;
use txlab_sql::{Engine, SessionId};
use txlab_vm::{Context, Dict, Turn, Value, VmResult};

/// A wait that the server would never end is given up after this many seconds.
pub const LONGEST_WAIT: u32 = 3_600;

/// Statements that fail only when they are misused.
const CONTROL_WORDS: [&str; 8] =
    ["unlock", "start", "begin", "commit", "rollback", "savepoint", "release", "set"];

fn array(entries: &mut dyn Iterator<Item = (&str, Value)>) -> Value {
    let mut array = Dict::default();
    entries.for_each(|(key, value)| _ = array.insert(key.into(), value));
    Value::Dict(Rc::new(array))
}

/// What the framework makes an exception of. With no SQL, it is a `TransactionException`.
fn refusal(kind: FailureKind, text: String, code: &str, sql: Option<&str>) -> Value {
    let kind = serde_json::json!(kind);
    let (kind, sql) = (kind.as_str().unwrap_or_default(), sql.map_or(Value::Null, Value::from));
    array(
        &mut [("error", text.into()), ("kind", kind.into()), ("code", code.into()), ("sql", sql)].into_iter(),
    )
}

impl Site {
    /// Both drivers give every value as a string, and PostgreSQL's puts column names in upper case.
    fn answer(&self, cx: &mut Context, text: &str, outcome: &sql::StatementResult) -> Value {
        let is_postgres = self.base.engine == Engine::Postgres;
        let reply = match outcome {
            Ok(reply) => reply,
            Err(error) => {
                let prefix = if is_postgres { "ERROR:  ".into() } else { format!("({}) ", error.code) };
                return refusal(error.kind, prefix + &error.text, error.code, Some(text));
            }
        };
        let cell = |value: &sql::Value| match value {
            sql::Value::Null => Value::Null,
            sql::Value::Bool(truth) if is_postgres => if *truth { "t" } else { "f" }.into(),
            sql::Value::Bool(truth) => if *truth { "1" } else { "0" }.into(),
            other => other.to_string().into(),
        };
        let columns: Vec<String> = reply
            .columns
            .iter()
            .map(|name| if is_postgres { name.to_uppercase() } else { name.clone() })
            .collect();
        let mut rows = Dict::default();
        for row in &reply.rows {
            rows.push(array(&mut columns.iter().map(String::as_str).zip(row.iter().map(cell))));
        }
        cx.heap.allocated += rows.weight();
        let affected = Value::Int(if columns.is_empty() { reply.affected } else { reply.matched }.into());
        let id = Value::Int(reply.insert_id.unwrap_or(0));
        array(&mut [("rows", Value::Dict(Rc::new(rows))), ("affected", affected), ("id", id)].into_iter())
    }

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
        let work = self.database.work();
        let progress = match turn {
            Turn::Go => Some(self.database.execute(session, text)?),
            Turn::Fail => Some(self.database.fail(session)?),
            Turn::TimedOut => Some(sql::Progress { outcome: None, woken: self.database.time_out(session)? }),
            Turn::Resumed => None,
        };
        if let Some(sql::Progress { outcome, woken }) = progress {
            self.answers.extend(outcome.map(|outcome| (session, outcome)).into_iter().chain(woken));
        }
        cx.charge((self.database.work() - work).min(u32::MAX.into()) as usize)?;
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

    pub(super) fn query(&mut self, cx: &mut Context, session: SessionId, text: &str) -> VmResult<Value> {
        let first_word =
            text.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
        let describe = || self.on_connection(session, Message::new("bitrix-sends").with("sql", text));
        let is_query = name::is_any(first_word, &["select", "do"]) && !name::contains(text, " from ");
        let is_local = is_query && self.database.asks_only_the_session(text);
        let turn = cx.step(!name::is_any(first_word, &CONTROL_WORDS) && !is_local, describe)?;
        let outcome = self.send(cx, session, text, turn)?;
        self.report(cx, session, text, &outcome, &|message| message);
        Ok(self.answer(cx, text, &outcome))
    }

    /// `verb` is `start`, `commit` or `rollback`.
    pub(super) fn transaction(
        &mut self,
        cx: &mut Context,
        session: SessionId,
        verb: &str,
    ) -> VmResult<Value> {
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
        match text.as_deref().zip(outcome.as_ref()) {
            Some((text, outcome)) => {
                self.report(cx, session, text, outcome, &with_level);
                if has_failed {
                    return Ok(self.answer(cx, text, outcome));
                }
            }
            None => {
                let kind = if verb == "commit" { EventKind::Commit } else { EventKind::Rollback };
                cx.emit(kind, || {
                    self.on_connection(session, with_level(Message::new("bitrix-nothing-sent")))
                });
            }
        }
        Ok(match verb {
            "commit" | "rollback" if after < 0 => {
                refusal(FailureKind::NoTransaction, "Transaction was not started.".into(), "", None)
            }
            "rollback" if after > 0 && self.base.engine == Engine::InnoDb => {
                refusal(FailureKind::NestedRollback, "Nested rollbacks are unsupported.".into(), "", None)
            }
            _ => Value::Null,
        })
    }
}
