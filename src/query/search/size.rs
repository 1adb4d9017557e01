//! The size of what a search looks through, which its rates are taken over.

use super::Search;
use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::schemes::elements::MULTIWORD;
use crate::error::Result;
use crate::index::Regions;
use crate::query::{RateBase, Step, WordCounter};
use crate::support::timed;

/// Counts the words of a span as one search does: with punctuation if its rates are per token, and
/// with each multiword as one word if it joins those.
pub(crate) struct SizeCounter<'a> {
    /// `None` if every token counts.
    words: Option<WordCounter<'a>>,
    multiwords: Option<Regions<'a>>,
}

impl SizeCounter<'_> {
    pub fn count(&mut self, text: TextId, span: Span) -> Result<u32> {
        let mut size_of = |span: Span| match &mut self.words {
            Some(words) => words.count(text, span),
            None => Ok(span.len()),
        };
        let mut size = size_of(span)?;
        if let Some(regions) = self.multiwords {
            for multiword in regions.spans(regions.starting_in(span)) {
                if !multiword.is_empty() && span.contains(multiword) {
                    size = size.saturating_sub(size_of(multiword)?.saturating_sub(1));
                }
            }
        }
        Ok(size)
    }
}

impl<'a> Search<'a> {
    /// The words in the part of the corpus that is searched, which rates are taken over. With
    /// [`RateBase::Tokens`] it includes punctuation.
    pub fn words_searched(&self) -> Result<u64> {
        timed("count the words searched", || {
            if self.rate_base() == RateBase::Words && !self.joins_multiwords() {
                return self.subcorpus.words(self.index);
            }
            Ok(self.words_by_text()?.into_iter().flatten().map(u64::from).sum())
        })
    }

    /// The words searched in each text of each segment.
    pub(crate) fn words_by_text(&self) -> Result<Vec<Vec<u32>>> {
        self.index.map_segments(|segment_id, segment| {
            let texts = segment.texts()?;
            let mut counter = self.word_counter(segment_id)?;
            let words = |text| {
                let spans = self.subcorpus.inside(segment_id, texts.span(text));
                spans.into_iter().map(|span| counter.count(text, span)).sum()
            };
            (0..texts.len()).map(words).collect()
        })
    }

    pub(crate) fn word_counter(&self, segment_id: SegmentId) -> Result<SizeCounter<'a>> {
        let segment = &self.index.segments()[segment_id];
        let is_per_word = self.rate_base() == RateBase::Words;
        Ok(SizeCounter {
            words: is_per_word.then(|| WordCounter::new(segment)).transpose()?,
            multiwords: self.joins_multiwords().then(|| segment.regions(MULTIWORD)).transpose()?,
        })
    }

    pub(crate) fn rate_base(&self) -> RateBase {
        self.query.per
    }

    pub(crate) fn joins_multiwords(&self) -> bool {
        self.query.then.contains(&Step::JoinMultiwords)
    }
}
