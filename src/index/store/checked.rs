//! A mapped index file whose pages are checked on first use.
//!
//! A query reads a small part of an index, so checking whole files would cost more than the query.
//! Instead each page of 4 KiB has a CRC-32, in one file of checksums for the whole segment. All
//! reading goes through [`CheckedFile::read`], which checks the pages that a range touches, and
//! records in a bitmap that they are good.
//!
//! For example, reading bytes `5_000..9_000` checks pages 1 and 2. Reading `8_000..13_000` after
//! that checks only page 3. If a page fails, the file of checksums is verified first, so that the
//! error names the file that is really damaged.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::lazy_map::{LazyMap, MapTime, PageSize};
use super::manifest::AttachmentEntry;
use crate::error::{Error, Result};

pub(super) const PAGE: usize = 4096;

/// The CRC-32 of each page of each file of one segment.
#[derive(Debug)]
pub(super) struct PageChecksums {
    pub file: LazyMap,
    /// The CRC-32 of the whole file, which the manifest records.
    pub checksum: u32,
}

impl PageChecksums {
    pub fn verify(&self) -> Result<()> {
        if crc32fast::hash(self.file.bytes()?) == self.checksum {
            return Ok(());
        }
        Err(Error::damaged(&self.file.path, "its checksum does not match"))
    }
}

#[derive(Debug)]
pub(in crate::index) struct CheckedFile {
    file: LazyMap,
    /// The bytes that have checksums. In an attachment, those follow in the same file.
    length: usize,
    sums: Arc<PageChecksums>,
    /// The index in `sums` of the checksum of this file's first page.
    first_sum: usize,
    /// A bit for each page, set once it has passed. Two threads may check one page, harmlessly.
    checked: Vec<AtomicU64>,
}

impl CheckedFile {
    pub(super) fn new(file: LazyMap, sums: Arc<PageChecksums>, first_sum: usize) -> CheckedFile {
        let length = file.length as usize;
        let checked = (0..length.div_ceil(64 * PAGE)).map(|_| AtomicU64::new(0)).collect();
        CheckedFile { file, length, sums, first_sum, checked }
    }

    /// An attachment of columns, whose whole pages are followed by their checksums.
    pub fn open_attachment(
        folder: &Path,
        entry: &AttachmentEntry,
        mapping: MapTime,
    ) -> Result<CheckedFile> {
        let open =
            || LazyMap::open(folder.join(&entry.file), entry.length, mapping, PageSize::Huge);
        let length = entry.length as usize / (PAGE + 4) * PAGE;
        let sums = Arc::new(PageChecksums { file: open()?, checksum: entry.checksum });
        Ok(CheckedFile { length, ..CheckedFile::new(open()?, sums, length / 4) })
    }

    /// Bytes that were made in memory, and so need no checks.
    pub fn in_memory(bytes: Vec<u8>) -> CheckedFile {
        let sums = PageChecksums { file: LazyMap::in_memory(Vec::new()), checksum: 0 };
        let file = CheckedFile::new(LazyMap::in_memory(bytes), Arc::new(sums), 0);
        for pages in &file.checked {
            pages.store(u64::MAX, Relaxed);
        }
        file
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn read(&self, range: Range<usize>) -> Result<&[u8]> {
        let Some(bytes) = self.file.bytes()?.get(range.clone()) else {
            return Err(Error::damaged(self.path(), "a part lies outside the file"));
        };
        let (mut page, end) = (range.start / PAGE, range.end.div_ceil(PAGE));
        while page < end {
            match (self.checked[page / 64].load(Relaxed) >> (page % 64)).trailing_ones() {
                0 => self.check(page)?,
                good => page += good as usize,
            }
        }
        Ok(bytes)
    }

    /// The whole file, with no page checked. The caller must pass each range to
    /// [`CheckedFile::read`] before it trusts those bytes.
    pub fn unchecked(&self) -> &[u8] {
        self.file.mapped().unwrap_or(&[])
    }

    /// A checked copy of the file's last pages, if it has not been mapped. For so few bytes, reading
    /// is several times as quick as mapping. Returns `None` on any fault, which [`CheckedFile::read`]
    /// then reports.
    pub(super) fn copy_of_end(&self, pages: usize) -> Option<Vec<u8>> {
        if self.file.mapped().is_some() {
            return None;
        }
        let end = self.length.div_ceil(PAGE);
        let first = end.saturating_sub(pages);
        let bytes = self.file.copy(first * PAGE..self.length).ok()?;
        let sums =
            self.sums.file.copy(4 * (self.first_sum + first)..4 * (self.first_sum + end)).ok()?;
        let found = bytes.chunks(PAGE).flat_map(|page| crc32fast::hash(page).to_le_bytes());
        found.eq(sums).then_some(bytes)
    }

    fn check(&self, page: usize) -> Result<()> {
        let start = page * PAGE;
        let sum = crc32fast::hash(&self.unchecked()[start..self.len().min(start + PAGE)]);
        if self.sums.file.bytes()?[4 * (self.first_sum + page)..][..4] != sum.to_le_bytes() {
            self.sums.verify()?;
            return Err(Error::damaged(
                self.path(),
                format!("the page at byte {start} fails its checksum"),
            ));
        }
        self.checked[page / 64].fetch_or(1 << (page % 64), Relaxed);
        Ok(())
    }
}
