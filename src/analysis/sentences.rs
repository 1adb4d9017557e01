//! A part of a segment as a row of sentences, for those who read it from end to end.

use crate::corpus::Span;
use crate::error::Result;
use crate::index::Segment;

/// `spans`, cut wherever a sentence starts or ends. Tokens outside any sentence stay together.
pub(crate) fn cut_at_sentences(segment: &Segment, spans: &[Span]) -> Result<Vec<Span>> {
    let regions = segment.regions("s")?;
    let mut pieces = Vec::new();
    for &span in spans {
        let sentences = regions.spans(regions.starting_in(span));
        let edges = sentences.iter().flat_map(|sentence| [sentence.start, sentence.end]);
        let mut start = span.start;
        for edge in edges.chain([span.end]).map(|edge| edge.min(span.end)) {
            if edge > start {
                pieces.push(Span::new(start, edge));
                start = edge;
            }
        }
    }
    Ok(pieces)
}
