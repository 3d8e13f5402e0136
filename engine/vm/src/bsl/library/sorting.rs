//! The order in which collections are sorted, and `СравнениеЗначений`.

use super::{Class, Code, Env, Member, class, cost, parameters, peek};
use crate::{Token, Value, VmResult, bsl::operators::collate, bsl_members};
use rust_decimal::Decimal;
use std::{cmp::Ordering, rc::Rc};

#[derive(Clone, Hash)]
pub struct Comparison;

pub static COMPARISON: Class = class("СравнениеЗначений", "CompareValues", &[MEMBERS]);

const MEMBERS: &[Member] = bsl_members! {
    Compare "Сравнить"(Value, OtherValue) -> Number [metered] = |env, args| {
        let (left, right) = (Key::of(env, args.get(0), true)?, Key::of(env, args.get(1), true)?);
        env.cx.charge(left.work().min(right.work()))?;
        Ok(Value::Number((left.cmp(&right) as i8).into()))
    };
    New "Новый"() -> CompareValues [constructor] = |env, _| Ok(env.cx.heap.add(Comparison));
};

/// A text in alphabetical order.
#[derive(PartialEq, Eq)]
struct Collated(Rc<str>);

impl Ord for Collated {
    fn cmp(&self, other: &Self) -> Ordering {
        collate(&self.0, &other.0)
    }
}

impl PartialOrd for Collated {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What a value is sorted by. Values of different types go in the order of the variants.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Undefined,
    Null,
    Bool(bool),
    Number(Decimal),
    Text(Collated),
    Date(i64),
    Identity(Token),
    ShownToken(Collated),
    ShownObject(Collated),
}

impl Key {
    /// References go by what they show, or under `СравнениеЗначений` by which they are.
    fn of(env: &Env, value: &Value, by_identity: bool) -> VmResult<Self> {
        let shown = || {
            let text = peek(env.host, env.cx.heap, value);
            env.cx.charge(2 * cost::SMALL_OBJECT + 4 * text.len()).map(|()| Collated(text.into()))
        };
        Ok(match value {
            Value::Undefined => Self::Undefined,
            Value::Null => Self::Null,
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Number(number) => Self::Number(*number),
            Value::Text(text) => Self::Text(Collated(text.clone())),
            Value::Date(date) => Self::Date(date.0),
            Value::Token(token) if by_identity => Self::Identity(*token),
            Value::Token(_) => Self::ShownToken(shown()?),
            _ => Self::ShownObject(shown()?),
        })
    }

    /// The most that comparing it takes.
    fn work(&self) -> usize {
        match self {
            Self::Text(text) | Self::ShownToken(text) | Self::ShownObject(text) => {
                2 + text.0.len() / cost::PARSED_BYTES
            }
            _ => 2,
        }
    }
}

/// The positions of items in sorted order. `values` has, for each item, a value for each of `descending`.
pub fn order(
    env: &Env,
    items: usize,
    values: &[Value],
    descending: &[bool],
    by_identity: bool,
) -> VmResult<Vec<usize>> {
    let keys = values.iter().map(|value| Key::of(env, value, by_identity)).collect::<VmResult<Vec<_>>>()?;
    cost::sort(env.cx, items, keys.iter().map(Key::work).fold(0, usize::saturating_add))?;
    let keys_of = |item: usize| &keys[item * descending.len()..][..descending.len()];
    let mut order: Vec<usize> = (0..items).collect();
    order.sort_by(|&left, &right| {
        let parts = keys_of(left).iter().zip(keys_of(right)).zip(descending);
        let mut orders = parts
            .map(|((left, right), &descending)| if descending { right.cmp(left) } else { left.cmp(right) });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    Ok(order)
}
