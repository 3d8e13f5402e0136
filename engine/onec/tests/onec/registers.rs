use crate::lab::*;
use txlab_explore::world::FailureKind::*;

const SALE: &str = "Документ.Продажа";
const EXPENSE: &str = "Набор = Движения.ОстаткиТоваров;
    Для Каждого Строка Из Товары Цикл
        Движение = Набор.ДобавитьРасход(); ЗаполнитьЗначенияСвойств(Движение, Строка); Движение.Склад = Склад; Движение.Период = Дата;
    КонецЦикла;";
const TABLES_LEFT: &str = "Число(Спросить(\"ВЫБРАТЬ СУММА(КоличествоОстаток) ИЗ РегистрНакопления.ОстаткиТоваров.Остатки(, Товар.Цена = 100)\"))";

/// The stock after two clients each sell 6 of the 10 tables.
fn race(posting: &str, base: &str) -> Vec<String> {
    let sell = "Провести(\"Продажа\", Стол(), 6);";
    let module = format!("Процедура ОбработкаПроведения(Отказ, Режим) {EXPENSE} {posting} КонецПроцедуры");
    lab(&[sell, sell]).module(SALE, &module).base(base).outcomes(0, Run::stock)
}

const SAFE: [&str; 1] = ["Стол, 4; Стул, 20"];
const OVERSOLD: [&str; 2] = ["Стол, -2; Стул, 20", "Стол, 4; Стул, 20"];

#[test]
fn guide_9_3_7_1_lock_for_update_makes_writing_and_then_checking_safe() {
    let posting = |flag| {
        format!("Набор.БлокироватьДляИзменения = {flag}; Набор.Записать(); Отказ = {TABLES_LEFT} < 0;")
    };
    assert_eq!(race(&posting("Истина"), ""), SAFE);
    assert_eq!(race(&posting("Ложь"), ""), OVERSOLD);
    assert_eq!(race(&posting("Ложь"), "accumulation_registers.'ОстаткиТоваров'.split_totals = false"), SAFE);
}

#[test]
fn guide_9_3_7_1_lock_for_update_acts_when_the_set_is_written_not_when_it_is_assigned() {
    let posting = format!(
        "Набор.БлокироватьДляИзменения = Истина; Набор.Записывать = Истина; Отказ = {TABLES_LEFT} < 6;"
    );
    assert_eq!(race(&posting, ""), OVERSOLD);
}

#[test]
fn guide_9_3_7_4_a_lock_from_the_tabular_section_makes_checking_and_then_writing_safe() {
    let lock = "Б = Новый БлокировкаДанных; Э = Б.Добавить(\"РегистрНакопления.ОстаткиТоваров\"); Э.ИсточникДанных = Товары;
        Э.ИспользоватьИзИсточникаДанных(\"Товар\", \"Товар\"); Б.Заблокировать();";
    assert_eq!(race(&format!("{lock} Набор.Записывать = Истина; Отказ = {TABLES_LEFT} < 6;"), ""), SAFE);
}

#[test]
fn lock_for_update_raises_in_the_automatic_mode() {
    assert_eq!(
        lab(&["Провести(\"Продажа\", Стол(), 1);"]).base("lock_mode = 'automatic'").finish().error(A),
        Some(Database)
    );
}

#[test]
fn split_totals_let_writers_of_one_balance_run_together() {
    let receive = "Провести(\"Поступление\", Стол(), 1)";
    assert!(!rivals(receive, receive).blocks());
    assert!(
        rivals(receive, receive)
            .base("accumulation_registers.'ОстаткиТоваров'.split_totals = false")
            .blocks()
    );
    assert!(rivals(receive, "ЗанятьОстаток(Основной(), Стол())").blocks());
}

#[test]
fn the_training_bases_sale_never_oversells_and_sales_of_other_goods_do_not_wait() {
    let sell = |product| format!("Провести(\"Продажа\", {product}(), 6);");
    assert_eq!(lab(&[&sell("Стол"), &sell("Стол")]).outcomes(0, Run::stock), SAFE);
    assert_eq!(
        lab(&[&sell("Стол"), &sell("Стул")]).outcomes(0, |run| run.facts(B).waited.to_string()),
        ["false"]
    );
}

#[test]
fn posting_again_replaces_the_records_and_unposting_or_deleting_removes_them() {
    let after = |code| run(&format!("Д = Провести(\"Продажа\", Стол(), 1); {code};")).stock();
    assert_eq!(
        after("Д.Товары[0].Количество = 3; Д.Записать(РежимЗаписиДокумента.Проведение)"),
        "Стол, 7; Стул, 20"
    );
    assert_eq!(after("Д.Товары[0].Количество = 3; Д.Записать()"), "Стол, 9; Стул, 20");
    for undo in [
        "Д.Записать(РежимЗаписиДокумента.ОтменаПроведения)",
        "Д.УстановитьПометкуУдаления(Истина)",
        "Д.Удалить()",
    ] {
        assert_eq!(after(undo), "Стол, 10; Стул, 20", "{undo}");
    }
}

#[test]
fn posting_writes_only_the_marked_sets() {
    for (ending, stock) in [
        ("", "10"),
        ("Набор.Записывать = Истина;", "9"),
        ("Набор.Записывать = Истина; Движения.Записать(); Набор.Очистить();", "9"),
    ] {
        let module = format!("Процедура ОбработкаПроведения(Отказ, Режим) {EXPENSE} {ending} КонецПроцедуры");
        assert_eq!(
            lab(&["Провести(\"Продажа\", Стол(), 1);"]).module(SALE, &module).finish().probe(TABLES_LEFT),
            stock
        );
    }
}

#[test]
fn a_set_replaces_what_its_filter_selects_or_adds_to_it() {
    let add = |product, replaces| {
        format!(
            "Н = Резерв({product}()); З = Н.Добавить(); З.Товар = {product}(); З.Количество = 1; Н.Записать({replaces});"
        )
    };
    let reserves = |code: &str| run(code).probe("Спросить(\"ВЫБРАТЬ * ИЗ РегистрСведений.Резервы\")");
    let both = add("Стол", "") + &add("Стул", "Ложь");
    assert_eq!(reserves(&(both.clone() + &add("Стол", ""))), "Стол, 1; Стул, 1");
    assert_eq!(reserves(&(both.clone() + "Резерв(Стол()).Записать();")), "Стул, 1");
    assert_eq!(reserves(&(both.clone() + "РегистрыСведений.Резервы.СоздатьНаборЗаписей().Записать();")), "");
    assert_eq!(run(&(both + &add("Стол", "Ложь"))).error(A), Some(Duplicate));
}

#[test]
fn a_set_refuses_records_that_break_its_rules() {
    for (code, text) in [
        ("Н = Резерв(Стол()); Н.Добавить().Товар = Стул();", "не соответствует установленному отбору"),
        (
            "Н = РегистрыСведений.ЦеныТоваров.СоздатьНаборЗаписей(); Н.Добавить();",
            "Период не может быть пустым",
        ),
        (
            "Н = РегистрыНакопления.ОстаткиТоваров.СоздатьНаборЗаписей();",
            "Не установлен отбор по регистратору",
        ),
    ] {
        assert!(run(&format!("{code} Н.Записать();")).error_text(A).contains(text), "{code}");
    }
}

#[test]
fn a_record_manager_reads_writes_moves_and_deletes() {
    let run = run("М = РегистрыСведений.Резервы.СоздатьМенеджерЗаписи(); М.Товар = Стол(); М.Прочитать(); Сообщить(М.Выбран());
        Все = \"ВЫБРАТЬ * ИЗ РегистрСведений.Резервы\";
        М.Товар = Стол(); М.Количество = 2; М.Записать(); М.Прочитать(); Сообщить(М.Выбран());
        Сообщить(РегистрыСведений.Резервы.Получить(Новый Структура(\"Товар\", Стол())).Количество);
        М.Товар = Стул(); М.Записать(); Сообщить(Спросить(Все)); М.Удалить(); Сообщить(Спросить(Все));");
    assert_eq!(run.output(A), "Нет|Да|2|Стул, 2|");
}

#[test]
fn a_periodic_register_has_slices() {
    let prices = "data.'РегистрСведений.ЦеныТоваров' = [
        { 'Период' = '2024-01-01', 'Товар' = '001', 'Цена' = 80 }, { 'Период' = '2024-06-01', 'Товар' = '001', 'Цена' = 90 }]";
    let code = "Для Каждого Срез Из СтрРазделить(\"СрезПоследних;СрезПоследних(ДАТАВРЕМЯ(2024, 5, 1));СрезПервых\", \";\") Цикл
            Сообщить(Спросить(\"ВЫБРАТЬ Цена ИЗ РегистрСведений.ЦеныТоваров.\" + Срез));
        КонецЦикла;
        Сообщить(РегистрыСведений.ЦеныТоваров.ПолучитьПоследнее('20240601', Новый Структура(\"Товар\", Стол())).Цена);";
    assert_eq!(lab(&[code]).base(prices).finish().output(A), "90|80|80|90");
}

#[test]
fn a_balance_at_a_moment_leaves_out_that_document_unless_a_boundary_includes_it() {
    let run = run("Провести(\"Продажа\", Стол(), 1); Д = Провести(\"Продажа\", Стол(), 2); Моменты = Новый Массив;
        Моменты.Добавить(Д.Дата); Моменты.Добавить(Д.МоментВремени()); Моменты.Добавить(Новый Граница(Д.МоментВремени(), ВидГраницы.Включая));
        Для Каждого Момент Из Моменты Цикл
            Сообщить(РегистрыНакопления.ОстаткиТоваров.Остатки(Момент, Новый Структура(\"Товар\", Стол())).Итог(\"Количество\"));
        КонецЦикла;");
    assert_eq!(run.output(A), "10|9|7");
}

/// Writes 1 for the table and 2 for the chair.
fn write_reserves(mode: &str) -> String {
    format!(
        "Набор = РегистрыСведений.Резервы.СоздатьНаборЗаписей();
        Запись = Набор.Добавить(); Запись.Товар = Стол(); Запись.Количество = 1;
        Запись = Набор.Добавить(); Запись.Товар = Стул(); Запись.Количество = 2;
        Набор.Записать(РежимЗамещения.{mode})"
    )
}

#[test]
fn each_replacement_mode_treats_stored_records_in_its_own_way() {
    let stored = r#"[data]
        "РегистрСведений.Резервы" = [{ "Товар" = "", "Количество" = 9 }, { "Товар" = "001", "Количество" = 5 }]"#;
    for (mode, left) in
        [("Замещение", "1; 2"), ("Слияние", "9; 1; 2"), ("Обновление", "9; 1"), ("Удаление", "9")]
    {
        let run = lab(&[&write_reserves(mode)]).base(stored).finish();
        assert_eq!(run.probe(r#"Спросить("ВЫБРАТЬ Количество ИЗ РегистрСведений.Резервы")"#), left, "{mode}");
    }
}

#[test]
fn a_merge_locks_only_the_keys_of_its_records() {
    let lock = |product| format!(r#"Занять("РегистрСведений.Резервы", Новый Структура("Товар", {product}))"#);
    assert!(rivals(&write_reserves("Слияние"), &lock("Стул()")).blocks());
    assert!(!rivals(&write_reserves("Слияние"), &lock("Справочники.Товары.ПустаяСсылка()")).blocks());
}
