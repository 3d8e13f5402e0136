//! What an object answers for itself: `__get`, `__set` and `ArrayAccess`.

use super::{
    calls::Arguments,
    classes::NO_CLASS,
    cost,
    objects::{Object, unknown},
    session::Php,
};
use crate::{Name, Value, VmResult, machine::Returns};

/// An assignment to an element of an object. A `Missing` key is `[]`, and a `Missing` value unsets.
pub struct Offset {
    pub object: Value,
    pub key: Value,
    pub value: Value,
}

impl Php<'_, '_> {
    pub fn call_magic(
        &mut self,
        object: Value,
        method: &str,
        arguments: Vec<Value>,
        returns: Returns,
    ) -> VmResult<()> {
        self.run.cx.work(20);
        self.method(object, &Name::new(method), Arguments::of(arguments))?;
        self.run.frame().returns = returns;
        Ok(())
    }

    pub fn call_prelude(&mut self, function: &str, arguments: Vec<Value>, returns: Returns) -> VmResult<()> {
        self.run.cx.work(16);
        let routine = self.scope.function(function, true).ok_or_else(|| unknown(function))?;
        self.enter(routine, Arguments::of(arguments), Value::Null, NO_CLASS)?;
        self.run.frame().returns = returns;
        Ok(())
    }

    /// Whether the object lacks this property and has this method for it, which is not already running.
    pub fn intercepts(&mut self, object: &Value, property: &Value, method: &str) -> bool {
        let Some(routine) = self.class_of(object).and_then(|class| class.methods.get(method)) else {
            return false;
        };
        self.run.frame().routine.id != routine.id
            && self
                .run
                .cx
                .heap
                .get(object)
                .is_some_and(|object: &Object| object.fields.get(property).is_none())
    }

    /// Replaces this many operands with a property.
    pub fn property(&mut self, operands: u32, object: Value, name: &str) -> VmResult<()> {
        let name = Value::from(name);
        let fields = self.run.cx.heap.get(&object).map(|object: &Object| &object.fields);
        self.run.cx.work(fields.map_or(0, |fields| cost::of_collisions(fields, &name)));
        let own = fields.and_then(|fields| fields.get(&name)).cloned();
        if own.is_none() && self.intercepts(&object, &name, "__get") {
            self.run.discard(operands);
            return self.call_magic(object, "__get", vec![name], Returns::Value);
        }
        self.run.replace(operands, own.unwrap_or(Value::Null))
    }

    pub fn has_offsets(&self, value: &Value) -> bool {
        value.as_object().is_some() && self.is_instance(value, "arrayaccess")
    }

    /// Replaces the object and the key, which are on top, with the element.
    pub fn read_offset(&mut self, object: Value, key: Value, quietly: bool) -> VmResult<()> {
        self.run.discard(2);
        match quietly {
            true => self.call_prelude("__offset_or_null", vec![object, key], Returns::Value),
            false => self.call_magic(object, "offsetGet", vec![key], Returns::Value),
        }
    }

    pub fn write_offset(&mut self, offset: Option<Offset>) -> VmResult<()> {
        let Some(Offset { object, key, value }) = offset else { return Ok(()) };
        let key = if key == Value::Missing { Value::Null } else { key };
        match value {
            Value::Missing => self.call_magic(object, "offsetUnset", vec![key], Returns::Nothing),
            _ => self.call_magic(object, "offsetSet", vec![key, value], Returns::Nothing),
        }
    }
}
