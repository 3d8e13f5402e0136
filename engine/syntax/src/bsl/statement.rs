//! Statements.

use super::{
    Keyword,
    parser::{Parser, is_boundary},
    preprocessor,
    token::{Directive, TokenKind},
};
use crate::{
    Message, Span,
    tree::{Block, Branch, Callee, Expr, ExprKind, Handler, Stmt, StmtKind, UnaryOp},
};

impl<'a> Parser<'a> {
    /// Reads one statement onto `self.statements`. Always steps over at least one token.
    pub fn statement(&mut self) {
        let start = self.token.span;
        self.recovering = false;
        let kind = match self.token.kind {
            TokenKind::Identifier => self.call_or_assignment(),
            TokenKind::Keyword(keyword) if !keyword.is_soft() && self.peek(1).kind == TokenKind::Equal => {
                self.reserved_word();
                self.token.kind = TokenKind::Identifier;
                self.call_or_assignment()
            }
            TokenKind::Keyword(Keyword::Var) => return self.variable_declaration(),
            TokenKind::Keyword(Keyword::If) => self.if_statement(),
            TokenKind::Keyword(Keyword::While) => self.while_loop(),
            TokenKind::Keyword(Keyword::For) => self.for_loop(),
            TokenKind::Keyword(Keyword::Try) => self.try_statement(),
            TokenKind::Keyword(Keyword::Return) => self.return_statement(),
            TokenKind::Keyword(Keyword::Raise) => self.raise(),
            TokenKind::Keyword(Keyword::Break) => self.loop_exit(StmtKind::Break(1)),
            TokenKind::Keyword(Keyword::Continue) => self.loop_exit(StmtKind::Continue(1)),
            TokenKind::Keyword(Keyword::Goto) => self.goto(),
            TokenKind::Keyword(Keyword::Execute | Keyword::AddHandler | Keyword::RemoveHandler)
                if self.at_command() =>
            {
                self.command()
            }
            TokenKind::Keyword(keyword) if keyword.is_soft() => self.call_or_assignment(),
            TokenKind::Question | TokenKind::OpenParen | TokenKind::Keyword(Keyword::New) => {
                self.call_or_assignment()
            }
            TokenKind::Label => return self.label(),
            _ => {
                self.unexpected();
                self.advance();
                return self.end_statement();
            }
        };
        self.scope.has_statements |= self.branches.is_empty();
        self.statements.push(Stmt { kind, span: self.since(start) });
        self.end_statement();
    }

    /// A semicolon may be left out only before the end of a block.
    #[inline]
    pub fn end_statement(&mut self) {
        if !self.eat(TokenKind::Semicolon) && !self.at_block_end() {
            self.missing_semicolon();
        }
        self.recovering = false;
    }

    fn at_block_end(&self) -> bool {
        match self.token.kind {
            TokenKind::Keyword(keyword) => keyword.ends_block(),
            TokenKind::Directive(_) | TokenKind::End => true,
            _ => false,
        }
    }

    #[cold]
    fn missing_semicolon(&mut self) {
        if self.at_misspelt_keyword() && self.at_block_end() {
            return;
        }
        if self.starts_line() || self.at(TokenKind::Identifier) || is_boundary(self.token.kind) {
            self.error(self.previous, Message::new("syntax-missing-semicolon"));
        } else {
            self.unexpected();
        }
        let resumes = |parser: &Self| {
            parser.at(TokenKind::Identifier)
                && parser.starts_line()
                && !parser.source[..parser.previous.end as usize].ends_with([',', '(', '+', '='])
        };
        while !is_boundary(self.token.kind) && !resumes(self) {
            self.advance();
        }
    }

    fn call_or_assignment(&mut self) -> StmtKind<'a> {
        let start = self.token.span;
        let target = &*self.arena.alloc(self.unary());
        if self.eat(TokenKind::Equal) {
            if !matches!(
                target.kind,
                ExprKind::Variable(_) | ExprKind::Member { .. } | ExprKind::Index { .. }
            ) {
                self.error(target.span, Message::new("syntax-not-assignable"));
            }
            let height = self.height;
            let kind = ExprKind::Assign {
                target,
                operator: None,
                value: self.boxed_expression(),
                yields_old: false,
            };
            return StmtKind::Expr(self.arena.alloc(self.node(kind, start, height.max(self.height))));
        }
        if !matches!(target.kind, ExprKind::Call { .. } | ExprKind::Unary { operator: UnaryOp::Await, .. }) {
            self.not_a_statement(target);
        }
        StmtKind::Expr(target)
    }

    #[cold]
    fn not_a_statement(&mut self, value: &Expr<'a>) {
        use TokenKind::{Equal, Minus, Plus, Slash, Star};
        let next = self.peek(1);
        let name: String = self.text(value.span).chars().take_while(|c| !c.is_control()).take(60).collect();
        if matches!(
            (self.token.kind, next.kind),
            (Plus | Minus | Star | Slash, Equal) | (Plus, Plus) | (Minus, Minus)
        ) {
            let message =
                Message::new("syntax-compound-assignment").with("name", name).with("operator", self.found());
            self.error(self.token.span.to(next.span), message);
        } else if matches!(value.kind, ExprKind::Variable(_) | ExprKind::Member { .. }) {
            self.error(value.span, Message::new("syntax-bare-name").with("name", name));
        } else {
            self.error(value.span, Message::new("syntax-not-a-statement"));
        }
    }

    /// Whether `Выполнить` and its like begin their own statement, with no list in parentheses.
    fn at_command(&self) -> bool {
        match self.peek(1).kind {
            TokenKind::OpenParen => self.at_keyword(Keyword::Execute) && !self.is_list_ahead(1),
            TokenKind::Equal | TokenKind::Dot | TokenKind::OpenBracket => false,
            _ => true,
        }
    }

    fn command(&mut self) -> StmtKind<'a> {
        let takes_two = !self.at_keyword(Keyword::Execute);
        let name = self.take_name();
        let mut arguments = vec![self.expression()];
        let height = self.height;
        if takes_two {
            self.expect(TokenKind::Comma, ",");
            arguments.push(self.expression());
        }
        let kind = ExprKind::Call {
            callee: Callee::Function(name),
            arguments: self.arena.alloc_slice_copy(&arguments),
        };
        StmtKind::Expr(self.arena.alloc(self.node(kind, name.span, height.max(self.height))))
    }

    /// Tells `(А, Б)` and `()` from an expression that starts with a parenthesis, as `(А) + Б` does.
    fn is_list_ahead(&self, open: usize) -> bool {
        let mut depth = 0;
        for ahead in open.. {
            match self.peek(ahead).kind {
                TokenKind::OpenParen => depth += 1,
                TokenKind::CloseParen if depth > 1 => depth -= 1,
                TokenKind::CloseParen => return ahead == open + 1,
                TokenKind::Comma if depth == 1 => return true,
                kind if depth == 0 || is_boundary(kind) => break,
                _ => {}
            }
        }
        false
    }

    fn if_statement(&mut self) -> StmtKind<'a> {
        self.open_block(Keyword::If);
        let mut branches = bumpalo::collections::Vec::with_capacity_in(1, self.arena);
        loop {
            let condition = self.boxed_expression();
            self.expect_keyword(Keyword::Then);
            branches.push(Branch { condition, body: self.block() });
            if !self.eat_keyword(Keyword::ElsIf) {
                break;
            }
        }
        self.enter_last_part(Keyword::Else);
        let otherwise = self.eat_keyword(Keyword::Else).then(|| self.block());
        self.close_block();
        StmtKind::If { branches: branches.into_bump_slice(), otherwise }
    }

    pub fn preprocessor_statement(&mut self) {
        let start = self.token.span;
        let (mut branches, mut otherwise) = (Vec::new(), None);
        let mut directive = Directive::If;
        loop {
            let line = self.advance();
            self.descend();
            self.branches.push((start.start, line.start));
            if directive == Directive::Else {
                otherwise = Some(self.block());
            } else {
                let condition = preprocessor::condition(self.arena, self.source, line, &mut self.errors);
                branches.push(Branch { condition, body: self.block() });
            }
            self.branches.pop();
            self.depth -= 1;
            match self.token.kind {
                TokenKind::Directive(next @ (Directive::ElsIf | Directive::Else)) => directive = next,
                _ => break,
            }
        }
        self.eat(TokenKind::Directive(Directive::EndIf));
        // One that holds only methods leaves nothing in the module's body.
        if branches.iter().map(|branch| branch.body).chain(otherwise).any(|body| !body.is_empty()) {
            let kind = StmtKind::Preprocessor { branches: self.arena.alloc_slice_copy(&branches), otherwise };
            self.statements.push(Stmt { kind, span: self.since(start) });
        }
    }

    fn while_loop(&mut self) -> StmtKind<'a> {
        self.open_block(Keyword::While);
        let condition = self.boxed_expression();
        StmtKind::While { condition, body: self.loop_body(), step: &[], test_first: true }
    }

    fn for_loop(&mut self) -> StmtKind<'a> {
        self.open_block(Keyword::For);
        if self.peek(1).kind == TokenKind::Identifier {
            self.repair_keyword(|keyword| keyword == Keyword::Each);
        }
        if self.eat_keyword(Keyword::Each) {
            let name = self.expect_name();
            let value = self.arena.alloc(Expr { kind: ExprKind::Variable(name.text), span: name.span });
            self.expect_keyword(Keyword::In);
            let collection = self.boxed_expression();
            return StmtKind::ForEach { key: None, value, collection, body: self.loop_body() };
        }
        let variable = self.expect_name();
        self.expect(TokenKind::Equal, "=");
        let from = self.boxed_expression();
        self.expect_keyword(Keyword::To);
        let to = self.boxed_expression();
        StmtKind::ForRange { variable, from, to, body: self.loop_body() }
    }

    fn loop_body(&mut self) -> Block<'a> {
        self.expect_keyword(Keyword::Do);
        let body = self.block();
        self.close_block();
        body
    }

    fn loop_exit(&mut self, kind: StmtKind<'a>) -> StmtKind<'a> {
        if !self.open.iter().any(|block| block.0.closer() == Keyword::EndDo) {
            self.errors.add(self.token.span, Message::new("syntax-outside-loop").with("found", self.found()));
        }
        self.advance();
        kind
    }

    fn try_statement(&mut self) -> StmtKind<'a> {
        let start = self.token.span;
        self.open_block(Keyword::Try);
        let body = self.block();
        let keyword = self.token.span;
        self.enter_last_part(Keyword::Except);
        let handler = if self.eat_keyword(Keyword::Except) {
            Handler { types: &[], variable: None, body: self.block(), keyword }
        } else {
            let message = Message::new("syntax-missing-handler").with("opener", self.text(start));
            self.errors.add(start, message.with("keyword", self.spell(Keyword::Except)));
            let keyword = Span { start: self.previous.end, end: self.previous.end };
            Handler { types: &[], variable: None, body: &[], keyword }
        };
        self.close_block();
        StmtKind::Try { body, handlers: self.arena.alloc([handler]), finally: None }
    }

    fn raise(&mut self) -> StmtKind<'a> {
        let start = self.advance();
        let arguments = if is_boundary(self.token.kind) {
            &[]
        } else if self.is_list_ahead(0) {
            self.arguments()
        } else {
            std::slice::from_ref(self.boxed_expression())
        };
        if arguments.is_empty() && !self.open.iter().any(|block| block.0 == Keyword::Except) {
            let message = Message::new("syntax-bare-raise").with("found", self.text(start));
            self.errors.add(start, message.with("keyword", self.spell(Keyword::Except)));
        }
        StmtKind::Raise(arguments)
    }

    fn return_statement(&mut self) -> StmtKind<'a> {
        let start = self.advance();
        let method = self.open.first().map(|block| block.0);
        let in_procedure = method == Some(Keyword::Procedure);
        // In a procedure, what follows on another line is the next statement, after a lost semicolon.
        let has_value = !(is_boundary(self.token.kind) || (in_procedure && self.starts_line()));
        let value = has_value.then(|| self.boxed_expression());
        let message = match method {
            Some(Keyword::Procedure) if has_value => Message::new("syntax-procedure-returns-value"),
            Some(Keyword::Function) if !has_value => Message::new("syntax-function-returns-nothing"),
            Some(Keyword::Procedure | Keyword::Function) => return StmtKind::Return(value),
            _ => Message::new("syntax-return-outside-method"),
        };
        self.errors.add(self.since(start), message.with("found", self.text(start)));
        StmtKind::Return(value)
    }

    fn goto(&mut self) -> StmtKind<'a> {
        self.advance();
        if !self.at(TokenKind::Label) {
            self.missing(Message::new("syntax-expected-label"));
            return StmtKind::Goto(self.expect_name());
        }
        let name = self.take_signed_name();
        self.scope.jumps.push(name);
        StmtKind::Goto(name)
    }

    fn label(&mut self) {
        let start = self.token.span;
        let name = self.take_signed_name();
        self.expect(TokenKind::Colon, ":");
        self.scope.labels.push((name, self.arena.alloc_slice_copy(&self.branches)));
        self.statements.push(Stmt { kind: StmtKind::Label(name), span: self.since(start) });
    }
}
