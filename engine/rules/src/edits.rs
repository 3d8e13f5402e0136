//! Building fixes from whole lines, so that comments, indentation and line endings survive.
//!
//! Code that shares a line with other code gets no fix.

use crate::{Edit, Fix};
use txlab_base::{Message, Span};

const BLANKS: [char; 3] = [' ', '\t', '\u{a0}'];

pub fn fix(title: &'static str, mut edits: Vec<Edit>) -> Option<Fix> {
    edits.sort_by_key(|edit| edit.span);
    Some(Fix { title: Message::new(title), edits })
}

pub fn insert(at: u32, text: String) -> Edit {
    Edit { span: Span { start: at, end: at }, text }
}

/// The lines of a piece of code that has them to itself.
#[derive(Debug, Clone, Copy)]
pub struct Lines<'a> {
    source: &'a str,
    /// With the last line ending.
    pub span: Span,
    pub indent: &'a str,
    pub newline: &'a str,
    /// Where the code ends, and whether a semicolon follows it.
    code_end: u32,
    has_semicolon: bool,
}

impl<'a> Lines<'a> {
    pub fn of(source: &'a str, code: Span) -> Option<Self> {
        let before = source.get(..code.start as usize)?.trim_end_matches(BLANKS);
        let after = source.get(code.end as usize..)?.trim_start_matches(BLANKS);
        let tail = after.trim_start_matches([';', ' ', '\t', '\u{a0}']);
        let rest = &tail[tail.find(['\n', '\r'])?..];
        if !(before.is_empty() || before.ends_with(['\n', '\r']))
            || !(tail.starts_with("//") || tail.len() == rest.len())
        {
            return None;
        }
        let newline = if rest.starts_with("\r\n") { &rest[..2] } else { &rest[..1] };
        Some(Self {
            source,
            span: Span::new(before.len(), source.len() - rest.len() + newline.len()),
            indent: &source[before.len()..code.start as usize],
            newline,
            code_end: code.end,
            has_semicolon: after.starts_with(';'),
        })
    }

    /// Takes in the comments and blank lines since the end of `previous`.
    #[must_use]
    pub fn since(self, previous: &Self) -> Self {
        Self { span: Span { start: previous.span.end, ..self.span }, ..self }
    }

    /// Whether a preprocessor instruction stands among the lines; moving one could unbalance it.
    pub fn has_directive(&self) -> bool {
        self.source[self.span.range()].split(['\n', '\r']).any(|line| line.trim_start().starts_with('#'))
    }

    /// The lines at another indentation, ending with a semicolon.
    pub fn moved(&self, indent: &str) -> String {
        let (code, tail) =
            self.source[self.span.range()].split_at((self.code_end - self.span.start) as usize);
        let text = [code, if self.has_semicolon { "" } else { ";" }, tail].concat();
        let mut moved = String::new();
        for line in text.split_inclusive(self.newline) {
            match line.strip_prefix(self.indent).filter(|rest| !rest.trim().is_empty()) {
                Some(rest) => moved.extend([indent, rest]),
                None => moved.push_str(line),
            }
        }
        moved
    }

    pub fn remove(&self) -> Edit {
        self.replace(String::new())
    }

    pub fn replace(&self, text: String) -> Edit {
        Edit { span: self.span, text }
    }

    /// Adds the semicolon that the last statement of a block may lack.
    pub fn terminate(&self) -> Option<Edit> {
        (!self.has_semicolon).then(|| insert(self.code_end, ";".to_owned()))
    }

    /// A new line with the same ending.
    pub fn line(&self, indent: &str, code: &str) -> String {
        [indent, code, self.newline].concat()
    }

    /// The indentation of a block inside this code.
    pub fn inner_indent(&self) -> String {
        [self.indent, if self.indent.starts_with(' ') { "    " } else { "\t" }].concat()
    }
}

/// Picks the spelling that the code at `like` uses.
pub fn spelled(source: &str, like: Span, russian: &'static str, english: &'static str) -> &'static str {
    let first = source.as_bytes().get(like.start as usize);
    if first.is_some_and(u8::is_ascii) { english } else { russian }
}
