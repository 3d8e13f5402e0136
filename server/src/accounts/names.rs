//! What makes a login or a name acceptable, and when two are the same.

use crate::{Error, Result};
use icu_normalizer::ComposingNormalizerBorrowed;
use txlab_syntax::Message;

pub const MAX_LOGIN_CHARS: usize = 128;
pub const MAX_NAME_CHARS: usize = 200;

/// Single spaces, composed letters, and nothing invisible.
pub fn tidy(text: &str) -> String {
    let is_hidden = |char: char| {
        (char.is_control() && !char.is_whitespace())
            || matches!(char, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
    };
    let visible: String = text.chars().filter(|char| !is_hidden(*char)).collect();
    let words = visible.split_whitespace().collect::<Vec<_>>().join(" ");
    ComposingNormalizerBorrowed::new_nfc().normalize(&words).into_owned()
}

/// Equal for texts that differ only in case, spacing or ё.
pub fn key(text: &str) -> String {
    tidy(text).to_lowercase().replace('ё', "е")
}

pub fn login(text: &str) -> Result<String> {
    let login = tidy(text);
    let is_allowed = |char: char| char.is_alphanumeric() || ".-_@+'".contains(char);
    if !login.starts_with(|char: char| char.is_alphanumeric() || char == '_')
        || login.chars().count() > MAX_LOGIN_CHARS
        || !login.chars().all(is_allowed)
    {
        return Err(Error::invalid(Message::new("accounts-bad-login").with("limit", MAX_LOGIN_CHARS)));
    }
    Ok(login)
}

/// Of a person or a group.
pub fn name(text: &str) -> Result<String> {
    let name = tidy(text);
    if name.is_empty() || name.chars().count() > MAX_NAME_CHARS {
        return Err(Error::invalid(Message::new("accounts-bad-name").with("limit", MAX_NAME_CHARS)));
    }
    Ok(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logins_that_look_alike_are_one() {
        assert_eq!(key(" СЕМЁН\u{200b} "), key("семен"));
        assert_eq!(key("Андре\u{438}\u{306}"), key("андрей"));
    }

    #[test]
    fn a_login_is_a_word_or_an_address() {
        assert_eq!(login("\u{a0}a.ivanova+1c@example.com ").unwrap(), "a.ivanova+1c@example.com");
        for bad in ["", "two words", "<b>", "-x", &"я".repeat(MAX_LOGIN_CHARS + 1)] {
            assert!(login(bad).is_err(), "{bad}");
        }
    }
}
