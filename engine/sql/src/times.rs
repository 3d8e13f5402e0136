//! Functions of dates and times.

use super::{
    calendar::{DAY, Moment, Parts},
    errors::{Attempt, unsupported},
    numbers::{numeric, parse},
    run::Run,
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use txlab_store::relational::Value;
use txlab_syntax::sql::ast::{Operator, TimeFunction};

/// The work of reading a moment and writing one.
pub const MOMENT_WORK: usize = 120;

#[derive(Clone, Copy)]
enum Unit {
    Seconds(i64),
    Months(i64),
}

fn unit(name: &str) -> Attempt<Unit> {
    Ok(match name.strip_suffix('s').unwrap_or(name) {
        "second" | "sec" => Unit::Seconds(1),
        "minute" | "min" => Unit::Seconds(60),
        "hour" | "h" => Unit::Seconds(3600),
        "day" | "d" => Unit::Seconds(DAY),
        "week" => Unit::Seconds(7 * DAY),
        "month" | "mon" => Unit::Months(1),
        "quarter" => Unit::Months(3),
        "year" => Unit::Months(12),
        _ => return Err(unsupported(&format!("INTERVAL … {name}"))),
    })
}

fn moment(value: &Value) -> Attempt<Moment> {
    Moment::parse(&value.to_string()).ok_or_else(|| unsupported(&format!("DATE '{}'", value.abridged())))
}

pub fn value_of(moment: Moment) -> Value {
    moment.to_string().as_str().into()
}

fn shifted(moment: Moment, amount: Decimal, unit: Unit) -> Option<Moment> {
    let times = |size: i64| amount.checked_mul(size.into()).filter(Decimal::is_integer)?.to_i64();
    match unit {
        Unit::Months(size) => moment.plus_months(times(size)?),
        Unit::Seconds(size) => {
            Moment { is_date: moment.is_date && size >= DAY && amount.is_integer(), ..moment }
                .plus_seconds(times(size)?)
        }
    }
}

/// The patterns of `DATE_FORMAT` and of `TO_CHAR`, with the digits that each stands for.
fn fields(parts: Parts) -> [([&'static str; 2], String); 6] {
    [
        (["%Y", "YYYY"], format!("{:04}", parts.year)),
        (["%m", "MM"], format!("{:02}", parts.month)),
        (["%d", "DD"], format!("{:02}", parts.day)),
        (["%H", "HH24"], format!("{:02}", parts.hour)),
        (["%i", "MI"], format!("{:02}", parts.minute)),
        (["%s", "SS"], format!("{:02}", parts.second)),
    ]
}

impl Run<'_> {
    pub fn time_function(&self, function: TimeFunction, arguments: &[Value]) -> Attempt<Value> {
        self.spend(2 * MOMENT_WORK)?;
        let name = || arguments[0].to_string().to_lowercase();
        Ok(match function {
            TimeFunction::Today => value_of(Moment::at_clock(self.clock).date()),
            TimeFunction::Interval => return Err(unsupported("INTERVAL")),
            TimeFunction::FromEpoch => {
                if arguments.len() > 1 {
                    return Err(unsupported("FROM_UNIXTIME/TO_TIMESTAMP(…, format)"));
                }
                let moment = Moment { seconds: 0, is_date: false }.plus_seconds(self.whole(&arguments[0])?);
                value_of(moment.ok_or_else(|| unsupported("DATE > 9999"))?)
            }
            TimeFunction::LastDay => {
                let first = Parts { day: 1, ..moment(&arguments[0])?.date().parts() }.moment(true);
                first.and_then(|first| first.plus_months(1)?.plus_seconds(-DAY)).map_or(Value::Null, value_of)
            }
            TimeFunction::Shift => self.shift(arguments)?,
            TimeFunction::Days => Value::Int(
                (moment(&arguments[0])?.date().seconds - moment(&arguments[1])?.date().seconds) / DAY,
            ),
            TimeFunction::Between => match unit(&name())? {
                Unit::Seconds(size) => {
                    Value::Int((moment(&arguments[2])?.seconds - moment(&arguments[1])?.seconds) / size)
                }
                Unit::Months(_) => return Err(unsupported(&format!("TIMESTAMPDIFF({}, …)", name()))),
            },
            TimeFunction::Extract => {
                let moment = moment(&arguments[1])?;
                let parts = moment.parts();
                Value::Int(match name().as_str() {
                    "year" => parts.year,
                    "quarter" => (parts.month + 2) / 3,
                    "month" => parts.month,
                    "day" => parts.day,
                    "hour" => parts.hour,
                    "minute" => parts.minute,
                    "second" => parts.second,
                    // The epoch was on a Thursday.
                    "dow" => (moment.date().seconds / DAY + 4).rem_euclid(7),
                    "weekday" => (moment.date().seconds / DAY + 3).rem_euclid(7),
                    "dayofweek" => (moment.date().seconds / DAY + 4).rem_euclid(7) + 1,
                    "epoch" => moment.seconds,
                    other => return Err(unsupported(&format!("EXTRACT({other} FROM …)"))),
                })
            }
            TimeFunction::StartOf => {
                let moment = moment(&arguments[1])?.with_time();
                let midnight = moment.date().parts();
                let start = match unit(&name())? {
                    Unit::Seconds(size @ ..=DAY) => moment.plus_seconds(-moment.seconds.rem_euclid(size)),
                    Unit::Months(size) => {
                        Parts { month: midnight.month - (midnight.month - 1) % size, day: 1, ..midnight }
                            .moment(false)
                    }
                    Unit::Seconds(_) => None,
                };
                value_of(start.ok_or_else(|| unsupported(&format!("DATE_TRUNC('{}', …)", name())))?)
            }
            TimeFunction::Format => self.format(moment(&arguments[0])?, &arguments[1].to_string())?,
        })
    }

    fn shift(&self, arguments: &[Value]) -> Attempt<Value> {
        let unknown = || unsupported(&format!("INTERVAL '{}'", arguments[2].abridged()));
        let [start, factor, amount, name] = arguments else { return Err(unknown()) };
        let factor = numeric(self.engine, factor)?.number().unwrap_or_default();
        let written = format!("{amount} {name}").to_lowercase();
        let words: Vec<_> = written.split_whitespace().collect();
        let mut moment = moment(start)?;
        for term in words.chunks(2) {
            self.spend(MOMENT_WORK)?;
            let [amount, name] = term else { return Err(unknown()) };
            let amount = parse(amount).and_then(|amount| amount.number()?.checked_mul(factor));
            let amount =
                amount.filter(|amount| amount.is_integer() || !self.is_innodb()).ok_or_else(unknown)?;
            moment = shifted(moment, amount, unit(name)?).ok_or_else(unknown)?;
        }
        Ok(value_of(if self.is_innodb() { moment } else { moment.with_time() }))
    }

    fn format(&self, moment: Moment, pattern: &str) -> Attempt<Value> {
        self.spend_each(pattern.len(), 6)?;
        let is_mysqls = pattern.contains('%');
        let filled =
            fields(moment.parts()).iter().fold(pattern.to_owned(), |text, ([mysql, postgres], digits)| {
                text.replace(if is_mysqls { mysql } else { postgres }, digits)
            });
        if filled.contains(|c: char| c == '%' || !is_mysqls && c.is_ascii_alphabetic()) {
            return Err(unsupported(&format!("DATE_FORMAT/TO_CHAR(…, '{pattern}')")));
        }
        self.text_value(&filled)
    }

    /// PostgreSQL's days added to a date, or between two. `None` if neither value is a moment.
    pub fn date_arithmetic(&self, operator: Operator, left: &Value, right: &Value) -> Attempt<Option<Value>> {
        let read = |value: &Value| if let Value::Text(text) = value { Moment::parse(text) } else { None };
        let moments = (read(left), read(right));
        if moments == (None, None) {
            return Ok(None);
        }
        self.spend(2 * MOMENT_WORK)?;
        let date = |moment: Option<Moment>| moment.filter(|moment| moment.is_date && !self.is_innodb());
        let later = |date: Moment, days: i64| date.plus_seconds(days.saturating_mul(DAY)).map(value_of);
        let result = match (operator, date(moments.0), date(moments.1), left, right) {
            (Operator::Subtract, Some(late), Some(early), ..) => {
                Some(Value::Int((late.seconds - early.seconds) / DAY))
            }
            (Operator::Subtract, Some(date), _, _, Value::Int(days)) => later(date, days.saturating_neg()),
            (Operator::Add, Some(date), _, _, Value::Int(days))
            | (Operator::Add, _, Some(date), Value::Int(days), _) => later(date, *days),
            _ => None,
        };
        result.map(Some).ok_or_else(|| unsupported("TIMESTAMP ± x"))
    }
}
