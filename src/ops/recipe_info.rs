//! An index's recipe as the operation `info` shows it.

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use crate::index::Recipe;
use crate::read::{InputOptions, TableRole};

/// How an index was made, and so what an update with no path does again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RecipeInfo {
    /// The files, folders and zips that are read, grouped by their options.
    pub inputs: Vec<InputInfo>,
    /// The tables of texts. A later one outranks an earlier one.
    pub metadata: Vec<StoredFileInfo>,
    /// The tables of speakers.
    pub speakers: Vec<StoredFileInfo>,
    /// The tagger's model.
    pub tagger: Option<StoredFileInfo>,
    /// Whether grammatical relations are stored.
    pub relations: bool,
    /// The grammar that finds them, if it is not the built-in one.
    pub grammar: Option<StoredFileInfo>,
    /// The ids of the texts that were removed by hand, and that an update leaves out.
    pub removed: Vec<String>,
}

/// Paths that are read with the same options.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct InputInfo {
    /// The absolute paths.
    pub paths: Vec<String>,
    /// How their files are read.
    pub options: InputOptions,
}

/// A table or a model in a recipe.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StoredFileInfo {
    /// Its absolute path. Where that is not known, a table has its file's name, and a model none.
    pub path: Option<String>,
    /// That of its contents when it was last read. A table that index format 2 recorded has none.
    pub checksum: Option<String>,
}

impl RecipeInfo {
    pub(super) fn new(recipe: Recipe) -> RecipeInfo {
        let mut inputs: Vec<InputInfo> = Vec::new();
        for (path, options) in recipe.paths {
            match inputs.iter_mut().find(|input| input.options == options) {
                Some(input) => input.paths.push(path),
                None => inputs.push(InputInfo { paths: vec![path], options }),
            }
        }
        let tables = |role| {
            let tables = recipe.tables.iter().filter(|table| table.role == role);
            Vec::from_iter(tables.map(|table| StoredFileInfo {
                path: Some(table.path.as_ref().unwrap_or(&table.name).clone()),
                checksum: table.contents.as_ref().map(|bytes| format!("{:016x}", xxh3_64(bytes))),
            }))
        };
        RecipeInfo {
            inputs,
            metadata: tables(TableRole::Texts),
            speakers: tables(TableRole::Speakers),
            tagger: (recipe.tagger)
                .map(|model| StoredFileInfo { path: model.path, checksum: Some(model.checksum) }),
            relations: recipe.stores_relations,
            grammar: recipe.grammar.map(|grammar| StoredFileInfo {
                path: grammar.path,
                checksum: Some(format!("{:016x}", xxh3_64(grammar.text.as_bytes()))),
            }),
            removed: recipe.removed.into_iter().map(|text| text.id).collect(),
        }
    }

    /// Each part of the recipe by its name, with its values. Reading options follow their paths.
    pub(crate) fn entries(&self) -> Vec<(String, Vec<String>)> {
        let mut entries = Vec::new();
        for input in &self.inputs {
            entries.push(("path".to_owned(), input.paths.clone()));
            entries.extend(
                input.options.stated().into_iter().map(|(name, value)| (name, vec![value])),
            );
        }
        for (name, files) in [
            ("metadata", &self.metadata[..]),
            ("speakers", &self.speakers),
            ("tagger", self.tagger.as_slice()),
            ("grammar", self.grammar.as_slice()),
        ] {
            entries.push((name.to_owned(), files.iter().map(StoredFileInfo::described).collect()));
        }
        if self.relations {
            entries.push(("relations".to_owned(), vec!["stored".to_owned()]));
        }
        entries.push(("removed".to_owned(), self.removed.clone()));
        entries.retain(|(_, values)| !values.is_empty());
        entries
    }
}

impl StoredFileInfo {
    fn described(&self) -> String {
        let path = self.path.as_deref().unwrap_or("a file whose place is not known");
        match &self.checksum {
            Some(checksum) => format!("{path} (checksum {checksum})"),
            None => format!("{path} (only the keys that it gave are stored)"),
        }
    }
}
