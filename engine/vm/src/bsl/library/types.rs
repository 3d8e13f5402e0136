//! `Тип`, `ТипЗнч` and `ОписаниеТипов`.

use super::{
    super::platform_names,
    Args, Env, Map, Receiver, is_named,
    records::{self, DATE_QUALIFIERS, NUMBER_QUALIFIERS, Record, SHAPES, STRING_QUALIFIERS},
};
use crate::{
    Date, Heap, Host, Locale, Name, Stop, Table, Type, TypeSet, Value, VmResult,
    heap::{Array, Structure},
    table::Row,
};
use std::rc::Rc;

/// Both spellings, and what `Строка()` gives for the type in each language.
pub const TYPES: &[[&str; 4]] = &[
    ["Неопределено", "Undefined", "Не определено", "Not defined"],
    ["Null", "Null", "Null", "Null"],
    ["Булево", "Boolean", "Булево", "Boolean"],
    ["Число", "Number", "Число", "Number"],
    ["Строка", "String", "Строка", "String"],
    ["Дата", "Date", "Дата", "Date"],
    ["Тип", "Type", "Тип", "Type"],
    ["Массив", "Array", "Массив", "Array"],
    ["ФиксированныйМассив", "FixedArray", "Фиксированный массив", "Fixed array"],
    ["Структура", "Structure", "Структура", "Structure"],
    ["ФиксированнаяСтруктура", "FixedStructure", "Фиксированная структура", "Fixed structure"],
    ["Соответствие", "Map", "Соответствие", "Map"],
    ["ФиксированноеСоответствие", "FixedMap", "Фиксированное соответствие", "Fixed map"],
    ["СписокЗначений", "ValueList", "Список значений", "Value list"],
    ["ТаблицаЗначений", "ValueTable", "Таблица значений", "Value table"],
    ["СтрокаТаблицыЗначений", "ValueTableRow", "Строка таблицы значений", "Value table row"],
    [
        "КоллекцияКолонокТаблицыЗначений",
        "ValueTableColumnCollection",
        "Колонки таблицы значений",
        "Value table columns",
    ],
    ["КолонкаТаблицыЗначений", "ValueTableColumn", "Колонка таблицы значений", "Value table column"],
    ["ИндексыКоллекции", "CollectionIndexes", "Индексы коллекции", "Collection indexes"],
    ["ИнформацияОбОшибке", "ErrorInfo", "Информация об ошибке", "Error information"],
    ["ОписаниеТипов", "TypeDescription", "Описание типов", "Type description"],
    ["ОбщийМодуль", "CommonModule", "Общий модуль", "Common module"],
];

pub fn russian_name(name: &Name) -> Option<&'static str> {
    TYPES.iter().find(|names| is_named(name, names[0], names[1])).map(|names| names[0])
}

/// The spelling of a type's name in the base's language.
pub fn spelled(found: &Type, locale: Locale) -> &str {
    TYPES
        .iter()
        .find(|names| names[0] == found.name())
        .map_or(found.shown(), |names| locale.pick(names[0], names[1]))
}

fn own_type(russian: &str, locale: Locale) -> Type {
    let shown = TYPES
        .iter()
        .find(|names| names[0] == russian)
        .map_or(russian, |names| locale.pick(names[2], names[3]));
    let empty = match russian {
        "Булево" => false.into(),
        "Число" => 0.into(),
        "Строка" => "".into(),
        "Дата" => Date(0).into(),
        "Null" => Value::Null,
        _ => Value::Undefined,
    };
    Type::new(russian, shown, empty)
}

pub fn type_of(host: &dyn Host, heap: &Heap, value: &Value) -> Type {
    let locale = host.locale();
    let named = |(russian, english)| Type::new(russian, locale.pick(russian, english), Value::Undefined);
    let section = |table: &Value| heap.get::<Table>(table)?.section.clone();
    let name = match (super::kind(heap, value), value) {
        (Receiver::Host, _) => {
            return host.type_of(heap, value).unwrap_or_else(|| named(("Объект", "Object")));
        }
        (_, Value::Null) => "Null",
        (_, Value::Type(_)) => "Тип",
        (Receiver::Primitive, _) => {
            return Type::of_primitive(value, locale).unwrap_or_else(|| own_type("Неопределено", locale));
        }
        (Receiver::Array, _) if heap.get(value).is_some_and(|array: &Array| array.fixed) => {
            "ФиксированныйМассив"
        }
        (Receiver::Array, _) => "Массив",
        (Receiver::Structure, _) if heap.get(value).is_some_and(|own: &Structure| own.fixed) => {
            "ФиксированнаяСтруктура"
        }
        (Receiver::Structure, _) => "Структура",
        (Receiver::Map, _) if heap.get(value).is_some_and(|map: &Map| map.fixed) => {
            "ФиксированноеСоответствие"
        }
        (Receiver::Map, _) => "Соответствие",
        (Receiver::List, _) => "СписокЗначений",
        (Receiver::Table, _) => match section(value) {
            Some(section) => return section.table_type,
            None => "ТаблицаЗначений",
        },
        (Receiver::Row, _) => match heap.get(value).and_then(|row: &Row| section(&row.table.into())) {
            Some(section) => return section.row_type,
            None => "СтрокаТаблицыЗначений",
        },
        (Receiver::Columns, _) => "КоллекцияКолонокТаблицыЗначений",
        (Receiver::Column, _) => "КолонкаТаблицыЗначений",
        (Receiver::Indexes, _) => "ИндексыКоллекции",
        (Receiver::Error, _) => "ИнформацияОбОшибке",
        (Receiver::Types, _) => "ОписаниеТипов",
        (Receiver::Record | Receiver::Global, _) => {
            let shape = heap.get(value).map(|record: &Record| record.shape.name);
            match shape.or_else(|| Some(records::member_names(value)?.0)) {
                Some(names) => return named(names),
                None => "ОбщийМодуль",
            }
        }
    };
    own_type(name, locale)
}

impl Env<'_, '_> {
    pub fn type_of(&self, value: &Value) -> Type {
        type_of(self.host, self.cx.heap, value)
    }

    pub fn find_type(&self, name: &Name) -> VmResult<Type> {
        let shape = || SHAPES.iter().map(|shape| shape.name).find(|names| is_named(name, names.0, names.1));
        (self.host.find_type(name))
            .or_else(|| Some(own_type(russian_name(name)?, self.cx.locale)))
            .or_else(|| {
                shape().map(|names| {
                    Type::new(names.0, records::spelling(names, self.cx.locale), Value::Undefined)
                })
            })
            .ok_or_else(|| platform_names::unknown_type(name))
    }

    /// The types in a text or an array.
    fn type_list(&mut self, list: &Value) -> VmResult<Vec<Type>> {
        let Some(items) = self.cx.heap.array(list) else {
            return self.names(list)?.iter().map(|name| self.find_type(name)).collect();
        };
        let only_type = |item: &Value| {
            if let Value::Type(found) = item { Ok(found.clone()) } else { Err(self.bad_argument(1)) }
        };
        items.iter().map(only_type).collect()
    }
}

pub fn construct(env: &mut Env, args: Args) -> VmResult<Value> {
    let mut set = match env.cx.heap.get::<Rc<TypeSet>>(args.get(0)).cloned() {
        Some(original) => {
            let (added, removed) = (env.type_list(args.get(1))?, env.type_list(args.get(2))?);
            let types = original.types.iter().cloned().chain(added).filter(|each| !removed.contains(each));
            TypeSet { types: types.collect(), ..(*original).clone() }
        }
        None => TypeSet { types: env.type_list(args.get(0))?, ..TypeSet::default() },
    };
    env.cx.charge(set.types.len())?;
    for Record { shape, values } in args.0.iter().filter_map(|argument| env.cx.heap.get::<Record>(argument)) {
        let size = |at| Ok::<_, Stop>(env.integer_or(Args(values), at, 0)?.clamp(0, u32::MAX.into()) as u32);
        if **shape == NUMBER_QUALIFIERS {
            set.digits = (size(0)?, size(1)?);
            set.non_negative = records::member_name(&values[2]) == Some("Неотрицательный");
        } else if **shape == STRING_QUALIFIERS {
            set.length = size(0)?;
        } else if **shape == DATE_QUALIFIERS {
            set.date_only = records::member_name(&values[0]) == Some("Дата");
        }
    }
    Ok(env.cx.heap.add(Rc::new(set)))
}

pub fn property(env: &mut Env, object: &Value, name: &Name) -> VmResult<Option<Value>> {
    let set = env.own::<Rc<TypeSet>>(object)?;
    let number = |size: u32| Value::Number(size.into());
    let record = match name.key() {
        "квалификаторычисла" | "numberqualifiers" => {
            Record::new(&NUMBER_QUALIFIERS, vec![number(set.digits.0), number(set.digits.1)])
        }
        "квалификаторыстроки" | "stringqualifiers" => {
            Record::new(&STRING_QUALIFIERS, vec![number(set.length)])
        }
        "квалификаторыдаты" | "datequalifiers" => {
            return Err(Stop::unsupported(name.written()));
        }
        _ => return Ok(None),
    };
    Ok(Some(env.cx.heap.add(record)))
}

pub fn method(env: &mut Env, object: &Value, name: &Name, args: Args) -> VmResult<Value> {
    let set = env.own::<Rc<TypeSet>>(object)?.clone();
    env.cx.work(set.types.len());
    match name.key() {
        "привестизначение" | "adjustvalue" => env.adjust(&set, args.get(0)),
        "содержиттип" | "containstype" => {
            Ok(matches!(args.get(0), Value::Type(found) if set.types.contains(found)).into())
        }
        "типы" | "types" => {
            Ok(env.cx.heap.new_array(set.types.iter().cloned().map(Value::Type).collect()))
        }
        _ => Err(env.cx.no_method(name)),
    }
}
