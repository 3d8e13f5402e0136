//! Query text to tokens.

use super::{Error, ErrorKind, Keyword};
use crate::{Case, Span};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum QueryTokenKind {
    Word(Option<Keyword>),
    Number,
    Text,
    Sign,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: QueryTokenKind,
    pub span: Span,
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Error> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run = |keep: fn(char) -> bool| rest.find(|c| !keep(c)).unwrap_or(rest.len());
        let unclosed = Error { span: Span::new(start, text.len()), kind: ErrorKind::Unexpected };
        let (kind, length) = match first {
            _ if first.is_whitespace() => (None, run(char::is_whitespace)),
            '/' if rest.starts_with("//") => (None, run(|c| c != '\n')),
            // Braces hold hints for the report builder, which a plain query ignores.
            '{' => (None, rest.find('}').ok_or(unclosed)? + 1),
            '"' => (Some(QueryTokenKind::Text), text_length(rest).ok_or(unclosed)?),
            '0'..='9' => (Some(QueryTokenKind::Number), run(|c| c.is_ascii_digit() || c == '.')),
            _ if first.is_alphabetic() || first == '_' => {
                let length = run(|c| c.is_alphanumeric() || c == '_');
                let word = rest[..length].upper();
                let keyword = if word == "ON" { Some(Keyword::By) } else { Keyword::find(&word) };
                (Some(QueryTokenKind::Word(keyword)), length)
            }
            _ if ["<>", "<=", ">="].iter().any(|sign| rest.starts_with(sign)) => {
                (Some(QueryTokenKind::Sign), 2)
            }
            _ => (Some(QueryTokenKind::Sign), first.len_utf8()),
        };
        if let Some(kind) = kind {
            tokens.push(Token { kind, span: Span::new(start, start + length) });
        }
        start += length;
    }
    tokens.push(Token { kind: QueryTokenKind::End, span: Span::new(start, start) });
    Ok(tokens)
}

/// The length of a string literal, in which two quotes stand for one.
fn text_length(rest: &str) -> Option<usize> {
    let mut end = 0;
    while rest[end..].starts_with('"') {
        end += rest[end + 1..].find('"')? + 2;
    }
    Some(end)
}
