//! Compares the files that a recipe finds with those that the index holds.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::context::Context;
use super::corrections::difference;
use super::inputs::GivenPaths;
use super::moves::find_moves;
use super::plan::{Item, in_path_order};
use super::report::{BuildReport, named_texts};
use super::stored::{Stored, by_file, ids_of, stored_files};
use crate::corpus::{provenance, record};
use crate::error::{Problem, Result};
use crate::index::Index;
use crate::input::paths::enclosing_paths;
use crate::input::{Source, plain_copies_of};

/// What an update knows beyond its recipe.
pub(super) struct Update<'a> {
    pub given: &'a GivenPaths,
    /// The files and folders whose texts a fresh build would leave out, though they may be there.
    pub unwanted: HashSet<String>,
    /// The files from which texts were removed by hand. Those that were given get them back.
    pub with_removed_texts: HashSet<String>,
}

impl Update<'_> {
    /// The files that the index is to hold, each either kept or to be read.
    pub fn items<'a>(
        &self,
        index: &'a Index,
        context: &Context<'a>,
        report: &mut BuildReport,
    ) -> Result<Vec<Item<'a>>> {
        let sources = context.sources;
        let found: HashSet<&str> = sources.iter().map(|file| file.origin.path.as_str()).collect();
        let mut tagged_copies = HashMap::new();
        for &tagged in &found {
            tagged_copies.extend(plain_copies_of(tagged).into_iter().map(|plain| (plain, tagged)));
        }
        let stored = stored_files(index, false)?;
        let superseded: HashSet<String> =
            stored.iter().flat_map(|file| plain_copies_of(&file.origin.path)).collect();
        let mut known: HashMap<&str, Vec<Stored>> = HashMap::new();
        let mut not_found = Vec::new();
        for file in stored {
            let path = file.origin.path.as_str();
            match tagged_copies.get(path).or(found.get(path)) {
                Some(successor) => known.entry(successor).or_default().push(file),
                None => not_found.push(file),
            }
        }
        let is_new = |source: &&Source| !known.contains_key(source.origin.path.as_str());
        let new: Vec<&Source> = sources.iter().filter(is_new).collect();
        let mut not_found = by_file(not_found);
        let moves = find_moves(&new, &not_found, context.recipe, &self.with_removed_texts)?;
        for (source, moved) in new.into_iter().zip(moves) {
            if let Some(place) = moved {
                known.insert(&source.origin.path, std::mem::take(&mut not_found[place]));
            }
        }
        let removed = context.recipe.removed.iter();
        let emptied: HashSet<_> = removed.map(|text| (text.path.as_str(), text.stamp)).collect();
        let mut items = Vec::new();
        for source in sources {
            let path = source.origin.path.as_str();
            let before = known.remove(path).unwrap_or_default();
            if before.is_empty() && superseded.contains(path) {
                report.files_passed_over += 1;
            } else if before.is_empty() && emptied.contains(&(path, source.origin.stamp)) {
                report.files_unchanged += 1;
            } else if self.is_unchanged(source, &before, context)? {
                report.files_unchanged += 1;
                items.extend(before.into_iter().map(Item::Stored));
            } else if self.would_lose_persons(source, &before, context) {
                let cause = "the file is not read again, since its speakers' records came from a list \
                    of persons that the index did not record; name the corpus's folder in an update";
                report.problems.push(Problem::warning("persons-unknown", &source.path, cause));
                report.texts_kept.extend(ids_of(&before));
                items.extend(before.into_iter().map(Item::Stored));
            } else {
                items.push(Item::File { source, before });
            }
        }
        for parts in not_found.into_iter().filter(|parts| !parts.is_empty()) {
            if self.keeps(&parts, report) {
                items.extend(parts.into_iter().map(Item::Stored));
            }
        }
        Ok(in_path_order(items))
    }

    fn is_unchanged(
        &self,
        source: &Source,
        before: &[Stored<'_>],
        context: &Context<'_>,
    ) -> Result<bool> {
        let path = source.origin.path.as_str();
        // Formats 1 and 2 do not say which texts were removed from a file, but give it a stamp of 0.
        // Reading it again would bring them back, so it stays as it is until it is named.
        if before.iter().any(|part| part.origin.stamp == 0 && part.origin.path == path) {
            return Ok(!self.given.hold(path));
        }
        if before.is_empty() || (self.with_removed_texts.contains(path) && self.given.hold(path)) {
            return Ok(false);
        }
        let signature = context.recipe.options_for(path).signature();
        for part in before {
            if part.origin != source.origin
                || part.provenance(provenance::OPTIONS) != signature
                || would_read_otherwise(part, context)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a file that an inferred recipe names alone was read with lists of persons beside it.
    fn would_lose_persons(
        &self,
        source: &Source,
        before: &[Stored<'_>],
        context: &Context<'_>,
    ) -> bool {
        let path = &source.origin.path;
        let had_other_lists = |file: &Stored<'_>| {
            let mut stamps = file.numbers.iter().filter_map(|&text| person_stamp(file, text));
            stamps.any(|stamp| stamp != 0 && stamp != context.neighbours.person_files().stamp)
        };
        context.recipe.has_inferred_paths
            && context.recipe.paths.contains_key(path)
            && !self.given.hold(path)
            && before.iter().any(had_other_lists)
    }

    /// Reports a stored file that the recipe did not find. Returns whether its texts stay.
    fn keeps(&self, parts: &[Stored<'_>], report: &mut BuildReport) -> bool {
        let path = &parts[0].origin.path;
        let ids = ids_of(parts);
        let texts = named_texts(&ids);
        let is_kept = !enclosing_paths(path).any(|outer| self.unwanted.contains(outer));
        let (code, cause, list) = if is_kept {
            let cause = format!(
                "the file has gone, but the index keeps {texts}. If the file was renamed, its words may now be counted twice; the operation `remove` drops a text"
            );
            ("file-gone", cause, &mut report.texts_kept)
        } else {
            let cause = format!(
                "a fresh build would not read this file, so the index has dropped {texts}; name the \
                 file in an update to have it read"
            );
            ("file-no-longer-read", cause, &mut report.texts_dropped)
        };
        list.extend(ids);
        report.problems.push(Problem::warning(code, Path::new(path), cause));
        is_kept
    }
}

/// Whether a file that has not changed would still give other texts with the same options.
fn would_read_otherwise(file: &Stored<'_>, context: &Context<'_>) -> Result<bool> {
    let needs_other_tags = |&text: &usize| {
        let provenance = file.texts.provenance(text);
        match (record::get(provenance, provenance::TAGGER), context.model) {
            (Some(earlier), Some(model)) => earlier != model.id(),
            (Some(_), None) => context.recipe.tagger.is_none(),
            (None, Some(_)) => {
                provenance::is_mostly_untagged(provenance, file.texts.words(text).into())
            }
            (None, None) => false,
        }
    };
    let has_other_persons = |&text: &usize| {
        person_stamp(file, text)
            .is_some_and(|stamp| stamp != context.neighbours.person_files().stamp)
    };
    // Newer reading rules are no reason to lose a model's tags, so such a file waits for the model.
    let needs_absent_model = context.model.is_none()
        && (file.numbers.iter())
            .any(|&text| record::get(file.texts.provenance(text), provenance::TAGGER).is_some());
    Ok(file.numbers.iter().any(|text| needs_other_tags(text) || has_other_persons(text))
        || (file.is_outdated()? && !needs_absent_model)
        || difference(file, context).in_reading)
}

/// The stamp of the lists of persons that were consulted for a text, if any were looked for.
fn person_stamp(file: &Stored<'_>, text: usize) -> Option<u64> {
    record::get(file.texts.provenance(text), provenance::PERSON_FILES)?.parse().ok()
}

/// The texts of the files that an update is about to read again.
pub(super) struct EarlierTexts<'a>(Vec<(&'a Source, Vec<(&'a str, &'a str)>)>);

impl<'a> EarlierTexts<'a> {
    pub fn of(items: &[Item<'a>]) -> EarlierTexts<'a> {
        let mut files = Vec::new();
        for item in items {
            if let Item::File { source, before } = item
                && !before.is_empty()
            {
                let texts = before.iter().flat_map(|part| {
                    part.numbers.iter().map(|&text| (part.texts.own_id(text), part.id(text)))
                });
                files.push((*source, texts.collect()));
            }
        }
        EarlierTexts(files)
    }

    /// Names each text that is no longer in its file. `now` is what the index holds.
    pub fn report_departures(self, now: &[Stored<'_>], report: &mut BuildReport) {
        if self.0.is_empty() {
            return;
        }
        let mut present: HashMap<(&str, &str), usize> = HashMap::new();
        for file in now {
            for &text in &file.numbers {
                *present.entry((&file.origin.path, file.texts.own_id(text))).or_default() += 1;
            }
        }
        let kept: HashSet<String> = report.texts_kept.iter().cloned().collect();
        for (source, texts) in self.0 {
            let mut departed = Vec::new();
            for (own_id, id) in texts.into_iter().filter(|(_, id)| !kept.contains(*id)) {
                match present.get_mut(&(source.origin.path.as_str(), own_id)) {
                    Some(count) if *count > 0 => *count -= 1,
                    _ => departed.push(id.to_owned()),
                }
            }
            if !departed.is_empty() {
                let cause = format!(
                    "the index has dropped {}, which this file no longer has",
                    named_texts(&departed)
                );
                report.problems.push(Problem::warning("text-left-file", &source.path, cause));
                report.texts_dropped.extend(departed);
            }
        }
    }
}
