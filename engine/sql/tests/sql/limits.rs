//! Work is charged by the real size of what is worked on, so that no statement can outrun the limits.

use crate::{SCHEMA, Stage};
use txlab_explore::world::HaltKind;
use txlab_sql::{Database, Engine, Value};
use txlab_syntax::sql::{
    SqlDialect,
    functions::{Callee, FUNCTIONS, Signature},
};

const LONG: usize = 20_000;
const MAX_TEXT: usize = 256 * 1024;

/// Long texts are read from a table, so that parsing them does not pay for what is done with them.
const ARGUMENTS: [&str; 6] = ["letters", "digits", "'a'", "2", "2000000000", "'2025-01-31'"];

/// Whatever has a grammar of its own, and so is not in [`FUNCTIONS`].
const OPERATORS: [&str; 33] = [
    "# + #",
    "# - #",
    "# * #",
    "# / #",
    "# % #",
    "-#",
    "# & #",
    "# || #",
    "# AND #",
    "NOT #",
    "# = #",
    "# <> #",
    "# < #",
    "# >= #",
    "# IS NULL",
    "# IS TRUE",
    "# IN (#, #)",
    "# BETWEEN # AND #",
    "# LIKE #",
    "# LIKE # ESCAPE #",
    "CASE # WHEN # THEN # END",
    "CAST(# AS DECIMAL)",
    "CAST(# AS DATE)",
    "CAST(# AS CHAR(5))",
    "POSITION(# IN #)",
    "TRIM(LEADING # FROM #)",
    "SUBSTRING(# FROM # FOR #)",
    "EXTRACT(DAY FROM #)",
    "# IN (SELECT #)",
    "# REGEXP #",
    "# ~ #",
    "BINARY # = #",
    "# > ALL (SELECT #)",
];

fn database(engine: Engine) -> Database {
    let texts = format!(
        "CREATE TABLE texts AS SELECT REPEAT('a', {LONG}) AS letters, REPEAT('1', {LONG}) AS digits;"
    );
    let mut database = Database::new(engine, engine.default_isolation(), &(texts + SCHEMA)).unwrap();
    database.connect();
    database
}

/// A call with a `#` for each argument, in every number of them up to three.
fn calls(function: &Signature) -> impl Iterator<Item = String> {
    let name = function.names.split(' ').next().unwrap();
    let window = if matches!(function.callee, Callee::Window(_)) { " OVER ()" } else { "" };
    (0..=3)
        .filter(|count| function.arguments.contains(count))
        .map(move |count| format!("{name}({}){window}", vec!["#"; count].join(", ")))
}

fn filled(pattern: &str) -> Vec<String> {
    if !pattern.contains('#') {
        return vec![pattern.to_owned()];
    }
    ARGUMENTS.iter().flat_map(|argument| filled(&pattern.replacen('#', argument, 1))).collect()
}

/// It must cost at least a unit for each byte of its first argument and of its result, or be refused.
/// An argument after the first may go unread, as in `COALESCE`.
#[test]
fn every_function_and_operator_pays_for_the_text_that_it_reads_and_makes() {
    let mut completed = 0;
    for (engine, dialect) in Engine::ALL.into_iter().zip([SqlDialect::MySql, SqlDialect::Postgres]) {
        let start = database(engine);
        let own = FUNCTIONS.iter().filter(|function| function.only.is_none_or(|only| only == dialect));
        for pattern in own.flat_map(calls).chain(OPERATORS.map(String::from)) {
            let first = pattern.find('#').unwrap_or(0);
            for call in filled(&pattern) {
                let mut database = start.clone();
                let reply = match database.execute(0, &format!("SELECT {call} FROM texts")) {
                    Ok(progress) => progress.outcome.unwrap(),
                    Err(halt) => {
                        assert!(matches!(halt.kind, HaltKind::Budget | HaltKind::Unsupported), "{call}");
                        continue;
                    }
                };
                let Ok(reply) = reply else { continue };
                let made: usize = reply.rows.iter().flatten().map(Value::text_size).sum();
                let is_long = ["letters", "digits"].iter().any(|name| call[first..].starts_with(name));
                let read = if is_long { LONG } else { 0 };
                assert!(
                    made <= MAX_TEXT && database.work() >= (read + made) as u64,
                    "{call}: {}",
                    database.work()
                );
                completed += 1;
            }
        }
    }
    assert!(completed > 5_000, "{completed}");
}

#[test]
fn a_search_that_backtracks_pays_for_each_try() {
    for engine in Engine::ALL {
        let halt = database(engine)
            .execute(0, "SELECT letters LIKE CONCAT('%', LEFT(letters, 9000), 'b') FROM texts");
        assert_eq!(halt.unwrap_err().message.key, "sql-too-much-work");
    }
}

#[test]
fn statements_pay_for_the_size_of_their_rows() {
    let statements = [
        "SELECT * FROM notes",
        "SELECT id FROM notes ORDER BY body",
        "SELECT COUNT(DISTINCT body) FROM notes",
        "SELECT COUNT(*) FROM notes GROUP BY body",
        "SELECT COUNT(*) FROM (SELECT body FROM notes UNION SELECT 'a') t",
        "SELECT a.id FROM notes a JOIN notes b ON a.body = b.body",
        "SELECT RANK() OVER (PARTITION BY body) FROM notes",
        "UPDATE notes SET id = id + 1",
        "INSERT INTO notes SELECT id + 1, body FROM notes",
        "CREATE TABLE copy AS SELECT * FROM notes",
        "ALTER TABLE notes ADD n INT",
    ];
    for engine in Engine::ALL {
        for sql in statements {
            let [short, long] = [1, LONG].map(|length| {
                let mut database = database(engine);
                let fill = format!(
                    "CREATE TABLE notes AS SELECT id, LEFT(letters, {length}) AS body FROM accounts, texts"
                );
                database.execute(0, &fill).unwrap().outcome.unwrap().unwrap();
                let before = database.work();
                database.execute(0, sql).unwrap().outcome.unwrap().unwrap();
                database.work() - before
            });
            assert!(long - short >= LONG as u64 - 1, "{sql}: {short}, {long}");
        }
    }
}

#[test]
fn memory_counts_rows_variables_output_and_what_a_waiting_statement_has_read() {
    let long = format!("REPEAT('a', {LONG})");
    let grows = [
        format!("CREATE TABLE t AS SELECT {long} AS a;"),
        format!("SET :a = {long}; SELECT 1;"),
        format!("PRINT {long}; SELECT 1;"),
        format!("SET @a = {long}; SELECT 1;"),
    ];
    for script in grows {
        assert!(Stage::new("innodb", &[&script]).run("").memory() >= LONG as u64, "{script}");
    }
    assert!(Stage::new("innodb", &["SELECT 1"]).run("").memory() < LONG as u64 / 4);

    let mut database = database(Engine::Postgres);
    let other = database.connect();
    database.execute(other, "SELECT pg_advisory_lock(1)").unwrap();
    let before = database.memory();
    assert_eq!(database.execute(0, "SELECT pg_advisory_lock(1) FROM texts").unwrap().outcome, None);
    assert!(database.memory() - before >= 2 * LONG as u64);
}

#[test]
fn a_probe_is_charged_to_every_copy() {
    let database = database(Engine::InnoDb);
    database.clone().probe("SELECT UPPER(letters) FROM texts").unwrap();
    assert!(database.viewing_work() >= 2 * LONG as u64);
    assert_eq!(database.work(), 0);
}

#[test]
fn a_world_pays_for_parsing_its_scripts() {
    let [short, long] = [1, 1_000].map(|count| {
        let script = format!("IF FALSE THEN SELECT {}1; END IF;", "id, ".repeat(count));
        Stage::new("innodb", &[&script]).run("").work()
    });
    assert!(long - short > 100_000, "{short}, {long}");
}
