//! Every write to an index: build, update, remove, merge and upgrade.
//!
//! Each settles the index's recipe, and lists the files that the index is to hold, in path order.
//! Segments whose files stand together and unchanged are kept, and the rest is written anew, from
//! source files or from stored columns. So an index never holds a deleted text, and reads just as a
//! fresh build does.

mod batch_builder;
mod changes;
mod context;
mod corrections;
mod inputs;
mod labels;
mod moves;
mod names;
#[cfg(any(test, feature = "python"))]
mod part_steps;
mod parts;
mod plan;

mod relations;
mod report;
mod run;
mod stored;
mod update;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::Index;
use super::recipe::{Recipe, Revision};
use super::store::manifest::Manifest;
use super::store::{Attachment, Folder, LEXICON_EXTENSION, RECIPE_EXTENSION};
use crate::error::{Error, Problem, Result};
use crate::input::Source;
use crate::input::paths::recorded_form;
use crate::read::{InputOptions, TableRole};
use crate::support::disk::{Disk, SystemDisk};
use crate::support::monitor::Monitor;
use crate::support::timed;
use context::Context;
use corrections::Corrections;
use inputs::GivenPaths;
use labels::Labels;
use parts::Start;
use plan::Item;
pub use report::BuildReport;
use stored::{Stored, stored_files};
use update::{EarlierTexts, Update};

/// Writes to the index in one folder, on the current rayon thread pool.
///
/// Each method commits in one step, or leaves the index as it was. The index stores its paths and
/// the builder's options as its *recipe*, which an update runs again.
///
/// ```
/// use bncx::Builder;
///
/// # fn main() -> bncx::Result<()> {
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("index");
/// let built = Builder::new(&path).build(&["data-sample/bnc"])?;
/// let updated = Builder::new(&path).refresh()?;
/// assert_eq!(updated.files_unchanged, built.files_read);
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    path: PathBuf,
    strict: bool,
    revision: Revision,
    monitor: Monitor,
    sizes: plan::Sizes,
    disk: &'static dyn Disk,
}

impl Builder {
    /// A builder for the index in the folder `path`, which is made when it is first needed.
    pub fn new(path: impl AsRef<Path>) -> Builder {
        let path = path.as_ref().to_owned();
        let monitor = Monitor::default();
        Builder {
            path,
            strict: false,
            revision: Revision::default(),
            monitor,
            sizes: plan::Sizes::default(),
            disk: &SystemDisk,
        }
    }

    /// Whether one file that fails stops the commit. By default the other files are indexed.
    #[must_use]
    pub fn strict(self, strict: bool) -> Builder {
        Builder { strict, ..self }
    }

    /// Says what the input files do not: their kind, encoding or columns.
    ///
    /// In an update, each option that is set replaces the recipe's for the paths that are given, or
    /// for all if none is. Their files are read again if that changes how they are read.
    #[must_use]
    pub fn input(mut self, input: InputOptions) -> Builder {
        self.revision.input = input;
        self
    }

    /// Splits and tags untagged English texts as the BNC is, with the model in this file.
    ///
    /// An update tags every text again that another model, or none, saw. It is refused if it would
    /// mix two models' tags, or add untagged texts to model-labelled ones.
    #[must_use]
    pub fn tagger(mut self, model: impl AsRef<Path>) -> Builder {
        self.revision.model = Some(model.as_ref().to_owned());
        self
    }

    /// Adds a workbook, CSV or TSV table whose columns become keys of the texts. Its first column is
    /// a text's id or its file's name. A later table outranks an earlier one.
    #[must_use]
    pub fn metadata_table(mut self, path: impl AsRef<Path>) -> Builder {
        self.revision.tables.push((TableRole::Texts, path.as_ref().to_owned()));
        self
    }

    /// The same for keys of the speakers, whose ids are the first column.
    #[must_use]
    pub fn speaker_table(mut self, path: impl AsRef<Path>) -> Builder {
        self.revision.tables.push((TableRole::Speakers, path.as_ref().to_owned()));
        self
    }

    /// Stores the edges of grammatical relations and their totals, so that arrows, sketches and the
    /// thesaurus need not find them each time. An update keeps them stored until it forgets `relations`.
    #[must_use]
    pub fn relations(mut self, stores_relations: bool) -> Builder {
        self.revision.stores_relations = stores_relations;
        self
    }

    /// Finds relations with the grammar in this file, which is in Sketch Engine's format, and not
    /// with the built-in one for English. The index keeps a copy.
    #[must_use]
    pub fn grammar(mut self, path: impl AsRef<Path>) -> Builder {
        self.revision.grammar = Some(path.as_ref().to_owned());
        self
    }

    /// Makes an update take something out of the recipe: an option by its name (`encoding`,
    /// `metadata`, `tagger`), or a table, file or folder by its path. What it gave the index goes.
    #[must_use]
    pub fn forget(mut self, name: impl Into<String>) -> Builder {
        self.revision.forgotten.push(name.into());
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
    pub(crate) fn piece_sizes(mut self, pieces: crate::read::PieceSizes) -> Builder {
        self.sizes.pieces = pieces;
        self
    }

    #[cfg(test)]
    pub(crate) fn on_disk(self, disk: &'static dyn Disk) -> Builder {
        Builder { disk, ..self }
    }

    /// Indexes the files, folders and zips in `paths`, and replaces any index that was there.
    pub fn build(&self, paths: &[impl AsRef<Path>]) -> Result<BuildReport> {
        // Bad paths must be refused before the folder is made, so the lock is taken late.
        self.run_recipe(Start::Afresh, &GivenPaths::new(paths), || self.lock())
    }

    /// Adds `paths` to the index's recipe, and runs it again: reads the files that are new or have
    /// changed, and the tables. Texts that were removed from those paths come back.
    ///
    /// The result is that of a fresh build, but for [`BuildReport::texts_kept`] and
    /// [`BuildReport::texts_removed`]. If there is no index yet, this builds one.
    pub fn update(&self, paths: &[impl AsRef<Path>]) -> Result<BuildReport> {
        let given = GivenPaths::new(paths);
        match Manifest::read(&self.path) {
            Err(Error::NoIndex(_)) if !given.is_empty() => {
                self.run_recipe(Start::Afresh, &given, || {
                    let folder = self.lock()?;
                    match Manifest::read(&self.path) {
                        Err(Error::NoIndex(_)) => Ok(folder),
                        // Another writer has made an index meanwhile, and it must not be replaced.
                        _ => Err(Error::Busy(self.path.clone())),
                    }
                })
            }
            _ => {
                let (folder, index) = self.lock_index()?;
                self.run_recipe(Start::FromIndex(&index), &given, || Ok(folder))
            }
        }
    }

    /// An [update](Builder::update) that adds no path. The builder's options change the whole recipe.
    pub fn refresh(&self) -> Result<BuildReport> {
        self.update(&[] as &[&Path])
    }

    /// Drops the texts with these ids. If one is unknown, none is dropped. They stay out until an
    /// update names their file or a folder that holds it.
    pub fn remove(&self, ids: &[impl AsRef<str>]) -> Result<BuildReport> {
        let started = Instant::now();
        let (folder, index) = self.lock_index()?;
        let mut recipe = index.recipe_to_run()?;
        let items = changes::without(&index, index.find_texts(ids)?, &mut recipe)?;
        let context = self.context(&recipe, &[], Some(&index))?;
        self.rewrite(folder, items, context, BuildReport::default(), started)
    }

    /// Takes in the texts of other indexes, without their source files, and joins their recipes.
    pub fn merge(&self, indexes: &[impl AsRef<Path>]) -> Result<BuildReport> {
        let started = Instant::now();
        let others = indexes.iter().map(Index::open_to_rewrite).collect::<Result<Vec<_>>>()?;
        let folder = self.lock()?;
        let current = match Index::open_to_rewrite(&self.path) {
            Err(Error::NoIndex(_)) => None,
            opened => Some(opened?),
        };
        let mut report = BuildReport::default();
        let (items, recipe) = changes::merged(current.as_ref(), &others, &mut report)?;
        self.rewrite(folder, items, self.context(&recipe, &[], None)?, report, started)
    }

    /// Writes anew, in the current format, each segment that an earlier release wrote. It needs no
    /// source files, and changes no answer.
    pub fn upgrade(&self) -> Result<BuildReport> {
        let started = Instant::now();
        let (folder, index) = self.lock_index()?;
        let mut recipe = index.recipe_to_run()?;
        let items = changes::without(&index, Vec::new(), &mut recipe)?;
        let mut context = self.context(&recipe, &[], Some(&index))?;
        context.upgrades = true;
        self.rewrite(folder, items, context, BuildReport::default(), started)
    }

    fn lock(&self) -> Result<Folder> {
        Folder::lock(&self.path, self.disk)
    }

    /// Locks an index that must exist, and opens it.
    fn lock_index(&self) -> Result<(Folder, Index)> {
        Manifest::read(&self.path)?;
        let folder = self.lock()?;
        Ok((folder, Index::open_to_rewrite(&self.path)?))
    }

    fn context<'a>(
        &'a self,
        recipe: &'a Recipe,
        sources: &'a [Source],
        current: Option<&Index>,
    ) -> Result<Context<'a>> {
        let given_tables =
            self.revision.tables.iter().map(|(_, path)| (recorded_form(path), &**path));
        let given_tables: HashMap<String, &Path> = given_tables.collect();
        let mut context = Context::new(recipe, sources, &given_tables, &self.monitor)?;
        if let Some(index) = current {
            context.learn_ids(index)?;
        }
        Ok(context)
    }

    /// A build or an update: revises the recipe, and reads the files that it finds.
    fn run_recipe(
        &self,
        start: Start<'_>,
        given: &GivenPaths,
        lock: impl FnOnce() -> Result<Folder>,
    ) -> Result<BuildReport> {
        let started = Instant::now();
        let mut report = BuildReport::default();
        let current = if let Start::FromIndex(index) = start { Some(index) } else { None };
        let mut recipe = current.map_or_else(|| Ok(Recipe::default()), Index::recipe_to_run)?;
        let forgotten_paths = self.revision.forget(&mut recipe)?;
        self.revision.revise_paths(&mut recipe, &given.recorded())?;
        self.revision.revise_tables(&mut recipe, &mut report.problems)?;
        self.revision.revise_relations(&mut recipe, &mut report.problems)?;
        let found = timed("find files", || inputs::find(&mut recipe, given))?;
        let sources = found.sources;
        let needs_texts = current.is_none() || !given.is_empty();
        let is_given = |source: &&Source| given.hold(&source.origin.path);
        if needs_texts && !sources.iter().any(|source| is_given(&source)) {
            return Err(refusal(NO_TEXTS, found.problems));
        }
        report.files_failed =
            found.problems.iter().filter(|problem| problem.is_error).count() as u64;
        report.files_passed_over = found.passed_over;
        report.problems.extend(found.problems);
        let model = self.revision.revise_model(&mut recipe, &mut report.problems)?;
        let update = Update {
            given,
            unwanted: found.left_out.into_iter().chain(forgotten_paths).collect(),
            with_removed_texts: recipe.removed.iter().map(|text| text.path.clone()).collect(),
        };
        recipe.removed.retain(|text| !given.hold(&text.path));
        inputs::forget_deleted_texts(&mut recipe, &sources);

        let mut context = self.context(&recipe, &sources, current)?;
        context.model = model.as_ref();
        let mut folder = lock()?;
        let items = match start {
            Start::Afresh => parts::gather(&sources, &[], &mut report)?,
            Start::FromParts(parts) => parts::gather(&sources, parts, &mut report)?,
            Start::FromIndex(index) => update.items(index, &context, &mut report)?,
        };
        let earlier_texts = EarlierTexts::of(&items);
        let written = self.write(&mut folder, items, &mut context, &mut report)?;
        report.problems.extend(context.overlay.problems(&context.shifting_ids)?);
        let files = stored_files(&written, false)?;
        if needs_texts && !holds_any(&files, sources.iter().filter(is_given)) {
            let message = if report.files_failed > 0 { ALL_FAILED } else { NO_TEXTS };
            return Err(refusal(message, report.problems));
        }
        if self.strict && report.files_failed > 0 {
            let message =
                "nothing was written, because a file failed and the option `strict` is set";
            return Err(refusal(message, report.problems));
        }
        if let Some(index) = current
            && recipe.tagger.is_some()
        {
            Labels::of(&written)?.check_update(&Labels::of(index)?)?;
        }
        earlier_texts.report_departures(&files, &mut report);
        report.problems.extend(context.misfit_paths(&files));
        if given.is_empty() && current.is_some_and(|index| index.recipe_file().is_none()) {
            report.problems.push(Problem::warning("recipe-inferred", &self.path, ONLY_FILES));
        }
        self.commit(
            folder,
            &written,
            &inputs::as_stored(&recipe, &sources, &files),
            report,
            started,
        )
    }

    /// A removal, merge or upgrade, none of which reads a source file.
    fn rewrite(
        &self,
        mut folder: Folder,
        items: Vec<Item<'_>>,
        mut context: Context<'_>,
        mut report: BuildReport,
        started: Instant,
    ) -> Result<BuildReport> {
        let written = self.write(&mut folder, items, &mut context, &mut report)?;
        self.commit(folder, &written, context.recipe, report, started)
    }

    /// Writes `items` and any corrections to them, and opens the result, which is not yet committed.
    fn write(
        &self,
        folder: &mut Folder,
        items: Vec<Item<'_>>,
        context: &mut Context<'_>,
        report: &mut BuildReport,
    ) -> Result<Index> {
        let mut corrections = Corrections::after(&items);
        let (mut written, mut renamings) = self.write_pass(folder, items, context, report)?;
        loop {
            context.learn_ids(&written)?;
            let Some(items) = corrections.next_pass(&written, context)? else { break };
            // A later pass has a report of its own, since its files were reported when they were
            // first read or found unchanged.
            let mut repeated = BuildReport::default();
            (written, renamings) = self.write_pass(folder, items, context, &mut repeated)?;
        }
        report.problems.extend(renamings);
        Ok(written)
    }

    /// Writes `items` as segments, and names their texts. Also returns the warnings about those names.
    fn write_pass(
        &self,
        folder: &mut Folder,
        items: Vec<Item<'_>>,
        context: &Context<'_>,
        report: &mut BuildReport,
    ) -> Result<(Index, Vec<Problem>)> {
        let mut jobs = plan::plan(items, context.recipe, self.sizes, rayon::current_num_threads());
        for job in &mut jobs {
            job.is_whole_segment &= context.may_keep(job);
        }
        log::debug!(
            "plan: {} batches to write, {} segments kept",
            jobs.iter().filter(|job| !job.is_whole_segment).count(),
            jobs.iter().filter(|job| job.is_whole_segment).count()
        );
        let segments =
            timed("read and write all batches", || run::run(&jobs, folder, context, report))?;
        let mut manifest = Manifest::of_segments(segments);
        let written = Index::open_as(folder.path(), manifest.clone())?;
        // A namesake that took a removed text's id would take its row in a table too.
        let removed = context.recipe.removed.iter();
        let with_rows = removed.filter(|text| context.overlay.has_row_for(&text.id, &text.path));
        let reserved: HashSet<&str> = with_rows.map(|text| text.id.as_str()).collect();
        let mut renamings = Vec::new();
        manifest.renamed = names::settle(&written, &reserved, &mut renamings)?;
        if manifest.renamed.is_empty() {
            return Ok((written, renamings));
        }
        Ok((Index::open_as(folder.path(), manifest)?, renamings))
    }

    /// Makes `written` the index in the folder, with `recipe` and with the lexicon of its segments.
    fn commit(
        &self,
        mut folder: Folder,
        written: &Index,
        recipe: &Recipe,
        mut report: BuildReport,
        started: Instant,
    ) -> Result<BuildReport> {
        report.problems.extend(Labels::of(written)?.warnings(&self.path));
        report.texts_removed = recipe.removed.iter().map(|text| text.id.clone()).collect();
        let mut manifest = written.manifest().clone();
        let earlier = Manifest::read(&self.path).ok();
        let earlier_recipe = earlier.as_ref().and_then(|earlier| earlier.recipe.clone());
        manifest.recipe =
            Some(folder.attach(RECIPE_EXTENSION, &recipe.to_bytes(), earlier_recipe)?);
        let lexicon_of_same_segments = (earlier
            .filter(|earlier| earlier.segments == manifest.segments))
        .and_then(|earlier| earlier.lexicon)
        .filter(|entry| Attachment::open(&self.path, entry).is_ok_and(|file| file.read().is_ok()));
        manifest.lexicon = Some(match lexicon_of_same_segments {
            Some(entry) => entry,
            None => folder.attach(
                LEXICON_EXTENSION,
                &timed("merge the lexicon", || written.lexicon_bytes())?,
                None,
            )?,
        });
        manifest.relations = relations::store(&mut folder, &manifest, recipe, &self.monitor)?;
        report.problems.extend(timed("sync and commit", || folder.commit(&manifest))?);
        Ok(BuildReport { elapsed: started.elapsed(), ..report })
    }
}

/// Whether one of `sources`, as it now is, gave texts to `files`.
fn holds_any<'s>(files: &[Stored<'_>], mut sources: impl Iterator<Item = &'s Source>) -> bool {
    let held: HashSet<_> =
        files.iter().map(|file| (&file.origin.path, file.origin.stamp)).collect();
    sources.any(|source| held.contains(&(&source.origin.path, source.origin.stamp)))
}

const NO_TEXTS: &str = "found no text that could be indexed, so nothing was written. Name files of \
    BNC XML, TEI, plain text, vertical text or CoNLL-U, or a folder or zip that holds them as .xml, \
    .tei, .sgm, .sgml, .txt, .md, .vrt, .vert, .conllu or .conllup. A table with a text in each row \
    needs the option `text-column`";

const ALL_FAILED: &str = "no text could be read, so nothing was written. Mend the files that are \
    named with their faults, or name other files";

const ONLY_FILES: &str = "this index was written in an older format, which recorded its files but \
    not their folders; name a folder in one update, and new files in it are found from then on";

fn refusal(message: &str, problems: Vec<Problem>) -> Error {
    Error::Input { message: message.to_owned(), problems }
}
