//! Queries over the committed data, by which goals are checked.

use super::{
    database::Database,
    errors::{error_message, halt, listed},
    session::Parsed,
};
use txlab_base::Message;
use txlab_explore::world::{Datum, Halt, HaltKind};
use txlab_store::relational::{Isolation, Shared, Value};
use txlab_syntax::sql;

impl Database {
    /// The rows of a query over the committed data.
    pub fn committed(&self, text: &str) -> Result<Vec<Vec<Value>>, Halt> {
        let failed = |reason: Message| {
            halt(HaltKind::Setup, Message::new("sql-bad-probe").with("probe", text).with("reason", reason))
        };
        let known = self
            .viewing
            .probes
            .borrow()
            .iter()
            .find(|(known, _)| known == text)
            .map(|(_, parsed)| parsed.clone());
        let parsed = match known {
            Some(parsed) => parsed,
            None => {
                let tree =
                    sql::parse_statement(text, self.dialect()).map_err(|error| failed(error.message))?;
                let parsed = Parsed { tree: tree.into(), identity: 0 };
                self.viewing.probes.borrow_mut().push((text.to_owned(), parsed.clone()));
                parsed
            }
        };
        let mut copy = self.clone();
        copy.store.reset_meter();
        copy.charge_step();
        copy.disconnect_all();
        copy.defaults.isolation = Isolation::ReadCommitted;
        let id = copy.connect();
        let progress = copy.run(id, parsed, Shared::default());
        self.charge_viewing(copy.work());
        match progress?.outcome {
            Some(Err(error)) => Err(failed(error_message(&error))),
            outcome => Ok(outcome.and_then(Result::ok).map(|reply| reply.rows).unwrap_or_default()),
        }
    }

    /// A query's single cell, or its cells as `a, b; c, d`.
    pub fn probe(&self, text: &str) -> Result<Datum, Halt> {
        let once_worked = || self.prepared.as_ref().is_some_and(|start| start.committed(text).is_ok());
        let rows = match self.committed(text) {
            // A client has dropped or altered what it reads. That is a wrong answer, not the author's mistake.
            Err(halt) if halt.kind == HaltKind::Setup && once_worked() => Vec::new(),
            rows => rows?,
        };
        Ok(match &rows[..] {
            [] => Datum::Nothing,
            [row] if row.len() == 1 => datum(&row[0]),
            rows => Datum::Text(rows.iter().map(|row| listed(row, ", ")).collect::<Vec<_>>().join("; ")),
        })
    }
}

pub fn datum(value: &Value) -> Datum {
    match value {
        Value::Bool(truth) => Datum::Bool(*truth),
        Value::Text(text) => Datum::Text(text.to_string()),
        _ => value.number().map_or(Datum::Nothing, Datum::Number),
    }
}
