//! `bncx tagger train` and `bncx tagger test`

use clap::{ArgMatches, Command};

use super::console::{Console, Units};
use super::index::size_in_bytes;
use super::present::Shape;
use super::{Common, Completion, operations, view};
use crate::error::Result;
use crate::export::STANDARD_OUTPUT;
use crate::ops::{TestTagger, TrainTagger};
use crate::output::{Format, counted};

const EXAMPLES: &str = "\
Examples:
  bncx tagger train -o c5.model
  bncx tagger train --where mode=written -o written.model
  bncx tagger test written.model --where mode=spoken";

pub(super) fn command() -> Command {
    let train = operations::command("train", &mut TrainTagger::default());
    let test = operations::command("test", &mut TestTagger::default());
    Command::new("tagger")
        .about("Train a part-of-speech tagger on the index, or test one against it")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([train, test].map(|command| command.after_help(EXAMPLES)))
}

pub(super) fn run(matches: &ArgMatches, common: &Common, console: &Console) -> Result<Completion> {
    let (name, given) = matches.subcommand().expect("a command is required");
    if name == "test" {
        let mut options = TestTagger::default();
        operations::fill(&mut options, given)?;
        return view::run(&options, Shape::WholeTable, common, console);
    }
    let mut options = TrainTagger::default();
    operations::fill(&mut options, given)?;
    let index = view::open_index(common, console)?;
    let model = console.with_progress(Units::Work, || index.train_tagger(&options))?;
    if common.format != Format::Table && options.output.as_os_str() != STANDARD_OUTPUT {
        view::present(common, console, Shape::WholeTable, |out| model.tabulate(out))?;
    }
    console.say(&format!(
        "Learnt the model {} from {} of {}, and wrote {} to {}",
        model.id,
        counted(model.tokens, "token"),
        counted(model.texts, "text"),
        size_in_bytes(model.bytes),
        options.output.display()
    ));
    console.notes(&model.notes);
    Ok(Completion::Done)
}
