//! Frequency lists.

use std::cmp::Reverse;

use rayon::prelude::*;

use serde::Serialize;

use super::groups::{entry, merge_keys};
use super::keys::Keys;
use super::measures::Contingency;
use super::{Criteria, packed_counts};
use crate::corpus::Interner;

use crate::error::Result;
use crate::query::Search;
use crate::support::timed;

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
            values: criteria.values(&list.keys.get(group)),
            count: list.counts[group as usize],
        };
        Ok(list.ranked(1).into_iter().map(row).collect())
    }
}

#[derive(Default)]
pub(crate) struct FrequencyList<'a> {
    pub keys: Keys<'a>,
    /// For each key.
    pub counts: Vec<u64>,
}

impl<'a> FrequencyList<'a> {
    pub fn count(search: &Search<'a>, criteria: &Criteria) -> Result<FrequencyList<'a>> {
        if let Some((keys, counts)) =
            timed("count by the lexicon", || packed_counts::count(search, criteria))?
        {
            return Ok(FrequencyList { keys, counts });
        }
        let by_segment = search.index().map_segments(|segment_id, _| {
            let mut counts = Vec::<u64>::new();
            let keys = criteria.groups_by_text(search, segment_id, |_, groups, keys| {
                counts.resize(keys.len(), 0);
                groups.iter().for_each(|&group| counts[group as usize] += 1);
            })?;
            Ok((keys, counts))
        })?;
        let (mut all_keys, mut all_counts) = (Interner::default(), Vec::new());
        for (keys, counts) in by_segment {
            for (group, count) in merge_keys(&mut all_keys, &keys).into_iter().zip(counts) {
                *entry(&mut all_counts, group) += count;
            }
        }
        Ok(FrequencyList { keys: Keys::Strings(all_keys), counts: all_counts })
    }

    /// The list of these keys, which are distinct, with these counts.
    pub fn of_rows(rows: impl Iterator<Item = (impl AsRef<str>, u64)>) -> Self {
        let (mut keys, mut counts) = (Interner::default(), Vec::new());
        for (key, count) in rows {
            keys.intern(key.as_ref());
            counts.push(count);
        }
        FrequencyList { keys: Keys::Strings(keys), counts }
    }

    /// The list of just these groups, in their order.
    pub fn only(&self, groups: &[u32]) -> FrequencyList<'a> {
        let mut keys = Interner::default();
        for &group in groups {
            keys.intern(&self.keys.get(group));
        }
        FrequencyList {
            keys: Keys::Strings(keys),
            counts: groups.iter().map(|&group| self.counts[group as usize]).collect(),
        }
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
            let own = criteria.values(&self.keys.get(group));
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
        let Keys::Strings(keys) = &self.keys else {
            return by_falling_count(rows.map(|(group, &count)| (group, count)));
        };
        let mut rows: Vec<_> =
            rows.map(|(group, &count)| (Reverse(count), keys.get(group), group)).collect();
        rows.par_sort_unstable();
        rows.into_iter().map(|(_, _, group)| group).collect()
    }
}

/// Sorts groups by their counts, the highest first, and keeps the order of those that tie. Nearly all
/// words are rare, so it is a counting sort, and only the few high counts are compared.
fn by_falling_count(rows: impl Iterator<Item = (u32, u64)> + Clone) -> Vec<u32> {
    const LOW_COUNTS: usize = 1024;
    let mut high = Vec::new();
    let mut starts = [0; LOW_COUNTS];
    for (group, count) in rows.clone() {
        match starts.get_mut(count as usize) {
            Some(size) => *size += 1,
            None => high.push((Reverse(count), group)),
        }
    }
    high.sort_unstable();
    let mut end = high.len();
    for start in starts.iter_mut().rev() {
        end += std::mem::replace(start, end);
    }
    let mut ranked: Vec<u32> = high.into_iter().map(|(_, group)| group).collect();
    ranked.resize(end, 0);
    for (group, count) in rows {
        if let Some(next) = starts.get_mut(count as usize) {
            ranked[*next] = group;
            *next += 1;
        }
    }
    ranked
}
