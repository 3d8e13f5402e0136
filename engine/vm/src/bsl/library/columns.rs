//! The columns and indexes of a value table.

use super::{
    Args, COUNT, Class, Code, Env, Member, arrays::MOVED_ITEMS, class, cost, get_item, index_or_minus_one,
    is_identifier, nothing, parameters, rows,
};
use crate::{
    Column, Name, Stop, Table, TypeSet, Value, VmResult, bsl::api::Spelling, bsl_members, limits, table::Row,
};
use std::rc::Rc;

#[derive(Clone, Hash)]
pub struct Columns {
    pub table: Value,
}

#[derive(Clone, PartialEq, Hash)]
pub struct ColumnOf {
    pub table: Value,
    pub name: Name,
}

/// Indexes only make a search faster, so they are accepted and not kept.
#[derive(Clone, Hash)]
pub struct Indexes;

pub static COLUMNS: Class =
    class("КоллекцияКолонокТаблицыЗначений", "ValueTableColumnCollection", &[MEMBERS, COUNT])
        .shown_as("Колонки таблицы значений", "Value table columns")
        .holding("ValueTableColumn")
        .lacking(&[Spelling::new("Сдвинуть", "Move")]);
pub static COLUMN: Class = class("КолонкаТаблицыЗначений", "ValueTableColumn", &[COLUMN_MEMBERS])
    .shown_as("Колонка таблицы значений", "Value table column");
pub static INDEXES: Class = class("ИндексыКоллекции", "CollectionIndexes", &[INDEX_MEMBERS])
    .shown_as("Индексы коллекции", "Collection indexes")
    .partial();

const MEMBERS: &[Member] = bsl_members! {
    Add "Добавить"(; Name, ValueType, Title, Width) -> ValueTableColumn [metered] =
        |env, args| insert(env, args.this, table(env, args.this)?.columns.len(), args);
    Insert "Вставить"(Index; Name, ValueType, Title, Width) -> ValueTableColumn [metered] = |env, args| {
        let at = env.position(args.get(0), table(env, args.this)?.columns.len() + 1)?;
        insert(env, args.this, at, args.rest())
    };
    Get "Получить"(Index) -> ValueTableColumn [metered] = get_item;
    Find "Найти"(Name) -> ValueTableColumn [metered] = |env, args| match name_of(env, args.get(0))? {
        Some(name) => Ok(find(env, args.this, &name)?.unwrap_or_default()),
        None => Ok(Value::Undefined),
    };
    IndexOf "Индекс"(Item) -> Number [metered] = |env, args| index_of(env, args).map(index_or_minus_one);
    Delete "Удалить"(Item) [metered] = |env, args| {
        let count = table(env, args.this)?.columns.len();
        let at = index_of(env, args)?.map_or_else(|| env.position(args.get(0), count), Ok)?;
        reshape(env, args.this, at, None).map(nothing)
    };
    Clear "Очистить"() = |env, args| {
        (0..table(env, args.this)?.columns.len()).rev().try_for_each(|at| reshape(env, args.this, at, None)).map(nothing)
    };
};

const COLUMN_MEMBERS: &[Member] = bsl_members! {
    Name "Имя" -> String [writable] = |env, args| match args.values {
        [assigned] => rename(env, args.this, assigned).map(nothing),
        _ => name(env, args),
    };
    Title "Заголовок" -> String [writable] = name;
    Width "Ширина" -> Number [writable] = |_, _| Ok(0.into());
    ValueType "ТипЗначения" -> TypeDescription = |env, args| {
        let ColumnOf { table, name } = env.own(args.this)?;
        let table: &Table = env.own(table)?;
        let types = rows::column(env, table, name)?.map(|at| table.columns[at].types.clone());
        Ok(env.cx.heap.add(types.unwrap_or_default()))
    };
};

const INDEX_MEMBERS: &[Member] = bsl_members! {
    Add "Добавить"(; Columns) = |_, _| Ok(Value::Undefined);
    Clear "Очистить"() = |_, _| Ok(Value::Undefined);
};

fn table<'a>(env: &'a Env, columns: &Value) -> VmResult<&'a Table> {
    env.own(&env.own::<Columns>(columns)?.table)
}

pub fn invalid_name(env: &Env, name: &Name) -> Stop {
    env.cx.fault_about("Неверное имя колонки", "Invalid column name", name.written())
}

/// Of a column that is given as itself or by name.
pub fn name_of(env: &Env, column: &Value) -> VmResult<Option<Name>> {
    match column {
        Value::Text(name) => cost::name(env.cx, name.trim()).map(Some),
        _ => Ok(env.cx.heap.get::<ColumnOf>(column).map(|column| column.name.clone())),
    }
}

fn name(env: &mut Env, args: Args) -> VmResult<Value> {
    Ok(env.own::<ColumnOf>(args.this)?.name.written().into())
}

fn index_of(env: &Env, args: Args) -> VmResult<Option<usize>> {
    name_of(env, args.get(0))?.map_or(Ok(None), |name| rows::column(env, table(env, args.this)?, &name))
}

pub fn find(env: &mut Env, columns: &Value, name: &Name) -> VmResult<Option<Value>> {
    let found = table(env, columns)?;
    let name = rows::column(env, found, name)?.map(|at| found.columns[at].name.clone());
    let table = env.own::<Columns>(columns)?.table.clone();
    Ok(name.map(|name| env.cx.heap.add(ColumnOf { table, name })))
}

fn new_name(env: &Env, table: &Value, name: &Value) -> VmResult<Name> {
    let name = cost::name(env.cx, name.as_text().unwrap_or_default())?;
    if !is_identifier(name.written()) || rows::column(env, env.own(table)?, &name)?.is_some() {
        return Err(invalid_name(env, &name));
    }
    Ok(name)
}

fn rename(env: &mut Env, column: &Value, name: &Value) -> VmResult<()> {
    let ColumnOf { table, name: old } = env.own::<ColumnOf>(column)?.clone();
    let new = new_name(env, &table, name)?;
    if let Some(at) = rows::column(env, env.own(&table)?, &old)? {
        Rc::make_mut(&mut env.own_mut::<Table>(&table)?.columns)[at].name = new.clone();
    }
    env.own_mut::<ColumnOf>(column)?.name = new;
    Ok(())
}

/// `description` is the column's name and its types.
fn insert(env: &mut Env, columns: &Value, at: usize, description: Args) -> VmResult<Value> {
    let table = env.own::<Columns>(columns)?.table.clone();
    let name = new_name(env, &table, description.get(0))?;
    let types = env.cx.heap.get::<Rc<TypeSet>>(description.get(1)).cloned().unwrap_or_default();
    reshape(env, columns, at, Some(Column { name: name.clone(), alias: None, types }))?;
    Ok(env.cx.heap.add(ColumnOf { table, name }))
}

/// Makes the same change to the list of columns and to every row.
fn reshape(env: &mut Env, columns: &Value, at: usize, inserted: Option<Column>) -> VmResult<()> {
    let owner = env.own::<Columns>(columns)?.table.clone();
    let Table { rows, columns, .. } = env.own(&owner)?;
    env.cx.charge((rows.len() + 1).saturating_mul(4 + (columns.len() - at) / MOVED_ITEMS))?;
    if inserted.is_some() {
        // A row that grows may double its room.
        limits::check_count(rows.len().saturating_mul(2 * columns.len() + 4))?;
    }
    let (rows, empty) = (rows.clone(), inserted.as_ref().map(|column| column.types.empty_value()));
    let columns = Rc::make_mut(&mut env.own_mut::<Table>(&owner)?.columns);
    match inserted {
        Some(column) => columns.insert(at, column),
        None => _ = columns.remove(at),
    }
    for row in rows {
        let cells = &mut env.own_mut::<Row>(&row.into())?.cells;
        match &empty {
            Some(empty) => cells.insert(at, empty.clone()),
            None => _ = cells.remove(at),
        }
    }
    Ok(())
}
