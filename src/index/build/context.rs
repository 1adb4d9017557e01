//! What all the workers of one build share.

use std::sync::Arc;

use super::plan::{Job, Stored};
use crate::index::store::manifest::FORMAT;
use crate::read::{InputOptions, MetadataTables, Neighbours};
use crate::support::monitor::Monitor;
use crate::tagger::Model;

/// What every batch of one build needs.
pub(super) struct Context<'a> {
    pub neighbours: Arc<Neighbours>,
    pub options: &'a InputOptions,
    pub model: Option<&'a Model>,
    pub tables: MetadataTables,
    /// Whether segments in an older format are written anew.
    pub upgrades: bool,
    pub monitor: &'a Monitor,
}

impl Context<'_> {
    /// Whether a job that is one stored segment may stay as it is. A table may have a row for any text.
    pub fn may_keep(&self, job: &Job<'_>) -> bool {
        let is_old = |file: &Stored<'_>| u64::from(file.entry.format) < FORMAT;
        self.tables.is_empty() && !(self.upgrades && job.items[0].stored().is_some_and(is_old))
    }
}
