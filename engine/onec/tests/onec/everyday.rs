//! What a working developer writes without thinking twice.

use crate::{cases, lab::*};
use txlab_explore::play;
use txlab_onec as onec;

#[test]
fn everyday_code_runs() {
    cases::check(include_str!("everyday.txt"), &|code| {
        let code = if code.ends_with(';') { code.to_owned() } else { format!("Сообщить({code})") };
        let run = onec::start(&lab(&[&code]).0).and_then(|mut world| {
            play::advance(&mut *world, &[], true)?;
            Ok(world.facts(A))
        });
        match run {
            Ok(facts) => facts.error.map_or(facts.output.join("|"), |error| format!("error: {}", error.text)),
            Err(halt) => format!("{halt:?}"),
        }
    });
}

#[test]
fn a_record_set_module_may_call_a_variable_by_the_usual_name() {
    let module = "Процедура ПередЗаписью(Отказ, Замещение)
        Для Каждого Запись Из ЭтотОбъект Цикл Сообщить(Запись.Товар); КонецЦикла;
    КонецПроцедуры";
    let code = "М = РегистрыСведений.Резервы.СоздатьМенеджерЗаписи(); М.Товар = Стол(); М.Записать();";
    assert_eq!(lab(&[code]).module("РегистрСведений.Резервы", module).finish().output(A), "Стол");
}

#[test]
fn the_library_reads_the_attributes_of_many_objects_with_one_query() {
    let code = "М = Новый Массив; М.Добавить(Стол()); М.Добавить(Стул()); Начало = ТекущаяДата();
        ОбщегоНазначения.ЗначениеРеквизитаОбъектов(М, \"Цена\"); Сообщить(ТекущаяДата() - Начало);";
    assert_eq!(lab(&[code]).base("query_seconds = 1").finish().output(A), "1");
}

#[test]
fn a_value_storage_carries_a_copy_of_a_value_to_another_session() {
    let write = r#"Данные = Новый Структура("Список", Новый Массив(2));
        Константы.Настройки.Установить(Новый ХранилищеЗначения(Данные, Новый СжатиеДанных(9))); Данные.Список.Очистить();"#;
    let read = "Сообщить(Константы.Настройки.Получить().Получить().Список.Количество());";
    let base = r#"constants."Настройки" = "ХранилищеЗначения""#;
    assert_eq!(lab(&[read]).base(base).prepare(write).finish().output(A), "2");
}
