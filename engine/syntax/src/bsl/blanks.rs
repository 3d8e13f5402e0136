//! Finding the end of what the lexer passes over: white space, a line, a deleted region.

use super::token::Directive;

#[inline]
pub(super) fn skip_indent(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t'..=b'\r')) {
        at += 1;
    }
    at
}

/// White space, including the invisible characters that come with pasted code.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}')
}

#[inline]
pub(super) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// The end of the `#КонецУдаления` that closes the `#Удаление` at `at`.
pub(super) fn deletion_end(text: &str, mut at: usize) -> Option<usize> {
    while at < text.len() {
        at = text.len() - text[line_end(text.as_bytes(), at)..].trim_start_matches(is_blank).len();
        if text[at..].starts_with('#')
            && let (Directive::EndDelete, word) = Directive::read(&text[at..])
        {
            return Some(at + word);
        }
    }
    None
}
