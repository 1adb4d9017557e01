//! What a view would hold in memory, so that a server can refuse it before it starts.

use super::{Page, View};
use crate::error::Result;
use crate::index::Index;
use crate::query::Query;

impl View {
    /// The rows that are held at once to give `page`, where the request decides their number.
    pub fn rows_held(&self, page: Page) -> u64 {
        match self {
            View::Query(options) => {
                options.sample.unwrap_or(if options.sort.is_empty() { 0 } else { page.end() })
            }
            View::Ngrams(_) => page.end(),
            _ => 0,
        }
    }

    /// The tokens in the hits whose wording is kept as a key, but for hits of one token: those have
    /// no more keys than the index has types.
    pub fn phrase_tokens_held(&self, index: &Index) -> Result<u64> {
        let is_by_match = |key: &String| {
            ["match", "hit"].iter().any(|place| key.to_ascii_lowercase().starts_with(place))
        };
        let query = match self {
            View::Freq(options) => options.selection.query(),
            View::Keywords(options) => {
                Query { conditions: Vec::new(), under: Vec::new(), ..options.selection.query() }
            }
            View::Query(options) if options.sort.iter().any(is_by_match) => {
                options.selection.query()
            }
            _ => return Ok(0),
        };
        let search = index.search(&query)?;
        if search.only_test().is_some() {
            return Ok(0);
        }
        let by_segment = index.map_segments(|number, _| {
            let (mut hits, mut tokens) = (search.hits_in(number)?, 0);
            while let Some((_, spans)) = hits.next()? {
                let lengths = spans.iter().map(|span| u64::from(span.len()));
                tokens += lengths.filter(|&length| length > 1).sum::<u64>();
            }
            Ok(tokens)
        })?;
        Ok(by_segment.into_iter().sum())
    }
}
