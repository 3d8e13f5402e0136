//! Finds what a call means, and gives the callee its arguments.

use super::{
    classes::{Class, ClassId, NO_CLASS},
    cost, library,
    objects::{Closure, Object, check_sizes, unknown},
    session::Php,
};
use crate::{
    Dict, Name, Reply, Stop, Value, VmResult,
    code::{PACKED, Routine},
    limits,
    machine::Returns,
};
use std::rc::Rc;

/// Methods that other database libraries have and Bitrix's connection certainly has not.
const FOREIGN_METHODS: [&str; 5] = ["begintransaction", "commit", "rollback", "intransaction", "transaction"];

#[derive(Default)]
pub struct Arguments {
    positional: Vec<Value>,
    named: Vec<(Rc<str>, Value)>,
}

impl Arguments {
    pub fn of(positional: Vec<Value>) -> Self {
        Self { positional, named: Vec::new() }
    }
}

impl Php<'_, '_> {
    pub fn take_arguments(&mut self, count: u32) -> Arguments {
        let mut arguments = Arguments::default();
        if count != PACKED {
            arguments.positional = self.run.top(count).to_vec();
            self.run.discard(count);
        } else if let Value::Dict(packed) = self.run.pop() {
            self.run.cx.work(2 * cost::ENTRY * packed.len());
            for (key, value) in packed.iter() {
                match key {
                    Value::Text(name) => arguments.named.push((name.clone(), value.clone())),
                    _ => arguments.positional.push(value.clone()),
                }
            }
        }
        arguments
    }

    fn plain(&self, value: &Value) -> Value {
        Some(self.run.read(value)).filter(|value| *value != Value::Missing).unwrap_or(Value::Null)
    }

    fn listed(&mut self, values: Vec<Value>) -> VmResult<Value> {
        let mut list = Dict::default();
        values.into_iter().for_each(|value| list.push(value));
        self.run.cx.work(8 + cost::ENTRY * list.len());
        self.built(list)
    }

    pub fn enter(
        &mut self,
        routine: &Rc<Routine>,
        arguments: Arguments,
        this: Value,
        class: ClassId,
    ) -> VmResult<()> {
        let Arguments { positional: mut values, named } = arguments;
        let (given, parameters) = (values.len() + named.len(), &routine.parameters);
        let searched: usize = named.iter().map(|(name, _)| 1 + name.len() / cost::COPIED_BYTES).sum();
        self.run.cx.charge(given + (1 + searched) * parameters.len() / 2 + routine.locals.len() / 4)?;
        for (at, value) in values.iter_mut().enumerate() {
            if matches!(value, Value::Link(_))
                && parameters.get(at).is_none_or(|each| !each.by_reference || each.variadic)
            {
                *value = self.plain(value);
            }
        }
        if parameters.last().is_some_and(|last| last.variadic) {
            let rest = values.split_off(values.len().min(parameters.len() - 1));
            values.resize(parameters.len() - 1, Value::Missing);
            values.push(self.listed(rest)?);
        }
        values.resize(parameters.len(), Value::Missing);
        for (name, value) in named {
            let is_named =
                |local: &Option<Name>| local.as_ref().is_some_and(|local| local.written()[1..] == *name);
            match routine.locals.iter().take(parameters.len()).position(is_named) {
                Some(at) => values[at] = value,
                None if routine.source.is_none() => {
                    return Err(Stop::unsupported(&format!("{}({name}: …)", routine.name)));
                }
                None => return Err(self.error("Error", format!("Unknown named parameter ${name}"))),
            }
        }
        if values
            .iter()
            .zip(parameters)
            .any(|(value, each)| matches!(value, Value::Missing) && !each.optional)
        {
            let required = routine.required_arguments();
            let bound = if required == parameters.len() { "exactly" } else { "at least" };
            let text = format!(
                "Too few arguments to function {}(), {given} passed and {bound} {required} expected",
                routine.name
            );
            return Err(self.error("ArgumentCountError", text));
        }
        self.run.machine.stack.append(&mut values);
        let frame = self.run.enter(routine, parameters.len() as u32, &Value::Missing)?;
        (frame.this, frame.scope) = (if routine.is_static { Value::Null } else { this }, class);
        Ok(())
    }

    pub fn function(&mut self, name: &Name, count: u32, only_prelude: bool) -> VmResult<()> {
        if let Some(routine) = self.scope.function(name.key(), only_prelude) {
            let arguments = self.take_arguments(count);
            return self.enter(routine, arguments, Value::Null, NO_CLASS);
        }
        if only_prelude && count != PACKED && self.run.host.function(name).is_some() {
            let arguments = self.run.top(count).to_vec();
            self.run.cx.charge(20 + arguments.iter().map(cost::of_scalar).sum::<usize>())?;
            // It may be a step, at which the stack is hashed.
            self.run.cx.work(self.run.machine.stack.len() / 8);
            check_sizes(&self.run.machine.stack)?;
            self.run.locate();
            let Reply::Value(value) = self.run.host.call(&mut self.run.cx, name, &arguments)? else {
                return Err(unknown(name.written()));
            };
            if let Value::Dict(answer) = &value {
                self.run.cx.heap.allocated += answer.weight();
                self.run
                    .cx
                    .charge(answer.weight().min(limits::MEMORY_BYTES) as usize / cost::SCANNED_BYTES)?;
            }
            return self.run.replace(count, value);
        }
        let arguments = self.take_arguments(count);
        self.native(name, arguments)
    }

    fn native(&mut self, name: &Name, arguments: Arguments) -> VmResult<()> {
        self.run.cx.work(16);
        let function = library::find(name.key())
            .filter(|_| arguments.named.is_empty())
            .ok_or_else(|| unknown(name.written()))?;
        let values: Vec<Value> = arguments.positional.iter().map(|value| self.plain(value)).collect();
        let result = library::call(self, function, &values)?;
        if self.run.machine.ended { Ok(()) } else { self.run.replace(0, result) }
    }

    fn no_method(&mut self, class: &Class, name: &Name) -> Stop {
        if class.is_partial && !FOREIGN_METHODS.contains(&name.key()) {
            return unknown(&format!("{}::{}", class.name, name.written()));
        }
        self.error("Error", format!("Call to undefined method {}::{}()", class.name, name.written()))
    }

    /// A method by its name, or else the one that stands in for any, and the arguments for it.
    fn find_method<'c>(
        &mut self,
        class: &'c Class,
        name: &Name,
        fallback: &str,
        arguments: Arguments,
    ) -> VmResult<(&'c Rc<Routine>, Arguments)> {
        if let Some(routine) = class.methods.get(name.key()) {
            return Ok((routine, arguments));
        }
        let routine = class.methods.get(fallback).ok_or_else(|| self.no_method(class, name))?;
        let all = self.listed(arguments.positional.iter().map(|value| self.plain(value)).collect())?;
        Ok((routine, Arguments::of(vec![name.written().into(), all])))
    }

    pub fn method(&mut self, object: Value, name: &Name, arguments: Arguments) -> VmResult<()> {
        let (Some(class), Some(&Object { class: id, .. })) =
            (self.class_of(&object), self.run.cx.heap.get(&object))
        else {
            if object.as_object().is_some() && name.key() == "__invoke" {
                return self.invoke(object, arguments);
            }
            if object.as_object().is_some() {
                return Err(unknown(&format!("Closure::{}", name.written())));
            }
            let text =
                format!("Call to a member function {}() on {}", name.written(), self.type_name(&object));
            return Err(self.error("Error", text));
        };
        let (routine, arguments) = self.find_method(class, name, "__call", arguments)?;
        if !routine.exported
            && self.run.frame().routine.owner == NO_CLASS
            && self.run.frame().routine.source.is_some()
        {
            return Err(self
                .error("Error", format!("Call to non-public method {}() from global scope", routine.name)));
        }
        self.enter(routine, arguments, object, id)
    }

    pub fn static_method(&mut self, class: &Name, name: &Name, arguments: Arguments) -> VmResult<()> {
        let (id, found) = self.class(class)?;
        let (routine, arguments) = self.find_method(found, name, "__callstatic", arguments)?;
        let (this, called) = (self.run.frame().this.clone(), self.run.frame().scope);
        if !routine.is_static && !self.is_instance(&this, &found.lineage[0]) {
            return Err(self.error(
                "Error",
                format!("Non-static method {}() cannot be called statically", routine.name),
            ));
        }
        let forwards = !routine.is_static || matches!(class.key(), "self" | "parent" | "static");
        self.enter(routine, arguments, this, if forwards { called } else { id })
    }

    pub fn invoke(&mut self, callable: Value, arguments: Arguments) -> VmResult<()> {
        if let Some(Closure { routine, captured, this, class }) = self.run.cx.heap.get(&callable).cloned() {
            self.run.cx.work(captured.len());
            self.enter(&routine, arguments, this, class)?;
            for (slot, value) in (routine.parameters.len() as u32..).zip(captured) {
                *self.run.local(slot) = value;
            }
            return Ok(());
        }
        let pair = |array: &Dict| Some((array.at(0)?.1.clone(), Name::new(array.at(1)?.1.as_text()?)));
        match &callable {
            Value::Object(_) => self.method(callable, &Name::new("__invoke"), arguments),
            Value::Text(name) => match (name.split_once("::"), Name::new(name.trim_start_matches('\\'))) {
                (Some((class, method)), _) => {
                    self.static_method(&Name::new(class), &Name::new(method), arguments)
                }
                (None, name) if name.key().starts_with("__") => Err(unknown(name.written())),
                (None, name) => match self.scope.function(name.key(), false) {
                    Some(routine) => self.enter(routine, arguments, Value::Null, NO_CLASS),
                    None => self.native(&name, arguments),
                },
            },
            Value::Dict(array) => match pair(array) {
                Some((Value::Text(class), method)) => {
                    self.static_method(&Name::new(&class), &method, arguments)
                }
                Some((object, method)) => self.method(object, &method, arguments),
                None => Err(self.error("Error", "Array callback must have exactly two elements")),
            },
            _ => {
                Err(self
                    .error("Error", format!("Value of type {} is not callable", self.type_name(&callable))))
            }
        }
    }

    pub fn construct(&mut self, name: &Name, arguments: Arguments) -> VmResult<()> {
        let (id, class) = self.class(name)?;
        // Objects are never freed, so it would never run.
        if class.methods.contains_key("__destruct") {
            return Err(Stop::unsupported("__destruct"));
        }
        let object = self.instantiate(id, class);
        match class.methods.get("__construct") {
            Some(constructor) => {
                self.enter(constructor, arguments, object.clone(), id)?;
                self.run.frame().returns = Returns::This;
            }
            None => self.run.push(object.clone()),
        }
        // They lie above the constructor, so they run before it.
        for initializer in class.initializers.iter().rev() {
            self.enter(initializer, Arguments::default(), object.clone(), id)?;
            self.run.frame().returns = Returns::Nothing;
            self.run.cx.work(16);
        }
        Ok(())
    }

    /// Calls a method of the object at this place on the stack. Its result takes the object's place,
    /// and the current operation runs again.
    pub fn convert_operand(&mut self, at: usize, method: &str) -> VmResult<()> {
        self.run.retry();
        self.call_magic(self.run.machine.stack[at].clone(), method, Vec::new(), Returns::Into(at as u32))
    }

    /// Whether the operands on top are free of objects. If not, one is being turned into its text.
    pub fn are_texts_ready(&mut self, count: u32) -> VmResult<bool> {
        let operands = self.run.top(count);
        let Some(at) = operands.iter().position(|operand| matches!(operand, Value::Object(_))) else {
            return Ok(true);
        };
        let object = operands[at].clone();
        if !self.is_instance(&object, "stringable") {
            return Err(self.error(
                "Error",
                format!("Object of class {} could not be converted to string", self.type_name(&object)),
            ));
        }
        self.convert_operand(self.run.machine.stack.len() - count as usize + at, "__toString").map(|()| false)
    }
}
