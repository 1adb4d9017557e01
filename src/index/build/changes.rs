//! Works out which texts an index is to hold after a removal or a merge, and its recipe then.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use super::plan::{Item, in_path_order};
use super::report::BuildReport;
use super::stored::{Stored, by_file, stored_files};
use crate::error::{Problem, Result};
use crate::index::recipe::{Recipe, RemovedText};
use crate::index::{Index, TextAt};

/// The index's files less the `dropped` texts, which are noted in `recipe`.
pub(super) fn without<'a>(
    index: &'a Index,
    dropped: Vec<TextAt>,
    recipe: &mut Recipe,
) -> Result<Vec<Item<'a>>> {
    let dropped: BTreeSet<TextAt> = dropped.into_iter().collect();
    let earlier = recipe.removed.clone();
    let removed_before: HashSet<(&str, &str, usize)> = earlier
        .iter()
        .map(|text| (text.path.as_str(), text.own_id.as_str(), text.earlier_namesakes))
        .collect();
    let mut items = Vec::new();
    for parts in by_file(stored_files(index, false)?) {
        let mut seen: HashMap<&str, usize> = HashMap::new();
        for mut part in parts {
            for text in std::mem::take(&mut part.numbers) {
                let (path, own_id) = (part.origin.path.as_str(), part.texts.own_id(text));
                let namesakes = seen.entry(own_id).or_default();
                while removed_before.contains(&(path, own_id, *namesakes)) {
                    *namesakes += 1;
                }
                if dropped.contains(&TextAt { segment: part.number, text }) {
                    recipe.removed.push(RemovedText {
                        id: part.id(text).to_owned(),
                        path: path.to_owned(),
                        stamp: part.origin.stamp,
                        own_id: own_id.to_owned(),
                        earlier_namesakes: *namesakes,
                        wording: part
                            .place_in_id(own_id)
                            .map(|_| part.wording(text))
                            .transpose()?,
                    });
                } else {
                    part.numbers.push(text);
                }
                *namesakes += 1;
            }
            if !part.numbers.is_empty() {
                items.push(Item::Stored(part));
            }
        }
    }
    Ok(items)
}

/// The files of all the indexes, and the recipe of the whole.
///
/// A file that is in two indexes, by path and by its texts' ids, is taken from the later one.
pub(super) fn merged<'a>(
    current: Option<&'a Index>,
    others: &'a [Index],
    report: &mut BuildReport,
) -> Result<(Vec<Item<'a>>, Recipe)> {
    let mut files: Vec<Vec<Stored>> = Vec::new();
    let mut places = HashMap::new();
    let mut recipes: Vec<Recipe> = Vec::new();
    // For each own id, the first index and file that have it.
    let mut owners: HashMap<&str, (usize, String)> = HashMap::new();
    let mut texts_share_ids = false;
    let indexes = current
        .map(|index| (index, false))
        .into_iter()
        .chain(others.iter().map(|index| (index, true)));
    for (number, (index, is_foreign)) in indexes.enumerate() {
        let own_files = by_file(stored_files(index, is_foreign)?);
        // A file comes with the removals of the index that it is taken from.
        let paths: HashSet<&str> = own_files.iter().map(|file| &*file[0].origin.path).collect();
        for earlier in &mut recipes {
            earlier.removed.retain(|text| !paths.contains(text.path.as_str()));
        }
        let mut recipe = index.recipe_to_run()?;
        recipe
            .removed
            .retain(|text| !places.contains_key(&(text.path.clone(), text.own_id.clone())));
        let grammar = |recipe: &Recipe| recipe.grammar.as_ref().map(|file| file.text.clone());
        if recipes.first().is_some_and(|first| grammar(first) != grammar(&recipe)) {
            let cause = "this index has another grammar of relations; its texts now go by that of the first index";
            report.problems.push(Problem::warning("other-grammar", index.path(), cause));
        }
        recipes.push(recipe);
        for file in own_files {
            let path = &file[0].origin.path;
            let own_ids = || {
                file.iter()
                    .flat_map(|part| part.numbers.iter().map(|&text| part.texts.own_id(text)))
            };
            for id in own_ids() {
                let owner = owners.entry(id).or_insert_with(|| (number, path.clone()));
                texts_share_ids |= owner.0 != number && owner.1 != *path;
            }
            let ids = || own_ids().map(|id| (path.clone(), id.to_owned()));
            let place = ids().find_map(|key| places.get(&key).copied()).unwrap_or(files.len());
            places.extend(ids().map(|key| (key, place)));
            if place == files.len() {
                files.push(file);
            } else {
                let cause = format!(
                    "the file is in two indexes; the copy in {} is kept",
                    index.path().display()
                );
                let problem = Problem::warning("file-in-two-indexes", Path::new(path), cause);
                report.problems.push(problem);
                files[place] = file;
            }
        }
    }
    let items = in_path_order(files.into_iter().flatten().map(Item::Stored).collect());
    Ok((items, Recipe::merged(&recipes, texts_share_ids)))
}
