//! `meta.json`: tantivy's list of segments, with a part of ours and a checksum added.
//!
//! Replacing this one file is the commit.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::layout::{self, EXTENSIONS, MANIFEST, SUMS_EXTENSION};
use super::schema;
use crate::error::{Error, Result};

/// The version of the index format that this release writes.
pub(crate) const FORMAT: u64 = 3;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::index) struct Manifest {
    pub format: u64,
    /// In the order of their texts.
    pub segments: Vec<SegmentEntry>,
    /// Texts that go by another name than their own id, by their number in the whole index.
    pub renamed: Vec<(u64, String)>,
    /// Formats 1 and 2 have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recipe: Option<AttachmentEntry>,
    /// It is made from `segments`, so it is right for no other list of them. Formats 1 and 2 have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lexicon: Option<AttachmentEntry>,
    /// Only an index whose recipe asks for them has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relations: Option<RelationFiles>,
}

/// The stored grammatical relations, which are right for no other list of segments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::index) struct RelationFiles {
    /// Says which grammar found them, and how they are packed.
    pub signature: String,
    /// One for each segment.
    pub edges: Vec<AttachmentEntry>,
    /// The totals, and the triples.
    pub counts: Vec<AttachmentEntry>,
}

impl RelationFiles {
    pub fn all(&self) -> impl Iterator<Item = &AttachmentEntry> {
        self.edges.iter().chain(&self.counts)
    }
}

/// A file of the whole index, which [`Folder::attach`](super::Folder::attach) wrote.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::index) struct AttachmentEntry {
    /// Its name in the index's folder.
    pub file: String,
    pub length: u64,
    pub checksum: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::index) struct SegmentEntry {
    pub id: String,
    /// The format of its files, which may be older than the manifest's.
    #[serde(default = "first_version")]
    pub format: u32,
    /// The oldest reading rules that made one of its texts.
    #[serde(default = "first_version")]
    pub rules: u32,
    pub sections: u32,
    pub lengths: [u64; EXTENSIONS.len()],
    /// Of the file of page sums.
    pub checksum: u32,
}

/// Format 1 gave its segments no versions.
fn first_version() -> u32 {
    1
}

/// What ends the file, after the bytes that it sums.
fn ending(body: &[u8]) -> String {
    format!(",\"checksum\":\"{:08x}\"}}\n", crc32fast::hash(body))
}

impl Manifest {
    /// The manifest of an index that is not yet committed, and has only segments.
    pub fn of_segments(segments: Vec<SegmentEntry>) -> Manifest {
        Manifest {
            format: FORMAT,
            segments,
            renamed: Vec::new(),
            recipe: None,
            relations: None,
            lexicon: None,
        }
    }

    /// Every attachment must be listed here, or the clean-up after a commit deletes it.
    pub fn attachments(&self) -> impl Iterator<Item = &AttachmentEntry> {
        self.recipe
            .iter()
            .chain(&self.lexicon)
            .chain(self.relations.iter().flat_map(RelationFiles::all))
    }

    pub fn read(folder: &Path) -> Result<Manifest> {
        let path = folder.join(MANIFEST);
        let bytes = std::fs::read(&path).map_err(|error| match error.kind() {
            // The second look is for a first build that has committed in the meantime.
            ErrorKind::NotFound if layout::has_committed_segments(folder) && !path.exists() => {
                Error::damaged(&path, "the file is missing")
            }
            ErrorKind::NotFound | ErrorKind::NotADirectory => Error::NoIndex(folder.to_owned()),
            _ => Error::io(&path)(error),
        })?;
        let damaged = |error| Error::damaged(&path, error);
        let mut whole: Value = serde_json::from_slice(&bytes).map_err(damaged)?;
        if whole.get("bncx").is_none() && !layout::is_marked(folder) {
            return Err(Error::NoIndex(folder.to_owned()));
        }
        let (body, end) = bytes.split_at(bytes.len().saturating_sub(ending(b"").len()));
        // A later format may sum its bytes in another way, so the version is read first. But if the
        // sum fits a version that we know, the number itself is what was damaged.
        if let Some(found) = whole["bncx"]["format"].as_u64().filter(|&found| found > FORMAT) {
            let stated = |version| format!("\"format\":{version}");
            let with = |version| {
                String::from_utf8_lossy(body).replacen(&stated(found), &stated(version), 1)
            };
            if !(1..=FORMAT).any(|version| end == ending(with(version).as_bytes()).as_bytes()) {
                return Err(Error::NewerFormat { path, found, supported: FORMAT });
            }
        }
        if end != ending(body).as_bytes() {
            return Err(Error::damaged(&path, "its checksum does not match"));
        }
        serde_json::from_value(whole["bncx"].take()).map_err(damaged)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let segments = self.segments.iter().map(|segment| (segment.id.as_str(), segment.sections));
        let mut whole = schema::meta(segments, &[EXTENSIONS[0], SUMS_EXTENSION]);
        whole["bncx"] = serde_json::json!(self);
        let mut bytes = whole.to_string().into_bytes();
        bytes.pop();
        bytes.extend(ending(&bytes).bytes());
        bytes
    }
}
