//! The part of a `World` that every platform with a VM shares: scheduling, waits, the clock and probes.

use super::{
    Fingerprint, Platform, Turn, Value,
    client::{Client, Cue, Progress, Stage, State, setup_failed},
    context::Paused,
    fingerprint, limits,
    machine::Interpreter,
};
use std::{
    cell::{Cell, RefCell},
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::{Message, hash::weight};
use txlab_explore::{
    setup::Setup,
    trace::{ClientView, Event, NextStep, Snapshot},
    world::{Datum, Facts, Halt, HaltKind, Status, Table, World},
};

/// The source name of `Setup::prepare`.
pub const PREPARE: &str = "prepare";
const SHOWN_FRAMES: usize = 30;
/// What a byte of a shown variable counts for in the work of viewing.
const SHOWN_BYTE_WORK: u64 = 6;
const KEPT_READINGS: usize = 256;
const KEPT_READING_BYTES: u64 = 16 << 10;

struct Script {
    interpreter: Box<dyn Interpreter>,
    roles: Vec<Role>,
    /// Most runs end with the same data. Sorted by the fingerprint of the probe and of what it saw.
    readings: RefCell<Vec<(u64, Datum)>>,
    viewing_work: Cell<u64>,
}

struct Role {
    name: String,
    after: Option<usize>,
    stays_open: bool,
}

#[derive(Clone)]
struct Seat {
    client: Rc<Client>,
    /// Seconds of its current wait.
    waited: u32,
}

#[derive(Clone)]
struct Simulation<P> {
    script: Rc<Script>,
    opening: Rc<Vec<Event>>,
    platform: P,
    seats: Vec<Seat>,
    clock: u32,
    /// The bytes of the clients that it has cloned, because an earlier copy of the world shared them.
    cloned_bytes: u64,
    /// A halt on the way to the first step, kept for that step so that what was printed is not lost.
    halt: Option<Rc<Halt>>,
}

pub fn start<P: Platform>(
    setup: &Setup,
    platform: P,
    interpreter: Box<dyn Interpreter>,
) -> Result<Box<dyn World>, Halt> {
    let mut roles = Vec::new();
    for client in &setup.clients {
        let position =
            |name| setup.clients.iter().position(|other| other.name == name && client.name != name);
        let after = client.after.as_deref().map(|name| {
            let message = Message::new("vm-unknown-client").with("name", name);
            position(name).ok_or(Halt { kind: HaltKind::Setup, message, place: None })
        });
        roles.push(Role {
            name: client.name.clone(),
            after: after.transpose()?,
            stays_open: client.stays_open,
        });
    }
    let seats = vec![Seat { client: Rc::default(), waited: 0 }; roles.len()];
    let script =
        Rc::new(Script { interpreter, roles, readings: RefCell::default(), viewing_work: Cell::new(0) });
    let mut world =
        Simulation { script, opening: Rc::default(), platform, seats, clock: 0, cloned_bytes: 0, halt: None };
    if !setup.prepare.trim().is_empty() {
        let mut platform = world.platform.clone();
        world.run_aside(&mut platform, Cue::Begin)?;
        world.platform = platform;
    }
    let mut opening = Vec::new();
    if let Err(halt) = world.wake(Some(&mut opening)) {
        if world.seats.iter().all(|seat| seat.client.facts.output.is_empty()) {
            return Err(halt);
        }
        world.halt = Some(Rc::new(halt));
    }
    world.opening = Rc::new(opening);
    Ok(Box::new(world))
}

impl<P: Platform> Simulation<P> {
    fn stage<'a>(&'a self, platform: &'a mut P, session: usize) -> Stage<'a, P> {
        let interpreter = &*self.script.interpreter;
        Stage {
            platform,
            interpreter,
            session,
            stays_open: false,
            clock: self.clock,
            work_elsewhere: 0,
            memory_elsewhere: 0,
            events: None,
        }
    }

    fn charge_viewing(&self, work: u64) {
        self.script.viewing_work.update(|spent| spent + work);
    }

    /// Looking at a client copies it.
    fn viewed(&self, session: usize) -> &Client {
        let client = &self.seats[session].client;
        self.charge_viewing(client.clone_bytes / limits::COPIED_BYTES_PER_WORK);
        client
    }

    /// Runs the preparation or a probe to its end, in the extra session.
    fn run_aside(&self, platform: &mut P, mut cue: Cue) -> Result<Client, Halt> {
        let mut client = Client::default();
        while matches!(client.state, State::NotStarted | State::Paused(Paused::Before { .. })) {
            client
                .advance(self.stage(platform, self.seats.len()), cue)
                .map_err(|halt| self.blame(halt, cue))?;
            cue = Cue::Turn(Turn::Go);
        }
        self.charge_viewing(client.work);
        if client.state != State::Finished {
            return Err(Halt { kind: HaltKind::Setup, message: Message::new("vm-setup-waits"), place: None });
        }
        match &client.facts.error {
            Some(failure) => Err(setup_failed(failure)),
            None => Ok(client),
        }
    }

    fn read(&self, code: &str) -> Result<Datum, Halt> {
        self.platform.probe(code).unwrap_or_else(|| {
            let mut platform = self.platform.clone();
            let client = self.run_aside(&mut platform, Cue::Probe(code))?;
            Ok(client.returned(&*self.script.interpreter, &platform, self.seats.len()))
        })
    }

    /// A probe that does not compile is the author's mistake.
    fn blame(&self, halt: Halt, cue: Cue) -> Halt {
        let authors = matches!(cue, Cue::Probe(_)) && halt.kind == HaltKind::Syntax;
        Halt { kind: if authors { HaltKind::Setup } else { halt.kind }, ..halt }
    }

    fn advance(&mut self, session: usize, cue: Cue, events: Option<&mut Vec<Event>>) -> Result<(), Halt> {
        let client = &self.seats[session].client;
        if Rc::strong_count(client) > 1 {
            self.cloned_bytes += client.clone_bytes;
        }
        let stage = Stage {
            interpreter: &*self.script.interpreter,
            session,
            stays_open: self.script.roles[session].stays_open,
            clock: self.clock,
            work_elsewhere: self.work() - client.work,
            memory_elsewhere: self.memory() - client.memory,
            platform: &mut self.platform,
            events,
        };
        let seat = &mut self.seats[session];
        seat.waited = 0;
        let Progress { seconds, .. } = Rc::make_mut(&mut seat.client).advance(stage, cue)?;
        if seconds > 0 {
            self.clock = self.clock.saturating_add(seconds);
            // Only a blocker's time counts: an unrelated client's work would really run alongside.
            for other in 0..self.seats.len() {
                if other != session && self.all_blockers(other).contains(&session) {
                    self.seats[other].waited = self.seats[other].waited.saturating_add(seconds);
                }
            }
        }
        Ok(())
    }

    fn state(&self, client: usize) -> State {
        self.seats[client].client.state
    }

    fn blockers(&self, client: usize) -> Vec<usize> {
        match self.state(client) {
            State::NotStarted => self.script.roles[client].after.into_iter().collect(),
            State::Paused(Paused::Waiting { .. }) => self.platform.blockers(client),
            _ => Vec::new(),
        }
    }

    /// Those whom it waits for, and those whom they wait for.
    fn all_blockers(&self, client: usize) -> Vec<usize> {
        let mut found = self.blockers(client);
        let mut next = 0;
        while let Some(&blocker) = found.get(next) {
            next += 1;
            for further in if blocker < self.seats.len() { self.blockers(blocker) } else { Vec::new() } {
                if !found.contains(&further) {
                    found.push(further);
                }
            }
        }
        found
    }

    fn seconds_left(&self, client: usize) -> Option<u32> {
        let State::Paused(Paused::Waiting { timeout }) = self.state(client) else { return None };
        Some(timeout?.saturating_sub(self.seats[client].waited))
    }

    /// What lets a client that is not `Ready` go on now.
    fn cue(&self, client: usize) -> Option<Cue<'static>> {
        match self.state(client) {
            State::NotStarted => {
                let after = self.script.roles[client].after;
                after.is_none_or(|after| self.state(after) == State::Finished).then_some(Cue::Begin)
            }
            State::Paused(Paused::Waiting { .. }) if self.blockers(client).is_empty() => {
                Some(Cue::Turn(Turn::Resumed))
            }
            _ => (self.seconds_left(client) == Some(0)).then_some(Cue::Turn(Turn::TimedOut)),
        }
    }

    /// When nobody can move, time passes until the first wait ends. A wait for a console does not end,
    /// since its next statement has yet to be typed.
    fn pass_idle_time(&mut self) -> bool {
        let clients = 0..self.seats.len();
        if clients.clone().any(|client| matches!(self.status(client), Status::Ready { .. })) {
            return false;
        }
        let is_idle_console = |&other: &usize| {
            self.script.roles.get(other).is_some_and(|role| role.stays_open)
                && self.state(other) == State::Finished
        };
        let ending = clients.filter(|&client| !self.all_blockers(client).iter().any(is_idle_console));
        let Some((seconds, first)) =
            ending.filter_map(|client| Some((self.seconds_left(client)?, client))).min()
        else {
            return false;
        };
        self.clock = self.clock.saturating_add(seconds);
        self.seats[first].waited += seconds;
        true
    }

    fn wake(&mut self, mut events: Option<&mut Vec<Event>>) -> Result<(), Halt> {
        loop {
            match (0..self.seats.len()).find_map(|client| Some((client, self.cue(client)?))) {
                Some((client, cue)) => self.advance(client, cue, events.as_deref_mut())?,
                None if self.pass_idle_time() => {}
                None => return Ok(()),
            }
        }
    }

    fn view(&self, session: usize) -> ClientView {
        let (client, interpreter) = (self.viewed(session), &*self.script.interpreter);
        let message = match client.state {
            State::Finished => None,
            State::NotStarted => self.script.roles[session].after.map(|after| {
                Message::new("vm-next-after").with("name", self.script.roles[after].name.as_str())
            }),
            // The operation says what it is only when it is tried, so try it on a copy.
            State::Paused(_) => {
                let progress =
                    client.clone().advance(self.stage(&mut self.platform.clone(), session), Cue::Describe);
                Some(
                    progress
                        .ok()
                        .and_then(|progress| progress.description)
                        .unwrap_or(Message::new("vm-next-step")),
                )
            }
        };
        let machine = &client.machine;
        let stack = if machine.ended { Vec::new() } else { machine.places().take(SHOWN_FRAMES).collect() };
        let fallible = self.status(session) == Status::Ready { fallible: true };
        let locals = machine.visible_frames().take(1).flat_map(|frame| machine.locals(frame));
        let variables = locals
            .map(|(name, value)| (name, machine.read(&client.heap, value)))
            .filter(|(_, value)| *value != Value::Missing)
            .map(|(name, value)| {
                let shown = interpreter.show(&self.platform, &client.heap, session, &value);
                self.charge_viewing(SHOWN_BYTE_WORK * (name.written().len() + shown.len()) as u64);
                (name.written().to_owned(), shown)
            });
        ClientView {
            name: self.script.roles[session].name.clone(),
            next: message.map(|message| NextStep { message, stack, fallible }),
            waits_for: self.blockers(session),
            variables: variables.collect(),
            error: client.facts.error.clone(),
            ..ClientView::default()
        }
    }
}

impl<P: Platform> World for Simulation<P> {
    fn fork(&self) -> Box<dyn World> {
        Box::new(self.clone())
    }

    fn client_count(&self) -> usize {
        self.seats.len()
    }

    fn status(&self, client: usize) -> Status {
        match self.state(client) {
            _ if self.halt.is_some() => Status::Ready { fallible: false },
            State::Paused(Paused::Before { fallible }) => Status::Ready { fallible },
            State::Finished => Status::Finished,
            _ => Status::Waiting,
        }
    }

    fn step(&mut self, client: usize, fail: bool, mut events: Option<&mut Vec<Event>>) -> Result<(), Halt> {
        if let Some(halt) = &self.halt {
            return Err((**halt).clone());
        }
        let Status::Ready { fallible } = self.status(client) else { return Ok(()) };
        let turn = if fail && fallible { Turn::Fail } else { Turn::Go };
        self.advance(client, Cue::Turn(turn), events.as_deref_mut())?;
        self.wake(events)
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = Fingerprint::default();
        self.clock.hash(&mut hasher);
        for seat in &self.seats {
            (seat.client.fingerprint, seat.waited).hash(&mut hasher);
        }
        self.platform.fingerprint(&mut hasher);
        hasher.finish()
    }

    fn work(&self) -> u64 {
        self.seats.iter().map(|seat| seat.client.work).sum()
    }

    fn viewing_work(&self) -> u64 {
        self.script.viewing_work.get() + self.platform.viewing_work()
    }

    fn memory(&self) -> u64 {
        let clients: u64 = self.seats.iter().map(|seat| seat.client.memory).sum();
        clients + self.cloned_bytes + self.platform.memory()
    }

    fn facts(&self, client: usize) -> Facts {
        let mut facts = self.viewed(client).facts.clone();
        facts.left_open |= self.state(client) == State::Finished && self.platform.in_transaction(client);
        facts
    }

    fn probe(&self, code: &str) -> Result<Datum, Halt> {
        let Some(state) = self.platform.probed_state() else { return self.read(code) };
        let (key, mut readings) =
            (fingerprint(&(state, self.clock, code)), self.script.readings.borrow_mut());
        match readings.binary_search_by_key(&key, |(key, _)| *key) {
            Ok(at) => Ok(readings[at].1.clone()),
            Err(at) if readings.len() < KEPT_READINGS => {
                let reading = self.read(code)?;
                if weight(&reading) <= KEPT_READING_BYTES {
                    readings.insert(at, (key, reading.clone()));
                }
                Ok(reading)
            }
            Err(_) => self.read(code),
        }
    }

    fn committed(&self) -> Vec<Table> {
        self.platform.committed()
    }

    fn opening_events(&self) -> Vec<Event> {
        self.opening.to_vec()
    }

    fn snapshot(&self) -> Snapshot {
        let clients = (0..self.seats.len()).map(|client| self.view(client)).collect();
        let mut snapshot = Snapshot { clock: self.clock, clients, ..Snapshot::default() };
        self.platform.describe(&mut snapshot);
        snapshot
    }
}
