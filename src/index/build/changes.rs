//! Works out which files an index is to hold after an update, a removal or a merge.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use super::BuildReport;
use super::context::Context;
use super::moves::find_moves;
use super::plan::{Item, Stored};
use crate::corpus::{provenance, record};

use crate::error::{Problem, Result};
use crate::index::{Index, TextAt};
use crate::input::{Source, compare_paths, discover, paths, plain_copies_of};

/// The files of an index, each with its texts.
fn stored_files(index: &Index, is_foreign: bool) -> Result<Vec<Stored<'_>>> {
    let mut files = Vec::new();
    for (number, (segment, entry)) in
        index.segments().iter().zip(&index.manifest().segments).enumerate()
    {
        let texts = segment.texts()?;
        let first = files.len();
        for text in 0..texts.len() {
            let origin = texts.origin(text);
            match files[first..].last_mut() {
                Some(Stored { origin: last, numbers, .. }) if *last == origin => numbers.push(text),
                _ => files.push(Stored {
                    segment,
                    number,
                    entry,
                    is_foreign,
                    texts,
                    origin,
                    numbers: vec![text],
                }),
            }
        }
    }
    Ok(files)
}

/// Each file's parts, which follow one another in their segments.
fn by_file(parts: Vec<Stored<'_>>) -> Vec<Vec<Stored<'_>>> {
    let mut files: Vec<Vec<Stored>> = Vec::new();
    for part in parts {
        let goes_on = |last: &Stored<'_>| {
            last.origin.path == part.origin.path
                && last.origin.size == part.origin.size
                && last.number != part.number
        };
        match files.last_mut() {
            Some(file) if file.last().is_some_and(goes_on) => file.push(part),
            _ => files.push(vec![part]),
        }
    }
    files
}

pub(super) fn stored_paths(index: &Index) -> Result<HashSet<String>> {
    Ok(stored_files(index, false)?.into_iter().map(|file| file.origin.path).collect())
}

fn in_path_order(mut items: Vec<Item<'_>>) -> Vec<Item<'_>> {
    items.sort_by(|left, right| compare_paths(left.path(), right.path()));
    items
}

/// Adds the files that older rules read, where they are still there and were not given.
pub(super) fn add_outdated_files(index: &Index, sources: &mut Vec<Source>) -> Result<()> {
    let given: HashSet<&str> = sources.iter().map(|source| source.origin.path.as_str()).collect();
    let mut wanted = HashSet::new();
    for file in stored_files(index, false)? {
        // Reading a file again would bring back the texts that were removed from it.
        if file.is_outdated()?
            && file.origin.stamp != 0
            && !given.contains(file.origin.path.as_str())
        {
            wanted.insert(file.origin.path);
        }
    }
    let holders: BTreeSet<&Path> = wanted
        .iter()
        .filter_map(|path| Path::new(path).ancestors().find(|part| part.is_file()))
        .collect();
    let found = discover(&Vec::from_iter(holders)).sources;
    sources.extend(found.into_iter().filter(|source| wanted.contains(&source.origin.path)));
    Ok(())
}

/// Whether reading a file that has not changed would still give other texts.
fn would_read_otherwise(file: &Stored<'_>, context: &Context<'_>) -> Result<bool> {
    let signature = context.options.signature();
    let needs_tags = |&text: &usize| {
        let provenance = file.texts.provenance(text);
        context.model.is_some_and(|model| match record::get(provenance, provenance::TAGGER) {
            Some(earlier) => earlier != model.id(),
            None => provenance::is_mostly_untagged(provenance, file.texts.words(text).into()),
        })
    };
    if file.numbers.iter().any(needs_tags) {
        return Ok(true);
    }
    let has_other_options =
        !signature.is_empty() && signature != file.provenance(provenance::OPTIONS);
    let consulted = file
        .numbers
        .iter()
        .filter_map(|&text| record::get(file.texts.provenance(text), provenance::PERSON_FILES));
    let has_changed = |stamp: &str| {
        let now = context.neighbours.person_files().stamp;
        now != 0 && stamp != now.to_string()
    };
    Ok(has_other_options || file.is_outdated()? || consulted.into_iter().any(has_changed))
}

pub(super) fn updated<'a>(
    index: Option<&'a Index>,
    sources: &'a [Source],
    context: &Context<'_>,
    roots: &[impl AsRef<Path>],
    report: &mut BuildReport,
) -> Result<Vec<Item<'a>>> {
    let given: HashSet<&str> = sources.iter().map(|source| source.origin.path.as_str()).collect();
    let mut known: HashMap<String, Vec<Stored>> = HashMap::new();
    let mut gone = Vec::new();
    let mut items = Vec::new();
    let zips: HashSet<&str> = sources.iter().filter_map(Source::zip_path).collect();
    let stored = index.map(|index| stored_files(index, false)).transpose()?.unwrap_or_default();
    let with_plain_copies = |tagged: &str| {
        plain_copies_of(tagged)
            .into_iter()
            .map(|plain| (plain, tagged.to_owned()))
            .collect::<Vec<_>>()
    };
    let tagged_copies: HashMap<String, String> =
        given.iter().flat_map(|path| with_plain_copies(path)).collect();
    let superseded: HashSet<String> =
        stored.iter().flat_map(|file| plain_copies_of(&file.origin.path)).collect();
    for file in stored {
        if let Some(tagged) = tagged_copies.get(&file.origin.path) {
            known.entry(tagged.clone()).or_default().push(file);
        } else if given.contains(file.origin.path.as_str()) {
            known.entry(file.origin.path.clone()).or_default().push(file);
        } else if has_gone(&file.origin.path, &zips) {
            gone.push(file);
        } else {
            items.push(Item::Stored(file));
        }
    }
    let is_new = |source: &&Source| !known.contains_key(&source.origin.path);
    let new: Vec<&Source> = sources.iter().filter(is_new).collect();
    let mut gone = by_file(gone);
    let moves = find_moves(&new, &gone, context.options)?;
    for (source, moved) in new.into_iter().zip(moves) {
        known.insert(
            source.origin.path.clone(),
            moved.map(|at| std::mem::take(&mut gone[at])).unwrap_or_default(),
        );
    }
    for source in sources {
        let before = known.remove(&source.origin.path).unwrap_or_default();
        let mut is_unchanged = !before.is_empty();
        for part in &before {
            is_unchanged = is_unchanged
                && part.origin == source.origin
                && !would_read_otherwise(part, context)?;
        }
        if before.is_empty() && superseded.contains(&source.origin.path) {
            report.files_passed_over += 1;
        } else if is_unchanged {
            report.files_unchanged += 1;
            items.extend(before.into_iter().map(Item::Stored));
        } else {
            items.push(Item::File { source, before });
        }
    }
    let real = roots.iter().filter_map(|root| paths::canonical(root.as_ref()).ok());
    let roots: Vec<String> = real.map(|root| paths::recorded(&root)).collect();
    for parts in gone {
        let Some(file) = parts.first() else { continue };
        let path = Path::new(&file.origin.path);
        if roots.iter().any(|root| paths::lies_in(&file.origin.path, root)) {
            let cause = "the file has gone, but its text stays in the index; the operation `remove` drops it";
            report.problems.push(Problem::warning("file-gone", path, cause));
        }
        items.extend(parts.into_iter().map(Item::Stored));
    }
    Ok(in_path_order(items))
}

/// For a file that was not among those given. `zips` are the zips that were.
fn has_gone(path: &str, zips: &HashSet<&str>) -> bool {
    match Path::new(path).ancestors().find(|part| part.is_file()) {
        Some(holder) => holder.to_str().is_some_and(|holder| zips.contains(holder)),
        None => true,
    }
}

pub(super) fn without(index: &Index, dropped: Vec<TextAt>) -> Result<Vec<Item<'_>>> {
    let dropped: BTreeSet<TextAt> = dropped.into_iter().collect();
    let mut items = Vec::new();
    for mut parts in by_file(stored_files(index, false)?) {
        let count =
            |parts: &[Stored<'_>]| parts.iter().map(|part| part.numbers.len()).sum::<usize>();
        let before = count(&parts);
        for Stored { numbers, number: segment, .. } in &mut parts {
            numbers.retain(|&text| !dropped.contains(&TextAt { segment: *segment, text }));
        }
        parts.retain(|part| !part.numbers.is_empty());
        if count(&parts) < before
            && let Some(first) = parts.first_mut()
        {
            // What is left no longer stands for the file, so an update must read it again.
            first.origin.stamp = 0;
        }
        items.extend(parts.into_iter().map(Item::Stored));
    }
    Ok(items)
}

/// A file that is in two indexes, by path and by its texts' ids, is taken from the later one.
pub(super) fn merged<'a>(
    current: Option<&'a Index>,
    others: &'a [Index],
    report: &mut BuildReport,
) -> Result<Vec<Item<'a>>> {
    let mut files: Vec<Vec<Stored>> = Vec::new();
    let mut places = HashMap::new();
    let indexes = current
        .map(|index| (index, false))
        .into_iter()
        .chain(others.iter().map(|index| (index, true)));
    for (index, is_foreign) in indexes {
        for file in by_file(stored_files(index, is_foreign)?) {
            let path = &file[0].origin.path;
            let texts = || {
                file.iter()
                    .flat_map(|part| part.numbers.iter().map(|&text| part.texts.own_id(text)))
            };
            let ids = || texts().map(|id| (path.clone(), id));
            let place = ids().find_map(|key| places.get(&key).copied()).unwrap_or(files.len());
            places.extend(ids().map(|key| (key, place)));
            if place == files.len() {
                files.push(file);
            } else {
                let cause = format!(
                    "the file is in two indexes; the copy in {} is kept",
                    index.path().display()
                );
                report.problems.push(Problem::warning(
                    "file-in-two-indexes",
                    Path::new(path),
                    cause,
                ));
                files[place] = file;
            }
        }
    }
    Ok(in_path_order(files.into_iter().flatten().map(Item::Stored).collect()))
}
