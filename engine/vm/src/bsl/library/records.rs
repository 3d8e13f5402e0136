//! Objects that are only a few named fields, and the system enumerations.

use super::{
    super::{CHARACTERS, ENUMERATION, ENUMERATION_MEMBER, ERROR_PROCESSING, platform_names},
    Args, Env, is_named,
};
use crate::{Locale, Name, Stop, Token, Value, VmResult};

/// A Russian and an English spelling.
type Names = (&'static str, &'static str);

#[derive(PartialEq, Hash)]
pub struct Shape {
    pub name: Names,
    pub fields: &'static [Names],
    writable: bool,
}

const fn shape(name: Names, fields: &'static [Names], writable: bool) -> Shape {
    Shape { name, fields, writable }
}

const VALUE: Names = ("Значение", "Value");
pub static KEY_AND_VALUE: Shape = shape(("КлючИЗначение", "KeyAndValue"), &[("Ключ", "Key"), VALUE], false);
pub static LIST_ITEM: Shape = shape(
    ("ЭлементСпискаЗначений", "ValueListItem"),
    &[VALUE, ("Представление", "Presentation"), ("Пометка", "Check")],
    true,
);
pub static NUMBER_QUALIFIERS: Shape = shape(
    ("КвалификаторыЧисла", "NumberQualifiers"),
    &[
        ("Разрядность", "Digits"),
        ("РазрядностьДробнойЧасти", "FractionDigits"),
        ("ДопустимыйЗнак", "AllowedSign"),
    ],
    false,
);
pub static STRING_QUALIFIERS: Shape = shape(
    ("КвалификаторыСтроки", "StringQualifiers"),
    &[("Длина", "Length"), ("ДопустимаяДлина", "AllowedLength")],
    false,
);
pub static DATE_QUALIFIERS: Shape =
    shape(("КвалификаторыДаты", "DateQualifiers"), &[("ЧастиДаты", "DateFractions")], false);
pub static USER_MESSAGE: Shape = shape(
    ("СообщениеПользователю", "UserMessage"),
    &[
        ("Текст", "Text"),
        ("Поле", "Field"),
        ("ПутьКДанным", "DataPath"),
        ("КлючДанных", "DataKey"),
        ("ИдентификаторНазначения", "TargetID"),
    ],
    true,
);
/// The text, and then how a writer breaks lines, follow the named fields.
pub static JSON_WRITER: Shape = shape(("ЗаписьJSON", "JSONWriter"), &[], false);
pub static JSON_READER: Shape = shape(("ЧтениеJSON", "JSONReader"), &[], false);
static JSON_SETTINGS: Shape = shape(
    ("ПараметрыЗаписиJSON", "JSONWriterSettings"),
    &[("ПереносСтрок", "NewLines"), ("СимволыОтступа", "PaddingSymbols")],
    false,
);
static RANDOM: Shape = shape(("ГенераторСлучайныхЧисел", "RandomNumberGenerator"), &[], false);
static COMPARISON: Shape = shape(("СравнениеЗначений", "CompareValues"), &[], false);

pub static SHAPES: [&Shape; 11] = [
    &KEY_AND_VALUE,
    &LIST_ITEM,
    &NUMBER_QUALIFIERS,
    &STRING_QUALIFIERS,
    &DATE_QUALIFIERS,
    &USER_MESSAGE,
    &JSON_WRITER,
    &JSON_READER,
    &JSON_SETTINGS,
    &RANDOM,
    &COMPARISON,
];

#[derive(Clone)]
pub struct Record {
    pub shape: &'static Shape,
    pub values: Vec<Value>,
}

impl std::hash::Hash for Record {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.shape.name.1, &self.values).hash(state);
    }
}

impl Record {
    pub fn new(shape: &'static Shape, mut values: Vec<Value>) -> Self {
        values.resize(shape.fields.len().max(2), Value::Undefined);
        Self { shape, values }
    }

    fn position(&self, name: &Name) -> Option<usize> {
        self.shape.fields.iter().position(|field| is_named(name, field.0, field.1))
    }

    pub fn get(&self, name: &Name) -> Option<Value> {
        Some(self.values[self.position(name)?].clone())
    }

    pub fn set(&mut self, name: &Name, value: Value) -> bool {
        self.position(name).filter(|_| self.shape.writable).map(|at| self.values[at] = value).is_some()
    }

    pub fn names(&self) -> Vec<Name> {
        self.shape.fields.iter().map(|field| Name::new(field.0)).collect()
    }
}

pub fn construct(env: &mut Env, name: &Name, args: Args) -> VmResult<Value> {
    let Some(&shape) = SHAPES[2..].iter().find(|shape| is_named(name, shape.name.0, shape.name.1)) else {
        return Err(platform_names::unknown_type(name));
    };
    let values = if *shape == USER_MESSAGE { vec!["".into(); 3] } else { args.0.to_vec() };
    Ok(env.cx.heap.add(Record::new(shape, values)))
}

pub fn method(env: &mut Env, object: &Value, name: &Name, args: Args) -> VmResult<Value> {
    let Record { shape, values } = env.own::<Record>(object)?.clone();
    match (shape.name.1, name.key()) {
        ("UserMessage", "сообщить" | "message") => {
            let text = env.text(&values[0])?;
            env.cx.print(&text);
        }
        ("UserMessage", "установитьданные" | "setdata") | ("JSONReader", "закрыть" | "close") =>
            {}
        ("JSONWriter" | "JSONReader", "установитьстроку" | "setstring") => {
            let is_reader = *shape == JSON_READER;
            let text = if is_reader { env.text(args.get(0))?.into() } else { "".into() };
            env.own_mut::<Record>(object)?.values = vec![text, args.get(0).clone()];
        }
        ("JSONWriter", "закрыть" | "close") => return Ok(values[0].clone()),
        // The sequence is fixed, so that a run can be repeated.
        ("RandomNumberGenerator", "случайноечисло" | "randomnumber") => {
            let (least, most) = (env.integer_or(args, 0, 0)?, env.integer_or(args, 1, u32::MAX.into())?);
            if least < 0 || most < least {
                return Err(env.bad_argument(1));
            }
            let state = (crate::fingerprint(&(env.cx.client as u32, &values[0])) >> 1) as i64;
            env.own_mut::<Record>(object)?.values[0] = Value::Int(state);
            return Ok(Value::Number((least + state % (most - least + 1)).into()));
        }
        ("CompareValues", "сравнить" | "compare") => {
            return Ok(Value::Number((env.order(args.get(0), args.get(1), true) as i8).into()));
        }
        ("JSONWriter", _) => super::json::write_piece(env, object, name, args)?,
        ("JSONReader" | "ValueListItem", _) => return Err(Stop::unsupported(name.written())),
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}

pub const ERROR_CATEGORY: u16 = 0;

pub const ENUMERATIONS: &[(Names, &[Names])] = &[
    (
        ("КатегорияОшибки", "ErrorCategory"),
        &[
            ("ВсеОшибки", "AllErrors"),
            ("ИсключениеВызванноеИзВстроенногоЯзыка", "ExceptionRaisedFromScript"),
            ("ОшибкаВоВремяВыполненияВстроенногоЯзыка", "ScriptRuntimeError"),
            ("ОшибкаИспользованияВстроенногоЯзыка", "ScriptUseError"),
            ("ОшибкаКомпиляцииВстроенногоЯзыка", "ScriptCompileError"),
            ("ОшибкаКонфигурации", "ConfigurationError"),
            ("ОшибкаХранимыхДанных", "StoredDataError"),
            ("НарушениеПравДоступа", "AccessViolation"),
            ("ОшибкаСети", "NetworkError"),
            ("ОшибкаСеанса", "SessionError"),
            ("ОшибкаДоступаКЛокальномуФайлу", "LocalFileAccessError"),
            ("ОшибкаВнешнегоИсточникаДанных", "ExternalDataSourceError"),
            ("ПрочаяОшибка", "OtherError"),
        ],
    ),
    (
        ("СтатусСообщения", "MessageStatus"),
        &[
            ("БезСтатуса", "WithoutStatus"),
            ("Обычное", "Ordinary"),
            ("Информация", "Information"),
            ("Внимание", "Attention"),
            ("Важное", "Important"),
            ("ОченьВажное", "VeryImportant"),
        ],
    ),
    (("НаправлениеПоиска", "SearchDirection"), &[("СНачала", "FromBegin"), ("СКонца", "FromEnd")]),
    (("НаправлениеСортировки", "SortDirection"), &[("Возр", "Asc"), ("Убыв", "Desc")]),
    (("РежимОкругления", "RoundMode"), &[("Окр15как10", "Round15as10"), ("Окр15как20", "Round15as20")]),
    (("ДопустимыйЗнак", "AllowedSign"), &[("Любой", "Any"), ("Неотрицательный", "Nonnegative")]),
    (("ДопустимаяДлина", "AllowedLength"), &[("Переменная", "Variable"), ("Фиксированная", "Fixed")]),
    (("ЧастиДаты", "DateFractions"), &[("Дата", "Date"), ("Время", "Time"), ("ДатаВремя", "DateTime")]),
    (
        ("ПереносСтрокJSON", "JSONLineBreak"),
        &[("Авто", "Auto"), ("Нет", "None"), ("Unix", "Unix"), ("Windows", "Windows")],
    ),
    (
        ("КодировкаТекста", "TextEncoding"),
        &[("UTF8", "UTF8"), ("UTF16", "UTF16"), ("ANSI", "ANSI"), ("OEM", "OEM"), ("Системная", "System")],
    ),
    (
        ("ИспользованиеByteOrderMark", "ByteOrderMarkUse"),
        &[("Авто", "Auto"), ("Использовать", "Use"), ("НеИспользовать", "DontUse")],
    ),
    (
        ("СпособКодированияСтроки", "StringEncodingMethod"),
        &[("КодировкаURL", "URLEncoding"), ("URLВКодировкеURL", "URLInURLEncoding")],
    ),
];

pub const CHARACTER_NAMES: [(Names, &str); 6] = [
    (("ПС", "LF"), "\n"),
    (("ВК", "CR"), "\r"),
    (("Таб", "Tab"), "\t"),
    (("НПП", "NBSp"), "\u{a0}"),
    (("ВТаб", "VTab"), "\u{b}"),
    (("ПФ", "FF"), "\u{c}"),
];

pub fn global(name: &Name) -> Option<Value> {
    let (kind, meta) = match name.key() {
        "символы" | "chars" => (CHARACTERS, 0),
        "обработкаошибок" | "errorprocessing" => (ERROR_PROCESSING, 0),
        _ => {
            (ENUMERATION, ENUMERATIONS.iter().position(|(names, _)| is_named(name, names.0, names.1))? as u16)
        }
    };
    Some(Token { kind, meta, id: 0 }.into())
}

pub fn member(enumeration: u16, name: &Name) -> Option<Value> {
    let id =
        ENUMERATIONS[usize::from(enumeration)].1.iter().position(|names| is_named(name, names.0, names.1))?;
    Some(Token { kind: ENUMERATION_MEMBER, meta: enumeration, id: id as u64 }.into())
}

pub fn global_property(object: &Value, name: &Name) -> VmResult<Option<Value>> {
    Ok(match *object {
        Value::Token(Token { kind: CHARACTERS, .. }) => CHARACTER_NAMES
            .iter()
            .find(|(names, _)| is_named(name, names.0, names.1))
            .map(|(_, text)| (*text).into()),
        Value::Token(Token { kind: ENUMERATION, meta, .. }) => match member(meta, name) {
            // The platform has more categories than a program could meet here.
            None if meta == ERROR_CATEGORY => return Err(Stop::unsupported(name.written())),
            found => found,
        },
        _ => None,
    })
}

/// Of the enumeration, and of its member.
pub fn member_names(value: &Value) -> Option<(Names, Names)> {
    let Value::Token(Token { kind: ENUMERATION_MEMBER, meta, id }) = *value else { return None };
    let (enumeration, members) = ENUMERATIONS.get(usize::from(meta))?;
    Some((*enumeration, *members.get(id as usize)?))
}

/// In Russian.
pub fn member_name(value: &Value) -> Option<&'static str> {
    Some(member_names(value)?.1.0)
}

pub fn spelling((russian, english): Names, locale: Locale) -> &'static str {
    locale.pick(russian, english)
}
