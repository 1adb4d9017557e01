//! One segment's hits, text by text.

use super::steps::Stage;
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::index::{TextAt, Texts};
use crate::query::engine::{Matcher, Scratch, counts_by_text};
use crate::query::subcorpus::events::EventFilter;
use crate::query::{Found, HitList, Search};

pub(crate) enum HitSource<'a> {
    /// `None` until the matcher is needed.
    Matcher(Option<Matcher<'a>>),
    /// The hits of all segments, in order, where a table or a sample has settled them.
    Listed(&'a [Found]),
}

pub(crate) struct Hits<'a> {
    pub(crate) search: &'a Search<'a>,
    pub(crate) segment_id: SegmentId,
    pub(crate) texts: Texts<'a>,
    pub(crate) remaining: std::ops::Range<usize>,
    pub(crate) source: HitSource<'a>,
    /// Once they have been asked for: the hits of each text, if the postings give those.
    pub(crate) stored_counts: Option<Option<Vec<u32>>>,
    pub(crate) events: Option<EventFilter<'a>>,
    pub(crate) stages: Vec<Stage<'a>>,
    pub(crate) scratch: Scratch,
    pub(crate) list: HitList,
}

impl Hits<'_> {
    /// The next text that has hits, with its hits.
    pub fn next(&mut self) -> Result<Option<(TextId, &HitList)>> {
        while let Some(text) = self.next_text()? {
            if !self.in_text(text)?.is_empty() {
                return Ok(Some((text, &self.list)));
            }
        }
        Ok(None)
    }

    pub fn in_text(&mut self, text: TextId) -> Result<&HitList> {
        self.list.clear();
        match &mut self.source {
            HitSource::Matcher(matcher) => started(matcher, self.search, self.segment_id)?.find(
                text,
                &mut self.scratch,
                &mut self.list,
            )?,
            HitSource::Listed(all) => {
                let at = TextAt { segment: self.segment_id, text };
                let own = all[all.partition_point(|found| found.at < at)..]
                    .iter()
                    .take_while(|found| found.at == at);
                own.filter(|found| found.event.is_some() || self.search.keeps_listed(found))
                    .for_each(|found| self.list.push(found.span, found.event));
            }
        }
        if let Some(part) = self.events.as_mut().filter(|_| self.list.has_events()) {
            self.list.keep(|hit, event| {
                event.map_or(Ok(true), |event| part.has(text, hit.start, event))
            })?;
        }
        for stage in &mut self.stages {
            if !self.list.is_empty() {
                stage(text, &mut self.list)?;
            }
        }
        Ok(&self.list)
    }

    pub(crate) fn count_in(&mut self, text: TextId) -> Result<u64> {
        match self.count_quickly(text)? {
            Some(count) => Ok(count),
            None => Ok(self.in_text(text)?.len() as u64),
        }
    }

    /// The number of hits in a text, if they can be counted without being listed.
    pub(crate) fn count_quickly(&mut self, text: TextId) -> Result<Option<u64>> {
        if let Some(count) = self.stored_count(text)? {
            return Ok(Some(count));
        }
        match &mut self.source {
            HitSource::Matcher(matcher) if self.stages.is_empty() => {
                started(matcher, self.search, self.segment_id)?.count(text)
            }
            _ => Ok(None),
        }
    }

    /// The number of hits in a text, if they are single tokens that the postings have counted.
    pub(crate) fn stored_count(&mut self, text: TextId) -> Result<Option<u64>> {
        let search = self.search;
        let Some(test) = search.only_test() else { return Ok(None) };
        if !search.tuning.allows_shortcuts
            || !search.subcorpus().holds(self.segment_id, self.texts.span(text))
        {
            return Ok(None);
        }
        let counts = match &mut self.stored_counts {
            Some(counts) => counts,
            none => none.insert(counts_by_text(&search.index().segments()[self.segment_id], test)?),
        };
        Ok(counts.as_ref().map(|counts| counts[text].into()))
    }

    /// Whether a text has a hit, where the search has no steps.
    pub(crate) fn occurs_in(&mut self, text: TextId) -> Result<bool> {
        if let Some(count) = self.stored_count(text)? {
            return Ok(count > 0);
        }
        match &mut self.source {
            HitSource::Matcher(matcher) => {
                started(matcher, self.search, self.segment_id)?.occurs_in(text, &mut self.scratch)
            }
            HitSource::Listed(_) => self.in_text(text).map(|hits| !hits.is_empty()),
        }
    }

    pub(crate) fn next_text(&mut self) -> Result<Option<TextId>> {
        self.search.index().monitor().check()?;
        let is_searched = self.events.is_some() || matches!(self.source, HitSource::Listed(_));
        Ok(self.remaining.find(|&text| {
            is_searched || self.search.subcorpus().touches(self.segment_id, self.texts.span(text))
        }))
    }
}

fn started<'m, 'a>(
    matcher: &'m mut Option<Matcher<'a>>,
    search: &'a Search<'a>,
    segment_id: SegmentId,
) -> Result<&'m mut Matcher<'a>> {
    Ok(match matcher {
        Some(matcher) => matcher,
        none => none.insert(search.matcher(segment_id)?),
    })
}
