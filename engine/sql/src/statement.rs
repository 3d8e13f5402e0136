//! Which part of the executor runs each statement.

use super::{
    errors::{self, Attempt},
    names::Scope,
    reply::{Done, Reply},
    run::Run,
};
use txlab_store::relational::TableMode;
use txlab_syntax::sql::ast::{Assigned, Assignment, Select, Statement};

impl Run<'_> {
    /// Any statement but those of transaction control and settings, with what PostgreSQL does at its end.
    pub fn execute(&mut self, statement: &Statement) -> Attempt<Reply> {
        let reply = self.statement(statement)?;
        self.fire_triggers()?;
        if !self.in_block || matches!(statement, Statement::Commit | Statement::Chain(_)) {
            self.check_deferred(true)?;
        }
        self.afford(0).map(|()| reply)
    }

    pub fn statement(&mut self, statement: &Statement) -> Attempt<Reply> {
        let done = match statement {
            Statement::Select(query) => return self.select(query),
            Statement::Insert(insert) => return self.insert(insert),
            Statement::Update(update) => return self.update(update),
            Statement::Delete(delete) => {
                return self.modify(&delete.rows, &[], &delete.returning, delete.ignores);
            }
            Statement::ShowTables => return self.show_tables(),
            Statement::Merge(merge) => return self.merge(merge),
            Statement::WithChanges(changes, main) => {
                let reply = self.statement(main)?;
                // A change runs when its rows are first read. Those that nobody read run now, the last first.
                changes.iter().rev().try_for_each(|change| self.derived_rows(change).map(drop))?;
                return Ok(reply);
            }
            Statement::Timed { seconds, statement } => {
                self.wait_limit = Some(*seconds);
                return self.statement(statement);
            }
            Statement::Lock { tables, mode, nowait } => return self.lock_tables(tables, mode, *nowait),
            Statement::LockTables(tables) => return self.lock_for_session(tables),
            Statement::Do(query) => self.query(query, None, false).map(|_| Done::Other)?,
            Statement::Define(definition) => self.define(definition).map(|()| Done::Defined)?,
            Statement::Fetch { query, names } => self.fetch(query, names).map(|()| Done::Other)?,
            Statement::Assign(assignments) => self.assign_users(assignments).map(|()| Done::Other)?,
            Statement::SetConstraints { names, deferred } => {
                self.set_constraints(names, *deferred).map(|()| Done::Other)?
            }
            Statement::Maintain { vacuums: true, .. } if self.in_block => {
                return Err(self.error(&errors::IN_TRANSACTION, &["VACUUM"]));
            }
            Statement::Maintain { tables, .. } => {
                tables
                    .iter()
                    .try_for_each(|table| self.lock_table(table, TableMode::ShareUpdateExclusive, false))?;
                Done::Other
            }
            _ => Done::Other,
        };
        Ok(Reply::new(done))
    }

    fn select(&mut self, query: &Select) -> Attempt<Reply> {
        if let Some(lock) = query.lock.filter(|lock| lock.exclusive || !self.is_innodb()) {
            self.must_write(if lock.exclusive { "SELECT FOR UPDATE" } else { "SELECT FOR SHARE" })?;
        }
        let (columns, rows) = self.query(query, None, false)?;
        let done = if query.lock.is_some() { Done::Locked } else { Done::Read };
        Ok(Reply { columns, matched: rows.len() as u32, rows, ..Reply::new(done) })
    }

    fn show_tables(&self) -> Attempt<Reply> {
        let lasting = self.all_tables()?.into_iter().filter(|table| table.schema.owner.is_none());
        let mut rows: Vec<_> = lasting.map(|table| vec![table.alias.as_str().into()]).collect();
        rows.sort();
        Ok(Reply {
            columns: vec!["Tables_in_lab".into()],
            matched: rows.len() as u32,
            rows,
            ..Reply::new(Done::Read)
        })
    }

    /// With no row, the variables keep their values.
    fn fetch(&mut self, query: &Select, names: &[String]) -> Attempt<()> {
        let Reply { columns, rows, .. } = self.select(query)?;
        if columns.len() != names.len() {
            return Err(self.error(&errors::UNION_WIDTH, &[]));
        }
        for (name, value) in names.iter().zip(rows.first().into_iter().flatten()) {
            self.set_user_variable(name, value.clone())?;
        }
        if rows.len() > 1 { Err(self.error(&errors::MANY_ROWS_INTO, &[])) } else { Ok(()) }
    }

    /// A `SET` that reads tables. Every value is computed before any is assigned.
    fn assign_users(&mut self, assignments: &[Assignment]) -> Attempt<()> {
        let mut values = Vec::new();
        for Assignment { target, value } in assignments {
            let Assigned::User(name) = target else {
                return Err(errors::unsupported("SET … = (SELECT …)"));
            };
            self.visit(value, &Scope::default(), 0, &mut |_| {})?;
            values.push((name, self.evaluate(value, &Scope::default())?));
        }
        values.into_iter().try_for_each(|(name, value)| self.set_user_variable(name, value))
    }
}
