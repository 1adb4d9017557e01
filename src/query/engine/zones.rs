//! The spans of a segment that a match may not leave.
//!
//! A *zone* is one such span, and [`Zones`] are all those of one kind, such as the sentences for
//! `within s` or the spans of a subcorpus. [`Bounds`] holds every kind that applies to a pattern.

use std::sync::Arc;

use super::SegmentSearch;
use crate::corpus::ids::TextId;
use crate::corpus::{Span, record, several, span};
use crate::error::Result;
use crate::index::{Asides, BitpackedColumn, NUMBERS_IN_A_BLOCK as BLOCK, Regions, TextAt};
use crate::query::engine::plan::costs;
use crate::query::keys::text_value;
use crate::query::syntax::tree::{Element, Extent};

/// In a query this element is the whole text, and its attributes are the text's metadata.
pub(crate) const TEXT: &str = "text";

/// The regions that an [`Element`] names.
pub(crate) struct RegionFilter<'a> {
    search: SegmentSearch<'a>,
    element: Element,
    regions: Regions<'a>,
    order: BitpackedColumn<'a>,
    asides: Asides<'a>,
    /// Each region's start tag, and whether each distinct one passes the tests.
    tags: Option<(BitpackedColumn<'a>, Vec<bool>)>,
}

fn passes<'v>(element: &Element, value: impl Fn(&str) -> &'v str) -> bool {
    element.tests.iter().all(|test| {
        several::split(&crate::query::keys::with_other_spelling(
            &test.attribute,
            value(&test.attribute),
        ))
        .any(|value| test.pattern.matches(value))
            != test.is_negated
    })
}

impl<'a> RegionFilter<'a> {
    pub fn new(search: SegmentSearch<'a>, element: &Element) -> Result<RegionFilter<'a>> {
        let regions = search.segment.regions(&element.name)?;
        let tags = (!element.tests.is_empty()).then(|| regions.tags()).transpose()?.map(|tags| {
            let tag_passes =
                |tag| passes(element, |attribute| record::get(tag, attribute).unwrap_or(""));
            (tags.ids, tags.distinct.iter().map(tag_passes).collect())
        });
        Ok(RegionFilter {
            search,
            element: element.clone(),
            regions,
            order: regions.order()?,
            asides: search.segment.asides()?,
            tags,
        })
    }

    /// Appends the regions of one text, empty ones too, in document order.
    pub fn list(&self, text: TextId, spans: &mut Vec<Span>) {
        let SegmentSearch { index, segment_id, texts, .. } = &self.search;
        if self.element.name == TEXT {
            let value =
                |key: &str| text_value(index, TextAt { segment: *segment_id, text }, texts, key);
            return spans.extend(
                passes(&self.element, value).then(|| self.asides.running_text(texts.span(text))),
            );
        }
        let order = texts.regions(text);
        let numbers = self.order.count_below(order.start)..self.order.count_below(order.end);
        if self.tags.is_none() {
            return spans.append(&mut self.regions.spans(numbers));
        }
        let all = numbers.clone().zip(self.regions.spans(numbers));
        spans.extend(all.filter(|&(region, _)| self.is_chosen(region)).map(|(_, span)| span));
    }

    /// The regions of one text, each with its place in document order.
    pub fn list_with_order(&self, text: TextId) -> impl Iterator<Item = (Span, u32)> {
        let order = self.search.texts.regions(text);
        let numbers = self.order.count_below(order.start)..self.order.count_below(order.end);
        numbers
            .filter(|&region| self.is_chosen(region))
            .map(|region| (self.regions.span(region), self.order.get(region)))
    }

    /// The spans of the regions that an event of `text` stands in.
    pub fn around_event(&self, text: TextId, event: u32) -> Result<Vec<Span>> {
        let mut spans = Vec::new();
        if self.element.name == TEXT {
            self.list(text, &mut spans);
        } else {
            let around = self.search.segment.region_tree()?.around(event);
            let chosen = around
                .filter(|&(name, region)| name == self.element.name && self.is_chosen(region));
            spans.extend(chosen.map(|(_, region)| self.regions.span(region)));
        }
        Ok(spans)
    }

    fn is_chosen(&self, region: usize) -> bool {
        self.tags.as_ref().is_none_or(|(ids, passes)| passes[ids.get(region) as usize])
    }

    /// Whether asides that stand in these regions count as inside them. No aside counts as part of a heading.
    fn may_hold_asides(&self) -> bool {
        !self.asides.is_empty() && self.element.name != "head"
    }

    /// For each aside of a text that stands in one of the regions: the region's span, and the aside's.
    pub fn asides(&self, text: TextId) -> Result<Vec<(Span, Span)>> {
        if !self.may_hold_asides() {
            return Ok(Vec::new());
        }
        let asides = self.asides.in_text(self.search.texts.span(text));
        if self.element.name == TEXT {
            let mut whole = Vec::new();
            self.list(text, &mut whole);
            return Ok(whole
                .into_iter()
                .flat_map(|whole| asides.clone().map(move |aside| (whole, self.asides.span(aside))))
                .collect());
        }
        let standing = self.asides.standing_in(&self.element.name, asides)?.into_iter();
        Ok(standing
            .filter(|&(region, _)| self.is_chosen(region))
            .map(|(region, aside)| (self.regions.span(region), aside))
            .collect())
    }
}

/// Spans in order, with no overlaps.
#[derive(Clone)]
pub(crate) enum Zones<'a> {
    /// Regions that do not nest are read where they lie.
    Stored(Regions<'a>),
    Listed(Arc<Vec<Span>>),
}

impl<'a> Zones<'a> {
    /// The outermost regions that `element` names.
    pub(super) fn of(search: SegmentSearch<'a>, element: &Element) -> Result<Zones<'a>> {
        let chosen = RegionFilter::new(search, element)?;
        if element.tests.is_empty()
            && element.name != TEXT
            && !chosen.regions.nests()
            && !chosen.may_hold_asides()
        {
            return Ok(Zones::Stored(chosen.regions));
        }
        let mut spans = Vec::new();
        for text in 0..search.texts.len() {
            chosen.list(text, &mut spans);
            spans.extend(chosen.asides(text)?.into_iter().map(|(_, aside)| aside));
        }
        spans.retain(|span| !span.is_empty());
        spans.sort_by_key(|span| span.start);
        span::join_overlaps(&mut spans);
        Ok(Zones::Listed(Arc::new(spans)))
    }

    /// The zone that lies `steps` zones before or after the one that holds `position`. If there are
    /// not so many on that side, it is the furthest.
    fn beyond(&self, position: u32, steps: u32, is_forward: bool) -> Option<Span> {
        let (own, count, span): (_, _, &dyn Fn(usize) -> Span) = match self {
            Zones::Stored(regions) => {
                (regions.holding(position)?, regions.len(), &|at| regions.span(at))
            }
            Zones::Listed(spans) => (
                spans.partition_point(|span| span.start <= position).checked_sub(1)?,
                spans.len(),
                &|at| spans[at],
            ),
        };
        let next = |&at: &usize| {
            if is_forward { Some(at + 1).filter(|&next| next < count) } else { at.checked_sub(1) }
        };
        let zones = std::iter::successors(Some(own).filter(|&own| position < span(own).end), next)
            .map(span);
        zones.filter(|zone| !zone.is_empty()).take(steps as usize + 1).last()
    }

    /// The zones that start in `text`, if they are fewer than `most`.
    fn few_in(&self, text: Span, most: usize) -> Option<Vec<Span>> {
        match self {
            Zones::Stored(regions) => Some(regions.starting_in(text))
                .filter(|numbers| numbers.len() < most)
                .map(|numbers| regions.spans(numbers)),
            Zones::Listed(spans) => {
                let before = |position| spans.partition_point(|span| span.start < position);
                Some(&spans[before(text.start)..before(text.end)])
                    .filter(|spans| spans.len() < most)
                    .map(<[Span]>::to_vec)
            }
        }
    }
}

/// An [`Extent`] in one segment.
#[derive(Clone)]
pub(crate) struct Distance<'a> {
    count: u32,
    /// What it is counted in, if not in tokens.
    zones: Option<Zones<'a>>,
}

impl<'a> Distance<'a> {
    pub fn new(search: SegmentSearch<'a>, extent: &Extent) -> Result<Distance<'a>> {
        let zones =
            extent.element.as_ref().map(|element| Zones::of(search, element)).transpose()?;
        Ok(Distance { count: extent.count, zones })
    }

    /// Where a hit that starts at `position` must end by. Returns `None` if that token is in no zone.
    pub fn end_from(&self, position: u32) -> Option<u32> {
        match &self.zones {
            Some(zones) => zones.beyond(position, self.count - 1, true).map(|zone| zone.end),
            None => Some(position.saturating_add(self.count + 1)),
        }
    }

    pub fn start_from(&self, position: u32) -> Option<u32> {
        match &self.zones {
            Some(zones) => zones.beyond(position, self.count - 1, false).map(|zone| zone.start),
            None => Some(position.saturating_sub(self.count)),
        }
    }

    pub fn in_tokens(&self) -> Option<u32> {
        self.zones.is_none().then_some(self.count)
    }
}

/// Looks up positions in one kind of zone. It holds the block of zones around the last one.
#[derive(Clone)]
struct Cursor<'a> {
    zones: Zones<'a>,
    starts: Box<[u32; BLOCK]>,
    lengths: Box<[u32; BLOCK]>,
    /// The positions for which the unpacked block has the nearest zone that starts at or before them.
    covered: Span,
}

impl Cursor<'_> {
    #[inline]
    fn holding(&mut self, position: u32) -> Option<Span> {
        if !self.covered.positions().contains(&position) {
            self.load(position);
        }
        // A branchless binary search, since its comparisons would be mispredicted.
        let steps = (0..BLOCK.ilog2()).rev().map(|power| 1 << power);
        let zone = steps.fold(0, |zone, step| {
            std::hint::select_unpredictable(
                self.starts[(zone + step) % BLOCK] <= position,
                zone + step,
                zone,
            )
        });
        let start = self.starts[zone % BLOCK];
        let length = self.lengths[zone % BLOCK];
        (start <= position && position - start < length).then(|| Span::new(start, start + length))
    }

    #[inline(never)]
    fn load(&mut self, position: u32) {
        let (block, count, next_start) = match &self.zones {
            Zones::Stored(Regions { starts, lengths, .. }) => {
                let block = starts.blocks_below(position + 1).saturating_sub(1);
                starts.read_block(block, &mut self.starts);
                lengths.read_block(block, &mut self.lengths);
                let next = (block + 1) * BLOCK;
                (block, starts.len(), (next < starts.len()).then(|| starts.get(next)))
            }
            Zones::Listed(spans) => {
                let block =
                    spans.partition_point(|span| span.start <= position).saturating_sub(1) / BLOCK;
                for (at, span) in spans[block * BLOCK..].iter().take(BLOCK).enumerate() {
                    (self.starts[at], self.lengths[at]) = (span.start, span.len());
                }
                (block, spans.len(), spans.get((block + 1) * BLOCK).map(|span| span.start))
            }
        };
        self.starts[(count - block * BLOCK).min(BLOCK)..].fill(u32::MAX);
        self.covered =
            Span::new(if block == 0 { 0 } else { self.starts[0] }, next_start.unwrap_or(u32::MAX));
    }
}

/// All that limits where a hit may lie. A hit is inside one zone of each kind, and no longer than each
/// *reach*, which is a limit such as `within 3 s` or `within 20`.
#[derive(Clone, Default)]
pub(crate) struct Bounds<'a> {
    kinds: Vec<Cursor<'a>>,
    /// How far a hit may reach from its first token, as `within 5` says.
    reaches: Vec<Distance<'a>>,
}

impl<'a> Bounds<'a> {
    /// The streams of text that a search may look into.
    pub(super) fn of_streams(search: SegmentSearch<'a>) -> Bounds<'a> {
        search
            .streams
            .listed(search.segment_id)
            .into_iter()
            .fold(Bounds::default(), |bounds, spans| bounds.and(Zones::Listed(spans.clone())))
    }

    pub fn and(mut self, zones: Zones<'a>) -> Bounds<'a> {
        let starts = Box::new([0; BLOCK]);
        let lengths = Box::new([0; BLOCK]);
        self.kinds.push(Cursor { zones, starts, lengths, covered: Span::default() });
        self
    }

    pub(super) fn bounded_by(mut self, distance: Distance<'a>) -> Bounds<'a> {
        self.reaches.push(distance);
        self
    }

    pub fn is_bounded(&self) -> bool {
        !self.reaches.is_empty()
    }

    /// Where a hit from `start` must end, if that is before `end`.
    #[inline]
    pub fn bound(&self, start: u32, end: u32) -> Option<u32> {
        self.reaches.iter().try_fold(end, |end, bound| Some(end.min(bound.end_from(start)?)))
    }

    /// The part of `bounds` that shares every zone with the token at `position`.
    #[inline]
    pub fn around(&mut self, position: u32, bounds: Span) -> Option<Span> {
        self.kinds
            .iter_mut()
            .try_fold(bounds, |bounds, kind| Some(bounds.clipped(kind.holding(position)?)))
    }

    /// For each kind, the zones of `text`.
    pub(super) fn zones_in(&self, text: Span) -> impl Iterator<Item = Vec<Span>> {
        self.kinds.iter().filter_map(move |kind| kind.zones.few_in(text, usize::MAX))
    }

    /// Spans of `text` that cover the bounds: its zones where they are few, else all of it.
    pub fn windows(&self, text: Span) -> Vec<Span> {
        let most = (text.len() as usize).div_ceil(costs::TOKENS_PER_ZONE);
        let few = self.kinds.iter().filter_map(|kind| kind.zones.few_in(text, most));
        few.fold(vec![text], |windows, zones| span::intersect(&windows, &zones))
    }
}
