//! Threads for work that would stall the async ones: grading and hashing.

use crate::{Error, Result};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, PoisonError, mpsc},
};
use tokio::sync::oneshot;

/// Many times what the engine's depth limits need, even unoptimised. Untouched stack costs no memory.
pub const STACK_BYTES: usize = 256 * 1024 * 1024;

/// How many jobs may wait. Past that the caller is told to come back, and memory stays bounded.
const QUEUE: usize = 256;

type Job = Box<dyn FnOnce() + Send>;

pub struct Workers {
    jobs: mpsc::SyncSender<Job>,
}

impl Workers {
    pub fn start(name: &str, threads: usize) -> std::io::Result<Self> {
        let (jobs, queue) = mpsc::sync_channel::<Job>(QUEUE);
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..threads {
            let queue = Arc::clone(&queue);
            let next = move || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
            std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(move || {
                while let Ok(job) = next() {
                    // The job's dropped reply tells its caller of the panic.
                    let _ = catch_unwind(AssertUnwindSafe(job));
                }
            })?;
        }
        Ok(Self { jobs })
    }

    /// Runs the work in its turn, unless the caller has gone by then.
    pub async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let (reply, result) = oneshot::channel();
        let job = move || {
            if !reply.is_closed() {
                let _ = reply.send(work());
            }
        };
        self.jobs.try_send(Box::new(job)).map_err(|_| Error::busy())?;
        result.await.map_err(|_| Error::internal(anyhow::anyhow!("a worker panicked")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use axum::http::StatusCode;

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
        let (release, held) = mpsc::channel::<()>();
        let (started, running) = mpsc::channel();
        let hold = move || started.send(()).map(|()| held.recv()).map(drop).unwrap();
        workers.jobs.send(Box::new(hold)).unwrap();
        running.recv().unwrap();
        (0..QUEUE).for_each(|_| workers.jobs.send(Box::new(|| ())).unwrap());
        assert_eq!(workers.run(|| ()).await.unwrap_err().status, StatusCode::SERVICE_UNAVAILABLE);
        drop(release);
    }
}
