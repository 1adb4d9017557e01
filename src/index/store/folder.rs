//! The index folder in the hands of its one writer: the lock, the commit and the clean-up.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread::JoinHandle;

use super::SegmentWriter;
use super::attachment::Attachment;
use super::layout::{LOCK, MANIFEST, NEXT_MANIFEST, id_of, is_marked, names, new_id};
use super::litter::is_litter;
use super::manifest::{AttachmentEntry, Manifest};
use crate::error::{Error, Problem, Result};
use crate::support::disk::{Disk, NOT_SYNCED, is_unsupported, sync_if_supported};

/// Each file that waits for its sync is open. On a slow disk, writers wait for a place here.
pub(in crate::index) const SYNC_QUEUE: usize = 16;
const NOT_LOCKED: &str =
    "this file system has no locks, so make sure that no other bncx writes to this index";

/// The thread that syncs finished files. It returns whether the file system could.
type Syncer = (SyncSender<File>, JoinHandle<io::Result<bool>>);

pub(in crate::index) struct Folder {
    path: PathBuf,
    is_new: bool,
    disk: &'static dyn Disk,
    is_locked: bool,
    syncer: Option<Syncer>,
    /// The ids of the files of a manifest whose own writing may not have reached the disk.
    still_needed: Option<HashSet<String>>,
    lock: File,
}

impl Folder {
    /// Takes the folder, made if need be, and removes what a killed writer left in it.
    pub fn lock(path: &Path, disk: &'static dyn Disk) -> Result<Folder> {
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(Error::io(path))?;
        refuse_foreign_files(path)?;
        let (lock, is_locked) = take_lock(path)?;
        let folder = Folder {
            path: path.to_owned(),
            is_new,
            disk,
            is_locked,
            syncer: None,
            still_needed: None,
            lock,
        };
        let is_first_build = matches!(Manifest::read(path), Err(Error::NoIndex(_)));
        folder.lock.set_len(is_first_build.into()).map_err(Error::io(&path.join(LOCK)))?;
        folder.remove_leftovers();
        disk.checkpoint();
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn new_segment(&mut self) -> Result<SegmentWriter> {
        let to_sync = self.sync_queue()?;
        Ok(SegmentWriter::new(&self.path, to_sync))
    }

    /// Writes a file that belongs to the whole index, for the next manifest to name. If the
    /// `earlier` file of its kind has the same bytes, that one stays.
    pub fn attach(
        &mut self,
        extension: &str,
        bytes: &[u8],
        earlier: Option<AttachmentEntry>,
    ) -> Result<AttachmentEntry> {
        if let Some(entry) = earlier
            && Attachment::open(&self.path, &entry)
                .is_ok_and(|file| file.read().ok() == Some(bytes))
        {
            return Ok(entry);
        }
        let name = format!("{}.{extension}", new_id());
        let path = self.path.join(&name);
        let to_sync = self.sync_queue()?;
        let mut file = File::create_new(&path).map_err(Error::io(&path))?;
        file.write_all(bytes)
            .and_then(|()| to_sync.send(file).map_err(io::Error::other))
            .map_err(Error::io(&path))?;
        let (length, checksum) = (bytes.len() as u64, crc32fast::hash(bytes));
        Ok(AttachmentEntry { file: name, length, checksum })
    }

    /// Where finished files go to be synced. The thread that does it starts on first use.
    fn sync_queue(&mut self) -> Result<SyncSender<File>> {
        let (sender, _) = match &self.syncer {
            Some(syncer) => syncer,
            None => {
                let (sender, files) = mpsc::sync_channel::<File>(SYNC_QUEUE);
                let disk = self.disk;
                // It takes every file even after a failure, so that no sender finds it gone.
                let sync = move || {
                    let mut outcome = Ok(true);
                    for file in files {
                        outcome =
                            outcome.and_then(|all| Ok(sync_if_supported(disk, &file)? && all));
                    }
                    outcome
                };
                let thread =
                    std::thread::Builder::new().spawn(sync).map_err(Error::io(&self.path))?;
                self.syncer.insert((sender, thread))
            }
        };
        Ok(sender.clone())
    }

    /// Makes `manifest` the index, once all that it names is on the disk. Returns warnings on what the
    /// file system could not promise.
    pub fn commit(mut self, manifest: &Manifest) -> Result<Vec<Problem>> {
        let is_synced = self.replace_manifest(manifest).map_err(Error::io(&self.path))?;
        let mut warnings = Vec::new();
        if !is_synced {
            warnings.push(Problem::warning("not-synced", &self.path, NOT_SYNCED));
        }
        if !self.is_locked {
            warnings.push(Problem::warning("not-locked", &self.path, NOT_LOCKED));
        }
        Ok(warnings)
    }

    /// Returns whether the file system could sync.
    fn replace_manifest(&mut self, manifest: &Manifest) -> io::Result<bool> {
        let disk = self.disk;
        let next = self.path.join(NEXT_MANIFEST);
        let old_ids = live_ids(&self.path);
        let mut is_synced = true;
        if let Some((sender, thread)) = self.syncer.take() {
            drop(sender);
            is_synced = thread.join().map_err(|_| io::Error::other("syncing failed"))??;
        }
        disk.checkpoint();
        let mut file = File::create(&next)?;
        disk.checkpoint();
        file.write_all(&manifest.to_bytes())?;
        is_synced &= sync_if_supported(disk, &file)?;
        drop(file);
        sync_folder(disk, &self.path)?;
        disk.checkpoint();
        fs::rename(&next, self.path.join(MANIFEST))?;
        self.still_needed = old_ids;
        disk.checkpoint();
        sync_folder(disk, &self.path)?;
        self.still_needed = None;
        self.lock.set_len(0)?;
        disk.checkpoint();
        if self.is_new
            && let Some(parent) = fs::canonicalize(&self.path)?.parent()
        {
            sync_folder(disk, parent)?;
        }
        Ok(is_synced)
    }

    /// Failures are ignored: a file that stays is harmless, and the next writer tries again.
    fn remove_leftovers(&self) {
        let Some(mut live) = live_ids(&self.path) else { return };
        live.extend(self.still_needed.iter().flatten().cloned());
        for name in names(&self.path).unwrap_or_default() {
            if name == NEXT_MANIFEST || id_of(&name).is_some_and(|id| !live.contains(id)) {
                let _ = fs::remove_file(self.path.join(name));
                self.disk.checkpoint();
            }
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.remove_leftovers();
        if self.is_new && !self.path.join(MANIFEST).exists() {
            let _ = fs::remove_file(self.path.join(LOCK)).and_then(|()| fs::remove_dir(&self.path));
        }
    }
}

/// The lock's file, and whether the file system could lock it.
fn take_lock(folder: &Path) -> Result<(File, bool)> {
    let path = folder.join(LOCK);
    let lock = File::options().create(true).write(true).truncate(false).open(&path);
    let lock = lock.map_err(Error::io(&path))?;
    match lock.try_lock() {
        Ok(()) if is_linked(&lock) => Ok((lock, true)),
        Err(TryLockError::Error(error)) if is_unsupported(&error) => Ok((lock, false)),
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

/// The ids of the files that the manifest names. Returns `None` if the manifest is lost or cannot be
/// read, since no file is then known to be a leftover.
fn live_ids(path: &Path) -> Option<HashSet<String>> {
    match Manifest::read(path) {
        Ok(manifest) => {
            let segments = manifest.segments.iter().map(|segment| segment.id.as_str());
            let attachments = manifest.attachments().filter_map(|entry| id_of(&entry.file));
            Some(segments.chain(attachments).map(str::to_owned).collect())
        }
        Err(Error::NoIndex(_)) => Some(HashSet::new()),
        Err(_) => None,
    }
}

fn refuse_foreign_files(path: &Path) -> Result<()> {
    let is_ours = is_marked(path) || Manifest::read(path).is_ok();
    let belongs = |name: &str| {
        let is_index_file =
            [LOCK, NEXT_MANIFEST, MANIFEST].contains(&name) || id_of(name).is_some();
        (is_ours && is_index_file) || name == LOCK || is_litter(name)
    };
    match names(path).map_err(Error::io(path))?.iter().find(|name| !belongs(name)) {
        None => Ok(()),
        Some(name) => Err(Error::Invalid(format!(
            "{} holds {name}, which is not part of a bncx index, so nothing was written. \
             Name a new or empty folder with the option `index`",
            path.display()
        ))),
    }
}

/// Makes the folder's entries durable, where that can be asked for. Windows cannot open a folder,
/// and some network file systems cannot sync one.
fn sync_folder(disk: &dyn Disk, path: &Path) -> io::Result<()> {
    match File::open(path).and_then(|folder| sync_if_supported(disk, &folder)) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        outcome => outcome.map(drop),
    }
}
