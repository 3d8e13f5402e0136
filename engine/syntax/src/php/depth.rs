//! Tells from the tokens that a text is too deep to parse.
//!
//! php-rs-parser builds a chain such as `$a . $b . $c` in a loop, and does not count it as nesting.
//! Its later checks do recurse along the chain, and would overflow the stack.

use crate::MAX_NESTING;
use php_lexer::TokenKind as Raw;

/// The most operators on one path through an expression.
const MAX_CHAIN: usize = 2000;

/// Those checks take time in the square of a chain's length, so a text may hold only a few long ones.
const MAX_WORK: usize = 2 * MAX_CHAIN * MAX_CHAIN;

/// The expression being read inside one pair of brackets.
#[derive(Default, Clone, Copy)]
struct Level {
    operators: usize,
    /// The height of its highest operand in brackets.
    highest_operand: usize,
    /// The height of the highest expression finished at this level.
    highest: usize,
}

impl Level {
    fn height(self) -> usize {
        self.highest.max(self.operators + self.highest_operand)
    }

    fn end_expression(&mut self) {
        *self = Self { highest: self.height(), ..Self::default() };
    }
}

#[derive(Default)]
pub(super) struct Depth {
    level: Level,
    outer: Vec<Level>,
    previous: Option<Raw>,
    work: usize,
}

impl Depth {
    /// Takes the next token, and tells whether the text is still within the limits.
    pub fn admits(&mut self, token: Raw, text: &str) -> bool {
        use Raw::*;
        if matches!(token, LineComment | HashComment | BlockComment | DocComment) {
            return true;
        }
        let previous = self.previous.replace(token);
        let is_word = text.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '_' | '$'));
        let is_operator_word = matches!(token, And | Or | Xor | Instanceof);
        if previous == Some(RightBrace) && is_word && !is_operator_word {
            self.level.end_expression();
        }
        match token {
            LeftParen | LeftBracket | LeftBrace | HashBracket => {
                self.level.operators += usize::from(previous != Some(Identifier));
                self.outer.push(std::mem::take(&mut self.level));
            }
            RightParen | RightBracket | RightBrace => {
                let inner = self.level.height();
                self.level = self.outer.pop().unwrap_or_default();
                self.level.highest_operand = self.level.highest_operand.max(inner);
            }
            Semicolon | Comma | CloseTag | InlineHtml | Case => self.level.end_expression(),
            DoubleQuotedString | BacktickString | Heredoc => {
                self.level.highest_operand = self.level.highest_operand.max(interpolated_height(text));
            }
            SingleQuotedString | Nowdoc | Backslash => {}
            _ if is_word && !is_operator_word => {}
            _ => {
                self.level.operators += 1;
                self.work = self.work.saturating_add(self.level.operators.saturating_sub(MAX_NESTING));
            }
        }
        self.outer.len() <= MAX_NESTING && self.level.height() <= MAX_CHAIN && self.work <= MAX_WORK
    }
}

/// No less than the height of any `{$…}` in a string: each operator in it takes two bytes with its operand.
fn interpolated_height(string: &str) -> usize {
    let bytes = string.as_bytes();
    let (mut at, mut longest) = (0, 0);
    while let Some(brace) = memchr::memchr(b'{', &bytes[at..]).map(|offset| at + offset) {
        at = brace + 1;
        let before = &bytes[..brace];
        let is_code = match before.strip_suffix(b"$") {
            Some(before) if !ends_with_escape(before) => true,
            _ => bytes.get(at) == Some(&b'$') && !ends_with_escape(before),
        };
        if is_code {
            at = php_lexer::lexer::interpolation_end(bytes, brace, true).unwrap_or(bytes.len());
            longest = longest.max(at - brace);
        }
    }
    longest / 2
}

fn ends_with_escape(bytes: &[u8]) -> bool {
    bytes.iter().rev().take_while(|byte| **byte == b'\\').count() % 2 == 1
}
