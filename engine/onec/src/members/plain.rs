//! The types that are the same in every base: locks, queries, small values and the outside world.

use super::{COUNT, Class, Member, class, named, parameters};
use crate::words::Word;
use txlab_vm::bsl::api::{self, Spelling};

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
