//! A row of a value table, of a tabular section or of a record set.

use super::{COUNT, Class, Code, Env, Member, class, cost, get_item, parameters, set_item};
use crate::{
    Name, Table, Value, VmResult,
    bsl::api::{ANY, Spelling},
    bsl_members,
    table::Row,
};

pub static ROW: Class = class("СтрокаТаблицыЗначений", "ValueTableRow", &[MEMBERS, COUNT])
    .shown_as("Строка таблицы значений", "Value table row")
    .holding(ANY);

const MEMBERS: &[Member] = bsl_members! {
    Get "Получить"(Index) -> Any [metered] = get_item;
    Set "Установить"(Index, Value) [metered] = set_item;
    Owner "Владелец"() -> ValueTable [metered] = |env, args| Ok(env.own::<Row>(args.this)?.table.into());
};

/// The field that the rows of a tabular section have beside their columns.
pub const LINE_NUMBER: Spelling = Spelling::new("НомерСтроки", "LineNumber");

/// How many rows are searched or moved along for one unit. A table holds only their numbers.
pub const ROWS_PER_UNIT: usize = 16;

/// The position of a column.
pub fn column(env: &Env, table: &Table, name: &Name) -> VmResult<Option<usize>> {
    cost::lookup(env.cx, name, cost::CALL + table.columns.len())?;
    Ok(table.column(name))
}

pub fn position(env: &Env, table: &Table, row: &Value) -> VmResult<Option<usize>> {
    let found = table.rows.iter().position(|&id| Some(id) == row.as_object());
    env.cx.charge(found.unwrap_or(table.rows.len()) / ROWS_PER_UNIT).map(|()| found)
}

fn table_of<'a>(env: &'a Env, row: &Value) -> VmResult<&'a Table> {
    env.own(&env.own::<Row>(row)?.table.into())
}

pub fn cell(env: &Env, row: &Value, name: &Name) -> VmResult<Option<Value>> {
    let table = table_of(env, row)?;
    Ok(match column(env, table, name)? {
        Some(column) => env.own::<Row>(row)?.cells.get(column).cloned(),
        None if table.section.is_some() && LINE_NUMBER.names(name) => {
            Some(position(env, table, row)?.map_or(0, |at| at + 1).into())
        }
        None => None,
    })
}

pub fn set_cell(env: &mut Env, row: &Value, column: usize, value: &Value) -> VmResult<()> {
    let Some(types) = table_of(env, row)?.columns.get(column).map(|column| column.types.clone()) else {
        return Ok(());
    };
    env.cx.work(cost::CALL / 2);
    let value = env.adjust(&types, value)?;
    if let Some(cell) = env.own_mut::<Row>(row)?.cells.get_mut(column) {
        *cell = value;
    }
    Ok(())
}

/// False if there is no such column.
pub fn set_named_cell(env: &mut Env, row: &Value, name: &Name, value: &Value) -> VmResult<bool> {
    match column(env, table_of(env, row)?, name)? {
        Some(column) => set_cell(env, row, column, value).map(|()| true),
        None => Ok(false),
    }
}
