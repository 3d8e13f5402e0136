//! Objects, closures and exceptions, and the variables that live outside any frame.

use super::{
    classes::{Class, ClassId},
    convert, cost,
    session::Php,
};
use crate::{
    Dict, Error, Heap, Link, Name, Stop, Value, VmResult, code::Routine, dict, limits, machine::Machine,
};
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::Message;
use txlab_explore::world::{FailureKind, HaltKind, Place};

#[derive(Clone, Hash)]
pub struct Object {
    pub class: ClassId,
    pub fields: Dict,
    /// Of an exception that the platform raises.
    pub kind: Option<FailureKind>,
    pub was_thrown: bool,
}

#[derive(Clone)]
pub struct Closure {
    pub routine: Rc<Routine>,
    pub captured: Vec<Value>,
    pub this: Value,
    pub class: ClassId,
}

impl Hash for Closure {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.routine.id, &self.captured, &self.this, self.class).hash(state);
    }
}

#[derive(Clone, Default, Hash)]
pub struct Statics {
    /// References to global variables (`$name`) and to static ones.
    pub variables: Dict,
    pub constants: Dict,
    /// The last line of output has no line feed yet.
    pub is_mid_line: bool,
    /// Some callbacks wait for the end of the script.
    pub has_epilogue: bool,
    pub has_exited: bool,
}

pub fn statics<'a>(machine: &Machine, heap: &'a Heap) -> Option<&'a Statics> {
    heap.get(&machine.statics?.into())
}

impl<'a> Php<'a, '_> {
    pub fn statics_mut(&mut self) -> &mut Statics {
        let id = self.run.machine.statics.map(Value::from).unwrap_or_default();
        self.run.cx.heap.get_mut(&id).expect("every session begins by making its statics")
    }

    pub fn global(&mut self, key: &str) -> Value {
        let key = Value::from(key);
        if let Some(link) =
            statics(self.run.machine, self.run.cx.heap).and_then(|known| known.variables.get(&key))
        {
            return link.clone();
        }
        let link = self.cell(Value::Missing);
        self.statics_mut().variables.insert(key, link.clone());
        link
    }

    /// The heap weighs a new object, and so walks every array in it.
    pub fn allocate<T: Clone + Hash + 'static>(&mut self, object: T) -> Value {
        let before = self.run.cx.heap.allocated;
        let object = self.run.cx.heap.add(object);
        let weight = (self.run.cx.heap.allocated - before).min(limits::MEMORY_BYTES);
        self.run.cx.work(weight as usize / cost::COPIED_BYTES);
        object
    }

    pub fn cell(&mut self, value: Value) -> Value {
        self.allocate(value).as_object().map_or(Value::Null, |id| Value::Link(Link::Cell(id)))
    }

    pub fn class_of(&self, value: &Value) -> Option<&'a Class> {
        self.scope.class(self.run.cx.heap.get::<Object>(value)?.class)
    }

    /// Resolves `self`, `static` and `parent` too.
    pub fn try_class(&mut self, name: &Name) -> Option<(ClassId, &'a Class)> {
        let (own, called) = (self.run.frame().routine.owner, self.run.frame().scope);
        let id = match name.key().trim_start_matches('\\') {
            "self" => own,
            "static" => called,
            "parent" => self.scope.class(own)?.parent?,
            key => return self.scope.find_class(key),
        };
        Some((id, self.scope.class(id)?))
    }

    pub fn class(&mut self, name: &Name) -> VmResult<(ClassId, &'a Class)> {
        self.try_class(name).ok_or_else(|| {
            self.run.cx.work(self.scope.class_count() * (1 + name.key().len() / cost::COPIED_BYTES));
            match self.scope.may_be_real(name.key()) {
                true => unknown(name.written()),
                false => self.error("Error", format!("Class \"{}\" not found", name.written())),
            }
        })
    }

    /// An object with its literal defaults. An exception remembers where it was made.
    pub fn instantiate(&mut self, id: ClassId, class: &Class) -> Value {
        self.run.cx.work(cost::ENTRY * class.defaults.len() + cost::of_lineage(class));
        let mut fields = class.defaults.clone();
        if class.lineage.iter().any(|name| name == "throwable") {
            self.run.locate();
            if let Some(Place { source, line }) = self.run.cx.place() {
                fields.insert("file".into(), source.into());
                fields.insert("line".into(), Value::Int(line.into()));
            }
        }
        self.allocate(Object { class: id, fields, kind: None, was_thrown: false })
    }

    pub fn field(&self, object: &Value, name: &str) -> Value {
        let object = self.run.cx.heap.get::<Object>(object);
        object.and_then(|object| object.fields.get(&name.into())).cloned().unwrap_or(Value::Null)
    }

    fn set_field(&mut self, object: &Value, name: &str, value: Value) {
        if let Some(object) = self.run.cx.heap.get_mut::<Object>(object) {
            object.fields.insert(name.into(), value);
        }
    }

    /// One of PHP's own errors.
    pub fn error(&mut self, class: &str, text: impl Into<String>) -> Stop {
        let found = self.scope.find_class(&class.to_lowercase());
        let Some(object) = found.map(|(id, class)| self.instantiate(id, class)) else {
            return unknown(class);
        };
        self.set_field(&object, "message", text.into().into());
        self.throw(object)
    }

    /// An exception, then its previous ones.
    fn chain(&self, first: Value) -> Vec<Value> {
        let previous =
            |each: &Value| Some(self.field(each, "previous")).filter(|next| matches!(next, Value::Object(_)));
        std::iter::successors(Some(first), previous).take(limits::NESTING).collect()
    }

    pub fn throw(&mut self, thrown: Value) -> Stop {
        if !self.is_instance(&thrown, "throwable") {
            let text = if thrown.as_object().is_some() {
                "Cannot throw objects that do not implement Throwable"
            } else {
                "Can only throw objects"
            };
            return self.error("Error", text);
        }
        let (mut error, mut copied): (Option<Rc<Error>>, usize) = (None, 0);
        for each in self.chain(thrown.clone()).into_iter().rev() {
            let Some(&Object { kind, was_thrown, .. }) = self.run.cx.heap.get(&each) else { continue };
            let own =
                if self.is_instance(&each, "error") { FailureKind::Runtime } else { FailureKind::Raised };
            let kind = kind.or(error.as_ref().map(|cause| cause.kind)).unwrap_or(own);
            let text = convert::text(&self.field(&each, "message"));
            let origin = ["file", "line"].map(|name| cost::of_scalar(&self.field(&each, name)));
            let own_work =
                cost::THROW + cost::of_scalar(&self.field(&each, "message")) + origin[0] + origin[1];
            self.run.cx.work(own_work + self.class_of(&each).map_or(0, cost::of_lineage));
            // Each link holds a copy of its texts.
            copied += own_work * cost::SCANNED_BYTES;
            if copied > 2 * limits::TEXT_BYTES {
                return limits::too_large();
            }
            let text = if text.is_empty() { self.type_name(&each) } else { text.to_string() };
            let (source, line) = (
                convert::text(&self.field(&each, "file")).to_string(),
                convert::number(&self.field(&each, "line")).int(),
            );
            let place = (was_thrown || each != thrown).then_some(Place { source, line: line as u32 });
            error = Some(Rc::new(Error { cause: error, place, thrown: each, ..Error::new(kind, text) }));
        }
        if let Some(object) = self.run.cx.heap.get_mut::<Object>(&thrown) {
            object.was_thrown = true;
        }
        error.map_or_else(limits::too_nested, Stop::Raise)
    }

    /// An exception that leaves `finally` keeps the one that was on its way.
    pub fn keep_pending(&mut self, thrown: Value, pending: Value) {
        let (chain, earlier) = (self.chain(thrown), self.chain(pending.clone()));
        self.run.cx.work(8 * (chain.len() + earlier.len()));
        if let Some(last) =
            chain.last().filter(|last| pending.as_object().is_some() && !earlier.contains(last))
        {
            self.set_field(last, "previous", pending);
        }
    }

    /// Makes a value of a new array, within the limits.
    pub fn built(&mut self, array: Dict) -> VmResult<Value> {
        self.run.cx.work(cost::ENTRY * array.len());
        self.run.cx.heap.allocated += 64 * array.len() as u64;
        check_size(&array).map(|()| Value::Dict(Rc::new(array)))
    }
}

pub fn check_size(array: &Dict) -> VmResult<()> {
    if array.depth() > limits::NESTING {
        return Err(limits::too_nested());
    }
    if array.weight() > limits::MEMORY_BYTES / 2 { Err(limits::too_large()) } else { Ok(()) }
}

/// Call before values are hashed or weighed together: each may be the same large array.
pub fn check_sizes(values: &[Value]) -> VmResult<()> {
    if dict::are_too_large(values) { Err(limits::too_large()) } else { Ok(()) }
}

/// A function, class or member that the simulator lacks, and that PHP or Bitrix may have.
pub fn unknown(name: &str) -> Stop {
    Stop::halt(HaltKind::Unsupported, Message::new("vm-unknown-name").with("name", name))
}
