//! Functions on numbers.

use super::{super::operators::overflow, Args, Env, Function, records};
use crate::{Value, VmResult};
use rust_decimal::{Decimal, RoundingStrategy};
use std::cmp::Ordering;

pub const FUNCTIONS: &[Function] = &[
    ("Цел", "Int", 1, 1, |env, args| Ok(env.number(args.get(0))?.trunc().into())),
    ("Окр", "Round", 1, 3, round),
    ("Мин", "Min", 1, u8::MAX, |env, args| extreme(env, args, Ordering::Less)),
    ("Макс", "Max", 1, u8::MAX, |env, args| extreme(env, args, Ordering::Greater)),
    ("Pow", "Pow", 2, 2, |env, args| {
        let (base, exponent) = (env.number(args.get(0))?, env.number(args.get(1))?);
        if exponent == Decimal::new(5, 1) {
            return square_root(env, base);
        }
        if !exponent.fract().is_zero() {
            return Err(crate::Stop::unsupported("Pow"));
        }
        let exponent = env.integer(args.get(1))?;
        env.cx.charge(exponent.unsigned_abs().min(u32::MAX.into()) as usize)?;
        let power = (0..exponent.abs()).try_fold(Decimal::ONE, |power, _| power.checked_mul(base));
        Ok(if exponent < 0 { power.and_then(|power| Decimal::ONE.checked_div(power)) } else { power }
            .ok_or_else(overflow)?
            .into())
    }),
    ("Sqrt", "Sqrt", 1, 1, |env, args| square_root(env, env.number(args.get(0))?)),
];

fn round(env: &mut Env, args: Args) -> VmResult<Value> {
    let (number, places) = (env.number(args.get(0))?, env.integer_or(args, 1, 0)?.clamp(-28, 28));
    let halves_down = records::member_name(args.get(2)) == Some("Окр15как10") || *args.get(2) == 0.into();
    let strategy = if halves_down {
        RoundingStrategy::MidpointTowardZero
    } else {
        RoundingStrategy::MidpointAwayFromZero
    };
    if places >= 0 {
        return Ok(number.round_dp_with_strategy(places as u32, strategy).into());
    }
    let unit = Decimal::from_i128_with_scale(10i128.pow(-places as u32), 0);
    let rounded = number
        .checked_div(unit)
        .and_then(|units| units.round_dp_with_strategy(0, strategy).checked_mul(unit));
    Ok(rounded.ok_or_else(overflow)?.into())
}

fn extreme(env: &mut Env, args: Args, wanted: Ordering) -> VmResult<Value> {
    let mut best = args.get(0);
    for value in args.0 {
        if env.compare(value, best)? == wanted {
            best = value;
        }
    }
    Ok(best.clone())
}

/// By Newton's method, to the 15 places that the platform's floating point gives.
fn square_root(env: &mut Env, number: Decimal) -> VmResult<Value> {
    if number < Decimal::ZERO {
        return Err(env.bad_argument(1));
    }
    env.cx.work(500);
    let improve = |root: Decimal, _| root.checked_add(number.checked_div(root)?)?.checked_div(Decimal::TWO);
    let root = (0..70).try_fold(Decimal::ONE, improve).ok_or_else(overflow)?;
    Ok(super::super::convert::round(root, 15).into())
}
