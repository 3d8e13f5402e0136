//! Threads for work that would stall the async ones: grading and hashing. They are shared out fairly.

mod party;
mod queue;

pub use party::Party;

use crate::{Error, Result};
use queue::{Queue, Ticket};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::Instant,
};
use tokio::sync::oneshot;
use txlab_grader::{CachedEngine, Engine};

/// Many times what the engine's depth limits need, even unoptimised. Untouched stack costs no memory.
pub const STACK_BYTES: usize = 256 * 1024 * 1024;

type Job = Box<dyn FnOnce(&CachedEngine) + Send>;

pub struct Workers(Arc<Pool>);

struct Pool {
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    queue: Queue<Job>,
    is_closed: bool,
}

impl Workers {
    pub fn start(name: &str, threads: usize) -> std::io::Result<Self> {
        let state = State { queue: Queue::new(threads, Instant::now()), is_closed: false };
        let workers = Self(Arc::new(Pool { state: Mutex::new(state), changed: Condvar::new() }));
        for _ in 0..threads {
            let pool = Arc::clone(&workers.0);
            std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(move || {
                let mut engine = Engine::FULL.cached();
                while let Some((party, job)) = pool.next() {
                    // The job's dropped reply tells its caller of the panic.
                    if catch_unwind(AssertUnwindSafe(|| job(&engine))).is_err() {
                        engine = Engine::FULL.cached();
                    }
                    pool.state().queue.finish(party);
                }
            })?;
        }
        Ok(workers)
    }

    /// Runs the work in the turn of the current [`Party`], unless the caller has gone by then.
    pub async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        self.with_engine(|_| work()).await
    }

    /// As [`run`](Self::run), with the thread's own engine, which remembers what it last compiled.
    pub async fn with_engine<T: Send + 'static>(
        &self,
        work: impl FnOnce(&CachedEngine) -> T + Send + 'static,
    ) -> Result<T> {
        let (reply, result) = oneshot::channel();
        let _place = self.enqueue(Box::new(move |engine| drop(reply.send(work(engine)))))?;
        result.await.map_err(|_| Error::internal(anyhow::anyhow!("a worker panicked")))
    }

    /// How many jobs wait for a thread.
    pub fn waiting(&self) -> usize {
        self.0.state().queue.waiting()
    }

    pub fn is_stuck(&self) -> bool {
        self.0.state().queue.is_stuck(Instant::now())
    }

    fn enqueue(&self, job: Job) -> Result<Place<'_>> {
        let pushed = self.0.state().queue.push(Party::current(), job, Instant::now());
        let ticket = pushed.map_err(|_| Error::busy())?;
        self.0.changed.notify_one();
        Ok(Place { pool: &self.0, ticket })
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.0.state().is_closed = true;
        self.0.changed.notify_all();
    }
}

impl Pool {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` once the pool is closed.
    fn next(&self) -> Option<(Party, Job)> {
        let mut state = self.state();
        while !state.is_closed {
            if let Some(started) = state.queue.start(Instant::now()) {
                // The end of one job can make room for two: its person's and its address's.
                if state.queue.waiting() > 0 {
                    self.changed.notify_one();
                }
                return Some(started);
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}

/// Takes its job out of the queue when the caller stops waiting for it.
struct Place<'a> {
    pool: &'a Pool,
    ticket: Ticket,
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        // Bound to a name, so that what the job holds is freed after the lock.
        let _job = self.pool.state().queue.withdraw(self.ticket);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use axum::http::StatusCode;
    use futures_util::FutureExt;
    use std::sync::mpsc;

    /// Occupies the only thread until the sender is dropped.
    fn occupy(workers: &Workers) -> mpsc::Sender<()> {
        let ((release, held), (started, running)) = (mpsc::channel(), mpsc::channel());
        let _place = workers.enqueue(Box::new(move |_| _ = (started.send(()), held.recv()))).unwrap();
        running.recv().unwrap();
        release
    }

    #[tokio::test]
    async fn a_panic_fails_only_its_own_job() {
        let workers = Workers::start("test", 1).unwrap();
        let failed = workers.run(|| -> u8 { panic!("on purpose") }).await.unwrap_err();
        assert_eq!(failed.status, StatusCode::INTERNAL_SERVER_ERROR);
        assert_eq!(workers.run(|| 2 + 2).await.unwrap(), 4);
    }

    #[tokio::test]
    async fn a_full_queue_refuses_at_once() {
        let workers = Workers::start("test", 1).unwrap();
        let _release = occupy(&workers);
        let _places: Vec<_> = std::iter::from_fn(|| workers.enqueue(Box::new(|_| ())).ok()).collect();
        assert_eq!(workers.run(|| ()).await.unwrap_err().status, StatusCode::SERVICE_UNAVAILABLE);
    }

    #[tokio::test]
    async fn a_job_whose_caller_has_gone_never_runs() {
        let workers = Workers::start("test", 1).unwrap();
        let (release, (witness, ran)) = (occupy(&workers), mpsc::channel());
        assert!(workers.run(move || witness.send(())).now_or_never().is_none());
        assert_eq!(workers.waiting(), 0);
        drop(release);
        workers.run(|| ()).await.unwrap();
        assert!(ran.recv().is_err());
    }
}
