//! Functions on dates.

use super::{Args, Env, Function};
use crate::{Date, Stop, Value, VmResult};

const WEEK: i64 = 7 * Date::DAY;

pub const FUNCTIONS: &[Function] = &[
    ("Дата", "Date", 1, 6, construct),
    ("ТекущаяДата", "CurrentDate", 0, 0, now),
    ("ТекущаяДатаСеанса", "CurrentSessionDate", 0, 0, now),
    ("ТекущаяУниверсальнаяДата", "CurrentUniversalDate", 0, 0, now),
    ("ПолучитьОперативнуюОтметкуВремени", "GetRealTimeTimestamp", 0, 0, now),
    // The virtual clock keeps universal time.
    ("УниверсальноеВремя", "ToUniversalTime", 1, 2, without_zone),
    ("МестноеВремя", "ToLocalTime", 1, 2, without_zone),
    (
        "ТекущаяУниверсальнаяДатаВМиллисекундах",
        "CurrentUniversalDateInMilliseconds",
        0,
        0,
        |env, _| Ok(Value::Number((env.cx.now().0 * 1000).into())),
    ),
    ("Год", "Year", 1, 1, |env, args| part(env, args, |date| date.parts()[0])),
    ("Месяц", "Month", 1, 1, |env, args| part(env, args, |date| date.parts()[1])),
    ("День", "Day", 1, 1, |env, args| part(env, args, |date| date.parts()[2])),
    ("Час", "Hour", 1, 1, |env, args| part(env, args, |date| date.parts()[3])),
    ("Минута", "Minute", 1, 1, |env, args| part(env, args, |date| date.parts()[4])),
    ("Секунда", "Second", 1, 1, |env, args| part(env, args, |date| date.parts()[5])),
    ("ДеньНедели", "WeekDay", 1, 1, |env, args| part(env, args, Date::weekday)),
    ("ДеньГода", "DayOfYear", 1, 1, |env, args| {
        part(env, args, |date| (date.0 - months(date, 12).0) / Date::DAY + 1)
    }),
    ("НеделяГода", "WeekOfYear", 1, 1, |env, args| {
        part(env, args, |date| date.0 / WEEK - months(date, 12).0 / WEEK + 1)
    }),
    ("НачалоМинуты", "BegOfMinute", 1, 1, |env, args| {
        moment(env, args, |date| seconds(date, 60).0)
    }),
    ("КонецМинуты", "EndOfMinute", 1, 1, |env, args| {
        moment(env, args, |date| seconds(date, 60).1)
    }),
    ("НачалоЧаса", "BegOfHour", 1, 1, |env, args| moment(env, args, |date| seconds(date, 3600).0)),
    ("КонецЧаса", "EndOfHour", 1, 1, |env, args| moment(env, args, |date| seconds(date, 3600).1)),
    ("НачалоДня", "BegOfDay", 1, 1, |env, args| {
        moment(env, args, |date| seconds(date, Date::DAY).0)
    }),
    ("КонецДня", "EndOfDay", 1, 1, |env, args| moment(env, args, |date| seconds(date, Date::DAY).1)),
    ("НачалоНедели", "BegOfWeek", 1, 1, |env, args| {
        moment(env, args, |date| seconds(date, WEEK).0)
    }),
    ("КонецНедели", "EndOfWeek", 1, 1, |env, args| {
        moment(env, args, |date| seconds(date, WEEK).1)
    }),
    ("НачалоМесяца", "BegOfMonth", 1, 1, |env, args| moment(env, args, |date| months(date, 1).0)),
    ("КонецМесяца", "EndOfMonth", 1, 1, |env, args| moment(env, args, |date| months(date, 1).1)),
    ("НачалоКвартала", "BegOfQuarter", 1, 1, |env, args| {
        moment(env, args, |date| months(date, 3).0)
    }),
    ("КонецКвартала", "EndOfQuarter", 1, 1, |env, args| {
        moment(env, args, |date| months(date, 3).1)
    }),
    ("НачалоГода", "BegOfYear", 1, 1, |env, args| moment(env, args, |date| months(date, 12).0)),
    ("КонецГода", "EndOfYear", 1, 1, |env, args| moment(env, args, |date| months(date, 12).1)),
    ("ДобавитьМесяц", "AddMonth", 2, 2, |env, args| {
        let date = env.date(args.get(0))?.add_months(env.integer(args.get(1))?);
        Ok(date.ok_or_else(|| env.bad_argument(2))?.into())
    }),
];

fn now(env: &mut Env, _: Args) -> VmResult<Value> {
    Ok(env.cx.now().into())
}

fn without_zone(env: &mut Env, args: Args) -> VmResult<Value> {
    if args.given(1) {
        return Err(Stop::unsupported(&env.text(args.get(1))?));
    }
    Ok(env.date(args.get(0))?.into())
}

fn construct(env: &mut Env, args: Args) -> VmResult<Value> {
    if args.0.len() < 3 {
        return Ok(env.date(args.get(0))?.into());
    }
    let mut parts = [0; 6];
    for (at, part) in parts.iter_mut().enumerate() {
        *part = env.integer_or(args, at, 0)?;
    }
    Ok(env.date(&Date::from_parts(parts).map(Value::Date).unwrap_or_default())?.into())
}

fn part(env: &mut Env, args: Args, part: fn(Date) -> i64) -> VmResult<Value> {
    Ok(Value::Number(part(env.date(args.get(0))?).into()))
}

fn moment(env: &mut Env, args: Args, moment: fn(Date) -> i64) -> VmResult<Value> {
    Ok(Date(moment(env.date(args.get(0))?).min(Date::LAST.0)).into())
}

/// The first and last seconds of the period of this many seconds that holds the date.
fn seconds(date: Date, length: i64) -> (i64, i64) {
    let start = date.0 - date.0 % length;
    (start, start + length - 1)
}

/// The same for a period of this many months.
fn months(date: Date, length: i64) -> (i64, i64) {
    let [year, month, ..] = date.parts();
    let first = month - (month - 1) % length;
    let start = Date::from_parts([year, first, 1, 0, 0, 0]).unwrap_or_default().0;
    let days: i64 = (first..first + length).map(|month| Date::days_in_month(year, month)).sum();
    (start, start + days * Date::DAY - 1)
}
