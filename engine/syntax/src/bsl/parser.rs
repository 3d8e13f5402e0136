//! The parser's state, its cursor over the tokens, and how it reports what it did not expect.

use super::{
    KEYWORDS, Keyword,
    module::Scope,
    spelling,
    token::{Token, TokenKind},
};
use crate::{
    Arena, MAX_NESTING, Message, Span,
    errors::Errors,
    tree::{Expr, Method, Name, Stmt},
};

pub(super) struct Parser<'a> {
    pub arena: &'a Arena,
    pub source: &'a str,
    pub errors: Errors,
    tokens: Vec<Token>,
    position: usize,
    pub token: Token,
    /// The span of the token before the current one.
    pub previous: Span,
    /// Open blocks and brackets.
    pub depth: usize,
    /// The height of the expression parsed last.
    pub height: usize,
    /// Set by an error until the statement ends, so that one mistake gives one message.
    pub recovering: bool,
    pub scope: Scope<'a>,
    /// The keywords that opened the blocks which are still open.
    pub open: Vec<(Keyword, Span)>,
    /// Which `#Если` and which of its branches the parser is in, outermost first.
    pub branches: Vec<(u32, u32)>,
    pub variables: Vec<Name<'a>>,
    pub methods: Vec<Method<'a>>,
    /// For each method, `branches` at its place.
    pub method_branches: Vec<&'a [(u32, u32)]>,
    /// Lists grow on these stacks and move to the arena when complete.
    pub statements: Vec<Stmt<'a>>,
    pub expressions: Vec<Expr<'a>>,
}

impl<'a> Parser<'a> {
    pub fn new(arena: &'a Arena, source: &'a str, tokens: Vec<Token>, errors: Errors) -> Self {
        let token = tokens[0];
        Self {
            arena,
            source,
            errors,
            tokens,
            position: 0,
            token,
            previous: Span { start: token.span.start, end: token.span.start },
            depth: 0,
            height: 0,
            recovering: false,
            scope: Scope::default(),
            open: Vec::new(),
            branches: Vec::new(),
            variables: Vec::new(),
            methods: Vec::new(),
            method_branches: Vec::new(),
            statements: Vec::new(),
            expressions: Vec::new(),
        }
    }

    #[inline]
    pub fn at(&self, kind: TokenKind) -> bool {
        self.token.kind == kind
    }

    #[inline]
    pub fn at_keyword(&self, keyword: Keyword) -> bool {
        self.at(TokenKind::Keyword(keyword))
    }

    #[inline]
    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// Steps over the current token and returns its span.
    #[inline]
    pub fn advance(&mut self) -> Span {
        self.previous = self.token.span;
        if let Some(&next) = self.tokens.get(self.position + 1) {
            self.position += 1;
            self.token = next;
        }
        self.previous
    }

    #[inline]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.eat(TokenKind::Keyword(keyword))
    }

    #[inline]
    pub fn text(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    /// From `start` to the last token read.
    #[inline]
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous.end.max(start.start) }
    }

    #[inline]
    pub fn take_name(&mut self) -> Name<'a> {
        let span = self.advance();
        Name { text: self.text(span), span }
    }

    /// The name in a label or an annotation, without its sign.
    pub fn take_signed_name(&mut self) -> Name<'a> {
        let span = self.advance();
        let text = self.text(span)[1..].trim_start();
        Name { text, span: Span { start: span.end - text.len() as u32, end: span.end } }
    }

    pub fn expect_name(&mut self) -> Name<'a> {
        match self.token.kind {
            TokenKind::Identifier => self.take_name(),
            TokenKind::Keyword(keyword) if keyword.is_soft() => self.take_name(),
            TokenKind::Keyword(_) if !self.starts_line() => {
                self.reserved_word();
                self.take_name()
            }
            _ => {
                self.missing(Message::new("syntax-expected-name"));
                Name { text: "", span: Span { start: self.previous.end, end: self.previous.end } }
            }
        }
    }

    #[cold]
    pub fn reserved_word(&mut self) {
        self.error(self.token.span, Message::new("syntax-reserved-word").with("found", self.found()));
    }

    #[inline]
    pub fn expect(&mut self, kind: TokenKind, spelling: &'static str) {
        if !self.eat(kind) {
            self.missing(Message::new("syntax-expected").with("expected", spelling));
        }
    }

    #[inline]
    pub fn expect_keyword(&mut self, keyword: Keyword) {
        if self.eat_keyword(keyword) {
            self.recovering = false;
        } else {
            self.recover_keyword(keyword);
        }
    }

    #[cold]
    fn recover_keyword(&mut self, keyword: Keyword) {
        if !self.repair_keyword(|meant| meant == keyword) {
            self.missing(Message::new("syntax-expected").with("expected", self.spell(keyword)));
            let is_swapped = matches!(self.token.kind, TokenKind::Keyword(Keyword::Then | Keyword::Do));
            let ahead = (0..100)
                .take_while(|&ahead| !is_boundary(self.peek(ahead).kind))
                .position(|ahead| self.peek(ahead).kind == TokenKind::Keyword(keyword));
            if ahead.is_none() && is_swapped && matches!(keyword, Keyword::Then | Keyword::Do) {
                self.advance();
            }
            for _ in 0..ahead.unwrap_or(0) {
                self.advance();
            }
        }
        self.eat_keyword(keyword);
        self.recovering &= !matches!(keyword, Keyword::Then | Keyword::Do);
    }

    /// If the current word is a misspelling of a keyword that `fits`, reports it and reads it as that keyword.
    #[cold]
    pub fn repair_keyword(&mut self, fits: impl Fn(Keyword) -> bool) -> bool {
        if !self.at(TokenKind::Identifier) || self.errors.is_full() {
            return false;
        }
        let (word, next) = (self.text(self.token.span), self.peek(1));
        let joined = Keyword::from_word(&format!("{word}{}", self.text(next.span)));
        let slip = || {
            KEYWORDS
                .iter()
                .map(|entry| entry.0)
                .find(|&meant| fits(meant) && spelling::is_slip_for(word, meant))
        };
        let (keyword, message) = if let Some(keyword) = spelling::lookalike(word).filter(|&meant| fits(meant))
        {
            (keyword, Message::new("syntax-mixed-alphabets"))
        } else if let Some(keyword) = joined.filter(|&meant| fits(meant)) {
            let start = self.advance();
            self.token.span = start.to(next.span);
            (keyword, Message::new("syntax-misspelt-keyword"))
        } else if let Some(keyword) = slip() {
            (keyword, Message::new("syntax-misspelt-keyword"))
        } else {
            return false;
        };
        let meant = self.spell(keyword);
        self.errors.add(self.token.span, message.with("found", self.found()).with("meant", meant));
        self.token.kind = TokenKind::Keyword(keyword);
        true
    }

    /// A keyword in the spelling that the module uses.
    pub fn spell(&self, keyword: Keyword) -> &'static str {
        if self.is_english() { keyword.english() } else { keyword.russian() }
    }

    fn is_english(&self) -> bool {
        let is_telling =
            |token: &&Token| matches!(token.kind, TokenKind::Keyword(keyword) if keyword != Keyword::Null);
        let nearest = self.tokens[..=self.position].iter().rev().take(200).find(is_telling);
        self.text(nearest.map_or(self.previous, |token| token.span)).is_ascii()
    }

    /// The start of the current token, for a message.
    pub fn found(&self) -> String {
        self.text(self.token.span).chars().take_while(|c| !c.is_control()).take(40).collect()
    }

    pub fn starts_line(&self) -> bool {
        let gap = self.source.get(self.previous.end as usize..self.token.span.start as usize);
        gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Reports a mistake that leaves the parser unsure of the rest of the statement.
    #[cold]
    pub fn error(&mut self, span: Span, message: Message) {
        // What the lexer has reported here, such as an unclosed string, is the cause.
        if !self.recovering && !self.errors.any_within(self.previous.to(self.token.span)) {
            self.errors.add(span, message);
        }
        self.recovering = true;
    }

    /// Reports that something should have followed the last token read.
    #[cold]
    pub fn missing(&mut self, message: Message) {
        let is_far = self.at(TokenKind::End) || self.starts_line();
        self.error(if is_far { self.previous } else { self.token.span }, message);
    }

    #[cold]
    pub fn unexpected(&mut self) {
        self.error(self.token.span, Message::new("syntax-unexpected").with("found", self.found()));
    }

    /// Opens a block or a bracket. Past the limit, the rest of the text is given up.
    #[inline]
    pub fn descend(&mut self) {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            self.give_up();
        }
    }

    #[cold]
    pub fn give_up(&mut self) {
        self.errors.too_deep(self.previous);
        self.position = self.tokens.len() - 1;
        self.token = self.tokens[self.position];
    }
}

/// Whether the token cannot be part of an expression, so that recovery must not skip it.
pub(super) fn is_boundary(kind: TokenKind) -> bool {
    match kind {
        TokenKind::Keyword(keyword) => {
            keyword.ends_block()
                || keyword.starts_statement()
                || matches!(keyword, Keyword::Procedure | Keyword::Function)
        }
        TokenKind::Semicolon | TokenKind::Directive(_) | TokenKind::Annotation | TokenKind::End => true,
        _ => false,
    }
}
