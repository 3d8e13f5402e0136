use crate::lab::*;
use txlab_explore::world::{Datum, FailureKind::*};

const REFUSED_WRITE: &str = "Попытка НазначитьЦену(Стул(), -1); Исключение КонецПопытки;";

#[test]
fn guide_9_2_1_a_transaction_is_all_or_nothing() {
    let code =
        "НачатьТранзакцию(); НазначитьЦену(Стол(), 1); НазначитьЦену(Стул(), 2); ЗафиксироватьТранзакцию();";
    assert_eq!(lab(&[code]).outcomes(1, Run::prices), ["100; 50", "1; 2"]);
}

#[test]
fn guide_9_2_1_the_handlers_of_objects_and_record_sets_run_in_an_implicit_transaction() {
    let module = ["ПередЗаписью", "ПриЗаписи", "ПередУдалением"]
        .map(|handler| format!("Процедура {handler}(Отказ) Сообщить(ТранзакцияАктивна()); КонецПроцедуры\n"))
        .concat();
    let code = "НазначитьЦену(Стол(), 1); Стул().ПолучитьОбъект().Удалить(); Резерв(Стол()).Записать(); Сообщить(ТранзакцияАктивна());";
    let run =
        lab(&[code]).module("Справочник.Товары", &module).module("РегистрСведений.Резервы", &module).finish();
    assert_eq!(run.output(A), "Да|Да|Да|Да|Да|Нет");
}

#[test]
fn guide_9_2_1_a_handlers_own_writes_are_undone_with_the_write_that_fails() {
    let module = "Процедура ПриЗаписи(Отказ) Константы.МаксимальнаяСкидка.Установить(99); Отказ = Истина; КонецПроцедуры";
    let run = lab(&["НазначитьЦену(Стол(), 1);"]).module("Справочник.Товары", module).finish();
    assert_eq!(
        run.error_text(A),
        "Ошибка при вызове метода контекста (Записать): Не удалось записать \"Стол\"!"
    );
    assert_eq!([run.prices(), run.probe("Константы.МаксимальнаяСкидка.Получить()")], ["100; 50", "10"]);
}

#[test]
fn guide_9_2_1_reading_an_object_opens_no_transaction() {
    let run = lab(&["Объект = Стол().ПолучитьОбъект(); Цена = Стул().Цена; Пауза(0);"]).to_pauses();
    assert_eq!((run.0.snapshot().clients[A].depth, run.locks(A)), (0, 0));
}

#[test]
fn guide_9_2_2_a_commit_keeps_the_changes_and_a_rollback_drops_them() {
    assert_eq!(
        run("НачатьТранзакцию(); НазначитьЦену(Стол(), 1); ЗафиксироватьТранзакцию();").prices(),
        "1; 50"
    );
    assert_eq!(
        run("НачатьТранзакцию(); НазначитьЦену(Стол(), 1); ОтменитьТранзакцию();").prices(),
        "100; 50"
    );
}

#[test]
fn guide_9_2_2_what_is_left_open_is_rolled_back_when_the_call_ends() {
    let run =
        run("НачатьТранзакцию(); НачатьТранзакцию(); НазначитьЦену(Стол(), 1); ЗафиксироватьТранзакцию();");
    assert_eq!(
        (run.error(A), run.facts(A).left_open, run.locks(A), &*run.prices()),
        (None, true, 0, "100; 50")
    );
}

#[test]
fn guide_9_2_2_an_extra_commit_or_rollback_raises() {
    for extra in ["ЗафиксироватьТранзакцию", "ОтменитьТранзакцию"] {
        let run = run(&format!("НачатьТранзакцию(); ЗафиксироватьТранзакцию(); {extra}();"));
        assert_eq!(
            run.error_text(A),
            format!("Ошибка при вызове метода контекста ({extra}): Транзакция не активна")
        );
    }
}

#[test]
fn guide_9_2_2_a_recoverable_error_can_be_caught_and_leaves_the_transaction_open() {
    let code = "НачатьТранзакцию(); Попытка НазначитьЦену(Стол(), 1); Исключение Сообщить(ТранзакцияАктивна()); КонецПопытки; Пауза(0);";
    let run = lab(&[code]).start().fail(A, "onec-step-write");
    assert_eq!(run.output(A), "Да");
    assert!(run.0.snapshot().clients[A].failed);
}

#[test]
fn guide_9_2_2_an_error_outside_the_database_lets_the_transaction_go_on() {
    for fault in ["ВызватьИсключение \"нет\"", "Х = 1 / 0", "Спросить(\"ВЫБРАТЬ Нет ИЗ Справочник.Товары\")"]
    {
        let code = format!(
            "НачатьТранзакцию(); Попытка {fault}; Исключение НазначитьЦену(Стол(), 1); КонецПопытки; ЗафиксироватьТранзакцию();"
        );
        assert_eq!(run(&code).prices(), "1; 50", "{fault}");
    }
}

#[test]
fn guide_9_2_2_after_a_database_error_only_a_rollback_is_possible() {
    let divides =
        "Попытка Спросить(\"ВЫБРАТЬ 1 / (Цена - 100) ИЗ Справочник.Товары\"); Исключение КонецПопытки;";
    for fault in [REFUSED_WRITE, divides] {
        for access in [
            "Цены()",
            "Объект.Записать()",
            "Т = Строка(Объект.Ссылка)",
            "Т = Объект.Ссылка.Цена",
            "ЗанятьТовар(Объект.Ссылка)",
        ] {
            let run =
                run(&format!("Объект = Стол().ПолучитьОбъект(); НачатьТранзакцию(); {fault} {access};"));
            assert!(run.error_text(A).ends_with("В данной транзакции уже происходили ошибки!"), "{access}");
            assert!(run.facts(A).used_failed_transaction);
        }
    }
}

#[test]
fn guide_9_2_2_a_failed_transaction_cannot_commit_on_either_side_of_the_dispute() {
    let code =
        format!("НачатьТранзакцию(); НазначитьЦену(Стол(), 1); {REFUSED_WRITE} ЗафиксироватьТранзакцию();");
    for (switch, error) in [("", None), ("failed_commit_raises = true", Some(FailedTransaction))] {
        let run = lab(&[&code]).base(switch).finish();
        assert_eq!((run.error(A), &*run.prices()), (error, "100; 50"));
    }
}

#[test]
fn guide_9_2_2_after_the_rollback_the_transaction_can_be_tried_again() {
    let code = "Объект = Стол().ПолучитьОбъект(); Объект.Цена = 1;
        Для Номер = 1 По 2 Цикл
            НачатьТранзакцию();
            Попытка Объект.Записать(); ЗафиксироватьТранзакцию(); Прервать; Исключение ОтменитьТранзакцию(); КонецПопытки;
        КонецЦикла;";
    assert_eq!(lab(&[code]).start().fail(A, "onec-step-write").finish().prices(), "1; 50");
}

#[test]
fn guide_9_2_3_a_nested_commit_is_ignored() {
    let code = "НачатьТранзакцию(); НачатьТранзакцию(); НазначитьЦену(Стол(), 1); ЗафиксироватьТранзакцию(); Пауза(0); ОтменитьТранзакцию();";
    let run = lab(&[code]).to_pauses();
    assert_eq!((run.locks(A), &*run.prices()), (1, "100; 50"));
    assert_eq!(run.finish().prices(), "100; 50");
}

#[test]
fn guide_9_2_3_a_nested_rollback_ends_by_undoing_the_whole_transaction() {
    let code = "НачатьТранзакцию(); НазначитьЦену(Стол(), 1); НачатьТранзакцию(); ОтменитьТранзакцию(); Пауза(0); ЗафиксироватьТранзакцию();";
    let run = lab(&[code]).to_pauses();
    let view = &run.0.snapshot().clients[A];
    assert_eq!((view.depth, view.failed, run.locks(A)), (1, true, 1));
    assert_eq!(run.finish().prices(), "100; 50");
}

#[test]
fn guide_9_2_4_a_rollback_leaves_an_object_in_memory_as_it_is_until_it_is_read_again() {
    let run = run("Объект = Стол().ПолучитьОбъект(); НачатьТранзакцию(); Объект.Цена = 1; Объект.Записать(); ОтменитьТранзакцию();
        Сообщить(Объект.Цена); Объект.Прочитать(); Сообщить(Объект.Цена);");
    assert_eq!(run.output(A), "1|100");
}

#[test]
fn guide_9_2_4_a_rollback_restores_the_posted_flag() {
    let run = run("Документ = Провести(\"Продажа\", Стол(), 1); НачатьТранзакцию();
        Документ.Записать(РежимЗаписиДокумента.ОтменаПроведения); Сообщить(Документ.Проведен);
        ОтменитьТранзакцию(); Сообщить(Документ.Проведен);");
    assert_eq!(run.output(A), "Нет|Да");
}

#[test]
fn guide_9_2_4_a_rollback_clears_the_reference_of_an_object_created_in_it() {
    let run = run("НачатьТранзакцию(); Объект = Справочники.Товары.СоздатьЭлемент(); Объект.Записать(); Ссылка = Объект.Ссылка;
        ОтменитьТранзакцию(); Сообщить(Объект.Ссылка.Пустая()); Сообщить(Объект.ЭтоНовый()); Сообщить(Ссылка);");
    assert_eq!(run.output(A), "Да|Да|<Объект не найден> (1:00000002000000010000000000000000)");
}

#[test]
fn guide_9_2_4_a_rollback_clears_an_automatic_code_but_not_an_assigned_one() {
    for (assigned, output) in [("", "003|"), ("777", "777|777")] {
        let run = run(&format!("Объект = Справочники.Товары.СоздатьЭлемент(); Объект.Код = \"{assigned}\";
            НачатьТранзакцию(); Объект.Записать(); Сообщить(Объект.Код); ОтменитьТранзакцию(); Сообщить(Объект.Код);"));
        assert_eq!(run.output(A), output);
    }
}

#[test]
fn every_disputed_switch_changes_something() {
    let both = |switch: &str, lab: &dyn Fn() -> Lab, play: &dyn Fn(Run) -> Run| {
        assert!(txlab_onec::DISPUTED.contains(&switch));
        let errors = [false, true].map(|on| {
            let run = play(lab().base(&format!("{switch} = {on}")).start()).finish();
            run.error(A)
        });
        assert_ne!(errors[0], errors[1], "{switch}");
    };
    let alone = |switch, code: &str| {
        both(
            switch,
            &|| lab(&[&format!("Т = Стол(); О = Т.ПолучитьОбъект(); НачатьТранзакцию(); {code}")]),
            &|run| run,
        )
    };
    alone("failed_begin_raises", &format!("{REFUSED_WRITE} НачатьТранзакцию();"));
    alone("failed_transaction_has_no_cache", &format!("Ц = Т.Цена; {REFUSED_WRITE} Ц = Строка(Т);"));
    alone("log_data_needs_no_read", &format!("{REFUSED_WRITE} ЗаписьЖурналаРегистрации(\"Сбой\", , , Т);"));
    alone("rollback_keeps_object_version", "О.Записать(); ОтменитьТранзакцию(); О.Записать();");
    alone(
        "stale_version_spares_transaction",
        "НазначитьЦену(Т, 1); Попытка О.Записать(); Исключение Цены(); КонецПопытки;",
    );
    let waits = || {
        lab(&[
            "НачатьТранзакцию(); Попытка ЗанятьТовар(Стол()); Исключение Цены(); КонецПопытки;",
            "НачатьТранзакцию(); ЗанятьТовар(Стол()); Пауза(30); Пауза(0);",
        ])
    };
    both("lock_error_spares_transaction", &waits, &|run| run.until(B, "onec-step-pause").complete(A));
    let crossed = || {
        rivals(
            "ЗанятьТовар(Стол()); Пауза(0); ЗанятьТовар(Стул())",
            "ЗанятьТовар(Стул()); Пауза(0); ЗанятьТовар(Стол())",
        )
    };
    both("deadlock_victim_is_waiter", &crossed, &|run| run.until(B, "onec-step-pause").complete(A));
}

#[test]
fn the_log_takes_plain_text_in_a_failed_transaction_and_survives_the_rollback() {
    let run = run(&format!("НачатьТранзакцию(); {REFUSED_WRITE}
        ЗаписьЖурналаРегистрации(\"Цены\", УровеньЖурналаРегистрации.Ошибка, Метаданные.Справочники.Товары, , \"Сбой\"); ОтменитьТранзакцию();"));
    assert_eq!((run.error(A), run.facts(A).log), (None, vec!["Ошибка: Цены: Сбой".to_owned()]));
}

#[test]
fn a_handler_that_unbalances_the_depth_loses_the_write() {
    let with = |call: &str| {
        let module = format!("Процедура ПередЗаписью(Отказ) {call}(); КонецПроцедуры");
        let run = lab(&["НазначитьЦену(Стол(), 1);"]).module("Справочник.Товары", &module).finish();
        (run.error(A), run.facts(A).left_open, run.prices())
    };
    assert_eq!(with("НачатьТранзакцию"), (None, true, "100; 50".into()));
    assert_eq!(with("ОтменитьТранзакцию"), (Some(NoTransaction), false, "100; 50".into()));
}

#[test]
fn an_external_call_takes_time_is_not_undone_and_does_not_doom_the_transaction() {
    let code = "НачатьТранзакцию(); НазначитьЦену(Стол(), 1);
        Попытка
            Запрос = Новый HTTPЗапрос(\"/prices\"); Запрос.Заголовки.Вставить(\"А\", 1); Запрос.УстановитьТелоИзСтроки(\"1\");
            Соединение = Новый HTTPСоединение(\"shop.example\");
            Сообщить(Соединение.ОтправитьДляОбработки(Запрос).КодСостояния);
            Письмо = Новый ИнтернетПочтовоеСообщение; Письмо.Тема = \"Цены\"; Письмо.Получатели.Добавить(\"a@shop.example\");
            Почта = Новый ИнтернетПочта; Почта.Подключиться(Новый ИнтернетПочтовыйПрофиль); Почта.Послать(Письмо);
        Исключение КонецПопытки;
        ЗафиксироватьТранзакцию();";
    let lab = lab(&[code]).base("external_seconds = 3\nhttp_status = 201");
    let (whole, broken) = (lab.finish(), lab.start().fail(A, "onec-step-mail").finish());
    assert_eq!(
        (whole.facts(A).external_calls, whole.facts(A).lock_seconds, &*whole.output(A)),
        (2, 6, "201")
    );
    assert_eq!((broken.facts(A).external_calls, &*broken.prices()), (1, "1; 50"));
    assert_eq!((whole.facts(A).external_attempts, broken.facts(A).external_attempts), (2, 2));
}

#[test]
fn where_a_commit_can_fail_it_leaves_the_transaction_to_be_rolled_back() {
    let code = "НачатьТранзакцию();
        Попытка НазначитьЦену(Стол(), 1); Результат = \"записано\"; ЗафиксироватьТранзакцию();
        Исключение Сообщить(ТранзакцияАктивна()); ОтменитьТранзакцию();
        КонецПопытки;";
    let is_false_news = |run: &Run| run.facts(A).result != Datum::Nothing && run.prices() == "100; 50";
    assert_eq!(lab(&[code]).outcomes(1, |run| is_false_news(run).to_string()), ["false"]);
    let run = lab(&[code]).base("commit_can_fail = true").start().fail(A, "onec-step-commit").finish();
    assert!(is_false_news(&run));
    assert_eq!((&*run.output(A), run.facts(A).error, run.facts(A).left_open), ("Да", None, false));
}

#[test]
fn facts_count_commits_rows_and_seconds() {
    let code =
        "НачатьТранзакцию(); НазначитьЦену(Стол(), 1); НазначитьЦену(Стул(), 1); ЗафиксироватьТранзакцию();
        НачатьТранзакцию(); ЗафиксироватьТранзакцию(); НазначитьЦену(Стол(), 2);";
    let run = lab(&[code]).base("write_seconds = 1.5").finish();
    let facts = run.facts(A);
    assert_eq!((facts.begins, facts.commits, facts.largest_transaction, facts.lock_seconds), (2, 2, 2, 3));
    assert_eq!(run.0.snapshot().clock, 4);
}
