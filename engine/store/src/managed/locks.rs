//! Locks on regions: compatibility, absorption, escalation, the queue and deadlocks.

use super::Region;
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::{fingerprint, hash::weight};

/// From weakest to strongest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    Shared,
    /// A read that announces a write: compatible with shared locks only.
    Update,
    Exclusive,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Lock {
    pub space: u32,
    pub region: Region,
    pub mode: Mode,
}

impl Lock {
    fn conflicts(&self, other: &Self) -> bool {
        let compatible =
            self.mode.min(other.mode) == Mode::Shared && self.mode.max(other.mode) != Mode::Exclusive;
        self.space == other.space && !compatible && self.region.overlaps(&other.region)
    }

    fn absorbs(&self, other: &Self) -> bool {
        self.space == other.space && self.mode >= other.mode && self.region.covers(&other.region)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LockOutcome {
    Granted {
        /// The spaces that the session now locks whole because it had too many locks there.
        escalated: Vec<u32>,
    },
    /// Queued. Ask again when [`LockManager::blockers`] is empty.
    Waiting,
    /// Queued, but in a cycle with this waiting session. Someone must withdraw.
    Deadlock { with: usize },
}

#[derive(Debug, Clone, Default)]
struct Held {
    locks: Rc<Vec<Rc<Lock>>>,
    /// The sum of the digests of its locks.
    digest: u64,
    /// The weight of every lock ever added, and of every copy of the list.
    memory: u64,
}

impl Hash for Held {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest);
    }
}

impl Held {
    fn covers(&self, lock: &Lock) -> bool {
        self.locks.iter().any(|held| held.absorbs(lock))
    }

    fn add(&mut self, lock: Lock) {
        if self.covers(&lock) {
            return;
        }
        let copied = if Rc::strong_count(&self.locks) > 1 { size_of_val(&self.locks[..]) } else { 0 };
        self.memory += copied as u64 + weight(&lock);
        let locks = Rc::make_mut(&mut self.locks);
        for absorbed in locks.extract_if(.., |held| lock.absorbs(held)) {
            self.digest = self.digest.wrapping_sub(fingerprint(&*absorbed));
        }
        self.digest = self.digest.wrapping_add(fingerprint(&lock));
        locks.push(Rc::new(lock));
    }
}

/// A request is granted whole or not at all.
#[derive(Debug, Clone, Hash)]
pub struct LockManager {
    held: Vec<Held>,
    /// Oldest first; at most one request per session.
    queue: Vec<(usize, Rc<[Lock]>)>,
    escalation_threshold: usize,
}

impl LockManager {
    pub fn new(sessions: usize, escalation_threshold: usize) -> Self {
        Self { held: vec![Held::default(); sessions], queue: Vec::new(), escalation_threshold }
    }

    /// An upper bound on the bytes that it holds together with the copies that it was cloned from.
    pub fn memory(&self) -> u64 {
        self.held.iter().map(|held| held.memory).sum()
    }

    /// Asks for locks. A session that is already waiting keeps its place in the queue.
    pub fn request(&mut self, session: usize, mut locks: Vec<Lock>) -> LockOutcome {
        locks.retain(|lock| !self.held[session].covers(lock));
        if !self.blockers_of(session, &locks).is_empty() {
            match self.queue.iter_mut().find(|(waiter, _)| *waiter == session) {
                Some((_, request)) => *request = locks.into(),
                None => self.queue.push((session, locks.into())),
            }
            let closes_cycle = |&blocker: &usize| self.waits_for(blocker, session);
            return match self.blockers(session).into_iter().find(closes_cycle) {
                Some(with) => LockOutcome::Deadlock { with },
                None => LockOutcome::Waiting,
            };
        }
        self.withdraw(session);
        let mut escalated = Vec::new();
        for lock in locks {
            let space = lock.space;
            self.held[session].add(lock);
            if self.escalate(session, space) {
                escalated.push(space);
            }
        }
        LockOutcome::Granted { escalated }
    }

    /// Replaces too many locks by one on their space, unless that would conflict with another session.
    fn escalate(&mut self, session: usize, space: u32) -> bool {
        let held = &self.held[session].locks;
        let in_space = || held.iter().filter(|lock| lock.space == space);
        if held.len() <= self.escalation_threshold || in_space().count() <= self.escalation_threshold {
            return false;
        }
        let mode = in_space().map(|lock| lock.mode).max().unwrap_or(Mode::Shared);
        let whole = [Lock { space, region: Region::default(), mode }];
        if self.holders_in_the_way(session, &whole).next().is_some() {
            return false;
        }
        let [whole] = whole;
        self.held[session].add(whole);
        true
    }

    fn holders_in_the_way(&self, session: usize, locks: &[Lock]) -> impl Iterator<Item = usize> {
        let in_the_way = |held: &Rc<Lock>| locks.iter().any(|lock| lock.conflicts(held));
        (0..self.held.len())
            .filter(move |&other| other != session && self.held[other].locks.iter().any(in_the_way))
    }

    fn blockers_of(&self, session: usize, locks: &[Lock]) -> Vec<usize> {
        let mut blockers: Vec<_> = self.holders_in_the_way(session, locks).collect();
        // Only a session that holds nothing yields to earlier requests, so the queue alone never makes a cycle.
        if blockers.is_empty() && self.held[session].locks.is_empty() {
            for (waiter, request) in self.queue.iter().take_while(|(waiter, _)| *waiter != session) {
                if request.iter().any(|earlier| locks.iter().any(|lock| lock.conflicts(earlier))) {
                    blockers.push(*waiter);
                }
            }
        }
        blockers
    }

    /// The sessions that a waiting session waits for.
    pub fn blockers(&self, session: usize) -> Vec<usize> {
        self.blockers_of(session, self.requested(session))
    }

    fn waits_for(&self, waiter: usize, holder: usize) -> bool {
        let mut reached = vec![waiter];
        let mut next = 0;
        while let Some(&session) = reached.get(next) {
            for blocker in self.blockers(session) {
                if !reached.contains(&blocker) {
                    reached.push(blocker);
                }
            }
            next += 1;
        }
        reached.contains(&holder)
    }

    /// The waiting sessions, longest-waiting first.
    pub fn waiters(&self) -> impl Iterator<Item = usize> {
        self.queue.iter().map(|&(session, _)| session)
    }

    pub fn requested(&self, session: usize) -> &[Lock] {
        self.queue.iter().find(|(waiter, _)| *waiter == session).map_or(&[], |(_, request)| request)
    }

    pub fn held(&self, session: usize) -> &[Rc<Lock>] {
        &self.held[session].locks
    }

    /// Takes a session out of the queue. It keeps the locks that it holds.
    pub fn withdraw(&mut self, session: usize) {
        self.queue.retain(|(waiter, _)| *waiter != session);
    }

    pub fn release(&mut self, session: usize) {
        self.withdraw(session);
        if !self.held[session].locks.is_empty() {
            self.held[session] = Held { memory: self.held[session].memory, ..Held::default() };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Mode::*, *};
    use crate::managed::{Cell, Condition};

    const GRANTED: LockOutcome = LockOutcome::Granted { escalated: Vec::new() };

    fn on(value: u64, mode: Mode) -> Vec<Lock> {
        let mut region = Region::default();
        region.set(0, Condition::Equal(Cell::integer(value)));
        vec![Lock { space: 0, region, mode }]
    }

    #[test]
    fn an_update_lock_admits_readers_only() {
        for (mode, outcome) in
            [(Shared, GRANTED), (Update, LockOutcome::Waiting), (Exclusive, LockOutcome::Waiting)]
        {
            let mut manager = LockManager::new(2, 10);
            manager.request(0, on(1, Update));
            assert_eq!(manager.request(1, on(1, mode)), outcome);
        }
    }

    #[test]
    fn a_newcomer_queues_behind_a_waiting_writer_but_a_holder_does_not() {
        let mut manager = LockManager::new(3, 10);
        manager.request(0, on(1, Shared));
        assert_eq!(manager.request(1, on(1, Exclusive)), LockOutcome::Waiting);
        assert_eq!(manager.request(2, on(1, Shared)), LockOutcome::Waiting);
        assert_eq!(manager.blockers(2), [1]);
        assert_eq!(manager.request(0, on(1, Exclusive)), GRANTED);
    }

    #[test]
    fn a_cycle_of_three_is_a_deadlock() {
        let mut manager = LockManager::new(3, 10);
        for session in 0..3 {
            manager.request(session, on(session as u64, Exclusive));
        }
        assert_eq!(manager.request(0, on(1, Exclusive)), LockOutcome::Waiting);
        assert_eq!(manager.request(1, on(2, Exclusive)), LockOutcome::Waiting);
        assert_eq!(manager.request(2, on(0, Shared)), LockOutcome::Deadlock { with: 0 });
        manager.release(2);
        assert_eq!(manager.request(1, on(2, Exclusive)), GRANTED);
    }

    #[test]
    fn the_hash_ignores_the_order_of_locking() {
        let (mut first, mut second) = (LockManager::new(1, 10), LockManager::new(1, 10));
        for (value, mode) in [(1, Shared), (2, Exclusive), (1, Exclusive)] {
            first.request(0, on(value, mode));
        }
        second.request(0, [on(1, Exclusive), on(2, Exclusive)].concat());
        assert_eq!(fingerprint(&first), fingerprint(&second));
    }
}
