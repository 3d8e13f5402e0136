//! The model against what has been measured on a real platform, and the module that measures the rest.

use crate::lab::*;
use txlab_explore::world::FailureKind;

/// Each program's first line says what the platform printed, and its second where that was seen.
#[test]
#[allow(clippy::disallowed_methods)]
fn programs_print_what_the_platform_printed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/programs");
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 46);
    for path in paths {
        let code = std::fs::read_to_string(&path).unwrap();
        let expected = code.lines().next().and_then(|line| line.strip_prefix("// prints:")).unwrap();
        let facts = run(&code).facts(A);
        let printed: Vec<_> = facts.output.iter().flat_map(|line| line.split_ascii_whitespace()).collect();
        assert_eq!((printed.join(" ").as_str(), facts.error), (expected.trim(), None), "{}", path.display());
    }
}

#[test]
fn the_manuals_module_tells_each_disputed_point_either_way() {
    let needs_two_sessions = ["lock_error_spares_transaction", "deadlock_victim_is_waiter"];
    let keys: Vec<_> = txlab_onec::DISPUTED.iter().filter(|key| !needs_two_sessions.contains(key)).collect();
    for switches in 0..1u32 << keys.len() {
        let setting = |(at, key)| format!("{key} = {}", switches >> at & 1 == 1);
        let mut settings: Vec<_> = keys.iter().enumerate().map(setting).collect();
        let run =
            lab(&[include_str!("../../../../docs/disputed-points.bsl")]).base(&settings.join("\n")).finish();
        let mut printed: Vec<_> = run.output(A).split('|').map(str::to_owned).collect();
        printed.sort();
        settings.sort();
        assert_eq!((printed, &*run.prices()), (settings, "100; 50"));
    }
}

const POSTED: &str = r#"Провести("Поступление", Стол(), 1);"#;
const SET: &str = r#"Набор = РегистрыНакопления.ОстаткиТоваров.СоздатьНаборЗаписей();
    Набор.Отбор.Регистратор.Установить(Документы.Поступление.НайтиПоНомеру("001"));"#;

#[test]
fn a_set_read_by_its_recorder_keeps_writers_out_and_lets_readers_in() {
    let (read, write) = (format!("{SET} Набор.Прочитать()"), format!("{SET} Набор.Записать()"));
    assert!(rivals(&read, &write).prepare(POSTED).blocks());
    assert!(rivals(&write, &read).prepare(POSTED).blocks());
    assert!(!rivals(&read, &read).prepare(POSTED).blocks());
}

#[test]
fn a_write_holds_its_recorder_while_it_waits_for_its_dimensions() {
    let waiting = rivals("ЗанятьОстаток(Основной(), Стол())", &format!("{SET} Набор.Записать()"));
    let run = waiting.prepare(POSTED).to_pauses();
    assert_eq!((run.waits(B), run.locks(B)), (true, 1));
}

const FIRST_LOCKS: &str = "Первый = Стол().ПолучитьОбъект(); Первый.Заблокировать();";
const SECOND_LOCKS: &str = "Второй = Стол().ПолучитьОбъект(); Второй.Заблокировать();";

fn second_lock_fails(before: &str) -> bool {
    let error = run(&format!("{before} {SECOND_LOCKS}")).error(A);
    assert!(matches!(error, None | Some(FailureKind::ObjectLocked)));
    error.is_some()
}

#[test]
fn guide_9_1_2_two_objects_of_one_session_conflict() {
    assert!(second_lock_fails(FIRST_LOCKS));
    assert!(!second_lock_fails(&format!("{FIRST_LOCKS} Первый.Заблокировать(); Первый.Разблокировать();")));
}

#[test]
fn an_object_that_the_program_has_let_go_of_is_in_no_ones_way() {
    assert!(!second_lock_fails(&format!("{FIRST_LOCKS} Макс(1, 2); Резерв(Первый.Ссылка); Первый = 0;")));
    assert!(!second_lock_fails(&format!("Процедура П() {FIRST_LOCKS} КонецПроцедуры П();")));
}

#[test]
fn an_object_kept_in_a_collection_or_a_module_variable_still_holds_its_lock() {
    assert!(second_lock_fails(&format!("{FIRST_LOCKS} Все = Новый Структура(\"А\", Первый); Первый = 0;")));
    assert!(second_lock_fails(&format!("Перем Первый; Процедура П() {FIRST_LOCKS} КонецПроцедуры П();")));
}

fn with_order_module(module: &str, code: &str) -> String {
    let code = format!("Заказ = Документы.Заказ.СоздатьДокумент(); {code}");
    lab(&[&code]).module("Документ.Заказ", module).finish().output(A)
}

#[test]
fn filling_keeps_what_the_handler_has_set() {
    let module = "Процедура ОбработкаЗаполнения(Данные, Текст, Стандартная)
        Сумма = 1; Сообщить(Текст = Неопределено);
    КонецПроцедуры";
    let code = r#"Заказ.Заполнить(Новый Структура("Сумма, Комментарий, Лишнее", 2, "а", 3));
        Сообщить(Заказ.Комментарий + Заказ.Сумма);"#;
    assert_eq!(with_order_module(module, code), "Да|а1");
}

#[test]
fn only_a_true_cancel_fails_the_fill_check() {
    for (cancel, passes) in [("Истина", "Нет"), ("Неопределено", "Да"), ("Null", "Да"), ("\"текст\"", "Да")]
    {
        let module =
            format!("Процедура ОбработкаПроверкиЗаполнения(Отказ, Поля) Отказ = {cancel}; КонецПроцедуры");
        assert_eq!(with_order_module(&module, "Сообщить(Заказ.ПроверитьЗаполнение());"), passes, "{cancel}");
    }
}
