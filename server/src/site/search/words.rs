//! Words reduced to what all their forms share.

use rust_stemmers::{Algorithm, Stemmer};
use std::ops::Range;

/// Endings that the Snowball stemmer parts from the word's other forms, each with a form that it gets right.
const IRREGULAR: [(&str, &str); 10] = [
    ("пись", "писи"),
    ("уровень", "уровня"),
    ("корень", "корня"),
    ("чисел", "числа"),
    ("узел", "узла"),
    ("писем", "письма"),
    ("окон", "окна"),
    ("денег", "деньги"),
    ("еек", "ейка"),
    ("оек", "ойка"),
];

/// Each word of a text, with its place.
pub fn words(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + text[at..].find(char::is_alphanumeric)?;
        at = text[start..]
            .find(|letter: char| !letter.is_alphanumeric())
            .map_or(text.len(), |end| start + end);
        Some((start..at, &text[start..at]))
    })
}

pub fn fold(word: &str) -> String {
    word.to_lowercase().replace('ё', "е")
}

pub fn stem(word: &str) -> String {
    let word = fold(word);
    if word.is_ascii() {
        return Stemmer::create(Algorithm::English).stem(&word).into_owned();
    }
    let regular =
        IRREGULAR.iter().find_map(|(ending, form)| Some(format!("{}{form}", word.strip_suffix(ending)?)));
    let stemmer = Stemmer::create(Algorithm::Russian);
    // Twice, because «режима» gives «режим» while «режим» itself loses its last two letters.
    let once = stemmer.stem(regular.as_deref().unwrap_or(&word));
    without_fleeting_vowel(&stemmer.stem(&once))
}

/// «блокировок» and «блокировк(а)» differ by a vowel that comes and goes.
fn without_fleeting_vowel(stem: &str) -> String {
    let shorter = [("ок", "к"), ("ек", "к"), ("ец", "ц")]
        .iter()
        .find_map(|(ending, kept)| Some(format!("{}{kept}", stem.strip_suffix(ending)?)));
    shorter.unwrap_or_else(|| stem.to_owned())
}

/// A word's stem and, for a name such as `НачатьТранзакцию`, the stems of its parts.
pub fn stems(word: &str) -> Vec<String> {
    let mut starts = vec![0];
    let pairs = word.chars().zip(word.char_indices().skip(1));
    starts.extend(
        pairs.filter(|(last, (_, next))| last.is_lowercase() && next.is_uppercase()).map(|(_, (at, _))| at),
    );
    let mut found = vec![stem(word)];
    if starts.len() > 1 {
        starts.push(word.len());
        found.extend(starts.windows(2).map(|part| stem(&word[part[0]..part[1]])));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_forms_of_a_word_share_a_stem() {
        let families = [
            "блокировка блокировок Блокировками блокировке",
            "взаимоблокировка взаимоблокировок",
            "ошибка ошибок ошибки",
            "остаток остатков остатки",
            "попытка попыток",
            "строка строк строками",
            "учёт учет учёта",
            "запись записи записей записью",
            "уровень уровня уровней уровнях",
            "режим режима режиме режимов",
            "обмен обмена обменом",
            "транзакция транзакций транзакции транзакцию",
            "чтение чтения чтении чтений",
            "настройка настроек",
            "ячейка ячеек",
            "lock locks locking",
        ];
        for family in families {
            let stems: Vec<_> = family.split(' ').map(stem).collect();
            assert!(stems.iter().all(|each| *each == stems[0]), "{family}: {stems:?}");
        }
    }

    #[test]
    fn a_name_is_found_by_its_parts() {
        assert!(stems("НачатьТранзакцию").contains(&stem("транзакция")));
        assert!(stems("startTransaction").contains(&stem("transactions")));
    }
}
