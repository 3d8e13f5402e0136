//! Our own versions of the commonest methods of the Standard Subsystems Library.
//!
//! Compiling them all would take longer than grading, so only those that the program calls are taken.

use crate::bsl::api::Spelling;
use txlab_base::name;

/// Methods with blank lines between them, each under a comment with its English name.
const HELPERS: &str = include_str!("helpers.bsl");

/// The modules that the methods belong to. Any whose name begins as one of these does is taken for it.
const MODULES: [Spelling; 7] = [
    Spelling::new("ОбщегоНазначения", "Common"),
    Spelling::new("ОбщегоНазначенияКлиентСервер", "CommonClientServer"),
    Spelling::new("СтроковыеФункции", "StringFunctions"),
    Spelling::new("СтроковыеФункцииКлиентСервер", "StringFunctionsClientServer"),
    Spelling::new("ОбновлениеИнформационнойБазы", "InfobaseUpdate"),
    Spelling::new("ЖурналРегистрации", "EventLog"),
    Spelling::new("ОценкаПроизводительности", "PerformanceMonitor"),
];

struct Helper {
    name: Spelling,
    code: &'static str,
}

fn all() -> impl Iterator<Item = Helper> {
    HELPERS.split("\n// ").skip(1).filter_map(|part| {
        let (english, code) = part.split_once('\n')?;
        let (_keyword, signature) = code.split_once(' ')?;
        let (russian, _parameters) = signature.split_once('(')?;
        Some(Helper { name: Spelling::new(russian, english.trim_end()), code })
    })
}

pub fn names() -> impl Iterator<Item = Spelling> {
    all().map(|helper| helper.name).chain(MODULES)
}

pub fn is_module(module: &str) -> bool {
    MODULES
        .iter()
        .any(|known| name::starts_with(module, known.russian) || name::starts_with(module, known.english))
}

/// The name under which a helper is compiled.
pub fn russian_name(method: &str) -> &str {
    if !method.is_ascii() {
        return method;
    }
    all().find(|helper| helper.name.is(method)).map_or(method, |helper| helper.name.russian)
}

/// A module of the helpers that these texts call, and of those that they call in turn.
pub fn module_for(texts: &mut dyn Iterator<Item = &str>) -> String {
    let ends_name = |letter: char| !matches!(letter, 'А'..='я' | '_') && !letter.is_alphanumeric();
    let mut called = Vec::new();
    for text in texts {
        for (dot, _) in text.match_indices('.') {
            if text[..dot].trim_end().rsplit(ends_name).next().is_some_and(is_module) {
                called.extend(text[dot + 1..].trim_start().split(ends_name).next());
            }
        }
    }
    let (mut module, mut unused) =
        (String::new(), if called.is_empty() { Vec::new() } else { all().collect() });
    while let Some(method) = called.pop() {
        if let Some(at) = unused.iter().position(|each| each.name.is(method)) {
            let code = unused.swap_remove(at).code;
            module.push_str(code);
            called.extend(code.split('(').filter_map(|part| part.rsplit(ends_name).next()));
        }
    }
    module
}
