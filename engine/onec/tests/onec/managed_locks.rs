use crate::lab::*;
use txlab_explore::world::FailureKind::*;

const SHARED: &str = "ЗанятьТовар(Стол(), РежимБлокировкиДанных.Разделяемый)";
const EXCLUSIVE: &str = "ЗанятьТовар(Стол(), РежимБлокировкиДанных.Исключительный)";
const STOCK: &str = "РегистрНакопления.ОстаткиТоваров";
const BY_PRICE: &str = "catalogs.'Товары'.lock_fields = ['Код', 'Цена']";

fn price_lock(price: &str) -> String {
    format!("Занять(\"Справочник.Товары\", Новый Структура(\"Цена\", {price}))")
}

#[test]
fn guide_9_3_1_a_read_outside_a_transaction_ignores_locks_and_may_be_stale() {
    let run =
        lab(&["НачатьТранзакцию(); НазначитьЦену(Стол(), 1); Пауза(0);", "Сообщить(Цены());"]).to_pauses();
    assert_eq!(run.output(B), "100; 50");
    let cached = "Т = Стол(); Сообщить(Т.Цена); Пауза(0); Сообщить(Т.Цена); Пауза(20); Сообщить(Т.Цена);";
    assert_eq!(lab(&[cached, "НазначитьЦену(Стол(), 1);"]).to_pauses().finish().output(A), "100|100|1");
}

#[test]
fn guide_9_3_1_a_read_in_a_transaction_sees_its_own_changes_and_no_one_elses() {
    let run = rivals("НазначитьЦену(Стол(), 1)", "НазначитьЦену(Стул(), 2); Сообщить(Цены())").to_pauses();
    assert_eq!(run.output(B), "100; 2");
}

#[test]
fn guide_9_3_2_a_managed_transactions_reads_repeat_only_under_a_lock() {
    let outcomes = |lock: &str| {
        let reader =
            format!("НачатьТранзакцию(); {lock}; Сообщить(Цены() = Цены()); ЗафиксироватьТранзакцию();");
        lab(&[&reader, "НазначитьЦену(Стол(), 1);"]).outcomes(0, |run| run.output(A))
    };
    assert_eq!(outcomes("Х = 0"), ["Да", "Нет"]);
    assert_eq!(outcomes(SHARED), ["Да"]);
}

#[test]
fn guide_9_3_2_reading_an_information_registers_set_takes_a_shared_lock_by_its_filter() {
    let read = "Резерв(Стол()).Прочитать()";
    assert!(rivals(read, "Резерв(Стол()).Записать()").blocks());
    assert!(!rivals(read, "Резерв(Стул()).Записать()").blocks());
    assert!(!rivals(read, read).blocks());
    // Outside a transaction it waits for a writer, and keeps nothing.
    let run =
        lab(&["НачатьТранзакцию(); Резерв(Стол()).Записать(); Пауза(0);", &format!("{read}; Пауза(0);")])
            .to_pauses();
    assert!(run.waits(B));
    assert_eq!(run.complete(A).locks(B), 0);
}

#[test]
fn guide_9_3_2_a_subordinate_registers_set_is_locked_by_its_recorder() {
    let set = |number| {
        format!(
            "Н = РегистрыСведений.Резервы.СоздатьНаборЗаписей(); Н.Отбор.Регистратор.Установить(Документы.Заказ.НайтиПоНомеру(\"{number}\"))"
        )
    };
    let blocks = |number| {
        rivals(&format!("{}; Н.Прочитать()", set("001")), &format!("{}; Н.Записать()", set(number)))
            .base("documents.'Заказ'.registers = ['Резервы']")
            .blocks()
    };
    assert_eq!((blocks("001"), blocks("002")), (true, false));
}

#[test]
fn guide_9_3_4_a_lock_needs_a_transaction_explicit_or_implicit() {
    assert_eq!(run(EXCLUSIVE).error(A), Some(NoTransaction));
    let module = "Процедура ПередЗаписью(Отказ) ЗанятьТовар(Стул()); Пауза(0); КонецПроцедуры";
    assert!(
        lab(&["НазначитьЦену(Стол(), 1);", "НачатьТранзакцию(); ЗанятьТовар(Стул());"])
            .module("Справочник.Товары", module)
            .blocks()
    );
}

#[test]
fn guide_9_3_4_a_lock_raises_in_the_automatic_mode() {
    assert_eq!(rivals(EXCLUSIVE, "").base("lock_mode = 'automatic'").finish().error(A), Some(Database));
}

#[test]
fn guide_9_3_4_locks_last_until_the_transaction_ends() {
    for end in ["ЗафиксироватьТранзакцию();", "ОтменитьТранзакцию();"]
    {
        let holder =
            format!("НачатьТранзакцию(); НачатьТранзакцию(); {EXCLUSIVE}; {end} Пауза(0); {end} Пауза(0);");
        let run = lab(&[&holder, &format!("НачатьТранзакцию(); {EXCLUSIVE}; Пауза(0);")]).to_pauses();
        assert!(run.waits(B));
        assert!(!run.step(A).step(A).waits(B));
    }
}

#[test]
fn guide_9_3_4_each_kind_of_object_has_its_spaces_and_fields() {
    let spaces = [
        ("Справочник.Товары", "Ссылка"),
        ("Document.Заказ", "Ref"),
        ("РегистрСведений.ЦеныТоваров", "Период, Товар"),
        (STOCK, "Период, Склад, Товар"),
        ("РегистрНакопления.ОстаткиТоваров.НаборЗаписей", "Регистратор"),
        ("Константа.МаксимальнаяСкидка", ""),
    ];
    let lock = |(space, fields)| format!("Занять(\"{space}\", Новый Структура(\"{fields}\"))");
    for first in spaces {
        for second in spaces {
            assert_eq!(rivals(&lock(first), &lock(second)).blocks(), first == second, "{first:?} {second:?}");
        }
    }
    for wrong in [
        ("Справочник.Нет", ""),
        ("РегистрСведений.Резервы.НаборЗаписей", ""),
        ("РегистрСведений.Резервы", "Период"),
        (STOCK, "Количество"),
        (STOCK, "Регистратор"),
    ] {
        assert_eq!(rivals(&lock(wrong), "").finish().error(A), Some(Runtime), "{wrong:?}");
    }
}

#[test]
fn guide_9_3_4_an_objects_other_fields_must_be_declared_as_lock_fields() {
    assert_eq!(rivals(&price_lock("1"), "").finish().error(A), Some(Runtime));
    assert!(rivals(&price_lock("1"), &price_lock("1")).base(BY_PRICE).blocks());
    assert!(!rivals(&price_lock("1"), &price_lock("2")).base(BY_PRICE).blocks());
}

#[test]
fn guide_9_3_4_a_write_or_deletion_locks_the_old_and_new_values_of_the_lock_fields() {
    let blocks = |first, price| rivals(first, &price_lock(price)).base(BY_PRICE).blocks();
    assert_eq!(
        ["100", "70", "50"].map(|price| blocks("НазначитьЦену(Стол(), 70)", price)),
        [true, true, false]
    );
    assert!(blocks("Стол().ПолучитьОбъект().Удалить()", "100"));
}

#[test]
fn guide_9_3_4_a_record_can_be_locked_itself_and_through_its_set() {
    let unpost = "Документы.Продажа.НайтиПоНомеру(\"001\").ПолучитьОбъект().Записать(РежимЗаписиДокумента.ОтменаПроведения)";
    let by_set = format!(
        "Занять(\"{STOCK}.НаборЗаписей\", Новый Структура(\"Регистратор\", Документы.Продажа.НайтиПоНомеру(\"001\")))"
    );
    for lock in [&by_set, "ЗанятьОстаток(Основной(), Стол())"] {
        assert!(rivals(lock, unpost).prepare("Провести(\"Продажа\", Стол(), 1);").blocks(), "{lock}");
    }
}

#[test]
fn guide_9_3_4_a_range_includes_its_bounds() {
    let blocks = |range: &str, other| {
        rivals(&price_lock(&format!("Новый Диапазон({range})")), &price_lock(other)).base(BY_PRICE).blocks()
    };
    assert_eq!(["9", "10", "20", "21"].map(|price| blocks("10, 20", price)), [false, true, true, false]);
    assert_eq!(
        ["Новый Диапазон(20, 30)", "Новый Диапазон(21, 30)"].map(|other| blocks("10, 20", other)),
        [true, false]
    );
    assert!(blocks("10, ", "1000"));
}

#[test]
fn guide_9_3_4_a_data_source_is_a_query_result_a_section_a_record_set_or_a_table() {
    let sources = [
        "З = Новый Запрос(\"ВЫБРАТЬ Ссылка КАК Товар ИЗ Справочник.Товары ГДЕ Цена = 100\"); Источник = З.Выполнить()",
        "Источник = Накладная(\"Продажа\", Стол(), 1).Товары",
        "Источник = Резерв(Стол()); Источник.Добавить().Товар = Стол()",
        "Источник = Накладная(\"Продажа\", Стол(), 1).Товары.Выгрузить()",
    ];
    for source in sources {
        let lock = format!("{source}; Б = Новый БлокировкаДанных; Э = Б.Добавить(\"{STOCK}\"); Э.ИсточникДанных = Источник;
            Э.ИспользоватьИзИсточникаДанных(\"Товар\", \"Товар\"); Э.УстановитьЗначение(\"Склад\", Основной()); Б.Заблокировать()");
        let others = ["Основной(), Стол()", "Основной(), Стул()", "Салон(), Стол()"];
        assert_eq!(
            others.map(|other| rivals(&lock, &format!("ЗанятьОстаток({other})")).blocks()),
            [true, false, false],
            "{source}"
        );
    }
}

#[test]
fn guide_9_3_4_a_data_source_may_hold_ranges() {
    let lock = "Т = Новый ТаблицаЗначений; Т.Колонки.Добавить(\"Вилка\"); Т.Добавить().Вилка = Новый Диапазон(10, 20);
        Б = Новый БлокировкаДанных; Э = Б.Добавить(\"Справочник.Товары\"); Э.ИсточникДанных = Т;
        Э.ИспользоватьИзИсточникаДанных(\"Цена\", \"Вилка\"); Б.Заблокировать()";
    assert_eq!(
        ["15", "25"].map(|price| rivals(lock, &price_lock(price)).base(BY_PRICE).blocks()),
        [true, false]
    );
}

#[test]
fn guide_9_3_4_only_shared_locks_are_compatible_and_the_default_is_exclusive() {
    let modes = [SHARED, EXCLUSIVE, "ЗанятьТовар(Стол())"];
    for first in modes {
        for second in modes {
            assert_eq!(rivals(first, second).blocks(), (first, second) != (SHARED, SHARED));
        }
    }
}

#[test]
fn guide_9_3_4_the_table_of_compatible_actions() {
    let (read, write) =
        ("Ц = Цены() + Стол().Цена + Стол().ПолучитьОбъект().Цена", "НазначитьЦену(Стол(), 1)");
    let actions: Vec<_> = ["Х = 0", SHARED, EXCLUSIVE]
        .iter()
        .flat_map(|lock| [read, write].map(|act| format!("{lock}; {act}")))
        .collect();
    let row = |first: &String| {
        actions
            .iter()
            .map(|second| if rivals(first, second).blocks() { '-' } else { '+' })
            .collect::<String>()
    };
    assert_eq!(
        actions.iter().map(row).collect::<Vec<_>>(),
        ["++++++", "+-----", "+-+---", "+-----", "+-----", "+-----"]
    );
}

#[test]
fn guide_9_3_6_too_many_locks_in_a_space_become_one_on_all_of_it() {
    let many = |count| format!("Для Н = 1 По {count} Цикл {}; КонецЦикла", price_lock("Н"));
    let lab =
        |count| rivals(&many(count), &price_lock("999")).base(BY_PRICE).base("escalation_threshold = 3");
    assert_eq!((lab(3).blocks(), lab(3).to_pauses().locks(A)), (false, 3));
    assert_eq!((lab(4).blocks(), lab(4).to_pauses().locks(A)), (true, 1));
}

#[test]
fn guide_9_3_6_escalation_is_skipped_if_it_would_conflict() {
    let many = format!("Для Н = 1 По 5 Цикл {}; КонецЦикла", price_lock("Н"));
    let run = rivals(&price_lock("999"), &many).base(BY_PRICE).base("escalation_threshold = 3").to_pauses();
    assert_eq!((run.waits(B), run.locks(B)), (false, 5));
}

#[test]
fn guide_9_3_6_a_lock_with_fewer_fields_absorbs_those_that_agree_with_it() {
    let warehouse = format!("Занять(\"{STOCK}\", Новый Структура(\"Склад\", Основной()))");
    let narrow = "ЗанятьОстаток(Основной(), Стол()); ЗанятьОстаток(Основной(), Стул()); ЗанятьОстаток(Салон(), Стул())";
    for code in [format!("{narrow}; {warehouse}"), format!("{warehouse}; {narrow}")] {
        assert_eq!(rivals(&code, "").to_pauses().locks(A), 2);
    }
    assert!(rivals(&warehouse, "ЗанятьОстаток(Основной(), Стул())").blocks());
}

#[test]
fn guide_9_3_6_the_platforms_own_locks_are_absorbed_too() {
    let code = "НазначитьЦену(Стол(), 1); Занять(\"Справочник.Товары\"); НазначитьЦену(Стул(), 1)";
    assert_eq!(rivals(code, "").to_pauses().locks(A), 1);
}

fn raise_price(lock: &str) -> Vec<String> {
    let code = format!(
        "Т = Стол(); НачатьТранзакцию(); {lock}; Ц = Т.Цена; НазначитьЦену(Т, Ц + 1); ЗафиксироватьТранзакцию();"
    );
    lab(&[&code, &code]).outcomes(0, |run| format!("{} {:?}", run.prices(), run.error(A).or(run.error(B))))
}

#[test]
fn guide_9_3_7_2_what_is_read_in_order_to_be_changed_must_be_locked() {
    assert_eq!(raise_price("Х = 0"), ["101; 50 None", "101; 50 Some(StaleVersion)", "102; 50 None"]);
    assert_eq!(raise_price(EXCLUSIVE), ["102; 50 None"]);
}

#[test]
fn guide_9_3_7_3_a_shared_lock_on_what_will_change_leads_to_a_deadlock() {
    assert_eq!(raise_price(SHARED), ["101; 50 Some(Deadlock)", "102; 50 None"]);
}

#[test]
fn a_deadlocks_victim_closes_the_cycle_and_keeps_its_locks_until_it_rolls_back() {
    let client = |first, second| {
        format!(
            "НачатьТранзакцию(); ЗанятьТовар({first}()); Пауза(0); ЗанятьТовар({second}()); ЗафиксироватьТранзакцию();"
        )
    };
    let run = lab(&[&client("Стол", "Стул"), &client("Стул", "Стол")])
        .to_pauses()
        .complete(A)
        .until(B, "onec-step-end-rollback");
    assert!(run.waits(A) && run.facts(B).deadlocked);
    assert!(run.error_text(B).ends_with("Неустранимый конфликт блокировок"));
    assert_eq!(run.finish().error(A), None);
}

#[test]
fn a_wait_ends_with_an_error_after_twenty_seconds_of_the_holders_work() {
    for (seconds, error) in [(19, None), (20, Some(LockTimeout))] {
        let run = rivals(&format!("{EXCLUSIVE}; Пауза({seconds})"), EXCLUSIVE).to_pauses().finish();
        assert_eq!((run.error(B), run.facts(B).timed_out), (error, error.is_some()));
    }
}

#[test]
fn waiters_are_served_in_order_of_arrival() {
    let code = format!("НачатьТранзакцию(); {EXCLUSIVE}; Пауза(0); ЗафиксироватьТранзакцию();");
    let run =
        lab(&[&code, &code, &code]).start().until(A, "onec-step-pause").complete(C).complete(B).complete(A);
    assert_eq!((run.waits(B), run.waits(C)), (true, false));
}

#[test]
fn a_lock_value_of_another_type_than_its_field_is_not_judged() {
    let halt = |value: &str| {
        let code = format!(
            "НачатьТранзакцию(); Занять(\"Справочник.Товары\", Новый Структура(\"Ссылка\", {value}));"
        );
        let mut world = txlab_onec::start(&lab(&[&code]).0).unwrap();
        txlab_explore::play::advance(world.as_mut(), &[], true).err().map(|halt| halt.message.key)
    };
    for value in ["Стол()", "Справочники.Товары.ПустаяСсылка()", "Неопределено"]
    {
        assert_eq!(halt(value), None, "{value}");
    }
    for value in ["Стол().Код", "1", "Документы.Продажа.ПустаяСсылка()"] {
        assert_eq!(halt(value).as_deref(), Some("onec-lock-value-type"), "{value}");
    }
}
