//! Bytes to text and back, in the encodings that 1C and Bitrix files come in.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1251};
use std::{borrow::Cow, fmt};
use txlab_base::Message;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { bom: bool },
    Utf16 { big_endian: bool, bom: bool },
    Windows1251,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded<'a> {
    /// Without a byte-order mark. Line endings are as they were.
    pub text: Cow<'a, str>,
    pub encoding: Encoding,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecodeError {
    NotText,
    /// UTF-8, but for a few bytes, the first of them on this line.
    DamagedUtf8 {
        line: usize,
    },
}

/// Reads UTF-8 or UTF-16, each with or without a byte-order mark, or else Windows-1251.
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, DecodeError> {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, false, true),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, true, true),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, true),
        _ if has_utf16_high_bytes(bytes, 1) => utf16(bytes, false, false),
        _ if has_utf16_high_bytes(bytes, 0) => utf16(bytes, true, false),
        _ if bytes[..bytes.len().min(SAMPLE)].contains(&0) => Err(DecodeError::NotText),
        _ => utf8(bytes, false),
    }
}

/// How many leading bytes tell UTF-16 and binary data from the rest.
const SAMPLE: usize = 256;

/// In UTF-16 the high byte of a Latin letter is 0 and of a Cyrillic one 4; other text has neither.
fn has_utf16_high_bytes(bytes: &[u8], side: usize) -> bool {
    let units = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    units.clone().filter(|unit| matches!(unit[side], 0 | 4)).count() * 2 > units.len()
}

fn utf16(bytes: &[u8], big_endian: bool, bom: bool) -> Result<Decoded<'_>, DecodeError> {
    let decoder = if big_endian { UTF_16BE } else { UTF_16LE };
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
    let text = text.filter(|text| !text.chars().take(SAMPLE).any(|character| character == '\0'));
    Ok(Decoded { text: text.ok_or(DecodeError::NotText)?, encoding: Encoding::Utf16 { big_endian, bom } })
}

fn utf8(bytes: &[u8], bom: bool) -> Result<Decoded<'_>, DecodeError> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return Ok(Decoded { text: text.into(), encoding: Encoding::Utf8 { bom } });
    }
    // Windows-1251 is seldom valid UTF-8 for even one letter, so the majority decides.
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if bom || valid > invalid {
        let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        return Err(DecodeError::DamagedUtf8 { line: before.matches('\n').count() + 1 });
    }
    Ok(Decoded { text: WINDOWS_1251.decode_without_bom_handling(bytes).0, encoding: Encoding::Windows1251 })
}

impl Encoding {
    /// The inverse of [`decode`]. `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = |bom| if bom { "\u{FEFF}" } else { "" };
        match self {
            Self::Utf8 { bom } => Some([mark(bom), text].concat().into_bytes()),
            Self::Utf16 { big_endian, bom } => {
                let units = mark(bom).encode_utf16().chain(text.encode_utf16());
                Some(units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect())
            }
            Self::Windows1251 => {
                let (bytes, _, is_lossy) = WINDOWS_1251.encode(text);
                (!is_lossy).then(|| bytes.into_owned())
            }
        }
    }
}

impl DecodeError {
    /// The cause, for a reader in either language.
    pub fn message(self) -> Message {
        match self {
            Self::NotText => Message::new("text-not-text"),
            Self::DamagedUtf8 { line } => Message::new("text-damaged").with("line", line),
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotText => formatter.write_str("not text in UTF-8, UTF-16 or Windows-1251"),
            Self::DamagedUtf8 { line } => {
                write!(formatter, "line {line} is not valid UTF-8, though the rest is")
            }
        }
    }
}

impl std::error::Error for DecodeError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_recognised_and_written_back_unchanged() {
        let mut encodings = vec![Encoding::Windows1251];
        for bom in [false, true] {
            encodings.push(Encoding::Utf8 { bom });
            encodings.extend([false, true].map(|big_endian| Encoding::Utf16 { big_endian, bom }));
        }
        for text in ["Ли;Ян", "НачатьТранзакцию", "// «Учёт» №1\r\nBeginTransaction();\r"]
        {
            for &encoding in &encodings {
                let bytes = encoding.encode(text).unwrap();
                assert_eq!(decode(&bytes), Ok(Decoded { text: text.into(), encoding }));
            }
        }
        assert_eq!(Encoding::Windows1251.encode("Яz"), Some(vec![0xDF, b'z']));
        assert_eq!(decode(b"").unwrap().text, "");
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"PK\x03\x04\x14\0\x08\x08binary"), Err(DecodeError::NotText));
        assert_eq!(decode(b"\xFF\xFE\0\0a\0\0\0"), Err(DecodeError::NotText));
        let damaged = ["Попытка\nА = \"".as_bytes(), b"\xFF\";"].concat();
        assert_eq!(decode(&damaged), Err(DecodeError::DamagedUtf8 { line: 2 }));
        assert_eq!(Encoding::Windows1251.encode("→"), None);
    }
}
