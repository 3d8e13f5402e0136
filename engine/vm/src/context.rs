//! What an operation can reach of the client that called it.

use super::{Date, Error, Heap, Locale, Name, Stop, VmResult, limits};
use std::{cell::Cell, ops::RangeInclusive, rc::Rc};
use txlab_base::{Message, hash::weight};
use txlab_explore::{
    trace::{Event, EventKind},
    world::{Facts, FailureKind, Place},
};

/// The most of a program's own text that an event shows.
pub const EVENT_CHARACTERS: usize = 2_000;

/// The start of a text, with an ellipsis if there is more.
pub fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Why an operation may go ahead.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Go,
    /// It must fail, with [`FailureKind::Injected`].
    Fail,
    /// It waited, and [`Platform::blockers`](super::Platform::blockers) is now empty.
    Resumed,
    /// It waited for as long as it asked to.
    TimedOut,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Paused {
    Before { fallible: bool },
    Waiting { timeout: Option<u32> },
}

pub struct Context<'a> {
    /// The client's number. The preparation and probes run as the one after the last.
    pub client: usize,
    pub heap: &'a mut Heap,
    /// The host keeps `left_open`, the deadlocks, `used_failed_transaction`, `commits`, `begins`,
    /// `lock_seconds`, `largest_transaction`, the external calls and `log`; the machine, the rest.
    pub facts: &'a mut Facts,
    pub locale: Locale,
    pub(super) clock: u32,
    pub(super) spent: u32,
    /// By all the clients of the run.
    pub(super) work: Cell<u64>,
    /// The value of `work` at which the limits are next checked.
    pub(super) checkpoint: u64,
    /// The memory of the world outside this client's heap, stack and facts.
    pub(super) memory_elsewhere: u64,
    /// The weight of the events that it has recorded, but for the last.
    pub(super) event_bytes: u64,
    pub(super) turn: Option<Turn>,
    pub(super) paused: Option<Paused>,
    /// Set when the timeline asks what the client is paused before.
    pub(super) description: Option<Option<Message>>,
    pub(super) events: Option<&'a mut Vec<Event>>,
    pub(super) caught: Option<Rc<Error>>,
    pub(super) position: Option<(Rc<str>, u32)>,
}

impl Context<'_> {
    /// Marks an operation as a step. The first time, it pauses the client; when the scheduler picks the
    /// client, the operation is called again from its start and gets its turn here. So it must change
    /// nothing before this call, and after it either finish or leave state (a cache entry, say) that
    /// lets it skip this call when a later one pauses it again.
    pub fn step(&mut self, fallible: bool, describe: impl FnOnce() -> Message) -> VmResult<Turn> {
        if let Some(turn) = self.turn.take() {
            return Ok(turn);
        }
        if let Some(description) = &mut self.description {
            *description = Some(describe());
        }
        self.paused = Some(Paused::Before { fallible });
        Err(Stop::Pause)
    }

    /// Return this after `step` to wait for a lock. The operation is then called again, and `step`
    /// gives [`Turn::Resumed`], or [`Turn::TimedOut`] once the blockers have spent `timeout` seconds.
    pub fn wait(&mut self, timeout: Option<u32>) -> Stop {
        self.facts.waited = true;
        self.paused = Some(Paused::Waiting { timeout });
        Stop::Pause
    }

    /// Takes virtual time. Those who wait for this client may time out.
    pub fn spend(&mut self, seconds: u32) {
        self.spent = self.spent.saturating_add(seconds);
    }

    /// Counts rows visited, or other effort, against the client's budget.
    pub fn work(&self, amount: usize) {
        // Anything past the limit is as good as the limit, and the sums made later must not overflow.
        self.work.set(self.work.get() + (amount as u64).min(limits::WORK + 1));
    }

    /// The same, and says whether the budget still holds.
    pub fn afford(&self, amount: usize) -> bool {
        self.work(amount);
        self.work.get() <= limits::WORK
    }

    /// The same, but halts at once if the budget has run out.
    pub fn charge(&self, amount: usize) -> VmResult<()> {
        if self.afford(amount) { Ok(()) } else { Err(limits::too_long()) }
    }

    /// Outputs whole lines.
    pub(super) fn print(&mut self, text: &str) {
        self.heap.allocated += text.len() as u64 + 32;
        self.facts.output.extend(text.split('\n').map(str::to_owned));
        self.emit(EventKind::Output, || {
            Message::new("vm-event-output").with("text", shortened(text, EVENT_CHARACTERS))
        });
    }

    pub fn now(&self) -> Date {
        Date(Date::START.0 + i64::from(self.clock) + i64::from(self.spent))
    }

    /// Records an event, if a timeline is being drawn, and returns it so that `sql` and `rows` can be
    /// set. The machine itself records `Error` (for each exception), `Output` and `End`.
    pub fn emit(&mut self, kind: EventKind, describe: impl FnOnce() -> Message) -> Option<&mut Event> {
        let events = self.events.as_ref()?;
        let has_room = |bytes| events.len() < limits::EVENTS && bytes < limits::EVENT_BYTES;
        if has_room(self.event_bytes) {
            // The last event is weighed only now, since its rows were set after it was recorded.
            self.event_bytes += events.last().map_or(0, weight);
        }
        if !has_room(self.event_bytes) && kind != EventKind::End {
            return None;
        }
        self.record(kind, describe())
    }

    fn record(&mut self, kind: EventKind, message: Message) -> Option<&mut Event> {
        let event = Event { client: self.client, kind, message, place: self.place(), sql: None, rows: None };
        let events = self.events.as_mut()?;
        events.push(event);
        events.last_mut()
    }

    /// The innermost line that is not in the platform's prelude.
    pub fn place(&self) -> Option<Place> {
        self.position.as_ref().map(|(source, line)| Place { source: source.to_string(), line: *line })
    }

    /// The error that the calling method's `Исключение` block is handling. Its callers' do not count.
    pub fn caught(&self) -> Option<Rc<Error>> {
        self.caught.clone()
    }

    /// A fault in the program, such as an argument of the wrong type.
    pub fn fault(&self, russian: &str, english: &str) -> Stop {
        Stop::raise(FailureKind::Runtime, self.locale.pick(russian, english))
    }

    /// Checks the number of arguments of a call that the compiler could not see into.
    pub fn check_arity(&self, count: usize, arity: RangeInclusive<usize>) -> VmResult<()> {
        if count < *arity.start() {
            return Err(self.fault("Недостаточно фактических параметров", "Not enough actual parameters"));
        }
        if count > *arity.end() {
            return Err(self.fault("Слишком много фактических параметров", "Too many actual parameters"));
        }
        Ok(())
    }

    /// `number` counts from 1.
    pub fn wrong_argument(&self, number: usize) -> Stop {
        let text =
            self.locale.pick("Несоответствие типов (параметр номер", "Type mismatch (parameter number");
        Stop::raise(FailureKind::Runtime, format!("{text} '{number}')"))
    }

    pub fn no_property(&self, name: &Name) -> Stop {
        self.fault_about("Поле объекта не обнаружено", "Object field not found", name.written())
    }

    pub fn no_method(&self, name: &Name) -> Stop {
        self.fault_about("Метод объекта не обнаружен", "Object method not found", name.written())
    }

    pub fn read_only(&self, name: &Name) -> Stop {
        self.fault_about("Поле объекта недоступно для записи", "Object field is not writable", name.written())
    }

    /// A fault worded as `text (subject)`.
    pub fn fault_about(&self, russian: &str, english: &str, subject: &str) -> Stop {
        Stop::raise(FailureKind::Runtime, format!("{} ({subject})", self.locale.pick(russian, english)))
    }

    /// Wraps an exception as the platform does for one that leaves its method.
    pub fn in_method(&self, method: &str, stop: Stop) -> Stop {
        let Stop::Raise(cause) = stop else { return stop };
        let text = self.locale.pick("Ошибка при вызове метода контекста", "Error calling context method");
        Error::wrapping(cause, format!("{text} ({method})")).into()
    }
}
