//! `Массив` and `ФиксированныйМассив`.

use super::{
    Args, COUNT, Class, Code, Env, Member, check_writable, class, cost, get_item, nothing, parameters,
    set_item,
};
use crate::{Value, VmResult, bsl::api::ANY, bsl_members, heap::Array, limits};

pub static ARRAY: Class = class("Массив", "Array", &[CHANGING, COUNT, READING]).holding(ANY);
pub static FIXED_ARRAY: Class = class("ФиксированныйМассив", "FixedArray", &[FIXED, COUNT, READING])
    .shown_as("Фиксированный массив", "Fixed array")
    .holding(ANY);

const READING: &[Member] = bsl_members! {
    Get "Получить"(Index) -> Any [metered] = get_item;
    UBound "ВГраница"() -> Number [metered] =
        |env, args| Ok(Value::Number((env.own::<Array>(args.this)?.items.len() as i64 - 1).into()));
    Find "Найти"(Value) -> Number [metered] = find;
};

const CHANGING: &[Member] = bsl_members! {
    Add "Добавить"(; Value) [metered] =
        |env, args| env.own_mut::<Array>(args.this).map(|array| array.items.push(args.get(0).clone())).map(nothing);
    Insert "Вставить"(Index; Value) [metered] = insert;
    Delete "Удалить"(Index) [metered] = delete;
    Set "Установить"(Index, Value) [metered] = set_item;
    Clear "Очистить"() =
        |env, args| env.own_mut::<Array>(args.this).map(|array| array.items = Vec::new()).map(nothing);
    New "Новый"(; Count) -> Array [constructor, repeating] = |env, args| construct(env, args, false);
};

const FIXED: &[Member] = bsl_members! {
    New "Новый"(; Values) -> FixedArray [constructor] = |env, args| construct(env, args, true);
};

/// How many items are moved along for one unit.
pub const MOVED_ITEMS: usize = 8;

fn construct(env: &mut Env, args: Args, fixed: bool) -> VmResult<Value> {
    match env.cx.heap.array(args.get(0)).map(<[Value]>::to_vec) {
        Some(items) => Ok(env.cx.heap.add(Array { items, fixed })),
        None => sized(env, &args.values[..args.values.len().min(limits::NESTING)], &mut 1),
    }
}

/// `Новый Массив(2, 3)` is two arrays of three.
fn sized(env: &mut Env, sizes: &[Value], total: &mut usize) -> VmResult<Value> {
    let Some((size, inner)) = sizes.split_first().filter(|(size, _)| **size != Value::Undefined) else {
        return Ok(env.cx.heap.new_array(Vec::new()));
    };
    let size = env.integer(size)?.min(i32::MAX.into());
    let size = usize::try_from(size).ok().filter(|&size| size > 0).ok_or_else(|| env.bad_argument(1))?;
    *total =
        total.saturating_add(size).saturating_add(if inner.is_empty() { 4 } else { size.saturating_mul(4) });
    limits::check_count(*total)?;
    env.cx.charge(cost::CALL + size / 2)?;
    let mut items = vec![Value::Undefined; size];
    for item in items.iter_mut().filter(|_| !inner.is_empty()) {
        *item = sized(env, inner, total)?;
    }
    Ok(env.cx.heap.new_array(items))
}

pub fn position(env: &Env, index: &Value, length: usize) -> VmResult<usize> {
    usize::try_from(env.integer(index)?).ok().filter(|&at| at < length).ok_or_else(|| {
        env.cx.fault("Индекс находится за границами массива", "Index is out of the array's bounds")
    })
}

pub fn set(env: &mut Env, array: &Value, index: &Value, value: Value) -> VmResult<()> {
    let Array { items, fixed } = env.own(array)?;
    check_writable(env, *fixed)?;
    let at = position(env, index, items.len())?;
    env.own_mut::<Array>(array)?.items[at] = value;
    Ok(())
}

fn find(env: &mut Env, args: Args) -> VmResult<Value> {
    let items = &env.own::<Array>(args.this)?.items;
    Ok(items
        .iter()
        .position(|item| cost::equal(env.cx, item, args.get(0)))
        .map(Value::from)
        .unwrap_or_default())
}

fn insert(env: &mut Env, args: Args) -> VmResult<Value> {
    let length = env.own::<Array>(args.this)?.items.len();
    let at = position(env, args.get(0), i32::MAX as usize)?;
    limits::check_count(at)?;
    env.cx.charge(length.abs_diff(at) / MOVED_ITEMS)?;
    env.cx.heap.allocated += 24 * at.saturating_sub(length) as u64;
    let items = &mut env.own_mut::<Array>(args.this)?.items;
    items.resize(length.max(at), Value::Undefined);
    items.insert(at, args.get(1).clone());
    Ok(Value::Undefined)
}

fn delete(env: &mut Env, args: Args) -> VmResult<Value> {
    let length = env.own::<Array>(args.this)?.items.len();
    let at = position(env, args.get(0), length)?;
    env.cx.charge((length - at) / MOVED_ITEMS)?;
    Ok(nothing(env.own_mut::<Array>(args.this)?.items.remove(at)))
}
