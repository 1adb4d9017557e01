//! How an index was made: its paths with their reading options, its tables and its tagger's model.
//!
//! A build writes the recipe, and an update runs it again. An update's own paths and options are
//! first worked into it (`revision.rs`), so the files are always read by one route, and the result is
//! that of a fresh build. An index of format 1 or 2 has none, so one is inferred from what its
//! texts record (`inferred.rs`).
//!
//! On disk it is one line of JSON, followed by the bytes of each table.

mod inferred;
mod revision;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use super::Index;
use super::relations::GrammarFile;
use crate::error::{Error, Result};
use crate::input::paths::{enclosing_paths, lies_in};
use crate::read::{InputOptions, TableRole};
pub(super) use revision::Revision;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Recipe {
    /// Each file, folder or zip by its absolute path, with the options that it is read with.
    pub paths: BTreeMap<String, InputOptions>,
    /// A later table outranks an earlier one.
    pub tables: Vec<StoredTable>,
    pub tagger: Option<StoredModel>,
    /// Whether the index stores its grammatical relations.
    #[serde(default)]
    pub stores_relations: bool,
    /// The grammar that finds them, if it is not the built-in one.
    #[serde(default)]
    pub grammar: Option<GrammarFile>,
    pub removed: Vec<RemovedText>,
    /// Files that were read but have no text in the index, such as lists of persons.
    pub other_files: BTreeSet<String>,
    /// Whether some paths were inferred from an index of format 1 or 2. Those are single files, and
    /// lack whatever lay beside them.
    #[serde(default)]
    pub has_inferred_paths: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StoredTable {
    pub role: TableRole,
    /// The file's name, by which a text records where a key came from.
    pub name: String,
    /// `None` for a pipe, and for a table of which an index of format 2 recorded only the name.
    pub path: Option<String>,
    /// If there are any, the table describes only the texts in these paths. A merge sets them.
    pub only_for: Vec<String>,
    /// The file as it was last read. Without it, the texts keep the keys that the table gave them.
    #[serde(skip)]
    pub contents: Option<Arc<[u8]>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StoredModel {
    /// `None` if an index of format 2 recorded only the checksum.
    pub path: Option<String>,
    pub checksum: String,
}

/// A text that the operation `remove` dropped, and that an update is not to bring back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RemovedText {
    /// The id by which the index knew it.
    pub id: String,
    pub path: String,
    /// The change stamp that its file had.
    pub stamp: u64,
    /// The id that its file gives it, and how many texts before it in the file have that id too.
    pub own_id: String,
    pub earlier_namesakes: usize,
    /// A hash of its words, if its id only says where it stood in its file. It is then known by this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wording: Option<u64>,
}

/// The line of JSON at the start of the stored file.
#[derive(Serialize, Deserialize)]
struct Header<R> {
    recipe: R,
    table_lengths: Vec<Option<usize>>,
}

impl Recipe {
    /// The options of the innermost of the recipe's paths that holds `path`.
    pub fn options_for(&self, path: &str) -> &InputOptions {
        static NONE: LazyLock<InputOptions> = LazyLock::new(InputOptions::default);
        self.holder_of(path).map_or(&NONE, |(_, options)| options)
    }

    /// The innermost of the recipe's paths that is `path` or holds it.
    pub fn holder_of(&self, path: &str) -> Option<(&String, &InputOptions)> {
        enclosing_paths(path).find_map(|outer| self.paths.get_key_value(outer))
    }

    /// Joins the recipes of indexes that are being merged. A later one outranks an earlier one.
    ///
    /// A table that only some parts have might give its keys to a namesake in another part. So it
    /// is confined to the paths of its own parts: always for speakers, whose ids are often just
    /// `A` and `B`, and for texts if `texts_share_ids`.
    pub(super) fn merged(parts: &[Recipe], texts_share_ids: bool) -> Recipe {
        let mut whole = Recipe {
            grammar: parts.first().and_then(|first| first.grammar.clone()),
            ..Recipe::default()
        };
        for part in parts {
            whole.paths.extend(part.paths.clone());
            whole.other_files.extend(part.other_files.iter().cloned());
            whole.has_inferred_paths |= part.has_inferred_paths;
            whole.removed.extend(part.removed.iter().cloned());
            whole.stores_relations |= part.stores_relations;

            let is_known = |model: &StoredModel| model.path.is_some();
            if part.tagger.as_ref().is_some_and(is_known) || whole.tagger.is_none() {
                whole.tagger.clone_from(&part.tagger);
            }
            for table in &part.tables {
                whole.tables.retain(|earlier| !earlier.is_same_as(table));
                whole.tables.push(table.clone());
            }
        }
        for table in &mut whole.tables {
            let mut own_paths = BTreeSet::new();
            let (mut is_in_all, mut was_confined) = (true, false);
            for part in parts {
                match part.tables.iter().find(|own| own.is_same_as(table)) {
                    Some(own) if own.only_for.is_empty() => own_paths.extend(part.paths.keys()),
                    Some(own) => {
                        own_paths.extend(&own.only_for);
                        was_confined = true;
                    }
                    None => is_in_all = false,
                }
            }
            let may_mislead = texts_share_ids || table.role == TableRole::Speakers;
            if was_confined || (may_mislead && !is_in_all) {
                table.only_for = own_paths.into_iter().cloned().collect();
            }
        }
        whole
    }

    /// The recipe's paths that are `folder` or lie in it.
    fn paths_in<'r>(
        &'r self,
        folder: &'r str,
    ) -> impl Iterator<Item = (&'r String, &'r InputOptions)> {
        let with_prefix = self.paths.range(folder.to_owned()..);
        with_prefix
            .take_while(move |(path, _)| path.starts_with(folder))
            .filter(move |(path, _)| lies_in(path, folder))
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let contents = || self.tables.iter().map(|table| table.contents.as_deref());
        let table_lengths = contents().map(|bytes| bytes.map(<[u8]>::len)).collect();
        let header = Header { recipe: self, table_lengths };
        let mut bytes = serde_json::to_vec(&header).expect("every key of a recipe is a string");
        bytes.push(b'\n');
        for table in contents().flatten() {
            bytes.extend_from_slice(table);
        }
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Option<Recipe> {
        let end = memchr::memchr(b'\n', bytes)?;
        let Header::<Recipe> { mut recipe, table_lengths } =
            serde_json::from_slice(&bytes[..end]).ok()?;
        let mut rest = &bytes[end + 1..];
        for (table, length) in recipe.tables.iter_mut().zip(table_lengths) {
            if let Some(length) = length {
                table.contents = Some(rest.split_off(..length)?.into());
            }
        }
        Some(recipe)
    }
}

impl StoredTable {
    /// Whether the two are one table, perhaps at different times.
    fn is_same_as(&self, other: &StoredTable) -> bool {
        (self.role, &self.name, &self.path) == (other.role, &other.name, &other.path)
            && (self.path.is_some() || self.contents == other.contents)
    }
}

impl Index {
    /// The recipe that the index stores. One of format 1 or 2 has none.
    pub(crate) fn recipe(&self) -> Result<Option<Recipe>> {
        let Some(file) = self.recipe_file() else { return Ok(None) };
        match Recipe::from_bytes(file.read()?) {
            Some(recipe) => Ok(Some(recipe)),
            None => Err(Error::damaged(file.path(), "it holds no recipe")),
        }
    }

    /// The grammar of relations that the index was given, if any.
    pub(crate) fn grammar(&self) -> Result<Option<GrammarFile>> {
        Ok(self.recipe()?.and_then(|recipe| recipe.grammar))
    }

    /// The stored recipe, or else the one that the index's texts imply.
    pub(super) fn recipe_to_run(&self) -> Result<Recipe> {
        self.recipe()?.map_or_else(|| inferred::infer(self), Ok)
    }
}
