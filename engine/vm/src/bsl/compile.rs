//! Compiles BSL's statements and expressions.

use super::{
    COMMON_MODULE, THIS_OBJECT, library,
    outline::{Outline, Role},
    platform_names,
};
use crate::{
    Date, Host, Name, Token, Value,
    builder::{Builder, Lower, Origin},
    code::{Op, Routine, Slot},
};
use std::rc::Rc;
use txlab_base::{Message, Span, name};
use txlab_explore::world::{Halt, HaltKind};
use txlab_syntax::{
    bsl,
    tree::{self, BinaryOp, Block, Expr, ExprKind, Literal, Stmt, StmtKind, UnaryOp},
};

pub struct Compiler<'a> {
    pub code: Builder<'a>,
    pub outlines: &'a [Rc<Outline>],
    pub host: &'a dyn Host,
    pub module: usize,
    /// The local that holds the error of the innermost `Исключение` block.
    handling: Option<Slot>,
}

/// What a bare name stands for.
pub enum Meaning {
    Local(Slot),
    ModuleVariable(u32),
    This,
    Attribute,
    Global(Value),
}

impl<'a> Compiler<'a> {
    pub fn new(
        origin: &'a Origin<'a>,
        outlines: &'a [Rc<Outline>],
        host: &'a dyn Host,
        module: usize,
        name: &str,
        span: Span,
    ) -> Self {
        Self { code: Builder::new(origin, name, module as u32, span), outlines, host, module, handling: None }
    }

    pub fn method(mut self, method: &tree::Method) -> Result<Rc<Routine>, Halt> {
        self.code.declare_parameters(method);
        self.defaults(method);
        self.block(method.body);
        self.code.finish(Value::Undefined, method.end)
    }

    pub fn body(mut self, body: Block) -> Result<Rc<Routine>, Halt> {
        self.block(body);
        self.code.finish(Value::Undefined, body.last().map_or_else(Span::default, |last| last.span))
    }

    pub fn probe(mut self, expression: &Expr) -> Result<Rc<Routine>, Halt> {
        self.expression(expression);
        self.code.leave();
        self.code.finish(Value::Undefined, expression.span)
    }

    pub fn outline(&self) -> &'a Outline {
        &self.outlines[self.module]
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        let module_token = |at: usize| Token { kind: COMMON_MODULE, meta: at as u16, id: 0 }.into();
        if let Some(slot) = self.code.routine.locals.iter().position(|local| local.as_ref() == Some(name)) {
            return Some(Meaning::Local(slot as Slot));
        }
        if let Some(index) = self.outline().variable(name) {
            return Some(Meaning::ModuleVariable(index));
        }
        let is_this = THIS_OBJECT.names(name);
        match &self.outline().role {
            Role::Owned(_) if is_this => return Some(Meaning::This),
            Role::Common(_) if is_this => return Some(Meaning::Global(module_token(self.module))),
            Role::Owned(owner) if self.host.owner_has_property(owner.written(), name) => {
                return Some(Meaning::Attribute);
            }
            _ => {}
        }
        let common =
            self.outlines.iter().rposition(|each| matches!(&each.role, Role::Common(own) if own == name));
        common
            .map(module_token)
            .or_else(|| self.host.global(name))
            .or_else(|| library::global(name))
            .map(Meaning::Global)
    }

    fn variable(&mut self, text: &str, span: Span, has_members: bool) {
        let name = Name::new(text);
        match self.meaning(&name) {
            Some(Meaning::Local(slot)) => _ = self.code.emit(Op::Load(slot)),
            Some(Meaning::ModuleVariable(index)) => {
                self.code.emit(Op::ModuleVariable(index));
                self.code.emit(Op::Dereference);
            }
            Some(Meaning::This) => _ = self.code.emit(Op::This),
            Some(Meaning::Attribute) => {
                self.code.emit(Op::This);
                let name = self.code.name(text);
                self.code.emit(Op::Get(name));
            }
            Some(Meaning::Global(value)) => self.code.constant(value),
            None if platform_names::is_property(&name, has_members) => {
                self.code.halt(
                    HaltKind::Unsupported,
                    Message::new("vm-unknown-name").with("name", text),
                    span,
                );
            }
            None => self.code.reject(Message::new("vm-undefined-variable").with("name", text), span),
        }
    }

    /// Pushes what stands before a dot.
    pub fn receiver(&mut self, object: &Expr) {
        match object.kind {
            ExprKind::Variable(text) => self.variable(text, object.span, true),
            _ => self.expression(object),
        }
    }

    /// Stores what `value` pushes. The first assignment to a name declares it.
    pub fn assign(&mut self, target: &Expr, value: &mut dyn FnMut(&mut Self)) {
        let op = match target.kind {
            ExprKind::Variable(text) => match self.meaning(&Name::new(text)) {
                Some(Meaning::Local(slot)) => Op::Store(slot),
                Some(Meaning::ModuleVariable(index)) => {
                    self.code.emit(Op::ModuleVariable(index));
                    Op::Assign
                }
                Some(Meaning::Attribute | Meaning::This) => {
                    self.code.emit(Op::This);
                    Op::Set(self.code.name(text))
                }
                Some(Meaning::Global(Value::Token(_))) if platform_names::is_read_only(&Name::new(text)) => {
                    self.code.constant(Value::Missing);
                    Op::Set(self.code.name(text))
                }
                _ => Op::Store(self.code.declare(text)),
            },
            ExprKind::Member { object, name, .. } => {
                self.receiver(object);
                Op::Set(self.code.name(name.text))
            }
            ExprKind::Index { object, index: Some(index) } => {
                self.receiver(object);
                self.expression(index);
                Op::SetIndex
            }
            _ => return self.code.reject(Message::new("vm-not-assignable"), target.span),
        };
        value(self);
        self.code.at(target.span);
        self.code.emit(op);
    }

    fn literal(&mut self, literal: Literal, span: Span) {
        let value = match literal {
            Literal::Undefined => Value::Undefined,
            Literal::Null => Value::Null,
            Literal::Bool(truth) => truth.into(),
            Literal::Text(text) => text.into(),
            Literal::Quoted(text) => Value::from(&*bsl::unquote(text)),
            Literal::Number(digits) => match super::convert::parse_number(digits) {
                Some(number) => number.into(),
                None => {
                    return self.code.halt(HaltKind::Unsupported, Message::new("vm-number-too-long"), span);
                }
            },
            Literal::Date(digits) => match Date::from_digits(digits) {
                Some(date) => date.into(),
                None => return self.code.reject(Message::new("vm-bad-date").with("text", digits), span),
            },
        };
        self.code.constant(value);
    }

    fn for_range(&mut self, variable: tree::Name, from: &Expr, to: &Expr, body: Block) {
        let counter = Expr { kind: ExprKind::Variable(variable.text), span: variable.span };
        self.assign(&counter, &mut |this| this.expression(from));
        self.expression(to);
        self.code.emit(Op::Unary(UnaryOp::Plus));
        let last = self.code.keep();
        let top = self.code.here();
        self.expression(&counter);
        self.code.emit(Op::Load(last));
        self.code.emit(Op::Binary(BinaryOp::LessOrEqual));
        let exit = self.code.emit(Op::JumpIf(false, 0));
        self.code.begin_loop();
        self.block(body);
        let again = self.code.here();
        self.code.at(variable.span);
        self.assign(&counter, &mut |this| {
            this.expression(&counter);
            this.code.constant(1.into());
            this.code.emit(Op::Binary(BinaryOp::Add));
        });
        self.code.emit(Op::Jump(top));
        self.code.land(exit);
        self.code.end_loop(again);
    }

    fn for_each(&mut self, variable: &Expr, collection: &Expr, body: Block) {
        self.receiver(collection);
        let (items, _position) = (self.code.temporary(), self.code.temporary());
        self.code.emit(Op::Iterate(items));
        let top = self.code.emit(Op::Next(items, 0));
        let item = self.code.keep();
        self.assign(variable, &mut |this| _ = this.code.emit(Op::Load(item)));
        self.code.begin_loop();
        self.block(body);
        self.code.at(variable.span);
        self.code.emit(Op::Jump(top));
        self.code.land(top);
        self.code.end_loop(top);
    }

    fn attempt(&mut self, body: Block, handler: Block) {
        let start = self.code.here();
        self.block(body);
        let end = self.code.emit(Op::Jump(0));
        self.code.routine.guards.push((start..end, end + 1));
        let error = self.code.keep();
        let outer = self.handling.replace(error);
        self.block(handler);
        self.handling = outer;
        let handled = end + 2..self.code.here();
        self.code.routine.handlers.push((handled, error));
        self.code.land(end);
    }

    fn raise(&mut self, arguments: &[Expr], span: Span) {
        match self.handling {
            Some(error) if arguments.is_empty() => _ = self.code.emit(Op::Reraise(error)),
            None if arguments.is_empty() => self.code.reject(Message::new("vm-raise-outside-handler"), span),
            _ => {
                let count = self.values(arguments);
                self.code.at(span);
                self.code.emit(Op::Raise(count));
            }
        }
    }
}

/// Decides a condition of `#Если` as the server does.
fn holds_on_server(condition: &Expr) -> bool {
    match condition.kind {
        ExprKind::Variable(symbol) => name::is_any(symbol, &["Сервер", "НаСервере", "Server", "AtServer"]),
        ExprKind::Unary { operand, .. } => !holds_on_server(operand),
        ExprKind::Binary { operator: BinaryOp::And, left, right } => {
            holds_on_server(left) && holds_on_server(right)
        }
        ExprKind::Binary { left, right, .. } => holds_on_server(left) || holds_on_server(right),
        _ => false,
    }
}

impl<'a> Lower<'a> for Compiler<'a> {
    fn code(&mut self) -> &mut Builder<'a> {
        &mut self.code
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement.kind {
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, value, .. }, .. }) => {
                self.assign(target, &mut |this| this.expression(value));
            }
            StmtKind::Expr(expression) => {
                match expression.kind {
                    ExprKind::Call { callee, arguments } => self.call(callee, arguments, false),
                    _ => self.expression(expression),
                }
                self.code.emit(Op::Pop);
            }
            StmtKind::Declare(names) => names.iter().for_each(|name| _ = self.code.declare(name.text)),
            StmtKind::Preprocessor { branches, otherwise } => {
                let chosen = branches.iter().find(|branch| holds_on_server(branch.condition));
                self.block(chosen.map(|branch| branch.body).or(otherwise).unwrap_or_default());
            }
            StmtKind::ForRange { variable, from, to, body } => self.for_range(variable, from, to, body),
            StmtKind::ForEach { value, collection, body, .. } => self.for_each(value, collection, body),
            StmtKind::Try { body, handlers, .. } => {
                self.attempt(body, handlers.first().map_or(&[], |first| first.body))
            }
            StmtKind::Raise(arguments) => self.raise(arguments, statement.span),
            StmtKind::Return(value) => {
                match value {
                    Some(value) => self.expression(value),
                    None => self.code.constant(Value::Undefined),
                }
                self.code.leave();
            }
            _ => self.control_flow(statement),
        }
    }

    fn expression(&mut self, expression: &Expr) {
        let span = expression.span;
        match expression.kind {
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Variable(text) => self.variable(text, span, false),
            ExprKind::Member { object, name, .. } => {
                self.receiver(object);
                self.code.at(name.span);
                let name = self.code.name(name.text);
                self.code.emit(Op::Get(name));
            }
            ExprKind::Index { object, index: Some(index) } => {
                self.receiver(object);
                self.expression(index);
                self.code.emit(Op::Index);
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, true),
            ExprKind::New { class, arguments } => {
                let count = self.values(arguments);
                self.code.at(span);
                let name = self.code.name(class.map_or("", |class| class.text));
                self.code.emit(Op::New(name, count));
            }
            ExprKind::Unary { operator: UnaryOp::Await, .. } => self.code.unsupported("Await", span),
            ExprKind::Unary { operator, operand } => {
                self.expression(operand);
                self.code.emit(Op::Unary(operator));
            }
            ExprKind::Binary { operator: operator @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                self.short_circuit(operator == BinaryOp::Or, left, right);
            }
            ExprKind::Binary { operator, left, right } => {
                self.expression(left);
                self.expression(right);
                self.code.emit(Op::Binary(operator));
            }
            ExprKind::Conditional { condition, then: Some(then), otherwise } => {
                self.choose(condition, then, otherwise)
            }
            ExprKind::Skipped => self.code.constant(Value::Undefined),
            ExprKind::Opaque { construct, .. } => self.code.unsupported(construct, span),
            _ => self.code.reject(Message::new("vm-not-assignable"), span),
        }
    }
}
