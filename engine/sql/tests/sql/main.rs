//! The SQL model: against recordings of real servers, and as a world of scripts.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "tests read their data from files")]

mod anomalies;
mod exploration;
mod limits;
mod pasted;
mod recordings;
mod robustness;
mod scripts;
mod server;

use serde_json::{Value, json};
use txlab_base::Language;
use txlab_explore::{
    play,
    setup::{Client, Setup, Source},
    trace::Trace,
    world::{Datum, Halt, Move, World},
};
use txlab_sql as sql;

const SCHEMA: &str =
    "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20), balance INT CHECK (balance >= 0));
    INSERT INTO accounts VALUES (10, 'ann', 100), (20, 'bob', 200), (30, 'cat', 300), (40, 'dan', 400);";

const ENGINES: [&str; 2] = ["innodb", "postgres"];

struct Stage(Setup);

impl Stage {
    fn new(engine: &str, scripts: &[&str]) -> Self {
        let client = |(code, name): (&&str, &str)| Client {
            name: name.into(),
            code: (*code).into(),
            ..Client::default()
        };
        Self(Setup {
            language: Language::Sql,
            base: json!({ "engine": engine, "schema": SCHEMA }),
            sources: Vec::new(),
            prepare: String::new(),
            clients: scripts.iter().zip(["A", "B", "C"]).map(client).collect(),
        })
    }

    fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0.base[key] = value.into();
        self
    }

    fn answer(mut self, text: &str) -> Self {
        self.0.sources.push(Source { name: "answer.sql".into(), text: text.into(), owner: None });
        self
    }

    fn consoles(mut self) -> Self {
        self.0.clients.iter_mut().for_each(|client| client.stays_open = true);
        self
    }

    /// Plays moves such as `A B A!`, then each client to its end.
    fn try_run(&self, moves: &str) -> Result<Box<dyn World>, Halt> {
        let mut world = sql::start(&self.0)?;
        play::advance(world.as_mut(), &parse_moves(moves), true)?;
        Ok(world)
    }

    fn run(&self, moves: &str) -> Box<dyn World> {
        self.try_run(moves).unwrap()
    }

    /// Plays only these moves.
    fn trace(&self, moves: &str) -> Trace {
        play::trace(sql::start, &self.0, &parse_moves(moves), false)
    }
}

fn parse_moves(moves: &str) -> Vec<Move> {
    moves
        .split_whitespace()
        .map(|word| Move { client: usize::from(word.as_bytes()[0] - b'A'), fail: word.ends_with('!') })
        .collect()
}

fn balances(world: &dyn World) -> String {
    match world.probe("SELECT balance FROM accounts WHERE id <= 20 ORDER BY id").unwrap() {
        Datum::Text(text) => text,
        other => panic!("{other:?}"),
    }
}
