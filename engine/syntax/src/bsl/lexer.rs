//! Text to tokens. The habits of other languages are reported here and read as what was meant.

use super::blanks::{deletion_end, is_blank, line_end, skip_indent};
use super::{
    Keyword, string,
    token::{Directive, Token, TokenKind},
};
use crate::{Message, Span, errors::Errors};

pub(super) struct Lexed {
    /// Always ends with [`TokenKind::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub has_directives: bool,
}

/// A token, or nothing for text that is skipped, and where it ends.
type Scanned = (Option<TokenKind>, usize);

/// Reads `text` from `at` to its end.
pub(super) fn lex(text: &str, mut at: usize, errors: &mut Errors) -> Lexed {
    use TokenKind::*;
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::with_capacity((text.len() - at) / 12 + 1);
    let mut comments = Vec::with_capacity((text.len() - at) / 256);
    let mut has_directives = false;
    loop {
        at = skip_indent(bytes, at);
        let Some(&byte) = bytes.get(at) else { break };
        let next = bytes.get(at + 1).copied().unwrap_or(0);
        let (kind, end) = match byte {
            0xD0 | 0xD1 | b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                let end = word_end(text, at);
                let is_member =
                    at > 0 && bytes[at - 1] == b'.' && tokens.last().is_some_and(|t| t.kind == Dot);
                let keyword = if is_member { None } else { super::Keyword::from_word(&text[at..end]) };
                (keyword.map_or(Identifier, Keyword), end)
            }
            b'/' if next == b'/' => {
                let end = line_end(bytes, at);
                comments.push(Span::new(at, end));
                at = end;
                continue;
            }
            b'"' => (String, string::end(text, at).unwrap_or_else(|end| unclosed(at, end, errors))),
            b'0'..=b'9' => (Number, number_end(bytes, at)),
            b'.' => (Dot, at + 1),
            b',' => (Comma, at + 1),
            b';' => (Semicolon, at + 1),
            b'(' => (OpenParen, at + 1),
            b')' => (CloseParen, at + 1),
            b'[' => (OpenBracket, at + 1),
            b']' => (CloseBracket, at + 1),
            b'=' if next != b'=' => (Equal, at + 1),
            b'+' => (Plus, at + 1),
            b'-' => (Minus, at + 1),
            b'*' => (Star, at + 1),
            b'/' if next != b'*' => (Slash, at + 1),
            b'%' => (Percent, at + 1),
            b'?' => (Question, at + 1),
            b':' if next != b'=' => (Colon, at + 1),
            b'<' if next == b'>' => (NotEqual, at + 2),
            b'<' if next == b'=' => (LessOrEqual, at + 2),
            b'<' => (Less, at + 1),
            b'>' if next == b'=' => (GreaterOrEqual, at + 2),
            b'>' => (Greater, at + 1),
            b'\'' => (Date, date_end(text, at, errors)),
            b'#' => {
                has_directives = true;
                directive(text, at, errors)
            }
            _ => match rare(text, at, errors) {
                (Some(kind), end) => (kind, end),
                (None, end) => {
                    at = end;
                    continue;
                }
            },
        };
        tokens.push(Token { kind, span: Span::new(at, end) });
        at = end;
    }
    tokens.push(Token { kind: End, span: Span::new(text.len(), text.len()) });
    Lexed { tokens, comments, has_directives }
}

#[inline]
pub(super) fn word_end(text: &str, mut at: usize) -> usize {
    // A Russian letter is two bytes, the first of them D0 or D1, so eight letters are tested at once.
    const EACH_PAIR: u128 = u128::MAX / 0xFFFF;
    let bytes = text.as_bytes();
    loop {
        while let Some(chunk) = bytes[at..].first_chunk::<16>() {
            let others = (u128::from_le_bytes(*chunk) & (0xFE * EACH_PAIR)) ^ (0xD0 * EACH_PAIR);
            if others != 0 {
                at += others.trailing_zeros() as usize / 16 * 2;
                break;
            }
            at += 16;
        }
        match bytes.get(at) {
            Some(byte) if byte.is_ascii_alphanumeric() || *byte == b'_' => at += 1,
            Some(0xD0 | 0xD1) => at += 2,
            Some(0x80..) => match text[at..].chars().next() {
                Some(letter) if letter.is_alphabetic() => at += letter.len_utf8(),
                _ => return at,
            },
            _ => return at,
        }
    }
}

fn number_end(bytes: &[u8], at: usize) -> usize {
    let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let end = digits(at);
    if bytes.get(end) == Some(&b'.') { digits(end + 1) } else { end }
}

fn unclosed(start: usize, end: usize, errors: &mut Errors) -> usize {
    errors.add(Span::new(start, end), Message::new("syntax-unclosed-string"));
    end
}

fn date_end(text: &str, start: usize, errors: &mut Errors) -> usize {
    let rest = &text.as_bytes()[start + 1..];
    let length = memchr::memchr3(b'\'', b'\n', b'\r', rest).unwrap_or(rest.len());
    let closed = rest.get(length) == Some(&b'\'');
    let end = start + 1 + length + usize::from(closed);
    // The platform ignores everything but the digits.
    let digits = rest[..length].iter().filter(|byte| byte.is_ascii_digit()).count();
    if !closed || !(8..=14).contains(&digits) {
        errors.add(Span::new(start, end), Message::new("syntax-bad-date"));
    }
    end
}

fn directive(text: &str, start: usize, errors: &mut Errors) -> (TokenKind, usize) {
    let (directive, word) = Directive::read(&text[start..]);
    let line = &text[start..line_end(text.as_bytes(), start)];
    let code = memchr::memmem::find(line.as_bytes(), b"//").map_or(line, |comment| &line[..comment]);
    let mut end = start + code.trim_end().len();
    let span = Span::new(start, start + word);
    match directive {
        Directive::Delete => {
            end = deletion_end(text, start).unwrap_or_else(|| {
                let closer =
                    if text[span.range()].is_ascii() { "#EndDelete" } else { "#КонецУдаления" };
                let message = Message::new("syntax-unclosed-block");
                errors.add(span, message.with("opener", &text[span.range()]).with("closer", closer));
                text.len()
            });
        }
        Directive::Unknown => {
            errors.add(span, Message::new("syntax-unknown-directive").with("found", &text[span.range()]));
        }
        _ => {}
    }
    (TokenKind::Directive(directive), end)
}

/// Labels, annotations, other alphabets, and mistakes.
#[cold]
fn rare(text: &str, at: usize, errors: &mut Errors) -> Scanned {
    const FOREIGN: [(&str, TokenKind, &str); 12] = [
        ("===", TokenKind::Equal, "="),
        ("==", TokenKind::Equal, "="),
        (":=", TokenKind::Equal, "="),
        ("!==", TokenKind::NotEqual, "<>"),
        ("!=", TokenKind::NotEqual, "<>"),
        ("≠", TokenKind::NotEqual, "<>"),
        ("&&", TokenKind::Keyword(Keyword::And), "И (And)"),
        ("||", TokenKind::Keyword(Keyword::Or), "Или (Or)"),
        ("!", TokenKind::Keyword(Keyword::Not), "Не (Not)"),
        ("–", TokenKind::Minus, "-"),
        ("—", TokenKind::Minus, "-"),
        ("−", TokenKind::Minus, "-"),
    ];
    let rest = &text[at..];
    let first = rest.chars().next().unwrap_or(' ');
    let after = at + first.len_utf8();
    if is_blank(first) {
        return (None, after);
    }
    if first.is_alphabetic() {
        return (Some(TokenKind::Identifier), word_end(text, at));
    }
    if matches!(first, '&' | '~') {
        let name = text.len() - text[after..].trim_start_matches([' ', '\t']).len();
        let end = word_end(text, name);
        if end > name {
            return (Some(if first == '&' { TokenKind::Annotation } else { TokenKind::Label }), end);
        }
    }
    if errors.is_full() {
        return (None, after);
    }
    let (message, kind, end) =
        if let Some(&(found, kind, meant)) = FOREIGN.iter().find(|(found, ..)| rest.starts_with(found)) {
            let message = Message::new("syntax-foreign-operator").with("found", found).with("meant", meant);
            (message, Some(kind), at + found.len())
        } else {
            let line = &text[after..line_end(text.as_bytes(), after)];
            match first {
                '«' | '“' | '”' | '„' | '‘' | '’' | '`' => {
                    let closer = line.char_indices().find(|(_, quote)| "»“”’`\"".contains(*quote));
                    let length = closer.map_or(0, |(index, quote)| index + quote.len_utf8());
                    (Message::new("syntax-curly-quotes"), Some(TokenKind::String), after + length)
                }
                '/' => {
                    let end = rest.find("*/").map_or(after + line.len(), |length| at + length + 2);
                    (Message::new("syntax-block-comment"), None, end)
                }
                '|' => (Message::new("syntax-stray-bar"), None, after + line.len()),
                '{' | '}' => (Message::new("syntax-braces"), None, after),
                _ => {
                    let code = format!("U+{:04X}", first as u32);
                    let shown = if first.is_control() { code } else { format!("{first} ({code})") };
                    (Message::new("syntax-stray-character").with("found", shown), None, after)
                }
            }
        };
    errors.add(Span::new(at, end), message);
    (kind, end)
}
