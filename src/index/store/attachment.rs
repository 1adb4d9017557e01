//! A file that belongs to the whole index and not to one segment, such as its recipe.
//!
//! Like a segment's files, it has a random name, is written once, and is part of the index only
//! while the manifest names it. Opening it reads nothing, so its size costs a query no time.

use std::path::{Path, PathBuf};

use super::lazy_map::map_exactly;
use super::manifest::AttachmentEntry;
use crate::error::{Error, Result};
use crate::input::Bytes;

pub(in crate::index) struct Attachment {
    path: PathBuf,
    bytes: Bytes,
    checksum: u32,
}

impl Attachment {
    pub fn open(folder: &Path, entry: &AttachmentEntry) -> Result<Attachment> {
        let path = folder.join(&entry.file);
        let bytes = map_exactly(&path, entry.length)?;
        Ok(Attachment { path, bytes, checksum: entry.checksum })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// All its bytes, once they have been checked against their sum.
    pub fn read(&self) -> Result<&[u8]> {
        if crc32fast::hash(&self.bytes) != self.checksum {
            return Err(Error::damaged(&self.path, "its checksum does not match"));
        }
        Ok(&self.bytes)
    }
}
