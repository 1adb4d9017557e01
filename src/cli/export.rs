//! `bncx export`

use super::console::{Console, Units};
use super::view::open_index;
use super::{Common, Completion};
use crate::error::{Error, Result};
use crate::ops::Export;
use crate::output::counted;

pub(super) fn run(options: &Export, common: &Common, console: &Console) -> Result<Completion> {
    if common.limit.is_some() || common.offset > 0 {
        return Err(Error::Invalid(
            "export takes no --limit or --offset; choose a subcorpus with --where".into(),
        ));
    }
    let index = open_index(common, console)?;
    let work = || index.export(options);
    let done =
        if options.output.is_some() { console.with_progress(Units::Work, work) } else { work() }?;
    let files = if done.files > 1 { format!(" in {} files", done.files) } else { String::new() };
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
    Ok(Completion::Done)
}
