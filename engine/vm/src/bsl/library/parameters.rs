//! The parameters of the library's members.

crate::bsl_parameters! {
    Value "Значение": Any, OtherValue "ДругоеЗначение": Any, Key "Ключ": Any, Source "Источник": Any,
    Destination "Приемник": Any, Index "Индекс": Number, Item "Элемент": Any, Offset "Смещение": Number,
    Count "Количество": Number, Values "Значения": Array, Name "Имя": String, Keys "Ключи": String,
    // Texts.
    String "Строка": String, OtherString "ДругаяСтрока": String, Substring "Подстрока": String,
    Replacement "Замена": String, Separator "Разделитель": String, IncludeBlank "ВключатьПустые": Boolean,
    Position "Позиция": Number, Occurrence "НомерВхождения": Number, LineNumber "НомерСтроки": Number,
    SearchDirection "НаправлениеПоиска": SearchDirection, CharCode "КодСимвола": Number,
    Template "Шаблон": String, FormatString "ФорматнаяСтрока": String, LanguageCode "КодЯзыка": String,
    EncodingMethod "СпособКодирования": StringEncodingMethod, Encoding "Кодировка": TextEncoding,
    // Numbers and dates.
    Number "Число": Number, Exponent "Показатель": Number, Digits "Разрядность": Number,
    RoundMode "РежимОкругления": RoundMode, LowerBound "НижняяГраница": Number,
    UpperBound "ВерхняяГраница": Number, Date "Дата": Date, TimeZone "ЧасовойПояс": String,
    Month "Месяц": Number, Day "День": Number, Hour "Час": Number, Minute "Минута": Number,
    Second "Секунда": Number,
    // Tables and lists.
    Column "Колонка": String, Columns "Колонки": String, TotalColumns "КолонкиСуммирования": String,
    Filter "Отбор": Structure, Rows "Строки": Any, Table "Таблица": ValueTable, Title "Заголовок": String,
    Width "Ширина": Number, Comparison "ОбъектСравнения": CompareValues, Direction "Направление": SortDirection,
    Presentation "Представление": String, Check "Пометка": Boolean, Picture "Картинка": Picture,
    Properties "СписокСвойств": String, ExcludedProperties "ИсключаяСвойства": String,
    // Types.
    Type "Тип": Type, Types "Типы": Any, ValueType "ТипЗначения": TypeDescription, Qualifiers "Квалификаторы": Any,
    FractionDigits "РазрядностьДробнойЧасти": Number, AllowedSign "ДопустимыйЗнак": AllowedSign,
    Length "Длина": Number, AllowedLength "ДопустимаяДлина": AllowedLength, DateFractions "ЧастиДаты": DateFractions,
    // Errors and the session.
    ErrorInfo "ИнформацияОбОшибке": ErrorInfo, Category "Категория": ErrorCategory,
    CheckCause "ПроверятьПричину": Boolean, Status "Статус": MessageStatus, Right "Право": String,
    MetadataObject "ОбъектМетаданных": Any, User "Пользователь": Any, Attribute "Реквизит": String,
    Role "Роль": Any, Remove "Удалять": Boolean,
    // JSON.
    Reader "Чтение": JSONReader, Writer "Запись": JSONWriter, ReadToMap "ПрочитатьВСоответствие": Boolean,
    DateProperties "ИменаСвойствСоЗначениямиДата": Any, Settings "Настройки": Any,
    WriterSettings "ПараметрыЗаписи": JSONWriterSettings, NewLines "ПереносСтрок": JSONLineBreak,
    PaddingSymbols "СимволыОтступа": String,
}
