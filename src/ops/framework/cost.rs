//! What an operation would hold in memory, so that a server can refuse it before it starts.

use crate::error::Result;
use crate::index::Index;
use crate::query::{Query, Step};

/// The memory that a request decides. What only follows the size of the index is not counted.
#[derive(Default)]
pub(crate) struct Cost {
    /// The hits or rows that are held at once.
    pub rows_held: u64,
    /// Whether it takes so much memory, whatever its options, that few may run at once.
    #[cfg_attr(not(feature = "serve"), allow(dead_code))]
    pub is_heavy: bool,
    /// The query whose hits are each kept as their wording, to be counted or sorted.
    pub phrases: Option<Query>,
}

impl Cost {
    /// The cost of finding hits. They stream past text by text, unless a sample holds them.
    pub fn of_hits(query: &Query) -> Cost {
        let size = |step| if let Step::Sample { size, .. } = step { size } else { 0 };
        Cost {
            rows_held: query.steps().into_iter().map(size).max().unwrap_or(0),
            ..Cost::default()
        }
    }

    /// Raises the rows that are held at once to at least `rows`.
    pub fn holding(self, rows: u64) -> Cost {
        Cost { rows_held: self.rows_held.max(rows), ..self }
    }

    /// The tokens in the hits of `phrases`. Hits of one token are not counted, since they have no
    /// more wordings than the index has types.
    #[cfg_attr(not(feature = "serve"), expect(dead_code, reason = "only the server has limits"))]
    pub fn phrase_tokens(&self, index: &Index) -> Result<u64> {
        let Some(query) = &self.phrases else { return Ok(0) };
        let search = index.search(query)?;
        if search.only_test().is_some() {
            return Ok(0);
        }
        let by_segment = index.map_segments(|segment_id, _| {
            let mut hits = search.hits_in(segment_id)?;
            let mut tokens = 0;
            while let Some((_, spans)) = hits.next()? {
                let lengths = spans.iter().map(|span| u64::from(span.len()));
                tokens += lengths.filter(|&length| length > 1).sum::<u64>();
            }
            Ok(tokens)
        })?;
        Ok(by_segment.into_iter().sum())
    }
}
