//! The columns and indexes of a value table.

use super::{Args, Env, Receiver, collections::is_identifier};
use crate::{Column, Name, Stop, Table, TypeSet, Value, VmResult, table::Row};
use std::rc::Rc;

#[derive(Clone, Hash)]
pub struct Columns(pub Value);

#[derive(Clone, Hash)]
pub struct ColumnOf(pub Value, pub Name);

/// Indexes only make a search faster, so they are accepted and not kept.
#[derive(Clone, Hash)]
pub struct Indexes;

fn find(env: &mut Env, table: &Value, name: &Name) -> VmResult<Option<Value>> {
    let found = env.own::<Table>(table)?;
    let name = found.column(name).map(|at| found.columns[at].name.clone());
    Ok(name.map(|name| env.cx.heap.add(ColumnOf(table.clone(), name))))
}

pub fn property(env: &mut Env, kind: Receiver, object: &Value, name: &Name) -> VmResult<Option<Value>> {
    Ok(match (kind, name.key()) {
        (Receiver::Table, _) if env.own::<Table>(object)?.section.is_some() => None,
        (Receiver::Table, "колонки" | "columns") => Some(env.cx.heap.add(Columns(object.clone()))),
        (Receiver::Table, "индексы" | "indexes") => Some(env.cx.heap.add(Indexes)),
        (Receiver::Columns, _) => find(env, &env.own::<Columns>(object)?.0.clone(), name)?,
        (Receiver::Column, "имя" | "name" | "заголовок" | "title") => {
            Some(env.own::<ColumnOf>(object)?.1.written().into())
        }
        (Receiver::Column, "ширина" | "width") => Some(0.into()),
        (Receiver::Column, "типзначения" | "valuetype") => {
            let ColumnOf(table, name) = env.own(object)?;
            let table: &Table = env.own(table)?;
            let types = table.column(name).map(|at| table.columns[at].types.clone());
            Some(env.cx.heap.add(types.unwrap_or_default()))
        }
        _ => None,
    })
}

fn new_name(env: &Env, table: &Value, name: &Value) -> VmResult<Name> {
    let name = Name::new(name.as_text().unwrap_or_default());
    if !is_identifier(name.written()) || env.own::<Table>(table)?.column(&name).is_some() {
        return Err(env.cx.fault_about("Неверное имя колонки", "Invalid column name", name.written()));
    }
    Ok(name)
}

pub fn set_property(env: &mut Env, column: &Value, name: &Name, value: &Value) -> VmResult<bool> {
    if matches!(name.key(), "имя" | "name") {
        let ColumnOf(table, old) = env.own::<ColumnOf>(column)?.clone();
        let new = new_name(env, &table, value)?;
        let table = env.own_mut::<Table>(&table)?;
        if let Some(at) = table.column(&old) {
            Rc::make_mut(&mut table.columns)[at].name = new.clone();
        }
        env.own_mut::<ColumnOf>(column)?.1 = new;
        return Ok(true);
    }
    Ok(matches!(name.key(), "заголовок" | "title" | "ширина" | "width"))
}

/// Makes the same change to the list of columns and to every row.
fn reshape(env: &mut Env, table: &Value, at: usize, inserted: Option<Column>) -> VmResult<()> {
    let empty = inserted.as_ref().map(|column| column.types.empty_value());
    let Table { columns, rows, .. } = env.own_mut(table)?;
    match inserted {
        Some(column) => Rc::make_mut(columns).insert(at, column),
        None => _ = Rc::make_mut(columns).remove(at),
    }
    let (rows, width) = (rows.clone(), columns.len());
    env.cx.charge(rows.len() + width / 4)?;
    for row in rows {
        let cells = &mut env.own_mut::<Row>(&row.into())?.cells;
        match &empty {
            Some(empty) => cells.insert(at, empty.clone()),
            None => _ = cells.remove(at),
        }
    }
    Ok(())
}

pub fn method(env: &mut Env, kind: Receiver, object: &Value, name: &Name, args: Args) -> VmResult<Value> {
    if kind == Receiver::Indexes {
        return match name.key() {
            "добавить" | "add" | "очистить" | "clear" => Ok(Value::Undefined),
            _ => Err(Stop::unsupported(name.written())),
        };
    }
    let table = env.own::<Columns>(object)?.0.clone();
    let count = env.own::<Table>(&table)?.columns.len();
    let named = env.cx.heap.get::<ColumnOf>(args.get(0)).map(|column| column.1.clone());
    let named = named.or_else(|| args.get(0).as_text().map(Name::new));
    let position = named.as_ref().and_then(|name| env.own::<Table>(&table).ok()?.column(name));
    match name.key() {
        "добавить" | "add" | "вставить" | "insert" => {
            let (at, args) = match name.key() {
                "добавить" | "add" => (count, args),
                _ => (env.position(args.get(0), count + 1)?, Args(&args.0[1..])),
            };
            let name = new_name(env, &table, args.get(0))?;
            let types = env.cx.heap.get::<Rc<TypeSet>>(args.get(1)).cloned().unwrap_or_default();
            reshape(env, &table, at, Some(Column { name: name.clone(), alias: None, types }))?;
            return Ok(env.cx.heap.add(ColumnOf(table, name)));
        }
        "найти" | "find" => {
            return Ok(named.map(|name| find(env, &table, &name)).transpose()?.flatten().unwrap_or_default());
        }
        "индекс" | "indexof" => return Ok(Value::Number(position.map_or(-1, |at| at as i64).into())),
        "удалить" | "delete" => {
            let at = position.map_or_else(|| env.position(args.get(0), count), Ok)?;
            reshape(env, &table, at, None)?;
        }
        "очистить" | "clear" => (0..count).rev().try_for_each(|at| reshape(env, &table, at, None))?,
        "сдвинуть" | "move" => return Err(Stop::unsupported(name.written())),
        _ => return Err(env.cx.no_method(name)),
    }
    Ok(Value::Undefined)
}
