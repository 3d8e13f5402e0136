//! `UPDATE` and `DELETE`, and the writing of rows that `INSERT` shares with them.

use super::{
    database::Reply,
    errors::{self, Attempt},
    names::{Scope, Tuple},
    operators::{convert, truth},
    query::{Path, values_of},
    run::{Entry, Opened, Run},
    views::Done,
};
use txlab_store::relational::{Engine, Isolation, Request, Row, Stop, Value, Values, WhenBusy};
use txlab_syntax::sql::ast::{Expr, Item, Select};

pub const FOR_WRITING: Request = Request { exclusive: true, when_busy: WhenBusy::Wait };

/// Columns by number, and their new values.
type Assignments<'a> = Vec<(usize, &'a Expr)>;

/// One statement's work on its table.
pub struct Change<'a> {
    pub table: &'a Opened,
    returning: &'a [Item],
    /// What `RETURNING` sees: the table and those joined to it, and the current rows of the latter.
    tables: &'a [Opened],
    joined_rows: Tuple,
    pub reply: Reply,
    /// Counter values that InnoDB has set aside for this statement.
    pub ids: std::ops::Range<i64>,
    /// How many it sets aside next.
    pub batch: i64,
}

fn reads_table(expr: &Expr, table: &str) -> bool {
    expr.any(&mut |inner| {
        inner.subquery().is_some_and(|query| {
            query.from.iter().any(|source| source.table.eq_ignore_ascii_case(table))
                || query.expressions().into_iter().any(|below| reads_table(below, table))
        })
    })
}

impl Run<'_> {
    pub fn change<'a>(&mut self, tables: &'a [Opened], returning: &'a [Item]) -> Attempt<Change<'a>> {
        self.visit_items(
            returning,
            &Scope { tables, clause: "RETURNING", ..Scope::default() },
            0,
            &mut |_| {},
        )?;
        let reply = Reply { columns: self.output_names(returning, tables)?, ..Reply::new(Done::Changed) };
        Ok(Change {
            table: &tables[0],
            returning,
            tables,
            joined_rows: Tuple::new(),
            reply,
            ids: 0..0,
            batch: 1,
        })
    }

    /// InnoDB locks what a change reads. Below REPEATABLE READ, `INSERT … SELECT` is excused, and so is
    /// an `UPDATE` whose subqueries read other tables.
    pub fn start_change(&mut self, command: &str, excused: bool) -> Attempt<()> {
        self.writes = true;
        self.reads_lock = !excused || self.store.isolation(self.session) >= Isolation::RepeatableRead;
        self.must_write(command)
    }

    pub fn target_column(&self, table: &Opened, name: &str, clause: &str) -> Attempt<usize> {
        table
            .column(name)
            .ok_or_else(|| self.error(&errors::NO_TARGET_COLUMN, &[name, clause, &table.schema.name]))
    }

    pub fn assignments<'a>(
        &mut self,
        list: &'a [(String, Expr)],
        tables: &[Opened],
    ) -> Attempt<Assignments<'a>> {
        let mut assignments = Assignments::new();
        for (name, value) in list {
            let column = self.target_column(&tables[0], name, "SET")?;
            if self.engine == Engine::Postgres && assignments.iter().any(|&(earlier, _)| earlier == column) {
                return Err(self.error(&errors::ASSIGNED_TWICE, &[name]));
            }
            self.visit(value, &Scope { tables, clause: "SET", ..Scope::default() }, 0, &mut |_| {})?;
            assignments.push((column, value));
        }
        Ok(assignments)
    }

    /// `UPDATE`, or `DELETE` when there are no assignments.
    pub fn modify(
        &mut self,
        rows: &Select,
        assignments: &[(String, Expr)],
        returning: &[Item],
    ) -> Attempt<Reply> {
        let mut expressions = rows.filter.iter().chain(assignments.iter().map(|(_, value)| value));
        let reads_itself = expressions.any(|expr| reads_table(expr, &rows.from[0].table));
        let (deletes, joined) = (assignments.is_empty(), rows.from.len() > 1);
        self.start_change(if deletes { "DELETE" } else { "UPDATE" }, !deletes && !reads_itself && !joined)?;
        self.announce_write(&rows.from[0])?;
        let tables = self.open_all(&rows.from)?;
        self.visit_query(rows, None, 0, &mut |_| {})?;
        let assignments = self.assignments(assignments, &tables)?;
        let mut change = self.change(&tables, returning)?;
        let mut search = self.search(rows, &tables, None)?;
        self.start_reading();
        let innodb = self.engine == Engine::InnoDb;
        let when_busy = if deletes || joined { WhenBusy::Wait } else { WhenBusy::ReadCommitted };
        search.lock = innodb.then_some(Request { when_busy, ..FOR_WRITING });
        search.wanted = self.count(rows.limit.as_ref())?;

        // InnoDB changes rows as it finds them, unless that could disturb the search.
        let (mut deferred, mut count, mut last) = (Vec::new(), 0, None::<Row>);
        if search.wanted != Some(0) {
            self.join(&search, &mut Vec::new(), &mut |run, found| {
                // A row that joins several others is changed once.
                if last
                    .as_ref()
                    .zip(found[0].as_ref())
                    .is_some_and(|(last, row)| joined && last.is_same_version(row))
                {
                    return Ok(true);
                }
                let (target, others) = (found[0].clone(), values_of(&found[1..]));
                let Path { index, ordered, .. } = search.path.get();
                let indexes = &change.table.schema.indexes;
                let moves = assignments
                    .iter()
                    .any(|(column, _)| [0, index].iter().any(|&at| indexes[at].columns.contains(column)));
                let mut found = found.to_vec();
                if innodb && (moves || reads_itself || joined || !ordered) {
                    deferred.push(found);
                } else if let Some(seen) = found[0].clone() {
                    let mut new = run.assign(&change, &assignments, &tables, &seen, &others)?;
                    if !innodb {
                        // PostgreSQL checks the new row before it waits, and again if the old one has changed by then.
                        new.iter().try_for_each(|new| run.validate(change.table, new))?;
                        if !run.lock_found(&search, &mut found, FOR_WRITING, true)? {
                            return Ok(true);
                        }
                    }
                    let row = found[0].as_ref().unwrap_or(&seen);
                    if !row.is_same_version(&seen) {
                        new = run.assign(&change, &assignments, &tables, row, &others)?;
                    }
                    change.joined_rows = others;
                    run.replace(&mut change, row, new)?;
                }
                (count, last) = (count + 1, target);
                Ok(!ordered || search.wanted.is_none_or(|wanted| count < wanted))
            })?;
        }
        let groups: Vec<_> = deferred.iter().map(|found| vec![values_of(found)]).collect();
        let mut planned = Vec::new();
        for (at, _) in self
            .sorted(rows, &[], &search.scope, &groups)?
            .into_iter()
            .take(search.wanted.unwrap_or(usize::MAX))
        {
            if let Some(row) = &deferred[at][0] {
                planned.push((row, self.assign(&change, &assignments, &tables, row, &groups[at][0][1..])?));
            }
        }
        for (row, new) in planned {
            self.replace(&mut change, row, new)?;
        }
        Ok(change.reply)
    }

    /// The row after the assignments, or `None` if there are none. In MySQL each sees the results of those before it.
    pub fn assign(
        &mut self,
        change: &Change<'_>,
        assignments: &Assignments<'_>,
        tables: &[Opened],
        old: &Row,
        others: &[Option<Values>],
    ) -> Attempt<Option<Values>> {
        let mut new = old.values.to_vec();
        for &(column, expr) in assignments {
            let current: Values =
                if self.engine == Engine::InnoDb { new.as_slice().into() } else { old.values.clone() };
            let rows = [&[Some(current)][..], others].concat();
            let value = match expr {
                Expr::Default => self.default_value(change.table, column)?,
                _ => self.evaluate(expr, &Scope { tables, rows: &rows, ..Scope::default() })?,
            };
            let definition = &change.table.definition.columns[column];
            new[column] = convert(
                self.engine,
                value,
                definition.kind,
                &definition.name,
                change.reply.matched as usize + 1,
            )?;
        }
        Ok((!assignments.is_empty()).then(|| new.into()))
    }

    pub fn default_value(&mut self, table: &Opened, column: usize) -> Attempt<Value> {
        let column = &table.definition.columns[column];
        match &column.default {
            Some(default) => self.evaluate(default, &Scope::default()),
            None if column.not_null && !column.auto_increment && self.engine == Engine::InnoDb => {
                Err(self.error(&errors::NO_DEFAULT, &[&column.name]))
            }
            None => Ok(Value::Null),
        }
    }

    /// `NOT NULL` and `CHECK`.
    pub fn validate(&mut self, table: &Opened, values: &Values) -> Attempt<()> {
        let (name, columns) = (&table.schema.name, &table.definition.columns);
        if let Some((column, _)) =
            columns.iter().zip(values.iter()).find(|(c, value)| c.not_null && value.is_null())
        {
            return Err(self.error(&errors::NULL, &[&column.name, name]));
        }
        let scope =
            Scope { tables: std::slice::from_ref(table), rows: &[Some(values.clone())], ..Scope::default() };
        for (constraint, condition) in &table.definition.checks {
            if truth(self.engine, &self.evaluate(condition, &scope)?)? == Some(false) {
                return Err(self.error(&errors::CHECK, &[constraint, name]));
            }
        }
        Ok(())
    }

    /// Updates or deletes a locked row. InnoDB leaves a row alone if its values are the same.
    pub fn replace(&mut self, change: &mut Change<'_>, old: &Row, new: Option<Values>) -> Attempt<()> {
        if self.engine == Engine::Postgres || new.as_ref() != Some(&old.values) {
            new.iter().try_for_each(|new| self.validate(change.table, new))?;
            self.write(change.table, Some(old), new.as_ref(), None)?;
            change.reply.affected += 1;
        }
        self.report(change, new.as_ref().unwrap_or(&old.values))
    }

    /// With `upsert`, which says whether the other row will be updated, a duplicate is returned as the number of its index.
    pub fn write(
        &mut self,
        table: &Opened,
        old: Option<&Row>,
        new: Option<&Values>,
        upsert: Option<bool>,
    ) -> Attempt<Option<usize>> {
        if self.engine == Engine::Postgres {
            // With no index entries to search, a check for duplicates reads the table.
            self.spend(self.store.bulk() / 8)?;
        }
        let counter = table
            .definition
            .columns
            .iter()
            .position(|column| column.auto_increment)
            .filter(|_| self.engine == Engine::InnoDb);
        let written = self.once(&mut |store, session| match store.write(
            session,
            table.id,
            old,
            new,
            upsert == Some(true),
        ) {
            Err(Stop::Duplicate { index, .. }) if upsert.is_some() => Ok(Entry::Number(index as i64)),
            Err(stop) => Err(stop),
            Ok(()) => {
                if let Some(Value::Int(id)) = counter.zip(new).map(|(column, new)| &new[column]) {
                    store.skip_id(table.id, *id);
                }
                Ok(Entry::Done)
            }
        })?;
        Ok(if let Entry::Number(index) = written { Some(index as usize) } else { None })
    }

    pub fn report(&mut self, change: &mut Change<'_>, values: &Values) -> Attempt<()> {
        change.reply.matched += 1;
        if !change.returning.is_empty() {
            let rows = [&[Some(values.clone())][..], &change.joined_rows].concat();
            let scope = Scope { tables: change.tables, rows: &rows, ..Scope::default() };
            change.reply.rows.push(self.project(change.returning, &scope)?);
        }
        Ok(())
    }
}
