//! `-o FILE`: a result goes to a file, which appears only when it is whole.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, ValueHint};
use tempfile::NamedTempFile;

use super::Common;
use crate::error::{Error, Result};
use crate::output::Format;

const NAME: &str = "output";

pub(super) fn argument() -> Arg {
    Arg::new(NAME)
        .long(NAME)
        .short('o')
        .value_name("FILE")
        .value_hint(ValueHint::FilePath)
        .value_parser(clap::value_parser!(PathBuf))
        .help("Write the result to this file; without --format, its ending says how")
}

impl Common {
    /// Takes the file, and from its name the format if none was given.
    pub(super) fn take_output(&mut self, given: &ArgMatches) -> Result<()> {
        let Some(path) = given.get_one::<PathBuf>(NAME) else { return Ok(()) };
        let table = given.try_get_raw("hits").ok().flatten().and_then(|mut values| values.next());
        if table.is_some_and(|table| {
            Path::new(table)
                .canonicalize()
                .is_ok_and(|table| path.canonicalize().is_ok_and(|path| path == table))
        }) {
            return Err(Error::Invalid(format!(
                "{} is the table of hits, and its codes would be lost. Write to another file",
                path.display()
            )));
        }
        if given.value_source("format") != Some(ValueSource::CommandLine) {
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            self.format = Format::named(&ending).unwrap_or(Format::Tsv);
        }
        self.output = Some(path.clone());
        Ok(())
    }
}

/// Gives `write` a file, which takes the place of `path` if all goes well.
pub(super) fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut std::fs::File) -> Result<T>,
) -> Result<T> {
    // A pipe or a device cannot be replaced.
    if path.exists() && !path.is_file() {
        return write(
            &mut std::fs::OpenOptions::new().write(true).open(path).map_err(Error::io(path))?,
        );
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike a temporary file's, its permissions are the usual ones.
    let draft = tempfile::Builder::new().make_in(folder, |draft| std::fs::File::create_new(draft));
    let mut draft: NamedTempFile = draft.map_err(Error::io(path))?;
    let result = write(draft.as_file_mut())?;
    draft.persist(path).map_err(|failure| Error::io(path)(failure.error))?;
    Ok(result)
}
