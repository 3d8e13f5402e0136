//! The methods of a query's result and of a selection.

use crate::{
    base::{EntityKind, REF},
    in_memory::RecordManager,
    infobase::Infobase,
    relations::{QueryResult, Selection, TemporaryTables},
    values::{Arguments, reference, value},
    words::Word,
};
use txlab_vm::{Context, Reply, Stop, Value, VmResult, bsl::cost};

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
                relation.unload(cx)?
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
                // A manager's selection starts over once it has ended.
                selection.is_over &= entity.is_none();
                let from = selection.current.unwrap_or(selection.rows.start);
                selection.current = selection.ahead(result).next();
                let passed = if selection.is_over {
                    0
                } else {
                    selection.current.unwrap_or(selection.rows.end) - from
                };
                selection.is_over = selection.current.is_none();
                ((!selection.is_over).into(), passed / 8)
            }
            (Word::FindNext, _) => {
                let fields = match cx.heap.structure(&arguments.get(0)) {
                    Some(fields) => fields.to_vec(),
                    None => vec![(arguments.name(cx, 1)?, arguments.get(0))],
                };
                let wanted =
                    fields.iter().map(|(name, wanted)| Ok((result.relation.column(cx, name)?, wanted)));
                let wanted = wanted.collect::<VmResult<Vec<_>>>()?;
                let matches = |&row: &usize| {
                    let cells = &result.relation.rows[row];
                    wanted.iter().all(|&(column, wanted)| {
                        column.is_some_and(|column| cost::equal(cx, &value(&cells[column]), wanted))
                    })
                };
                let found = selection.ahead(result).find(matches);
                selection.current = found.or(selection.current);
                (found.is_some().into(), selection.rows.len() / 8)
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
            (Word::Count, _) => (start.ahead(result).count().into(), selection.rows.len() / 8),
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
                cx.charge((end - row) / 8)?;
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
