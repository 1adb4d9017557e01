//! The one way in which a result, an export or a model is written to a path that the user named.
//!
//! It refuses a file of an index or of its corpus. A regular file is written as a draft beside its
//! target, and takes the target's place and permissions only when it is whole. A link is followed.
//! A table of hits with the user's own columns is first copied to a backup.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::index::Index;
use crate::input::Bytes;
use crate::input::paths::canonical;
use crate::note::{Note, NoteCode};
use crate::query::HitTable;
use crate::support::controls::escape_controls;
use crate::support::disk::{NOT_SYNCED, SystemDisk, sync_if_supported};

/// The name that means standard output.
pub(crate) const STANDARD_OUTPUT: &str = "-";
/// Linux follows no more links than this either.
const MOST_LINKS: usize = 40;

pub(crate) struct OutputFile {
    /// What messages call it.
    name: PathBuf,
    sink: Sink,
}

enum Sink {
    /// Standard output, a pipe or a device, which cannot be replaced.
    Stream {
        out: Box<dyn Write + Send>,
        is_terminal: bool,
    },
    Draft {
        file: NamedTempFile,
        target: PathBuf,
    },
}

impl OutputFile {
    /// Call it before the work, so that a path which cannot be written costs no wait.
    pub fn create(index: &Index, path: &Path) -> Result<OutputFile> {
        if path == STANDARD_OUTPUT {
            let is_terminal = io::stdout().is_terminal();
            let sink = Sink::Stream { out: Box::new(io::stdout()), is_terminal };
            return Ok(OutputFile { name: "standard output".into(), sink });
        }
        // A descriptor's path names a file that is open already, which the shell may be appending to.
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|start| path.starts_with(start));
        let existing = fs::metadata(path).ok();
        let append = || OpenOptions::new().append(true).open(path).map_err(Error::io(path));
        if is_descriptor || existing.as_ref().is_some_and(|found| !found.is_file()) {
            let out = append()?;
            let sink = Sink::Stream { is_terminal: out.is_terminal(), out: Box::new(out) };
            return Ok(OutputFile { name: path.to_owned(), sink });
        }
        let target = link_target(path).map_err(Error::io(path))?;
        let folder = folder_of(&target);
        if !folder.is_dir() {
            return Err(refusal(path, "there is no such folder"));
        }
        refuse_inside_index(path, folder)?;
        refuse_if_read_by(index, path)?;
        // Unlike a temporary file, a draft has the usual permissions.
        let draft =
            tempfile::Builder::new().prefix(".bncx-").make_in(folder, |at| File::create_new(at));
        let file = draft.map_err(|error| Error::io(path)(error.kind().into()))?;
        if let Some(existing) = existing {
            // Renaming could replace a file that the user may not write.
            append()?;
            copy_access(&existing, file.as_file());
        }
        Ok(OutputFile { name: path.to_owned(), sink: Sink::Draft { file, target } })
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Stream { is_terminal: true, .. })
    }

    /// Waits until what was written would survive a loss of power. Returns a note if it cannot.
    pub fn sync(&self) -> Result<Option<Note>> {
        let Sink::Draft { file, .. } = &self.sink else { return Ok(None) };
        let is_synced =
            sync_if_supported(&SystemDisk, file.as_file()).map_err(Error::io(&self.name))?;
        Ok((!is_synced).then(|| Note::new(NoteCode::NotSynced, NOT_SYNCED)))
    }

    /// Puts the file in its place. Returns a note if the old file was kept as a backup.
    pub fn commit(mut self, index: &Index) -> Result<Option<Note>> {
        self.flush().map_err(Error::io(&self.name))?;
        let Sink::Draft { file, target } = self.sink else { return Ok(None) };
        let mut note = None;
        if !have_same_content(file.path(), &target) && HitTable::has_own_columns(&target, index) {
            let backup = back_up(&target)?;
            let message = format!(
                "{} may have had columns or codes of your own, so it was first copied to {}",
                self.name.display(),
                backup.display()
            );
            note = Some(Note::new(NoteCode::BackedUp, message));
        }
        file.persist(&target).map_err(|failure| Error::io(&self.name)(failure.error))?;
        Ok(note)
    }
}

impl Write for OutputFile {
    /// For a terminal, `bytes` must be whole characters. Those that could steer it are escaped.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Stream { out, is_terminal: true } => {
                out.write_all(escape_controls(&String::from_utf8_lossy(bytes), "\t\n").as_bytes())?;
                Ok(bytes.len())
            }
            Sink::Stream { out, .. } => out.write(bytes),
            Sink::Draft { file, .. } => file.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stream { out, .. } => out.flush(),
            Sink::Draft { .. } => Ok(()),
        }
    }
}

pub(crate) fn refusal(path: &Path, cause: &str) -> Error {
    Error::Invalid(format!("cannot write {}: {cause}", path.display()))
}

pub(crate) fn refuse_if_read_by(index: &Index, path: &Path) -> Result<()> {
    if index.reads_file(path)? {
        let cause = format!("the index in {} is made from that file", index.path().display());
        return Err(refusal(path, &cause));
    }
    Ok(())
}

/// Refuses to write `path` if `folder`, which need not exist yet, is or lies in any index.
pub(super) fn refuse_inside_index(path: &Path, folder: &Path) -> Result<()> {
    let nearest = folder.ancestors().find_map(|folder| canonical(folder).ok());
    let Some(nearest) = nearest.or_else(|| canonical(Path::new(".")).ok()) else { return Ok(()) };
    match nearest.ancestors().find(|folder| Index::open(folder).is_ok()) {
        Some(index) => {
            Err(refusal(path, &format!("it is inside the index in {}", index.display())))
        }
        None => Ok(()),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Follows links, also to a file that is not there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Gives `file` the owner and the permissions of another. Only root may give a file away, and some
/// file systems have no permissions, so a failure is no error.
fn copy_access(from: &fs::Metadata, file: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(from.gid()));
        let _ = fchown(file, Some(from.uid()), None);
    }
    let _ = file.set_permissions(from.permissions());
}

fn have_same_content(one: &Path, other: &Path) -> bool {
    match (Bytes::open(one), Bytes::open(other)) {
        (Ok(one), Ok(other)) => one[..] == other[..],
        _ => false,
    }
}

/// Copies `hits.csv` to `hits.backup.csv`, or if that is taken to `hits.backup-2.csv` and so on.
fn back_up(path: &Path) -> Result<PathBuf> {
    let mut number = 0;
    loop {
        number += 1;
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(if number == 1 { ".backup".to_owned() } else { format!(".backup-{number}") });
        if let Some(ending) = path.extension() {
            name.push(".");
            name.push(ending);
        }
        let backup = path.with_file_name(name);
        let copy = |mut file: File| {
            copy_access(&fs::metadata(path)?, &file);
            io::copy(&mut File::open(path)?, &mut file)?;
            sync_if_supported(&SystemDisk, &file)
        };
        match File::create_new(&backup).and_then(copy) {
            Ok(_) => return Ok(backup),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(Error::io(&backup)(error)),
        }
    }
}
