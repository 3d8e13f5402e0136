//! The part of the 1C platform that needs no database: functions, collections and small objects.

mod collections;
mod columns;
mod dates;
mod errors;
pub mod format;
mod general;
pub mod helpers;
mod json;
mod list;
mod names;
mod numbers;
mod records;
mod session;
mod show;
mod strings;
mod tables;
mod types;

pub use collections::map_get;
pub use names::names;
pub use records::global;
pub use show::{peek, show};

use super::{Args, Env, FIRST_TOKEN};
use crate::{
    Error, Heap, Name, Table, TypeSet, Value, VmResult,
    heap::{Array, Structure},
    table::Row,
};
use collections::Map;
use columns::{ColumnOf, Columns, Indexes};
use list::List;
use records::Record;
use std::{any::TypeId, ops::RangeInclusive, rc::Rc};
use txlab_base::name;

/// Both spellings, the least and the most arguments, and the code.
type Function = (&'static str, &'static str, u8, u8, fn(&mut Env, Args) -> VmResult<Value>);

const GROUPS: [&[Function]; 7] = [
    general::FUNCTIONS,
    strings::FUNCTIONS,
    numbers::FUNCTIONS,
    dates::FUNCTIONS,
    errors::FUNCTIONS,
    json::FUNCTIONS,
    session::FUNCTIONS,
];

pub fn find(name: &Name) -> Option<(u16, u32, RangeInclusive<usize>)> {
    (0..).zip(GROUPS).find_map(|(group, functions)| {
        let entry = functions.iter().position(|function| is_named(name, function.0, function.1))?;
        Some((group, entry as u32, functions[entry].2.into()..=functions[entry].3.into()))
    })
}

pub fn call(env: &mut Env, group: u16, entry: u32, args: Args) -> VmResult<Value> {
    GROUPS[usize::from(group)][entry as usize].4(env, args)
}

fn is_named(name: &Name, russian: &str, english: &str) -> bool {
    let key = name.key();
    key.len() == russian.len() && name::same(key, russian) || key.eq_ignore_ascii_case(english)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Primitive,
    Host,
    /// A common module, an enumeration or another global object of the machine's.
    Global,
    Array,
    Structure,
    Map,
    List,
    Table,
    Row,
    Columns,
    Column,
    Indexes,
    Record,
    Error,
    Types,
}

impl Receiver {
    pub fn is_collection(self) -> bool {
        matches!(
            self,
            Self::Array | Self::Structure | Self::Map | Self::List | Self::Table | Self::Row | Self::Columns
        )
    }
}

pub fn kind(heap: &Heap, value: &Value) -> Receiver {
    const OBJECTS: [(TypeId, Receiver); 12] = [
        (TypeId::of::<Array>(), Receiver::Array),
        (TypeId::of::<Structure>(), Receiver::Structure),
        (TypeId::of::<Row>(), Receiver::Row),
        (TypeId::of::<Table>(), Receiver::Table),
        (TypeId::of::<Map>(), Receiver::Map),
        (TypeId::of::<List>(), Receiver::List),
        (TypeId::of::<Columns>(), Receiver::Columns),
        (TypeId::of::<ColumnOf>(), Receiver::Column),
        (TypeId::of::<Indexes>(), Receiver::Indexes),
        (TypeId::of::<Record>(), Receiver::Record),
        (TypeId::of::<Rc<Error>>(), Receiver::Error),
        (TypeId::of::<Rc<TypeSet>>(), Receiver::Types),
    ];
    match value {
        Value::Token(token) if token.kind >= FIRST_TOKEN => Receiver::Global,
        Value::Token(_) => Receiver::Host,
        Value::Object(_) => {
            let id = heap.any(value).map(|object| object.type_id());
            OBJECTS.iter().find(|known| Some(known.0) == id).map_or(Receiver::Host, |known| known.1)
        }
        _ => Receiver::Primitive,
    }
}

pub fn is_own(heap: &Heap, value: &Value) -> bool {
    kind(heap, value) != Receiver::Host
}

impl Env<'_, '_> {
    /// An object whose kind is already known.
    fn own<T: 'static>(&self, value: &Value) -> VmResult<&T> {
        self.cx.heap.get(value).ok_or_else(|| self.cx.wrong_argument(1))
    }

    /// The same, to change it. Any change may make it grow.
    fn own_mut<T: 'static>(&mut self, value: &Value) -> VmResult<&mut T> {
        self.own::<T>(value)?;
        self.cx.heap.allocated += 64;
        self.cx.heap.get_mut(value).ok_or(crate::Stop::Pause)
    }
}

pub fn length(heap: &Heap, value: &Value) -> Option<usize> {
    Some(match kind(heap, value) {
        Receiver::Array => heap.array(value)?.len(),
        Receiver::Structure => heap.structure(value)?.len(),
        Receiver::Map => heap.get::<Map>(value)?.entries.len(),
        Receiver::List => heap.get::<List>(value)?.0.len(),
        Receiver::Table => heap.get::<Table>(value)?.rows.len(),
        Receiver::Row => heap.get::<Row>(value)?.cells.len(),
        Receiver::Columns => heap.get::<Table>(&heap.get::<Columns>(value)?.0)?.columns.len(),
        _ => return None,
    })
}

pub fn item_at(heap: &mut Heap, collection: &Value, at: usize) -> Option<Value> {
    let (key, value) = match kind(heap, collection) {
        Receiver::Array => return heap.array(collection)?.get(at).cloned(),
        Receiver::List => return heap.get::<List>(collection)?.0.get(at).cloned(),
        Receiver::Row => return heap.get::<Row>(collection)?.cells.get(at).cloned(),
        Receiver::Table => return Some((*heap.get::<Table>(collection)?.rows.get(at)?).into()),
        Receiver::Columns => {
            let table = heap.get::<Columns>(collection)?.0.clone();
            let name = heap.get::<Table>(&table)?.columns.get(at)?.name.clone();
            return Some(heap.add(ColumnOf(table, name)));
        }
        Receiver::Structure => {
            heap.structure(collection)?.get(at).map(|(name, value)| (name.written().into(), value.clone()))?
        }
        _ => heap.get::<Map>(collection)?.entries.at(at).map(|(key, value)| (key.clone(), value.clone()))?,
    };
    Some(heap.add(Record::new(&records::KEY_AND_VALUE, vec![key, value])))
}

pub fn list_items(heap: &Heap, value: &Value) -> Option<Vec<Value>> {
    heap.array(value).map(<[Value]>::to_vec).or_else(|| Some(heap.get::<List>(value)?.values(heap)))
}

pub fn element(env: &mut Env, collection: &Value, index: &Value) -> VmResult<Value> {
    let length = length(env.cx.heap, collection).unwrap_or(0);
    let at = match kind(env.cx.heap, collection) {
        Receiver::Array => collections::array_position(env, index, length)?,
        _ => env.position(index, length)?,
    };
    Ok(item_at(env.cx.heap, collection, at).unwrap_or_default())
}

pub fn set_element(
    env: &mut Env,
    kind: Receiver,
    object: &Value,
    index: &Value,
    value: Value,
) -> VmResult<()> {
    match kind {
        Receiver::Row => {
            tables::set_cell(env, object, env.position(index, env.own::<Row>(object)?.cells.len())?, &value)
        }
        Receiver::Map => collections::map_insert(env, object, index, value),
        _ => collections::array_set(env, object, index, value),
    }
}

pub fn property(env: &mut Env, kind: Receiver, object: &Value, name: &Name) -> VmResult<Option<Value>> {
    Ok(match kind {
        Receiver::Structure => collections::field(env, object, name)?,
        Receiver::Row => tables::cell(env, object, name)?,
        Receiver::Table | Receiver::Columns | Receiver::Column => columns::property(env, kind, object, name)?,
        Receiver::Record => env.own::<Record>(object)?.get(name),
        Receiver::Error => errors::property(env, object, name)?,
        Receiver::Global => records::global_property(object, name)?,
        Receiver::Types => types::property(env, object, name)?,
        _ => None,
    })
}

pub fn set_property(
    env: &mut Env,
    kind: Receiver,
    object: &Value,
    name: &Name,
    value: Value,
) -> VmResult<bool> {
    match kind {
        Receiver::Structure => collections::set_field(env, object, name, value),
        Receiver::Row => match env.own::<Table>(&env.own::<Row>(object)?.table.into())?.column(name) {
            Some(column) => tables::set_cell(env, object, column, &value).map(|()| true),
            None => Ok(false),
        },
        Receiver::Column => columns::set_property(env, object, name, &value),
        Receiver::Record => Ok(env.own_mut::<Record>(object)?.set(name, value)),
        _ => Ok(false),
    }
}

pub fn property_names(heap: &Heap, kind: Receiver, object: &Value) -> Vec<Name> {
    let names = || match kind {
        Receiver::Structure => Some(heap.structure(object)?.iter().map(|(name, _)| name.clone()).collect()),
        Receiver::Row => {
            let table = heap.get::<Table>(&heap.get::<Row>(object)?.table.into())?;
            Some(table.columns.iter().map(|column| column.name.clone()).collect())
        }
        _ => Some(heap.get::<Record>(object)?.names()),
    };
    names().unwrap_or_default()
}

pub fn method(env: &mut Env, kind: Receiver, object: &Value, name: &Name, args: Args) -> VmResult<Value> {
    if matches!(name.key(), "количество" | "count")
        && let Some(length) = length(env.cx.heap, object)
    {
        return Ok(length.into());
    }
    if matches!(name.key(), "получить" | "get")
        && kind.is_collection()
        && !matches!(kind, Receiver::Map | Receiver::Structure)
    {
        return element(env, object, args.get(0));
    }
    match kind {
        Receiver::Array => collections::array_method(env, object, name, args),
        Receiver::Structure => collections::structure_method(env, object, name, args),
        Receiver::Map => collections::map_method(env, object, name, args),
        Receiver::List => list::method(env, object, name, args),
        Receiver::Table => tables::method(env, object, name, args),
        Receiver::Row => tables::row_method(env, object, name, args),
        Receiver::Columns | Receiver::Indexes => columns::method(env, kind, object, name, args),
        Receiver::Record => records::method(env, object, name, args),
        Receiver::Error | Receiver::Global => errors::method(env, kind, object, name, args),
        Receiver::Types => types::method(env, object, name, args),
        _ => Err(env.cx.no_method(name)),
    }
}

pub fn construct(env: &mut Env, name: &Name, args: Args) -> VmResult<Value> {
    match types::russian_name(name) {
        Some("ТаблицаЗначений") => Ok(env.cx.heap.new_table(Rc::default(), None)),
        Some("СписокЗначений") => Ok(env.cx.heap.add(List::default())),
        Some("ОписаниеТипов") => types::construct(env, args),
        Some(found) if collections::TYPES.contains(&found) => collections::construct(env, found, args),
        _ => records::construct(env, name, args),
    }
}
