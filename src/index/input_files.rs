//! Tells whether a file is one that the index was made from, so that no output replaces it.

use std::collections::BTreeSet;
use std::path::Path;

use super::Index;
use super::recipe::StoredTable;
use crate::error::Result;
use crate::input::paths::{FileIdentity, file_holding};

impl Index {
    /// The recorded paths of the files that gave the index its texts.
    #[cfg(feature = "serve")]
    pub(crate) fn files_with_texts(&self) -> Result<BTreeSet<String>> {
        let mut files = BTreeSet::new();
        for segment in self.segments() {
            let texts = segment.texts()?;
            files.extend((0..texts.len()).map(|text| texts.path(text).to_owned()));
        }
        Ok(files)
    }

    /// Whether `path` is a file that an update of the index reads: a corpus file, a zip of them, a
    /// table, the tagger's model or the grammar. Any link or other name for such a file counts too.
    /// So does a file with the name and size of one, since the whole project may have been moved or copied.
    pub(crate) fn reads_file(&self, path: &Path) -> Result<bool> {
        let Some(wanted) = FileIdentity::of(path) else { return Ok(false) };
        let recipe = self.recipe()?.unwrap_or_default();
        let mut inputs: BTreeSet<&str> = recipe.other_files.iter().map(String::as_str).collect();
        inputs.extend(recipe.removed.iter().map(|text| text.path.as_str()));
        inputs.extend(recipe.tables.iter().filter_map(|table| table.path.as_deref()));
        inputs.extend(recipe.tagger.iter().filter_map(|model| model.path.as_deref()));
        inputs.extend(recipe.grammar.iter().filter_map(|grammar| grammar.path.as_deref()));
        let size = std::fs::metadata(path).map_or(0, |found| found.len());
        let is_namesake =
            |input: &str| size > 0 && Path::new(input).file_name() == path.file_name();
        let is_moved_table = |table: &StoredTable| {
            table
                .contents
                .as_ref()
                .is_some_and(|bytes| is_namesake(&table.name) && bytes.len() as u64 == size)
        };
        if recipe.tables.iter().any(is_moved_table) {
            return Ok(true);
        }
        for segment in self.segments() {
            let texts = segment.texts()?;
            inputs.extend((0..texts.len()).map(|text| texts.path(text)));
            if (0..texts.len())
                .any(|text| is_namesake(texts.path(text)) && texts.origin(text).size == size)
            {
                return Ok(true);
            }
        }
        let mut files = inputs.into_iter().filter_map(file_holding);
        Ok(files.any(|file| FileIdentity::of(file).as_ref() == Some(&wanted)))
    }
}
