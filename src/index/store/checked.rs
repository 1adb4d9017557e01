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
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::manifest::AttachmentEntry;
use crate::error::{Error, Result};
use crate::input::Bytes;

pub(super) const PAGE: usize = 4096;

/// The CRC-32 of each page of each file of one segment.
#[derive(Debug)]
pub(super) struct PageChecksums {
    pub path: PathBuf,
    pub bytes: Bytes,
    /// The CRC-32 of `bytes`, which the manifest records.
    pub checksum: u32,
}

impl PageChecksums {
    pub fn verify(&self) -> Result<()> {
        if crc32fast::hash(&self.bytes) == self.checksum {
            return Ok(());
        }
        Err(Error::damaged(&self.path, "its checksum does not match"))
    }
}

#[derive(Debug)]
pub(in crate::index) struct CheckedFile {
    path: PathBuf,
    length: u64,
    bytes: OnceLock<Bytes>,
    sums: Arc<PageChecksums>,
    /// The index in `sums` of the checksum of this file's first page.
    first_sum: usize,
    /// A bit for each page, set once it has passed. Two threads may check one page, harmlessly.
    checked: Vec<AtomicU64>,
}

/// Maps an index file, which must be `length` bytes long.
pub(super) fn map_exactly(path: &Path, length: u64) -> Result<Bytes> {
    let bytes = Bytes::open(path).map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => Error::damaged(path, "the file is missing"),
        _ => Error::io(path)(error),
    })?;
    if bytes.len() as u64 != length {
        return Err(Error::damaged(
            path,
            format!("it has {} bytes and should have {length}", bytes.len()),
        ));
    }
    Ok(bytes)
}

impl CheckedFile {
    /// If `is_deferred`, the file is mapped only when it is first read, though its length is
    /// checked now.
    pub(super) fn open(
        path: PathBuf,
        length: u64,
        sums: Arc<PageChecksums>,
        first_sum: usize,
        is_deferred: bool,
    ) -> Result<CheckedFile> {
        let mut file = CheckedFile {
            path,
            length,
            bytes: OnceLock::new(),
            sums,
            first_sum,
            checked: Vec::new(),
        };
        if !is_deferred || !std::fs::metadata(&file.path).is_ok_and(|found| found.len() == length) {
            file.map()?;
        }
        file.checked = (0..file.len().div_ceil(64 * PAGE)).map(|_| AtomicU64::new(0)).collect();
        Ok(file)
    }

    /// An attachment of columns, whose whole pages are followed by their checksums.
    pub fn open_attachment(folder: &Path, entry: &AttachmentEntry) -> Result<CheckedFile> {
        let path = folder.join(&entry.file);
        let pages = entry.length as usize / (PAGE + 4);
        let sums = PageChecksums {
            path: path.clone(),
            bytes: map_exactly(&path, entry.length)?,
            checksum: entry.checksum,
        };
        let file = CheckedFile::open(path, entry.length, Arc::new(sums), pages * PAGE / 4, false)?;
        Ok(CheckedFile { length: (pages * PAGE) as u64, ..file })
    }

    /// Bytes that were made in memory, and so need no checks.
    pub fn in_memory(bytes: Vec<u8>) -> CheckedFile {
        let sums =
            PageChecksums { path: PathBuf::new(), bytes: Bytes::Owned(Vec::new()), checksum: 0 };
        CheckedFile {
            path: PathBuf::new(),
            length: bytes.len() as u64,
            checked: (0..bytes.len().div_ceil(64 * PAGE))
                .map(|_| AtomicU64::new(u64::MAX))
                .collect(),
            bytes: OnceLock::from(Bytes::Owned(bytes)),
            sums: Arc::new(sums),
            first_sum: 0,
        }
    }

    #[cold]
    fn map(&self) -> Result<&Bytes> {
        let bytes = map_exactly(&self.path, self.length)?;
        Ok(self.bytes.get_or_init(|| bytes))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn len(&self) -> usize {
        self.length as usize
    }

    #[inline]
    pub fn read(&self, range: Range<usize>) -> Result<&[u8]> {
        let Some(bytes) = self.bytes.get().map_or_else(|| self.map(), Ok)?.get(range.clone())
        else {
            return Err(Error::damaged(&self.path, "a part lies outside the file"));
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
        self.bytes.get().map_or(&[], |bytes| bytes)
    }

    fn check(&self, page: usize) -> Result<()> {
        let start = page * PAGE;
        let sum = crc32fast::hash(&self.unchecked()[start..self.len().min(start + PAGE)]);
        if self.sums.bytes[4 * (self.first_sum + page)..][..4] != sum.to_le_bytes() {
            self.sums.verify()?;
            return Err(Error::damaged(
                &self.path,
                format!("the page at byte {start} fails its checksum"),
            ));
        }
        self.checked[page / 64].fetch_or(1 << (page % 64), Relaxed);
        Ok(())
    }
}
