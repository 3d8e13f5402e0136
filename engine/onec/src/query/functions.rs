//! The scalar functions of the query language.

use super::{
    Run,
    bind::{Op, Scope, Term, written},
};
use crate::{
    values::{Handle, cell, value},
    words::Word,
};
use rust_decimal::{RoundingStrategy, prelude::ToPrimitive};
use txlab_base::Case;
use txlab_store::managed::Cell;
use txlab_syntax::query::{Expr, FUNCTIONS, Function};
use txlab_vm::{Date, Stop, VmResult, bsl::plain_text};

/// The length of a period: so many seconds, or so many months.
#[derive(Clone, Copy)]
enum Unit {
    Seconds(i64),
    Months(i64),
}

impl Unit {
    /// The code of a unit as an argument: seconds are positive and months negative.
    fn code(word: Word) -> Option<i64> {
        Some(match word {
            Word::Second => 1,
            Word::Minute => 60,
            Word::Hour => 3600,
            Word::Day => Date::DAY,
            Word::Week => 7 * Date::DAY,
            Word::Month => -1,
            Word::Quarter => -3,
            Word::HalfYear => -6,
            Word::Year => -12,
            _ => return None,
        })
    }

    fn from_code(code: i64) -> Self {
        if code > 0 { Self::Seconds(code) } else { Self::Months(-code) }
    }

    /// The number of the period that holds a date.
    fn index(self, date: i64) -> i64 {
        match (self, Date(date).parts()) {
            (Self::Seconds(length), _) => date / length,
            (Self::Months(length), [year, month, ..]) => (year * 12 + month - 1) / length,
        }
    }

    fn start(self, index: i64) -> Option<i64> {
        match self {
            Self::Seconds(length) => Some(index * length),
            Self::Months(length) => {
                Some(Date::from_parts([index * length / 12, index * length % 12 + 1, 1, 0, 0, 0])?.0)
            }
        }
    }

    fn add(self, date: i64, count: i64) -> Option<i64> {
        let moved = match self {
            Self::Seconds(length) => date.checked_add(count.checked_mul(length)?)?,
            Self::Months(length) => Date(date).add_months(count.checked_mul(length)?)?.0,
        };
        (0..=Date::LAST.0).contains(&moved).then_some(moved)
    }
}

/// Finds the start of the period, such as a day, that holds a date. `None` if the word names no period.
pub fn period_start(word: Word) -> Option<impl Fn(i64) -> i64> {
    let unit = Unit::from_code(Unit::code(word)?);
    Some(move |date| unit.start(unit.index(date)).unwrap_or(date))
}

impl Run<'_> {
    fn wrong_call(&self, function: Function) -> Stop {
        let (russian, english) = FUNCTIONS[function as usize];
        self.wrong_operands(self.locale.pick(russian, english))
    }

    pub fn bind_call(&mut self, function: Function, arguments: &[Expr], scope: &Scope) -> VmResult<Term> {
        use Function::*;
        let (counts, unit_index) = match function {
            Type | ValueType => {
                let (russian, english) = FUNCTIONS[function as usize];
                return Err(Stop::unsupported(self.locale.pick(russian, english)));
            }
            RecordAutoNumber => (0..=0, None),
            IsNull | Round | Left | Right | StrFind => (2..=2, None),
            Substring => (3..=3, None),
            DateTime => (3..=6, None),
            BeginOfPeriod | EndOfPeriod => (2..=2, Some(1)),
            DateAdd => (3..=3, Some(1)),
            DateDiff => (3..=3, Some(2)),
            _ => (1..=1, None),
        };
        if !counts.contains(&arguments.len()) {
            return Err(self.wrong_call(function));
        }
        let mut bind = |(index, argument): (usize, &Expr)| match argument {
            Expr::Path(path) if function == Value => {
                let found =
                    self.base.predefined(&path.iter().map(|name| name.key.as_str()).collect::<Vec<_>>());
                found
                    .as_ref()
                    .and_then(cell)
                    .map(Term::constant)
                    .ok_or_else(|| self.wrong_operands(&written(path)))
            }
            Expr::Path(path) if unit_index == Some(index) => {
                let code = Word::find(&path[0].key)
                    .and_then(Unit::code)
                    .ok_or_else(|| Stop::unsupported(&written(path)))?;
                Ok(Term::constant(Cell::Number(code.into())))
            }
            _ if function == Value || unit_index == Some(index) => Err(self.wrong_call(function)),
            _ => self.bind(argument, scope),
        };
        let mut terms = arguments.iter().enumerate().map(&mut bind).collect::<VmResult<Vec<_>>>()?;
        Ok(if function == Value { terms.remove(0) } else { Term::new(Op::Call(function), terms) })
    }

    /// No argument is NULL.
    pub fn call(&self, function: Function, values: &[Cell]) -> VmResult<Cell> {
        self.try_call(function, values).ok_or_else(|| self.wrong_call(function))
    }

    fn try_call(&self, function: Function, values: &[Cell]) -> Option<Cell> {
        use Function::*;
        let integer = |index: usize| values.get(index)?.as_number()?.to_i64();
        let number = |number: i64| Cell::Number(number.into());
        let unit = |index| integer(index).map(Unit::from_code);
        Some(match (function, values) {
            (Presentation | RefPresentation | Text, [shown]) => {
                Cell::text(&match Handle::of(&value(shown)) {
                    Some(Handle::Ref(reference)) => self.base.read_text(self.data, self.sight, reference),
                    Some(Handle::Member(_, member)) => member.text(self.locale).to_owned(),
                    _ if function == RefPresentation => return Some(shown.clone()),
                    _ => plain_text(&value(shown), self.locale),
                })
            }
            (Substring, [Cell::Text(text), ..]) => {
                let [start, length] = [integer(1)?.max(1) - 1, integer(2)?]
                    .map(|count| count.clamp(0, u32::MAX.into()) as usize);
                Cell::text(&text.chars().skip(start).take(length).collect::<String>())
            }
            (Left | Right, [Cell::Text(text), _]) => {
                let length = usize::try_from(integer(1)?).ok()?;
                let skipped = if function == Left { 0 } else { text.chars().count().saturating_sub(length) };
                Cell::text(&text.chars().skip(skipped).take(length).collect::<String>())
            }
            (StrFind, [Cell::Text(text), Cell::Text(part)]) => {
                let text = text.lower();
                number(text.find(&part.lower()).map_or(0, |at| text[..at].chars().count() as i64 + 1))
            }
            (Uuid, [Cell::Ref(reference)]) => cell(&Handle::Uuid(reference.id).into())?,
            (StringLength, [Cell::Text(text)]) => Cell::integer(text.chars().count() as u64),
            (Upper, [Cell::Text(text)]) => Cell::text(&text.upper()),
            (Lower, [Cell::Text(text)]) => Cell::text(&text.lower()),
            (TrimAll, [Cell::Text(text)]) => Cell::text(text.trim()),
            (Int, [Cell::Number(given)]) => Cell::Number(given.trunc()),
            (Round, [Cell::Number(given), _]) => Cell::Number(given.round_dp_with_strategy(
                integer(1)?.try_into().ok()?,
                RoundingStrategy::MidpointAwayFromZero,
            )),
            (DateTime, _) => {
                Cell::Date(Date::from_parts(std::array::from_fn(|index| integer(index).unwrap_or(0)))?.0)
            }
            (Year | Month | Day | Hour | Minute | Second, [Cell::Date(date)]) => {
                let part =
                    [Year, Month, Day, Hour, Minute, Second].iter().position(|&each| each == function)?;
                number(Date(*date).parts()[part])
            }
            (Quarter, [Cell::Date(date)]) => number((Date(*date).parts()[1] + 2) / 3),
            (WeekDay, [Cell::Date(date)]) => number(Date(*date).weekday()),
            (BeginOfPeriod, [Cell::Date(date), _]) => Cell::Date(unit(1)?.start(unit(1)?.index(*date))?),
            (EndOfPeriod, [Cell::Date(date), _]) => {
                Cell::Date(unit(1)?.start(unit(1)?.index(*date) + 1).map_or(Date::LAST.0, |next| next - 1))
            }
            (DateAdd, [Cell::Date(date), ..]) => Cell::Date(unit(1)?.add(*date, integer(2)?)?),
            (DateDiff, [Cell::Date(from), Cell::Date(to), _]) => {
                number(unit(2)?.index(*to) - unit(2)?.index(*from))
            }
            _ => return None,
        })
    }

    /// `ПОДОБНО`, with `%`, `_` and sets such as `[^а-я]`.
    pub fn like(&mut self, text: &str, pattern: &str, escape: Option<char>) -> VmResult<bool> {
        let text: Vec<char> = text.lower().chars().collect();
        let pattern = pattern.lower();
        let mut pattern = pattern.chars();
        // Which prefixes of the text match the pattern so far.
        let mut reached = vec![false; text.len() + 1];
        reached[0] = true;
        while let Some(sign) = pattern.next() {
            let (is_negated, set): (bool, Vec<char>) = match sign {
                _ if Some(sign) == escape => (false, pattern.next().into_iter().collect()),
                '%' => {
                    self.spend(text.len() / 8 + 1)?;
                    (1..=text.len()).for_each(|end| reached[end] |= reached[end - 1]);
                    continue;
                }
                '_' => (true, Vec::new()),
                '[' => {
                    let is_negated = pattern.as_str().starts_with('^');
                    (
                        is_negated,
                        pattern.by_ref().skip(is_negated.into()).take_while(|&next| next != ']').collect(),
                    )
                }
                _ => (false, vec![sign]),
            };
            self.spend((text.len() / 8 + 1).saturating_mul(set.len() + 1))?;
            let is_listed = |found: char| {
                set.contains(&found)
                    || set.windows(3).any(|range| range[1] == '-' && (range[0]..=range[2]).contains(&found))
            };
            for end in (1..=text.len()).rev() {
                reached[end] = reached[end - 1] && is_listed(text[end - 1]) != is_negated;
            }
            reached[0] = false;
        }
        Ok(reached[text.len()])
    }
}
