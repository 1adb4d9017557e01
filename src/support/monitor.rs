//! A view on long work from another thread: how far it is, and a way to stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// Watches long work from another thread, and stops it. Clones share one state.
///
/// Give it to [`Index::watched_by`](crate::Index::watched_by) or
/// [`Builder::watched_by`](crate::Builder::watched_by).
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    done: AtomicU64,
    total: AtomicU64,
    stopped: AtomicBool,
}

impl Monitor {
    /// Announces `units` more of work.
    pub(crate) fn expect(&self, units: u64) {
        self.0.total.fetch_add(units, Relaxed);
    }

    pub(crate) fn advance(&self, units: u64) {
        self.0.done.fetch_add(units, Relaxed);
    }

    /// The units done, and the units announced. More may be announced later.
    pub fn progress(&self) -> (u64, u64) {
        (self.0.done.load(Relaxed), self.0.total.load(Relaxed))
    }

    /// Makes the work end soon with [`Error::Stopped`]. A build that is stopped changes nothing.
    pub fn stop(&self) {
        self.0.stopped.store(true, Relaxed);
    }

    /// Fails once the work has been told to stop.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.stopped.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}
