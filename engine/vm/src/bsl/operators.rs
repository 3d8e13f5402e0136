//! BSL's arithmetic and comparison.

use super::{Env, convert::round, library};
use crate::{Date, Stop, Value, VmResult, limits};
use std::cmp::Ordering;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_syntax::tree::BinaryOp;

/// The places that a quotient keeps.
const QUOTIENT_PLACES: u32 = 27;

pub fn overflow() -> Stop {
    Stop::halt(HaltKind::Unsupported, Message::new("vm-number-too-long"))
}

/// Alphabetical order, in which case decides only a tie and «ё» follows «е».
pub fn collate(left: &str, right: &str) -> Ordering {
    let rank = |c: char| match c.to_lowercase().next().unwrap_or(c) {
        'ё' => 'е' as u32 * 2 + 1,
        lower => lower as u32 * 2,
    };
    left.chars().map(rank).cmp(right.chars().map(rank)).then_with(|| right.cmp(left))
}

fn compare_primitives(left: &Value, right: &Value) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.cmp(right),
        (Value::Text(left), Value::Text(right)) => collate(left, right),
        (Value::Date(left), Value::Date(right)) => left.cmp(right),
        (Value::Bool(left), Value::Bool(right)) => left.cmp(right),
        (Value::Bool(left), Value::Number(right)) => rust_decimal::Decimal::from(u8::from(*left)).cmp(right),
        (Value::Number(_), Value::Bool(_)) => compare_primitives(right, left)?.reverse(),
        _ => return None,
    })
}

fn equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Bool(_), Value::Number(_)) | (Value::Number(_), Value::Bool(_)) => {
            compare_primitives(left, right) == Some(Ordering::Equal)
        }
        _ => left == right,
    }
}

impl Env<'_, '_> {
    pub fn compare(&mut self, left: &Value, right: &Value) -> VmResult<Ordering> {
        self.cx.work(left.as_text().map_or(0, |text| text.len() / 16));
        compare_primitives(left, right).ok_or_else(|| {
            self.cx.fault(
                "Операции сравнения на больше-меньше допустимы только для значений совпадающих примитивных типов \
                 (Булево, Число, Строка, Дата)",
                "Greater-than and less-than comparisons are allowed only for values of the same primitive type \
                 (Boolean, Number, String, Date)",
            )
        })
    }

    /// The order of sorting, which takes any values: by type, and references by what they show,
    /// or under `СравнениеЗначений` by which they are.
    pub fn order(&self, left: &Value, right: &Value, by_identity: bool) -> Ordering {
        if by_identity && let (Value::Token(left), Value::Token(right)) = (left, right) {
            return left.cmp(right);
        }
        let rank = |value: &Value| match value {
            Value::Undefined => 0,
            Value::Null => 1,
            Value::Bool(_) => 2,
            Value::Number(_) => 3,
            Value::Date(_) => 4,
            Value::Text(_) => 5,
            Value::Token(_) => 6,
            _ => 7,
        };
        let shown = |value| library::peek(self.host, self.cx.heap, value);
        rank(left).cmp(&rank(right)).then_with(|| {
            compare_primitives(left, right).unwrap_or_else(|| collate(&shown(left), &shown(right)))
        })
    }

    pub fn binary(&mut self, operator: BinaryOp, left: &Value, right: &Value) -> VmResult<Value> {
        use BinaryOp::*;
        Ok(match (operator, left, right) {
            (Equal | NotEqual, ..) => {
                self.cx.work(left.as_text().map_or(0, |text| text.len() / 512));
                (equal(left, right) == (operator == Equal)).into()
            }
            (Identical, ..) => (left == right).into(),
            (Less, ..) => self.compare(left, right)?.is_lt().into(),
            (LessOrEqual, ..) => self.compare(left, right)?.is_le().into(),
            (Greater, ..) => self.compare(left, right)?.is_gt().into(),
            (GreaterOrEqual, ..) => self.compare(left, right)?.is_ge().into(),
            (Add, Value::Text(left), _) => {
                let right = self.text(right)?;
                limits::check_text(left.len() + right.len())?;
                [&**left, &*right].concat().into()
            }
            (Subtract, Value::Date(left), Value::Date(right)) => Value::Number((left.0 - right.0).into()),
            (Add | Subtract, Value::Date(date), _) => {
                let seconds = self.integer(right)?;
                Date((date.0 + if operator == Add { seconds } else { -seconds }).clamp(0, Date::LAST.0))
                    .into()
            }
            _ => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                let result = match operator {
                    Add => left.checked_add(right),
                    Subtract => left.checked_sub(right),
                    Multiply => left.checked_mul(right),
                    _ if right.is_zero() => return Err(self.cx.fault("Деление на 0", "Division by zero")),
                    Divide => left.checked_div(right).map(|quotient| round(quotient, QUOTIENT_PLACES)),
                    _ => left.checked_rem(right),
                };
                result.ok_or_else(overflow)?.into()
            }
        })
    }
}
