//! A user's own library of corpora: a folder into which files are uploaded, and where they are indexed.
//!
//! Files arrive in an [`Upload`], outside any corpus. A build moves them into their corpus's folder
//! and runs the ordinary [`Builder`](crate::Builder) on them. `layout.rs` has the folders, and says
//! why a process that is killed at any point leaves the library as it was.
//!
//! One process has the library at a time, and it works on one upload at a time.

mod build;
mod duplicates;
mod file_names;
mod inner_zips;
mod layout;
mod record;
mod report;
mod sample;
mod subfolders;
#[cfg(test)]
mod tests;
mod upload;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use crate::error::{Error, Result};
use crate::index::Index;
use crate::index::roles::C5;
use crate::text::fold::{fold_case, to_nfc};
pub(crate) use layout::random_id;
use layout::{CorpusFolder, UPLOADS};
use record::Record;
pub(crate) use report::Report;
pub(crate) use upload::{FileRole, IncomingFile, Stage, Upload, UploadLimits, UploadOptions};

const MOST_NAME_CHARACTERS: usize = 80;

/// Why the library did not do what was asked.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LibraryError {
    #[error("{0}")]
    PastLimit(String),
    /// The request does not fit the state that the upload is in.
    #[error("{0}")]
    Conflict(String),
    #[error("that upload is over: it was cancelled, or another has begun")]
    NoSuchUpload,
    #[error(transparent)]
    Other(#[from] Error),
}

pub(crate) type LibraryResult<T> = std::result::Result<T, LibraryError>;

/// One corpus of the library.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The name of its folder, which never changes.
    pub key: String,
    pub record: Record,
    folder: CorpusFolder,
}

/// What a list of the library shows of a corpus.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Description {
    pub name: String,
    pub texts: u64,
    pub words: u64,
    pub has_tags: bool,
    /// Whether a model tags its texts, and so also those that are added.
    pub has_tagger: bool,
    /// Whether its subfolders are categories, as those that are added will be.
    pub has_folder_keys: bool,
    /// Why its index does not open.
    pub error: Option<String>,
}

pub(crate) struct Library {
    root: PathBuf,
    pub limits: UploadLimits,
    /// The oldest first.
    entries: Mutex<Vec<Entry>>,
    /// The latest upload. Whatever changes the library holds this lock, or is that upload's build.
    upload: Mutex<Option<Arc<Upload>>>,
    _lock: File,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Entry {
    pub fn index_path(&self) -> PathBuf {
        self.folder.index()
    }

    pub fn describe(&self) -> Description {
        let described = Index::open(self.index_path()).and_then(|index| {
            let recipe = index.recipe()?.unwrap_or_default();
            Ok(Description {
                texts: index.text_count(),
                words: index.word_count(),
                has_tags: index.roles()?.contains_key("tag"),
                has_tagger: recipe.tagger.is_some(),
                has_folder_keys: subfolders::levels_in(&recipe) > 0,
                ..Description::default()
            })
        });
        let described = described.unwrap_or_else(|error| Description {
            error: Some(error.to_string()),
            ..Description::default()
        });
        Description { name: self.record.name.clone(), ..described }
    }

    /// The words in its texts that are in the BNC's own dialect.
    fn bnc_words(&self) -> Result<u64> {
        let index = Index::open(self.index_path())?;
        let mut words = 0;
        if index.has_attribute(C5) {
            for segment in index.segments() {
                let texts = segment.texts()?;
                for text in 0..texts.len() {
                    if segment.is_bnc(&texts, text)? {
                        words += u64::from(texts.words(text));
                    }
                }
            }
        }
        Ok(words)
    }
}

impl Library {
    /// The library's place in the system's folder for a user's data.
    pub fn usual_folder() -> Option<PathBuf> {
        dirs::data_local_dir().map(|folder| folder.join("bncx"))
    }

    /// Takes the library in `folder`, which is made if need be, and removes what a killed process
    /// left there. Fails with [`Error::Busy`] if another process has it.
    pub fn open(folder: &Path, limits: UploadLimits) -> Result<Library> {
        let (root, lock) = layout::take(folder)?;
        for (_, unfinished) in layout::folders_with_ids(&root.join(UPLOADS))? {
            let _ = fs::remove_dir_all(unfinished);
        }
        let mut entries = Vec::new();
        for (key, folder) in CorpusFolder::all(&root)? {
            if let Some(record) = Record::read(&folder.record(), &key) {
                folder.remove_unused_uploads();
                entries.push(Entry { key, record, folder });
            }
        }
        entries.sort_by_key(|entry| entry.record.number);
        let library =
            Library { root, limits, entries: entries.into(), upload: None.into(), _lock: lock };
        library.remove_unlisted_corpora();
        Ok(library)
    }

    pub fn folder(&self) -> &Path {
        &self.root
    }

    pub fn entries(&self) -> Vec<Entry> {
        locked(&self.entries).clone()
    }

    /// The corpus that a tagger learns from: the largest BNC. The sample is far too small for that.
    pub fn bnc(&self) -> Option<Entry> {
        let candidates = self.entries().into_iter().filter(|entry| !entry.record.is_sample);
        let sized = candidates.map(|entry| (entry.bnc_words().unwrap_or(0), entry));
        let largest = sized.filter(|&(words, _)| words > 0).max_by_key(|&(words, _)| words);
        largest.map(|(_, entry)| entry)
    }

    fn entry_named(&self, name: &str) -> Result<Entry> {
        let found = self.entries().into_iter().find(|entry| entry.record.name == name);
        found.ok_or_else(|| Error::Invalid(format!("there is no corpus called “{name}”")))
    }

    /// `name` as it is stored, if no corpus has it but the one with `own_key`.
    fn free_name(&self, name: &str, own_key: Option<&str>) -> Result<String> {
        let name = Vec::from_iter(to_nfc(name).split_whitespace()).join(" ");
        if !(1..=MOST_NAME_CHARACTERS).contains(&name.chars().count())
            || name.contains(char::is_control)
        {
            return Err(Error::Invalid(format!(
                "a corpus needs a name of 1 to {MOST_NAME_CHARACTERS} printable characters"
            )));
        }
        let is_namesake = |entry: &Entry| {
            Some(entry.key.as_str()) != own_key && fold_case(&entry.record.name) == fold_case(&name)
        };
        if self.entries().iter().any(is_namesake) {
            return Err(Error::Invalid(format!(
                "the library already has a corpus called “{name}”. Choose another name"
            )));
        }
        Ok(name)
    }

    /// The right to change the library, unless a build is at work.
    fn when_idle(&self) -> LibraryResult<MutexGuard<'_, Option<Arc<Upload>>>> {
        let latest = locked(&self.upload);
        if latest.as_ref().is_some_and(|upload| upload.is_building()) {
            let cause = "a corpus is being indexed. Wait until that is done, or cancel it";
            return Err(LibraryError::Conflict(cause.into()));
        }
        Ok(latest)
    }

    /// Stores the entry's record, which is what puts a new corpus in the library.
    fn store(&self, entry: Entry) -> Result<()> {
        entry.record.write(&entry.folder.record())?;
        let mut entries = locked(&self.entries);
        match entries.iter_mut().find(|known| known.key == entry.key) {
            Some(known) => *known = entry,
            None => entries.push(entry),
        }
        Ok(())
    }

    pub fn rename(&self, name: &str, new_name: &str) -> LibraryResult<()> {
        let _idle = self.when_idle()?;
        let mut entry = self.entry_named(name)?;
        entry.record.rename(self.free_name(new_name, Some(&entry.key))?);
        Ok(self.store(entry)?)
    }

    /// Takes a corpus out of the library, with its copies of the user's files.
    ///
    /// `close` is called before the files are removed, since Windows keeps those that are mapped.
    pub fn delete(&self, name: &str, close: impl FnOnce()) -> LibraryResult<()> {
        let _idle = self.when_idle()?;
        let entry = self.entry_named(name)?;
        let record = entry.folder.record();
        fs::remove_file(&record).map_err(Error::io(&record))?;
        locked(&self.entries).retain(|other| other.key != entry.key);
        close();
        self.remove_unlisted_corpora();
        Ok(())
    }

    /// Failures are ignored: a folder that stays is never listed, and the next start tries again.
    fn remove_unlisted_corpora(&self) {
        let entries = self.entries();
        for (key, folder) in CorpusFolder::all(&self.root).unwrap_or_default() {
            if !entries.iter().any(|entry| entry.key == key) {
                let _ = fs::remove_dir_all(folder.path());
            }
        }
    }

    /// Begins an upload. One that is still receiving files is given up, since its page may have closed.
    pub fn begin(&self, options: UploadOptions) -> LibraryResult<Arc<Upload>> {
        let mut latest = self.when_idle()?;
        let name = self.target(&options)?.record.name;
        let upload = Arc::new(Upload::new(&self.root, name, options, self.limits)?);
        if upload.options.is_sample {
            sample::add_to(&upload)?;
        }
        if let Some(earlier) = latest.replace(upload.clone()) {
            earlier.cancel();
        }
        Ok(upload)
    }

    /// The corpus that an upload makes or adds to. Fails if the library cannot do what it asks.
    fn target(&self, options: &UploadOptions) -> Result<Entry> {
        options.input.validate()?;
        if options.tags_as_bnc && self.bnc().is_none() {
            return Err(Error::Invalid("the library has no BNC to learn the tags from".into()));
        }
        if options.is_addition {
            return self.entry_named(&options.corpus);
        }
        let number = self.entries().last().map_or(0, |entry| entry.record.number + 1);
        let record = Record::new(self.free_name(&options.corpus, None)?, number, options.is_sample);
        let key = random_id()?;
        Ok(Entry { folder: CorpusFolder::new(&self.root, &key), key, record })
    }

    pub fn latest_upload(&self) -> Option<Arc<Upload>> {
        locked(&self.upload).clone()
    }

    pub fn upload(&self, id: &str) -> LibraryResult<Arc<Upload>> {
        self.latest_upload().filter(|upload| upload.id == id).ok_or(LibraryError::NoSuchUpload)
    }

    /// Starts to index an upload's files, on a thread of its own. The upload tells how that goes.
    pub fn start_build(self: &Arc<Library>, id: &str) -> LibraryResult<()> {
        let latest = self.when_idle()?;
        let upload = latest.clone().filter(|upload| upload.id == id);
        let upload = upload.ok_or(LibraryError::NoSuchUpload)?;
        // A corpus may have been renamed or deleted while the files arrived.
        let target = self.target(&upload.options)?;
        upload.close()?;
        let (library, own) = (self.clone(), upload.clone());
        let thread = std::thread::Builder::new().spawn(move || build::run(&library, &own, &target));
        if let Err(error) = thread {
            upload.enter(Stage::Failed(Report::of_error(format!("cannot start: {error}"))));
        }
        Ok(())
    }

    /// Leaves the address of this process's page for a second start to find. Only the user can read it.
    pub fn leave_address(&self, address: &str) -> Result<()> {
        layout::replace_file(&self.root.join(layout::ADDRESS), address.as_bytes())
    }

    /// The address that the process which has the library in `folder` left there.
    pub fn address_left_in(folder: &Path) -> Option<String> {
        fs::read_to_string(folder.join(layout::ADDRESS)).ok()
    }
}
