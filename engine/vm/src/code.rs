//! Compiled code. It never changes, so every copy of a world shares it.

use super::{Name, Value};
use std::{ops::Range, rc::Rc};
use txlab_explore::world::{Halt, Place};
use txlab_syntax::tree::{BinaryOp, UnaryOp};

/// Where a global function of BSL stands in the tables.
#[derive(Debug, Clone, Copy)]
pub struct FunctionId {
    pub group: u8,
    pub entry: u8,
}

/// An index into a routine's `locals`.
pub type Slot = u32;
/// An index into a routine's `code`.
pub type Address = u32;
/// An index into a routine's `names`.
pub type NameId = u32;

/// An operation leaves its operands on the stack until it has succeeded, so that it can be tried again
/// after a pause. The stack is empty between statements.
#[derive(Debug, Clone, Copy)]
pub enum Op {
    Constant(u32),
    Pop,
    Duplicate,
    Load(Slot),
    Store(Slot),
    /// Pushes a reference to a local.
    Link(Slot),
    /// Pops into a local, breaking any link that it holds.
    Bind(Slot),
    This,
    Jump(Address),
    /// Pops a condition, and jumps if its truth is this.
    JumpIf(bool, Address),
    /// Skips the code of a parameter's default.
    JumpIfGiven(Slot, Address),
    /// Runs a `finally` block, keeping the way back in a local.
    Gosub(Slot, Address),
    Resume(Slot),
    Return,
    Halt(u32),

    // The language decides what the rest mean.
    Unary(UnaryOp),
    Binary(BinaryOp),
    Get(NameId),
    /// Object, value.
    Set(NameId),
    Index,
    /// Object, index, value.
    SetIndex,
    /// Object, arguments.
    Method(NameId, u32),
    /// A function that is found by name.
    Function(NameId, u32),
    New(NameId, u32),
    /// Pops a collection into a local; the next local holds the position.
    Iterate(Slot),
    /// Pushes the next item, or jumps.
    Next(Slot, Address),
    Raise(u32),
    Dereference,

    // BSL only.
    /// A method that the compiler has found.
    Call {
        module: u16,
        method: u32,
        arguments: u32,
    },
    /// A global function of the library.
    Builtin {
        function: FunctionId,
        arguments: u32,
    },
    /// Pushes a reference to a module's variable.
    ModuleVariable(u32),
    /// Reference, value.
    Assign,
    /// Object, two names, arguments: runs an event handler if there is one.
    Handler {
        operands: u32,
    },
    Reraise(Slot),

    // PHP only.
    Php(PhpOp),
    /// Sends on an exception that no `catch` took, or that waited for `finally`.
    Propagate(Slot),
}

/// A comment ends with what the operation takes from the stack. A `count` of arguments may be [`PACKED`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PhpOp {
    /// Pushes a reference to a global or static variable.
    Global(NameId),
    Constant(NameId),
    ClassConstant {
        class: NameId,
        name: NameId,
    },
    /// Pushes a reference.
    StaticProperty {
        class: NameId,
        name: NameId,
    },
    /// Pushes the class's name, with `self`, `static` and `parent` resolved.
    ClassName(NameId),
    /// Arguments.
    StaticMethod {
        class: NameId,
        method: NameId,
        count: u32,
    },
    /// Calls a function of the library by its place in the table. Arguments.
    Native {
        function: u16,
        count: u32,
    },
    /// Callable, arguments.
    Invoke {
        count: u32,
    },
    /// Captures.
    Closure {
        routine: u32,
        captures: u32,
    },
    /// Moves a local to the heap, so that it outlives its frame, and pushes a reference.
    Share(Slot),
    /// Value.
    InstanceOf(NameId),
    /// Array, key or `Missing`, value.
    ArrayItem,
    /// Array, array.
    ArraySpread,
    /// Reads without complaint, as `isset` and `??` do. Container, key.
    PeekItem,
    /// Object, name.
    PeekProperty,
    /// The value `Missing` unsets. Reference or object, keys, value.
    Write {
        keys: u32,
    },
    /// Makes the exception that is pending in this local the cause of the one on top.
    Chain(Slot),
    /// Checks and converts a parameter or a result.
    CheckType {
        slot: Slot,
        types: NameId,
    },
    /// Pushes the current key of the loop that began with this local.
    Key(Slot),
    /// Pushes a copy of the frame, set aside to be resumed at this address.
    Generate(Address),
    /// Sets the frame aside. What the generator yields.
    Yield,
}

/// In place of an argument count: the arguments are in one array, by position or by name.
pub const PACKED: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Routine {
    /// Stands for the routine in fingerprints.
    pub id: u64,
    pub name: String,
    /// Its BSL module, or its PHP class.
    pub owner: u32,
    /// `None` for the platform's own code.
    pub source: Option<Rc<str>>,
    pub exported: bool,
    pub is_static: bool,
    /// Its file declares `strict_types`.
    pub is_strict: bool,
    pub parameters: Vec<Parameter>,
    /// Parameters come first. Those with no name are the compiler's.
    pub locals: Vec<Option<Name>>,
    pub code: Vec<Op>,
    pub lines: Vec<u32>,
    pub constants: Vec<Value>,
    pub names: Vec<Name>,
    pub halts: Vec<Halt>,
    pub closures: Vec<Rc<Routine>>,
    /// Where an exception in each range goes, innermost first.
    pub guards: Vec<(Range<Address>, Address)>,
    /// The local that holds the error which each range is handling, innermost first.
    pub handlers: Vec<(Range<Address>, Slot)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    pub by_reference: bool,
    pub optional: bool,
    pub variadic: bool,
}

impl Routine {
    pub fn place(&self, at: Address) -> Option<Place> {
        Some(Place { source: self.source.as_deref()?.to_owned(), line: *self.lines.get(at as usize)? })
    }

    pub fn required_arguments(&self) -> usize {
        self.parameters.iter().rposition(|each| !each.optional && !each.variadic).map_or(0, |last| last + 1)
    }
}
