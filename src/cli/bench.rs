//! `bncx bench`

use std::path::{Path, PathBuf};
use std::time::Instant;

use rayon::prelude::*;

use super::console::Console;
use super::generate::parse_count;
use super::index::size_in_bytes;
use super::present::Shape;
use super::view::present;
use super::{Common, Completion};
use crate::error::{Error, Result};
use crate::index::{Builder, Index};
use crate::input::Source;
use crate::output::{Cell, Column, Look, Row, counted};
use crate::query::Query;
use crate::read::{InputOptions, TextReader, find_sources};

const QUERIES: [&str; 6] = [
    r#"[hw="time"]"#,
    r#"[c5="NN1"]"#,
    r#"[word=".*tion"]"#,
    r#""of" "the""#,
    r#"[c5="AJ0"] [c5="NN1"]"#,
    r#"[hw="take"] []{0,3} [hw="account"] within s"#,
];
/// The bytes that one scanner reads before it starts afresh, as a segment's does.
const SCAN_BYTES: u64 = 384 << 20;

/// It returns what it has counted.
type Work<'a> = &'a (dyn Fn() -> Result<u64> + Sync);

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bncx bench\n  bncx bench BNC/Texts --format json")]
pub(super) struct BenchOptions {
    /// The corpus to measure on [default: a generated one]
    path: Option<PathBuf>,
    /// The number of tokens in the generated corpus
    #[arg(long, value_name = "N", default_value = "10M", value_parser = parse_count, conflicts_with = "path")]
    tokens: u64,
    /// Measure only these stages
    #[arg(long, value_enum, value_delimiter = ',')]
    stage: Vec<Stage>,
    /// The runs of which each figure is the median
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Stage {
    /// Map the files and count `<`
    Floor,
    /// Read the markup into tokens and regions
    Scan,
    /// The whole build, committed to disk
    Build,
    /// Open the index, and count a query's hits
    Query,
}

impl BenchOptions {
    pub fn run(&self, common: &Common, console: &Console) -> Result<Completion> {
        let scratch = tempfile::Builder::new()
            .prefix("bncx-bench-")
            .tempdir()
            .map_err(Error::io(&std::env::temp_dir()))?;
        let corpus = self.path.clone().unwrap_or(scratch.path().join("corpus"));
        let index = scratch.path().join("index");
        if self.path.is_none() {
            console.say(&format!("Generating {}", counted(self.tokens, "token")));
            crate::generate::generate(&corpus, self.tokens, 0).map_err(Error::io(&corpus))?;
        }
        // This first build also warms the page cache.
        let report = Builder::new(&index).build(&[&corpus])?;
        console.problems(&report.problems);
        console.say(&format!(
            "Measuring on {}, {}",
            counted(report.tokens_read, "token"),
            size_in_bytes(report.bytes_read)
        ));
        let sources =
            find_sources(&[(&corpus, &InputOptions::default())], &Default::default())?.sources;
        let mut rows = Vec::<Row>::new();
        let work: [(Stage, &str, Work); 3] = [
            (Stage::Floor, "floor", &|| count_tags(&sources)),
            (Stage::Scan, "scan", &|| Ok(scan(&sources))),
            (Stage::Build, "build", &|| {
                Builder::new(&index).build(&[&corpus]).map(|report| report.tokens_read)
            }),
        ];
        for (_, name, work) in work.into_iter().filter(|(stage, ..)| self.includes(*stage)) {
            for threads in thread_counts() {
                let pool = rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .map_err(|error| Error::Invalid(error.to_string()))?;
                forget_peak_memory();
                let (seconds, count) = pool.install(|| self.median(work))?;
                let bytes = report.bytes_read as f64 / 1e6 / seconds;
                let tokens = (report.tokens_read as f64 / seconds) as u64;
                let peak =
                    peak_memory().map_or(Cell::Missing, |bytes| Cell::Count(bytes / 1_000_000));
                rows.push(vec![
                    name.into(),
                    (threads as u64).into(),
                    seconds.into(),
                    (seconds * 1e3).into(),
                    bytes.into(),
                    tokens.into(),
                    peak,
                    count.into(),
                    "".into(),
                ]);
            }
        }
        if self.includes(Stage::Query) {
            rows.extend(self.time_queries(&index)?);
        }
        let names = [
            "stage",
            "threads",
            "seconds",
            "ms",
            "mb_per_s",
            "tokens_per_s",
            "peak_mb",
            "count",
            "query",
        ];
        let columns = names.map(|name| {
            Column::new(name, if name == "seconds" { Look::Hidden } else { Look::Plain })
        });
        present(common, console, Shape::WholeTable, |out| {
            out.list(columns.to_vec(), rows.len(), |row| Ok(rows[row].clone()))
        })
    }

    fn includes(&self, stage: Stage) -> bool {
        self.stage.is_empty() || self.stage.contains(&stage)
    }

    /// The seconds that `work` takes, and what it counts.
    fn median(&self, work: impl Fn() -> Result<u64>) -> Result<(f64, u64)> {
        let timed = |_| {
            let started = Instant::now();
            work().map(|count| (started.elapsed(), count))
        };
        let mut runs = (0..self.rounds).map(timed).collect::<Result<Vec<_>>>()?;
        runs.sort();
        let (elapsed, count) = runs[runs.len() / 2];
        Ok((elapsed.as_secs_f64().max(1e-9), count))
    }

    /// Those that the corpus has the attributes for.
    fn time_queries(&self, path: &Path) -> Result<Vec<Row>> {
        let index = Index::open(path)?;
        let threads = rayon::current_num_threads() as u64;
        let time = |text: &'static str| {
            let (seconds, hits) =
                self.median(|| Index::open(path)?.search(&Query::cql(text))?.count())?;
            Ok(vec![
                "query".into(),
                threads.into(),
                seconds.into(),
                (seconds * 1e3).into(),
                Cell::Missing,
                Cell::Missing,
                Cell::Missing,
                hits.into(),
                text.into(),
            ])
        };
        QUERIES
            .into_iter()
            .filter(|&text| index.search(&Query::cql(text)).is_ok())
            .map(time)
            .collect()
    }
}

/// 1, 2, 4 and so on, and then all.
fn thread_counts() -> impl Iterator<Item = usize> {
    let all = rayon::current_num_threads();
    std::iter::successors(Some(1), |threads| Some(threads * 2))
        .take_while(move |&threads| threads < all)
        .chain([all])
}

/// A file that cannot be read counts for nothing, as in a build.
fn count_tags(sources: &[Source]) -> Result<u64> {
    Ok(sources
        .par_iter()
        .filter_map(|source| source.load().ok())
        .map(|bytes| memchr::memchr_iter(b'<', &bytes).count() as u64)
        .sum())
}

fn scan(sources: &[Source]) -> u64 {
    let batches =
        sources.iter().map(Source::weight).sum::<u64>().div_ceil(SCAN_BYTES).max(1) as usize;
    let scan_batch = |batch: &[Source]| {
        let mut reader = TextReader::default();
        for source in batch {
            reader.read(source, &mut Vec::new());
        }
        reader.batch.tokens.len() as u64
    };
    sources
        .par_chunks(sources.len().div_ceil(batches.next_multiple_of(rayon::current_num_threads())))
        .map(scan_batch)
        .sum()
}

/// Only Linux can start the measurement anew, so no other system gets a figure.
fn forget_peak_memory() {
    if cfg!(target_os = "linux") {
        let _ = std::fs::write("/proc/self/clear_refs", "5");
    }
}

fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    kibibytes.trim().trim_end_matches(" kB").parse::<u64>().ok().map(|kibibytes| kibibytes * 1024)
}
