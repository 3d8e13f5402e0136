//! Functions, closures and classes.

use super::lowering::{Lowering, assign};
use crate::{
    Span,
    tree::{Block, Class, ExprKind, Field, FieldKind, Method, Name, Parameter, Stmt, StmtKind},
};
use php_ast as ast;
use std::mem::replace;

type Parameters<'a> = &'a [ast::Param<'a, 'a>];

/// The members of a class so far.
#[derive(Default)]
struct Members<'a> {
    fields: Vec<Field<'a>>,
    methods: Vec<Method<'a>>,
    traits: Vec<Name<'a>>,
}

impl<'a> Lowering<'a> {
    pub fn declaration(&mut self, declaration: &'a ast::StmtKind<'a, 'a>, span: Span) {
        match declaration {
            ast::StmtKind::Function(function) => {
                let returns = self.types(function.return_type.as_ref());
                let function =
                    self.function(self.ident(function.name), &function.params, function.body, span);
                self.functions.push(Method { returns, ..function });
            }
            ast::StmtKind::Class(class) => {
                self.class_declaration(class, span);
            }
            ast::StmtKind::Interface(interface) => {
                self.class_like(
                    self.declared_name(interface.name),
                    None,
                    &interface.extends,
                    &interface.body,
                    span,
                );
            }
            ast::StmtKind::Trait(shared) => {
                self.class_like(self.declared_name(shared.name), None, &[], &shared.body, span)
            }
            ast::StmtKind::Enum(cases) => self.enumeration(cases, span),
            _ => {}
        }
    }

    fn function(
        &mut self,
        name: Name<'a>,
        parameters: Parameters<'a>,
        body: &'a ast::Block<'a, 'a>,
        span: Span,
    ) -> Method<'a> {
        let outer = (replace(&mut self.function, name.text), self.captured.take());
        let body = self.block(&body.stmts);
        (self.function, self.captured) = outer;
        self.method(name, parameters, body, span)
    }

    fn method(
        &mut self,
        name: Name<'a>,
        parameters: Parameters<'a>,
        body: Block<'a>,
        span: Span,
    ) -> Method<'a> {
        let mut lowered = Vec::new();
        for parameter in parameters {
            lowered.push(Parameter {
                name: self.ident(parameter.name),
                by_reference: parameter.by_ref,
                default: parameter.default.as_ref().map(|default| self.boxed(default)),
                types: self.types(parameter.type_hint.as_ref()),
                variadic: parameter.variadic,
            });
        }
        let last =
            self.prepared.source.floor_char_boundary(span.end.saturating_sub(1).max(span.start) as usize);
        let (parameters, end) = (self.list(&lowered), Span { start: last as u32, end: span.end });
        Method {
            name,
            parameters,
            returns: &[],
            body,
            is_function: true,
            exported: true,
            is_static: false,
            annotations: &[],
            span,
            end,
        }
    }

    #[inline(never)]
    pub fn closure(&mut self, closure: &'a ast::ClosureExpr<'a, 'a>, span: Span) -> ExprKind<'a> {
        let method = self.function(closure_name(span), &closure.params, closure.body, span);
        let captures: Vec<_> =
            closure.use_vars.iter().map(|used| capture(self.ident(used.name), used.by_ref)).collect();
        let returns = self.types(closure.return_type.as_ref());
        self.closure_of(Method { is_static: closure.is_static, returns, ..method }, &captures)
    }

    #[inline(never)]
    pub fn arrow_function(&mut self, arrow: &'a ast::ArrowFunctionExpr<'a, 'a>, span: Span) -> ExprKind<'a> {
        let outer = self.captured.replace(Vec::new());
        let body = self.returning(arrow.body);
        let mut used = replace(&mut self.captured, outer).unwrap_or_default();
        let method = self.method(closure_name(span), &arrow.params, body, span);
        used.sort_by_key(|name| name.text);
        used.dedup_by_key(|name| name.text);
        used.retain(|name| {
            name.text != "this" && method.parameters.iter().all(|own| own.name.text != name.text)
        });
        let captures: Vec<_> = used.into_iter().map(|name| capture(name, false)).collect();
        let returns = self.types(arrow.return_type.as_ref());
        self.closure_of(Method { is_static: arrow.is_static, returns, ..method }, &captures)
    }

    fn returning(&mut self, value: &'a ast::Expr<'a, 'a>) -> Block<'a> {
        self.depth += 1;
        let value = self.boxed(value);
        self.depth -= 1;
        self.list(&[Stmt { kind: StmtKind::Return(Some(value)), span: value.span }])
    }

    fn closure_of(&mut self, method: Method<'a>, captures: &[Parameter<'a>]) -> ExprKind<'a> {
        if let Some(outer) = &mut self.captured {
            outer.extend(captures.iter().map(|capture| capture.name));
        }
        ExprKind::Closure { method: self.arena.alloc(method), captures: self.list(captures) }
    }

    pub fn class_declaration(&mut self, class: &'a ast::ClassDecl<'a, 'a>, span: Span) -> Name<'a> {
        let name = match class.name {
            Some(name) => self.declared_name(name),
            None => Name { text: self.arena.alloc_str(&format!("class@anonymous#{}", span.start)), span },
        };
        let parent = class.extends.as_ref().map(|parent| self.class_name(parent));
        self.class_like(name, parent, &class.implements, &class.body, span);
        name
    }

    fn class_like(
        &mut self,
        name: Name<'a>,
        parent: Option<Name<'a>>,
        interfaces: &[ast::Name<'a, 'a>],
        body: &'a ast::ClassBody<'a, 'a>,
        span: Span,
    ) {
        let outer = replace(&mut self.class, name.text);
        let mut members = Members::default();
        for member in body.members.iter() {
            match &member.kind {
                ast::ClassMemberKind::Property(property) => self.property(property, &mut members),
                ast::ClassMemberKind::Method(method) => {
                    self.class_method(method, self.span(member.span), &mut members)
                }
                ast::ClassMemberKind::ClassConst(constant) => members.fields.push(self.constant(constant)),
                ast::ClassMemberKind::TraitUse(used) => members.traits.extend(self.class_names(&used.traits)),
                _ => {}
            }
        }
        self.class = outer;
        self.add_class(name, parent, interfaces, &members, span);
    }

    #[inline(never)]
    fn enumeration(&mut self, cases: &'a ast::EnumDecl<'a, 'a>, span: Span) {
        let name = self.declared_name(cases.name);
        let outer = replace(&mut self.class, name.text);
        let mut members = Members::default();
        for member in cases.body.members.iter() {
            let span = self.span(member.span);
            match &member.kind {
                ast::EnumMemberKind::Case(case) => {
                    let value = self.opaque_of("enum case", &Vec::from_iter(&case.value));
                    let (name, initial) = (self.ident(case.name), Some(self.node(value, span)));
                    members.fields.push(Field { name, kind: FieldKind::Constant, types: &[], initial });
                }
                ast::EnumMemberKind::Method(method) => self.class_method(method, span, &mut members),
                ast::EnumMemberKind::ClassConst(constant) => members.fields.push(self.constant(constant)),
                ast::EnumMemberKind::TraitUse(used) => members.traits.extend(self.class_names(&used.traits)),
                _ => {}
            }
        }
        self.class = outer;
        self.add_class(name, None, &cases.implements, &members, span);
    }

    fn add_class(
        &mut self,
        name: Name<'a>,
        parent: Option<Name<'a>>,
        interfaces: &[ast::Name<'a, 'a>],
        members: &Members<'a>,
        span: Span,
    ) {
        self.classes.push(Class {
            name,
            parent,
            interfaces: self.class_names(interfaces),
            traits: self.list(&members.traits),
            fields: self.list(&members.fields),
            methods: self.list(&members.methods),
            span,
        });
    }

    fn constant(&mut self, constant: &'a ast::ClassConstDecl<'a, 'a>) -> Field<'a> {
        let initial = Some(self.boxed(&constant.value));
        Field {
            name: self.ident(constant.name),
            kind: FieldKind::Constant,
            types: self.types(constant.type_hint),
            initial,
        }
    }

    #[inline(never)]
    fn property(&mut self, property: &'a ast::PropertyDecl<'a, 'a>, members: &mut Members<'a>) {
        let name = self.ident(property.name);
        members.fields.push(Field {
            name,
            kind: if property.modifiers.is_static { FieldKind::Static } else { FieldKind::Instance },
            types: self.types(property.type_hint.as_ref()),
            initial: property.default.as_ref().map(|default| self.boxed(default)),
        });
        self.hooks(&property.hooks, members);
    }

    /// A property hook becomes a method that nothing calls by name, so that its code is still checked.
    fn hooks(&mut self, hooks: &'a [ast::PropertyHook<'a, 'a>], members: &mut Members<'a>) {
        for hook in hooks {
            let (name, span) =
                (Name { text: "{hook}", span: self.span(hook.name_span) }, self.span(hook.span));
            let body = match &hook.body {
                ast::PropertyHookBody::Block(body) => self.block(&body.stmts),
                ast::PropertyHookBody::Expression(value) => self.returning(value),
                _ => continue,
            };
            members.methods.push(self.method(name, &hook.params, body, span));
        }
    }

    #[inline(never)]
    fn class_method(&mut self, source: &'a ast::MethodDecl<'a, 'a>, span: Span, members: &mut Members<'a>) {
        let Some(body) = source.body else { return };
        let mut method = self.function(self.ident(source.name), &source.params, body, span);
        method.returns = self.types(source.return_type.as_ref());
        method.is_static = source.modifiers.is_static;
        method.exported = matches!(source.modifiers.visibility, None | Some(ast::Visibility::Public));

        // A promoted parameter is a field, and an assignment at the start of the constructor.
        let mut promotions = Vec::new();
        for (parameter, &Parameter { name, types, .. }) in source.params.iter().zip(method.parameters) {
            if !parameter.modifiers.is_empty() {
                members.fields.push(Field { name, kind: FieldKind::Instance, types, initial: None });
                self.hooks(&parameter.hooks, members);
                let node = |kind| self.node(kind, name.span);
                let field = node(ExprKind::Member {
                    object: node(ExprKind::Variable("this")),
                    name,
                    null_safe: false,
                });
                let assignment = node(assign(field, node(ExprKind::Variable(name.text))));
                promotions.push(Stmt { kind: StmtKind::Expr(assignment), span: name.span });
            }
        }
        if !promotions.is_empty() {
            promotions.extend(method.body);
            method.body = self.list(&promotions);
        }
        members.methods.push(method);
    }
}

fn closure_name(span: Span) -> Name<'static> {
    Name { text: "{closure}", span: Span { start: span.start, end: span.start } }
}

fn capture(name: Name<'_>, by_reference: bool) -> Parameter<'_> {
    Parameter { name, by_reference, default: None, types: &[], variadic: false }
}
