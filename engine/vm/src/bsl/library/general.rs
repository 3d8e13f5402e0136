//! Conversions, types and other functions that belong to no one type.

use super::{Args, Code, Env, Member, Receiver, cost, format, nothing, parameters};
use crate::{
    Date, Name, Reply, Stop, TypeSet, Value, VmResult,
    bsl::{convert::parse_number, plain_text},
    bsl_members,
};
use std::rc::Rc;

pub const FUNCTIONS: &[Member] = bsl_members! {
    String "Строка"(Value) -> String [metered] = |env, args| Ok(env.text(args.get(0))?.into());
    Number "Число"(Value) -> Number = |env, args| Ok(env.number(args.get(0))?.into());
    Boolean "Булево"(Value) -> Boolean = |env, args| Ok(env.truth(args.get(0))?.into());
    Format "Формат"(Value; FormatString) -> String = |env, args| {
        let text = format::format(env, args)?;
        env.cx.charge(text.len() / cost::PARSED_BYTES).map(|()| text.into())
    };
    Type "Тип"(Name) -> Type = |env, args| {
        let text = env.text(args.get(0))?;
        Ok(env.find_type(&cost::name(env.cx, text.trim())?)?.into())
    };
    TypeOf "ТипЗнч"(Value) -> Type [metered] = |env, args| Ok(env.type_of(args.get(0)).into());
    ValueIsFilled "ЗначениеЗаполнено"(Value) -> Boolean [metered] = |env, args| is_filled(env, args.get(0)).map(Value::from);
    FillPropertyValues "ЗаполнитьЗначенияСвойств"(Destination, Source; Properties, ExcludedProperties) = fill;
    XMLString "XMLСтрока"(Value) -> String = xml_string;
    XMLValue "XMLЗначение"(Type, String) -> Any = xml_value;
};

fn fill(env: &mut Env, args: Args) -> VmResult<Value> {
    let only = match args.get(2) {
        Value::Undefined => None,
        list @ Value::Text(_) => Some(env.names(list)?),
        _ => return Err(env.cx.wrong_argument(3)),
    };
    if !matches!(args.get(3), Value::Undefined | Value::Text(_)) {
        return Err(env.cx.wrong_argument(4));
    }
    let except = env.names(args.get(3))?;
    env.fill(args.get(0), args.get(1), only, &except).map(nothing)
}

fn is_filled(env: &Env, value: &Value) -> VmResult<bool> {
    let filled = match (env.receiver(value), value) {
        (_, Value::Undefined | Value::Null) => Some(false),
        (_, Value::Number(number)) => Some(!number.is_zero()),
        (_, Value::Text(text)) => {
            let rest = text.trim_start();
            env.cx.charge((text.len() - rest.len()) / 2)?;
            Some(!rest.is_empty())
        }
        (_, Value::Date(date)) => Some(date.0 != 0),
        (Receiver::Primitive | Receiver::Global, _) => Some(true),
        (Receiver::Host, _) => env.host.is_filled(env.cx.heap, value),
        (Receiver::Plain, _) => env.cx.heap.get::<Rc<TypeSet>>(value).map(|_| true),
        (Receiver::Row, _) => None,
        _ => super::length(env.cx.heap, value).map(|length| length > 0),
    };
    filled.ok_or_else(|| {
        let russian = "Проверка мутабельных значений на заполненность не поддерживается";
        env.cx.fault(russian, "Mutable values cannot be checked for being filled")
    })
}

fn xml_string(env: &mut Env, args: Args) -> VmResult<Value> {
    env.cx.work(format::DATE_WORK);
    Ok(match args.get(0) {
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => number.normalize().to_string(),
        Value::Date(date) => format::iso_date(*date),
        // Of a reference it is the identifier, and of an enumeration's value its name.
        token @ Value::Token(_) => match env.method(token, &Name::new("UUID"), &[]) {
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
    let text = env.parsed_text(args.get(1))?;
    let value = match wanted.empty() {
        Value::Text(_) => Some(text.into()),
        Value::Number(_) => parse_number(&text).map(Value::from),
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
