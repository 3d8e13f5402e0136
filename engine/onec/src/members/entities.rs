//! The types that come with a metadata object: managers, references, objects and record sets.

use super::{COUNT, Class, Member, class, named, parameters};
use crate::words::Word;
use txlab_vm::bsl::api::{self, Spelling};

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
    Spelling::new("УстановитьВремя", "SetTime"),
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
