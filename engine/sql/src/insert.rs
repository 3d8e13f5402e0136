//! `INSERT`, with its generated ids and its ways of meeting a duplicate.

use super::{
    change::{Change, FOR_WRITING},
    database::Reply,
    errors::{self, Attempt, Interrupt, unsupported},
    names::{EXCLUDED, Scope},
    operators::convert,
    run::{Opened, Rows, Run},
};
use txlab_explore::world::FailureKind;
use txlab_store::relational::{Cursor, Engine, KeyRange, Row, Scan, Value, Values};
use txlab_syntax::sql::ast::{Conflict, Expr, Insert, InsertRows};

impl Run<'_> {
    pub fn insert(&mut self, insert: &Insert) -> Attempt<Reply> {
        self.start_change("INSERT", matches!(insert.rows, InsertRows::Query(_)))?;
        self.announce_write(&insert.target)?;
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
        let mut change = self.change(&tables[..1], &insert.returning)?;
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
                    None => selected.get(at).and_then(|row| row.get(place)).cloned(),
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
                    self.assign(&change, &assignments, &tables, &old, &[Some(values.clone())])?,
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
