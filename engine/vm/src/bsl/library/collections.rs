//! `Массив`, `Структура`, `Соответствие` and their fixed forms.

use super::{Args, Env};
use crate::{
    Dict, Name, Value, VmResult,
    heap::{Array, Structure},
    limits,
};

#[derive(Clone, Default, Hash)]
pub struct Map {
    pub entries: Dict,
    pub fixed: bool,
}

pub const TYPES: [&str; 6] = [
    "Массив",
    "ФиксированныйМассив",
    "Структура",
    "ФиксированнаяСтруктура",
    "Соответствие",
    "ФиксированноеСоответствие",
];

pub fn construct(env: &mut Env, name: &str, args: Args) -> VmResult<Value> {
    let (fixed, first) = (name.starts_with("Фиксирован"), args.get(0));
    env.cx.charge(super::length(env.cx.heap, first).unwrap_or(0))?;
    if name.ends_with("Массив") {
        return match env.cx.heap.array(first).map(<[Value]>::to_vec) {
            Some(items) => Ok(env.cx.heap.add(Array { items, fixed })),
            None => sized_array(env, args.0, &mut 1),
        };
    }
    if name.ends_with("Соответствие") {
        let entries = if args.given(0) { env.own::<Map>(first)?.entries.clone() } else { Dict::default() };
        return Ok(env.cx.heap.add(Map { entries, fixed }));
    }
    let mut fields = env.cx.heap.structure(first).unwrap_or_default().to_vec();
    if first.as_text().is_some() {
        for (name, at) in env.names(first)?.into_iter().zip(1..) {
            check_key(env, &name)?;
            env.cx.charge(fields.len() / 4)?;
            fields.retain(|(known, _)| *known != name);
            fields.push((name, args.get(at).clone()));
        }
    } else if args.given(0) {
        env.own::<Structure>(first)?;
    }
    Ok(env.cx.heap.add(Structure { fields, fixed }))
}

/// `Новый Массив(2, 3)` is two arrays of three.
fn sized_array(env: &mut Env, sizes: &[Value], total: &mut usize) -> VmResult<Value> {
    let Some((size, inner)) = sizes.split_first().filter(|(size, _)| **size != Value::Undefined) else {
        return Ok(env.cx.heap.new_array(Vec::new()));
    };
    let size = env.integer(size)?.min(i32::MAX.into());
    let size = usize::try_from(size).ok().filter(|&size| size > 0).ok_or_else(|| env.bad_argument(1))?;
    *total = total.saturating_add(size).saturating_add(4);
    limits::check_count(*total)?;
    env.cx.charge(size / 4)?;
    let mut items = vec![Value::Undefined; size];
    for item in items.iter_mut().filter(|_| !inner.is_empty()) {
        *item = sized_array(env, &inner[..inner.len().min(limits::NESTING)], total)?;
    }
    Ok(env.cx.heap.new_array(items))
}

pub fn array_position(env: &Env, index: &Value, length: usize) -> VmResult<usize> {
    env.integer(index)?;
    env.position(index, length).map_err(|_| {
        env.cx.fault("Индекс находится за границами массива", "Index is out of the array's bounds")
    })
}

fn check_writable(env: &Env, fixed: bool) -> VmResult<()> {
    if fixed {
        return Err(env
            .cx
            .fault("Индексированное значение доступно только для чтения", "The indexed value is read-only"));
    }
    Ok(())
}

pub fn array_set(env: &mut Env, array: &Value, index: &Value, value: Value) -> VmResult<()> {
    let Array { items, fixed } = env.own(array)?;
    check_writable(env, *fixed)?;
    let at = array_position(env, index, items.len())?;
    env.own_mut::<Array>(array)?.items[at] = value;
    Ok(())
}

pub fn array_method(env: &mut Env, array: &Value, name: &Name, args: Args) -> VmResult<Value> {
    let Array { items, fixed } = env.own(array)?;
    let length = items.len();
    match name.key() {
        "вграница" | "ubound" => return Ok(Value::Number((length as i64 - 1).into())),
        "найти" | "find" => {
            let found = items.iter().position(|item| item == args.get(0));
            env.cx.work(found.unwrap_or(length) / 4);
            return Ok(found.map_or(Value::Undefined, Value::from));
        }
        _ if *fixed => return Err(env.cx.no_method(name)),
        "добавить" | "add" => {
            env.count(args.0.len(), 0..=1)?;
            env.own_mut::<Array>(array)?.items.push(args.get(0).clone());
        }
        "вставить" | "insert" => {
            env.count(args.0.len(), 1..=2)?;
            let at = array_position(env, args.get(0), i32::MAX as usize)?;
            limits::check_count(at)?;
            env.cx.heap.allocated += 24 * at.saturating_sub(length) as u64;
            env.cx.work(length.abs_diff(at) / 32);
            let items = &mut env.own_mut::<Array>(array)?.items;
            items.resize(length.max(at), Value::Undefined);
            items.insert(at, args.get(1).clone());
        }
        "удалить" | "delete" => {
            let at = array_position(env, args.get(0), length)?;
            env.cx.work((length - at) / 32);
            env.own_mut::<Array>(array)?.items.remove(at);
        }
        "установить" | "set" => array_set(env, array, args.get(0), args.get(1).clone())?,
        "очистить" | "clear" => env.own_mut::<Array>(array)?.items = Vec::new(),
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn check_key(env: &Env, name: &Name) -> VmResult<()> {
    if is_identifier(name.written()) {
        return Ok(());
    }
    Err(env.cx.fault("Задано неправильное имя атрибута структуры", "Invalid name of a structure's attribute"))
}

fn field_position(env: &mut Env, structure: &Value, name: &Name) -> VmResult<Option<usize>> {
    let fields = &env.own::<Structure>(structure)?.fields;
    let (found, count) = (fields.iter().position(|(known, _)| known == name), fields.len());
    env.cx.work(count / 8);
    Ok(found)
}

pub fn field(env: &mut Env, structure: &Value, name: &Name) -> VmResult<Option<Value>> {
    let Some(at) = field_position(env, structure, name)? else { return Ok(None) };
    Ok(Some(env.own::<Structure>(structure)?.fields[at].1.clone()))
}

pub fn set_field(env: &mut Env, structure: &Value, name: &Name, value: Value) -> VmResult<bool> {
    match field_position(env, structure, name)? {
        Some(at) if !env.own::<Structure>(structure)?.fixed => {
            env.own_mut::<Structure>(structure)?.fields[at].1 = value
        }
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn structure_method(env: &mut Env, structure: &Value, name: &Name, args: Args) -> VmResult<Value> {
    let key = |env: &mut Env| {
        let key = Name::new(args.get(0).as_text().ok_or_else(|| env.cx.wrong_argument(1))?);
        env.cx.work(key.key().len() / 8);
        check_key(env, &key).map(|()| key)
    };
    match name.key() {
        "свойство" | "property" => {
            let key = key(env)?;
            let found = field(env, structure, &key)?;
            env.output = (args.0.len() == 2).then(|| found.clone().unwrap_or_default());
            return Ok(found.is_some().into());
        }
        _ if env.own::<Structure>(structure)?.fixed => return Err(env.cx.no_method(name)),
        "вставить" | "insert" => {
            env.count(args.0.len(), 1..=2)?;
            let key = key(env)?;
            if !set_field(env, structure, &key, args.get(1).clone())? {
                env.cx.heap.allocated += 2 * key.key().len() as u64;
                env.own_mut::<Structure>(structure)?.fields.push((key, args.get(1).clone()));
            }
        }
        "удалить" | "delete" => {
            let key = key(env)?;
            if let Some(at) = field_position(env, structure, &key)? {
                env.own_mut::<Structure>(structure)?.fields.remove(at);
            }
        }
        "очистить" | "clear" => env.own_mut::<Structure>(structure)?.fields.clear(),
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}

pub fn map_get(env: &mut Env, map: &Value, key: &Value) -> VmResult<Value> {
    env.cx.work(key.as_text().map_or(0, |text| text.len() / 64));
    Ok(env.own::<Map>(map)?.entries.get(key).cloned().unwrap_or_default())
}

pub fn map_insert(env: &mut Env, map: &Value, key: &Value, value: Value) -> VmResult<()> {
    check_writable(env, env.own::<Map>(map)?.fixed)?;
    env.cx.work(key.as_text().map_or(0, |text| text.len() / 64));
    env.own_mut::<Map>(map)?.entries.insert(key.clone(), value);
    Ok(())
}

pub fn map_method(env: &mut Env, map: &Value, name: &Name, args: Args) -> VmResult<Value> {
    let Map { entries, fixed } = env.own(map)?;
    let length = entries.len();
    match name.key() {
        "получить" | "get" => return map_get(env, map, args.get(0)),
        _ if *fixed => return Err(env.cx.no_method(name)),
        "вставить" | "insert" => {
            env.count(args.0.len(), 1..=2)?;
            map_insert(env, map, args.get(0), args.get(1).clone())?;
        }
        "удалить" | "delete" => {
            env.cx.work(length / 16);
            env.own_mut::<Map>(map)?.entries.remove(args.get(0));
        }
        "очистить" | "clear" => env.own_mut::<Map>(map)?.entries = Dict::default(),
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}
