//! Constants: their managers and their value managers.

use crate::{
    base::Entity,
    in_memory::Extras,
    infobase::Infobase,
    values::{Arguments, Bag, Handle, value},
    words::Word,
};
use txlab_vm::{Context, Name, Reply, Value, VmResult};

fn write(entity: &Entity, new: Value, method: &Name) -> Reply {
    Reply::Prelude(
        "__Write",
        vec![Handle::Manager(entity.table).into(), new, Value::Undefined, method.written().into()],
    )
}

impl Infobase {
    fn read_constant(&mut self, cx: &mut Context, entity: &Entity) -> VmResult<Value> {
        Ok(self.read_table(cx, entity, &Vec::new())?.first().map(|row| value(&row[0])).unwrap_or_default())
    }

    pub fn constant_method(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        Ok(Some(match word {
            Word::Get => self.read_constant(cx, entity)?.into(),
            Word::Set => write(entity, arguments.get(0), name),
            Word::CreateValueManager => {
                let mut fields = vec![
                    (Word::Manager, Handle::Manager(entity.table).into()),
                    (Word::Value, value(&entity.empty_cell(0))),
                ];
                for word in [Word::DataExchange, Word::AdditionalProperties] {
                    fields.extend(Extras::default().get(cx.heap, word).map(|extra| (word, extra)));
                }
                Bag::create(cx.heap, Word::ValueManager, &fields).into()
            }
            _ => return Ok(None),
        }))
    }

    pub fn value_manager_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        manager: &Bag,
        word: Word,
        name: &Name,
    ) -> VmResult<Option<Reply>> {
        let Some(Handle::Manager(table)) = Handle::of(&manager.get(Word::Manager)) else { return Ok(None) };
        let base = self.base.clone();
        Ok(Some(match word {
            Word::Read => {
                let stored = self.read_constant(cx, &base.entities[table])?;
                Bag::set(cx.heap, this, Word::Value, stored);
                Value::Undefined.into()
            }
            Word::Write => write(&base.entities[table], manager.get(Word::Value), name),
            _ => return Ok(None),
        }))
    }
}
