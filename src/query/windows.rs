//! The tokens around hits, and the n-grams that hold them. Neither leaves a sentence.

use super::{HitList, Subcorpus, Window};
use crate::corpus::ids::SegmentId;
use crate::corpus::schemes::elements::SPEECH;
use crate::corpus::{Span, span};
use crate::error::Result;
use crate::index::{Segment, Sentences, Unit};

/// The sentences of one segment, as far as they are in a subcorpus.
pub(crate) struct SearchedSentences<'a> {
    segment: &'a Segment,
    sentences: Sentences<'a>,
    subcorpus: &'a Subcorpus,
    segment_id: SegmentId,
}

impl<'a> SearchedSentences<'a> {
    pub fn new(
        segment: &'a Segment,
        segment_id: SegmentId,
        subcorpus: &'a Subcorpus,
        unit: Unit,
    ) -> Result<SearchedSentences<'a>> {
        Ok(SearchedSentences {
            segment,
            sentences: segment.sentences(unit)?,
            subcorpus,
            segment_id,
        })
    }

    /// In order, the tokens around a text's `hits` that are in their sentences and in no hit.
    pub fn around(&self, text: Span, hits: &HitList, window: Window) -> Result<Vec<Span>> {
        let sentences = self.near(text, hits, window);
        // Hits come in order, so the sentence is nearly always the last one found or just after it.
        let mut at = 0;
        let mut holding = |position: u32| {
            if at > 0 && position < sentences[at - 1].end {
                at = sentences.partition_point(|sentence| sentence.end <= position);
            }
            while sentences.get(at).is_some_and(|sentence| sentence.end <= position) {
                at += 1;
            }
            sentences.get(at).filter(|sentence| sentence.start <= position)
        };
        let mut windows = Vec::with_capacity(hits.len());
        for (hit, event) in hits.with_events() {
            let ends = match event {
                Some(event) => {
                    self.token_beside(event, hit.start, text)?.map(|token| (token, token))
                }
                None => Some((hit.start, hit.end - 1)),
            };
            let bounds = ends.and_then(|(first, last)| {
                Some(Span::new(holding(first)?.start, holding(last)?.end))
            });
            windows.extend(
                bounds.map(|bounds| hit.widened(window.left, window.right).clipped(bounds)),
            );
        }
        let mut taken: Vec<Span> = hits.iter().copied().filter(|hit| !hit.is_empty()).collect();
        windows.sort_by_key(|window| window.start);
        span::join_overlaps(&mut windows);
        span::join_overlaps(&mut taken);
        Ok(span::subtract(&windows, &taken))
    }

    /// The sentences of a text, at least as far as the windows around its hits reach.
    fn near(&self, text: Span, hits: &HitList, window: Window) -> Vec<Span> {
        /// Finding the edges near one hit costs as much as listing those of this many tokens.
        const TOKENS_PER_HIT: usize = 1500;
        if hits.len() * TOKENS_PER_HIT > text.len() as usize {
            return self.of(text);
        }
        let mut reaches = Vec::from_iter(
            hits.iter().map(|hit| hit.widened(window.left + 1, window.right + 1).clipped(text)),
        );
        span::join_overlaps(&mut reaches);
        reaches.into_iter().flat_map(|reach| self.of(reach)).collect()
    }

    /// The token beside an event. There is none for an event that is a whole utterance, since the tokens beside it are another's.
    fn token_beside(&self, event: u32, position: u32, text: Span) -> Result<Option<u32>> {
        let tree = self.segment.region_tree()?;
        match tree.around(event).find(|(name, _)| SPEECH.contains(name)) {
            Some((name, region)) if self.segment.regions(name)?.span(region).is_empty() => Ok(None),
            _ => tree.token_beside(event, position, text),
        }
    }

    /// The sentences of a text, or the pieces of them that are in the subcorpus.
    pub fn of(&self, text: Span) -> Vec<Span> {
        let pieces = self.sentences.cut(text);
        if self.subcorpus.has_all_of(self.segment_id) {
            pieces
        } else {
            span::intersect(&pieces, &self.subcorpus.inside(self.segment_id, text))
        }
    }
}

pub(super) fn ngrams_holding(hits: &[Span], length: u32, sentences: &[Span]) -> Vec<Span> {
    let mut ngrams = Vec::new();
    for hit in hits {
        let Some(sentence) =
            sentences.get(sentences.partition_point(|sentence| sentence.end <= hit.start))
        else {
            break;
        };
        let spans = (hit.end.saturating_sub(length)..=hit.start)
            .map(|start| Span::new(start, start + length));
        // An event is held only between two of the tokens.
        let holds =
            |ngram: &Span| !hit.is_empty() || ngram.start < hit.start && hit.end < ngram.end;
        ngrams.extend(spans.filter(|&ngram| sentence.contains(ngram)).filter(holds));
    }
    ngrams.sort();
    ngrams.dedup();
    ngrams
}
