//! Time as the database stores it: seconds since 1970, in UTC.

use time::{Date, OffsetDateTime, format_description::well_known::Rfc3339, macros::format_description};
use txlab_syntax::Message;

pub const MINUTE: i64 = 60;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

pub fn now() -> i64 {
    OffsetDateTime::now_utc().unix_timestamp()
}

pub fn now_millis() -> i64 {
    let now = OffsetDateTime::now_utc();
    now.unix_timestamp() * 1000 + i64::from(now.millisecond())
}

fn moment(time: i64) -> OffsetDateTime {
    OffsetDateTime::from_unix_timestamp(time).unwrap_or(OffsetDateTime::UNIX_EPOCH)
}

/// `2026-03-01`
pub fn date(time: i64) -> String {
    moment(time).date().to_string()
}

/// `1 Mar 2026` for `2026-03-01`.
pub fn in_english(date: &str) -> Option<String> {
    let date = Date::parse(date, format_description!("[year]-[month]-[day]")).ok()?;
    date.format(format_description!("[day padding:none] [month repr:short] [year]")).ok()
}

/// `2026-03-01T09:30:00Z`
pub fn timestamp(time: i64) -> String {
    moment(time).format(&Rfc3339).unwrap_or_default()
}

/// How long ago it was, which is true in every time zone.
pub fn ago(time: i64) -> Message {
    match now() - time {
        ..MINUTE => Message::new("server-just-now"),
        age @ ..HOUR => Message::new("server-minutes-ago").with("count", age / MINUTE),
        age @ ..DAY => Message::new("server-hours-ago").with("count", age / HOUR),
        age => Message::new("server-days-ago").with("count", age / DAY),
    }
}
