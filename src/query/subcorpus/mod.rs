//! The part of a corpus that is searched.

pub(super) mod condition;
pub(super) mod events;
pub(crate) mod key_reader;
pub(crate) mod keys;

use std::borrow::Cow;
use std::sync::Arc;

use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::schemes::elements;
use crate::corpus::{Span, span};
use crate::error::{Error, Result};
use crate::index::{Index, Segment, Texts};
use crate::note::{Note, NoteCode};
use crate::query::Test;
use crate::query::engine::{Frame, TestMask};

use crate::support::bits;

/// For each segment, spans in order: none is empty, overlaps another or leaves its stream of text.
/// A hit lies inside one span. A segment with no list is all in the part.
#[derive(Clone, Default)]
pub(crate) struct Subcorpus {
    segments: Vec<Option<Arc<Vec<Span>>>>,
    /// Whether a condition has narrowed it, and not only what is never searched.
    is_chosen: bool,
}

impl Subcorpus {
    /// Each text's running text and its searched asides, with those that need one of `named`.
    pub fn searchable(index: &Index, named: &[&str]) -> Result<Subcorpus> {
        let streams = |segment: &Segment| {
            let asides = segment.asides()?;
            if asides.is_empty() {
                return Ok(None);
            }
            let texts = segment.texts()?;
            let mut spans = Vec::new();
            for text in (0..texts.len()).map(|text| texts.span(text)) {
                spans.extend(Some(asides.running_text(text)).filter(|span| !span.is_empty()));
                let own = asides.in_text(text).zip(asides.regions.spans(asides.in_text(text)));
                spans.extend(
                    own.filter(|&(aside, _)| asides.is_searched(aside, named))
                        .map(|(_, span)| span),
                );
            }
            Ok(Some(Arc::new(spans)))
        };
        Ok(Subcorpus {
            segments: index.segments().iter().map(streams).collect::<Result<_>>()?,
            is_chosen: false,
        })
    }

    /// The same, less these elements and all that stands in them.
    pub fn without(
        self,
        index: &Index,
        elements: &[String],
        notes: &mut Vec<Note>,
    ) -> Result<Subcorpus> {
        let mut subcorpus = self;
        for name in stored_elements(index, elements, "leave out", notes)? {
            let left = index.map_segments(|segment_id, segment| {
                let holes = segment.asides()?.extent(&segment.regions(name)?, |_| true)?;
                Ok(span::subtract(&subcorpus.spans(segment_id, &segment.texts()?), &holes))
            })?;
            subcorpus = Subcorpus { is_chosen: subcorpus.is_chosen, ..Subcorpus::from_spans(left) };
        }
        Ok(subcorpus)
    }

    /// These elements, and all that stands in them.
    pub fn of_elements(
        index: &Index,
        elements: &[String],
        notes: &mut Vec<Note>,
    ) -> Result<Subcorpus> {
        let names = stored_elements(index, elements, "search in", notes)?;
        let extent = |_, segment: &Segment| {
            let mut spans = Vec::new();
            for name in &names {
                spans.extend(segment.asides()?.extent(&segment.regions(name)?, |_| true)?);
            }
            spans.sort_by_key(|span| span.start);
            span::join_overlaps(&mut spans);
            Ok(spans)
        };
        index.map_segments(extent).map(Subcorpus::from_spans)
    }

    pub fn has_the_spans_of(&self, other: &Subcorpus) -> bool {
        self.segments == other.segments
    }

    pub fn from_spans(segments: Vec<Vec<Span>>) -> Subcorpus {
        let without_empty = |mut spans: Vec<Span>| {
            spans.retain(|span| !span.is_empty());
            Some(Arc::new(spans))
        };
        Subcorpus { segments: segments.into_iter().map(without_empty).collect(), is_chosen: true }
    }

    pub fn and(self, other: &Subcorpus) -> Subcorpus {
        let common = |segment| match (self.listed(segment), other.listed(segment)) {
            (Some(own), Some(others)) => Some(Arc::new(span::intersect(own, others))),
            (own, others) => own.or(others).cloned(),
        };
        let segments = (0..self.segments.len().max(other.segments.len())).map(common).collect();
        Subcorpus { segments, is_chosen: self.is_chosen || other.is_chosen }
    }

    /// Both must list their spans. Those that overlap become one, so no word counts twice.
    pub fn or(self, other: Subcorpus) -> Subcorpus {
        let both = |segment| {
            let mut spans: Vec<Span> = [&self, &other]
                .into_iter()
                .flat_map(|part| part.listed(segment))
                .flat_map(|spans| spans.iter().copied())
                .collect();
            spans.sort_by_key(|span| span.start);
            span::join_overlaps(&mut spans);
            spans
        };
        Subcorpus::from_spans((0..self.segments.len()).map(both).collect())
    }

    /// Whether a hit that is no event lies inside one of its spans.
    pub fn holds(&self, segment: SegmentId, hit: Span) -> bool {
        self.listed(segment).is_none_or(|spans| {
            spans
                .get(spans.partition_point(|span| span.end <= hit.start))
                .is_some_and(|span| span.contains(hit))
        })
    }

    /// What it has that `other` lacks.
    pub fn less(&self, index: &Index, other: &Subcorpus) -> Result<Subcorpus> {
        let rest = |segment_id, segment: &Segment| {
            let texts = segment.texts()?;
            Ok(span::subtract(&self.spans(segment_id, &texts), &other.spans(segment_id, &texts)))
        };
        index.map_segments(rest).map(Subcorpus::from_spans)
    }

    /// Whether a condition or a heading has narrowed it.
    pub fn is_chosen(&self) -> bool {
        self.is_chosen
    }

    /// Whether it has every token of a segment, with no edges but those of texts.
    pub fn has_all_of(&self, segment: SegmentId) -> bool {
        self.listed(segment).is_none()
    }

    pub fn is_whole(&self) -> bool {
        self.segments.iter().all(Option::is_none)
    }

    pub fn is_empty(&self) -> bool {
        !self.is_whole()
            && self
                .segments
                .iter()
                .all(|spans| spans.as_ref().is_some_and(|spans| spans.is_empty()))
    }

    pub(crate) fn listed(&self, segment: SegmentId) -> Option<&Arc<Vec<Span>>> {
        self.segments.get(segment)?.as_ref()
    }

    /// Its spans in a segment with these texts.
    pub fn spans(&self, segment: SegmentId, texts: &Texts<'_>) -> Cow<'_, [Span]> {
        match self.listed(segment) {
            Some(spans) => Cow::Borrowed(spans),
            None => (0..texts.len())
                .map(|text| texts.span(text))
                .filter(|span| !span.is_empty())
                .collect(),
        }
    }

    pub fn touches(&self, segment: SegmentId, bounds: Span) -> bool {
        let reaches = |spans: &Arc<Vec<Span>>| {
            spans
                .get(spans.partition_point(|span| span.end <= bounds.start))
                .is_some_and(|span| span.start < bounds.end)
        };
        !bounds.is_empty() && self.listed(segment).is_none_or(reaches)
    }

    /// What it has of `bounds`, which lie in one text.
    pub fn inside(&self, segment: SegmentId, bounds: Span) -> Vec<Span> {
        let Some(spans) = self.listed(segment).filter(|_| !bounds.is_empty()) else {
            return Vec::from_iter((!bounds.is_empty()).then_some(bounds));
        };
        let later = &spans[spans.partition_point(|span| span.end <= bounds.start)..];
        later
            .iter()
            .take_while(|span| span.start < bounds.end)
            .map(|span| span.clipped(bounds))
            .collect()
    }

    /// The words that it has of each text of each segment.
    pub fn words_by_text(&self, index: &Index) -> Result<Vec<Vec<u32>>> {
        index.map_segments(|segment_id, segment| {
            let texts = segment.texts()?;
            let mut counter = WordCounter::new(segment)?;
            let words = |text| {
                self.inside(segment_id, texts.span(text))
                    .into_iter()
                    .map(|span| counter.count(text, span))
                    .sum()
            };
            (0..texts.len()).map(words).collect()
        })
    }

    pub fn words(&self, index: &Index) -> Result<u64> {
        if self.is_whole() {
            return Ok(index.word_count());
        }
        Ok(self.words_by_text(index)?.into_iter().flatten().map(u64::from).sum())
    }
}

/// The elements as the index spells them. One that is known but absent gets a note, which names its `purpose`.
fn stored_elements<'a>(
    index: &'a Index,
    elements: &[String],
    purpose: &str,
    notes: &mut Vec<Note>,
) -> Result<Vec<&'a str>> {
    let mut names = Vec::new();
    let known: Vec<&str> = index.element_counts().into_keys().collect();
    for wanted in elements.iter().map(|element| element.trim()) {
        let alike = || known.iter().find(|name| name.eq_ignore_ascii_case(wanted));
        if let Some(name) = known.iter().find(|name| **name == wanted).or_else(alike) {
            names.push(*name);
        } else if elements::listed_role(wanted).is_some() {
            let message = format!("the index has no <{wanted}> to {purpose}");
            notes.push(Note::new(NoteCode::NoSuchElement, message));
        } else {
            return Err(Error::unknown("element", wanted, &known));
        }
    }
    Ok(names)
}

/// Counts the tokens of a span that are not punctuation.
pub(crate) struct WordCounter<'a> {
    segment: &'a Segment,
    texts: Texts<'a>,
    punctuation: Option<TestMask<'a>>,
    /// The marks of the last text that a span was in.
    marks: (Frame, Vec<u64>),
}

impl<'a> WordCounter<'a> {
    pub fn new(segment: &'a Segment) -> Result<WordCounter<'a>> {
        Ok(WordCounter {
            segment,
            texts: segment.texts()?,
            punctuation: None,
            marks: Default::default(),
        })
    }

    pub fn count(&mut self, text: TextId, span: Span) -> Result<u32> {
        // The stored number leaves out unsearched asides, and a part has those only as spans of their own.
        if span == self.texts.span(text) && self.segment.unsearched_token_count() == 0 {
            return Ok(self.texts.words(text));
        }
        let (frame, marks) = &mut self.marks;
        if !frame.tokens.contains(span) {
            let punctuation = match &mut self.punctuation {
                Some(mask) => mask,
                none => none.insert(TestMask::new(self.segment, &Test::Punctuation, true)?),
            };
            *frame = Frame::around(self.texts.span(text), self.segment);
            punctuation.fill(*frame, marks)?;
        }
        let words = bits::words_of(frame.bit(span.start)..frame.bit(span.end));
        Ok(words.map(|(word, own)| (own & !marks[word]).count_ones()).sum())
    }
}
