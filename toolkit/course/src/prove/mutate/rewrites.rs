//! The mistakes that are a change of a few words.

use super::{Solution, pattern};
use regex_lite::Regex;
use std::sync::LazyLock;
use txlab_base::Language;

/// A comparison in a query, as far as a pattern can tell one.
macro_rules! filter {
    () => {
        r#"(?:(?:НЕ|NOT) NAME(?:\.NAME)*|NAME(?:\.NAME)* (?:[<>]?=|[<>]) [^\s"();]+|NAME (?:В|IN) \([^()]*\))"#
    };
}

/// A kind of mistake, what it looks for, and what it writes instead.
const REWRITES: &[(&str, &str, &str)] = &[
    ("lock-weakened", "FOR UPDATE", "FOR SHARE"),
    ("lock-weakened", r"\|?ДЛЯ ИЗМЕНЕНИЯ", "|"),
    ("lock-weakened", "SERIALIZABLE", "REPEATABLE READ"),
    ("lock-weakened", "REPEATABLE READ", "READ COMMITTED"),
    ("lock-weakened", "READ COMMITTED", "READ UNCOMMITTED"),
    (
        "lock-weakened",
        r"(NAME) = (NAME\.(?:Добавить|Add)\([^()]+\.[^()]+\);(?:\s+NAME\.(?:УстановитьЗначение|SetValue|Ис|DataSource|UseFrom|Режим =|Mode =)[^;]*;)*)",
        "$1 = $2 $1.Mode = DataLockMode.Shared;",
    ),
    (
        "lock-weakened",
        r"(NAME\.(?:Добавить|Add)\([^()]+\))(\.(?:УстановитьЗначение|SetValue)\()",
        "Weak = $1; Weak.Mode = DataLockMode.Shared; Weak$2",
    ),
    ("lock-narrowed", "FOR UPDATE", "FOR UPDATE SKIP LOCKED"),
    ("lock-narrowed", r"(?:Новый Диапазон|New Range)\((NAME), NAME\)", "$1"),
    ("lock-narrowed", r"NAME\.(?:Добавить|Add)\([^()]+\)\.(?:УстановитьЗначение|SetValue)\([^;]*;", ""),
    (
        "lock-narrowed",
        r"NAME = NAME\.(?:Добавить|Add)\([^()]+\.[^()]+\);(?:\s+NAME\.(?:УстановитьЗначение|SetValue|Ис|DataSource|UseFrom|Режим =|Mode =)[^;]*;)*",
        "",
    ),
    ("lock-widened", r"(\s)NAME\.(?:УстановитьЗначение|SetValue)\([^;]*;", "$1"),
    ("lock-widened", r"\)\.(?:УстановитьЗначение|SetValue)\([^;]*;", ");"),
    (
        "lock-widened",
        r"NAME\.(?:ИсточникДанных|DataSource) = [^;]*;(?:\s+NAME\.(?:ИспользоватьИз|UseFrom)[^;]*;)+",
        "",
    ),
    ("lock-widened", r"РежимБлокировкиДанных\.Разделяемый|DataLockMode\.Shared", "DataLockMode.Exclusive"),
    ("filter-dropped", concat!("(WHERE|ГДЕ) ", filter!()), "$1 1 = 1"),
    ("filter-dropped", concat!(" (?:AND|И) ", filter!()), ""),
    ("null-check-dropped", r"(?:ЕСТЬNULL|ISNULL|COALESCE|IFNULL)\(((?:[^(),]|\([^()]*\))+), [^()]+\)", "$1"),
    ("rounding-dropped", r"([ (])(?:Цел|Int|Окр|Round|FLOOR|ROUND|floor|round)\(", "$1("),
    ("rounding-changed", r"([ (])(?:Цел|Int)\(", "${1}Round("),
    ("comparison-changed", " ([<>]) ", " $1= "),
    ("comparison-changed", " ([<>])= ", " $1 "),
    ("comparison-changed", " <> ", " = "),
    ("comparison-changed", " === ", " !== "),
];

static COMPILED: LazyLock<Vec<Regex>> =
    LazyLock::new(|| REWRITES.iter().map(|(_, text, _)| pattern(text)).collect());
static NUMBER: LazyLock<Regex> = LazyLock::new(|| pattern(r"[ (]-?(\d+)[ ;,)\n]"));

impl Solution<'_> {
    pub(super) fn rewrite(&mut self) {
        for ((kind, _, replacement), regex) in REWRITES.iter().zip(COMPILED.iter()) {
            for captures in regex.captures_iter(self.text) {
                let (mut new, range) = (String::new(), captures.get(0).map_or(0..0, |whole| whole.range()));
                captures.expand(replacement, &mut new);
                // A lock that is shared already cannot be weakened.
                let is_same = *kind == "lock-weakened"
                    && ["Разделяемый", ".Shared"].iter().any(|mode| captures[0].contains(mode));
                if !self.is_comment(range.start) && !is_same {
                    self.found.push((kind, vec![(range, new)]));
                }
            }
        }
        for digits in NUMBER.captures_iter(self.text).filter_map(|captures| captures.get(1)) {
            if let Ok(number) = digits.as_str().parse::<u32>()
                && !self.is_comment(digits.start())
                && !self.is_in_words(digits.start())
            {
                self.found
                    .push(("constant-changed", vec![(digits.range(), (u64::from(number) + 1).to_string())]));
            }
        }
    }

    /// Inside a string on its line. PHP's double quotes hold SQL, whose numbers matter.
    fn is_in_words(&self, at: usize) -> bool {
        let quote = if self.language == Language::Bsl { '"' } else { '\'' };
        self.line_before(at).matches(quote).count() % 2 == 1
    }
}
