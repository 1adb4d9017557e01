//! A view on long work from another thread: how far it is, and a way to stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    done: AtomicU64,
    total: AtomicU64,
    stopped: AtomicBool,
}

impl Monitor {
    /// Announces `units` more of work.
    pub fn expect(&self, units: u64) {
        self.0.total.fetch_add(units, Relaxed);
    }

    pub fn advance(&self, units: u64) {
        self.0.done.fetch_add(units, Relaxed);
    }

    /// The units done, and the units announced.
    pub fn progress(&self) -> (u64, u64) {
        (self.0.done.load(Relaxed), self.0.total.load(Relaxed))
    }

    #[cfg(any(test, feature = "serve"))]
    pub fn stop(&self) {
        self.0.stopped.store(true, Relaxed);
    }

    /// Fails once the work has been told to stop.
    pub fn check(&self) -> Result<()> {
        if self.0.stopped.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}
