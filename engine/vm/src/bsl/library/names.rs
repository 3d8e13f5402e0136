//! The library's two spellings, for renaming a lesson's code from one to the other.

use super::{GROUPS, helpers, records, types};

/// The names that are matched in code, and so stand in no other table.
const MEMBERS: &str = "Количество()=Count Получить=Get Установить=Set Добавить=Add Вставить=Insert Удалить=Delete \
    Очистить=Clear Найти=Find ВГраница=UBound Свойство=Property Индекс=IndexOf НайтиСтроки=FindRows Итог()=Total \
    Свернуть=GroupBy Сортировать=Sort Скопировать=Copy СкопироватьКолонки=CopyColumns Выгрузить=Unload \
    Загрузить=Load ВыгрузитьКолонки=UnloadColumns ВыгрузитьКолонку=UnloadColumn ЗагрузитьКолонку=LoadColumn \
    ЗаполнитьЗначения=FillValues Сдвинуть=Move Колонки=Columns Индексы=Indexes Имя=Name Заголовок=Title \
    ТипЗначения=ValueType Владелец=Owner НомерСтроки=LineNumber НайтиПоЗначению=FindByValue \
    ВыгрузитьЗначения=UnloadValues ЗагрузитьЗначения=LoadValues ЗаполнитьПометки=FillChecks \
    СортироватьПоЗначению=SortByValue СортироватьПоПредставлению=SortByPresentation ПривестиЗначение=AdjustValue \
    СодержитТип=ContainsType Типы=Types Описание=Description Причина=Cause Код=Code ИмяМодуля=ModuleName \
    ДополнительнаяИнформация=AdditionalInformation ИсходнаяСтрока=SourceLine \
    ЯвляетсяОшибкойКатегории=IsErrorOfCategory СообщениеОбОшибкеДляПользователя=ErrorMessageForUser \
    ПредставлениеОшибкиДляПользователя=ErrorDescriptionForUser КатегорияОшибкиДляПользователя=ErrorCategoryForUser \
    УстановитьДанные=SetData УстановитьСтроку=SetString Закрыть=Close СлучайноеЧисло=RandomNumber Символы=Chars \
    ОбработкаОшибок=ErrorProcessing ЭтотОбъект=ThisObject Результат=Result ОбщегоНазначения=Common \
    ОбщегоНазначенияКлиентСервер=CommonClientServer СтроковыеФункцииКлиентСервер=StringFunctionsClientServer \
    ОбновлениеИнформационнойБазы=InfobaseUpdate ЗаписатьНачалоОбъекта=WriteStartObject \
    ЗаписатьКонецОбъекта=WriteEndObject ЗаписатьНачалоМассива=WriteStartArray ЗаписатьКонецМассива=WriteEndArray \
    ЗаписатьИмяСвойства=WritePropertyName ЗаписатьЗначение=WriteValue";

/// Every Russian name of the language's library, with its English spelling. One that ends with `()`
/// has that spelling only when it is called.
pub fn names() -> Vec<(String, String)> {
    let functions = GROUPS.into_iter().flatten().map(|function| (function.0, function.1));
    let shapes = records::SHAPES.iter().flat_map(|shape| shape.fields.iter().copied().chain([shape.name]));
    let enumerations =
        records::ENUMERATIONS.iter().flat_map(|(name, members)| members.iter().chain([name]).copied());
    let pairs = functions
        .chain(types::TYPES.iter().map(|names| (names[0], names[1])))
        .chain(shapes)
        .chain(enumerations)
        .chain(records::CHARACTER_NAMES.iter().map(|(names, _)| *names))
        .chain(helpers::names())
        .chain(MEMBERS.split_whitespace().filter_map(|pair| pair.split_once('=')));
    let mut names: Vec<(String, String)> = Vec::new();
    for (russian, english) in pairs {
        if names.iter().all(|known| known.0 != russian) {
            names.push((russian.into(), english.into()));
        }
    }
    names
}
