//! Functions that read or change the session: sequences, settings, user variables and sleep.

use super::{
    definition::Object,
    errors::{self, Attempt, unsupported},
    journal::set_variable,
    numbers::numeric,
    operators::truth,
    run::{Configured, Run},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use txlab_store::relational::{TableId, Value, fingerprint};
use txlab_syntax::sql::ast::SessionFunction;

/// A sequence, or the counter of a table's `SERIAL` column.
#[derive(Clone, Copy)]
pub struct Counter {
    pub table: TableId,
    pub start: i64,
    pub increment: i64,
}

impl Run<'_> {
    pub fn set_user_variable(&mut self, name: &str, value: Value) -> Attempt<()> {
        self.store.charge_memory(value.text_size() as u64);
        self.spend(16 + self.locals.user_variables.len() / 4)?;
        set_variable(&mut self.locals.edit().user_variables, name, value);
        Ok(())
    }

    pub fn counter(&mut self, name: &str) -> Attempt<Counter> {
        let name = name.strip_prefix("public.").unwrap_or(name).trim_matches('"');
        if self.find(name).is_ok() {
            let table = self.open(name, false)?;
            let Object::Sequence { start, increment } = table.definition.object else {
                return Err(unsupported(&format!("NEXTVAL('{name}')")));
            };
            return Ok(Counter { table: table.id, start, increment });
        }
        let owner = self.all_tables()?.into_iter().find(|table| {
            let column = table.definition.counter().map(|at| &table.schema.columns[at]);
            column.is_some_and(|column| name.eq_ignore_ascii_case(&format!("{}_{column}_seq", table.alias)))
        });
        let owner = owner.ok_or_else(|| self.error(&errors::NO_TABLE, &[name]))?;
        Ok(Counter { table: self.open(&owner.alias, false)?.id, start: 1, increment: 1 })
    }

    /// Remembers a value that a counter gave, for PostgreSQL's `currval` and `lastval`.
    pub fn note_value(&mut self, table: TableId, value: i64) {
        let (is_innodb, locals) = (self.is_innodb(), self.locals.edit());
        match locals.current_values.binary_search_by_key(&table, |(known, _)| *known) {
            Ok(at) => locals.current_values[at] = (table, value),
            Err(at) => locals.current_values.insert(at, (table, value)),
        }
        if !is_innodb {
            locals.last_insert_id = value;
        }
    }

    pub fn session_function(&mut self, function: SessionFunction, arguments: &[Value]) -> Attempt<Value> {
        self.spend(32)?;
        if arguments.iter().any(Value::is_null) {
            return Ok(Value::Null);
        }
        let (name, session) = (arguments.first().map(Value::to_string).unwrap_or_default(), self.session);
        Ok(match function {
            SessionFunction::NextValue => {
                self.must_write("nextval()")?;
                let Counter { table, increment, .. } = self.counter(&name)?;
                let value = self.number_once(&|store| store.reserve_ids(table, increment))?;
                self.note_value(table, value);
                Value::Int(value)
            }
            SessionFunction::CurrentValue => {
                let table = self.counter(&name)?.table;
                match self.locals.current_values.iter().find(|(known, _)| *known == table) {
                    Some(&(_, value)) => Value::Int(value),
                    None if self.is_innodb() => Value::Null,
                    None => return Err(self.error(&errors::NO_CURRENT_VALUE, &[&name])),
                }
            }
            SessionFunction::SetValue => {
                let (Counter { table, increment, .. }, value) =
                    (self.counter(&name)?, self.whole(&arguments[1])?);
                let is_used =
                    arguments.get(2).map_or(Ok(None), |flag| truth(self.engine, flag))? != Some(false);
                self.number_once(&|store| {
                    store.set_next_id(table, if is_used { value.saturating_add(increment) } else { value });
                    value
                })?;
                if is_used {
                    self.note_value(table, value);
                }
                Value::Int(value)
            }
            SessionFunction::SerialSequence => self.text_value(&format!(
                "public.{}_{}_seq",
                name.strip_prefix("public.").unwrap_or(&name),
                arguments[1]
            ))?,
            SessionFunction::TransactionId => {
                Value::Int(self.number_once(&|store| store.transaction_number(session))?)
            }
            SessionFunction::ConnectionId => Value::Int(session as i64 + 1),
            SessionFunction::FoundRows => {
                Value::Int(self.locals.edit().found_rows.take().ok_or_else(|| unsupported("FOUND_ROWS()"))?)
            }
            SessionFunction::Database => "lab".into(),
            SessionFunction::Setting => self.settings.get(self.engine, &name.to_ascii_lowercase())?,
            SessionFunction::SetSetting => {
                let (value, local) = (
                    arguments[1].to_string().to_ascii_lowercase(),
                    truth(self.engine, &arguments[2])? == Some(true),
                );
                self.configured.push(Configured { name: name.to_ascii_lowercase(), value, local });
                arguments[1].clone()
            }
            SessionFunction::Sleep => self.sleep(&arguments[0])?,
        })
    }

    /// A fraction or a UUID. They look random, and are the same in every run.
    pub fn random(&mut self, is_uuid: bool) -> Attempt<Value> {
        self.spend(32)?;
        self.locals.edit().draws += 1;
        let [high, low] = [0u8, 1].map(|half| fingerprint(&(self.session as u32, self.locals.draws, half)));
        if !is_uuid {
            return Ok(Value::Decimal(Decimal::new((high % 10u64.pow(15)) as i64, 15)));
        }
        let hex = format!("{high:016x}{low:016x}");
        self.text_value(&format!(
            "{}-{}-4{}-8{}-{}",
            &hex[..8],
            &hex[8..12],
            &hex[13..16],
            &hex[17..20],
            &hex[20..]
        ))
    }

    fn sleep(&mut self, seconds: &Value) -> Attempt<Value> {
        let seconds =
            numeric(self.engine, seconds)?.number().unwrap_or_default().clamp(Decimal::ZERO, u32::MAX.into());
        self.slept =
            self.slept.saturating_add((seconds * Decimal::ONE_THOUSAND).to_u64().unwrap_or_default());
        if let Some(limit) = self.settings.timeouts.statement.filter(|&limit| self.slept >= limit) {
            self.slept = limit;
            return Err(self.error(&errors::STATEMENT_TIMEOUT, &[]));
        }
        Ok(if self.is_innodb() { Value::Int(0) } else { "".into() })
    }
}
