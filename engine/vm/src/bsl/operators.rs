//! BSL's arithmetic and comparison.

use super::{Env, convert::round, cost, library};
use crate::{Date, Stop, Value, VmResult, limits};
use std::cmp::Ordering;
use txlab_base::{Message, name::fold_char};
use txlab_explore::world::HaltKind;
use txlab_syntax::tree::BinaryOp;

/// The places that a quotient keeps.
const QUOTIENT_PLACES: u32 = 27;

pub fn overflow() -> Stop {
    Stop::halt(HaltKind::Unsupported, Message::new("vm-number-too-long"))
}

/// Alphabetical order. «Ё» and then letter case decide only a tie.
pub fn collate(left: &str, right: &str) -> Ordering {
    let letter = |c: char| if matches!(c, 'ё' | 'Ё') { 'е' } else { fold_char(c) };
    let by = |rank: fn(char) -> char| left.chars().map(rank).cmp(right.chars().map(rank));
    by(letter).then_with(|| by(fold_char)).then_with(|| right.cmp(left))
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

/// What a division counts for.
pub const DIVISION_WORK: usize = 8;

impl Env<'_, '_> {
    /// `=`, under which alone a Boolean equals its number.
    fn equal(&self, left: &Value, right: &Value) -> bool {
        match (left, right) {
            (Value::Bool(_), Value::Number(_)) | (Value::Number(_), Value::Bool(_)) => {
                compare_primitives(left, right) == Some(Ordering::Equal)
            }
            (Value::Object(_), Value::Object(_)) if left != right => {
                self.cx.work(cost::CALL);
                library::are_equal(self.cx, left, right) || self.host.are_equal(self.cx, left, right)
            }
            _ => cost::equal(self.cx, left, right),
        }
    }

    pub fn compare(&self, left: &Value, right: &Value) -> VmResult<Ordering> {
        if let (Value::Text(left), Value::Text(right)) = (left, right) {
            self.cx.charge(1 + left.len().min(right.len()) / cost::PARSED_BYTES)?;
        }
        compare_primitives(left, right).ok_or_else(|| {
            self.cx.fault(
                "Операции сравнения на больше-меньше допустимы только для значений совпадающих примитивных типов \
                 (Булево, Число, Строка, Дата)",
                "Greater-than and less-than comparisons are allowed only for values of the same primitive type \
                 (Boolean, Number, String, Date)",
            )
        })
    }

    pub fn binary(&mut self, operator: BinaryOp, left: &Value, right: &Value) -> VmResult<Value> {
        use BinaryOp::*;
        Ok(match (operator, left, right) {
            (Equal | NotEqual, ..) => (self.equal(left, right) == (operator == Equal)).into(),
            (Identical, ..) => cost::equal(self.cx, left, right).into(),
            (Less, ..) => self.compare(left, right)?.is_lt().into(),
            (LessOrEqual, ..) => self.compare(left, right)?.is_le().into(),
            (Greater, ..) => self.compare(left, right)?.is_gt().into(),
            (GreaterOrEqual, ..) => self.compare(left, right)?.is_ge().into(),
            (Add, Value::Text(left), _) => {
                let right = self.text(right)?;
                limits::check_text(left.len() + right.len())?;
                self.cx.charge(2 + left.len() / cost::COPIED_BYTES)?;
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
                self.cx.work(match operator {
                    Add | Subtract => usize::from(left.scale() != right.scale()),
                    Multiply => 4,
                    _ => DIVISION_WORK,
                });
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
