//! The platform's names, each in both spellings, and a few from 1C's Standard Subsystems Library.

use crate::key::{Key, names};

pub const DATA_LOCK: &[Key] = names!("БлокировкаДанных DataLock");
pub const LOCK: &[Key] = names!("Заблокировать Lock");
pub const WRITE: &[Key] = names!("Записать Write");
pub const ADD: &[Key] = names!("Добавить Add");
pub const REF: &[Key] = names!("Ссылка Ref");
pub const THIS_OBJECT: &[Key] = names!("ЭтотОбъект ThisObject");
pub const GET_OBJECT: &[Key] = names!("ПолучитьОбъект GetObject");
pub const SWITCH_TOTALS: &[Key] = names!("УстановитьИспользованиеИтогов SetTotalsUsing");
pub const ERROR_INFO: &[Key] = names!("ИнформацияОбОшибке ErrorInfo ОписаниеОшибки ErrorDescription");

pub const MANAGERS: &[Key] = names!(
    "Справочники Catalogs Документы Documents РегистрыСведений InformationRegisters Константы Constants
     РегистрыНакопления AccumulationRegisters РегистрыБухгалтерии AccountingRegisters
     РегистрыРасчета CalculationRegisters ПланыСчетов ChartsOfAccounts ПланыОбмена ExchangePlans
     ПланыВидовХарактеристик ChartsOfCharacteristicTypes ПланыВидовРасчета ChartsOfCalculationTypes
     БизнесПроцессы BusinessProcesses Задачи Tasks"
);

pub const CREATORS: &[Key] = names!(
    "СоздатьЭлемент CreateItem СоздатьГруппу CreateFolder СоздатьДокумент CreateDocument СоздатьУзел CreateNode
     СоздатьНаборЗаписей CreateRecordSet СоздатьМенеджерЗаписи CreateRecordManager СоздатьЗадачу CreateTask
     СоздатьМенеджерЗначения CreateValueManager СоздатьБизнесПроцесс CreateBusinessProcess СоздатьСчет CreateAccount"
);

pub const FINDERS: &[Key] = names!(
    "НайтиПоКоду FindByCode НайтиПоНаименованию FindByDescription НайтиПоНомеру FindByNumber
     НайтиПоРеквизиту FindByAttribute"
);

pub const MANAGER_READS: &[Key] = names!(
    "Получить Get Выбрать Select Остатки Balance Обороты Turnovers СрезПоследних SliceLast СрезПервых SliceFirst
     ПолучитьПоследнее GetLast ПолучитьПервое GetFirst ВыбратьПоРегистратору SelectByRecorder"
);

pub const LIBRARY_READS: &[Key] = names!(
    "ЗначениеРеквизитаОбъекта ObjectAttributeValue ЗначенияРеквизитовОбъекта ObjectAttributesValues
     ЗначениеРеквизитаОбъектов ObjectsAttributeValue ЗначенияРеквизитовОбъектов ObjectsAttributesValues"
);

pub const LIBRARY_UPDATE: &[Key] = names!("ОбновлениеИнформационнойБазы InfobaseUpdate");
pub const LIBRARY_WRITES: &[Key] = names!(
    "ЗаписатьДанные WriteData ЗаписатьОбъект WriteObject ЗаписатьНаборЗаписей WriteRecordSet УдалитьДанные DeleteData"
);

pub const COLLECTIONS: &[Key] = names!(
    "Массив Array Структура Structure Соответствие Map СписокЗначений ValueList ТаблицаЗначений ValueTable"
);

pub const HARMLESS_CLASSES: &[Key] = names!(
    "Массив Array Структура Structure Соответствие Map СписокЗначений ValueList ТаблицаЗначений ValueTable
     ДеревоЗначений ValueTree ФиксированныйМассив FixedArray ФиксированнаяСтруктура FixedStructure
     ФиксированноеСоответствие FixedMap Запрос Query БлокировкаДанных DataLock СообщениеПользователю UserMessage
     УникальныйИдентификатор UUID ОписаниеТипов TypeDescription Диапазон Range HTTPЗапрос HTTPRequest
     МенеджерВременныхТаблиц TempTablesManager ТабличныйДокумент SpreadsheetDocument ТекстовыйДокумент TextDocument"
);

pub const REMOTE_CLASSES: &[Key] = names!(
    "HTTPСоединение HTTPConnection FTPСоединение FTPConnection ИнтернетПочта InternetMail WSПрокси WSProxy"
);

pub const REMOTE_METHODS: &[Key] = names!(
    "ОтправитьДляОбработки Post ВызватьHTTPМетод CallHTTPMethod Послать ОтправитьПочтовоеСообщение ОтправитьПисьмо
     SendMail ОтправитьSMS SendSMS СкачатьФайлНаСервере DownloadFileAtServer"
);

/// Common modules that go to the network in every method.
pub const REMOTE_LIBRARIES: &[Key] = names!("КоннекторHTTP HTTPConnector");

pub const CLOCKS: &[Key] = names!(
    "ТекущаяДата CurrentDate ТекущаяДатаСеанса CurrentSessionDate ТекущаяУниверсальнаяДата CurrentUniversalDate
     ТекущаяУниверсальнаяДатаВМиллисекундах CurrentUniversalDateInMilliseconds"
);

pub const EXTERNAL_FUNCTIONS: &[Key] = names!("ЗапуститьПриложение RunApp КомандаСистемы System");

pub const DIALOGS: &[Key] = names!(
    "Вопрос DoQueryBox Предупреждение DoMessageBox ОткрытьФормуМодально OpenFormModal ОткрытьЗначение OpenValue
     ВвестиЗначение InputValue ВвестиЧисло InputNumber ВвестиСтроку InputString ВвестиДату InputDate
     ВопросАсинх DoQueryBoxAsync ПредупреждениеАсинх DoMessageBoxAsync ПоказатьВопрос ShowQueryBox
     ПоказатьПредупреждение ShowMessageBox"
);

pub const WAITS: &[Key] = names!(
    "ВызватьПаузу CallSleep Пауза Pause Приостановить Sleep ОжидатьЗавершения WaitForCompletion
     ОжидатьЗавершенияВыполнения WaitForExecutionCompletion"
);

pub const LOGS: &[Key] =
    names!("ЗаписьЖурналаРегистрации WriteLogEvent Сообщить Message СообщитьПользователю MessageToUser");

/// Functions that turn their arguments into text.
pub const PRESENTING: &[Key] = names!(
    "Строка String СтрШаблон StrTemplate Сообщить Message СокрЛП TrimAll Формат Format
     ПодставитьПараметрыВСтроку SubstituteParametersToString"
);

/// Functions whose result is not empty in any sensible use.
pub const TEXT_MAKERS: &[Key] = names!(
    "НСтр NStr СтрШаблон StrTemplate ПодставитьПараметрыВСтроку SubstituteParametersToString
     ПодробноеПредставлениеОшибки DetailErrorDescription КраткоеПредставлениеОшибки BriefErrorDescription"
);

pub const PURE_FUNCTIONS: &[Key] = names!(
    "НСтр NStr СтрШаблон StrTemplate Строка String Формат Format Тип Type ТипЗнч TypeOf
     ЗначениеЗаполнено ValueIsFilled ПустаяСтрока IsBlankString СтрДлина StrLen СокрЛП TrimAll СокрЛ TrimL
     СокрП TrimR Лев Left Прав Right Сред Mid ВРег Upper НРег Lower ТРег Title Найти Find СтрНайти StrFind
     СтрЗаменить StrReplace СтрРазделить StrSplit СтрСоединить StrConcat СтрНачинаетсяС StrStartsWith
     СтрЗаканчиваетсяНа StrEndsWith СтрЧислоСтрок StrLineCount СтрПолучитьСтроку StrGetLine СтрСравнить StrCompare
     СтрЧислоВхождений StrOccurrenceCount Символ Char КодСимвола CharCode Мин Min Макс Max Окр Round Цел Int
     ТекущаяДата CurrentDate ТекущаяДатаСеанса CurrentSessionDate ТекущаяУниверсальнаяДата CurrentUniversalDate
     ТекущаяУниверсальнаяДатаВМиллисекундах CurrentUniversalDateInMilliseconds Год Year Месяц Month День Day
     Час Hour Минута Minute Секунда Second НачалоДня BegOfDay КонецДня EndOfDay НачалоМесяца BegOfMonth
     КонецМесяца EndOfMonth НачалоГода BegOfYear КонецГода EndOfYear ДобавитьМесяц AddMonth ДеньНедели WeekDay
     ИнформацияОбОшибке ErrorInfo ОписаниеОшибки ErrorDescription ПодробноеПредставлениеОшибки
     DetailErrorDescription КраткоеПредставлениеОшибки BriefErrorDescription ИмяПользователя UserName
     ИмяКомпьютера ComputerName МонопольныйРежим ExclusiveMode ПривилегированныйРежим PrivilegedMode
     УстановитьПривилегированныйРежим SetPrivilegedMode УстановитьОтключениеБезопасногоРежима SetSafeModeDisabled
     РазблокироватьДанныеДляРедактирования UnlockDataForEdit ОбновитьПовторноИспользуемыеЗначения
     RefreshReusableValues XMLСтрока XMLString ПолучитьНавигационнуюСсылку GetURL
     КонфигурацияИзменена ConfigurationChanged"
);

pub const PURE_METHODS: &[Key] = names!(
    "Количество Count ВГраница UBound Найти Find НайтиСтроки FindRows Пустой IsEmpty Пустая ЭтоНовый IsNew
     Выбран Selected Модифицированность Modified Метаданные Metadata ПолноеИмя FullName Итог Total Индекс IndexOf
     УникальныйИдентификатор UUID ПустаяСсылка EmptyRef ПолучитьСсылку GetRef Разблокировать Unlock
     Заблокирован IsLocked УстановитьПараметр SetParameter УстановитьЗначение SetValue ВыгрузитьКолонку UnloadColumn
     ИспользоватьИзИсточникаДанных UseFromDataSource Выгрузить Unload ПодробноеПредставлениеОшибки
     DetailErrorDescription КраткоеПредставлениеОшибки BriefErrorDescription ЯвляетсяОшибкойКатегории
     IsErrorOfCategory КодОсновногоЯзыка DefaultLanguageCode ПодставитьПараметрыВСтроку SubstituteParametersToString"
);

pub const CHANGING_METHODS: &[Key] = names!(
    "Следующий Next СледующийПоЗначениюПоля NextByFieldValue Сбросить Reset Свойство Property
     Сортировать Sort Свернуть GroupBy ДобавитьПриход AddReceipt ДобавитьРасход AddExpense Загрузить Load"
);
