//! A query bound to an index. Its hits are found text by text, and never all held at once.

use super::engine::{Matcher, Scope, Scratch, SegmentSearch, Tuning, Zones, frequency, type_set};
use super::refine::{Refiner, Window, check_ngram_length, row_of_tests};
use super::syntax::tree::{Expr, Node, Test, joined};
use super::{Query, Subcorpus, Syntax, resolve};
use crate::corpus::ids::SegmentId;
use crate::corpus::{Span, span};
use crate::error::{Error, Result};
use crate::index::{Index, Segment, Texts};
use crate::support::timed;

/// A [`Query`] that has been read and checked against an index.
///
/// Each method searches anew, in parallel on the current rayon thread pool.
#[derive(Clone)]
pub struct Search<'a> {
    index: &'a Index,
    query: Query,
    node: Node,
    /// The streams of text that the query may look into.
    streams: Subcorpus,
    /// What is searched before any condition narrows it.
    unnarrowed: Subcorpus,
    subcorpus: Subcorpus,
    /// The tokens that a hit must consist of, if the query says.
    wanted: Vec<Test>,
    notes: Vec<String>,
    tuning: Tuning,
}

/// How many hits there are, and where.
pub(crate) struct Tally {
    pub by_segment: Vec<u64>,
    /// The texts that have one.
    pub texts: u64,
}

impl Tally {
    pub fn hits(&self) -> u64 {
        self.by_segment.iter().sum()
    }
}

impl Index {
    /// Reads `query`, and checks it against this index.
    pub fn search(&self, query: &Query) -> Result<Search<'_>> {
        query.around.map(Window::check).transpose()?;
        query.ngram.map(check_ngram_length).transpose()?;
        if query.around.is_some() && query.ngram.is_some() {
            return Err(Error::Invalid(
                "give the option `around` or the option `ngram`, not both".into(),
            ));
        }
        let mut notes = Vec::new();
        let node = resolve::tree(self, query, &mut notes)?;
        let row =
            |text| row_of_tests(&resolve::parse(self, text, Some(Syntax::Cql), &mut Vec::new())?);
        let wanted = query.matching.as_deref().map(row).transpose()?.unwrap_or_default();
        let node = node.unwrap_or_else(|| every_token(query, &wanted));
        let streams = Subcorpus::searchable(self, &node.elements_sought())?;
        let unnarrowed = streams.clone().without(self, &query.scope.without, &mut notes)?;
        let subcorpus = timed("choose the subcorpus", || {
            unnarrowed.clone().narrowed(self, &query.scope, query.syntax, &mut notes)
        })?;
        log::debug!("query: {node}");
        Ok(Search {
            index: self,
            query: query.clone(),
            node,
            streams,
            unnarrowed,
            subcorpus,
            wanted,
            notes,
            tuning: Tuning::default(),
        })
    }
}

/// The tree for a query that names no tokens. Those that will be kept narrow it from the start.
fn every_token(query: &Query, wanted: &[Test]) -> Node {
    let counted = if query.has_punctuation { Test::Any } else { Test::Punctuation.negated() };
    if wanted.len() != query.ngram.unwrap_or(1) as usize || query.around.is_some() {
        return Node::pattern(Expr::token(counted));
    }
    let token = |test: &Test| Expr::token(Test::And(vec![test.clone(), counted.clone()]));
    Node::pattern(joined(wanted.iter().map(token).collect(), Expr::Sequence))
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Search").field("index", self.index).field("query", &self.query).finish()
    }
}

impl<'a> Search<'a> {
    /// The number of hits.
    pub fn count(&self) -> Result<u64> {
        let count = |segment_id, segment| match self.only_types(segment_id, segment)? {
            Some(types) => frequency(segment, &types),
            None => self.count_in(segment_id).map(|(hits, _)| hits),
        };
        Ok(timed("count hits", || self.index.map_segments(count))?.into_iter().sum())
    }

    /// The words in the part of the corpus that is searched, which rates are taken over.
    pub fn words_searched(&self) -> Result<u64> {
        timed("count the words searched", || self.subcorpus.words(self.index))
    }

    pub(crate) fn tally(&self) -> Result<Tally> {
        let counts = self.index.map_segments(|segment_id, segment| {
            let Some(types) = self.only_types(segment_id, segment)? else {
                return self.count_in(segment_id);
            };
            let mut hits = self.hits_in(segment_id)?;
            let mut texts = 0;
            while let Some(text) = hits.next_text()? {
                texts += u64::from(hits.matcher.occurs_in(text, &mut hits.scratch)?);
            }
            Ok((frequency(segment, &types)?, texts))
        })?;
        let (by_segment, texts): (Vec<u64>, Vec<u64>) = counts.into_iter().unzip();
        Ok(Tally { by_segment, texts: texts.iter().sum() })
    }

    fn count_in(&self, segment_id: SegmentId) -> Result<(u64, u64)> {
        let mut hits = self.hits_in(segment_id)?;
        let mut count = 0;
        let mut texts = 0;
        while let Some((_, spans)) = hits.next()? {
            (count, texts) = (count + spans.len() as u64, texts + 1);
        }
        Ok((count, texts))
    }

    fn is_refined(&self) -> bool {
        self.query.around.is_some() || self.query.ngram.is_some() || !self.wanted.is_empty()
    }

    /// The test, if the hits are all the tokens of the part that pass one.
    pub(crate) fn only_test(&self) -> Option<&Test> {
        self.node.only_token().filter(|_| !self.is_refined())
    }

    /// The types, if the hits are all the segment's tokens of some.
    fn only_types(&self, segment_id: SegmentId, segment: &Segment) -> Result<Option<Vec<u8>>> {
        self.only_test()
            .filter(|_| self.subcorpus.has_all_of(segment_id))
            .map(|test| type_set(segment, test))
            .transpose()
    }

    pub(crate) fn hits_in(&self, segment_id: SegmentId) -> Result<Hits<'_>> {
        let segment = &self.index.segments()[segment_id];
        let texts = segment.texts()?;
        let strategy = self.query.strategy;
        let site = SegmentSearch {
            index: self.index,
            streams: &self.streams,
            segment_id,
            segment,
            texts,
            strategy,
            tuning: self.tuning,
        };
        let zones = self.subcorpus.listed(segment_id).map(|spans| Zones::Listed(spans.clone()));
        let refiner =
            || Refiner::new(segment, segment_id, &self.query, &self.subcorpus, &self.wanted);
        let matcher =
            Matcher::new(site, &self.node, zones.into_iter().fold(Scope::default(), Scope::and))?;
        log::debug!("plan for segment {segment_id}: {}", matcher.plan());
        Ok(Hits {
            search: self,
            segment_id,
            texts,
            remaining: 0..texts.len(),
            matcher,
            refiner: self.is_refined().then(refiner).transpose()?,
            scratch: Scratch::default(),
            spans: Vec::new(),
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

    /// Those that its token tests look at.
    pub(crate) fn attributes(&self) -> Vec<&str> {
        let values = self.node.tests().into_iter().flat_map(Test::values);
        values
            .map(|(name, _)| name)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// The query as CQL.
    pub(crate) fn cql(&self) -> String {
        self.node.to_string()
    }

    /// Each way in which the search goes, with the number of segments that take it.
    pub(crate) fn plans(&self) -> Result<Vec<(String, usize)>> {
        let mut plans = self
            .index
            .map_segments(|segment_id, _| Ok(self.hits_in(segment_id)?.matcher.plan()))?;
        plans.sort();
        Ok(plans.chunk_by(|a, b| a == b).map(|alike| (alike[0].clone(), alike.len())).collect())
    }

    pub(crate) fn in_subcorpus(&self, subcorpus: Subcorpus) -> Search<'a> {
        Search { subcorpus, ..self.clone() }
    }

    /// The same search in all that its conditions leave out.
    pub(crate) fn in_the_rest(&self) -> Result<Search<'a>> {
        Ok(self.in_subcorpus(self.unnarrowed.less(self.index, &self.subcorpus)?))
    }

    /// The n-grams that hold its hits.
    pub(crate) fn as_ngrams(&self, length: u32) -> Search<'a> {
        Search { query: Query { ngram: Some(length), ..self.query.clone() }, ..self.clone() }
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
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// One segment's hits.
pub(crate) struct Hits<'a> {
    search: &'a Search<'a>,
    segment_id: SegmentId,
    texts: Texts<'a>,
    remaining: std::ops::Range<usize>,
    matcher: Matcher<'a>,
    refiner: Option<Refiner<'a>>,
    scratch: Scratch,
    spans: Vec<Span>,
}

impl Hits<'_> {
    /// The next text that has hits, with its hits in order.
    pub fn next(&mut self) -> Result<Option<(usize, &[Span])>> {
        while let Some(text) = self.next_text()? {
            self.spans.clear();
            self.matcher.find(text, &mut self.scratch, &mut self.spans)?;
            if let Some(refiner) = self.refiner.as_ref().filter(|_| !self.spans.is_empty()) {
                refiner.apply(self.texts.span(text), &mut self.spans)?;
            }
            if !self.spans.is_empty() {
                return Ok(Some((text, &self.spans)));
            }
        }
        Ok(None)
    }

    fn next_text(&mut self) -> Result<Option<usize>> {
        self.search.index.monitor().check()?;
        Ok(self
            .remaining
            .find(|&text| self.search.subcorpus.touches(self.segment_id, self.texts.span(text))))
    }
}
