//! Makes a text fit for php-rs-parser, which reads a short `<?` tag as HTML, and maps places back.

use super::depth::Depth;
use crate::{Arena, Span};
use php_lexer::{Lexer, TokenKind as Raw};

const LONG_TAG: &str = "php ";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// With its `$`.
    Variable,
    /// A name that is not a keyword; one part of it, if it has backslashes.
    Identifier,
    /// With its quotes, and whatever it interpolates; also a heredoc.
    String,
    Comment,
    /// Text outside the tags.
    Html,
    /// A keyword, a number, an operator or a tag.
    Other,
}

/// Every token and comment, in order. What lies between them is white space.
pub fn tokens(source: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    scan(source, &mut |raw, span| {
        let kind = match raw {
            Raw::Variable => TokenKind::Variable,
            Raw::Identifier => TokenKind::Identifier,
            Raw::SingleQuotedString
            | Raw::DoubleQuotedString
            | Raw::BacktickString
            | Raw::Heredoc
            | Raw::Nowdoc => TokenKind::String,
            Raw::LineComment | Raw::HashComment | Raw::BlockComment | Raw::DocComment => TokenKind::Comment,
            Raw::InlineHtml => TokenKind::Html,
            _ => TokenKind::Other,
        };
        tokens.push(Token { kind, span });
    });
    tokens
}

fn scan(source: &str, visit: &mut dyn FnMut(Raw, Span)) {
    let mut at = 0;
    loop {
        let tag = next_tag(source, at);
        let html_end = tag.map_or(source.len(), |tag| tag.start as usize);
        if html_end > at {
            visit(Raw::InlineHtml, Span::new(at, html_end));
        }
        let Some(tag) = tag else { return };
        visit(Raw::OpenTag, tag);
        let mut lexer = Lexer::new_at(source, tag.end as usize);
        loop {
            let token = lexer.next_token();
            if matches!(token.kind, Raw::Eof | Raw::HaltCompiler) {
                return;
            }
            visit(token.kind, Span { start: token.span.start, end: token.span.end });
            if token.kind == Raw::CloseTag {
                at = token.span.end as usize;
                break;
            }
        }
    }
}

fn next_tag(source: &str, from: usize) -> Option<Span> {
    let bytes = source.as_bytes();
    memchr::memchr_iter(b'?', &bytes[from..]).map(|at| from + at).find_map(|mark| {
        let start = mark.checked_sub(1).filter(|&start| start >= from && bytes[start] == b'<')?;
        let rest = &bytes[mark + 1..];
        let is = |word: &[u8]| rest.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let length = match rest {
            [b'=', ..] => 3,
            _ if is(b"php") && rest.get(3).is_none_or(|next| b" \t\r\n".contains(next)) => 5,
            _ if is(b"php") && rest[3..].starts_with("\u{A0}".as_bytes()) => 5,
            // A file with an XML declaration was written for a server with short tags off.
            _ if is(b"xml") && rest.get(3).is_some_and(|next| b" \t\r\n-".contains(next)) => return None,
            _ => 2,
        };
        Some(Span::new(start, start + length))
    })
}

pub(super) struct Prepared<'a> {
    pub source: &'a str,
    /// What the parser reads.
    pub text: &'a str,
    /// The length of the byte-order mark that `text` lacks.
    skipped: u32,
    /// Where in `text` each insertion starts.
    insertions: Vec<u32>,
}

impl<'a> Prepared<'a> {
    /// Fails with the place where the nesting gets too deep to parse.
    pub fn new(arena: &'a Arena, source: &'a str) -> Result<Self, Span> {
        let skipped = source.len() - source.strip_prefix('\u{FEFF}').unwrap_or(source).len();
        let (mut rewritten, mut copied, mut insertions) = (String::new(), skipped, Vec::new());
        let (mut depth, mut too_deep) = (Depth::default(), None);
        scan(source, &mut |raw, span| {
            match raw {
                Raw::OpenTag if span.range().len() == 2 => {
                    rewritten.push_str(&source[copied..span.end as usize]);
                    insertions.push(rewritten.len() as u32);
                    rewritten.push_str(LONG_TAG);
                    copied = span.end as usize;
                }
                // PHP takes a no-break space from pasted code for a letter. Two spaces are as long.
                Raw::Identifier | Raw::Variable if source[span.range()].contains('\u{A0}') => {
                    rewritten.push_str(&source[copied..span.start as usize]);
                    rewritten.push_str(&source[span.range()].replace('\u{A0}', "  "));
                    copied = span.end as usize;
                }
                _ => {}
            }
            if !depth.admits(raw, &source[span.range()]) {
                too_deep.get_or_insert(span);
            }
        });
        if let Some(span) = too_deep {
            return Err(span);
        }
        let text = if rewritten.is_empty() {
            &source[skipped..]
        } else {
            arena.alloc_str(&(rewritten + &source[copied..]))
        };
        Ok(Self { source, text, skipped: skipped as u32, insertions })
    }

    pub fn span(&self, span: php_ast::Span) -> Span {
        let start = self.offset(span.start);
        Span { start, end: self.offset(span.end).max(start) }
    }

    fn offset(&self, offset: u32) -> u32 {
        const LENGTH: u32 = LONG_TAG.len() as u32;
        let before = self.insertions.partition_point(|&start| start < offset);
        let inserted = match before.checked_sub(1) {
            Some(last) => last as u32 * LENGTH + (offset - self.insertions[last]).min(LENGTH),
            None => 0,
        };
        self.source.floor_char_boundary((offset - inserted + self.skipped) as usize) as u32
    }
}
