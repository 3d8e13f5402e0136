//! The application's side of a client: variables, branches, calls and error handling.

use super::{
    database::Database,
    errors::{self, Attempt, Interrupt, ServerError, halt, stop},
    journal::{Variables, find_variable, set_variable, variables_weight},
    numbers::numeric,
    operators,
    probes::datum,
    program::Program,
    reply::{Reply, Woken},
};
use rust_decimal::prelude::ToPrimitive;
use std::rc::Rc;
use txlab_base::{Message, hash::weight};
use txlab_explore::{
    trace::{Event, EventKind},
    world::{Facts, Failure, FailureKind, Halt, HaltKind, Place},
};
use txlab_store::relational::{Engine, SessionId, Shared, Value};
use txlab_syntax::sql::{ast::Expr, script::Action};

const MAX_INSTRUCTIONS_PER_STEP: usize = 20_000;
/// The work of one instruction, apart from its expressions.
const INSTRUCTION_WORK: u64 = 30;
const MAX_CALL_DEPTH: usize = 32;
const MAX_OUTPUT_LINES: usize = 1_000;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum State {
    #[default]
    Unstarted,
    Paused,
    Waiting {
        in_transaction: bool,
    },
    Finished,
}

#[derive(Debug, Clone, Hash)]
struct Raised {
    failure: Failure,
    code: &'static str,
}

#[derive(Debug, Clone, Hash)]
struct Try {
    start: usize,
    catch: usize,
    retries: u32,
    /// The error that its `CATCH` is handling.
    caught: Option<Rc<Raised>>,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Frame {
    pub program: usize,
    pub at: usize,
    pub variables: Shared<Variables>,
    tries: Vec<Try>,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Client {
    pub state: State,
    /// Innermost last. The first stays after the end.
    pub frames: Vec<Frame>,
    pub session: Option<SessionId>,
    pub facts: Shared<Facts>,
    /// Seconds of its own work with a lock held, in this transaction.
    pub held: u32,
}

/// A client and what it acts on.
pub struct Actor<'a> {
    pub number: usize,
    pub console: bool,
    pub client: &'a mut Client,
    pub programs: &'a [Program],
    pub database: &'a mut Database,
    pub events: Option<&'a mut Vec<Event>>,
}

impl Frame {
    pub fn new(program: usize) -> Self {
        Self { program, ..Self::default() }
    }

    fn set(&mut self, name: &str, value: Value) {
        set_variable(self.variables.edit(), name, value);
    }
}

impl Client {
    /// The nominal bytes that a step may copy and hash.
    pub fn weight(&self) -> u64 {
        let frames =
            self.frames.iter().map(|frame| 64 + variables_weight(&frame.variables) + weight(&frame.tries));
        weight(&*self.facts) + 24 * self.facts.output.len() as u64 + frames.sum::<u64>()
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }
}

impl Raised {
    /// The word that `CATCH` knows it by.
    fn kind(&self) -> &'static str {
        match self.failure.kind {
            FailureKind::Deadlock => "deadlock",
            FailureKind::Serialization => "serialization",
            FailureKind::Duplicate => "duplicate",
            FailureKind::LockTimeout => "lock_timeout",
            FailureKind::FailedTransaction => "aborted",
            FailureKind::Raised => "raised",
            _ if errors::CHECK.has_code(self.code) => "check",
            _ => "other",
        }
    }
}

/// An error that arises in the application and has no server code.
pub fn application_error(kind: FailureKind, text: String) -> ServerError {
    ServerError { kind, code: "", text }
}

impl<'a> Actor<'a> {
    fn frame_mut(&mut self) -> &mut Frame {
        let last = self.client.frames.len() - 1;
        &mut self.client.frames[last]
    }

    pub fn program(&self) -> &'a Program {
        &self.programs[self.client.frame().program]
    }

    pub fn place(&self) -> Place {
        self.program().place(self.client.frame().at)
    }

    pub fn shown(&self) -> String {
        self.program().shown(self.client.frame().at, &self.client.frame().variables)
    }

    pub fn tell(&mut self, kind: EventKind, message: impl FnOnce() -> Message) {
        if self.events.is_some() {
            let place = (self.client.state != State::Finished).then(|| self.place());
            let event = Event { client: self.number, kind, message: message(), place, sql: None, rows: None };
            self.events.iter_mut().for_each(|events| events.push(event.clone()));
        }
    }

    /// Makes the last event the answer to the current instruction.
    pub fn quote(&mut self) {
        let text = self.events.is_some().then(|| self.shown());
        if let Some(event) = self.events.as_mut().and_then(|events| events.last_mut()) {
            event.sql = text;
        }
    }

    pub fn compute(&mut self, expr: &Expr) -> Attempt<Value> {
        self.database.compute(self.client.session, expr, &self.client.frame().variables)
    }

    pub fn whole_number(&mut self, expr: &Expr) -> Attempt<u32> {
        let number = numeric(Engine::InnoDb, &self.compute(expr)?)?.number().unwrap_or_default();
        Ok(if number.is_sign_negative() { 0 } else { number.ceil().to_u32().unwrap_or(u32::MAX) })
    }

    fn assign(&mut self, name: &str, value: Value) {
        if name == "result" {
            self.client.facts.edit().result = datum(&value);
        }
        self.database.store.charge(self.client.frame().variables.len() as u64 / 4);
        self.frame_mut().set(name, value);
    }

    fn set_built_in(&mut self, name: &str, value: Value) {
        if self.program().mentions(name) {
            self.frame_mut().set(name, value);
        }
    }

    /// Lets the seconds of its own work pass.
    pub fn pass_time(&mut self, seconds: u32) -> Result<Woken, Halt> {
        if self.client.session.is_some_and(|session| self.database.holds_locks(session)) {
            self.client.held = self.client.held.saturating_add(seconds);
            self.client.facts.edit().lock_seconds = self.client.facts.lock_seconds.max(self.client.held);
        }
        self.database.pass_time(seconds)
    }

    pub fn go_on(&mut self) {
        self.frame_mut().at += 1;
    }

    /// Takes in the reply to the current statement.
    pub fn receive(&mut self, reply: &Reply) -> Attempt<()> {
        let Action::Sql { into, .. } = &self.program().code[self.client.frame().at].action else {
            return Ok(());
        };
        if !into.is_empty() && into.len() != reply.columns.len() {
            let message = Message::new("sql-into-count").with("columns", reply.columns.len());
            return Err(stop(HaltKind::Syntax, message.with("variables", into.len())));
        }
        if !into.is_empty() && reply.rows.len() > 1 {
            return Err(application_error(
                FailureKind::Runtime,
                "Result consisted of more than one row".into(),
            )
            .into());
        }
        for (column, name) in into.iter().enumerate() {
            self.assign(name, reply.rows.first().map_or(Value::Null, |row| row[column].clone()));
        }
        let count = if reply.kind == EventKind::Write { reply.affected } else { reply.matched };
        self.set_built_in("row_count", Value::Int(count.into()));
        if let Some(id) = reply.insert_id {
            self.set_built_in("insert_id", Value::Int(id));
        }
        self.go_on();
        Ok(())
    }

    /// Deals with what went wrong in the application's own code.
    pub fn recover(&mut self, result: Attempt<()>) -> Result<(), Halt> {
        match result {
            Ok(()) | Err(Interrupt::Wait) => {}
            Err(Interrupt::Error(mut error)) => {
                if error.kind == FailureKind::Database {
                    error = application_error(FailureKind::Runtime, error.text);
                }
                self.tell(EventKind::Error, || {
                    Message::new("sql-application-error").with("text", error.text.as_str())
                });
                self.quote();
                self.raise(error);
            }
            Err(Interrupt::Halt(halt)) if self.console && halt.kind == HaltKind::Syntax => {
                self.tell(EventKind::Error, || halt.message);
                self.quote();
                self.go_on();
            }
            Err(Interrupt::Halt(halt)) => return Err(Halt { place: Some(self.place()), ..*halt }),
        }
        Ok(())
    }

    pub fn raise(&mut self, error: ServerError) {
        self.database.store.charge(4 * INSTRUCTION_WORK);
        let failure = Failure { kind: error.kind, text: error.text, place: Some(self.place()) };
        if self.client.facts.first_error.is_none() {
            self.client.facts.edit().first_error = Some(failure.clone());
        }
        self.unwind(Rc::new(Raised { failure, code: error.code }));
    }

    fn unwind(&mut self, raised: Rc<Raised>) {
        self.database.store.charge(raised.failure.text.len() as u64 / 4);
        loop {
            let frame = self.frame_mut();
            while frame.tries.pop_if(|block| block.caught.is_some()).is_some() {}
            if let Some(block) = frame.tries.last_mut() {
                (frame.at, block.caught) = (block.catch, Some(raised.clone()));
                self.set_built_in("error_kind", raised.kind().into());
                self.set_built_in("error_code", raised.code.into());
                return self.set_built_in("error_text", raised.failure.text.as_str().into());
            }
            if self.client.frames.len() == 1 {
                break;
            }
            self.client.frames.pop();
        }
        if self.console {
            self.go_on();
        } else {
            self.client.facts.edit().error = Some(raised.failure.clone());
            self.frame_mut().at = usize::MAX;
        }
    }

    /// Runs up to the next step, or to the end.
    pub fn advance(&mut self) -> Result<(), Halt> {
        self.client.state = State::Paused;
        for _ in 0..MAX_INSTRUCTIONS_PER_STEP {
            let Some(instruction) = self.program().code.get(self.client.frame().at) else {
                if self.client.frames.len() == 1 {
                    self.client.state = State::Finished;
                    return Ok(());
                }
                self.leave_call();
                continue;
            };
            self.database.store.charge(INSTRUCTION_WORK);
            self.database.within_allowance().map_err(|halt| Halt { place: Some(self.place()), ..halt })?;
            // In a console every line that is typed is a step.
            let typed = self.console && self.client.frames.len() == 1;
            match &instruction.action {
                Action::Sql { .. } | Action::Invalid(_) | Action::Sleep(_) | Action::External { .. } => {
                    return Ok(());
                }
                Action::Assign(..) | Action::Print(_) | Action::Raise(Some(_)) if typed => return Ok(()),
                action => {
                    let result = self.perform(action);
                    self.recover(result)?;
                }
            }
        }
        Err(Halt { place: Some(self.place()), ..halt(HaltKind::Budget, Message::new("sql-script-loops")) })
    }

    fn leave_call(&mut self) {
        let callee = self.client.frames.pop().unwrap_or_default();
        let result = find_variable(&callee.variables, "result");
        self.frame_mut().set("result", result.cloned().unwrap_or_default());
        self.go_on();
    }

    fn caught(&self) -> Option<Rc<Raised>> {
        self.client.frame().tries.last()?.caught.clone()
    }

    /// Performs an instruction that stays inside the application.
    pub fn perform(&mut self, action: &Action) -> Attempt<()> {
        let mut next = self.client.frame().at + 1;
        match action {
            Action::Assign(name, value) => {
                let value = self.compute(value)?;
                self.assign(name, value);
            }
            Action::Jump(to) => next = *to,
            Action::JumpUnless(condition, to) => {
                if operators::truth(Engine::InnoDb, &self.compute(condition)?)? != Some(true) {
                    next = *to;
                }
            }
            Action::Try { catch } => {
                self.frame_mut().tries.push(Try { start: next, catch: *catch, retries: 0, caught: None })
            }
            Action::Catch { kinds, otherwise } => {
                self.database.store.charge(2 * kinds.len() as u64);
                let wanted = |raised: Rc<Raised>| {
                    kinds.iter().any(|kind| kind == raised.kind() || kind.eq_ignore_ascii_case(raised.code))
                };
                if !kinds.is_empty() && !self.caught().is_some_and(wanted) {
                    next = *otherwise;
                }
            }
            Action::EndTry => drop(self.frame_mut().tries.pop()),
            Action::Retry(limit) => {
                let limit = self.whole_number(limit)?;
                let Some(block) = self.frame_mut().tries.last_mut().filter(|block| block.retries < limit)
                else {
                    return self.perform(&Action::Raise(None));
                };
                (next, block.retries, block.caught) = (block.start, block.retries + 1, None);
                let attempt = block.retries;
                self.tell(EventKind::Output, || {
                    Message::new("sql-retrying").with("attempt", attempt).with("limit", limit)
                });
            }
            Action::Raise(Some(text)) => {
                return Err(application_error(FailureKind::Raised, self.compute(text)?.to_string()).into());
            }
            Action::Raise(None) => {
                if let Some(raised) = self.caught() {
                    self.unwind(raised);
                    return Ok(());
                }
            }
            Action::Return(value) => {
                if let Some(value) = value {
                    let value = self.compute(value)?;
                    self.assign("result", value);
                }
                next = usize::MAX;
            }
            Action::Call { source, arguments } => return self.call(source, arguments),
            Action::Print(value) => {
                let text = self.compute(value)?.to_string();
                if self.client.facts.output.len() == MAX_OUTPUT_LINES {
                    return Err(stop(
                        HaltKind::Budget,
                        Message::new("sql-too-much-output").with("limit", MAX_OUTPUT_LINES),
                    ));
                }
                self.tell(EventKind::Output, || Message::new("sql-printed").with("text", text.as_str()));
                self.client.facts.edit().output.push(text);
            }
            Action::Sql { .. } | Action::Invalid(_) | Action::Sleep(_) | Action::External { .. } => {}
        }
        self.frame_mut().at = next;
        Ok(())
    }

    fn call(&mut self, source: &str, arguments: &[(String, Expr)]) -> Attempt<()> {
        let file = format!("{source}.sql");
        let program = self.programs.iter().position(|program| program.name.eq_ignore_ascii_case(&file));
        let program = program
            .ok_or_else(|| stop(HaltKind::Syntax, Message::new("sql-unknown-source").with("name", source)))?;
        if self.client.frames.len() == MAX_CALL_DEPTH {
            return Err(stop(HaltKind::Budget, Message::new("sql-script-loops")));
        }
        let mut frame = Frame::new(program);
        for (name, value) in arguments {
            self.database.store.charge(INSTRUCTION_WORK + arguments.len() as u64 / 4);
            frame.set(name, self.compute(value)?);
        }
        self.client.frames.push(frame);
        Ok(())
    }
}
