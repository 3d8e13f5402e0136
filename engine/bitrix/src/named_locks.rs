//! `Connection::lock`: a name that one connection holds at a time, whatever its transactions do.

use super::{site::Site, statements::LONGEST_WAIT};
use txlab_base::Message;
use txlab_explore::trace::EventKind;
use txlab_sql::SessionId;
use txlab_vm::{Context, Turn, VmResult};

impl Site {
    /// The other connection that holds the name which this one waits for.
    pub(super) fn name_holder(&self, session: SessionId) -> Option<SessionId> {
        let name = self.connections[session].wanted_name.as_ref()?;
        (0..self.connections.len())
            .find(|&other| other != session && self.connections[other].names.contains(name))
    }

    /// Whether it got the name. A negative timeout is no limit.
    pub(super) fn lock_name(
        &mut self,
        cx: &mut Context,
        session: SessionId,
        name: &str,
        timeout: i64,
    ) -> VmResult<bool> {
        let turn =
            cx.step(false, || Message::new("bitrix-calls").with("method", format!("lock('{name}')")))?;
        cx.charge(name.len() + self.connections[session].names.len())?;
        self.connections[session].wanted_name = Some(name.into());
        let is_free = self.name_holder(session).is_none();
        if !is_free && timeout != 0 && turn != Turn::TimedOut {
            cx.emit(EventKind::Wait, || Message::new("bitrix-waits"));
            return Err(cx.wait(Some(u32::try_from(timeout).unwrap_or(LONGEST_WAIT))));
        }
        let connection = &mut self.connections[session];
        connection.names.extend(connection.wanted_name.take().filter(|_| is_free));
        cx.emit(EventKind::Lock, || {
            if is_free { Message::new("bitrix-name-locked") } else { Message::new("bitrix-name-busy") }
                .with("name", name)
        });
        Ok(is_free)
    }

    /// Whether it held the name.
    pub(super) fn unlock_name(&mut self, cx: &mut Context, session: SessionId, name: &str) -> VmResult<bool> {
        cx.step(false, || Message::new("bitrix-calls").with("method", format!("unlock('{name}')")))?;
        let names = &mut self.connections[session].names;
        let held = names.iter().position(|held| **held == *name).map(|at| names.remove(at)).is_some();
        cx.emit(EventKind::Lock, || Message::new("bitrix-name-unlocked").with("name", name));
        Ok(held)
    }
}
