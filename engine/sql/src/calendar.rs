//! Dates and times, which values hold as ISO text. There are no time zones, and no fractions of a second.

use std::fmt;

pub const DAY: i64 = 86_400;

/// From 1 January of the year 1 to that of 1970.
const DAYS_BEFORE_EPOCH: i64 = 719_162;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment {
    /// Since the start of 1970.
    pub seconds: i64,
    /// It is a date with no time of day.
    pub is_date: bool,
}

/// A moment as it is written. It may be one that does not exist.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Parts {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
}

fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The day on which a year begins, counted from 1970.
fn first_day(year: i64) -> i64 {
    let before = year - 1;
    before * 365 + before / 4 - before / 100 + before / 400 - DAYS_BEFORE_EPOCH
}

impl Parts {
    /// Reads `2025-01-31`, with or without `10:30` or `10:30:00`. Also says whether it is a date alone.
    pub fn parse(text: &str) -> Option<(Self, bool)> {
        if text.len() > "2025-01-31 10:30:00".len() || text.as_bytes().get(4) != Some(&b'-') {
            return None;
        }
        let (date, time) =
            text.split_once([' ', 'T']).map_or((text, None), |(date, time)| (date, Some(time)));
        let numbers = |text: &str, separator| {
            text.split(separator)
                .map(|part| part.parse::<u16>().ok().map(i64::from))
                .collect::<Option<Vec<_>>>()
        };
        let [year, month, day] = numbers(date, '-')?[..] else { return None };
        let (hour, minute, second) = match numbers(time.unwrap_or("0:0"), ':')?[..] {
            [hour, minute] => (hour, minute, 0),
            [hour, minute, second] => (hour, minute, second),
            _ => return None,
        };
        Some((Self { year, month, day, hour, minute, second }, time.is_none()))
    }

    pub fn moment(self, is_date: bool) -> Option<Moment> {
        let Self { year, month, day, hour, minute, second } = self;
        let exists = (1..=9999).contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in_month(year, month)).contains(&day)
            && hour < 24
            && minute < 60
            && second < 60;
        exists.then(|| {
            let days =
                first_day(year) + (1..month).map(|earlier| days_in_month(year, earlier)).sum::<i64>() + day
                    - 1;
            Moment { seconds: days * DAY + hour * 3600 + minute * 60 + second, is_date }
        })
    }
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        Parts::parse(text).and_then(|(parts, is_date)| parts.moment(is_date))
    }

    /// The lab's day starts at a fixed moment, so that every run gives the same result.
    pub fn at_clock(clock: u32) -> Self {
        Self { seconds: first_day(2025) * DAY + 9 * 3600 + i64::from(clock), is_date: false }
    }

    pub fn date(self) -> Self {
        Self { seconds: self.seconds - self.seconds.rem_euclid(DAY), is_date: true }
    }

    pub fn with_time(self) -> Self {
        Self { is_date: false, ..self }
    }

    pub fn parts(self) -> Parts {
        let (days, time) = (self.seconds.div_euclid(DAY), self.seconds.rem_euclid(DAY));
        let mut year = 1 + (days + DAYS_BEFORE_EPOCH) / 366;
        while first_day(year + 1) <= days {
            year += 1;
        }
        let (mut month, mut day) = (1, 1 + days - first_day(year));
        while day > days_in_month(year, month) {
            (month, day) = (month + 1, day - days_in_month(year, month));
        }
        Parts { year, month, day, hour: time / 3600, minute: time / 60 % 60, second: time % 60 }
    }

    /// `None` beyond the years 1 to 9999.
    pub fn plus_seconds(self, seconds: i64) -> Option<Self> {
        let seconds = self.seconds.checked_add(seconds)?;
        (first_day(1) * DAY..first_day(10_000) * DAY).contains(&seconds).then_some(Self { seconds, ..self })
    }

    /// A day that the new month lacks becomes its last.
    pub fn plus_months(self, months: i64) -> Option<Self> {
        let parts = self.parts();
        let total = (parts.year * 12 + parts.month - 1).checked_add(months)?;
        let (year, month) = (total.div_euclid(12), total.rem_euclid(12) + 1);
        Parts { year, month, day: parts.day.min(days_in_month(year, month)), ..parts }.moment(self.is_date)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { year, month, day, hour, minute, second } = self.parts();
        write!(formatter, "{year:04}-{month:02}-{day:02}")?;
        if self.is_date { Ok(()) } else { write!(formatter, " {hour:02}:{minute:02}:{second:02}") }
    }
}
