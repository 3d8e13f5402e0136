//! One session's own state, and how it is run to its next pause.

use super::{
    Context, Fingerprint, Heap, Platform, Stop, Turn, Value, VmResult,
    context::Paused,
    limits,
    machine::{Interpreter, Machine, Run},
};
use std::hash::{Hash, Hasher};
use txlab_base::{Message, hash::weight};
use txlab_explore::{
    limits::too_much_memory,
    trace::{Event, EventKind},
    world::{Datum, Facts, Halt, HaltKind},
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum State {
    #[default]
    NotStarted,
    Paused(Paused),
    Finished,
}

#[derive(Clone, Default)]
pub struct Client {
    pub machine: Machine,
    pub heap: Heap,
    pub facts: Facts,
    pub state: State,
    pub work: u64,
    /// What a clone of it takes: its stack and facts, and the list of its objects.
    pub clone_bytes: u64,
    /// That and its heap, when it last paused.
    pub memory: u64,
    /// In the fingerprint, so that an endless loop never looks like a state that was already explored.
    steps: u32,
    pub fingerprint: u64,
}

/// What a client runs in.
pub struct Stage<'a, P> {
    pub platform: &'a mut P,
    pub interpreter: &'a dyn Interpreter,
    pub session: usize,
    pub stays_open: bool,
    pub clock: u32,
    /// What the rest of the world has used of the limits that all share.
    pub work_elsewhere: u64,
    pub memory_elsewhere: u64,
    pub events: Option<&'a mut Vec<Event>>,
}

#[derive(Clone, Copy)]
pub enum Cue<'a> {
    Begin,
    Probe(&'a str),
    Turn(Turn),
    /// Only say what the next step is.
    Describe,
}

#[derive(Default)]
pub struct Progress {
    pub seconds: u32,
    pub description: Option<Message>,
}

impl Client {
    pub fn advance<P: Platform>(&mut self, mut stage: Stage<P>, cue: Cue) -> Result<Progress, Halt> {
        let mut progress = Progress::default();
        let mut turn = if let Cue::Turn(turn) = cue { Some(turn) } else { None };
        self.steps += u32::from(matches!(turn, Some(Turn::Go | Turn::Fail)));
        self.facts.injected |= turn == Some(Turn::Fail);
        self.facts.timed_out |= turn == Some(Turn::TimedOut);
        self.work += limits::STEP_WORK;
        let (interpreter, locale) = (stage.interpreter, stage.platform.locale());
        let mut paused = None;
        // Twice at most: the code, and then the end of the session.
        while paused.is_none() && self.state != State::Finished {
            let mut cx = Context {
                client: stage.session,
                heap: &mut self.heap,
                facts: &mut self.facts,
                locale,
                clock: stage.clock,
                spent: progress.seconds,
                work: (stage.work_elsewhere + self.work).into(),
                checkpoint: limits::next_checkpoint(stage.work_elsewhere + self.work),
                memory_elsewhere: stage.memory_elsewhere,
                event_bytes: 0,
                turn: turn.take(),
                paused: None,
                description: matches!(cue, Cue::Describe).then_some(None),
                events: stage.events.as_deref_mut(),
                caught: None,
                position: None,
            };
            if self.machine.ended {
                if !matches!(cue, Cue::Probe(_)) && !stage.stays_open {
                    cx.facts.left_open |= stage.platform.in_transaction(stage.session);
                    settle(stage.platform.finish(&mut cx))?;
                }
                if cx.paused.is_none() {
                    self.state = State::Finished;
                    announce_end(&mut cx, stage.stays_open);
                }
            } else {
                let mut run = Run { machine: &mut self.machine, host: stage.platform, cx };
                match cue {
                    Cue::Begin => settle(interpreter.begin(&mut run, stage.session))?,
                    Cue::Probe(code) => settle(interpreter.begin_probe(&mut run, code))?,
                    _ => {}
                }
                run.proceed(interpreter)?;
                cx = run.cx;
            }
            (paused, progress.seconds, self.work) =
                (cx.paused, cx.spent, cx.work.get() - stage.work_elsewhere);
            progress.description = cx.description.flatten();
        }
        if matches!(cue, Cue::Describe) {
            return Ok(progress);
        }
        self.state = paused.map_or(State::Finished, State::Paused);
        self.facts.result = interpreter.datum(
            stage.platform,
            &self.heap,
            stage.session,
            &interpreter.result(&self.machine, &self.heap),
        );
        self.take_stock();
        if stage.memory_elsewhere + self.memory > limits::MEMORY_BYTES {
            return Err(Halt { place: self.machine.places().next(), ..too_much_memory() });
        }
        Ok(progress)
    }

    /// What the outermost routine returned.
    pub fn returned(&self, interpreter: &dyn Interpreter, host: &dyn super::Host, session: usize) -> Datum {
        interpreter.datum(host, &self.heap, session, self.machine.stack.last().unwrap_or(&Value::Undefined))
    }

    /// Brings its fingerprint and its memory up to date, in one walk over what has changed.
    fn take_stock(&mut self) {
        let mut hasher = Fingerprint::within(limits::MEMORY_BYTES);
        (self.state, self.steps, &self.facts).hash(&mut hasher);
        let mut unhashed = 0;
        if self.state == State::Finished {
            unhashed = weight(&self.machine);
        } else {
            (&self.machine, self.heap.fingerprint(&mut self.work)).hash(&mut hasher);
        }
        self.work += hasher.work();
        self.fingerprint = hasher.finish();
        self.clone_bytes = hasher.bytes() + unhashed + self.heap.clone_bytes();
        self.memory = self.clone_bytes + self.heap.memory(&mut self.work);
    }
}

fn announce_end(cx: &mut Context, stays_open: bool) {
    match cx.facts.error.as_ref().map(|error| error.text.clone()) {
        Some(text) => cx.emit(EventKind::End, || Message::new("vm-event-end-error").with("text", text)),
        None if stays_open => None,
        None => cx.emit(EventKind::End, || Message::new("vm-event-end")),
    };
}

/// For operations outside the code, where nothing can catch an exception.
fn settle(outcome: VmResult<()>) -> Result<(), Halt> {
    match outcome {
        Ok(()) | Err(Stop::Pause) => Ok(()),
        Err(Stop::Halt(halt)) => Err(*halt),
        Err(Stop::Raise(error)) => Err(setup_failed(&error.failure())),
    }
}

pub fn setup_failed(failure: &txlab_explore::world::Failure) -> Halt {
    let message = Message::new("vm-setup-failed").with("text", failure.text.as_str());
    Halt { kind: HaltKind::Setup, message, place: failure.place.clone() }
}
