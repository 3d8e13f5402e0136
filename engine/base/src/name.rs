//! Names compared without regard to case, as BSL and queries compare them. Only `fold` allocates.
//!
//! Latin and Cyrillic letters are folded; `ё` and `е` stay different letters.

use std::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

/// The lower-case form of a letter. It has the same length in UTF-8.
#[inline]
pub fn fold_char(letter: char) -> char {
    let code = letter as u32;
    let folded = match code {
        0x410..=0x42F | 0x41..=0x5A | 0xC0..=0xD6 | 0xD8..=0xDE => code + 0x20,
        0x400..=0x40F => code + 0x50,
        0x460..=0x481 | 0x48A..=0x4BF | 0x4D0..=0x4FF => code | 1,
        _ => code,
    };
    char::from_u32(folded).unwrap_or(letter)
}

pub fn fold(name: &str) -> String {
    name.chars().map(fold_char).collect()
}

#[inline]
pub fn same(left: &str, right: &str) -> bool {
    left.len() == right.len() && (left == right || same_folded(left, right))
}

fn same_folded(left: &str, right: &str) -> bool {
    left.chars().map(fold_char).eq(right.chars().map(fold_char))
}

/// Whether a name is one of several spellings, such as `["Записать", "Write"]`.
#[inline]
pub fn is_any(name: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| same(name, spelling))
}

pub fn starts_with(name: &str, prefix: &str) -> bool {
    name.get(..prefix.len()).is_some_and(|start| same(start, prefix))
}

pub fn ends_with(name: &str, suffix: &str) -> bool {
    let end = name.len().checked_sub(suffix.len()).and_then(|start| name.get(start..));
    end.is_some_and(|end| same(end, suffix))
}

pub fn contains(name: &str, part: &str) -> bool {
    part.is_empty() || name.char_indices().any(|(start, _)| starts_with(&name[start..], part))
}

/// A quick hash that is equal for names that are the [`same`], on every platform.
pub fn hash(name: &str) -> u32 {
    // Case never changes the low four bits of a character's last byte, except for the lowest.
    let bits = |byte: u8| if byte >= 0xC0 { 0 } else { u32::from(byte & 0x0E) };
    name.bytes().fold(0, |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(bits(byte)))
}

/// A name as the key of a map or a set.
#[derive(Debug, Clone, Copy)]
pub struct Caseless<'a>(pub &'a str);

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        same(self.0, other.0)
    }
}

impl Eq for Caseless<'_> {}

impl Ord for Caseless<'_> {
    /// Shorter names come first, which settles most comparisons at once.
    fn cmp(&self, other: &Self) -> Ordering {
        let letters = || self.0.chars().map(fold_char).cmp(other.0.chars().map(fold_char));
        self.0.len().cmp(&other.0.len()).then_with(letters)
    }
}

impl PartialOrd for Caseless<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(hash(self.0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_agrees_with_unicode_and_keeps_length_and_hash() {
        for letter in ('\0'..'\u{600}').filter(|&letter| fold_char(letter) != letter) {
            let (upper, lower) = (letter.to_string(), fold_char(letter).to_string());
            assert_eq!(upper.to_lowercase(), lower);
            assert!(same(&upper, &lower));
            assert_eq!(hash(&upper), hash(&lower), "{letter}");
        }
    }

    #[test]
    fn parts_of_names() {
        assert!(same("УчЁт_Item", "учёт_ITEM") && !same("учёт", "учет"));
        assert!(starts_with("НачатьТранзакцию", "начать") && !starts_with("Я", "z"));
        assert!(ends_with("НачатьТранзакцию", "ЦИЮ") && !ends_with("Я", "Моя"));
        assert!(contains("НачатьТранзакцию", "транз") && !contains("Начать", "транз"));
    }
}
