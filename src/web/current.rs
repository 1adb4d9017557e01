//! The index as its folder now holds it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::error::Result;
use crate::index::Index;
use crate::monitor::Monitor;
use crate::views::Info;

pub(super) struct Current(Mutex<Arc<Snapshot>>);

/// One state of the index, with what is worked out once for it.
pub(super) struct Snapshot {
    pub index: Index,
    info: OnceLock<String>,
}

impl Current {
    pub fn new(index: Index) -> Current {
        Current(Mutex::new(Snapshot::of(index)))
    }

    /// While the folder holds no index that opens, the last one serves: its files are mapped.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        let mut snapshot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !snapshot.index.is_current()
            && let Ok(index) = Index::open(snapshot.index.path())
        {
            *snapshot = Snapshot::of(index);
        }
        snapshot.clone()
    }
}

impl Snapshot {
    fn of(index: Index) -> Arc<Snapshot> {
        Arc::new(Snapshot { index, info: OnceLock::new() })
    }

    /// [`Info`] as JSON.
    pub fn info(&self, monitor: &Monitor) -> Result<&str> {
        if let Some(info) = self.info.get() {
            return Ok(info);
        }
        let info = Info::of(&self.index.watched_by(monitor))?;
        Ok(self.info.get_or_init(|| format!("{}\n", serde_json::json!(info))))
    }
}
