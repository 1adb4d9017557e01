//! Finds the files that a recipe reads, and keeps its list of paths short and true.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::stored::Stored;
use crate::error::Result;
use crate::index::recipe::Recipe;
use crate::input::paths::{enclosing_paths, recorded_form};
use crate::input::{Discovery, Source};
use crate::read::{InputOptions, find_sources};

/// The paths that were given to one build or update: each as it was written, by its recorded form.
#[derive(Default)]
pub(super) struct GivenPaths(BTreeMap<String, PathBuf>);

impl GivenPaths {
    pub fn new(paths: &[impl AsRef<Path>]) -> GivenPaths {
        let paths = paths.iter().map(AsRef::as_ref);
        GivenPaths(paths.map(|path| (recorded_form(path), path.to_owned())).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn recorded(&self) -> Vec<String> {
        self.0.keys().cloned().collect()
    }

    /// Whether the recorded `path` is one of these, or lies in one.
    pub fn hold(&self, path: &str) -> bool {
        enclosing_paths(path).any(|outer| self.0.contains_key(outer))
    }
}

/// Whether a path can be read a second time, as a pipe cannot.
fn is_lasting(path: &Path) -> bool {
    path.is_file() || path.is_dir()
}

/// The files under the recipe's paths, less its own tables.
///
/// A path that only repeats what a folder around it gives is taken out of the recipe. Otherwise
/// each file that was ever named in an update would stay in it.
pub(super) fn find(recipe: &mut Recipe, given: &GivenPaths) -> Result<Discovery> {
    let may_repeat = |path: &String| {
        let holder = enclosing_paths(path).skip(1).find_map(|outer| recipe.paths.get(outer));
        // A given path that is not there must be reported.
        holder == recipe.paths.get(path) && given.0.get(path).is_none_or(|path| is_lasting(path))
    };
    let (inner, outer): (Vec<&String>, Vec<&String>) =
        recipe.paths.keys().partition(|path| may_repeat(path));
    let found = find_under(&outer, recipe, given)?;
    if inner.is_empty() {
        return Ok(found);
    }
    let known: HashSet<&str> = found.sources.iter().map(|file| file.origin.path.as_str()).collect();
    let mut repeats: HashSet<String> = inner.iter().map(|&path| path.clone()).collect();
    for source in find_under(&inner, recipe, given)?.sources {
        if !known.contains(source.origin.path.as_str())
            && let Some((holder, _)) = recipe.holder_of(&source.origin.path)
        {
            repeats.remove(holder);
        }
    }
    let adds_nothing = repeats.len() == inner.len();
    recipe.paths.retain(|path, _| !repeats.contains(path));
    if adds_nothing {
        return Ok(found);
    }
    find_under(&Vec::from_iter(recipe.paths.keys()), recipe, given)
}

/// `paths` are some of the recipe's, in order.
fn find_under(paths: &[&String], recipe: &Recipe, given: &GivenPaths) -> Result<Discovery> {
    let mut roots: Vec<(&Path, &InputOptions)> = Vec::new();
    for &path in paths {
        let options = &recipe.paths[path];
        match given.0.get(path) {
            Some(as_written) => roots.push((as_written, options)),
            None if is_lasting(Path::new(path)) => roots.push((Path::new(path), options)),
            // The texts of a path that has gone are kept, and reported one by one.
            None => {}
        }
    }
    // A file belongs to the first root that reaches it, which must be the innermost.
    let depth = |root: &Path| {
        enclosing_paths(&recorded_form(root))
            .filter(|outer| recipe.paths.contains_key(*outer))
            .count()
    };
    roots.sort_by_cached_key(|&(root, _)| std::cmp::Reverse(depth(root)));
    let tables = recipe.tables.iter().filter_map(|table| table.path.as_deref());
    find_sources(&roots, &tables.collect())
}

/// Forgets the removed texts whose files have been deleted since. A file whose whole folder is
/// missing may only be on a disk that is not mounted, so its removed texts are remembered.
pub(super) fn forget_deleted_texts(recipe: &mut Recipe, sources: &[Source]) {
    let found: HashSet<&str> = sources.iter().map(|file| file.origin.path.as_str()).collect();
    let mut removed = std::mem::take(&mut recipe.removed);
    removed.retain(|text| {
        let is_out_of_reach = |(holder, _): (&String, _)| {
            let holder = Path::new(holder);
            !holder.exists()
                && (holder != Path::new(&text.path) || !holder.with_file_name("").exists())
        };
        found.contains(text.path.as_str())
            || recipe.holder_of(&text.path).is_some_and(is_out_of_reach)
    });
    recipe.removed = removed;
}

/// The recipe as it is stored after a build or an update that left `files` in the index.
pub(super) fn as_stored(recipe: &Recipe, sources: &[Source], files: &[Stored<'_>]) -> Recipe {
    let with_texts: HashSet<&str> = files.iter().map(|file| file.origin.path.as_str()).collect();
    let in_use: HashSet<&String> =
        with_texts.iter().filter_map(|path| Some(recipe.holder_of(path)?.0)).collect();
    let mut stored = recipe.clone();
    stored.paths.retain(|path, _| {
        is_lasting(Path::new(path)) || (in_use.contains(path) && !is_stream(path))
    });
    let with_companions = sources.iter().flat_map(|file| file.companions.iter().chain([file]));
    let paths = with_companions.map(|file| file.origin.path.as_str());
    stored.other_files = paths.filter(|path| !with_texts.contains(path)).map(Into::into).collect();
    stored
}

/// Whether the path is a pipe or a device, whose name may stand for something else next time.
fn is_stream(path: &str) -> bool {
    Path::new(path).exists() && !is_lasting(Path::new(path))
}
