//! Finds what is still wrong with an index once all its texts are written.
//!
//! A table's row belongs to the text that goes by its id, and those ids are known only when every
//! file has been read. So a text is written with the keys that it will probably have, and checked
//! here. The same check finds the stored texts whose rows have changed, so that a table's edit
//! rewrites only the segments that it touches. A file that was read again also brings back the
//! texts that were removed from it by hand, and those are dropped here.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::context::{Context, STATED_LANGUAGE};
use super::plan::Item;
use super::stored::{Stored, by_file, stored_files};
use crate::corpus::{Record, Text, record};
use crate::error::Result;
use crate::index::Index;
use crate::index::recipe::RemovedText;
use crate::input::Source;
use crate::read::{Overlay, TableRole};

/// How a file's stored texts differ from what the recipe gives them.
pub(super) struct Difference {
    /// Their keys differ, which writing them again from their columns will mend.
    pub in_keys: bool,
    /// Their words would be split otherwise, or they need a value that only their file has.
    pub in_reading: bool,
}

pub(super) fn difference(file: &Stored<'_>, context: &Context<'_>) -> Difference {
    let mut in_keys =
        file.lacks_list_of_speakers() && context.overlay.has_tables(TableRole::Speakers);
    let mut in_reading = false;
    for &number in &file.numbers {
        let provenance = file.texts.provenance(number);
        let was_read_in = record::get(provenance, STATED_LANGUAGE);
        if !context.has_overlay() && !Overlay::has_marked(provenance) && was_read_in.is_none() {
            continue;
        }
        let stored = file.text(number);
        let mut wanted = stored.clone();
        let language = context.describe(&mut wanted, file.id(number));
        in_keys |= !is_described_alike(&stored, &wanted);
        in_reading |=
            language.as_deref() != was_read_in || context.overlay.has_superseded_keys(stored);
    }
    Difference { in_keys, in_reading }
}

fn is_described_alike(one: &Text, other: &Text) -> bool {
    fn sorted(record: &Record) -> Vec<(&str, &str)> {
        let mut pairs = Vec::from_iter(record.iter());
        pairs.sort_unstable();
        pairs
    }
    one.metadata == other.metadata
        && one.speakers == other.speakers
        && sorted(&one.provenance) == sorted(&other.provenance)
}

/// What the passes over one index have done so far, by the paths of its files.
#[derive(Default)]
pub(super) struct Corrections {
    /// The files that the last pass read.
    just_read: HashSet<String>,
    /// The files that a correction has read, or written with new keys. Each happens to a file once,
    /// unless the index's ids change, so the passes come to an end.
    read_again: HashSet<String>,
    described_again: HashSet<String>,
}

impl Corrections {
    pub fn after(first_pass: &[Item<'_>]) -> Corrections {
        let read = first_pass.iter().filter(|item| item.stored().is_none());
        let just_read = read.map(|item| item.path().to_owned()).collect();
        Corrections { just_read, ..Corrections::default() }
    }

    /// The items of one more pass, or `None` if `written` is right.
    pub fn next_pass<'a>(
        &mut self,
        written: &'a Index,
        context: &Context<'a>,
    ) -> Result<Option<Vec<Item<'a>>>> {
        let mut files = by_file(stored_files(written, false)?);
        if self.drop_removed_texts(&mut files, context)? {
            self.described_again.clear();
            let parts = files.into_iter().flatten().filter(|part| !part.numbers.is_empty());
            return Ok(Some(parts.map(Item::Stored).collect()));
        }
        let sources: HashMap<&str, &Source> =
            context.sources.iter().map(|source| (source.origin.path.as_str(), source)).collect();
        let mut items = Vec::new();
        let mut described = Vec::new();
        for mut parts in files {
            context.monitor.check()?;
            let path = parts[0].origin.path.clone();
            let differences = Vec::from_iter(parts.iter().map(|part| difference(part, context)));
            if differences.iter().any(|difference| difference.in_reading)
                && let Some(source) = sources.get(path.as_str())
                && source.can_be_read_twice()
                && self.read_again.insert(path.clone())
            {
                self.described_again.remove(&path);
                self.just_read.insert(path);
                items.push(Item::File { source, before: parts });
                continue;
            }
            for (part, difference) in parts.iter_mut().zip(differences) {
                if difference.in_keys && !self.described_again.contains(&path) {
                    part.has_stale_keys = true;
                    described.push(path.clone());
                }
            }
            items.extend(parts.into_iter().map(Item::Stored));
        }
        let is_right = described.is_empty() && self.just_read.is_empty();
        self.described_again.extend(described);
        Ok((!is_right).then_some(items))
    }

    /// Takes the texts that were removed by hand out of the files that were just read. Returns
    /// whether there were any.
    fn drop_removed_texts(
        &mut self,
        files: &mut [Vec<Stored<'_>>],
        context: &Context<'_>,
    ) -> Result<bool> {
        let just_read = std::mem::take(&mut self.just_read);
        let removed = context.recipe.removed.iter().filter(|text| just_read.contains(&text.path));
        let (by_wording, by_id): (Vec<&RemovedText>, Vec<_>) =
            removed.partition(|text| text.wording.is_some());
        let mut has_dropped = drop_by_wording(files, &by_wording)?;
        let removed: HashSet<(&str, &str, usize)> = by_id
            .iter()
            .map(|text| (text.path.as_str(), text.own_id.as_str(), text.earlier_namesakes))
            .collect();
        if removed.is_empty() {
            return Ok(has_dropped);
        }
        for parts in files {
            let mut seen: HashMap<&str, usize> = HashMap::new();
            for Stored { numbers, texts, origin, .. } in parts {
                numbers.retain(|&number| {
                    let own_id = texts.own_id(number);
                    let namesakes = seen.entry(own_id).or_default();
                    let is_removed = removed.contains(&(origin.path.as_str(), own_id, *namesakes));
                    *namesakes += 1;
                    has_dropped |= is_removed;
                    !is_removed
                });
            }
        }
        Ok(has_dropped)
    }
}

/// Drops each of the `removed` texts by its words, since rows that were added to its file may have given its
/// id to another. Of several texts with those words, it drops the one nearest to where it stood.
fn drop_by_wording(files: &mut [Vec<Stored<'_>>], removed: &[&RemovedText]) -> Result<bool> {
    let mut by_path: HashMap<&str, Vec<&RemovedText>> = HashMap::new();
    for text in removed {
        by_path.entry(&text.path).or_default().push(text);
    }
    let mut has_dropped = false;
    for parts in files {
        let Some(removed) = by_path.get(parts[0].origin.path.as_str()) else { continue };
        let mut places: HashMap<u64, BTreeSet<u64>> = HashMap::new();
        for part in parts.iter() {
            for &text in &part.numbers {
                if let Some(place) = part.place_in_id(part.texts.own_id(text)) {
                    places.entry(part.wording(text)?).or_default().insert(place);
                }
            }
        }
        let mut dropped = HashSet::new();
        for text in removed {
            let Some(alike) = text.wording.and_then(|wording| places.get_mut(&wording)) else {
                continue;
            };
            let old = parts[0].place_in_id(&text.own_id).unwrap_or(0);
            let neighbours =
                alike.range(old..).next().into_iter().chain(alike.range(..old).next_back());
            if let Some(&place) = neighbours.min_by_key(|place| place.abs_diff(old)) {
                alike.remove(&place);
                dropped.insert(place);
            }
        }
        has_dropped |= !dropped.is_empty();
        for part in parts {
            let mut numbers = std::mem::take(&mut part.numbers);
            numbers.retain(|&text| {
                part.place_in_id(part.texts.own_id(text))
                    .is_none_or(|place| !dropped.contains(&place))
            });
            part.numbers = numbers;
        }
    }
    Ok(has_dropped)
}
