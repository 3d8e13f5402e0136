//! The operators and functions that the tree can hold.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LockCall {
    /// Without `for_session`, the lock ends with the transaction.
    Take {
        waits: bool,
        for_session: bool,
    },
    Free,
    FreeAll,
    /// As `Take`, but others may share it.
    Share {
        waits: bool,
        for_session: bool,
    },
    FreeShared,
    IsFree,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Not,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    IsNull,
    /// The value, then the list.
    In,
    Like,
    LikeAnyCase,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    /// `||`, and MySQL's `CONCAT`: `NULL` if any part is.
    Join,
    /// PostgreSQL's `CONCAT`, which skips `NULL`.
    Concat,
    /// Conditions and results in turn, then the `ELSE` result.
    Case,
    Coalesce,
    NullIf,
    Greatest,
    Least,
    Abs,
    Round,
    Floor,
    Ceiling,
    Lower,
    Upper,
    Length,
    Now,
    LastInsertId,
    RowCount,
    HashText,
    /// `<=>` and `IS NOT DISTINCT FROM`.
    Same,
    /// MySQL's `BINARY x`, which is modelled only as one side of `=`: the two make `SameBytes`.
    Binary,
    SameBytes,
    /// `REGEXP` and `~`.
    Matches,
    MatchesAnyCase,
    Xor,
    /// `DIV`.
    Quotient,
    BitAnd,
    BitOr,
    Sign,
    Power,
    SquareRoot,
    Truncate,
    Random,
    Uuid,
    /// `GENERATE_SERIES`.
    Series,
    Text(TextFunction),
    Time(TimeFunction),
    Session(SessionFunction),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextFunction {
    Bytes,
    /// The text, then what to take off it.
    Trim,
    TrimStart,
    TrimEnd,
    Substring,
    Left,
    Right,
    Replace,
    Repeat,
    Reverse,
    PadStart,
    PadEnd,
    /// The text, then what to find in it.
    Position,
    JoinWith,
    SplitPart,
    Field,
    FindInSet,
    IsJson,
    SubstringIndex,
    Compare,
    Ascii,
    Capitalise,
    /// PostgreSQL's `FORMAT`.
    Fill,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimeFunction {
    Today,
    /// A factor, an amount and a unit. With an empty unit, the amount is a text such as `1 day`.
    Interval,
    /// A moment, then the same three.
    Shift,
    /// A unit, then a moment.
    Extract,
    StartOf,
    /// A unit, the earlier moment and the later.
    Between,
    /// `DATEDIFF`.
    Days,
    FromEpoch,
    LastDay,
    Format,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SessionFunction {
    NextValue,
    CurrentValue,
    SetValue,
    SerialSequence,
    TransactionId,
    ConnectionId,
    Setting,
    SetSetting,
    Sleep,
    Database,
    FoundRows,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WindowFunction {
    RowNumber,
    Rank,
    DenseRank,
    Lag,
    Lead,
    FirstValue,
    Ntile,
    Aggregate(Aggregate),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aggregate {
    Count,
    Sum,
    Min,
    Max,
    Avg,
}
