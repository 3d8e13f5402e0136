//! Statements.

use super::{
    expression::Source,
    lowering::{Lowering, assign, text},
};
use crate::{
    Span,
    tree::{Block, Branch, Case, Expr, ExprKind, Handler, Literal, Name, Stmt, StmtKind},
};
use php_ast::{self as ast, StmtKind as Php};

type Statement<'a> = &'a ast::Stmt<'a, 'a>;

impl<'a> Lowering<'a> {
    pub fn block(&mut self, statements: &'a [ast::Stmt<'a, 'a>]) -> Block<'a> {
        let mut block = Vec::with_capacity(statements.len());
        self.depth += 1;
        self.extend(&mut block, statements);
        self.depth -= 1;
        self.list(&block)
    }

    fn body(&mut self, statement: Statement<'a>) -> Block<'a> {
        match &statement.kind {
            Php::Block(block) => self.block(&block.stmts),
            _ => self.block(std::slice::from_ref(statement)),
        }
    }

    fn extend(&mut self, block: &mut Vec<Stmt<'a>>, statements: &'a [ast::Stmt<'a, 'a>]) {
        for statement in statements {
            let span = self.statement_span(statement);
            if self.has_room(span)
                && let Some(kind) = self.statement(statement, span, block)
            {
                block.push(Stmt { kind, span });
            }
        }
    }

    fn statement_span(&self, statement: Statement<'a>) -> Span {
        let span = self.span(statement.span);
        let code = self.prepared.source[span.range()].trim_end();
        let code = code.strip_suffix(';').or_else(|| code.strip_suffix("?>")).unwrap_or(code).trim_end();
        Span { start: span.start, end: span.start + code.len() as u32 }
    }

    /// Returns the statement, after pushing to `block` any that must come before it.
    fn statement(
        &mut self,
        statement: Statement<'a>,
        span: Span,
        block: &mut Vec<Stmt<'a>>,
    ) -> Option<StmtKind<'a>> {
        Some(match &statement.kind {
            Php::Expression(value) => match self.boxed(value) {
                Expr { kind: ExprKind::Throw(error), .. } => StmtKind::Raise(std::slice::from_ref(error)),
                value => StmtKind::Expr(value),
            },
            Php::Throw(error) => StmtKind::Raise(std::slice::from_ref(self.boxed(error))),
            Php::Return(value) => StmtKind::Return(value.map(|value| self.boxed(value))),
            Php::If(choice) => self.if_statement(choice),
            Php::While(repeat) => {
                let condition = self.boxed(&repeat.condition);
                StmtKind::While { condition, body: self.body(repeat.body), step: &[], test_first: true }
            }
            Php::DoWhile(repeat) => {
                let body = self.body(repeat.body);
                StmtKind::While {
                    condition: self.boxed(&repeat.condition),
                    body,
                    step: &[],
                    test_first: false,
                }
            }
            Php::For(repeat) => self.for_loop(repeat, span, block),
            Php::Foreach(repeat) => self.foreach_loop(repeat),
            Php::Switch(switch) => self.switch(switch),
            Php::TryCatch(attempt) => self.try_statement(attempt),
            Php::Break(levels) => StmtKind::Break(loop_levels(*levels)),
            Php::Continue(levels) => StmtKind::Continue(loop_levels(*levels)),
            Php::Goto(label) => StmtKind::Goto(self.ident(*label)),
            Php::Label(label) => StmtKind::Label(self.ident(*label)),
            Php::Block(inner) => {
                self.extend(block, &inner.stmts);
                return None;
            }
            _ => return self.simple_statement(statement, span, block),
        })
    }

    #[inline(never)]
    fn simple_statement(
        &mut self,
        statement: Statement<'a>,
        span: Span,
        block: &mut Vec<Stmt<'a>>,
    ) -> Option<StmtKind<'a>> {
        self.resolver.observe_stmt(statement);
        let mut push = |value: &'a Expr<'a>| block.push(Stmt { kind: StmtKind::Expr(value), span });
        match &statement.kind {
            // `echo` prints each value before it computes the next.
            Php::Echo(values) => {
                for value in values.iter() {
                    let arguments = self.lower_down(1, &[value]);
                    push(self.node(self.builtin("echo", &arguments, span), span));
                }
            }
            Php::InlineHtml(html) if !html.is_empty() => {
                push(self.node(self.builtin("echo", &[text(html, span)], span), span))
            }
            Php::Unset(targets) => {
                let arguments = self.lower_down(1, &Vec::from_iter(targets.iter()));
                push(self.node(self.builtin("unset", &arguments, span), span));
            }
            Php::Const(constants) => {
                for constant in constants.iter() {
                    let name = self.ident(constant.name);
                    let arguments = [text(name.text, name.span), self.lower_down(1, &[&constant.value])[0]];
                    push(self.node(self.builtin("define", &arguments, span), span));
                }
            }
            Php::StaticVar(variables) => {
                for variable in variables.iter() {
                    let name = self.ident(variable.name);
                    self.depth += 1;
                    let value = self.opaque_of("static variable", &Vec::from_iter(&variable.default));
                    self.depth -= 1;
                    push(self.node(
                        assign(self.node(ExprKind::Variable(name.text), name.span), self.node(value, span)),
                        span,
                    ));
                }
            }
            Php::Global(variables) => {
                let names = variables.iter().filter_map(|variable| match &variable.kind {
                    ast::ExprKind::Variable(name) => {
                        Some(Name { text: name.as_str(), span: self.span(variable.span) })
                    }
                    _ => None,
                });
                return Some(StmtKind::Global(self.list(&Vec::from_iter(names))));
            }
            Php::Declare(declare) => self.extend(block, declare.body.map_or(&[], std::slice::from_ref)),
            Php::Namespace(ast::NamespaceDecl { body: ast::NamespaceBody::Braced(inner), .. }) => {
                self.extend(block, &inner.stmts)
            }
            Php::Error => push(self.node(self.opaque("syntax error", &[]), span)),
            kind => self.declaration(kind, span),
        }
        None
    }

    /// `else if` is read as `elseif`, which keeps a long ladder flat.
    #[inline(never)]
    fn if_statement(&mut self, mut choice: &'a ast::IfStmt<'a, 'a>) -> StmtKind<'a> {
        let mut branches = Vec::new();
        loop {
            let more = choice.elseif_branches.iter().map(|branch| (&branch.condition, &branch.body));
            for (condition, body) in [(&choice.condition, choice.then_branch)].into_iter().chain(more) {
                branches.push(Branch { condition: self.boxed(condition), body: self.body(body) });
            }
            match choice.else_branch {
                Some(ast::Stmt { kind: Php::If(next), .. }) => choice = next,
                last => {
                    return StmtKind::If {
                        branches: self.list(&branches),
                        otherwise: last.map(|body| self.body(body)),
                    };
                }
            }
        }
    }

    #[inline(never)]
    fn for_loop(
        &mut self,
        repeat: &'a ast::ForStmt<'a, 'a>,
        span: Span,
        block: &mut Vec<Stmt<'a>>,
    ) -> StmtKind<'a> {
        block.extend(self.expression_statements(&repeat.init));
        let condition = match &repeat.condition[..] {
            [] => self.node(ExprKind::Literal(Literal::Bool(true)), span),
            [condition] => self.boxed(condition),
            several => {
                let kind = self.opaque_of("several loop conditions", &Vec::from_iter(several));
                self.node(kind, span)
            }
        };
        let step = self.expression_statements(&repeat.update);
        StmtKind::While { condition, step: self.list(&step), body: self.body(repeat.body), test_first: true }
    }

    fn expression_statements(&mut self, values: &'a [ast::Expr<'a, 'a>]) -> Vec<Stmt<'a>> {
        let values = self.lower_down(1, &Vec::from_iter(values));
        self.list(&values)
            .iter()
            .map(|value| Stmt { kind: StmtKind::Expr(value), span: value.span })
            .collect()
    }

    #[inline(never)]
    fn foreach_loop(&mut self, repeat: &'a ast::ForeachStmt<'a, 'a>) -> StmtKind<'a> {
        let collection = if repeat.by_ref {
            let kind = self.opaque_of("foreach by reference", &[&repeat.expr]);
            self.node(kind, self.span(repeat.expr.span))
        } else {
            self.boxed(&repeat.expr)
        };
        let key = repeat.key.as_ref().map(|key| self.boxed(key));
        StmtKind::ForEach { key, value: self.boxed(&repeat.value), collection, body: self.body(repeat.body) }
    }

    #[inline(never)]
    fn switch(&mut self, switch: &'a ast::SwitchStmt<'a, 'a>) -> StmtKind<'a> {
        let subject = self.boxed(&switch.expr);
        let mut cases = Vec::new();
        for case in switch.body.cases.iter() {
            cases.push(Case {
                value: case.value.as_ref().map(|value| self.boxed(value)),
                body: self.block(&case.body),
            });
        }
        StmtKind::Switch { subject, cases: self.list(&cases) }
    }

    #[inline(never)]
    fn try_statement(&mut self, attempt: &'a ast::TryCatchStmt<'a, 'a>) -> StmtKind<'a> {
        let body = self.block(&attempt.body.stmts);
        let mut handlers = Vec::new();
        for catch in attempt.catches.iter() {
            handlers.push(Handler {
                types: self.class_names(&catch.types),
                variable: catch.var.map(|variable| self.ident(variable)),
                body: self.block(&catch.body.stmts),
                keyword: self.span(ast::Span::new(catch.span.start, catch.span.start + "catch".len() as u32)),
            });
        }
        StmtKind::Try {
            body,
            handlers: self.list(&handlers),
            finally: attempt.finally.map(|last| self.block(&last.stmts)),
        }
    }
}

fn loop_levels(levels: Option<Source<'_>>) -> u32 {
    match levels.map(|levels| &levels.kind) {
        Some(ast::ExprKind::Int(levels)) => u32::try_from(*levels).unwrap_or(1).max(1),
        Some(ast::ExprKind::Parenthesized(inner)) => loop_levels(Some(inner)),
        _ => 1,
    }
}
