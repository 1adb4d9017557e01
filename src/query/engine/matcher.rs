//! Matches a whole tree: patterns, regions, and the relations between their hits.

use super::pattern::PatternMatcher;
use super::zones::{RegionFilter, Scope, Zones};
use super::{Scratch, SegmentSearch};
use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::Result;
use crate::query::syntax::tree::{Node, Reach, Relation};

pub(in crate::query) enum Matcher<'a> {
    Pattern(Box<PatternMatcher<'a>>),
    Regions(Box<RegionMatcher<'a>>),
    Related(Box<Related<'a>>),
}

pub(in crate::query) struct RegionMatcher<'a> {
    chosen: RegionFilter<'a>,
    scope: Scope<'a>,
    /// Whether the asides that stand in the regions are listed too, for hits to lie within.
    lists_asides: bool,
}

pub(in crate::query) struct Related<'a> {
    hits: Matcher<'a>,
    relation: Relation,
    is_negated: bool,
    other: Matcher<'a>,
    /// The regions that a hit and its neighbour must share.
    shared: Scope<'a>,
}

impl<'a> Matcher<'a> {
    pub fn new(site: SegmentSearch<'a>, node: &Node, scope: Scope<'a>) -> Result<Matcher<'a>> {
        Ok(match node {
            Node::Pattern { expr, constraint } => Matcher::Pattern(Box::new(PatternMatcher::new(
                site,
                expr,
                constraint.as_deref(),
                scope,
            )?)),
            Node::Regions(element) => Matcher::Regions(Box::new(RegionMatcher {
                chosen: RegionFilter::new(site, element)?,
                scope,
                lists_asides: false,
            })),
            Node::Related { hits, relation, is_negated, other } => {
                let shared = match (relation, other.as_ref()) {
                    // As in CQP, the regions bound the search, so the strategy chooses inside them.
                    (Relation::Within, Node::Regions(element)) if !is_negated => {
                        return Matcher::new(site, hits, scope.and(Zones::of(site, element)?));
                    }
                    (Relation::Near(Reach::Region(element)), _) => {
                        Scope::of_streams(site).and(Zones::of(site, element)?)
                    }
                    _ => Scope::of_streams(site),
                };
                let hits = Matcher::new(site, hits, scope)?;
                let mut other = Matcher::new(site, other, shared.clone())?;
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
        })
    }

    /// Fills the empty `hits` with those of a text that is not empty, in order.
    pub fn find(
        &mut self,
        text: TextId,
        scratch: &mut Scratch,
        hits: &mut Vec<Span>,
    ) -> Result<()> {
        match self {
            Matcher::Pattern(pattern) => pattern.find(text, scratch, hits)?,
            Matcher::Regions(regions) => {
                regions.chosen.list(text, hits);
                if regions.lists_asides {
                    hits.extend(regions.chosen.asides(text)?.into_iter().map(|(_, aside)| aside));
                }
                hits.retain(|&hit| {
                    !hit.is_empty() && regions.scope.around(hit.start, hit) == Some(hit)
                });
                hits.sort();
                hits.dedup();
            }
            Matcher::Related(related) => {
                related.hits.find(text, scratch, hits)?;
                if !hits.is_empty() {
                    let mut others = Vec::new();
                    related.other.find(text, scratch, &mut others)?;
                    let through_asides = related.containing_through_asides(text, &others)?;
                    related.filter(hits, &others, &through_asides);
                }
            }
        }
        Ok(())
    }

    /// Whether a text that is not empty has a hit.
    pub fn occurs_in(&mut self, text: TextId, scratch: &mut Scratch) -> Result<bool> {
        if let Matcher::Pattern(pattern) = self
            && pattern.is_found_by_scanning_for_one_token()
        {
            return pattern.occurs_in(text, scratch);
        }
        let mut hits = Vec::new();
        self.find(text, scratch, &mut hits).map(|()| !hits.is_empty())
    }

    pub fn plan(&self) -> String {
        match self {
            Matcher::Pattern(pattern) => pattern.plan(),
            Matcher::Regions(_) => "list the regions".to_owned(),
            Matcher::Related(related) => format!(
                "{}; filter by a second search ({})",
                related.hits.plan(),
                related.other.plan()
            ),
        }
    }
}

impl Related<'_> {
    /// In order, the regions among the hits in one of whose asides lies one of `others`.
    fn containing_through_asides(&self, text: TextId, others: &[Span]) -> Result<Vec<Span>> {
        let (Relation::Containing, Matcher::Regions(regions)) = (&self.relation, &self.hits) else {
            return Ok(Vec::new());
        };
        let has_other = |aside: Span| {
            others
                .get(others.partition_point(|other| other.start < aside.start))
                .is_some_and(|&other| aside.contains(other))
        };
        let mut found: Vec<Span> = regions
            .chosen
            .asides(text)?
            .into_iter()
            .filter(|&(_, aside)| has_other(aside))
            .map(|(region, _)| region)
            .collect();
        found.sort();
        Ok(found)
    }

    fn filter(&mut self, hits: &mut Vec<Span>, others: &[Span], through_asides: &[Span]) {
        let mut ends: Vec<u32> = others.iter().map(|other| other.end).collect();
        // Each relation has its own summary of the others' ends, so that a hit needs one look.
        match self.relation {
            Relation::Within => {
                (1..ends.len()).for_each(|at| ends[at] = ends[at].max(ends[at - 1]))
            }
            Relation::Containing => {
                (1..ends.len()).rev().for_each(|at| ends[at - 1] = ends[at - 1].min(ends[at]))
            }
            Relation::Near(_) => ends.sort(),
        }
        // The hits are in order, so the count of others that start before one only grows.
        let mut earlier = 0;
        let mut count_before = |position: u32| {
            earlier += others[earlier..].iter().take_while(|other| other.start < position).count();
            earlier
        };
        let starts_in = |from: i64, to: i64| {
            let first = others.partition_point(|other| i64::from(other.start) < from);
            others.get(first).is_some_and(|other| i64::from(other.start) <= to)
        };
        let ends_in = |from: i64, to: i64| {
            ends.get(ends.partition_point(|&end| i64::from(end) < from))
                .is_some_and(|&end| i64::from(end) <= to)
        };
        hits.retain(|&hit| {
            let start = i64::from(hit.start);
            let end = i64::from(hit.end);
            let holds = match self.relation {
                Relation::Within => count_before(hit.start + 1)
                    .checked_sub(1)
                    .is_some_and(|last| ends[last] >= hit.end),
                Relation::Containing => {
                    ends.get(count_before(hit.start)).is_some_and(|&first| first <= hit.end)
                        || through_asides.binary_search(&hit).is_ok()
                }
                Relation::Near(Reach::Tokens(from, to)) => {
                    let stream =
                        self.shared.around(hit.start, Span::new(0, u32::MAX)).unwrap_or(hit);
                    starts_in(end + from.max(1) - 1, (end + to).min(stream.end.into()) - 1)
                        || ends_in(
                            (start + from).max(stream.start.into()) + 1,
                            start + to.min(-1) + 1,
                        )
                }
                Relation::Near(Reach::Region(_)) => {
                    self.shared.around(hit.start, Span::new(0, u32::MAX)).is_some_and(|zone| {
                        zone.contains(hit)
                            && (starts_in(end, i64::from(zone.end) - 1)
                                || ends_in(i64::from(zone.start) + 1, start))
                    })
                }
            };
            holds != self.is_negated
        });
    }
}
