//! Does long work away from the interpreter, which stays free to draw progress and to hear Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

use super::errors::{exception, internal};
use crate::error::{Error, Result};
use crate::support::monitor::Monitor;

const POLL: Duration = Duration::from_millis(50);

/// How one call is to run: `bncx._work.Work`.
#[derive(FromPyObject)]
pub(super) struct Work<'py> {
    /// Zero for one on each core.
    threads: usize,
    /// Called with the units done and the units announced.
    report: Bound<'py, PyAny>,
}

impl Work<'_> {
    /// Each call has its own threads. A pool that stayed would hang in a forked child, which
    /// `multiprocessing` makes.
    pub fn run<T: Send>(&self, work: impl FnOnce(&Monitor) -> Result<T> + Send) -> PyResult<T> {
        let py = self.report.py();
        let monitor = &Monitor::default();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool
            .map_err(|error| exception(Error::Invalid(format!("cannot start threads: {error}"))))?;
        let (done, mut is_done) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let worker = scope.spawn(move || {
                let _done = done;
                pool.install(|| work(monitor))
            });
            let mut watched = Ok(());
            loop {
                let waiting = &mut is_done;
                if py.detach(move || waiting.recv_timeout(POLL)) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
                watched = py
                    .check_signals()
                    .and_then(|()| self.report.call1(monitor.progress()).map(drop));
                if watched.is_err() {
                    monitor.stop();
                    break;
                }
            }
            let outcome = py.detach(|| worker.join());
            watched?;
            outcome.map_err(|panic| internal(cause_of(&*panic)))?.map_err(exception)
        })
    }
}

fn cause_of(panic: &(dyn std::any::Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}
