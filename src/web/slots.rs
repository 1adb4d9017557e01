//! Runs work so that slow requests never hold up quick ones.
//!
//! Each slot has its own threads: in one shared pool, a quick task would queue behind the long
//! tasks of a slow one. Only some slots may hold slow work. Work that turns out slow while those
//! are taken is stopped, and starts again when its turn comes, so the other slots keep turning over.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use axum::http::StatusCode;
use rayon::ThreadPool;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tokio::time::timeout;

use super::{Limits, Refusal};
use crate::error::{Error, Result};
use crate::support::monitor::Monitor;

/// As much as the main thread has, on which the command line compiles its queries.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weight {
    Light,
    /// Needs so much memory that only one may run at a time.
    Heavy,
}

pub(super) struct Slots {
    limits: Limits,
    idle_pools: Arc<Mutex<Vec<Arc<ThreadPool>>>>,
    admitted: Semaphore,
    running: Arc<Semaphore>,
    slow: Arc<Semaphore>,
    heavy: Arc<Semaphore>,
}

/// Held until the work has ended, which may be a moment after its request has.
type Permits = Arc<Mutex<Vec<OwnedSemaphorePermit>>>;

/// Work under way. It stops when this is dropped, as it is when the client leaves.
struct Job<T> {
    outcome: oneshot::Receiver<std::thread::Result<T>>,
    monitor: Monitor,
    permits: Permits,
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.monitor.stop();
    }
}

impl<T> Job<T> {
    async fn finished(&mut self) -> std::result::Result<T, Refusal> {
        (&mut self.outcome).await.ok().and_then(std::result::Result::ok).ok_or_else(|| {
            let cause = "bncx failed on this request; the server's terminal says where";
            Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
        })
    }
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

async fn turn(queue: &Arc<Semaphore>) -> OwnedSemaphorePermit {
    queue.clone().acquire_owned().await.expect("no semaphore is ever closed")
}

impl Slots {
    pub fn new(limits: Limits) -> Result<Slots> {
        let threads = rayon::current_num_threads().min(limits.threads_in_a_slot);
        let pool = |_| {
            let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
            (builder.num_threads(threads).build().map(Arc::new))
                .map_err(|error| Error::Invalid(format!("cannot start threads: {error}")))
        };
        Ok(Slots {
            limits,
            idle_pools: Arc::new(Mutex::new((0..limits.slots).map(pool).collect::<Result<_>>()?)),
            admitted: Semaphore::new(limits.admitted),
            running: Arc::new(Semaphore::new(limits.slots)),
            slow: Arc::new(Semaphore::new(limits.slow_slots)),
            heavy: Arc::new(Semaphore::new(1)),
        })
    }

    /// `work` must end soon after its monitor is stopped. It may be called twice.
    pub async fn run<T: Send + 'static>(
        &self,
        weight: Weight,
        work: impl Fn(&Monitor) -> T + Send + Sync + 'static,
    ) -> std::result::Result<T, Refusal> {
        let _admitted = self.admitted.try_acquire().map_err(|_| {
            let cause = "the server has too many requests waiting. Try again in a moment";
            Refusal::new(StatusCode::SERVICE_UNAVAILABLE, cause)
        })?;
        timeout(self.limits.time, self.run_in_turn(weight, Arc::new(work))).await.map_err(|_| {
            let cause = format!(
                "the request was stopped at the time limit of {} s. Narrow it, or use the command \
                 line",
                self.limits.time.as_secs_f64()
            );
            Refusal::new(StatusCode::GATEWAY_TIMEOUT, cause)
        })?
    }

    async fn run_in_turn<T: Send + 'static>(
        &self,
        weight: Weight,
        work: Arc<impl Fn(&Monitor) -> T + Send + Sync + 'static>,
    ) -> std::result::Result<T, Refusal> {
        let mut permits = Vec::new();
        if weight == Weight::Heavy {
            permits.push(turn(&self.heavy).await);
        } else {
            let mut job = self.start(work.clone(), Vec::new()).await;
            if let Ok(outcome) = timeout(self.limits.quick_time, job.finished()).await {
                return outcome;
            }
            if let Ok(permit) = self.slow.clone().try_acquire_owned() {
                locked(&job.permits).push(permit);
                return job.finished().await;
            }
        }
        permits.push(turn(&self.slow).await);
        self.start(work, permits).await.finished().await
    }

    async fn start<T: Send + 'static>(
        &self,
        work: Arc<impl Fn(&Monitor) -> T + Send + Sync + 'static>,
        mut permits: Vec<OwnedSemaphorePermit>,
    ) -> Job<T> {
        permits.push(turn(&self.running).await);
        let pool = locked(&self.idle_pools).pop().expect("there is a pool for each permit");
        let (sender, outcome) = oneshot::channel();
        let job = Job { outcome, monitor: Monitor::default(), permits: Arc::new(permits.into()) };
        let monitor = job.monitor.clone();
        let permits = job.permits.clone();
        let idle_pools = self.idle_pools.clone();
        pool.clone().spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&monitor)));
            locked(&idle_pools).push(pool);
            drop(permits);
            // No one listens if the request has been given up.
            let _ = sender.send(outcome);
        });
        job
    }

    #[cfg(test)]
    pub fn at_work(&self) -> usize {
        self.limits.slots - locked(&self.idle_pools).len()
    }
}
