//! Places in a text: byte spans inside the engine, lines and UTF-16 units for people and editors.

use serde::{Deserialize, Serialize};

/// A range of UTF-8 bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `other`.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Position {
    /// 1-based.
    pub line: u32,
    /// 1-based, in UTF-16 units, as editors and SARIF count.
    pub column: u32,
    /// UTF-16 units from the start of the text.
    pub offset: u32,
}

/// Turns byte offsets into positions. A line ends with LF, CRLF or a lone CR.
pub struct LineIndex<'a> {
    text: &'a str,
    /// The byte and UTF-16 offset of each line.
    starts: Vec<(u32, u32)>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![(0, 0)];
        let (mut start, mut units) = (0, 0);
        for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            if bytes[end] == b'\r' && bytes.get(end + 1) == Some(&b'\n') {
                continue;
            }
            units += utf16_len(&bytes[start..=end]);
            start = end + 1;
            starts.push((start as u32, units));
        }
        Self { text, starts }
    }

    /// The 1-based line that holds a byte offset.
    pub fn line(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&(start, _)| start <= offset) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = offset.min(self.text.len() as u32);
        let line = self.line(offset);
        let (start, units) = self.starts[line as usize - 1];
        let column = utf16_len(&self.text.as_bytes()[start as usize..offset as usize]);
        Position { line, column: column + 1, offset: units + column }
    }
}

fn utf16_len(utf8: &[u8]) -> u32 {
    // Every leading byte is one unit, and a four-byte character is two.
    utf8.iter().map(|&byte| u32::from(byte & 0xC0 != 0x80) + u32::from(byte >= 0xF0)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cyrillic_and_emoji_count_in_utf16() {
        let text = "Я\r\nё😀x\rz\n";
        let index = LineIndex::new(text);
        let at = |needle| index.position(text.find(needle).unwrap() as u32);
        assert_eq!(at('x'), Position { line: 2, column: 4, offset: 6 });
        assert_eq!(at('z'), Position { line: 3, column: 1, offset: 8 });
    }
}
