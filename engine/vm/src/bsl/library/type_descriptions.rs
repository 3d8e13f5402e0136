//! `ОписаниеТипов` and its qualifiers.

use super::{
    Args, Class, Code, Env, Member, class,
    enumerations::{AllowedLength, AllowedSign, DateFractions, Enumerated},
    parameters,
};
use crate::{Stop, Type, TypeSet, Value, VmResult, bsl::api::Spelling, bsl_members};
use std::rc::Rc;

#[derive(Clone, PartialEq, Hash)]
pub struct NumberQualifiers {
    digits: u32,
    fraction_digits: u32,
    sign: AllowedSign,
}

#[derive(Clone, PartialEq, Hash)]
pub struct StringQualifiers {
    length: u32,
    allowed: AllowedLength,
}

#[derive(Clone, PartialEq, Hash)]
pub struct DateQualifiers {
    fractions: DateFractions,
}

pub static TYPE_DESCRIPTION: Class = class("ОписаниеТипов", "TypeDescription", &[MEMBERS])
    .shown_as("Описание типов", "Type description")
    .lacking(&[Spelling::new("КвалификаторыДвоичныхДанных", "BinaryDataQualifiers")]);
pub static NUMBER_QUALIFIERS: Class = class("КвалификаторыЧисла", "NumberQualifiers", &[OF_NUMBERS]);
pub static STRING_QUALIFIERS: Class = class("КвалификаторыСтроки", "StringQualifiers", &[OF_STRINGS]);
pub static DATE_QUALIFIERS: Class = class("КвалификаторыДаты", "DateQualifiers", &[OF_DATES]);

const MEMBERS: &[Member] = bsl_members! {
    AdjustValue "ПривестиЗначение"(; Value) -> Any = |env, args| env.adjust(&*set(env, args)?, args.get(0));
    ContainsType "СодержитТип"(Type) -> Boolean = |env, args| {
        let set = set(env, args)?;
        Ok(matches!(args.get(0), Value::Type(found) if set.types.contains(found)).into())
    };
    Types "Типы"() -> Array = |env, args| {
        let types = set(env, args)?.types.iter().cloned().map(Value::Type).collect();
        Ok(env.cx.heap.new_array(types))
    };
    NumberQualifiers "КвалификаторыЧисла" -> NumberQualifiers = |env, args| {
        let TypeSet { digits: (digits, fraction_digits), non_negative, .. } = *set(env, args)?;
        let sign = if non_negative { AllowedSign::Nonnegative } else { AllowedSign::Any };
        Ok(env.cx.heap.add(NumberQualifiers { digits, fraction_digits, sign }))
    };
    StringQualifiers "КвалификаторыСтроки" -> StringQualifiers = |env, args| {
        let length = set(env, args)?.length;
        Ok(env.cx.heap.add(StringQualifiers { length, allowed: AllowedLength::Variable }))
    };
    DateQualifiers "КвалификаторыДаты" -> DateQualifiers = |env, args| {
        let fractions = match *set(env, args)? {
            TypeSet { date_only: true, .. } => DateFractions::Date,
            TypeSet { time_only: true, .. } => DateFractions::Time,
            _ => DateFractions::DateTime,
        };
        Ok(env.cx.heap.add(DateQualifiers { fractions }))
    };
    New "Новый"(; Types, Qualifiers) -> TypeDescription [constructor, repeating] = construct;
};

const OF_NUMBERS: &[Member] = bsl_members! {
    Digits "Разрядность" -> Number = |env, args| Ok(number(env.own::<NumberQualifiers>(args.this)?.digits));
    FractionDigits "РазрядностьДробнойЧасти" -> Number =
        |env, args| Ok(number(env.own::<NumberQualifiers>(args.this)?.fraction_digits));
    AllowedSign "ДопустимыйЗнак" -> AllowedSign = |env, args| Ok(env.own::<NumberQualifiers>(args.this)?.sign.into());
    New "Новый"(; Digits, FractionDigits, AllowedSign) -> NumberQualifiers [constructor] = |env, args| {
        let (digits, fraction_digits) = (size(env, args, 0)?, size(env, args, 1)?);
        let sign = AllowedSign::of(args.get(2)).unwrap_or(AllowedSign::Any);
        Ok(env.cx.heap.add(NumberQualifiers { digits, fraction_digits, sign }))
    };
};

const OF_STRINGS: &[Member] = bsl_members! {
    Length "Длина" -> Number = |env, args| Ok(number(env.own::<StringQualifiers>(args.this)?.length));
    AllowedLength "ДопустимаяДлина" -> AllowedLength =
        |env, args| Ok(env.own::<StringQualifiers>(args.this)?.allowed.into());
    New "Новый"(; Length, AllowedLength) -> StringQualifiers [constructor] = |env, args| {
        let (length, allowed) = (size(env, args, 0)?, AllowedLength::of(args.get(1)));
        Ok(env.cx.heap.add(StringQualifiers { length, allowed: allowed.unwrap_or(AllowedLength::Variable) }))
    };
};

const OF_DATES: &[Member] = bsl_members! {
    DateFractions "ЧастиДаты" -> DateFractions = |env, args| Ok(env.own::<DateQualifiers>(args.this)?.fractions.into());
    New "Новый"(; DateFractions) -> DateQualifiers [constructor] = |env, args| {
        let fractions = DateFractions::of(args.get(0)).unwrap_or(DateFractions::DateTime);
        Ok(env.cx.heap.add(DateQualifiers { fractions }))
    };
};

fn set(env: &Env, args: Args) -> VmResult<Rc<TypeSet>> {
    env.own(args.this).cloned()
}

fn number(size: u32) -> Value {
    Value::Number(size.into())
}

fn size(env: &Env, args: Args, at: usize) -> VmResult<u32> {
    Ok(env.integer_or(args, at, 0)?.clamp(0, u32::MAX.into()) as u32)
}

/// The types in a text or an array.
fn listed_types(env: &mut Env, list: &Value) -> VmResult<Vec<Type>> {
    let Some(items) = env.cx.heap.array(list) else {
        return env.names(list)?.iter().map(|name| env.find_type(name)).collect();
    };
    let only_type = |item: &Value| {
        if let Value::Type(found) = item { Ok(found.clone()) } else { Err(env.bad_argument(1)) }
    };
    items.iter().map(only_type).collect()
}

fn construct(env: &mut Env, args: Args) -> VmResult<Value> {
    let (mut set, added, removed) = match env.cx.heap.get::<Rc<TypeSet>>(args.get(0)).cloned() {
        Some(original) => {
            ((*original).clone(), listed_types(env, args.get(1))?, listed_types(env, args.get(2))?)
        }
        None => (TypeSet::default(), listed_types(env, args.get(0))?, Vec::new()),
    };
    // With no repeats a set is short, so converting a value to it takes a bounded time.
    for new in added {
        env.cx.charge(set.types.len())?;
        if !set.types.contains(&new) {
            set.types.push(new);
        }
    }
    env.cx.charge(set.types.len().saturating_mul(removed.len()))?;
    set.types.retain(|kept| !removed.contains(kept));
    for argument in args.values {
        if let Some(&NumberQualifiers { digits, fraction_digits, sign }) = env.cx.heap.get(argument) {
            (set.digits, set.non_negative) = ((digits, fraction_digits), sign == AllowedSign::Nonnegative);
        } else if let Some(&StringQualifiers { length, allowed }) = env.cx.heap.get(argument) {
            if length > 0 && allowed == AllowedLength::Fixed {
                let name = env.cx.locale.pick("ДопустимаяДлина.Фиксированная", "AllowedLength.Fixed");
                return Err(Stop::unsupported(name));
            }
            set.length = length;
        } else if let Some(&DateQualifiers { fractions }) = env.cx.heap.get(argument) {
            (set.date_only, set.time_only) =
                (fractions == DateFractions::Date, fractions == DateFractions::Time);
        }
    }
    Ok(env.cx.heap.add(Rc::new(set)))
}
