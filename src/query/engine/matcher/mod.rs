//! Matches a query's whole tree, with one matcher for each node.
//!
//! The leaves are patterns, and regions such as `<s/>`. The other matchers filter, widen or join the
//! hits of their children, one text at a time. A plain `within s` gets no matcher: it becomes one of
//! the `Bounds` of the patterns below it.

mod arrows;
mod related;

use arrows::ArrowMatcher;
use related::Related;

use super::pattern::PatternMatcher;
use super::zones::{Bounds, Distance, RegionFilter, Zones};
use super::{Scratch, SegmentSearch};
use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::query::syntax::tree::{Node, Reach, Relation};
use crate::query::{EventId, Found, HitList};

pub(crate) enum Matcher<'a> {
    Pattern(Box<PatternMatcher<'a>>),
    Arrows(Box<ArrowMatcher<'a>>),
    Regions(Box<RegionMatcher<'a>>),
    Related(Box<Related<'a>>),
    Expanded(Box<Expanded<'a>>),
    /// `cut N`: the hits, their segment, and the last hit in the whole index that is kept.
    Cut(Box<Matcher<'a>>, SegmentId, Option<Found>),
    Union(Box<[Matcher<'a>; 2]>),
}

pub(crate) struct RegionMatcher<'a> {
    pub(super) chosen: RegionFilter<'a>,
    bounds: Bounds<'a>,
    /// Whether the asides that stand in the regions are listed too, for hits to lie within.
    lists_asides: bool,
    /// Whether empty regions are listed too, as events. They have no token to hold against the bounds,
    /// so the search checks them against the subcorpus later.
    lists_events: bool,
}

/// `expand to s` and its like, which widen each hit.
pub(crate) struct Expanded<'a> {
    search: SegmentSearch<'a>,
    hits: Matcher<'a>,
    sides: [bool; 2],
    distance: Distance<'a>,
    bounds: Bounds<'a>,
    /// The last text that was searched, and each of its hits as the expanded span and the original one.
    grown: (Option<TextId>, Vec<(Span, Span)>),
}

impl<'a> Matcher<'a> {
    pub fn new(search: SegmentSearch<'a>, node: &Node, bounds: Bounds<'a>) -> Result<Matcher<'a>> {
        let is_event = |name: &str| search.events.iter().any(|event| event == name);
        Ok(match node {
            Node::Pattern { expr, constraint } => Matcher::Pattern(Box::new(PatternMatcher::new(
                search,
                expr,
                constraint.as_deref(),
                bounds,
            )?)),
            Node::Arrows(pattern) => {
                Matcher::Arrows(Box::new(ArrowMatcher::new(search, pattern, bounds)?))
            }
            Node::Regions(element) => Matcher::Regions(Box::new(RegionMatcher {
                chosen: RegionFilter::new(search, element)?,
                bounds,
                lists_asides: false,
                lists_events: is_event(&element.name),
            })),
            Node::Related { hits, relation, is_negated, other } => {
                let has_events = hits.elements_listed().into_iter().any(is_event);
                let shared = match (relation, other.as_ref()) {
                    // As in CQP, the regions bound the search, so the strategy chooses inside them.
                    (Relation::Within, Node::Regions(element)) if !is_negated && !has_events => {
                        return Matcher::new(search, hits, bounds.and(Zones::of(search, element)?));
                    }
                    (Relation::Near(Reach::Region(element)), _) => {
                        Bounds::of_streams(search).and(Zones::of(search, element)?)
                    }
                    _ => Bounds::of_streams(search),
                };
                let hits = Matcher::new(search, hits, bounds)?;
                let mut other = Matcher::new(search, other, shared.clone())?;
                if let (Relation::Within, Matcher::Regions(regions)) = (relation, &mut other) {
                    regions.lists_asides = true;
                }
                Matcher::Related(Box::new(Related {
                    hits,
                    relation: relation.clone(),
                    is_negated: *is_negated,
                    other,
                    shared,
                }))
            }
            Node::Bounded { hits, extent } => {
                Matcher::new(search, hits, bounds.bounded_by(Distance::new(search, extent)?))?
            }
            Node::Expanded { hits, sides, extent } => Matcher::Expanded(Box::new(Expanded {
                search,
                hits: Matcher::new(search, hits, bounds.clone())?,
                sides: *sides,
                distance: Distance::new(search, extent)?,
                bounds,
                grown: Default::default(),
            })),
            Node::Cut { hits, .. } => Matcher::Cut(
                Box::new(Matcher::new(search, hits, bounds)?),
                search.segment_id,
                search.cut_after,
            ),
            Node::Union(both) => Matcher::Union(Box::new([
                Matcher::new(search, &both[0], bounds.clone())?,
                Matcher::new(search, &both[1], bounds)?,
            ])),
        })
    }

    /// Fills the empty `hits` with those of a text.
    pub fn find(&mut self, text: TextId, scratch: &mut Scratch, hits: &mut HitList) -> Result<()> {
        match self {
            Matcher::Pattern(pattern) => pattern.find(text, scratch, &mut hits.spans)?,
            Matcher::Arrows(arrows) => arrows.find(text, scratch, &mut hits.spans)?,
            Matcher::Regions(regions) => regions.find(text, hits)?,
            Matcher::Related(related) => related.find(text, scratch, hits)?,
            Matcher::Expanded(expanded) => {
                hits.spans.extend(expanded.grow(text, scratch)?.iter().map(|&(grown, _)| grown));
                hits.sort_and_dedup();
            }
            Matcher::Cut(inner, segment, last) => {
                let at = crate::index::TextAt { segment: *segment, text };
                if last.is_none_or(|last| at <= last.at) {
                    inner.find(text, scratch, hits)?;
                    hits.keep(|span, event| {
                        Result::Ok(last.is_none_or(|last| Found { at, span, event } <= last))
                    })?;
                }
            }
            Matcher::Union(both) => {
                let mut others = HitList::default();
                both[0].find(text, scratch, hits)?;
                both[1].find(text, scratch, &mut others)?;
                others.with_events().for_each(|(span, event)| hits.push(span, event));
                hits.sort_and_dedup();
            }
        }
        Ok(())
    }

    /// Sets where each token of the query's patterns stood in `hit`, and says whether any matched it.
    pub fn capture(
        &mut self,
        text: TextId,
        hit: Span,
        positions: &mut [Option<u32>],
    ) -> Result<bool> {
        match self {
            Matcher::Pattern(pattern) => pattern.capture(text, hit, positions),
            Matcher::Arrows(arrows) => arrows.capture(text, hit, positions),
            Matcher::Regions(_) => Ok(false),
            Matcher::Related(related) => related.hits.capture(text, hit, positions),
            Matcher::Cut(inner, ..) => inner.capture(text, hit, positions),
            Matcher::Expanded(expanded) => {
                let grown = expanded.grow(text, &mut Scratch::default())?;
                match grown.get(grown.partition_point(|&(grown, _)| grown < hit)).copied() {
                    Some((grown, own)) if grown == hit => {
                        expanded.hits.capture(text, own, positions)
                    }
                    _ => Ok(false),
                }
            }
            Matcher::Union(both) => {
                let (first, second) = positions.split_at_mut(both[0].token_count());
                Ok(both[0].capture(text, hit, first)? || both[1].capture(text, hit, second)?)
            }
        }
    }

    pub fn token_count(&self) -> usize {
        match self {
            Matcher::Pattern(pattern) => pattern.token_count(),
            Matcher::Arrows(arrows) => arrows.token_count(),
            Matcher::Regions(_) => 0,
            Matcher::Related(related) => related.hits.token_count(),
            Matcher::Expanded(expanded) => expanded.hits.token_count(),
            Matcher::Cut(inner, ..) => inner.token_count(),
            Matcher::Union(both) => both.iter().map(Matcher::token_count).sum(),
        }
    }

    /// The number of hits in a text, if they can be counted without being listed.
    pub fn count(&mut self, text: TextId) -> Result<Option<u64>> {
        match self {
            Matcher::Pattern(pattern) => pattern.count(text),
            _ => Ok(None),
        }
    }

    /// Whether a text that is not empty has a hit.
    pub fn occurs_in(&mut self, text: TextId, scratch: &mut Scratch) -> Result<bool> {
        if let Matcher::Pattern(pattern) = self
            && pattern.is_one_common_token()
        {
            return pattern.occurs_in(text, scratch);
        }
        if let Some(count) = self.count(text)? {
            return Ok(count > 0);
        }
        let mut hits = HitList::default();
        self.find(text, scratch, &mut hits).map(|()| !hits.is_empty())
    }

    /// How the hits are found, in words. If it `is_counting`, they are only counted and not listed.
    pub fn describe_plan(&self, is_counting: bool) -> Result<String> {
        let listing = |inner: &Matcher<'_>| inner.describe_plan(false);
        Ok(match self {
            Matcher::Pattern(pattern) => pattern.describe_plan(is_counting)?,
            Matcher::Arrows(arrows) => arrows.describe_plan()?,
            Matcher::Regions(_) => "list the regions".to_owned(),
            Matcher::Related(related) => format!(
                "{}; filter by a second search ({})",
                listing(&related.hits)?,
                listing(&related.other)?
            ),
            Matcher::Expanded(expanded) => format!("{}; expand the hits", listing(&expanded.hits)?),
            Matcher::Cut(inner, ..) => format!("{}; keep the first hits", listing(inner)?),
            Matcher::Union(both) => {
                format!("{}; add a second search ({})", listing(&both[0])?, listing(&both[1])?)
            }
        })
    }
}

impl RegionMatcher<'_> {
    fn find(&mut self, text: TextId, hits: &mut HitList) -> Result<()> {
        if self.lists_events {
            let listed = self.chosen.list_with_order(text);
            *hits = listed.map(|(span, order)| (span, span.is_empty().then_some(order))).collect();
        } else {
            self.chosen.list(text, &mut hits.spans);
        }
        if self.lists_asides {
            self.chosen.asides(text)?.into_iter().for_each(|(_, aside)| hits.push(aside, None));
        }
        let bounds = &mut self.bounds;
        let mut fits = |hit: Span| {
            bounds.around(hit.start, hit) == Some(hit)
                && bounds.bound(hit.start, hit.end) == Some(hit.end)
        };
        hits.keep(|hit, event| Result::Ok(event.is_some() || !hit.is_empty() && fits(hit)))?;
        hits.sort_and_dedup();
        Ok(())
    }
}

impl Expanded<'_> {
    /// Each hit of a text, in order, as the expanded span and the original one.
    fn grow(&mut self, text: TextId, scratch: &mut Scratch) -> Result<&[(Span, Span)]> {
        if self.grown.0.replace(text) != Some(text) {
            let mut hits = HitList::default();
            self.hits.find(text, scratch, &mut hits)?;
            self.grown.1.clear();
            for (hit, event) in hits.with_events() {
                let grown = self.grown(text, hit, event)?;
                self.grown
                    .1
                    .extend(grown.filter(|grown| !grown.is_empty()).map(|grown| (grown, hit)));
            }
            self.grown.1.sort();
        }
        Ok(&self.grown.1)
    }

    fn grown(&mut self, text: TextId, hit: Span, event: Option<EventId>) -> Result<Option<Span>> {
        let whole = self.search.texts.span(text);
        let (first, last) = match event {
            None => (hit.start, hit.end - 1),
            Some(event) => {
                match self.search.segment.region_tree()?.token_beside(event, hit.start, whole)? {
                    Some(token) => (token, token),
                    None => return Ok(None),
                }
            }
        };
        let start = self.distance.start_from(first).filter(|_| self.sides[0]).unwrap_or(hit.start);
        let end = self.distance.end_from(last).filter(|_| self.sides[1]).unwrap_or(hit.end);
        // An event has no token of its own to count from.
        let grown = match (event, self.distance.in_tokens()) {
            (Some(_), Some(count)) => {
                hit.widened(count * u32::from(self.sides[0]), count * u32::from(self.sides[1]))
            }
            _ => Span::new(start, end),
        };
        Ok(self.bounds.around(first, grown.clipped(whole)))
    }
}
