//! BSL's conversions between types.

use super::{Args, Env, api::Spelling, cost, library};
use crate::{Date, Locale, Name, Stop, TypeSet, Value, VmResult};
use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};
use std::rc::Rc;
use txlab_base::name;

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

fn to_truth(value: &Value, locale: Locale) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        Value::Number(number) => Some(!number.is_zero()),
        Value::Text(text) => [true, false].into_iter().find(|&truth| {
            let keyword = if truth {
                Spelling::new("Истина", "True")
            } else {
                Spelling::new("Ложь", "False")
            };
            // What `Строка()` gives for it counts only in the session's language.
            keyword.is(text.trim()) || name::same(text.trim(), &plain_text(&truth.into(), locale))
        }),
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
            Value::Bool(_) => to_truth(&value, locale).map(Value::Bool),
            _ => None,
        };
        converted.map_or_else(|| self.empty_value(), |value| self.qualify(value))
    }

    /// What [`Self::convert`] counts for in the work budget.
    pub fn conversion_work(&self, value: &Value) -> usize {
        let has_same_type = || std::mem::discriminant(&self.empty_value()) == std::mem::discriminant(value);
        let converting = match value {
            _ if self.types.is_empty() => 0,
            Value::Text(text) if self.has("Строка") => text.len().min(self.length as usize) / 4,
            Value::Text(text) => cost::SMALL_OBJECT + text.len() / cost::PARSED_BYTES,
            Value::Number(_) | Value::Date(_) if !has_same_type() => library::format::DATE_WORK,
            Value::Number(_) if self.digits != (0, 0) => cost::CALL,
            _ => 0,
        };
        2 + self.types.len() + converting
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
            Value::Date(date) if self.time_only => Date(date.0 % Date::DAY).into(),
            _ => value,
        }
    }
}

impl Env<'_, '_> {
    fn cannot_convert(&self, russian: &str, english: &str) -> Stop {
        let russian = format!("Преобразование значения к типу {russian} не может быть выполнено");
        self.cx.fault(&russian, &format!("Cannot convert the value to {english} type"))
    }

    /// Charges for making the text, or for one copy of it.
    pub fn text(&mut self, value: &Value) -> VmResult<Rc<str>> {
        let text: Rc<str> = match value {
            Value::Text(text) => {
                return self.cx.charge(text.len() / cost::COPIED_BYTES).map(|()| text.clone());
            }
            Value::Undefined => return Ok(Rc::default()),
            _ if library::is_own(self.cx.heap, value) => library::peek(self.host, self.cx.heap, value).into(),
            _ => self.host.text(self.cx, value)?.into(),
        };
        // A list shows each of its items, and a document its date.
        let per_byte = if matches!(value, Value::Number(_)) { 1 } else { 4 };
        self.cx.charge(cost::SMALL_OBJECT + per_byte * text.len()).map(|()| text)
    }

    /// The same, for a text that is about to be read letter by letter.
    pub fn parsed_text(&mut self, value: &Value) -> VmResult<Rc<str>> {
        let text = self.text(value)?;
        self.cx.charge(text.len() / cost::PARSED_BYTES).map(|()| text)
    }

    /// Call before converting a value that may be a text.
    fn charge_parsing(&self, value: &Value) -> VmResult<()> {
        value
            .as_text()
            .map_or(Ok(()), |text| self.cx.charge(cost::SMALL_OBJECT + text.len() / cost::PARSED_BYTES))
    }

    pub fn number(&self, value: &Value) -> VmResult<Decimal> {
        self.charge_parsing(value)?;
        to_number(value, self.cx.locale).ok_or_else(|| self.cannot_convert("Число", "Number"))
    }

    pub fn truth(&self, value: &Value) -> VmResult<bool> {
        self.charge_parsing(value)?;
        to_truth(value, self.cx.locale).ok_or_else(|| self.cannot_convert("Булево", "Boolean"))
    }

    pub fn date(&self, value: &Value) -> VmResult<Date> {
        self.charge_parsing(value)?;
        to_date(value, self.cx.locale).ok_or_else(|| self.cannot_convert("Дата", "Date"))
    }

    pub fn adjust(&mut self, types: &TypeSet, value: &Value) -> VmResult<Value> {
        self.cx.charge(types.conversion_work(value))?;
        if types.types.is_empty() || !matches!(value, Value::Token(_) | Value::Object(_) | Value::Type(_)) {
            return Ok(types.convert(value.clone(), self.cx.locale));
        }
        // A reference of the one type that a field has is the commonest, and needs no `Тип` to be made.
        if let (Value::Token(given), Value::Token(empty)) = (value, types.empty_value())
            && (given.kind, given.meta) == (empty.kind, empty.meta)
        {
            return Ok(value.clone());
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

    /// Where `Сдвинуть` moves an item to.
    pub fn shifted(&self, from: usize, by: &Value, length: usize) -> VmResult<usize> {
        self.position(&Value::Number((from as i64 + self.integer(by)?).into()), length)
    }

    /// The names in a text such as `"Товар, Количество"`.
    pub fn names(&mut self, list: &Value) -> VmResult<Vec<Name>> {
        let list = self.parsed_text(list)?;
        let names = list.split(',').map(str::trim).filter(|name| !name.is_empty());
        cost::reserve(self.cx, names.clone().count() * cost::CALL)?;
        Ok(names.map(Name::new).collect())
    }

    /// `number` counts from 1.
    pub fn bad_argument(&self, number: usize) -> Stop {
        let russian = format!("Недопустимое значение параметра (параметр номер '{number}')");
        self.cx.fault(&russian, &format!("Invalid parameter value (parameter number '{number}')"))
    }
}
