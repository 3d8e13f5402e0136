//! Makes a value one of a column's type, or refuses it as the server would.

use super::{
    calendar::Parts,
    errors::{self, Attempt, Interrupt, Template, unsupported},
    numbers::{leading_number, numeric, parse, round},
    operators::{parse_bool, sort_key},
    run::Run,
    texts::is_json,
    times::{MOMENT_WORK, value_of},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use txlab_store::relational::{Engine, Value};
use txlab_syntax::sql::ast::{Column, Type};

/// A value that its type does not allow.
struct Misfit {
    error: &'static Template,
    detail: String,
    /// What MariaDB makes of it outside strict mode.
    nearest: Value,
}

type Fitted = Result<Value, Box<Misfit>>;

fn misfit(error: &'static Template, detail: &str, nearest: Value) -> Fitted {
    Err(Box::new(Misfit { error, detail: detail.to_owned(), nearest }))
}

/// What MariaDB puts where it may not put `NULL`.
pub fn blank(column: &Column) -> Value {
    column.choices.first().map_or_else(|| zero(column.kind), |first| first.as_str().into())
}

fn zero(kind: Type) -> Value {
    match kind {
        Type::Integer { .. } | Type::Bool | Type::Decimal(None) => Value::Int(0),
        Type::Decimal(Some((_, scale))) => Value::Decimal(round(Decimal::ZERO, scale.min(20))),
        Type::Text(_) | Type::Json | Type::Opaque => "".into(),
        Type::Time => "00:00:00".into(),
        Type::Date => "0000-00-00".into(),
        Type::Timestamp => "0000-00-00 00:00:00".into(),
    }
}

fn fit_integer(number: Decimal, bits: u32, unsigned: bool) -> Fitted {
    let greatest = (u64::MAX >> (64 - bits + u32::from(!unsigned))).min(i64::MAX as u64) as i64;
    let (least, rounded) = (if unsigned { 0 } else { -greatest - 1 }, round(number, 0));
    let nearest = rounded.clamp(least.into(), greatest.into());
    let whole = Value::Int(nearest.to_i64().unwrap_or_default());
    let name = match bits {
        ..=16 => "smallint out of range",
        17..=32 => "integer out of range",
        _ => "bigint out of range",
    };
    if nearest == rounded { Ok(whole) } else { misfit(&errors::OUT_OF_RANGE, name, whole) }
}

fn fit_decimal(number: Decimal, digits: u32, scale: u32) -> Fitted {
    let rounded = round(number, scale.min(20));
    match 10i128.checked_pow(digits).filter(|&limit| rounded.mantissa().abs() >= limit) {
        None => Ok(Value::Decimal(rounded)),
        Some(limit) => {
            let nearest =
                Decimal::from_i128_with_scale((limit - 1) * rounded.mantissa().signum(), rounded.scale());
            misfit(&errors::OUT_OF_RANGE, "numeric field overflow", Value::Decimal(nearest))
        }
    }
}

impl Run<'_> {
    /// The row's number goes into MariaDB's errors.
    pub fn convert(&self, value: Value, column: &Column, row: usize) -> Attempt<Value> {
        let fitted = match &value {
            Value::Null => return Ok(value),
            _ if column.is_unsigned && numeric(Engine::InnoDb, &value)? < Value::Int(0) => {
                misfit(&errors::OUT_OF_RANGE, "", zero(column.kind))
            }
            _ if column.choices.is_empty() => self.fit(&value, column.kind)?,
            _ => self.choose(&value, &column.choices)?,
        };
        fitted.or_else(|misfit| {
            if self.forgives && column.kind != Type::Json {
                Ok(misfit.nearest)
            } else {
                Err(self.refusal(&misfit, &value, &column.name, row))
            }
        })
    }

    /// `CAST`, which cuts a text that is too long, and on MariaDB refuses nothing.
    pub fn cast(&self, value: Value, kind: Type) -> Attempt<Value> {
        if value.is_null() {
            return Ok(value);
        }
        self.fit(&value, kind)?.or_else(|misfit| match kind {
            Type::Text(_) => Ok(misfit.nearest),
            _ if !self.is_innodb() => Err(self.refusal(&misfit, &value, "", 1)),
            Type::Date | Type::Timestamp => Ok(Value::Null),
            Type::Integer { unsigned: true, .. } if misfit.error.has_code("1264") => {
                Err(unsupported("CAST(-1 AS UNSIGNED)"))
            }
            _ => Ok(misfit.nearest),
        })
    }

    fn refusal(&self, misfit: &Misfit, value: &Value, column: &str, row: usize) -> Interrupt {
        self.error(misfit.error, &[column, &row.to_string(), &misfit.detail, &value.abridged()])
    }

    fn choose(&self, value: &Value, choices: &[String]) -> Attempt<Fitted> {
        self.spend_each(choices.len(), 4 + value.text_size())?;
        self.spend(choices.iter().map(String::len).sum())?;
        let choice = match value {
            Value::Int(place @ 1..) if self.is_innodb() => {
                usize::try_from(place - 1).ok().and_then(|at| choices.get(at))
            }
            _ => choices.iter().find(|choice| {
                sort_key(self.engine, &choice.as_str().into()) == sort_key(self.engine, value)
            }),
        };
        Ok(choice
            .map_or_else(|| misfit(&errors::TRUNCATED, "", "".into()), |choice| Ok(choice.as_str().into())))
    }

    fn fit(&self, value: &Value, kind: Type) -> Attempt<Fitted> {
        self.spend(8 + value.text_size())?;
        Ok(match (kind, value) {
            (Type::Integer { .. } | Type::Decimal(_), Value::Text(text)) => match parse(text) {
                Some(number) => self.fit(&number, kind)?,
                None => self.fit_leading_number(text, kind)?,
            },
            (Type::Integer { bits, unsigned }, _) => {
                fit_integer(value.number().unwrap_or_default(), bits, unsigned)
            }
            (Type::Decimal(Some((digits, scale))), _) => {
                fit_decimal(value.number().unwrap_or_default(), digits, scale)
            }
            (Type::Decimal(None), _) => Ok(Value::Decimal(value.number().unwrap_or_default())),
            (Type::Bool, Value::Bool(_)) => Ok(value.clone()),
            (Type::Bool, _) => match parse_bool(&value.to_string()) {
                Some(truth) => Ok(Value::Bool(truth)),
                None => misfit(&errors::BAD_VALUE, "boolean", Value::Null),
            },
            (Type::Text(Some(limit)), Value::Text(text))
                if let Some((end, _)) = text.char_indices().nth(limit as usize) =>
            {
                // Spaces that do not fit are dropped without a word.
                let cut = text[..end].into();
                if text[end..].bytes().all(|byte| byte == b' ') {
                    Ok(cut)
                } else {
                    misfit(&errors::TOO_LONG, &limit.to_string(), cut)
                }
            }
            (Type::Date | Type::Timestamp, _) => self.fit_moment(&value.to_string(), kind)?,
            (Type::Json, Value::Text(text)) if !is_json(text) => misfit(&errors::BAD_JSON, "", Value::Null),
            (Type::Time, Value::Text(text)) if text.len() == "10:30".len() => {
                Ok(format!("{text}:00").as_str().into())
            }
            (_, Value::Text(_)) => Ok(value.clone()),
            _ => self.fit(&value.to_string().as_str().into(), kind)?,
        })
    }

    fn fit_leading_number(&self, text: &str, kind: Type) -> Attempt<Fitted> {
        let leading = leading_number(text).filter(|_| self.is_innodb());
        let error = if leading.is_some() { &errors::TRUNCATED } else { &errors::BAD_VALUE };
        let nearest =
            self.fit(&leading.unwrap_or(Value::Int(0)), kind)?.unwrap_or_else(|misfit| misfit.nearest);
        let name = match kind {
            Type::Integer { .. } => "integer",
            _ if self.is_innodb() => "decimal",
            _ => "numeric",
        };
        Ok(misfit(error, name, nearest))
    }

    fn fit_moment(&self, text: &str, kind: Type) -> Attempt<Fitted> {
        self.spend(MOMENT_WORK)?;
        let name = match kind {
            Type::Date => "date",
            _ if self.is_innodb() => "datetime",
            _ => "timestamp",
        };
        let whole_seconds =
            text.split_once('.').filter(|_| text.contains(':')).map_or(text, |(whole, _)| whole);
        // MariaDB drops a fraction of a second, and PostgreSQL would keep it.
        let loses_digits =
            !self.is_innodb() && text[whole_seconds.len()..].contains(|c| !matches!(c, '.' | '0'));
        let Some((parts, _)) = Parts::parse(whole_seconds).filter(|_| !loses_digits) else {
            // The servers read many more forms than this.
            let is_word = ["now", "today", "tomorrow", "yesterday", "epoch", "infinity"]
                .iter()
                .any(|word| text.contains(word));
            if is_word || text.contains(|c: char| c.is_ascii_digit()) {
                return Err(unsupported(&format!("{} '{text}'", name.to_ascii_uppercase())));
            }
            return Ok(misfit(&errors::BAD_TIME, name, zero(kind)));
        };
        Ok(match parts.moment(false) {
            Some(moment) => Ok(value_of(if kind == Type::Date { moment.date() } else { moment })),
            None if self.is_innodb() && parts == Parts::default() => Ok(zero(kind)),
            None => misfit(&errors::NO_SUCH_DAY, name, zero(kind)),
        })
    }
}
