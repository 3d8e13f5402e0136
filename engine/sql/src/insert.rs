//! `INSERT` and `REPLACE`, with their generated ids and their ways of meeting a duplicate.

use super::{
    change::{Assignments, Change, FOR_WRITING},
    definition::{Key, same_name},
    errors::{self, Attempt, Interrupt},
    evaluate::VALUE_WORK,
    names::{EXCLUDED, Scope},
    plan::plain_scan,
    reply::Reply,
    run::{Opened, Rows, Run},
    write::{OnRefusal, Written},
};
use txlab_store::relational::{Cursor, KeyRange, Row, RowMode, Value, Values};
use txlab_syntax::sql::ast::{Conflict, Expr, Insert, InsertRows, KeyKind, Operator, SessionFunction};

/// A complete and valid row that is not in the table yet.
pub struct NewRow {
    pub values: Values,
    /// The id that was generated for it.
    id: Option<i64>,
}

/// What came of a row that may be a duplicate.
enum Offered {
    Inserted,
    Skipped,
    /// The row that has its key, locked.
    Met(Row),
}

fn counter_value(table: &Opened, values: &Values) -> Option<i64> {
    if let Value::Int(id) = values[table.definition.counter()?] { Some(id) } else { None }
}

impl Run<'_> {
    pub fn insert(&mut self, insert: &Insert) -> Attempt<Reply> {
        let selects = matches!(insert.rows, InsertRows::Query(_));
        self.start_change("INSERT", selects)?;
        self.forgives |= insert.ignores;
        self.announce_write(&insert.target)?;
        let mut tables = self.open_all(std::slice::from_ref(&insert.target))?;
        tables.push(Opened { alias: EXCLUDED.to_owned(), ..tables[0].clone() });
        let table = &tables[0];
        let targets = self.insert_targets(table, insert.columns.as_deref())?;
        let assignments = self
            .assignments(insert.conflict.as_ref().map_or(&[], |conflict| &conflict.assignments), &tables)?;
        let mut change = self.change(&tables[..1], &insert.returning)?;
        let (written, selected): (&[Vec<Expr>], Rows) = match &insert.rows {
            InsertRows::Values(rows) => (rows, Rows::new()),
            InsertRows::Query(query) => (&[], self.query(query, None, false)?.1),
        };
        (change.ignores, change.forgives_null) = (insert.ignores, insert.ignores || written.len() != 1);
        for (at, width) in written.iter().map(Vec::len).chain(selected.iter().map(Vec::len)).enumerate() {
            self.must_have_width(width, targets.len(), insert.columns.is_some(), at)?;
        }
        for (value, &column) in written.iter().flat_map(|row| row.iter().zip(&targets)) {
            self.visit(value, &Scope { clause: "VALUES", ..Scope::default() }, 0, &mut |_| {})?;
            self.must_accept_value(table, column, value, insert.overrides)?;
        }
        for (_, &column) in selected.iter().take(1).flat_map(|row| row.iter().zip(&targets)) {
            self.must_accept_value(table, column, &Expr::Null, insert.overrides)?;
        }
        self.start_reading();

        let (count, mut selected) = (written.len() + selected.len(), selected.into_iter());
        for at in 0..count {
            let given = match written.get(at) {
                Some(row) => {
                    change.batch = (written.len() - at) as i64;
                    self.given_values(row, &Scope::default())?
                }
                None => selected.next().into_iter().flatten().map(Some).collect(),
            };
            let row = match self.new_row(&mut change, &targets, given, at + 1) {
                Err(Interrupt::Error(error)) if insert.ignores && errors::CHECK.has_code(error.code) => {
                    continue;
                }
                row => row?,
            };
            self.place_row(insert, &mut change, &assignments, &tables, row)?;
        }
        Ok(change.reply)
    }

    /// The columns that the values go to.
    pub fn insert_targets(&self, table: &Opened, names: Option<&[String]>) -> Attempt<Vec<usize>> {
        let Some(names) = names else { return Ok(Vec::from_iter(0..table.shown().len())) };
        let mut targets = Vec::new();
        for name in names {
            let column = self.target_column(table, name, "INSERT INTO")?;
            if targets.contains(&column) {
                return Err(self.error(&errors::COLUMN_TWICE, &[name]));
            }
            targets.push(column);
        }
        Ok(targets)
    }

    pub fn must_have_width(&self, width: usize, wanted: usize, are_named: bool, row: usize) -> Attempt<()> {
        let may_be_short = !are_named && (!self.is_innodb() || width == 0);
        if width > wanted || width < wanted && !may_be_short {
            let [more, fewer] = if width > wanted {
                ["expressions", "target columns"]
            } else {
                ["target columns", "expressions"]
            };
            return Err(self.error(&errors::VALUE_COUNT, &[&(row + 1).to_string(), more, fewer]));
        }
        Ok(())
    }

    /// `None` stands for `DEFAULT`.
    pub fn given_values(&mut self, row: &[Expr], scope: &Scope<'_>) -> Attempt<Vec<Option<Value>>> {
        row.iter()
            .map(|expr| (*expr != Expr::Default).then(|| self.evaluate(expr, scope)).transpose())
            .collect()
    }

    pub fn new_row(
        &mut self,
        change: &mut Change<'_>,
        targets: &[usize],
        given: Vec<Option<Value>>,
        number: usize,
    ) -> Attempt<NewRow> {
        let (table, innodb) = (change.table(), self.is_innodb());
        let columns = &table.definition.columns;
        self.spend_each(columns.len() + 4, 2 * VALUE_WORK)?;
        let mut placed = vec![None; columns.len()];
        targets.iter().zip(given).for_each(|(&column, value)| placed[column] = value);
        let (mut values, mut counter, mut id) = (Vec::new(), None, None);
        for (at, (column, given)) in columns.iter().zip(placed).enumerate() {
            let is_default = given.is_none();
            let value = given.map_or_else(|| self.default_value(table, at), Ok)?;
            let value = self.convert(value, column, number)?;
            let is_absent = is_default || innodb && (value.is_null() || value == Value::Int(0));
            counter = counter.or((column.auto_increment && is_absent).then_some(at));
            if let (
                Some(Expr::Apply(Operator::Session(SessionFunction::NextValue), _)),
                &Value::Int(next),
                true,
            ) = (&column.default, &value, is_default)
            {
                id = Some(next);
            }
            values.push(value);
        }
        if let Some(at) = counter {
            // A row that fails its checks uses up an id on PostgreSQL, and none on InnoDB.
            if innodb {
                values[at] = Value::Int(0);
                self.completed(table, values.clone(), change.forgives_null)?;
            }
            if change.ids.is_empty() {
                let count = if innodb { change.batch } else { 1 };
                let first = self.next_ids(table, count)?;
                (change.ids, change.batch) = (first..first.saturating_add(count), count.saturating_mul(2));
            }
            let next = change.ids.next().unwrap_or(i64::MAX);
            (values[at], id) = (self.convert(Value::Int(next), &columns[at], number)?, Some(next));
        }
        Ok(NewRow { values: self.completed(table, values, change.forgives_null)?, id })
    }

    fn place_row(
        &mut self,
        insert: &Insert,
        change: &mut Change<'_>,
        assignments: &Assignments<'_>,
        tables: &[Opened],
        row: NewRow,
    ) -> Attempt<()> {
        let (table, NewRow { values, id }) = (change.table(), row);
        let offered = match &insert.conflict {
            None if insert.replaces => self.replace_rows(change, &values).map(|()| Offered::Inserted)?,
            None => self.write(table, None, Some(&values), OnRefusal::Fail).map(|_| Offered::Inserted)?,
            Some(_) if self.is_innodb() => self.offer_to_innodb(table, &values, !assignments.is_empty())?,
            Some(conflict) => self.offer_to_postgres(table, &values, conflict, assignments)?,
        };
        if let Offered::Inserted = offered {
            change.reply.insert_id = change.reply.insert_id.or(id);
            change.reply.last_key = counter_value(table, &values).or(id);
            change.reply.affected += 1;
            return self.report(change, &values);
        }
        // InnoDB gives the unused id to the statement's next row.
        change.ids.start = id.filter(|_| self.is_innodb()).unwrap_or(change.ids.start);
        let Offered::Met(old) = offered else { return Ok(()) };
        let scope =
            Scope { tables, rows: &[Some(old.values.clone()), Some(values.clone())], ..Scope::default() };
        let filter = insert.conflict.as_ref().and_then(|conflict| conflict.filter.as_ref());
        if filter.map_or(Ok(true), |filter| self.holds(filter, &scope))? {
            let (new, before) =
                (self.assign(change, assignments, tables, &old, &[Some(values)])?, change.reply.affected);
            let key = new.as_ref().and_then(|new| counter_value(table, new));
            self.replace(change, &old, new)?;
            // MySQL counts an updated row twice.
            if self.is_innodb() && change.reply.affected > before {
                change.reply.affected += 1;
                change.reply.matched += 1;
                change.reply.last_key = key;
            }
        }
        Ok(())
    }

    /// The row that has the same key in an index, locked.
    fn rival(&mut self, table: &Opened, index: usize, values: &Values) -> Attempt<Option<Row>> {
        let key = table.schema.indexes[index].pick(values).iter().map(Value::folded).collect();
        let scan = plain_scan(table.id, index, KeyRange::point(key));
        self.row_once(&|store, session| {
            Ok(store.next_locked(session, &scan, FOR_WRITING, &mut Cursor::default())?.map(|found| found.row))
        })
    }

    fn offer_to_innodb(&mut self, table: &Opened, values: &Values, updates: bool) -> Attempt<Offered> {
        Ok(
            match self.write(
                table,
                None,
                Some(values),
                if updates { OnRefusal::Upsert } else { OnRefusal::Skip },
            )? {
                Written::Done => Offered::Inserted,
                Written::Duplicate { index } if updates => {
                    self.rival(table, index, values)?.map_or(Offered::Skipped, Offered::Met)
                }
                Written::Duplicate { .. } | Written::Skipped => Offered::Skipped,
            },
        )
    }

    /// `REPLACE` deletes each row that is in its way, and counts it. The last it may update instead.
    fn replace_rows(&mut self, change: &mut Change<'_>, values: &Values) -> Attempt<()> {
        let table = change.table();
        while let Written::Duplicate { index } = self.write(table, None, Some(values), OnRefusal::Upsert)? {
            let Some(old) = self.rival(table, index, values)? else { continue };
            let is_last = !table.schema.indexes[index + 1..].iter().any(|later| later.unique);
            let updates = is_last && self.links_to(table)?.is_empty();
            if !(updates && old.values == *values) {
                self.write(table, Some(&old), updates.then_some(values), OnRefusal::Fail)?;
                change.reply.affected += 1;
                change.reply.matched += 1;
            }
            if updates {
                break;
            }
        }
        Ok(())
    }

    /// The unique indexes that an `ON CONFLICT` is about.
    fn arbiters(&self, table: &Opened, conflict: &Conflict) -> Attempt<Vec<usize>> {
        let keys = &table.definition.keys;
        self.spend_each(keys.len(), 32 + conflict.columns.len() * 8)?;
        let is_named =
            conflict.constraint.is_some() || conflict.computed.is_some() || !conflict.columns.is_empty();
        let fits = |key: &&Key| match (&conflict.constraint, &conflict.computed) {
            _ if !is_named => true,
            (Some(name), _) => same_name(&key.name, name),
            (_, Some(computed)) => key.computed.as_ref() == Some(computed),
            _ => {
                key.columns.len() == conflict.columns.len()
                    && key.columns.iter().all(|own| conflict.columns.iter().any(|name| same_name(own, name)))
            }
        };
        let place = |key: &Key| table.schema.indexes.iter().position(|index| index.name == key.name);
        let mut arbiters: Vec<_> =
            keys.iter().filter(|key| key.kind != KeyKind::Plain).filter(fits).filter_map(place).collect();
        arbiters.sort_unstable();
        match (&conflict.constraint, &conflict.computed) {
            _ if !arbiters.is_empty() || !is_named => Ok(arbiters),
            (Some(name), _) => Err(self.error(&errors::NO_CONSTRAINT, &[name])),
            // PostgreSQL can tell that one condition implies another, and the model cannot.
            (_, Some(computed)) if computed.filter.is_some() => {
                Err(errors::unsupported("ON CONFLICT (…) WHERE …"))
            }
            _ => Err(self.error(&errors::NO_CONFLICT_KEY, &[])),
        }
    }

    fn offer_to_postgres(
        &mut self,
        table: &Opened,
        values: &Values,
        conflict: &Conflict,
        assignments: &Assignments<'_>,
    ) -> Attempt<Offered> {
        let arbiters = self.arbiters(table, conflict)?;
        let sets_key = table.key_columns().any(|key| assignments.iter().any(|&(column, _)| column == key));
        let lock = (!assignments.is_empty()).then_some(if sets_key {
            RowMode::Update
        } else {
            RowMode::NoKeyUpdate
        });
        let Some(row) = self
            .row_once(&|store, session| store.find_conflict_as(session, table.id, &arbiters, values, lock))?
        else {
            return self.write(table, None, Some(values), OnRefusal::Fail).map(|_| Offered::Inserted);
        };
        let session = self.session;
        match lock {
            None => Ok(Offered::Skipped),
            Some(_) if self.number_once(&|store| store.is_fresh(session, table.id, &row).into())? == 1 => {
                Err(self.error(&errors::UPSERTED_TWICE, &[]))
            }
            Some(_) => Ok(Offered::Met(row)),
        }
    }
}
