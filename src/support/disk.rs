//! Makes writes durable, on file systems that can. Tests put a slow or failing disk in its place.

use std::fmt::Debug;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::panic::RefUnwindSafe;

pub(crate) trait Disk: Debug + Sync + RefUnwindSafe {
    /// Returns once the file's data, or the folder's entries, would survive a loss of power.
    fn sync(&self, file: &File) -> io::Result<()>;

    /// Called between the steps of a commit, where a kill would leave the folder as it now is.
    fn checkpoint(&self) {}
}

#[derive(Debug)]
pub(crate) struct SystemDisk;

impl Disk for SystemDisk {
    fn sync(&self, file: &File) -> io::Result<()> {
        file.sync_data()
    }
}

/// Whether the file system lacks the operation, as some network shares do, and did not fail at it.
pub(crate) fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    const CODES: &[i32] = &[libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    const CODES: &[i32] = &[1, 50];
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

/// Returns false where the file system cannot sync.
pub(crate) fn sync_if_supported(disk: &dyn Disk, file: &File) -> io::Result<bool> {
    match disk.sync(file) {
        Err(error) if is_unsupported(&error) => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

pub(crate) const NOT_SYNCED: &str = "this file system cannot sync, so what was written is whole, \
    but may not survive a loss of power in the next moments";
