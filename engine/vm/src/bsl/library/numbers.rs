//! Functions on numbers, and `ГенераторСлучайныхЧисел`.

use super::{
    Args, Class, Code, Env, Member, class,
    enumerations::{Enumerated, RoundMode},
    parameters,
};
use crate::{
    Stop, Value, VmResult,
    bsl::operators::{DIVISION_WORK, overflow},
    bsl_members, fingerprint,
};
use rust_decimal::{Decimal, RoundingStrategy};
use std::cmp::Ordering;

pub const FUNCTIONS: &[Member] = bsl_members! {
    Int "Цел"(Number) -> Number = |env, args| Ok(env.number(args.get(0))?.trunc().into());
    Round "Окр"(Number; Digits, RoundMode) -> Number = round;
    Min "Мин"(Value) -> Any [repeating] = |env, args| extreme(env, args, Ordering::Less);
    Max "Макс"(Value) -> Any [repeating] = |env, args| extreme(env, args, Ordering::Greater);
    Pow "Pow"(Number, Exponent) -> Number = power;
    Sqrt "Sqrt"(Number) -> Number = |env, args| square_root(env, env.number(args.get(0))?);
};

/// Its sequence is fixed, so that a run can be repeated.
#[derive(Clone, Hash)]
pub struct Generator {
    state: i64,
}

pub static GENERATOR: Class = class("ГенераторСлучайныхЧисел", "RandomNumberGenerator", &[MEMBERS]);

const MEMBERS: &[Member] = bsl_members! {
    RandomNumber "СлучайноеЧисло"(; LowerBound, UpperBound) -> Number = random_number;
    New "Новый"(; Number) -> RandomNumberGenerator [constructor] = |env, args| {
        let state = env.integer_or(args, 0, 0)?;
        Ok(env.cx.heap.add(Generator { state }))
    };
};

fn random_number(env: &mut Env, args: Args) -> VmResult<Value> {
    let (least, most) = (env.integer_or(args, 0, 0)?, env.integer_or(args, 1, u32::MAX.into())?);
    if least < 0 || most < least {
        return Err(env.bad_argument(1));
    }
    let client = env.cx.client as u32;
    let Generator { state } = env.own_mut(args.this)?;
    *state = (fingerprint(&(client, *state)) >> 1) as i64;
    Ok(Value::Number((least + *state % (most - least + 1)).into()))
}

fn round(env: &mut Env, args: Args) -> VmResult<Value> {
    let (number, places) = (env.number(args.get(0))?, env.integer_or(args, 1, 0)?.clamp(-28, 28));
    let halves_down = RoundMode::of(args.get(2)) == Some(RoundMode::Round15as10) || *args.get(2) == 0.into();
    let strategy = if halves_down {
        RoundingStrategy::MidpointTowardZero
    } else {
        RoundingStrategy::MidpointAwayFromZero
    };
    env.cx.work(DIVISION_WORK);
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
    for value in args.values {
        if env.compare(value, best)? == wanted {
            best = value;
        }
    }
    Ok(best.clone())
}

fn power(env: &mut Env, args: Args) -> VmResult<Value> {
    let (base, exponent) = (env.number(args.get(0))?, env.number(args.get(1))?);
    if exponent == Decimal::new(5, 1) {
        return square_root(env, base);
    }
    if !exponent.fract().is_zero() {
        return Err(Stop::unsupported("Pow"));
    }
    let exponent = env.integer(args.get(1))?;
    env.cx.charge((exponent.unsigned_abs().min(u32::MAX.into()) as usize).saturating_mul(3))?;
    let power = (0..exponent.abs()).try_fold(Decimal::ONE, |power, _| power.checked_mul(base));
    let power = if exponent < 0 { power.and_then(|power| Decimal::ONE.checked_div(power)) } else { power };
    Ok(power.ok_or_else(overflow)?.into())
}

/// By Newton's method, to the 15 significant digits that the platform's floating point gives.
fn square_root(env: &mut Env, number: Decimal) -> VmResult<Value> {
    const ROUNDS: usize = 70;
    if number < Decimal::ZERO {
        return Err(env.bad_argument(1));
    }
    if number.is_zero() {
        return Ok(number.into());
    }
    env.cx.work(2 * ROUNDS * DIVISION_WORK);
    let improve = |root: Decimal, _| root.checked_add(number.checked_div(root)?)?.checked_div(Decimal::TWO);
    let root = (0..ROUNDS).try_fold(Decimal::ONE, improve);
    let root = root.and_then(|root| root.round_sf_with_strategy(15, RoundingStrategy::MidpointAwayFromZero));
    Ok(root.ok_or_else(overflow)?.normalize().into())
}
