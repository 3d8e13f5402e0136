//! Calls, members, and the constructs that become calls.

use super::{
    NAMED_ARGUMENT,
    expression::Source,
    lowering::{Lowering, text},
};
use crate::{
    Span,
    tree::{Callee, Expr, ExprKind, Name},
};
use php_ast::{self as ast, ExprKind as Php, resolve::NameContext};

type Arguments<'a> = &'a [ast::Arg<'a, 'a>];

impl<'a> Lowering<'a> {
    #[inline(never)]
    pub fn call_or_member(&mut self, source: Source<'a>, span: Span) -> ExprKind<'a> {
        let null_safe = matches!(source.kind, Php::NullsafeMethodCall(_) | Php::NullsafePropertyAccess(_));
        let (callee, arguments): (_, Arguments<'a>) = match &source.kind {
            Php::FunctionCall(call) => match &call.name.kind {
                Php::Name(name) => (Callee::Function(self.resolve(name, NameContext::Function)), &call.args),
                _ => (Callee::Value(self.boxed(call.name)), &call.args),
            },
            Php::MethodCall(call) | Php::NullsafeMethodCall(call) => match self.member_name(call.method) {
                Some(name) => {
                    (Callee::Method { object: self.boxed(call.object), name, null_safe }, &call.args)
                }
                None => (self.computed_callee(call.object, call.method, span), &call.args),
            },
            Php::StaticMethodCall(call) => match (&call.class.kind, self.member_name(call.method)) {
                (Php::Name(class), Some(name)) => {
                    (Callee::Static { class: self.class_name(class), name }, &call.args)
                }
                _ => (self.computed_callee(call.class, call.method, span), &call.args),
            },
            Php::StaticMethodCallDynamic(call) => {
                (self.computed_callee(call.class, call.method, span), &call.args)
            }
            Php::PropertyAccess(access) | Php::NullsafePropertyAccess(access) => {
                return match self.member_name(access.property) {
                    Some(name) => ExprKind::Member { object: self.boxed(access.object), name, null_safe },
                    None => self.opaque_of("computed member", &[access.object, access.property]),
                };
            }
            Php::New(new) => return self.new_object(new),
            _ => return self.construct(source, span),
        };
        ExprKind::Call { callee, arguments: self.arguments(None, arguments) }
    }

    #[inline(never)]
    fn construct(&mut self, source: Source<'a>, span: Span) -> ExprKind<'a> {
        use ast::CallableCreateKind as Callable;
        let (name, operands) = match &source.kind {
            Php::Print(value) => ("print", vec![*value]),
            Php::Cast(cast, value) => (cast_name(cast), vec![*value]),
            Php::Isset(values) => ("isset", values.iter().collect()),
            Php::Empty(value) => ("empty", vec![*value]),
            Php::Include(_, path) => ("include", vec![*path]),
            Php::Eval(code) => ("eval", vec![*code]),
            Php::Exit(status) => ("exit", Vec::from_iter(*status)),
            Php::Clone(value) => ("clone", vec![*value]),
            Php::CloneWith(value, changes) => ("clone", vec![*value, *changes]),
            Php::StaticPropertyAccess(access) | Php::ClassConstAccess(access) => {
                return match (&access.class.kind, self.member_name(access.member)) {
                    (Php::Name(class), Some(name)) => {
                        ExprKind::StaticMember { class: self.class_name(class), name }
                    }
                    _ => self.opaque_of("computed member", &[access.class, access.member]),
                };
            }
            Php::ClassConstAccessDynamic { class, member }
            | Php::StaticPropertyAccessDynamic { class, member } => {
                return self.opaque_of("computed member", &[class, member]);
            }
            Php::CallableCreate(callable) => {
                let parts = match &callable.kind {
                    Callable::Function(name) => vec![*name],
                    Callable::Method { object, method }
                    | Callable::NullsafeMethod { object, method }
                    | Callable::StaticMethod { class: object, method } => vec![*object, *method],
                    _ => Vec::new(),
                };
                return self.opaque_of("first-class callable", &parts);
            }
            _ => return self.opaque("syntax error", &[]),
        };
        let arguments = self.lower_down(0, &operands);
        self.builtin(name, &arguments, span)
    }

    /// A language construct, as a call of a function with its name.
    pub fn builtin(&self, name: &'static str, arguments: &[Expr<'a>], span: Span) -> ExprKind<'a> {
        ExprKind::Call {
            callee: Callee::Function(Name { text: name, span }),
            arguments: self.list(arguments),
        }
    }

    fn member_name(&self, member: Source<'a>) -> Option<Name<'a>> {
        let Php::Identifier(name) = &member.kind else { return None };
        Some(Name { text: name.as_str(), span: self.span(member.span) })
    }

    fn computed_callee(&mut self, owner: Source<'a>, method: Source<'a>, span: Span) -> Callee<'a> {
        let callee = self.opaque_of("computed method", &[owner, method]);
        Callee::Value(self.node(callee, span))
    }

    #[inline(never)]
    fn new_object(&mut self, new: &'a ast::NewExpr<'a, 'a>) -> ExprKind<'a> {
        let (class, computed) = match &new.class.kind {
            Php::Name(name) => (Some(self.class_name(name)), None),
            Php::AnonymousClass(class) => {
                (Some(self.class_declaration(class, self.span(new.class.span))), None)
            }
            _ => (None, Some(self.expression(new.class))),
        };
        ExprKind::New { class, arguments: self.arguments(computed, &new.args) }
    }

    fn arguments(&mut self, first: Option<Expr<'a>>, arguments: Arguments<'a>) -> &'a [Expr<'a>] {
        let mut lowered = Vec::from_iter(first);
        for argument in arguments {
            let span = self.span(argument.span);
            lowered.push(match (argument.value(), &argument.name) {
                (Some(value), _) if argument.is_spread() => self.spread(value),
                (Some(value), Some(name)) => {
                    let name = text(name.parts_slice().first().unwrap_or(&""), self.span(name.span()));
                    let value = self.lower_down(1, &[value])[0];
                    Expr { kind: self.opaque(NAMED_ARGUMENT, &[name, value]), span }
                }
                (Some(value), None) => self.expression(value),
                (None, _) => Expr { kind: self.opaque("partial application", &[]), span },
            });
        }
        self.list(&lowered)
    }
}

fn cast_name(cast: &ast::CastKind) -> &'static str {
    match cast {
        ast::CastKind::Int => "(int)",
        ast::CastKind::Float => "(float)",
        ast::CastKind::String => "(string)",
        ast::CastKind::Bool => "(bool)",
        ast::CastKind::Array => "(array)",
        ast::CastKind::Object => "(object)",
        ast::CastKind::Unset => "(unset)",
        _ => "(void)",
    }
}
