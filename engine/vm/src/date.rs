//! Dates of the proleptic Gregorian calendar, to the second.

/// Seconds since the start of year 1, which is BSL's empty date.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(pub i64);

impl Date {
    pub const DAY: i64 = 86_400;
    /// Where the virtual clock starts: noon on 15 January 2025.
    pub const START: Self = Self(739_265 * Self::DAY + 12 * 3600);
    /// The last second of year 9999.
    pub const LAST: Self = Self(3_652_059 * Self::DAY - 1);

    /// From year, month, day, hour, minute and second, if there is such a moment.
    pub fn from_parts([year, month, day, hour, minute, second]: [i64; 6]) -> Option<Self> {
        let valid = (1..=9999).contains(&year)
            && (1..=12).contains(&month)
            && (1..=Self::days_in_month(year, month)).contains(&day)
            && (0..24).contains(&hour)
            && (0..60).contains(&minute)
            && (0..60).contains(&second);
        valid.then(|| {
            let months: i64 = (1..month).map(|month| Self::days_in_month(year, month)).sum();
            Self((days_before(year) + months + day - 1) * Self::DAY + hour * 3600 + minute * 60 + second)
        })
    }

    /// From `ГГГГММДД[ччмм[сс]]`, ignoring any separators. All zeros are the empty date.
    pub fn from_digits(text: &str) -> Option<Self> {
        let digits: Vec<i64> = text.chars().filter_map(|c| c.to_digit(10)).map(i64::from).collect();
        if !matches!(digits.len(), 8 | 12 | 14) {
            return None;
        }
        let part = |from, count| digits.iter().skip(from).take(count).fold(0, |sum, digit| sum * 10 + digit);
        match [part(0, 4), part(4, 2), part(6, 2), part(8, 2), part(10, 2), part(12, 2)] {
            [0, 0, 0, 0, 0, 0] => Some(Self(0)),
            parts => Self::from_parts(parts),
        }
    }

    /// Year, month, day, hour, minute and second.
    pub fn parts(self) -> [i64; 6] {
        let seconds = self.0.clamp(0, Self::LAST.0);
        let (days, time) = (seconds / Self::DAY, seconds % Self::DAY);
        let mut year = days / 366 + 1;
        while days_before(year + 1) <= days {
            year += 1;
        }
        let (mut month, mut day) = (1, days - days_before(year));
        while day >= Self::days_in_month(year, month) {
            day -= Self::days_in_month(year, month);
            month += 1;
        }
        [year, month, day + 1, time / 3600, time / 60 % 60, time % 60]
    }

    /// A day that the new month lacks becomes its last.
    pub fn add_months(self, count: i64) -> Option<Self> {
        let [year, month, day, hour, minute, second] = self.parts();
        let months = count.checked_add(year * 12 + month - 1)?;
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
        Self::from_parts([year, month, day.min(Self::days_in_month(year, month)), hour, minute, second])
    }

    /// Monday is 1.
    pub fn weekday(self) -> i64 {
        self.0 / Self::DAY % 7 + 1
    }

    pub fn days_in_month(year: i64, month: i64) -> i64 {
        match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }
}

fn days_before(year: i64) -> i64 {
    let years = year - 1;
    years * 365 + years / 4 - years / 100 + years / 400
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_are_the_dates_that_they_name() {
        assert_eq!(Date::START.parts(), [2025, 1, 15, 12, 0, 0]);
        assert_eq!(Date::START.weekday(), 3);
        assert_eq!(Date::from_digits("9999-12-31 23:59:59"), Some(Date::LAST));
        assert_eq!(Date::from_digits("19000229"), None);
    }
}
