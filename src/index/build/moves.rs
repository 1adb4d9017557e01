//! Tells a file that has moved from another file that only has its name and size.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::context::STATED_LANGUAGE;
use super::stored::Stored;
use crate::corpus::{WORD, provenance};
use crate::error::Result;
use crate::index::recipe::Recipe;
use crate::input::Source;
use crate::input::paths::file_name;
use crate::read::{InputOptions, LargeFile, PieceSizes, TextReader};

/// The ids and words of a file's texts, as hashes.
#[derive(Default)]
struct Content {
    ids: Vec<u64>,
    words: Vec<u64>,
    /// How often each letter occurs. It is counted only where the reading rules differ.
    letters: HashMap<char, u64>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Content {
    fn add_word(&mut self, word: &str, counts_letters: bool) {
        self.words.push(hash(word));
        for letter in word.chars().filter(|c| counts_letters && c.is_alphabetic()) {
            *self.letters.entry(letter).or_default() += 1;
        }
    }

    fn of_source(source: &Source, options: &InputOptions, counts_letters: bool) -> Content {
        let mut reader = TextReader::new(&Arc::default(), options);
        if let Some(file) = too_large_to_compare(source, options) {
            // A file that cannot be read is like no other, and its fault is reported later.
            let _ = file.cut(|piece| {
                reader.read_piece(&file, &piece, &mut Vec::new());
                ControlFlow::Break(())
            });
            reader.batch.texts.truncate(1);
            reader
                .batch
                .tokens
                .truncate(reader.batch.texts.first().map_or(0, |text| text.tokens.end as usize));
        } else {
            reader.read(source, &mut Vec::new());
        }
        let batch = reader.batch;
        let mut content = Content {
            ids: batch.texts.iter().map(|text| hash(text.id.as_str())).collect(),
            ..Content::default()
        };
        batch
            .tokens
            .iter()
            .for_each(|&type_id| content.add_word(batch.types.word(type_id), counts_letters));
        content
    }

    fn of_stored(parts: &[Stored<'_>], most_texts: usize, counts_letters: bool) -> Result<Content> {
        let mut content = Content::default();
        let texts =
            parts.iter().flat_map(|file| file.numbers.iter().map(move |&text| (file, text)));
        for (file, text) in texts.take(most_texts) {
            let tokens = file.segment.tokens()?;
            let words = file.segment.attribute(WORD)?;
            content.ids.push(hash(file.texts.own_id(text)));
            let view = tokens.view(file.texts.span(text))?;
            view.iter().for_each(|type_id| content.add_word(words.of(type_id), counts_letters));
        }
        Ok(content)
    }

    fn digest(&self) -> u64 {
        hash((&self.ids, &self.words))
    }

    /// Whether it has the texts of `stored` and nearly all their words, or most of their words and
    /// every letter, or just the same letters. Other reading rules, and a tagger, join and split some
    /// words, but lose no letter.
    fn covers(&self, stored: &Content) -> bool {
        let mut left: HashMap<u64, i64> = HashMap::default();
        for &item in self.words.iter().chain(&self.ids) {
            *left.entry(item).or_default() += 1;
        }
        let mut take = |item: &&u64| {
            let count = left.entry(**item).or_default();
            *count -= 1;
            *count >= 0
        };
        let has_texts = stored.ids.iter().all(|id| take(&id));
        let shared = stored.words.iter().filter(take).count();
        let has_every_letter =
            stored.letters.iter().all(|(letter, count)| self.letters.get(letter) >= Some(count));
        let has_same_letters = !stored.letters.is_empty() && self.letters == stored.letters;
        has_texts
            && (has_same_letters
                || 10 * shared >= if has_every_letter { 6 } else { 9 } * stored.words.len())
    }
}

/// Such a file is known by its name, its size and its first text.
fn too_large_to_compare<'a>(source: &'a Source, options: &InputOptions) -> Option<LargeFile<'a>> {
    LargeFile::if_worth_cutting(source, options, u64::MAX, PieceSizes::default())
}

/// The places of the new and of the gone files that have one name and size.
type NewAndGone = (Vec<usize>, Vec<usize>);

/// For each of the `new` files, the place in `gone` of the file that it was, if any.
pub(super) fn find_moves(
    new: &[&Source],
    gone: &[Vec<Stored<'_>>],
    recipe: &Recipe,
    with_removed_texts: &HashSet<String>,
) -> Result<Vec<Option<usize>>> {
    let mut alike: HashMap<(&str, u64), NewAndGone> = HashMap::default();
    for (place, file) in gone.iter().map(|parts| &parts[0]).enumerate() {
        alike.entry((file_name(&file.origin.path), file.origin.size)).or_default().1.push(place);
    }
    for (place, source) in new.iter().enumerate() {
        if let Some((sources, _)) =
            alike.get_mut(&(file_name(&source.origin.path), source.origin.size))
        {
            sources.push(place);
        }
    }
    let groups: Vec<_> = alike.into_values().filter(|(sources, _)| !sources.is_empty()).collect();
    let pair_up = |(sources, files): &(Vec<usize>, Vec<usize>)| {
        let mut by_digest: HashMap<u64, Vec<usize>> = HashMap::default();
        let mut inexact = Vec::new();
        let options = |source: usize| recipe.options_for(&new[source].origin.path);
        let is_large = too_large_to_compare(new[sources[0]], options(sources[0])).is_some();
        let most_texts = if is_large { 1 } else { usize::MAX };
        for &place in files.iter().rev() {
            let parts = &gone[place];
            let file = &parts[0];
            // In formats 1 and 2, a stamp of 0 marks a file some of whose texts were removed.
            let is_whole =
                file.origin.stamp != 0 && !with_removed_texts.contains(&file.origin.path);
            let is_split_anew = parts.iter().any(|part| {
                [provenance::TAGGER, STATED_LANGUAGE]
                    .iter()
                    .any(|key| !part.provenance(key).is_empty())
            });
            if !file.is_outdated()? && !is_split_anew && is_whole {
                by_digest
                    .entry(Content::of_stored(parts, most_texts, false)?.digest())
                    .or_default()
                    .push(place);
            } else {
                inexact.push((place, Content::of_stored(parts, most_texts, true)?));
            }
        }
        let mut pairs = Vec::new();
        for &source in sources {
            let content = Content::of_source(new[source], options(source), !inexact.is_empty());
            let exact = by_digest.get_mut(&content.digest()).and_then(Vec::pop);
            let found = exact.or_else(|| {
                let at = inexact.iter().rposition(|(_, stored)| content.covers(stored))?;
                Some(inexact.remove(at).0)
            });
            pairs.push((source, found));
        }
        Ok(pairs)
    };
    let mut moves = vec![None; new.len()];
    for (source, found) in groups.par_iter().map(pair_up).collect::<Result<Vec<_>>>()?.concat() {
        moves[source] = found;
    }
    Ok(moves)
}
