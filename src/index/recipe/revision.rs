//! Works the paths and options of one build or update into a recipe.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Recipe, StoredModel, StoredTable};
use crate::error::{Error, Problem, Result};
use crate::index::relations::GrammarFile;
use crate::input::Bytes;
use crate::input::paths::{file_name, recorded_form};
use crate::read::{InputOptions, TableRole};
use crate::tagger::Model;

/// The options that a user gave. Whatever they leave unsaid stays as the recipe has it.
#[derive(Clone, Debug, Default)]
pub(in crate::index) struct Revision {
    pub input: InputOptions,
    pub tables: Vec<(TableRole, PathBuf)>,
    pub model: Option<PathBuf>,
    pub stores_relations: bool,
    pub grammar: Option<PathBuf>,
    /// Names of options, and paths of tables or texts, to take out of the recipe.
    pub forgotten: Vec<String>,
}

impl Revision {
    /// Takes what is to be forgotten out of `recipe`. Returns the paths of texts among it.
    pub fn forget(&self, recipe: &mut Recipe) -> Result<Vec<String>> {
        let mut forgotten_paths = Vec::new();
        for name in &self.forgotten {
            match name.as_str() {
                "metadata" => recipe.tables.retain(|table| table.role != TableRole::Texts),
                "speakers" => recipe.tables.retain(|table| table.role != TableRole::Speakers),
                "tagger" => recipe.tagger = None,
                "relations" => recipe.stores_relations = false,
                "grammar" => recipe.grammar = None,
                option if InputOptions::has_option(option) => {
                    for options in recipe.paths.values_mut() {
                        *options = options.without(option);
                    }
                }
                path => forgotten_paths.extend(forget_path(recipe, path)?),
            }
        }
        Ok(forgotten_paths)
    }

    /// Adds `paths`, which are in their recorded form. The reading options that were given reach
    /// those paths and all that lies in them, or with no path the whole recipe.
    pub fn revise_paths(&self, recipe: &mut Recipe, paths: &[String]) -> Result<()> {
        self.input.validate()?;
        if paths.is_empty() {
            for options in recipe.paths.values_mut() {
                *options = options.overridden_by(&self.input);
            }
        }
        let shared_by_all = InputOptions::shared_by(recipe.paths.values());
        let mut revised = Vec::new();
        for path in paths {
            let inner = Vec::from_iter(recipe.paths_in(path));
            let inherited = match recipe.holder_of(path) {
                Some((_, options)) => options.clone(),
                None if inner.is_empty() => shared_by_all.clone(),
                None => InputOptions::shared_by(inner.iter().map(|&(_, options)| options)),
            };
            for (path, options) in inner.into_iter().chain([(path, &inherited)]) {
                revised.push((path.clone(), options.overridden_by(&self.input)));
            }
        }
        recipe.paths.extend(revised);
        Ok(())
    }

    /// Reads the recipe's tables again where their files are there, and adds those that were given.
    pub fn revise_tables(&self, recipe: &mut Recipe, problems: &mut Vec<Problem>) -> Result<()> {
        let mut given: Vec<StoredTable> = Vec::new();
        for (role, path) in &self.tables {
            let table = StoredTable {
                role: *role,
                name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                path: path.is_file().then(|| recorded_form(path)),
                only_for: Vec::new(),
                contents: Some(read_table(path)?),
            };
            // A table of this name whose file is not there has moved here.
            let has_moved = |old: &StoredTable| {
                (old.role, &old.name) == (table.role, &table.name)
                    && !old.path.as_ref().is_some_and(|path| Path::new(path).is_file())
            };
            let is_this_file = |old: &StoredTable| {
                old.role == table.role && old.path.is_some() && old.path == table.path
            };
            recipe.tables.retain(|old| !is_this_file(old) && !has_moved(old));
            given.retain(|earlier| !is_this_file(earlier));
            given.push(table);
        }
        for table in &mut recipe.tables {
            let Some(path) = table.path.as_deref().map(Path::new) else { continue };
            if path.is_file() {
                table.contents = Some(read_table(path)?);
            } else {
                let cause = "the table has gone, so the index's copy of it is used";
                problems.push(Problem::warning("table-gone", path, cause));
            }
        }
        recipe.tables.extend(given);
        Ok(())
    }

    /// Takes the grammar that was given, or else reads the recipe's again if its file is there.
    pub fn revise_relations(&self, recipe: &mut Recipe, problems: &mut Vec<Problem>) -> Result<()> {
        recipe.stores_relations |= self.stores_relations;
        let earlier =
            recipe.grammar.as_ref().and_then(|grammar| grammar.path.as_deref()).map(Path::new);
        match (&self.grammar, earlier) {
            (Some(path), _) => recipe.grammar = Some(read_grammar(path)?),
            (None, Some(path)) if path.is_file() => recipe.grammar = Some(read_grammar(path)?),
            (None, Some(path)) => {
                let cause = "the grammar has gone, so the index's copy of it is used";
                problems.push(Problem::warning("grammar-gone", path, cause));
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// Loads the model that was given, or else the recipe's if its file still holds that model.
    pub fn revise_model(
        &self,
        recipe: &mut Recipe,
        problems: &mut Vec<Problem>,
    ) -> Result<Option<Model>> {
        if let Some(path) = &self.model {
            let model = Model::load(path)?;
            let path = path.is_file().then(|| recorded_form(path));
            recipe.tagger = Some(StoredModel { path, checksum: model.id().to_owned() });
            return Ok(Some(model));
        }
        let Some(StoredModel { path: Some(path), checksum }) = &recipe.tagger else {
            return Ok(None);
        };
        let path = Path::new(path);
        let model = Model::load(path).ok().filter(|model| model.id() == checksum);
        if model.is_none() {
            let cause = format!(
                "the model {checksum} that tagged this index is no longer here, so no text can be \
                 tagged; name a model with the option `tagger`"
            );
            problems.push(Problem::warning("model-gone", path, cause));
        }
        Ok(model)
    }
}

/// Takes a table, or the recipe's paths in a folder, out of the recipe. Returns those paths.
fn forget_path(recipe: &mut Recipe, given: &str) -> Result<Vec<String>> {
    let path = recorded_form(Path::new(given));
    let table_count = recipe.tables.len();
    recipe.tables.retain(|table| match &table.path {
        Some(own) => *own != path,
        None => table.name != file_name(&path),
    });
    let forgotten = Vec::from_iter(recipe.paths_in(&path).map(|(path, _)| path.clone()));
    for path in &forgotten {
        recipe.paths.remove(path);
    }
    if forgotten.is_empty() && recipe.tables.len() == table_count {
        return Err(Error::Invalid(format!(
            "`{given}` is not an option, table or path of this index's recipe, so it cannot be \
             forgotten. See the operation `info` for the recipe"
        )));
    }
    Ok(forgotten)
}

fn read_table(path: &Path) -> Result<Arc<[u8]>> {
    Ok(Bytes::open(path).map_err(Error::io(path))?[..].into())
}

fn read_grammar(path: &Path) -> Result<GrammarFile> {
    const MOST_BYTES: u64 = 1 << 20;
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).map_err(Error::io(path))?;
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(Error::io(path))?;
    let refusal = |cause| Error::Invalid(format!("the grammar {} {cause}", path.display()));
    if bytes.len() as u64 > MOST_BYTES {
        return Err(refusal("is past the limit of 1 MiB"));
    }
    let text = String::from_utf8(bytes).map_err(|_| refusal("is not text in UTF-8"))?;
    Ok(GrammarFile { path: path.is_file().then(|| recorded_form(path)), text })
}
