//! Arithmetic, where the two servers differ in the details.

use super::{
    errors::{self, Attempt, unsupported},
    run::Run,
};
use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};
use txlab_store::relational::{Engine, Value};
use txlab_syntax::sql::ast::Operator;

/// The work of one operation on decimals.
const DECIMAL_WORK: usize = 40;

pub fn parse(text: &str) -> Option<Value> {
    let text = text.trim();
    let decimal = || Decimal::from_str_exact(text).ok().filter(|_| !text.contains('_'));
    text.parse().map(Value::Int).ok().or_else(|| decimal().map(Value::Decimal))
}

pub fn round(number: Decimal, scale: u32) -> Decimal {
    let mut rounded = number.round_dp_with_strategy(scale, RoundingStrategy::MidpointAwayFromZero);
    rounded.rescale(scale);
    rounded
}

/// As much of a text as MySQL can read as a number.
pub fn leading_number(text: &str) -> Option<Value> {
    let text = text.trim_start();
    let end = text
        .char_indices()
        .find(|&(at, c)| !(c.is_ascii_digit() || c == '.' || matches!(c, '-' | '+') && at == 0));
    parse(&text[..end.map_or(text.len(), |(at, _)| at)])
}

/// Text used as a number. MySQL reads as much of it as it can, and PostgreSQL all or nothing.
pub fn numeric(engine: Engine, value: &Value) -> Attempt<Value> {
    let Value::Text(text) = value else { return Ok(value.clone()) };
    if engine == Engine::Postgres {
        return parse(text).ok_or_else(|| errors::BAD_VALUE.with(engine, &["", "", "integer", text]).into());
    }
    Ok(leading_number(text).unwrap_or(Value::Int(0)))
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

impl Run<'_> {
    /// A value as a count or a place, which stops far short of overflowing.
    pub fn whole(&self, value: &Value) -> Attempt<i64> {
        const BOUND: i64 = 1 << 40;
        let number = numeric(self.engine, value)?.number().unwrap_or_default();
        Ok(round(number.clamp((-BOUND).into(), BOUND.into()), 0).to_i64().unwrap_or_default())
    }

    pub fn arithmetic(&self, operator: Operator, left: &Value, right: &Value) -> Attempt<Value> {
        let engine = self.engine;
        let (left, right) = (numeric(engine, left)?, numeric(engine, right)?);
        let (Some(a), Some(b)) = (left.number(), right.number()) else { return Ok(Value::Null) };
        if matches!(operator, Operator::Divide | Operator::Remainder | Operator::Quotient) && b.is_zero() {
            // MariaDB minds it only in a statement that writes.
            let minds = self.writes && !self.forgives && self.settings.sql_mode.refuses_division_by_zero();
            return if self.is_innodb() && !minds {
                Ok(Value::Null)
            } else {
                Err(self.error(&errors::DIVISION_BY_ZERO, &[]))
            };
        }
        let is_whole = matches!((&left, &right), (Value::Int(_), Value::Int(_)));
        self.spend(if is_whole && operator != Operator::Divide { 2 } else { DECIMAL_WORK })?;
        let result = match (operator, &left, &right) {
            (Operator::Add, Value::Int(a), Value::Int(b)) => a.checked_add(*b).map(Value::Int),
            (Operator::Subtract, Value::Int(a), Value::Int(b)) => a.checked_sub(*b).map(Value::Int),
            (Operator::Multiply, Value::Int(a), Value::Int(b)) => a.checked_mul(*b).map(Value::Int),
            (Operator::Remainder, Value::Int(a), Value::Int(b)) => a.checked_rem(*b).map(Value::Int),
            (Operator::Divide, Value::Int(a), Value::Int(b)) if engine == Engine::Postgres => {
                a.checked_div(*b).map(Value::Int)
            }
            (Operator::BitAnd, Value::Int(a @ 0..), Value::Int(b @ 0..)) => Some(Value::Int(a & b)),
            (Operator::BitOr, Value::Int(a @ 0..), Value::Int(b @ 0..)) => Some(Value::Int(a | b)),
            (Operator::BitAnd | Operator::BitOr, ..) => return Err(unsupported("-a & b")),
            (Operator::Quotient, ..) => {
                a.checked_div(b).and_then(|quotient| quotient.trunc().to_i64()).map(Value::Int)
            }
            (Operator::Power, ..) => Some(self.power(a, b)?),
            (Operator::Add, ..) => {
                a.checked_add(b).map(|sum| Value::Decimal(round(sum, a.scale().max(b.scale()))))
            }
            (Operator::Subtract, ..) => {
                a.checked_sub(b).map(|rest| Value::Decimal(round(rest, a.scale().max(b.scale()))))
            }
            (Operator::Multiply, ..) => a
                .checked_mul(b)
                .map(|product| Value::Decimal(round(product, (a.scale() + b.scale()).min(28)))),
            (Operator::Remainder, ..) => a.checked_rem(b).map(Value::Decimal),
            _ => {
                a.checked_div(b).map(|quotient| Value::Decimal(round(quotient, quotient_scale(engine, a, b))))
            }
        };
        result.ok_or_else(|| errors::OVERFLOW.with(engine, &[]).into())
    }

    /// The servers compute it in floating point, so only results that are exact there are given.
    fn power(&self, base: Decimal, exponent: Decimal) -> Attempt<Value> {
        let times = exponent.to_u8().filter(|&times| exponent.is_integer() && times <= 64);
        self.spend_each(times.unwrap_or(0).into(), DECIMAL_WORK)?;
        let power =
            times.and_then(|times| (0..times).try_fold(Decimal::ONE, |power, _| power.checked_mul(base)));
        let exact = power.map(|power| power.normalize()).filter(|power| power.mantissa().abs() < 1 << 50);
        exact.map(Value::Decimal).ok_or_else(|| unsupported(&format!("POWER({base}, {exponent})")))
    }

    /// The functions of one number, and those that round it to some digits.
    pub fn number_function(&self, operator: Operator, value: &Value, digits: &Value) -> Attempt<Value> {
        self.spend(DECIMAL_WORK)?;
        let (value, digits) = (numeric(self.engine, value)?, self.whole(digits)?.clamp(-20, 20));
        let number = value.number().unwrap_or_default();
        let strategy = match operator {
            Operator::Abs if number < Decimal::ZERO => {
                return self.arithmetic(Operator::Subtract, &Value::Int(0), &value);
            }
            Operator::Abs => return Ok(value),
            Operator::Sign => return Ok(Value::Int(number.cmp(&Decimal::ZERO) as i64)),
            Operator::SquareRoot => {
                let whole = number.to_u64().filter(|_| number.is_integer());
                let root = whole.map(u64::isqrt).filter(|root| Some(root * root) == whole);
                return root
                    .map(|root| Value::Int(root as i64))
                    .ok_or_else(|| unsupported(&format!("SQRT({number})")));
            }
            Operator::Floor => RoundingStrategy::ToNegativeInfinity,
            Operator::Ceiling => RoundingStrategy::ToPositiveInfinity,
            Operator::Truncate => RoundingStrategy::ToZero,
            _ => RoundingStrategy::MidpointAwayFromZero,
        };
        let scale = digits.unsigned_abs() as u32;
        if digits < 0 {
            let unit = Decimal::from(10i128.pow(scale));
            let rounded = (number / unit).round_dp_with_strategy(0, strategy).checked_mul(unit);
            return rounded.map(Value::Decimal).ok_or_else(|| self.error(&errors::OVERFLOW, &[]));
        }
        Ok(match value {
            Value::Int(_) if self.is_innodb() || scale == 0 => value,
            _ => Value::Decimal(round(number.round_dp_with_strategy(scale, strategy), scale)),
        })
    }
}
