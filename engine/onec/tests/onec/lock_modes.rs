use crate::lab::*;
use txlab_explore::world::FailureKind::*;

const MANAGED: &str = "РежимУправленияБлокировкойДанных.Управляемый";
const AUTOMATIC: &str = "РежимУправленияБлокировкойДанных.Автоматический";

fn base(mode: &str, dbms: &str) -> String {
    format!("lock_mode = '{mode}'\ndbms = '{dbms}'")
}

fn mixed(products: &str) -> String {
    format!("lock_mode = 'mixed'\ncatalogs.'Товары'.lock_mode = '{products}'")
}

#[test]
fn guide_9_3_2_the_automatic_mode_makes_reads_repeatable_with_no_help() {
    let reader = "НачатьТранзакцию(); Сообщить(Цены() = Цены()); ЗафиксироватьТранзакцию();";
    for dbms in ["mssql", "postgresql", "file"] {
        let lab = lab(&[reader, "НазначитьЦену(Стол(), 1);"]).base(&base("automatic", dbms));
        assert_eq!(lab.outcomes(0, |run| run.output(A)), ["Да"], "{dbms}");
    }
}

#[test]
fn guide_9_3_2_rows_or_whole_tables_are_locked_by_mode_and_dbms() {
    for (mode, expected) in [("automatic", [false, true, true]), ("managed", [false, false, true])] {
        let blocks = |dbms| {
            rivals("НазначитьЦену(Стол(), 1)", "НазначитьЦену(Стул(), 1)").base(&base(mode, dbms)).blocks()
        };
        assert_eq!(["mssql", "postgresql", "file"].map(blocks), expected, "{mode}");
    }
    assert!(
        !rivals("НазначитьЦену(Стол(), 1)", "Константы.МаксимальнаяСкидка.Установить(1)")
            .base("dbms = 'file'")
            .blocks()
    );
}

#[test]
fn guide_9_3_2_a_read_outside_a_transaction_is_dirty_or_consistent_by_mode_and_dbms() {
    for (mode, expected) in
        [("automatic", ["1; 50", "100; 50", "1; 50"]), ("managed", ["100; 50", "100; 50", "1; 50"])]
    {
        let lab = |dbms| {
            lab(&["НачатьТранзакцию(); НазначитьЦену(Стол(), 1); Пауза(0);", "Сообщить(Цены());"])
                .base(&base(mode, dbms))
        };
        assert_eq!(
            ["mssql", "postgresql", "file"].map(|dbms| lab(dbms).to_pauses().output(B)),
            expected,
            "{mode}"
        );
    }
}

#[test]
fn guide_9_3_2_an_object_with_tabular_sections_is_always_read_consistent() {
    let get = "Д = Документы.Продажа.НайтиПоНомеру(\"001\").ПолучитьОбъект();";
    let writer = format!("НачатьТранзакцию(); {get} Д.Товары.Очистить(); Д.Записать(); Пауза(0);");
    let lab = lab(&[&writer, &format!("{get} Сообщить(Д.Товары.Количество());")])
        .prepare("Провести(\"Продажа\", Стол(), 1);");
    assert_eq!(lab.base("dbms = 'file'").to_pauses().output(B), "1");
}

#[test]
fn in_the_automatic_mode_two_readers_who_then_write_deadlock_unless_they_read_for_update() {
    let deadlocks = |clause| {
        let code = format!("Т = Стол(); НачатьТранзакцию();
            Спросить(\"ВЫБРАТЬ Цена ИЗ Справочник.Товары ГДЕ Ссылка = &Т {clause}\", Новый Структура(\"Т\", Т)); НазначитьЦену(Т, 1); ЗафиксироватьТранзакцию();");
        lab(&[&code, &code])
            .base("lock_mode = 'automatic'")
            .outcomes(0, |run| (run.facts(A).deadlocked || run.facts(B).deadlocked).to_string())
    };
    assert_eq!(deadlocks(""), ["false", "true"]);
    assert_eq!(deadlocks("ДЛЯ ИЗМЕНЕНИЯ"), ["false"]);
}

#[test]
fn an_automatic_query_locks_what_its_conditions_pin_and_otherwise_the_table() {
    let blocks = |condition| {
        let read = format!(
            "Спросить(\"ВЫБРАТЬ * ИЗ РегистрНакопления.ОстаткиТоваров.Остатки(, {condition})\", Новый Структура(\"Т\", Стул()))"
        );
        rivals(&read, "Провести(\"Поступление\", Стол(), 1)").base("lock_mode = 'automatic'").blocks()
    };
    assert_eq!(["Товар = &Т", "Товар В (&Т)", "Товар <> &Т", ""].map(blocks), [false, false, true, true]);
}

#[test]
fn guide_9_3_3_a_pure_mode_overrides_the_objects_and_the_argument() {
    let code = format!("НачатьТранзакцию({AUTOMATIC}); ЗанятьТовар(Стол()); НазначитьЦену(Стол(), 1);");
    assert_eq!(lab(&[&code]).base("catalogs.'Товары'.lock_mode = 'automatic'").finish().error(A), None);
    let code = format!("НачатьТранзакцию({MANAGED}); ЗанятьТовар(Стол());");
    assert_eq!(lab(&[&code]).base("lock_mode = 'automatic'").finish().error(A), Some(Database));
}

#[test]
fn guide_9_3_3_in_the_mixed_mode_an_implicit_transaction_takes_the_objects_mode() {
    let module = "Процедура ПередЗаписью(Отказ) ЗанятьТовар(Ссылка); КонецПроцедуры";
    let error =
        |mode, code| lab(&[code]).base(&mixed(mode)).module("Справочник.Товары", module).finish().error(A);
    assert_eq!(error("managed", "НазначитьЦену(Стол(), 1);"), None);
    assert_eq!(error("automatic", "НазначитьЦену(Стол(), 1);"), Some(Database));
    assert_eq!(error("managed", "НачатьТранзакцию(); НазначитьЦену(Стол(), 1);"), Some(Database));
}

#[test]
fn guide_9_3_3_an_explicit_transaction_takes_its_argument_which_is_automatic_by_default() {
    let error = |mode| {
        lab(&[&format!("НачатьТранзакцию({mode}); ЗанятьТовар(Стол());")])
            .base(&mixed("managed"))
            .finish()
            .error(A)
    };
    assert_eq!([MANAGED, AUTOMATIC, ""].map(error), [None, Some(Database), Some(Database)]);
}

#[test]
fn guide_9_3_5_an_automatic_transactions_write_sets_managed_locks_too() {
    let managed = format!("НачатьТранзакцию({MANAGED}); ЗанятьТовар(Стол());");
    assert!(
        lab(&["НачатьТранзакцию(); НазначитьЦену(Стол(), 1); Пауза(0);", &managed])
            .base(&mixed("managed"))
            .blocks()
    );
}

#[test]
fn guide_9_3_5_the_outermost_transaction_decides_the_mode() {
    let outcome = |(outer, inner)| {
        let code = format!("НачатьТранзакцию({outer}); НачатьТранзакцию({inner});
            Попытка ЗанятьТовар(Стол()); Сообщить(\"managed\"); Исключение Сообщить(\"automatic\"); КонецПопытки;");
        let run = lab(&[&code]).base(&mixed("managed")).finish();
        if run.error(A).is_some() { "raises".to_owned() } else { run.output(A) }
    };
    let pairs = [(AUTOMATIC, AUTOMATIC), (AUTOMATIC, MANAGED), (MANAGED, AUTOMATIC), (MANAGED, MANAGED)];
    assert_eq!(pairs.map(outcome), ["automatic", "automatic", "raises", "managed"]);
}

#[test]
fn guide_9_3_5_a_managed_document_needs_managed_registers() {
    let lab = lab(&["Провести(\"Поступление\", Стол(), 1);"]).base("lock_mode = 'mixed'");
    assert_eq!(lab.finish().error(A), None);
    let run = lab.base("accumulation_registers.'ОстаткиТоваров'.lock_mode = 'automatic'").finish();
    assert!(run.error_text(A).ends_with("Автоматический режим блокировки недопустим в этой транзакции"));
}
