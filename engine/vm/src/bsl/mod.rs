//! BSL on the machine: its compiler, its operations and its library.

pub mod api;
mod calls;
mod compile;
mod convert;
pub mod cost;
mod execute;
mod frozen;
mod library;
mod members;
mod operators;
mod outline;
mod platform_names;
mod program;

pub use convert::plain_text;
pub use frozen::Frozen;
pub use library::{listings, names};
pub use program::CompiledSources;

use super::{Context, Heap, Host, Name, Platform, TypeSet, Value, VmResult, machine::Frame, world};
use api::Spelling;
use txlab_explore::{
    setup::Setup,
    world::{Halt, World},
};

/// `Token::kind`s from here up are the machine's.
const FIRST_TOKEN: u16 = 0xFF00;
const COMMON_MODULE: u16 = FIRST_TOKEN;
const ENUMERATION: u16 = FIRST_TOKEN + 1;
const ENUMERATION_MEMBER: u16 = FIRST_TOKEN + 2;
const CHARACTERS: u16 = FIRST_TOKEN + 3;
const ERROR_PROCESSING: u16 = FIRST_TOKEN + 4;

pub const THIS_OBJECT: Spelling = Spelling::new("ЭтотОбъект", "ThisObject");
/// What follows a field in a text that gives an order.
pub const DESCENDING: Spelling = Spelling::new("Убыв", "Desc");
/// The variable whose value a client reports.
const RESULT: Spelling = Spelling::new("Результат", "Result");

/// Compiles the setup's code, runs its preparation, and pauses each client before its first step.
pub fn start<P: Platform>(
    setup: &Setup,
    platform: P,
    compiled: &CompiledSources,
) -> Result<Box<dyn World>, Halt> {
    let program = program::Program::compile(setup, &platform, compiled)?;
    world::start(setup, platform, Box::new(program))
}

/// What the library works with.
struct Env<'a, 'b> {
    host: &'a mut dyn Host,
    cx: &'a mut Context<'b>,
    /// The calls in progress. Empty when the host is the caller.
    frames: &'a [Frame],
    /// What a method stores into its last argument, as `Свойство` does.
    output: Option<Value>,
}

impl<'a, 'b> Env<'a, 'b> {
    fn new(host: &'a mut dyn Host, cx: &'a mut Context<'b>) -> Self {
        Self { host, cx, frames: &[], output: None }
    }

    /// Whether any of the callers is inside an `Исключение` block.
    fn is_called_from_handler(&self) -> bool {
        self.frames.iter().any(|frame| {
            self.cx.work(1 + frame.routine.handlers.len() / 8);
            frame.handled_error().is_some()
        })
    }
}

/// A call's arguments. One that was left out is `Undefined`.
#[derive(Clone, Copy)]
struct Args<'a> {
    /// What stands before the dot.
    this: &'a Value,
    values: &'a [Value],
}

impl<'a> Args<'a> {
    /// Of a function or a constructor.
    fn of(values: &'a [Value]) -> Self {
        Self { this: &Value::Undefined, values }
    }

    /// All but the first.
    fn rest(self) -> Self {
        Self { values: self.values.get(1..).unwrap_or_default(), ..self }
    }

    fn get(self, at: usize) -> &'a Value {
        self.values.get(at).unwrap_or(&Value::Undefined)
    }

    fn given(self, at: usize) -> bool {
        *self.get(at) != Value::Undefined
    }
}

/// `Строка(Значение)`. It may pause for a hidden read.
pub fn text(host: &mut dyn Host, cx: &mut Context, value: &Value) -> VmResult<String> {
    Ok(Env::new(host, cx).text(value)?.to_string())
}

/// `Булево(Значение)`.
pub fn truth(host: &mut dyn Host, cx: &mut Context, value: &Value) -> VmResult<bool> {
    Env::new(host, cx).truth(value)
}

/// Converts a value as assigning it to a field of these types does.
pub fn adjust(host: &mut dyn Host, cx: &mut Context, types: &TypeSet, value: &Value) -> VmResult<Value> {
    Env::new(host, cx).adjust(types, value)
}

/// The values of an array or of a value list.
pub fn list_values(heap: &Heap, value: &Value) -> Option<Vec<Value>> {
    library::list_items(heap, value)
}

/// `Новый`, with no arguments.
pub fn construct(host: &mut dyn Host, cx: &mut Context, name: &Name) -> VmResult<Value> {
    Env::new(host, cx).construct(name, Args::of(&[]))
}
