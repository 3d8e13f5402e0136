//! Functions on dates.

use super::{Args, Code, Env, Member, cost, parameters};
use crate::{Date, Stop, Value, VmResult, bsl_members};

const WEEK: i64 = 7 * Date::DAY;

pub const FUNCTIONS: &[Member] = bsl_members! {
    Date "Дата"(Value; Month, Day, Hour, Minute, Second) -> Date = construct;
    CurrentDate "ТекущаяДата"() -> Date = now;
    CurrentSessionDate "ТекущаяДатаСеанса"() -> Date = now;
    CurrentUniversalDate "ТекущаяУниверсальнаяДата"() -> Date = now;
    GetRealTimeTimestamp "ПолучитьОперативнуюОтметкуВремени"() -> Date = now;
    // The virtual clock keeps universal time.
    ToUniversalTime "УниверсальноеВремя"(Date; TimeZone) -> Date = without_zone;
    ToLocalTime "МестноеВремя"(Date; TimeZone) -> Date = without_zone;
    CurrentUniversalDateInMilliseconds "ТекущаяУниверсальнаяДатаВМиллисекундах"() -> Number =
        |env, _| Ok(Value::Number((env.cx.now().0 * 1000).into()));
    Year "Год"(Date) -> Number = |env, args| calendar(env, args, |[year, ..]| year);
    Month "Месяц"(Date) -> Number = |env, args| calendar(env, args, |[_, month, ..]| month);
    Day "День"(Date) -> Number = |env, args| calendar(env, args, |[_, _, day, ..]| day);
    Hour "Час"(Date) -> Number = |env, args| calendar(env, args, |[.., hour, _, _]| hour);
    Minute "Минута"(Date) -> Number = |env, args| calendar(env, args, |[.., minute, _]| minute);
    Second "Секунда"(Date) -> Number = |env, args| calendar(env, args, |[.., second]| second);
    WeekDay "ДеньНедели"(Date) -> Number = |env, args| part(env, args, Date::weekday);
    DayOfYear "ДеньГода"(Date) -> Number = |env, args| part(env, args, |date| (date.0 - months(date, 12).first) / Date::DAY + 1);
    WeekOfYear "НеделяГода"(Date) -> Number =
        |env, args| part(env, args, |date| date.0 / WEEK - months(date, 12).first / WEEK + 1);
    BegOfMinute "НачалоМинуты"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, 60).first);
    EndOfMinute "КонецМинуты"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, 60).last);
    BegOfHour "НачалоЧаса"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, 3600).first);
    EndOfHour "КонецЧаса"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, 3600).last);
    BegOfDay "НачалоДня"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, Date::DAY).first);
    EndOfDay "КонецДня"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, Date::DAY).last);
    BegOfWeek "НачалоНедели"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, WEEK).first);
    EndOfWeek "КонецНедели"(Date) -> Date = |env, args| moment(env, args, |date| seconds(date, WEEK).last);
    BegOfMonth "НачалоМесяца"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 1).first);
    EndOfMonth "КонецМесяца"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 1).last);
    BegOfQuarter "НачалоКвартала"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 3).first);
    EndOfQuarter "КонецКвартала"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 3).last);
    BegOfYear "НачалоГода"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 12).first);
    EndOfYear "КонецГода"(Date) -> Date = |env, args| moment(env, args, |date| months(date, 12).last);
    AddMonth "ДобавитьМесяц"(Date, Count) -> Date = |env, args| {
        let date = argument(env, args)?.add_months(env.integer(args.get(1))?);
        Ok(date.ok_or_else(|| env.bad_argument(2))?.into())
    };
};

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
    if args.values.len() < 3 {
        return Ok(env.date(args.get(0))?.into());
    }
    let mut parts = [0; 6];
    for (at, part) in parts.iter_mut().enumerate() {
        *part = env.integer_or(args, at, 0)?;
    }
    Ok(env.date(&Date::from_parts(parts).map(Value::Date).unwrap_or_default())?.into())
}

/// The first argument, which is about to be split into its parts.
fn argument(env: &Env, args: Args) -> VmResult<Date> {
    env.cx.work(cost::CALL);
    env.date(args.get(0))
}

fn part(env: &Env, args: Args, part: impl Fn(Date) -> i64) -> VmResult<Value> {
    Ok(Value::Number(part(argument(env, args)?).into()))
}

fn calendar(env: &Env, args: Args, pick: fn([i64; 6]) -> i64) -> VmResult<Value> {
    part(env, args, |date| pick(date.parts()))
}

fn moment(env: &Env, args: Args, moment: fn(Date) -> i64) -> VmResult<Value> {
    Ok(Date(moment(argument(env, args)?).min(Date::LAST.0)).into())
}

/// A period, by its first and last seconds.
struct Period {
    first: i64,
    last: i64,
}

/// The period of this many seconds that holds the date.
fn seconds(date: Date, length: i64) -> Period {
    let first = date.0 - date.0 % length;
    Period { first, last: first + length - 1 }
}

/// The same for a period of this many months.
fn months(date: Date, length: i64) -> Period {
    let [year, month, ..] = date.parts();
    let month = month - (month - 1) % length;
    let first = Date::from_parts([year, month, 1, 0, 0, 0]).unwrap_or_default().0;
    let days: i64 = (month..month + length).map(|month| Date::days_in_month(year, month)).sum();
    Period { first, last: first + days * Date::DAY - 1 }
}
