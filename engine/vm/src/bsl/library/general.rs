//! Conversions, types and other functions that belong to no one type.

use super::{super::plain_text, Args, Env, Function, Receiver, format};
use crate::{Date, Name, Reply, Stop, Value, VmResult};

pub const FUNCTIONS: &[Function] = &[
    ("Сообщить", "Message", 1, 2, |env, args| {
        let text = env.text(args.get(0))?;
        env.cx.print(&text);
        Ok(Value::Undefined)
    }),
    ("Строка", "String", 1, 1, |env, args| Ok(env.text(args.get(0))?.into())),
    ("Число", "Number", 1, 1, |env, args| Ok(env.number(args.get(0))?.into())),
    ("Булево", "Boolean", 1, 1, |env, args| Ok(env.truth(args.get(0))?.into())),
    ("Формат", "Format", 1, 2, |env, args| format::format(env, args).map(Value::from)),
    ("Тип", "Type", 1, 1, |env, args| {
        let name = Name::new(env.text(args.get(0))?.trim());
        Ok(env.find_type(&name)?.into())
    }),
    ("ТипЗнч", "TypeOf", 1, 1, |env, args| Ok(env.type_of(args.get(0)).into())),
    ("ЗначениеЗаполнено", "ValueIsFilled", 1, 1, |env, args| {
        is_filled(env, args.get(0)).map(Value::from)
    }),
    ("ЗаполнитьЗначенияСвойств", "FillPropertyValues", 2, 4, |env, args| {
        let only = Some(env.names(args.get(2))?).filter(|names| !names.is_empty());
        let except = env.names(args.get(3))?;
        env.fill(args.get(0), args.get(1), only, &except).map(|()| Value::Undefined)
    }),
    ("XMLСтрока", "XMLString", 1, 1, xml_string),
    ("XMLЗначение", "XMLValue", 2, 2, xml_value),
];

fn is_filled(env: &Env, value: &Value) -> VmResult<bool> {
    let filled = match (super::kind(env.cx.heap, value), value) {
        (_, Value::Undefined | Value::Null) => Some(false),
        (_, Value::Number(number)) => Some(!number.is_zero()),
        (_, Value::Text(text)) => Some(!text.trim().is_empty()),
        (_, Value::Date(date)) => Some(date.0 != 0),
        (Receiver::Primitive | Receiver::Global | Receiver::Types, _) => Some(true),
        (Receiver::Host, _) => env.host.is_filled(env.cx.heap, value),
        (Receiver::Row, _) => None,
        _ => super::length(env.cx.heap, value).map(|length| length > 0),
    };
    filled.ok_or_else(|| {
        let russian = "Проверка мутабельных значений на заполненность не поддерживается";
        env.cx.fault(russian, "Mutable values cannot be checked for being filled")
    })
}

fn xml_string(env: &mut Env, args: Args) -> VmResult<Value> {
    Ok(match args.get(0) {
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => number.normalize().to_string(),
        Value::Date(date) => format::iso_date(*date),
        // Of a reference it is the identifier, and of an enumeration's value its name.
        token @ Value::Token(_) => match env.method(token, &Name::new("UUID"), Args(&[])) {
            Ok(Reply::Value(identifier)) => super::peek(env.host, env.cx.heap, &identifier),
            _ => super::peek(env.host, env.cx.heap, token),
        },
        Value::Object(_) => return Err(env.cx.wrong_argument(1)),
        other => plain_text(other, env.cx.locale),
    }
    .into())
}

fn xml_value(env: &mut Env, args: Args) -> VmResult<Value> {
    let Value::Type(wanted) = args.get(0) else { return Err(env.cx.wrong_argument(1)) };
    let text = env.text(args.get(1))?;
    let value = match wanted.empty() {
        Value::Text(_) => Some(text.into()),
        Value::Number(_) => super::super::convert::parse_number(&text).map(Value::from),
        Value::Date(_) => Date::from_digits(&text).map(Value::from),
        Value::Bool(_) => {
            matches!(&*text, "true" | "false" | "1" | "0").then(|| matches!(&*text, "true" | "1").into())
        }
        _ => {
            return Err(Stop::unsupported(&format!(
                "{}({})",
                env.cx.locale.pick("XMLЗначение", "XMLValue"),
                wanted.name()
            )));
        }
    };
    value.ok_or_else(|| env.bad_argument(2))
}
