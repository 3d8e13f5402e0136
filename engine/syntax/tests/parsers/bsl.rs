//! Valid BSL.

use crate::outline;
use txlab_syntax::{
    Arena, LineIndex,
    bsl::{self, KEYWORDS, Keyword, TokenKind},
};

/// Compares the statements of the first method, or else of the body, under each line ending.
#[track_caller]
fn parses(source: &str, expected: &str) {
    for ending in ["\n", "\r\n", "\r"] {
        let (arena, source) = (Arena::new(), source.replace('\n', ending));
        let module = bsl::parse(&arena, &source);
        assert_eq!(module.errors, [], "{source}");
        assert_eq!(
            outline::block(module.methods.first().map_or(module.body, |method| method.body)),
            expected
        );
    }
}

#[test]
fn operators_bind_as_on_the_platform() {
    parses("А = 1 + 2 * -3 - 4 % 5", "(= А (Subtract (Add 1 (Multiply 2 (Negate 3))) (Remainder 4 5)))");
    parses("А = Не Б = В И Г Или Д <> Е", "(= А (Or (And (Not (Equal Б В)) Г) (NotEqual Д Е)))");
    parses("А = Б = Не В", "(= А (Equal Б (Not В)))");
    parses("А = ?(Б >= 1., Истина, Null).В[0]", "(= А ([] (.В (? (GreaterOrEqual Б 1) Bool(true) Null)) 0))");
}

#[test]
fn calls_and_constructors() {
    parses("Ф(, 1, ).Г();", "(.Г() (Ф _ 1 _))");
    parses("А = Новый Массив; Б = New(\"Массив\", В)", "(= А (new Массив)) (= Б (new ? \"Массив\" В))");
    parses("Выполнить Код; Выполнить(А) + Б", "(Выполнить Код) (Выполнить (Add А Б))");
    parses("ДобавитьОбработчик А.Событие, Б", "(ДобавитьОбработчик (.Событие А) Б)");
    parses("ВызватьИсключение(А, Б); Raise (А) + Ф(1, 2)", "(Raise А Б) (Raise (Add А (Ф 1 2)))");
}

#[test]
fn keywords_are_names_after_a_dot() {
    parses(
        "А.Если = Б.Новый.Выполнить(В. По, Г.\n  Цикл)",
        "(= (.Если А) (.Выполнить() (.Новый Б) (.По В) (.Цикл Г)))",
    );
    parses("Ждать = Асинх", "(= Ждать Асинх)");
}

#[test]
fn every_keyword_is_found_in_any_case() {
    for &(keyword, russian, english) in KEYWORDS {
        for word in [russian, english] {
            assert_eq!(Keyword::from_word(&word.to_uppercase()), Some(keyword));
            assert_eq!(Keyword::from_word(&word.to_lowercase()), Some(keyword));
            assert_eq!(Keyword::from_word(&format!("{word}_")), None);
        }
    }
}

#[test]
fn blocks_in_both_spellings() {
    parses("ЕСЛИ А тогда Б() ElsIf В Then ; Иначе Г() endif", "(If А В {(Б)} {} {(Г)})");
    parses("Для Н = 1 По 3 Цикл Прервать КонецЦикла", "(ForRange Н 1 3 {(Break 1)})");
    parses(
        "For Each А In Б Do Пока В Цикл Continue EndDo EndDo",
        "(ForEach А Б {(While В {(Continue)} {})})",
    );
    parses(
        "Попытка А() Исключение Если Б Тогда Raise КонецЕсли КонецПопытки",
        "(Try {(А)} {(If Б {(Raise)})})",
    );
    parses("~Снова: А(); Перейти ~СНОВА", "(Label Снова) (А) (Goto СНОВА)");
    parses(
        "Асинх Функция Ф() Перем А, Б; Ждать Г(); Возврат Ждать А + 1 КонецФункции",
        "(Var А,Б) (Await (Г)) (Return (Add (Await А) 1))",
    );
}

#[test]
fn strings_and_dates() {
    parses("А = \"б \"\"в\"\" // г\"", r#"(= А "б \"в\" // г")"#);
    parses("А = \"б\n  // \"в\n\n  |г\n|\"", r#"(= А "б\nг\n")"#);
    parses("А = \"б\" // в\n \"\" \"г\"", r#"(= А "б\n\nг")"#);
    parses("А = '2024-01-31 23:59:59'", "(= А 2024-01-31 23:59:59)");
}

#[test]
fn pasted_spaces_and_other_alphabets() {
    parses("\u{FEFF}Если\u{A0}Қағаз\u{200B} Тогда\u{A0}Ёж_1()\u{202F}КонецЕсли", "(If Қағаз {(Ёж_1)})");
}

#[test]
fn declarations() {
    let arena = Arena::new();
    let source = "#Использовать logos\n&НаКлиенте Перем А Экспорт, Б;\n\
        &НаСервере &Вместо(\"Старая\")\nФункция Ф(Знач В, &Метка(Имя = 1) Г = -1) Экспорт КонецФункции";
    let module = bsl::parse(&arena, source);
    assert_eq!(module.errors, []);
    assert_eq!(outline::names(&module.variables), "А,Б");
    let [method] = module.methods[..] else { panic!("one method") };
    assert!(method.is_function && method.exported);
    assert_eq!(&source[method.end.range()], "КонецФункции");
    let annotations: Vec<_> = method.annotations.iter().map(|mark| (mark.name.text, mark.argument)).collect();
    assert_eq!(annotations, [("НаСервере", None), ("Вместо", Some("Старая"))]);
    let parameters = method.parameters.iter().map(|p| (p.name.text, p.by_reference, p.default.is_some()));
    assert_eq!(parameters.collect::<Vec<_>>(), [("В", false, false), ("Г", true, true)]);
}

#[test]
fn preprocessor_branches_are_alternatives() {
    parses(
        "#Если Сервер И Не ВебКлиент Тогда // почему\nА();\n#ИначеЕсли Клиент Тогда\nБ()\n#Иначе\nВ();\n# КонецЕсли",
        "(Preprocessor (And Сервер (Not ВебКлиент)) Клиент {(А)} {(Б)} {(В)})",
    );
    parses(
        "#Если Клиент Тогда\nПроцедура П() А() КонецПроцедуры\n#Иначе\nПроцедура П() КонецПроцедуры\n#КонецЕсли",
        "(А)",
    );
}

#[test]
fn a_directive_that_splits_a_construct_is_decided_as_on_the_server() {
    parses("А = 1\n#Если Клиент Тогда\n+ 2\n#Иначе\n+ 3\n#КонецЕсли\n;", "(= А (Add 1 3))");
    parses("Ф(1\n#Если Клиент Тогда\n, 2\n#КонецЕсли\n)", "(Ф 1)");
    parses(
        "#Если Сервер Тогда\nПопытка\n#КонецЕсли\nА();\n#Если Сервер Тогда\nИсключение КонецПопытки\n#КонецЕсли",
        "(Try {(А)} {})",
    );
    parses(
        "Если А Тогда Б();\n#Если Не Клиент Тогда\nИначе В();\n#КонецЕсли\nКонецЕсли",
        "(If А {(Б)} {(В)})",
    );
    parses(
        "#Если Клиент Тогда\nПроцедура П(А)\n#Иначе\nПроцедура П()\n#КонецЕсли\nБ() КонецПроцедуры",
        "(Б)",
    );
    parses("Если А\n#Область Р\nИ Б Тогда\n#КонецОбласти\nКонецЕсли", "(If (And А Б) {})");
}

#[test]
fn an_extension_deletes_and_inserts_anywhere() {
    parses(
        "#Удаление\nЕсли \"А Тогда\n#КонецУдаления\n#Вставка\nЕсли Б Тогда\n#КонецВставки\nКонецЕсли",
        "(If Б {})",
    );
    parses("А = \"б\n#Delete\n|в\";\n#EndDelete\n#Insert\n|г\";\n#EndInsert", r#"(= А "б\nг")"#);
}

#[test]
fn tokens_have_their_places_in_bytes_and_utf16() {
    let source = "А.Если = \"😀\"; // да";
    let tokens = bsl::tokens(source);
    let texts: Vec<_> = tokens.iter().map(|token| &source[token.span.range()]).collect();
    assert_eq!(texts, ["А", ".", "Если", "=", "\"😀\"", ";", "// да"]);
    assert_eq!((tokens[2].kind, tokens[6].kind), (TokenKind::Identifier, TokenKind::Comment));
    assert_eq!(LineIndex::new(source).position(tokens[5].span.start).column, 14);
}

#[test]
fn an_expression_alone() {
    let arena = Arena::new();
    let (value, errors) = bsl::parse_expression(&arena, "А = 1");
    assert_eq!((outline::expression(value).as_str(), errors.len()), ("(Equal А 1)", 0));
    assert_eq!(bsl::parse_expression(&arena, "А; Б").1[0].message.key, "syntax-unexpected");
}
