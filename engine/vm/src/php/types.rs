//! Type declarations, and the conversions that they cause.

use super::{
    convert::{self, Number},
    cost,
    objects::{Closure, Object},
    session::Php,
};
use crate::{Value, VmResult, code::Routine};

/// As PHP's messages write it.
fn shown(types: &str) -> String {
    types
        .strip_suffix("|null")
        .filter(|only| !only.contains('|'))
        .map_or(types.into(), |only| format!("?{only}"))
}

impl Php<'_, '_> {
    pub fn type_name(&self, value: &Value) -> String {
        match value {
            Value::Bool(_) => "bool",
            Value::Int(_) => "int",
            Value::Float(_) => "float",
            Value::Text(_) => "string",
            Value::Dict(_) => "array",
            Value::Object(_) => self.class_of(value).map_or("Closure", |class| &class.name),
            _ => "null",
        }
        .into()
    }

    fn is_of_type(&self, value: &Value, name: &str) -> bool {
        match (name, value) {
            ("mixed", _)
            | ("null" | "void", Value::Null)
            | ("bool", Value::Bool(_))
            | ("false", Value::Bool(false))
            | ("true", Value::Bool(true))
            | ("int", Value::Int(_))
            | ("float", Value::Float(_))
            | ("string" | "callable", Value::Text(_))
            | ("array" | "iterable" | "callable", Value::Dict(_))
            | ("object" | "iterable" | "callable" | "self" | "static" | "parent", Value::Object(_)) => true,
            (_, Value::Object(_)) => {
                let key = name.to_lowercase();
                // A class of Bitrix's that is not modelled may well be an ancestor of one that is.
                let is_alias_or_unknown = || {
                    self.scope
                        .find_class(&key)
                        .is_none_or(|(_, class)| self.is_instance(value, &class.lineage[0]))
                };
                self.is_instance(value, &key) || key.starts_with("bitrix\\") && is_alias_or_unknown()
            }
            _ => false,
        }
    }

    pub fn is_instance(&self, value: &Value, class: &str) -> bool {
        match self.run.cx.heap.get::<Object>(value) {
            Some(_) => self.class_of(value).is_some_and(|own| own.lineage.iter().any(|known| known == class)),
            None => class == "closure" && self.run.cx.heap.get::<Closure>(value).is_some(),
        }
    }

    /// The value as one of these types, if it is one or may be converted.
    pub fn coerce(&self, value: &Value, types: &str, is_strict: bool) -> Option<Value> {
        let has = |wanted: &str| types.split('|').any(|name| name == wanted);
        if types.split('|').any(|name| self.is_of_type(value, name)) {
            return Some(value.clone());
        }
        let number = match value {
            Value::Int(int) if has("float") => return Some(convert::float(*int as f64)),
            _ if is_strict => return None,
            Value::Object(_) if has("string") && self.is_instance(value, "stringable") => {
                return Some(value.clone());
            }
            Value::Null | Value::Dict(_) | Value::Object(_) => return None,
            Value::Bool(_) => Some(convert::number(value)),
            _ => convert::numeric(value),
        };
        match number {
            Some(Number::Int(int)) if has("int") => Some(Value::Int(int)),
            Some(number) if has("float") => Some(convert::float(number.float())),
            Some(number)
                if has("int")
                    && number.float().is_finite()
                    && (number.float().fract() == 0.0 || !has("string")) =>
            {
                Some(Value::Int(number.int()))
            }
            _ if has("string") => Some(convert::text(value).into()),
            _ => has("bool").then(|| convert::truth(value).into()),
        }
    }

    /// A text is read through only if it must become a number, and an object is held against each type.
    fn charge_coercion(&mut self, value: &Value, types: &str) -> VmResult<()> {
        let own = if value.as_text().is_some() { "string" } else { "float" };
        let is_kept = types.split('|').any(|name| name == own);
        let each = self.class_of(value).map_or(0, |class| 4 + cost::of_lineage(class));
        let read = if is_kept { 0 } else { cost::of_scalar(value) };
        self.run.cx.charge(4 + read + types.len() / 2 + each * types.split('|').count())
    }

    /// A slot past the parameters holds the result.
    pub fn check_type(&mut self, routine: &Routine, slot: u32, types: &str) -> VmResult<()> {
        let link = self.run.link(slot);
        let is_parameter = (slot as usize) < routine.parameters.len();
        let value = match self.run.read(&Value::Link(link)) {
            Value::Missing if !is_parameter => {
                let text = format!(
                    "{}(): Return value must be of type {}, none returned",
                    routine.name,
                    shown(types)
                );
                return Err(self.error("TypeError", text));
            }
            Value::Missing => Value::Null,
            value => value,
        };
        self.charge_coercion(&value, types)?;
        // The caller's file decides for an argument.
        let decides = self.run.machine.frames.iter().rev().nth(is_parameter.into());
        if let Some(converted) =
            self.coerce(&value, types, decides.is_some_and(|frame| frame.routine.is_strict))
        {
            self.run.write(link, converted);
            return Ok(());
        }
        let (function, types, given) = (&routine.name, shown(types), self.type_name(&value));
        let text = match &routine.locals[slot as usize] {
            Some(name) => format!(
                "{function}(): Argument #{} ({}) must be of type {types}, {given} given",
                slot + 1,
                name.written()
            ),
            None => format!("{function}(): Return value must be of type {types}, {given} returned"),
        };
        Err(self.error("TypeError", text))
    }

    /// What a typed property stores when it is given this value.
    pub fn typed_property(&mut self, object: &Value, name: &Value, value: Value) -> VmResult<Value> {
        let Some((class, types)) =
            self.class_of(object).and_then(|class| Some((class, class.types.get(name)?.as_text()?)))
        else {
            return Ok(value);
        };
        self.charge_coercion(&value, types)?;
        let is_strict = self.run.frame().routine.is_strict;
        self.coerce(&value, types, is_strict).ok_or_else(|| {
            let (given, name, types) = (self.type_name(&value), convert::text(name), shown(types));
            self.error(
                "TypeError",
                format!("Cannot assign {given} to property {}::${name} of type {types}", class.name),
            )
        })
    }
}
