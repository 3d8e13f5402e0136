//! The state of the lowering, and names.

use super::source::Prepared;
use crate::{
    Arena, MAX_TREE_DEPTH, Span,
    errors::Errors,
    tree::{Class, Expr, ExprKind, Literal, Method, Name},
};
use php_ast::{
    self as ast,
    resolve::{NameContext, NameResolver, ResolvedName},
};

pub(super) struct Lowering<'a> {
    pub arena: &'a Arena,
    pub prepared: Prepared<'a>,
    pub errors: Errors,
    pub resolver: NameResolver,
    pub functions: Vec<Method<'a>>,
    pub classes: Vec<Class<'a>>,
    /// The depth in the tree of the node being made.
    pub depth: usize,
    /// The enclosing class and function, or empty texts.
    pub class: &'a str,
    pub function: &'a str,
    /// The variables met so far inside an arrow function.
    pub captured: Option<Vec<Name<'a>>>,
}

impl<'a> Lowering<'a> {
    pub fn new(arena: &'a Arena, prepared: Prepared<'a>, errors: Errors) -> Self {
        Self {
            arena,
            prepared,
            errors,
            resolver: NameResolver::new(),
            functions: Vec::new(),
            classes: Vec::new(),
            depth: 0,
            class: "",
            function: "",
            captured: None,
        }
    }

    pub fn span(&self, span: ast::Span) -> Span {
        self.prepared.span(span)
    }

    /// Whether there is room for a node and the few levels that lowering may put under it.
    pub fn has_room(&mut self, span: Span) -> bool {
        let has_room = self.depth + 8 < MAX_TREE_DEPTH;
        if !has_room {
            self.errors.too_deep(span);
        }
        has_room
    }

    pub fn list<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn node(&self, kind: ExprKind<'a>, span: Span) -> &'a Expr<'a> {
        self.arena.alloc(Expr { kind, span })
    }

    pub fn opaque(&self, construct: &'static str, parts: &[Expr<'a>]) -> ExprKind<'a> {
        ExprKind::Opaque { construct, parts: self.list(parts) }
    }

    pub fn ident(&self, ident: ast::Ident<'a>) -> Name<'a> {
        Name { text: ident.as_str().unwrap_or_default(), span: self.span(ident.span) }
    }

    pub fn variable(&mut self, name: Name<'a>) -> ExprKind<'a> {
        if let Some(captured) = &mut self.captured {
            captured.push(name);
        }
        ExprKind::Variable(name.text)
    }

    pub fn class_name(&self, name: &ast::Name<'a, 'a>) -> Name<'a> {
        self.resolve(name, NameContext::Class)
    }

    pub fn class_names(&self, names: &[ast::Name<'a, 'a>]) -> &'a [Name<'a>] {
        self.arena.alloc_slice_fill_iter(names.iter().map(|name| self.class_name(name)))
    }

    pub fn resolve(&self, name: &ast::Name<'a, 'a>, context: NameContext) -> Name<'a> {
        let text: &'a str = match self.resolver.resolve_name(name, context) {
            ResolvedName::Fqn(full) if context == NameContext::Class => self.arena.alloc_str(&full),
            ResolvedName::Fqn(full) => self.arena.alloc_str(match full.rsplit_once('\\') {
                Some((namespace, short)) if Some(namespace) == self.resolver.namespace() => short,
                _ => &full,
            }),
            ResolvedName::Fallback { global, .. } => self.arena.alloc_str(&global),
            ResolvedName::Special(class) => class.as_str(),
            _ => "",
        };
        Name { text, span: self.span(name.span()) }
    }

    /// The full name of a class that is declared here.
    pub fn declared_name(&self, ident: ast::Ident<'a>) -> Name<'a> {
        let name = self.ident(ident);
        match self.resolver.namespace() {
            Some(namespace) => {
                Name { text: self.arena.alloc_str(&[namespace, name.text].join("\\")), ..name }
            }
            None => name,
        }
    }

    /// The alternatives of a type declaration.
    pub fn types(&self, hint: Option<&ast::TypeHint<'a, 'a>>) -> &'a [Name<'a>] {
        let (mut names, mut pending) = (Vec::new(), Vec::from_iter(hint));
        while let Some(hint) = pending.pop() {
            let span = self.span(hint.span);
            match &hint.kind {
                ast::TypeHintKind::Named(name) => names.push(self.class_name(name)),
                ast::TypeHintKind::Keyword(builtin, _) => names.push(Name { text: builtin.as_str(), span }),
                ast::TypeHintKind::Nullable(inner) => {
                    names.push(Name { text: "null", span });
                    pending.push(inner);
                }
                ast::TypeHintKind::Union(parts) | ast::TypeHintKind::Intersection(parts) => {
                    pending.extend(parts.iter())
                }
                _ => {}
            }
        }
        names.reverse();
        self.list(&names)
    }
}

pub(super) fn text(text: &str, span: Span) -> Expr<'_> {
    Expr { kind: ExprKind::Literal(Literal::Text(text)), span }
}

pub(super) fn assign<'a>(target: &'a Expr<'a>, value: &'a Expr<'a>) -> ExprKind<'a> {
    ExprKind::Assign { target, operator: None, value, yields_old: false }
}
