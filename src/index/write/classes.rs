//! Divides the types into the classes that `store/planes.rs` writes.
//!
//! The types of a class share their tags. The commonest headwords are taken out of those classes:
//! each frequent form and tag of theirs is a class of its own, and no other class has that headword
//! or that form. What is too rare for a class is listed token by token, as the *rest*.

use std::io;

use foldhash::HashMap;

use super::values::SortedValues;
use crate::corpus::{Flags, WORD, several};
use crate::index::roles::{LEMMA, TAGSETS};
use crate::index::store::contents::ClassParts;
use crate::index::store::{ColumnWriter, MOST_CLASSES, write_planes};

const WORDS: [&str; 2] = [LEMMA, WORD];
const MOST_HEADWORDS: usize = 64;
/// A form gets a class if it is one token in this many.
const TOKENS_TO_A_FORM: usize = 20_000;
/// Tags of so many kinds that the rest would be one token in this many are left to the token column.
const TOKENS_TO_ONE_OF_THE_REST: usize = 40;
/// A smaller segment is read quickly anyway, and saves a plane.
const TOKENS_FOR_ALL_PLANES: usize = 6_000_000;

/// Its tags and whether it is punctuation; for a class of one form, its headword and word too, plus one.
type Key = ([u32; TAGSETS.len() + 1], [u32; WORDS.len()]);

struct Candidate {
    key: Key,
    first_type: u32,
    tokens: u32,
    /// The rank of the commonest headword that needs it.
    rank: usize,
}

pub(super) struct Types<'a> {
    pub counts: &'a [u32],
    pub flags: &'a [Flags],
    pub sorted_values: &'a [SortedValues<'a>],
}

impl<'a> Types<'a> {
    /// A token with several values is matched by each, which its first column does not tell.
    fn single_valued(&self, names: &[&str]) -> Vec<&'a SortedValues<'a>> {
        let named = |name: &str| self.sorted_values.iter().find(|column| column.name == name);
        names
            .iter()
            .filter(|name| named(&several::column_for(name)).is_none())
            .filter_map(|name| named(name))
            .filter(|column| column.values.len() > 1)
            .collect()
    }

    /// For each type, the rank of the commonest headword that it has or shares a frequent form with.
    fn ranks(&self, words: &[&SortedValues<'_>], least: u32) -> Vec<usize> {
        let (Some(headwords), Some(forms)) = (words.first(), words.last()) else {
            return vec![usize::MAX; self.counts.len()];
        };
        let [headwords, forms] = [headwords.terms(), forms.terms()];
        let mut counts: Vec<(u32, usize)> =
            (0..headwords.sorted.len()).map(|term| (0, term)).collect();
        headwords
            .by_type
            .iter()
            .zip(self.counts)
            .for_each(|(&term, count)| counts[term as usize].0 += count);
        let mut rank_of_headword = vec![usize::MAX; counts.len()];
        counts.retain(|&(count, term)| count >= least && term > 0);
        counts.sort_by_key(|&(count, _)| !count);
        counts
            .iter()
            .take(MOST_HEADWORDS)
            .enumerate()
            .for_each(|(rank, &(_, term))| rank_of_headword[term] = rank);
        let own = |type_id: usize| rank_of_headword[headwords.by_type[type_id] as usize];
        let mut rank_of_form = vec![usize::MAX; forms.sorted.len()];
        for type_id in (0..self.counts.len()).take_while(|&type_id| self.counts[type_id] >= least) {
            let rank = &mut rank_of_form[forms.by_type[type_id] as usize];
            *rank = own(type_id).min(*rank);
        }
        (0..self.counts.len())
            .map(|type_id| own(type_id).min(rank_of_form[forms.by_type[type_id] as usize]))
            .collect()
    }

    /// The classes that there would be if the headwords below `limit` had their own, and each type's.
    fn candidates(
        &self,
        tags: &[&SortedValues<'_>],
        words: &[&SortedValues<'_>],
        ranks: &[usize],
        limit: usize,
    ) -> (Vec<Candidate>, Vec<u32>) {
        let mut numbers: HashMap<Key, u32> = HashMap::default();
        let mut found: Vec<Candidate> = Vec::new();
        let of_type = |(type_id, (&count, &rank)): (usize, (&u32, &usize))| {
            let mut key: Key = (
                [self.flags[type_id].is_punctuation().into(); TAGSETS.len() + 1],
                [0; WORDS.len()],
            );
            key.0.iter_mut().zip(tags).for_each(|(value, tag)| *value = tag.by_type[type_id]);
            key.1
                .iter_mut()
                .zip(words)
                .filter(|_| rank < limit)
                .for_each(|(value, word)| *value = word.by_type[type_id] + 1);
            let number = *numbers.entry(key).or_insert_with(|| {
                found.push(Candidate {
                    key,
                    first_type: type_id as u32,
                    tokens: 0,
                    rank: if rank < limit { rank + 1 } else { 0 },
                });
                found.len() as u32 - 1
            });
            found[number as usize].tokens += count;
            number
        };
        let of_type = self.counts.iter().zip(ranks).enumerate().map(of_type).collect();
        (found, of_type)
    }
}

pub(super) fn write_classes(
    writer: &mut ColumnWriter,
    tokens: &[u32],
    types: &Types<'_>,
) -> io::Result<ClassParts> {
    let room =
        if tokens.len() < TOKENS_FOR_ALL_PLANES { MOST_CLASSES / 2 } else { MOST_CLASSES } - 1;
    let least = (tokens.len() / TOKENS_TO_A_FORM).max(2) as u32;
    let words = types.single_valued(&WORDS);
    let ranks = types.ranks(&words, least);
    let mut tags = types.single_valued(&TAGSETS);
    let (found, found_of_type, mut kept) = loop {
        // The frequent types alone tell how many headwords there is room for.
        let frequent = Types {
            counts: &types.counts[..types.counts.partition_point(|&count| count >= least / 4)],
            ..*types
        };
        let (all, _) = frequent.candidates(&tags, &words, &ranks, MOST_HEADWORDS);
        let mut needs: Vec<usize> =
            all.iter().filter(|it| it.rank == 0 || it.tokens >= least).map(|it| it.rank).collect();
        needs.sort_unstable();
        let limit = needs.get(room).map_or(MOST_HEADWORDS, |rank| rank.saturating_sub(1));
        let (found, of_type) = types.candidates(&tags, &words, &ranks, limit);
        let mut kept: Vec<usize> = (0..found.len())
            .filter(|&it| found[it].rank == 0 || found[it].tokens >= least)
            .collect();
        kept.sort_by_key(|&it| !found[it].tokens);
        kept.truncate(room);
        let rest = tokens.len() - kept.iter().map(|&it| found[it].tokens as usize).sum::<usize>();
        if tags.is_empty() || rest <= tokens.len() / TOKENS_TO_ONE_OF_THE_REST + 1000 {
            break (found, of_type, kept);
        }
        tags.remove(0);
    };
    // In the order of their tags, so that `NN.*` is one run.
    kept.sort_by_key(|&it| found[it].key);
    let rest_class = kept.len() as u8;
    let mut class_of_found = vec![rest_class; found.len()];
    kept.iter().zip(0..).for_each(|(&it, class)| class_of_found[it] = class);
    let class_of_type: Vec<u8> =
        found_of_type.into_iter().map(|it| class_of_found[it as usize]).collect();
    let classes: Vec<[u32; 3]> = kept
        .iter()
        .map(|&it| [found[it].first_type, found[it].tokens, (found[it].rank > 0).into()])
        .collect();
    let rest_types: Vec<u32> =
        memchr::memchr_iter(rest_class, &class_of_type).map(|type_id| type_id as u32).collect();
    let mut rest = Vec::new();
    let names = |sorted_values: &[&SortedValues<'_>]| {
        sorted_values.iter().map(|column| column.name.to_owned()).collect()
    };
    Ok(ClassParts {
        tags: names(&tags),
        words: names(&words),
        classes: writer.exact(&classes)?,
        planes: write_planes(writer, tokens, &class_of_type, classes.len(), &mut rest)?,
        rest_positions: writer.numbers(&rest)?,
        rest_tokens: writer.collect(rest.iter().map(|&position| {
            rest_types.partition_point(|&type_id| type_id < tokens[position as usize]) as u32
        }))?,
        rest_types: writer.exact(
            &rest_types
                .iter()
                .map(|&type_id| [type_id, types.counts[type_id as usize]])
                .collect::<Vec<_>>(),
        )?,
    })
}
