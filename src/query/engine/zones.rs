//! The stretches of a segment that a match may not leave.

use std::ops::Range;
use std::sync::Arc;

use super::Site;
use crate::corpus::{Span, record, span};
use crate::error::Result;
use crate::index::{Numbers, Regions, TextAt};
use crate::query::metadata::text_value;
use crate::query::tree::Element;

/// In a query this element is the whole text, and its attributes are the text's metadata.
pub(in crate::query) const TEXT: &str = "text";

/// The regions that an [`Element`] names.
pub(super) struct Chosen<'a> {
    site: Site<'a>,
    element: Element,
    regions: Regions<'a>,
    order: Numbers<'a>,
    /// Each region's start tag, and whether each distinct one passes the tests.
    tags: Option<(Numbers<'a>, Vec<bool>)>,
}

fn passes<'v>(element: &Element, value: impl Fn(&str) -> &'v str) -> bool {
    element.tests.iter().all(|test| test.pattern.matches(value(&test.attribute)) != test.is_negated)
}

impl<'a> Chosen<'a> {
    pub fn new(site: Site<'a>, element: &Element) -> Result<Chosen<'a>> {
        let regions = site.segment.regions(&element.name)?;
        let tags = (!element.tests.is_empty()).then(|| regions.tags()).transpose()?.map(|tags| {
            let tag_passes =
                |tag| passes(element, |attribute| record::get(tag, attribute).unwrap_or(""));
            (tags.ids, tags.distinct.iter().map(tag_passes).collect())
        });
        Ok(Chosen { site, element: element.clone(), regions, order: regions.order()?, tags })
    }

    /// Appends those of one text, empty ones too, in document order.
    pub fn list(&self, text: usize, spans: &mut Vec<Span>) {
        let Site { index, number, texts, .. } = &self.site;
        if self.element.name == TEXT {
            let value =
                |key: &str| text_value(index, TextAt { segment: *number, text }, texts, key);
            return spans.extend(passes(&self.element, value).then(|| texts.span(text)));
        }
        let order = texts.regions(text);
        let numbers = self.order.count_below(order.start)..self.order.count_below(order.end);
        let is_chosen = |&region: &usize| {
            self.tags.as_ref().is_none_or(|(ids, passes)| passes[ids.get(region) as usize])
        };
        spans.extend(numbers.filter(is_chosen).map(|region| self.regions.span(region)));
    }
}

/// Spans in order, with no overlaps.
#[derive(Clone)]
pub(in crate::query) enum Zones<'a> {
    /// Regions that do not nest are read where they lie.
    Stored(Regions<'a>),
    Listed(Arc<Vec<Span>>),
}

impl<'a> Zones<'a> {
    /// The outermost regions that `element` names.
    pub(super) fn of(site: Site<'a>, element: &Element) -> Result<Zones<'a>> {
        let regions = site.segment.regions(&element.name)?;
        if element.tests.is_empty() && element.name != TEXT && !regions.nests() {
            return Ok(Zones::Stored(regions));
        }
        let (chosen, mut spans) = (Chosen::new(site, element)?, Vec::new());
        (0..site.texts.len()).for_each(|text| chosen.list(text, &mut spans));
        spans.retain(|span| !span.is_empty());
        span::join_overlaps(&mut spans);
        Ok(Zones::Listed(Arc::new(spans)))
    }

    fn len(&self) -> usize {
        match self {
            Zones::Stored(regions) => regions.len(),
            Zones::Listed(spans) => spans.len(),
        }
    }

    #[inline]
    fn get(&self, zone: usize) -> Span {
        match self {
            Zones::Stored(regions) => regions.span(zone),
            Zones::Listed(spans) => spans[zone],
        }
    }

    /// How many zones start at or before `position`. The answer is often just past `hint`.
    #[inline]
    fn started(&self, position: u32, hint: usize) -> usize {
        fn gallop<T>(items: &[T], hint: usize, has_started: impl Fn(&T) -> bool) -> usize {
            let mut low = if hint > 0 && has_started(&items[hint - 1]) { hint } else { 0 };
            let mut step = 4;
            while items.get(low + step - 1).is_some_and(&has_started) {
                (low, step) = (low + step, step * 2);
            }
            low + items[low..items.len().min(low + step)].partition_point(has_started)
        }
        match self {
            Zones::Stored(regions) => gallop(regions.starts(), hint, |&start| start <= position),
            Zones::Listed(spans) => gallop(spans, hint, |span| span.start <= position),
        }
    }

    /// Those that start in `text`, which is not empty.
    fn starting_in(&self, text: Span, hint: usize) -> Range<usize> {
        let first = text.start.checked_sub(1).map_or(0, |before| self.started(before, hint));
        first..self.started(text.end - 1, first)
    }
}

/// Several kinds of zone. A hit lies inside one of each.
#[derive(Clone, Default)]
pub(in crate::query) struct Scope<'a> {
    /// Each with the place of the last look-up.
    kinds: Vec<(Zones<'a>, usize)>,
}

impl<'a> Scope<'a> {
    pub fn and(mut self, zones: Zones<'a>) -> Scope<'a> {
        self.kinds.push((zones, 0));
        self
    }

    /// The part of `bounds` that shares every zone with the token at `position`.
    #[inline]
    pub fn around(&mut self, position: u32, mut bounds: Span) -> Option<Span> {
        for (zones, hint) in &mut self.kinds {
            *hint = zones.started(position, *hint);
            let zone = zones.get(hint.checked_sub(1)?);
            if zone.end <= position {
                return None;
            }
            bounds = bounds.clipped(zone);
        }
        Some(bounds)
    }

    /// Spans of `text` that cover the scope: its zones where they are few, else all of it.
    pub fn windows(&mut self, text: Span) -> Vec<Span> {
        const TOKENS_WORTH_A_WINDOW: usize = 64;
        let mut windows = vec![text];
        for (zones, hint) in &mut self.kinds {
            let numbers = zones.starting_in(text, (*hint).min(zones.len()));
            *hint = numbers.start;
            if numbers.len() * TOKENS_WORTH_A_WINDOW < text.len() as usize {
                windows = span::intersect(
                    &windows,
                    &numbers.map(|zone| zones.get(zone)).collect::<Vec<_>>(),
                );
            }
        }
        windows
    }
}
