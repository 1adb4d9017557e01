//! Indexes the files of an upload, as a new corpus or as an update of one.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::layout::{TABLES, TEXTS};
use super::report::{Report, UploadedNames};
use super::upload::{Stage, Upload};
use super::{Entry, Library, duplicates, inner_zips, subfolders};
use crate::error::{Error, Problem, Result};
use crate::index::{Builder, FindRelations, Index, Recipe};
use crate::input::paths::{file_holding, has_table_ending, recorded};
use crate::ops::TrainTagger;
use crate::read::{InputOptions, find_sources};

const UNREAD_KIND: &str = "not a kind of file that is read. To index a Word document, a PDF or a \
    web page, save it as plain text";
const UNREAD_TABLE: &str = "a table is read only if it is chosen as the table of metadata, or with \
    the option `text-column`";
const BESIDE_TEXTS: &str = "taken for documentation, for a copy, or for another kind of file than \
    the texts beside it. To index such a file, add it by itself";
const HOLDS_NO_TEXT: &str =
    "no text was found in it. It may be empty, or a schema or a list of persons";
const DUPLICATE: &str = "the corpus already has this file";
const NOTHING_READ: &str = "none of these files gave a new text, so the library is unchanged. Texts \
    can be BNC XML, TEI, plain text, Markdown, vertical text or CoNLL-U, loose or in a zip";

/// Does the build, cleans up after it if it fails, and tells the upload how it ended.
pub(super) fn run(library: &Library, upload: &Upload, target: &Entry) {
    let started = Instant::now();
    let mut build = Build {
        library,
        upload,
        target,
        folder: target.folder.uploads().join(&upload.id),
        report: Report::default(),
        problems: Vec::new(),
        passed_over: Vec::new(),
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| build.run())).unwrap_or_else(|_| {
        Err(Error::Invalid("bncx failed on these files; its terminal says where".into()))
    });
    let Build { mut report, mut problems, passed_over, .. } = build;
    let names = UploadedNames::in_corpus(&target.folder);
    if let Err(Error::Input { problems: more, .. }) = &outcome {
        problems.extend_from_slice(more);
    }
    problems.retain(|problem| match problem.code {
        // The groups of files that were left out say what these warnings would.
        "other-kind-passed-over" | "not-a-text" | "empty-file" => false,
        "nested-zip" => !inner_zips::is_unpacked(&recorded(&problem.path)),
        _ => true,
    });
    if outcome.is_err() {
        let _ = fs::remove_dir_all(&upload.folder);
        target.folder.remove_unused_uploads();
        library.remove_unlisted_corpora();
    }
    report.error = match outcome {
        Ok(()) => None,
        Err(Error::Stopped) => return upload.enter(Stage::Cancelled),
        Err(Error::Input { message, .. }) => {
            let is_of_table = problems.iter().any(|problem| problem.code == "bad-table");
            Some(if is_of_table { names.shorten(&message) } else { NOTHING_READ.into() })
        }
        Err(error) => Some(names.shorten(&error.to_string())),
    };
    let (errors, warnings): (Vec<_>, Vec<_>) = problems.iter().partition(|one| one.is_error);
    report.left_out = names.grouped(errors.into_iter().chain(&passed_over));
    report.warnings = names.grouped(warnings.into_iter());
    report.seconds = started.elapsed().as_secs_f64();
    upload.enter(if report.error.is_none() { Stage::Done(report) } else { Stage::Failed(report) });
}

struct Build<'a> {
    library: &'a Library,
    upload: &'a Upload,
    target: &'a Entry,
    /// The upload's place in its corpus.
    folder: PathBuf,
    report: Report,
    problems: Vec<Problem>,
    /// The files that have no fault and gave no text, each with the reason.
    passed_over: Vec<Problem>,
}

/// What a corpus held before the upload.
#[derive(Default)]
struct Earlier {
    recipe: Recipe,
    texts: u64,
    files: BTreeSet<String>,
}

impl Build<'_> {
    fn run(&mut self) -> Result<()> {
        let options = &self.upload.options;
        let earlier = if options.is_addition { self.earlier()? } else { Earlier::default() };
        // The recipe records where the files are, so they must be in their lasting place first.
        fs::create_dir_all(self.target.folder.uploads())
            .and_then(|()| fs::rename(&self.upload.folder, &self.folder))
            .map_err(Error::io(&self.folder))?;
        let texts = self.folder.join(TEXTS);
        let has_texts = texts.exists() || !options.is_addition;
        let mut builder = self.builder();
        let mut sources = Vec::new();
        if has_texts {
            sources = self.survey(&texts, &earlier)?;
            builder = builder.input(self.input_options(&texts, &sources, &earlier));
        }
        for table in files_in(&self.folder.join(TABLES)) {
            builder = builder.metadata_table(table);
        }
        if options.tags_as_bnc && earlier.recipe.tagger.is_none() {
            builder = builder.tagger(self.model()?);
        }
        self.upload.enter(Stage::Reading);
        let built = if has_texts { builder.update(&[&texts]) } else { builder.refresh() };
        let (read, problems) = match built {
            Ok(built) => (built.files_read, built.problems),
            Err(Error::Input { message, problems }) => {
                if !problems.iter().any(|problem| problem.code == "bad-table") {
                    self.note_textless(&sources, &BTreeSet::new(), &problems);
                }
                return Err(Error::Input { message, problems });
            }
            Err(error) => return Err(error),
        };
        let index = Index::open(self.target.index_path())?;
        self.note_textless(&sources, &index.files_with_texts()?, &problems);
        self.problems = problems;
        // An update tries the failed files of earlier uploads again, which were reported then.
        let (uploads, own) = (self.target.folder.uploads(), &self.folder);
        self.problems.retain(|one| {
            !one.is_error || !one.path.starts_with(&uploads) || one.path.starts_with(own)
        });
        self.report.files_read = read;
        self.report.texts = index.text_count();
        self.report.words = index.word_count();
        self.report.texts_added = index.text_count().saturating_sub(earlier.texts);
        self.report.notes.extend(index.account()?.advice());
        if !earlier.recipe.stores_relations && index.relation_finder().is_ok() {
            self.store_relations()?;
        }
        if !options.is_addition {
            self.upload.monitor.check()?;
            self.library.store(self.target.clone())?;
        }
        Ok(())
    }

    fn builder(&self) -> Builder {
        Builder::new(self.target.index_path()).watched_by(&self.upload.monitor)
    }

    fn earlier(&self) -> Result<Earlier> {
        let index = Index::open(self.target.index_path())?;
        let recipe = index.recipe()?.unwrap_or_default();
        Ok(Earlier { recipe, texts: index.text_count(), files: index.files_with_texts()? })
    }

    /// Returns the recorded paths of the files to read, and notes why each other file is passed over.
    fn survey(&mut self, texts: &Path, earlier: &Earlier) -> Result<Vec<String>> {
        fs::create_dir_all(texts).map_err(Error::io(texts))?;
        let find = || find_sources(&[(texts, &self.upload.options.input)], &HashSet::new());
        let mut found = find()?;
        if inner_zips::unpack(&found, self.library.limits, &self.upload.monitor)? {
            found = find()?;
        }
        let beside = BTreeSet::from_iter(std::mem::take(&mut found.left_out));
        let duplicates = duplicates::among(&found.sources, &earlier.files)?;
        let mut pass_over = |code, path: &Path, cause| {
            self.passed_over.push(Problem::warning(code, path, cause));
        };
        for path in &duplicates {
            pass_over("already-in-corpus", path, DUPLICATE);
        }
        for path in &beside {
            pass_over("beside-the-texts", Path::new(path), BESIDE_TEXTS);
        }
        // Spoken BNC2014's tables of speakers are no texts, but they are read.
        let companions = found.sources.iter().flat_map(|source| &source.companions);
        let companions: HashSet<&String> = companions.map(|table| &table.origin.path).collect();
        let is_read = |path: &String| companions.contains(path) || inner_zips::is_unpacked(path);
        for path in found.unread_kinds.iter().filter(|path| !is_read(path)) {
            if has_table_ending(path) {
                pass_over("unread-table", Path::new(path), UNREAD_TABLE);
            } else {
                pass_over("unread-kind", Path::new(path), UNREAD_KIND);
            }
        }
        let paths = found.sources.iter().map(|source| source.origin.path.clone());
        let is_new = |path: &String| {
            duplicates.is_empty()
                || file_holding(path).is_none_or(|file| !duplicates.contains(file))
        };
        let sources = Vec::from_iter(paths.filter(is_new));
        let mut unwanted = Vec::from_iter(duplicates.into_iter().map(Path::to_owned));
        if !unwanted.is_empty() {
            // Without the texts that they lay beside, these would be taken for texts themselves.
            unwanted.extend(beside.iter().map(PathBuf::from).filter(|path| path.is_file()));
        }
        // The sources keep their zips mapped, and Windows does not remove a mapped file.
        let problems = std::mem::take(&mut found.problems);
        drop(found);
        if sources.is_empty() {
            return Err(Error::Input { message: NOTHING_READ.into(), problems });
        }
        for file in unwanted {
            fs::remove_file(&file).map_err(Error::io(&file))?;
        }
        Ok(sources)
    }

    fn input_options(&self, texts: &Path, sources: &[String], earlier: &Earlier) -> InputOptions {
        let mut input = self.upload.options.input.clone();
        let earlier_levels = subfolders::levels_in(&earlier.recipe);
        if self.upload.options.has_folder_keys || earlier_levels > 0 {
            let prefix = format!("{}/", recorded(texts));
            let paths = sources.iter().filter_map(|path| path.strip_prefix(&prefix));
            input.path_keys = Some(subfolders::pattern(&Vec::from_iter(paths), earlier_levels));
        }
        input
    }

    /// Notes the `sources` that are not `indexed`, although they have no error among `problems`.
    fn note_textless(
        &mut self,
        sources: &[String],
        indexed: &BTreeSet<String>,
        problems: &[Problem],
    ) {
        let errors = problems.iter().filter(|problem| problem.is_error);
        let failed: HashSet<String> = errors.map(|problem| recorded(&problem.path)).collect();
        for path in sources.iter().filter(|&path| !indexed.contains(path) && !failed.contains(path))
        {
            self.passed_over.push(Problem::warning("no-text", Path::new(path), HOLDS_NO_TEXT));
        }
    }

    /// A model of the library's BNC, copied into the upload so that it outlasts that corpus.
    ///
    /// Learning takes up to a minute, so the BNC's folder keeps the model, under its fingerprint.
    fn model(&mut self) -> Result<PathBuf> {
        let bnc = self.library.bnc().ok_or_else(|| Error::Invalid("the BNC has gone".into()))?;
        self.upload.enter(Stage::Learning);
        let index = Index::open(bnc.index_path())?;
        let kept = bnc.folder.path().join(format!("{}.model", index.fingerprint()?));
        let own = self.folder.join("tagger.model");
        let name = &bnc.record.name;
        self.report.notes.push(format!(
            "untagged English was tagged by a model that was learnt from “{name}”, so some tags are wrong"
        ));
        if crate::tagger::Model::load(&kept).is_ok() {
            fs::copy(&kept, &own).map_err(Error::io(&own))?;
            return Ok(own);
        }
        let index = index.watched_by(&self.upload.monitor);
        let trained = index.train_tagger(&TrainTagger::new().output(&own))?;
        // A model with a caution is learnt anew each time, so that each corpus gets the caution.
        if trained.notes.is_empty() {
            let _ = fs::copy(&own, &kept);
        }
        self.report.notes.extend(trained.notes);
        Ok(own)
    }

    /// Makes sketches quick. Only an index that has been built shows whether it has relations.
    fn store_relations(&mut self) -> Result<()> {
        self.upload.enter(Stage::FindingRelations);
        match self.builder().relations(true).refresh() {
            // An addition has been committed by now, and is whole without stored relations.
            Err(error) if self.upload.options.is_addition => {
                self.report.notes.push(format!("the relations were not stored: {error}"));
                Ok(())
            }
            outcome => outcome.map(drop),
        }
    }
}

/// In the order of their names. A folder that is not there has none.
fn files_in(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}
