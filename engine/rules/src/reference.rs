//! What the reference says about a rule.

use crate::{Finding, Severity};
use txlab_base::{Language, Message, Span};

/// A rule's title and explanation are the catalogue's `rule-<id>-title` and `rule-<id>-why`.
#[derive(Debug, Clone, Copy)]
pub struct Rule {
    pub id: &'static str,
    pub languages: &'static [Language],
    /// The usual severity. A finding differs when the path proves less, or more, than usual.
    pub severity: Severity,
    pub clause: &'static str,
    /// The official page that holds the clause.
    pub url: &'static str,
    pub aliases: Aliases,
    pub examples: &'static [Example],
}

/// The matching checks of other tools. Their suppression comments silence the rule too.
#[derive(Debug, Clone, Copy)]
pub struct Aliases {
    pub apk: &'static [u32],
    pub edt: &'static [&'static str],
    pub bsl_ls: &'static [&'static str],
}

impl Aliases {
    pub(crate) const NONE: Self = Self { apk: &[], edt: &[], bsl_ls: &[] };
}

/// The rule reports `bad`, and no rule reports `good`.
#[derive(Debug, Clone, Copy)]
pub struct Example {
    pub language: Language,
    /// `ru` or `en` for BSL's two spellings; `None` suits every reader.
    pub spelling: Option<&'static str>,
    pub bad: &'static str,
    pub good: &'static str,
}

impl Rule {
    /// A finding of the usual severity. Inlined, so that a WASM module need not carry the rule's examples.
    #[inline(always)]
    pub(crate) fn at(self, span: Span, key: &'static str) -> Finding {
        Finding::new(self.id, self.severity, span, Message::new(key))
    }

    pub fn find(id: &str) -> Option<&'static Self> {
        crate::RULES.iter().find(|rule| rule.id == id)
    }

    /// One example per programming language, spelled for a reader of `ru` or `en`.
    pub fn examples_for(&self, reader: &str) -> impl Iterator<Item = &'static Example> {
        self.examples.iter().filter(move |example| example.spelling.is_none_or(|spelling| spelling == reader))
    }
}

/// The examples in `reference/<id>/`.
macro_rules! examples {
    ($id:literal, BSL) => {
        &[examples!($id, Bsl, Some("ru"), "ru.bsl"), examples!($id, Bsl, Some("en"), "en.bsl")]
    };
    ($id:literal, PHP) => {
        &[examples!($id, Php, None, "php")]
    };
    ($id:literal, BOTH) => {
        &[
            examples!($id, Bsl, Some("ru"), "ru.bsl"),
            examples!($id, Bsl, Some("en"), "en.bsl"),
            examples!($id, Php, None, "php"),
        ]
    };
    ($id:literal, $language:ident, $spelling:expr, $suffix:literal) => {
        $crate::Example {
            language: txlab_base::Language::$language,
            spelling: $spelling,
            bad: include_str!(concat!("../../reference/", $id, "/bad.", $suffix)),
            good: include_str!(concat!("../../reference/", $id, "/good.", $suffix)),
        }
    };
}
pub(crate) use examples;

pub(crate) const BSL: &[Language] = &[Language::Bsl];
pub(crate) const PHP: &[Language] = &[Language::Php];
pub(crate) const BOTH: &[Language] = &[Language::Bsl, Language::Php];

pub(crate) mod url {
    pub const STD499: &str = "https://its.1c.ru/db/v8std#content:499";
    pub const STD585: &str = "https://its.1c.ru/db/v8std#content:585";
    pub const STD648: &str = "https://its.1c.ru/db/v8std#content:648";
    pub const STD783: &str = "https://its.1c.ru/db/v8std#content:783";
    pub const GUIDE: &str = "https://its.1c.ru/db/v83doc/bookmark/dev/TI000000527";
    pub const BITRIX: &str = "https://docs.1c-bitrix.ru/pages/database/transactions.html";
    pub const MYSQL: &str = "https://dev.mysql.com/doc/refman/5.7/en/implicit-commit.html";
}
