//! Which job runs next: addresses take turns, and so do the people within an address.

use super::party::{Party, Share};
use std::{
    collections::{BTreeMap, HashMap},
    time::{Duration, Instant},
};

/// How many jobs may wait. Past that the caller is told to come back, and memory stays bounded.
const MOST_WAITING: usize = 1024;

/// Several times what the slowest answer takes.
const STUCK_AFTER: Duration = Duration::from_secs(10);

/// A place in line. It also names the job that drew it.
pub type Ticket = u64;

pub struct Queue<Job> {
    threads: usize,
    running: usize,
    waiting: BTreeMap<Ticket, Waiting<Job>>,
    /// Only of those who have a job waiting or running.
    usage: HashMap<Share, Usage>,
    last_ticket: Ticket,
    last_start: Instant,
}

struct Waiting<Job> {
    job: Job,
    party: Party,
    since: Instant,
}

struct Usage {
    running: usize,
    waiting: usize,
    turn: Ticket,
}

impl<Job> Queue<Job> {
    pub fn new(threads: usize, now: Instant) -> Self {
        let (waiting, usage) = Default::default();
        Self { threads, running: 0, waiting, usage, last_ticket: 0, last_start: now }
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Gives the job back if the queue, or the party's part of it, is full.
    pub fn push(&mut self, party: Party, job: Job, now: Instant) -> Result<Ticket, Job> {
        let is_full =
            |share: Share| self.usage.get(&share).is_some_and(|usage| usage.waiting >= share.most_waiting());
        if self.waiting.len() >= MOST_WAITING || party.shares().any(is_full) {
            return Err(job);
        }
        let ticket = self.draw();
        for share in party.shares() {
            self.usage.entry(share).or_insert(Usage { running: 0, waiting: 0, turn: ticket }).waiting += 1;
        }
        self.waiting.insert(ticket, Waiting { job, party, since: now });
        Ok(ticket)
    }

    /// `None` if it has already started.
    pub fn withdraw(&mut self, ticket: Ticket) -> Option<Job> {
        let Waiting { job, party, .. } = self.waiting.remove(&ticket)?;
        self.update(party, |usage| usage.waiting -= 1);
        Some(job)
    }

    /// The job whose turn it is, among those whose party may take another thread.
    pub fn start(&mut self, now: Instant) -> Option<(Party, Job)> {
        let has_room = |share: Share| self.usage[&share].running < share.most_running(self.threads);
        let place = |ticket: Ticket, party: Party| {
            party.levels().map(|share| share.map_or(ticket, |share| self.usage[&share].turn))
        };
        let startable = self.waiting.iter().filter(|(_, each)| each.party.shares().all(has_room));
        let (&ticket, _) = startable.min_by_key(|(ticket, each)| place(**ticket, each.party))?;
        let Waiting { job, party, .. } = self.waiting.remove(&ticket)?;
        let turn = self.draw();
        self.update(party, |usage| {
            *usage = Usage { running: usage.running + 1, waiting: usage.waiting - 1, turn }
        });
        self.running += 1;
        self.last_start = now;
        Some((party, job))
    }

    pub fn finish(&mut self, party: Party) {
        self.running -= 1;
        self.update(party, |usage| usage.running -= 1);
    }

    /// Nothing has started for long, though a job has waited all that time or no thread is free.
    pub fn is_stuck(&self, now: Instant) -> bool {
        let is_long_ago = |moment: Instant| now.duration_since(moment) > STUCK_AFTER;
        let has_waited = self.waiting.values().next().is_some_and(|oldest| is_long_ago(oldest.since));
        is_long_ago(self.last_start) && (has_waited || self.running == self.threads)
    }

    fn draw(&mut self) -> Ticket {
        self.last_ticket += 1;
        self.last_ticket
    }

    fn update(&mut self, party: Party, change: impl Fn(&mut Usage)) {
        for share in party.shares() {
            let Some(usage) = self.usage.get_mut(&share) else { continue };
            change(usage);
            if usage.running + usage.waiting == 0 {
                self.usage.remove(&share);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Network;
    use std::{iter::from_fn, net::IpAddr};

    fn address(last: u8) -> Network {
        IpAddr::from([192, 0, 2, last]).into()
    }

    fn queue(threads: usize, jobs: impl IntoIterator<Item = (Party, &'static str)>) -> Queue<&'static str> {
        let mut queue = Queue::new(threads, Instant::now());
        for (party, job) in jobs {
            queue.push(party, job, Instant::now()).unwrap();
        }
        queue
    }

    fn start_all(queue: &mut Queue<&'static str>) -> Vec<&'static str> {
        from_fn(|| queue.start(Instant::now())).map(|(_, job)| job).collect()
    }

    #[test]
    fn a_person_has_one_thread_from_however_many_addresses() {
        let jobs = (1..9).map(|last| (Party::account(address(last), 1), "eager"));
        assert_eq!(start_all(&mut queue(3, jobs)), ["eager"]);
    }

    #[test]
    fn fresh_cookies_leave_a_thread_for_a_classmate_and_one_for_a_stranger() {
        let guests = (0..50).map(|id| (Party::guest(address(1), Some(id).filter(|id| id % 2 == 0)), "guest"));
        let accounts = (100..150).map(|id| (Party::account(address(1), id), "classmate"));
        let stranger = (Party::guest(address(2), None), "stranger");
        let mut queue = queue(3, guests.chain(accounts).chain([stranger]));
        assert_eq!(start_all(&mut queue), ["guest", "stranger", "classmate"]);
    }

    #[test]
    fn addresses_take_turns_and_so_do_their_people() {
        let [anna, boris, vera] =
            [(1, 1), (1, 2), (2, 3)].map(|(last, id)| Party::account(address(last), id));
        let jobs = [[(anna, "anna"); 3], [(boris, "boris"); 3], [(vera, "vera"); 3]];
        let mut queue = queue(1, jobs.concat());
        let run = || queue.start(Instant::now()).inspect(|(party, _)| queue.finish(*party));
        let order: Vec<_> = from_fn(run).map(|(_, job)| job).collect();
        assert_eq!(order, ["anna", "vera", "boris", "vera", "anna", "vera", "boris", "anna", "boris"]);
        assert!(queue.usage.is_empty());
    }

    #[test]
    fn a_guest_with_a_cookie_waits_for_one_job_of_those_without() {
        let flood = [(Party::guest(address(1), None), "newcomer"); 50];
        let mut queue = queue(3, flood.into_iter().chain([(Party::guest(address(1), Some(1)), "known")]));
        let (first, _) = queue.start(Instant::now()).unwrap();
        queue.finish(first);
        assert_eq!(start_all(&mut queue), ["known"]);
    }

    #[test]
    fn nobody_can_fill_the_queue_for_others() {
        let mut queue = queue(3, []);
        let mut accepted = |party: &dyn Fn(i64) -> Party| {
            (0..2000).filter(|&id| queue.push(party(id), "job", Instant::now()).is_ok()).count()
        };
        assert_eq!(accepted(&|_| Party::account(address(1), -1)), 32);
        assert_eq!(accepted(&|id| Party::guest(address(1), Some(id))), 256);
        assert_eq!(accepted(&|id| Party::account(address(1), id)), 512 - 256 - 32);
        assert_eq!(accepted(&|_| Party::default()), MOST_WAITING - 512);
    }

    #[test]
    fn it_is_stuck_only_while_work_is_held_up() {
        let (mut queue, anna) = (queue(2, []), Party::account(address(1), 1));
        let [now, later, much_later] = [0, 2, 4].map(|times| Instant::now() + times * STUCK_AFTER);
        assert!(!queue.is_stuck(later));
        queue.push(anna, "endless", now).unwrap();
        queue.start(now).unwrap();
        assert!(!queue.is_stuck(later));
        let held_up = queue.push(anna, "held up", later).unwrap();
        assert!(!queue.is_stuck(later) && queue.is_stuck(much_later));
        queue.withdraw(held_up).unwrap();
        queue.push(Party::default(), "endless too", later).unwrap();
        queue.start(later).unwrap();
        assert!(!queue.is_stuck(later) && queue.is_stuck(much_later));
    }
}
