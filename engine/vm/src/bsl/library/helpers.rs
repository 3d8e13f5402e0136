//! Our own versions of the commonest methods of the Standard Subsystems Library.
//!
//! Compiling them all would take longer than grading, so only those that the program calls are taken.

use txlab_base::name;

/// Methods with blank lines between them, each under a comment with its English name.
const HELPERS: &str = include_str!("helpers.bsl");

/// How the names of the modules begin.
const MODULES: [&str; 8] = [
    "ОбщегоНазначения",
    "СтроковыеФункции",
    "ОбновлениеИнформационнойБазы",
    "ЖурналРегистрации",
    "Common",
    "StringFunctions",
    "InfobaseUpdate",
    "EventLog",
];

struct Helper {
    russian: &'static str,
    english: &'static str,
    code: &'static str,
}

fn all() -> impl Iterator<Item = Helper> {
    HELPERS.split("\n// ").skip(1).filter_map(|part| {
        let (english, code) = part.split_once('\n')?;
        let russian = code.split_once(' ')?.1.split_once('(')?.0;
        Some(Helper { russian, english: english.trim_end(), code })
    })
}

pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    all().map(|helper| (helper.russian, helper.english))
}

pub fn is_module(module: &str) -> bool {
    MODULES.iter().any(|start| name::starts_with(module, start))
}

/// The name under which a helper is compiled.
pub fn russian_name(method: &str) -> &str {
    if !method.is_ascii() {
        return method;
    }
    all().find(|helper| helper.english.eq_ignore_ascii_case(method)).map_or(method, |helper| helper.russian)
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
        if let Some(at) = unused.iter().position(|each| name::is_any(method, &[each.russian, each.english])) {
            let code = unused.swap_remove(at).code;
            module.push_str(code);
            called.extend(code.split('(').filter_map(|part| part.rsplit(ends_name).next()));
        }
    }
    module
}
