//! Frequency lists.

use rayon::prelude::*;

use serde::Serialize;

use super::Criteria;
use super::groups::{entry, merge_keys, types_in_part};
use super::measures::Contingency;
use crate::corpus::Interner;

use crate::error::Result;
use crate::query::{Search, type_set};

/// One row of a frequency list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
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
        let criteria = Criteria::new(self, attributes, false)?;
        let list = FrequencyList::count(self, &criteria)?;
        let row = |group: u32| Frequency {
            values: criteria.values(list.keys.get(group)),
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
    pub fn count(search: &Search<'_>, criteria: &Criteria) -> Result<FrequencyList> {
        let by_segment = search.index().map_segments(|segment_id, segment| {
            if let (Some(test), Criteria::Tokens(grouping)) = (search.only_test(), criteria) {
                let mut grouper = grouping.grouper(segment)?;
                let in_part = types_in_part(segment, segment_id, search.subcorpus())?;
                let counts = grouper.sum_by_group(&in_part, &type_set(segment, test)?);
                return Ok((grouper.keys, counts));
            }
            let mut counts = Vec::<u64>::new();
            let keys = criteria.groups_by_text(search, segment_id, |_, groups, keys| {
                counts.resize(keys.len(), 0);
                groups.iter().for_each(|&group| counts[group as usize] += 1);
            })?;
            Ok((keys, counts))
        })?;
        let mut list = FrequencyList::default();
        for (keys, counts) in by_segment {
            for (group, count) in merge_keys(&mut list.keys, &keys).into_iter().zip(counts) {
                *entry(&mut list.counts, group) += count;
            }
        }
        Ok(list)
    }

    /// The list of just these groups, in their order.
    pub fn only(&self, groups: &[u32]) -> FrequencyList {
        let mut list = FrequencyList::default();
        for &group in groups {
            list.keys.intern(self.keys.get(group));
            list.counts.push(self.counts[group as usize]);
        }
        list
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// For each group of two values, its count beside those of its first value and of its second.
    pub fn associations(&self, criteria: &Criteria) -> Vec<Contingency> {
        let mut values = [Interner::default(), Interner::default()];
        let mut totals = [Vec::<u64>::new(), Vec::new()];
        let mut pairs = Vec::new();
        for (group, &count) in (0..).zip(&self.counts) {
            let own = criteria.values(self.keys.get(group));
            pairs.push([0, 1].map(|side| {
                let value = values[side].intern(&own[side]);
                *entry(&mut totals[side], value) += count;
                value as usize
            }));
        }
        let all = self.total();
        let table = |([first, second], &count): ([usize; 2], &u64)| {
            let size = totals[0][first];
            Contingency {
                count,
                size,
                other_count: totals[1][second] - count,
                other_size: all - size,
            }
        };
        pairs.into_iter().zip(&self.counts).map(table).collect()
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
