//! Whole values to and from JSON.

use super::{
    Args, Env, Function, Map, Receiver,
    collections::is_identifier,
    format,
    records::{self, Record},
};
use crate::{Dict, Name, Stop, Value, VmResult, limits};
use serde_json::Value as Json;

pub const FUNCTIONS: &[Function] = &[
    ("ЗаписатьJSON", "WriteJSON", 2, 6, |env, args| {
        append(env, args.get(0), &|env, breaks_lines, text| {
            separate(text, breaks_lines);
            write(env, args.get(1), breaks_lines, 0, text)
        })?;
        Ok(Value::Undefined)
    }),
    ("ЗаписатьЗначениеJSON", "WriteJSONValue", 1, 1, |env, args| {
        let mut text = String::new();
        write(env, args.get(0), true, 0, &mut text).map(|()| text.into())
    }),
    ("ПрочитатьJSON", "ReadJSON", 1, 9, |env, args| {
        if (2..args.0.len()).any(|at| args.given(at)) {
            return Err(Stop::unsupported(env.cx.locale.pick("ПрочитатьJSON(, , …)", "ReadJSON(, , …)")));
        }
        let text = env.own::<Record>(args.get(0))?.values[0].clone();
        parse(env, &text, env.truth_or(args, 1, false)?)
    }),
    ("ПрочитатьЗначениеJSON", "ReadJSONValue", 1, 1, |env, args: Args| {
        parse(env, args.get(0), false)
    }),
];

/// Adds to a writer's text, and is told whether the writer breaks lines.
type Addition<'a> = dyn Fn(&mut Env, bool, &mut String) -> VmResult<()> + 'a;

fn append(env: &mut Env, writer: &Value, addition: &Addition) -> VmResult<()> {
    let values = &env.own::<Record>(writer)?.values;
    let settings = env.cx.heap.get::<Record>(&values[1]);
    let is_compact =
        settings.is_some_and(|settings| records::member_name(&settings.values[0]) == Some("Нет"));
    let mut text = values[0].as_text().unwrap_or_default().to_owned();
    addition(env, !is_compact, &mut text)?;
    limits::check_text(text.len())?;
    env.cx.work(text.len() / 256);
    env.cx.heap.allocated += text.len() as u64;
    env.own_mut::<Record>(writer)?.values[0] = text.into();
    Ok(())
}

/// Adds what must stand before the next name or value.
fn separate(text: &mut String, breaks_lines: bool) {
    if !text.is_empty() && !text.ends_with([':', ' ']) {
        text.push_str(if text.ends_with(['{', '[']) { "" } else { "," });
        text.push_str(if breaks_lines { "\n" } else { "" });
    }
}

/// The methods of `ЗаписьJSON` that write a document piece by piece.
pub fn write_piece(env: &mut Env, writer: &Value, name: &Name, args: Args) -> VmResult<()> {
    append(env, writer, &|env, breaks_lines, text| {
        let close = |text: &mut String, bracket| {
            text.extend(
                (breaks_lines && !text.ends_with(['{', '['])).then_some('\n').into_iter().chain([bracket]),
            );
        };
        if !name.key().contains("конец") && !name.key().contains("end") {
            separate(text, breaks_lines);
        }
        match name.key() {
            "записатьначалообъекта" | "writestartobject" => text.push('{'),
            "записатьначаломассива" | "writestartarray" => text.push('['),
            "записатьконецобъекта" | "writeendobject" => close(text, '}'),
            "записатьконецмассива" | "writeendarray" => close(text, ']'),
            "записатьзначение" | "writevalue" => {
                write(env, args.get(0), breaks_lines, 0, text)?
            }
            "записатьимясвойства" | "writepropertyname" => {
                write_name(env, args.get(0), breaks_lines, text)?
            }
            _ => return Err(Stop::unsupported(name.written())),
        }
        Ok(())
    })
}

fn write_name(env: &mut Env, name: &Value, breaks_lines: bool, text: &mut String) -> VmResult<()> {
    *text += &Json::from(&*env.text(name)?).to_string();
    text.push_str(if breaks_lines { ": " } else { ":" });
    Ok(())
}

fn write(env: &mut Env, value: &Value, breaks_lines: bool, depth: usize, text: &mut String) -> VmResult<()> {
    env.cx.charge(4)?;
    limits::check_text(text.len())?;
    if depth > limits::NESTING {
        return Err(limits::too_nested());
    }
    let kind = super::kind(env.cx.heap, value);
    let entries: Vec<(Value, Value)> = match (kind, value) {
        (Receiver::Array, _) => super::list_items(env.cx.heap, value)
            .into_iter()
            .flatten()
            .map(|item| (Value::Null, item))
            .collect(),
        (Receiver::Structure, _) => {
            let fields = env.cx.heap.structure(value).unwrap_or_default();
            fields.iter().map(|(name, value)| (name.written().into(), value.clone())).collect()
        }
        (Receiver::Map, _) => {
            env.own::<Map>(value)?.entries.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
        }
        _ => {
            *text += &match value {
                Value::Undefined => "null".into(),
                Value::Bool(truth) => truth.to_string(),
                Value::Number(number) => number.normalize().to_string(),
                Value::Text(text) => Json::from(&**text).to_string(),
                Value::Date(date) => format!("\"{}\"", format::iso_date(*date)),
                _ => {
                    return Err(env.cx.fault(
                        "Значение содержит данные недопустимых типов",
                        "The value has data of invalid types",
                    ));
                }
            };
            return Ok(());
        }
    };
    let line_break = if breaks_lines && !entries.is_empty() { "\n" } else { "" };
    text.push(if kind == Receiver::Array { '[' } else { '{' });
    for (at, (key, value)) in entries.iter().enumerate() {
        text.push_str(if at == 0 { "" } else { "," });
        text.push_str(line_break);
        if kind != Receiver::Array {
            write_name(env, key, breaks_lines, text)?;
        }
        write(env, value, breaks_lines, depth + 1, text)?;
    }
    text.push_str(line_break);
    text.push(if kind == Receiver::Array { ']' } else { '}' });
    Ok(())
}

fn parse(env: &mut Env, text: &Value, into_maps: bool) -> VmResult<Value> {
    let text = env.text(text)?;
    env.cx.charge(text.len())?;
    limits::check_count(text.len() * 2)?;
    let json = serde_json::from_str(&text)
        .map_err(|_| env.cx.fault("Непредвиденный символ при чтении JSON", "Unexpected character in JSON"))?;
    read(env, &json, into_maps)
}

fn read(env: &mut Env, json: &Json, into_maps: bool) -> VmResult<Value> {
    Ok(match json {
        Json::Null => Value::Undefined,
        Json::Bool(truth) => (*truth).into(),
        Json::String(text) => text.as_str().into(),
        Json::Number(number) => super::super::convert::parse_number(&number.to_string())
            .ok_or_else(super::super::operators::overflow)?
            .into(),
        Json::Array(items) => {
            let items = items.iter().map(|item| read(env, item, into_maps)).collect::<VmResult<_>>()?;
            env.cx.heap.new_array(items)
        }
        Json::Object(members) if into_maps => {
            let mut entries = Dict::default();
            for (key, value) in members {
                entries.insert(key.as_str().into(), read(env, value, into_maps)?);
            }
            env.cx.heap.add(Map { entries, fixed: false })
        }
        Json::Object(members) => {
            let mut fields = Vec::new();
            for (key, value) in members {
                if !is_identifier(key) {
                    return Err(env.cx.fault_about(
                        "Недопустимое имя свойства",
                        "Invalid property name",
                        key,
                    ));
                }
                fields.push((Name::new(key), read(env, value, into_maps)?));
            }
            env.cx.heap.new_structure(fields)
        }
    })
}
