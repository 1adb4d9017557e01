//! Lets tantivy read the files that an index has already mapped, through their page checks.
//!
//! Its own directory would open files late, after a writer may have removed them, and would need
//! to write a lock file in order to read.

use std::collections::HashMap;
use std::io;
use std::ops::{Deref, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use stable_deref_trait::StableDeref;
use tantivy::directory::error::{DeleteError, LockError, OpenReadError, OpenWriteError};
use tantivy::directory::{
    Directory, DirectoryLock, FileHandle, Lock, OwnedBytes, WatchCallback, WatchHandle, WritePtr,
};

use crate::index::store::CheckedFile;

#[derive(Clone, Debug)]
pub(super) struct Snapshot {
    meta: Arc<[u8]>,
    files: Arc<HashMap<PathBuf, Shared>>,
}

impl Snapshot {
    pub fn new<'a>(meta: Vec<u8>, files: impl Iterator<Item = &'a Arc<CheckedFile>>) -> Snapshot {
        let named =
            files.filter_map(|file| Some((file.path().file_name()?.into(), Shared(file.clone()))));
        Snapshot { meta: meta.into(), files: Arc::new(named.collect()) }
    }
}

#[derive(Clone, Debug)]
struct Shared(Arc<CheckedFile>);

impl Deref for Shared {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.unchecked()
    }
}

// SAFETY: the bytes lie behind an `Arc` that never gives them out mutably, so they neither move nor
// go away while a `Shared` lives.
unsafe impl StableDeref for Shared {}

impl FileHandle for Shared {
    fn read_bytes(&self, range: Range<usize>) -> io::Result<OwnedBytes> {
        self.0.read(range.clone()).map_err(io::Error::other)?;
        Ok(OwnedBytes::new(self.clone()).slice(range))
    }
}

fn read_only() -> io::Error {
    io::Error::from(io::ErrorKind::ReadOnlyFilesystem)
}

impl Directory for Snapshot {
    fn get_file_handle(&self, path: &Path) -> Result<Arc<dyn FileHandle>, OpenReadError> {
        let file =
            self.files.get(path).ok_or_else(|| OpenReadError::FileDoesNotExist(path.into()))?;
        // This maps a file whose mapping was put off.
        file.0
            .read(0..0)
            .map_err(|error| OpenReadError::wrap_io_error(io::Error::other(error), path.into()))?;
        Ok(Arc::new(file.clone()))
    }

    fn exists(&self, path: &Path) -> Result<bool, OpenReadError> {
        Ok(self.files.contains_key(path) || self.atomic_read(path).is_ok())
    }

    fn atomic_read(&self, path: &Path) -> Result<Vec<u8>, OpenReadError> {
        if path == Path::new("meta.json") {
            return Ok(self.meta.to_vec());
        }
        Err(OpenReadError::FileDoesNotExist(path.into()))
    }

    fn acquire_lock(&self, _: &Lock) -> Result<DirectoryLock, LockError> {
        Ok(Box::new(()).into())
    }

    fn watch(&self, _: WatchCallback) -> tantivy::Result<WatchHandle> {
        Ok(WatchHandle::empty())
    }

    fn delete(&self, path: &Path) -> Result<(), DeleteError> {
        Err(DeleteError::IoError { io_error: Arc::new(read_only()), filepath: path.into() })
    }

    fn open_write(&self, path: &Path) -> Result<WritePtr, OpenWriteError> {
        Err(OpenWriteError::wrap_io_error(read_only(), path.into()))
    }

    fn atomic_write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        Err(read_only())
    }

    fn sync_directory(&self) -> io::Result<()> {
        Ok(())
    }
}
