//! Colours for code that is only read. It accepts any text, since lessons show fragments and broken code.

use super::html::escape_into;
use txlab_syntax::Language;

const BSL_KEYWORDS: &str = "если тогда иначеесли иначе конецесли для каждого из по пока цикл конеццикла \
    процедура конецпроцедуры функция конецфункции перем возврат продолжить прервать и или не попытка \
    исключение вызватьисключение конецпопытки новый экспорт знач перейти выполнить асинх ждать истина ложь \
    неопределено null if then elsif else endif for each in to while do enddo procedure endprocedure function \
    endfunction var return continue break and or not try except raise endtry new export val goto execute \
    async await true false undefined";

const PHP_KEYWORDS: &str = "abstract and array as break case catch class const continue declare default do \
    echo else elseif enum extends false final finally fn for foreach function global if implements instanceof \
    interface match namespace new null or private protected public readonly return self static switch throw \
    trait true try use void while";

const SQL_KEYWORDS: &str = "alter and as asc begin between by call case check commit committed conflict create \
    catch declare default delete desc distinct do drop duplicate else elseif end exists false for from group having \
    if in index inner insert into is isolation join key left level limit lock locked mode not nowait null on \
    or order primary read release repeatable return returning rollback savepoint select serializable session \
    set share signal skip start table then to transaction true uncommitted unique update values when where \
    while with external print raise retry sleep takes times try";

/// Escaped code with `tok-*` spans. No span crosses a line break, so the result can be split into lines.
pub fn html(language: Language, source: &str) -> String {
    let mut out = String::with_capacity(source.len() * 2);
    let mut at = 0;
    while at < source.len() {
        let (class, length) = token(language, &source[..at], &source[at..]);
        for (index, piece) in source[at..at + length].split('\n').enumerate() {
            if index > 0 {
                out.push('\n');
            }
            match class {
                Some(class) if !piece.is_empty() => {
                    out.extend(["<span class=\"tok-", class, "\">"]);
                    escape_into(&mut out, piece);
                    out.push_str("</span>");
                }
                _ => escape_into(&mut out, piece),
            }
        }
        at += length;
    }
    out
}

/// A whole code block. It takes focus, so that a keyboard can scroll it.
pub fn block(language: Option<Language>, source: &str) -> String {
    let source = source.trim_end();
    let code = language.map_or_else(|| super::html::escape(source), |language| html(language, source));
    format!("<pre class=\"code\" tabindex=\"0\"><code>{code}</code></pre>")
}

/// A block with line numbers, in which the lines with these numbers stand out.
pub fn numbered_block(language: Language, source: &str, marked: &[usize]) -> String {
    let mut out = String::from("<pre class=\"code numbered-code\" tabindex=\"0\"><code>");
    for (line, number) in html(language, source.trim_end()).lines().zip(1..) {
        let start = if marked.contains(&number) { "<span class=\"changed\">" } else { "<span>" };
        out.extend([start, line, "\n</span>"]);
    }
    out + "</code></pre>"
}

/// The class and byte length of the token that `rest` starts with.
fn token(language: Language, before: &str, rest: &str) -> (Option<&'static str>, usize) {
    use Language::{Bsl, Php, Sql};
    let first = rest.chars().next().unwrap_or(' ');
    let line = || rest.find('\n').unwrap_or(rest.len());
    let sigil_word = || 1 + word_length(&rest[1..]);
    match (language, first) {
        (Bsl | Php, '/') if rest.starts_with("//") => (Some("comment"), line()),
        (Sql, '-') if rest.starts_with("--") => (Some("comment"), line()),
        (Php, '#') => (Some("comment"), line()),
        (Php | Sql, '/') if rest.starts_with("/*") => {
            (Some("comment"), rest[2..].find("*/").map_or(rest.len(), |end| end + 4))
        }
        (Php, '<') if rest.starts_with("<?") => (Some("meta"), 2 + word_length(&rest[2..])),
        (Bsl, '#') => (Some("meta"), line()),
        (Bsl, '&') => (Some("meta"), sigil_word()),
        // A BSL string goes on in a line that starts with `|`.
        (Bsl, '"' | '|') => (Some("string"), quoted(rest, '"', false, true)),
        (Bsl, '\'') => (Some("number"), quoted(rest, '\'', false, true)),
        (Php, '"' | '\'') => (Some("string"), quoted(rest, first, true, false)),
        (Sql, '\'') => (Some("string"), quoted(rest, first, false, false)),
        (Php, '$') | (Sql, ':' | '@') if sigil_word() > 1 => (Some("variable"), sigil_word()),
        (_, '0'..='9') => (Some("number"), word_length(rest)),
        _ => match word_length(rest) {
            0 => (None, first.len_utf8()),
            length => (word_class(language, before, &rest[..length], &rest[length..]), length),
        },
    }
}

fn word_class(language: Language, before: &str, word: &str, after: &str) -> Option<&'static str> {
    let (keywords, is_member) = match language {
        Language::Bsl => (BSL_KEYWORDS, before.ends_with('.')),
        Language::Php => (PHP_KEYWORDS, before.ends_with("->") || before.ends_with("::")),
        Language::Sql => (SQL_KEYWORDS, before.ends_with('.')),
    };
    let word = word.to_lowercase();
    if !is_member && keywords.split(' ').any(|keyword| keyword == word) {
        Some("keyword")
    } else {
        after.starts_with('(').then_some("function")
    }
}

fn word_length(text: &str) -> usize {
    text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len())
}

fn quoted(text: &str, quote: char, backslash_escapes: bool, one_line: bool) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' if backslash_escapes => _ = letters.next(),
            '\n' if one_line => return at,
            _ if letter == quote => return at + 1,
            _ => {}
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bsl_keywords_ignore_case_but_members_are_not_keywords() {
        assert_eq!(
            html(Language::Bsl, "ВОЗВРАТ Запрос.Выполнить(); // <b>"),
            "<span class=\"tok-keyword\">ВОЗВРАТ</span> Запрос.<span class=\"tok-function\">Выполнить</span>(); \
             <span class=\"tok-comment\">// &lt;b&gt;</span>"
        );
    }

    #[test]
    fn no_span_crosses_a_line() {
        let samples = [(Language::Php, "/* a\nb */ 'c\\'\nd"), (Language::Bsl, "\"ВЫБРАТЬ\n|ИЗ\" 'x")];
        for (language, source) in samples {
            for line in html(language, source).lines() {
                assert!(line.starts_with("<span"), "{line}");
                assert_eq!(line.matches("<span").count(), line.matches("</span>").count(), "{line}");
            }
        }
    }
}
