//! What is looked up for listed hits, which may come in any order.

use crate::corpus::Span;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::query::{Field, FieldReader, Found, Search, SlotFinder, Window};

impl Search<'_> {
    /// Each hit's values of `fields`; nothing at all if there are none.
    pub(crate) fn values_of(&self, hits: &[Found], fields: &[Field]) -> Result<Vec<Vec<String>>> {
        self.in_corpus_order(if fields.is_empty() { &[] } else { hits }, |segment_id, hits| {
            let mut reader = FieldReader::new(self, segment_id, fields)?;
            let values = |found: &Found| {
                reader.read(found.at.text, found.span, found.event)?;
                Ok(reader.shown().map(String::from).collect())
            };
            hits.iter().map(values).collect()
        })
    }

    /// For each of `others`, this search's hits that a line about it may show.
    pub(crate) fn hits_near(&self, others: &[Found]) -> Result<Vec<Vec<Span>>> {
        self.in_corpus_order(others, |segment_id, others| {
            let mut hits = self.hits_in(segment_id)?;
            let mut near = Vec::new();
            for in_text in others.chunk_by(|a, b| a.at == b.at) {
                let own = hits.in_text(in_text[0].at.text)?;
                let before = |position: u32| own.partition_point(|hit| hit.start < position);
                let reaches =
                    in_text.iter().map(|other| other.span.widened(Window::WIDEST, Window::WIDEST));
                near.extend(
                    reaches.map(|reach| own[before(reach.start)..before(reach.end)].to_vec()),
                );
            }
            Ok(near)
        })
    }

    /// For each hit of a query with arrows, the positions of the tokens that the arrows join. It is
    /// empty for any other query, all of whose hit's tokens are matched.
    pub(crate) fn arrow_tokens(&self, hits: &[Found]) -> Result<Vec<Vec<u32>>> {
        if !self.node().has_arrows_in_hits() {
            return Ok(Vec::new());
        }
        let slots = self.slots().into_iter().map(|(_, name)| self.slot(&name));
        let slots = slots.collect::<Result<Vec<_>>>()?;
        self.in_corpus_order(hits, |segment_id, hits| {
            let mut finder = SlotFinder::new(self, segment_id)?;
            let positions = |found: &Found| {
                let position = |slot| finder.position(slot, found.at.text, found.span, found.event);
                slots.iter().map(position).filter_map(Result::transpose).collect()
            };
            hits.iter().map(positions).collect()
        })
    }

    /// Gives `describe` each segment's hits in order, and returns its answers in the order of `hits`.
    fn in_corpus_order<T: Send>(
        &self,
        hits: &[Found],
        describe: impl Fn(SegmentId, &[Found]) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        use rayon::prelude::*;
        let mut rows: Vec<usize> = (0..hits.len()).collect();
        rows.sort_by_key(|&row| hits[row]);
        let sorted: Vec<Found> = rows.iter().map(|&row| hits[row]).collect();
        let by_segment = sorted
            .par_chunk_by(|a, b| a.at.segment == b.at.segment)
            .map(|own| describe(own[0].at.segment, own));
        let mut answers: Vec<_> = rows
            .into_iter()
            .zip(by_segment.collect::<Result<Vec<_>>>()?.into_iter().flatten())
            .collect();
        answers.sort_by_key(|&(row, _)| row);
        Ok(answers.into_iter().map(|(_, answer)| answer).collect())
    }
}
