//! What the server has said, as the arrays that `framework/connection.php` reads.

use std::rc::Rc;
use txlab_explore::world::FailureKind;
use txlab_sql::{self as sql, Database, Engine, Reply, ServerError, StatementResult};
use txlab_syntax::sql::ast::{Column, Type};
use txlab_vm::{Dict, Value};

fn array<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    keyed(entries.into_iter().map(|(key, value)| (key.into(), value)))
}

fn keyed(entries: impl Iterator<Item = (Value, Value)>) -> Value {
    let mut array = Dict::default();
    entries.for_each(|(key, value)| _ = array.insert(key, value));
    Value::Dict(Rc::new(array))
}

fn list(items: impl Iterator<Item = Value>) -> Value {
    keyed((0..).map(Value::Int).zip(items))
}

fn kind_name(kind: FailureKind) -> Value {
    serde_json::json!(kind).as_str().unwrap_or_default().into()
}

/// The driver of PostgreSQL puts names in upper case.
fn shown_name(engine: Engine, name: &str) -> Value {
    match name.parse() {
        Ok(number) if name.bytes().all(|byte| byte.is_ascii_digit()) => Value::Int(number),
        _ if engine == Engine::Postgres => name.to_uppercase().into(),
        _ => name.into(),
    }
}

/// What the framework makes a `TransactionException` of.
pub fn refusal(kind: FailureKind, text: &str) -> Value {
    array([("error", text.into()), ("kind", kind_name(kind))])
}

/// A refusal that comes after a statement has been sent.
pub fn refusal_after_sending(kind: FailureKind, text: &str) -> Value {
    array([("error", text.into()), ("kind", kind_name(kind)), ("affected", Value::Int(0))])
}

pub fn answer(database: &Database, text: &str, outcome: &StatementResult) -> Value {
    match outcome {
        Ok(reply) => success(database, text, reply),
        Err(error) => failure(database.engine(), text, error),
    }
}

fn failure(engine: Engine, text: &str, ServerError { kind, code, text: message, .. }: &ServerError) -> Value {
    let error = match engine {
        Engine::Postgres => format!("ERROR:  {code}: {message}"),
        Engine::InnoDb => format!("({code}) {message}"),
    };
    let affected = ("affected", Value::Int(-1));
    array([
        ("error", error.into()),
        ("kind", kind_name(*kind)),
        ("code", (*code).into()),
        ("sql", text.into()),
        affected,
    ])
}

/// Both drivers give every value as a string.
fn success(database: &Database, text: &str, reply: &Reply) -> Value {
    let engine = database.engine();
    let cell = |value: &sql::Value| match value {
        sql::Value::Null => Value::Null,
        sql::Value::Text(text) => text.clone().into(),
        sql::Value::Bool(truth) if engine == Engine::Postgres => if *truth { "t" } else { "f" }.into(),
        sql::Value::Bool(truth) => if *truth { "1" } else { "0" }.into(),
        other => other.to_string().into(),
    };
    let names: Vec<Value> = reply.columns.iter().map(|name| shown_name(engine, name)).collect();
    let rows = list(reply.rows.iter().map(|row| keyed(names.iter().cloned().zip(row.iter().map(cell)))));
    let dates =
        (0..names.len()).filter(|&at| holds_dates(database, text, reply, at)).map(|at| names[at].clone());
    let affected = if names.is_empty() { reply.affected } else { reply.matched };
    // MySQL reports the first key that it generated, or else the one given.
    let id = reply.insert_id.or(reply.last_key).map_or(Value::Null, Value::Int);
    array([("rows", rows), ("dates", list(dates)), ("affected", Value::Int(affected.into())), ("id", id)])
}

/// The word that stands before `AS alias`, unless that is the end of an expression in brackets.
fn aliased<'a>(text: &'a str, alias: &str) -> Option<&'a str> {
    let words: Vec<_> = text.split([' ', '\n', ',', '.', '`', '"']).filter(|word| !word.is_empty()).collect();
    let names_it =
        |words: &&[&str]| words[1].eq_ignore_ascii_case("as") && words[2].eq_ignore_ascii_case(alias);
    words.windows(3).find(names_it).map(|words| words[0]).filter(|word| !word.ends_with(')'))
}

/// A reply carries no types. A column holds dates if they look it, unless it is named for a column of text.
fn holds_dates(database: &Database, text: &str, reply: &Reply, at: usize) -> bool {
    let is_date = |value: &sql::Value| {
        let sql::Value::Text(text) = value else { return false };
        let fits = |(byte, mark): (u8, u8)| if mark == b'0' { byte.is_ascii_digit() } else { byte == mark };
        matches!(text.len(), 10 | 19) && text.bytes().zip("0000-00-00 00:00:00".bytes()).all(fits)
    };
    let mut values = reply.rows.iter().map(|row| &row[at]).filter(|value| !value.is_null()).peekable();
    if values.peek().is_none() || !values.all(is_date) {
        return false;
    }
    let name = aliased(text, &reply.columns[at]).unwrap_or(&reply.columns[at]);
    let is_namesake = |column: &&Column| column.name.eq_ignore_ascii_case(name);
    let namesakes: Vec<_> = database.all_columns().filter(is_namesake).collect();
    match namesakes.is_empty() {
        true => !text.contains(&format!("'{}'", reply.rows[0][at])),
        false => namesakes.iter().any(|column| matches!(column.kind, Type::Date | Type::Timestamp)),
    }
}

/// The ORM's name for the type, and its size in bytes or letters.
fn field_type(kind: Type) -> (&'static str, Option<u32>) {
    match kind {
        Type::Integer { bits: ..=16, unsigned: false } => ("integer", Some(2)),
        Type::Integer { bits: ..=32, unsigned: false } => ("integer", Some(4)),
        Type::Integer { .. } => ("integer", Some(8)),
        Type::Decimal(_) => ("float", None),
        Type::Text(length) => ("string", length),
        Type::Date => ("date", None),
        Type::Timestamp => ("datetime", None),
        Type::Bool | Type::Time | Type::Json | Type::Opaque => ("string", None),
    }
}

/// A table's columns, as the entries of an ORM map.
pub fn columns(engine: Engine, columns: &[Column]) -> Value {
    keyed(columns.iter().map(|column| {
        let (kind, size) = match (engine, column.kind) {
            (Engine::InnoDb, Type::Bool) => ("integer", Some(2)),
            // Only the driver of PostgreSQL learns a text's length, and cuts values to it.
            (Engine::InnoDb, Type::Text(_)) => ("string", None),
            (_, kind) => field_type(kind),
        };
        let entry = array([
            ("data_type", kind.into()),
            ("size", size.map_or(Value::Null, |size| Value::Int(size.into()))),
            ("nullable", (!column.not_null).into()),
            ("autocomplete", column.auto_increment.into()),
        ]);
        (shown_name(engine, &column.name), entry)
    }))
}
