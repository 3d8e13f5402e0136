//! `ХранилищеЗначения`, and the other immutable values that stand for more than a token can hold.

use crate::{
    identifiers::parse_identifier,
    in_memory::digest,
    infobase::{Infobase, unshared},
    values::Handle,
};
use std::rc::Rc;
use txlab_base::hash::weight;
use txlab_vm::{Context, Value, VmResult, bsl::Frozen};

impl Infobase {
    pub fn construct_uuid(&mut self, cx: &Context, given: &Value) -> VmResult<Value> {
        if *given == Value::Undefined {
            return Ok(Handle::Uuid(self.new_identifier(cx)).into());
        }
        let number = given.as_text().and_then(parse_identifier).ok_or_else(|| cx.wrong_argument(1))?;
        let id = u64::try_from(number).unwrap_or_else(|_| {
            self.kept_bytes += ENTRY_BYTES;
            unshared(&mut self.identifiers, &mut self.kept_bytes).add(number)
        });
        Ok(Handle::Uuid(id).into())
    }

    /// A storage is known by the digest of its content, so it can be kept in a field.
    pub fn construct_storage(&mut self, cx: &Context, content: &Value) -> VmResult<Value> {
        let frozen = Frozen::of(cx, content)?;
        let id = digest(cx, &frozen)?;
        if !self.storages.contains_key(&id) {
            let copied = if Rc::strong_count(&self.storages) > 1 { self.storages.len() as u64 } else { 0 };
            self.kept_bytes += ENTRY_BYTES * (copied + 1) + weight(&frozen);
            Rc::make_mut(&mut self.storages).insert(id, Rc::new(frozen));
        }
        Ok(Handle::Storage(id).into())
    }

    /// A new copy of what a storage holds.
    pub fn stored_value(&self, cx: &mut Context, id: u64) -> VmResult<Value> {
        self.storages.get(&id).map_or(Ok(Value::Undefined), |frozen| frozen.thaw(cx))
    }
}

/// An entry's share of its map.
const ENTRY_BYTES: u64 = 48;
