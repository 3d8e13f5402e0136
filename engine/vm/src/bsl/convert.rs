//! BSL's conversions between types.

use super::{Args, Env, library};
use crate::{Date, Locale, Name, Stop, TypeSet, Value, VmResult};
use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};
use std::{ops::RangeInclusive, rc::Rc};

/// `Строка()` of a value that needs no heap and no host.
pub fn plain_text(value: &Value, locale: Locale) -> String {
    match value {
        Value::Text(text) => text.to_string(),
        Value::Bool(true) => locale.pick("Да", "Yes").into(),
        Value::Bool(false) => locale.pick("Нет", "No").into(),
        Value::Number(number) => library::format::number(*number, locale),
        Value::Date(date) => library::format::date(*date, locale),
        Value::Type(found) => found.shown().into(),
        _ => String::new(),
    }
}

pub fn parse_number(text: &str) -> Option<Decimal> {
    let text: String =
        text.trim().chars().filter(|&c| c != '\u{a0}').map(|c| if c == ',' { '.' } else { c }).collect();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
    if !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    }
    text.strip_suffix('.').unwrap_or(&text).parse().ok()
}

pub fn round(number: Decimal, places: u32) -> Decimal {
    number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero)
}

/// The largest number with this many digits in all and after the point.
pub fn all_nines(digits: u32, places: u32) -> Option<Decimal> {
    Decimal::try_from_i128_with_scale(10i128.checked_pow(digits)? - 1, places).ok()
}

fn to_number(value: &Value, locale: Locale) -> Option<Decimal> {
    match value {
        Value::Number(number) => Some(*number),
        Value::Bool(truth) => Some(u8::from(*truth).into()),
        Value::Text(text) if locale == Locale::En => parse_number(&text.replace(',', "")),
        Value::Text(text) => parse_number(text),
        _ => None,
    }
}

fn to_truth(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        Value::Number(number) => Some(!number.is_zero()),
        Value::Text(text) => match &*text.trim().to_lowercase() {
            "истина" | "true" | "да" | "yes" => Some(true),
            "ложь" | "false" | "нет" | "no" => Some(false),
            _ => None,
        },
        _ => None,
    }
}

fn to_date(value: &Value, locale: Locale) -> Option<Date> {
    let text = match value {
        Value::Date(date) => return Some(*date),
        Value::Text(text) => text.trim(),
        _ => return None,
    };
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Date::from_digits(text);
    }
    let parts: Vec<i64> = text.split(['.', '/', ':', ' ']).map_while(|part| part.parse().ok()).collect();
    let [first, second, year, hour, minute, seconds] = parts[..] else { return None };
    let hour = if text.ends_with('M') { hour % 12 + if text.ends_with("PM") { 12 } else { 0 } } else { hour };
    let (day, month) = locale.pick((first, second), (second, first));
    Date::from_parts([year, month, day, hour, minute, seconds])
}

impl TypeSet {
    fn has(&self, name: &str) -> bool {
        self.types.iter().any(|each| each.name() == name)
    }

    /// Converts a number, a text, a date or a Boolean as assigning it to a field of these types does.
    /// Other values stay as they are, except that an absent one becomes the empty value.
    pub fn convert(&self, value: Value, locale: Locale) -> Value {
        let kind = match value {
            _ if self.types.is_empty() => return value,
            Value::Number(_) => "Число",
            Value::Text(_) => "Строка",
            Value::Date(_) => "Дата",
            Value::Bool(_) => "Булево",
            Value::Null if self.has("Null") => return value,
            Value::Undefined | Value::Null => return self.empty_value(),
            _ => return value,
        };
        let converted = match self.empty_value() {
            _ if self.has(kind) => Some(value),
            Value::Number(_) => to_number(&value, locale).map(Value::Number),
            Value::Text(_) => Some(plain_text(&value, locale).into()),
            Value::Date(_) => to_date(&value, locale).map(Value::Date),
            Value::Bool(_) => to_truth(&value).map(Value::Bool),
            _ => None,
        };
        converted.map_or_else(|| self.empty_value(), |value| self.qualify(value))
    }

    fn qualify(&self, value: Value) -> Value {
        match value {
            Value::Number(number) if self.non_negative && number.is_sign_negative() => 0.into(),
            Value::Number(number) if self.digits != (0, 0) => {
                let most = all_nines(self.digits.0, self.digits.1).unwrap_or(Decimal::MAX);
                round(number, self.digits.1).clamp(-most, most).into()
            }
            Value::Text(text) if self.length > 0 => match text.char_indices().nth(self.length as usize) {
                Some((end, _)) => text[..end].into(),
                None => text.into(),
            },
            Value::Date(date) if self.date_only => Date(date.0 - date.0 % Date::DAY).into(),
            _ => value,
        }
    }
}

impl Env<'_, '_> {
    fn cannot_convert(&self, russian: &str, english: &str) -> Stop {
        let russian = format!("Преобразование значения к типу {russian} не может быть выполнено");
        self.cx.fault(&russian, &format!("Cannot convert the value to {english} type"))
    }

    pub fn text(&mut self, value: &Value) -> VmResult<Rc<str>> {
        Ok(match value {
            Value::Text(text) => {
                self.cx.work(text.len() / 256);
                text.clone()
            }
            _ if library::is_own(self.cx.heap, value) => library::peek(self.host, self.cx.heap, value).into(),
            _ => self.host.text(self.cx, value)?.into(),
        })
    }

    pub fn number(&self, value: &Value) -> VmResult<Decimal> {
        to_number(value, self.cx.locale).ok_or_else(|| self.cannot_convert("Число", "Number"))
    }

    pub fn truth(&self, value: &Value) -> VmResult<bool> {
        to_truth(value).ok_or_else(|| self.cannot_convert("Булево", "Boolean"))
    }

    pub fn date(&self, value: &Value) -> VmResult<Date> {
        to_date(value, self.cx.locale).ok_or_else(|| self.cannot_convert("Дата", "Date"))
    }

    pub fn adjust(&mut self, types: &TypeSet, value: &Value) -> VmResult<Value> {
        if types.types.is_empty() || !matches!(value, Value::Token(_) | Value::Object(_) | Value::Type(_)) {
            return Ok(types.convert(value.clone(), self.cx.locale));
        }
        match types.empty_value() {
            _ if types.types.contains(&self.type_of(value)) => Ok(value.clone()),
            Value::Text(_) => Ok(types.qualify(self.text(value)?.into())),
            empty => Ok(empty),
        }
    }

    /// The whole part, kept far inside `i64` so that sums of a few cannot overflow.
    pub fn integer(&self, value: &Value) -> VmResult<i64> {
        const MOST: i64 = 1 << 52;
        let number = self.number(value)?;
        Ok(number
            .trunc()
            .to_i64()
            .unwrap_or(if number.is_sign_negative() { -MOST } else { MOST })
            .clamp(-MOST, MOST))
    }

    pub fn integer_or(&self, args: Args, at: usize, default: i64) -> VmResult<i64> {
        if args.given(at) { self.integer(args.get(at)) } else { Ok(default) }
    }

    pub fn truth_or(&self, args: Args, at: usize, default: bool) -> VmResult<bool> {
        if args.given(at) { self.truth(args.get(at)) } else { Ok(default) }
    }

    /// A position in a collection of this length.
    pub fn position(&self, value: &Value, length: usize) -> VmResult<usize> {
        usize::try_from(self.integer(value)?).ok().filter(|&at| at < length).ok_or_else(|| {
            self.cx.fault("Значение индекса выходит за границы диапазона", "Index value is out of range")
        })
    }

    /// The names in a text such as `"Товар, Количество"`.
    pub fn names(&mut self, list: &Value) -> VmResult<Vec<Name>> {
        let list = self.text(list)?;
        self.cx.charge(list.len() / 4)?;
        Ok(list.split(',').map(str::trim).filter(|name| !name.is_empty()).map(Name::new).collect())
    }

    /// Checks the number of arguments of a call that the compiler could not see into.
    pub fn count(&self, count: usize, range: RangeInclusive<usize>) -> VmResult<()> {
        if count < *range.start() {
            return Err(self.cx.fault("Недостаточно фактических параметров", "Not enough actual parameters"));
        }
        if count > *range.end() {
            return Err(self.cx.fault("Слишком много фактических параметров", "Too many actual parameters"));
        }
        Ok(())
    }

    /// `number` counts from 1.
    pub fn bad_argument(&self, number: usize) -> Stop {
        let russian = format!("Недопустимое значение параметра (параметр номер '{number}')");
        self.cx.fault(&russian, &format!("Invalid parameter value (parameter number '{number}')"))
    }
}
