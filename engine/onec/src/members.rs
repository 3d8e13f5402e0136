//! The platform's types, and each member that the model has of them.
//!
//! A call is checked and charged by its entry here before `host` routes it, so a method that is not listed
//! cannot be called. The fields and names that a base declares are not listed: they come from its metadata.
//! A result such as `CatalogRef` is of the same metadata object as the value that it came from.

use crate::{
    kinds::EntityKind,
    values::{ENUMERATIONS, PARTIAL_ENUMERATIONS},
    words::Word,
};
use std::sync::LazyLock;
use txlab_vm::bsl::{
    self,
    api::{self, Listing, Spelling},
};

pub type Class = api::Class<Word>;
pub type Member = api::Member<Word>;

/// Declares members as [`txlab_vm::bsl_members`] does, but spelt by their [`Word`]. Where a word has several
/// Russian spellings and the member's is not the first, it follows the word.
macro_rules! members {
    (@russian $word:ident) => { Word::$word.russian() };
    (@russian $word:ident $russian:literal) => { $russian };
    ($(
        $word:ident $($russian:literal)? $(($($required:ident),* $(; $($optional:ident),+)?))?
        $(-> $result:ident)? $([$($flag:ident),+])?;
    )*) => {
        &[$(
            Member::new(Spelling::new(members!(@russian $word $($russian)?), Word::$word.english()), Word::$word)
            $(.taking(&[$(parameters::$required),*], &[$($(parameters::$optional),+)?]))?
            $(.giving(stringify!($result)))?
            $($(.$flag())+)?
        ),*]
    };
}

mod parameters {
    txlab_vm::bsl_parameters! {
        Value "Значение": Any, Name "Имя": String, Index "Индекс": Number, Number "Номер": String,
        Code "Код": String, Description "Наименование": String, Date "Дата": Date, Ref "Ссылка": Any,
        ExactMatch "ТочноеСоответствие": Boolean, Parent "Родитель": Any, Owner "Владелец": Any,
        Filter "Отбор": Structure, Order "Порядок": String, Start "Начало": Any, End "Конец": Any,
        Moment "Момент": Any, Recorder "Регистратор": DocumentRef, Dimensions "Измерения": String,
        Resources "Ресурсы": String, UUID "УникальныйИдентификатор": UUID, Prefix "Префикс": String,
        WriteMode "РежимЗаписи": DocumentWriteMode, PostingMode "РежимПроведения": DocumentPostingMode,
        Replace "Замещать": Any, FillingData "ДанныеЗаполнения": Any, Flag "Признак": Boolean,
        IncludeSubordinate "ВключаяПодчиненных": Boolean, Use "Использование": Boolean,
        LockMode "РежимБлокировок": DataLockControlMode, DataVersion "ВерсияДанных": String,
        FormID "ИдентификаторФормы": UUID, LockSpace "ПространствоБлокировки": String, Field "Поле": String,
        SourceField "ПолеИсточника": String, Settings "Параметры": Any, Seconds "Секунды": Number,
        Milliseconds "Миллисекунды": Number, EventName "ИмяСобытия": String, Level "Уровень": EventLogLevel,
        MetadataObject "ОбъектМетаданных": MetadataObject, Data "Данные": Any, Comment "Комментарий": String,
        TransactionMode "РежимТранзакции": EventLogEntryTransactionMode, Text "Текст": String,
        Iteration "ТипОбхода": QueryResultIteration, Groups "Группировки": String, Type "Тип": Type,
        BoundaryType "ВидГраницы": BoundaryType, Deflation "СжатиеДанных": Deflation,
        CompressionLevel "УровеньСжатия": Number, Host "Сервер": String, Port "Порт": Number,
        User "Пользователь": String, Password "Пароль": String, Proxy "Прокси": Any, Timeout "Таймаут": Number,
        SecureConnection "ЗащищенноеСоединение": OpenSSLSecureConnection, Request "Запрос": HTTPRequest,
        HTTPMethod "HTTPМетод": String, ResourceAddress "АдресРесурса": String, Headers "Заголовки": Map,
        Encoding "Кодировка": Any, Profile "Профиль": InternetMailProfile, Message "Сообщение": InternetMailMessage,
    }
}

const fn class(word: Word, groups: &'static [&'static [Member]]) -> Class {
    Class::new(word.spelling(), groups)
}

const fn named(russian: &'static str, english: &'static str, groups: &'static [&'static [Member]]) -> Class {
    Class::new(Spelling::new(russian, english), groups)
}

pub static GLOBAL_CONTEXT: Class = Class::new(
    api::GLOBAL_CONTEXT,
    &[members! {
        BeginTransaction(; LockMode) [controls_transaction];
        CommitTransaction() [controls_transaction];
        RollbackTransaction() [controls_transaction];
        TransactionActive() -> Boolean;
        LockDataForEdit(Ref; DataVersion, FormID) [locks];
        UnlockDataForEdit(; Ref, FormID) [locks];
        SetExclusiveMode(Flag; Settings) [locks];
        ExclusiveMode() -> Boolean;
        GetLockWaitTime() -> Number;
        WriteLogEvent(EventName; Level, MetadataObject, Data, Comment, TransactionMode) [reads];
        PredefinedValue(Name) -> Any;
        SetPrivilegedMode(Flag);
        SetSafeModeDisabled(Flag);
        InfoBaseConnectionString() -> String;
        CurrentLanguage() -> MetadataObject;
        GetURL(Ref; Name, Field, Index) -> String;
        Pause(Seconds);
        CallSleep(Milliseconds);
        Catalogs -> CatalogsManager;
        Documents -> DocumentsManager;
        Enums -> EnumsManager;
        AccumulationRegisters -> AccumulationRegistersManager;
        InformationRegisters -> InformationRegistersManager;
        Constants -> ConstantsManager;
        Metadata -> ConfigurationMetadataObject;
    }],
);

// The collections of managers. Each has a property for each of its metadata objects, of the type of its items.

const ALL_REFS: &[Member] = members! { AllRefsType() -> TypeDescription; };
pub static CATALOGS: Class =
    named("СправочникиМенеджер", "CatalogsManager", &[ALL_REFS]).holding("CatalogManager").partial();
pub static DOCUMENTS: Class =
    named("ДокументыМенеджер", "DocumentsManager", &[ALL_REFS]).holding("DocumentManager").partial();
pub static ENUMS: Class =
    named("ПеречисленияМенеджер", "EnumsManager", &[ALL_REFS]).holding("EnumManager").partial();
pub static ACCUMULATION_REGISTERS: Class =
    named("РегистрыНакопленияМенеджер", "AccumulationRegistersManager", &[])
        .holding("AccumulationRegisterManager")
        .partial();
pub static INFORMATION_REGISTERS: Class =
    named("РегистрыСведенийМенеджер", "InformationRegistersManager", &[])
        .holding("InformationRegisterManager")
        .partial();
pub static CONSTANTS: Class =
    named("КонстантыМенеджер", "ConstantsManager", &[]).holding("ConstantManager").partial();

// The managers. A real one also has the methods of its module.

pub static CATALOG_MANAGER: Class = named(
    "СправочникМенеджер",
    "CatalogManager",
    &[members! {
        CreateItem() -> CatalogObject;
        EmptyRef() -> CatalogRef;
        GetRef(; UUID) -> CatalogRef;
        FindByCode(Code; Flag, Parent, Owner) -> CatalogRef [reads];
        FindByDescription(Description; ExactMatch, Parent, Owner) -> CatalogRef [reads];
        FindByAttribute(Name, Value; Parent, Owner) -> CatalogRef [reads];
        Select(; Parent, Owner, Filter, Order) -> QueryResultSelection [reads];
        SelectHierarchically(; Parent, Owner, Filter, Order) -> QueryResultSelection [reads];
    }],
)
.partial();

pub static DOCUMENT_MANAGER: Class = named(
    "ДокументМенеджер",
    "DocumentManager",
    &[members! {
        CreateDocument() -> DocumentObject;
        EmptyRef() -> DocumentRef;
        GetRef(; UUID) -> DocumentRef;
        FindByNumber(Number; Date) -> DocumentRef [reads];
        FindByAttribute(Name, Value) -> DocumentRef [reads];
        Select(; Start, End, Filter, Order) -> QueryResultSelection [reads];
    }],
)
.partial();

pub static ENUM_MANAGER: Class = named(
    "ПеречислениеМенеджер",
    "EnumManager",
    &[members! {
        EmptyRef() -> EnumRef;
        IndexOf(Value) -> Number;
        Count() -> Number;
        Get(Index) -> EnumRef;
    }],
)
.holding("EnumRef")
.partial();

const REGISTER_SELECTIONS: &[Member] = members! {
    Select(; Start, End, Filter, Order) -> QueryResultSelection [reads];
    SelectByRecorder(Recorder) -> QueryResultSelection [reads];
};

pub static ACCUMULATION_MANAGER: Class = named(
    "РегистрНакопленияМенеджер",
    "AccumulationRegisterManager",
    &[
        members! {
            CreateRecordSet() -> AccumulationRegisterRecordSet;
            Balance "Остатки"(; Moment, Filter, Dimensions, Resources) -> ValueTable [reads];
        },
        REGISTER_SELECTIONS,
    ],
)
.partial();

pub static INFORMATION_MANAGER: Class = named(
    "РегистрСведенийМенеджер",
    "InformationRegisterManager",
    &[
        members! {
            CreateRecordSet() -> InformationRegisterRecordSet;
            CreateRecordManager() -> InformationRegisterRecordManager;
            Get(; Moment, Filter) -> Structure [reads];
            GetLast(; Moment, Filter) -> Structure [reads];
            GetFirst(; Moment, Filter) -> Structure [reads];
            SliceLast(; Moment, Filter) -> ValueTable [reads];
            SliceFirst(; Moment, Filter) -> ValueTable [reads];
        },
        REGISTER_SELECTIONS,
    ],
)
.partial();

pub static CONSTANT_MANAGER: Class = named(
    "КонстантаМенеджер",
    "ConstantManager",
    &[members! {
        Get() -> Any [reads];
        Set(Value) [writes];
        CreateValueManager() -> ConstantValueManager;
    }],
)
.partial();

/// What objects, record sets and value managers have beside their data.
const EXTRAS: &[Member] = members! {
    DataExchange -> DataExchangeParameters;
    AdditionalProperties -> Structure;
};

pub static VALUE_MANAGER: Class = named(
    "КонстантаМенеджерЗначения",
    "ConstantValueManager",
    &[
        members! {
            Value -> Any [writable];
            Read() [reads];
            Write "Записать"() [writes];
        },
        EXTRAS,
    ],
)
.partial();

// References and objects.

const UNMODELLED_OF_OBJECTS: &[Spelling] = &[
    Spelling::new("ПолучитьФорму", "GetForm"),
    Spelling::new("ПолучитьМакет", "GetTemplate"),
    Spelling::new("ПолноеНаименование", "FullDescr"),
    Spelling::new("ПолныйКод", "FullCode"),
    Spelling::new("ПринадлежитЭлементу", "BelongsToItem"),
    Spelling::new("ИмяПредопределенныхДанных", "PredefinedDataName"),
    Spelling::new("УстановитьВремя", "SetTime"),
    Spelling::new("ПринадлежностьПоследовательностям", "BelongingToSequences"),
    Word::Level.spelling(),
];

const OF_REFERENCES: &[Member] = members! {
    IsEmpty() -> Boolean;
    Metadata() -> MetadataObject;
};

pub static ENUM_REF: Class = named("ПеречислениеСсылка", "EnumRef", &[OF_REFERENCES]);

pub static CATALOG_REF: Class = named(
    "СправочникСсылка",
    "CatalogRef",
    &[
        members! {
            GetObject() -> CatalogObject [reads];
            Copy() -> CatalogObject [reads];
            UUID() -> UUID;
        },
        OF_REFERENCES,
    ],
)
.lacking(UNMODELLED_OF_OBJECTS);

pub static DOCUMENT_REF: Class = named(
    "ДокументСсылка",
    "DocumentRef",
    &[
        members! {
            GetObject() -> DocumentObject [reads];
            Copy() -> DocumentObject [reads];
            UUID() -> UUID;
            PointInTime() -> PointInTime [reads];
        },
        OF_REFERENCES,
    ],
)
.lacking(UNMODELLED_OF_OBJECTS);

const OF_OBJECTS: &[Member] = members! {
    Read() [reads];
    Delete() [writes];
    SetDeletionMark(Flag; IncludeSubordinate) [writes];
    Lock() [locks, metered];
    Unlock() [locks, metered];
    IsLocked() -> Boolean [metered];
    IsNew() -> Boolean [metered];
    Modified() -> Boolean;
    Fill(; FillingData);
    CheckFilling() -> Boolean [metered];
    SetNewObjectRef(Ref) [metered];
    Metadata() -> MetadataObject [metered];
};

pub static CATALOG_OBJECT: Class = named(
    "СправочникОбъект",
    "CatalogObject",
    &[
        members! {
            Write "Записать"() [writes];
            Copy() -> CatalogObject;
            GetNewObjectRef() -> CatalogRef [metered];
            SetNewCode(; Prefix) [metered];
        },
        OF_OBJECTS,
        EXTRAS,
    ],
)
.lacking(UNMODELLED_OF_OBJECTS);

pub static DOCUMENT_OBJECT: Class = named(
    "ДокументОбъект",
    "DocumentObject",
    &[
        members! {
            RegisterRecords -> RegisterRecordsCollection;
            Write "Записать"(; WriteMode, PostingMode) [writes];
            Copy() -> DocumentObject;
            GetNewObjectRef() -> DocumentRef [metered];
            SetNewNumber(; Prefix) [metered];
            PointInTime() -> PointInTime [metered];
        },
        OF_OBJECTS,
        EXTRAS,
    ],
)
.lacking(UNMODELLED_OF_OBJECTS);

pub static DATA_EXCHANGE: Class = class(
    Word::DataExchangeParameters,
    &[members! {
        Load -> Boolean [writable];
        Sender -> Any [writable];
        Recipients "Получатели" -> NodeSet;
        // What the English edition of a lesson calls them, as it does a letter's.
        To -> NodeSet;
    }],
)
.partial();

pub static RECIPIENTS: Class = named(
    "НаборУзлов",
    "NodeSet",
    &[members! {
        AutoFill -> Boolean [writable];
        Clear();
    }],
)
.partial();

// Registers.

const OF_RECORD_SETS: &[Member] = members! {
    Filter -> Filter;
    Write "Записывать" -> Boolean [writable];
    Write "Записать"(; Replace) [writes];
    Read() [locks];
    Selected() -> Boolean [metered];
    Modified() -> Boolean;
    SetActive(Flag);
    CheckFilling() -> Boolean [metered];
    Metadata() -> MetadataObject [metered];
};

/// The methods that a record set has as the language's `TabularSection` declares them.
const OF_LINES: [&str; 14] = [
    "Add",
    "Insert",
    "Get",
    "IndexOf",
    "Delete",
    "Move",
    "Clear",
    "Count",
    "Total",
    "Unload",
    "Load",
    "UnloadColumn",
    "LoadColumn",
    "UnloadColumns",
];

pub static ACCUMULATION_SET: Class = named(
    "РегистрНакопленияНаборЗаписей",
    "AccumulationRegisterRecordSet",
    &[
        members! {
            LockForUpdate -> Boolean [writable];
            AddReceipt() -> ValueTableRow [metered];
            AddExpense() -> ValueTableRow [metered];
        },
        OF_RECORD_SETS,
        EXTRAS,
    ],
)
.holding("ValueTableRow");

pub static INFORMATION_SET: Class =
    named("РегистрСведенийНаборЗаписей", "InformationRegisterRecordSet", &[OF_RECORD_SETS, EXTRAS])
        .holding("ValueTableRow");

pub static RECORD_MANAGER: Class = named(
    "РегистрСведенийМенеджерЗаписи",
    "InformationRegisterRecordManager",
    &[members! {
        Read() [locks];
        Write "Записать"(; Replace) [writes];
        Delete() [writes];
        Selected() -> Boolean;
    }],
)
.partial();

const COUNT: &[Member] = members! { Count() -> Number; };

pub static REGISTER_RECORDS: Class = named(
    "КоллекцияДвижений",
    "RegisterRecordsCollection",
    &[
        members! {
            Write "Записать"() [writes];
            Find(Name) -> Any;
            Get(Index) -> Any;
        },
        COUNT,
    ],
)
.holding(api::ANY)
.partial();

pub static FILTER: Class = class(
    Word::Filter,
    &[
        members! {
            Reset();
            Find(Name) -> FilterItem;
            Get(Index) -> FilterItem;
        },
        COUNT,
    ],
)
.holding("FilterItem")
.partial();

pub static FILTER_ITEM: Class = class(
    Word::FilterItem,
    &[members! {
        Name -> String;
        Value -> Any [writable];
        Use -> Boolean [writable];
        ComparisonType -> ComparisonType [writable];
        Set(Value; Use);
    }],
)
.partial();

// Managed locks.

pub static DATA_LOCK: Class = class(
    Word::DataLock,
    &[
        members! {
            Add(; LockSpace) -> DataLockItem [metered];
            Lock() [locks];
            Get(Index) -> DataLockItem;
            DataLock() -> DataLock [constructor];
        },
        COUNT,
    ],
)
.holding("DataLockItem")
.lacking(&[Word::Delete.spelling(), Word::Clear.spelling(), Word::IndexOf.spelling()]);

pub static LOCK_ITEM: Class = class(
    Word::DataLockItem,
    &[members! {
        LockSpace -> String [writable];
        Mode -> DataLockMode [writable];
        DataSource -> Any [writable];
        SetValue(Field; Value) [metered];
        UseFromDataSource(Field, SourceField);
    }],
)
.lacking(&[Word::Fields.spelling()]);

pub static RANGE: Class = class(
    Word::Range,
    &[members! {
        LeftBound -> Any [writable];
        RightBound -> Any [writable];
        Range(; Start, End) -> Range [constructor];
    }],
)
.partial();

// Queries.

pub static QUERY: Class = class(
    Word::Query,
    &[members! {
        Text -> String [writable];
        Parameters -> Structure;
        TempTablesManager -> TempTablesManager [writable];
        SetParameter(Name; Value) [metered];
        Execute() -> QueryResult [reads];
        ExecuteBatch() -> Array [reads];
        Query(; Text) -> Query [constructor];
    }],
)
.lacking(&[
    Spelling::new("НайтиПараметры", "FindParameters"),
    Spelling::new("ВыполнитьПакетСПромежуточнымиДанными", "ExecuteBatchWithIntermediateData"),
    Spelling::new("ТребуемаяАктуальностьДанных", "RequiredDataRelevance"),
]);

pub static QUERY_RESULT: Class = class(
    Word::QueryResult,
    &[members! {
        Columns -> MetadataObjectCollection;
        IsEmpty "Пустой"() -> Boolean [metered];
        Select(; Iteration, Groups, Groups) -> QueryResultSelection [metered];
        Unload(; Iteration) -> ValueTable;
    }],
);

/// A manager's selection is one too.
pub static SELECTION: Class = class(
    Word::QueryResultSelection,
    &[
        members! {
            Next() -> Boolean;
            FindNext(Value; Field) -> Boolean;
            Reset();
            Level() -> Number;
            Get(Index) -> Any;
            Select(; Iteration, Groups, Groups) -> QueryResultSelection;
            Owner() -> QueryResult;
            GetObject() -> Any [reads];
            GetRecordManager() -> InformationRegisterRecordManager;
        },
        COUNT,
    ],
)
.holding(api::ANY)
.partial();

pub static TEMP_TABLES: Class = class(
    Word::TempTablesManager,
    &[members! {
        Close();
        TempTablesManager() -> TempTablesManager [constructor];
    }],
)
.partial();

// Small values.

pub static POINT_IN_TIME: Class = class(
    Word::PointInTime,
    &[members! {
        Date -> Date;
        Ref -> Any;
        Compare(Moment) -> Number;
        PointInTime(Date; Ref) -> PointInTime [constructor];
    }],
);

pub static BOUNDARY: Class = class(
    Word::Boundary,
    &[members! {
        Value -> Any;
        BoundaryType -> BoundaryType;
        Boundary(Value; BoundaryType) -> Boundary [constructor];
    }],
);

pub static UUID: Class = class(Word::UUID, &[members! { UUID(; Text) -> UUID [constructor]; }]).partial();

pub static VALUE_STORAGE: Class = class(
    Word::ValueStorage,
    &[members! {
        Get() -> Any;
        ValueStorage(; Value, Deflation) -> ValueStorage [constructor];
    }],
)
.partial();

pub static DEFLATION: Class =
    class(Word::Deflation, &[members! { Deflation(; CompressionLevel) -> Deflation [constructor]; }])
        .partial();

// Metadata.

pub static CONFIGURATION: Class = named(
    "ОбъектМетаданныхКонфигурация",
    "ConfigurationMetadataObject",
    &[members! {
        Catalogs -> MetadataObjectCollection;
        Documents -> MetadataObjectCollection;
        Enums -> MetadataObjectCollection;
        AccumulationRegisters -> MetadataObjectCollection;
        InformationRegisters -> MetadataObjectCollection;
        Constants -> MetadataObjectCollection;
        DefaultLanguage -> MetadataObject;
        FindByFullName(Name) -> MetadataObject;
        FindByType(Type) -> MetadataObject;
    }],
)
.partial();

/// Each kind of metadata object has only some of these.
pub static METADATA_OBJECT: Class = class(
    Word::MetadataObject,
    &[members! {
        Name -> String;
        Synonym -> String;
        Type -> TypeDescription;
        LanguageCode -> String;
        Attributes -> MetadataObjectCollection;
        TabularSections -> MetadataObjectCollection;
        Dimensions -> MetadataObjectCollection;
        Resources -> MetadataObjectCollection;
        RegisterRecords -> MetadataObjectCollection;
        FullName() -> String;
        Presentation() -> String;
    }],
)
.partial();

pub static METADATA_COLLECTION: Class = class(
    Word::MetadataObjectCollection,
    &[
        members! {
            Find(Name) -> MetadataObject;
            Contains(MetadataObject) -> Boolean;
            Get(Index) -> MetadataObject;
        },
        COUNT,
    ],
)
.holding("MetadataObject")
.partial();

// The outside world.

pub static HTTP_CONNECTION: Class = class(Word::HTTPConnection, &[members! {
    Host -> String;
    Timeout -> Number;
    Get(Request; Name) -> HTTPResponse [calls_outside];
    Post(Request; Name) -> HTTPResponse [calls_outside];
    Put "Записать"(Request) -> HTTPResponse [calls_outside];
    // What the English edition of a lesson calls it, as it does any other «Записать».
    Write "Записать"(Request) -> HTTPResponse [calls_outside];
    Patch(Request) -> HTTPResponse [calls_outside];
    Delete(Request) -> HTTPResponse [calls_outside];
    CallHTTPMethod(HTTPMethod, Request; Name) -> HTTPResponse [calls_outside];
    HTTPConnection(; Host, Port, User, Password, Proxy, Timeout, SecureConnection, Flag) -> HTTPConnection [constructor, repeating];
}]).partial();

pub static HTTP_REQUEST: Class = class(
    Word::HTTPRequest,
    &[members! {
        ResourceAddress -> String [writable];
        Headers -> Map [writable];
        SetBodyFromString(Text; Encoding, Settings);
        GetBodyAsString(; Encoding) -> String;
        HTTPRequest(; ResourceAddress, Headers) -> HTTPRequest [constructor];
    }],
)
.partial();

pub static HTTP_RESPONSE: Class = class(
    Word::HTTPResponse,
    &[members! {
        StatusCode -> Number;
        Headers -> Map;
        GetBodyAsString(; Encoding) -> String;
    }],
)
.partial();

pub static SECURE_CONNECTION: Class = class(
    Word::OpenSSLSecureConnection,
    &[members! {
        OpenSSLSecureConnection(; Settings) -> OpenSSLSecureConnection [constructor, repeating];
    }],
)
.partial();

pub static MAIL: Class = class(
    Word::InternetMail,
    &[members! {
        Logon(; Profile, Settings);
        Logoff();
        Send(Message; Settings) -> Map [calls_outside, repeating];
        InternetMail() -> InternetMail [constructor];
    }],
)
.partial();

pub static MAIL_PROFILE: Class = class(
    Word::InternetMailProfile,
    &[members! {
        SMTPServerAddress -> String [writable];
        SMTPPort -> Number [writable];
        SMTPUser -> String [writable];
        SMTPPassword -> String [writable];
        SMTPUseSSL -> Boolean [writable];
        Timeout -> Number [writable];
        InternetMailProfile() -> InternetMailProfile [constructor];
    }],
)
.partial();

pub static MAIL_MESSAGE: Class = class(
    Word::InternetMailMessage,
    &[members! {
        Subject -> String [writable];
        Sender -> Any [writable];
        From "Отправитель" -> Any [writable];
        To -> InternetMailAddresses;
        Texts -> InternetMailAddresses;
        InternetMailMessage() -> InternetMailMessage [constructor];
    }],
)
.partial();

/// A letter's texts are one too.
pub static MAIL_ADDRESSES: Class =
    class(Word::InternetMailAddresses, &[members! { Add(; Text, Settings); }]).partial();

/// The types that belong to no metadata object, and so are named by one word.
pub static PLAIN: [&Class; 27] = [
    &QUERY,
    &FILTER_ITEM,
    &DATA_EXCHANGE,
    &DATA_LOCK,
    &LOCK_ITEM,
    &RANGE,
    &QUERY_RESULT,
    &SELECTION,
    &TEMP_TABLES,
    &POINT_IN_TIME,
    &BOUNDARY,
    &UUID,
    &VALUE_STORAGE,
    &DEFLATION,
    &METADATA_OBJECT,
    &METADATA_COLLECTION,
    &FILTER,
    &HTTP_CONNECTION,
    &HTTP_REQUEST,
    &HTTP_RESPONSE,
    &SECURE_CONNECTION,
    &MAIL,
    &MAIL_PROFILE,
    &MAIL_MESSAGE,
    &MAIL_ADDRESSES,
    &RECIPIENTS,
    &REGISTER_RECORDS,
];

pub fn plain_class(word: Word) -> Option<&'static Class> {
    match word {
        Word::ValueManager => Some(&VALUE_MANAGER),
        Word::Recipients => Some(&RECIPIENTS),
        Word::RegisterRecords => Some(&REGISTER_RECORDS),
        _ => PLAIN.into_iter().find(|class| class.name.english == word.english()),
    }
}

/// The type of the references, objects, record sets or managers of a kind of metadata, or of their collection.
pub fn class_of_kind(kind: EntityKind, role: Role) -> Option<&'static Class> {
    use EntityKind::*;
    Some(match (kind, role) {
        (Catalog, Role::Collection) => &CATALOGS,
        (Document, Role::Collection) => &DOCUMENTS,
        (Enum, Role::Collection) => &ENUMS,
        (Accumulation, Role::Collection) => &ACCUMULATION_REGISTERS,
        (Information, Role::Collection) => &INFORMATION_REGISTERS,
        (Constant, Role::Collection) => &CONSTANTS,
        (Catalog, Role::Manager) => &CATALOG_MANAGER,
        (Document, Role::Manager) => &DOCUMENT_MANAGER,
        (Enum, Role::Manager) => &ENUM_MANAGER,
        (Accumulation, Role::Manager) => &ACCUMULATION_MANAGER,
        (Information, Role::Manager) => &INFORMATION_MANAGER,
        (Constant, Role::Manager) => &CONSTANT_MANAGER,
        (Catalog, Role::Ref) => &CATALOG_REF,
        (Document, Role::Ref) => &DOCUMENT_REF,
        (Enum, Role::Ref) => &ENUM_REF,
        (Catalog, Role::Module) => &CATALOG_OBJECT,
        (Document, Role::Module) => &DOCUMENT_OBJECT,
        (Accumulation, Role::Module) => &ACCUMULATION_SET,
        (Information, Role::Module) => &INFORMATION_SET,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub enum Role {
    Collection,
    Manager,
    Ref,
    /// What has the module: an object or a record set.
    Module,
}

/// The methods that a record set shares with a tabular section.
pub fn line_methods() -> &'static [api::Member] {
    static METHODS: LazyLock<Vec<api::Member>> = LazyLock::new(|| {
        let section =
            bsl::listings().into_iter().filter(|listing| listing.name == Word::TabularSection.spelling());
        section
            .flat_map(|listing| listing.members)
            .filter(|member| OF_LINES.contains(&member.name.english))
            .collect()
    });
    &METHODS
}

/// Every type of the platform with its members. The global context comes first; the language's own
/// functions and types are in [`txlab_vm::bsl::listings`].
pub fn listings() -> Vec<Listing> {
    let mut listings = vec![GLOBAL_CONTEXT.listing()];
    for kind in EntityKind::NAMED {
        for role in [Role::Collection, Role::Manager, Role::Ref, Role::Module] {
            let Some(mut listing) = class_of_kind(kind, role).map(Class::listing) else { continue };
            if kind.is_register() && matches!(role, Role::Module) {
                listing.members.extend(line_methods());
            }
            listings.push(listing);
        }
    }
    listings.extend(
        PLAIN.into_iter().chain([&VALUE_MANAGER, &RECORD_MANAGER, &CONFIGURATION]).map(Class::listing),
    );
    for &(set, values) in ENUMERATIONS {
        let (listing, property) =
            Listing::of_enumeration(set.spelling(), values.iter().map(|&value| value_spelling(value)));
        listings.push(Listing { is_complete: !PARTIAL_ENUMERATIONS.contains(&set), ..listing });
        listings[0].members.push(property);
    }
    listings
}

/// Of a value of a system enumeration.
pub fn value_spelling(value: Word) -> Spelling {
    if value == Word::Delete { Spelling::new("Удаление", value.english()) } else { value.spelling() }
}
