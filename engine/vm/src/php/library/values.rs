//! Functions on values of any type, on arrays and on objects.

use super::{
    constants::constant,
    format::{FLOAT_PRINTING, round},
    native::{Args, Native, native},
};
use crate::{
    Date, Dict, Heap, Name, Value, VmResult, limits,
    php::{
        classes::Scope,
        convert::{self, count, float},
        cost,
        objects::{Object, check_size},
        session::Php,
    },
};
use serde::{Deserialize, de::IntoDeserializer};
use serde_json::Value as Json;
use std::rc::Rc;
use txlab_explore::world::FailureKind;

pub const FUNCTIONS: &[Native] = &[
    native("(int)", 1, |_, args| Ok(Value::Int(args.int(0)))),
    native("intval", 1, |_, args| match (args.get(0), args.int(1)) {
        (Value::Text(digits), base @ (2..=9 | 11..=36)) => {
            Ok(Value::Int(i64::from_str_radix(digits, base as u32).unwrap_or(0)))
        }
        _ => Ok(Value::Int(args.int(0))),
    })
    .converting(),
    native("(float)", 1, |_, args| Ok(float(args.float(0)))),
    native("(bool)", 1, |_, args| Ok(convert::truth(args.get(0)).into())).not_reading(0),
    native("(array)", 1, |php, args| match (args.get(0), php.run.cx.heap.get::<Object>(args.get(0))) {
        (_, Some(object)) => php.built(object.fields.clone()),
        (array @ Value::Dict(_), _) => Ok(array.clone()),
        (other, _) => {
            Ok(convert::list(&mut Some(other.clone()).into_iter().filter(|value| *value != Value::Null)))
        }
    })
    .not_reading(0),
    native("(object)", 1, |php, args| {
        Ok(if let Value::Dict(array) = args.get(0) { plain_object(php, array) } else { args.get(0).clone() })
    })
    .converting(),
    native("clone", 1, |php, args| match php.run.cx.heap.get::<Object>(args.get(0)).cloned() {
        _ if php.class_of(args.get(0)).is_some_and(|class| class.methods.contains_key("__clone")) => {
            Err(crate::Stop::unsupported("__clone"))
        }
        Some(object) => Ok(php.allocate(object)),
        None => Err(php.error("Error", "__clone method called on non-object")),
    }),
    native("get_debug_type", 1, |php, args| Ok(php.type_name(args.get(0)).into())).not_reading(0),
    native("is_null", 1, |_, args| Ok((!args.given(0)).into())).not_reading(0),
    native("is_bool", 1, |_, args| Ok(matches!(args.get(0), Value::Bool(_)).into())).not_reading(0),
    native("is_int", 1, |_, args| Ok(matches!(args.get(0), Value::Int(_)).into())).not_reading(0),
    native("is_float", 1, |_, args| Ok(matches!(args.get(0), Value::Float(_)).into())).not_reading(0),
    native("is_string", 1, |_, args| Ok(matches!(args.get(0), Value::Text(_)).into())).not_reading(0),
    native("is_array", 1, |_, args| Ok(matches!(args.get(0), Value::Dict(_)).into())).not_reading(0),
    native("is_object", 1, |_, args| Ok(matches!(args.get(0), Value::Object(_)).into())).not_reading(0),
    native("is_numeric", 1, |_, args| Ok(convert::numeric(args.get(0)).is_some().into())),
    native("is_a", 2, |php, args| {
        let class = if args.get(1).as_object().is_some() {
            php.type_name(args.get(1))
        } else {
            args.text(1).to_string()
        };
        Ok(php.is_instance(args.get(0), class.to_lowercase().trim_start_matches('\\')).into())
    })
    .not_reading(0)
    .converting(),
    native("get_parent_class", 1, |php, args| {
        let parent = php.class_of(args.get(0)).and_then(|class| php.scope.class(class.parent?));
        Ok(parent
            .filter(|parent| parent.name != "Throwable")
            .map_or(false.into(), |parent| parent.name.as_str().into()))
    })
    .not_reading(0),
    native("class_exists", 1, |php, args| Ok(php.try_class(&Name::new(&args.text(0))).is_some().into()))
        .converting(),
    native("method_exists", 2, |php, args| {
        let class = php.class_of(args.get(0)).or_else(|| Some(php.try_class(&Name::new(&args.text(0)))?.1));
        Ok(class.is_some_and(|class| class.methods.contains_key(&args.text(1).to_lowercase())).into())
    })
    .converting(),
    native("spl_object_id", 1, |_, args| Ok(Value::Int(args.get(0).as_object().map_or(0, |id| id.0.into()))))
        .not_reading(0),
    native("define", 2, |php, args| {
        let is_new = constant(php, &args.text(0)).is_none();
        if is_new {
            php.run.cx.heap.allocated += 64;
            php.statics_mut().constants.insert(args.text(0).into(), args.get(1).clone());
            check_size(&php.statics_mut().constants)?;
        }
        Ok(is_new.into())
    })
    .not_reading(1),
    native("defined", 1, |php, args| Ok(constant(php, &args.text(0)).is_some().into())),
    native("include", 1, |_, _| Ok(true.into())).not_reading(0),
    native("__count", 1, |php, args| Ok(count(args.array(php, 0, "count")?.len()))).not_reading(0),
    native("array_key_exists", 2, |php, args| {
        let array = args.array(php, 1, "array_key_exists")?;
        let Some(key) = convert::key(args.get(0)) else { return Ok(false.into()) };
        php.run.cx.work(cost::of_collisions(array, &key));
        Ok(array.get(&key).is_some().into())
    })
    .not_reading(1),
    native("array_key_first", 1, |php, args| {
        Ok(args.array(php, 0, "array_key_first")?.at(0).map_or(Value::Null, |(key, _)| key.clone()))
    })
    .not_reading(0),
    native("array_key_last", 1, |php, args| {
        Ok(args
            .array(php, 0, "array_key_last")?
            .iter()
            .next_back()
            .map_or(Value::Null, |(key, _)| key.clone()))
    })
    .not_reading(0),
    native("__without_last", 1, |php, args| {
        let mut array = args.array(php, 0, "array_pop")?.clone();
        array.pop();
        php.built(array)
    }),
    native("floor", 1, |_, args| Ok(float(args.float(0).floor()))),
    native("ceil", 1, |_, args| Ok(float(args.float(0).ceil()))),
    native("sqrt", 1, |_, args| Ok(float(args.float(0).sqrt()))),
    native("fmod", 2, |_, args| Ok(float(args.float(0) % args.float(1)))),
    native("round", 1, |php, args| {
        php.run.cx.work(FLOAT_PRINTING + args.int(1).unsigned_abs().min(300) as usize * 3);
        Ok(float(round(args.float(0), args.int(1))))
    }),
    native("time", 0, |php, _| Ok(Value::Int(php.run.cx.now().0 - EPOCH))),
    native("__date_parts", 1, |php, args| {
        php.run.cx.work(60);
        let date = Date(args.int(0).saturating_add(EPOCH).clamp(0, Date::LAST.0));
        Ok(convert::list(&mut date.parts().into_iter().chain([date.weekday()]).map(Value::Int)))
    }),
    native("__timestamp", 1, |_, args| {
        Ok(Date::from_digits(&args.text(0)).map_or(false.into(), |date| Value::Int(date.0 - EPOCH)))
    })
    .converting(),
    // The sequence is fixed, so that a run can be repeated.
    native("__random", 1, |php, args| {
        Ok(Value::Int((crate::fingerprint(&(php.run.cx.client as u32, args.int(0))) >> 1) as i64))
    }),
    native("__json_decode", 2, |php, args| {
        // Each of these signs may begin a value, which is built twice.
        let values = args.text(0).bytes().filter(|sign| matches!(sign, b',' | b'[' | b'{')).count();
        limits::check_count(values * 24)?;
        php.run.cx.charge(4 * cost::NEW_ARRAY * values)?;
        let json = serde_json::from_str(&args.text(0)).ok();
        Ok(convert::list(
            &mut json.map(|json| from_json(php, &json, convert::truth(args.get(1)))).transpose()?.into_iter(),
        ))
    })
    .converting(),
    native("__await_end", 0, |php, _| {
        php.statics_mut().has_epilogue = true;
        Ok(Value::Null)
    }),
    native("__is_suspended", 1, |php, args| Ok(php.is_suspended(args.get(0)).into())),
    // The value is pushed on the resumed frame, which gives this call its own result later.
    native("__resume", 3, |php, args| {
        php.resume(args.get(0))?;
        if args.given(2) { Err(php.throw(args.get(2).clone())) } else { Ok(args.get(1).clone()) }
    })
    .not_reading(1),
    native("__classify", 2, classify).not_reading(0),
];

/// The start of 1970.
const EPOCH: i64 = 719_162 * Date::DAY;

/// Gives an exception the `FailureKind` that goals see.
fn classify(php: &mut Php, args: Args) -> VmResult<Value> {
    let kind: Result<_, serde::de::value::Error> = FailureKind::deserialize(args.text(1).into_deserializer());
    if let Some(object) = php.run.cx.heap.get_mut::<Object>(args.get(0)) {
        object.kind = kind.ok();
    }
    Ok(args.get(0).clone())
}

fn plain_object(php: &mut Php, array: &Dict) -> Value {
    let mut fields = Dict::default();
    for (key, value) in array.iter() {
        let name = convert::text(key).into();
        php.run.cx.work(cost::of_collisions(&fields, &name));
        fields.insert(name, value.clone());
    }
    let class = php.scope.find_class("stdclass").map_or(0, |(id, _)| id);
    php.allocate(Object { class, fields, kind: None, was_thrown: false })
}

fn from_json(php: &mut Php, json: &Json, into_arrays: bool) -> VmResult<Value> {
    let mut array = Dict::default();
    match json {
        Json::Null => return Ok(Value::Null),
        Json::Bool(truth) => return Ok((*truth).into()),
        Json::Number(number) => {
            return Ok(number.as_i64().map_or(float(number.as_f64().unwrap_or(0.0)), Value::Int));
        }
        Json::String(text) => return Ok(text.as_str().into()),
        Json::Array(items) => items
            .iter()
            .try_for_each(|item| from_json(php, item, into_arrays).map(|item| array.push(item)))?,
        Json::Object(members) => {
            for (key, value) in members {
                let key = convert::key(&key.as_str().into()).unwrap_or_default();
                php.run.cx.charge(cost::of_collisions(&array, &key))?;
                array.insert(key, from_json(php, value, into_arrays)?);
            }
        }
    }
    if json.is_object() && !into_arrays { Ok(plain_object(php, &array)) } else { php.built(array) }
}

/// As a debugger would show it, opening `depth` levels of arrays.
pub fn show(scope: Scope, heap: &Heap, value: &Value, depth: u32) -> String {
    const SHOWN_ITEMS: usize = 8;
    let cut = |text: &Rc<str>| {
        text.char_indices().nth(200).map_or(text.to_string(), |(end, _)| format!("{}…", &text[..end]))
    };
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Int(_) | Value::Float(_) => convert::text(value).to_string(),
        Value::Text(text) => format!("'{}'", cut(text)),
        Value::Dict(_) if depth == 0 => "[…]".into(),
        Value::Dict(array) => {
            let item =
                |(at, (key, value)): (usize, (&Value, &Value))| match show(scope, heap, value, depth - 1) {
                    _ if at == SHOWN_ITEMS => "…".into(),
                    value if *key == count(at) => value,
                    value => format!("{} => {value}", show(scope, heap, key, 0)),
                };
            format!(
                "[{}]",
                array.iter().take(SHOWN_ITEMS + 1).enumerate().map(item).collect::<Vec<_>>().join(", ")
            )
        }
        Value::Object(_) => {
            let object = heap.get::<Object>(value);
            let class =
                object.and_then(|object| scope.class(object.class)).map_or("Closure", |class| &class.name);
            let class = class.rsplit('\\').next().unwrap_or(class);
            match object.and_then(|object| object.fields.get(&"message".into())) {
                Some(Value::Text(message)) => format!("{class}: {}", cut(message)),
                _ => class.into(),
            }
        }
        _ => "null".into(),
    }
}
