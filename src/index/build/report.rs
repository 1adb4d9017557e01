//! What a write to an index did.

use std::time::Duration;

use crate::error::Problem;

/// What a [`Builder`](super::Builder) did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildReport {
    /// Files that were read and indexed.
    pub files_read: u64,
    /// Files that gave none of their tokens. `problems` says why.
    pub files_failed: u64,
    /// Files that are no texts of a corpus.
    pub files_passed_over: u64,
    /// Files that an update found as they were.
    pub files_unchanged: u64,
    /// Bytes of markup that were read.
    pub bytes_read: u64,
    /// Tokens in the files that were read.
    pub tokens_read: u64,
    /// The ids of the texts that an update kept as they were, because their file has gone or fails.
    /// A fresh build would not have them.
    pub texts_kept: Vec<String>,
    /// The ids of the texts that stay out of the index because they were removed by hand. A fresh
    /// build would have them.
    pub texts_removed: Vec<String>,
    /// The ids of the texts that an update dropped, because they have left their file or because
    /// the file is no longer read.
    pub texts_dropped: Vec<String>,
    /// Errors and warnings about files.
    pub problems: Vec<Problem>,
    /// From the start to the commit.
    pub elapsed: Duration,
}

impl BuildReport {
    pub(super) fn add(&mut self, part: BuildReport) {
        self.files_read += part.files_read;
        self.files_failed += part.files_failed;
        self.files_passed_over += part.files_passed_over;
        self.bytes_read += part.bytes_read;
        self.tokens_read += part.tokens_read;
        self.texts_kept.extend(part.texts_kept);
        self.problems.extend(part.problems);
    }
}

/// Ids for a message, as in ``the texts `a`, `b` and 7 more``.
pub(super) fn named_texts(ids: &[String]) -> String {
    const MOST_NAMED: usize = 10;
    let named = Vec::from_iter(ids.iter().take(MOST_NAMED).map(|id| format!("`{id}`"))).join(", ");
    match ids.len() {
        1 => format!("the text {named}"),
        ..=MOST_NAMED => format!("the texts {named}"),
        all => format!("the texts {named} and {} more", all - MOST_NAMED),
    }
}
