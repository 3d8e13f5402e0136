//! What each connection waits for and holds, and which one to close when something runs out.
//!
//! A classroom shares one address, so an address has no limit of its own. When the site as a whole is short
//! of connections or memory, the address that takes the most pays.

use crate::limits::Network;
use std::{
    cmp::Reverse,
    collections::HashMap,
    time::{Duration, Instant},
};
use tokio::sync::oneshot;

/// Of all requests and replies under way together.
const MOST_HELD_BYTES: usize = 64 * 1024 * 1024;

/// A body must move at this many bytes a second on average, so a trickle cannot keep a connection.
const SLOWEST_RATE: u32 = 4096;

/// What keeping a piece of a body costs beyond its bytes. It matters when the pieces are tiny.
const PIECE_BYTES: usize = 64;

pub type ConnectionId = u64;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Idle, or reading a request's head. Bytes do not extend this phase.
    Waiting,
    Receiving,
    /// The server's turn, which has no deadline.
    Working,
    Replying,
    /// The reply is complete, but some of it is still in the server's buffer.
    Draining,
}

#[derive(Clone, Copy)]
pub enum Event {
    HeadReceived,
    Received(usize),
    BodyEnded,
    /// The reply takes this much memory until it is sent.
    Holds(usize),
    ReplyBegan,
    Sent(usize),
    ReplyEnded,
    Flushed,
}

struct Entry {
    network: Network,
    phase: Phase,
    deadline: Instant,
    held: usize,
    /// Dropping it closes the connection.
    _open: oneshot::Sender<()>,
}

pub struct Ledger {
    timeout: Duration,
    most_connections: usize,
    entries: HashMap<ConnectionId, Entry>,
    held: usize,
    last_id: ConnectionId,
    /// How many connections were closed to make room, since that was last asked.
    displaced: usize,
}

impl Ledger {
    pub fn new(timeout: Duration, most_connections: usize) -> Self {
        Self { timeout, most_connections, entries: HashMap::new(), held: 0, last_id: 0, displaced: 0 }
    }

    /// The receiver resolves when the connection must be closed.
    pub fn open(&mut self, network: Network, now: Instant) -> (ConnectionId, oneshot::Receiver<()>) {
        let (open, closed) = oneshot::channel();
        self.last_id += 1;
        let entry =
            Entry { network, phase: Phase::Waiting, deadline: now + self.timeout, held: 0, _open: open };
        self.entries.insert(self.last_id, entry);
        if self.entries.len() > self.most_connections {
            self.displace(|_| 1, |entry| (entry.phase != Phase::Working, Reverse(entry.deadline)));
        }
        (self.last_id, closed)
    }

    pub fn close(&mut self, id: ConnectionId) {
        self.held -= self.entries.remove(&id).map_or(0, |entry| entry.held);
    }

    pub fn note(&mut self, id: ConnectionId, event: Event, now: Instant) {
        let Some(entry) = self.entries.get_mut(&id) else { return };
        let (afresh, held_before) = (now + self.timeout, entry.held);
        let earned =
            |bytes: usize| afresh.min(entry.deadline + Duration::from_secs(bytes as u64) / SLOWEST_RATE);
        match (event, entry.phase) {
            (Event::HeadReceived, _) => (entry.phase, entry.deadline) = (Phase::Receiving, afresh),
            (Event::Received(bytes), _) => {
                entry.deadline = earned(bytes);
                entry.held += bytes + PIECE_BYTES;
            }
            (Event::BodyEnded, Phase::Receiving) => entry.phase = Phase::Working,
            (Event::Holds(bytes), _) => entry.held += bytes,
            (Event::ReplyBegan, _) => (entry.phase, entry.deadline) = (Phase::Replying, afresh),
            (Event::Sent(bytes), Phase::Replying | Phase::Draining) => entry.deadline = earned(bytes),
            (Event::ReplyEnded, Phase::Replying) => entry.phase = Phase::Draining,
            (Event::Flushed, Phase::Draining) => {
                (entry.phase, entry.deadline, entry.held) = (Phase::Waiting, afresh, 0);
            }
            _ => {}
        }
        self.held = self.held - held_before + entry.held;
        while self.held > MOST_HELD_BYTES {
            self.displace(|entry| entry.held, |entry| entry.held);
        }
    }

    pub fn close_overdue(&mut self, now: Instant) {
        let overdue =
            self.entries.extract_if(|_, entry| entry.phase != Phase::Working && entry.deadline <= now);
        self.held -= overdue.map(|(_, entry)| entry.held).sum::<usize>();
    }

    pub fn take_displaced(&mut self) -> usize {
        std::mem::take(&mut self.displaced)
    }

    /// Of the address whose connections weigh the most together, closes the one that ranks highest.
    fn displace<R: Ord>(&mut self, weight: impl Fn(&Entry) -> usize, rank: impl Fn(&Entry) -> R) {
        let mut totals: HashMap<Network, usize> = HashMap::new();
        for entry in self.entries.values() {
            *totals.entry(entry.network).or_default() += weight(entry);
        }
        let chosen = self.entries.iter().max_by_key(|(_, entry)| (totals[&entry.network], rank(entry)));
        if let Some((&id, _)) = chosen {
            self.close(id);
            self.displaced += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Event::*, *};
    use std::net::IpAddr;

    const TIMEOUT: Duration = Duration::from_secs(30);
    const MEGABYTE: usize = 1024 * 1024;

    fn open(ledger: &mut Ledger, address: u8, events: &[Event], now: Instant) -> ConnectionId {
        let (id, _) = ledger.open(IpAddr::from([192, 0, 2, address]).into(), now);
        events.iter().for_each(|event| ledger.note(id, *event, now));
        id
    }

    /// For how many seconds, up to an hour, a connection lives if this happens once a second.
    fn life(first: &[Event], each_second: &[Event]) -> u64 {
        let (mut ledger, start) = (Ledger::new(TIMEOUT, 10), Instant::now());
        let id = open(&mut ledger, 1, first, start);
        let mut is_closed_at = |second: &u64| {
            let now = start + Duration::from_secs(*second);
            each_second.iter().for_each(|event| ledger.note(id, *event, now));
            ledger.close_overdue(now);
            ledger.entries.is_empty() && ledger.held == 0
        };
        (1..3600).find(&mut is_closed_at).unwrap_or(3600)
    }

    #[test]
    fn a_client_that_stalls_or_trickles_is_closed_and_a_slow_one_is_not() {
        let replying = [HeadReceived, BodyEnded, Holds(MEGABYTE), ReplyBegan, ReplyEnded];
        assert_eq!(life(&[], &[Flushed]), 30);
        assert_eq!(life(&[HeadReceived, Received(MEGABYTE)], &[]), 30);
        assert_eq!(life(&[HeadReceived], &[Received(10)]), 31);
        assert_eq!(life(&replying, &[Sent(10)]), 31);
        assert_eq!(life(&replying, &[Flushed]), 31);

        assert_eq!(life(&[HeadReceived], &[Received(5000)]), 3600);
        assert_eq!(life(&replying, &[Sent(5000)]), 3600);
        assert_eq!(life(&[HeadReceived, BodyEnded], &[]), 3600);
    }

    #[test]
    fn a_flood_displaces_its_own_idlest_connections() {
        let (mut ledger, start) = (Ledger::new(TIMEOUT, 100), Instant::now());
        let mut kept: Vec<_> = (0..40).map(|_| open(&mut ledger, 1, &[], start)).collect();
        kept.push(open(&mut ledger, 2, &[HeadReceived, BodyEnded], start));
        let flood: Vec<_> =
            (1..1000).map(|tick| open(&mut ledger, 2, &[], start + Duration::from_millis(tick))).collect();
        assert_eq!(ledger.entries.len(), 100);
        assert!(kept.iter().chain(flood.last()).all(|id| ledger.entries.contains_key(id)));
    }

    #[test]
    fn unfinished_posts_are_bounded_and_spare_a_classmate_s_answer() {
        let (mut ledger, now) = (Ledger::new(TIMEOUT, 1000), Instant::now());
        let answer = open(&mut ledger, 1, &[HeadReceived, Received(2000)], now);
        let upload = open(&mut ledger, 2, &[HeadReceived, Received(8 * MEGABYTE)], now);
        for _ in 0..100 {
            open(&mut ledger, 1, &[HeadReceived, Received(6 * MEGABYTE)], now);
            assert!(ledger.held <= MOST_HELD_BYTES);
        }
        assert!(ledger.entries.contains_key(&answer) && ledger.entries.contains_key(&upload));
    }

    #[test]
    fn a_reply_that_was_sent_holds_nothing() {
        let mut ledger = Ledger::new(TIMEOUT, 10);
        let exchange = [HeadReceived, Received(9), BodyEnded, Holds(9), ReplyBegan, ReplyEnded, Flushed];
        open(&mut ledger, 1, &exchange, Instant::now());
        assert_eq!((ledger.held, ledger.entries.len()), (0, 1));
    }
}
