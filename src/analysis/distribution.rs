//! Hits and words for each value of a metadata key.

use std::cmp::Ordering;

use foldhash::HashMap;

use crate::corpus::fold::fold_case;
use crate::corpus::several;
use crate::error::Result;
use crate::query::keys::Key;
use crate::query::{Search, Subcorpus, WordCounter};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Share {
    /// Empty where the key has none.
    pub value: String,
    pub hits: u64,
    pub words: u64,
    /// Those with a hit; in a survey, all that have the value.
    pub texts: u64,
}

/// Values that differ only in case are one, as they are to `--where`.
#[derive(Default)]
pub(super) struct Shares {
    /// Each with the last text that was counted.
    by_value: HashMap<String, (Share, Option<usize>)>,
}

impl Shares {
    /// `text` is the one to count for the value, if any. Texts must come in order.
    /// Where there are several values, each gets it all.
    pub fn add(&mut self, values: &str, text: Option<usize>, hits: u64, words: u64) {
        several::split(values).for_each(|value| self.add_one(value, text, hits, words));
    }

    fn add_one(&mut self, value: &str, text: Option<usize>, hits: u64, words: u64) {
        let folded = fold_case(value);
        if !self.by_value.contains_key(folded.as_ref()) {
            self.by_value.insert(
                folded.to_string(),
                (Share { value: value.to_owned(), ..Share::default() }, None),
            );
        }
        if let Some((share, last_text)) = self.by_value.get_mut(folded.as_ref()) {
            share.hits += hits;
            share.words += words;
            share.texts +=
                u64::from(text.is_some_and(|text| last_text.replace(text) != Some(text)));
        }
    }

    /// Joins those of all segments. Numbers sort as numbers, and the empty value comes last.
    pub fn join(segments: impl IntoIterator<Item = Shares>) -> Vec<Share> {
        let mut all: HashMap<String, Share> = HashMap::default();
        for (folded, (share, _)) in segments.into_iter().flat_map(|shares| shares.by_value) {
            let sum = all.entry(folded).or_insert(Share { value: share.value, ..Share::default() });
            (sum.hits, sum.words, sum.texts) =
                (sum.hits + share.hits, sum.words + share.words, sum.texts + share.texts);
        }
        let mut shares: Vec<(String, Share)> = all.into_iter().collect();
        shares.sort_unstable_by(|(left, _), (right, _)| compare_values(left, right));
        shares.into_iter().map(|(_, share)| share).collect()
    }
}

fn compare_values(left: &str, right: &str) -> Ordering {
    let rank = |value: &str| {
        let digits = &value[..value.bytes().take_while(u8::is_ascii_digit).count()];
        (value.is_empty(), digits.parse().unwrap_or(u64::MAX))
    };
    (rank(left), left).cmp(&(rank(right), right))
}

/// A hit must lie inside one unit of the key, just as it must under `--where` on that key.
/// Returns each value's share, and their total, in which a unit with several values counts once.
pub(crate) fn distribution(search: &Search<'_>, key: &Key) -> Result<(Vec<Share>, Share)> {
    let index = search.index();
    let units = index.map_segments(|segment_id, _| key.units(index, segment_id))?;
    let spans = units.iter().map(|units| units.iter().map(|unit| unit.span).collect()).collect();
    let in_units =
        search.in_subcorpus(search.subcorpus().clone().and(&Subcorpus::from_spans(spans)));
    let by_segment = index.map_segments(|segment_id, segment| {
        let units = &units[segment_id];
        let mut hits = in_units.hits_in(segment_id)?;
        let mut counts = vec![0u64; units.len()];
        let mut at = 0;
        while let Some((_, spans)) = hits.next()? {
            for hit in spans {
                at += units[at..].iter().take_while(|unit| unit.span.end <= hit.start).count();
                counts[at] += 1;
            }
        }
        let mut counter = WordCounter::new(segment)?;
        let mut shares = Shares::default();
        let mut total = Shares::default();
        for (unit, hits) in units
            .iter()
            .zip(counts)
            .filter(|(unit, _)| search.subcorpus().touches(segment_id, unit.span))
        {
            let inside = search.subcorpus().inside(segment_id, unit.span).into_iter();
            let words = inside.map(|span| counter.count(unit.text, span)).sum::<Result<u32>>()?;
            shares.add(&unit.value, (hits > 0).then_some(unit.text), hits, words.into());
            total.add_one("", None, hits, words.into());
        }
        Ok((shares, total))
    })?;
    let (shares, totals): (Vec<_>, Vec<_>) = by_segment.into_iter().unzip();
    Ok((Shares::join(shares), Shares::join(totals).pop().unwrap_or_default()))
}
