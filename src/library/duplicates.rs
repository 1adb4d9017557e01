//! Finds the files of an upload that its corpus already has, which would otherwise count twice.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsStr;
use std::path::Path;

use crate::error::{Error, Result};
use crate::input::paths::file_holding;
use crate::input::{Bytes, Source};

/// The files and zips that hold `sources`, and have the name and the bytes of one that holds `indexed`.
pub(super) fn among<'a>(
    sources: &'a [Source],
    indexed: &BTreeSet<String>,
) -> Result<BTreeSet<&'a Path>> {
    let mut earlier: HashMap<Option<&OsStr>, BTreeSet<&Path>> = HashMap::new();
    for file in indexed.iter().filter_map(|path| file_holding(path)) {
        earlier.entry(file.file_name()).or_default().insert(file);
    }
    let files = sources.iter().filter_map(|source| file_holding(&source.origin.path));
    let mut duplicates = BTreeSet::new();
    for file in BTreeSet::from_iter(files) {
        for namesake in earlier.get(&file.file_name()).into_iter().flatten() {
            if read(file)?[..] == read(namesake)?[..] {
                duplicates.insert(file);
            }
        }
    }
    Ok(duplicates)
}

fn read(path: &Path) -> Result<Bytes> {
    Bytes::open(path).map_err(Error::io(path))
}
