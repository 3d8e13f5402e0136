//! What the machine's operations mean in PHP.

use super::{
    Php,
    calls::Arguments,
    convert, library,
    objects::{Closure, Object, Statics, check_size, statics, unknown},
    program::{NO_CLASS, Program},
};
use crate::{
    vm::{
        Dict, Error, Heap, Host, Link, Name, Outcome, Stop, Value,
        code::{Op, PhpOp, Routine},
        machine::{Dialect, Machine, Returns, Run},
    },
    world::Datum,
};
use std::rc::Rc;
use txlab_syntax::tree::{BinaryOp, UnaryOp};

impl Php<'_, '_> {
    fn key(&mut self, key: &Value) -> Outcome<Value> {
        self.run.cx.work(key.as_text().map_or(0, |text| text.len() / 64));
        convert::key(key).ok_or_else(|| self.error("TypeError", "Illegal offset type"))
    }

    fn not_an_array(&mut self, object: &Value) -> Stop {
        if self.is_instance(object, "arrayaccess") {
            return Stop::unsupported("ArrayAccess");
        }
        self.error("Error", format!("Cannot use object of type {} as array", self.type_name(object)))
    }

    fn index(&mut self, container: &Value, key: &Value, quietly: bool) -> Outcome<Value> {
        Ok(match container {
            Value::Dict(array) => array.get(&self.key(key)?).cloned().unwrap_or(Value::Null),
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
                        Some(_) => return Err(library::split_character()),
                        None => "".into(),
                    }
                }
                _ if quietly => Value::Null,
                _ => return Err(self.error("TypeError", "Cannot access offset of type %s on string")),
            },
            Value::Object(_) => return Err(self.not_an_array(container)),
            _ => Value::Null,
        })
    }

    /// An array to change: this one if nothing else holds it, or else a copy.
    fn unshare<'d>(&mut self, array: &'d mut Rc<Dict>) -> &'d mut Dict {
        let copied = if Rc::strong_count(array) > 1 { array.len() } else { 0 };
        self.run.cx.work(copied / 4);
        self.run.cx.heap.allocated += 64 * (copied as u64 + 1);
        Rc::make_mut(array)
    }

    /// Stores a value under these keys; `Missing` unsets. `container` stays whole if this fails.
    fn write_into(&mut self, container: &mut Value, keys: &[Value], value: Value) -> Outcome<()> {
        let Some((key, rest)) = keys.split_first() else {
            *container = value;
            return Ok(());
        };
        let unsets = matches!(value, Value::Missing);
        match container {
            Value::Dict(_) => {}
            Value::Object(_) => return Err(self.not_an_array(container)),
            _ if unsets => return Ok(()),
            Value::Null | Value::Missing | Value::Bool(false) => *container = Value::Dict(Rc::default()),
            Value::Text(_) => return Err(Stop::unsupported("$string[…] = …")),
            _ => return Err(self.error("Error", "Cannot use a scalar value as an array")),
        }
        let Value::Dict(array) = container else { return Ok(()) };
        let key = if matches!(key, Value::Missing) { array.next_key() } else { self.key(key)? };
        let array = self.unshare(array);
        self.write_entry(array, key, rest, value)
    }

    fn write_entry(&mut self, array: &mut Dict, key: Value, rest: &[Value], value: Value) -> Outcome<()> {
        if matches!(value, Value::Missing) && (rest.is_empty() || array.get(&key).is_none()) {
            self.run.cx.work(array.len() / 32);
            array.remove(&key);
            return Ok(());
        }
        let mut inner = if rest.is_empty() { None } else { array.insert(key.clone(), Value::Null) }
            .unwrap_or(Value::Null);
        let outcome = self.write_into(&mut inner, rest, value);
        array.insert(key, inner);
        outcome.and_then(|()| check_size(array))
    }

    fn write(&mut self, key_count: u32) -> Outcome<()> {
        let mut value = self.run.pop();
        let keys = self.run.top(key_count).to_vec();
        self.run.discard(key_count);
        let root = self.run.pop();
        if let Value::Link(link) = root {
            let mut variable = self.run.write(link, Value::Null);
            let outcome = self.write_into(&mut variable, &keys, value);
            self.run.write(link, variable);
            return outcome;
        }
        let name = Value::Text(keys.first().map(convert::text).unwrap_or_default());
        if keys.len() == 1 && !matches!(value, Value::Missing) {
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
        outcome
    }

    fn iterate(&mut self, slot: u32) -> Outcome<()> {
        let [mut collection] = self.run.operands();
        if self.is_instance(&collection, "iteratoraggregate") {
            return self.convert_operand(self.run.machine.stack.len() - 1, "getIterator");
        }
        if self.is_instance(&collection, "iterator") {
            return Err(Stop::unsupported("Iterator"));
        }
        if let Some(object) = self.run.cx.heap.get::<Object>(&collection) {
            collection = match self.is_instance(&collection, "arrayiterator") {
                true => self.field(&collection, "storage"),
                false => Value::Dict(Rc::new(object.fields.clone())),
            };
        }
        (*self.run.local(slot), *self.run.local(slot + 1)) = (collection, Value::Int(0));
        self.run.discard(1);
        Ok(())
    }

    /// The entry of a loop's array that is this far before the next one.
    fn entry(&mut self, slot: u32, back: i64) -> Option<(Value, Value)> {
        let position = convert::number(self.run.local(slot + 1)).int() - back;
        let Value::Dict(array) = self.run.local(slot) else { return None };
        array.at(position as usize).map(|(key, value)| (key.clone(), value.clone()))
    }

    fn class_member(&mut self, class: &Name, name: &Name, is_written: bool) -> Outcome<()> {
        let (id, found) = self.class(class)?;
        let constant = found.constants.get(name.written()).filter(|_| !is_written);
        match constant.or_else(|| found.statics.get(name.written())) {
            Some(routine) => self.enter(routine, Arguments::default(), Value::Null, id),
            None if found.is_partial => Err(unknown(&format!("{}::{}", found.name, name.written()))),
            None => {
                Err(self.error("Error", format!("Undefined constant {}::{}", found.name, name.written())))
            }
        }
    }

    fn add_item(&mut self, spreads: bool) -> Outcome<()> {
        let value = self.run.pop();
        let key = if spreads { Value::Missing } else { self.run.pop() };
        let mut array = self.run.pop();
        match value {
            Value::Dict(items) if spreads => {
                self.run.cx.work(items.len());
                for (key, item) in items.iter() {
                    let key = if key.as_text().is_some() { key.clone() } else { Value::Missing };
                    self.write_into(&mut array, &[key], item.clone())?;
                }
            }
            _ if spreads => return Err(self.error("Error", "Only arrays and Traversables can be unpacked")),
            _ => self.write_into(&mut array, &[key], value)?,
        }
        self.run.push(array);
        Ok(())
    }

    fn own_operation(&mut self, routine: &Routine, op: PhpOp, first: u32, second: u32) -> Outcome<()> {
        let name = |id: u32| &routine.names[id as usize];
        let (operands, result) = match op {
            PhpOp::Write => return self.write(first),
            PhpOp::ArrayItem | PhpOp::ArraySpread => return self.add_item(op == PhpOp::ArraySpread),
            PhpOp::CheckType => return self.check_type(routine, first, name(second).written()),
            PhpOp::ClassConstant | PhpOp::StaticProperty => {
                return self.class_member(name(first), name(second), op == PhpOp::StaticProperty);
            }
            PhpOp::StaticMethod => {
                let arguments = self.take_arguments(second);
                return self.static_method(name(first), name(first + 1), arguments);
            }
            PhpOp::Invoke => {
                let (arguments, callable) = (self.take_arguments(first), self.run.pop());
                return self.invoke(callable, arguments);
            }
            PhpOp::Global => (0, self.global(name(first).written())),
            PhpOp::Constant => (
                0,
                library::constant(self, name(first).written())
                    .ok_or_else(|| unknown(name(first).written()))?,
            ),
            PhpOp::ClassName => (
                0,
                self.try_class(name(first)).map_or(name(first).written(), |(_, class)| &class.name).into(),
            ),
            PhpOp::Key => (0, self.entry(first, 1).map_or(Value::Null, |(key, _)| key)),
            PhpOp::Closure => {
                let (this, class) = (self.run.frame().this.clone(), self.run.frame().scope);
                let (routine, captured) =
                    (routine.closures[first as usize].clone(), self.run.top(second).to_vec());
                (second, self.run.cx.heap.add(Closure { routine, captured, this, class }))
            }
            PhpOp::Share => match self.run.link(first) {
                Link::Stack(at) => {
                    let link = self.cell(self.run.machine.stack[at as usize].clone());
                    self.run.machine.stack[at as usize] = link.clone();
                    (0, link)
                }
                cell => (0, Value::Link(cell)),
            },
            PhpOp::InstanceOf => {
                let ([value], class) = (self.run.operands(), name(first));
                let key = self.try_class(class).map_or(class.key(), |(_, found)| &found.lineage[0]);
                (1, self.is_instance(&value, key).into())
            }
            PhpOp::Peek => {
                let [container, key] = self.run.operands();
                (
                    2,
                    if first == 1 {
                        self.field(&container, &convert::text(&key))
                    } else {
                        self.index(&container, &key, true)?
                    },
                )
            }
            PhpOp::Chain => {
                let ([thrown], pending) = (self.run.operands(), self.run.local(first).clone());
                self.keep_pending(thrown, pending);
                return Ok(());
            }
        };
        self.run.replace(operands, result)
    }

    fn execute(&mut self, routine: &Routine, op: Op) -> Outcome<()> {
        let name = |id: u32| &routine.names[id as usize];
        let (operands, result) = match op {
            Op::Php(op, first, second) => return self.own_operation(routine, op, first, second),
            Op::Function(id, count) => return self.function(name(id), count, routine.source.is_none()),
            Op::Iterate(slot) => return self.iterate(slot),
            Op::Method(id, count) => {
                let (arguments, object) = (self.take_arguments(count), self.run.pop());
                return self.method(object, name(id), arguments);
            }
            Op::New(id, count) => {
                let arguments = self.take_arguments(count);
                let computed = name(id).key().is_empty().then(|| Name::new(&convert::text(&self.run.pop())));
                return self.construct(computed.as_ref().unwrap_or(name(id)), arguments);
            }
            Op::Raise(_) => {
                let thrown = self.run.pop();
                return Err(self.throw(thrown));
            }
            Op::Propagate(slot) => {
                let thrown = self.run.local(slot).clone();
                return Err(self.throw(thrown));
            }
            Op::Next(slot, done) => {
                let Some((_, item)) = self.entry(slot, 0) else {
                    self.run.frame().next = done;
                    return Ok(());
                };
                *self.run.local(slot + 1) = Value::Int(convert::number(self.run.local(slot + 1)).int() + 1);
                (0, item)
            }
            Op::Library(group, entry, count) => {
                if library::takes_texts(group) && !self.are_texts_ready(count)? {
                    return Ok(());
                }
                let arguments: Vec<Value> =
                    self.run.top(count).iter().map(|value| self.run.read(value)).collect();
                self.run.discard(count);
                (0, library::call(self, group, entry, &arguments)?)
            }
            Op::Binary(BinaryOp::Concat) if !self.are_texts_ready(2)? => return Ok(()),
            Op::Binary(operator) => {
                let [left, right] = self.run.operands();
                (2, self.binary(operator, &left, &right)?)
            }
            Op::Unary(operator) => {
                let [operand] = self.run.operands();
                let result = match operator {
                    UnaryOp::Not => (!convert::truth(&operand)).into(),
                    UnaryOp::BitNot => Value::Int(!convert::number(&operand).int()),
                    _ => self.binary(
                        BinaryOp::Multiply,
                        &operand,
                        &Value::Int(if operator == UnaryOp::Negate { -1 } else { 1 }),
                    )?,
                };
                (1, result)
            }
            Op::Get(id) => (1, self.field(&self.run.top(1)[0], name(id).written())),
            Op::Index => {
                let [container, key] = self.run.operands();
                (2, self.index(&container, &key, false)?)
            }
            _ => (1, self.run.read(&self.run.top(1)[0])),
        };
        if self.run.machine.ended { Ok(()) } else { self.run.replace(operands, result) }
    }
}

impl Dialect for Program {
    fn begin(&self, run: &mut Run, session: usize) -> Outcome<()> {
        run.machine.statics = run.cx.heap.add(Statics::default()).as_object();
        // The last frame runs first: the prelude, then the sources, then the session's own code.
        for body in self.scope(session).0.iter().flat_map(|layer| &layer.bodies).rev() {
            let frame = run.enter(body, 0, &Value::Missing)?;
            (frame.this, frame.scope, frame.returns) = (Value::Null, NO_CLASS, Returns::Nothing);
        }
        Ok(())
    }

    fn begin_probe(&self, _: &mut Run, code: &str) -> Outcome<()> {
        Err(Stop::unsupported(code))
    }

    fn execute(&self, run: &mut Run, routine: &Routine, op: Op) -> Outcome<()> {
        Php { scope: self.scope(run.cx.client), run }.execute(routine, op)
    }

    fn truth(&self, _: &mut Run, value: &Value) -> Outcome<bool> {
        Ok(convert::truth(value))
    }

    fn caught(&self, _: &mut Run, error: Rc<Error>) -> Value {
        error.thrown.clone()
    }

    fn show(&self, _: &dyn Host, heap: &Heap, session: usize, value: &Value) -> String {
        library::show(self.scope(session), heap, value, 2)
    }

    fn datum(&self, host: &dyn Host, heap: &Heap, session: usize, value: &Value) -> Datum {
        match value {
            Value::Bool(truth) => Datum::Bool(*truth),
            Value::Int(int) => Datum::Number((*int).into()),
            Value::Float(_) => convert::text(value)
                .parse()
                .map_or_else(|_| Datum::Text(convert::text(value).to_string()), Datum::Number),
            Value::Text(text) => Datum::Text(text.to_string()),
            Value::Dict(_) | Value::Object(_) => Datum::Text(self.show(host, heap, session, value)),
            _ => Datum::Nothing,
        }
    }

    fn result(&self, machine: &Machine, heap: &Heap) -> Value {
        let link = statics(machine, heap).and_then(|known| known.variables.get(&"$result".into()));
        link.map(|link| machine.read(heap, link)).unwrap_or_default()
    }
}
