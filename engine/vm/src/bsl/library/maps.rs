//! `Соответствие`, its fixed form, and `КлючИЗначение`.

use super::{
    Args, COUNT, Class, Code, Env, Member, check_writable, class, cost, nothing, parameters, set_item,
};
use crate::{Dict, Value, VmResult, bsl_members};

#[derive(Clone, Default, Hash)]
pub struct Map {
    pub entries: Dict,
    pub fixed: bool,
}

#[derive(Clone, Hash)]
pub struct KeyAndValue {
    pub key: Value,
    pub value: Value,
}

pub static MAP: Class = class("Соответствие", "Map", &[CHANGING, COUNT, READING]).holding("KeyAndValue");
pub static FIXED_MAP: Class = class("ФиксированноеСоответствие", "FixedMap", &[FIXED, COUNT, READING])
    .shown_as("Фиксированное соответствие", "Fixed map")
    .holding("KeyAndValue");
pub static KEY_AND_VALUE: Class = class("КлючИЗначение", "KeyAndValue", &[PAIR]);

const READING: &[Member] = bsl_members! {
    Get "Получить"(Key) -> Any [metered] = |env, args| Ok(get(env, args.this, args.get(0))?.unwrap_or_default());
};

const CHANGING: &[Member] = bsl_members! {
    Insert "Вставить"(Key; Value) [metered] = set_item;
    Delete "Удалить"(Key) [metered] = delete;
    Clear "Очистить"() = |env, args| env.own_mut::<Map>(args.this).map(|map| *map = Map::default()).map(nothing);
    New "Новый"(; Source) -> Map [constructor] = |env, args| construct(env, args, false);
};

const FIXED: &[Member] = bsl_members! {
    New "Новый"(; Source) -> FixedMap [constructor] = |env, args| construct(env, args, true);
};

const PAIR: &[Member] = bsl_members! {
    Key "Ключ" -> Any = field!(KeyAndValue.key);
    Value "Значение" -> Any = field!(KeyAndValue.value);
};

fn construct(env: &mut Env, args: Args, fixed: bool) -> VmResult<Value> {
    let entries = if args.given(0) { env.own::<Map>(args.get(0))?.entries.clone() } else { Dict::default() };
    Ok(env.cx.heap.add(Map { entries, fixed }))
}

fn get(env: &Env, map: &Value, key: &Value) -> VmResult<Option<Value>> {
    let (found, comparisons) = env.own::<Map>(map)?.entries.get_counting(key);
    cost::hash(env.cx, key, comparisons).map(|()| found.cloned())
}

/// `Соответствие[Ключ]`, which unlike `Получить` raises for a key that a fixed map lacks.
pub fn index(env: &Env, map: &Value, key: &Value) -> VmResult<Value> {
    match get(env, map, key)? {
        None if env.own::<Map>(map)?.fixed => {
            Err(env.cx.fault("Значение, соответствующее ключу, не задано", "No value is set for the key"))
        }
        found => Ok(found.unwrap_or_default()),
    }
}

pub fn insert(env: &mut Env, map: &Value, key: &Value, value: Value) -> VmResult<()> {
    check_writable(env, env.own::<Map>(map)?.fixed)?;
    // Looking the key up first shows what inserting it will take.
    get(env, map, key)?;
    env.own_mut::<Map>(map)?.entries.insert(key.clone(), value);
    Ok(())
}

fn delete(env: &mut Env, args: Args) -> VmResult<Value> {
    if get(env, args.this, args.get(0))?.is_some() {
        // The entries after it move up, to keep their order.
        env.cx.charge(cost::size(env.cx.heap, args.this) / 4)?;
        env.own_mut::<Map>(args.this)?.entries.remove(args.get(0));
    }
    Ok(Value::Undefined)
}
