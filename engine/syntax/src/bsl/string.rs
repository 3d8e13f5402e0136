//! String literals. One may run over many lines, with comments and directives between them.

use super::{
    blanks::{deletion_end, is_blank, line_end, skip_indent},
    token::Directive,
};
use std::borrow::Cow;

/// Skips white space, comments and directives, as may stand between the lines of a string.
fn skip_gap(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        at = skip_indent(bytes, at);
        at = match bytes.get(at) {
            Some(b'/') if bytes.get(at + 1) == Some(&b'/') => line_end(bytes, at),
            Some(b'#') => match Directive::read(&text[at..]).0 {
                Directive::Delete => deletion_end(text, at).unwrap_or(text.len()),
                _ => line_end(bytes, at),
            },
            Some(0x80..) => match text[at..].chars().next() {
                Some(blank) if is_blank(blank) => at + blank.len_utf8(),
                _ => return at,
            },
            _ => return at,
        };
    }
}

/// Where the string that opens at `start` ends. If it is never closed, the error is where its last line ends.
pub(super) fn end(text: &str, start: usize) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let mut at = start + 1;
    loop {
        at += memchr::memchr3(b'"', b'\n', b'\r', &bytes[at..]).ok_or(bytes.len())?;
        if bytes[at] != b'"' {
            let next = skip_gap(text, at);
            if bytes.get(next) != Some(&b'|') {
                return Err(at);
            }
            at = next + 1;
        } else if bytes.get(at + 1) == Some(&b'"') {
            at += 2;
        } else {
            return Ok(at + 1);
        }
    }
}

/// The value of a [`Literal::Quoted`](crate::tree::Literal::Quoted). Its lines, and strings that
/// stand side by side, are joined by LF, whatever the line ending of the source.
pub fn unquote(quoted: &str) -> Cow<'_, str> {
    let Some(inner) = quoted.strip_prefix('"') else { return Cow::Borrowed(quoted) };
    let special = ['"', '\n', '\r'];
    if let Some(plain) = inner.strip_suffix('"').filter(|plain| !plain.contains(special)) {
        return Cow::Borrowed(plain);
    }
    let mut value = String::with_capacity(inner.len());
    let mut rest = inner;
    while let Some(at) = rest.find(special) {
        value.push_str(&rest[..at]);
        if rest[at..].starts_with("\"\"") {
            value.push('"');
            rest = &rest[at + 2..];
            continue;
        }
        let Some(next) = rest[skip_gap(rest, at + 1)..].strip_prefix(['|', '"']) else {
            return Cow::Owned(value);
        };
        value.push('\n');
        rest = next;
    }
    Cow::Owned(value + rest)
}
