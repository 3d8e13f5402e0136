//! Expressions, by precedence climbing.

use super::{
    Keyword,
    parser::{Parser, is_boundary},
    spelling,
    token::{Token, TokenKind},
};
use crate::{
    MAX_NESTING, MAX_TREE_DEPTH, Message, Span,
    tree::{BinaryOp, Callee, Expr, ExprKind, Literal, Name, UnaryOp},
};

const COMPARISON: u8 = 3;
const SIGN: u8 = 6;

fn binary_operator(kind: TokenKind) -> Option<(BinaryOp, u8)> {
    Some(match kind {
        TokenKind::Keyword(Keyword::Or) => (BinaryOp::Or, 1),
        TokenKind::Keyword(Keyword::And) => (BinaryOp::And, 2),
        TokenKind::Equal => (BinaryOp::Equal, COMPARISON),
        TokenKind::NotEqual => (BinaryOp::NotEqual, COMPARISON),
        TokenKind::Less => (BinaryOp::Less, COMPARISON),
        TokenKind::LessOrEqual => (BinaryOp::LessOrEqual, COMPARISON),
        TokenKind::Greater => (BinaryOp::Greater, COMPARISON),
        TokenKind::GreaterOrEqual => (BinaryOp::GreaterOrEqual, COMPARISON),
        TokenKind::Plus => (BinaryOp::Add, 4),
        TokenKind::Minus => (BinaryOp::Subtract, 4),
        TokenKind::Star => (BinaryOp::Multiply, 5),
        TokenKind::Slash => (BinaryOp::Divide, 5),
        TokenKind::Percent => (BinaryOp::Remainder, 5),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> Expr<'a> {
        self.binary(0)
    }

    pub fn boxed_expression(&mut self) -> &'a Expr<'a> {
        self.arena.alloc(self.binary(0))
    }

    /// Makes a node whose highest child is `below` high.
    #[inline]
    pub fn node(&mut self, kind: ExprKind<'a>, start: Span, below: usize) -> Expr<'a> {
        self.height = below + 1;
        if self.depth + self.height >= MAX_TREE_DEPTH - 1 {
            self.give_up();
            return self.broken();
        }
        Expr { kind, span: self.since(start) }
    }

    /// What stands in the place of an expression that could not be read.
    fn broken(&mut self) -> Expr<'a> {
        self.height = 1;
        let span = Span { start: self.previous.end, end: self.previous.end };
        Expr { kind: ExprKind::Opaque { construct: "syntax error", parts: &[] }, span }
    }

    fn binary(&mut self, weakest: u8) -> Expr<'a> {
        let start = self.token.span;
        let mut left = self.unary();
        while let Some((operator, strength)) = binary_operator(self.token.kind)
            && strength >= weakest
        {
            let height = self.height;
            if height > MAX_NESTING {
                return self.long_chain(left, start, weakest);
            }
            self.advance();
            let right = self.arena.alloc(self.binary(strength + 1));
            let kind = ExprKind::Binary { operator, left: self.arena.alloc(left), right };
            left = self.node(kind, start, height.max(self.height));
        }
        left
    }

    /// Generated code can join thousands of operands. It is valid, so the rest goes into a flat list.
    #[cold]
    fn long_chain(&mut self, first: Expr<'a>, start: Span, weakest: u8) -> Expr<'a> {
        let (mut parts, mut height) = (vec![first], self.height);
        while binary_operator(self.token.kind).is_some_and(|(_, strength)| strength >= weakest) {
            self.advance();
            parts.push(self.unary());
            height = height.max(self.height);
        }
        let parts = self.arena.alloc_slice_copy(&parts);
        self.node(ExprKind::Opaque { construct: "a very long chain of operators", parts }, start, height)
    }

    #[inline]
    pub fn unary(&mut self) -> Expr<'a> {
        let kind = self.token.kind;
        match kind {
            TokenKind::Keyword(Keyword::Not) => self.prefix(UnaryOp::Not, COMPARISON),
            TokenKind::Minus => self.prefix(UnaryOp::Negate, SIGN),
            TokenKind::Plus => self.prefix(UnaryOp::Plus, SIGN),
            TokenKind::Keyword(Keyword::Await) if self.at_await() => self.prefix(UnaryOp::Await, SIGN),
            _ => self.postfix(),
        }
    }

    /// Outside an asynchronous method `Ждать` is a plain name, unless it is clearly meant otherwise.
    #[cold]
    fn at_await(&mut self) -> bool {
        if !self.scope.is_async && self.peek(1).kind == TokenKind::Identifier {
            let message = Message::new("syntax-await-outside-async").with("found", self.found());
            self.errors.add(self.token.span, message.with("keyword", self.spell(Keyword::Async)));
            return true;
        }
        self.scope.is_async
    }

    fn prefix(&mut self, operator: UnaryOp, weakest: u8) -> Expr<'a> {
        let start = self.advance();
        self.descend();
        let operand = self.arena.alloc(self.binary(weakest));
        self.depth -= 1;
        self.node(ExprKind::Unary { operator, operand }, start, self.height)
    }

    fn postfix(&mut self) -> Expr<'a> {
        let start = self.token.span;
        let mut value = self.primary();
        loop {
            let height = self.height;
            let kind = match self.token.kind {
                TokenKind::Dot => {
                    self.advance();
                    let (object, name) = (&*self.arena.alloc(value), self.member_name());
                    if self.at(TokenKind::OpenParen) {
                        let callee = Callee::Method { object, name, null_safe: false };
                        ExprKind::Call { callee, arguments: self.arguments() }
                    } else {
                        ExprKind::Member { object, name, null_safe: false }
                    }
                }
                TokenKind::OpenBracket => {
                    let index = self.bracketed(TokenKind::CloseBracket, "]");
                    ExprKind::Index { object: self.arena.alloc(value), index: Some(self.arena.alloc(index)) }
                }
                _ => return value,
            };
            value = self.node(kind, start, height.max(self.height));
        }
    }

    #[inline]
    fn member_name(&mut self) -> Name<'a> {
        match self.token.kind {
            TokenKind::Identifier => self.take_name(),
            // A block keyword on the next line means that the name has not been typed yet.
            kind @ TokenKind::Keyword(_)
                if !is_boundary(kind) || !self.starts_line() || self.peek(1).kind == TokenKind::OpenParen =>
            {
                self.take_name()
            }
            _ => self.expect_name(),
        }
    }

    fn primary(&mut self) -> Expr<'a> {
        let Token { kind, span: start } = self.token;
        let literal = match kind {
            TokenKind::Identifier if self.peek(1).kind == TokenKind::Identifier && self.repair_prefix() => {
                return self.unary();
            }
            TokenKind::Identifier => return self.name_or_call(),
            TokenKind::String => {
                while self.peek(1).kind == TokenKind::String {
                    self.advance();
                }
                Literal::Quoted(self.text(start.to(self.token.span)))
            }
            TokenKind::Number => Literal::Number(self.text(start).trim_end_matches('.')),
            TokenKind::Date => Literal::Date(self.text(start).trim_matches('\'')),
            TokenKind::Keyword(Keyword::True) => Literal::Bool(true),
            TokenKind::Keyword(Keyword::False) => Literal::Bool(false),
            TokenKind::Keyword(Keyword::Undefined) => Literal::Undefined,
            TokenKind::Keyword(Keyword::Null) => Literal::Null,
            TokenKind::Keyword(Keyword::New) => return self.new_object(),
            TokenKind::Keyword(keyword) if keyword.is_soft() => return self.name_or_call(),
            TokenKind::OpenParen => return self.bracketed(TokenKind::CloseParen, ")"),
            TokenKind::Question => return self.conditional(),
            _ => {
                self.missing(Message::new("syntax-expected-expression"));
                return self.broken();
            }
        };
        self.advance();
        self.node(ExprKind::Literal(literal), start, 0)
    }

    /// Two names in a row: the first may be `Не` or `Новый` with a Latin letter in it.
    #[cold]
    fn repair_prefix(&mut self) -> bool {
        let meant = spelling::lookalike(self.text(self.token.span));
        self.repair_keyword(|keyword| keyword == Keyword::New || keyword == Keyword::Not && meant.is_some())
    }

    #[inline]
    fn name_or_call(&mut self) -> Expr<'a> {
        let name = self.take_name();
        if !self.at(TokenKind::OpenParen) {
            return self.node(ExprKind::Variable(name.text), name.span, 0);
        }
        let arguments = self.arguments();
        self.node(ExprKind::Call { callee: Callee::Function(name), arguments }, name.span, self.height)
    }

    fn new_object(&mut self) -> Expr<'a> {
        let start = self.advance();
        let class = (!self.at(TokenKind::OpenParen)).then(|| self.expect_name());
        self.height = 0;
        let arguments = if self.at(TokenKind::OpenParen) { self.arguments() } else { &[] };
        self.node(ExprKind::New { class, arguments }, start, self.height)
    }

    fn conditional(&mut self) -> Expr<'a> {
        let start = self.advance();
        self.height = 0;
        let parts = if self.at(TokenKind::OpenParen) { self.arguments() } else { &[] };
        let kind = match parts {
            [condition, then, otherwise]
                if !parts.iter().any(|part| matches!(part.kind, ExprKind::Skipped)) =>
            {
                ExprKind::Conditional { condition, then: Some(then), otherwise }
            }
            _ => {
                self.error(self.since(start), Message::new("syntax-conditional-parts"));
                ExprKind::Opaque { construct: "syntax error", parts }
            }
        };
        self.node(kind, start, self.height)
    }

    fn bracketed(&mut self, closer: TokenKind, spelling: &'static str) -> Expr<'a> {
        self.advance();
        self.descend();
        let inner = self.expression();
        self.depth -= 1;
        self.expect(closer, spelling);
        inner
    }

    /// A list in parentheses. Leaves the height of its highest item in `self.height`.
    pub fn arguments(&mut self) -> &'a [Expr<'a>] {
        self.advance();
        if self.eat(TokenKind::CloseParen) {
            self.height = 0;
            return &[];
        }
        self.descend();
        let (first, mut height) = (self.expressions.len(), 1);
        loop {
            let argument = if self.at(TokenKind::Comma) || self.at(TokenKind::CloseParen) {
                let at = self.token.span.start;
                Expr { kind: ExprKind::Skipped, span: Span { start: at, end: at } }
            } else {
                let argument = self.expression();
                height = height.max(self.height);
                argument
            };
            self.expressions.push(argument);
            if !self.eat(TokenKind::Comma) {
                break;
            }
        }
        self.depth -= 1;
        self.height = height;
        self.close_list();
        let arguments = self.arena.alloc_slice_copy(&self.expressions[first..]);
        self.expressions.truncate(first);
        arguments
    }

    #[inline]
    pub fn close_list(&mut self) {
        if self.eat(TokenKind::CloseParen) {
            return;
        }
        if is_boundary(self.token.kind) || self.at_keyword(Keyword::Then) || self.at_keyword(Keyword::Do) {
            self.expect(TokenKind::CloseParen, ")");
        } else {
            self.missing(Message::new("syntax-expected-comma"));
        }
    }
}
