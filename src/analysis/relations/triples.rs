//! Counts the triples of a subcorpus, from its edges.

use foldhash::HashMap;
use rayon::prelude::*;

use super::words::{SegmentWords, Word, WordValues};
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::{Index, Segment};
use crate::query::Subcorpus;
use crate::query::relations::{Converse, Edge, RelationName, Relations};
use crate::support::timed;

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub head: u32,
    pub relation: u32,
    pub dependent: u32,
    pub count: u32,
}

impl Triple {
    fn key(&self) -> u128 {
        key(self.head, self.relation, self.dependent)
    }
}

fn key(head: u32, relation: u32, dependent: u32) -> u128 {
    u128::from(head) << 64 | u128::from(relation) << 32 | u128::from(dependent)
}

/// Triples, with the words and relations that their numbers stand for.
#[derive(Default)]
pub(super) struct Triples<'a> {
    pub words: Vec<Word<'a>>,
    pub relations: Vec<RelationName>,
    pub list: Vec<Triple>,
}

/// Whether an edge between two words adds to a triple. A symmetric edge between two tokens of one word,
/// as in *years and years*, is there in both directions but counts once.
pub(super) fn is_counted(edge: Edge, is_one_word: bool, relation: &RelationName) -> bool {
    let is_repeat =
        is_one_word && edge.head > edge.dependent && relation.converse == Converse::Symmetric;
    !edge.is_root() && !is_repeat
}

impl<'a> Triples<'a> {
    /// The words, the relations and the triples are each in order, so nothing depends on the segments.
    pub fn count(
        index: &'a Index,
        relations: &Relations,
        subcorpus: &Subcorpus,
    ) -> Result<Triples<'a>> {
        let mut parts = timed("count each segment's triples", || {
            index.map_segments(|segment_id, segment| {
                Triples::of_segment(index, relations, subcorpus, segment_id, segment)
            })
        })?;
        let (words, word_numbers) = union(parts.iter().map(|part| &part.words[..]));
        let (relations, relation_numbers) = union(parts.iter().map(|part| &part.relations[..]));
        let mut list = Vec::with_capacity(parts.iter().map(|part| part.list.len()).sum());
        for (part, (words, relations)) in
            parts.drain(..).zip(word_numbers.iter().zip(&relation_numbers))
        {
            list.extend(part.list.iter().map(|triple| Triple {
                head: words[triple.head as usize],
                relation: relations[triple.relation as usize],
                dependent: words[triple.dependent as usize],
                count: triple.count,
            }));
        }
        timed("join the triples", || list.par_sort_unstable_by_key(Triple::key));
        list.dedup_by(|next, kept| {
            let is_same = next.key() == kept.key();
            if is_same {
                kept.count = kept.count.saturating_add(next.count);
            }
            is_same
        });
        Ok(Triples { words, relations, list })
    }

    fn of_segment(
        index: &Index,
        relations: &Relations,
        subcorpus: &Subcorpus,
        segment_id: SegmentId,
        segment: &'a Segment,
    ) -> Result<Triples<'a>> {
        const NOT_MET: u32 = u32::MAX;
        const UNLISTED: u32 = 0;
        let (texts, tokens) = (segment.texts()?, segment.tokens()?);
        let wanted = Vec::from_iter(
            (0..texts.len()).filter(|&text| subcorpus.touches(segment_id, texts.span(text))),
        );
        if wanted.is_empty() {
            return Ok(Triples::default());
        }
        let own = SegmentWords::new(segment)?;
        let mut words = vec![Word::UNLISTED];
        let mut numbers: HashMap<WordValues, u32> = HashMap::default();
        let mut word_of_type = vec![NOT_MET; segment.type_count()];
        let mut word_of = |type_id: u32| {
            let known = &mut word_of_type[type_id as usize];
            if *known == NOT_MET {
                *known = own.of(type_id).map_or(UNLISTED, |values| {
                    *numbers.entry(values).or_insert_with(|| {
                        words.push(own.word(values));
                        words.len() as u32 - 1
                    })
                });
            }
            *known
        };
        let mut reader = relations.reader(index, segment_id)?;
        let mut keys = Vec::new();
        for text in wanted {
            index.monitor().check()?;
            let tokens = tokens.view(texts.span(text))?;
            let (edges, names) = reader.read(text, None)?;
            for &edge in edges.iter().filter(|edge| subcorpus.holds(segment_id, edge.span())) {
                let (head, dependent) =
                    (word_of(tokens.get(edge.head)), word_of(tokens.get(edge.dependent)));
                if is_counted(edge, head == dependent, &names[edge.relation as usize]) {
                    keys.push(key(head, edge.relation, dependent));
                }
            }
        }
        keys.sort_unstable();
        let triple = |run: &[u128]| Triple {
            head: (run[0] >> 64) as u32,
            relation: (run[0] >> 32) as u32,
            dependent: run[0] as u32,
            count: run.len() as u32,
        };
        let mut list: Vec<Triple> = keys.chunk_by(|a, b| a == b).map(triple).collect();
        list.shrink_to_fit();
        Ok(Triples { words, relations: reader.names().to_vec(), list })
    }
}

/// The distinct items of all `lists` in order, and for each list the places of its own items there.
fn union<'l, T>(lists: impl Iterator<Item = &'l [T]>) -> (Vec<T>, Vec<Vec<u32>>)
where
    T: Clone + Ord + std::hash::Hash + Sync + 'l,
{
    let mut numbers: HashMap<&T, u32> = HashMap::default();
    let mut number = |item: &'l T| {
        let next = numbers.len() as u32;
        *numbers.entry(item).or_insert(next)
    };
    let mut places: Vec<Vec<u32>> =
        lists.map(|list| list.iter().map(&mut number).collect()).collect();
    let mut sorted = Vec::from_iter(numbers);
    sorted.par_sort_unstable();
    let mut ranks = vec![0; sorted.len()];
    for (rank, &(_, number)) in (0..).zip(&sorted) {
        ranks[number as usize] = rank;
    }
    for place in places.iter_mut().flatten() {
        *place = ranks[*place as usize];
    }
    (sorted.into_iter().map(|(item, _)| item.clone()).collect(), places)
}
