//! A roster's bytes as text. Excel saves CSV in its Windows' code page, and does not say which that is.

use encoding_rs::{IBM866, WINDOWS_1252};
use std::borrow::Cow;
use txlab_syntax::Message;
use txlab_text::{DecodeError, Encoding};

pub fn decode(file: &[u8]) -> Result<Cow<'_, str>, Message> {
    let decoded = txlab_text::decode(file).map_err(DecodeError::message)?;
    if decoded.encoding != Encoding::Windows1251 {
        return Ok(decoded.text);
    }
    if is_accented_latin(file) {
        return Ok(WINDOWS_1252.decode_without_bom_handling(file).0);
    }
    [decoded.text, IBM866.decode_without_bom_handling(file).0]
        .into_iter()
        .find(|text| is_russian(text))
        .ok_or_else(|| Message::new("teams-roster-unknown-encoding"))
}

/// Most bytes beyond ASCII are in words that are otherwise Latin, as the `ü` of `Müller` is.
fn is_accented_latin(file: &[u8]) -> bool {
    let runs = file.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let words: Vec<_> = runs.filter(|word| !word.is_ascii()).collect();
    let is_latin = |word: &[u8]| word.iter().filter(|byte| byte.is_ascii()).count() * 2 > word.len();
    words.iter().filter(|word| is_latin(word)).count() * 2 > words.len()
}

/// In the wrong code page, a good part of the letters become signs.
fn is_russian(text: &str) -> bool {
    let beyond_ascii = || text.chars().filter(|char| !char.is_ascii() && !"№«»–—\u{a0}".contains(*char));
    beyond_ascii().filter(|char| matches!(char, 'А'..='я' | 'Ё' | 'ё')).count() * 4
        >= beyond_ascii().count() * 3
}

#[cfg(test)]
mod tests {
    use super::*;
    use encoding_rs::{GBK, WINDOWS_1251};

    #[test]
    fn each_code_page_that_excel_saves_is_told_apart() {
        for (encoding, text) in [
            (WINDOWS_1251, "№;ФИО\n1;Орлова Алёна;orlova"),
            (WINDOWS_1251, "№;Login\n1;anna"),
            (IBM866, "ФИО\nОрлова Алёна;orlova"),
            (WINDOWS_1252, "Anna Müller,anna\nJosé Ruiz,jruiz"),
        ] {
            assert_eq!(decode(&encoding.encode(text).0).unwrap(), text);
        }
    }

    #[test]
    fn another_code_page_is_refused_and_not_garbled() {
        assert_eq!(decode(&GBK.encode("Орлова Алена").0).unwrap_err().key, "teams-roster-unknown-encoding");
    }
}
