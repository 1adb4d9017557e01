//! A query bound to an index. Its hits are found text by text, and never all held at once.

pub(crate) mod bind;
mod explain;
pub(crate) mod fields;
pub(crate) mod hit_table;
pub(crate) mod hits;
mod multiwords;
mod nearby;
mod scope;
mod size;
pub(crate) mod steps;
mod tally;

use std::sync::Arc;

use super::engine::{Bounds, Matcher, Scratch, SegmentSearch, Tuning, Zones};
use super::relations::Relations;
use super::subcorpus::events::EventPart;
use super::syntax::tree::{Node, Test};
use super::{Found, HitList, Query, Step, Strategy, Subcorpus};
use crate::corpus::contraction::{CONTRACTION, CONTRACTION_PART};
use crate::corpus::ids::SegmentId;
use crate::corpus::span;
use crate::error::Result;
use crate::index::roles::written_name;
use crate::index::{Index, NamedAttribute};
use crate::note::Note;

use hit_table::SavedHits;
use hits::{HitSource, Hits};
use steps::{BoundStep, stage};
pub(crate) use tally::Tally;

/// A [`Query`] that has been read and checked against an index.
///
/// Each method searches anew, in parallel on the current rayon thread pool.
#[derive(Clone)]
pub struct Search<'a> {
    pub(super) index: &'a Index,
    pub(super) query: Query,
    pub(super) node: Node,
    pub(super) strategy: Strategy,
    /// Whether the hits are matches of `node`, and so have its slots.
    pub(super) has_own_hits: bool,
    /// Whether a value of `pos` was read as a word class, and fits C5 tags too.
    pub(crate) also_fits_c5: bool,
    /// The token attributes that the query names.
    pub(super) attributes: Vec<NamedAttribute>,
    /// The elements whose empty regions `node` lists.
    pub(super) events: Vec<String>,
    /// The streams of text that the query may look into.
    pub(super) streams: Subcorpus,
    /// What is searched before any condition narrows it.
    pub(super) unnarrowed: Subcorpus,
    pub(super) subcorpus: Subcorpus,
    /// The same part for events, if any hit may be one.
    pub(super) event_part: Option<EventPart>,
    /// The last hit that `cut` keeps, if it drops any.
    pub(super) cut_after: Option<Found>,
    pub(super) saved: Option<Arc<SavedHits>>,
    /// The hits in order, where a table or a sample has settled them.
    pub(super) listed: Option<Arc<Vec<Found>>>,
    /// The steps that are still to be applied to each text's hits.
    pub(super) steps: Vec<BoundStep<'a>>,
    /// The search before all its steps, if it has any.
    pub(super) unthinned: Option<Arc<Search<'a>>>,
    /// If the last step drew a sample: all that it was drawn from, and its seed.
    pub(crate) sampled_from: Option<(Tally, u64)>,
    pub(super) notes: Vec<Note>,
    /// Where the edges come from, if the query has arrows.
    pub(super) relations: Option<Arc<Relations>>,
    pub(super) tuning: Tuning,
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Search").field("index", self.index).field("query", &self.query).finish()
    }
}

impl<'a> Search<'a> {
    /// Whether all its hits are tokens of the subcorpus that `other` searches, and none is an event.
    pub(crate) fn has_only_tokens_of(&self, other: &Search<'_>) -> bool {
        !self.has_events() && self.streams.has_the_spans_of(&other.streams)
    }

    /// Whether its hits are other than all the words of its part.
    pub(crate) fn picks_hits(&self) -> bool {
        self.query.names_tokens() || self.query.has_steps()
    }

    /// Whether one more condition would do more than drop some of its hits.
    pub(crate) fn is_settled(&self) -> bool {
        self.is_thinned()
            || !self.query.then.is_empty()
            || !self.query.scope.alternatives.is_empty()
    }

    /// Whether it keeps only a number of its hits.
    pub(crate) fn is_thinned(&self) -> bool {
        self.cut_after.is_some() || self.query.steps().iter().any(Step::thins)
    }

    pub(crate) fn has_events(&self) -> bool {
        self.event_part.is_some()
    }

    pub(super) fn has_own_hits(&self) -> bool {
        self.has_own_hits
    }

    pub(super) fn saved_hits(&self) -> Option<&SavedHits> {
        self.saved.as_deref()
    }

    /// The columns of its table of hits.
    pub(crate) fn code_names(&self) -> Vec<&str> {
        self.saved.iter().flat_map(|saved| &saved.columns).map(|column| &*column.name).collect()
    }

    pub(crate) fn code_column(&self, name: &str) -> Result<Option<usize>> {
        Ok(self.saved.as_ref().and_then(|saved| saved.column(name)))
    }

    /// The columns of its table of hits that a concordance lacks, unless they are `named` already.
    pub(crate) fn added_columns(&self, named: &[String]) -> Vec<String> {
        self.saved.as_ref().map(|saved| saved.added_columns(named)).unwrap_or_default()
    }

    /// A listed hit may lie where no query looks unasked, so only a part that was chosen drops it.
    pub(super) fn keeps_listed(&self, found: &Found) -> bool {
        !self.subcorpus.is_chosen() && self.query.scope.without.is_empty()
            || self.subcorpus.holds(found.at.segment, found.span)
    }

    /// The test, if the hits are all the tokens of the part that pass one.
    pub(crate) fn only_test(&self) -> Option<&Test> {
        self.node.only_token().filter(|_| self.steps.is_empty() && self.listed.is_none())
    }

    pub(super) fn matcher(&self, segment_id: SegmentId) -> Result<Matcher<'_>> {
        let segment = &self.index.segments()[segment_id];
        let search = SegmentSearch {
            index: self.index,
            streams: &self.streams,
            segment_id,
            segment,
            texts: segment.texts()?,
            strategy: self.strategy,
            events: &self.events,
            cut_after: self.cut_after,
            relations: self.relations.as_deref(),
            tuning: self.tuning,
        };
        let zones = self.subcorpus.listed(segment_id).map(|spans| Zones::Listed(spans.clone()));
        let matcher = Matcher::new(
            search,
            &self.node,
            zones.into_iter().fold(Bounds::default(), Bounds::and),
        )?;
        if log::log_enabled!(log::Level::Debug) {
            log::debug!("plan for segment {segment_id}: {}", matcher.describe_plan(false)?);
        }
        Ok(matcher)
    }

    pub(crate) fn hits_in(&self, segment_id: SegmentId) -> Result<Hits<'_>> {
        let texts = self.index.segments()[segment_id].texts()?;
        Ok(Hits {
            search: self,
            segment_id,
            texts,
            remaining: 0..texts.len(),
            source: match &self.listed {
                Some(listed) => HitSource::Listed(listed),
                // Single tokens can often be counted with no matcher.
                None if self.only_test().is_some() => HitSource::Matcher(None),
                None => HitSource::Matcher(Some(self.matcher(segment_id)?)),
            },
            stored_counts: None,
            events: self
                .event_part
                .as_ref()
                .map(|part| part.filter(self.index, segment_id))
                .transpose()?,
            stages: self
                .steps
                .iter()
                .map(|step| stage(self, segment_id, step))
                .collect::<Result<_>>()?,
            scratch: Scratch::default(),
            list: HitList::default(),
        })
    }

    /// For each segment, the heads that hold a hit.
    pub(crate) fn heads(&self) -> Result<Vec<Vec<usize>>> {
        let spans = self.index.map_segments(|_, segment| {
            let heads = segment.regions("head")?;
            let mut spans = (0..heads.len())
                .map(|head| heads.span(head))
                .filter(|span| !span.is_empty())
                .collect();
            span::join_overlaps(&mut spans);
            Ok(spans)
        })?;
        let in_heads = self.in_subcorpus(self.subcorpus.clone().and(&Subcorpus::from_spans(spans)));
        self.index.map_segments(|segment_id, segment| {
            let heads = segment.regions("head")?;
            let mut hits = in_heads.hits_in(segment_id)?;
            let mut holding = Vec::new();
            let texts = hits.texts;
            while let Some((text, spans)) = hits.next()? {
                holding.extend(heads.starting_in(texts.span(text)).filter(|&head| {
                    let head = heads.span(head);
                    let later = &spans[spans.partition_point(|hit| hit.start < head.start)..];
                    later
                        .iter()
                        .take_while(|hit| hit.start < head.end)
                        .any(|&hit| head.contains(hit))
                }));
            }
            Ok(holding)
        })
    }

    /// The attributes whose values its token tests ask for, under the names that the query gave them.
    pub(crate) fn attributes(&self) -> Vec<&str> {
        let values: Vec<_> = self.node.tests().into_iter().flat_map(Test::values).collect();
        // A test that asks whether a value is empty has allowed for the tokens that lack it.
        let allows_for_none = |column: &str| {
            values.iter().any(|(other, pattern)| *other == column && pattern.source.is_empty())
        };
        let columns =
            values.iter().map(|&(column, _)| column).filter(|column| !allows_for_none(column));
        // Few tokens are in a contraction, and tests of these two are mostly added by the search itself.
        let columns = columns.filter(|column| ![CONTRACTION, CONTRACTION_PART].contains(column));
        std::collections::BTreeSet::from_iter(columns.map(|column| self.name_of(column)))
            .into_iter()
            .collect()
    }

    /// The name that the query gave to a column, for messages.
    pub(crate) fn name_of<'s>(&'s self, column: &'s str) -> &'s str {
        let named = self.attributes.iter().find(|attribute| attribute.column == column);
        named.map_or(written_name(column), |attribute| &attribute.name)
    }

    /// The query as CQL, with its names as the index has them.
    pub fn cql(&self) -> String {
        self.node.to_string()
    }

    pub(crate) fn in_subcorpus(&self, subcorpus: Subcorpus) -> Search<'a> {
        Search { subcorpus, ..self.clone() }
    }

    /// The n-grams that hold its hits.
    pub(crate) fn as_ngrams(&self, length: u32) -> Result<Search<'a>> {
        self.clone().followed_by(BoundStep::Ngram(length))
    }

    #[cfg(test)]
    pub(super) fn tuned(self, tuning: Tuning) -> Search<'a> {
        Search { tuning, ..self }
    }

    pub(crate) fn index(&self) -> &'a Index {
        self.index
    }

    pub(crate) fn query(&self) -> &Query {
        &self.query
    }

    pub(super) fn node(&self) -> &Node {
        &self.node
    }

    pub(crate) fn subcorpus(&self) -> &Subcorpus {
        &self.subcorpus
    }

    /// What the user should know of how the query was read.
    pub(crate) fn reading_notes(&self) -> &[Note] {
        &self.notes
    }
}
