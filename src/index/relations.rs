//! The grammatical relations that an index stores, as attachments that can always be made again.
//!
//! There is one file with the edges of each segment, which lasts as long as the segment does, and
//! two with the counts of the whole index. Their bytes are opaque here: finding relations takes the
//! query parser, which lies above this layer, so a build gets them through [`FindRelations`].

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::store::manifest::RelationFiles;
use super::store::{Attachment, Bundle};
use crate::corpus::ids::SegmentId;
use crate::error::{Error, Result};

/// A grammar of relations, in Sketch Engine's format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GrammarFile {
    /// `None` for a pipe, and for the built-in grammar.
    pub path: Option<String>,
    /// The file as it was last read.
    pub text: String,
}

/// An index's stored relations, with their files mapped.
pub(super) struct RelationAttachments {
    pub signature: String,
    edges: Vec<Attachment>,
    /// The totals and the triples. A build counts them once the edges are stored.
    counts: Vec<Attachment>,
}

impl RelationAttachments {
    pub fn open(folder: &Path, files: &RelationFiles) -> Result<RelationAttachments> {
        let open = |entries: &[_]| {
            entries.iter().map(|entry| Attachment::open(folder, entry)).collect::<Result<_>>()
        };
        Ok(RelationAttachments {
            signature: files.signature.clone(),
            edges: open(&files.edges)?,
            counts: open(&files.counts)?,
        })
    }
}

/// Each method checks one file, and has `open` read its bytes.
#[derive(Clone, Copy)]
pub(crate) struct StoredRelations<'a>(pub(super) &'a RelationAttachments);

impl<'a> StoredRelations<'a> {
    pub fn edges<T>(
        self,
        segment_id: SegmentId,
        open: impl FnOnce(&'a [u8]) -> Option<T>,
    ) -> Result<T> {
        read(&self.0.edges[segment_id], open)
    }

    pub fn totals<T>(self, open: impl FnOnce(&'a [u8]) -> Option<T>) -> Result<T> {
        read(&self.0.counts[0], open)
    }

    pub fn triples<T>(self, open: impl FnOnce(&'a [u8]) -> Option<T>) -> Result<T> {
        read(&self.0.counts[1], open)
    }
}

fn read<'a, T>(file: &'a Attachment, open: impl FnOnce(&'a [u8]) -> Option<T>) -> Result<T> {
    open(file.read()?).ok_or_else(|| Error::damaged(file.path(), "it holds no relations"))
}

/// What an index gives a build, so that it can store relations.
pub(crate) trait FindRelations {
    /// Fails if the index can have no relations, or its grammar has a fault.
    fn relation_finder(&self) -> Result<Box<dyn RelationFinder<Self>>>;
}

pub(crate) trait RelationFinder<I: ?Sized>: Sync {
    /// It is the same for two finders that give the same bytes for a segment.
    fn signature(&self) -> &str;

    fn edges(&self, index: &I, segment_id: SegmentId) -> Result<Bundle>;

    /// The totals and the triples of the whole index.
    fn counts(&self, index: &I) -> Result<[Bundle; 2]>;
}
