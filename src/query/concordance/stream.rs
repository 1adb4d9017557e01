//! A search's hits as concordance lines, for callers of the library.

use super::{Concordancer, Context, Hit, Order};
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::TextAt;
use crate::query::search::hits::Hits;
use crate::query::{Found, Search};
use crate::render::{AsideStyle, Style};

const CONTEXT: Context = Context::Tokens(10);

impl Search<'_> {
    /// Up to `limit` hits in corpus order, after the first `offset`, with 10 tokens on each side.
    pub fn concordance(&self, offset: u64, limit: u64) -> Result<Vec<Hit>> {
        let concordancer = self.concordancer();
        let mut hits = Vec::new();
        let rows = offset..offset.saturating_add(limit);
        self.list(&self.tally()?, &Order::default(), rows, |found| {
            for &found in found {
                hits.push(concordancer.excerpt(found, CONTEXT)?.into_hit());
            }
            Ok(())
        })?;
        Ok(hits)
    }

    /// Every hit in corpus order, with 10 tokens on each side. Texts are searched as the iterator
    /// reaches them, so it holds the hits of only one text, and it is cheap to stop early.
    ///
    /// An item is an error if the index is damaged, the search passes a limit or it is stopped.
    /// The iterator ends after an error.
    pub fn hits(&self) -> impl Iterator<Item = Result<Hit>> {
        let concordancer = self.concordancer();
        let mut cursor =
            Some(HitCursor { search: self, segment: 0, hits: None, in_text: Vec::new() });
        std::iter::from_fn(move || {
            let found = cursor.as_mut()?.advance().transpose()?;
            let hit = found.and_then(|found| Ok(concordancer.excerpt(found, CONTEXT)?.into_hit()));
            if hit.is_err() {
                cursor = None;
            }
            Some(hit)
        })
    }

    fn concordancer(&self) -> Concordancer<'_> {
        Concordancer::new(self.index(), Style { asides: AsideStyle::Brief, ..Style::default() })
    }
}

struct HitCursor<'a> {
    search: &'a Search<'a>,
    segment: SegmentId,
    /// The matcher of `segment`, once it has been started.
    hits: Option<Hits<'a>>,
    /// The current text's remaining hits, with the next one last.
    in_text: Vec<Found>,
}

impl HitCursor<'_> {
    fn advance(&mut self) -> Result<Option<Found>> {
        let segments = self.search.index().segments();
        while self.in_text.is_empty() && self.segment < segments.len() {
            let hits = match &mut self.hits {
                Some(hits) => hits,
                none => none.insert(self.search.hits_in(self.segment)?),
            };
            if let Some((text, list)) = hits.next()? {
                let at = TextAt { segment: self.segment, text };
                let list = list.in_reading_order(&segments[self.segment].asides()?)?;
                self.in_text.extend(list.with_events().map(|(span, event)| Found {
                    at,
                    span,
                    event,
                }));
                self.in_text.reverse();
            } else {
                self.hits = None;
                self.segment += 1;
            }
        }
        Ok(self.in_text.pop())
    }
}
