//! Renames Russian code into English: names one by one, strings and comments as wholes.
//!
//! Lines stay where they are, so a line number means the same in both editions.

mod names;

pub(crate) use names::Names;
use txlab_base::Language;

/// What a virtual table adds to a resource's name.
const RESOURCE_SUFFIXES: [(&str, &str); 4] =
    [("Остаток", "Balance"), ("Оборот", "Turnover"), ("Приход", "Receipt"), ("Расход", "Expense")];

pub(crate) fn has_cyrillic(text: &str) -> bool {
    text.chars().any(|c| matches!(c, 'А'..='я' | 'ё' | 'Ё'))
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Code,
    Query,
    Value,
}

pub(crate) struct Translator<'a> {
    names: &'a Names,
    folder: &'a str,
    /// What no dictionary has. It is left in Russian.
    pub missing: Vec<String>,
}

impl<'a> Translator<'a> {
    pub fn new(names: &'a Names, folder: &'a str) -> Self {
        Self { names, folder, missing: Vec::new() }
    }

    pub fn code(&mut self, language: Language, code: &str) -> String {
        let (comment, quotes): (&str, &[char]) = match language {
            Language::Bsl => ("//", &['"']),
            Language::Php => ("//", &['"', '\'']),
            Language::Sql => ("--", &['\'']),
        };
        let mut english = String::new();
        let mut rest = code;
        while let Some((start, opener)) =
            rest.char_indices().find(|&(at, c)| quotes.contains(&c) || rest[at..].starts_with(comment))
        {
            english += &self.words(&rest[..start], Context::Code);
            rest = &rest[start..];
            let (open, end) = if quotes.contains(&opener) {
                (1, closing_quote(rest, opener, language))
            } else {
                (comment.len(), rest.find('\n').unwrap_or(rest.len()))
            };
            english += &rest[..open];
            english += &if open == 1 {
                self.string(language, opener, &rest[open..end])
            } else {
                self.whole(&rest[open..end])
            };
            let after = (end + 1).min(rest.len());
            english += &rest[end..after];
            rest = &rest[after..];
        }
        english + &self.words(rest, Context::Code)
    }

    /// A value: a known text, or names joined by punctuation, as in `Справочник.Товары`.
    pub fn text(&mut self, text: &str) -> String {
        let pieces: Vec<&str> = text.split(' ').collect();
        let is_phrase = pieces
            .windows(2)
            .any(|pair| pair[0].ends_with(is_word_part) && pair[1].starts_with(is_word_part));
        if is_phrase || self.names.own(self.folder, text).is_some() {
            self.whole(text)
        } else {
            self.words(text, Context::Value)
        }
    }

    fn string(&mut self, language: Language, quote: char, inside: &str) -> String {
        if !has_cyrillic(inside) {
            return inside.to_owned();
        }
        let doubled = format!("{quote}{quote}");
        let escaped = if language == Language::Php { format!("\\{quote}") } else { doubled };
        let value = inside.replace(&escaped, &quote.to_string());
        let known = self.names.own(self.folder, &value).is_some();
        let is_query = || {
            value.split(|c| !is_word_part(c)).any(|word| {
                word.chars().count() > 1 && has_cyrillic(word) && names::query_word(word).is_some()
            })
        };
        let english = match language {
            Language::Bsl if !known && let Some(localized) = self.localized_string(&value) => localized,
            Language::Bsl if !known && is_query() => self.words(&value, Context::Query),
            Language::Php if !known && value.contains('\'') => self.code(Language::Sql, &value),
            _ => self.text(&value),
        };
        english.replace(quote, &escaped)
    }

    /// The argument of `НСтр`, which keeps only its English part.
    fn localized_string(&mut self, value: &str) -> Option<String> {
        let rest = value
            .trim()
            .strip_prefix("ru")?
            .trim_start()
            .strip_prefix('=')?
            .trim_start()
            .strip_prefix('\'')?;
        let end = closing_quote(&format!("'{rest}"), '\'', Language::Sql) - 1;
        let others = rest.get(end + 1..).unwrap_or_default().trim_start_matches([';', ' ']);
        Some(if others.is_empty() {
            format!("en = '{}'", self.whole(&rest[..end]).replace('\'', "''"))
        } else {
            others.to_owned()
        })
    }

    /// A text that only a dictionary entry of its own can translate. The spaces around it stay.
    fn whole(&mut self, text: &str) -> String {
        let core = text.trim();
        if !has_cyrillic(core) {
            return text.to_owned();
        }
        match self.names.own(self.folder, core) {
            Some(english) => text.replacen(core, english.trim(), 1),
            None => self.give_up(core, text),
        }
    }

    fn give_up(&mut self, missing: &str, original: &str) -> String {
        self.missing.push(missing.to_owned());
        original.to_owned()
    }

    fn words(&mut self, text: &str, context: Context) -> String {
        let mut english = String::new();
        let mut rest = text;
        while let Some(start) = rest.find(is_word_part) {
            english += &rest[..start];
            rest = &rest[start..];
            let (word, after) = rest.split_at(rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()));
            let renamed = if has_cyrillic(word) {
                self.word(word, &english, after, context)
            } else {
                Some(word.to_owned())
            };
            english += &renamed.unwrap_or_else(|| self.give_up(word, word));
            rest = after;
        }
        english + rest
    }

    fn word(&self, word: &str, before: &str, after: &str, context: Context) -> Option<String> {
        let reserved = match context {
            _ if before.ends_with('.') => None,
            Context::Code => names::keyword(word),
            Context::Query if word == "ПО" => Some(
                if ["ORDER", "GROUP", "INDEX"].iter().any(|clause| before.trim_end().ends_with(clause)) {
                    "BY"
                } else {
                    "ON"
                },
            ),
            Context::Query => names::query_word(word),
            Context::Value => None,
        };
        let own = |text: &str| self.names.own(self.folder, text);
        let called = || {
            let call = after.starts_with('(').then(|| format!("{word}()"))?;
            own(&call).or_else(|| names::platform(&call)).or_else(|| names::platform(word))
        };
        let plain = reserved.or_else(called).or_else(|| own(word)).or_else(|| names::platform(word));
        plain.map(str::to_owned).or_else(|| {
            RESOURCE_SUFFIXES.iter().find_map(|(russian, english)| {
                Some(format!("{}{english}", own(word.strip_suffix(russian)?)?))
            })
        })
    }
}

/// Where the string that starts `text` ends: at its closing quote, or at the end of the text.
fn closing_quote(text: &str, quote: char, language: Language) -> usize {
    let mut chars = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        if language == Language::Php && c == '\\' {
            chars.next();
        } else if c == quote
            && (language == Language::Php || chars.next_if(|&(_, next)| next == quote).is_none())
        {
            return at;
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::reader::Reader;

    fn english(language: Language, code: &str) -> (String, Vec<String>) {
        let names = "\"Списать\" = \"Redeem\"\n\"Не хватает\" = \"Don't have \\\"it\\\"\"\n\"сначала проверка\" = \"check first\"";
        let reader = Reader::new(&[("t/names.toml".to_owned(), names.into())].into()).unwrap();
        let names = Names::read(&reader).unwrap();
        let mut translator = Translator::new(&names, "t/lesson");
        (translator.code(language, code), translator.missing)
    }

    #[test]
    fn a_word_is_renamed_by_its_place() {
        let (code, missing) = english(
            Language::Bsl,
            "Для Каждого Товар Из Товары Цикл Списать(Товар.Количество, Товары.Количество()); // сначала проверка",
        );
        assert_eq!(
            code,
            "For Each Product In Products Do Redeem(Product.Quantity, Products.Count()); // check first"
        );
        assert!(missing.is_empty());
    }

    #[test]
    fn queries_and_localised_strings_keep_their_shape() {
        let (code, _) = english(
            Language::Bsl,
            "\"ВЫБРАТЬ СУММА(КоличествоОстаток) КАК Сумма\n|ИЗ Справочник.Товары УПОРЯДОЧИТЬ ПО Код\"; НСтр(\"ru = 'Не хватает'\")",
        );
        assert_eq!(
            code,
            "\"SELECT SUM(QuantityBalance) AS Amount\n|FROM Catalog.Products ORDER BY Code\"; NStr(\"en = 'Don''t have \"\"it\"\"'\")"
        );
    }

    #[test]
    fn quotes_are_escaped_as_each_language_needs() {
        assert_eq!(
            english(Language::Php, "f('Не хватает', \"SET a = 'Стол'\");").0,
            "f('Don\\'t have \"it\"', \"SET a = 'Table'\");"
        );
        assert_eq!(
            english(Language::Sql, "RAISE 'Не хватает'; -- сначала проверка").0,
            "RAISE 'Don''t have \"it\"'; -- check first"
        );
    }

    #[test]
    fn a_phrase_is_never_translated_word_by_word() {
        let (code, missing) = english(Language::Bsl, "Сообщить(\"Списать Товар\" + Диковина);");
        assert_eq!(code, "Message(\"Списать Товар\" + Диковина);");
        assert_eq!(missing, ["Списать Товар", "Диковина"]);
    }
}
