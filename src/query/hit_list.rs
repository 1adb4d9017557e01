//! The hits of one text.

use std::borrow::Cow;

use crate::corpus::Span;
use crate::error::Result;
use crate::index::{Asides, TextAt};

/// An event's place in document order. Several may stand between the same two tokens.
pub(crate) type EventId = u32;

/// Where one hit is. These sort in the order of the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Found {
    pub at: TextAt,
    pub span: Span,
    pub event: Option<EventId>,
}

/// The hits of one text, in order. An event has an empty span.
#[derive(Clone, Debug, Default)]
pub(crate) struct HitList {
    pub spans: Vec<Span>,
    /// One for each span, unless none of them is an event.
    events: Vec<Option<EventId>>,
}

impl HitList {
    pub fn clear(&mut self) {
        self.spans.clear();
        self.events.clear();
    }

    pub fn push(&mut self, span: Span, event: Option<EventId>) {
        if event.is_some() || self.has_events() {
            self.events.resize(self.spans.len(), None);
            self.events.push(event);
        }
        self.spans.push(span);
    }

    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub fn event(&self, at: usize) -> Option<EventId> {
        self.events.get(at).copied().flatten()
    }

    pub fn with_events(&self) -> impl Iterator<Item = (Span, Option<EventId>)> {
        self.spans.iter().enumerate().map(|(at, &span)| (span, self.event(at)))
    }

    /// Keeps the hits that `is_kept` accepts. It is asked about them in order.
    pub fn keep(
        &mut self,
        mut is_kept: impl FnMut(Span, Option<EventId>) -> Result<bool>,
    ) -> Result<()> {
        let mut kept = 0;
        for at in 0..self.spans.len() {
            if is_kept(self.spans[at], self.event(at))? {
                self.spans[kept] = self.spans[at];
                if self.has_events() {
                    self.events[kept] = self.events[at];
                }
                kept += 1;
            }
        }
        self.spans.truncate(kept);
        self.events.truncate(kept);
        Ok(())
    }

    /// The same hits, with each hit in an aside moved to where that aside stands in the text.
    pub fn in_reading_order(&self, asides: &Asides<'_>) -> Result<Cow<'_, HitList>> {
        if self.last().is_none_or(|last| asides.holding(last.start).is_none()) || self.has_events()
        {
            return Ok(Cow::Borrowed(self));
        }
        let keyed = self.iter().map(|&hit| {
            Ok((asides.place_in_running_text(hit.start)?, asides.holding(hit.start).is_none(), hit))
        });
        let mut keyed = keyed.collect::<Result<Vec<_>>>()?;
        keyed.sort();
        Ok(Cow::Owned(keyed.into_iter().map(|(.., hit)| (hit, None)).collect()))
    }

    pub fn sort_and_dedup(&mut self) {
        if self.has_events() {
            let mut all: Vec<_> = self.with_events().collect();
            all.sort();
            all.dedup();
            *self = all.into_iter().collect();
        } else {
            self.spans.sort();
            self.spans.dedup();
        }
    }
}

impl From<Vec<Span>> for HitList {
    fn from(spans: Vec<Span>) -> HitList {
        HitList { spans, events: Vec::new() }
    }
}

impl FromIterator<(Span, Option<EventId>)> for HitList {
    fn from_iter<I: IntoIterator<Item = (Span, Option<EventId>)>>(hits: I) -> HitList {
        let mut list = HitList::default();
        hits.into_iter().for_each(|(span, event)| list.push(span, event));
        list
    }
}

impl std::ops::Deref for HitList {
    type Target = [Span];

    fn deref(&self) -> &[Span] {
        &self.spans
    }
}
