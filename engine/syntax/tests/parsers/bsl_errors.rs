//! One mistake gives one message, at the place marked ⟦so⟧.

use txlab_syntax::{Arena, Arg, SyntaxError, bsl};

#[track_caller]
pub fn assert_one_error(marked: &str, key: &str, parse: fn(&str) -> Vec<SyntaxError>) {
    let source = marked.replace(['⟦', '⟧'], "");
    let mark = |error: &SyntaxError| {
        let (start, end) = (error.span.start as usize, error.span.end as usize);
        (
            error.message.key.to_string(),
            format!("{}⟦{}⟧{}", &source[..start], &source[start..end], &source[end..]),
        )
    };
    assert_eq!(
        parse(&source).iter().map(mark).collect::<Vec<_>>(),
        [(format!("syntax-{key}"), marked.to_owned())]
    );
}

fn errors(source: &str) -> Vec<SyntaxError> {
    bsl::parse(&Arena::new(), source).errors
}

macro_rules! cases {
    ($($name:ident: $($key:literal $marked:literal),+;)*) => {$(
        #[test]
        fn $name() {
            $(assert_one_error($marked, $key, errors);)+
        }
    )*};
}

cases! {
    semicolons:
        "missing-semicolon" "А = ⟦1⟧\nБ = 2;",
        "missing-semicolon" "Если А Тогда ⟦КонецЕсли⟧\nБ();",
        "missing-semicolon" "Процедура П() ⟦Возврат⟧\nБ(); КонецПроцедуры",
        "missing-semicolon" "Попытка А(⟦)⟧\nВызватьИсключение 1; Исключение КонецПопытки";
    missing_keywords:
        "expected" "Если ⟦А⟧\n  Б();\nКонецЕсли;",
        "expected" "Если А ⟦Цикл⟧ Б(); КонецЕсли;",
        "expected" "Пока ⟦А⟧\n  Б();\nКонецЦикла;",
        "expected" "Для А ⟦Из⟧ Б Цикл КонецЦикла;",
        "missing-handler" "⟦Попытка⟧ А(); КонецПопытки;";
    unclosed_blocks:
        "unclosed-block" "Процедура П()\n ⟦Если⟧ А Тогда\n  Б();\nКонецПроцедуры",
        "unclosed-block" "Если А Тогда\n ⟦Если⟧ Б Тогда\n  В();\nКонецЕсли;",
        "unclosed-block" "Попытка\n ⟦Пока⟧ А Цикл\nИсключение\nКонецПопытки;",
        "unclosed-block" "⟦Процедура⟧ П()\n А();\nПроцедура Р()\nКонецПроцедуры",
        "unclosed-block" "Если А Тогда\nИначе ⟦Если⟧ Б Тогда\nКонецЕсли;",
        "unclosed-block" "⟦#Область Р⟧\nА();",
        "unclosed-block" "⟦#Если Сервер Тогда⟧\nА();";
    wrong_closers:
        "wrong-closer" "Если А Тогда\n⟦КонецЦикла⟧;",
        "wrong-closer" "Функция Ф()\n⟦КонецПроцедуры⟧",
        "stray-closer" "Процедура П()\n А();\n ⟦КонецЕсли⟧;\nКонецПроцедуры",
        "stray-closer" "Если А Тогда Иначе ⟦ИначеЕсли⟧ Б Тогда КонецЕсли",
        "stray-closer" "⟦#КонецЕсли⟧";
    habits_of_other_languages:
        "foreign-operator" "Если А ⟦==⟧ 1 Тогда КонецЕсли",
        "foreign-operator" "А = Б ⟦!=⟧ 1",
        "foreign-operator" "А = Б ⟦&&⟧ В",
        "compound-assignment" "А ⟦+=⟧ 1;",
        "compound-assignment" "А⟦++⟧;",
        "block-comment" "⟦/* раз\nдва */⟧ А();",
        "bad-date" "А = ⟦'текст'⟧;",
        "declaration-with-value" "Перем А ⟦=⟧ 1;",
        "misspelt-keyword" "Попытка ⟦Catch⟧ КонецПопытки";
    pasted_text:
        "curly-quotes" "Сообщить(⟦«Да; нет»⟧);",
        "curly-quotes" "А = ⟦“Да”⟧;",
        "foreign-operator" "А = Б ⟦–⟧ 1;",
        "stray-character" "А = 1⟦№⟧;",
        "unclosed-string" "Сообщить(⟦\"Да);⟧\nБ();";
    misspelt_keywords:
        "mixed-alphabets" "⟦Eсли⟧ А Тогда КонецЕсли",
        "mixed-alphabets" "Если ⟦Hе⟧ А Тогда КонецЕсли",
        "mixed-alphabets" "Если А ⟦Тогдa⟧ КонецЕсли",
        "misspelt-keyword" "Если А Тогда Б(); ⟦Конец Если⟧;",
        "misspelt-keyword" "If A Then ⟦ElseIf⟧ B Then EndIf",
        "misspelt-keyword" "⟦Попытко⟧\nА(); Исключение КонецПопытки",
        "misspelt-keyword" "Попытка Исключение ⟦Вызвать Исключение⟧; КонецПопытки",
        "misspelt-keyword" "Для ⟦Каждой⟧ А Из Б Цикл КонецЦикла";
    expressions:
        "expected-expression" "А = ⟦;⟧",
        "expected" "Ф(Г(1)⟦;⟧",
        "expected-comma" "Ф(1 ⟦2⟧, 3);",
        "expected-name" "Если А Тогда Б⟦.⟧\nКонецЕсли",
        "unexpected" "Ф(1)⟦)⟧;",
        "conditional-parts" "А = ⟦?(Б, 1)⟧;",
        "bare-name" "⟦НачатьТранзакцию⟧;",
        "not-assignable" "⟦Ф()⟧ = 1;",
        "reserved-word" "Для ⟦И⟧ = 1 По 2 Цикл КонецЦикла",
        "reserved-word" "⟦Функция⟧ = 1;";
    what_the_compiler_refuses:
        "outside-loop" "Если А Тогда ⟦Прервать⟧ КонецЕсли",
        "bare-raise" "Попытка ⟦ВызватьИсключение⟧; Исключение КонецПопытки",
        "procedure-returns-value" "Процедура П() ⟦Возврат 1⟧; КонецПроцедуры",
        "function-returns-nothing" "Функция Ф() ⟦Возврат⟧; КонецФункции",
        "return-outside-method" "⟦Возврат⟧;",
        "await-outside-async" "Процедура П() А = ⟦Ждать⟧ Ф(); КонецПроцедуры",
        "duplicate-method" "Процедура Пп() КонецПроцедуры Функция ⟦пП⟧() КонецФункции",
        "duplicate-parameter" "Процедура П(А, ⟦а⟧) КонецПроцедуры",
        "duplicate-label" "~А: ~⟦А⟧:",
        "undefined-label" "Процедура П() Перейти ~⟦А⟧; КонецПроцедуры ~А:",
        "late-declaration" "Процедура П() А = 1; ⟦Перем⟧ Б; КонецПроцедуры",
        "method-after-body" "А(); ⟦Процедура⟧ П() КонецПроцедуры",
        "stray-annotation" "⟦&НаСервере⟧ А();";
}

#[test]
fn a_message_spells_keywords_as_the_module_does() {
    let closer = |source| errors(source)[0].message.args["closer"].clone();
    assert_eq!(closer("Try Except"), Arg::from("EndTry"));
    assert_eq!(closer("Попытка Исключение"), Arg::from("КонецПопытки"));
}

#[test]
fn the_code_after_a_mistake_is_still_parsed() {
    let arena = Arena::new();
    let module =
        bsl::parse(&arena, "Процедура П(\n Если ) Тогда\nКонецПроцедуры\nПроцедура Р() А() КонецПроцедуры");
    assert_eq!(crate::outline::block(module.methods[1].body), "(А)");
}
