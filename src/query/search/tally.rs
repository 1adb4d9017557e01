//! Counts a search's hits: in all, by segment, and by the texts that have one.

use std::ops::Range;

use super::Search;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::query::engine::{PassingEntries, token_count};
use crate::query::syntax::tree::Test;
use crate::support::timed;

/// How many hits there are, and where.
#[derive(Clone)]
pub(crate) struct Tally {
    hits: u64,
    /// The number of texts that have a hit.
    pub texts: u64,
    /// Absent if the lexicon gave the totals, so that no segment was visited.
    by_segment: Option<Vec<u64>>,
}

impl Tally {
    pub fn hits(&self) -> u64 {
        self.hits
    }
}

impl<'a> Search<'a> {
    /// The number of hits.
    pub fn count(&self) -> Result<u64> {
        timed("count hits", || match self.passing_entries()? {
            Some(passing) => passing.tokens(),
            None => Ok(self
                .index
                .map_segments(|segment_id, _| self.count_in(segment_id))?
                .into_iter()
                .sum()),
        })
    }

    pub(crate) fn tally(&self) -> Result<Tally> {
        if self.only_test().is_some_and(Test::has_literal_start)
            && let Some(passing) = self.passing_entries()?
            && let Some(texts) = passing.texts()?
        {
            return Ok(Tally { hits: passing.tokens()?, texts, by_segment: None });
        }
        let counts = self.index.map_segments(|segment_id, segment| {
            let Some(test) = self.only_test_in(segment_id) else {
                return self.count_text_by_text(segment_id);
            };
            let mut hits = self.hits_in(segment_id)?;
            let mut texts = 0;
            while let Some(text) = hits.next_text()? {
                texts += u64::from(hits.occurs_in(text)?);
            }
            Ok((token_count(segment, test)?, texts))
        })?;
        let (by_segment, texts): (Vec<u64>, Vec<u64>) = counts.into_iter().unzip();
        Ok(Tally {
            hits: by_segment.iter().sum(),
            texts: texts.iter().sum(),
            by_segment: Some(by_segment),
        })
    }

    /// For each segment, the places of its hits among all hits. The list may stop once it has reached
    /// the place `end`, so that a first page visits only the segments that it shows.
    pub(crate) fn places_by_segment(&self, tally: &Tally, end: u64) -> Result<Vec<Range<u64>>> {
        let counts = match &tally.by_segment {
            Some(counts) => counts.clone(),
            None if end > tally.hits / 2 => {
                self.index.map_segments(|segment_id, _| self.count_in(segment_id))?
            }
            None => {
                let (mut counts, mut reached) = (Vec::new(), 0);
                while reached < end {
                    counts.push(self.count_in(counts.len())?);
                    reached += counts[counts.len() - 1];
                }
                counts
            }
        };
        let mut next = 0;
        let places = |count: u64| {
            next += count;
            next - count..next
        };
        Ok(counts.into_iter().map(places).collect())
    }

    /// The lexicon's values, if the hits are all the tokens of the index that have one of them.
    fn passing_entries(&self) -> Result<Option<PassingEntries<'a>>> {
        match self.only_test() {
            Some(test) if self.subcorpus.is_whole() && self.tuning.allows_shortcuts => {
                PassingEntries::find(self.index, test)
            }
            _ => Ok(None),
        }
    }

    /// The test, if the hits are all the segment's tokens that pass one.
    pub(super) fn only_test_in(&self, segment_id: SegmentId) -> Option<&Test> {
        self.only_test().filter(|_| self.subcorpus.has_all_of(segment_id))
    }

    fn count_in(&self, segment_id: SegmentId) -> Result<u64> {
        match self.only_test_in(segment_id) {
            Some(test) => token_count(&self.index.segments()[segment_id], test),
            None => self.count_text_by_text(segment_id).map(|(hits, _)| hits),
        }
    }

    /// One segment's hits, and the number of its texts that have one.
    fn count_text_by_text(&self, segment_id: SegmentId) -> Result<(u64, u64)> {
        let mut hits = self.hits_in(segment_id)?;
        let (mut count, mut texts) = (0, 0);
        while let Some(text) = hits.next_text()? {
            let own = hits.count_in(text)?;
            count += own;
            texts += u64::from(own > 0);
        }
        Ok((count, texts))
    }
}
