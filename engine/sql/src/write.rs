//! Completes a row, checks it and stores it.

use super::{
    convert::blank,
    errors::{self, Attempt, Interrupt},
    evaluate::VALUE_WORK,
    journal::Entry,
    names::Scope,
    operators::truth,
    run::{Opened, Run},
};
use txlab_store::relational::{Row, Stop, Value, Values};
use txlab_syntax::sql::ast::Expr;

/// What a statement does with a row that a unique key or a foreign key refuses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnRefusal {
    Fail,
    /// `IGNORE`.
    Skip,
    /// It goes on to change the row that has the key, so InnoDB locks that exclusively.
    Upsert,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Written {
    Done,
    Duplicate {
        index: usize,
    },
    /// A foreign key refused it.
    Skipped,
}

/// A duplicate has to be in the journal, since the statement may go on after it.
pub fn journalled(result: Result<(), Stop>) -> Result<Entry, Stop> {
    match result {
        Err(Stop::Duplicate { index, .. }) => Ok(Entry::Number(index as i64)),
        other => other.map(|()| Entry::Done),
    }
}

impl Written {
    pub fn of(entry: &Entry) -> Self {
        if let Entry::Number(index) = entry { Self::Duplicate { index: *index as usize } } else { Self::Done }
    }
}

impl Run<'_> {
    pub fn default_value(&mut self, table: &Opened, column: usize) -> Attempt<Value> {
        let column = &table.definition.columns[column];
        let is_needed =
            column.not_null && !column.auto_increment && column.generated.is_none() && self.is_innodb();
        match &column.default {
            Some(default) => self.evaluate(default, &Scope::default()),
            None if is_needed && (self.forgives || !column.choices.is_empty()) => Ok(blank(column)),
            None if is_needed => Err(self.error(&errors::NO_DEFAULT, &[&column.name])),
            None => Ok(Value::Null),
        }
    }

    /// Takes values from the table's counter, and returns the first.
    pub fn next_ids(&mut self, table: &Opened, count: i64) -> Attempt<i64> {
        let first = self.number_once(&|store| store.reserve_ids(table.id, count))?;
        if !self.is_innodb() {
            self.note_value(table.id, first);
        }
        Ok(first)
    }

    /// Fills in the columns that are computed from others.
    pub fn generate(&mut self, table: &Opened, values: &mut [Value]) -> Attempt<()> {
        for (at, column) in table.definition.columns.iter().enumerate() {
            let Some(expr) = &column.generated else { continue };
            self.spend_each(values.len(), VALUE_WORK)?;
            let value = self.on_row(expr, table, &Values::from(&*values))?;
            values[at] = if at < table.shown().len() { self.convert(value, column, 1)? } else { value };
        }
        Ok(())
    }

    pub fn on_row(&mut self, expr: &Expr, table: &Opened, values: &Values) -> Attempt<Value> {
        self.evaluate(
            expr,
            &Scope { tables: std::slice::from_ref(table), rows: &[Some(values.clone())], ..Scope::default() },
        )
    }

    /// The row with its generated columns, once it has passed `NOT NULL` and `CHECK`.
    pub fn completed(
        &mut self,
        table: &Opened,
        mut values: Vec<Value>,
        forgives_null: bool,
    ) -> Attempt<Values> {
        self.spend(values.iter().map(|value| VALUE_WORK + value.text_size() / 16).sum())?;
        self.generate(table, &mut values)?;
        for (column, value) in table.definition.columns.iter().zip(&mut values) {
            if column.not_null && value.is_null() {
                if !(forgives_null && self.forgives) {
                    return Err(self.error(&errors::NULL, &[&column.name, &table.schema.name]));
                }
                *value = blank(column);
            }
        }
        let values = values.into();
        for check in &table.definition.checks {
            self.must_pass(&check.name, &check.condition, table, &values)?;
        }
        Ok(values)
    }

    pub fn must_pass(
        &mut self,
        name: &str,
        condition: &Expr,
        table: &Opened,
        values: &Values,
    ) -> Attempt<()> {
        match truth(self.engine, &self.on_row(condition, table, values)?)? {
            Some(false) => Err(self.error(&errors::CHECK, &[name, &table.schema.name])),
            _ => Ok(()),
        }
    }

    /// Inserts, updates or deletes a row, with all that its foreign keys call for.
    pub fn write(
        &mut self,
        table: &Opened,
        old: Option<&Row>,
        new: Option<&Values>,
        on_refusal: OnRefusal,
    ) -> Attempt<Written> {
        let links = self.links(table, old.is_some())?;
        let upsert = on_refusal == OnRefusal::Upsert;
        let written =
            if self.is_innodb() && !links.is_empty() {
                match self.write_linked(table, &links, old, new, upsert) {
                    Err(Interrupt::Error(error))
                        if on_refusal == OnRefusal::Skip && errors::is_of_foreign_key(&error) =>
                    {
                        Written::Skipped
                    }
                    written => written?,
                }
            } else {
                self.queue_triggers(table, &links, old, new)?;
                Written::of(&self.once(&mut |store, session| {
                    journalled(store.write(session, table.id, old, new, upsert))
                })?)
            };
        match (written, new) {
            (Written::Duplicate { index }, Some(new)) if on_refusal == OnRefusal::Fail => {
                return Err(self.explain(Stop::Duplicate { table: table.id, index, values: new.clone() }));
            }
            (Written::Done, Some(new))
                if self.is_innodb()
                    && let Some(&Value::Int(id)) = table.definition.counter().map(|at| &new[at]) =>
            {
                self.store.skip_id(table.id, id);
            }
            _ => {}
        }
        Ok(written)
    }
}
