use crate::lab::*;
use txlab_explore::world::{FailureKind::*, HaltKind};

#[test]
fn the_training_base_numbers_items_and_refuses_a_negative_price() {
    let run = run("Т = Справочники.Товары.СоздатьЭлемент(); Т.Наименование = \"Шкаф\"; Т.Цена = \"300\"; Т.Записать();
        Сообщить(Т.Код + Т.Ссылка + Справочники.Товары.НайтиПоНаименованию(\"шк\").Цена); Т.Цена = -1; Т.Записать();");
    assert_eq!(
        (run.facts(A).output.concat(), run.error(A), run.prices()),
        ("003Шкаф300".into(), Some(Refused), "100; 50; 300".into())
    );
}

#[test]
fn loading_is_a_flag_that_handlers_read() {
    let code = "О = Стол().ПолучитьОбъект(); О.Цена = -1; О.ОбменДанными.Загрузка = Истина; О.Записать();";
    assert_eq!(run(code).prices(), "-1; 50");
    let code = "Д = Накладная(\"Продажа\", Стол(), 1); Д.ОбменДанными.Загрузка = Истина; Д.Записать(РежимЗаписиДокумента.Проведение);";
    assert_eq!(run(code).error(A), Some(Database));
}

#[test]
fn handlers_run_in_order_and_see_the_stored_state() {
    let module = "Перем Было;
        Процедура ПередЗаписью(Отказ, Режим, РежимПроведения)
            Было = ЭтоНовый(); Режим = РежимЗаписиДокумента.Проведение; Сообщить(ДополнительныеСвойства.Метка + Номер);
        КонецПроцедуры
        Процедура ПриЗаписи(Отказ) Сообщить(\"\" + Было + ЭтоНовый() + Ссылка.Номер); КонецПроцедуры
        Процедура ОбработкаПроведения(Отказ, Режим) Сообщить(Режим); КонецПроцедуры
        Функция Строк() Экспорт Возврат Товары.Количество(); КонецФункции";
    let code = "Д = Накладная(\"Продажа\", Стол(), 1); Д.ДополнительныеСвойства.Вставить(\"Метка\", \"м\"); Д.Записать(); Сообщить(Д.Строк());";
    assert_eq!(
        lab(&[code]).module("Документ.Продажа", module).finish().output(A),
        "м|ДаНет001|Неоперативный|1"
    );
}

#[test]
fn codes_are_unique() {
    assert_eq!(
        run("Т = Справочники.Товары.СоздатьЭлемент(); Т.Код = \"002\"; Т.Записать();").error(A),
        Some(Duplicate)
    );
    let create = "Справочники.Товары.СоздатьЭлемент().Записать();";
    let codes = lab(&[create, create])
        .outcomes(0, |run| run.probe("Спросить(\"ВЫБРАТЬ Код ИЗ Справочник.Товары УПОРЯДОЧИТЬ ПО Код\")"));
    assert_eq!(codes, ["001; 002; 003; 004"]);
}

#[test]
fn a_new_objects_reference_does_not_depend_on_the_interleaving() {
    let create = "Т = Справочники.Товары.СоздатьЭлемент(); Т.Записать(); Сообщить(Т.Ссылка.УникальныйИдентификатор());";
    assert_eq!(lab(&[create, create]).outcomes(0, |run| run.output(A) + &run.output(B)).len(), 1);
}

#[test]
fn a_reference_can_be_chosen_before_the_first_write() {
    let uuid = "a762c1d2-3f4e-11ef-8a5b-0242ac120002";
    let run = run(&format!("С = Справочники.Товары.ПолучитьСсылку(Новый УникальныйИдентификатор(\"{uuid}\"));
        Сообщить(С.ПолучитьОбъект() = Неопределено); Т = Стол().Скопировать(); Т.УстановитьСсылкуНового(С); Т.Записать();
        Сообщить(С.Код + С); Сообщить(Т.Ссылка.УникальныйИдентификатор());"));
    assert_eq!(run.output(A), format!("Да|003Стол|{uuid}"));
}

#[test]
fn types_enumerations_metadata_and_selections() {
    let run = run("З = Документы.Заказ.НайтиПоНомеру(\"001\"); Сообщить(З); Сообщить(З.Статус = Перечисления.СтатусыЗаказов.Новый);
        Сообщить(З.Статус = ПредопределенноеЗначение(\"Перечисление.СтатусыЗаказов.Оплачен\"));
        Сообщить(ТипЗнч(З.Клиент) = Тип(\"CatalogRef.Клиенты\")); Сообщить(З.Метаданные().ПолноеИмя());
        Сообщить(ЗначениеЗаполнено(Справочники.Товары.НайтиПоКоду(\"9\")));
        Выборка = Справочники.Клиенты.Выбрать();
        Пока Выборка.Следующий() Цикл О = Выборка.ПолучитьОбъект(); О.Бонусы = 1; Сообщить(Выборка.Наименование + О.Модифицированность()); КонецЦикла;");
    assert_eq!(run.output(A), "Заказ 001 от 01.01.2025 12:00:00|Да|Нет|Да|Документ.Заказ|Нет|АннаДа|БорисДа");
}

#[test]
fn a_mistake_raises_and_what_is_not_modelled_halts() {
    for mistake in [
        "Стол().Записать();",
        "Стол().Цена = 1;",
        "Ц = Стол().Вес;",
        "Ц = Справочники.Нет;",
        "Документы.Заказ.СоздатьДокумент().Записать();",
    ] {
        assert!(run(mistake).error(A).is_some(), "{mistake}");
    }
    for real in [
        "Справочники.Товары.СоздатьГруппу()",
        "Стол().ПолныйКод()",
        "Р = Стол().Родитель",
        "Спросить(\"ВЫБРАТЬ SQRT(4)\")",
    ] {
        assert_eq!(
            lab(&[&format!("Попытка {real}; Исключение КонецПопытки;")]).halt().kind,
            HaltKind::Unsupported,
            "{real}"
        );
    }
}

#[test]
fn everything_works_in_english() {
    let base = "locale = 'en'
        catalogs.Products.attributes.Price = 'Number(10, 2)'
        documents.Sale = { tabular_sections.Lines = { Product = 'CatalogRef.Products' }, registers = ['Stock'] }
        accumulation_registers.Stock = { dimensions.Product = 'CatalogRef.Products', resources.Quantity = 'Number' }
        data.'Catalog.Products'.001 = { Description = 'Table', Price = 9.5 }
        data.'AccumulationRegister.Stock' = [{ Product = '001', Quantity = 3 }, { Product = '001', Quantity = 1, RecordType = 'Expense' }]";
    let module = "Procedure Posting(Cancel, Mode)
            Lock = New DataLock; Item = Lock.Add(\"AccumulationRegister.Stock\"); Item.Mode = DataLockMode.Exclusive;
            Item.DataSource = Lines; Item.UseFromDataSource(\"Product\", \"Product\"); Lock.Lock();
            Record = RegisterRecords.Stock.Add(); Record.RecordType = AccumulationRecordType.Expense; Record.Period = Date;
            Record.Product = Lines[0].Product; Record.Quantity = 1; RegisterRecords.Stock.Write = True;
        EndProcedure";
    let code = "Sale = Documents.Sale.CreateDocument(); Sale.Date = CurrentSessionDate();
        Sale.Lines.Add().Product = Catalogs.Products.FindByCode(\"001\"); Sale.Write(DocumentWriteMode.Posting);
        Query = New Query(\"SELECT B.Product.Description AS Name, B.QuantityBalance FROM AccumulationRegister.Stock.Balance AS B\");
        Selection = Query.Execute().Select(); Selection.Next(); Message(Selection.Name + Selection.QuantityBalance); CommitTransaction();";
    let run = lab(&[code]).base(base).module("Document.Sale", module).finish();
    assert_eq!(run.facts(A).output, ["Table1"]);
    assert_eq!(
        run.error_text(A),
        "Error calling context method (CommitTransaction): Transaction is not active"
    );
}

#[test]
fn endless_writing_ends_on_the_budget() {
    let grows = "Н = РегистрыСведений.ЦеныТоваров.СоздатьНаборЗаписей(); Д = ТекущаяДата();
        Пока Истина Цикл Для К = 1 По 500 Цикл Д = Д + 1; Н.Добавить().Период = Д; КонецЦикла; Н.Записать(Ложь); КонецЦикла;";
    assert_eq!(lab(&[grows]).halt().kind, HaltKind::Budget);
    let recurses = lab(&["НазначитьЦену(Стол(), 1);"])
        .module("Справочник.Товары", "Процедура ПередЗаписью(Отказ) Записать(); КонецПроцедуры");
    assert_eq!(recurses.halt().kind, HaltKind::Budget);
}

#[test]
fn huge_texts_end_on_the_budget_wherever_they_go() {
    let table = "Текст = \"я\"; Для К = 1 По 20 Цикл Текст = Текст + Текст; КонецЦикла;
        Т = Новый ТаблицаЗначений; Т.Колонки.Добавить(\"Комментарий\"); П = Новый Структура(\"Т, Текст\", Т, Текст);
        Для К = 1 По 15 Цикл Т.Добавить().Комментарий = Текст; КонецЦикла;";
    for code in [
        "Пока Истина Цикл З = Документы.Заказ.СоздатьДокумент(); З.Дата = ТекущаяДата(); З.Комментарий = Текст; З.Записать(); КонецЦикла;",
        "Спросить(\"ВЫБРАТЬ РАЗЛИЧНЫЕ А.Комментарий ИЗ &Т А, &Т Б, &Т В1\", П);",
    ] {
        assert_eq!(lab(&[&format!("{table} {code}")]).halt().kind, HaltKind::Budget, "{code}");
    }
}
