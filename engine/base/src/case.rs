//! Changes of case with the standard library's results, and a short way for Russian and English.

use crate::name::fold_char;

pub trait Case {
    fn lower(&self) -> String;
    fn upper(&self) -> String;
}

impl Case for str {
    fn lower(&self) -> String {
        let cyrillic =
            |code: u16| char::from_u32(code.into()).map_or(code, |letter| fold_char(letter) as u16);
        map_cyrillic(self.to_ascii_lowercase(), cyrillic).unwrap_or_else(|| self.to_lowercase())
    }

    fn upper(&self) -> String {
        let cyrillic = |code| match code {
            0x430..0x450 => code - 0x20,
            0x450..0x460 => code - 0x50,
            _ => code,
        };
        map_cyrillic(self.to_ascii_uppercase(), cyrillic).unwrap_or_else(|| self.to_uppercase())
    }
}

/// Changes each letter's two bytes in place. `None` if the text has more than ASCII and basic Cyrillic.
fn map_cyrillic(text: String, change: impl Fn(u16) -> u16) -> Option<String> {
    let mut bytes = text.into_bytes();
    let mut rest = &mut bytes[..];
    loop {
        rest = match rest {
            [] => return String::from_utf8(bytes).ok(),
            [0..0x80, rest @ ..] => rest,
            [high @ 0xD0, low, rest @ ..] | [high @ 0xD1, low @ 0..0xA0, rest @ ..] => {
                let code = change(u16::from(*high & 0x1F) << 6 | u16::from(*low & 0x3F));
                (*high, *low) = (0xC0 | (code >> 6) as u8, 0x80 | code as u8 & 0x3F);
                rest
            }
            _ => return None,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::Case;

    #[test]
    fn it_agrees_with_the_standard_library() {
        for letter in '\0'..'\u{600}' {
            let text = format!("Яz{letter}ёЁ");
            assert_eq!((text.lower(), text.upper()), (text.to_lowercase(), text.to_uppercase()));
        }
    }
}
