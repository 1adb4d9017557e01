//! Filters the hits of one query by those of another: `within`, `containing` and proximity.

use super::Matcher;
use crate::corpus::Span;
use crate::corpus::ids::TextId;
use crate::error::Result;
use crate::query::HitList;
use crate::query::engine::{Bounds, Scratch};
use crate::query::syntax::tree::{Reach, Relation};

pub(crate) struct Related<'a> {
    pub(super) hits: Matcher<'a>,
    pub(super) relation: Relation,
    pub(super) is_negated: bool,
    pub(super) other: Matcher<'a>,
    /// The regions that a hit and its neighbour must share.
    pub(super) shared: Bounds<'a>,
}

impl Related<'_> {
    pub(super) fn find(
        &mut self,
        text: TextId,
        scratch: &mut Scratch,
        hits: &mut HitList,
    ) -> Result<()> {
        self.hits.find(text, scratch, hits)?;
        if hits.is_empty() {
            return Ok(());
        }
        let mut others = HitList::default();
        self.other.find(text, scratch, &mut others)?;
        let mut holders = Vec::new();
        if self.relation == Relation::Containing {
            holders = self.containing_events(text, hits, &mut others)?;
            holders.extend(self.containing_through_asides(text, &others)?);
            holders.sort();
        }
        self.filter(text, hits, &others, &holders)
    }

    /// Takes the events out of `others`, and returns the hits that hold one. At a region's edge,
    /// only the nesting tells whether an event is inside.
    fn containing_events(
        &self,
        text: TextId,
        hits: &HitList,
        others: &mut HitList,
    ) -> Result<Vec<Span>> {
        let mut holders = Vec::new();
        if let Matcher::Regions(regions) = &self.hits {
            for event in others.with_events().filter_map(|(_, event)| event) {
                holders.extend(
                    regions
                        .chosen
                        .around_event(text, event)?
                        .into_iter()
                        .filter(|span| !span.is_empty()),
                );
            }
        } else if others.has_events() {
            let places: Vec<u32> =
                others.iter().filter(|other| other.is_empty()).map(|event| event.start).collect();
            let next_after =
                |position: u32| places.get(places.partition_point(|&place| place <= position));
            holders.extend(
                hits.iter()
                    .filter(|hit| next_after(hit.start).is_some_and(|&place| place < hit.end)),
            );
        }
        others.keep(|_, event| Result::Ok(event.is_none()))?;
        Ok(holders)
    }
    /// The hits, in order, that are regions with an aside which holds one of `others`.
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

    /// `holders` are hits that are known to contain one of the others.
    fn filter(
        &mut self,
        text: TextId,
        hits: &mut HitList,
        others: &[Span],
        holders: &[Span],
    ) -> Result<()> {
        let mut ends: Vec<u32> = others.iter().map(|other| other.end).collect();
        // So that each hit needs one look-up, `ends` becomes a running maximum for `within`, a minimum
        // over each suffix for `containing`, and a sorted list for proximity.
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
        hits.keep(|hit, event| {
            let start = i64::from(hit.start);
            let end = i64::from(hit.end);
            let holds = match self.relation {
                Relation::Within if hit.is_empty() => match (&self.other, event) {
                    (Matcher::Regions(regions), Some(event)) => {
                        !regions.chosen.around_event(text, event)?.is_empty()
                    }
                    _ => others
                        .partition_point(|other| other.start < hit.start)
                        .checked_sub(1)
                        .is_some_and(|last| ends[last] > hit.end),
                },
                Relation::Within => count_before(hit.start + 1)
                    .checked_sub(1)
                    .is_some_and(|last| ends[last] >= hit.end),
                Relation::Containing => {
                    ends.get(count_before(hit.start)).is_some_and(|&first| first <= hit.end)
                        || holders.binary_search(&hit).is_ok()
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
            Ok(holds != self.is_negated)
        })
    }
}
