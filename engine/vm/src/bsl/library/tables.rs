//! The methods of `ТаблицаЗначений`, of tabular sections and of their rows.

use super::{super::operators::overflow, Args, Env};
use crate::{Column, Dict, Name, ObjectId, Table, Value, VmResult, limits, table::Row};
use rust_decimal::Decimal;
use std::{cmp::Ordering, rc::Rc};

pub fn cell(env: &mut Env, row: &Value, name: &Name) -> VmResult<Option<Value>> {
    let Row { table, cells } = env.own(row)?;
    let table: &Table = env.own(&(*table).into())?;
    if let Some(column) = table.column(name) {
        return Ok(cells.get(column).cloned());
    }
    if table.section.is_none() || !is_line_number(name) {
        return Ok(None);
    }
    let number = position_of(table, row).map_or(0, |at| at + 1);
    env.cx.work(number / 32);
    Ok(Some(number.into()))
}

fn is_line_number(name: &Name) -> bool {
    matches!(name.key(), "номерстроки" | "linenumber")
}

pub fn set_cell(env: &mut Env, row: &Value, column: usize, value: &Value) -> VmResult<()> {
    let table: &Table = env.own(&env.own::<Row>(row)?.table.into())?;
    let types = table.columns.get(column).map(|column| column.types.clone()).unwrap_or_default();
    let value = env.adjust(&types, value)?;
    if let Some(cell) = env.own_mut::<Row>(row)?.cells.get_mut(column) {
        *cell = value;
    }
    Ok(())
}

pub fn row_method(env: &mut Env, row: &Value, name: &Name, args: Args) -> VmResult<Value> {
    match name.key() {
        "владелец" | "owner" => Ok(env.own::<Row>(row)?.table.into()),
        "установить" | "set" => {
            super::set_element(env, super::Receiver::Row, row, args.get(0), args.get(1).clone())
                .map(|()| Value::Undefined)
        }
        _ => Err(env.cx.no_method(name)),
    }
}

fn position_of(table: &Table, row: &Value) -> Option<usize> {
    table.rows.iter().position(|&id| Some(id) == row.as_object())
}

/// The positions from which and to which `Сдвинуть` moves an item.
pub fn shift(env: &Env, from: usize, by: &Value, length: usize) -> VmResult<(usize, usize)> {
    Ok((from, env.position(&Value::Number((from as i64 + env.integer(by)?).into()), length)?))
}

impl Env<'_, '_> {
    /// The positions of these keys in sorted order.
    pub(super) fn sorted(
        &mut self,
        keys: Vec<Vec<Value>>,
        descending: &[bool],
        by_identity: bool,
    ) -> VmResult<Vec<usize>> {
        self.cx.charge(keys.len() * 8)?;
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&left, &right| {
            let mut parts = keys[left].iter().zip(&keys[right]).zip(descending);
            let differs = |((left, right), &descending): ((&Value, &Value), &bool)| {
                let order = self.order(left, right, by_identity);
                order.is_ne().then_some(if descending { order.reverse() } else { order })
            };
            parts.find_map(differs).unwrap_or(Ordering::Equal)
        });
        Ok(order)
    }
}

/// A table as it was when a method was called.
struct View<'a> {
    value: &'a Value,
    table: Table,
}

impl View<'_> {
    fn column(&self, env: &mut Env, column: &Value) -> VmResult<usize> {
        let name = match column {
            Value::Number(_) => return env.position(column, self.table.columns.len()),
            Value::Text(name) => Name::new(name.trim()),
            _ => env.own::<super::ColumnOf>(column)?.1.clone(),
        };
        self.named(env, &name)
    }

    fn named(&self, env: &Env, name: &Name) -> VmResult<usize> {
        self.table
            .column(name)
            .ok_or_else(|| env.cx.fault_about("Неверное имя колонки", "Invalid column name", name.written()))
    }

    /// All of them if the list is empty.
    fn columns(&self, env: &mut Env, list: &Value) -> VmResult<Vec<usize>> {
        let listed = self.listed(env, list)?;
        Ok(if listed.is_empty() { (0..self.table.columns.len()).collect() } else { listed })
    }

    fn listed(&self, env: &mut Env, list: &Value) -> VmResult<Vec<usize>> {
        env.names(list)?.iter().map(|name| self.named(env, name)).collect()
    }

    fn cells(&self, env: &Env, row: ObjectId, columns: &[usize]) -> Vec<Value> {
        let cells = env.cx.heap.get::<Row>(&row.into()).map_or(&[][..], |row| &row.cells);
        columns.iter().map(|&column| cells.get(column).cloned().unwrap_or_default()).collect()
    }

    fn values(&self, env: &Env, column: usize) -> Vec<Value> {
        self.table.rows.iter().flat_map(|&row| self.cells(env, row, &[column])).collect()
    }

    fn row_position(&self, env: &Env, row: &Value) -> VmResult<usize> {
        match row {
            Value::Object(_) => position_of(&self.table, row).ok_or_else(|| {
                env.cx.fault("Строка не принадлежит коллекции", "The row is not in the collection")
            }),
            _ => env.position(row, self.table.rows.len()),
        }
    }

    fn matching(&self, env: &Env, filter: &Value) -> VmResult<Vec<ObjectId>> {
        let fields = env.cx.heap.structure(filter).ok_or_else(|| env.cx.wrong_argument(1))?;
        let columns = fields.iter().map(|(name, _)| self.named(env, name)).collect::<VmResult<Vec<_>>>()?;
        let matches =
            |&row: &ObjectId| self.cells(env, row, &columns).iter().eq(fields.iter().map(|(_, value)| value));
        Ok(self.table.rows.iter().copied().filter(matches).collect())
    }

    /// `rows` is a filter, an array of rows, or nothing for all.
    fn copy(&self, env: &mut Env, rows: &Value, list: &Value) -> VmResult<Value> {
        let rows = match env.cx.heap.array(rows) {
            Some(rows) => rows.iter().filter_map(Value::as_object).collect(),
            None if *rows == Value::Undefined => self.table.rows.clone(),
            None => self.matching(env, rows)?,
        };
        let mut names = env.names(list)?;
        if names.is_empty() {
            names.extend(
                self.table.section.iter().map(|_| Name::new(env.cx.locale.pick("НомерСтроки", "LineNumber"))),
            );
            names.extend(self.table.columns.iter().map(|column| column.name.clone()));
        }
        let mut columns = Vec::new();
        for name in &names {
            columns.push(match self.table.section {
                Some(_) if is_line_number(name) => Column::untyped(name.written()),
                _ => self.table.columns[self.named(env, name)?].clone(),
            });
        }
        limits::check_count(rows.len().saturating_mul(names.len() + 4))?;
        let copy = env.cx.heap.new_table(Rc::new(columns), None);
        for row in rows {
            let cells = names.iter().map(|name| Ok(cell(env, &row.into(), name)?.unwrap_or_default()));
            let cells = cells.collect::<VmResult<_>>()?;
            env.cx.heap.add_row(&copy, cells);
        }
        Ok(copy)
    }

    fn load(&self, env: &mut Env, source: &Value) -> VmResult<()> {
        let source = env.own::<Table>(source)?.clone();
        limits::check_count(source.rows.len().saturating_mul(self.table.columns.len() + 4))?;
        let mut rows = Vec::new();
        for row in source.rows {
            let mut cells = Vec::new();
            for column in self.table.columns.iter() {
                let names = std::iter::once(&column.name).chain(&column.alias);
                let value =
                    names.filter_map(|name| cell(env, &row.into(), name).transpose()).next().transpose()?;
                cells.push(env.adjust(&column.types, &value.unwrap_or_default())?);
            }
            rows.push(cells);
        }
        env.cx.charge(rows.len() * self.table.columns.len())?;
        env.cx.heap.clear_rows(self.value);
        rows.into_iter().for_each(|cells| _ = env.cx.heap.add_row(self.value, cells));
        Ok(())
    }

    fn collapse(&self, env: &mut Env, args: Args) -> VmResult<()> {
        let (keys, sums) = (self.listed(env, args.get(0))?, self.listed(env, args.get(1))?);
        let (mut seen, mut groups) = (Dict::default(), Vec::<Vec<Value>>::new());
        for &row in &self.table.rows {
            let mut cells = self.cells(env, row, &keys);
            let mut key = Dict::default();
            cells.iter().for_each(|cell| key.push(cell.clone()));
            let key = Value::Dict(Rc::new(key));
            let at = match seen.get(&key) {
                Some(&Value::Int(at)) => at as usize,
                _ => {
                    seen.insert(key, Value::Int(groups.len() as i64));
                    cells.resize(keys.len() + sums.len(), 0.into());
                    groups.push(cells);
                    groups.len() - 1
                }
            };
            for (total, cell) in groups[at][keys.len()..].iter_mut().zip(self.cells(env, row, &sums)) {
                *total = sum([total.clone(), cell])?;
            }
        }
        let kept: Vec<usize> = keys.into_iter().chain(sums).collect();
        let table = env.own_mut::<Table>(self.value)?;
        table.rows.clear();
        if table.section.is_none() {
            table.columns = Rc::new(kept.iter().map(|&column| self.table.columns[column].clone()).collect());
        }
        for group in groups {
            if self.table.section.is_none() {
                env.cx.heap.add_row(self.value, group);
                continue;
            }
            let row = env.cx.heap.add_row(self.value, Vec::new());
            for (&column, value) in kept.iter().zip(group) {
                env.own_mut::<Row>(&row)?.cells[column] = value;
            }
        }
        Ok(())
    }

    fn sort(&self, env: &mut Env, order: &Value, by_identity: bool) -> VmResult<()> {
        let (mut columns, mut descending) = (Vec::new(), Vec::new());
        for part in env.names(order)? {
            let mut words = part.key().split_whitespace();
            columns.push(self.named(env, &Name::new(words.next().unwrap_or_default()))?);
            descending.push(matches!(words.next(), Some("убыв" | "desc")));
        }
        let keys = self.table.rows.iter().map(|&row| self.cells(env, row, &columns)).collect();
        let rows =
            env.sorted(keys, &descending, by_identity)?.into_iter().map(|at| self.table.rows[at]).collect();
        env.own_mut::<Table>(self.value)?.rows = rows;
        Ok(())
    }
}

fn sum(values: impl IntoIterator<Item = Value>) -> VmResult<Value> {
    let mut numbers = values.into_iter().filter_map(|value| value.as_number());
    Ok(numbers.try_fold(Decimal::ZERO, Decimal::checked_add).ok_or_else(overflow)?.into())
}

pub fn method(env: &mut Env, value: &Value, name: &Name, args: Args) -> VmResult<Value> {
    if matches!(name.key(), "добавить" | "add") {
        env.count(args.0.len(), 0..=0)?;
        return Ok(env.cx.heap.add_row(value, Vec::new()));
    }
    let view = View { value, table: env.own::<Table>(value)?.clone() };
    let (rows, is_section) = (&view.table.rows, view.table.section.is_some());
    let only_moves_rows =
        matches!(name.key(), "удалить" | "delete" | "индекс" | "indexof" | "вставить" | "insert");
    env.cx.charge(if only_moves_rows {
        rows.len() / 32
    } else {
        rows.len() * (1 + view.table.columns.len() / 4)
    })?;
    match (name.key(), is_section) {
        ("индекс" | "indexof", _) => {
            return Ok(Value::Number(
                position_of(&view.table, args.get(0)).map_or(-1, |at| at as i64).into(),
            ));
        }
        ("найти" | "find", _) => {
            let columns = view.columns(env, args.get(1))?;
            let found = rows.iter().find(|&&row| view.cells(env, row, &columns).contains(args.get(0)));
            return Ok(found.map_or(Value::Undefined, |&row| row.into()));
        }
        ("найтистроки" | "findrows", _) => {
            let found = view.matching(env, args.get(0))?.into_iter().map(Value::from).collect();
            return Ok(env.cx.heap.new_array(found));
        }
        ("итог" | "total", _) => {
            let column = view.column(env, args.get(0))?;
            return sum(view.values(env, column));
        }
        ("выгрузитьколонку" | "unloadcolumn", _) => {
            let column = view.column(env, args.get(0))?;
            let values = view.values(env, column);
            return Ok(env.cx.heap.new_array(values));
        }
        ("скопировать" | "copy", false) | ("выгрузить" | "unload", true) => {
            return view.copy(env, args.get(0), args.get(1));
        }
        ("скопироватьколонки" | "copycolumns", false) | ("выгрузитьколонки" | "unloadcolumns", true) =>
        {
            let no_rows = env.cx.heap.new_array(Vec::new());
            return view.copy(env, &no_rows, args.get(0));
        }
        ("вставить" | "insert", _) => {
            let at = env.position(args.get(0), i32::MAX as usize)?.min(rows.len());
            let row = env.cx.heap.add_row(value, Vec::new());
            env.own_mut::<Table>(value)?.rows[at..].rotate_right(1);
            return Ok(row);
        }
        ("удалить" | "delete", _) => {
            let at = view.row_position(env, args.get(0))?;
            env.own_mut::<Table>(value)?.rows.remove(at);
        }
        ("сдвинуть" | "move", _) => {
            let (from, to) = shift(env, view.row_position(env, args.get(0))?, args.get(1), rows.len())?;
            let rows = &mut env.own_mut::<Table>(value)?.rows;
            let row = rows.remove(from);
            rows.insert(to, row);
        }
        ("загрузитьколонку" | "loadcolumn", _) => {
            let column = view.column(env, args.get(1))?;
            let values = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?.to_vec();
            for (&row, value) in rows.iter().zip(values) {
                set_cell(env, &row.into(), column, &value)?;
            }
        }
        ("заполнитьзначения" | "fillvalues", false) => {
            for column in view.columns(env, args.get(1))? {
                for &row in rows {
                    set_cell(env, &row.into(), column, args.get(0))?;
                }
            }
        }
        ("очистить" | "clear", _) => env.cx.heap.clear_rows(value),
        ("загрузить" | "load", true) => view.load(env, args.get(0))?,
        ("свернуть" | "groupby", _) => view.collapse(env, args)?,
        ("сортировать" | "sort", _) => {
            view.sort(env, args.get(0), matches!(args.get(1), Value::Object(_)))?
        }
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}
