//! Operators, functions and conversions, where the two servers differ in the details.

use super::errors::{self, Attempt, stop};
use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};
use std::cmp::Ordering;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::{Engine, Value};
use txlab_syntax::sql::ast::{Operator, Type};

/// The longest text value, in bytes.
const MAX_TEXT: usize = 256 * 1024;

fn parse(text: &str) -> Option<Value> {
    let text = text.trim();
    let decimal = || Decimal::from_str_exact(text).ok().filter(|_| !text.contains('_'));
    text.parse().map(Value::Int).ok().or_else(|| decimal().map(Value::Decimal))
}

fn round(number: Decimal, scale: u32) -> Decimal {
    let mut rounded = number.round_dp_with_strategy(scale, RoundingStrategy::MidpointAwayFromZero);
    rounded.rescale(scale);
    rounded
}

fn parse_bool(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "t" | "true" | "y" | "yes" | "on" | "1" => Some(true),
        "f" | "false" | "n" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// MySQL has no booleans, only 1 and 0.
pub fn boolean(engine: Engine, truth: Option<bool>) -> Value {
    match (truth, engine) {
        (None, _) => Value::Null,
        (Some(truth), Engine::InnoDb) => Value::Int(truth.into()),
        (Some(truth), Engine::Postgres) => Value::Bool(truth),
    }
}

pub fn truth(engine: Engine, value: &Value) -> Attempt<Option<bool>> {
    match (value, engine) {
        (Value::Null, _) => Ok(None),
        (Value::Bool(truth), _) => Ok(Some(*truth)),
        (_, Engine::InnoDb) => Ok(Some(numeric(engine, value)? != Value::Int(0))),
        (_, Engine::Postgres) => Err(errors::NOT_BOOLEAN.with(engine, &[]).into()),
    }
}

/// Text used as a number. MySQL reads as much of it as it can, and PostgreSQL all or nothing.
pub fn numeric(engine: Engine, value: &Value) -> Attempt<Value> {
    let Value::Text(text) = value else { return Ok(value.clone()) };
    if engine == Engine::Postgres {
        return parse(text).ok_or_else(|| errors::BAD_VALUE.with(engine, &["", "", "integer", text]).into());
    }
    let text = text.trim_start();
    let end = text.char_indices().find(|&(at, c)| !(c.is_ascii_digit() || c == '.' || c == '-' && at == 0));
    Ok(parse(&text[..end.map_or(text.len(), |(at, _)| at)]).unwrap_or(Value::Int(0)))
}

/// The form in which values are sorted, grouped and indexed.
pub fn sort_key(engine: Engine, value: &Value) -> Value {
    if engine == Engine::InnoDb { value.folded() } else { value.clone() }
}

pub fn compare(engine: Engine, left: &Value, right: &Value) -> Attempt<Option<Ordering>> {
    Ok(match (left, right) {
        (Value::Null, _) | (_, Value::Null) => None,
        (Value::Text(_), Value::Text(_)) => Some(sort_key(engine, left).cmp(&sort_key(engine, right))),
        (Value::Bool(left), Value::Text(right)) => parse_bool(right).map(|right| left.cmp(&right)),
        _ => Some(numeric(engine, left)?.cmp(&numeric(engine, right)?)),
    })
}

fn like(text: &str, pattern: &str) -> bool {
    let (text, pattern): (Vec<char>, Vec<char>) = (text.chars().collect(), pattern.chars().collect());
    let (mut at, mut step, mut retry) = (0, 0, None);
    while at < text.len() {
        let escaped = pattern.get(step) == Some(&'\\') && step + 1 < pattern.len();
        match pattern.get(step + usize::from(escaped)) {
            Some('%') if !escaped => (step, retry) = (step + 1, Some((at, step + 1))),
            Some(&c) if c == text[at] || c == '_' && !escaped => {
                (at, step) = (at + 1, step + 1 + usize::from(escaped))
            }
            _ => match retry {
                Some((from, after)) => (at, step, retry) = (from + 1, after, Some((from + 1, after))),
                None => return false,
            },
        }
    }
    pattern[step..].iter().all(|&c| c == '%')
}

/// The digits after the point in a quotient.
fn quotient_scale(engine: Engine, left: Decimal, right: Decimal) -> u32 {
    if engine == Engine::InnoDb {
        return (left.scale() + 4).min(20);
    }
    // PostgreSQL keeps at least sixteen significant digits, counting in groups of four.
    let leading = |number: Decimal| {
        let (mut whole, mut weight) = (number.trunc().mantissa().unsigned_abs(), 0);
        while whole >= 10_000 {
            (whole, weight) = (whole / 10_000, weight + 1);
        }
        (weight, whole)
    };
    let ((left_weight, left_digit), (right_weight, right_digit)) = (leading(left), leading(right));
    let weight: i32 = left_weight - right_weight - i32::from(left_digit <= right_digit);
    ((16 - 4 * weight).clamp(0, 24) as u32).max(left.scale()).max(right.scale())
}

/// `strict` is set in a statement that writes, where MySQL too refuses to divide by zero.
pub fn arithmetic(
    engine: Engine,
    strict: bool,
    operator: Operator,
    left: &Value,
    right: &Value,
) -> Attempt<Value> {
    let (left, right) = (numeric(engine, left)?, numeric(engine, right)?);
    let (Some(a), Some(b)) = (left.number(), right.number()) else { return Ok(Value::Null) };
    if matches!(operator, Operator::Divide | Operator::Remainder) && b.is_zero() {
        let tolerated = engine == Engine::InnoDb && !strict;
        return if tolerated {
            Ok(Value::Null)
        } else {
            Err(errors::DIVISION_BY_ZERO.with(engine, &[]).into())
        };
    }
    let result = match (operator, &left, &right) {
        (Operator::Add, Value::Int(a), Value::Int(b)) => a.checked_add(*b).map(Value::Int),
        (Operator::Subtract, Value::Int(a), Value::Int(b)) => a.checked_sub(*b).map(Value::Int),
        (Operator::Multiply, Value::Int(a), Value::Int(b)) => a.checked_mul(*b).map(Value::Int),
        (Operator::Remainder, Value::Int(a), Value::Int(b)) => a.checked_rem(*b).map(Value::Int),
        (Operator::Divide, Value::Int(a), Value::Int(b)) if engine == Engine::Postgres => {
            a.checked_div(*b).map(Value::Int)
        }
        (Operator::Add, ..) => {
            a.checked_add(b).map(|sum| Value::Decimal(round(sum, a.scale().max(b.scale()))))
        }
        (Operator::Subtract, ..) => {
            a.checked_sub(b).map(|rest| Value::Decimal(round(rest, a.scale().max(b.scale()))))
        }
        (Operator::Multiply, ..) => {
            a.checked_mul(b).map(|product| Value::Decimal(round(product, (a.scale() + b.scale()).min(28))))
        }
        (Operator::Remainder, ..) => a.checked_rem(b).map(Value::Decimal),
        _ => a.checked_div(b).map(|quotient| Value::Decimal(round(quotient, quotient_scale(engine, a, b)))),
    };
    result.ok_or_else(|| errors::OVERFLOW.with(engine, &[]).into())
}

/// Applies an operator that needs all its arguments.
pub fn apply(engine: Engine, strict: bool, operator: Operator, arguments: &[Value]) -> Attempt<Value> {
    let (first, second) =
        (arguments.first().unwrap_or(&Value::Null), arguments.get(1).unwrap_or(&Value::Null));
    let test = |holds: fn(Ordering) -> bool| Ok(boolean(engine, compare(engine, first, second)?.map(holds)));
    let skips_null = operator == Operator::Concat
        || engine == Engine::Postgres && matches!(operator, Operator::Greatest | Operator::Least);
    let present = || arguments.iter().filter(|argument| !argument.is_null());
    match operator {
        Operator::IsNull => Ok(boolean(engine, Some(first.is_null()))),
        Operator::NullIf if compare(engine, first, second)? == Some(Ordering::Equal) => Ok(Value::Null),
        Operator::NullIf => Ok(first.clone()),
        Operator::In => {
            let mut found = Some(false);
            for candidate in &arguments[1..] {
                match compare(engine, first, candidate)? {
                    Some(Ordering::Equal) => return Ok(boolean(engine, Some(true))),
                    Some(_) => {}
                    None => found = None,
                }
            }
            Ok(boolean(engine, found))
        }
        _ if !skips_null && arguments.iter().any(Value::is_null) => Ok(Value::Null),
        Operator::Not => Ok(boolean(engine, truth(engine, first)?.map(|truth| !truth))),
        Operator::Equal => test(Ordering::is_eq),
        Operator::NotEqual => test(Ordering::is_ne),
        Operator::Less => test(Ordering::is_lt),
        Operator::LessOrEqual => test(Ordering::is_le),
        Operator::Greater => test(Ordering::is_gt),
        Operator::GreaterOrEqual => test(Ordering::is_ge),
        Operator::Like | Operator::LikeAnyCase => {
            let any_case = engine == Engine::InnoDb || operator == Operator::LikeAnyCase;
            let text =
                |value: &Value| if any_case { value.to_string().to_lowercase() } else { value.to_string() };
            let (text, pattern) = (text(first), text(second));
            if text.len().saturating_mul(pattern.len()) > 16 * MAX_TEXT {
                return Err(too_much_text());
            }
            Ok(boolean(engine, Some(like(&text, &pattern))))
        }
        Operator::Negate => arithmetic(engine, strict, Operator::Subtract, &Value::Int(0), first),
        Operator::Abs if numeric(engine, first)? < Value::Int(0) => {
            apply(engine, strict, Operator::Negate, arguments)
        }
        Operator::Abs => numeric(engine, first),
        Operator::Join | Operator::Concat => {
            let mut joined = String::new();
            for part in present() {
                joined += &part.to_string();
                if joined.len() > MAX_TEXT {
                    return Err(too_much_text());
                }
            }
            Ok(joined.as_str().into())
        }
        Operator::Greatest | Operator::Least => {
            let better = if operator == Operator::Least { Ordering::Less } else { Ordering::Greater };
            let mut best = &Value::Null;
            for candidate in present() {
                if compare(engine, candidate, best)?.is_none_or(|order| order == better) {
                    best = candidate;
                }
            }
            Ok(best.clone())
        }
        Operator::Round | Operator::Floor | Operator::Ceiling => {
            let digits = numeric(engine, second)?.number().map_or(Some(0), |digits| digits.to_u32());
            let digits = digits.ok_or_else(|| errors::unsupported("ROUND(…, -1)"))?;
            Ok(match (numeric(engine, first)?, operator) {
                (Value::Decimal(number), Operator::Round) => Value::Decimal(round(number, digits.min(20))),
                (Value::Decimal(number), Operator::Floor) => Value::Decimal(number.floor()),
                (Value::Decimal(number), _) => Value::Decimal(number.ceil()),
                (whole, _) => whole,
            })
        }
        Operator::Lower => Ok(first.to_string().to_lowercase().as_str().into()),
        Operator::Upper => Ok(first.to_string().to_uppercase().as_str().into()),
        Operator::Length => Ok(Value::Int(first.to_string().chars().count() as i64)),
        _ => arithmetic(engine, strict, operator, first, second),
    }
}

fn too_much_text() -> errors::Interrupt {
    stop(HaltKind::Budget, Message::new("sql-too-much-text").with("limit", MAX_TEXT / 1024))
}

/// Converts a value for a column. Its name and the row's number go into MariaDB's errors.
pub fn convert(engine: Engine, value: Value, kind: Type, column: &str, row: usize) -> Attempt<Value> {
    let refuse = |template: &errors::Template, detail: &str| {
        errors::Interrupt::from(
            template.with(engine, &[column, &row.to_string(), detail, &value.to_string()]),
        )
    };
    let number = |type_name| {
        let parsed = if let Value::Text(text) = &value { parse(text) } else { Some(value.clone()) };
        parsed.and_then(|parsed| parsed.number()).ok_or_else(|| refuse(&errors::BAD_VALUE, type_name))
    };
    Ok(match (kind, &value) {
        (_, Value::Null) | (Type::Bool, Value::Bool(_)) => value,
        (Type::Integer { bits, unsigned }, _) => {
            let name = ["smallint", "integer", "bigint"][usize::from(bits > 16) + usize::from(bits > 32)];
            let range = if unsigned { 0..1i128 << bits } else { -(1i128 << (bits - 1))..1 << (bits - 1) };
            let whole = round(number("integer")?, 0).to_i64().filter(|&whole| range.contains(&whole.into()));
            Value::Int(whole.ok_or_else(|| refuse(&errors::OUT_OF_RANGE, &format!("{name} out of range")))?)
        }
        (Type::Decimal(size), _) => {
            let number = number(if engine == Engine::InnoDb { "decimal" } else { "numeric" })?;
            let Some((digits, scale)) = size else { return Ok(Value::Decimal(number)) };
            let rounded = round(number, scale.min(20));
            if 10u128.checked_pow(digits).is_some_and(|limit| rounded.mantissa().unsigned_abs() >= limit) {
                return Err(refuse(&errors::OUT_OF_RANGE, "numeric field overflow"));
            }
            Value::Decimal(rounded)
        }
        (Type::Bool, _) => {
            Value::Bool(parse_bool(&value.to_string()).ok_or_else(|| refuse(&errors::BAD_VALUE, "boolean"))?)
        }
        (Type::Text(Some(limit)), Value::Text(text))
            if text.trim_end_matches(' ').chars().count() > limit as usize =>
        {
            return Err(refuse(&errors::TOO_LONG, &limit.to_string()));
        }
        (Type::Text(_) | Type::Time, Value::Text(_)) => value,
        (Type::Text(_) | Type::Time, _) => {
            convert(engine, value.to_string().as_str().into(), kind, column, row)?
        }
    })
}
