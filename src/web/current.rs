//! The index as its folder now holds it.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::error::Result;
use crate::index::Index;
use crate::output::escape_controls;
use crate::support::monitor::Monitor;

/// What a client is told while the folder holds no index that opens. The cause names files, so it
/// goes to the server's terminal.
pub(super) const STALE: &str = "the index has changed and the new one cannot be opened, so these \
    results are from the old one; the server's terminal says why";

pub(super) struct Current(Mutex<State>);

struct State {
    snapshot: Arc<Snapshot>,
    /// Why the folder's own index could not be opened at the last try.
    failure: Option<String>,
}

/// One state of the index, with what is worked out once for it.
pub(super) struct Snapshot {
    pub index: Index,
    info: OnceLock<String>,
    fingerprint: OnceLock<String>,
}

impl Current {
    pub fn new(index: Index) -> Current {
        Current(Mutex::new(State { snapshot: Snapshot::of(index), failure: None }))
    }

    pub fn path(&self) -> PathBuf {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).snapshot.index.path().to_owned()
    }

    /// While the folder holds no index that opens, the last one serves: its files are mapped.
    /// Also returns whether that is so.
    pub fn snapshot(&self) -> (Arc<Snapshot>, bool) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut failure = None;
        if !state.snapshot.index.is_current() {
            match Index::open(state.snapshot.index.path()) {
                Ok(index) => state.snapshot = Snapshot::of(index),
                Err(error) => failure = Some(error.to_string()),
            }
        }
        if let Some(cause) = failure.as_ref().filter(|_| failure != state.failure) {
            let cause = escape_controls(cause, "");
            let _ = writeln!(std::io::stderr(), "warning: still serving the old index: {cause}");
        }
        state.failure = failure;
        (state.snapshot.clone(), state.failure.is_some())
    }
}

impl Snapshot {
    fn of(index: Index) -> Arc<Snapshot> {
        Arc::new(Snapshot { index, info: OnceLock::new(), fingerprint: OnceLock::new() })
    }

    pub fn fingerprint(&self, monitor: &Monitor) -> Result<&str> {
        if let Some(fingerprint) = self.fingerprint.get() {
            return Ok(fingerprint);
        }
        let fingerprint = self.index.watched_by(monitor).fingerprint()?;
        Ok(self.fingerprint.get_or_init(|| fingerprint))
    }

    /// [`Index::info`] as JSON.
    pub fn info(&self, monitor: &Monitor) -> Result<&str> {
        if let Some(info) = self.info.get() {
            return Ok(info);
        }
        let info = self.index.watched_by(monitor).info_for_readers()?;
        self.fingerprint.get_or_init(|| info.fingerprint.clone());
        Ok(self.info.get_or_init(|| format!("{}\n", serde_json::json!(info))))
    }
}
