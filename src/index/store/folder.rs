//! The index folder in the hands of its one writer: the lock, the commit and the clean-up.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;

use super::SegmentWriter;
use super::files::{EXTENSIONS, SUMS_EXTENSION};
use super::manifest::{self, Manifest};
use crate::error::{Error, Result};

/// The system frees the lock when its holder dies. The file also marks the folder as ours.
const LOCK: &str = "bncx.lock";
const NEXT_MANIFEST: &str = "meta.json.next";
/// What file browsers, NFS and tantivy's own tools leave in a folder.
const LITTER: [&str; 5] = [".DS_Store", "Thumbs.db", "desktop.ini", ".nfs", ".tantivy-"];

pub(in crate::index) struct Folder {
    path: PathBuf,
    is_new: bool,
    syncer: Option<(Sender<File>, JoinHandle<io::Result<()>>)>,
    /// The segments of a manifest whose own writing may not have reached the disk.
    still_needed: Option<HashSet<String>>,
    _lock: File,
}

impl Folder {
    /// Takes the folder, made if need be, and removes what a killed writer left in it.
    pub fn lock(path: &Path) -> Result<Folder> {
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(Error::io(path))?;
        refuse_foreign_files(path)?;
        let lock_path = path.join(LOCK);
        let lock = File::options()
            .create(true)
            .append(true)
            .open(&lock_path)
            .map_err(Error::io(&lock_path))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::Busy(path.to_owned()),
            TryLockError::Error(error) => Error::io(&lock_path)(error),
        })?;
        let folder =
            Folder { path: path.to_owned(), is_new, syncer: None, still_needed: None, _lock: lock };
        folder.remove_leftovers();
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn new_segment(&mut self) -> Result<SegmentWriter> {
        let (sender, _) = match &self.syncer {
            Some(syncer) => syncer,
            None => {
                let (sender, files) = mpsc::channel::<File>();
                // It takes every file even after a failure, so that no sender finds it gone.
                let sync =
                    move || files.iter().map(|file| file.sync_data()).fold(Ok(()), io::Result::and);
                let thread =
                    std::thread::Builder::new().spawn(sync).map_err(Error::io(&self.path))?;
                self.syncer.insert((sender, thread))
            }
        };
        Ok(SegmentWriter::new(&self.path, sender.clone()))
    }

    /// Makes `manifest` the index, once all that it names is on the disk.
    pub fn commit(mut self, manifest: &Manifest) -> Result<()> {
        let next = self.path.join(NEXT_MANIFEST);
        let old_segments = live_segments(&self.path);
        let mut write = || {
            if let Some((sender, thread)) = self.syncer.take() {
                drop(sender);
                thread.join().map_err(|_| io::Error::other("syncing failed"))??;
            }
            let mut file = File::create(&next)?;
            file.write_all(&manifest.to_bytes())?;
            file.sync_data()?;
            sync_folder(&self.path)?;
            fs::rename(&next, self.path.join(manifest::FILE_NAME))?;
            self.still_needed = old_segments.clone();
            sync_folder(&self.path)?;
            self.still_needed = None;
            match fs::canonicalize(&self.path)?.parent() {
                Some(parent) if self.is_new => sync_folder(parent),
                _ => Ok(()),
            }
        };
        write().map_err(Error::io(&self.path))
    }

    /// Failures are ignored: a file that stays is harmless, and the next writer tries again.
    fn remove_leftovers(&self) {
        let Some(mut live) = live_segments(&self.path) else { return };
        live.extend(self.still_needed.iter().flatten().cloned());
        for name in names(&self.path).unwrap_or_default() {
            if name == NEXT_MANIFEST || segment_of(&name).is_some_and(|id| !live.contains(id)) {
                let _ = fs::remove_file(self.path.join(name));
            }
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.remove_leftovers();
        if self.is_new && !self.path.join(manifest::FILE_NAME).exists() {
            let _ = fs::remove_file(self.path.join(LOCK)).and_then(|()| fs::remove_dir(&self.path));
        }
    }
}

/// `None` if the manifest is there but cannot be read, when no file is known to be a leftover.
fn live_segments(path: &Path) -> Option<HashSet<String>> {
    match Manifest::read(path) {
        Ok(manifest) => Some(manifest.segments.into_iter().map(|segment| segment.id).collect()),
        Err(_) => {
            matches!(path.join(manifest::FILE_NAME).try_exists(), Ok(false)).then(HashSet::new)
        }
    }
}

fn refuse_foreign_files(path: &Path) -> Result<()> {
    let is_ours = is_marked(path) || Manifest::read(path).is_ok();
    let belongs = |name: &str| {
        let is_index_file = [LOCK, NEXT_MANIFEST, manifest::FILE_NAME].contains(&name)
            || segment_of(name).is_some();
        (is_ours && is_index_file)
            || name == LOCK
            || LITTER.iter().any(|start| name.starts_with(start))
    };
    match names(path).map_err(Error::io(path))?.iter().find(|name| !belongs(name)) {
        None => Ok(()),
        Some(name) => Err(Error::Invalid(format!(
            "{} holds {name}, which is no part of a bncx index, so nothing was written. \
             Name a new or empty folder with --index",
            path.display()
        ))),
    }
}

pub(super) fn is_marked(path: &Path) -> bool {
    path.join(LOCK).exists()
}

pub(super) fn has_segment_files(path: &Path) -> bool {
    names(path).unwrap_or_default().iter().any(|name| segment_of(name).is_some())
}

fn names(path: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
}

fn segment_of(name: &str) -> Option<&str> {
    let (id, extension) = name.split_once('.')?;
    let is_id = id.len() == 32 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_id && (extension == SUMS_EXTENSION || EXTENSIONS.contains(&extension))).then_some(id)
}

/// Makes the folder's entries durable. Windows cannot open a folder, and has no need to.
fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(windows) { Ok(()) } else { File::open(path)?.sync_all() }
}
