//! The commands that write to an index: `index`, `remove`, `merge` and `upgrade`.

use std::path::PathBuf;

use super::console::{Console, Units};
use super::view::present;
use super::{Common, Completion, for_shell};
use crate::corpus::WORD;
use crate::error::Result;
use crate::index::roles::{LEMMA, Role, WordClass};
use crate::index::{BuildReport, Builder, Index};
use crate::ops::Summary;
use crate::output::{Cell, Column, Format, counted, escape_controls, grouped};

const ADDITIONS: &str = "Adding metadata and annotation";

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bncx index data-sample\n  bncx index 2554.zip --index bnc\n  bncx index essays --metadata essays.csv --tagger c5.model\n  bncx index --update\n  bncx index --update more-texts"
)]
pub(super) struct IndexOptions {
    /// Files of BNC XML, TEI, plain text, Markdown, vertical text or CoNLL-U, and folders or zips that hold them
    #[arg(required_unless_present = "update", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Update the existing index with its new and changed files and tables. Any paths and options that you give are remembered for later updates
    #[arg(long)]
    update: bool,
    /// With --update, remove an option (such as encoding, metadata or tagger), a table, a file or a folder from the index
    #[arg(long, value_name = "NAME", requires = "update")]
    forget: Vec<String>,
    /// Write no index if any file cannot be read
    #[arg(long)]
    strict: bool,
    /// Add metadata to the texts from an Excel, CSV or TSV table whose first column is each text's id or file name
    #[arg(long, value_name = "TABLE", help_heading = ADDITIONS)]
    metadata: Vec<PathBuf>,
    /// Add metadata to the speakers from a table whose first column is each speaker's id
    #[arg(long, value_name = "TABLE", help_heading = ADDITIONS)]
    speakers: Vec<PathBuf>,
    /// Tokenise, tag and lemmatise untagged English as in the BNC, with a model from `bncx tagger train`
    #[arg(long, value_name = "FILE", help_heading = ADDITIONS)]
    tagger: Option<PathBuf>,
    /// Store grammatical relations, which speeds up word sketches, the thesaurus and dependency queries
    #[arg(long, help_heading = ADDITIONS)]
    relations: bool,
    /// Find relations with this sketch grammar, in Sketch Engine's format, in place of the built-in one for English
    #[arg(long, value_name = "FILE", help_heading = ADDITIONS)]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    input: super::input::InputArguments,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  bncx remove A00 A01")]
pub(super) struct RemoveOptions {
    /// The ids of the texts; `bncx texts` lists them
    #[arg(required = true, value_name = "TEXT")]
    texts: Vec<String>,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  bncx merge part-1 part-2 --index whole")]
pub(super) struct MergeOptions {
    /// The folders of the indexes to merge in, which are not changed
    #[arg(required = true, value_name = "INDEX")]
    indexes: Vec<PathBuf>,
}

impl IndexOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Completion> {
        let (outcome, index) = write(common, console, |builder| {
            let builder = self.metadata.iter().fold(
                builder.strict(self.strict).input(self.input.options()),
                Builder::metadata_table,
            );
            let builder = self.speakers.iter().fold(builder, Builder::speaker_table);
            let builder = self.tagger.iter().fold(builder, Builder::tagger);
            let builder =
                self.grammar.iter().fold(builder.relations(self.relations), Builder::grammar);
            let builder = self.forget.iter().fold(builder, Builder::forget);
            if self.update { builder.update(&self.paths) } else { builder.build(&self.paths) }
        })?;
        console.account(&index.account()?);
        if !self.update {
            let place = if common.index.as_os_str() == "bncx-index" {
                String::new()
            } else {
                format!(" -i {}", for_shell(&common.index.to_string_lossy()))
            };
            console.say(
                &first_query(&index)?
                    .map(|query| format!("Try: bncx query {query}{place}"))
                    .unwrap_or_default(),
            );
        }
        Ok(outcome)
    }
}

impl RemoveOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Completion> {
        write(common, console, |builder| builder.remove(&self.texts)).map(|(outcome, _)| outcome)
    }
}

impl MergeOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Completion> {
        write(common, console, |builder| builder.merge(&self.indexes)).map(|(outcome, _)| outcome)
    }
}

pub(super) fn upgrade(common: &Common, console: &Console) -> Result<Completion> {
    write(common, console, |builder| builder.upgrade()).map(|(outcome, _)| outcome)
}

fn write(
    common: &Common,
    console: &Console,
    change: impl FnOnce(Builder) -> Result<BuildReport>,
) -> Result<(Completion, Index)> {
    let report = console.with_progress(Units::Bytes, || {
        change(Builder::new(&common.index).watched_by(&console.monitor))
    })?;
    console.problems(&report.problems);
    let index = Index::open(&common.index)?;
    let elements = index.element_counts();
    let [divs, heads] = ["div", "head"].map(|name| elements.get(name).copied().unwrap_or(0));
    if common.format != Format::Table {
        let sizes = [
            ("texts", index.text_count()),
            ("tokens", index.token_count()),
            ("divs", divs),
            ("heads", heads),
            ("bytes", index.bytes()),
        ];
        print_record(common, console, &sizes, &report)?;
    }
    let sizes = [
        counted(index.text_count(), "text"),
        counted(index.token_count(), "token"),
        counted(divs, "division"),
        counted(heads, "heading"),
    ];
    console.say(&format!(
        "{} holds {} in {}",
        common.index.display(),
        sizes.join(", "),
        size_in_bytes(index.bytes())
    ));
    console.say(&speed(&report));
    let left_alone = [
        (report.files_unchanged, "unchanged"),
        (report.files_passed_over, "passed over, as not being texts of the corpus"),
        (report.files_failed, "left out because of the errors above"),
    ];
    for (files, reason) in left_alone.into_iter().filter(|&(files, _)| files > 0) {
        console.say(&format!("{} {reason}", counted(files, "file")));
    }
    for (ids, reason) in [
        (&report.texts_kept, "kept though their files have gone or cannot be read"),
        (&report.texts_removed, "removed by hand, until an update names their files"),
        (&report.texts_dropped, "dropped"),
    ] {
        if !ids.is_empty() {
            console.say(&escape_controls(&format!("Texts {reason}: {}", listed(ids)), ""));
        }
    }
    Ok((if report.files_failed > 0 { Completion::DoneWithFaults } else { Completion::Done }, index))
}

fn listed(ids: &[String]) -> String {
    const MOST_LISTED: usize = 200;
    match ids.split_at_checked(MOST_LISTED) {
        Some((first, rest)) if !rest.is_empty() => {
            let more = grouped(rest.len() as u64);
            format!("{} and {more} more; --format json lists them all", first.join(", "))
        }
        _ => ids.join(", "),
    }
}

fn print_record(
    common: &Common,
    console: &Console,
    sizes: &[(&str, u64)],
    report: &BuildReport,
) -> Result<Completion> {
    let files = [
        ("files_read", report.files_read),
        ("files_failed", report.files_failed),
        ("files_passed_over", report.files_passed_over),
        ("files_unchanged", report.files_unchanged),
        ("bytes_read", report.bytes_read),
        ("tokens_read", report.tokens_read),
    ];
    let counts = || sizes.iter().chain(&files);
    present(common, console, super::present::Shape::WholeTable, |out| -> Result<Summary> {
        let lists = [
            ("texts_kept", &report.texts_kept),
            ("texts_removed", &report.texts_removed),
            ("texts_dropped", &report.texts_dropped),
        ];
        let mut fields = Vec::from_iter(counts().map(|&(name, count)| (name, Cell::from(count))));
        fields.push(("seconds", Cell::Number(report.elapsed.as_secs_f64())));
        fields.extend(lists.map(|(name, ids)| (name, Cell::Json(serde_json::json!(ids)))));
        let columns = Column::plain(fields.iter().map(|&(name, _)| name));
        out.list(columns, 1, |_| Ok(fields.iter().map(|(_, cell)| cell.clone()).collect()))
    })
}

fn speed(report: &BuildReport) -> String {
    let seconds = report.elapsed.as_secs_f64().max(1e-6);
    if report.files_read == 0 {
        return format!("Done in {seconds:.2} s");
    }
    let read = format!(
        "Read {}, {}, in {seconds:.2} s: {:.0} MB/s",
        counted(report.files_read, "file"),
        size_in_bytes(report.bytes_read),
        report.bytes_read as f64 / 1e6 / seconds
    );
    format!("{read}, {} tokens/s", grouped((report.tokens_read as f64 / seconds) as u64))
}

pub(super) fn size_in_bytes(bytes: u64) -> String {
    bytesize::ByteSize(bytes).display().si().to_string()
}

/// A query for a word that the corpus has often, and that is long enough to have a meaning.
fn first_query(index: &Index) -> Result<Option<String>> {
    const COMMONEST: usize = 2000;
    let Some(segment) = index.segments().first() else { return Ok(None) };
    let name = if segment.attribute_names().any(|name| name == LEMMA) { LEMMA } else { WORD };
    let values = segment.attribute(name)?;
    let classes = segment.attribute(Role::Class.column())?;
    let words = || {
        (0..segment.type_count().min(COMMONEST) as u32).filter(|&type_id| {
            values.of(type_id).len() > 3 && values.of(type_id).chars().all(char::is_alphabetic)
        })
    };
    let chosen = words()
        .find(|&type_id| {
            WordClass::named("N").is_some_and(|noun| noun.values.contains(&classes.of(type_id)))
        })
        .or_else(|| words().next());
    Ok(chosen.map(|type_id| format!("--{name} {}", values.of(type_id))))
}
