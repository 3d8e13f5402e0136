//! What a platform gives the machine.
//!
//! An operation that takes several steps or runs the program's handlers, such as `Записать`, is written
//! in the language itself, in [`Host::prelude`], over functions that take at most one step each.

use super::{Context, Fingerprint, Heap, Locale, Name, Stop, Type, Value, VmResult};
use std::ops::RangeInclusive;
use txlab_explore::{
    trace::Snapshot,
    world::{Datum, Halt, Table},
};

pub enum Reply {
    Value(Value),
    /// Runs this method of the prelude, whose result becomes the operation's.
    Prelude(&'static str, Vec<Value>),
    /// Does the same operation on another value, as a record set does on its table.
    Forward(Value),
}

impl<T: Into<Value>> From<T> for Reply {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

/// The machine asks about `Value::Token`s and about heap objects of types that are not its own.
/// For a member that the real platform may have, answer [`Stop::unsupported`], not `no_method`.
pub trait Host {
    fn locale(&self) -> Locale {
        Locale::Ru
    }

    /// Code that is compiled with every program and never shown in a call stack. Its exported methods
    /// can be called from anywhere. In BSL it can call
    /// `__Handler(Object, "ПередЗаписью", "BeforeWrite", Arguments…)`, which runs that method of the
    /// object's module, if it has one, with arguments passed by reference as usual.
    fn prelude(&self) -> &'static str {
        ""
    }

    /// How many arguments a global function takes, if the host has it. Only the prelude can call
    /// those whose names start with `__`. The host's names hide the library's.
    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>>;

    /// An argument that was left out is `Undefined`, or missing from the end.
    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply>;

    /// A global property, such as `Справочники`. It is read once, when compiling, so it is no heap object.
    fn global(&self, _name: &Name) -> Option<Value> {
        None
    }

    /// Whether a bare name in this owner's module is a property of its object. `ЭтотОбъект` is the machine's.
    fn owner_has_property(&self, _owner: &str, _name: &Name) -> bool {
        false
    }

    /// Whether a bare call in this owner's module, such as `ЭтоНовый()`, is a method of its object.
    fn owner_has_method(&self, _owner: &str, _name: &Name) -> bool {
        false
    }

    /// The `Source::owner` of this value's module, in any letter case. The machine runs its exported methods.
    fn owner(&self, _heap: &Heap, _value: &Value) -> Option<String> {
        None
    }

    /// `Новый`. `None` if the type is not the host's.
    fn construct(
        &mut self,
        _cx: &mut Context,
        _name: &Name,
        _arguments: &[Value],
    ) -> VmResult<Option<Value>> {
        Ok(None)
    }

    /// `None` if there is no such property; `ЗаполнитьЗначенияСвойств` relies on that.
    fn get(&mut self, _cx: &mut Context, _object: &Value, _name: &Name) -> VmResult<Option<Value>> {
        Ok(None)
    }

    /// False if there is no such property, or it cannot be written.
    fn set(&mut self, _cx: &mut Context, _object: &Value, _name: &Name, _value: Value) -> VmResult<bool> {
        Ok(false)
    }

    /// The properties that `ЗаполнитьЗначенияСвойств` copies from this value, and the timeline shows.
    fn properties(&self, _heap: &Heap, _object: &Value) -> Vec<Name> {
        Vec::new()
    }

    fn method(
        &mut self,
        _cx: &mut Context,
        _object: &Value,
        name: &Name,
        _arguments: &[Value],
    ) -> VmResult<Reply> {
        Err(Stop::unsupported(name.written()))
    }

    /// An object whose existence decides what this method does. If the program can no longer reach it,
    /// [`Self::forget_object`] is called first.
    fn watched_object(&self, _cx: &Context, _object: &Value, _method: &Name) -> Option<Value> {
        None
    }

    fn forget_object(&mut self, _cx: &Context, _object: &Value) {}

    /// The array or table that `Для Каждого` and `[number]` go through. `["text"]` is `get` or `set`.
    fn items(&mut self, _cx: &mut Context, _object: &Value) -> VmResult<Option<Value>> {
        Ok(None)
    }

    /// `Строка(Значение)`, wherever it is implied. It may be a step: a hidden read.
    fn text(&mut self, cx: &mut Context, value: &Value) -> VmResult<String> {
        Ok(self.peek(cx.heap, value))
    }

    /// The same for the timeline and for `Facts::result`, with no effect.
    fn peek(&self, _heap: &Heap, _value: &Value) -> String {
        String::new()
    }

    fn type_of(&self, _heap: &Heap, _value: &Value) -> Option<Type> {
        None
    }

    /// `Тип("СправочникСсылка.Товары")`.
    fn find_type(&self, _name: &Name) -> Option<Type> {
        None
    }

    /// Whether two different objects are equal under `=`, as two like `МоментВремени` are.
    fn are_equal(&self, _cx: &Context, _left: &Value, _right: &Value) -> bool {
        false
    }

    /// `ЗначениеЗаполнено`. `None` for a mutable value, for which it raises.
    fn is_filled(&self, _heap: &Heap, _value: &Value) -> Option<bool> {
        None
    }
}

/// The state that clients share. It is cloned at every fork, so it keeps its parts behind `Rc`.
/// It needs a session for each client, and one more for the preparation and probes.
pub trait Platform: Host + Clone + 'static {
    /// Whom a waiting client waits for. Once that is nobody, its operation is called again.
    fn blockers(&self, client: usize) -> Vec<usize>;

    /// The client's code has ended: roll back what is open, as a step if there is anything.
    /// A console's session stays open, so it is not called for one.
    fn finish(&mut self, cx: &mut Context) -> VmResult<()>;

    fn in_transaction(&self, client: usize) -> bool;

    fn fingerprint(&self, hasher: &mut Fingerprint);

    /// Its part of [`World::memory`](txlab_explore::world::World::memory).
    fn memory(&self) -> u64 {
        0
    }

    /// Its part of [`World::viewing_work`](txlab_explore::world::World::viewing_work), if it answers probes itself.
    fn viewing_work(&self) -> u64 {
        0
    }

    /// Fills in tables, locks, and each client's `depth`, `failed` and `savepoints`.
    fn describe(&self, snapshot: &mut Snapshot);

    /// See [`World::committed`](txlab_explore::world::World::committed).
    fn committed(&self) -> Vec<Table> {
        Vec::new()
    }

    /// A fingerprint of all that a probe can see, if the platform has one, so that readings can be reused.
    fn probed_state(&self) -> Option<u64> {
        None
    }

    /// Answers a probe that is not in the program's language. Otherwise the machine evaluates it on a
    /// copy, as the extra session, which must then read committed data and never wait.
    fn probe(&self, _code: &str) -> Option<Result<Datum, Halt>> {
        None
    }
}
