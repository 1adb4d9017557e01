//! The steps `near` and `not-near`, which keep or drop the hits that have another query's hit close by.

use std::sync::Arc;

use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::note::{Note, NoteCode};
use crate::query::step::Neighbour;
use crate::query::{HitList, Query, Search, Window};

/// A [`Neighbour`] whose query has been read.
#[derive(Clone, Debug)]
pub(crate) struct Nearby<'a> {
    window: Window,
    is_negated: bool,
    other: Arc<Search<'a>>,
}

impl<'a> Search<'a> {
    /// The search for a neighbour. As in `a <<5>> b`, the subcorpus does not bound it.
    pub(super) fn for_neighbour(&self, neighbour: &Neighbour) -> Result<Search<'a>> {
        let lists = self.query.lists.clone();
        self.index.search(&Query { text: Some(neighbour.query.clone()), lists, ..Query::default() })
    }
}

impl<'a> Nearby<'a> {
    pub fn new(search: &Search<'a>, neighbour: &Neighbour) -> Result<Nearby<'a>> {
        neighbour.window.check()?;
        let other = Arc::new(search.for_neighbour(neighbour)?);
        Ok(Nearby { window: neighbour.window, is_negated: neighbour.is_negated, other })
    }

    /// How the other query was read, and a warning if it finds nothing, as a misspelt word would.
    pub fn notes(&self) -> Result<Vec<Note>> {
        let mut notes = self.other.reading_notes().to_vec();
        if self.other.count()? == 0 {
            let text = self.other.query.text.as_deref().unwrap_or_default();
            let message = format!("`{text}` occurs nowhere in the corpus, so it is near no hit");
            notes.push(Note::new(NoteCode::NothingFits, message));
        }
        Ok(notes)
    }

    /// The filter for the hits of each text of one segment.
    pub fn filter(
        &'a self,
        segment_id: SegmentId,
    ) -> Result<impl FnMut(TextId, &mut HitList) -> Result<()> + 'a> {
        let segment = &self.other.index.segments()[segment_id];
        let (texts, asides) = (segment.texts()?, segment.asides()?);
        let mut others = self.other.hits_in(segment_id)?;
        Ok(move |text: TextId, hits: &mut HitList| {
            let others = others.in_text(text)?;
            let starts = Vec::from_iter(others.iter().map(|other| other.start));
            let mut ends = Vec::from_iter(others.iter().map(|other| other.end));
            ends.sort_unstable();
            let whole = texts.span(text);
            hits.keep(|hit, _| {
                // A window does not leave the running text, or the aside, that its hit is in.
                let stream = asides.stream_at(whole, hit.start.min(whole.end.saturating_sub(1)));
                let reach = hit.widened(self.window.left, self.window.right).clipped(stream);
                let is_near = has_one_in(&starts, Span::new(hit.end, reach.end.max(hit.end)))
                    || has_one_in(&ends, Span::new(reach.start.min(hit.start) + 1, hit.start + 1));
                Ok(is_near != self.is_negated)
            })
        })
    }
}

fn has_one_in(sorted: &[u32], span: Span) -> bool {
    let first = sorted.partition_point(|&position| position < span.start);
    sorted.get(first).is_some_and(|&position| position < span.end)
}
