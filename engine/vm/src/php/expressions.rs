//! Compiles PHP's expressions and calls.

use super::{
    compile::{Compiler, ENUM_CASE},
    convert, library,
};
use crate::{
    Dict, Float, Value,
    builder::{Enclosing, Lower},
    code::{Address, Op, PACKED, PhpOp},
};
use std::rc::Rc;
use txlab_base::Span;
use txlab_syntax::{
    php::NAMED_ARGUMENT,
    tree::{self, BinaryOp, Callee, Expr, ExprKind, Literal, UnaryOp},
};

/// The value of a literal, or of a flat array of them.
pub fn constant(expression: &Expr) -> Option<Value> {
    Some(match expression.kind {
        ExprKind::Literal(Literal::Bool(truth)) => truth.into(),
        ExprKind::Literal(Literal::Text(text)) => text.into(),
        ExprKind::Literal(Literal::Number(digits)) => digits
            .parse()
            .map(Value::Int)
            .or_else(|_| digits.parse().map(|float| Value::Float(Float(float))))
            .ok()?,
        ExprKind::Literal(_) => Value::Null,
        ExprKind::Array(items) => {
            let mut array = Dict::default();
            for item in items {
                let value = constant(item.value).filter(|value| !matches!(value, Value::Dict(_)))?;
                match item.key {
                    Some(key) => _ = array.insert(convert::key(&constant(key)?)?, value),
                    None => array.push(value),
                }
            }
            Value::Dict(Rc::new(array))
        }
        _ => return None,
    })
}

fn is_packed(argument: &Expr) -> bool {
    matches!(argument.kind, ExprKind::Unary { operator: UnaryOp::Spread, .. })
        || matches!(argument.kind, ExprKind::Opaque { construct: NAMED_ARGUMENT, .. })
}

impl Compiler<'_> {
    pub fn value(&mut self, expression: &Expr) {
        let mut nulls = Vec::new();
        self.link_of_chain(expression, &mut nulls);
        nulls.into_iter().for_each(|jump| self.code.land(jump));
    }

    /// `nulls` are the jumps by which `?->` leaves the whole chain.
    fn link_of_chain(&mut self, expression: &Expr, nulls: &mut Vec<Address>) {
        let span = expression.span;
        if let Some(value) = constant(expression) {
            return self.code.constant(value);
        }
        match expression.kind {
            ExprKind::Variable("this") => _ = self.code.emit(Op::This),
            ExprKind::Variable(name) => {
                let slot = self.variable(name);
                self.code.emit(Op::Load(slot));
            }
            ExprKind::Constant("__LINE__") => {
                self.code.constant(Value::Int(self.code.origin.lines.line(span.start).into()))
            }
            ExprKind::Constant("__FILE__") => self.code.constant(self.code.origin.name.clone().into()),
            ExprKind::Constant(name) => {
                let name = self.code.name(name);
                self.php(PhpOp::Constant(name));
            }
            ExprKind::Member { object, name, null_safe } => {
                self.receiver(object, null_safe, nulls);
                let name = self.code.name(name.text);
                self.code.emit(Op::Get(name));
            }
            ExprKind::Opaque {
                construct: "computed member",
                parts: [object, Expr { kind: ExprKind::Literal(Literal::Text(name)), .. }],
            } => {
                self.expression(object);
                self.code.constant((*name).into());
                let function = self.code.name("__member_of");
                self.code.emit(Op::Function(function, 2));
            }
            ExprKind::Index { object: Expr { kind: ExprKind::Variable("GLOBALS"), .. }, .. }
            | ExprKind::Opaque { construct: "computed member", .. } => self.read_place(expression),
            ExprKind::Index { object, index: Some(index) } => {
                self.link_of_chain(object, nulls);
                self.expression(index);
                self.code.emit(Op::Index);
            }
            ExprKind::StaticMember { class, name } => {
                let (class, member) = (self.code.name(class.text), self.code.name(name.text));
                if name.text.eq_ignore_ascii_case("class") {
                    self.php(PhpOp::ClassName(class));
                } else {
                    self.php(PhpOp::ClassConstant { class, name: member });
                    self.code.emit(Op::Dereference);
                }
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, span, nulls),
            ExprKind::New { class, arguments } => {
                let (computed, arguments) =
                    arguments.split_at(usize::from(class.is_none()).min(arguments.len()));
                computed.iter().for_each(|class| self.expression(class));
                let class = self.code.name(class.map_or("", |class| class.text));
                self.pass(Some("__construct"), arguments, span, &|count| Op::New(class, count));
            }
            ExprKind::Assign { target, operator, value, yields_old } => {
                self.assign(target, operator, value, Some(yields_old))
            }
            ExprKind::Unary { operator, operand } => {
                self.expression(operand);
                self.code.emit(Op::Unary(operator));
            }
            ExprKind::Binary { operator, left, right } => self.binary(operator, left, right),
            ExprKind::Conditional { condition, then: Some(then), otherwise } => {
                self.choose(condition, then, otherwise)
            }
            ExprKind::Conditional { condition, otherwise, .. } => {
                self.expression(condition);
                self.code.emit(Op::Duplicate);
                let end = self.code.emit(Op::JumpIf(true, 0));
                self.otherwise(otherwise, end);
            }
            ExprKind::Array(items) => self.array(&mut items.iter().map(|item| (item.key, item.value))),
            ExprKind::Closure { method, captures } => self.closure(method, captures),
            ExprKind::InstanceOf { value, class } => {
                self.expression(value);
                let class = self.code.name(class.text);
                self.php(PhpOp::InstanceOf(class));
            }
            ExprKind::Throw(error) => {
                self.expression(error);
                self.code.at(span);
                self.code.emit(Op::Raise(1));
            }
            ExprKind::Opaque { construct: "instanceof with a computed class", parts } => {
                self.call(Callee::Function(tree::Name { text: "is_a", span }), parts, span, nulls);
            }
            ExprKind::Opaque { construct: ENUM_CASE, parts } => {
                self.class_name("self");
                self.code.constant(self.code.routine.name.as_str().into());
                parts.iter().for_each(|value| self.expression(value));
                let function = self.code.name("__enum_case");
                self.code.emit(Op::Function(function, 2 + parts.len() as u32));
            }
            ExprKind::Opaque { construct: "first-class callable", parts } => self.callable(parts, span),
            ExprKind::Opaque { construct: "yield", parts } => self.suspend("item", parts, span),
            ExprKind::Opaque { construct: "yield from", parts } => self.suspend("from", parts, span),
            ExprKind::Opaque { construct, .. } => self.code.unsupported(construct, span),
            _ => self.code.unsupported("[]", span),
        }
    }

    /// Yields `[kind, whether a finally block is due, parts…]`, which the prelude's `Generator` reads.
    fn suspend(&mut self, kind: &str, parts: &[Expr], span: Span) {
        if self.is_script || self.code.routine.parameters.iter().any(|parameter| parameter.by_reference) {
            return self.code.unsupported("yield", span);
        }
        self.is_generator = true;
        let is_guarded = self.code.enclosing.iter().any(|each| matches!(each, Enclosing::Finally { .. }));
        self.code.constant(convert::list(&mut [kind.into(), is_guarded.into()].into_iter()));
        parts.iter().for_each(|part| self.item(None, part));
        self.code.at(span);
        self.php(PhpOp::Yield);
    }

    fn class_name(&mut self, class: &str) {
        let class = self.code.name(class);
        self.php(PhpOp::ClassName(class));
    }

    /// `strlen(...)`, `$object->method(...)` or `self::method(...)`.
    fn callable(&mut self, parts: &[Expr], span: Span) {
        for part in parts {
            match part.kind {
                ExprKind::Constant(function) if parts.len() == 1 => {
                    self.code.constant(function.rsplit('\\').next().unwrap_or(function).into());
                }
                ExprKind::Constant(class) => match class.rsplit('\\').next().unwrap_or(class) {
                    own @ ("self" | "static") => self.class_name(own),
                    _ => self.code.unsupported("Class::method(...)", span),
                },
                _ => self.expression(part),
            }
        }
        let function = self.code.name("__closure");
        self.code.emit(Op::Function(function, parts.len() as u32));
    }

    fn read_place(&mut self, expression: &Expr) {
        self.place(expression).into_iter().for_each(|place| self.load(&place, false));
    }

    fn receiver(&mut self, object: &Expr, null_safe: bool, nulls: &mut Vec<Address>) {
        self.link_of_chain(object, nulls);
        if null_safe {
            self.code.emit(Op::Duplicate);
            nulls.push(self.jump_if_null(true));
        }
    }

    /// Replaces the value on top, unless the jump `end` has kept it.
    fn otherwise(&mut self, replacement: &Expr, end: Address) {
        self.code.emit(Op::Pop);
        self.expression(replacement);
        self.code.land(end);
    }

    /// Reads as `isset` does: whatever is absent on the way gives null.
    fn quietly(&mut self, expression: &Expr) {
        match expression.kind {
            ExprKind::Index { object, index: Some(index) }
                if !matches!(object.kind, ExprKind::Variable("GLOBALS")) =>
            {
                self.quietly(object);
                self.expression(index);
                self.php(PhpOp::PeekItem);
            }
            ExprKind::Member { object, name, .. } => {
                self.quietly(object);
                self.code.constant(name.text.into());
                self.php(PhpOp::PeekProperty);
            }
            _ => self.expression(expression),
        }
    }

    fn binary(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) {
        match operator {
            BinaryOp::And | BinaryOp::Or => self.short_circuit(operator == BinaryOp::Or, left, right),
            BinaryOp::Coalesce => {
                self.quietly(left);
                self.code.emit(Op::Duplicate);
                let end = self.jump_if_null(false);
                self.otherwise(right, end);
            }
            _ => {
                self.expression(left);
                self.expression(right);
                self.code.emit(Op::Binary(operator));
            }
        }
    }

    fn array<'e>(&mut self, items: &mut dyn Iterator<Item = (Option<&'e Expr<'e>>, &'e Expr<'e>)>) {
        self.code.constant(Value::Dict(Rc::default()));
        items.for_each(|(key, value)| self.item(key, value));
    }

    /// Adds to the array on top.
    fn item(&mut self, key: Option<&Expr>, value: &Expr) {
        if let ExprKind::Unary { operator: UnaryOp::Spread, operand } = value.kind {
            self.expression(operand);
            return self.php(PhpOp::ArraySpread);
        }
        match key {
            Some(key) => self.expression(key),
            None => self.code.constant(Value::Missing),
        }
        self.expression(value);
        self.php(PhpOp::ArrayItem);
    }

    fn closure(&mut self, method: &tree::Method, captures: &[tree::Parameter]) {
        match Compiler::new(self.file, "{closure}", self.code.routine.owner, method.span)
            .function(method, captures)
        {
            Ok(routine) => self.code.routine.closures.push(routine),
            Err(halt) => {
                self.code.rejection.get_or_insert(halt);
                return;
            }
        }
        for capture in captures {
            let slot = self.variable(capture.name.text);
            self.code.emit(if capture.by_reference { Op::Php(PhpOp::Share(slot)) } else { Op::Load(slot) });
        }
        self.php(PhpOp::Closure {
            routine: self.code.routine.closures.len() as u32 - 1,
            captures: captures.len() as u32,
        });
    }

    fn call(&mut self, callee: Callee, arguments: &[Expr], span: Span, nulls: &mut Vec<Address>) {
        match callee {
            Callee::Function(name) => self.function_call(name, arguments),
            Callee::Method { object, name, null_safe } => {
                self.receiver(object, null_safe, nulls);
                let method = self.code.name(name.text);
                self.pass(Some(name.text), arguments, name.span, &|count| Op::Method(method, count));
            }
            Callee::Static { class, name } => {
                let (class, method) = (self.code.name(class.text), self.code.name(name.text));
                self.pass(Some(name.text), arguments, name.span, &|count| {
                    Op::Php(PhpOp::StaticMethod { class, method, count })
                });
            }
            Callee::Value(callable) => {
                match callable.kind {
                    ExprKind::Opaque { construct: "computed method", parts } => {
                        self.array(&mut parts.iter().map(|part| (None, part)))
                    }
                    _ => self.expression(callable),
                }
                self.pass(None, arguments, span, &|count| Op::Php(PhpOp::Invoke { count }));
            }
        }
    }

    fn function_call(&mut self, name: tree::Name, arguments: &[Expr]) {
        match (&*name.text.to_ascii_lowercase(), arguments) {
            ("isset", _) => {
                let test = |argument| {
                    self.quietly(argument);
                    self.jump_if_null(true)
                };
                let absent: Vec<_> = arguments.iter().map(test).collect();
                self.code.constant(true.into());
                let end = self.code.emit(Op::Jump(0));
                absent.into_iter().for_each(|jump| self.code.land(jump));
                self.code.constant(false.into());
                self.code.land(end);
            }
            ("empty", [argument]) => {
                self.quietly(argument);
                self.code.emit(Op::Unary(UnaryOp::Not));
            }
            ("unset", _) => {
                arguments.iter().for_each(|argument| self.unset(argument));
                self.code.constant(Value::Null);
            }
            ("compact", _)
                if arguments.iter().all(|each| matches!(each.kind, ExprKind::Literal(Literal::Text(_)))) =>
            {
                let variable = |key: &Expr<'_>| match key.kind {
                    ExprKind::Literal(Literal::Text(name)) => name.to_owned(),
                    _ => String::new(),
                };
                self.code.constant(Value::Dict(Rc::default()));
                for key in arguments {
                    self.expression(key);
                    self.expression(&Expr { kind: ExprKind::Variable(&variable(key)), span: key.span });
                    self.php(PhpOp::ArrayItem);
                }
            }
            ("get_called_class", []) => self.class_name("static"),
            (key, _) if key.starts_with("__") && !self.code.origin.hidden => {
                self.code.unsupported(name.text, name.span)
            }
            (key, _) => {
                let function = self.code.name(name.text);
                let op = |count| match library::find(key) {
                    Some(function) if count != PACKED => Op::Php(PhpOp::Native { function, count }),
                    _ => Op::Function(function, count),
                };
                self.pass(Some(key), arguments, name.span, &op);
            }
        }
    }

    /// The callee is found only when the call runs, so an argument goes by reference if any function
    /// of that name takes it so. A property or an element goes as a copy, which is then stored back.
    fn pass(&mut self, callee: Option<&str>, arguments: &[Expr], span: Span, op: &dyn Fn(u32) -> Op) {
        let mut copies = Vec::new();
        let packed = arguments.iter().any(is_packed);
        if packed {
            self.code.constant(Value::Dict(Rc::default()));
        }
        for (at, argument) in arguments.iter().enumerate() {
            if is_packed(argument) {
                match argument.kind {
                    ExprKind::Opaque { parts: [name, value], .. } => self.item(Some(name), value),
                    _ => self.item(None, argument),
                }
                continue;
            }
            if packed {
                self.code.constant(Value::Missing);
            }
            let takes = |name: &str| self.file.by_reference.contains(&(at, name.to_lowercase()));
            match argument.kind {
                ExprKind::Variable(name) if name != "this" && callee.is_none_or(takes) => {
                    let slot = self.variable(name);
                    self.code.emit(Op::Link(slot));
                }
                _ if callee.is_some_and(takes) && is_writable(argument) => {
                    let Some(place) = self.place(argument) else { continue };
                    self.load(&place, true);
                    self.code.emit(Op::Duplicate);
                    let (before, copy) = (self.code.keep(), self.code.keep());
                    self.code.emit(Op::Link(copy));
                    copies.push((place, before, copy));
                }
                _ => self.expression(argument),
            }
            if packed {
                self.php(PhpOp::ArrayItem);
            }
        }
        self.code.at(span);
        self.code.emit(op(if packed { PACKED } else { arguments.len() as u32 }));
        for (place, before, copy) in copies {
            self.store_if_changed(&place, before, copy);
        }
    }
}

fn is_writable(expression: &Expr) -> bool {
    match expression.kind {
        ExprKind::Index { object, .. } => matches!(object.kind, ExprKind::Variable(_)) || is_writable(object),
        ExprKind::Member { null_safe, .. } => !null_safe,
        ExprKind::StaticMember { name, .. } => {
            name.text.contains(|c: char| c.is_lowercase()) && name.text != "class"
        }
        _ => false,
    }
}
