//! Methods and variables, and the checks on the names that a module declares.

use super::{
    Keyword,
    parser::{Parser, is_boundary},
    token::TokenKind,
    unquote,
};
use crate::{
    Language, Message, Span,
    name::Caseless,
    tree::{Annotation, Method, Module, Name, Parameter, Stmt, StmtKind},
};
use std::borrow::Cow;

/// A declared name, and the branches of `#Если` that it stands in.
type Declared<'a> = (Name<'a>, &'a [(u32, u32)]);

/// What is known of the method, or the module's body, being read.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub is_async: bool,
    /// Whether a statement has been seen that is compiled whatever the preprocessor decides.
    pub has_statements: bool,
    pub labels: Vec<Declared<'a>>,
    pub jumps: Vec<Name<'a>>,
    /// Each finished block: its closing keyword, and where it opened and closed.
    pub closed: Vec<(Keyword, Span, Span)>,
    /// Annotations that wait for their method.
    annotations: Vec<(Span, Annotation<'a>)>,
}

impl<'a> Parser<'a> {
    pub fn module(mut self, comments: Vec<Span>) -> Module<'a> {
        let body = self.block();
        self.check_labels();
        let names = self.methods.iter().map(|method| method.name);
        let mut methods: Vec<_> = names.zip(self.method_branches.iter().copied()).collect();
        self.check_unique(&mut methods, "syntax-duplicate-method");
        Module {
            variables: self.variables,
            methods: self.methods,
            body,
            comments,
            errors: self.errors.finish(),
            ..Module::empty(Language::Bsl, self.source)
        }
    }

    #[inline]
    pub fn at_method(&self) -> bool {
        let opens = |kind| matches!(kind, TokenKind::Keyword(Keyword::Procedure | Keyword::Function));
        match self.token.kind {
            TokenKind::Annotation => true,
            TokenKind::Keyword(Keyword::Async) => opens(self.peek(1).kind),
            kind => opens(kind) && self.peek(1).kind != TokenKind::Equal,
        }
    }

    /// A method, or one of the annotations before a method or a variable.
    pub fn declaration(&mut self) {
        self.recovering = false;
        if !self.at(TokenKind::Annotation) {
            return self.method();
        }
        let start = self.token.span;
        let annotation = self.annotation();
        self.scope.annotations.push((start, annotation));
        let is_followed = self.at_method()
            || matches!(self.token.kind, TokenKind::Keyword(Keyword::Var) | TokenKind::Directive(_))
            || self.at_misspelt_keyword();
        if !is_followed {
            self.error(start, Message::new("syntax-stray-annotation"));
            self.scope.annotations.clear();
        }
    }

    fn annotation(&mut self) -> Annotation<'a> {
        let name = self.take_signed_name();
        let mut argument = None;
        // OneScript allows named and nested arguments; only the first string matters here.
        let mut depth = usize::from(self.eat(TokenKind::OpenParen));
        while depth > 0 {
            match self.token.kind {
                TokenKind::OpenParen => depth += 1,
                TokenKind::CloseParen => depth -= 1,
                TokenKind::String if argument.is_none() => {
                    argument = Some(match unquote(self.text(self.token.span)) {
                        Cow::Borrowed(text) => text,
                        Cow::Owned(text) => self.arena.alloc_str(&text),
                    });
                }
                kind if is_boundary(kind) && kind != TokenKind::Annotation => {
                    self.expect(TokenKind::CloseParen, ")");
                    break;
                }
                _ => {}
            }
            self.advance();
        }
        Annotation { name, argument }
    }

    fn method(&mut self) {
        let start = self.scope.annotations.first().map_or(self.token.span, |first| first.0);
        let annotations =
            &*self.arena.alloc_slice_fill_iter(self.scope.annotations.drain(..).map(|pair| pair.1));
        if std::mem::take(&mut self.scope.has_statements) {
            self.errors.add(self.token.span, Message::new("syntax-method-after-body"));
        }
        let is_async = self.eat_keyword(Keyword::Async);
        let outer = std::mem::replace(&mut self.scope, Scope { is_async, ..Scope::default() });
        let is_function = self.at_keyword(Keyword::Function);
        let (keyword, other) = if is_function {
            (Keyword::Function, Keyword::Procedure)
        } else {
            (Keyword::Procedure, Keyword::Function)
        };
        self.open_block(keyword);
        // The limit is on the nesting inside a method.
        self.depth -= 1;
        let opener = self.previous;
        let name = self.expect_name();
        let parameters = self.parameters();
        if !self.starts_line() {
            self.repair_keyword(|keyword| keyword == Keyword::Export);
        }
        let exported = self.eat_keyword(Keyword::Export);

        let outer_branches = std::mem::take(&mut self.branches);
        let body = self.block();
        self.branches = outer_branches;
        if self.at_keyword(other.closer()) {
            self.wrong_closer(opener, keyword.closer());
        }
        self.depth += 1;
        self.close_block();
        self.check_labels();
        self.scope = outer;

        let (span, end) = (self.since(start), self.previous);
        self.method_branches.push(self.arena.alloc_slice_copy(&self.branches));
        self.methods.push(Method {
            name,
            parameters,
            returns: &[],
            body,
            is_function,
            exported,
            is_static: false,
            annotations,
            span,
            end,
        });
    }

    fn parameters(&mut self) -> &'a [Parameter<'a>] {
        if !self.eat(TokenKind::OpenParen) {
            self.expect(TokenKind::OpenParen, "(");
            return &[];
        }
        let mut parameters = bumpalo::collections::Vec::new_in(self.arena);
        while !self.at(TokenKind::CloseParen) || !parameters.is_empty() {
            while self.at(TokenKind::Annotation) {
                self.annotation();
            }
            let by_reference = !self.eat_keyword(Keyword::Val);
            let name = self.expect_name();
            let default = self.eat(TokenKind::Equal).then(|| self.boxed_expression());
            parameters.push(Parameter { name, by_reference, default, types: &[], variadic: false });
            if !self.eat(TokenKind::Comma) {
                break;
            }
        }
        self.close_list();
        while self.recovering && !is_boundary(self.token.kind) && !self.starts_line() {
            self.advance();
        }
        if parameters.len() > 1 {
            let mut names: Vec<_> = parameters.iter().map(|parameter| (parameter.name, &[][..])).collect();
            self.check_unique(&mut names, "syntax-duplicate-parameter");
        }
        parameters.into_bump_slice()
    }

    pub fn variable_declaration(&mut self) {
        let in_method = matches!(self.open.first(), Some((Keyword::Procedure | Keyword::Function, _)));
        let follows_method =
            !in_method && self.method_branches.iter().rev().take(1).any(|branches| branches.is_empty());
        if self.scope.has_statements || follows_method || self.open.len() > usize::from(in_method) {
            self.errors
                .add(self.token.span, Message::new("syntax-late-declaration").with("found", self.found()));
        }
        self.scope.annotations.clear();
        let start = self.advance();
        let mut names = Vec::new();
        loop {
            names.push(self.expect_name());
            self.eat_keyword(Keyword::Export);
            if !self.eat(TokenKind::Comma) {
                break;
            }
        }
        if self.at(TokenKind::Equal) {
            self.error(
                self.token.span,
                Message::new("syntax-declaration-with-value").with("found", self.text(start)),
            );
        }
        if in_method {
            let kind = StmtKind::Declare(self.arena.alloc_slice_copy(&names));
            self.statements.push(Stmt { kind, span: self.since(start) });
        } else {
            self.variables.extend(names);
        }
        self.end_statement();
    }

    fn check_labels(&mut self) {
        let mut labels = std::mem::take(&mut self.scope.labels);
        self.check_unique(&mut labels, "syntax-duplicate-label");
        for jump in &self.scope.jumps {
            if labels.binary_search_by_key(&Caseless(jump.text), |label| Caseless(label.0.text)).is_err() {
                self.errors.add(jump.span, Message::new("syntax-undefined-label").with("name", jump.text));
            }
        }
    }

    /// Sorts the names and reports each repeat that is sure to be compiled together with the one before it.
    fn check_unique(&mut self, names: &mut [Declared<'a>], key: &'static str) {
        names.sort_by_key(|(name, _)| (Caseless(name.text), name.span.start));
        for [(first, outer), (second, inner)] in names.array_windows() {
            let together = outer.starts_with(inner) || inner.starts_with(outer);
            if together && !first.text.is_empty() && Caseless(first.text) == Caseless(second.text) {
                self.errors.add(second.span, Message::new(key).with("name", second.text));
            }
        }
    }
}
