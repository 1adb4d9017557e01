//! The files of one upload while they arrive, and how far their build has come.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::file_names::relative_path;
use super::layout::{TABLES, TEXTS, UPLOADS, random_id};
use super::report::Report;
use super::{LibraryError, LibraryResult, locked};
use crate::error::Error;
use crate::output::grouped;
use crate::read::InputOptions;
use crate::support::monitor::Monitor;

/// What one upload may hold. `docs/app.md` states these, so change both together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UploadLimits {
    pub bytes: u64,
    pub files: u64,
}

impl Default for UploadLimits {
    fn default() -> UploadLimits {
        // The whole BNC, unpacked, is 4.5 GB in 4,049 files.
        UploadLimits { bytes: 16_000_000_000, files: 200_000 }
    }
}

impl UploadLimits {
    pub fn check(self, bytes: u64, files: u64) -> LibraryResult<()> {
        let cause = if bytes > self.bytes {
            let most = bytesize::ByteSize(self.bytes).display().si();
            format!("an upload holds up to {most}. Zip the files, or add them in several uploads")
        } else if files > self.files {
            format!("an upload holds up to {} files. Zip them", grouped(self.files))
        } else {
            return Ok(());
        };
        Err(LibraryError::PastLimit(cause))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct UploadOptions {
    /// The name of the corpus, which is a new one unless this `is_addition`.
    pub corpus: String,
    pub is_addition: bool,
    /// Whether the upload starts with the sample's files.
    pub is_sample: bool,
    /// Whether the folders that a text lies in become its metadata.
    pub has_folder_keys: bool,
    /// Whether untagged English is tagged with a model that is learnt from the library's BNC.
    pub tags_as_bnc: bool,
    pub input: InputOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileRole {
    Texts,
    Metadata,
}

#[derive(Clone, Debug)]
pub(crate) enum Stage {
    Receiving,
    Learning,
    Reading,
    FindingRelations,
    Done(Report),
    Failed(Report),
    Cancelled,
}

pub(crate) struct Upload {
    pub id: String,
    /// The name of its corpus, as that is stored.
    pub corpus: String,
    pub options: UploadOptions,
    /// Where its files are until the build moves them.
    pub(super) folder: PathBuf,
    pub(super) monitor: Monitor,
    limits: UploadLimits,
    state: Mutex<State>,
}

struct State {
    stage: Stage,
    /// The monitor's progress when the stage began.
    progress_before: (u64, u64),
    bytes: u64,
    files: u64,
    /// The files that have begun to arrive, and are not yet whole.
    unfinished_files: u64,
}

impl Upload {
    pub(super) fn new(
        root: &Path,
        corpus: String,
        options: UploadOptions,
        limits: UploadLimits,
    ) -> crate::Result<Upload> {
        let id = random_id()?;
        let folder = root.join(UPLOADS).join(&id);
        fs::create_dir_all(&folder).map_err(Error::io(&folder))?;
        let state = Mutex::new(State {
            stage: Stage::Receiving,
            progress_before: (0, 0),
            bytes: 0,
            files: 0,
            unfinished_files: 0,
        });
        Ok(Upload { id, corpus, options, folder, monitor: Monitor::default(), limits, state })
    }

    /// The stage, with the units of its work that are done and those that are known so far.
    pub fn progress(&self) -> (Stage, u64, u64) {
        let state = locked(&self.state);
        let ((done, total), before) = (self.monitor.progress(), state.progress_before);
        (state.stage.clone(), done - before.0, total - before.1)
    }

    pub(super) fn is_building(&self) -> bool {
        let stage = &locked(&self.state).stage;
        matches!(stage, Stage::Learning | Stage::Reading | Stage::FindingRelations)
    }

    pub(super) fn enter(&self, stage: Stage) {
        let mut state = locked(&self.state);
        (state.stage, state.progress_before) = (stage, self.monitor.progress());
    }

    /// Takes no more files, so that the build can begin.
    pub(super) fn close(&self) -> LibraryResult<()> {
        let mut state = locked(&self.state);
        state.check_receiving()?;
        if state.unfinished_files > 0 {
            return Err(LibraryError::Conflict("a file is still arriving".into()));
        }
        state.stage = Stage::Reading;
        Ok(())
    }

    /// A build stops soon after this, and then cleans up by itself.
    pub fn cancel(&self) {
        self.monitor.stop();
        let mut state = locked(&self.state);
        if matches!(state.stage, Stage::Receiving) {
            state.stage = Stage::Cancelled;
            self.remove_files_if_cancelled(&state);
        }
    }

    /// It waits for the last open file, which Windows would not remove.
    fn remove_files_if_cancelled(&self, state: &State) {
        if matches!(state.stage, Stage::Cancelled) && state.unfinished_files == 0 {
            let _ = fs::remove_dir_all(&self.folder);
        }
    }

    /// Begins a file. `announced_bytes` lets one that is past the limit be refused before it is sent.
    pub fn receive(
        self: &Arc<Upload>,
        role: FileRole,
        name: &str,
        announced_bytes: u64,
    ) -> LibraryResult<IncomingFile> {
        let folder = if role == FileRole::Texts { TEXTS } else { TABLES };
        let path = self.folder.join(folder).join(relative_path(name)?);
        let mut state = locked(&self.state);
        state.check_receiving()?;
        self.limits.check(state.bytes.saturating_add(announced_bytes), state.files + 1)?;
        let created =
            fs::create_dir_all(path.with_file_name("")).and_then(|()| File::create_new(&path));
        let file = created.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists | ErrorKind::NotADirectory => {
                Error::Invalid(format!("the upload already has a file or folder like `{name}`"))
            }
            _ => Error::io(&path)(error),
        })?;
        state.files += 1;
        state.unfinished_files += 1;
        Ok(IncomingFile { upload: self.clone(), path, file: Some(file), bytes: 0, is_whole: false })
    }
}

impl State {
    fn check_receiving(&self) -> LibraryResult<()> {
        match self.stage {
            Stage::Receiving => Ok(()),
            Stage::Cancelled => Err(LibraryError::NoSuchUpload),
            _ => Err(LibraryError::Conflict("the build of this upload has begun".into())),
        }
    }
}

/// A file that is being written. It is removed if this is dropped before [`IncomingFile::finish`].
pub(crate) struct IncomingFile {
    upload: Arc<Upload>,
    path: PathBuf,
    /// `None` only while this is dropped, since the file must be closed before it is removed.
    file: Option<File>,
    bytes: u64,
    is_whole: bool,
}

impl IncomingFile {
    pub fn write(&mut self, bytes: &[u8]) -> LibraryResult<()> {
        let mut state = locked(&self.upload.state);
        state.check_receiving()?;
        self.upload.limits.check(state.bytes + bytes.len() as u64, state.files)?;
        state.bytes += bytes.len() as u64;
        self.bytes += bytes.len() as u64;
        drop(state);
        if let Some(file) = &mut self.file {
            file.write_all(bytes).map_err(Error::io(&self.path))?;
        }
        Ok(())
    }

    pub fn finish(mut self) {
        self.is_whole = true;
    }
}

impl Drop for IncomingFile {
    fn drop(&mut self) {
        self.file = None;
        let mut state = locked(&self.upload.state);
        if !self.is_whole {
            let _ = fs::remove_file(&self.path);
            state.bytes -= self.bytes;
            state.files -= 1;
        }
        state.unfinished_files -= 1;
        self.upload.remove_files_if_cancelled(&state);
    }
}
