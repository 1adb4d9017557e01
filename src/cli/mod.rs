//! The command line: arguments in, presentation out.

mod account;
mod bench;
mod check;
mod console;
mod export;
mod generate;
mod index;
mod info;
mod present;
#[cfg(feature = "serve")]
mod serve;
mod verify;
mod view;

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::error::{Error, Result};
use crate::views::{Format, Page, TagsOptions, View};
use console::Console;

const EXAMPLES: &str = "\
Examples:
  bncx index BNC/Texts
  bncx query --hw want
  bncx collocates --hw tea --by hw

Exit status: 0 done; 1 done, but some input was left out or failed a check; 2 not done.";

/// Index and query the British National Corpus and TEI texts
#[derive(Parser)]
#[command(name = "bncx", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Everywhere")]
struct Common {
    /// The folder of the index
    #[arg(
        short,
        long,
        global = true,
        value_name = "DIR",
        env = "BNCX_INDEX",
        default_value = "bncx-index",
        hide_env_values = true
    )]
    index: PathBuf,
    /// How results are written
    #[arg(long, global = true, value_enum, default_value = "table")]
    format: Format,
    #[command(flatten)]
    page: Page,
    /// The threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no progress, summary or notes
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Build an index from files, folders and zips
    Index(index::IndexOptions),
    /// Describe the index: its sizes, attributes and metadata
    #[command(after_help = "Examples:\n  bncx info\n  bncx info --format json")]
    Info,
    #[command(flatten)]
    View(Box<View>),
    /// Explain the C5 tagset
    Tags(TagsOptions),
    /// Serve a web page and a JSON API for the index
    #[cfg(feature = "serve")]
    Serve(serve::ServeOptions),
    /// Write the corpus, or a part, in another tool's format
    Export(export::ExportOptions),
    /// Validate files without indexing them
    Check(check::CheckOptions),
    /// Drop texts from the index
    Remove(index::RemoveOptions),
    /// Take other indexes into the index
    Merge(index::MergeOptions),
    /// Check every stored byte of the index
    #[command(after_help = "Example:\n  bncx verify --index bnc")]
    Verify,
    /// Write a synthetic corpus in the shape of the BNC
    Generate(generate::GenerateOptions),
    /// Measure how fast this machine indexes and queries
    Bench(bench::BenchOptions),
    /// Print the script that completes bncx's arguments in a shell
    #[command(
        after_help = "Example:\n  bncx completions bash > ~/.local/share/bash-completion/completions/bncx"
    )]
    Completions { shell: clap_complete::Shell },
}

/// How a command that did its work ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done,
    /// Some input was left out, or failed a check.
    DoneWithFaults,
}

/// Runs the program on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    crate::input::exit_if_a_mapped_file_shrinks();
    let console = Console::new(common.quiet);
    match set_threads(common.threads).and_then(|()| run(command, &common, &console)) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::DoneWithFaults) => ExitCode::from(1),
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            console.error(&error);
            ExitCode::from(2)
        }
    }
}

fn set_threads(threads: Option<u16>) -> Result<()> {
    let Some(threads) = threads else { return Ok(()) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    pool.map_err(|error| Error::Invalid(format!("cannot start {threads} threads: {error}")))
}

fn run(command: Command, common: &Common, console: &Console) -> Result<Outcome> {
    match command {
        Command::Index(options) => options.run(common, console),
        Command::Info => info::run(common, console),
        Command::View(view) => view::run(&view, common, console),
        Command::Tags(options) => {
            view::present(common, console, present::Shape::WholeTable, |out| options.run(out))
        }
        #[cfg(feature = "serve")]
        Command::Serve(options) => options.run(common, console),
        Command::Export(options) => options.run(common, console),
        Command::Check(options) => options.run(common, console),
        Command::Remove(options) => options.run(common, console),
        Command::Merge(options) => options.run(common, console),
        Command::Verify => verify::run(common, console),
        Command::Generate(options) => options.run(console),
        Command::Bench(options) => options.run(common, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bncx", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| Outcome::Done)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_help_has_an_example() {
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(
                examples.contains(&format!("  bncx {}", command.get_name())),
                "{}",
                command.get_name()
            );
        }
    }
}
