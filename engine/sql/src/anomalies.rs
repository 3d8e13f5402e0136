//! The lab's table: which anomaly occurs at which level on which engine, found by playing each schedule.

use super::world::start;
use serde::Serialize;
use serde_json::json;
use txlab_base::{Language, Message};
use txlab_explore::{
    play::Schedule,
    setup::{Client, Setup},
    trace::EventKind,
    world::{Datum, FailureKind, Halt, Move},
};
use txlab_store::relational::{Engine, Isolation};

const SCHEMA: &str = "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20), balance INT);
INSERT INTO accounts VALUES (10, 'anna', 100), (20, 'boris', 200), (30, 'vera', 300), (40, 'gleb', 400);";

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Anomaly {
    pub id: &'static str,
    pub title: Message,
    /// What counts as the anomaly in its schedule.
    pub meaning: Message,
    /// InnoDB's four levels from the weakest, then PostgreSQL's.
    pub cells: Vec<Cell>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Cell {
    pub engine: Engine,
    pub isolation: Isolation,
    pub observed: Observed,
    /// `observed`, in words.
    pub label: Message,
    /// Two consoles, with one statement on each line.
    pub setup: Setup,
    /// One per statement. Those of a client that waits are put off when they are played.
    pub moves: Vec<Move>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Observed {
    Anomaly,
    /// The snapshot alone was enough.
    Prevented,
    Waits,
    /// With a serialization error.
    Fails,
    Deadlock,
}

/// What a run showed.
struct Evidence {
    /// The results of the queries, in order.
    reads: Vec<Vec<Vec<String>>>,
    /// The committed balances, by id.
    balances: String,
    /// Nobody got an error.
    clean: bool,
}

struct Case {
    id: &'static str,
    title: Message,
    meaning: Message,
    /// One statement a line, after its client's letter. Both clients begin first.
    steps: &'static str,
    occurs: fn(&Evidence) -> bool,
}

fn cases() -> [Case; 9] {
    [
        Case {
            id: "dirty-write",
            title: Message::new("sql-anomaly-dirty-write"),
            meaning: Message::new("sql-anomaly-dirty-write-meaning"),
            steps: "A UPDATE accounts SET balance = 111 WHERE id = 10
                B UPDATE accounts SET balance = 222 WHERE id = 10
                B UPDATE accounts SET balance = 222 WHERE id = 20
                A UPDATE accounts SET balance = 111 WHERE id = 20
                A COMMIT
                B COMMIT",
            occurs: |run| run.balances.contains("111") && run.balances.contains("222"),
        },
        Case {
            id: "dirty-read",
            title: Message::new("sql-anomaly-dirty-read"),
            meaning: Message::new("sql-anomaly-dirty-read-meaning"),
            steps: "A UPDATE accounts SET balance = 0 WHERE id = 10
                B SELECT balance FROM accounts WHERE id = 10
                A ROLLBACK
                B COMMIT",
            occurs: |run| run.reads == [[["0"]]],
        },
        Case {
            id: "non-repeatable-read",
            title: Message::new("sql-anomaly-non-repeatable-read"),
            meaning: Message::new("sql-anomaly-non-repeatable-read-meaning"),
            steps: "A SELECT balance FROM accounts WHERE id = 10
                B UPDATE accounts SET balance = 150 WHERE id = 10
                B COMMIT
                A SELECT balance FROM accounts WHERE id = 10
                A COMMIT",
            occurs: reads_differ,
        },
        Case {
            id: "read-skew",
            title: Message::new("sql-anomaly-read-skew"),
            meaning: Message::new("sql-anomaly-read-skew-meaning"),
            steps: "A SELECT balance FROM accounts WHERE id = 10
                B UPDATE accounts SET balance = balance - 50 WHERE id = 10
                B UPDATE accounts SET balance = balance + 50 WHERE id = 20
                B COMMIT
                A SELECT balance FROM accounts WHERE id = 20
                A COMMIT",
            occurs: |run| run.reads == [[["100"]], [["250"]]],
        },
        Case {
            id: "phantom",
            title: Message::new("sql-anomaly-phantom"),
            meaning: Message::new("sql-anomaly-phantom-meaning"),
            steps: "A SELECT id, balance FROM accounts WHERE balance > 250
                B INSERT INTO accounts VALUES (50, 'daria', 500)
                B COMMIT
                A SELECT id, balance FROM accounts WHERE balance > 250
                A COMMIT",
            occurs: reads_differ,
        },
        Case {
            id: "locking-phantom",
            title: Message::new("sql-anomaly-locking-phantom"),
            meaning: Message::new("sql-anomaly-locking-phantom-meaning"),
            steps: "A SELECT id, balance FROM accounts WHERE balance > 250
                B INSERT INTO accounts VALUES (50, 'daria', 500)
                B COMMIT
                A SELECT id, balance FROM accounts WHERE balance > 250 FOR UPDATE
                A COMMIT",
            occurs: reads_differ,
        },
        Case {
            id: "lost-update",
            title: Message::new("sql-anomaly-lost-update"),
            meaning: Message::new("sql-anomaly-lost-update-meaning"),
            steps: "A SELECT balance INTO :balance FROM accounts WHERE id = 10
                B SELECT balance INTO :balance FROM accounts WHERE id = 10
                A UPDATE accounts SET balance = :balance + 10 WHERE id = 10
                B UPDATE accounts SET balance = :balance + 20 WHERE id = 10
                A COMMIT
                B COMMIT",
            occurs: |run| run.clean && !run.balances.starts_with("130"),
        },
        Case {
            id: "write-skew",
            title: Message::new("sql-anomaly-write-skew"),
            meaning: Message::new("sql-anomaly-write-skew-meaning"),
            steps: "A SELECT SUM(balance) FROM accounts WHERE id IN (10, 20)
                B SELECT SUM(balance) FROM accounts WHERE id IN (10, 20)
                A UPDATE accounts SET balance = balance - 250 WHERE id = 10
                B UPDATE accounts SET balance = balance - 250 WHERE id = 20
                A COMMIT
                B COMMIT",
            occurs: |run| run.reads == [[["300"]], [["300"]]] && run.balances.starts_with("-150; -50"),
        },
        Case {
            id: "insert-skew",
            title: Message::new("sql-anomaly-insert-skew"),
            meaning: Message::new("sql-anomaly-insert-skew-meaning"),
            steps: "A SELECT COUNT(*) FROM accounts WHERE owner = 'daria'
                B SELECT COUNT(*) FROM accounts WHERE owner = 'daria'
                A INSERT INTO accounts VALUES (50, 'daria', 500)
                B INSERT INTO accounts VALUES (60, 'daria', 500)
                A COMMIT
                B COMMIT",
            occurs: |run| run.reads == [[["0"]], [["0"]]] && run.balances.ends_with("500; 500"),
        },
    ]
}

fn reads_differ(run: &Evidence) -> bool {
    run.reads.first() != run.reads.last()
}

pub fn anomalies() -> Result<Vec<Anomaly>, Halt> {
    let mut table = Vec::new();
    for case in cases() {
        let mut cells = Vec::new();
        for engine in Engine::ALL {
            for isolation in Isolation::ALL {
                cells.push(cell(&case, engine, isolation)?);
            }
        }
        table.push(Anomaly { id: case.id, title: case.title, meaning: case.meaning, cells });
    }
    Ok(table)
}

fn cell(case: &Case, engine: Engine, isolation: Isolation) -> Result<Cell, Halt> {
    let mut clients =
        ["A", "B"].map(|name| Client { name: name.into(), stays_open: true, ..Client::default() });
    let mut moves = Vec::new();
    for line in ["A BEGIN", "B BEGIN"].into_iter().chain(case.steps.lines().map(str::trim)) {
        let client = usize::from(line.starts_with('B'));
        clients[client].code.extend([&line[2..], ";\n"]);
        moves.push(Move { client, fail: false });
    }
    let base = json!({ "engine": engine, "isolation": isolation, "schema": SCHEMA });
    let setup = Setup {
        language: Language::Sql,
        base,
        sources: Vec::new(),
        prepare: String::new(),
        clients: clients.into(),
    };

    let (mut world, mut schedule, mut events) = (start(&setup)?, Schedule::new(&moves, false), Vec::new());
    while let Some(next) = schedule.next(world.as_ref()) {
        world.step(next.client, false, Some(&mut events))?;
    }
    let errors: Vec<_> = (0..2).filter_map(|client| Some(world.facts(client).first_error?.kind)).collect();
    let waited = events.iter().any(|event| event.kind == EventKind::Wait);
    let evidence = Evidence {
        reads: events.into_iter().filter_map(|event| Some(event.rows?.rows)).collect(),
        balances: match world.probe("SELECT balance FROM accounts ORDER BY id")? {
            Datum::Text(text) => text,
            _ => String::new(),
        },
        clean: errors.is_empty(),
    };
    let (observed, label) = match () {
        _ if (case.occurs)(&evidence) => (Observed::Anomaly, Message::new("sql-observed-anomaly")),
        _ if errors.contains(&FailureKind::Deadlock) => {
            (Observed::Deadlock, Message::new("sql-observed-deadlock"))
        }
        _ if !errors.is_empty() => (Observed::Fails, Message::new("sql-observed-fails")),
        _ if waited => (Observed::Waits, Message::new("sql-observed-waits")),
        _ => (Observed::Prevented, Message::new("sql-observed-prevented")),
    };
    Ok(Cell { engine, isolation, observed, label, setup, moves })
}
