//! How evenly each row's hits are spread over the texts, or other units: range, DP and Juilland's D.

mod postings;
mod unit_counts;

use std::borrow::Cow;
use std::sync::Mutex;

use super::criteria::{NO_GROUP, dense_hits, scan_groups};
use super::{Criteria, FrequencyList, Grouping};
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::index::Segment;
use crate::query::Field;
use crate::query::Search;
use crate::query::keys::Key;
use crate::support::simd::prefetch;
use unit_counts::UnitCounts;

/// Rates are summed as whole multiples of 2^-32, so that no sum depends on the segments.
const RATE_BITS: u32 = 32;

/// Sums over the texts that hold one row.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Sums {
    /// C, kept here so that a text's share touches one cache line.
    all_hits: u64,
    texts: u64,
    /// Σ min(c·W, w·C), where a text has c of the C hits and w of the W words.
    overlap: u128,
    rates: u128,
    squared_rates: u128,
}

pub(crate) struct Spreads<'a> {
    /// Each row's hits.
    counts: Cow<'a, [u64]>,
    sums: Vec<Sums>,
    words: u64,
    /// Those with a word in the part.
    texts: u64,
}

/// Sums one segment's texts. It numbers the rows that the segment has in its own way, as groups.
pub(super) struct SegmentSums<'a> {
    counts: &'a [u64],
    text_words: &'a [u32],
    words: u64,
    /// The row of each group.
    pub rows: Vec<u32>,
    sums: Vec<Sums>,
    in_text: Vec<u32>,
    met: Vec<u32>,
}

impl SegmentSums<'_> {
    /// `groups` has one for each hit of the text.
    pub fn add_text(&mut self, text: TextId, groups: &[u32]) {
        self.in_text.resize(self.rows.len(), 0);
        let new = self.rows[self.sums.len()..]
            .iter()
            .map(|&row| self.counts.get(row as usize).copied().unwrap_or(0));
        self.sums.extend(new.map(|all_hits| Sums { all_hits, ..Sums::default() }));
        self.met.resize(self.met.len().max(groups.len()), 0);
        // Without a branch, which would be guessed wrong at each new group.
        let mut distinct = 0;
        let (met, in_text) = (&mut self.met[..], &mut self.in_text[..]);
        for &group in groups {
            met[distinct] = group;
            let count = &mut in_text[group as usize];
            distinct += usize::from(*count == 0);
            *count += 1;
        }
        let words = u64::from(self.text_words[text]);
        for (at, group) in self.met[..distinct].iter().map(|&group| group as usize).enumerate() {
            self.met
                .get(at + 8)
                .and_then(|&later| self.sums.get(later as usize))
                .inspect(|&later| prefetch(later));
            let hits = u64::from(std::mem::take(&mut self.in_text[group]));
            let all_hits = self.sums[group].all_hits;
            self.sums[group].add(Sums::of_unit([hits, all_hits], [words, self.words]));
        }
    }
}

impl<'a> Spreads<'a> {
    pub fn of_list(
        search: &Search<'_>,
        criteria: &Criteria,
        list: &'a FrequencyList,
    ) -> Result<Spreads<'a>> {
        if let Some(spreads) = Spreads::from_postings(search, criteria, list)? {
            return Ok(spreads);
        }
        Spreads::measure(search, &list.counts, |segment_id, sums| {
            let segment = &search.index().segments()[segment_id];
            if let Criteria::Tokens(grouping) = criteria
                && let Some(mut passes) = dense_hits(search, segment)?
            {
                keep_types_of_rows(&mut passes, segment, grouping, list)?;
                let rows = grouping
                    .grouper(segment)?
                    .map_keys(|type_id| passes[type_id] != 0, |key| list.keys.find(key));
                // In the order of the types, so that the frequent groups lie together.
                let mut group_of_row = vec![NO_GROUP; list.counts.len()];
                let group = |(row, passes): (Option<u32>, u8)| {
                    let Some(row) = row.filter(|_| passes != 0) else { return NO_GROUP };
                    let group = &mut group_of_row[row as usize];
                    if *group == NO_GROUP {
                        *group = sums.rows.len() as u32;
                        sums.rows.push(row);
                    }
                    *group
                };
                let groups = rows.into_iter().zip(passes).map(group).collect();
                return scan_groups(search, segment_id, groups, |text, groups| {
                    sums.add_text(text, groups)
                });
            }
            let add = |text, groups: &[u32], keys: &crate::corpus::Interner| {
                let new = sums.rows.len() as u32..keys.len() as u32;
                // A key that the list lacks gets no sums.
                sums.rows
                    .extend(new.map(|group| list.keys.find(keys.get(group)).unwrap_or(u32::MAX)));
                sums.add_text(text, groups);
            };
            criteria.groups_by_text(search, segment_id, add).map(drop)
        })
    }

    /// The spread over the values of a key, in place of texts. Each of `rows` is one value for each of `fields`.
    pub fn of_units(
        search: &Search<'_>,
        unit: &Key,
        fields: &[Field],
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Result<Spreads<'a>> {
        let units = UnitCounts::count(search, unit, fields, rows)?;
        let mut counts = vec![0; units.rows];
        for (&(row, _), hits) in &units.hits {
            counts[row as usize] += hits;
        }
        let words = units.words.iter().sum();
        let mut sums = vec![Sums::default(); units.rows];
        for (&(row, unit), &hits) in &units.hits {
            let row = row as usize;
            sums[row].add(Sums::of_unit([hits, counts[row]], [units.words[unit], words]));
        }
        let texts = units.words.iter().filter(|&&words| words > 0).count() as u64;
        Ok(Spreads { counts: counts.into(), sums, words, texts })
    }

    /// `add_texts` gives a segment's sums each of its texts.
    pub(super) fn measure(
        search: &Search<'_>,
        counts: &'a [u64],
        add_texts: impl Fn(SegmentId, &mut SegmentSums<'_>) -> Result<()> + Sync,
    ) -> Result<Spreads<'a>> {
        let text_words = search.words_by_text()?;
        let words: u64 = text_words.iter().flatten().map(|&words| u64::from(words)).sum();
        let all = Mutex::new(vec![Sums::default(); counts.len()]);
        search.index().map_segments(|segment_id, _| {
            let (rows, sums, in_text, met) = Default::default();
            let mut own = SegmentSums {
                counts,
                text_words: &text_words[segment_id],
                words,
                rows,
                sums,
                in_text,
                met,
            };
            add_texts(segment_id, &mut own)?;
            let mut all = all.lock().expect("adding does not panic");
            own.rows
                .into_iter()
                .zip(own.sums)
                .filter(|&(row, _)| row != u32::MAX)
                .for_each(|(row, sums)| all[row as usize].add(sums));
            Ok(())
        })?;
        let texts = text_words.iter().flatten().filter(|&&words| words > 0).count() as u64;
        Ok(Spreads {
            counts: counts.into(),
            sums: all.into_inner().expect("adding does not panic"),
            words,
            texts,
        })
    }

    /// The texts that hold the row.
    pub fn range(&self, row: u32) -> u64 {
        self.sums[row as usize].texts
    }

    /// ½ Σ |c/C − w/W| = 1 − Σ min(c/C, w/W).
    pub fn dp(&self, row: u32) -> f64 {
        let whole = u128::from(self.counts[row as usize]) * u128::from(self.words);
        if whole == 0 {
            0.0
        } else {
            (whole - self.sums[row as usize].overlap) as f64 / whole as f64
        }
    }

    pub fn juilland_d(&self, row: u32) -> f64 {
        let sums = self.sums[row as usize];
        let texts = self.texts as f64;
        if self.texts < 2 || sums.rates == 0 {
            return 1.0;
        }
        let squared_variation =
            texts * sums.squared_rates as f64 / (sums.rates as f64).powi(2) - 1.0;
        1.0 - (squared_variation / (texts - 1.0)).clamp(0.0, 1.0).sqrt()
    }
}

/// Where a list is only a page, strikes out the types whose first value is in none of its rows. That spares spelling
/// out the key of every type.
fn keep_types_of_rows(
    passes: &mut [u8],
    segment: &Segment,
    grouping: &Grouping,
    list: &FrequencyList,
) -> Result<()> {
    /// Finding a row's value costs about as much as spelling this many keys.
    const KEYS_PER_ROW: usize = 50;
    let Some((column, _)) = grouping.columns().next() else { return Ok(()) };
    if list.keys.len() * KEYS_PER_ROW > passes.len() || segment.has_turkic_case() {
        return Ok(());
    }
    let attribute = segment.attribute(column)?;
    let mut values = Vec::new();
    for row in 0..list.keys.len() as u32 {
        values.extend(attribute.spelt_like(list.keys.get(row).split('\0').next().unwrap_or("")));
    }
    values.sort_unstable();
    values.dedup();
    passes
        .iter_mut()
        .zip(attribute.types_with(&values))
        .for_each(|(passes, is_in_a_row)| *passes &= is_in_a_row);
    Ok(())
}

impl Sums {
    /// One unit's hits and words, each beside those of all units.
    #[inline]
    fn of_unit([hits, all_hits]: [u64; 2], [words, all_words]: [u64; 2]) -> Sums {
        let rate = u128::from((hits << RATE_BITS).checked_div(words).unwrap_or(0));
        let overlap = (u128::from(hits) * u128::from(all_words))
            .min(u128::from(words) * u128::from(all_hits));
        Sums { all_hits, texts: 1, overlap, rates: rate, squared_rates: rate * rate }
    }

    fn add(&mut self, other: Sums) {
        self.texts += other.texts;
        self.overlap += other.overlap;
        self.rates += other.rates;
        self.squared_rates = self.squared_rates.saturating_add(other.squared_rates);
    }
}
