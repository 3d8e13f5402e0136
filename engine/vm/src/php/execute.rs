//! What the machine's operations mean in PHP.

use super::{
    calls::Arguments,
    classes::NO_CLASS,
    convert, cost, library,
    objects::{Closure, Statics, check_sizes, statics, unknown},
    program::Program,
    session::Php,
};
use crate::{
    Error, Heap, Host, Link, Name, Stop, Value, VmResult,
    code::{NameId, Op, PhpOp, Routine},
    machine::{Interpreter, Machine, Returns, Run},
};
use std::rc::Rc;
use txlab_explore::world::Datum;
use txlab_syntax::tree::{BinaryOp, UnaryOp};

impl Php<'_, '_> {
    fn class_member(&mut self, class: &Name, name: &Name, is_written: bool) -> VmResult<()> {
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

    /// Whether an object among the two operands stands for its text.
    fn works_on_texts(&self, operator: BinaryOp) -> bool {
        match (operator, self.run.top(2)) {
            (BinaryOp::Equal | BinaryOp::NotEqual, [Value::Text(_), other] | [other, Value::Text(_)]) => {
                self.is_instance(other, "stringable")
            }
            _ => operator == BinaryOp::Concat,
        }
    }

    fn own_operation(&mut self, routine: &Routine, op: PhpOp) -> VmResult<()> {
        let name = |id: NameId| &routine.names[id as usize];
        let (operands, result) = match op {
            PhpOp::Write { keys } => return self.write(keys),
            PhpOp::ArrayItem | PhpOp::ArraySpread => return self.add_item(op == PhpOp::ArraySpread),
            PhpOp::CheckType { slot, types } => return self.check_type(routine, slot, name(types).written()),
            PhpOp::ClassConstant { class, name: id } => {
                return self.class_member(name(class), name(id), false);
            }
            PhpOp::StaticProperty { class, name: id } => {
                return self.class_member(name(class), name(id), true);
            }
            PhpOp::Key(slot) => return self.current_key(slot),
            PhpOp::Generate(start) => (0, self.copy_frame(start)?),
            PhpOp::Yield => return self.yield_top(),
            PhpOp::StaticMethod { class, method, count } => {
                let arguments = self.take_arguments(count);
                return self.static_method(name(class), name(method), arguments);
            }
            PhpOp::Invoke { count } => {
                let (arguments, callable) = (self.take_arguments(count), self.run.pop());
                return self.invoke(callable, arguments);
            }
            PhpOp::Native { function, count } => {
                if library::takes_texts(function) && !self.are_texts_ready(count)? {
                    return Ok(());
                }
                let arguments: Vec<Value> =
                    self.run.top(count).iter().map(|value| self.run.read(value)).collect();
                self.run.discard(count);
                let result = library::call(self, function, &arguments)?;
                if self.run.machine.ended {
                    return Ok(());
                }
                (0, result)
            }
            PhpOp::Global(id) => (0, self.global(name(id).written())),
            PhpOp::Constant(id) => {
                let name = name(id).written();
                (0, library::constant(self, name).ok_or_else(|| unknown(name))?)
            }
            PhpOp::ClassName(id) => {
                (0, self.try_class(name(id)).map_or(name(id).written(), |(_, class)| &class.name).into())
            }
            PhpOp::Closure { routine: at, captures } => {
                let (this, class) = (self.run.frame().this.clone(), self.run.frame().scope);
                let (routine, captured) =
                    (routine.closures[at as usize].clone(), self.run.top(captures).to_vec());
                check_sizes(&captured)?;
                let closure = Closure { routine, captured, this, class };
                (captures, self.allocate(closure))
            }
            PhpOp::Share(slot) => match self.run.link(slot) {
                Link::Stack(at) => {
                    let link = self.cell(self.run.machine.stack[at as usize].clone());
                    self.run.machine.stack[at as usize] = link.clone();
                    (0, link)
                }
                cell => (0, Value::Link(cell)),
            },
            PhpOp::InstanceOf(id) => {
                let ([value], class) = (self.run.operands(), name(id));
                let key = self.try_class(class).map_or(class.key(), |(_, found)| &found.lineage[0]);
                (1, self.is_instance(&value, key).into())
            }
            PhpOp::PeekProperty => {
                let [object, key] = self.run.operands();
                return self.property(2, object, &convert::text(&key));
            }
            PhpOp::PeekItem => {
                let [container, key] = self.run.operands();
                if self.has_offsets(&container) {
                    return self.read_offset(container, key, true);
                }
                (2, self.index(&container, &key, true)?)
            }
            PhpOp::Chain(slot) => {
                let ([thrown], pending) = (self.run.operands(), self.run.local(slot).clone());
                self.keep_pending(thrown, pending);
                return Ok(());
            }
        };
        self.run.replace(operands, result)
    }

    fn execute(&mut self, routine: &Routine, op: Op) -> VmResult<()> {
        self.run.cx.charge(cost::of_operation(op, routine, &self.run.machine.stack))?;
        let name = |id: NameId| &routine.names[id as usize];
        let (operands, result) = match op {
            Op::Php(op) => return self.own_operation(routine, op),
            Op::Function(id, count) => return self.function(name(id), count, routine.source.is_none()),
            Op::Iterate(slot) => return self.begin_loop(slot),
            Op::Next(slot, done) => return self.next_item(slot, done),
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
            Op::Binary(operator) if self.works_on_texts(operator) && !self.are_texts_ready(2)? => {
                return Ok(());
            }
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
            Op::Get(id) => return self.property(1, self.run.top(1)[0].clone(), name(id).written()),
            Op::Index => {
                let [container, key] = self.run.operands();
                if self.has_offsets(&container) {
                    return self.read_offset(container, key, false);
                }
                (2, self.index(&container, &key, false)?)
            }
            _ => (1, self.run.read(&self.run.top(1)[0])),
        };
        self.run.replace(operands, result)
    }
}

impl Interpreter for Program {
    fn begin(&self, run: &mut Run, session: usize) -> VmResult<()> {
        run.machine.statics = run.cx.heap.add(Statics::default()).as_object();
        // The last frame runs first: the prelude, then the sources, then the session's own code.
        for body in self.scope(session).0.iter().flat_map(|layer| &layer.bodies).rev() {
            let frame = run.enter(body, 0, &Value::Missing)?;
            (frame.this, frame.scope, frame.returns) = (Value::Null, NO_CLASS, Returns::Nothing);
        }
        Ok(())
    }

    fn begin_probe(&self, _: &mut Run, code: &str) -> VmResult<()> {
        Err(Stop::unsupported(code))
    }

    fn epilogue(&self, run: &mut Run) -> VmResult<()> {
        if !statics(run.machine, run.cx.heap).is_some_and(|known| known.has_epilogue) {
            return Ok(());
        }
        let mut php = Php { scope: self.scope(run.cx.client), run };
        php.statics_mut().has_epilogue = false;
        php.run.machine.ended = false;
        let had_exited = std::mem::replace(&mut php.statics_mut().has_exited, true);
        let reached_end = php.run.cx.facts.error.is_none() && !had_exited;
        php.call_prelude("__shut_down", vec![reached_end.into()], Returns::End)
    }

    fn execute(&self, run: &mut Run, routine: &Routine, op: Op) -> VmResult<()> {
        Php { scope: self.scope(run.cx.client), run }.execute(routine, op)
    }

    fn truth(&self, _: &mut Run, value: &Value) -> VmResult<bool> {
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
