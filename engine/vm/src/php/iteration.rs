//! `foreach`. A loop keeps its collection in one local, and its progress in the next.

use super::{convert, cost, objects::Object, session::Php};
use crate::{
    Value, VmResult,
    code::{Address, Slot},
    machine::Returns,
};
use std::rc::Rc;

impl Php<'_, '_> {
    pub fn begin_loop(&mut self, slot: Slot) -> VmResult<()> {
        let [mut collection] = self.run.operands();
        if self.is_instance(&collection, "iteratoraggregate") {
            return self.convert_operand(self.run.machine.stack.len() - 1, "getIterator");
        }
        if !self.is_instance(&collection, "iterator")
            && let Some(object) = self.run.cx.heap.get::<Object>(&collection)
        {
            let fields = Rc::new(object.fields.clone());
            self.run.cx.work(cost::ENTRY * fields.len());
            collection = Value::Dict(fields);
        }
        (*self.run.local(slot), *self.run.local(slot + 1)) = (collection, Value::Int(0));
        self.run.discard(1);
        Ok(())
    }

    /// The entry of a loop's array that is this far before the next one.
    fn entry(&mut self, slot: Slot, back: i64) -> Option<(Value, Value)> {
        let position = convert::number(self.run.local(slot + 1)).int() - back;
        let Value::Dict(array) = self.run.local(slot) else { return None };
        array.at(position as usize).map(|(key, value)| (key.clone(), value.clone()))
    }

    /// Pushes the next item, or jumps. An iterator is asked first, and its answer waits in place of the progress.
    pub fn next_item(&mut self, slot: Slot, done: Address) -> VmResult<()> {
        let collection = self.run.local(slot).as_object();
        let (item, progress) = match (collection, self.run.local(slot + 1).clone()) {
            (Some(iterator), Value::Int(passes)) => {
                let place = self.run.frame().base + slot + 1;
                self.run.retry();
                return self.call_prelude(
                    "__advance",
                    vec![iterator.into(), (passes == 0).into()],
                    Returns::Into(place),
                );
            }
            (_, Value::Dict(answer)) => (answer.values().next().cloned(), 1),
            (_, position) => {
                (self.entry(slot, 0).map(|(_, item)| item), convert::number(&position).int() + 1)
            }
        };
        *self.run.local(slot + 1) = Value::Int(progress);
        match item {
            Some(item) => self.run.push(item),
            None => self.run.frame().next = done,
        }
        Ok(())
    }

    pub fn current_key(&mut self, slot: Slot) -> VmResult<()> {
        if let Some(iterator) = self.run.local(slot).as_object() {
            return self.call_magic(iterator.into(), "key", Vec::new(), Returns::Value);
        }
        let key = self.entry(slot, 1).map_or(Value::Null, |(key, _)| key);
        self.run.replace(0, key)
    }
}
