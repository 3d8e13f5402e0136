//! `УникальныйИдентификатор`. The model's are 64 bits wide; a wider one is hashed, and its spelling kept.

use super::{infobase::Infobase, values::Handle};
use std::rc::Rc;
use txlab_base::Case;
use txlab_vm::{Context, Value, VmResult, fingerprint};

impl Infobase {
    pub fn construct_uuid(&mut self, cx: &mut Context, given: &Value) -> VmResult<Value> {
        if *given == Value::Undefined {
            return Ok(Handle::Uuid(self.new_identifier(cx)).into());
        }
        let text = given.as_text().unwrap_or_default().lower();
        let is_shaped = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
        let number = u128::from_str_radix(&text.replace('-', ""), 16).ok().filter(|_| is_shaped);
        let number = number.ok_or_else(|| cx.wrong_argument(1))?;
        let id = u64::try_from(number).unwrap_or_else(|_| fingerprint(&text));
        if u128::from(id) != number && self.spelt_uuids.iter().all(|(known, _)| *known != id) {
            cx.charge(self.spelt_uuids.len() / 8)?;
            Rc::make_mut(&mut self.spelt_uuids).push((id, text.into()));
        }
        Ok(Handle::Uuid(id).into())
    }

    pub fn uuid_text(&self, id: u64) -> String {
        match self.spelt_uuids.iter().find(|(known, _)| *known == id) {
            Some((_, text)) => text.to_string(),
            None => format!("00000000-0000-0000-{:04x}-{:012x}", id >> 48, id % (1 << 48)),
        }
    }
}
