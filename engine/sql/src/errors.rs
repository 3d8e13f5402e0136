//! Errors as the real servers word them.

use txlab_base::Message;
use txlab_explore::world::{FailureKind, Halt, HaltKind};
use txlab_store::relational::{Engine, Value};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ServerError {
    pub kind: FailureKind,
    /// MariaDB's error number, or PostgreSQL's SQLSTATE.
    pub code: &'static str,
    pub text: String,
}

/// Why a statement stopped before its end.
#[derive(Debug)]
pub enum Interrupt {
    Wait,
    Error(ServerError),
    Halt(Box<Halt>),
}

pub type Attempt<T> = Result<T, Interrupt>;

impl From<ServerError> for Interrupt {
    fn from(error: ServerError) -> Self {
        Self::Error(error)
    }
}

pub fn halt(kind: HaltKind, message: Message) -> Halt {
    Halt { kind, message, place: None }
}

pub fn stop(kind: HaltKind, message: Message) -> Interrupt {
    Interrupt::Halt(Box::new(halt(kind, message)))
}

pub fn unsupported(feature: &str) -> Interrupt {
    let feature: String = feature.chars().take(MAX_QUOTED_CHARACTERS).collect();
    stop(HaltKind::Unsupported, Message::new("sql-unsupported").with("feature", feature))
}

pub fn error_message(error: &ServerError) -> Message {
    Message::new("sql-server-error").with("code", error.code).with("text", error.text.as_str())
}

/// The servers too cut the values that they quote.
const MAX_QUOTED_CHARACTERS: usize = 200;

/// An error's kind, and its code and text in MariaDB and in PostgreSQL. `{0}` stands for an argument.
pub struct Template {
    kind: FailureKind,
    wordings: [(&'static str, &'static str); 2],
}

impl Template {
    pub fn with(&self, engine: Engine, arguments: &[&str]) -> ServerError {
        let (code, template) = self.wordings[engine as usize];
        let mut parts = template.split('{');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let argument = arguments.get(usize::from(part.as_bytes()[0] - b'0'));
            text.extend(argument.copied().unwrap_or_default().chars().take(MAX_QUOTED_CHARACTERS));
            text += &part[2..];
        }
        ServerError { kind: self.kind, code, text }
    }

    pub fn has_code(&self, code: &str) -> bool {
        self.wordings.iter().any(|(own, _)| *own == code)
    }
}

pub fn is_of_foreign_key(error: &ServerError) -> bool {
    NO_PARENT.has_code(error.code) || HAS_CHILDREN.has_code(error.code)
}

pub fn listed(values: &[Value], separator: &str) -> String {
    values.iter().map(Value::to_string).collect::<Vec<_>>().join(separator)
}

/// An error that only one of the servers has is given once.
macro_rules! templates {
    ($($name:ident: $kind:ident $first:expr $(, $second:expr)?;)*) => {$(
        pub const $name: Template = Template { kind: FailureKind::$kind, wordings: [$first, templates!(@last $first $(, $second)?)] };
    )*};
    (@last $first:expr) => { $first };
    (@last $first:expr, $second:expr) => { $second };
}

templates! {
    INTERRUPTED: Injected ("1317", "Query execution was interrupted"), ("57014", "canceling statement due to user request");
    ABANDONED: LockTimeout ("1317", "Query execution was interrupted"), ("57014", "canceling statement due to user request");
    DEADLOCK: Deadlock ("1213", "Deadlock found when trying to get lock; try restarting transaction"), ("40P01", "deadlock detected");
    LOCK_TIMEOUT: LockTimeout ("1205", "Lock wait timeout exceeded; try restarting transaction"), ("55P03", "canceling statement due to lock timeout");
    NOWAIT: LockTimeout ("1205", "Lock wait timeout exceeded; try restarting transaction"), ("55P03", "could not obtain lock on row in relation \"{0}\"");
    TABLE_BUSY: LockTimeout ("55P03", "could not obtain lock on relation \"{0}\"");
    TABLE_NOT_LOCKED: Database ("1100", "Table '{0}' was not locked with LOCK TABLES");
    TABLE_READ_LOCKED: Database ("1099", "Table '{0}' was locked with a READ lock and can't be updated");
    CONCURRENT_CHANGE: Serialization ("40001", "could not serialize access due to concurrent {0}");
    UNSERIALIZABLE: Serialization ("40001", "could not serialize access due to read/write dependencies among transactions");
    DUPLICATE: Duplicate ("1062", "Duplicate entry '{1}' for key '{0}'"), ("23505", "duplicate key value violates unique constraint \"{0}\"");
    DUPLICATE_IN_INDEX: Duplicate ("1062", "Duplicate entry '{1}' for key '{0}'"), ("23505", "could not create unique index \"{0}\"");
    ABORTED: FailedTransaction ("25P02", "current transaction is aborted, commands ignored until end of transaction block");
    NO_TRANSACTION: NoTransaction ("25P01", "{0} can only be used in transaction blocks");
    NO_SAVEPOINT: Database ("1305", "SAVEPOINT {0} does not exist"), ("3B001", "savepoint \"{0}\" does not exist");
    LATE_ISOLATION: Database ("1568", "Transaction characteristics can't be changed while a transaction is in progress"), ("25001", "SET TRANSACTION ISOLATION LEVEL must be called before any query");
    LATE_DEFERRABLE: Database ("25001", "SET TRANSACTION [NOT] DEFERRABLE must be called before any query");
    READ_ONLY: Database ("1792", "Cannot execute statement in a READ ONLY transaction"), ("25006", "cannot execute {0} in a read-only transaction");
    REDEFINED: Database ("1412", "Table definition has changed, please retry transaction");
    BAD_SETTING: Database ("1231", "Variable '{0}' can't be set to the value of '{1}'"), ("22023", "invalid value for parameter \"{0}\": \"{1}\"");
    NO_SETTING: Database ("1193", "Unknown system variable '{0}'"), ("42704", "unrecognized configuration parameter \"{0}\"");
    SYNTAX: Database ("1064", "You have an error in your SQL syntax; check the manual that corresponds to your MariaDB server version for the right syntax to use near '{1}' at line {2}"), ("42601", "syntax error at or near \"{0}\"");
    SYNTAX_AT_END: Database ("42601", "syntax error at end of input");
    NO_TABLE: Database ("1146", "Table 'lab.{0}' doesn't exist"), ("42P01", "relation \"{0}\" does not exist");
    NO_TABLE_TO_DROP: Database ("1051", "Unknown table 'lab.{0}'"), ("42P01", "table \"{0}\" does not exist");
    NO_ALIAS: Database ("1051", "Unknown table 'lab.{0}'"), ("42P01", "missing FROM-clause entry for table \"{0}\"");
    SAME_ALIAS: Database ("1066", "Not unique table/alias: '{0}'"), ("42712", "table name \"{0}\" specified more than once");
    TABLE_EXISTS: Database ("1050", "Table '{0}' already exists"), ("42P07", "relation \"{0}\" already exists");
    INDEX_EXISTS: Database ("1061", "Duplicate key name '{0}'"), ("42P07", "relation \"{0}\" already exists");
    SECOND_PRIMARY_KEY: Database ("1068", "Multiple primary key defined"), ("42P16", "multiple primary keys for table \"{0}\" are not allowed");
    NO_COLUMN: Database ("1054", "Unknown column '{0}' in '{1}'"), ("42703", "column \"{0}\" does not exist");
    NO_TARGET_COLUMN: Database ("1054", "Unknown column '{0}' in '{1}'"), ("42703", "column \"{0}\" of relation \"{2}\" does not exist");
    NO_KEY_COLUMN: Database ("1072", "Key column '{0}' doesn't exist in table"), ("42703", "column \"{0}\" does not exist");
    COLUMN_EXISTS: Database ("1060", "Duplicate column name '{0}'"), ("42701", "column \"{0}\" of relation \"{1}\" already exists");
    COLUMN_TWICE: Database ("1110", "Column '{0}' specified twice"), ("42701", "column \"{0}\" specified more than once");
    ASSIGNED_TWICE: Database ("42601", "multiple assignments to same column \"{0}\"");
    AMBIGUOUS: Database ("1052", "Column '{0}' in {1} is ambiguous"), ("42702", "column reference \"{0}\" is ambiguous");
    NOT_GROUPED: Database ("42803", "column \"{0}.{1}\" must appear in the GROUP BY clause or be used in an aggregate function");
    MISPLACED_AGGREGATE: Database ("1111", "Invalid use of group function"), ("42803", "aggregate functions are not allowed in {0}");
    LOCKED_AGGREGATE: Database ("0A000", "FOR {0} is not allowed with {1}");
    LOCKED_OUTER_JOIN: Database ("0A000", "FOR {0} cannot be applied to the nullable side of an outer join");
    MANY_ROWS: Database ("1242", "Subquery returns more than 1 row"), ("21000", "more than one row returned by a subquery used as an expression");
    MANY_COLUMNS: Database ("1241", "Operand should contain 1 column(s)"), ("42601", "subquery must return only one column");
    UNION_WIDTH: Database ("1222", "The used SELECT statements have a different number of columns"), ("42601", "each UNION query must have the same number of columns");
    VALUE_COUNT: Database ("1136", "Column count doesn't match value count at row {0}"), ("42601", "INSERT has more {1} than {2}");
    NO_CONFLICT_KEY: Database ("42P10", "there is no unique or exclusion constraint matching the ON CONFLICT specification");
    UPSERTED_TWICE: Database ("21000", "ON CONFLICT DO UPDATE command cannot affect row a second time");
    NULL: Database ("1048", "Column '{0}' cannot be null"), ("23502", "null value in column \"{0}\" of relation \"{1}\" violates not-null constraint");
    NO_DEFAULT: Database ("1364", "Field '{0}' doesn't have a default value");
    CHECK: Database ("4025", "CONSTRAINT `{0}` failed for `lab`.`{1}`"), ("23514", "new row for relation \"{1}\" violates check constraint \"{0}\"");
    TOO_LONG: Database ("1406", "Data too long for column '{0}' at row {1}"), ("22001", "value too long for type character varying({2})");
    OUT_OF_RANGE: Database ("1264", "Out of range value for column '{0}' at row {1}"), ("22003", "{2}");
    OVERFLOW: Database ("1690", "BIGINT value is out of range"), ("22003", "bigint out of range");
    BAD_VALUE: Database ("1366", "Incorrect {2} value: '{3}' for column `{0}` at row {1}"), ("22P02", "invalid input syntax for type {2}: \"{3}\"");
    NOT_BOOLEAN: Database ("42804", "argument of a condition must be type boolean");
    DIVISION_BY_ZERO: Database ("1365", "Division by 0"), ("22012", "division by zero");
    STATEMENT_TIMEOUT: LockTimeout ("57014", "canceling statement due to statement timeout");
    NO_PARENT: Database ("1452", "Cannot add or update a child row: a foreign key constraint fails (`lab`.`{0}`, CONSTRAINT `{1}` {3})"), ("23503", "insert or update on table \"{0}\" violates foreign key constraint \"{1}\"");
    HAS_CHILDREN: Database ("1451", "Cannot delete or update a parent row: a foreign key constraint fails (`lab`.`{0}`, CONSTRAINT `{1}` {3})"), ("23503", "update or delete on table \"{2}\" violates foreign key constraint \"{1}\" on table \"{0}\"");
    BAD_FOREIGN_KEY: Database ("1005", "Can't create table `lab`.`{0}` (errno: 150 \"Foreign key constraint is incorrectly formed\")"), ("42830", "there is no unique constraint matching given keys for referenced table \"{1}\"");
    TRUNCATES_PARENT: Database ("1701", "Cannot truncate a table referenced in a foreign key constraint (`lab`.`{0}`, CONSTRAINT `{1}` {3})"), ("0A000", "cannot truncate a table referenced in a foreign key constraint");
    HAS_DEPENDANTS: Database ("1451", "Cannot delete or update a parent row: a foreign key constraint fails"), ("2BP01", "cannot drop table {0} because other objects depend on it");
    KEY_IS_NEEDED: Database ("1553", "Cannot drop index '{0}': needed in a foreign key constraint"), ("2BP01", "cannot drop constraint {0} on table {1} because other objects depend on it");
    NO_KEY_TO_DROP: Database ("1091", "Can't DROP `{0}`; check that it exists"), ("42704", "constraint \"{0}\" of relation \"{1}\" does not exist");
    NO_COLUMN_TO_DROP: Database ("1091", "Can't DROP COLUMN `{0}`; check that it exists"), ("42703", "column \"{0}\" of relation \"{1}\" does not exist");
    NO_INDEX: Database ("1176", "Key '{0}' doesn't exist in table '{1}'"), ("42704", "index \"{0}\" does not exist");
    NO_CONSTRAINT: Database ("42704", "constraint \"{0}\" does not exist");
    NOT_DEFERRABLE: Database ("42809", "constraint \"{0}\" is not deferrable");
    CONSTRAINT_EXISTS: Database ("1826", "Duplicate constraint name '{0}'"), ("42710", "constraint \"{0}\" for relation \"{1}\" already exists");
    HOLDS_NULL: Database ("1265", "Data truncated for column '{0}' at row 1"), ("23502", "column \"{0}\" of relation \"{1}\" contains null values");
    IN_TRANSACTION: Database ("25001", "{0} cannot run inside a transaction block");
    GENERATED: Database ("1906", "The value specified for generated column '{0}' in table '{1}' has been ignored"), ("428C9", "cannot insert a non-DEFAULT value into column \"{0}\"");
    TRUNCATED: Database ("1265", "Data truncated for column '{0}' at row {1}"), ("22P02", "invalid input value for enum: \"{3}\"");
    BAD_TIME: Database ("1292", "Incorrect {2} value: '{3}' for column `{0}` at row {1}"), ("22007", "invalid input syntax for type {2}: \"{3}\"");
    NO_SUCH_DAY: Database ("1292", "Incorrect {2} value: '{3}' for column `{0}` at row {1}"), ("22008", "date/time field value out of range: \"{3}\"");
    BAD_JSON: Database ("4025", "CONSTRAINT `{0}` failed"), ("22P02", "invalid input syntax for type json");
    NO_CURRENT_VALUE: Database ("55000", "currval of sequence \"{0}\" is not yet defined in this session");
    MERGED_TWICE: Database ("21000", "MERGE command cannot affect row a second time");
    MANY_ROWS_INTO: Database ("1172", "Result consisted of more than one row");
    NOT_PREPARED: Database ("1243", "Unknown prepared statement handler ({0}) given to EXECUTE"), ("26000", "prepared statement \"{0}\" does not exist");
    PREPARED_TWICE: Database ("42P05", "prepared statement \"{0}\" already exists");
    MISPLACED_WINDOW: Database ("4015", "Window function is allowed only in SELECT list and ORDER BY clause"), ("42P20", "window functions are not allowed in {0}");
    NEGATIVE_LIMIT: Database ("1064", "You have an error in your SQL syntax near '{0}'"), ("2201W", "LIMIT must not be negative");
}
