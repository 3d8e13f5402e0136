use crate::lab::*;
use txlab_base::Arg;
use txlab_explore::world::HaltKind;
use txlab_onec as onec;

#[test]
fn a_mistake_in_the_base_names_its_key() {
    for (toml, key, path) in [
        ("lock_timout = 5", "onec-base-unknown-key", "base.lock_timout"),
        ("lock_timeout = 0", "onec-base-expected-whole", "base.lock_timeout"),
        ("write_seconds = -1", "onec-base-expected-seconds", "base.write_seconds"),
        ("dbms = 'oracle'", "onec-base-expected-choice", "base.dbms"),
        ("catalogs = 1", "onec-base-expected-table", "base.catalogs"),
        ("catalogs.'Товары'.registers = []", "onec-base-unknown-key", "base.catalogs.Товары.registers"),
        ("catalogs.'ТОВАРЫ' = {}", "onec-base-duplicate", "base.catalogs.ТОВАРЫ"),
        (
            "catalogs.'Товары'.attributes.Code = 'Строка'",
            "onec-base-duplicate",
            "base.catalogs.Товары.attributes.Code",
        ),
        ("constants.'А б' = 'Число'", "onec-base-bad-name", "base.constants.А б"),
        ("constants.X = 'СправочникСсылка.Нет'", "onec-base-unknown-name", "base.constants.X"),
        (
            "documents.'Заказ'.registers = ['Нет']",
            "onec-base-unknown-name",
            "base.documents.Заказ.registers[0]",
        ),
        (
            "data.'Справочник.Товары'.001.'Цена' = 'сто'",
            "onec-base-expected-number",
            "base.data.Справочник.Товары.001.Цена",
        ),
        (
            "data.'Справочник.Товары'.001.'Вес' = 1",
            "onec-base-unknown-key",
            "base.data.Справочник.Товары.001.Вес",
        ),
        (
            "data.'Документ.Заказ'.001.'Клиент' = '9'",
            "onec-base-unknown-name",
            "base.data.Документ.Заказ.001.Клиент",
        ),
    ] {
        let halt = lab(&[""]).base(toml).halt();
        assert_eq!(
            (halt.kind, &*halt.message.key, &halt.message.args["path"]),
            (HaltKind::Setup, key, &Arg::from(path))
        );
    }
    assert_eq!(lab(&[""]).module("Справочник.Нет", "").halt().message.key, "onec-base-unknown-owner");
}

#[test]
fn data_is_merged_and_can_be_removed() {
    let base = "data.'Справочник.Товары' = { 001 = { 'Цена' = 1.5 }, 002 = false, 010 = { 'Цена' = 7 } }
        data.'Документ.Продажа'.005.'Товары' = [{ 'Товар' = '010', 'Количество' = 2 }]
        data.'РегистрНакопления.ОстаткиТоваров' = [{ 'Регистратор' = 'Продажа.005', 'Количество' = 2 }]";
    let code = "Сообщить(Цены()); Д = Документы.Продажа.НайтиПоНомеру(\"005\").ПолучитьОбъект(); Сообщить(Д.Товары[0].Товар.Цена);
        Д.Движения.ОстаткиТоваров.Прочитать(); Сообщить(Д.Движения.ОстаткиТоваров.Итог(\"Количество\"));
        Т = Справочники.Товары.СоздатьЭлемент(); Т.Записать(); Сообщить(Т.Код);";
    assert_eq!(lab(&[code]).base(base).finish().output(A), "1,5; 7|7|2|011");
}

#[test]
fn the_exported_names_have_one_english_spelling_each() {
    let names = onec::names();
    let english = |russian: &str| {
        names.iter().filter(|pair| pair.0 == russian).map(|pair| &*pair.1).collect::<Vec<_>>()
    };
    assert!(names.iter().all(|(russian, _)| english(russian).len() == 1));
    assert_eq!([english("СправочникСсылка"), english("Наименование")], [["CatalogRef"], ["Description"]]);
}

/// A start reuses what the last one read and compiled, when it can.
#[test]
fn a_start_takes_nothing_stale_from_the_one_before() {
    let with = |client: &str, module: &str, base: &str| {
        let module = format!("Функция Ответ() Экспорт Возврат {module}; КонецФункции");
        lab(&[client]).module("ОбщийМодуль.Свой", &module).base(base).finish().output(A)
    };
    let plain = "Сообщить(Свой.Ответ()); НазначитьЦену(Стол(), 1);";
    let with_helper = "Сообщить(ОбщегоНазначения.ЗначениеРеквизитаОбъекта(Стол(), \"Цена\"));";
    assert_eq!(with(plain, "Цены()", ""), "100; 50");
    assert_eq!(with(plain, "Цены()", ""), "100; 50");
    assert_eq!(with(with_helper, "Цены()", ""), "100");
    assert_eq!(with(plain, "Истина", ""), "Да");
    assert_eq!(with(plain, "Истина", "locale = 'en'"), "Yes");
}
