//! The 1C:Enterprise language.
//!
//! The lexer makes tokens, the preprocessor settles the directives that the tree has no place for,
//! and a recursive-descent parser builds the tree.

mod blanks;
mod block;
mod expression;
mod keyword;
mod lexer;
mod module;
mod parser;
mod preprocessor;
mod spelling;
mod statement;
mod string;
mod token;

pub use keyword::{KEYWORDS, Keyword};
pub use string::unquote;
pub use token::{Directive, Token, TokenKind};

use crate::{
    Arena, Language, SyntaxError,
    errors::Errors,
    tree::{Expr, Module},
};
use parser::Parser;

/// Parses a module. Its `errors` hold what the platform's compiler would refuse, in source order.
pub fn parse<'a>(arena: &'a Arena, source: &'a str) -> Module<'a> {
    if let Some(refused) = Module::refuse_if_too_long(Language::Bsl, source) {
        return refused;
    }
    let mut errors = Errors::default();
    let lexed = lexer::lex(source, 0, &mut errors);
    let mut tokens = lexed.tokens;
    if lexed.has_directives {
        preprocessor::settle(arena, source, &mut tokens, &mut errors);
    }
    Parser::new(arena, source, tokens, errors).module(lexed.comments)
}

/// Parses a text that is one expression, as `Вычислить` takes it.
pub fn parse_expression<'a>(arena: &'a Arena, source: &'a str) -> (&'a Expr<'a>, Vec<SyntaxError>) {
    let mut errors = Errors::default();
    let tokens = lexer::lex(source, 0, &mut errors).tokens;
    let mut parser = Parser::new(arena, source, tokens, errors);
    let expression = parser.boxed_expression();
    if !parser.at(TokenKind::End) {
        parser.unexpected();
    }
    (expression, parser.errors.finish())
}

/// Every token and comment, in order. What lies between them is white space or a stray character.
pub fn tokens(source: &str) -> Vec<Token> {
    let lexer::Lexed { mut tokens, comments, .. } = lexer::lex(source, 0, &mut Errors::default());
    tokens.pop();
    tokens.extend(comments.into_iter().map(|span| Token { kind: TokenKind::Comment, span }));
    tokens.sort_by_key(|token| token.span.start);
    tokens
}
