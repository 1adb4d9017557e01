//! An index file that is mapped into memory, either at once or when it is first read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::error::{Error, Result};
use crate::input::Bytes;

/// When the files of an index are mapped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::index) enum MapTime {
    /// A later commit then cannot take a file away from the reader.
    AtOpen,
    /// A small query then maps only the few files that it reads. Their lengths are still checked at once.
    OnFirstRead,
}

/// The pages in which the system should cache a file that it reads from the disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PageSize {
    Normal,
    /// For columns, which queries read all over. One fault then maps 2 MiB and not 64 KiB.
    Huge,
}

#[derive(Debug)]
pub(super) struct LazyMap {
    pub path: PathBuf,
    pub length: u64,
    page_size: PageSize,
    bytes: OnceLock<Bytes>,
}

impl LazyMap {
    /// The file must be `length` bytes long.
    pub fn open(path: PathBuf, length: u64, time: MapTime, page_size: PageSize) -> Result<LazyMap> {
        let file = LazyMap { path, length, page_size, bytes: OnceLock::new() };
        let has_length = || std::fs::metadata(&file.path).is_ok_and(|found| found.len() == length);
        // Mapping a file of another length gives the error for that.
        if time == MapTime::AtOpen || !has_length() {
            file.map()?;
        }
        Ok(file)
    }

    pub fn in_memory(bytes: Vec<u8>) -> LazyMap {
        LazyMap {
            path: PathBuf::new(),
            length: bytes.len() as u64,
            page_size: PageSize::Normal,
            bytes: OnceLock::from(Bytes::Owned(bytes)),
        }
    }

    #[inline]
    pub fn bytes(&self) -> Result<&[u8]> {
        self.mapped().map_or_else(|| self.map(), Ok)
    }

    /// The file's bytes, if it has been mapped.
    #[inline]
    pub fn mapped(&self) -> Option<&[u8]> {
        self.bytes.get().map(|bytes| &**bytes)
    }

    /// Reads a range without mapping the file.
    pub fn copy(&self, range: Range<usize>) -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(&self.path)?, vec![0; range.len()]);
        file.seek(SeekFrom::Start(range.start as u64))?;
        file.read_exact(&mut bytes).map(|()| bytes)
    }

    #[cold]
    fn map(&self) -> Result<&[u8]> {
        let bytes = map_exactly(&self.path, self.length)?;
        if self.page_size == PageSize::Huge {
            bytes.prefer_huge_pages();
        }
        Ok(self.bytes.get_or_init(|| bytes))
    }
}

/// Maps an index file, which must be `length` bytes long.
pub(super) fn map_exactly(path: &Path, length: u64) -> Result<Bytes> {
    let bytes = Bytes::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::damaged(path, "the file is missing"),
        _ => Error::io(path)(error),
    })?;
    if bytes.len() as u64 != length {
        let cause = format!("it has {} bytes and should have {length}", bytes.len());
        return Err(Error::damaged(path, cause));
    }
    Ok(bytes)
}
