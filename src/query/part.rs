//! The part of a corpus that is searched.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::condition::Condition;
use super::metadata::Key;
use super::{Query, Search, Syntax};
use crate::corpus::fold::near_spellings;
use crate::corpus::{Span, span};
use crate::error::Result;
use crate::index::{ByteTable, Index, Segment, Texts, TokenColumn};

/// For each segment, spans in order: none is empty, overlaps another or leaves its text.
/// A hit lies inside one span. `None` is the whole corpus.
#[derive(Clone, Default)]
pub(crate) struct Part(Option<Vec<Arc<Vec<Span>>>>);

impl Part {
    /// Where all the conditions hold, under all the headings. Adds a note on each that fits nothing.
    pub fn choose(
        index: &Index,
        conditions: &[String],
        headings: &[String],
        syntax: Option<Syntax>,
        notes: &mut Vec<String>,
    ) -> Result<Part> {
        let mut part = Part::default();
        for text in conditions {
            let condition = Condition::parse(index, text)?;
            let fitting = Part::fitting(index, &condition)?;
            if fitting.is_empty() {
                notes.push(nothing_fits(index, text, &condition.key)?);
            }
            part = part.and(&fitting);
        }
        for heading in headings {
            // A query in the other syntax is common here, so `syntax` only settles a doubt.
            let syntax = syntax.filter(|_| !heading.contains(['"', '{']));
            let search =
                index.search(&Query { text: Some(heading.clone()), syntax, ..Query::default() })?;
            notes.extend_from_slice(search.notes());
            let divisions = Part::under(&search)?;
            if divisions.is_empty() {
                notes.push(format!("no division has a heading with `{heading}`"));
            }
            part = part.and(&divisions);
        }
        Ok(part)
    }

    pub fn from_spans(segments: Vec<Vec<Span>>) -> Part {
        let without_empty = |mut spans: Vec<Span>| {
            spans.retain(|span| !span.is_empty());
            Arc::new(spans)
        };
        Part(Some(segments.into_iter().map(without_empty).collect()))
    }

    fn fitting(index: &Index, condition: &Condition) -> Result<Part> {
        let spans = index.map_segments(|number, _| {
            let (condition, mut known) = (condition.clone(), HashMap::default());
            let mut units = condition.key.units(index, number)?;
            units.retain(|unit| {
                *known.entry(unit.value.clone()).or_insert_with(|| condition.holds(&unit.value))
            });
            Ok(units.iter().map(|unit| unit.span).collect())
        });
        spans.map(Part::from_spans)
    }

    fn under(search: &Search<'_>) -> Result<Part> {
        let heads = search.heads()?;
        let spans = search.index().map_segments(|number, segment| {
            let outline = segment.outline()?;
            let mut divs: Vec<usize> =
                heads[number].iter().filter_map(|&head| outline.div_of_head(head)).collect();
            divs.sort_unstable();
            let mut spans = divs.into_iter().map(|div| outline.divs.span(div)).collect();
            span::join_overlaps(&mut spans);
            Ok(spans)
        });
        spans.map(Part::from_spans)
    }

    pub fn and(self, other: &Part) -> Part {
        match (&self.0, &other.0) {
            (_, None) => self,
            (None, _) => other.clone(),
            (Some(own), Some(others)) => Part::from_spans(
                own.iter().zip(others).map(|(a, b)| span::intersect(a, b)).collect(),
            ),
        }
    }

    /// All that this part leaves out.
    pub fn rest(&self, index: &Index) -> Result<Part> {
        let rest = |number, segment: &Segment| {
            let texts = segment.texts()?;
            Ok(span::subtract(&Part::default().spans(number, &texts), &self.spans(number, &texts)))
        };
        index.map_segments(rest).map(Part::from_spans)
    }

    pub fn is_whole(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_empty(&self) -> bool {
        self.0.as_ref().is_some_and(|segments| segments.iter().all(|spans| spans.is_empty()))
    }

    pub(super) fn listed(&self, segment: usize) -> Option<&Arc<Vec<Span>>> {
        self.0.as_ref().map(|segments| &segments[segment])
    }

    /// Its spans in a segment with these texts.
    pub fn spans(&self, segment: usize, texts: &Texts<'_>) -> Cow<'_, [Span]> {
        match self.listed(segment) {
            Some(spans) => Cow::Borrowed(spans),
            None => (0..texts.len())
                .map(|text| texts.span(text))
                .filter(|span| !span.is_empty())
                .collect(),
        }
    }

    pub fn touches(&self, segment: usize, bounds: Span) -> bool {
        let reaches = |spans: &Arc<Vec<Span>>| {
            spans
                .get(spans.partition_point(|span| span.end <= bounds.start))
                .is_some_and(|span| span.start < bounds.end)
        };
        !bounds.is_empty() && self.listed(segment).is_none_or(reaches)
    }

    /// What it has of `bounds`, which lie in one text.
    pub fn inside(&self, segment: usize, bounds: Span) -> Vec<Span> {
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
        index.map_segments(|number, segment| {
            let (texts, mut counter) = (segment.texts()?, WordCounter::new(segment)?);
            let words = |text| {
                self.inside(number, texts.span(text))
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

fn nothing_fits(index: &Index, condition: &str, key: &Key) -> Result<String> {
    let units = index.map_segments(|number, _| key.units(index, number))?;
    let values: std::collections::BTreeSet<&str> =
        units.iter().flatten().map(|unit| unit.value.as_ref()).collect();
    let wanted = condition.split_once('=').map_or("", |(_, value)| value);
    let mut shown = near_spellings(wanted, values.iter().map(|&value| (value, 0)));
    if shown.is_empty() {
        shown.extend(values.iter().filter(|value| !value.is_empty()).take(8));
    }
    Ok(format!(
        "nothing fits `{condition}`. Values of {} include: {}",
        key.name(),
        shown.join(", ")
    ))
}

/// Counts the tokens of a span that are not punctuation.
pub(crate) struct WordCounter<'a> {
    segment: &'a Segment,
    texts: Texts<'a>,
    tokens: TokenColumn<'a>,
    table: Option<ByteTable>,
    bytes: Vec<u8>,
}

impl<'a> WordCounter<'a> {
    pub fn new(segment: &'a Segment) -> Result<WordCounter<'a>> {
        Ok(WordCounter {
            segment,
            texts: segment.texts()?,
            tokens: segment.tokens()?,
            table: None,
            bytes: Vec::new(),
        })
    }

    pub fn count(&mut self, text: usize, span: Span) -> Result<u32> {
        if span == self.texts.span(text) {
            return Ok(self.texts.words(text));
        }
        let flags = self.segment.type_flags()?;
        let is_word = || {
            ByteTable::new(flags.iter().map(|flags| u8::from(!flags.is_punctuation())).collect())
        };
        self.bytes.resize(span.len() as usize, 0);
        self.tokens.view(span)?.look_up(
            span,
            self.table.get_or_insert_with(is_word),
            &mut self.bytes,
        );
        Ok(self.bytes.iter().map(|&byte| u32::from(byte)).sum())
    }
}
