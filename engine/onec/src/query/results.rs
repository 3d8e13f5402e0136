//! What a query returns, and the selections that go through it.

use super::TemporaryTables;
use crate::{
    base::{Entity, EntityKind, REF, is_named},
    infobase::Infobase,
    record_managers::RecordManager,
    values::{Arguments, reference, value},
    words::Word,
};
use std::{ops::Range, rc::Rc};
use txlab_store::managed::Row;
use txlab_vm::{Column, Context, Heap, Name, Reply, Stop, Value, VmResult};

#[derive(Debug, Clone, Hash)]
pub struct Relation {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Debug, Clone, Hash)]
pub struct QueryResult {
    pub relation: Relation,
    /// With `ИТОГИ`, the depth of each row; otherwise empty.
    pub levels: Vec<u8>,
}

#[derive(Debug, Clone, Hash)]
pub struct Selection {
    result: Value,
    rows: Range<usize>,
    /// Only rows of this depth are visited.
    level: Option<u8>,
    current: Option<usize>,
    is_over: bool,
    /// If a manager made it.
    pub table: Option<usize>,
}

impl Relation {
    /// As a value table.
    pub fn unload(&self, heap: &mut Heap) -> Value {
        let untyped = |column: &Column| Column { types: Rc::default(), ..column.clone() };
        let table = heap.new_table(Rc::new(self.columns.iter().map(untyped).collect()), None);
        for row in &self.rows {
            heap.add_row(&table, row.iter().map(value).collect());
        }
        table
    }
}

impl QueryResult {
    fn level(&self, row: usize) -> u8 {
        self.levels.get(row).copied().unwrap_or(0)
    }
}

impl Selection {
    fn new(result: Value, rows: Range<usize>, level: Option<u8>) -> Self {
        Self { result, rows, level, current: None, is_over: false, table: None }
    }

    pub fn of_table(heap: &mut Heap, entity: &Entity, rows: Vec<Row>) -> Value {
        let range = 0..rows.len();
        let result = heap.add(QueryResult {
            relation: Relation { columns: entity.fields.clone(), rows },
            levels: Vec::new(),
        });
        heap.add(Self { table: Some(entity.table), ..Self::new(result, range, None) })
    }

    /// A field is `Undefined` while the selection is not on a row.
    pub fn field(&self, heap: &Heap, key: &str) -> Option<Value> {
        let relation = &heap.get::<QueryResult>(&self.result)?.relation;
        let column = relation.columns.iter().position(|column| is_named(column, key))?;
        Some(self.current.map(|row| value(&relation.rows[row][column])).unwrap_or_default())
    }

    pub fn names(&self, heap: &Heap) -> Vec<Name> {
        let result = heap.get::<QueryResult>(&self.result);
        result.iter().flat_map(|result| &result.relation.columns).map(|column| column.name.clone()).collect()
    }

    pub fn values(&self, heap: &Heap) -> Vec<Value> {
        self.names(heap).iter().filter_map(|name| self.field(heap, name.key())).collect()
    }

    /// The rows that it has yet to visit.
    fn ahead<'a>(&self, result: &'a QueryResult) -> impl Iterator<Item = usize> + use<'a> {
        let start =
            if self.is_over { self.rows.end } else { self.current.map_or(self.rows.start, |row| row + 1) };
        let level = self.level;
        (start..self.rows.end).filter(move |&row| level.is_none_or(|level| result.level(row) == level))
    }
}

impl Infobase {
    /// The methods of a result, of a selection and of a manager of temporary tables.
    pub fn result_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        if let Some(selection) = cx.heap.get::<Selection>(this).cloned() {
            return self.selection_method(cx, this, selection, word, arguments);
        }
        let result = match (word, cx.heap.get::<QueryResult>(this)) {
            (Word::IsEmpty, Some(result)) => result.relation.rows.is_empty().into(),
            (Word::Select, Some(result)) => {
                let selection = Selection::new(
                    this.clone(),
                    0..result.relation.rows.len(),
                    by_groups(cx, arguments)?.then_some(0),
                );
                cx.heap.add(selection)
            }
            (Word::Unload, Some(result)) => {
                let relation = result.relation.clone();
                if !result.levels.is_empty() && by_groups(cx, arguments)? {
                    return Err(Stop::unsupported(cx.locale.pick("ДеревоЗначений", "ValueTree")));
                }
                cx.charge(relation.rows.len() * relation.columns.len())?;
                relation.unload(cx.heap)
            }
            (Word::Close, None) => match cx.heap.get_mut::<TemporaryTables>(this) {
                Some(tables) => {
                    tables.0.clear();
                    Value::Undefined
                }
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }

    fn selection_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        mut selection: Selection,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let Some(result) = cx.heap.get::<QueryResult>(&selection.result) else { return Ok(None) };
        let start = Selection { current: None, is_over: false, ..selection.clone() };
        let entity = selection.table.map(|table| &self.base.entities[table]);
        let (answer, work): (Value, usize) = match (word, selection.current) {
            (Word::Next, _) => {
                selection.current = selection.ahead(result).next();
                selection.is_over = selection.current.is_none();
                ((!selection.is_over).into(), 0)
            }
            (Word::FindNext, _) => {
                let wanted = match cx.heap.structure(&arguments.get(0)) {
                    Some(fields) => fields.to_vec(),
                    None => vec![(Name::new(&arguments.text(cx, 1)?), arguments.get(0))],
                };
                let matches = |&row: &usize| {
                    let candidate = Selection { current: Some(row), ..start.clone() };
                    wanted
                        .iter()
                        .all(|(name, wanted)| candidate.field(cx.heap, name.key()).as_ref() == Some(wanted))
                };
                let found = selection.ahead(result).find(matches);
                selection.current = found.or(selection.current);
                (found.is_some().into(), selection.rows.len())
            }
            (Word::Owner, _) if entity.is_none() => return Ok(Some(selection.result.into())),
            (Word::GetRecordManager, Some(row)) => {
                let Some(entity) =
                    entity.filter(|entity| entity.kind == EntityKind::Information && !entity.has_recorder)
                else {
                    return Ok(None);
                };
                let cells = result.relation.rows[row].to_vec();
                let selected = Some(cells[..entity.key_length].to_vec());
                return Ok(Some(cx.heap.add(RecordManager { table: entity.table, cells, selected }).into()));
            }
            (Word::Reset, _) => {
                selection = start;
                (Value::Undefined, 0)
            }
            (Word::Count, _) => (start.ahead(result).count().into(), selection.rows.len() / 16),
            (Word::Level, Some(row)) => (usize::from(result.level(row)).into(), 0),
            (Word::Get, _) => {
                let values = selection.values(cx.heap);
                return Ok(Some(Reply::Forward(cx.heap.new_array(values))));
            }
            (Word::Select, Some(row)) => {
                let level = result.level(row);
                let end = (row + 1..selection.rows.end)
                    .find(|&next| result.level(next) <= level)
                    .unwrap_or(selection.rows.end);
                let inner = Selection::new(
                    selection.result,
                    row + 1..end,
                    by_groups(cx, arguments)?.then_some(level + 1),
                );
                cx.charge((end - row) / 16)?;
                return Ok(Some(cx.heap.add(inner).into()));
            }
            (Word::GetObject, Some(row)) if entity.is_some_and(|entity| entity.kind.is_object()) => {
                let Some(object) = reference(&value(&result.relation.rows[row][REF])) else {
                    return Ok(None);
                };
                return self.reference_method(cx, object, word);
            }
            _ => return Ok(None),
        };
        cx.charge(work)?;
        if let Some(stored) = cx.heap.get_mut(this) {
            *stored = selection;
        }
        Ok(Some(answer.into()))
    }
}

fn by_groups(cx: &Context, arguments: Arguments) -> VmResult<bool> {
    Ok(arguments.member(cx, 0, Word::QueryResultIteration, Word::Linear)? != Word::Linear)
}
