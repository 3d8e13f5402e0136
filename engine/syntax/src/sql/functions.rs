//! The functions that the simulator has, each declared once.

use super::{
    SqlDialect,
    ast::{Aggregate, LockCall, Operator, SessionFunction, TextFunction, TimeFunction, WindowFunction},
};
use std::ops::RangeInclusive;

#[derive(Debug, Clone)]
pub struct Signature {
    /// Separated by spaces.
    pub names: &'static str,
    pub callee: Callee,
    pub arguments: RangeInclusive<usize>,
    /// The one server that has it, if the other does not.
    pub only: Option<SqlDialect>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Operator(Operator),
    /// An operator that takes the first two arguments the other way round.
    Swapped(Operator),
    /// `YEAR(x)` and the like.
    PartOfTime(&'static str),
    /// `DATE_ADD` and `DATE_SUB`.
    Shift(Operator),
    Date,
    Lock(LockCall),
    Aggregate(Aggregate),
    Listing,
    Window(WindowFunction),
}

const ANY: usize = usize::MAX;

const fn both(names: &'static str, callee: Callee, arguments: RangeInclusive<usize>) -> Signature {
    Signature { names, callee, arguments, only: None }
}

const fn mysql(names: &'static str, callee: Callee, arguments: RangeInclusive<usize>) -> Signature {
    Signature { names, callee, arguments, only: Some(SqlDialect::MySql) }
}

const fn postgres(names: &'static str, callee: Callee, arguments: RangeInclusive<usize>) -> Signature {
    Signature { names, callee, arguments, only: Some(SqlDialect::Postgres) }
}

const fn plain(operator: Operator) -> Callee {
    Callee::Operator(operator)
}

const fn text(function: TextFunction) -> Callee {
    plain(Operator::Text(function))
}

const fn time(function: TimeFunction) -> Callee {
    plain(Operator::Time(function))
}

const fn session(function: SessionFunction) -> Callee {
    plain(Operator::Session(function))
}

/// A name may stand twice, once for each server.
pub const FUNCTIONS: &[Signature] = &[
    both("COALESCE", plain(Operator::Coalesce), 1..=ANY),
    mysql("IFNULL NVL", plain(Operator::Coalesce), 2..=2),
    both("NULLIF", plain(Operator::NullIf), 2..=2),
    mysql("IF", plain(Operator::Case), 3..=3),
    mysql("ISNULL", plain(Operator::IsNull), 1..=1),
    mysql("GREATEST", plain(Operator::Greatest), 2..=ANY),
    mysql("LEAST", plain(Operator::Least), 2..=ANY),
    postgres("GREATEST", plain(Operator::Greatest), 1..=ANY),
    postgres("LEAST", plain(Operator::Least), 1..=ANY),
    both("ABS", plain(Operator::Abs), 1..=1),
    both("SIGN", plain(Operator::Sign), 1..=1),
    both("MOD", plain(Operator::Remainder), 2..=2),
    postgres("DIV", plain(Operator::Quotient), 2..=2),
    both("ROUND", plain(Operator::Round), 1..=2),
    mysql("TRUNCATE", plain(Operator::Truncate), 2..=2),
    postgres("TRUNC", plain(Operator::Truncate), 1..=2),
    both("FLOOR", plain(Operator::Floor), 1..=1),
    both("CEIL CEILING", plain(Operator::Ceiling), 1..=1),
    both("POWER POW", plain(Operator::Power), 2..=2),
    both("SQRT", plain(Operator::SquareRoot), 1..=1),
    mysql("RAND", plain(Operator::Random), 0..=1),
    postgres("RANDOM", plain(Operator::Random), 0..=0),
    mysql("UUID", plain(Operator::Uuid), 0..=0),
    postgres("GEN_RANDOM_UUID", plain(Operator::Uuid), 0..=0),
    postgres("GENERATE_SERIES", plain(Operator::Series), 2..=3),
    mysql("CONCAT", plain(Operator::Join), 1..=ANY),
    postgres("CONCAT", plain(Operator::Concat), 1..=ANY),
    both("CONCAT_WS", text(TextFunction::JoinWith), 2..=ANY),
    both("LOWER", plain(Operator::Lower), 1..=1),
    both("UPPER", plain(Operator::Upper), 1..=1),
    mysql("LCASE", plain(Operator::Lower), 1..=1),
    mysql("UCASE", plain(Operator::Upper), 1..=1),
    both("CHAR_LENGTH CHARACTER_LENGTH", plain(Operator::Length), 1..=1),
    both("OCTET_LENGTH", text(TextFunction::Bytes), 1..=1),
    mysql("LENGTH", text(TextFunction::Bytes), 1..=1),
    postgres("LENGTH", plain(Operator::Length), 1..=1),
    both("TRIM", text(TextFunction::Trim), 1..=2),
    postgres("BTRIM", text(TextFunction::Trim), 1..=2),
    both("LTRIM", text(TextFunction::TrimStart), 1..=2),
    both("RTRIM", text(TextFunction::TrimEnd), 1..=2),
    both("SUBSTRING SUBSTR", text(TextFunction::Substring), 2..=3),
    mysql("MID", text(TextFunction::Substring), 2..=3),
    both("LEFT", text(TextFunction::Left), 2..=2),
    both("RIGHT", text(TextFunction::Right), 2..=2),
    both("REPLACE", text(TextFunction::Replace), 3..=3),
    both("REPEAT", text(TextFunction::Repeat), 2..=2),
    both("REVERSE", text(TextFunction::Reverse), 1..=1),
    both("LPAD", text(TextFunction::PadStart), 2..=3),
    both("RPAD", text(TextFunction::PadEnd), 2..=3),
    mysql("INSTR", text(TextFunction::Position), 2..=2),
    postgres("STRPOS", text(TextFunction::Position), 2..=2),
    mysql("LOCATE", Callee::Swapped(Operator::Text(TextFunction::Position)), 2..=3),
    postgres("SPLIT_PART", text(TextFunction::SplitPart), 3..=3),
    mysql("SUBSTRING_INDEX", text(TextFunction::SubstringIndex), 3..=3),
    mysql("STRCMP", text(TextFunction::Compare), 2..=2),
    both("ASCII", text(TextFunction::Ascii), 1..=1),
    postgres("INITCAP", text(TextFunction::Capitalise), 1..=1),
    both("FORMAT", text(TextFunction::Fill), 1..=ANY),
    mysql("FIELD", text(TextFunction::Field), 2..=ANY),
    mysql("FIND_IN_SET", text(TextFunction::FindInSet), 2..=2),
    // `SHOW CREATE TABLE` has it on every `JSON` column.
    both("JSON_VALID", text(TextFunction::IsJson), 1..=1),
    postgres("HASHTEXT", plain(Operator::HashText), 1..=1),
    both("NOW CURRENT_TIMESTAMP LOCALTIMESTAMP", plain(Operator::Now), 0..=1),
    mysql("SYSDATE UTC_TIMESTAMP", plain(Operator::Now), 0..=1),
    postgres("CLOCK_TIMESTAMP STATEMENT_TIMESTAMP TRANSACTION_TIMESTAMP", plain(Operator::Now), 0..=0),
    mysql("CURDATE CURRENT_DATE UTC_DATE", time(TimeFunction::Today), 0..=0),
    both("DATE", Callee::Date, 1..=1),
    mysql("DATE_ADD ADDDATE", Callee::Shift(Operator::Add), 2..=2),
    mysql("DATE_SUB SUBDATE", Callee::Shift(Operator::Subtract), 2..=2),
    mysql("LAST_DAY", time(TimeFunction::LastDay), 1..=1),
    mysql("DATEDIFF", time(TimeFunction::Days), 2..=2),
    mysql("DATE_FORMAT", time(TimeFunction::Format), 2..=2),
    both("TO_CHAR", time(TimeFunction::Format), 2..=2),
    postgres("DATE_PART", time(TimeFunction::Extract), 2..=2),
    postgres("DATE_TRUNC", time(TimeFunction::StartOf), 2..=2),
    mysql("YEAR", Callee::PartOfTime("year"), 1..=1),
    mysql("MONTH", Callee::PartOfTime("month"), 1..=1),
    mysql("DAY DAYOFMONTH", Callee::PartOfTime("day"), 1..=1),
    mysql("HOUR", Callee::PartOfTime("hour"), 1..=1),
    mysql("MINUTE", Callee::PartOfTime("minute"), 1..=1),
    mysql("SECOND", Callee::PartOfTime("second"), 1..=1),
    mysql("WEEKDAY", Callee::PartOfTime("weekday"), 1..=1),
    mysql("QUARTER", Callee::PartOfTime("quarter"), 1..=1),
    mysql("DAYOFWEEK", Callee::PartOfTime("dayofweek"), 1..=1),
    mysql("FROM_UNIXTIME", time(TimeFunction::FromEpoch), 1..=2),
    postgres("TO_TIMESTAMP", time(TimeFunction::FromEpoch), 1..=2),
    mysql("UNIX_TIMESTAMP", Callee::PartOfTime("epoch"), 0..=1),
    postgres("LASTVAL", plain(Operator::LastInsertId), 0..=0),
    both("LAST_INSERT_ID", plain(Operator::LastInsertId), 0..=1),
    both("ROW_COUNT", plain(Operator::RowCount), 0..=0),
    both("NEXTVAL", session(SessionFunction::NextValue), 1..=1),
    postgres("CURRVAL", session(SessionFunction::CurrentValue), 1..=1),
    mysql("LASTVAL", session(SessionFunction::CurrentValue), 0..=1),
    postgres("SETVAL", session(SessionFunction::SetValue), 2..=3),
    postgres("PG_GET_SERIAL_SEQUENCE", session(SessionFunction::SerialSequence), 2..=2),
    postgres("TXID_CURRENT PG_CURRENT_XACT_ID", session(SessionFunction::TransactionId), 0..=0),
    postgres("PG_BACKEND_PID", session(SessionFunction::ConnectionId), 0..=0),
    mysql("CONNECTION_ID", session(SessionFunction::ConnectionId), 0..=0),
    mysql("FOUND_ROWS", session(SessionFunction::FoundRows), 0..=0),
    mysql("DATABASE SCHEMA", session(SessionFunction::Database), 0..=0),
    postgres("CURRENT_DATABASE", session(SessionFunction::Database), 0..=0),
    postgres("CURRENT_SETTING", session(SessionFunction::Setting), 1..=2),
    postgres("SET_CONFIG", session(SessionFunction::SetSetting), 3..=3),
    postgres("PG_SLEEP", session(SessionFunction::Sleep), 1..=1),
    mysql("SLEEP", session(SessionFunction::Sleep), 1..=1),
    postgres(
        "PG_ADVISORY_XACT_LOCK",
        Callee::Lock(LockCall::Take { waits: true, for_session: false }),
        1..=2,
    ),
    postgres(
        "PG_TRY_ADVISORY_XACT_LOCK",
        Callee::Lock(LockCall::Take { waits: false, for_session: false }),
        1..=2,
    ),
    postgres("PG_ADVISORY_LOCK", Callee::Lock(LockCall::Take { waits: true, for_session: true }), 1..=2),
    postgres("PG_TRY_ADVISORY_LOCK", Callee::Lock(LockCall::Take { waits: false, for_session: true }), 1..=2),
    postgres(
        "PG_ADVISORY_XACT_LOCK_SHARED",
        Callee::Lock(LockCall::Share { waits: true, for_session: false }),
        1..=2,
    ),
    postgres(
        "PG_TRY_ADVISORY_XACT_LOCK_SHARED",
        Callee::Lock(LockCall::Share { waits: false, for_session: false }),
        1..=2,
    ),
    postgres(
        "PG_ADVISORY_LOCK_SHARED",
        Callee::Lock(LockCall::Share { waits: true, for_session: true }),
        1..=2,
    ),
    postgres(
        "PG_TRY_ADVISORY_LOCK_SHARED",
        Callee::Lock(LockCall::Share { waits: false, for_session: true }),
        1..=2,
    ),
    postgres("PG_ADVISORY_UNLOCK", Callee::Lock(LockCall::Free), 1..=2),
    postgres("PG_ADVISORY_UNLOCK_SHARED", Callee::Lock(LockCall::FreeShared), 1..=2),
    postgres("PG_ADVISORY_UNLOCK_ALL", Callee::Lock(LockCall::FreeAll), 0..=0),
    mysql("GET_LOCK", Callee::Lock(LockCall::Take { waits: true, for_session: true }), 2..=2),
    mysql("RELEASE_LOCK", Callee::Lock(LockCall::Free), 1..=1),
    mysql("RELEASE_ALL_LOCKS", Callee::Lock(LockCall::FreeAll), 0..=0),
    mysql("IS_FREE_LOCK", Callee::Lock(LockCall::IsFree), 1..=1),
    both("COUNT", Callee::Aggregate(Aggregate::Count), 1..=ANY),
    both("SUM", Callee::Aggregate(Aggregate::Sum), 1..=1),
    both("MIN", Callee::Aggregate(Aggregate::Min), 1..=1),
    both("MAX", Callee::Aggregate(Aggregate::Max), 1..=1),
    both("AVG", Callee::Aggregate(Aggregate::Avg), 1..=1),
    postgres("BOOL_OR", Callee::Aggregate(Aggregate::Max), 1..=1),
    postgres("BOOL_AND EVERY", Callee::Aggregate(Aggregate::Min), 1..=1),
    mysql("GROUP_CONCAT", Callee::Listing, 1..=ANY),
    postgres("STRING_AGG", Callee::Listing, 2..=2),
    both("ROW_NUMBER", Callee::Window(WindowFunction::RowNumber), 0..=0),
    both("RANK", Callee::Window(WindowFunction::Rank), 0..=0),
    both("DENSE_RANK", Callee::Window(WindowFunction::DenseRank), 0..=0),
    both("LAG", Callee::Window(WindowFunction::Lag), 1..=3),
    both("LEAD", Callee::Window(WindowFunction::Lead), 1..=3),
    both("NTILE", Callee::Window(WindowFunction::Ntile), 1..=1),
    both("FIRST_VALUE", Callee::Window(WindowFunction::FirstValue), 1..=1),
];
