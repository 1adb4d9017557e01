//! The command line: arguments in, presentation out.

mod account;
#[cfg(feature = "serve")]
mod app;
mod bench;
mod check;
mod console;
mod export;
mod generate;
mod index;
mod info;
mod input;
mod operations;
mod output_file;
mod present;
#[cfg(feature = "serve")]
mod serve;
mod slips;
mod tagger;
mod verify;
mod view;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::TypedValueParser;
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser};

use crate::error::{Error, Result};
use crate::ops::framework::parameters::Scalar;
use crate::ops::{CATALOG, ColumnOrder, Export, Tags};
use crate::output::{Format, Page, Term, escape_controls, for_shell, rephrase};
use console::Console;

const EXAMPLES: &str = "\
Examples:
  bncx index BNC/Texts
  bncx query --lemma want --where mode=spoken
  bncx collocates --lemma tea --by lemma

`bncx COMMAND --help` lists a command's options, with examples.
Exit status: 0 success; 1 finished, but some input was left out or failed a check; 2 failure.";

const OUTPUT_HEADING: &str = "Output";

/// Index and search the British National Corpus, TEI, treebanks and your own texts
#[derive(Parser)]
#[command(name = "bncx", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(next_help_heading = "General options")]
struct Common {
    /// The folder that holds the index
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
    /// The format of the results
    #[arg(long, global = true, default_value = "table", value_parser = format_parser())]
    #[arg(help_heading = OUTPUT_HEADING)]
    format: Format,
    /// Give at most N rows [default: one page in the terminal's table, all in other formats]
    #[arg(long, global = true, value_name = "N")]
    #[arg(help_heading = OUTPUT_HEADING)]
    limit: Option<u64>,
    /// Skip the first N rows
    #[arg(long, global = true, value_name = "N", default_value_t = 0, hide_default_value = true)]
    #[arg(help_heading = OUTPUT_HEADING)]
    offset: u64,
    /// Sort the rows by this column; COLUMN:desc puts the highest first
    #[arg(long, global = true, value_name = "COLUMN", value_parser = ColumnOrder::parse)]
    #[arg(help_heading = OUTPUT_HEADING)]
    order_by: Option<ColumnOrder>,
    /// The number of threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no progress, summary or notes
    #[arg(short, long, global = true)]
    quiet: bool,
    /// Print the query's plan, and the time of each stage
    #[arg(long, global = true)]
    verbose: bool,
    #[arg(skip)]
    output: Option<PathBuf>,
    /// The command, quoted so that it could be typed again.
    #[arg(skip)]
    command_line: String,
}

impl Common {
    fn page(&self) -> Page {
        Page { limit: self.limit, offset: self.offset }
    }
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = clap::builder::PossibleValuesParser::new(Format::NAMES.map(|(name, _)| name));
    names.map(|name| Format::named(&name).unwrap_or(Format::Table))
}

/// The commands that are more than one operation of the library.
#[derive(clap::Subcommand)]
enum Command {
    /// Build an index from files, folders and zips
    Index(index::IndexOptions),
    /// Describe the index: its size, token attributes and metadata keys
    #[command(after_help = "Examples:\n  bncx info\n  bncx info --format json")]
    Info,

    /// Serve a web page and a JSON API for the index
    #[cfg(feature = "serve")]
    Serve(serve::ServeOptions),
    /// Open your library of corpora in a browser, where files are added by drag and drop
    #[cfg(feature = "serve")]
    App(app::AppOptions),

    /// Check corpus files for faults, without indexing them
    Check(check::CheckOptions),
    /// Remove texts from the index
    Remove(index::RemoveOptions),
    /// Merge other indexes into the index
    Merge(index::MergeOptions),
    /// Convert an older index to the current format, without its source files
    #[command(after_help = "Example:\n  bncx upgrade --index bnc")]
    Upgrade,
    /// Check the index for damage, by its checksums
    #[command(after_help = "Example:\n  bncx verify --index bnc")]
    Verify,
    /// Write a synthetic corpus in the shape of the BNC
    Generate(generate::GenerateOptions),
    /// Measure how fast this machine indexes and queries
    Bench(bench::BenchOptions),
    /// Print a script that lets a shell complete bncx's commands and options
    #[command(
        after_help = "Example:\n  bncx completions bash > ~/.local/share/bash-completion/completions/bncx"
    )]
    Completions {
        /// The shell to write the script for
        shell: clap_complete::Shell,
    },
}

/// How a command that did its work ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Completion {
    Done,
    /// Some input was left out, or failed a check.
    DoneWithFaults,
}

/// Runs the program on this process's arguments.
pub fn run_command_line() -> ExitCode {
    #[cfg(feature = "serve")]
    if std::env::args_os().len() == 1 && app::was_double_clicked() {
        let status = run_with(["bncx".into(), "app".into()]);
        if status != ExitCode::SUCCESS {
            app::wait_for_enter();
        }
        return status;
    }
    run_with(std::env::args_os())
}

fn operation_command(
    &(name, new): &(&'static str, fn() -> Box<dyn crate::ops::AnyOperation>),
) -> clap::Command {
    operations::command(name, &mut *new()).arg(output_file::argument())
}

/// Making the whole grammar takes as long as a small query. So if the first argument names an operation, the
/// arguments are first tried on a grammar that has only that one. Help and errors come from the whole grammar.
fn parse(arguments: &[std::ffi::OsString]) -> std::result::Result<ArgMatches, clap::Error> {
    if let Some(operation) =
        CATALOG.iter().find(|(name, _)| arguments.get(1).is_some_and(|first| first == name))
        && let Ok(matches) = Common::augment_args(clap::Command::new("bncx"))
            .subcommand(operation_command(operation))
            .try_get_matches_from(arguments)
    {
        return Ok(matches);
    }
    grammar().try_get_matches_from(arguments)
}

/// Every command, in the order in which a user meets them.
fn grammar() -> clap::Command {
    let mut asking: Vec<_> = CATALOG.iter().map(operation_command).collect();
    asking.extend([
        operations::command("tags", &mut Tags::default()),
        operations::command("export", &mut Export::default()),
        tagger::command(),
    ]);
    let own = Arguments::command().mut_subcommands(|command| {
        let order = match command.get_name() {
            "app" => 0,
            "index" | "info" => 1,
            _ => command.get_display_order() + 100,
        };
        command.display_order(order)
    });
    own.subcommands((2..).zip(asking).map(|(order, command)| command.display_order(order)))
}

/// A message of the library, with its options as flags and its operations as commands.
fn in_command_terms(message: &str) -> String {
    rephrase(message, |term| match term {
        Term::Option { name, value: None } => format!("--{name}"),
        Term::Option { name, value: Some(value) } => format!("--{name} {}", for_shell(value)),
        Term::Operation(name) => format!("`bncx {name}`"),
        Term::Query(query) => format!("`bncx query {}`", for_shell(query)),
    })
}

pub(crate) fn run_with(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let arguments: Vec<_> = arguments.into_iter().collect();
    let matches = match parse(&arguments) {
        Ok(matches) => matches,
        Err(error) => {
            let is_readable = |words: &[String]| grammar().try_get_matches_from(words).is_ok();
            let Some(message) = slips::explain(&error, &arguments, is_readable) else {
                error.exit()
            };
            Console::new(false).say(&format!("error: {message}"));
            return ExitCode::from(2);
        }
    };
    let mut common = Common::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    common.command_line = arguments
        .iter()
        .skip(1)
        .fold("bncx".into(), |line, word| line + " " + &for_shell(&word.to_string_lossy()));
    if common.verbose {
        let mut logger = env_logger::Builder::new();
        logger.filter_module("bncx", log::LevelFilter::Debug);
        logger
            .format(|out, record| {
                writeln!(out, "{}", escape_controls(&record.args().to_string(), ""))
            })
            .init();
    }
    crate::input::exit_if_a_mapped_file_shrinks();
    // A server runs for hours, and should give back what one large request took.
    if !matches!(matches.subcommand_name(), Some("serve" | "app")) {
        crate::support::heap::keep_freed_memory();
    }
    let console = Console::new(common.quiet);
    match set_threads(common.threads).and_then(|()| run(&matches, &mut common, &console)) {
        Ok(Completion::Done) => ExitCode::SUCCESS,
        Ok(Completion::DoneWithFaults) => ExitCode::from(1),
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

fn run(matches: &ArgMatches, common: &mut Common, console: &Console) -> Result<Completion> {
    let (name, given) = matches.subcommand().expect("a command is required");
    if let Some((_, new)) = CATALOG.iter().find(|(known, _)| *known == name) {
        let mut operation = new();
        operations::fill(&mut *operation, given)?;
        common.take_output(given, &mut *operation, console)?;
        return view::run(&*operation, operations::shape(name), common, console);
    }
    match name {
        "tags" => {
            let mut tags = Tags::default();
            operations::fill(&mut tags, given)?;
            view::present(common, console, operations::shape(name), |out| tags.tabulate(out))
        }
        "tagger" => tagger::run(given, common, console),
        "export" => {
            let mut options = Export::default();
            operations::fill(&mut options, given)?;
            export::run(&options, common, console)
        }
        _ => run_own(
            Command::from_arg_matches(matches).unwrap_or_else(|error| error.exit()),
            common,
            console,
        ),
    }
}

fn run_own(command: Command, common: &Common, console: &Console) -> Result<Completion> {
    match command {
        Command::Index(options) => options.run(common, console),
        Command::Info => info::run(common, console),

        #[cfg(feature = "serve")]
        Command::Serve(options) => options.run(common, console),
        #[cfg(feature = "serve")]
        Command::App(options) => options.run(console),

        Command::Check(options) => options.run(common, console),
        Command::Remove(options) => options.run(common, console),
        Command::Merge(options) => options.run(common, console),
        Command::Upgrade => index::upgrade(common, console),
        Command::Verify => verify::run(common, console),
        Command::Generate(options) => options.run(console),
        Command::Bench(options) => options.run(common, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut grammar(), "bncx", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| Completion::Done)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn help_lists_the_common_options_first() {
        let mut grammar = grammar();
        grammar.build();
        let help = grammar.find_subcommand_mut("keywords").unwrap().render_help().to_string();
        let places =
            ["--against <", "--hw <", "--where <", "--min-count <", "--sample <", "--then <"]
                .map(|option| help.find(option).expect(option));
        assert!(places.is_sorted(), "{help}");
    }

    #[test]
    fn every_help_has_an_example() {
        grammar().debug_assert();
        for command in grammar().get_subcommands() {
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(
                examples.contains(&format!("  bncx {}", command.get_name())),
                "{}",
                command.get_name()
            );
        }
    }
}
