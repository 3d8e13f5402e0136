//! Compiles PHP's functions and statements.

use super::classes::{ByReference, ClassId};
use crate::{
    Value,
    builder::{Builder, Enclosing, Lower, Origin},
    code::{Address, Op, PhpOp, Routine, Slot},
};
use std::{collections::BTreeMap, rc::Rc};
use txlab_base::Span;
use txlab_explore::world::Halt;
use txlab_syntax::tree::{
    self, BinaryOp, Block, Case, Expr, ExprKind, FieldKind, Handler, Literal, Stmt, StmtKind,
};

const SUPERGLOBALS: [&str; 5] = ["$_SERVER", "$_GET", "$_POST", "$_REQUEST", "$_SESSION"];

pub const ENUM_CASE: &str = "enum case";

pub fn is_enum_case(field: &tree::Field) -> bool {
    matches!(field.initial, Some(Expr { kind: ExprKind::Opaque { construct: ENUM_CASE, .. }, .. }))
}

/// The alternatives, joined by `|`.
pub fn spell(types: &[tree::Name], is_nullable: bool) -> String {
    let names = types.iter().map(|name| name.text).filter(|name| *name != "null");
    let has_null = is_nullable || types.iter().any(|name| name.text == "null");
    names.chain(has_null.then_some("null")).collect::<Vec<_>>().join("|")
}

/// What the routines of one file share.
pub struct File<'a> {
    pub origin: &'a Origin<'a>,
    pub by_reference: &'a ByReference,
    pub is_strict: bool,
}

pub struct Compiler<'a> {
    pub code: Builder<'a>,
    pub file: &'a File<'a>,
    /// Its variables are the global ones.
    pub is_script: bool,
    /// A `yield` has been seen.
    pub is_generator: bool,
    /// By name, without the `$`. The parser's names for the subjects of `match` have a `#`.
    variables: BTreeMap<String, Slot>,
    result_types: Option<String>,
    result_checks: Vec<Address>,
}

impl<'a> Compiler<'a> {
    pub fn new(file: &'a File<'a>, name: &str, class: ClassId, span: Span) -> Self {
        let mut code = Builder::new(file.origin, name, class, span);
        code.routine.is_strict = file.is_strict;
        let (variables, result_checks) = (BTreeMap::new(), Vec::new());
        Self {
            code,
            file,
            is_script: false,
            is_generator: false,
            variables,
            result_types: None,
            result_checks,
        }
    }

    pub fn php(&mut self, op: PhpOp) {
        self.code.emit(Op::Php(op));
    }

    pub fn script(mut self, body: Block) -> Result<Rc<Routine>, Halt> {
        self.is_script = true;
        self.body(body, body.last().map_or_else(Span::default, |last| last.span))
    }

    /// A closure's captured variables follow its parameters.
    pub fn function(
        mut self,
        method: &tree::Method,
        captures: &[tree::Parameter],
    ) -> Result<Rc<Routine>, Halt> {
        self.code.declare_parameters(method);
        self.code.routine.locals.clear();
        for parameter in method.parameters.iter().chain(captures) {
            let slot = self.code.declare(&format!("${}", parameter.name.text));
            self.variables.entry(parameter.name.text.into()).or_insert(slot);
        }
        self.defaults(method);
        for (slot, parameter) in
            (0..).zip(method.parameters).filter(|(_, each)| !each.types.is_empty() && !each.variadic)
        {
            let is_nullable =
                matches!(parameter.default, Some(Expr { kind: ExprKind::Literal(Literal::Null), .. }));
            let types = self.code.name(&spell(parameter.types, is_nullable));
            self.php(PhpOp::CheckType { slot, types });
        }
        self.result_types =
            Some(spell(method.returns, false)).filter(|types| !types.is_empty() && types != "void");
        self.body(method.body, method.end)
    }

    /// Which variables are global, and whether it yields, is known only at the end, so its opening comes last.
    fn body(mut self, body: Block, end: Span) -> Result<Rc<Routine>, Halt> {
        let entry = self.code.emit(Op::Jump(0));
        self.block(body);
        self.code.at(end);
        self.code.constant(if self.result_types.is_some() { Value::Missing } else { Value::Null });
        self.leave();
        self.code.land(entry);
        for (slot, name) in (0..).zip(self.code.routine.locals.clone()) {
            if let Some(name) = name.filter(|name| self.is_script || SUPERGLOBALS.contains(&name.written())) {
                self.global(name.written());
                self.code.emit(Op::Bind(slot));
            }
        }
        if self.is_generator {
            let (start, wrapper) = (self.code.here() + 3, self.code.name("__generator"));
            self.php(PhpOp::Generate(start));
            self.code.emit(Op::Function(wrapper, 1));
            self.code.emit(Op::Return);
            self.code.emit(Op::Pop);
            // The declared type is that of the generator, not of what its code returns.
            self.result_checks.iter().for_each(|&at| self.code.routine.code[at as usize] = Op::Jump(at + 1));
        }
        self.code.emit(Op::Jump(entry + 1));
        self.code.finish(Value::Null, end)
    }

    fn leave(&mut self) {
        if let Some(types) = self.result_types.clone() {
            let (result, types) = (self.code.keep(), self.code.name(&types));
            self.result_checks.push(self.code.emit(Op::Php(PhpOp::CheckType { slot: result, types })));
            self.code.emit(Op::Load(result));
        }
        self.code.leave();
    }

    /// The code that gives a class constant, refers to a static property, or sets a property's default.
    pub fn member(mut self, field: &tree::Field, class: &str) -> Result<Rc<Routine>, Halt> {
        let null = Expr { kind: ExprKind::Literal(Literal::Null), span: field.name.span };
        let initial = field.initial.unwrap_or(&null);
        match field.kind {
            FieldKind::Constant if !is_enum_case(field) => self.expression(initial),
            FieldKind::Constant | FieldKind::Static => {
                self.static_variable(&format!("{class}::{}", field.name.text), initial)
            }
            FieldKind::Instance => {
                self.code.emit(Op::This);
                self.code.constant(field.name.text.into());
                self.expression(initial);
                self.php(PhpOp::Write { keys: 1 });
                self.code.constant(Value::Null);
            }
        }
        self.code.emit(Op::Return);
        self.code.finish(Value::Null, field.name.span)
    }

    /// Pushes a reference to a variable that is given its initial value once.
    pub fn static_variable(&mut self, key: &str, initial: &Expr) {
        let slot = self.code.temporary();
        self.global(key);
        self.code.emit(Op::Dereference);
        self.code.emit(Op::Bind(slot));
        let is_set = self.code.emit(Op::JumpIfGiven(slot, 0));
        self.global(key);
        self.expression(initial);
        self.php(PhpOp::Write { keys: 0 });
        self.code.land(is_set);
        self.code.constant(Value::Null);
        self.code.emit(Op::Bind(slot));
        self.global(key);
    }

    pub fn global(&mut self, key: &str) {
        let name = self.code.name(key);
        self.php(PhpOp::Global(name));
    }

    pub fn variable(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.variables.get(name) {
            return slot;
        }
        let slot =
            if name.contains('#') { self.code.temporary() } else { self.code.declare(&format!("${name}")) };
        self.variables.insert(name.into(), slot);
        slot
    }

    fn for_each(&mut self, key: Option<&Expr>, target: &Expr, collection: &Expr, body: Block) {
        let changed = match collection.kind {
            ExprKind::Opaque { construct: "foreach by reference", parts: [array] } => {
                let Some(place) = self.place(array) else { return };
                self.load(&place, false);
                Some(place)
            }
            _ => {
                self.expression(collection);
                None
            }
        };
        let (items, _position) = (self.code.temporary(), self.code.temporary());
        self.code.emit(Op::Iterate(items));
        let top = self.code.emit(Op::Next(items, 0));
        let item = self.code.keep();
        self.assign_from(target, item);
        let index = self.code.temporary();
        if key.is_some() || changed.is_some() {
            self.php(PhpOp::Key(items));
            self.code.emit(Op::Bind(index));
        }
        key.into_iter().for_each(|key| self.assign_from(key, index));
        self.code.begin_loop();
        match changed {
            // The variable is a copy of the element, which is stored back however the pass ends.
            Some(mut element) => {
                element.keys.push(Some(index));
                self.guard(&mut |this| this.block(body), &mut |this| {
                    this.expression(target);
                    let copy = this.code.keep();
                    this.store_if_changed(&element, item, copy);
                });
            }
            None => self.block(body),
        }
        self.code.emit(Op::Jump(top));
        self.code.land(top);
        self.code.end_loop(top);
        // The loop's hold on the array would make the next write copy it.
        self.code.constant(Value::Null);
        self.code.emit(Op::Bind(items));
    }

    fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        self.expression(subject);
        let subject = self.code.keep();
        let test = |case: &Case| {
            let value = case.value?;
            self.code.emit(Op::Load(subject));
            self.expression(value);
            self.code.emit(Op::Binary(BinaryOp::Equal));
            Some(self.code.emit(Op::JumpIf(true, 0)))
        };
        let jumps: Vec<_> = cases.iter().map(test).collect();
        let mut otherwise = Some(self.code.emit(Op::Jump(0)));
        self.code.begin_loop();
        for (case, jump) in cases.iter().zip(jumps) {
            jump.or_else(|| otherwise.take()).into_iter().for_each(|jump| self.code.land(jump));
            self.block(case.body);
        }
        otherwise.into_iter().for_each(|jump| self.code.land(jump));
        self.code.end_loop(self.code.here());
    }

    fn attempt(&mut self, body: Block, handlers: &[Handler]) {
        let start = self.code.here();
        self.block(body);
        if handlers.is_empty() {
            return;
        }
        let mut ends = vec![self.code.emit(Op::Jump(0))];
        self.code.routine.guards.push((start..ends[0], ends[0] + 1));
        let error = self.code.keep();
        for handler in handlers {
            self.code.at(handler.keyword);
            let test = |class: &tree::Name| {
                self.code.emit(Op::Load(error));
                let class = self.code.name(class.text);
                self.php(PhpOp::InstanceOf(class));
                self.code.emit(Op::JumpIf(true, 0))
            };
            let matches: Vec<_> = handler.types.iter().map(test).collect();
            let next = self.code.emit(Op::Jump(0));
            matches.into_iter().for_each(|jump| self.code.land(jump));
            if let Some(variable) = handler.variable {
                self.assign_from(
                    &Expr { kind: ExprKind::Variable(variable.text), span: variable.span },
                    error,
                );
            }
            self.block(handler.body);
            ends.push(self.code.emit(Op::Jump(0)));
            self.code.land(next);
        }
        self.code.emit(Op::Propagate(error));
        ends.into_iter().for_each(|jump| self.code.land(jump));
    }

    /// Runs `finally` however `body` is left.
    fn guard(&mut self, body: &mut dyn FnMut(&mut Self), finally: &mut dyn FnMut(&mut Self)) {
        let (back, pending) = (self.code.temporary(), self.code.temporary());
        self.code.constant(Value::Null);
        self.code.emit(Op::Bind(pending));
        self.code.enclosing.push(Enclosing::Finally { back, calls: Vec::new() });
        let start = self.code.here();
        body(self);
        let Some(Enclosing::Finally { mut calls, .. }) = self.code.enclosing.pop() else { return };
        calls.push(self.code.emit(Op::Gosub(back, 0)));
        let end = self.code.emit(Op::Jump(0));
        self.code.routine.guards.push((start..end - 1, end + 1));
        self.code.emit(Op::Bind(pending));
        calls.push(self.code.emit(Op::Gosub(back, 0)));
        self.code.emit(Op::Propagate(pending));

        calls.into_iter().for_each(|call| self.code.land(call));
        let start = self.code.here();
        finally(self);
        let resume = self.code.emit(Op::Resume(back));
        self.code.routine.guards.push((start..resume, resume + 1));
        self.php(PhpOp::Chain(pending));
        let error = self.code.keep();
        self.code.emit(Op::Propagate(error));
        self.code.land(end);
    }
}

impl<'a> Lower<'a> for Compiler<'a> {
    fn code(&mut self) -> &mut Builder<'a> {
        &mut self.code
    }

    fn expression(&mut self, expression: &Expr) {
        self.value(expression);
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement.kind {
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, operator, value, .. }, .. }) => {
                self.assign(target, *operator, value, None);
            }
            StmtKind::Expr(expression) => {
                self.expression(expression);
                self.code.emit(Op::Pop);
            }
            StmtKind::Global(names) => {
                for name in names {
                    self.global(&format!("${}", name.text));
                    let slot = self.variable(name.text);
                    self.code.emit(Op::Bind(slot));
                }
            }
            StmtKind::ForEach { key, value, collection, body } => self.for_each(key, value, collection, body),
            StmtKind::Switch { subject, cases } => self.switch(subject, cases),
            StmtKind::Try { body, handlers, finally: None } => self.attempt(body, handlers),
            StmtKind::Try { body, handlers, finally: Some(finally) } => {
                self.guard(&mut |this| this.attempt(body, handlers), &mut |this| this.block(finally));
            }
            StmtKind::Raise([error]) => {
                self.expression(&Expr { kind: ExprKind::Throw(error), span: statement.span })
            }
            StmtKind::Return(value) => {
                match value {
                    Some(value) => self.expression(value),
                    None => self.code.constant(Value::Null),
                }
                self.leave();
            }
            _ => self.control_flow(statement),
        }
    }
}
