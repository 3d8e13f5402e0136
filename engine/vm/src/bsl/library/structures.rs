//! `Структура` and `ФиксированнаяСтруктура`.

use super::{Args, COUNT, Class, Code, Env, Member, class, cost, is_identifier, nothing, parameters};
use crate::{Name, Value, VmResult, bsl_members, heap::Structure};

pub static STRUCTURE: Class =
    class("Структура", "Structure", &[CHANGING, COUNT, READING]).holding("KeyAndValue");
pub static FIXED_STRUCTURE: Class =
    class("ФиксированнаяСтруктура", "FixedStructure", &[FIXED, COUNT, READING])
        .shown_as("Фиксированная структура", "Fixed structure")
        .holding("KeyAndValue");

const READING: &[Member] = bsl_members! {
    Property "Свойство"(Name; Value) -> Boolean [metered] = property;
};

const CHANGING: &[Member] = bsl_members! {
    Insert "Вставить"(Name; Value) [metered] = insert;
    Delete "Удалить"(Name) = delete;
    Clear "Очистить"() = |env, args| env.own_mut::<Structure>(args.this).map(|own| own.fields.clear()).map(nothing);
    New "Новый"(; Keys, Value) -> Structure [constructor, repeating, metered] =
        |env, args| construct(env, args, false);
};

const FIXED: &[Member] = bsl_members! {
    New "Новый"(; Keys, Value) -> FixedStructure [constructor, repeating, metered] =
        |env, args| construct(env, args, true);
};

fn construct(env: &mut Env, args: Args, fixed: bool) -> VmResult<Value> {
    let mut fields = Vec::new();
    if args.get(0).as_text().is_some() {
        for (name, at) in env.names(args.get(0))?.into_iter().zip(1..) {
            check_key(env, &name)?;
            cost::lookup(env.cx, &name, fields.len())?;
            fields.retain(|(known, _)| *known != name);
            fields.push((name, args.get(at).clone()));
        }
    } else if args.given(0) {
        env.cx.charge(cost::size(env.cx.heap, args.get(0)))?;
        fields.clone_from(&env.own::<Structure>(args.get(0))?.fields);
    }
    Ok(env.cx.heap.add(Structure { fields, fixed }))
}

fn check_key(env: &Env, name: &Name) -> VmResult<()> {
    if is_identifier(name.written()) {
        return Ok(());
    }
    Err(env.cx.fault("Задано неправильное имя атрибута структуры", "Invalid name of a structure's attribute"))
}

/// The first argument, as the name of a field.
fn key(env: &Env, args: Args) -> VmResult<Name> {
    let key = cost::name(env.cx, args.get(0).as_text().ok_or_else(|| env.cx.wrong_argument(1))?)?;
    check_key(env, &key).map(|()| key)
}

fn position(env: &Env, structure: &Value, name: &Name) -> VmResult<Option<usize>> {
    let fields = &env.own::<Structure>(structure)?.fields;
    cost::lookup(env.cx, name, fields.len())?;
    Ok(fields.iter().position(|(known, _)| known == name))
}

pub fn field(env: &Env, structure: &Value, name: &Name) -> VmResult<Option<Value>> {
    let Some(at) = position(env, structure, name)? else { return Ok(None) };
    let (_, value) = &env.own::<Structure>(structure)?.fields[at];
    Ok(Some(value.clone()))
}

pub fn set_field(env: &mut Env, structure: &Value, name: &Name, value: Value) -> VmResult<bool> {
    match position(env, structure, name)? {
        Some(at) if !env.own::<Structure>(structure)?.fixed => {
            let (_, field) = &mut env.own_mut::<Structure>(structure)?.fields[at];
            *field = value;
            Ok(true)
        }
        _ => Ok(false),
    }
}

fn property(env: &mut Env, args: Args) -> VmResult<Value> {
    let found = field(env, args.this, &key(env, args)?)?;
    env.output = (args.values.len() == 2).then(|| found.clone().unwrap_or_default());
    Ok(found.is_some().into())
}

fn insert(env: &mut Env, args: Args) -> VmResult<Value> {
    let key = key(env, args)?;
    if !set_field(env, args.this, &key, args.get(1).clone())? {
        env.cx.heap.allocated += 2 * key.key().len() as u64;
        env.own_mut::<Structure>(args.this)?.fields.push((key, args.get(1).clone()));
    }
    Ok(Value::Undefined)
}

fn delete(env: &mut Env, args: Args) -> VmResult<Value> {
    if let Some(at) = position(env, args.this, &key(env, args)?)? {
        env.own_mut::<Structure>(args.this)?.fields.remove(at);
    }
    Ok(Value::Undefined)
}
