//! `UPDATE` and `DELETE`, and what `INSERT` and `MERGE` share with them.

use super::{
    errors::{self, Attempt},
    evaluate::VALUE_WORK,
    names::{Scope, Tuple},
    query::{Path, ROW_WORK, RowLock, Search, values_of},
    reply::{Done, Reply},
    run::{Opened, Run},
    write::{OnRefusal, Written},
};
use txlab_store::relational::{Engine, Isolation, Request, Row, Value, Values, WhenBusy};
use txlab_syntax::sql::ast::{Expr, Item, Operator, Select};

pub const FOR_WRITING: Request = Request { exclusive: true, when_busy: WhenBusy::Wait };

/// Columns by number, and their new values.
pub type Assignments<'a> = Vec<(usize, &'a Expr)>;

/// One statement's work on its table.
pub struct Change<'a> {
    returning: &'a [Item],
    /// What `RETURNING` sees: the table and those joined to it, and the current rows of the latter.
    tables: &'a [Opened],
    joined_rows: Tuple,
    pub reply: Reply,
    /// Counter values that InnoDB has set aside for this statement.
    pub ids: std::ops::Range<i64>,
    /// How many it sets aside next.
    pub batch: i64,
    /// A row that a key refuses is left as it is.
    pub ignores: bool,
    /// Outside strict mode, `NULL` in a `NOT NULL` column is refused only by an `INSERT` of one row.
    pub forgives_null: bool,
}

impl<'a> Change<'a> {
    pub fn table(&self) -> &'a Opened {
        &self.tables[0]
    }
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
            returning,
            tables,
            joined_rows: Tuple::new(),
            reply,
            ids: 0..0,
            batch: 1,
            ignores: false,
            forgives_null: true,
        })
    }

    /// InnoDB locks what a change reads. Below REPEATABLE READ, `INSERT … SELECT` is excused, and so is
    /// an `UPDATE` whose subqueries read other tables.
    pub fn start_change(&mut self, command: &str, excused: bool) -> Attempt<()> {
        self.spend(200)?;
        self.writes = true;
        self.reads_lock = !excused || self.store.isolation(self.session) >= Isolation::RepeatableRead;
        self.must_write(command)
    }

    pub fn target_column(&self, table: &Opened, name: &str, clause: &str) -> Attempt<usize> {
        self.spend(table.schema.columns.len())?;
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
            self.must_accept_value(&tables[0], column, value, false)?;
            self.visit(value, &Scope { tables, clause: "SET", ..Scope::default() }, 0, &mut |_| {})?;
            assignments.push((column, value));
        }
        Ok(assignments)
    }

    /// A column that the server computes takes only `DEFAULT`.
    pub fn must_accept_value(
        &self,
        table: &Opened,
        column: usize,
        value: &Expr,
        overrides: bool,
    ) -> Attempt<()> {
        let column = &table.definition.columns[column];
        let is_computed =
            column.generated.is_some() && !self.forgives || column.always && !overrides && !self.is_innodb();
        if is_computed && *value != Expr::Default {
            return Err(self.error(&errors::GENERATED, &[&column.name, &table.schema.name]));
        }
        Ok(())
    }

    /// `UPDATE`, or `DELETE` when there are no assignments.
    pub fn modify(
        &mut self,
        rows: &Select,
        assignments: &[(String, Expr)],
        returning: &[Item],
        ignores: bool,
    ) -> Attempt<Reply> {
        let mut expressions = rows.filter.iter().chain(assignments.iter().map(|(_, value)| value));
        let reads_itself = expressions.any(|expr| reads_table(expr, &rows.from[0].table));
        let (deletes, joined) = (assignments.is_empty(), rows.from.len() > 1);
        self.start_change(if deletes { "DELETE" } else { "UPDATE" }, !deletes && !reads_itself && !joined)?;
        self.announce_write(&rows.from[0])?;
        let tables = self.open_all(&rows.from)?;
        self.visit_query(rows, None, 0, &mut |_| {})?;
        let assignments = self.assignments(assignments, &tables)?;
        let mut change = Change { ignores, ..self.change(&tables, returning)? };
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
                run.spend_each(found.len() + 2, ROW_WORK)?;
                // A row that joins several others is changed once.
                if last
                    .as_ref()
                    .zip(found[0].as_ref())
                    .is_some_and(|(last, row)| joined && last.is_same_version(row))
                {
                    return Ok(true);
                }
                let target = found[0].clone();
                let Path { index, ordered, .. } = search.path.get();
                let indexes = &change.table().schema.indexes;
                let moves = assignments
                    .iter()
                    .any(|(column, _)| [0, index].iter().any(|&at| indexes[at].columns.contains(column)));
                let mut found = found.to_vec();
                if innodb && (moves || reads_itself || joined || !ordered) {
                    deferred.push(found);
                } else {
                    let Some((row, new)) = run.settle_row(&search, &change, &assignments, &mut found)? else {
                        return Ok(true);
                    };
                    change.joined_rows = values_of(&found[1..]);
                    run.replace(&mut change, &row, new)?;
                }
                (count, last) = (count + 1, target);
                Ok(!ordered || search.wanted.is_none_or(|wanted| count < wanted))
            })?;
        }
        let groups: Vec<_> = deferred.iter().map(|found| vec![values_of(found)]).collect();
        let mut planned = Vec::new();
        for output in self
            .sorted(rows, &[], &search.scope, &groups)?
            .into_iter()
            .take(search.wanted.unwrap_or(usize::MAX))
        {
            let at = output.source;
            if let Some(row) = &deferred[at][0] {
                planned.push((row, self.assign(&change, &assignments, &tables, row, &groups[at][0][1..])?));
            }
        }
        for (row, new) in planned {
            self.replace(&mut change, row, new)?;
        }
        Ok(change.reply)
    }

    /// The row to change and its new values, or `None` if it no longer matches once it is locked.
    ///
    /// PostgreSQL checks the new row before it waits, and again if the old one has changed by then.
    fn settle_row(
        &mut self,
        search: &Search<'_>,
        change: &Change<'_>,
        assignments: &Assignments<'_>,
        found: &mut [Option<Row>],
    ) -> Attempt<Option<(Row, Option<Values>)>> {
        let others = values_of(&found[1..]);
        while let Some(row) = found[0].clone() {
            let new = self.assign(change, assignments, change.tables, &row, &others)?;
            if self.is_innodb() {
                return Ok(Some((row, new)));
            }
            let new = new.map(|new| self.completed(change.table(), new.to_vec(), false)).transpose()?;
            let mode = change.table().mode_for_change(&row.values, new.as_ref());
            if !self.lock_found(search, found, RowLock { mode, when_busy: WhenBusy::Wait, writes: true })? {
                break;
            }
            if found[0].as_ref().is_some_and(|latest| latest.is_same_version(&row)) {
                return Ok(Some((row, new)));
            }
        }
        Ok(None)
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
        let (table, number) = (change.table(), change.reply.matched as usize + 1);
        self.spend_each(1 + assignments.len(), VALUE_WORK * (old.values.len() + others.len()))?;
        let mut new = old.values.to_vec();
        for &(column, expr) in assignments {
            let current: Values = if self.is_innodb() { new.as_slice().into() } else { old.values.clone() };
            let rows = [&[Some(current)][..], others].concat();
            let value = match expr {
                Expr::Default => self.default_value(table, column)?,
                _ => self.evaluate(expr, &Scope { tables, rows: &rows, ..Scope::default() })?,
            };
            let value = match value {
                Value::Null
                    if *expr == Expr::Default
                        && table.definition.columns[column].auto_increment
                        && !self.is_innodb() =>
                {
                    Value::Int(self.next_ids(table, 1)?)
                }
                value => value,
            };
            new[column] = self.convert(value, &table.definition.columns[column], number)?;
        }
        if *new != *old.values {
            for (at, column) in
                table.definition.columns.iter().enumerate().filter(|(_, column)| column.stamps_updates)
            {
                if self.is_innodb() && assignments.iter().all(|&(assigned, _)| assigned != at) {
                    let now = self.evaluate(&Expr::Apply(Operator::Now, Vec::new()), &Scope::default())?;
                    new[at] = self.convert(now, column, number)?;
                }
            }
        }
        Ok((!assignments.is_empty()).then(|| new.into()))
    }

    /// Updates or deletes a locked row. InnoDB leaves a row alone if its values are the same.
    pub fn replace(&mut self, change: &mut Change<'_>, old: &Row, new: Option<Values>) -> Attempt<()> {
        let table = change.table();
        let new = new.map(|new| self.completed(table, new.to_vec(), change.forgives_null)).transpose()?;
        if !self.is_innodb() || new.as_ref() != Some(&old.values) {
            let on_refusal = if change.ignores { OnRefusal::Skip } else { OnRefusal::Fail };
            let written = self.write(table, Some(old), new.as_ref(), on_refusal)?;
            change.reply.affected += u32::from(written == Written::Done);
            if written != Written::Done && new.is_none() {
                return Ok(());
            }
        }
        self.report(change, new.as_ref().unwrap_or(&old.values))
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
