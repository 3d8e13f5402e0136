//! Splits SQL into tokens. Quotes and comments differ between the dialects.

use super::SqlDialect;
use crate::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SqlTokenKind {
    Word,
    QuotedName,
    Number,
    Text,
    Variable,
    /// PostgreSQL's `$1`.
    Parameter,
    Symbol,
    /// A string, name or comment that runs to the end of the text.
    Unclosed,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: SqlTokenKind,
    pub span: Span,
}

pub fn tokens(text: &str, dialect: SqlDialect) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let (kind, length) = next(&text[start..], dialect == SqlDialect::MySql);
        tokens.extend(kind.map(|kind| Token { kind, span: Span::new(start, start + length) }));
        start += length;
    }
    tokens.push(Token { kind: SqlTokenKind::End, span: Span::new(start, start) });
    tokens
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$' || !(c.is_ascii() || is_space(c))
}

fn run(text: &str, accepts: fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

/// The kind and length of the first token; blanks and comments have no kind.
fn next(rest: &str, mysql: bool) -> (Option<SqlTokenKind>, usize) {
    let bytes = rest.as_bytes();
    let line = || (None, run(rest, |c| c != '\n' && c != '\r'));
    let quoted = |kind, escapes| match closing_quote(bytes, escapes) {
        Some(end) => (Some(kind), end + 1),
        None => (Some(SqlTokenKind::Unclosed), rest.len()),
    };
    match bytes {
        _ if rest.starts_with(is_space) => (None, run(rest, is_space)),
        // MySQL reads `1--1` as a subtraction.
        [b'-', b'-', after @ ..] if !mysql || !after.first().is_some_and(u8::is_ascii_digit) => line(),
        [b'#', ..] if mysql => line(),
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(end) => (None, end + 4),
            None => (Some(SqlTokenKind::Unclosed), rest.len()),
        },
        // What `pg_dump` puts around its output, for `psql` alone.
        _ if !mysql && (rest.starts_with("\\restrict") || rest.starts_with("\\unrestrict")) => line(),
        [b'E' | b'e', b'\'', ..] if !mysql => match closing_quote(&bytes[1..], true) {
            Some(end) => (Some(SqlTokenKind::Text), end + 2),
            None => (Some(SqlTokenKind::Unclosed), rest.len()),
        },
        [b'$', b'0'..=b'9', ..] if !mysql => {
            (Some(SqlTokenKind::Parameter), 1 + run(&rest[1..], |c| c.is_ascii_digit()))
        }
        [b'$', ..] if !mysql && let Some(tag) = dollar_tag(rest) => match rest[tag.len()..].find(tag) {
            Some(end) => (Some(SqlTokenKind::Text), end + 2 * tag.len()),
            None => (Some(SqlTokenKind::Unclosed), rest.len()),
        },
        [b'\'', ..] => quoted(SqlTokenKind::Text, mysql),
        [b'"', ..] if mysql => quoted(SqlTokenKind::Text, true),
        [b'"', ..] => quoted(SqlTokenKind::QuotedName, false),
        [b'`', ..] if mysql => quoted(SqlTokenKind::QuotedName, false),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let digits = |text| run(text, |c| c.is_ascii_digit());
            let whole = digits(rest);
            let fraction = rest[whole..].strip_prefix('.').map_or(0, |after| 1 + digits(after));
            (Some(SqlTokenKind::Number), whole + fraction)
        }
        [b':', ..] if rest[1..].starts_with(is_word) => {
            (Some(SqlTokenKind::Variable), 1 + run(&rest[1..], is_word))
        }
        _ if rest.starts_with(is_word) => (Some(SqlTokenKind::Word), run(rest, is_word)),
        [b'<', b'=', b'>', ..] | [b'-', b'>', b'>', ..] => (Some(SqlTokenKind::Symbol), 3),
        [b'<', b'=' | b'>', ..] | [b'-', b'>', ..] | [b'>' | b'!' | b':', b'=', ..] => {
            (Some(SqlTokenKind::Symbol), 2)
        }
        [first @ (b'|' | b':' | b'@' | b'&' | b'<' | b'>'), second, ..] if first == second => {
            (Some(SqlTokenKind::Symbol), 2)
        }
        _ => (Some(SqlTokenKind::Symbol), 1),
    }
}

/// The `$tag$` that opens a string.
fn dollar_tag(rest: &str) -> Option<&str> {
    let end = 1 + run(&rest[1..], |c| c != '$' && is_word(c));
    rest[end..].starts_with('$').then(|| &rest[..=end])
}

fn closing_quote(bytes: &[u8], escapes: bool) -> Option<usize> {
    let quote = bytes[0];
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' if escapes => at += 2,
            byte if byte != quote => at += 1,
            _ if bytes.get(at + 1) == Some(&quote) => at += 2,
            _ => return Some(at),
        }
    }
}

/// The content of a closed string or quoted name.
pub fn unquote(token: &str, escapes: bool) -> String {
    if let Some(tag) = token.starts_with('$').then(|| dollar_tag(token)).flatten() {
        return token[tag.len()..token.len() - tag.len()].to_owned();
    }
    let (token, escapes) = token.strip_prefix(['E', 'e']).map_or((token, escapes), |token| (token, true));
    let quote = char::from(token.as_bytes()[0]);
    let mut content = String::new();
    let mut chars = token[1..token.len() - 1].chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' if escapes => match chars.next() {
                Some('n') => content.push('\n'),
                Some('r') => content.push('\r'),
                Some('t') => content.push('\t'),
                Some('0') => content.push('\0'),
                Some('Z') => content.push('\u{1a}'),
                Some(wildcard @ ('%' | '_')) => content.extend(['\\', wildcard]),
                other => content.extend(other),
            },
            _ if c == quote => content.extend(chars.next()),
            _ => content.push(c),
        }
    }
    content
}
