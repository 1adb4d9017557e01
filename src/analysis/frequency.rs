//! Frequency lists.

use rayon::prelude::*;

use super::Grouping;
use super::groups::{Grouper, entry, merge_keys, types_in_part};
use crate::corpus::Interner;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::query::{Search, type_set};

/// One row of a frequency list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequency {
    /// One for each attribute asked for. Those of a hit's several tokens are joined by spaces.
    pub values: Vec<String>,
    /// The hits that have these values.
    pub count: u64,
}

impl Search<'_> {
    /// Counts the hits by their values of `attributes`, the most frequent first. `word` is
    /// lower-cased.
    pub fn frequencies(&self, attributes: &[&str]) -> Result<Vec<Frequency>> {
        let grouping = Grouping::new(self.index(), attributes, false)?;
        let list = FrequencyList::count(self, &grouping)?;
        let row = |group: u32| Frequency {
            values: (0..grouping.len())
                .map(|attribute| grouping.value(list.keys.get(group), attribute).into_owned())
                .collect(),
            count: list.counts[group as usize],
        };
        Ok(list.ranked(1).into_iter().map(row).collect())
    }
}

#[derive(Default)]
pub(crate) struct FrequencyList {
    pub keys: Interner,
    /// For each key.
    pub counts: Vec<u64>,
}

impl FrequencyList {
    pub fn count(search: &Search<'_>, grouping: &Grouping) -> Result<FrequencyList> {
        let by_segment = search.index().map_segments(|segment_id, segment| {
            let mut grouper = grouping.grouper(segment)?;
            let mut counts = Vec::<u64>::new();
            if let Some(test) = search.only_test() {
                let passes = type_set(segment, test)?;
                let in_part = types_in_part(segment, segment_id, search.subcorpus())?;
                counts = grouper.sum_by_group(&in_part, &passes);
            } else {
                groups_by_text(search, segment_id, &mut grouper, |_, groups, _| {
                    groups.iter().for_each(|&group| *entry(&mut counts, group) += 1);
                })?;
            }
            Ok((grouper.keys, counts))
        })?;
        let mut list = FrequencyList::default();
        for (keys, counts) in by_segment {
            for (group, count) in merge_keys(&mut list.keys, &keys).into_iter().zip(counts) {
                *entry(&mut list.counts, group) += count;
            }
        }
        Ok(list)
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The groups seen at least `least` times: the most frequent first, then by key.
    pub fn ranked(&self, least: u64) -> Vec<u32> {
        let rows = (0u32..).zip(&self.counts).filter(|&(_, &count)| count >= least);
        let mut rows: Vec<_> = rows
            .map(|(group, &count)| (std::cmp::Reverse(count), self.keys.get(group), group))
            .collect();
        rows.par_sort_unstable();
        rows.into_iter().map(|(_, _, group)| group).collect()
    }
}

/// Hands on each text that has hits, with the group of each hit and the keys so far.
pub(super) fn groups_by_text(
    search: &Search<'_>,
    segment_id: SegmentId,
    grouper: &mut Grouper<'_>,
    mut take: impl FnMut(usize, &[u32], &Interner),
) -> Result<()> {
    let segment = &search.index().segments()[segment_id];
    let texts = segment.texts()?;
    let tokens = segment.tokens()?;
    let mut hits = search.hits_in(segment_id)?;
    let mut groups = Vec::new();
    while let Some((text, spans)) = hits.next()? {
        let tokens = tokens.view(texts.span(text))?;
        groups.clear();
        for hit in spans {
            groups.push(match hit.len() {
                1 => grouper.of_type(tokens.get(hit.start)),
                _ => {
                    search.index().monitor().check()?;
                    grouper.of_types(hit.positions().map(|position| tokens.get(position)))
                }
            });
        }
        take(text, &groups, &grouper.keys);
    }
    Ok(())
}
