//! `СписокЗначений`.

use super::{
    Args, COUNT, Class, Code, Env, Member,
    arrays::MOVED_ITEMS,
    class, cost,
    enumerations::{Enumerated, SortDirection},
    get_item, index_or_minus_one, nothing, parameters, sorting,
};
use crate::{Heap, Value, VmResult, bsl::api::Spelling, bsl_members};

#[derive(Clone, Default, Hash)]
pub struct List {
    /// Each is an [`Item`].
    pub items: Vec<Value>,
}

#[derive(Clone, Hash)]
pub struct Item {
    pub value: Value,
    pub presentation: Value,
    check: Value,
    picture: Value,
}

/// There are no pictures, so every one is empty.
#[derive(Clone, Hash)]
pub struct Picture;

pub static LIST: Class = class("СписокЗначений", "ValueList", &[MEMBERS, COUNT])
    .shown_as("Список значений", "Value list")
    .holding("ValueListItem")
    .lacking(&[
        Spelling::new("НайтиПоИдентификатору", "FindByID"),
        Spelling::new("ТипЗначения", "ValueType"),
        Spelling::new("ДоступныеЗначения", "AvailableValues"),
    ]);
pub static ITEM: Class = class("ЭлементСпискаЗначений", "ValueListItem", &[ITEM_MEMBERS])
    .lacking(&[Spelling::new("ПолучитьИдентификатор", "GetID")]);
pub static PICTURE: Class = class("Картинка", "Picture", &[]).partial();

const MEMBERS: &[Member] = bsl_members! {
    Add "Добавить"(; Value, Presentation, Check, Picture) -> ValueListItem [metered] =
        |env, args| insert(env, args.this, env.own::<List>(args.this)?.items.len(), args);
    Insert "Вставить"(Index; Value, Presentation, Check, Picture) -> ValueListItem [metered] = |env, args| {
        let at = env.position(args.get(0), env.own::<List>(args.this)?.items.len() + 1)?;
        insert(env, args.this, at, args.rest())
    };
    Get "Получить"(Index) -> ValueListItem [metered] = get_item;
    FindByValue "НайтиПоЗначению"(Value) -> ValueListItem [metered] = find_by_value;
    IndexOf "Индекс"(Item) -> Number = |env, args| index_of(env, args).map(index_or_minus_one);
    Delete "Удалить"(Item) = |env, args| {
        let at = position(env, args)?;
        Ok(nothing(env.own_mut::<List>(args.this)?.items.remove(at)))
    };
    Move "Сдвинуть"(Item, Offset) = shift;
    Clear "Очистить"() = |env, args| env.own_mut::<List>(args.this).map(|list| list.items.clear()).map(nothing);
    Copy "Скопировать"() -> ValueList = copy;
    UnloadValues "ВыгрузитьЗначения"() -> Array = |env, args| {
        let values = env.own::<List>(args.this)?.values(env.cx.heap);
        Ok(env.cx.heap.new_array(values))
    };
    LoadValues "ЗагрузитьЗначения"(Values) = load_values;
    FillChecks "ЗаполнитьПометки"(Check) = fill_checks;
    SortByValue "СортироватьПоЗначению"(; Direction) = |env, args| sort(env, args, |item| &item.value);
    SortByPresentation "СортироватьПоПредставлению"(; Direction) =
        |env, args| sort(env, args, |item| &item.presentation);
    New "Новый"() -> ValueList [constructor] = |env, _| Ok(env.cx.heap.add(List::default()));
};

const ITEM_MEMBERS: &[Member] = bsl_members! {
    Value "Значение" -> Any [writable] = field!(Item.value);
    Presentation "Представление" -> String [writable] = field!(Item.presentation);
    Check "Пометка" -> Boolean [writable] = field!(Item.check);
    Picture "Картинка" -> Picture [writable] = |env, args| match (args.values, &env.own::<Item>(args.this)?.picture) {
        ([assigned], _) => env.own_mut::<Item>(args.this).map(|item| item.picture = assigned.clone()).map(nothing),
        (_, Value::Undefined) => Ok(env.cx.heap.add(Picture)),
        (_, picture) => Ok(picture.clone()),
    };
};

/// How many values an item takes the room of.
const ITEM_SIZE: usize = 7;

impl List {
    fn fields(&self, heap: &Heap, field: fn(&Item) -> &Value) -> Vec<Value> {
        self.items.iter().map(|item| heap.get(item).map(field).cloned().unwrap_or_default()).collect()
    }

    pub fn values(&self, heap: &Heap) -> Vec<Value> {
        self.fields(heap, |item| &item.value)
    }
}

/// From a value, its presentation, its mark and its picture.
fn new_item(env: &mut Env, parts: Args) -> Value {
    let part = |at: usize, default: Value| if parts.given(at) { parts.get(at).clone() } else { default };
    let (presentation, check) = (part(1, "".into()), part(2, false.into()));
    env.cx.heap.add(Item { value: parts.get(0).clone(), presentation, check, picture: parts.get(3).clone() })
}

fn insert(env: &mut Env, list: &Value, at: usize, parts: Args) -> VmResult<Value> {
    env.cx.charge((env.own::<List>(list)?.items.len() - at) / MOVED_ITEMS)?;
    let item = new_item(env, parts);
    env.own_mut::<List>(list)?.items.insert(at, item.clone());
    Ok(item)
}

fn find_by_value(env: &mut Env, args: Args) -> VmResult<Value> {
    let holds_it = |item: &&Value| {
        env.cx.heap.get(item).is_some_and(|item: &Item| cost::equal(env.cx, &item.value, args.get(0)))
    };
    Ok(env.own::<List>(args.this)?.items.iter().find(holds_it).cloned().unwrap_or_default())
}

fn index_of(env: &Env, args: Args) -> VmResult<Option<usize>> {
    Ok(env.own::<List>(args.this)?.items.iter().position(|item| item == args.get(0)))
}

/// The first argument is an item or its index.
fn position(env: &Env, args: Args) -> VmResult<usize> {
    let length = env.own::<List>(args.this)?.items.len();
    index_of(env, args)?.map_or_else(|| env.position(args.get(0), length), Ok)
}

fn shift(env: &mut Env, args: Args) -> VmResult<Value> {
    let from = position(env, args)?;
    let to = env.shifted(from, args.get(1), env.own::<List>(args.this)?.items.len())?;
    let items = &mut env.own_mut::<List>(args.this)?.items;
    let item = items.remove(from);
    items.insert(to, item);
    Ok(Value::Undefined)
}

fn copy(env: &mut Env, args: Args) -> VmResult<Value> {
    let mut items = env.own::<List>(args.this)?.items.clone();
    cost::reserve(env.cx, items.len() * ITEM_SIZE)?;
    for item in &mut items {
        *item = env.cx.heap.add(env.own::<Item>(item)?.clone());
    }
    Ok(env.cx.heap.add(List { items }))
}

fn load_values(env: &mut Env, args: Args) -> VmResult<Value> {
    let values = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?;
    cost::reserve(env.cx, values.len() * ITEM_SIZE)?;
    let values = values.to_vec();
    let items = values.into_iter().map(|value| new_item(env, Args::of(&[value]))).collect();
    env.own_mut::<List>(args.this)?.items = items;
    Ok(Value::Undefined)
}

fn fill_checks(env: &mut Env, args: Args) -> VmResult<Value> {
    for item in env.own::<List>(args.this)?.items.clone() {
        env.own_mut::<Item>(&item)?.check = args.get(0).clone();
    }
    Ok(Value::Undefined)
}

fn sort(env: &mut Env, args: Args, by: fn(&Item) -> &Value) -> VmResult<Value> {
    let list = env.own::<List>(args.this)?;
    let descending = SortDirection::of(args.get(0)) == Some(SortDirection::Desc);
    let order = sorting::order(env, list.items.len(), &list.fields(env.cx.heap, by), &[descending], false)?;
    let items = order.into_iter().map(|at| list.items[at].clone()).collect();
    env.own_mut::<List>(args.this)?.items = items;
    Ok(Value::Undefined)
}
