//! How evenly hits are spread over the texts.

use super::frequency::groups_by_text;
use super::groups::entry;
use super::{FrequencyList, Grouping};
use crate::error::Result;
use crate::index::TextAt;
use crate::query::Search;

/// Rates are summed as whole multiples of 2^-32, so that no sum depends on the segments.
const RATE_BITS: u32 = 32;

/// Sums over the texts that hold one group.
#[derive(Clone, Copy, Default)]
struct Sums {
    texts: u64,
    /// Σ min(c·W, w·C), where a text has c of the C hits and w of the W words.
    overlap: u128,
    rates: u128,
    squared_rates: u128,
}

pub(crate) struct Dispersion<'a> {
    list: &'a FrequencyList,
    sums: Vec<Sums>,
    words: u64,
    /// Those with a word in the part.
    texts: u64,
}

impl<'a> Dispersion<'a> {
    pub fn measure(
        search: &Search<'_>,
        grouping: &Grouping,
        list: &'a FrequencyList,
    ) -> Result<Dispersion<'a>> {
        let text_words = search.subcorpus().words_by_text(search.index())?;
        let words: u64 = text_words.iter().flatten().map(|&words| u64::from(words)).sum();
        let by_segment = search.index().map_segments(|segment_id, segment| {
            let mut in_list = Vec::new();
            let mut sums = Vec::<Sums>::new();
            let mut in_text = Vec::<u32>::new();
            groups_by_text(
                search,
                segment_id,
                &mut grouping.grouper(segment)?,
                |text, groups, keys| {
                    in_list.extend(
                        (in_list.len()..keys.len())
                            .filter_map(|group| list.keys.find(keys.get(group as u32))),
                    );
                    groups.iter().for_each(|&group| *entry(&mut in_text, group) += 1);
                    for &group in groups {
                        if let count @ 1.. = std::mem::take(&mut in_text[group as usize]) {
                            let all = list.counts[in_list[group as usize] as usize];
                            entry(&mut sums, group).add_text(
                                count,
                                all,
                                text_words[segment_id][text],
                                words,
                            );
                        }
                    }
                },
            )?;
            Ok((in_list, sums))
        })?;
        let mut sums = vec![Sums::default(); list.counts.len()];
        for (group, own) in
            by_segment.into_iter().flat_map(|(in_list, sums)| in_list.into_iter().zip(sums))
        {
            sums[group as usize].add(own);
        }
        let texts = text_words.iter().flatten().filter(|&&words| words > 0).count() as u64;
        Ok(Dispersion { list, sums, words, texts })
    }

    /// The texts that hold the group.
    pub fn range(&self, group: u32) -> u64 {
        self.sums[group as usize].texts
    }

    /// ½ Σ |c/C − w/W| = 1 − Σ min(c/C, w/W).
    pub fn dp(&self, group: u32) -> f64 {
        let whole = u128::from(self.list.counts[group as usize]) * u128::from(self.words);
        if whole == 0 {
            0.0
        } else {
            (whole - self.sums[group as usize].overlap) as f64 / whole as f64
        }
    }

    pub fn juilland_d(&self, group: u32) -> f64 {
        let sums = self.sums[group as usize];
        let texts = self.texts as f64;
        if self.texts < 2 || sums.rates == 0 {
            return 1.0;
        }
        let squared_variation =
            texts * sums.squared_rates as f64 / (sums.rates as f64).powi(2) - 1.0;
        1.0 - (squared_variation / (texts - 1.0)).clamp(0.0, 1.0).sqrt()
    }
}

impl Sums {
    fn add_text(&mut self, hits: u32, all_hits: u64, words: u32, all_words: u64) {
        let hits = u128::from(hits);
        let words = u128::from(words);
        let rate = (hits << RATE_BITS).checked_div(words).unwrap_or(0);
        let overlap = (hits * u128::from(all_words)).min(words * u128::from(all_hits));
        self.add(Sums { texts: 1, overlap, rates: rate, squared_rates: rate * rate });
    }

    fn add(&mut self, other: Sums) {
        self.texts += other.texts;
        self.overlap += other.overlap;
        self.rates += other.rates;
        self.squared_rates = self.squared_rates.saturating_add(other.squared_rates);
    }
}

const STRIP_BINS: usize = 100;

/// Each text that has hits, with how many start in each hundredth of it.
pub(crate) fn strips(search: &Search<'_>) -> Result<Vec<(TextAt, [u32; STRIP_BINS])>> {
    let by_segment = search.index().map_segments(|segment_id, segment| {
        let texts = segment.texts()?;
        let mut hits = search.hits_in(segment_id)?;
        let mut strips = Vec::new();
        while let Some((text, spans)) = hits.next()? {
            let asides = segment.asides()?;
            let running_text = asides.running_text(texts.span(text));
            let mut bins = [0; STRIP_BINS];
            for hit in spans {
                let place = asides.place_in_running_text(hit.start)? - running_text.start;
                let bin =
                    u64::from(place) * STRIP_BINS as u64 / u64::from(running_text.len().max(1));
                bins[(bin as usize).min(STRIP_BINS - 1)] += 1;
            }
            strips.push((TextAt { segment: segment_id, text }, bins));
        }
        Ok(strips)
    })?;
    Ok(by_segment.concat())
}
