//! Reading and writing the elements of arrays, which are copied when a shared one changes.

use super::{
    convert, cost,
    magic::Offset,
    objects::{Object, check_size},
    session::Php,
};
use crate::{Dict, Stop, Value, VmResult, machine::Returns};
use std::rc::Rc;

impl Php<'_, '_> {
    fn key(&mut self, key: &Value) -> VmResult<Value> {
        self.run.cx.charge(key.as_text().map_or(0, |text| 2 + 3 * text.len() / cost::SCANNED_BYTES))?;
        convert::key(key).ok_or_else(|| self.error("TypeError", "Illegal offset type"))
    }

    fn not_an_array(&mut self, object: &Value) -> Stop {
        if self.is_instance(object, "arrayaccess") {
            return Stop::unsupported("$object[…][…] = …");
        }
        self.error("Error", format!("Cannot use object of type {} as array", self.type_name(object)))
    }

    pub fn index(&mut self, container: &Value, key: &Value, quietly: bool) -> VmResult<Value> {
        Ok(match container {
            Value::Dict(array) => {
                let key = self.key(key)?;
                self.run.cx.work(cost::of_collisions(array, &key));
                array.get(&key).cloned().unwrap_or(Value::Null)
            }
            Value::Text(text) => match self.key(key)? {
                Value::Int(at) => {
                    let at = usize::try_from(if at < 0 { at + text.len() as i64 } else { at })
                        .unwrap_or(usize::MAX);
                    match text.as_bytes().get(at) {
                        Some(byte) if byte.is_ascii() => text[at..=at].into(),
                        _ if quietly => {
                            if at < text.len() {
                                "?".into()
                            } else {
                                Value::Null
                            }
                        }
                        Some(_) => return Err(convert::split_character()),
                        None => "".into(),
                    }
                }
                _ if quietly => Value::Null,
                _ => return Err(self.error("TypeError", "Cannot access offset of type string on string")),
            },
            Value::Object(_) => return Err(self.not_an_array(container)),
            _ => Value::Null,
        })
    }

    /// An array to change: this one if nothing else holds it, or else a copy.
    fn unshare<'d>(&mut self, array: &'d mut Rc<Dict>) -> &'d mut Dict {
        let copied = if Rc::strong_count(array) > 1 { array.len() } else { 0 };
        self.run.cx.work(if Rc::strong_count(array) > 1 {
            cost::NEW_ARRAY + cost::ENTRY * copied
        } else {
            0
        });
        self.run.cx.heap.allocated += 64 * (copied as u64 + 1);
        Rc::make_mut(array)
    }

    /// Stores a value under these keys; `Missing` unsets. `container` stays whole if this fails.
    /// An object on the way is left for the caller to ask.
    fn write_into(
        &mut self,
        container: &mut Value,
        keys: &[Value],
        value: Value,
    ) -> VmResult<Option<Offset>> {
        let Some((key, rest)) = keys.split_first() else {
            *container = value;
            return Ok(None);
        };
        let unsets = matches!(value, Value::Missing);
        match container {
            Value::Dict(_) => {}
            Value::Object(_) if rest.is_empty() && self.has_offsets(container) => {
                return Ok(Some(Offset { object: container.clone(), key: key.clone(), value }));
            }
            Value::Object(_) => return Err(self.not_an_array(container)),
            _ if unsets => return Ok(None),
            Value::Null | Value::Missing | Value::Bool(false) => *container = Value::Dict(Rc::default()),
            Value::Text(_) => return Err(Stop::unsupported("$string[…] = …")),
            _ => return Err(self.error("Error", "Cannot use a scalar value as an array")),
        }
        let Value::Dict(array) = container else { return Ok(None) };
        let key = if matches!(key, Value::Missing) { array.next_key() } else { self.key(key)? };
        let array = self.unshare(array);
        self.write_entry(array, key, rest, value)
    }

    fn write_entry(
        &mut self,
        array: &mut Dict,
        key: Value,
        rest: &[Value],
        value: Value,
    ) -> VmResult<Option<Offset>> {
        self.run.cx.charge(2 * cost::of_collisions(array, &key))?;
        if matches!(value, Value::Missing) && (rest.is_empty() || array.get(&key).is_none()) {
            self.run.cx.work(array.len() / 2);
            array.remove(&key);
            return Ok(None);
        }
        let mut inner = if rest.is_empty() { None } else { array.insert(key.clone(), Value::Null) }
            .unwrap_or(Value::Null);
        let outcome = self.write_into(&mut inner, rest, value);
        array.insert(key, inner);
        outcome.and_then(|offset| check_size(array).map(|()| offset))
    }

    pub fn write(&mut self, key_count: u32) -> VmResult<()> {
        let mut value = self.run.pop();
        let keys = self.run.top(key_count).to_vec();
        self.run.discard(key_count);
        let root = self.run.pop();
        if let Value::Link(link) = root {
            let mut variable = self.run.write(link, Value::Null);
            let outcome = self.write_into(&mut variable, &keys, value);
            self.run.write(link, variable);
            return self.write_offset(outcome?);
        }
        self.run.cx.charge(keys.first().map_or(0, |name| 4 * cost::of_scalar(name)))?;
        let name = Value::Text(keys.first().map(convert::text).unwrap_or_default());
        if keys.len() == 1 && !matches!(value, Value::Missing) {
            if self.intercepts(&root, &name, "__set") {
                return self.call_magic(root, "__set", vec![name, value], Returns::Nothing);
            }
            value = self.typed_property(&root, &name, value)?;
        }
        let Some(mut fields) =
            self.run.cx.heap.get_mut(&root).map(|object: &mut Object| std::mem::take(&mut object.fields))
        else {
            let text = format!(
                "Attempt to assign property \"{}\" on {}",
                convert::text(&name),
                self.type_name(&root)
            );
            return Err(self.error("Error", text));
        };
        self.run.cx.heap.allocated += 64;
        let outcome = self.write_entry(&mut fields, name, &keys[1..], value);
        self.run
            .cx
            .heap
            .get_mut(&root)
            .into_iter()
            .for_each(|object: &mut Object| object.fields = std::mem::take(&mut fields));
        self.write_offset(outcome?)
    }

    pub fn add_item(&mut self, spreads: bool) -> VmResult<()> {
        if spreads && self.is_instance(&self.run.top(1)[0], "traversable") {
            let (items, place) = (self.run.top(1).to_vec(), self.run.machine.stack.len() as u32 - 1);
            self.run.retry();
            return self.call_prelude("__unpacked", items, Returns::Into(place));
        }
        let value = self.run.pop();
        let key = if spreads { Value::Missing } else { self.run.pop() };
        let mut array = self.run.pop();
        match value {
            Value::Dict(items) if spreads => {
                self.run.cx.charge(3 * cost::ENTRY * items.len())?;
                for (key, item) in items.iter() {
                    let key = if key.as_text().is_some() { key.clone() } else { Value::Missing };
                    self.write_into(&mut array, &[key], item.clone())?;
                }
            }
            _ if spreads => return Err(self.error("Error", "Only arrays and Traversables can be unpacked")),
            _ => _ = self.write_into(&mut array, &[key], value)?,
        }
        self.run.push(array);
        Ok(())
    }
}
