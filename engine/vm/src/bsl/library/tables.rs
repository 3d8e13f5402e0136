//! The methods of `ТаблицаЗначений` and of tabular sections.

use super::{
    Args, COUNT, Class, Code, Env, Member, class,
    columns::{self, Columns, Indexes},
    cost, get_item, index_or_minus_one, nothing, parameters,
    rows::{self, LINE_NUMBER, ROWS_PER_UNIT},
    sorting,
};
use crate::{
    Column, Name, ObjectId, Table, Value, VmResult,
    bsl::{DESCENDING, cost::ROW_SIZE, operators::overflow},
    bsl_members,
    dict::get_counting,
    table::Row,
};
use indexmap::IndexMap;
use rust_decimal::Decimal;
use std::{hash::BuildHasherDefault, rc::Rc};
use txlab_base::Fingerprint;

pub static VALUE_TABLE: Class = class("ТаблицаЗначений", "ValueTable", &[SHARED, COUNT, OF_VALUE_TABLES])
    .shown_as("Таблица значений", "Value table")
    .holding("ValueTableRow");
pub static TABULAR_SECTION: Class =
    class("ТабличнаяЧасть", "TabularSection", &[SHARED, COUNT, OF_SECTIONS]).holding("ValueTableRow");

const SHARED: &[Member] = bsl_members! {
    Add "Добавить"() -> ValueTableRow [metered] = |env, args| Ok(env.cx.heap.add_row(args.this, Vec::new()));
    Insert "Вставить"(Index) -> ValueTableRow [metered] = insert;
    Get "Получить"(Index) -> ValueTableRow [metered] = get_item;
    IndexOf "Индекс"(Item) -> Number [metered] =
        |env, args| rows::position(env, env.own(args.this)?, args.get(0)).map(index_or_minus_one);
    Delete "Удалить"(Item) [metered] = |env, args| {
        let at = row_position(env, args)?;
        Ok(nothing(env.own_mut::<Table>(args.this)?.rows.remove(at)))
    };
    Move "Сдвинуть"(Item, Offset) [metered] = shift;
    Clear "Очистить"() [metered] = |env, args| {
        env.cx.heap.clear_rows(args.this);
        Ok(Value::Undefined)
    };
    Find "Найти"(Value; Columns) -> ValueTableRow [metered] = find;
    FindRows "НайтиСтроки"(Filter) -> Array [metered] = |env, args| {
        let found = matching(env, env.own(args.this)?, args.get(0))?;
        Ok(env.cx.heap.new_array(found.into_iter().map(Value::from).collect()))
    };
    Total "Итог"(Column) -> Number [common_noun] = |env, args| sum(column_values(env, args)?);
    UnloadColumn "ВыгрузитьКолонку"(Column) -> Array = |env, args| {
        let values = column_values(env, args)?;
        Ok(env.cx.heap.new_array(values))
    };
    LoadColumn "ЗагрузитьКолонку"(Values, Column) = load_column;
    GroupBy "Свернуть"(; Columns, TotalColumns) = collapse;
    Sort "Сортировать"(Columns; Comparison) = sort;
};

const OF_VALUE_TABLES: &[Member] = bsl_members! {
    Columns "Колонки" -> ValueTableColumnCollection = |env, args| Ok(env.cx.heap.add(Columns { table: args.this.clone() }));
    Indexes "Индексы" -> CollectionIndexes = |env, _| Ok(env.cx.heap.add(Indexes));
    Copy "Скопировать"(; Rows, Columns) -> ValueTable [metered] = copy;
    CopyColumns "СкопироватьКолонки"(; Columns) -> ValueTable [metered] = copy_columns;
    FillValues "ЗаполнитьЗначения"(; Value, Columns) = fill_values;
    New "Новый"() -> ValueTable [constructor] = |env, _| Ok(env.cx.heap.new_table(Rc::default(), None));
};

const OF_SECTIONS: &[Member] = bsl_members! {
    Unload "Выгрузить"(; Rows, Columns) -> ValueTable [metered] = copy;
    UnloadColumns "ВыгрузитьКолонки"(; Columns) -> ValueTable [metered] = copy_columns;
    Load "Загрузить"(Table) = load;
};

fn named(env: &Env, table: &Table, name: &Name) -> VmResult<usize> {
    rows::column(env, table, name)?.ok_or_else(|| columns::invalid_name(env, name))
}

/// A column that is given as itself, by name or by position.
fn column(env: &Env, table: &Table, column: &Value) -> VmResult<usize> {
    match column {
        Value::Number(_) => env.position(column, table.columns.len()),
        _ => named(env, table, &columns::name_of(env, column)?.ok_or_else(|| env.cx.wrong_argument(1))?),
    }
}

/// The columns in a text such as `"Товар, Количество"`.
fn listed(env: &mut Env, table: &Value, list: &Value) -> VmResult<Vec<usize>> {
    env.names(list)?.iter().map(|name| named(env, env.own(table)?, name)).collect()
}

fn listed_or_all(env: &mut Env, table: &Value, list: &Value) -> VmResult<Vec<usize>> {
    let (listed, width) = (listed(env, table, list)?, env.own::<Table>(table)?.columns.len());
    env.cx.charge(width / 8)?;
    Ok(if listed.is_empty() { (0..width).collect() } else { listed })
}

fn cell<'a>(env: &'a Env, row: ObjectId, column: usize) -> &'a Value {
    env.cx.heap.get::<Row>(&row.into()).and_then(|row| row.cells.get(column)).unwrap_or(&Value::Undefined)
}

/// These columns of every row, row after row.
fn cells(env: &Env, table: &Table, columns: &[usize]) -> VmResult<Vec<Value>> {
    cost::reserve(env.cx, table.rows.len().saturating_mul(columns.len()))?;
    let of_row = |&row: &ObjectId| columns.iter().map(move |&column| cell(env, row, column).clone());
    Ok(table.rows.iter().flat_map(of_row).collect())
}

fn column_values(env: &Env, args: Args) -> VmResult<Vec<Value>> {
    let table = env.own(args.this)?;
    cells(env, table, &[column(env, table, args.get(0))?])
}

/// The first argument is a row or its index. The rows after it are about to move.
fn row_position(env: &Env, args: Args) -> VmResult<usize> {
    let table: &Table = env.own(args.this)?;
    env.cx.charge(table.rows.len() / ROWS_PER_UNIT)?;
    match args.get(0) {
        row @ Value::Object(_) => rows::position(env, table, row)?.ok_or_else(|| {
            env.cx.fault("Строка не принадлежит коллекции", "The row is not in the collection")
        }),
        index => env.position(index, table.rows.len()),
    }
}

fn insert(env: &mut Env, args: Args) -> VmResult<Value> {
    let length = env.own::<Table>(args.this)?.rows.len();
    let at = env.position(args.get(0), i32::MAX as usize)?.min(length);
    env.cx.charge((length - at) / ROWS_PER_UNIT)?;
    let row = env.cx.heap.add_row(args.this, Vec::new());
    env.own_mut::<Table>(args.this)?.rows[at..].rotate_right(1);
    Ok(row)
}

fn shift(env: &mut Env, args: Args) -> VmResult<Value> {
    let from = row_position(env, args)?;
    let to = env.shifted(from, args.get(1), env.own::<Table>(args.this)?.rows.len())?;
    let rows = &mut env.own_mut::<Table>(args.this)?.rows;
    let row = rows.remove(from);
    rows.insert(to, row);
    Ok(Value::Undefined)
}

fn find(env: &mut Env, args: Args) -> VmResult<Value> {
    let columns = listed_or_all(env, args.this, args.get(1))?;
    for &row in &env.own::<Table>(args.this)?.rows {
        env.cx.charge(1)?;
        if columns.iter().any(|&column| cost::equal(env.cx, cell(env, row, column), args.get(0))) {
            return Ok(row.into());
        }
    }
    Ok(Value::Undefined)
}

fn matching(env: &Env, table: &Table, filter: &Value) -> VmResult<Vec<ObjectId>> {
    let fields = env.cx.heap.structure(filter).ok_or_else(|| env.cx.wrong_argument(1))?;
    let wanted = fields.iter().map(|(name, value)| Ok((named(env, table, name)?, value)));
    let wanted = wanted.collect::<VmResult<Vec<_>>>()?;
    env.cx.charge(table.rows.len())?;
    let matches = |&row: &ObjectId| {
        wanted.iter().all(|&(column, value)| cost::equal(env.cx, cell(env, row, column), value))
    };
    Ok(table.rows.iter().copied().filter(matches).collect())
}

/// The first argument is a filter, an array of rows, or nothing for all.
fn copy(env: &mut Env, args: Args) -> VmResult<Value> {
    let table: &Table = env.own(args.this)?;
    let rows = match env.cx.heap.array(args.get(0)) {
        Some(rows) => {
            env.cx.charge(rows.len()).map(|()| rows.iter().filter_map(Value::as_object).collect())?
        }
        None if args.given(0) => matching(env, table, args.get(0))?,
        None => table.rows.clone(),
    };
    copy_rows(env, args.this, &rows, args.get(1))
}

fn copy_columns(env: &mut Env, args: Args) -> VmResult<Value> {
    copy_rows(env, args.this, &[], args.get(0))
}

fn copy_rows(env: &mut Env, source: &Value, rows: &[ObjectId], list: &Value) -> VmResult<Value> {
    let mut names = env.names(list)?;
    let table: &Table = env.own(source)?;
    if names.is_empty() {
        let line_number = table.section.iter().map(|_| Name::new(LINE_NUMBER.text(env.cx.locale)));
        names = line_number.chain(table.columns.iter().map(|column| column.name.clone())).collect();
    }
    let describe = |name: &Name| match table.section {
        Some(_) if LINE_NUMBER.names(name) => Ok(Column::untyped(name.written())),
        _ => Ok(table.columns[named(env, table, name)?].clone()),
    };
    let columns = names.iter().map(describe).collect::<VmResult<Vec<_>>>()?;
    cost::reserve(env.cx, rows.len().saturating_mul(names.len() + ROW_SIZE))?;
    let copy = env.cx.heap.new_table(Rc::new(columns), None);
    for &row in rows {
        let cells = names.iter().map(|name| Ok(rows::cell(env, &row.into(), name)?.unwrap_or_default()));
        let cells = cells.collect::<VmResult<_>>()?;
        env.cx.heap.add_row(&copy, cells);
    }
    Ok(copy)
}

fn load(env: &mut Env, args: Args) -> VmResult<Value> {
    let (source, columns) =
        (env.own::<Table>(args.get(0))?.rows.clone(), env.own::<Table>(args.this)?.columns.clone());
    cost::reserve(env.cx, source.len().saturating_mul(columns.len() + ROW_SIZE))?;
    let mut loaded = Vec::new();
    for row in source {
        let mut cells = Vec::with_capacity(columns.len());
        for column in columns.iter() {
            let mut names = std::iter::once(&column.name).chain(&column.alias);
            let value = names.find_map(|name| rows::cell(env, &row.into(), name).transpose()).transpose()?;
            cells.push(env.adjust(&column.types, &value.unwrap_or_default())?);
        }
        loaded.push(cells);
    }
    env.cx.heap.clear_rows(args.this);
    for cells in loaded {
        env.cx.heap.add_row(args.this, cells);
    }
    Ok(Value::Undefined)
}

fn load_column(env: &mut Env, args: Args) -> VmResult<Value> {
    let table: &Table = env.own(args.this)?;
    let (column, rows) = (column(env, table, args.get(1))?, table.rows.clone());
    let values = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?.to_vec();
    for (row, value) in rows.into_iter().zip(values) {
        rows::set_cell(env, &row.into(), column, &value)?;
    }
    Ok(Value::Undefined)
}

fn fill_values(env: &mut Env, args: Args) -> VmResult<Value> {
    let rows = env.own::<Table>(args.this)?.rows.clone();
    for column in listed_or_all(env, args.this, args.get(1))? {
        for &row in &rows {
            rows::set_cell(env, &row.into(), column, args.get(0))?;
        }
    }
    Ok(Value::Undefined)
}

fn collapse(env: &mut Env, args: Args) -> VmResult<Value> {
    let (keys, sums) = (listed(env, args.this, args.get(0))?, listed(env, args.this, args.get(1))?);
    let table = env.own::<Table>(args.this)?.clone();
    let width = table.columns.len().max(keys.len() + sums.len());
    cost::reserve(env.cx, table.rows.len().saturating_mul(width + ROW_SIZE))?;
    let mut groups = IndexMap::<Vec<Value>, Vec<Value>, BuildHasherDefault<Fingerprint>>::default();
    for &row in &table.rows {
        let key: Vec<Value> = keys.iter().map(|&column| cell(env, row, column).clone()).collect();
        key.iter().try_for_each(|part| cost::hash(env.cx, part, 0))?;
        let (_, comparisons) = get_counting(&groups, &key);
        key.iter().try_for_each(|part| cost::hash(env.cx, part, comparisons))?;
        let totals = groups.entry(key).or_insert_with(|| vec![0.into(); sums.len()]);
        for (total, &column) in totals.iter_mut().zip(&sums) {
            *total = sum([total.clone(), cell(env, row, column).clone()])?;
        }
    }
    let kept: Vec<usize> = keys.into_iter().chain(sums).collect();
    let collapsed = env.own_mut::<Table>(args.this)?;
    collapsed.rows.clear();
    if table.section.is_none() {
        collapsed.columns = Rc::new(kept.iter().map(|&column| table.columns[column].clone()).collect());
    }
    for (key, totals) in groups {
        let mut cells = [key, totals].concat();
        // A tabular section keeps its other columns, emptied.
        if table.section.is_some() {
            let mut all: Vec<_> = table.columns.iter().map(|column| column.types.empty_value()).collect();
            kept.iter().zip(cells).for_each(|(&column, value)| all[column] = value);
            cells = all;
        }
        env.cx.heap.add_row(args.this, cells);
    }
    Ok(Value::Undefined)
}

fn sort(env: &mut Env, args: Args) -> VmResult<Value> {
    let parts = env.names(args.get(0))?;
    let table: &Table = env.own(args.this)?;
    let (mut columns, mut descending) = (Vec::new(), Vec::new());
    for part in parts {
        let mut words = part.key().split_whitespace();
        columns.push(named(env, table, &Name::new(words.next().unwrap_or_default()))?);
        descending.push(words.next().is_some_and(|word| DESCENDING.is(word)));
    }
    let by_identity = matches!(args.get(1), Value::Object(_));
    let order =
        sorting::order(env, table.rows.len(), &cells(env, table, &columns)?, &descending, by_identity)?;
    let rows = order.into_iter().map(|at| table.rows[at]).collect();
    env.own_mut::<Table>(args.this)?.rows = rows;
    Ok(Value::Undefined)
}

fn sum(values: impl IntoIterator<Item = Value>) -> VmResult<Value> {
    let mut numbers = values.into_iter().filter_map(|value| value.as_number());
    Ok(numbers.try_fold(Decimal::ZERO, Decimal::checked_add).ok_or_else(overflow)?.into())
}
