//! Every write to an index: build, update, remove, merge and upgrade.
//!
//! Each lists the files that the index is to hold, in path order. Segments whose files stand
//! together and unchanged are kept, and the rest is written anew, from XML or from stored columns.
//! So an index never holds a deleted text, and reads just as a fresh build does.

mod batch_builder;
mod changes;
mod context;
mod labels;
mod moves;
mod names;
mod plan;
mod run;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Index;
use super::store::Folder;
use super::store::manifest::{FORMAT, Manifest};
use crate::error::{Error, Problem, Result};
use crate::input::Source;
use crate::read::{self, InputOptions, MetadataTables, Neighbours};
use crate::support::disk::{Disk, SystemDisk};
use crate::support::monitor::Monitor;
use crate::support::timed;
use crate::tagger::Model;
use context::Context;
use labels::Labels;
use plan::Item;

/// Writes to the index in one folder, on the current rayon thread pool.
///
/// Each method commits in one step, or leaves the index as it was.
#[derive(Clone, Debug)]
pub struct Builder {
    path: PathBuf,
    strict: bool,
    metadata_tables: Vec<PathBuf>,
    speaker_tables: Vec<PathBuf>,
    model: Option<PathBuf>,
    input: InputOptions,
    monitor: Monitor,
    sizes: plan::Sizes,
    disk: &'static dyn Disk,
}

/// What a [`Builder`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildReport {
    /// Files that were read and indexed.
    pub files_read: u64,
    /// Files that gave none of their tokens. `problems` says why.
    pub files_failed: u64,
    /// Files that are no texts of a corpus.
    pub files_passed_over: u64,
    /// Files that an update found as they were.
    pub files_unchanged: u64,
    /// Bytes of markup that were read.
    pub bytes_read: u64,
    /// Tokens in the files that were read.
    pub tokens_read: u64,
    /// Errors and warnings about files.
    pub problems: Vec<Problem>,
    /// From the start to the commit.
    pub elapsed: Duration,
}

impl BuildReport {
    fn add(&mut self, part: BuildReport) {
        self.files_read += part.files_read;
        self.files_failed += part.files_failed;
        self.files_passed_over += part.files_passed_over;
        self.bytes_read += part.bytes_read;
        self.tokens_read += part.tokens_read;
        self.problems.extend(part.problems);
    }
}

impl Builder {
    /// A builder for the index in the folder `path`, which is made when it is first needed.
    pub fn new(path: impl AsRef<Path>) -> Builder {
        let path = path.as_ref().to_owned();
        let monitor = Monitor::default();
        Builder {
            path,
            strict: false,
            metadata_tables: Vec::new(),
            speaker_tables: Vec::new(),
            monitor,
            input: InputOptions::default(),
            model: None,
            sizes: plan::Sizes::default(),
            disk: &SystemDisk,
        }
    }

    /// Whether one file that fails stops the commit. By default the other files are indexed.
    #[must_use]
    pub fn strict(self, strict: bool) -> Builder {
        Builder { strict, ..self }
    }

    /// Says what the input files do not: their kind, encoding or columns. An update reads a file
    /// again if it is given other options than the file was read with.
    #[must_use]
    pub fn input(self, input: InputOptions) -> Builder {
        Builder { input, ..self }
    }

    /// Splits and tags untagged English texts as the BNC is, with the model in this file.
    ///
    /// An update tags the files that it is given again if another model, or none, saw them. It is
    /// refused if it would mix two models' tags, or add untagged texts to model-labelled ones.
    #[must_use]
    pub fn tagger(self, model: impl AsRef<Path>) -> Builder {
        Builder { model: Some(model.as_ref().to_owned()), ..self }
    }

    /// Adds a CSV or TSV table whose columns become keys of the texts. Its first column is a text's id
    /// or its file's name. A later table outranks an earlier one.
    #[must_use]
    pub fn metadata_table(mut self, path: impl AsRef<Path>) -> Builder {
        self.metadata_tables.push(path.as_ref().to_owned());
        self
    }

    /// The same for keys of the speakers, whose ids are the first column.
    #[must_use]
    pub fn speaker_table(mut self, path: impl AsRef<Path>) -> Builder {
        self.speaker_tables.push(path.as_ref().to_owned());
        self
    }

    /// Reports the bytes of input done to `monitor`, and is stopped by it.
    #[must_use]
    pub fn watched_by(self, monitor: &Monitor) -> Builder {
        Builder { monitor: monitor.clone(), ..self }
    }

    #[cfg(test)]
    pub(crate) fn segment_bytes(mut self, segment_bytes: u64) -> Builder {
        self.sizes.segment = segment_bytes;
        self
    }

    #[cfg(test)]
    pub(crate) fn piece_sizes(mut self, pieces: read::PieceSizes) -> Builder {
        self.sizes.pieces = pieces;
        self
    }

    #[cfg(test)]
    pub(crate) fn on_disk(self, disk: &'static dyn Disk) -> Builder {
        Builder { disk, ..self }
    }

    /// Indexes the files, folders and zips in `paths`, and replaces any index that was there.
    pub fn build(&self, paths: &[impl AsRef<Path>]) -> Result<BuildReport> {
        let started = Instant::now();
        let (sources, report) = self.find_sources(paths, &HashSet::new())?;
        let items =
            sources.iter().map(|source| Item::File { source, before: Vec::new() }).collect();
        let model = self.load_model()?;
        let context = self.context(&sources, model.as_ref())?;
        self.commit(Folder::lock(&self.path, self.disk)?, items, &context, None, report, started)
    }

    /// Adds the files in `paths` that are new, and replaces those that have changed. Any text
    /// that an earlier release read by other rules is read again, if its file is still there.
    pub fn update(&self, paths: &[impl AsRef<Path>]) -> Result<BuildReport> {
        let started = Instant::now();
        // Bad paths must be refused before the folder is made, so this does not wait for the lock.
        let indexed =
            self.current().ok().flatten().as_ref().map(changes::stored_paths).transpose()?;
        let (mut sources, mut report) = self.find_sources(paths, &indexed.unwrap_or_default())?;
        let model = self.load_model()?;
        let folder = Folder::lock(&self.path, self.disk)?;
        let current = self.current()?;
        if let Some(index) = &current {
            changes::add_outdated_files(index, &mut sources)?;
        }
        let context = self.context(&sources, model.as_ref())?;
        let items = changes::updated(current.as_ref(), &sources, &context, paths, &mut report)?;
        let labels = current.as_ref().map(Labels::of).transpose()?;
        self.commit(folder, items, &context, labels, report, started)
    }

    /// Drops the texts with these ids. If one is unknown, none is dropped.
    pub fn remove(&self, ids: &[impl AsRef<str>]) -> Result<BuildReport> {
        let started = Instant::now();
        Manifest::read(&self.path)?;
        let folder = Folder::lock(&self.path, self.disk)?;
        let index = Index::open(&self.path)?;
        let items = changes::without(&index, index.find_texts(ids)?)?;
        self.commit(folder, items, &self.context(&[], None)?, None, BuildReport::default(), started)
    }

    /// Takes in the texts of other indexes, without their source files.
    pub fn merge(&self, indexes: &[impl AsRef<Path>]) -> Result<BuildReport> {
        let started = Instant::now();
        let others = indexes.iter().map(Index::open).collect::<Result<Vec<_>>>()?;
        let folder = Folder::lock(&self.path, self.disk)?;
        let current = self.current()?;
        let mut report = BuildReport::default();
        let items = changes::merged(current.as_ref(), &others, &mut report)?;
        self.commit(folder, items, &self.context(&[], None)?, None, report, started)
    }

    /// Writes anew, in the current format, each segment that an earlier release wrote. It needs no
    /// source files, and changes no answer.
    pub fn upgrade(&self) -> Result<BuildReport> {
        let started = Instant::now();
        Manifest::read(&self.path)?;
        let folder = Folder::lock(&self.path, self.disk)?;
        let index = Index::open(&self.path)?;
        let items = changes::without(&index, Vec::new())?;
        let context = Context { upgrades: true, ..self.context(&[], None)? };
        self.commit(folder, items, &context, None, BuildReport::default(), started)
    }

    fn find_sources(
        &self,
        paths: &[impl AsRef<Path>],
        indexed: &HashSet<String>,
    ) -> Result<(Vec<Source>, BuildReport)> {
        let found = timed("find files", || {
            read::find_sources(paths, &self.input, |path| indexed.contains(path))
        })?;
        if found.sources.is_empty() {
            return Err(refusal(NO_TEXTS, found.problems));
        }
        let report = BuildReport {
            files_failed: found.problems.iter().filter(|problem| problem.is_error).count() as u64,
            files_passed_over: found.passed_over,
            problems: found.problems,
            ..BuildReport::default()
        };
        Ok((found.sources, report))
    }

    fn current(&self) -> Result<Option<Index>> {
        match Index::open(&self.path) {
            Err(Error::NoIndex(_)) => Ok(None),
            opened => opened.map(Some),
        }
    }

    fn load_model(&self) -> Result<Option<Model>> {
        self.model.as_deref().map(Model::load).transpose()
    }

    fn context<'a>(&'a self, sources: &[Source], model: Option<&'a Model>) -> Result<Context<'a>> {
        Ok(Context {
            neighbours: Arc::new(Neighbours::new(sources)),
            options: &self.input,
            model,
            upgrades: false,
            tables: MetadataTables::read(&self.metadata_tables, &self.speaker_tables)?,
            monitor: &self.monitor,
        })
    }

    /// `labels` are those of the index that an update started from.
    fn commit(
        &self,
        mut folder: Folder,
        items: Vec<Item<'_>>,
        context: &Context<'_>,
        labels: Option<Labels>,
        mut report: BuildReport,
        started: Instant,
    ) -> Result<BuildReport> {
        let mut jobs = plan::plan(items, &self.input, self.sizes, rayon::current_num_threads());
        jobs.iter_mut().for_each(|job| job.is_whole_segment &= context.may_keep(job));
        log::debug!(
            "plan: {} batches to write, {} segments kept",
            jobs.iter().filter(|job| !job.is_whole_segment).count(),
            jobs.iter().filter(|job| job.is_whole_segment).count()
        );
        let segments = timed("read and write all batches", || {
            run::run(&jobs, &mut folder, context, &mut report)
        })?;
        report.problems.extend(context.tables.problems()?);
        let found_nothing = report.files_read + report.files_unchanged == 0
            && report.files_failed + report.files_passed_over > 0;
        if found_nothing {
            let message = if report.files_failed > 0 { ALL_FAILED } else { NO_TEXTS };
            return Err(refusal(message, report.problems));
        }
        if self.strict && report.files_failed > 0 {
            return Err(refusal(
                "nothing was written, because a file failed and the option `strict` is set",
                report.problems,
            ));
        }
        let mut manifest = Manifest { format: FORMAT, segments, renamed: Vec::new() };
        let written = Index::open_as(folder.path(), manifest.clone())?;
        let new_labels = Labels::of(&written)?;
        labels.map_or(Ok(()), |before| new_labels.check_update(&before))?;
        report.problems.extend(new_labels.warnings(&self.path));
        manifest.renamed = names::settle(&written, &mut report.problems)?;
        report.problems.extend(timed("sync and commit", || folder.commit(&manifest))?);
        Ok(BuildReport { elapsed: started.elapsed(), ..report })
    }
}

const NO_TEXTS: &str = "found no text that could be indexed, so nothing was written. Name files of \
    BNC XML, TEI, plain text, vertical text or CoNLL-U, or a folder or zip that holds them as .xml, \
    .tei, .sgm, .sgml, .txt, .md, .vrt, .vert, .conllu or .conllup";

const ALL_FAILED: &str = "no text could be read, so nothing was written. Mend the files that are \
    named with their faults, or name other files";

fn refusal(message: &str, problems: Vec<Problem>) -> Error {
    Error::Input { message: message.to_owned(), problems }
}
