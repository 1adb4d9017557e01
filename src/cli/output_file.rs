//! `-o FILE` for a command that gives rows: the file's format, and the files that it may not be.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, ValueHint};

use super::Common;
use super::console::Console;
use crate::error::Result;
use crate::export::{STANDARD_OUTPUT, check_ending, format_named_by, refusal, refuse_if_read_by};
use crate::index::Index;
use crate::input::paths::FileIdentity;
use crate::ops::framework::parameters::Options;
use crate::output::Format;

const NAME: &str = "output";

pub(super) fn argument() -> Arg {
    Arg::new(NAME)
        .long(NAME)
        .short('o')
        .value_name("FILE")
        .value_hint(ValueHint::FilePath)
        .value_parser(clap::value_parser!(PathBuf))
        .help("Write the result to this file, in the format that its ending names: .csv, .tsv, .json, .jsonl or .xlsx")
        .help_heading(super::OUTPUT_HEADING)
}

impl Common {
    /// Takes the file, and from its name the format if none was given.
    pub(super) fn take_output(
        &mut self,
        given: &ArgMatches,
        operation: &mut dyn Options,
        console: &Console,
    ) -> Result<()> {
        let Some(path) = given.get_one::<PathBuf>(NAME).filter(|path| *path != STANDARD_OUTPUT)
        else {
            return Ok(());
        };
        refuse_inputs(path, operation)?;
        if given.value_source("format") == Some(ValueSource::CommandLine) {
            console.notes(check_ending(path, self.format.name())?.map(|note| note.message));
        } else if let Some(named) = format_named_by(path) {
            self.format = Format::named(named).ok_or_else(|| {
                let cause = format!(
                    "its ending names the format {named}, and this command writes csv, tsv, json, jsonl and xlsx"
                );
                refusal(path, &cause)
            })?;
        } else {
            let ending = path.extension().unwrap_or_default().to_string_lossy();
            self.format = Format::named(&ending).unwrap_or(Format::Tsv);
        }
        self.output = Some(path.clone());
        Ok(())
    }
}

/// Refuses a file that one of the operation's options names, or that another index is made from.
fn refuse_inputs(path: &Path, operation: &mut dyn Options) -> Result<()> {
    let Some(output) = FileIdentity::of(path) else { return Ok(()) };
    for (parameter, signature) in operation.parameters() {
        let (true, Some(input)) = (signature.is_path, signature.default) else { continue };
        if FileIdentity::of(Path::new(&input)).as_ref() == Some(&output) {
            let cause = format!(
                "the option `{}` reads that file, and what it holds would be lost. Write to another file",
                parameter.name()
            );
            return Err(refusal(path, &cause));
        }
        if let Ok(index) = Index::open(&input) {
            refuse_if_read_by(&index, path)?;
        }
    }
    Ok(())
}
