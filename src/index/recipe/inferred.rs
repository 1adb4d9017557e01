//! The recipe of an index of format 1 or 2, from what its texts record.
//!
//! A text records its file, but not the folder that was named, so the paths are single files. It
//! records the name of a table and the checksum of a model, but not where those are.

use std::collections::BTreeSet;

use super::{Recipe, StoredModel, StoredTable};
use crate::corpus::{provenance, record};
use crate::error::Result;
use crate::index::Index;
use crate::input::paths::{file_holding, recorded};
use crate::read::{InputOptions, tables_recorded_in};

pub(super) fn infer(index: &Index) -> Result<Recipe> {
    let mut recipe = Recipe { has_inferred_paths: true, ..Recipe::default() };
    let mut tables = BTreeSet::new();
    for segment in index.segments() {
        let texts = segment.texts()?;
        for text in 0..texts.len() {
            let recorded_facts = texts.provenance(text);
            let path = texts.path(text);
            if text == 0 || path != texts.path(text - 1) {
                let file = file_holding(path).map_or(path.to_owned(), recorded);
                let signature = record::get(recorded_facts, provenance::OPTIONS).unwrap_or("");
                recipe.paths.insert(file, InputOptions::from_format_2(signature));
            }
            if let Some(checksum) = record::get(recorded_facts, provenance::TAGGER) {
                recipe.tagger = Some(StoredModel { path: None, checksum: checksum.to_owned() });
            }
            tables.extend(tables_recorded_in(recorded_facts));
        }
    }
    for (role, name) in tables {
        let name = name.to_owned();
        let only_for = Vec::new();
        recipe.tables.push(StoredTable { role, name, path: None, only_for, contents: None });
    }
    Ok(recipe)
}
