//! Compiled code. It never changes, so every copy of a world shares it.

use super::{Name, Value};
use crate::world::{Halt, Place};
use std::{ops::Range, rc::Rc};
use txlab_syntax::tree::{BinaryOp, UnaryOp};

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

    // BSL only.
    /// Module, method, argument count.
    Call(u16, u32, u32),
    /// The library's group, entry, argument count.
    Library(u16, u32, u32),
    /// Pushes a reference to a module's variable.
    ModuleVariable(u32),
    /// Reference, value.
    Assign,
    Dereference,
    /// Object, two names, arguments: runs an event handler if there is one.
    Handler(u32),
    Reraise(Slot),

    // PHP only.
    Php(PhpOp, u32, u32),
}

/// The two operands are given after each name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PhpOp {
    /// Name: pushes a reference to a global variable.
    Global,
    /// Name.
    Constant,
    /// Class, name: a class constant.
    ClassConstant,
    /// Class, name: pushes a reference to a static property.
    StaticProperty,
    /// Class: pushes its name, with `self`, `static` and `parent` resolved.
    ClassName,
    /// Name, argument count, after the class.
    StaticMethod,
    /// Argument count, after the callable.
    Invoke,
    /// Routine, capture count.
    Closure,
    /// Class.
    InstanceOf,
    NewArray,
    /// Whether there is a key. Array, key, value.
    ArrayItem,
    /// Array, array.
    ArraySpread,
    /// Marks the array on top as a list of arguments.
    Unpack,
    /// Name, or none for an index: reads without complaint, as `isset` and `??` do.
    Peek,
    /// Key count, what to do. Base, keys, value.
    Write,
    /// Name: makes a reference to the property of the object on top.
    Property,
    Dereference,
    /// Slot: makes the pending exception the cause of the one on top.
    Chain,
    /// Slot, name: checks and converts a parameter.
    CheckType,
    /// Slot: a static variable's reference.
    Key,
}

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
