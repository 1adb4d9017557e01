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

/// The system frees the lock when its holder dies. The file also marks the folder as ours. It is
/// empty except during a first build, which tells that build's leftovers from an index that has
/// lost its manifest.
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
    lock: File,
}

impl Folder {
    /// Takes the folder, made if need be, and removes what a killed writer left in it.
    pub fn lock(path: &Path) -> Result<Folder> {
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(Error::io(path))?;
        refuse_foreign_files(path)?;
        let lock = take_lock(path)?;
        let folder =
            Folder { path: path.to_owned(), is_new, syncer: None, still_needed: None, lock };
        let is_first_build = matches!(Manifest::read(path), Err(Error::NoIndex(_)));
        folder.lock.set_len(is_first_build.into()).map_err(Error::io(&path.join(LOCK)))?;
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
            self.lock.set_len(0)?;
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

fn take_lock(folder: &Path) -> Result<File> {
    let path = folder.join(LOCK);
    let lock = File::options().create(true).write(true).truncate(false).open(&path);
    let lock = lock.map_err(Error::io(&path))?;
    match lock.try_lock() {
        Ok(()) if is_linked(&lock) => Ok(lock),
        Ok(()) | Err(TryLockError::WouldBlock) => Err(Error::Busy(folder.to_owned())),
        Err(TryLockError::Error(error)) => Err(Error::io(&path)(error)),
    }
}

/// A first build that fails removes the lock file, and a lock on a removed file keeps no one out.
#[cfg(unix)]
fn is_linked(file: &File) -> bool {
    !file.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) == 0)
}

#[cfg(not(unix))]
fn is_linked(_: &File) -> bool {
    true
}

/// `None` if the manifest is lost or cannot be read, when no file is known to be a leftover.
fn live_segments(path: &Path) -> Option<HashSet<String>> {
    match Manifest::read(path) {
        Ok(manifest) => Some(manifest.segments.into_iter().map(|segment| segment.id).collect()),
        Err(Error::NoIndex(_)) => Some(HashSet::new()),
        Err(_) => None,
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

/// Whether the folder has segment files that are not those of an unfinished first build.
pub(super) fn has_committed_segments(path: &Path) -> bool {
    names(path).unwrap_or_default().iter().any(|name| segment_of(name).is_some())
        && !fs::metadata(path.join(LOCK)).is_ok_and(|lock| lock.len() > 0)
}

fn names(path: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
}

fn segment_of(name: &str) -> Option<&str> {
    let (id, extension) = name.split_once('.')?;
    let is_id = id.len() == 32 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_id && (extension == SUMS_EXTENSION || EXTENSIONS.contains(&extension))).then_some(id)
}

/// Makes the folder's entries durable, where that can be asked for. Windows cannot open a folder,
/// and some network file systems cannot sync one.
fn sync_folder(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(path).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}
