//! Guesses which keyword a misspelt word was meant to be.

use super::{KEYWORDS, Keyword};
use crate::name::{self, fold_char};

/// Maps the Latin letters that look like Russian ones onto them.
fn by_look(letter: char) -> char {
    let letter = fold_char(letter);
    "abcehkmoptxy"
        .chars()
        .zip("авсенкмортху".chars())
        .find(|pair| pair.0 == letter)
        .map_or(letter, |pair| pair.1)
}

/// The keyword that the word looks exactly like, though it mixes the two alphabets.
pub(super) fn lookalike(word: &str) -> Option<Keyword> {
    let looks_like = |spelling: &str| word.chars().map(by_look).eq(spelling.chars().map(by_look));
    KEYWORDS
        .iter()
        .find(|(_, russian, english)| looks_like(russian) || looks_like(english))
        .map(|entry| entry.0)
}

/// Whether the word is one slip away from the keyword, or is another language's word for it.
pub(super) fn is_slip_for(word: &str, keyword: Keyword) -> bool {
    let synonyms: &[&str] = match keyword {
        Keyword::EndDo => &["КонецПока", "КонецДля", "EndWhile", "EndFor"],
        Keyword::Except => &["Catch"],
        Keyword::Raise => &["Throw"],
        Keyword::Then => &["То"],
        Keyword::Each => &["Каждой", "Каждый", "Всех"],
        Keyword::Return => &["Вернуть"],
        _ => &[],
    };
    name::is_any(word, synonyms) || one_slip(word, keyword.russian()) || one_slip(word, keyword.english())
}

/// One letter added, lost, changed, or swapped with its neighbour, in a word long enough to tell.
fn one_slip(word: &str, spelling: &str) -> bool {
    if word.len().abs_diff(spelling.len()) > 2 || spelling.chars().count() < 4 {
        return false;
    }
    let letters = |text: &str| text.chars().map(fold_char).collect::<Vec<_>>();
    let (word, spelling) = (letters(word), letters(spelling));
    let start = word.iter().zip(&spelling).take_while(|(a, b)| a == b).count();
    let (word, spelling) = (&word[start..], &spelling[start..]);
    let end = word.iter().rev().zip(spelling.iter().rev()).take_while(|(a, b)| a == b).count();
    match (&word[..word.len() - end], &spelling[..spelling.len() - end]) {
        ([] | [_], [] | [_]) => true,
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    }
}
