//! BSL and its library. Each case in `bsl/*.txt` is code, then `-->` and what it gives.

use crate::counter::run_in;
use txlab_vm::Locale;

/// The output with its lines joined by ` | `, then the error or the halt.
fn outcome(locale: Locale, code: &str) -> String {
    let is_expression = !code.contains(';') || code.starts_with("Формат(") || code.starts_with("НСтр(");
    match run_in(locale, &if is_expression { format!("Сообщить({code})") } else { code.to_owned() }) {
        Ok(facts) => {
            let error = facts.error.map(|error| format!("error: {}", error.text));
            facts.output.into_iter().chain(error).collect::<Vec<_>>().join(" | ").replace('\u{a0}', "_")
        }
        Err(halt) => {
            format!("{:?} {} at {}", halt.kind, halt.message.key, halt.place.map_or(0, |place| place.line))
        }
    }
}

fn check(locale: Locale, cases: &str) {
    crate::cases::check(cases, &|code| outcome(locale, code));
}

#[test]
fn language() {
    check(Locale::Ru, include_str!("bsl/language.txt"));
}

#[test]
fn library() {
    check(Locale::Ru, include_str!("bsl/library.txt"));
}

#[test]
fn english() {
    check(Locale::En, include_str!("bsl/english.txt"));
}

#[test]
fn halts() {
    check(Locale::Ru, include_str!("bsl/halts.txt"));
}
