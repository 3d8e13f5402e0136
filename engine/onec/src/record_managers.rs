//! The record manager of an independent information register, which works through record sets.

use crate::{
    base::Entity,
    in_memory::{RecordManager, RecordSet, add_lines},
    infobase::Infobase,
    values::Arguments,
    words::Word,
};
use txlab_store::managed::{Cell, Row};
use txlab_vm::{Context, Name, Reply, Value, VmResult};

fn set_of(cx: &mut Context, entity: &Entity, key: &[Cell], rows: &[Row]) -> Value {
    let set = RecordSet::create(cx, entity, key);
    if let Some(records) = cx.heap.get::<RecordSet>(&set).map(|set| set.records.clone()) {
        add_lines(cx.heap, entity, &records, rows);
    }
    set
}

impl Infobase {
    pub fn record_manager_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let Some(mut manager) = cx.heap.get::<RecordManager>(this).cloned() else { return Ok(None) };
        let base = self.base.clone();
        let entity = &base.entities[manager.table];
        let key = manager.cells[..entity.key_length].to_vec();
        let write = |set, replaces: bool| {
            Reply::Prelude("__Write", vec![set, replaces.into(), Value::Undefined, name.written().into()])
        };
        let reply = match word {
            Word::Selected => manager.selected.is_some().into(),
            Word::Read => {
                let found = self.read_records(cx, entity, &key.iter().cloned().enumerate().collect())?.pop();
                manager.selected = found.is_some().then_some(key);
                // As in the platform, a record that is not found leaves even the key fields empty.
                manager.cells = found.map_or_else(|| entity.empty_row(), |row| row.to_vec());
                Value::Undefined.into()
            }
            Word::Write => {
                let replaces = arguments.flag(cx, 0, true)?;
                let current = set_of(cx, entity, &key, &[manager.cells[..].into()]);
                match manager.selected.replace(key.clone()) {
                    Some(old) if old != key => {
                        let old = set_of(cx, entity, &old, &[]);
                        Reply::Prelude(
                            "__MoveRecord",
                            vec![old, current, replaces.into(), name.written().into()],
                        )
                    }
                    old => write(current, replaces || old.is_some()),
                }
            }
            Word::Delete => write(set_of(cx, entity, &manager.selected.take().unwrap_or(key), &[]), true),
            _ => return Ok(None),
        };
        if let Some(stored) = cx.heap.get_mut(this) {
            *stored = manager;
        }
        Ok(Some(reply))
    }
}
