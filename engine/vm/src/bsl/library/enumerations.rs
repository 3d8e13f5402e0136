//! The system enumerations.

use crate::{
    Name, Token, Value,
    bsl::{ENUMERATION, ENUMERATION_MEMBER, api::Spelling},
};

pub struct Enumeration {
    pub name: Spelling,
    pub values: &'static [EnumerationValue],
    /// The platform's has more values.
    pub is_partial: bool,
}

pub struct EnumerationValue {
    pub name: Spelling,
    /// What `Строка()` gives in Russian, where it is known to differ from the name.
    pub shown: Option<&'static str>,
}

/// Declares each enumeration as an entry of [`ALL`], and as a Rust enum for the library's code.
macro_rules! enumerations {
    (@shown) => { None };
    (@shown $shown:literal) => { Some($shown) };
    ($($set:ident $russian:literal $(..$partial:literal)? { $($value:ident $name:literal $(as $shown:literal)?),+ })*) => {
        #[derive(Clone, Copy)]
        enum Set { $($set),* }

        pub const ALL: &[Enumeration] = &[$(Enumeration {
            name: Spelling::new($russian, stringify!($set)),
            values: &[$(EnumerationValue {
                name: Spelling::new($name, stringify!($value)),
                shown: enumerations!(@shown $($shown)?),
            }),+],
            is_partial: false $(|| $partial)?,
        }),*];

        $(
            // Some are only accepted as arguments, so no code looks at their values.
            #[allow(dead_code, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
            pub enum $set { $($value),+ }

            impl Enumerated for $set {
                const NUMBER: u16 = Set::$set as u16;
                const VALUES: &[Self] = &[$(Self::$value),+];
            }

            impl From<$set> for Value {
                fn from(value: $set) -> Self {
                    Token { kind: ENUMERATION_MEMBER, meta: $set::NUMBER, id: value as u64 }.into()
                }
            }
        )*
    };
}

pub trait Enumerated: Copy + 'static {
    /// Its position in [`ALL`].
    const NUMBER: u16;
    const VALUES: &[Self];

    fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Token(Token { kind: ENUMERATION_MEMBER, meta, id }) if meta == Self::NUMBER => {
                Self::VALUES.get(id as usize).copied()
            }
            _ => None,
        }
    }
}

// `..true` marks one that is partial.
enumerations! {
    ErrorCategory "КатегорияОшибки" ..true {
        AllErrors "ВсеОшибки", ExceptionRaisedFromScript "ИсключениеВызванноеИзВстроенногоЯзыка",
        ScriptRuntimeError "ОшибкаВоВремяВыполненияВстроенногоЯзыка",
        ScriptUseError "ОшибкаИспользованияВстроенногоЯзыка", ScriptCompileError "ОшибкаКомпиляцииВстроенногоЯзыка",
        ConfigurationError "ОшибкаКонфигурации", StoredDataError "ОшибкаХранимыхДанных",
        AccessViolation "НарушениеПравДоступа", NetworkError "ОшибкаСети", SessionError "ОшибкаСеанса",
        LocalFileAccessError "ОшибкаДоступаКЛокальномуФайлу",
        ExternalDataSourceError "ОшибкаВнешнегоИсточникаДанных", OtherError "ПрочаяОшибка"
    }
    MessageStatus "СтатусСообщения" {
        WithoutStatus "БезСтатуса", Ordinary "Обычное", Information "Информация", Attention "Внимание",
        Important "Важное", VeryImportant "ОченьВажное"
    }
    SearchDirection "НаправлениеПоиска" { FromBegin "СНачала", FromEnd "СКонца" }
    SortDirection "НаправлениеСортировки" { Asc "Возр", Desc "Убыв" }
    RoundMode "РежимОкругления" { Round15as10 "Окр15как10", Round15as20 "Окр15как20" }
    AllowedSign "ДопустимыйЗнак" { Any "Любой", Nonnegative "Неотрицательный" }
    AllowedLength "ДопустимаяДлина" { Variable "Переменная", Fixed "Фиксированная" }
    DateFractions "ЧастиДаты" { Date "Дата", Time "Время", DateTime "ДатаВремя" }
    JSONLineBreak "ПереносСтрокJSON" { Auto "Авто" as "Автоматически", None "Нет", Unix "Unix", Windows "Windows" }
    TextEncoding "КодировкаТекста" { UTF8 "UTF8", UTF16 "UTF16", ANSI "ANSI", OEM "OEM", System "Системная" }
    ByteOrderMarkUse "ИспользованиеByteOrderMark" { Auto "Авто", Use "Использовать", DontUse "НеИспользовать" }
    StringEncodingMethod "СпособКодированияСтроки" { URLEncoding "КодировкаURL", URLInURLEncoding "URLВКодировкеURL" }
    // The two trailing spaces are the platform's own.
    JSONValueType "ТипЗначенияJSON" {
        None "Ничего" as "Нет", Null "Null" as "Значение Null", Boolean "Булево", Number "Число", String "Строка",
        PropertyName "ИмяСвойства" as "Имя свойства ", Comment "Комментарий",
        ObjectStart "НачалоОбъекта" as "Начало объекта", ObjectEnd "КонецОбъекта" as "Конец объекта",
        ArrayStart "НачалоМассива" as "Начало массива", ArrayEnd "КонецМассива" as "Конец массива "
    }
}

/// The global property that holds an enumeration.
pub fn find(name: &Name) -> Option<Value> {
    let meta = ALL.iter().position(|enumeration| enumeration.name.names(name))? as u16;
    Some(Token { kind: ENUMERATION, meta, id: 0 }.into())
}

pub fn is_partial(enumeration: &Value) -> bool {
    matches!(*enumeration, Value::Token(Token { kind: ENUMERATION, meta, .. }) if ALL[usize::from(meta)].is_partial)
}

/// A value of an enumeration, by name.
pub fn member(enumeration: &Value, name: &Name) -> Option<Value> {
    let Value::Token(Token { kind: ENUMERATION, meta, .. }) = *enumeration else { return None };
    let id = ALL[usize::from(meta)].values.iter().position(|value| value.name.names(name))? as u64;
    Some(Token { kind: ENUMERATION_MEMBER, meta, id }.into())
}

/// The entries of a value and of its enumeration.
pub fn describe(value: &Value) -> Option<(&'static Enumeration, &'static EnumerationValue)> {
    let Value::Token(Token { kind: ENUMERATION_MEMBER, meta, id }) = *value else { return None };
    let enumeration = ALL.get(usize::from(meta))?;
    Some((enumeration, enumeration.values.get(id as usize)?))
}

pub fn name_of(value: impl Into<Value>) -> Spelling {
    describe(&value.into()).map_or(Spelling::new("", ""), |(_, value)| value.name)
}
