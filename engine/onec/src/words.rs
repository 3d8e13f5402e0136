//! The platform's names in both spellings.

use indexmap::IndexMap;
use std::{hash::BuildHasherDefault, sync::OnceLock};
use txlab_base::Case;
use txlab_vm::{Fingerprint, Locale, Name, bsl::api::Spelling};

struct Entry {
    word: Word,
    english: &'static str,
    /// The first is the one that it is shown by.
    russian: &'static [&'static str],
}

macro_rules! words {
    ($($english:ident $($russian:literal)*,)*) => {
        /// Named by its English spelling, which may stand for several Russian ones.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[allow(clippy::upper_case_acronyms)]
        pub enum Word { $($english,)* }

        const WORDS: &[Entry] =
            &[$(Entry { word: Word::$english, english: stringify!($english), russian: &[$($russian),*] },)*];
    };
}

words! {
    // Kinds of metadata and their managers.
    Catalog "Справочник", Catalogs "Справочники", Document "Документ", Documents "Документы",
    AccumulationRegister "РегистрНакопления", AccumulationRegisters "РегистрыНакопления",
    InformationRegister "РегистрСведений", InformationRegisters "РегистрыСведений",
    Constant "Константа", Constants "Константы", Enum "Перечисление", Enums "Перечисления",
    CommonModule "ОбщийМодуль", Metadata "Метаданные", MetadataObject "ОбъектМетаданных",
    Object "Объект", Manager "Менеджер", RecordSet "НаборЗаписей", RecordManager "МенеджерЗаписи",
    TabularSection "ТабличнаяЧасть", TabularSectionRow "ТабличнаяЧастьСтрока",
    Name "Имя", Synonym "Синоним", FullName "ПолноеИмя",
    Attributes "Реквизиты", TabularSections "ТабличныеЧасти", Dimensions "Измерения", Resources "Ресурсы",
    Type "Тип", Contains "Содержит", FindByType "НайтиПоТипу", FindByFullName "НайтиПоПолномуИмени",
    AllRefsType "ТипВсеСсылки", DefaultLanguage "ОсновнойЯзык", LanguageCode "КодЯзыка",
    MetadataObjectCollection "КоллекцияОбъектовМетаданных",
    // Types and standard fields.
    Number "Номер" "Число", String "Строка", Boolean "Булево", Date "Дата", Arbitrary "Произвольный",
    UUID "УникальныйИдентификатор", Ref "Ссылка", DataVersion "ВерсияДанных", DeletionMark "ПометкаУдаления",
    Code "Код", Description "Наименование", Posted "Проведен", LineNumber "НомерСтроки", Recorder "Регистратор",
    Period "Период", Active "Активность", RecordType "ВидДвижения", Value "Значение", Order "Порядок",
    Presentation "Представление", IsFolder "ЭтоГруппа", Parent "Родитель", Owner "Владелец",
    Predefined "Предопределенный", Field "Поле",
    // Handlers.
    BeforeWrite "ПередЗаписью", OnWrite "ПриЗаписи", BeforeDelete "ПередУдалением",
    Posting "Проведение" "ОбработкаПроведения", UndoPosting "ОтменаПроведения" "ОбработкаУдаленияПроведения",
    FillCheckProcessing "ОбработкаПроверкиЗаполнения", Filling "ОбработкаЗаполнения",
    // Global methods.
    BeginTransaction "НачатьТранзакцию", CommitTransaction "ЗафиксироватьТранзакцию",
    RollbackTransaction "ОтменитьТранзакцию", TransactionActive "ТранзакцияАктивна",
    LockDataForEdit "ЗаблокироватьДанныеДляРедактирования", UnlockDataForEdit "РазблокироватьДанныеДляРедактирования",
    SetExclusiveMode "УстановитьМонопольныйРежим", ExclusiveMode "МонопольныйРежим",
    WriteLogEvent "ЗаписьЖурналаРегистрации", PredefinedValue "ПредопределенноеЗначение",
    SetPrivilegedMode "УстановитьПривилегированныйРежим", GetLockWaitTime "ПолучитьВремяОжиданияБлокировкиДанных",
    Pause "Пауза", CallSleep "ВызватьПаузу", CurrentLanguage "ТекущийЯзык", GetURL "ПолучитьНавигационнуюСсылку",
    // Managers.
    CreateItem "СоздатьЭлемент", CreateDocument "СоздатьДокумент", CreateRecordSet "СоздатьНаборЗаписей",
    CreateRecordManager "СоздатьМенеджерЗаписи", FindByCode "НайтиПоКоду", FindByNumber "НайтиПоНомеру",
    FindByDescription "НайтиПоНаименованию", FindByAttribute "НайтиПоРеквизиту", EmptyRef "ПустаяСсылка",
    GetRef "ПолучитьСсылку", Select "Выбрать", SelectByRecorder "ВыбратьПоРегистратору", Get "Получить",
    Set "Установить", GetLast "ПолучитьПоследнее", GetFirst "ПолучитьПервое", IndexOf "Индекс",
    SelectHierarchically "ВыбратьИерархически", GetRecordManager "ПолучитьМенеджерЗаписи",
    CreateValueManager "СоздатьМенеджерЗначения", ValueManager "МенеджерЗначения",
    // References, objects and record sets.
    GetObject "ПолучитьОбъект", IsEmpty "Пустая" "Пустой", Copy "Скопировать", Read "Прочитать",
    Write "Запись" "Записать" "Записывать", Delete "Удалить" "Удаление", IsNew "ЭтоНовый", Modified "Модифицированность",
    Lock "Заблокировать", Unlock "Разблокировать", IsLocked "Заблокирован", Fill "Заполнить",
    CheckFilling "ПроверитьЗаполнение", SetDeletionMark "УстановитьПометкуУдаления",
    SetNewObjectRef "УстановитьСсылкуНового", GetNewObjectRef "ПолучитьСсылкуНового",
    SetNewCode "УстановитьНовыйКод", SetNewNumber "УстановитьНовыйНомер", DataExchange "ОбменДанными",
    DataExchangeParameters "ПараметрыОбменаДанными", Load "Загрузка" "Загрузить", Sender "Отправитель",
    AdditionalProperties "ДополнительныеСвойства", RegisterRecords "Движения", Filter "Отбор",
    FilterItem "ЭлементОтбора", Use "Использование", Reset "Сбросить", LockForUpdate "БлокироватьДляИзменения",
    Add "Добавить", AddReceipt "ДобавитьПриход", AddExpense "ДобавитьРасход", SetActive "УстановитьАктивность",
    Selected "Выбран", Count "Количество", Find "Найти",  Compare "Сравнить",
    AutoFill "АвтоЗаполнение", Recipients, Clear "Очистить",
    // Managed locks.
    DataLock "БлокировкаДанных", DataLockItem "ЭлементБлокировкиДанных", Mode "Режим", LockSpace "Область",
    DataSource "ИсточникДанных", SetValue "УстановитьЗначение", UseFromDataSource "ИспользоватьИзИсточникаДанных",
    Range "Диапазон", LeftBound "ЛеваяГраница", RightBound "ПраваяГраница", Fields "Поля",
    // Queries.
    Query "Запрос", Text "Текст", Parameters "Параметры", SetParameter "УстановитьПараметр", Execute "Выполнить",
    ExecuteBatch "ВыполнитьПакет", TempTablesManager "МенеджерВременныхТаблиц", Close "Закрыть",
    QueryResult "РезультатЗапроса", QueryResultSelection "ВыборкаИзРезультатаЗапроса", Unload "Выгрузить",
    Next "Следующий", FindNext "НайтиСледующий", Level "Уровень", Columns "Колонки", PointInTime "МоментВремени",
    Boundary "Граница", Balance "Остаток" "Остатки", Turnovers "Обороты", Turnover "Оборот",
    BalanceAndTurnovers "ОстаткиИОбороты", OpeningBalance "НачальныйОстаток", ClosingBalance "КонечныйОстаток",
    SliceLast "СрезПоследних", SliceFirst "СрезПервых",
    Second "Секунда", Minute "Минута", Hour "Час", Day "День", Month "Месяц", Year "Год", Week "Неделя",
    Quarter "Квартал", HalfYear "Полугодие",
    // System enumerations.
    DataLockMode "РежимБлокировкиДанных", Shared "Разделяемый", Exclusive "Исключительный",
    DataLockControlMode "РежимУправленияБлокировкойДанных", Automatic "Автоматический", Managed "Управляемый",
    DocumentWriteMode "РежимЗаписиДокумента", DocumentPostingMode "РежимПроведенияДокумента",
    RealTime "Оперативный", Regular "Неоперативный",
    AccumulationRecordType "ВидДвиженияНакопления", Receipt "Приход", Expense "Расход",
    EventLogLevel "УровеньЖурналаРегистрации", Information "Информация", Error "Ошибка", Warning "Предупреждение",
    Note "Примечание", EventLogEntryTransactionMode "РежимТранзакцииЗаписиЖурналаРегистрации",
    Independent "Независимая", Transactional "Транзакционная",
    QueryResultIteration "ОбходРезультатаЗапроса", Linear "Прямой", ByGroups "ПоГруппировкам",
    ByGroupsWithHierarchy "ПоГруппировкамСИерархией", BoundaryType "ВидГраницы", Including "Включая",
    Excluding "Исключая", InternetMailTextType "ТипТекстаПочтовогоСообщения", PlainText "ПростойТекст", HTML,
    ComparisonType "ВидСравнения", Equal "Равно", ReplacementMode "РежимЗамещения", Append "Добавление",
    Replace "Замещение", Replacement, Merge "Слияние", Update "Обновление",
    ValueStorage "ХранилищеЗначения", Deflation "СжатиеДанных",
    SetSafeModeDisabled "УстановитьОтключениеБезопасногоРежима",
    InfoBaseConnectionString "СтрокаСоединенияИнформационнойБазы",
    // The outside world.
    HTTPConnection "HTTPСоединение", HTTPRequest "HTTPЗапрос", HTTPResponse "HTTPОтвет", Host "Сервер",
    Timeout "Таймаут", ResourceAddress "АдресРесурса", Headers "Заголовки", StatusCode "КодСостояния",
    SetBodyFromString "УстановитьТелоИзСтроки", GetBodyAsString "ПолучитьТелоКакСтроку",
    Post "ОтправитьДляОбработки", Put, Patch "Изменить", CallHTTPMethod "ВызватьHTTPМетод",
    OpenSSLSecureConnection "ЗащищенноеСоединениеOpenSSL", InternetMail "ИнтернетПочта",
    InternetMailProfile "ИнтернетПочтовыйПрофиль", InternetMailMessage "ИнтернетПочтовоеСообщение",
    SMTPServerAddress "АдресСервераSMTP", SMTPPort "ПортSMTP", SMTPUser "ПользовательSMTP",
    SMTPPassword "ПарольSMTP", SMTPUseSSL "ИспользоватьSSLSMTP", Subject "Тема", To "Получатели", From,
    Texts "Тексты", InternetMailAddresses "ИнтернетПочтовыеАдреса", Logon "Подключиться", Logoff "Отключиться",
    Send "Послать",
}

impl Word {
    /// `key` is in lower case.
    pub fn find(key: &str) -> Option<Self> {
        static BY_SPELLING: OnceLock<IndexMap<String, Word, BuildHasherDefault<Fingerprint>>> =
            OnceLock::new();
        let words = BY_SPELLING.get_or_init(|| {
            let mut words = IndexMap::default();
            for Entry { word, english, russian } in WORDS {
                for text in russian.iter().chain([english]) {
                    words.insert(text.lower(), *word);
                }
            }
            words
        });
        words.get(key).copied()
    }

    pub fn of(name: &Name) -> Option<Self> {
        Self::find(name.key())
    }

    pub fn of_text(text: &str) -> Option<Self> {
        Self::find(&text.lower())
    }

    pub fn from_index(index: u64) -> Option<Self> {
        WORDS.get(usize::try_from(index).ok()?).map(|entry| entry.word)
    }

    pub const fn english(self) -> &'static str {
        WORDS[self as usize].english
    }

    pub const fn russian(self) -> &'static str {
        if let [first, ..] = WORDS[self as usize].russian { first } else { self.english() }
    }

    pub const fn spelling(self) -> Spelling {
        Spelling::new(self.russian(), self.english())
    }

    pub fn text(self, locale: Locale) -> &'static str {
        locale.pick(self.russian(), self.english())
    }
}

/// Every Russian name of the platform, with its English spelling.
pub fn names() -> Vec<(String, String)> {
    use Word::*;
    let mut names = Vec::new();
    for Entry { english, russian, .. } in WORDS {
        names.extend(russian.iter().map(|&russian| (russian.to_owned(), (*english).to_owned())));
    }
    let objects = [Catalog, Document, Enum].map(|kind| [(kind, Ref), (kind, Object)]);
    let registers =
        [AccumulationRegister, InformationRegister].map(|kind| [(kind, RecordSet), (kind, RecordManager)]);
    for (kind, role) in objects.concat().into_iter().chain(registers.concat()) {
        names.push(([kind.russian(), role.russian()].concat(), [kind.english(), role.english()].concat()));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_finds_its_own_word() {
        for Entry { word, english, russian } in WORDS {
            for spelling in russian.iter().chain([english]) {
                assert_eq!(Word::of_text(spelling), Some(*word), "{spelling}");
            }
        }
    }
}
