//! `bncx export`

use std::path::PathBuf;

use super::console::{Console, Units};
use super::view::open_index;
use super::{Common, Outcome};
use crate::error::{Error, Result};
use crate::export::{Target, export};
use crate::views::{PartOptions, counted};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bncx export --to parquet -o bnc.parquet\n  bncx export --to vrt -o bnc.vrt\n  bncx export --to conllu --where mode=spoken -o spoken.conllu"
)]
pub(super) struct ExportOptions {
    /// The format to write
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
    /// A file, or a folder to get a file for each segment [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    part: PartOptions,
}

impl ExportOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Outcome> {
        if common.page.limit.is_some() || common.page.offset > 0 {
            return Err(Error::Invalid(
                "export takes no --limit or --offset; choose a part with --where".into(),
            ));
        }
        let index = open_index(common, console)?;
        let (part, notes) = self.part.choose(&index)?;
        console.notes(&notes);
        let work = || export(&index, &part, self.to, self.output.as_deref());
        let done =
            if self.output.is_some() { console.with_progress(Units::Work, work) } else { work() }?;
        let files =
            if done.files > 1 { format!(" in {} files", done.files) } else { String::new() };
        console.say(&format!(
            "Exported {} of {}{files}",
            counted(done.tokens, "token"),
            counted(done.texts, "text")
        ));
        console.notes(&done.notes);
        if let Some(declaration) = done.declaration {
            console.say(&format!(
                "To encode it: cwb-encode -d DATA -R REGISTRY/NAME -f FILE {declaration}"
            ));
        }
        Ok(Outcome::Done)
    }
}
