//! Gives a text back: its tokens, and its regions in document order.

use std::ops::Range;

use super::Tags;
use crate::corpus::ids::TextId;
use crate::corpus::{ANCHOR, Flags, Span, record};
use crate::error::Result;
use crate::index::store::BitpackedColumn;
use crate::index::{Asides, Regions, Segment, Texts, TokenColumn, WrittenForms};

/// One region, with all that is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StoredRegion<'a> {
    pub name: &'a str,
    /// As a packed record.
    pub attributes: &'a str,
    pub span: Span,
    pub depth: u32,
    /// Its place among the segment's regions of this name.
    pub number: usize,
    /// Its place among the regions of all names.
    pub order: u32,
}

/// A text's running text, or one of its asides.
#[derive(Clone, Debug)]
pub(crate) struct Stream {
    pub span: Span,
    /// The places in document order of its regions.
    pub regions: Range<u32>,
    pub aside: Option<usize>,
}

pub(crate) enum Event<'a> {
    Open(StoredRegion<'a>),
    Tokens(Span),
    Close(StoredRegion<'a>),
}

struct Element<'a> {
    regions: Regions<'a>,
    tags: Tags<'a>,
    order: BitpackedColumn<'a>,
    depths: BitpackedColumn<'a>,
}

impl<'a> Element<'a> {
    fn mark(&self, number: usize) -> StoredRegion<'a> {
        StoredRegion {
            name: self.regions.name(),
            attributes: self.tags.of(number),
            span: self.regions.span(number),
            depth: self.depths.get(number),
            number,
            order: self.order.get(number),
        }
    }

    fn among(&self, order: &Range<u32>) -> Range<usize> {
        self.order.count_below(order.start)..self.order.count_below(order.end)
    }
}

/// The columns needed to show any part of one segment.
pub(crate) struct Passages<'a> {
    pub texts: Texts<'a>,
    pub tokens: TokenColumn<'a>,
    pub words: WrittenForms<'a>,
    pub flags: &'a [Flags],
    pub asides: Asides<'a>,
    elements: Vec<Element<'a>>,
}

impl Segment {
    pub fn passages(&self) -> Result<Passages<'_>> {
        let mut elements = Vec::new();
        for regions in self.all_regions()? {
            elements.push(Element {
                regions,
                tags: regions.tags()?,
                order: regions.order()?,
                depths: regions.depths()?,
            });
        }
        Ok(Passages {
            texts: self.texts()?,
            tokens: self.tokens()?,
            words: self.written_forms()?,
            flags: self.type_flags()?,
            asides: self.asides()?,
            elements,
        })
    }
}

impl<'a> Passages<'a> {
    /// Prepares for thousands of lookups by position.
    pub fn index_starts(&self) {
        for element in &self.elements {
            element.regions.index_starts();
        }
    }

    /// Every region of a text.
    pub fn marks(&self, text: TextId) -> Vec<StoredRegion<'a>> {
        let order = self.texts.regions(text);
        let of_each = self
            .elements
            .iter()
            .flat_map(|element| element.among(&order).map(|at| element.mark(at)));
        in_order(of_each.collect())
    }

    /// A text as it was read: tags, and the tokens between them.
    pub fn events(&self, text: TextId) -> Vec<Event<'a>> {
        let whole = self.texts.span(text);
        let mut events = Vec::new();
        let mut open = Vec::<StoredRegion>::new();
        let mut position = whole.start;
        let mut advance = |events: &mut Vec<Event>, to: u32| {
            events.extend((position < to).then(|| Event::Tokens(Span::new(position, to))));
            position = position.max(to);
        };
        for next in self.marks(text).into_iter().map(Some).chain([None]) {
            while let Some(ended) =
                open.pop_if(|mark| next.is_none_or(|next| next.depth <= mark.depth))
            {
                advance(&mut events, ended.span.end);
                events.push(Event::Close(ended));
            }
            advance(&mut events, next.map_or(whole.end, |next| next.span.start));
            events.extend(next.map(Event::Open));
            open.extend(next);
        }
        events
    }

    /// The running text of `text`, or one of its asides.
    pub fn stream(&self, text: TextId, aside: Option<usize>) -> Stream {
        let whole = self.texts.span(text);
        let all = self.texts.regions(text);
        let asides = self.asides.in_text(whole);
        let next = aside.map_or(asides.start, |aside| aside + 1);
        Stream {
            span: aside
                .map_or_else(|| self.asides.running_text(whole), |aside| self.asides.span(aside)),
            regions: aside.map_or(all.start, |aside| self.asides.order(aside))
                ..if next < asides.end { self.asides.order(next) } else { all.end },
            aside,
        }
    }

    /// The anchors of a stream that are in `span` or at its end, by number.
    pub fn anchors_in(&self, stream: &Stream, span: Span) -> Range<usize> {
        let Some(anchors) = self.element(ANCHOR) else { return 0..0 };
        let own = anchors.among(&stream.regions);
        let near = anchors.regions.starting_in(span.widened(0, 1));
        own.start.max(near.start)..own.end.min(near.end)
    }

    /// The places in document order of a text's empty elements at `position`.
    pub fn events_at(&self, text: TextId, position: u32) -> Vec<u32> {
        let whole =
            Stream { span: self.texts.span(text), regions: self.texts.regions(text), aside: None };
        let mut marks =
            self.marks_in(&whole, Span::new(position, position), |name| !name.starts_with('#'));
        marks.retain(|mark| mark.span.is_empty());
        // An empty sentence or utterance is more often what holds an event than one itself.
        marks.sort_by_key(|mark| !crate::corpus::schemes::elements::EVENTS.contains(&mark.name));
        marks.into_iter().map(|mark| mark.order).collect()
    }

    pub fn mark(&self, name: &str, number: usize) -> Option<StoredRegion<'a>> {
        self.element(name).map(|element| element.mark(number))
    }

    /// The innermost region called `name` that has the token at `position`, or that its aside stands in.
    pub fn enclosing(&self, name: &str, position: u32) -> Result<Option<StoredRegion<'a>>> {
        let Some(element) = self.element(name) else { return Ok(None) };
        Ok(self.asides.innermost(&element.regions, position)?.map(|at| element.mark(at)))
    }

    /// The regions of a stream that start in `span` or at its end, if their name is wanted.
    pub fn marks_in(
        &self,
        stream: &Stream,
        span: Span,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Vec<StoredRegion<'a>> {
        let order = &stream.regions;
        let mut marks = Vec::new();
        for element in self.elements.iter().filter(|element| is_wanted(element.regions.name())) {
            let near = element.regions.starting_in(span.widened(0, 1)).map(|at| element.mark(at));
            marks.extend(near.filter(|mark| order.contains(&mark.order)));
        }
        in_order(marks)
    }

    /// The regions called `name` in a text, empty ones at its edges included.
    pub fn numbers_of(&self, name: &str, text: TextId) -> Range<usize> {
        self.element(name).map_or(0..0, |element| element.among(&self.texts.regions(text)))
    }

    /// The innermost region called `name` that holds the token at `position`.
    pub fn holding(&self, name: &str, position: u32) -> Option<StoredRegion<'a>> {
        let element = self.element(name)?;
        element.regions.holding(position).map(|at| element.mark(at))
    }

    /// The `n` of the sentence that has the first token of `span`, if there is one.
    pub fn first_sentence(&self, span: Span) -> &'a str {
        let sentence = self.holding("s", span.start).filter(|_| !span.is_empty());
        sentence.and_then(|sentence| record::get(sentence.attributes, "n")).unwrap_or("")
    }

    /// The last region called `name` that a stream has before the token at `position`.
    pub fn preceding(
        &self,
        name: &str,
        stream: &Stream,
        position: u32,
    ) -> Option<StoredRegion<'a>> {
        let element = self.element(name)?;
        let mut last = element.regions.starting_before(position + 1).checked_sub(1)?;
        if element.order.get(last) >= stream.regions.end {
            last = element.order.count_below(stream.regions.end).checked_sub(1)?;
        }
        Some(element.mark(last)).filter(|mark| mark.order >= stream.regions.start)
    }

    fn element(&self, name: &str) -> Option<&Element<'a>> {
        self.elements.iter().find(|element| element.regions.name() == name)
    }
}

fn in_order(mut marks: Vec<StoredRegion<'_>>) -> Vec<StoredRegion<'_>> {
    marks.sort_by_key(|mark| mark.order);
    marks
}
