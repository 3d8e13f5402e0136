//! PHP 8's arithmetic and comparison.

use super::{
    convert::{self, Number, float, numeric, truth},
    cost,
    objects::Object,
    session::Php,
};
use crate::{Dict, Value, VmResult, limits};
use std::{cmp::Ordering, rc::Rc};
use txlab_syntax::tree::BinaryOp;

fn identical(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => left.0 == right.0,
        (Value::Dict(left), Value::Dict(right)) => {
            Rc::ptr_eq(left, right)
                || left.len() == right.len()
                    && left.iter().zip(right.iter()).all(|(a, b)| a.0 == b.0 && identical(a.1, b.1))
        }
        _ => left == right,
    }
}

/// The most that finding out whether they are identical can take.
fn cost_of_identity(left: &Value, right: &Value) -> usize {
    match (left, right) {
        (Value::Text(left), Value::Text(right)) if left.len() == right.len() => {
            left.len() / cost::COPIED_BYTES
        }
        (Value::Dict(left), Value::Dict(right)) if !Rc::ptr_eq(left, right) && left.len() == right.len() => {
            left.weight().min(right.weight()).min(limits::MEMORY_BYTES) as usize / cost::COPIED_BYTES
        }
        _ => 0,
    }
}

/// By squaring, so that every target gives the same bits.
pub fn power(base: f64, exponent: i64) -> f64 {
    let bits = exponent.unsigned_abs();
    let step = |result: f64, bit: u32| result * result * if bits >> bit & 1 == 1 { base } else { 1.0 };
    let result = (0..u64::BITS).rev().fold(1.0, step);
    if exponent < 0 { 1.0 / result } else { result }
}

fn symbol(operator: BinaryOp) -> &'static str {
    match operator {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::Power => "**",
        _ => "&",
    }
}

impl Php<'_, '_> {
    /// `None` when neither is greater and they are not equal.
    fn compare(&mut self, left: &Value, right: &Value, depth: usize) -> VmResult<Option<Ordering>> {
        use Value::{Bool, Null, Text};
        if depth > limits::NESTING {
            return Err(limits::too_nested());
        }
        let is_textual = left.as_text().is_some() || right.as_text().is_some();
        self.run.cx.charge(if is_textual {
            14 + 2 * (cost::of_scalar(left) + cost::of_scalar(right))
        } else {
            0
        })?;
        Ok(match (left, right) {
            (Null, Text(text)) => Some("".cmp(text)),
            (Text(text), Null) => Some((**text).cmp("")),
            (Bool(_) | Null, _) | (_, Bool(_) | Null) => Some(truth(left).cmp(&truth(right))),
            (Value::Dict(left), Value::Dict(right)) => self.compare_arrays(left, right, depth)?,
            (Value::Object(_), Value::Object(_)) if left == right => Some(Ordering::Equal),
            (Value::Object(_), Value::Object(_)) => {
                let objects = [left, right].map(|each| self.run.cx.heap.get::<Object>(each).cloned());
                let copied: usize = objects.iter().flatten().map(|object| 4 + object.fields.len()).sum();
                self.run.cx.charge(cost::ENTRY * copied)?;
                match objects {
                    [Some(left), Some(right)] if left.class == right.class => {
                        self.compare_arrays(&left.fields, &right.fields, depth)?
                    }
                    _ => None,
                }
            }
            (Value::Dict(_) | Value::Object(_), _) => Some(Ordering::Greater),
            (_, Value::Dict(_) | Value::Object(_)) => Some(Ordering::Less),
            _ => match (numeric(left), numeric(right)) {
                (Some(Number::Int(left)), Some(Number::Int(right))) => Some(left.cmp(&right)),
                (Some(left), Some(right)) => left.float().partial_cmp(&right.float()),
                _ => Some(convert::text(left).cmp(&convert::text(right))),
            },
        })
    }

    fn compare_arrays(&mut self, left: &Dict, right: &Dict, depth: usize) -> VmResult<Option<Ordering>> {
        if left.len() != right.len() {
            return Ok(Some(left.len().cmp(&right.len())));
        }
        for (key, value) in left.iter() {
            self.run.cx.charge(2 * cost::ENTRY + cost::of_scalar(key) + cost::of_collisions(right, key))?;
            let Some(other) = right.get(key) else { return Ok(None) };
            let order = self.compare(value, other, depth + 1)?;
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
        }
        Ok(Some(Ordering::Equal))
    }

    pub fn binary(&mut self, operator: BinaryOp, left: &Value, right: &Value) -> VmResult<Value> {
        use BinaryOp::*;
        Ok(match (operator, left, right) {
            (Concat, ..) => {
                let (left, right) = (convert::text(left), convert::text(right));
                limits::check_text(left.len() + right.len())?;
                [&*left, &*right].concat().into()
            }
            (Identical | NotIdentical, ..) => {
                self.run.cx.charge(cost_of_identity(left, right))?;
                (identical(left, right) == (operator == Identical)).into()
            }
            (Equal | NotEqual, ..) => {
                (self.compare(left, right, 0)?.is_some_and(Ordering::is_eq) == (operator == Equal)).into()
            }
            (Less, ..) => self.compare(left, right, 0)?.is_some_and(Ordering::is_lt).into(),
            (LessOrEqual, ..) => self.compare(left, right, 0)?.is_some_and(Ordering::is_le).into(),
            (Greater, ..) => self.compare(right, left, 0)?.is_some_and(Ordering::is_lt).into(),
            (GreaterOrEqual, ..) => self.compare(right, left, 0)?.is_some_and(Ordering::is_le).into(),
            (Spaceship, ..) => Value::Int(self.compare(left, right, 0)?.map_or(1, |order| order as i64)),
            (Xor, ..) => (truth(left) != truth(right)).into(),
            (Add, Value::Dict(left), Value::Dict(right)) => {
                self.run.cx.charge(2 * cost::of_entries(right))?;
                let mut union = (**left).clone();
                for (key, value) in right.iter() {
                    self.run.cx.charge(cost::of_collisions(&union, key))?;
                    if union.get(key).is_none() {
                        union.insert(key.clone(), value.clone());
                    }
                }
                self.built(union)?
            }
            _ => {
                let operand = |value: &Value| match value {
                    Value::Text(text) => convert::leading_number(text).map(|(number, _)| number),
                    Value::Dict(_) | Value::Object(_) => None,
                    _ => Some(convert::number(value)),
                };
                let (Some(first), Some(second)) = (operand(left), operand(right)) else {
                    let (left, right) = (self.type_name(left), self.type_name(right));
                    return Err(self.error(
                        "TypeError",
                        format!("Unsupported operand types: {left} {} {right}", symbol(operator)),
                    ));
                };
                self.arithmetic(operator, first, second)?
            }
        })
    }

    fn arithmetic(&mut self, operator: BinaryOp, left: Number, right: Number) -> VmResult<Value> {
        use BinaryOp::*;
        let (a, b, x, y) = (left.int(), right.int(), left.float(), right.float());
        let (exact, inexact) = match operator {
            Add => (a.checked_add(b), x + y),
            Subtract => (a.checked_sub(b), x - y),
            Multiply => (a.checked_mul(b), x * y),
            Divide if y == 0.0 => return Err(self.error("DivisionByZeroError", "Division by zero")),
            Divide => (a.checked_div(b).filter(|quotient| quotient * b == a), x / y),
            Power if y == 0.5 => (None, x.sqrt()),
            Power if y.fract() != 0.0 => return Err(crate::Stop::unsupported("** 0.1")),
            Power => (u32::try_from(b).ok().and_then(|exponent| a.checked_pow(exponent)), power(x, b)),
            Remainder if b == 0 => return Err(self.error("DivisionByZeroError", "Modulo by zero")),
            ShiftLeft | ShiftRight if b < 0 => {
                return Err(self.error("ArithmeticError", "Bit shift by negative number"));
            }
            _ => {
                return Ok(Value::Int(match operator {
                    Remainder => a.wrapping_rem(b),
                    BitAnd => a & b,
                    BitOr => a | b,
                    BitXor => a ^ b,
                    ShiftLeft => a.unbounded_shl(b.min(64) as u32),
                    _ => a >> b.min(63),
                }));
            }
        };
        let are_ints = matches!((left, right), (Number::Int(_), Number::Int(_)));
        Ok(exact.filter(|_| are_ints).map_or(float(inexact), Value::Int))
    }
}
