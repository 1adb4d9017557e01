//! The library's folders and files.
//!
//! ```text
//! library.lock            locked by the process that has the library
//! address                 where that process serves its page
//! uploads/ID/             files that are still arriving
//! corpora/KEY/
//!     corpus.json         the corpus's name
//!     index/
//!     uploads/ID/         the files that the index was made from
//! ```
//!
//! Each change has one step that commits it. A corpus exists once it has `corpus.json`, and until
//! that is removed. An upload belongs to its corpus once the index's recipe names it. Whatever else
//! has the name of an id was left by a killed process, and the next one removes it.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::index::Index;
use crate::input::paths::canonical;
use crate::support::disk::{SystemDisk, is_unsupported, sync_if_supported};

const LOCK: &str = "library.lock";
pub(super) const ADDRESS: &str = "address";
const CORPORA: &str = "corpora";
pub(super) const UPLOADS: &str = "uploads";
/// An upload's folder of texts. Where subfolders are categories, a text that lies in none gets
/// this name as its value.
pub(super) const TEXTS: &str = "unfiled";
/// An upload's folder of metadata tables.
pub(super) const TABLES: &str = "metadata";
const ID_DIGITS: usize = 16;

/// 64 bits from the system's source of random numbers, in hexadecimal.
pub(crate) fn random_id() -> Result<String> {
    let bits = getrandom::u64()
        .map_err(|error| Error::Invalid(format!("the system gives no random numbers: {error}")))?;
    Ok(format!("{bits:0ID_DIGITS$x}"))
}

/// Makes and locks the library's folder. Returns its real path, and the lock.
pub(super) fn take(folder: &Path) -> Result<(PathBuf, File)> {
    let mut builder = DirBuilder::new();
    // Corpora are often licensed to one person.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder).map_err(Error::io(folder))?;
    let root = canonical(folder).map_err(Error::io(folder))?;
    let path = root.join(LOCK);
    let is_foreign = |entry: &fs::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    if !path.exists()
        && !root.join(CORPORA).is_dir()
        && let Some(entry) =
            fs::read_dir(&root).map_err(Error::io(&root))?.flatten().find(is_foreign)
    {
        return Err(Error::Invalid(format!(
            "{} holds {}, and is no library of corpora. Name a new or empty folder with the option `library`",
            folder.display(),
            entry.file_name().display()
        )));
    }
    let lock = File::options().create(true).write(true).truncate(false).open(&path);
    let lock = lock.map_err(Error::io(&path))?;
    match lock.try_lock() {
        Ok(()) => {}
        Err(TryLockError::Error(error)) if is_unsupported(&error) => {}
        Err(TryLockError::Error(error)) => return Err(Error::io(&path)(error)),
        Err(TryLockError::WouldBlock) => return Err(Error::Busy(root)),
    }
    let _ = fs::remove_file(root.join(ADDRESS));
    Ok((root, lock))
}

/// The folders in `parent` whose names are ids, each with that id.
pub(super) fn folders_with_ids(parent: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = match fs::read_dir(parent) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(Error::io(parent))?,
    };
    let mut folders = Vec::new();
    for entry in entries {
        let entry = entry.map_err(Error::io(parent))?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.len() == ID_DIGITS && name.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            folders.push((name, entry.path()));
        }
    }
    Ok(folders)
}

/// Writes a small file whole or not at all. Only its owner can read it.
pub(super) fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let mut file = tempfile::NamedTempFile::new_in(path.with_file_name(""))?;
        file.write_all(bytes)?;
        sync_if_supported(&SystemDisk, file.as_file())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(Error::io(path))
}

#[derive(Clone, Debug)]
pub(super) struct CorpusFolder(PathBuf);

impl CorpusFolder {
    pub fn new(root: &Path, key: &str) -> CorpusFolder {
        CorpusFolder(root.join(CORPORA).join(key))
    }

    /// Each with its key, whether it has a record or not.
    pub fn all(root: &Path) -> Result<Vec<(String, CorpusFolder)>> {
        let folders = folders_with_ids(&root.join(CORPORA))?.into_iter();
        Ok(folders.map(|(key, path)| (key, CorpusFolder(path))).collect())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn record(&self) -> PathBuf {
        self.0.join("corpus.json")
    }

    pub fn index(&self) -> PathBuf {
        self.0.join("index")
    }

    pub fn uploads(&self) -> PathBuf {
        self.0.join(UPLOADS)
    }

    /// Removes the uploads that the index's recipe does not name. If it cannot be read, all stay.
    pub fn remove_unused_uploads(&self) {
        let Ok(Some(recipe)) = Index::open(self.index()).and_then(|index| index.recipe()) else {
            return;
        };
        let tables = recipe.tables.iter().filter_map(|table| table.path.as_ref());
        let model = recipe.tagger.iter().filter_map(|model| model.path.as_ref());
        let used = Vec::from_iter(recipe.paths.keys().chain(tables).chain(model));
        for (id, folder) in folders_with_ids(&self.uploads()).unwrap_or_default() {
            // By the id alone, since the library may have been moved since the recipe was written.
            if !used.iter().any(|path| path.contains(&id)) {
                let _ = fs::remove_dir_all(folder);
            }
        }
    }
}
