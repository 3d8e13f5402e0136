//! What a call means to a transaction, in any language.

/// Something that code does to the world outside its variables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Code that cannot be seen, or an operation that can fail with no database involved.
    Unknown,
    Write,
    Query,
    /// Reading an object, a record set or a constant.
    Read,
    /// A query that the platform may make unasked, and that fails only in a failed transaction.
    HiddenRead,
    /// A managed lock.
    Lock,
    /// A pessimistic object lock, whose failure does not harm the transaction.
    ObjectLock,
    /// Writing to a log, or showing a message that waits for no answer.
    Log,
    External,
    Dialog,
    Wait,
    SwitchTotals,
    /// SQL that MySQL commits around.
    Ddl,
    RawTransactionSql,
    /// A write through a connection other than the one being analysed.
    OtherConnection,
    EndScript,
}

impl Action {
    pub fn can_raise(self) -> bool {
        !matches!(self, Self::HiddenRead | Self::Log | Self::EndScript)
    }

    pub fn uses_database(self) -> bool {
        matches!(
            self,
            Self::Write | Self::Query | Self::Read | Self::HiddenRead | Self::Lock | Self::SwitchTotals
        )
    }
}
