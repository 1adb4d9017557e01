//! Tells a file that has moved from another file that only has its name and size.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::plan::Stored;
use crate::corpus::{READING_RULES, WORD};
use crate::dialect::TextReader;
use crate::error::Result;
use crate::input::Source;
use crate::input::paths::file_name;

/// Under other reading rules, one file still gives nearly the same words: this many of ten.
const SHARED_TENTHS: usize = 9;

/// The ids and words of a file's texts, as hashes.
#[derive(Default)]
struct Content {
    ids: Vec<u64>,
    words: Vec<u64>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Content {
    fn of_source(source: &Source) -> Content {
        let mut reader = TextReader::default();
        reader.read(source, &mut Vec::new());
        let batch = reader.batch;
        Content {
            ids: batch.texts.iter().map(|text| hash(text.id.as_str())).collect(),
            words: batch.tokens.iter().map(|&type_id| hash(batch.types.word(type_id))).collect(),
        }
    }

    fn of_stored(file: &Stored<'_>) -> Result<Content> {
        let (tokens, words) = (file.segment.tokens()?, file.segment.attribute(WORD)?);
        let mut content = Content::default();
        for &text in &file.numbers {
            content.ids.push(hash(file.texts.own_id(text)));
            let view = tokens.view(file.texts.span(text))?;
            content.words.extend(view.iter().map(|type_id| hash(words.of(type_id))));
        }
        Ok(content)
    }

    fn digest(&self) -> u64 {
        hash((&self.ids, &self.words))
    }

    /// Whether it has the texts of `stored`, and nearly all their words.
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
        stored.ids.iter().all(|id| take(&id))
            && 10 * stored.words.iter().filter(take).count() >= SHARED_TENTHS * stored.words.len()
    }
}

/// For each of the `new` files, the place in `gone` of the file that it was, if any.
pub(super) fn find_moves(new: &[&Source], gone: &[Stored<'_>]) -> Result<Vec<Option<usize>>> {
    let mut alike: HashMap<(&str, u64), (Vec<usize>, Vec<usize>)> = HashMap::default();
    for (place, file) in gone.iter().enumerate() {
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
        for &place in files.iter().rev() {
            let file = &gone[place];
            // A stamp of 0 marks a file some of whose texts were removed.
            if file.texts.rules(file.numbers[0]) == READING_RULES && file.origin.stamp != 0 {
                by_digest.entry(Content::of_stored(file)?.digest()).or_default().push(place);
            } else {
                inexact.push((place, Content::of_stored(file)?));
            }
        }
        let mut pairs = Vec::new();
        for &source in sources {
            let content = Content::of_source(new[source]);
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
