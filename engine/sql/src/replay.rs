//! Plays a schedule in the format of `tests/recordings`, so that the model can be held against real servers.

use super::{
    database::{Allowance, Database},
    errors::{self, halt},
    reply::{Done, StatementResult, Woken},
};
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use txlab_base::Message;
use txlab_explore::world::{FailureKind, Halt, HaltKind};
use txlab_store::relational::{Engine, Isolation, SessionId, Value};

pub const MAX_STEPS: usize = 10_000;
pub const MAX_CLIENTS: usize = 64;
/// In the units of [`Database::work`].
const MAX_WORK: u64 = 200_000_000;
const MAX_STATEMENT_WORK: u64 = 40_000_000;
/// A limit of no more than this runs out before the recorder sends the next step.
const STEP_MILLISECONDS: u64 = 50;

#[derive(Debug, Clone, Deserialize)]
pub struct Schedule {
    pub engine: Engine,
    pub isolation: Isolation,
    pub setup: Vec<String>,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub client: String,
    pub sql: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Replayed {
    /// As issued: the steps of a client that waits are put off until it goes on.
    pub steps: Vec<Step>,
    pub outcomes: Vec<Json>,
    /// The committed rows of the first table, ordered by its first column.
    pub rows: Json,
}

fn cell(value: &Value) -> Json {
    match value {
        Value::Null => Json::Null,
        Value::Bool(truth) => (*truth).into(),
        Value::Int(number) => (*number).into(),
        Value::Decimal(number) => match number.to_i64().filter(|_| number.scale() == 0) {
            Some(whole) => whole.into(),
            None => number.to_string().into(),
        },
        Value::Text(text) => (**text).into(),
    }
}

fn table(rows: &[Vec<Value>]) -> Json {
    rows.iter().map(|row| row.iter().map(cell).collect::<Json>()).collect()
}

fn recorded(outcome: &StatementResult) -> Json {
    match outcome {
        Ok(reply) if !reply.columns.is_empty() => json!({ "rows": table(&reply.rows) }),
        Ok(reply) if reply.done == Done::Changed => json!({ "affected": reply.matched }),
        Ok(_) => json!({}),
        Err(error) => json!({ "error": match error.kind {
            FailureKind::Deadlock => "deadlock",
            FailureKind::Serialization => "serialization",
            FailureKind::Duplicate => "duplicate",
            FailureKind::FailedTransaction => "aborted",
            FailureKind::NoTransaction => "no_transaction",
            _ if errors::NO_SAVEPOINT.has_code(error.code) => "no_savepoint",
            _ => error.code,
        }}),
    }
}

struct Playback {
    steps: Vec<Step>,
    outcomes: Vec<Json>,
    /// For each session, the step that it waits in.
    running: Vec<Option<usize>>,
}

impl Playback {
    fn issue(&mut self, database: &mut Database, session: SessionId, step: &Step) -> Result<(), Halt> {
        self.running[session] = Some(self.steps.len());
        self.steps.push(step.clone());
        self.outcomes.push(json!({ "blocked_until": null }));
        let progress = database.execute(session, &step.sql)?;
        self.finish(
            progress.outcome.map(|outcome| (session, outcome)).into_iter().chain(progress.woken).collect(),
        );
        let slept = database.take_slept();
        database.pass_time(slept).map(|woken| self.finish(woken))
    }

    fn finish(&mut self, finished: Woken) {
        let last = self.steps.len() - 1;
        for (session, outcome) in finished {
            let Some(step) = self.running[session].take() else { continue };
            self.outcomes[step] = recorded(&outcome);
            if step < last {
                self.outcomes[step]["blocked_until"] = last.into();
            }
        }
    }
}

pub fn replay(schedule: &Schedule) -> Result<Replayed, Halt> {
    let too_big = || {
        let message =
            Message::new("sql-schedule-too-big").with("steps", MAX_STEPS).with("clients", MAX_CLIENTS);
        halt(HaltKind::Budget, message)
    };
    if schedule.steps.len() > MAX_STEPS {
        return Err(too_big());
    }
    let mut database = Database::new(schedule.engine, schedule.isolation, &schedule.setup.join("\n;"))?;
    database.allowance =
        Allowance { statement: MAX_STATEMENT_WORK, total: MAX_WORK + MAX_STATEMENT_WORK, is_explored: false };
    database.slept = Some(0);
    let first_declared = database.table_names().into_iter().next();
    let mut clients: Vec<&str> = Vec::new();
    let mut todo = Vec::new();
    for step in &schedule.steps {
        let session = clients.iter().position(|&name| name == step.client).unwrap_or_else(|| {
            clients.push(&step.client);
            database.connect()
        });
        if session == MAX_CLIENTS {
            return Err(too_big());
        }
        todo.push((session, step));
    }

    let mut playback =
        Playback { steps: Vec::new(), outcomes: Vec::new(), running: vec![None; clients.len()] };
    loop {
        let next = todo.iter().position(|&(session, _)| playback.running[session].is_none());
        // Time passes for a wait only when it is very short, or when nobody can move.
        let limits =
            (0..clients.len()).filter_map(|session| Some((database.chosen_time_left(session)?, session)));
        match (limits.min(), next) {
            (Some((..=STEP_MILLISECONDS, session)), _) => playback.finish(database.time_out(session)?),
            (Some((_, session)), None) => {
                playback.finish(database.pass_time(database.time_left(session).unwrap_or(0))?)
            }
            (_, Some(next)) => {
                let (session, step) = todo.remove(next);
                playback.issue(&mut database, session, step)?;
            }
            (None, None) => break,
        }
        if database.work() > MAX_WORK {
            return Err(halt(HaltKind::Budget, Message::new("sql-schedule-too-heavy")));
        }
    }
    let Playback { mut steps, mut outcomes, .. } = playback;
    // What stands behind a wait that never ends is never issued.
    for (_, step) in todo {
        steps.push(step.clone());
        outcomes.push(Json::Null);
    }
    // By name, since a schedule may swap two tables.
    let names = database.table_names();
    let first = first_declared.as_ref().filter(|name| names.contains(name)).or(names.first());
    let rows = first.map_or(Ok(Vec::new()), |name| {
        let quote = if schedule.engine == Engine::InnoDb { "`" } else { "\"" };
        let name = name.replace(quote, &quote.repeat(2));
        database.committed(&format!("SELECT * FROM {quote}{name}{quote} ORDER BY 1"))
    })?;
    Ok(Replayed { steps, outcomes, rows: table(&rows) })
}

impl Database {
    fn table_names(&self) -> Vec<String> {
        let mut store = self.store.clone();
        store.disconnect_all();
        let schemas = store.tables().map(|id| store.schema(id));
        schemas
            .filter(|schema| {
                schema.owner.is_none() && self.is_table(schema.definition) && !schema.columns.is_empty()
            })
            .map(|schema| schema.name.clone())
            .collect()
    }
}
