//! PHP's conversions that need no heap.

use crate::{Dict, Float, Stop, Value};
use std::rc::Rc;

#[derive(Debug, Clone, Copy)]
pub enum Number {
    Int(i64),
    Float(f64),
}

impl Number {
    pub fn float(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Float(float) => float,
        }
    }

    pub fn int(self) -> i64 {
        match self {
            Self::Int(int) => int,
            Self::Float(float) if float.is_finite() => float as i128 as i64,
            Self::Float(_) => 0,
        }
    }
}

pub fn float(number: f64) -> Value {
    // Every NaN is the same one, so that targets agree.
    Value::Float(Float(if number.is_nan() { f64::NAN } else { number }))
}

pub fn count(number: usize) -> Value {
    Value::Int(number as i64)
}

pub fn list(items: &mut dyn Iterator<Item = Value>) -> Value {
    let mut list = Dict::default();
    items.for_each(|item| list.push(item));
    Value::Dict(Rc::new(list))
}

pub fn truth(value: &Value) -> bool {
    match value {
        Value::Bool(truth) => *truth,
        Value::Int(int) => *int != 0,
        Value::Float(Float(float)) => *float != 0.0,
        Value::Text(text) => !matches!(&**text, "" | "0"),
        Value::Dict(array) => !array.is_empty(),
        other => matches!(other, Value::Object(_)),
    }
}

/// The number that a text starts with, and whether that is all of it.
pub fn leading_number(text: &str) -> Option<(Number, bool)> {
    let text = text.trim_matches([' ', '\t', '\n', '\r', '\u{b}', '\u{c}']);
    let digits_after = |at: usize| at + text.bytes().skip(at).take_while(u8::is_ascii_digit).count();
    let sign_after = |at: usize| at + usize::from(text[at..].starts_with(['+', '-']));
    let mut end = digits_after(sign_after(0));
    if text[end..].starts_with('.') {
        end = digits_after(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) && digits_after(sign_after(end + 1)) > sign_after(end + 1) {
        end = digits_after(sign_after(end + 1));
    }
    let number = text[..end].parse().map(Number::Int).or_else(|_| text[..end].parse().map(Number::Float));
    Some((number.ok()?, end == text.len()))
}

/// A number, or a text that is nothing but one.
pub fn numeric(value: &Value) -> Option<Number> {
    match value {
        Value::Int(int) => Some(Number::Int(*int)),
        Value::Float(Float(float)) => Some(Number::Float(*float)),
        Value::Text(text) => leading_number(text).filter(|(_, is_whole)| *is_whole).map(|(number, _)| number),
        _ => None,
    }
}

/// What a cast gives, which never fails.
pub fn number(value: &Value) -> Number {
    match value {
        Value::Text(text) => leading_number(text).map_or(Number::Int(0), |(number, _)| number),
        _ => numeric(value).unwrap_or(Number::Int(truth(value).into())),
    }
}

/// Of anything but an object.
pub fn text(value: &Value) -> Rc<str> {
    match value {
        Value::Text(text) => text.clone(),
        Value::Int(int) => int.to_string().into(),
        Value::Float(Float(float)) => float_text(*float, Some(14)).into(),
        Value::Bool(true) => "1".into(),
        Value::Dict(_) => "Array".into(),
        _ => "".into(),
    }
}

/// With this many significant digits, or with as few as tell it from its neighbours.
pub fn float_text(float: f64, precision: Option<usize>) -> String {
    let sign = if float.is_sign_negative() { "-" } else { "" };
    if !float.is_finite() {
        return if float.is_nan() { "NAN".into() } else { format!("{sign}INF") };
    }
    let scientific = precision
        .map_or_else(|| format!("{:e}", float.abs()), |digits| format!("{:.*e}", digits - 1, float.abs()));
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse::<i32>().unwrap_or(0));
    let digits = digits.trim_end_matches('0');
    if exponent < -4 || exponent >= precision.unwrap_or(17) as i32 {
        let (first, rest) = digits.split_at(1);
        return format!("{sign}{first}.{rest:0<1}E{exponent:+}");
    }
    let padded = "0".repeat((-exponent).max(0) as usize) + digits;
    let point = exponent.max(0) as usize + 1;
    match padded.split_at_checked(point) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
        _ => format!("{sign}{padded:0<point$}"),
    }
}

/// As an array's key. `None` for what cannot be one.
pub fn key(value: &Value) -> Option<Value> {
    Some(match value {
        Value::Text(text) => match text.parse::<i64>() {
            Ok(int) if int.to_string() == **text => Value::Int(int),
            _ => value.clone(),
        },
        Value::Null => "".into(),
        Value::Int(_) | Value::Bool(_) | Value::Float(_) => Value::Int(number(value).int()),
        _ => return None,
    })
}

/// Texts are kept as UTF-8, so a part of a letter cannot be one.
pub fn split_character() -> Stop {
    Stop::unsupported("substr('я', 0, 1)")
}
