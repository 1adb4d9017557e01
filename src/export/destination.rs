//! Where an export goes. Files get their names only once all of them are whole.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::ExportFormat;
use crate::error::{Error, Result};
use crate::support::disk::{SystemDisk, sync_if_supported};

const FILE_PREFIX: &str = "bncx-";

pub(super) struct Destination {
    place: Sink,
    extension: &'static str,
    written: Vec<TempPath>,
    /// False once the file system has turned out to lack sync.
    pub is_synced: bool,
}

enum Sink {
    StandardOutput,
    /// A pipe or a device, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
    Folder {
        path: PathBuf,
        is_new: bool,
    },
}

impl Destination {
    pub fn new(target: ExportFormat, output: Option<&Path>) -> Result<Destination> {
        let extension = match target {
            ExportFormat::Vrt => "vrt",
            ExportFormat::Conllu => "conllu",
            ExportFormat::Parquet => "parquet",
            ExportFormat::Text => "txt",
        };
        let place = match output.filter(|&path| path != "-") {
            None if target == ExportFormat::Parquet && io::stdout().is_terminal() => {
                return Err(Error::Invalid(
                    "Parquet is no text for a terminal; name a file with the option `output`"
                        .into(),
                ));
            }
            None => Sink::StandardOutput,
            Some(path) => Sink::at(path, target)?,
        };
        Ok(Destination { place, extension, written: Vec::new(), is_synced: true })
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.place, Sink::Folder { .. })
    }

    /// `write` returns how reading the index went, and how writing went.
    pub fn write_file(
        &mut self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> (Result<()>, io::Result<()>),
    ) -> Result<()> {
        let finish = |path: &Path, out: &mut (dyn Write + Send)| {
            let (read, written) = write(out);
            written.and_then(|()| out.flush()).map_err(Error::io(path)).and(read)
        };
        let (path, folder) = match &self.place {
            Sink::StandardOutput => {
                return finish(Path::new("standard output"), &mut io::stdout());
            }
            Sink::Stream(path) => {
                return finish(path, &mut File::create(path).map_err(Error::io(path))?);
            }
            Sink::File(path) => (path, path.parent().unwrap_or(Path::new(""))),
            Sink::Folder { path, .. } => (path, path.as_path()),
        };
        let made = tempfile::Builder::new()
            .prefix(".bncx-export-")
            .make_in(folder, |path| File::create_new(path));
        let (mut file, temporary) =
            made.map_err(|error| Error::io(path)(error.kind().into()))?.into_parts();
        finish(path, &mut file)?;
        self.is_synced &= sync_if_supported(&SystemDisk, &file).map_err(Error::io(path))?;
        self.written.push(temporary);
        Ok(())
    }

    pub fn commit(mut self) -> Result<()> {
        let mut paths = Vec::new();
        for (number, temporary) in std::mem::take(&mut self.written).into_iter().enumerate() {
            let path = match &self.place {
                Sink::Folder { path, .. } => {
                    path.join(format!("{FILE_PREFIX}{number:05}.{}", self.extension))
                }
                Sink::File(path) | Sink::Stream(path) => path.clone(),
                Sink::StandardOutput => continue,
            };
            temporary.persist(&path).map_err(|failure| Error::io(&path)(failure.error))?;
            paths.push(path);
        }
        // Files of an earlier, longer export would be read as part of this one.
        let Sink::Folder { path: folder, .. } = &self.place else { return Ok(()) };
        for entry in fs::read_dir(folder).map_err(Error::io(folder))? {
            let path = entry.map_err(Error::io(folder))?.path();
            if self.is_numbered_file(&path) && !paths.contains(&path) {
                fs::remove_file(&path).map_err(Error::io(&path))?;
            }
        }
        Ok(())
    }

    fn is_numbered_file(&self, path: &Path) -> bool {
        let number = path.file_stem().and_then(|stem| stem.to_str()?.strip_prefix(FILE_PREFIX));
        path.extension().is_some_and(|extension| extension == self.extension)
            && number.is_some_and(|number| {
                number.len() == 5 && number.bytes().all(|byte| byte.is_ascii_digit())
            })
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        self.written.clear();
        if let Sink::Folder { path, is_new: true } = &self.place {
            // This fails, as it should, if the export has put files there.
            let _ = fs::remove_dir(path);
        }
    }
}

impl Sink {
    fn at(path: &Path, target: ExportFormat) -> Result<Sink> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => {
                Ok(Sink::Folder { path: path.to_owned(), is_new: false })
            }
            Ok(found) if found.is_file() => {
                crate::input::paths::canonical(path).map(Sink::File).map_err(Error::io(path))
            }
            Ok(_) => Ok(Sink::Stream(path.to_owned())),
            Err(_)
                if path.to_string_lossy().ends_with(std::path::is_separator)
                    || target == ExportFormat::Parquet && path.extension().is_none() =>
            {
                fs::create_dir_all(path).map_err(Error::io(path))?;
                Ok(Sink::Folder { path: path.to_owned(), is_new: true })
            }
            Err(_) if path.parent().is_some_and(|folder| folder != "" && !folder.is_dir()) => Err(
                Error::Invalid(format!("cannot write {}: there is no such folder", path.display())),
            ),
            Err(_) => Ok(Sink::File(path.to_owned())),
        }
    }
}
