//! Pessimistic object locks and the exclusive mode. Neither waits: a conflict is an exception.

use crate::{
    base::VERSION, failures::stale_version, in_memory::Object, infobase::Infobase, session::ObjectLock,
};
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_store::managed::{Cell, Reference, Sight};
use txlab_vm::{Context, Platform, Stop, Value, VmResult, bsl::cost};

impl Infobase {
    /// With a `version`, it also checks that the object has not changed since it was read.
    pub fn lock_object(
        &mut self,
        cx: &mut Context,
        reference: Reference,
        version: Option<Cell>,
        form: Value,
        holder: Value,
    ) -> VmResult<()> {
        let shown = self.peek_reference(reference);
        self.step(cx, false, &|| Message::new("onec-step-lock-object").with("object", shown.as_str()))?;
        let is_rival = |lock: &&ObjectLock| {
            let is_another_object = lock.holder != holder
                && [&lock.holder, &holder].iter().all(|each| each.as_object().is_some());
            lock.reference == reference
                && (lock.client != cx.client || is_another_object || !cost::equal(cx, &lock.form, &form))
        };
        if let Some(rival) = self.object_locks.iter().find(is_rival) {
            let text = cx.locale.pick(
                "Ошибка блокировки объекта. Объект уже заблокирован: сеанс",
                "Object lock error. The object is already locked: session",
            );
            return Err(Stop::raise(
                FailureKind::ObjectLocked,
                format!("{text} {}", self.client_names(&[rival.client])),
            ));
        }
        let stored =
            self.data.get(Sight::Session(cx.client), reference.table.into(), &[Cell::Ref(reference)]);
        if version.is_some_and(|version| stored.is_none_or(|row| row[VERSION] != version)) {
            return Err(stale_version(cx));
        }
        let in_transaction = self.in_transaction(cx.client);
        let lock = ObjectLock { reference, client: cx.client, form, holder, in_transaction };
        if !reference.is_empty() && !self.object_locks.contains(&lock) {
            // Kept in order of client, so that the fingerprint does not depend on who came first.
            let position = self.object_locks.partition_point(|other| other.client <= cx.client);
            self.object_locks.insert(position, lock);
        }
        cx.emit(EventKind::Lock, || Message::new("onec-event-lock-object").with("object", shown));
        Ok(())
    }

    /// With no reference, it removes every lock of the form.
    pub fn unlock_object(
        &mut self,
        cx: &mut Context,
        reference: Option<Reference>,
        form: &Value,
        holder: &Value,
    ) -> VmResult<()> {
        self.step(cx, false, &|| Message::new("onec-step-unlock-object"))?;
        let client = cx.client;
        self.object_locks.retain(|lock| {
            let is_meant =
                reference.map_or(*form != Value::Undefined, |reference| lock.reference == reference);
            !(is_meant && lock.client == client && lock.form == *form && lock.holder == *holder)
        });
        cx.emit(EventKind::Lock, || Message::new("onec-event-unlock-object"));
        Ok(())
    }

    /// The other object of this session that has locked the same data as this one is about to.
    pub fn other_holder(&self, cx: &Context, object: &Value) -> Option<Value> {
        let reference = cx.heap.get::<Object>(object)?.reference();
        let own =
            self.object_locks.iter().filter(|lock| lock.client == cx.client && lock.reference == reference);
        own.map(|lock| lock.holder.clone()).find(|holder| holder != object && holder.as_object().is_some())
    }

    /// The platform destroys an object that the program can no longer reach, so it stands in no other's way.
    pub fn forget_holder(&mut self, client: usize, holder: &Value) {
        self.object_locks.retain(|lock| lock.client != client || lock.holder != *holder);
    }

    pub fn is_locked_by(&self, cx: &Context, holder: &Value) -> bool {
        cx.work(self.object_locks.len() / 2);
        self.object_locks.iter().any(|lock| lock.client == cx.client && lock.holder == *holder)
    }

    pub fn set_exclusive_mode(&mut self, cx: &mut Context, on: bool) -> VmResult<()> {
        self.step(cx, false, &|| {
            Message::new(if on { "onec-step-exclusive-on" } else { "onec-step-exclusive-off" })
        })?;
        if self.in_transaction(cx.client) {
            let text = cx.locale.pick(
                "Изменение монопольного режима недопустимо внутри транзакции",
                "Exclusive mode cannot be changed inside a transaction",
            );
            return Err(Stop::raise(FailureKind::Database, text));
        }
        // A form that holds a lock is open, so its session lives on after the call.
        let is_present = |&other: &usize| {
            self.sessions[other].connected || self.object_locks.iter().any(|lock| lock.client == other)
        };
        let others: Vec<_> =
            (0..self.names.len()).filter(|&other| other != cx.client).filter(is_present).collect();
        if on && !others.is_empty() {
            let text = cx.locale.pick(
                "Ошибка исключительной блокировки информационной базы. Активны сеансы:",
                "Cannot lock the infobase exclusively. Active sessions:",
            );
            return Err(Stop::raise(FailureKind::Database, format!("{text} {}", self.client_names(&others))));
        }
        self.exclusive = on.then_some(cx.client);
        cx.emit(EventKind::Lock, || {
            Message::new(if on { "onec-event-exclusive-on" } else { "onec-event-exclusive-off" })
        });
        Ok(())
    }
}
