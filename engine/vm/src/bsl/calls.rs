//! Compiles BSL's calls: finds what a name means, and passes arguments by reference.

use super::{
    compile::{Compiler, Meaning},
    library::helpers,
    outline::Role,
    platform_names,
};
use crate::{
    Name, Value,
    builder::Lower,
    code::{FunctionId, Op, Slot},
};
use std::ops::RangeInclusive;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_syntax::tree::{self, BinaryOp, Callee, Expr, ExprKind};

/// A property or an element that is passed by reference: the callee gets a copy, and if it changes
/// the copy, the change is stored afterwards.
struct WriteBack {
    /// The object, and the index if there is one.
    operands: Vec<Slot>,
    store: Op,
    before: Slot,
    copy: Slot,
}

impl Compiler<'_> {
    pub fn values(&mut self, arguments: &[Expr]) -> u32 {
        arguments.iter().for_each(|argument| self.expression(argument));
        arguments.len() as u32
    }

    pub fn call(&mut self, callee: Callee, arguments: &[Expr], needs_value: bool) {
        match callee {
            Callee::Function(name) => self.function(name, arguments, needs_value),
            Callee::Method { object, name, .. } => {
                if let Some(module) = self.helper_module(object) {
                    return self.helper(module, name, arguments);
                }
                self.receiver(object);
                let method = self.code.name(name.text);
                self.pass(arguments, &|_| true, name, Op::Method(method, arguments.len() as u32));
            }
            Callee::Static { name, .. } => self.code.unsupported(name.text, name.span),
            Callee::Value(value) => self.code.reject(Message::new("vm-not-assignable"), value.span),
        }
    }

    /// The name of one of the library's common modules, unless it means something else here.
    fn helper_module<'e>(&self, object: &Expr<'e>) -> Option<&'e str> {
        let ExprKind::Variable(module) = object.kind else { return None };
        (helpers::is_module(module) && self.meaning(&Name::new(module)).is_none()).then_some(module)
    }

    fn helper(&mut self, module: &str, callee: tree::Name, arguments: &[Expr]) {
        let name = Name::new(helpers::russian_name(callee.text));
        let mut outlines = self.outlines.iter().enumerate().filter(|(_, each)| each.role == Role::Helpers);
        match outlines.find_map(|(at, outline)| Some((at, outline.method(&name)?))) {
            Some((at, method)) => self.known_method(at, method, callee, arguments, false),
            None => {
                let message =
                    Message::new("vm-unknown-name").with("name", format!("{module}.{}", callee.text));
                self.code.halt(HaltKind::Unsupported, message, callee.span);
            }
        }
    }

    fn function(&mut self, callee: tree::Name, arguments: &[Expr], needs_value: bool) {
        let (name, count) = (Name::new(callee.text), arguments.len() as u32);
        let reachable = self.code.origin.hidden || !callee.text.starts_with("__");
        let in_role = |role: Role| {
            let mut modules =
                self.outlines.iter().enumerate().rev().filter(|(_, outline)| outline.role == role);
            modules.find_map(|(module, outline)| Some((module, outline.method(&name)?)))
        };
        let own = self.outline().method(&name).map(|method| (self.module, method));
        let is_member = own.is_none()
            && matches!(&self.outline().role, Role::Owned(owner) if self.host.owner_has_method(owner.written(), &name));
        let shared = || in_role(Role::Shared).filter(|_| !self.code.origin.hidden);
        let prelude =
            || in_role(Role::Prelude).filter(|&(module, at)| self.outlines[module].methods[at].exported);
        if is_member {
            self.code.emit(Op::This);
            let method = self.code.name(callee.text);
            self.pass(arguments, &|_| false, callee, Op::Method(method, count));
        } else if let Some((module, method)) = own.or_else(shared).or_else(prelude) {
            self.known_method(module, method, callee, arguments, needs_value);
        } else if reachable && name.key() == "__handler" {
            self.pass(arguments, &|at| at >= 3, callee, Op::Handler { operands: count });
        } else if let Some(range) = self.host.function(&name).filter(|_| reachable) {
            let function = self.code.name(callee.text);
            self.native(callee, arguments, range, Op::Function(function, count));
        } else if let Some(function) = FunctionId::find(&name) {
            self.native(callee, arguments, function.arity(), Op::Builtin { function, arguments: count });
        } else if platform_names::is_function(&name) {
            self.values(arguments);
            let message = Message::new("vm-unknown-name").with("name", callee.text);
            self.code.halt(HaltKind::Unsupported, message, callee.span);
        } else {
            self.code.reject(Message::new("vm-undefined-method").with("name", callee.text), callee.span);
        }
    }

    fn check_count(&mut self, callee: tree::Name, count: usize, range: RangeInclusive<usize>) {
        if count < *range.start() {
            self.code.reject(Message::new("vm-too-few-arguments").with("name", callee.text), callee.span);
        } else if count > *range.end() {
            self.code.reject(Message::new("vm-too-many-arguments").with("name", callee.text), callee.span);
        }
    }

    fn native(&mut self, callee: tree::Name, arguments: &[Expr], range: RangeInclusive<usize>, op: Op) {
        self.check_count(callee, arguments.len(), range);
        self.values(arguments);
        self.code.at(callee.span);
        self.code.emit(op);
    }

    fn known_method(
        &mut self,
        module: usize,
        method: usize,
        callee: tree::Name,
        arguments: &[Expr],
        needs_value: bool,
    ) {
        let signature = &self.outlines[module].methods[method];
        self.check_count(callee, arguments.len(), signature.required..=signature.by_reference.len());
        if needs_value && !signature.is_function {
            self.code.reject(Message::new("vm-procedure-as-function").with("name", callee.text), callee.span);
        }
        let op = Op::Call { module: module as u16, method: method as u32, arguments: arguments.len() as u32 };
        self.pass(arguments, &|at| signature.by_reference.get(at) == Some(&true), callee, op);
    }

    fn pass(&mut self, arguments: &[Expr], by_reference: &dyn Fn(usize) -> bool, callee: tree::Name, op: Op) {
        let mut write_backs = Vec::new();
        for (at, argument) in arguments.iter().enumerate() {
            match argument.kind {
                ExprKind::Skipped => self.code.constant(Value::Missing),
                _ if by_reference(at) => write_backs.extend(self.reference(argument)),
                _ => self.expression(argument),
            }
        }
        self.code.at(callee.span);
        self.code.emit(op);
        for WriteBack { operands, store, before, copy } in write_backs {
            self.code.emit(Op::Load(before));
            self.code.emit(Op::Load(copy));
            self.code.emit(Op::Binary(BinaryOp::Identical));
            let unchanged = self.code.emit(Op::JumpIf(true, 0));
            operands.into_iter().chain([copy]).for_each(|slot| _ = self.code.emit(Op::Load(slot)));
            self.code.emit(store);
            self.code.land(unchanged);
        }
    }

    fn reference(&mut self, argument: &Expr) -> Option<WriteBack> {
        let (operands, load, store) = match argument.kind {
            ExprKind::Variable(text) => match self.meaning(&Name::new(text)) {
                Some(Meaning::Local(slot)) => return self.only(Op::Link(slot)),
                Some(Meaning::ModuleVariable(index)) => return self.only(Op::ModuleVariable(index)),
                Some(Meaning::Attribute) => {
                    self.code.emit(Op::This);
                    let name = self.code.name(text);
                    (vec![self.code.keep()], Op::Get(name), Op::Set(name))
                }
                _ => return self.by_value(argument),
            },
            ExprKind::Member { object, name, .. } => {
                self.receiver(object);
                self.code.at(name.span);
                let name = self.code.name(name.text);
                (vec![self.code.keep()], Op::Get(name), Op::Set(name))
            }
            ExprKind::Index { object, index: Some(index) } => {
                self.receiver(object);
                let object = self.code.keep();
                self.expression(index);
                (vec![object, self.code.keep()], Op::Index, Op::SetIndex)
            }
            _ => return self.by_value(argument),
        };
        operands.iter().for_each(|&slot| _ = self.code.emit(Op::Load(slot)));
        self.code.emit(load);
        self.code.emit(Op::Duplicate);
        let (before, copy) = (self.code.keep(), self.code.keep());
        self.code.emit(Op::Link(copy));
        Some(WriteBack { operands, store, before, copy })
    }

    fn only(&mut self, op: Op) -> Option<WriteBack> {
        self.code.emit(op);
        None
    }

    fn by_value(&mut self, argument: &Expr) -> Option<WriteBack> {
        self.expression(argument);
        None
    }
}
