//! Locks that a statement asks for in so many words: on whole tables, and on names.

use super::{
    errors::{self, Attempt, unsupported},
    journal::Entry,
    names::Scope,
    numbers::numeric,
    operators::boolean,
    reply::{Done, Reply},
    run::Run,
};
use rust_decimal::prelude::ToPrimitive;
use txlab_store::relational::{Engine, TableMode, Value, Values};
use txlab_syntax::sql::ast::{Expr, LockCall, Source};

/// MariaDB's limit on the name of a lock, in bytes.
const MAX_LOCK_NAME: usize = 192;

impl Run<'_> {
    /// `LOCK TABLE`.
    pub fn lock_tables(&mut self, tables: &[String], mode: &str, nowait: bool) -> Attempt<Reply> {
        let mode = TableMode::from_name(mode).ok_or_else(|| unsupported(mode))?;
        for name in tables {
            self.lock_table(name, mode, nowait)?;
        }
        Ok(Reply::new(Done::TableLocked))
    }

    /// MySQL's `LOCK TABLES`, which takes them in order of name.
    pub fn lock_for_session(&mut self, tables: &[(Source, bool)]) -> Attempt<Reply> {
        let mut ordered: Vec<_> = tables.iter().collect();
        self.spend_each(tables.len(), 32)?;
        ordered.sort_by_cached_key(|(source, writes)| (source.table.to_lowercase(), !writes));
        for (source, writes) in ordered {
            self.lock_table(
                &source.table,
                if *writes { TableMode::AccessExclusive } else { TableMode::Share },
                false,
            )?;
        }
        self.store.keep_table_locks(self.session);
        Ok(Reply::new(if tables.is_empty() { Done::Other } else { Done::TableLocked }))
    }

    /// A session that has locked tables can reach no others, and those only by the aliases that it gave.
    pub fn must_have_locked(&self, source: &Source, writes: bool) -> Attempt<()> {
        let is_temporary =
            |table| self.store.schema_if_present(table).is_some_and(|schema| schema.owner.is_some());
        if self.locked_tables.is_empty()
            || self.store.find_table(self.session, &source.table).is_some_and(is_temporary)
        {
            return Ok(());
        }
        self.spend(self.locked_tables.len())?;
        match self.locked_tables.iter().find(|table| table.alias.eq_ignore_ascii_case(&source.alias)) {
            None => Err(self.error(&errors::TABLE_NOT_LOCKED, &[&source.alias])),
            Some(table) if writes && !table.writes => {
                Err(self.error(&errors::TABLE_READ_LOCKED, &[&source.alias]))
            }
            Some(_) => Ok(()),
        }
    }

    /// What a statement takes on a table that it is going to change.
    pub fn announce_write(&mut self, source: &Source) -> Attempt<()> {
        self.must_have_locked(source, true)?;
        self.lock_table(&source.table, TableMode::RowExclusive, false)
    }

    pub fn named_lock(&mut self, call: LockCall, arguments: &[Expr], scope: &Scope<'_>) -> Attempt<Value> {
        let values = self.evaluate_all(arguments, scope)?;
        if values.iter().any(Value::is_null) {
            return Ok(Value::Null);
        }
        let innodb = self.engine == Engine::InnoDb;
        if call == LockCall::FreeAll {
            let session = self.session;
            let count = self.number_once(&|store| store.unlock_names(session) as i64)?;
            return Ok(if innodb { Value::Int(count) } else { "".into() });
        }
        let name: Values = match innodb {
            true => [values[0].to_string().as_str().into()].into(),
            false => values.iter().map(|value| numeric(self.engine, value)).collect::<Attempt<_>>()?,
        };
        if name[0].text_size() > MAX_LOCK_NAME {
            return Err(unsupported(&format!("GET_LOCK('{}')", name[0])));
        }
        let (session, exclusive) =
            (self.session, !matches!(call, LockCall::Share { .. } | LockCall::FreeShared));
        let (mut waits, for_session) = match call {
            LockCall::Take { waits, for_session } | LockCall::Share { waits, for_session } => {
                (waits, for_session)
            }
            LockCall::IsFree => {
                return self.number_once(&|store| (!store.is_name_locked(&name)).into()).map(Value::Int);
            }
            LockCall::Free | LockCall::FreeShared | LockCall::FreeAll => {
                let freed = self.number_once(&|store| {
                    store.unlock_name_as(session, &name, exclusive).map_or(-1, i64::from)
                })?;
                return Ok(boolean(self.engine, (freed >= 0 || !innodb).then_some(freed == 1)));
            }
        };
        if innodb {
            let Some(seconds) = numeric(self.engine, &values[1])?.number().and_then(|n| n.ceil().to_u32())
            else {
                return Ok(Value::Null);
            };
            (waits, self.patience) = (seconds > 0, Some(seconds));
        }
        let taken = self.once(&mut |store, session| {
            Ok(Entry::Number(store.lock_name_as(session, &name, exclusive, waits, for_session)?.into()))
        })?;
        self.patience = None;
        // PostgreSQL's functions that wait return `void`, which reads as an empty text.
        Ok(if waits && !innodb {
            "".into()
        } else {
            boolean(self.engine, Some(matches!(taken, Entry::Number(1))))
        })
    }
}
