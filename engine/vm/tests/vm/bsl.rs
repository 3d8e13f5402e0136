//! BSL and its library. Each case in `bsl/*.txt` is code, then `-->` and what it gives.

use crate::counter::run_in;
use txlab_vm::{Locale, bsl};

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

/// Every function and method, given every pair of awkward arguments, ends without a panic.
#[test]
fn no_arguments_make_the_library_panic() {
    let values = "Т = Новый ТаблицаЗначений; Т.Колонки.Добавить(\"Я\"); Т.Добавить(); С = Новый СписокЗначений; С.Добавить(С);
        М = Новый Массив(2); М[0] = М; Все = Новый Структура(\"а,б,в,г,д,е,ж,з,и,к,л,м,н,о\", Неопределено, -1, 0, 1.5,
        -79228162514264337593543950335, \"\", \"Я\", '99991231235959', М, Т, Т[0], С, Т.Колонки, Новый Соответствие);";
    for (name, _) in bsl::names() {
        let name = name.trim_end_matches("()");
        for call in ["{}(Х)", "{}(Х, У)", "{}(Х, У, У)", "Х.{}()", "Х.{}(У)", "Х.{}(У, У)", "Новый {}(Х, У)"]
        {
            let call = call.replace("{}", name);
            let _ = run_in(
                Locale::Ru,
                &format!(
                    "{values} Для Каждого А Из Все Цикл Для Каждого Б Из Все Цикл Х = А.Значение; У = Б.Значение;
                    Попытка Р = {call} Исключение КонецПопытки КонецЦикла КонецЦикла"
                ),
            );
        }
    }
    assert!(run_in(Locale::Ru, values).unwrap().error.is_none());
}
