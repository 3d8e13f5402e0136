// The words that the editor knows in BSL, Russian and English side by side.

const words = (text: string): string[] => text.trim().split(/\s+/);

export const OPENERS = words("Если If Пока While Для For Попытка Try Процедура Procedure Функция Function");
/** These stand at the indentation of their block's first line. */
export const DIVIDERS = words("Иначе Else ИначеЕсли ElsIf Исключение Except");
export const CLOSERS = words(`
  КонецЕсли EndIf КонецЦикла EndDo КонецПопытки EndTry КонецПроцедуры EndProcedure КонецФункции EndFunction`);

export const KEYWORDS = [
  ...OPENERS,
  ...DIVIDERS,
  ...CLOSERS,
  ...words(`
    Тогда Then Цикл Do Каждого Each Из In По To Возврат Return Прервать Break Продолжить Continue
    ВызватьИсключение Raise Новый New Перем Var Экспорт Export Знач Val И And Или Or Не Not Перейти Goto
    Асинх Async Ждать Await Выполнить Execute ДобавитьОбработчик AddHandler УдалитьОбработчик RemoveHandler`),
];

export const LITERALS = words("Истина True Ложь False Неопределено Undefined Null");

export const FUNCTIONS = words(`
  НачатьТранзакцию BeginTransaction ЗафиксироватьТранзакцию CommitTransaction ОтменитьТранзакцию RollbackTransaction
  ТранзакцияАктивна TransactionActive ЗаписьЖурналаРегистрации WriteLogEvent ИнформацияОбОшибке ErrorInfo
  ОписаниеОшибки ErrorDescription ПодробноеПредставлениеОшибки DetailErrorDescription
  КраткоеПредставлениеОшибки BriefErrorDescription ЗаблокироватьДанныеДляРедактирования LockDataForEdit
  РазблокироватьДанныеДляРедактирования UnlockDataForEdit УстановитьМонопольныйРежим SetExclusiveMode
  МонопольныйРежим ExclusiveMode Сообщить Message НСтр NStr СтрШаблон StrTemplate СтрНайти StrFind
  СтрЗаменить StrReplace СтрДлина StrLen СтрСоединить StrConcat СтрРазделить StrSplit СокрЛП TrimAll
  ЗначениеЗаполнено ValueIsFilled ЗаполнитьЗначенияСвойств FillPropertyValues ТекущаяДатаСеанса CurrentSessionDate
  Строка String Число Number Формат Format Окр Round Цел Int Мин Min Макс Max ТипЗнч TypeOf Тип Type`);

export const GLOBALS = words(`
  Справочники Catalogs Документы Documents РегистрыСведений InformationRegisters
  РегистрыНакопления AccumulationRegisters Константы Constants Перечисления Enums
  ОбработкаОшибок ErrorProcessing УровеньЖурналаРегистрации EventLogLevel РежимБлокировкиДанных DataLockMode
  РежимЗаписиДокумента DocumentWriteMode РежимУправленияБлокировкойДанных DataLockControlMode
  ВидДвиженияНакопления AccumulationRecordType ЭтотОбъект ThisObject Движения RegisterRecords`);

export const TYPES = words(`
  БлокировкаДанных DataLock Запрос Query Массив Array Структура Structure Соответствие Map
  ТаблицаЗначений ValueTable Диапазон Range HTTPСоединение HTTPConnection HTTPЗапрос HTTPRequest`);

export const METHODS = words(`
  Записать Write Прочитать Read Удалить Delete Заблокировать Lock Разблокировать Unlock Добавить Add
  УстановитьЗначение SetValue ИспользоватьИзИсточникаДанных UseFromDataSource ПолучитьОбъект GetObject
  СоздатьЭлемент CreateItem СоздатьДокумент CreateDocument СоздатьНаборЗаписей CreateRecordSet
  СоздатьМенеджерЗаписи CreateRecordManager НайтиПоКоду FindByCode НайтиПоНомеру FindByNumber
  НайтиПоНаименованию FindByDescription УстановитьПараметр SetParameter Выполнить Execute Выбрать Select
  Выгрузить Unload Следующий Next Пустой IsEmpty Пустая Количество Count Вставить Insert Получить Get
  Установить Set Очистить Clear Найти Find Свойство Property Сортировать Sort Свернуть GroupBy
  ПодробноеПредставлениеОшибки DetailErrorDescription КраткоеПредставлениеОшибки BriefErrorDescription`);

export const PROPERTIES = words(`
  Ссылка Ref Код Code Наименование Description Номер Number Дата Date Проведен Posted ВерсияДанных DataVersion
  Режим Mode ИсточникДанных DataSource Исключительный Exclusive Разделяемый Shared Текст Text Отбор Filter
  БлокироватьДляИзменения LockForUpdate Записывать Проведение Posting Ошибка Error Предупреждение Warning
  Информация Information Приход Receipt Расход Expense`);
