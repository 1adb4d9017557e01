//! Where an export goes: one file, or a folder of them. Files get their names only once all are whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::ExportFormat;
use super::endings::check_ending;
use super::output_file::{OutputFile, STANDARD_OUTPUT, refuse_if_read_by, refuse_inside_index};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::Note;

const FILE_PREFIX: &str = "bncx-";

pub(super) struct Destination<'a> {
    index: &'a Index,
    path: PathBuf,
    layout: Layout,
    extension: &'static str,
    written: Vec<OutputFile>,
    notes: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    File,
    Folder,
    /// A folder that this export made, and removes again if it fails.
    NewFolder,
}

impl<'a> Destination<'a> {
    pub fn new(
        index: &'a Index,
        format: ExportFormat,
        output: Option<&Path>,
    ) -> Result<Destination<'a>> {
        let extension = match format {
            ExportFormat::Vrt => "vrt",
            ExportFormat::Conllu => "conllu",
            ExportFormat::Parquet => "parquet",
            ExportFormat::Text => "txt",
            ExportFormat::Jsonl => "jsonl",
        };
        let path = output.unwrap_or(Path::new(STANDARD_OUTPUT));
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator)
            || format == ExportFormat::Parquet && path.extension().is_none();
        let layout = if path == STANDARD_OUTPUT {
            Layout::File
        } else if path.is_dir() {
            Layout::Folder
        } else if names_folder && !path.exists() {
            Layout::NewFolder
        } else {
            Layout::File
        };
        let mut notes = Vec::new();
        if layout == Layout::File {
            notes.extend(check_ending(path, extension)?);
        } else {
            refuse_inside_index(path, path)?;
            fs::create_dir_all(path).map_err(Error::io(path))?;
        }
        let destination = Destination {
            index,
            path: path.to_owned(),
            layout,
            extension,
            written: Vec::new(),
            notes,
        };
        for earlier in destination.numbered_files()? {
            refuse_if_read_by(index, &earlier)?;
        }
        Ok(destination)
    }

    pub fn is_folder(&self) -> bool {
        self.layout != Layout::File
    }

    /// `write` returns how reading the index went, and how writing went.
    pub fn write_file(
        &mut self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> (Result<()>, io::Result<()>),
    ) -> Result<()> {
        let path = match self.layout {
            Layout::File => self.path.clone(),
            _ => {
                self.path.join(format!("{FILE_PREFIX}{:05}.{}", self.written.len(), self.extension))
            }
        };
        let mut file = OutputFile::create(self.index, &path)?;
        if self.extension == "parquet" && file.is_terminal() {
            return Err(Error::Invalid(
                "Parquet cannot be written to a terminal; name a file with the option `output`"
                    .into(),
            ));
        }
        let (read, written) = write(&mut file);
        written.and_then(|()| file.flush()).map_err(Error::io(file.name())).and(read)?;
        if let Some(note) = file.sync()?.filter(|note| !self.notes.contains(note)) {
            self.notes.push(note);
        }
        self.written.push(file);
        Ok(())
    }

    /// Gives the files their names, and returns what should be said about them.
    pub fn commit(mut self) -> Result<Vec<Note>> {
        let mut paths = Vec::new();
        for file in std::mem::take(&mut self.written) {
            paths.push(file.name().to_owned());
            self.notes.extend(file.commit(self.index)?);
        }
        // Files of an earlier, longer export would be read as part of this one.
        for path in self.numbered_files()?.iter().filter(|path| !paths.contains(path)) {
            fs::remove_file(path).map_err(Error::io(path))?;
        }
        Ok(std::mem::take(&mut self.notes))
    }

    /// The files in the folder that are named as this export names its own.
    fn numbered_files(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        if !self.is_folder() {
            return Ok(paths);
        }
        for entry in fs::read_dir(&self.path).map_err(Error::io(&self.path))? {
            let path = entry.map_err(Error::io(&self.path))?.path();
            let number = path.file_stem().and_then(|stem| stem.to_str()?.strip_prefix(FILE_PREFIX));
            let is_numbered = number.is_some_and(|number| {
                number.len() == 5 && number.bytes().all(|byte| byte.is_ascii_digit())
            });
            if is_numbered && path.extension().is_some_and(|ending| ending == self.extension) {
                paths.push(path);
            }
        }
        Ok(paths)
    }
}

impl Drop for Destination<'_> {
    fn drop(&mut self) {
        self.written.clear();
        if self.layout == Layout::NewFolder {
            // This fails, as it should, if the export has put files there.
            let _ = fs::remove_dir(&self.path);
        }
    }
}
