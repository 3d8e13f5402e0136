//! `Тип` and `ТипЗнч`.

use super::{Class, Env, OBJECT_TYPES, Receiver, arrays, class, cost, enumerations, maps, structures};
use crate::{
    Date, Heap, Locale, Name, Table, Type, Value, VmResult,
    bsl::{api::Spelling, platform_names},
    table::Row,
};

static UNDEFINED: Class = class("Неопределено", "Undefined", &[]).shown_as("Не определено", "Not defined");
static NULL: Class = class("Null", "Null", &[]);
static BOOLEAN: Class = class("Булево", "Boolean", &[]);
static NUMBER: Class = class("Число", "Number", &[]);
static STRING: Class = class("Строка", "String", &[]);
static DATE: Class = class("Дата", "Date", &[]);
static TYPE: Class = class("Тип", "Type", &[]);
static COMMON_MODULE: Class =
    class("ОбщийМодуль", "CommonModule", &[]).shown_as("Общий модуль", "Common module");

/// The types that `Тип` and `Новый` know by name.
pub fn named_classes() -> impl Iterator<Item = &'static Class> {
    let fixed = [&arrays::FIXED_ARRAY, &structures::FIXED_STRUCTURE, &maps::FIXED_MAP];
    let memberless = [&STRING, &NUMBER, &BOOLEAN, &DATE, &UNDEFINED, &NULL, &TYPE, &COMMON_MODULE];
    OBJECT_TYPES.iter().map(|known| known.class).chain(memberless).chain(fixed)
}

pub fn find_class(name: &Name) -> Option<&'static Class> {
    named_classes().find(|class| class.name.names(name))
}

fn own_type(class: &'static Class, locale: Locale) -> Type {
    let empty_values =
        [(&BOOLEAN, Value::Bool(false)), (&NUMBER, 0.into()), (&DATE, Date(0).into()), (&NULL, Value::Null)];
    let empty = match empty_values.into_iter().find(|(known, _)| std::ptr::eq(*known, class)) {
        Some((_, empty)) => empty,
        None if std::ptr::eq(class, &STRING) => "".into(),
        None => Value::Undefined,
    };
    Type::new(class.name.russian, class.shown.text(locale), empty)
}

/// The type that the host gave to a tabular section or to its row.
fn section_type(heap: &Heap, value: &Value) -> Option<Type> {
    match heap.get::<Row>(value) {
        Some(row) => Some(heap.get::<Table>(&row.table.into())?.section.as_ref()?.row_type.clone()),
        None => Some(heap.get::<Table>(value)?.section.as_ref()?.table_type.clone()),
    }
}

fn class_of(heap: &Heap, value: &Value) -> &'static Class {
    match value {
        Value::Null => &NULL,
        Value::Bool(_) => &BOOLEAN,
        Value::Number(_) => &NUMBER,
        Value::Text(_) => &STRING,
        Value::Date(_) => &DATE,
        Value::Type(_) => &TYPE,
        Value::Object(_) | Value::Token(_) => super::class_of(heap, value).unwrap_or(&COMMON_MODULE),
        _ => &UNDEFINED,
    }
}

/// What `Строка()` gives for an object of the library that has nothing better to show.
pub fn type_name(heap: &Heap, value: &Value, locale: Locale) -> String {
    match section_type(heap, value) {
        Some(found) => found.shown().into(),
        None => class_of(heap, value).name.text(locale).into(),
    }
}

impl Env<'_, '_> {
    pub fn type_of(&self, value: &Value) -> Type {
        let (heap, locale) = (&*self.cx.heap, self.cx.locale);
        let named = |name: Spelling| Type::new(name.russian, name.text(locale), Value::Undefined);
        self.cx.work(cost::SMALL_OBJECT);
        if self.receiver(value) == Receiver::Host {
            self.cx.work(cost::SMALL_OBJECT);
            return self
                .host
                .type_of(heap, value)
                .unwrap_or_else(|| named(Spelling::new("Объект", "Object")));
        }
        match enumerations::describe(value) {
            Some((enumeration, _)) => named(enumeration.name),
            None => section_type(heap, value).unwrap_or_else(|| own_type(class_of(heap, value), locale)),
        }
    }

    pub fn find_type(&self, name: &Name) -> VmResult<Type> {
        self.cx.charge(2 * cost::SMALL_OBJECT)?;
        (self.host.find_type(name))
            .or_else(|| Some(own_type(find_class(name)?, self.cx.locale)))
            .ok_or_else(|| platform_names::unknown_type(name))
    }
}
