//! Tells whether a file is one that the index was made from, so that no output replaces it.

use std::collections::BTreeSet;
use std::path::Path;

use super::Index;
use crate::error::Result;
use crate::input::paths::{FileIdentity, file_holding};

impl Index {
    /// Whether `path` is a file that an update of the index reads: a corpus file, a zip of them, a
    /// table or the tagger's model. Any link or other name that leads to such a file counts too.
    pub(crate) fn reads_file(&self, path: &Path) -> Result<bool> {
        let Some(wanted) = FileIdentity::of(path) else { return Ok(false) };
        let recipe = self.recipe()?.unwrap_or_default();
        let mut inputs: BTreeSet<&str> = recipe.other_files.iter().map(String::as_str).collect();
        inputs.extend(recipe.removed.iter().map(|text| text.path.as_str()));
        inputs.extend(recipe.tables.iter().filter_map(|table| table.path.as_deref()));
        inputs.extend(recipe.tagger.iter().filter_map(|model| model.path.as_deref()));
        for segment in self.segments() {
            let texts = segment.texts()?;
            inputs.extend((0..texts.len()).map(|text| texts.path(text)));
        }
        let mut files = inputs.into_iter().filter_map(file_holding);
        Ok(files.any(|file| FileIdentity::of(file).as_ref() == Some(&wanted)))
    }
}
