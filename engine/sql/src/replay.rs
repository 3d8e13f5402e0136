//! Plays a schedule in the format of `tests/recordings`, so that the model can be held against real servers.

use super::{
    Database, Engine, Isolation, StatementResult, Value,
    errors::{self, halt},
    views::Done,
};
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use txlab_base::Message;
use txlab_explore::world::{FailureKind, Halt, HaltKind};

pub const MAX_STEPS: usize = 10_000;
pub const MAX_CLIENTS: usize = 64;
/// In the units of [`Database::work`].
const MAX_WORK: u64 = 20_000_000;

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

    let (mut steps, mut outcomes) = (Vec::new(), Vec::new());
    let mut running = vec![None; clients.len()];
    while let Some(next) = todo.iter().position(|&(session, _)| running[session].is_none()) {
        let ((session, step), index) = (todo.remove(next), steps.len());
        steps.push(step.clone());
        let progress = database.execute(session, &step.sql)?;
        if database.work() > MAX_WORK {
            return Err(halt(HaltKind::Budget, Message::new("sql-schedule-too-heavy")));
        }
        running[session] = progress.outcome.is_none().then_some(index);
        outcomes.push(progress.outcome.as_ref().map_or_else(|| json!({ "blocked_until": null }), recorded));
        for (session, outcome) in progress.woken {
            if let Some(waiting) = running[session].take() {
                outcomes[waiting] = recorded(&outcome);
                outcomes[waiting]["blocked_until"] = index.into();
            }
        }
    }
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
        schemas.filter(|schema| schema.owner.is_none()).map(|schema| schema.name.clone()).collect()
    }
}
