//! `INSERT`, `UPDATE` and `DELETE`.

use super::{
    database::Reply,
    errors::{self, Attempt, Interrupt, unsupported},
    names::{EXCLUDED, Scope},
    operators::{convert, truth},
    query::values_of,
    run::{Entry, Opened, Rows, Run},
    views::Done,
};
use crate::world::FailureKind;
use txlab_store::relational::{
    Cursor, Engine, Isolation, KeyRange, Request, Row, Scan, Stop, Value, Values, WhenBusy,
};
use txlab_syntax::sql::ast::{Conflict, Expr, Insert, InsertRows, Item, Select};

const FOR_WRITING: Request = Request { exclusive: true, when_busy: WhenBusy::Wait };

/// Columns by number, and their new values.
type Assignments<'a> = Vec<(usize, &'a Expr)>;

/// One statement's work on its table.
struct Change<'a> {
    table: &'a Opened,
    returning: &'a [Item],
    reply: Reply,
    /// Counter values that InnoDB has set aside for this statement.
    ids: std::ops::Range<i64>,
    /// How many it sets aside next.
    batch: i64,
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
    fn change<'a>(&mut self, table: &'a Opened, returning: &'a [Item]) -> Attempt<Change<'a>> {
        let tables = std::slice::from_ref(table);
        self.visit_items(
            returning,
            &Scope { tables, clause: "RETURNING", ..Scope::default() },
            0,
            &mut |_| {},
        )?;
        let reply = Reply { columns: self.output_names(returning, tables)?, ..Reply::new(Done::Changed) };
        Ok(Change { table, returning, reply, ids: 0..0, batch: 1 })
    }

    /// InnoDB locks what a change reads. Below REPEATABLE READ, `INSERT … SELECT` is excused, and so is
    /// an `UPDATE` whose subqueries read other tables.
    fn start_change(&mut self, command: &str, excused: bool) -> Attempt<()> {
        self.writes = true;
        self.reads_lock = !excused || self.store.isolation(self.session) >= Isolation::RepeatableRead;
        self.must_write(command)
    }

    fn target_column(&self, table: &Opened, name: &str, clause: &str) -> Attempt<usize> {
        table
            .column(name)
            .ok_or_else(|| self.error(&errors::NO_TARGET_COLUMN, &[name, clause, &table.schema.name]))
    }

    fn assignments<'a>(&mut self, list: &'a [(String, Expr)], tables: &[Opened]) -> Attempt<Assignments<'a>> {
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
        let deletes = assignments.is_empty();
        self.start_change(if deletes { "DELETE" } else { "UPDATE" }, !deletes && !reads_itself)?;
        let tables = self.open_all(&rows.from)?;
        self.visit_query(rows, None, 0, &mut |_| {})?;
        let assignments = self.assignments(assignments, &tables)?;
        let mut change = self.change(&tables[0], returning)?;
        let mut search = self.search(rows, &tables, None)?;
        self.start_reading();
        let innodb = self.engine == Engine::InnoDb;
        let when_busy = if deletes { WhenBusy::Wait } else { WhenBusy::ReadCommitted };
        search.lock = innodb.then_some(Request { when_busy, ..FOR_WRITING });
        search.wanted = self.count(rows.limit.as_ref())?;

        // InnoDB changes rows as it finds them, unless that could disturb the search.
        let (mut deferred, mut count) = (Vec::new(), 0);
        if search.wanted != Some(0) {
            self.join(&search, &mut Vec::new(), &mut |run, found| {
                let (index, ordered) = search.path.get();
                let indexes = &change.table.schema.indexes;
                let moves = assignments
                    .iter()
                    .any(|(column, _)| [0, index].iter().any(|&at| indexes[at].columns.contains(column)));
                let mut found = found.to_vec();
                if innodb && (moves || reads_itself || !ordered) {
                    deferred.push(found);
                } else if let Some(seen) = found[0].clone() {
                    let mut new = run.assign(&change, &assignments, &tables, &seen, None)?;
                    if !innodb {
                        // PostgreSQL checks the new row before it waits, and again if the old one has changed by then.
                        new.iter().try_for_each(|new| run.validate(change.table, new))?;
                        if !run.lock_found(&search, &mut found, FOR_WRITING, true)? {
                            return Ok(true);
                        }
                    }
                    let row = found[0].as_ref().unwrap_or(&seen);
                    if !row.is_same_version(&seen) {
                        new = run.assign(&change, &assignments, &tables, row, None)?;
                    }
                    run.replace(&mut change, row, new)?;
                }
                count += 1;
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
                planned.push((row, self.assign(&change, &assignments, &tables, row, None)?));
            }
        }
        for (row, new) in planned {
            self.replace(&mut change, row, new)?;
        }
        Ok(change.reply)
    }

    /// The row after the assignments, or `None` if there are none. In MySQL each sees the results of those before it.
    fn assign(
        &mut self,
        change: &Change<'_>,
        assignments: &Assignments<'_>,
        tables: &[Opened],
        old: &Row,
        excluded: Option<&Values>,
    ) -> Attempt<Option<Values>> {
        let mut new = old.values.to_vec();
        for &(column, expr) in assignments {
            let current =
                if self.engine == Engine::InnoDb { new.as_slice().into() } else { old.values.clone() };
            let value = match expr {
                Expr::Default => self.default_value(change.table, column)?,
                _ => self.evaluate(
                    expr,
                    &Scope { tables, rows: &[Some(current), excluded.cloned()], ..Scope::default() },
                )?,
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

    fn default_value(&mut self, table: &Opened, column: usize) -> Attempt<Value> {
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
    fn replace(&mut self, change: &mut Change<'_>, old: &Row, new: Option<Values>) -> Attempt<()> {
        if self.engine == Engine::Postgres || new.as_ref() != Some(&old.values) {
            new.iter().try_for_each(|new| self.validate(change.table, new))?;
            self.write(change.table, Some(old), new.as_ref(), None)?;
            change.reply.affected += 1;
        }
        self.report(change, new.as_ref().unwrap_or(&old.values))
    }

    /// With `upsert`, which says whether the other row will be updated, a duplicate is returned as the number of its index.
    fn write(
        &mut self,
        table: &Opened,
        old: Option<&Row>,
        new: Option<&Values>,
        upsert: Option<bool>,
    ) -> Attempt<Option<usize>> {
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

    fn report(&mut self, change: &mut Change<'_>, values: &Values) -> Attempt<()> {
        change.reply.matched += 1;
        if !change.returning.is_empty() {
            let scope = Scope {
                tables: std::slice::from_ref(change.table),
                rows: &[Some(values.clone())],
                ..Scope::default()
            };
            change.reply.rows.push(self.project(change.returning, &scope)?);
        }
        Ok(())
    }

    pub fn insert(&mut self, insert: &Insert) -> Attempt<Reply> {
        self.start_change("INSERT", matches!(insert.rows, InsertRows::Query(_)))?;
        let mut tables = self.open_all(std::slice::from_ref(&insert.target))?;
        tables.push(Opened { alias: EXCLUDED.to_owned(), ..tables[0].clone() });
        let table = &tables[0];
        let mut targets: Vec<usize> = Vec::new();
        for name in insert.columns.as_ref().unwrap_or(&table.schema.columns) {
            let column = self.target_column(table, name, "INSERT INTO")?;
            if targets.contains(&column) {
                return Err(self.error(&errors::COLUMN_TWICE, &[name]));
            }
            targets.push(column);
        }
        let assignments = self
            .assignments(insert.conflict.as_ref().map_or(&[], |conflict| &conflict.assignments), &tables)?;
        let mut change = self.change(table, &insert.returning)?;
        let (written, selected): (&[Vec<Expr>], Rows) = match &insert.rows {
            InsertRows::Values(rows) => (rows, Rows::new()),
            InsertRows::Query(query) => (&[], self.query(query, None, false)?.1),
        };
        for value in written.iter().flatten() {
            self.visit(value, &Scope { clause: "VALUES", ..Scope::default() }, 0, &mut |_| {})?;
        }
        for (at, width) in written.iter().map(Vec::len).chain(selected.iter().map(Vec::len)).enumerate() {
            let may_be_short = insert.columns.is_none() && (self.engine == Engine::Postgres || width == 0);
            if width > targets.len() || width < targets.len() && !may_be_short {
                let mut sides = ["target columns", "expressions"];
                sides.rotate_left(usize::from(width > targets.len()));
                return Err(self.error(&errors::VALUE_COUNT, &[&(at + 1).to_string(), sides[0], sides[1]]));
            }
        }
        self.start_reading();

        for at in 0..written.len() + selected.len() {
            let mut given = vec![None; table.schema.columns.len()];
            for (place, &column) in targets.iter().enumerate() {
                given[column] = match written.get(at).map(|row| row.get(place)) {
                    Some(None | Some(Expr::Default)) => None,
                    Some(Some(expr)) => Some(self.evaluate(expr, &Scope::default())?),
                    None => selected[at].get(place).cloned(),
                };
            }
            if !written.is_empty() {
                change.batch = (written.len() - at) as i64;
            }
            let (values, id) = match self.new_row(&mut change, given, at + 1) {
                Err(Interrupt::Error(error))
                    if self.engine == Engine::InnoDb
                        && error.kind == FailureKind::Database
                        && insert.conflict.is_some()
                        && assignments.is_empty() =>
                {
                    return Err(unsupported(&format!("INSERT IGNORE: {}", error.text)));
                }
                row => row?,
            };
            let existing = match &insert.conflict {
                Some(conflict) => self.insert_or_find(table, &values, conflict)?,
                None => self.write(table, None, Some(&values), None).map(|_| None)?,
            };
            let Some(old) = existing else {
                change.reply.insert_id = change.reply.insert_id.or(id);
                change.reply.affected += 1;
                self.report(&mut change, &values)?;
                continue;
            };
            // InnoDB gives the unused id to the statement's next row.
            change.ids.start = id.filter(|_| self.engine == Engine::InnoDb).unwrap_or(change.ids.start);
            let Some(old) = old else { continue };
            let scope = Scope {
                tables: &tables,
                rows: &[Some(old.values.clone()), Some(values.clone())],
                ..Scope::default()
            };
            let filter = insert.conflict.as_ref().and_then(|conflict| conflict.filter.as_ref());
            if filter.map_or(Ok(true), |filter| self.holds(filter, &scope))? {
                let (new, before) = (
                    self.assign(&change, &assignments, &tables, &old, Some(&values))?,
                    change.reply.affected,
                );
                self.replace(&mut change, &old, new)?;
                // MySQL counts an updated row twice.
                let again = u32::from(self.engine == Engine::InnoDb && change.reply.affected > before);
                change.reply.affected += again;
                change.reply.matched += again;
            }
        }
        Ok(change.reply)
    }

    /// A complete and valid row, and the id that was generated for it.
    fn new_row(
        &mut self,
        change: &mut Change<'_>,
        given: Vec<Option<Value>>,
        number: usize,
    ) -> Attempt<(Values, Option<i64>)> {
        let (table, innodb) = (change.table, self.engine == Engine::InnoDb);
        let (mut values, mut counter) = (Vec::new(), None);
        for (at, (column, given)) in table.definition.columns.iter().zip(given).enumerate() {
            let absent =
                given.as_ref().is_none_or(|value| innodb && (value.is_null() || *value == Value::Int(0)));
            counter = counter.or((column.auto_increment && absent).then_some(at));
            let value = given.map_or_else(|| self.default_value(table, at), Ok)?;
            values.push(convert(self.engine, value, column.kind, &column.name, number)?);
        }
        // A row that fails its checks uses up an id on PostgreSQL, and none on InnoDB.
        if innodb {
            counter.into_iter().for_each(|at| values[at] = Value::Int(0));
            self.validate(table, &values.as_slice().into())?;
        }
        let mut id = None;
        if let Some(at) = counter {
            if change.ids.is_empty() {
                let count = if innodb { change.batch } else { 1 };
                let first = self.number_once(&|store| store.reserve_ids(table.id, count))?;
                (change.ids, change.batch) = (first..first.saturating_add(count), count * 2);
            }
            id = Some(change.ids.next().unwrap_or(i64::MAX));
            let column = &table.definition.columns[at];
            values[at] =
                convert(self.engine, id.map_or(Value::Null, Value::Int), column.kind, &column.name, number)?;
        }
        let values = values.into();
        if !innodb {
            self.validate(table, &values)?;
        }
        Ok((values, id))
    }

    /// Inserts the row and returns `None`, or finds a duplicate and returns it, locked, if it is to be updated.
    fn insert_or_find(
        &mut self,
        table: &Opened,
        values: &Values,
        conflict: &Conflict,
    ) -> Attempt<Option<Option<Row>>> {
        let (indexes, updates) = (&table.schema.indexes, !conflict.assignments.is_empty());
        if self.engine == Engine::InnoDb {
            let Some(index) = self.write(table, None, Some(values), Some(updates))? else { return Ok(None) };
            let ranges =
                vec![KeyRange::point(indexes[index].pick(values).iter().map(Value::folded).collect())];
            let scan = Scan {
                table: table.id,
                index,
                ranges,
                descending: false,
                covering: false,
                pushed_down: false,
            };
            return self
                .row_once(&|store, session| {
                    let found = if updates {
                        store.next_locked(session, &scan, FOR_WRITING, &mut Cursor::default())?
                    } else {
                        None
                    };
                    Ok(found.map(|found| found.row))
                })
                .map(Some);
        }
        let named: Vec<_> = conflict.columns.iter().map(|name| table.column(name)).collect();
        let arbitrates = |&at: &usize| {
            let columns = &indexes[at].columns;
            indexes[at].unique
                && (named.is_empty()
                    || named.len() == columns.len() && columns.iter().all(|&c| named.contains(&Some(c))))
        };
        let arbiters: Vec<_> = (0..indexes.len()).filter(arbitrates).collect();
        if arbiters.is_empty() && !named.is_empty() {
            return Err(self.error(&errors::NO_CONFLICT_KEY, &[]));
        }
        let Some(row) = self
            .row_once(&|store, session| store.find_conflict(session, table.id, &arbiters, values, updates))?
        else {
            return self.write(table, None, Some(values), None).map(|_| None);
        };
        let session = self.session;
        if updates && self.number_once(&|store| store.is_fresh(session, table.id, &row).into())? == 1 {
            return Err(self.error(&errors::UPSERTED_TWICE, &[]));
        }
        Ok(Some(updates.then_some(row)))
    }
}
