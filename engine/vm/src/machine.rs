//! The interpreter loop: frames, jumps, exceptions and budgets. A [`Interpreter`] does the rest.

use super::{
    Context, Error, Heap, Host, Link, Name, ObjectId, Stop, Value, VmResult,
    code::{Address, Op, Routine, Slot},
    context::{EVENT_CHARACTERS, shortened},
    limits,
};
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::Message;
use txlab_base::hash;
use txlab_explore::{
    trace::EventKind,
    world::{Datum, Halt, Place},
};

/// A compiled program, which also knows its language's semantics.
pub trait Interpreter {
    /// Pushes the frames that a session starts with. The one after the last client is the preparation.
    fn begin(&self, run: &mut Run, session: usize) -> VmResult<()>;

    /// Pushes a frame that evaluates an expression, for a platform that does not answer probes itself.
    fn begin_probe(&self, run: &mut Run, code: &str) -> VmResult<()>;

    /// The code has ended. Pushes a frame that returns [`Returns::End`], if there is more to run.
    fn epilogue(&self, _run: &mut Run) -> VmResult<()> {
        Ok(())
    }

    fn execute(&self, run: &mut Run, routine: &Routine, op: Op) -> VmResult<()>;

    fn truth(&self, run: &mut Run, value: &Value) -> VmResult<bool>;

    /// What a handler receives.
    fn caught(&self, run: &mut Run, error: Rc<Error>) -> Value;

    /// For the timeline.
    fn show(&self, host: &dyn Host, heap: &Heap, session: usize, value: &Value) -> String;

    fn datum(&self, host: &dyn Host, heap: &Heap, session: usize, value: &Value) -> Datum;

    /// The variable that `Facts::result` reports.
    fn result(&self, machine: &Machine, heap: &Heap) -> Value;
}

#[derive(Clone, Default, Hash)]
pub struct Machine {
    pub stack: Vec<Value>,
    /// The first stays after the code has ended, so that its variables can still be read.
    pub frames: Vec<Frame>,
    /// Variables outside any frame: those of BSL modules, and PHP's globals and statics.
    pub statics: Option<ObjectId>,
    pub ended: bool,
}

#[derive(Clone)]
pub struct Frame {
    pub routine: Rc<Routine>,
    pub at: Address,
    pub next: Address,
    /// Where its locals start on the stack.
    pub base: u32,
    pub this: Value,
    /// In BSL, the first of its module's variables; in PHP, the class that `static` means.
    pub scope: u32,
    pub returns: Returns,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Returns {
    Value,
    Nothing,
    /// Its object, as a constructor does.
    This,
    /// Replaces an operand of the caller's operation, which then runs again.
    Into(u32),
    /// It runs after the code has ended, so there is nothing to go back to.
    End,
}

impl Frame {
    /// The local that holds the error of the innermost handler that it is in.
    pub fn handled_error(&self) -> Option<Slot> {
        self.routine.handlers.iter().find(|(range, _)| range.contains(&self.at)).map(|&(_, slot)| slot)
    }
}

impl Hash for Frame {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.routine.id, self.at, self.next, self.base, &self.this, self.scope, self.returns).hash(state);
    }
}

impl Machine {
    /// Follows links to the place that holds the value.
    pub fn resolve(&self, mut link: Link) -> Link {
        while let Link::Stack(at) = link
            && let Some(&Value::Link(next)) = self.stack.get(at as usize)
        {
            link = next;
        }
        link
    }

    /// The value itself, if this is a link to it.
    pub fn read(&self, heap: &Heap, value: &Value) -> Value {
        let &Value::Link(link) = value else { return value.clone() };
        let found = match self.resolve(link) {
            Link::Stack(at) => self.stack.get(at as usize),
            Link::Cell(id) => heap.get::<Value>(&id.into()),
        };
        found.cloned().unwrap_or_default()
    }

    /// The frames of the program's own code, innermost first.
    pub fn visible_frames(&self) -> impl Iterator<Item = &Frame> {
        self.frames.iter().rev().filter(|frame| frame.routine.source.is_some())
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.visible_frames().filter_map(|frame| frame.routine.place(frame.at))
    }

    pub fn locals<'a>(&'a self, frame: &'a Frame) -> impl Iterator<Item = (&'a Name, &'a Value)> {
        let values = self.stack.iter().skip(frame.base as usize);
        frame.routine.locals.iter().zip(values).filter_map(|(name, value)| Some((name.as_ref()?, value)))
    }
}

/// A machine with everything that it needs to run.
pub struct Run<'a> {
    pub machine: &'a mut Machine,
    pub host: &'a mut dyn Host,
    pub cx: Context<'a>,
}

impl Run<'_> {
    pub fn frame(&mut self) -> &mut Frame {
        self.machine.frames.last_mut().expect("a running machine has a frame")
    }

    pub fn push(&mut self, value: Value) {
        self.machine.stack.push(value);
    }

    pub fn pop(&mut self) -> Value {
        self.machine.stack.pop().unwrap_or_default()
    }

    /// The operands on top of the stack, in the order in which they were pushed.
    pub fn top(&self, count: u32) -> &[Value] {
        &self.machine.stack[self.machine.stack.len().saturating_sub(count as usize)..]
    }

    pub fn operands<const N: usize>(&self) -> [Value; N] {
        let top = self.top(N as u32);
        std::array::from_fn(|at| top.get(at).cloned().unwrap_or_default())
    }

    pub fn discard(&mut self, count: u32) {
        self.machine.stack.truncate(self.machine.stack.len().saturating_sub(count as usize));
    }

    /// Ends an operation: its operands give way to its result.
    pub fn replace(&mut self, count: u32, result: Value) -> VmResult<()> {
        if let Value::Text(text) = &result
            && Rc::strong_count(text) == 1
        {
            limits::check_text(text.len())?;
            self.cx.heap.allocated += text.len() as u64;
            self.cx.work(2 + text.len() / 128);
        }
        self.discard(count);
        self.push(result);
        Ok(())
    }

    pub fn local(&mut self, slot: Slot) -> &mut Value {
        let at = self.frame().base + slot;
        &mut self.machine.stack[at as usize]
    }

    pub fn link(&mut self, slot: Slot) -> Link {
        let at = self.frame().base + slot;
        self.machine.resolve(Link::Stack(at))
    }

    pub fn read(&self, value: &Value) -> Value {
        self.machine.read(self.cx.heap, value)
    }

    /// Stores through a link, and returns what was there.
    pub fn write(&mut self, link: Link, value: Value) -> Value {
        let place = match self.machine.resolve(link) {
            Link::Stack(at) => self.machine.stack.get_mut(at as usize),
            Link::Cell(id) => self.cx.heap.get_mut::<Value>(&id.into()),
        };
        place.map(|place| std::mem::replace(place, value)).unwrap_or_default()
    }

    /// Makes the current operation run again when its frame next runs.
    pub fn retry(&mut self) {
        if let Some(frame) = self.machine.frames.last_mut() {
            frame.next = frame.at;
        }
    }

    /// Starts a routine whose arguments are on the stack. `blank` fills the locals that have no value.
    pub fn enter(&mut self, routine: &Rc<Routine>, count: u32, blank: &Value) -> VmResult<&mut Frame> {
        if self.machine.frames.len() >= limits::CALL_DEPTH {
            return Err(limits::too_deep());
        }
        let base = self.machine.stack.len() - count as usize;
        self.machine.stack.resize(base + routine.parameters.len(), Value::Missing);
        for (at, parameter) in (base..).zip(&routine.parameters) {
            match &self.machine.stack[at] {
                Value::Missing if !parameter.optional => self.machine.stack[at] = blank.clone(),
                link @ Value::Link(_) if !parameter.by_reference => self.machine.stack[at] = self.read(link),
                _ => {}
            }
        }
        self.machine.stack.resize(base + routine.locals.len(), blank.clone());
        self.cx.work(1 + routine.locals.len() / 4);
        limits::check_count(self.machine.stack.len())?;
        let (routine, base) = (routine.clone(), base as u32);
        let this = Value::Undefined;
        self.machine.frames.push(Frame {
            routine,
            at: 0,
            next: 0,
            base,
            this,
            scope: 0,
            returns: Returns::Value,
        });
        Ok(self.frame())
    }

    /// Tells the context which line is running.
    pub fn locate(&mut self) {
        self.cx.position = self.machine.visible_frames().next().and_then(|frame| {
            Some((frame.routine.source.clone()?, *frame.routine.lines.get(frame.at as usize)?))
        });
    }

    /// Ends the code where it stands, with no handler run.
    pub fn exit(&mut self) {
        self.machine.frames.truncate(1);
        let locals = self.machine.frames.first().map_or(0, |frame| frame.routine.locals.len());
        self.machine.stack.truncate(locals);
        self.machine.ended = true;
    }

    /// Runs until the code pauses or ends.
    pub fn proceed(&mut self, interpreter: &dyn Interpreter) -> Result<(), Halt> {
        while !self.machine.ended {
            match self.run_frame(interpreter) {
                Ok(()) => {}
                Err(Stop::Pause) => {
                    self.retry();
                    return Ok(());
                }
                Err(Stop::Raise(error)) => self.raise(interpreter, error),
                Err(Stop::Halt(halt)) => {
                    return Err(Halt { place: halt.place.or_else(|| self.machine.places().next()), ..*halt });
                }
            }
            if self.machine.ended
                && let Err(Stop::Halt(halt)) = interpreter.epilogue(self)
            {
                return Err(*halt);
            }
        }
        Ok(())
    }

    /// Runs until another frame is on top.
    fn run_frame(&mut self, interpreter: &dyn Interpreter) -> VmResult<()> {
        let depth = self.machine.frames.len();
        let routine = self.frame().routine.clone();
        while self.machine.frames.len() == depth && !self.machine.ended {
            let frame = self.frame();
            frame.at = frame.next;
            frame.next += 1;
            let op = routine.code[frame.at as usize];
            *self.cx.work.get_mut() += 1;
            if self.cx.work.get() > self.cx.checkpoint || self.cx.heap.allocated > limits::MEASURE_EVERY {
                self.check_budget()?;
            }
            let outcome = self.execute(interpreter, &routine, op);
            if self.cx.turn.is_some() {
                // The operation that was waiting for the turn no longer needed it.
                self.cx.turn = None;
            }
            outcome?;
        }
        Ok(())
    }

    fn check_budget(&mut self) -> VmResult<()> {
        if self.cx.work.get() > limits::WORK {
            return Err(limits::too_long());
        }
        if super::dict::are_too_large(&self.machine.stack) {
            return Err(limits::too_large());
        }
        self.cx.heap.allocated = 0;
        let own = hash::weight(&(&self.machine.stack, &*self.cx.facts));
        let bytes = self.cx.memory_elsewhere + own + self.cx.heap.memory(self.cx.work.get_mut());
        *self.cx.work.get_mut() += own / limits::COPIED_BYTES_PER_WORK;
        self.cx.checkpoint = limits::next_checkpoint(self.cx.work.get());
        if bytes > limits::MEMORY_BYTES { Err(limits::too_large()) } else { Ok(()) }
    }

    fn execute(&mut self, interpreter: &dyn Interpreter, routine: &Routine, op: Op) -> VmResult<()> {
        match op {
            Op::Constant(index) => self.push(routine.constants[index as usize].clone()),
            Op::Pop => self.discard(1),
            Op::Duplicate => {
                let [top] = self.operands();
                self.push(top);
            }
            Op::Load(slot) => {
                let at = self.frame().base + slot;
                let value = self.read(&self.machine.stack[at as usize]);
                self.push(if matches!(value, Value::Missing) { Value::Null } else { value });
            }
            Op::Store(slot) => {
                let (link, value) = (self.link(slot), self.pop());
                self.write(link, value);
            }
            Op::Link(slot) => {
                let link = self.link(slot);
                self.push(Value::Link(link));
            }
            Op::Bind(slot) => *self.local(slot) = self.pop(),
            Op::This => {
                let this = self.frame().this.clone();
                self.push(this);
            }
            Op::Jump(to) => self.frame().next = to,
            Op::JumpIf(when, to) => {
                let truth = match self.pop() {
                    Value::Bool(truth) => truth,
                    other => interpreter.truth(self, &other)?,
                };
                if truth == when {
                    self.frame().next = to;
                }
            }
            Op::JumpIfGiven(slot, to) => {
                if !matches!(self.local(slot), Value::Missing) {
                    self.frame().next = to;
                }
            }
            Op::Gosub(slot, to) => {
                let back = std::mem::replace(&mut self.frame().next, to);
                *self.local(slot) = Value::Int(back.into());
            }
            Op::Resume(slot) => {
                if let Value::Int(back) = *self.local(slot) {
                    self.frame().next = back as Address;
                }
            }
            Op::Return => self.leave(),
            Op::Halt(index) => return Err(routine.halts[index as usize].clone().into()),
            _ => return interpreter.execute(self, routine, op),
        }
        Ok(())
    }

    fn leave(&mut self) {
        if self.machine.frames.len() == 1 {
            self.machine.ended = true;
            return;
        }
        let result = self.pop();
        let Some(frame) = self.machine.frames.pop() else { return };
        self.machine.stack.truncate(frame.base as usize);
        match frame.returns {
            Returns::Value => self.push(result),
            Returns::Nothing => {}
            Returns::End => self.machine.ended = true,
            Returns::This => self.push(frame.this),
            Returns::Into(at) => self.machine.stack[at as usize] = result,
        }
    }

    /// Finds the handler, or ends the code.
    fn raise(&mut self, interpreter: &dyn Interpreter, mut error: Rc<Error>) {
        self.locate();
        self.cx.work(error.chain().map(|each| 20 + each.text.len() / 32).sum());
        let is_new = error.place.is_none();
        // The platform passes an error on through its own code, which is no news.
        let Frame { routine, at, .. } = self.frame();
        let is_implied = matches!(routine.code[*at as usize], Op::Propagate(_));
        let passed_on = is_implied
            || routine.source.is_none()
                && error.chain().any(|each| each.place.is_some())
                && error.thrown == Value::Undefined;
        if is_new {
            Rc::make_mut(&mut error).place = self.cx.place();
        }
        self.cx.facts.first_error.get_or_insert_with(|| error.failure());
        if !passed_on {
            self.cx.emit(EventKind::Error, || {
                if is_new { Message::new("vm-event-raised") } else { Message::new("vm-event-raised-again") }
                    .with("text", shortened(&error.failure().text, EVENT_CHARACTERS))
            });
        }
        loop {
            let guards = self.frame().routine.guards.len();
            self.cx.work(1 + guards / 8);
            let frame = self.frame();
            if let Some(&(_, handler)) =
                frame.routine.guards.iter().find(|(range, _)| range.contains(&frame.at))
            {
                frame.next = handler;
                let height = frame.base as usize + frame.routine.locals.len();
                self.machine.stack.truncate(height);
                let value = interpreter.caught(self, error);
                return self.push(value);
            }
            if self.machine.frames.len() == 1 || self.frame().returns == Returns::End {
                self.cx.facts.error.get_or_insert_with(|| error.failure());
                return self.exit();
            }
            self.machine.frames.pop();
        }
    }
}
