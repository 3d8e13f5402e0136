//! SQL clients running scripts against one database, directly or through a connection pool.

use super::{
    client::{Actor, Client, Frame, State, application_error},
    database::Database,
    errors::{Attempt, Interrupt, halt},
    plot::{Base, Plot, roles},
    program::{Program, literal},
    reply::{Progress, StatementResult, Woken},
    session::Tally,
    views::describe,
};
use serde::Deserialize;
use std::rc::Rc;
use txlab_base::{Message, Span, hash::weight};
use txlab_explore::{
    Cache,
    setup::Setup,
    trace::{ClientView, Event, EventKind, NextStep, Snapshot},
    world::{Datum, Facts, FailureKind, Halt, HaltKind, Status, Table, World},
};
use txlab_store::relational::{SessionId, fingerprint};
use txlab_syntax::sql::script::Action;

/// The most variables of a client that a timeline shows.
const MAX_SHOWN_VARIABLES: usize = 100;

type Events<'a> = Option<&'a mut Vec<Event>>;

#[derive(Clone)]
struct SqlWorld {
    plot: Rc<Plot>,
    opening: Rc<[Event]>,
    database: Database,
    clients: Vec<Client>,
    /// Connections in the pool; the last is handed out first.
    idle: Vec<SessionId>,
    /// Who has each connection, or had it last.
    users: Vec<Option<usize>>,
}

pub fn start(setup: &Setup) -> Result<Box<dyn World>, Halt> {
    start_with(setup, &Cache::default())
}

/// The same, reusing the tables that `cache` has already created.
pub fn start_with(setup: &Setup, cache: &Cache) -> Result<Box<dyn World>, Halt> {
    let base: Option<Base> = Deserialize::deserialize(&setup.base).map_err(|error| {
        halt(HaltKind::Setup, Message::new("sql-bad-base").with("reason", error.to_string()))
    })?;
    let base = base.unwrap_or_default();
    let isolation = base.isolation.unwrap_or(base.engine.default_isolation());
    let mut database = Database::cached(base.engine, isolation, &base.schema, cache)?;
    database.prepare(&setup.prepare)?;
    database.slept = Some(0);
    base.lock_timeout.into_iter().for_each(|seconds| database.set_lock_timeout(seconds));

    let texts = setup.clients.iter().map(|client| (&client.name, &client.code));
    let texts = texts.chain(setup.sources.iter().map(|source| (&source.name, &source.text)));
    texts.clone().try_for_each(|(_, text)| database.charge_parsing(text))?;
    let programs: Vec<_> = texts.map(|(name, text)| Program::new(name, text, database.dialect())).collect();
    let checked = programs
        .iter()
        .enumerate()
        .filter(|(at, _)| setup.clients.get(*at).is_none_or(|client| !client.stays_open));
    if let Some(error) = checked.rev().find_map(|(_, program)| program.first_error()) {
        return Err(error);
    }

    let count = setup.clients.len();
    let connections = base.pool.map_or(count, |pool| usize::from(pool.size.get()).min(count));
    let sessions: Vec<_> = (0..connections).map(|_| database.connect()).collect();
    let own = |number| base.pool.is_none().then_some(number);
    let mut world = SqlWorld {
        plot: Rc::new(Plot { programs, roles: roles(setup)?, pool: base.pool }),
        opening: Rc::default(),
        database,
        clients: (0..count)
            .map(|n| Client { frames: vec![Frame::new(n)], session: own(n), ..Client::default() })
            .collect(),
        idle: sessions.into_iter().rev().filter(|_| base.pool.is_some()).collect(),
        users: (0..connections).map(own).collect(),
    };
    let mut opening = Vec::new();
    world.start_clients(None, &mut Some(&mut opening))?;
    world.opening = opening.into();
    Ok(Box::new(world))
}

impl SqlWorld {
    fn actor<'a>(&'a mut self, number: usize, events: &'a mut Events<'_>) -> Actor<'a> {
        Actor {
            number,
            console: self.plot.roles[number].console,
            client: &mut self.clients[number],
            programs: &self.plot.programs,
            database: &mut self.database,
            events: events.as_deref_mut(),
        }
    }

    fn start_clients(&mut self, after: Option<usize>, events: &mut Events<'_>) -> Result<(), Halt> {
        for number in 0..self.clients.len() {
            if self.plot.roles[number].after == after {
                self.proceed(number, events)?;
            }
        }
        Ok(())
    }

    /// Runs a client up to its next step. At its end, gives its connection up.
    fn proceed(&mut self, number: usize, events: &mut Events<'_>) -> Result<(), Halt> {
        let mut actor = self.actor(number, events);
        actor.advance()?;
        if actor.client.state != State::Finished {
            return Ok(());
        }
        let open = actor.client.session.is_some_and(|session| actor.database.in_transaction(session));
        actor.client.facts.edit().left_open = open;
        if !actor.console {
            let failed = actor.client.facts.error.is_some();
            actor.tell(EventKind::End, || {
                if failed { Message::new("sql-ended-with-error") } else { Message::new("sql-ended") }
            });
            self.hang_up(number, open, events)?;
        }
        self.start_clients(Some(number), events)
    }

    fn hang_up(&mut self, number: usize, open: bool, events: &mut Events<'_>) -> Result<(), Halt> {
        let Some(session) = self.clients[number].session.take() else { return Ok(()) };
        let resets = self.plot.pool.map(|pool| pool.reset);
        self.idle.extend(resets.map(|_| session));
        let mut actor = self.actor(number, events);
        match resets {
            _ if !open => {}
            None => actor.tell(EventKind::Rollback, || Message::new("sql-closed-rollback")),
            Some(true) => actor.tell(EventKind::Rollback, || Message::new("sql-pool-reset")),
            Some(false) => actor.tell(EventKind::Output, || Message::new("sql-pool-dirty")),
        }
        if resets == Some(false) {
            return Ok(());
        }
        let woken = self.database.disconnect(session)?;
        self.deliver(woken, events)
    }

    fn connection(&mut self, number: usize, events: &mut Events<'_>) -> Option<SessionId> {
        if self.clients[number].session.is_none() {
            let session = self.idle.pop()?;
            (self.clients[number].session, self.users[session]) = (Some(session), Some(number));
            if self.database.in_transaction(session) {
                self.actor(number, events).tell(EventKind::Output, || Message::new("sql-pool-inherited"));
            }
        }
        self.clients[number].session
    }

    /// Sends the client's current statement to the server.
    fn send(&mut self, number: usize, fail: bool, events: &mut Events<'_>) -> Result<(), Halt> {
        let Some(session) = self.connection(number, events) else { return Ok(()) };
        let mut actor = self.actor(number, events);
        let (program, at) = (actor.program(), actor.client.frame().at);
        let in_transaction = actor.database.in_transaction(session);
        let mut hint = None;
        let sent = match (&program.statements[at], &program.code[at].action) {
            _ if fail => actor.database.fail(session),
            (Some(statement), _) => {
                actor.database.run(session, statement.clone(), actor.client.frame().variables.clone())
            }
            (None, Action::Invalid(error)) => {
                let (own, mut error) = (program.code[at].span, error.clone());
                error.span = Span {
                    start: error.span.start.saturating_sub(own.start),
                    end: error.span.end.saturating_sub(own.start),
                };
                hint = Some(error.message.clone());
                actor.database.reject(session, &program.text[own.range()], &error)
            }
            (None, _) => return Ok(()),
        };
        let Progress { outcome, mut woken } = match sent {
            Ok(progress) => progress,
            Err(halt) => {
                actor.recover(Err(Interrupt::Halt(Box::new(halt))))?;
                let woken = self.database.abandon(session)?;
                self.deliver(woken, events)?;
                return self.proceed(number, events);
            }
        };
        actor.client.state = State::Waiting { in_transaction };
        let slept = actor.database.take_slept();
        if slept > 0 {
            woken.append(&mut actor.pass_time(slept)?);
        }
        let first_event = events.as_ref().map_or(0, |events| events.len());
        match outcome {
            // Where this statement won a deadlock, the loser's error came first.
            Some(outcome) => woken
                .insert(woken.iter().take_while(|(_, lost)| is_deadlock(lost)).count(), (session, outcome)),
            None => self.announce_wait(number, session, events),
        }
        self.deliver(woken, events)?;
        if let Some((event, hint)) = events.as_mut().and_then(|events| events.get_mut(first_event)).zip(hint)
        {
            event.message =
                Message::new("sql-syntax-error").with("error", event.message.clone()).with("hint", hint);
        }
        Ok(())
    }

    fn announce_wait(&mut self, number: usize, session: SessionId, events: &mut Events<'_>) {
        self.database.take_tally(session).add_to(self.clients[number].facts.edit());
        if events.is_none() {
            return;
        }
        let holders =
            self.database.waits_for(session).into_iter().filter(|holder| !self.idle.contains(holder));
        let names: Vec<_> =
            holders.filter_map(|holder| Some(self.plot.roles[self.users[holder]?].name.as_str())).collect();
        let message = match names[..] {
            [] => Message::new("sql-waits-for-idle"),
            _ => Message::new("sql-waits").with("clients", names.join(", ")),
        };
        let mut actor = self.actor(number, events);
        actor.tell(EventKind::Wait, || message);
        actor.quote();
    }

    /// Hands finished statements to their clients, which then run on.
    fn deliver(&mut self, outcomes: Woken, events: &mut Events<'_>) -> Result<(), Halt> {
        let mut answered = Vec::new();
        for (session, outcome) in outcomes {
            let Some(number) = self.users[session] else { continue };
            let mut actor = self.actor(number, events);
            let tally = actor.database.take_tally(session);
            if tally != Tally::default() {
                tally.add_to(actor.client.facts.edit());
            }
            let open = actor.database.in_transaction(session);
            if !open || outcome.as_ref().is_ok_and(|reply| reply.implicit_commit) {
                actor.client.held = 0;
            }
            if actor.events.is_some() {
                let event = describe(number, &actor.shown(), &outcome, Some(actor.place()));
                actor.events.iter_mut().for_each(|events| events.push(event.clone()));
            }
            match outcome {
                Ok(reply) => {
                    let received = actor.receive(&reply);
                    actor.recover(received)?;
                }
                Err(error) => {
                    if !open && actor.client.state == (State::Waiting { in_transaction: true }) {
                        actor.tell(EventKind::Rollback, || Message::new("sql-server-rolled-back"));
                    }
                    actor.raise(error);
                }
            }
            answered.push(number);
        }
        answered.into_iter().try_for_each(|number| self.proceed(number, events))
    }

    /// Takes a step that does not involve the server.
    fn step_outside(&mut self, number: usize, fail: bool, events: &mut Events<'_>) -> Result<(), Halt> {
        let mut actor = self.actor(number, events);
        let mut seconds = 0;
        let result = outside(&mut actor, fail, &mut seconds);
        actor.recover(result)?;
        actor.database.charge_step();
        let woken = actor.pass_time(seconds)?;
        self.deliver(woken, events)?;
        self.proceed(number, events)
    }

    /// When nobody can move, time passes until a wait times out. One with no limit is given up.
    fn outwait(&mut self, events: &mut Events<'_>) -> Result<(), Halt> {
        let may_act = |world: &Self, number: usize| {
            let typing = world.plot.roles[number].console && world.clients[number].state == State::Finished;
            typing || matches!(world.status(number), Status::Ready { .. })
        };
        while !(0..self.clients.len()).any(|number| may_act(self, number)) {
            let waiting = self.clients.iter().find(|client| matches!(client.state, State::Waiting { .. }));
            let Some(session) = waiting.and_then(|client| client.session) else { break };
            let woken = match self.database.next_timeout() {
                Some(seconds) => self.database.pass_time(seconds)?,
                None => self.database.time_out(session)?,
            };
            self.deliver(woken, events)?;
        }
        Ok(())
    }

    fn uses_server(&self, number: usize) -> bool {
        let frame = self.clients[number].frame();
        matches!(
            self.plot.programs[frame.program].code[frame.at].action,
            Action::Sql { .. } | Action::Invalid(_)
        )
    }

    fn view(&self, number: usize) -> ClientView {
        let (client, role, programs) = (&self.clients[number], &self.plot.roles[number], &self.plot.programs);
        let frame = client.frame();
        let program = &programs[frame.program];
        let status = self.status(number);
        let has_code = client.state != State::Finished && frame.at < program.code.len();
        let next = has_code.then(|| NextStep {
            message: Message::new("sql-next").with("code", program.shown(frame.at, &frame.variables)),
            stack: client.frames.iter().rev().map(|frame| programs[frame.program].place(frame.at)).collect(),
            fallible: status == Status::Ready { fallible: true },
        });
        let waits_for = match (status, client.state, client.session) {
            (Status::Waiting, State::Unstarted, _) => role.after.into_iter().collect(),
            (Status::Waiting, _, None) => self.users.iter().flatten().copied().collect(),
            (Status::Waiting, _, Some(session)) => {
                self.database.waits_for(session).into_iter().filter_map(|s| self.users[s]).collect()
            }
            _ => Vec::new(),
        };
        // A transaction left on a pooled connection is shown with the client that left it.
        let session = self.users.iter().position(|&user| user == Some(number));
        ClientView {
            name: role.name.clone(),
            next,
            waits_for,
            depth: session.is_some_and(|session| self.database.in_transaction(session)).into(),
            failed: session.is_some_and(|session| self.database.is_aborted(session)),
            savepoints: session.map(|session| self.database.savepoints(session)).unwrap_or_default(),
            variables: frame
                .variables
                .iter()
                .take(MAX_SHOWN_VARIABLES)
                .map(|(name, value)| (format!(":{name}"), literal(value).trim_matches(['(', ')']).to_owned()))
                .collect(),
            error: client.facts.error.clone(),
        }
    }
}

fn is_deadlock(outcome: &StatementResult) -> bool {
    outcome.as_ref().is_err_and(|error| error.kind == FailureKind::Deadlock)
}

/// Performs `SLEEP`, `EXTERNAL` or a console's own line, and says how long it took.
fn outside(actor: &mut Actor<'_>, fail: bool, seconds: &mut u32) -> Attempt<()> {
    match &actor.program().code[actor.client.frame().at].action {
        Action::Sleep(duration) => {
            *seconds = actor.whole_number(duration)?;
            actor.tell(EventKind::External, || Message::new("sql-slept").with("seconds", *seconds));
        }
        Action::External { name, seconds: duration } => {
            let name = actor.compute(name)?.to_string();
            actor.client.facts.edit().external_attempts += 1;
            if fail {
                return Err(application_error(
                    FailureKind::Injected,
                    format!("External call failed ({name})"),
                )
                .into());
            }
            *seconds = actor.whole_number(duration)?;
            actor.client.facts.edit().external_calls += 1;
            actor.tell(EventKind::External, || Message::new("sql-external").with("name", name));
        }
        action @ Action::Assign(..) => {
            actor.tell(EventKind::Output, || Message::new("sql-done"));
            actor.quote();
            return actor.perform(action);
        }
        action => return actor.perform(action),
    }
    if actor.console {
        actor.quote();
    }
    actor.go_on();
    Ok(())
}

impl World for SqlWorld {
    fn fork(&self) -> Box<dyn World> {
        Box::new(self.clone())
    }

    fn client_count(&self) -> usize {
        self.clients.len()
    }

    fn status(&self, number: usize) -> Status {
        let client = &self.clients[number];
        match client.state {
            State::Finished => Status::Finished,
            State::Unstarted | State::Waiting { .. } => Status::Waiting,
            State::Paused if client.session.is_none() && self.idle.is_empty() && self.uses_server(number) => {
                Status::Waiting
            }
            State::Paused => Status::Ready {
                fallible: self.plot.programs[client.frame().program].can_fail(client.frame().at),
            },
        }
    }

    fn step(&mut self, number: usize, fail: bool, mut events: Events<'_>) -> Result<(), Halt> {
        let Status::Ready { fallible } = self.status(number) else { return Ok(()) };
        let fail = fail && fallible;
        if fail {
            self.clients[number].facts.edit().injected = true;
        }
        if self.uses_server(number) {
            self.send(number, fail, &mut events)?;
        } else {
            self.step_outside(number, fail, &mut events)?;
        }
        self.outwait(&mut events)?;
        self.database.store.charge_memory(self.clients.iter().map(Client::weight).sum());
        Ok(())
    }

    fn fingerprint(&self) -> u64 {
        fingerprint(&(self.database.fingerprint(), &self.clients, &self.idle))
    }

    fn work(&self) -> u64 {
        self.database.work()
    }

    fn viewing_work(&self) -> u64 {
        self.database.viewing_work()
    }

    fn memory(&self) -> u64 {
        self.database.memory()
    }

    fn facts(&self, number: usize) -> Facts {
        let facts = &*self.clients[number].facts;
        self.database.charge_viewing(weight(facts) / 32 + 2 * facts.output.len() as u64);
        facts.clone()
    }

    fn probe(&self, code: &str) -> Result<Datum, Halt> {
        self.database.probe(code)
    }

    fn committed(&self) -> Vec<Table> {
        self.database.contents()
    }

    fn snapshot(&self) -> Snapshot {
        let client_of = |session: SessionId| self.users[session];
        let reads = |session: SessionId| {
            let live = |number: usize| {
                self.clients[number].state != State::Unstarted
                    && self.clients[number].session == Some(session)
            };
            self.users[session].is_some_and(live)
        };
        Snapshot {
            clock: self.database.clock(),
            clients: (0..self.clients.len()).map(|number| self.view(number)).collect(),
            tables: self.database.tables_for(&client_of, &reads),
            locks: self.database.locks(&client_of),
        }
    }

    fn opening_events(&self) -> Vec<Event> {
        self.opening.to_vec()
    }
}
