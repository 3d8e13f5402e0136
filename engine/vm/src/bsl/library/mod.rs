//! The part of the 1C platform that needs no database: functions, collections and small objects.
//!
//! Each file declares its members in a table, next to their code. This one finds and runs them.

/// The code of a property that is a field of a heap object. Given an argument, it assigns.
macro_rules! field {
    ($object:ident.$field:ident) => {
        |env, args| {
            if let [assigned] = args.values {
                env.own_mut::<$object>(args.this)?.$field = assigned.clone();
            }
            Ok(env.own::<$object>(args.this)?.$field.clone())
        }
    };
}

mod arrays;
mod columns;
mod dates;
mod enumerations;
mod errors;
pub mod format;
mod general;
pub mod helpers;
mod json_reader;
mod json_writer;
mod list;
mod listing;
mod maps;
mod numbers;
mod parameters;
mod rows;
mod session;
mod show;
mod sorting;
mod strings;
mod structures;
mod tables;
mod type_descriptions;
mod types;

pub use listing::{listings, names};
pub use maps::{Map, index as map_index};
pub use show::{peek, show};

use super::{
    Args, CHARACTERS, ERROR_PROCESSING, Env, FIRST_TOKEN,
    api::{self, Form, Spelling},
    cost, platform_names,
};
use crate::code::FunctionId;
use crate::{
    Context, Error, Heap, Name, Stop, Table, Token, TypeSet, Value, VmResult,
    heap::{Array, Structure},
    table::Row,
};
use columns::{ColumnOf, Columns};
use list::List;
use maps::KeyAndValue;
use std::{any::TypeId, rc::Rc};

type Code = fn(&mut Env, Args) -> VmResult<Value>;
type Member = api::Member<Code>;
type Class = api::Class<Code>;

const fn class(russian: &'static str, english: &'static str, groups: &'static [&'static [Member]]) -> Class {
    Class::new(Spelling::new(russian, english), groups)
}

static GLOBAL_CONTEXT: Class = Class::new(
    api::GLOBAL_CONTEXT,
    &[
        general::FUNCTIONS,
        strings::FUNCTIONS,
        numbers::FUNCTIONS,
        dates::FUNCTIONS,
        errors::FUNCTIONS,
        errors::PRESENTATIONS,
        json_reader::FUNCTIONS,
        json_writer::FUNCTIONS,
        session::FUNCTIONS,
    ],
);

impl FunctionId {
    pub fn find(name: &Name) -> Option<Self> {
        (0..).zip(GLOBAL_CONTEXT.groups).find_map(|(group, members)| {
            let entry =
                members.iter().position(|member| member.form == Form::Method && member.name.names(name))?;
            Some(Self { group, entry: entry.try_into().ok()? })
        })
    }

    fn member(self) -> &'static Member {
        &GLOBAL_CONTEXT.groups[usize::from(self.group)][usize::from(self.entry)]
    }

    pub fn arity(self) -> std::ops::RangeInclusive<usize> {
        self.member().arity()
    }

    pub(super) fn call(self, env: &mut Env, args: Args) -> VmResult<Value> {
        run(env, self.member(), args)
    }
}

/// Every call of a method or a constructor goes through here, so none escapes its check and its charge.
fn run(env: &mut Env, member: &Member, args: Args) -> VmResult<Value> {
    cost::admit(env.cx, member, || cost::size(env.cx.heap, args.this), args.values)?;
    (member.code)(env, args)
}

/// A global property. It is read when compiling.
pub fn global(name: &Name) -> Option<Value> {
    let objects = [(&strings::CHARS, CHARACTERS), (&errors::ERROR_PROCESSING, ERROR_PROCESSING)];
    match objects.iter().find(|(class, _)| class.name.names(name)) {
        Some(&(_, kind)) => Some(Token { kind, meta: 0, id: 0 }.into()),
        None => enumerations::find(name),
    }
}

/// What kind of value stands before a dot or a bracket.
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
    /// An object of the library that is no collection.
    Plain,
}

/// A type of the library's heap objects.
struct ObjectType {
    id: TypeId,
    receiver: Receiver,
    class: &'static Class,
}

const fn object<T: 'static>(receiver: Receiver, class: &'static Class) -> ObjectType {
    ObjectType { id: TypeId::of::<T>(), receiver, class }
}

static OBJECT_TYPES: &[ObjectType] = &[
    object::<Array>(Receiver::Array, &arrays::ARRAY),
    object::<Structure>(Receiver::Structure, &structures::STRUCTURE),
    object::<Row>(Receiver::Row, &rows::ROW),
    object::<Table>(Receiver::Table, &tables::VALUE_TABLE),
    object::<Map>(Receiver::Map, &maps::MAP),
    object::<List>(Receiver::List, &list::LIST),
    object::<Columns>(Receiver::Columns, &columns::COLUMNS),
    object::<KeyAndValue>(Receiver::Plain, &maps::KEY_AND_VALUE),
    object::<Rc<Error>>(Receiver::Plain, &errors::ERROR_INFO),
    object::<list::Item>(Receiver::Plain, &list::ITEM),
    object::<list::Picture>(Receiver::Plain, &list::PICTURE),
    object::<ColumnOf>(Receiver::Plain, &columns::COLUMN),
    object::<columns::Indexes>(Receiver::Plain, &columns::INDEXES),
    object::<Rc<TypeSet>>(Receiver::Plain, &type_descriptions::TYPE_DESCRIPTION),
    object::<type_descriptions::NumberQualifiers>(Receiver::Plain, &type_descriptions::NUMBER_QUALIFIERS),
    object::<type_descriptions::StringQualifiers>(Receiver::Plain, &type_descriptions::STRING_QUALIFIERS),
    object::<type_descriptions::DateQualifiers>(Receiver::Plain, &type_descriptions::DATE_QUALIFIERS),
    object::<session::UserMessage>(Receiver::Plain, &session::USER_MESSAGE),
    object::<json_reader::Reader>(Receiver::Plain, &json_reader::READER),
    object::<json_writer::Writer>(Receiver::Plain, &json_writer::WRITER),
    object::<json_writer::Settings>(Receiver::Plain, &json_writer::SETTINGS),
    object::<numbers::Generator>(Receiver::Plain, &numbers::GENERATOR),
    object::<sorting::Comparison>(Receiver::Plain, &sorting::COMPARISON),
];

fn object_type(heap: &Heap, value: &Value) -> Option<&'static ObjectType> {
    let id = heap.any(value)?.type_id();
    OBJECT_TYPES.iter().find(|known| known.id == id)
}

pub fn receiver(heap: &Heap, value: &Value) -> Receiver {
    match value {
        Value::Token(token) if token.kind >= FIRST_TOKEN => Receiver::Global,
        Value::Token(_) => Receiver::Host,
        Value::Object(_) => object_type(heap, value).map_or(Receiver::Host, |known| known.receiver),
        _ => Receiver::Primitive,
    }
}

pub fn is_own(heap: &Heap, value: &Value) -> bool {
    receiver(heap, value) != Receiver::Host
}

/// The table of an object's members. Primitives, enumerations and the host's values have none.
fn class_of(heap: &Heap, value: &Value) -> Option<&'static Class> {
    match value {
        Value::Token(Token { kind: CHARACTERS, .. }) => return Some(&strings::CHARS),
        Value::Token(Token { kind: ERROR_PROCESSING, .. }) => return Some(&errors::ERROR_PROCESSING),
        _ => {}
    }
    let known = object_type(heap, value)?;
    Some(match known.receiver {
        Receiver::Array if heap.get::<Array>(value)?.fixed => &arrays::FIXED_ARRAY,
        Receiver::Structure if heap.get::<Structure>(value)?.fixed => &structures::FIXED_STRUCTURE,
        Receiver::Map if heap.get::<Map>(value)?.fixed => &maps::FIXED_MAP,
        Receiver::Table if heap.get::<Table>(value)?.section.is_some() => &tables::TABULAR_SECTION,
        _ => known.class,
    })
}

impl Env<'_, '_> {
    /// An object whose type is already known.
    fn own<T: 'static>(&self, value: &Value) -> VmResult<&T> {
        self.cx.heap.get(value).ok_or_else(|| self.cx.wrong_argument(1))
    }

    /// The same, to change it. Any change may make it grow.
    fn own_mut<T: 'static>(&mut self, value: &Value) -> VmResult<&mut T> {
        self.own::<T>(value)?;
        self.cx.heap.allocated += 64;
        self.cx.heap.get_mut(value).ok_or(Stop::Pause)
    }
}

/// `None` for what is no collection.
pub fn length(heap: &Heap, value: &Value) -> Option<usize> {
    Some(match receiver(heap, value) {
        Receiver::Array => heap.array(value)?.len(),
        Receiver::Structure => heap.structure(value)?.len(),
        Receiver::Map => heap.get::<Map>(value)?.entries.len(),
        Receiver::List => heap.get::<List>(value)?.items.len(),
        Receiver::Table => heap.get::<Table>(value)?.rows.len(),
        Receiver::Row => heap.get::<Row>(value)?.cells.len(),
        Receiver::Columns => heap.get::<Table>(&heap.get::<Columns>(value)?.table)?.columns.len(),
        _ => return None,
    })
}

/// How many values an object holds, counting each cell of a table.
pub fn cell_count(heap: &Heap, value: &Value) -> usize {
    let table = heap.get::<Columns>(value).map_or(value, |columns| &columns.table);
    match (heap.get::<Table>(table), heap.get::<Rc<TypeSet>>(value)) {
        (Some(table), _) => (table.rows.len() + 1).saturating_mul(table.columns.len() + 1),
        (_, Some(set)) => set.types.len(),
        _ => length(heap, value).unwrap_or(0),
    }
}

/// `Количество`, which every collection has.
const COUNT: &[Member] = crate::bsl_members! {
    Count "Количество"() -> Number [metered, common_noun] =
        |env, args| Ok(length(env.cx.heap, args.this).unwrap_or(0).into());
};

/// The code of `Получить` by position.
fn get_item(env: &mut Env, args: Args) -> VmResult<Value> {
    element(env, args.this, args.get(0))
}

/// The code of `Установить`, and of a map's `Вставить`.
fn set_item(env: &mut Env, args: Args) -> VmResult<Value> {
    set_element(env, args.this, args.get(0), args.get(1).clone()).map(nothing)
}

/// What a procedure returns.
fn nothing<T>(_: T) -> Value {
    Value::Undefined
}

/// What `Индекс` returns.
fn index_or_minus_one(position: Option<usize>) -> Value {
    Value::Number(position.map_or(-1, |at| at as i64).into())
}

pub fn item_at(heap: &mut Heap, collection: &Value, at: usize) -> Option<Value> {
    let (key, value) = match receiver(heap, collection) {
        Receiver::Array => return heap.array(collection)?.get(at).cloned(),
        Receiver::List => return heap.get::<List>(collection)?.items.get(at).cloned(),
        Receiver::Row => return heap.get::<Row>(collection)?.cells.get(at).cloned(),
        Receiver::Table => return Some((*heap.get::<Table>(collection)?.rows.get(at)?).into()),
        Receiver::Columns => {
            let table = heap.get::<Columns>(collection)?.table.clone();
            let name = heap.get::<Table>(&table)?.columns.get(at)?.name.clone();
            return Some(heap.add(ColumnOf { table, name }));
        }
        Receiver::Structure => {
            heap.structure(collection)?.get(at).map(|(name, value)| (name.written().into(), value.clone()))?
        }
        _ => heap.get::<Map>(collection)?.entries.at(at).map(|(key, value)| (key.clone(), value.clone()))?,
    };
    Some(heap.add(KeyAndValue { key, value }))
}

pub fn list_items(heap: &Heap, value: &Value) -> Option<Vec<Value>> {
    heap.array(value).map(<[Value]>::to_vec).or_else(|| Some(heap.get::<List>(value)?.values(heap)))
}

pub fn element(env: &mut Env, collection: &Value, index: &Value) -> VmResult<Value> {
    let length = length(env.cx.heap, collection).unwrap_or(0);
    let at = match env.receiver(collection) {
        Receiver::Array => arrays::position(env, index, length)?,
        _ => env.position(index, length)?,
    };
    Ok(item_at(env.cx.heap, collection, at).unwrap_or_default())
}

pub fn set_element(env: &mut Env, object: &Value, index: &Value, value: Value) -> VmResult<()> {
    match env.receiver(object) {
        Receiver::Row => {
            rows::set_cell(env, object, env.position(index, env.own::<Row>(object)?.cells.len())?, &value)
        }
        Receiver::Map => maps::insert(env, object, index, value),
        _ => arrays::set(env, object, index, value),
    }
}

/// Refuses an assignment to an item of a fixed collection.
fn check_writable(env: &Env, fixed: bool) -> VmResult<()> {
    if fixed {
        let russian = "Индексированное значение доступно только для чтения";
        return Err(env.cx.fault(russian, "The indexed value is read-only"));
    }
    Ok(())
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether two objects are equal by their contents, as those that cannot be changed are.
pub fn are_equal(cx: &Context, left: &Value, right: &Value) -> bool {
    fn both<T: PartialEq + 'static>(heap: &Heap, left: &Value, right: &Value) -> bool {
        heap.get::<T>(left).is_some_and(|left| Some(left) == heap.get(right))
    }
    let comparisons = [
        both::<ColumnOf>,
        both::<Rc<TypeSet>>,
        both::<type_descriptions::NumberQualifiers>,
        both::<type_descriptions::StringQualifiers>,
        both::<type_descriptions::DateQualifiers>,
    ];
    let name = cx.heap.get::<ColumnOf>(left).map_or(0, |column| column.name.key().len());
    let types = cx.heap.get::<Rc<TypeSet>>(left).map_or(0, |set| set.types.len());
    cx.afford(cost::CALL + types + name / cost::COMPARED_BYTES)
        && comparisons.iter().any(|are_same| are_same(cx.heap, left, right))
}

/// Whether the value is a collection whose items the model does not keep.
pub fn lacks_items(heap: &Heap, value: &Value) -> bool {
    heap.get::<columns::Indexes>(value).is_some()
}

/// Whether a member that the value lacks may be one that is only not modelled.
pub fn may_lack(heap: &Heap, value: &Value, name: &Name) -> bool {
    class_of(heap, value).map_or_else(|| enumerations::is_partial(value), |class| class.may_lack(name))
}

pub fn property(env: &mut Env, receiver: Receiver, object: &Value, name: &Name) -> VmResult<Option<Value>> {
    match (receiver, class_of(env.cx.heap, object)) {
        (Receiver::Structure, _) => structures::field(env, object, name),
        (Receiver::Row, _) => rows::cell(env, object, name),
        (Receiver::Columns, _) => columns::find(env, object, name),
        (_, Some(class)) => {
            env.cx.work(cost::CALL);
            class
                .property(name)
                .map(|member| (member.code)(env, Args { this: object, values: &[] }))
                .transpose()
        }
        (_, None) => Ok(enumerations::member(object, name)),
    }
}

pub fn set_property(
    env: &mut Env,
    receiver: Receiver,
    object: &Value,
    name: &Name,
    value: Value,
) -> VmResult<bool> {
    match receiver {
        Receiver::Structure => structures::set_field(env, object, name, value),
        Receiver::Row => rows::set_named_cell(env, object, name, &value),
        _ => match class_of(env.cx.heap, object).and_then(|class| class.property(name)) {
            Some(member) if member.is_writable() => {
                env.cx.work(cost::CALL);
                (member.code)(env, Args { this: object, values: &[value] }).map(|_| true)
            }
            _ => Ok(false),
        },
    }
}

pub fn property_names(heap: &Heap, object: &Value) -> Vec<Name> {
    let names = || match receiver(heap, object) {
        Receiver::Structure => Some(heap.structure(object)?.iter().map(|(name, _)| name.clone()).collect()),
        Receiver::Row => {
            let table = heap.get::<Table>(&heap.get::<Row>(object)?.table.into())?;
            Some(table.columns.iter().map(|column| column.name.clone()).collect())
        }
        _ => {
            let properties = class_of(heap, object)?.members().filter(|member| member.is_property());
            Some(properties.map(|member| Name::new(member.name.russian)).collect())
        }
    };
    names().unwrap_or_default()
}

pub fn method(env: &mut Env, name: &Name, args: Args) -> VmResult<Value> {
    match class_of(env.cx.heap, args.this).and_then(|class| class.method(name)) {
        Some(member) => run(env, member, args),
        None if may_lack(env.cx.heap, args.this, name) => Err(Stop::unsupported(name.written())),
        None => Err(env.cx.no_method(name)),
    }
}

pub fn construct(env: &mut Env, name: &Name, args: Args) -> VmResult<Value> {
    let constructor = types::find_class(name).and_then(Class::constructor);
    run(env, constructor.ok_or_else(|| platform_names::unknown_type(name))?, args)
}
