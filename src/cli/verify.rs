//! `bncx verify`

use super::console::Console;
use super::index::size_in_bytes;
use super::present::Shape;
use super::view::present;
use super::{Common, Completion};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::output::{Column, Format, counted};

pub(super) fn run(common: &Common, console: &Console) -> Result<Completion> {
    let damage = Index::verify(&common.index)?;
    if common.format == Format::Table {
        damage.iter().for_each(|error| console.error(error));
    } else {
        present(common, console, Shape::WholeTable, |out| {
            out.list(Column::plain(["path", "cause"]), damage.len(), |row| {
                let (path, cause) = match &damage[row] {
                    Error::Damaged { path, cause } => (path, cause.clone()),
                    Error::Io { path, source } => (path, source.to_string()),
                    other => (&common.index, other.to_string()),
                };
                Ok(vec![path.display().to_string().into(), cause.into()])
            })
        })?;
    }
    if !damage.is_empty() {
        console.say(&format!("{} failed the check", counted(damage.len() as u64, "file")));
        return Ok(Completion::DoneWithFaults);
    }
    let bytes = size_in_bytes(Index::open(&common.index)?.bytes());
    console.say(&format!(
        "{} is whole: all its {bytes} match their checksums",
        common.index.display()
    ));
    Ok(Completion::Done)
}
