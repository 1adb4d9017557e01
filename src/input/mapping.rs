//! A file's bytes, mapped into memory where that is possible.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use memmap2::Mmap;

use crate::corpus::limits;

/// For each live mapping, by its address: the message to give if its file shrinks.
static MAPPINGS: Mutex<BTreeMap<usize, String>> = Mutex::new(BTreeMap::new());

#[derive(Debug)]
pub(crate) enum Bytes {
    Mapped(Mapping),
    Owned(Vec<u8>),
}

#[derive(Debug)]
pub(crate) struct Mapping(Mmap);

impl Bytes {
    /// Maps the file. It is read instead if it is empty, a pipe, or on a file system without mmap.
    pub fn open(path: &Path) -> io::Result<Bytes> {
        let file = File::open(path)?;
        if file.metadata()?.len() > 0 {
            // SAFETY: the map is read-only, and bncx never changes a file once it is written.
            // No program can stop another from changing a mapped file; if one is cut short,
            // `exit_if_a_mapped_file_shrinks` turns the fault into an error.
            if let Ok(map) = unsafe { Mmap::map(&file) } {
                let name = path.display().to_string().replace(char::is_control, "?");
                let message = format!("error: {name} was cut short while it was being read\n");
                mappings().insert(map.as_ptr() as usize, message);
                return Ok(Bytes::Mapped(Mapping(map)));
            }
        }
        let most = file.metadata()?.len().max(limits::FILE_BYTES) + 1;
        let mut bytes = Vec::new();
        file.take(most).read_to_end(&mut bytes)?;
        Ok(Bytes::Owned(bytes))
    }

    /// Asks Linux to read the file in huge pages, where it is not cached yet.
    pub fn prefer_huge_pages(&self) {
        #[cfg(target_os = "linux")]
        if let Bytes::Mapped(Mapping(map)) = self {
            // A kernel without huge pages refuses, and the map works as before.
            let _ = map.advise(memmap2::Advice::HugePage);
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Mapped(mapping) => &mapping.0,
            Bytes::Owned(bytes) => bytes,
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        mappings().remove(&(self.0.as_ptr() as usize));
    }
}

fn mappings() -> std::sync::MutexGuard<'static, BTreeMap<usize, String>> {
    MAPPINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Reading past the new end of a mapped file raises SIGBUS. This makes the process name the file
/// and exit with status 2, which is as safe for an index as any other sudden end.
#[cfg(unix)]
pub(crate) fn exit_if_a_mapped_file_shrinks() {
    extern "C" fn report(_: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
        // SAFETY: with SA_SIGINFO the kernel passes a valid `siginfo_t`.
        let address = unsafe { (*info).si_addr() } as usize;
        // The faulting thread was reading a map, so it does not hold the lock itself.
        let mappings = mappings();
        let message = mappings.range(..=address).next_back().map_or("", |(_, message)| message);
        // SAFETY: both calls are allowed in a signal handler, and the message outlives them.
        unsafe {
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::_exit(2);
        }
    }
    // SAFETY: all zeros is a valid `sigaction`, and `report` has the signature SA_SIGINFO asks for.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = report as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
}

/// Windows does not let a mapped file shrink.
#[cfg(not(unix))]
pub(crate) fn exit_if_a_mapped_file_shrinks() {}
