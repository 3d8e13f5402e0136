//! What the machine and the explorer ask of a site.

use super::site::Site;
use std::hash::Hash;
use txlab_explore::{
    trace::Snapshot,
    world::{Datum, Halt, Table},
};
use txlab_sql::SessionId;
use txlab_vm::{Context, Fingerprint, Platform, VmResult};

impl Platform for Site {
    fn blockers(&self, client: usize) -> Vec<usize> {
        let is_blocked = |&session: &SessionId| {
            self.connections[session].is_waiting
                && self.answers.iter().all(|(answered, _)| *answered != session)
        };
        let sessions =
            self.sessions(client).filter(is_blocked).flat_map(|session| self.database.waits_for(session));
        let sessions =
            sessions.chain(self.sessions(client).filter_map(|session| self.holder_of_polled_key(session)));
        let mut clients: Vec<usize> = sessions.map(|session| self.client_of(session)).collect();
        clients.sort_unstable();
        clients.dedup();
        clients
    }

    /// The framework neither commits nor rolls back: it disconnects, and the server drops what is open.
    fn finish(&mut self, cx: &mut Context) -> VmResult<()> {
        self.disconnect(cx, self.sessions(cx.client))?;
        self.sessions(cx.client).for_each(|session| self.connections[session].level = 0);
        Ok(())
    }

    fn in_transaction(&self, client: usize) -> bool {
        self.sessions(client)
            .any(|session| self.connections[session].level > 0 || self.database.in_transaction(session))
    }

    fn fingerprint(&self, hasher: &mut Fingerprint) {
        (self.database.fingerprint(), &self.connections).hash(hasher);
    }

    fn describe(&self, snapshot: &mut Snapshot) {
        let count = snapshot.clients.len();
        let client_of = |session| Some(self.client_of(session)).filter(|&client| client < count);
        // What a client "sees" is what its default connection does.
        let is_default = |session| self.sessions(self.client_of(session)).start == session;
        snapshot.tables = self.database.tables_for(&client_of, &is_default);
        snapshot.locks = self.database.locks(&client_of);
        for (client, view) in snapshot.clients.iter_mut().enumerate() {
            for session in self.sessions(client) {
                let level = self.connections[session].level;
                view.depth += if level == 0 { self.database.in_transaction(session).into() } else { level };
                view.failed |= self.database.is_aborted(session);
                view.savepoints.extend(self.database.savepoints(session));
            }
        }
    }

    fn memory(&self) -> u64 {
        self.database.memory()
    }

    fn viewing_work(&self) -> u64 {
        self.database.viewing_work()
    }

    fn committed(&self) -> Vec<Table> {
        self.database.contents()
    }

    fn probe(&self, code: &str) -> Option<Result<Datum, Halt>> {
        Some(self.database.probe(code))
    }
}
