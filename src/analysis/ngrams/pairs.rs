//! Bigrams of a whole part, counted without sorting them.
//!
//! Each token's successor is written to its value's stretch of one array, as postings are. The
//! successors of one value are then few enough to count in a table.

use rayon::prelude::*;

use super::vocabulary::Vocabulary;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::TypeTable;
use crate::index::Unit;
use crate::query::{Search, SearchedSentences};
use crate::support::simd::prefetch_at;

/// A slot is fetched into the cache this many tokens before it is written.
const AHEAD: usize = 24;

/// One segment's. Those of value `v` lie from `starts[v]` to `ends[v]`.
struct Successors {
    values: Vec<u32>,
    starts: Vec<u32>,
    ends: Vec<u32>,
}

/// A bigram's two values, and its count.
pub(super) type Pair = ([u32; 2], u64);

/// In the order of their values, some at a time.
pub(super) fn count(search: &Search<'_>, vocabulary: &Vocabulary) -> Result<Vec<Vec<Pair>>> {
    const VALUES_IN_A_RUN: usize = 512;
    let by_segment =
        search.index().map_segments(|segment_id, _| successors(search, vocabulary, segment_id))?;
    let size = vocabulary.len();
    let count_run = |(counts, met): &mut (Vec<u32>, Vec<u32>), run: usize| {
        search.index().monitor().check()?;
        let mut pairs = Vec::new();
        for first in run..size.min(run + VALUES_IN_A_RUN) {
            let mut distinct = 0;
            for own in &by_segment {
                for &second in &own.values[own.starts[first] as usize..own.ends[first] as usize] {
                    met[distinct] = second;
                    distinct += usize::from(counts[second as usize] == 0);
                    counts[second as usize] += 1;
                }
            }
            met[..distinct].sort_unstable();
            let counted = met[..distinct].iter().map(|&second| {
                ([first as u32, second], std::mem::take(&mut counts[second as usize]).into())
            });
            pairs.extend(counted.filter(|&([_, second], _)| (second as usize) < size));
        }
        Ok(pairs)
    };
    (0..size)
        .into_par_iter()
        .step_by(VALUES_IN_A_RUN)
        .map_init(|| (vec![0; size + 1], vec![0; size + 2]), count_run)
        .collect()
}

fn successors(
    search: &Search<'_>,
    vocabulary: &Vocabulary,
    segment_id: SegmentId,
) -> Result<Successors> {
    let segment = &search.index().segments()[segment_id];
    // One more value stands for punctuation and for a sentence's end.
    let none = vocabulary.len() as u32;
    let of_type = vocabulary.of_types(search, segment_id, none)?;
    let mut starts = vec![0; none as usize + 2];
    of_type
        .iter()
        .zip(segment.type_counts()?.map(|count| count))
        .for_each(|(&value, count)| starts[value as usize + 1] += count);
    (1..starts.len()).for_each(|value| starts[value] += starts[value - 1]);
    let mut ends = starts.clone();
    let mut values = vec![0; segment.token_count() as usize];
    let mut table = TypeTable::new(of_type);
    let texts = segment.texts()?;
    let tokens = segment.tokens()?;
    let sentences =
        SearchedSentences::new(segment, segment_id, search.subcorpus(), Unit::Cooccurrence)?;
    let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
    for text in (0..texts.len())
        .map(|text| texts.span(text))
        .filter(|&text| search.subcorpus().touches(segment_id, text))
    {
        search.index().monitor().check()?;
        firsts.resize(text.len() as usize, 0);
        tokens.view(text)?.look_up(text, &mut table, &mut firsts);
        seconds.clear();
        seconds.extend_from_slice(&firsts[1..]);
        seconds.push(none);
        let at = |position: u32| (position - text.start) as usize;
        sentences.of(text).iter().for_each(|sentence| seconds[at(sentence.end) - 1] = none);
        for own in search
            .subcorpus()
            .inside(segment_id, text)
            .iter()
            .map(|span| at(span.start)..at(span.end))
        {
            for (at, (&first, &second)) in
                (own.start..).zip(firsts[own.clone()].iter().zip(&seconds[own]))
            {
                if let (Some(&soon), Some(&later)) =
                    (firsts.get(at + AHEAD), firsts.get(at + 2 * AHEAD))
                {
                    prefetch_at(&ends, later as usize);
                    prefetch_at(&values, ends[soon as usize] as usize);
                }
                let end = &mut ends[first as usize];
                values[*end as usize] = second;
                *end += 1;
            }
        }
    }
    Ok(Successors { values, starts, ends })
}
