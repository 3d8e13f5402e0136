//! What the machine's operations mean in BSL.

use super::{Args, COMMON_MODULE, Env, RESULT, cost, library, outline::Role, program::Program};
use crate::{
    Error, Heap, Host, Link, Name, ObjectId, Reply, Stop, Value, VmResult,
    code::{Op, Routine},
    machine::{Interpreter, Machine, Returns, Run},
};
use std::rc::Rc;
use txlab_explore::world::Datum;
use txlab_syntax::tree::{BinaryOp, UnaryOp};

/// The modules that have been initialized.
#[derive(Clone, Default, Hash)]
struct Instances(Vec<Instance>);

#[derive(Clone, Hash)]
struct Instance {
    module: usize,
    object: Value,
    /// The first of its variables.
    scope: u32,
}

fn env<'a, 'b>(run: &'a mut Run<'b>) -> Env<'a, 'b> {
    Env { frames: &run.machine.frames, ..Env::new(run.host, &mut run.cx) }
}

fn arguments(run: &Run, count: u32) -> Vec<Value> {
    let plain =
        |value: &Value| if matches!(value, Value::Missing) { Value::Undefined } else { run.read(value) };
    run.top(count).iter().map(plain).collect()
}

/// Lets the library and the host see the error that is being handled. As on the platform, a method that
/// is called from an `Исключение` block does not see it.
fn prepare_call(run: &mut Run) {
    run.cx.caught = run.machine.frames.last().and_then(|frame| {
        run.cx.work(frame.routine.handlers.len() / 8);
        let error = run.machine.stack.get((frame.base + frame.handled_error()?) as usize)?;
        run.cx.heap.get::<Rc<Error>>(error).cloned()
    });
}

/// Runs an operation, and charges for all that it has added to the heap, however it ends.
fn charging_allocation<T>(run: &mut Run, operation: impl FnOnce(&mut Run) -> VmResult<T>) -> VmResult<T> {
    let before = run.cx.heap.allocated;
    let result = operation(run);
    let units = (run.cx.heap.allocated - before) / cost::ALLOCATED_BYTES as u64;
    match (result, run.cx.charge(units.try_into().unwrap_or(usize::MAX))) {
        (halt @ Err(Stop::Halt(_)), _) => halt,
        (result, charged) => charged.and(result),
    }
}

/// Takes values out from under the `count` on top of the stack.
fn remove_under(run: &mut Run, count: u32, removed: usize) {
    let end = run.machine.stack.len() - count as usize;
    run.machine.stack.drain(end - removed..end);
}

impl Program {
    fn start_body(&self, run: &mut Run, module: usize, this: &Value, body: &Rc<Routine>) -> VmResult<()> {
        let cells: Vec<Value> =
            self.outlines[module].variables.iter().map(|_| run.cx.heap.add(Value::Undefined)).collect();
        let scope = cells.first().and_then(Value::as_object).map_or(0, |first| first.0);
        if run.machine.statics.is_none() {
            run.machine.statics = run.cx.heap.add(Instances::default()).as_object();
        }
        if let Some(Instances(all)) = run.machine.statics.and_then(|id| run.cx.heap.get_mut(&id.into())) {
            all.push(Instance { module, object: this.clone(), scope });
        }
        let frame = run.enter(body, 0, &Value::Undefined)?;
        (frame.this, frame.scope, frame.returns) = (this.clone(), scope, Returns::Nothing);
        Ok(())
    }

    /// The first of a module's variables. `None` when its body must run first, after which the
    /// current operation runs again.
    fn scope(&self, run: &mut Run, module: usize, this: &Value) -> VmResult<Option<u32>> {
        if !self.outlines[module].has_state {
            return Ok(Some(0));
        }
        let all = run
            .machine
            .statics
            .and_then(|id| run.cx.heap.get::<Instances>(&id.into()))
            .map_or(&[][..], |all| &all.0);
        run.cx.work(all.len() / 4);
        if let Some(found) = all.iter().rev().find(|known| known.module == module && known.object == *this) {
            return Ok(Some(found.scope));
        }
        run.retry();
        self.start_body(run, module, this, &self.modules[module].body)?;
        Ok(None)
    }

    /// Calls a method whose `count` arguments lie above `extra` other operands.
    fn call(
        &self,
        run: &mut Run,
        (module, method): (usize, usize),
        this: Value,
        count: u32,
        extra: usize,
    ) -> VmResult<()> {
        let Some(scope) = self.scope(run, module, &this)? else { return Ok(()) };
        remove_under(run, count, extra);
        let frame = run.enter(&self.modules[module].methods[method], count, &Value::Undefined)?;
        (frame.this, frame.scope) = (this, scope);
        Ok(())
    }

    fn module_of(&self, run: &Run, object: &Value) -> Option<usize> {
        match object {
            Value::Token(token) if token.kind == COMMON_MODULE => Some(token.meta.into()),
            _ if library::is_own(run.cx.heap, object) => None,
            _ => {
                run.cx.work(cost::CALL);
                let owner = run.host.owner(run.cx.heap, object)?;
                self.outlines.iter().rposition(|outline| {
                    matches!(&outline.role, Role::Owned(own) if txlab_base::name::same(own.written(), &owner))
                })
            }
        }
    }

    /// What the program's own variables hold. The compiler's temporaries keep values that it has let go of.
    fn roots(&self, run: &Run) -> Vec<Value> {
        let machine = &*run.machine;
        let mut roots = Vec::new();
        for frame in &machine.frames {
            roots.push(frame.this.clone());
            roots.extend(machine.locals(frame).map(|(_, value)| value.clone()));
        }
        let instances = machine.statics.and_then(|id| run.cx.heap.get::<Instances>(&id.into()));
        for Instance { module, scope, .. } in instances.iter().flat_map(|all| &all.0) {
            let variables = 0..self.outlines[*module].variables.len() as u32;
            roots.extend(variables.map(|variable| Value::Object(ObjectId(scope + variable))));
        }
        roots
    }

    fn method(&self, run: &mut Run, name: &Name, count: u32) -> VmResult<()> {
        let object = run.top(count + 1)[0].clone();
        if let Some(module) = self.module_of(run, &object) {
            let outline = &self.outlines[module];
            cost::lookup(&run.cx, name, outline.methods.len())?;
            let is_common = matches!(outline.role, Role::Common(_));
            if let Some(method) = outline.method(name).filter(|&method| outline.methods[method].exported) {
                let signature = &outline.methods[method];
                run.cx.check_arity(count as usize, signature.required..=signature.by_reference.len())?;
                return self.call(
                    run,
                    (module, method),
                    if is_common { Value::Undefined } else { object },
                    count,
                    1,
                );
            }
            if is_common {
                return Err(run.cx.no_method(name));
            }
        }
        if let Some(watched) = run.host.watched_object(&run.cx, &object, name) {
            let (is_reachable, work) = run.cx.heap.reaches(&self.roots(run), &watched);
            run.cx.charge(work)?;
            if !is_reachable {
                run.host.forget_object(&run.cx, &watched);
            }
        }
        let arguments = arguments(run, count);
        prepare_call(run);
        let mut env = env(run);
        let reply = env.method(&object, name, &arguments)?;
        if let (Some(output), Some(&Value::Link(link))) = (env.output, run.top(count).last()) {
            run.write(link, output);
        }
        self.answer(run, reply, count + 1)
    }

    fn answer(&self, run: &mut Run, reply: Reply, operands: u32) -> VmResult<()> {
        match reply {
            Reply::Value(value) | Reply::Forward(value) => run.replace(operands, value),
            Reply::Prelude(name, arguments) => {
                let method =
                    self.outlines[0].method(&Name::new(name)).ok_or_else(|| Stop::unsupported(name))?;
                let count = arguments.len() as u32;
                run.discard(operands);
                run.machine.stack.extend(arguments);
                run.enter(&self.modules[0].methods[method], count, &Value::Undefined).map(drop)
            }
        }
    }

    fn handler(&self, run: &mut Run, count: u32) -> VmResult<()> {
        let operands = arguments(run, count);
        let found = operands.split_first_chunk().and_then(|([object, russian, english], _)| {
            let module = self.module_of(run, object)?;
            let methods = &self.outlines[module].methods;
            run.cx.work(methods.len() / 2);
            let named = |name: &Value| {
                let name = name.as_text()?;
                methods.iter().position(|method| txlab_base::name::same(method.name.written(), name))
            };
            Some((module, named(russian).or_else(|| named(english))?))
        });
        match found {
            Some(method) => self.call(run, method, operands[0].clone(), count - 3, 3),
            None => run.replace(count, Value::Undefined),
        }
    }

    /// A variable of the object's module, for when the object has no such property.
    fn exported_variable(
        &self,
        run: &mut Run,
        object: &Value,
        name: &Name,
    ) -> Option<VmResult<Option<Link>>> {
        let module = self.module_of(run, object)?;
        if let Err(halt) = cost::lookup(&run.cx, name, self.outlines[module].variables.len()) {
            return Some(Err(halt));
        }
        let index = self.outlines[module].variable(name)?;
        Some(self.scope(run, module, object).map(|scope| Some(Link::Cell(ObjectId(scope? + index)))))
    }

    fn get(&self, run: &mut Run, name: &Name) -> VmResult<()> {
        let [object] = run.operands();
        match self.exported_variable(run, &object, name).transpose()? {
            Some(Some(link)) => run.replace(1, run.read(&Value::Link(link))),
            Some(None) => Ok(()),
            None => {
                let value = env(run).get(&object, name)?;
                run.replace(1, value)
            }
        }
    }

    fn set(&self, run: &mut Run, name: &Name) -> VmResult<()> {
        let [object, value] = run.operands();
        match self.exported_variable(run, &object, name).transpose()? {
            Some(Some(link)) => _ = run.write(link, value),
            Some(None) => return Ok(()),
            None => env(run).set(&object, name, value)?,
        }
        run.discard(2);
        Ok(())
    }

    fn operate(&self, run: &mut Run, routine: &Routine, op: Op) -> VmResult<()> {
        let name = |id: u32| &routine.names[id as usize];
        run.locate();
        run.cx.work(match op {
            Op::Get(id) | Op::Set(id) => 2 + name(id).key().len() / cost::ALLOCATED_BYTES,
            Op::Method(id, count) | Op::Function(id, count) | Op::New(id, count) => {
                2 + count as usize + name(id).key().len() / cost::ALLOCATED_BYTES
            }
            _ => 2,
        });
        match op {
            Op::Get(id) => return self.get(run, name(id)),
            Op::Set(id) => return self.set(run, name(id)),
            Op::Method(id, count) => return self.method(run, name(id), count),
            Op::Handler { operands } => return self.handler(run, operands),
            Op::Index => {
                let [object, index] = run.operands();
                let value = env(run).index(&object, &index)?;
                run.replace(2, value)?;
            }
            Op::SetIndex => {
                let [object, index, value] = run.operands();
                env(run).set_index(&object, &index, value)?;
                run.discard(3);
            }
            Op::Function(id, count) => {
                let arguments = arguments(run, count);
                prepare_call(run);
                let reply = run.host.call(&mut run.cx, name(id), &arguments)?;
                self.answer(run, reply, count)?;
            }
            Op::Builtin { function, arguments: count } => {
                let arguments = arguments(run, count);
                prepare_call(run);
                let value = function.call(&mut env(run), Args::of(&arguments))?;
                run.replace(count, value)?;
            }
            Op::New(id, count) => {
                let arguments = arguments(run, count);
                let value = env(run).construct(name(id), Args::of(&arguments))?;
                run.replace(count, value)?;
            }
            Op::Iterate(slot) => {
                let [collection] = run.operands();
                *run.local(slot) = env(run).iterable(&collection)?;
                *run.local(slot + 1) = Value::Int(0);
                run.discard(1);
            }
            Op::Raise(count) => {
                let arguments = arguments(run, count);
                return Err(Stop::Raise(env(run).exception(Args::of(&arguments))?));
            }
            Op::Reraise(slot) => {
                let error = run.local(slot).clone();
                return Err(Stop::Raise(env(run).exception(Args::of(&[error]))?));
            }
            _ => {}
        }
        Ok(())
    }
}

impl Interpreter for Program {
    fn begin(&self, run: &mut Run, session: usize) -> VmResult<()> {
        let module = self.first_session + session;
        self.start_body(run, module, &Value::Undefined, &self.modules[module].body)
    }

    fn begin_probe(&self, run: &mut Run, code: &str) -> VmResult<()> {
        let routine = self.probe(code, run.host)?;
        self.start_body(run, self.aside(), &Value::Undefined, &routine)
    }

    fn execute(&self, run: &mut Run, routine: &Routine, op: Op) -> VmResult<()> {
        match op {
            Op::Unary(operator) => {
                let [operand] = run.operands();
                let value = match operator {
                    UnaryOp::Not => (!env(run).truth(&operand)?).into(),
                    UnaryOp::Negate => (-env(run).number(&operand)?).into(),
                    _ => env(run).number(&operand)?.into(),
                };
                run.replace(1, value)?;
            }
            Op::Binary(operator) => {
                let [left, right] = run.operands();
                if operator == BinaryOp::Add && matches!(right, Value::Token(_) | Value::Object(_)) {
                    run.locate();
                }
                let value = env(run).binary(operator, &left, &right)?;
                run.replace(2, value)?;
            }
            Op::Call { module, method, arguments: count } if u32::from(module) == routine.owner => {
                let (this, scope) = (run.frame().this.clone(), run.frame().scope);
                let callee = &self.modules[usize::from(module)].methods[method as usize];
                let frame = run.enter(callee, count, &Value::Undefined)?;
                (frame.this, frame.scope) = (this, scope);
            }
            Op::Call { module, method, arguments: count } => {
                self.call(run, (module.into(), method as usize), Value::Undefined, count, 0)?
            }
            Op::ModuleVariable(index) => {
                let cell = ObjectId(run.frame().scope + index);
                run.push(Value::Link(Link::Cell(cell)));
            }
            Op::Dereference => run.replace(1, run.read(&run.top(1)[0]))?,
            Op::Assign => {
                if let (value, Value::Link(link)) = (run.pop(), run.pop()) {
                    run.write(link, value);
                }
            }
            Op::Next(slot, done) => {
                let (collection, position) = (run.local(slot).clone(), run.local(slot + 1).clone());
                let position = if let Value::Int(position) = position { position } else { 0 };
                *run.local(slot + 1) = Value::Int(position + 1);
                let next = |run: &mut Run| Ok(library::item_at(run.cx.heap, &collection, position as usize));
                match charging_allocation(run, next)? {
                    Some(item) => run.push(item),
                    None => run.frame().next = done,
                }
            }
            _ => charging_allocation(run, |run| self.operate(run, routine, op))?,
        }
        Ok(())
    }

    fn truth(&self, run: &mut Run, value: &Value) -> VmResult<bool> {
        env(run).truth(value)
    }

    fn caught(&self, run: &mut Run, error: Rc<Error>) -> Value {
        run.cx.heap.add(error)
    }

    fn show(&self, host: &dyn Host, heap: &Heap, _: usize, value: &Value) -> String {
        library::show(host, heap, value, 2)
    }

    fn datum(&self, host: &dyn Host, heap: &Heap, _: usize, value: &Value) -> Datum {
        match value {
            Value::Undefined | Value::Null => Datum::Nothing,
            Value::Bool(truth) => Datum::Bool(*truth),
            Value::Number(number) => Datum::Number(number.normalize()),
            _ => Datum::Text(library::peek(host, heap, value)),
        }
    }

    fn result(&self, machine: &Machine, heap: &Heap) -> Value {
        let is_result = |name: &Name| RESULT.names(name);
        let Some(frame) = machine.frames.first() else { return Value::Undefined };
        if let Some((_, value)) = machine.locals(frame).find(|(name, _)| is_result(name)) {
            return machine.read(heap, value);
        }
        let variable = self.outlines[frame.routine.owner as usize].variables.iter().position(is_result);
        let cell = |index| Value::Link(Link::Cell(ObjectId(frame.scope + index as u32)));
        variable.map_or(Value::Undefined, |index| machine.read(heap, &cell(index)))
    }
}
