//! The tokens around hits, and the n-grams that hold them. Neither leaves a sentence.

use super::{HitList, Subcorpus, Window};
use crate::corpus::ids::SegmentId;
use crate::corpus::schemes::elements::{self, SPEECH};
use crate::corpus::{Span, span};
use crate::error::Result;
use crate::index::{Regions, Segment, Texts};

/// Cuts texts at the edges of their sentences, utterances, paragraphs and headings.
pub(crate) struct Sentences<'a> {
    segment: &'a Segment,
    sentences_and_speech: Vec<Regions<'a>>,
    blocks: Vec<Regions<'a>>,
    texts: Texts<'a>,
    /// For each text, whether its blocks cut it. The BNC's sentences already do, and the first
    /// reading rules ran on through them.
    is_cut_by_blocks: Vec<bool>,
    subcorpus: &'a Subcorpus,
    segment_id: SegmentId,
}

impl<'a> Sentences<'a> {
    pub fn new(
        segment: &'a Segment,
        segment_id: SegmentId,
        subcorpus: &'a Subcorpus,
    ) -> Result<Sentences<'a>> {
        let texts = segment.texts()?;
        let all = segment.elements().map(|(name, _)| name);
        let is_cut = |text| Ok(texts.rules(text) > 1 && !segment.is_bnc(&texts, text)?);
        let is_cut_by_blocks: Vec<bool> = (0..texts.len()).map(is_cut).collect::<Result<_>>()?;
        let blocks =
            all.filter(|name| is_cut_by_blocks.contains(&true) && elements::ends_ngrams(name));
        Ok(Sentences {
            segment,
            sentences_and_speech: ["s"]
                .iter()
                .chain(&SPEECH)
                .map(|name| segment.regions(name))
                .collect::<Result<_>>()?,
            blocks: blocks.map(|name| segment.regions(name)).collect::<Result<_>>()?,
            texts,
            is_cut_by_blocks,
            subcorpus,
            segment_id,
        })
    }

    /// In order, the tokens around a text's `hits` that are in their sentences and in no hit.
    pub fn around(&self, text: Span, hits: &HitList, window: Window) -> Result<Vec<Span>> {
        let sentences = self.of(text);
        let holding = |position: u32| {
            sentences
                .get(sentences.partition_point(|sentence| sentence.end <= position))
                .filter(|sentence| sentence.start <= position)
        };
        let mut windows = Vec::new();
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

    /// None for an event that is a whole utterance, since the tokens beside it are another's.
    fn token_beside(&self, event: u32, position: u32, text: Span) -> Result<Option<u32>> {
        let tree = self.segment.region_tree()?;
        match tree.around(event).find(|(name, _)| SPEECH.contains(name)) {
            Some((name, region)) if self.segment.regions(name)?.span(region).is_empty() => Ok(None),
            _ => tree.token_beside(event, position, text),
        }
    }

    /// The pieces of a text that are in the part.
    pub fn of(&self, text: Span) -> Vec<Span> {
        if text.is_empty() {
            return Vec::new();
        }
        let mut cuts = Vec::new();
        let blocks =
            self.blocks.iter().filter(|_| self.is_cut_by_blocks[self.texts.at(text.start)]);
        for regions in self.sentences_and_speech.iter().chain(blocks) {
            let spans = regions.spans(regions.starting_in(text)).into_iter();
            cuts.extend(
                spans.filter(|span| !span.is_empty()).flat_map(|span| [span.start, span.end]),
            );
        }
        let pieces = span::cut(text, cuts);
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
