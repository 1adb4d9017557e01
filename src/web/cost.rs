//! What an operation would hold in memory, so that the server can refuse it before it starts.

use std::any::Any;

use super::request::{Request, Subject};
use super::slots::Weight;
use crate::error::Result;
use crate::index::Index;
use crate::input::workbook::is_workbook;
use crate::ops::{AnyOperation, Concordance, Freq, Keywords, Ngrams};
use crate::output::Page;
use crate::query::{Query, Scope};

fn as_a<O: Any>(operation: &dyn AnyOperation) -> Option<&O> {
    (operation as &dyn Any).downcast_ref()
}

pub(super) fn weight(request: &Request, table: Option<&[u8]>) -> Weight {
    match &request.subject {
        // A workbook may unpack to many times its size.
        _ if table.is_some_and(is_workbook) => Weight::Heavy,
        Subject::Operation(operation) if as_a::<Ngrams>(&**operation).is_some() => Weight::Heavy,
        _ => Weight::Light,
    }
}

/// The hits of the largest sample that a request draws, in whichever operation.
pub(super) fn hits_sampled(parameters: &[(String, String)]) -> u64 {
    let size = |(name, value): &(String, String)| {
        let (name, value) =
            if name == "then" { value.split_once('=')? } else { (&**name, &**value) };
        value.split(',').next().filter(|_| name.trim() == "sample")?.trim().parse().ok()
    };
    parameters.iter().filter_map(size).max().unwrap_or(0)
}

/// The rows that are held at once to give `page`, where the request decides their number.
pub(super) fn rows_held(operation: &dyn AnyOperation, page: Page, is_ordered: bool) -> u64 {
    if is_ordered {
        // The operation is then asked for all its rows.
        return page.end().max(rows_held(operation, Page::default(), false));
    }
    if let Some(concordance) = as_a::<Concordance>(operation) {
        return concordance.query.sample.unwrap_or(if concordance.sort.is_empty() {
            0
        } else {
            page.end()
        });
    }
    as_a::<Ngrams>(operation).map_or(0, |_| page.end())
}

/// The tokens in the hits whose wording is kept as a key, but for hits of one token: those have no
/// more keys than the index has types.
pub(super) fn phrase_tokens_held(operation: &dyn AnyOperation, index: &Index) -> Result<u64> {
    let is_by_match = |key: &String| {
        ["match", "hit"].iter().any(|place| key.to_ascii_lowercase().starts_with(place))
    };
    let sorted = as_a::<Concordance>(operation)
        .filter(|concordance| concordance.sort.iter().any(is_by_match));
    let query = as_a::<Freq>(operation)
        .map(|freq| freq.query.clone())
        .or(as_a::<Keywords>(operation)
            .map(|keywords| Query { scope: Scope::default(), ..keywords.query.clone() }))
        .or(sorted.map(|concordance| concordance.query.clone()));
    let Some(search) = query
        .map(|query| index.search(&query))
        .transpose()?
        .filter(|search| search.only_test().is_none())
    else {
        return Ok(0);
    };
    let by_segment = index.map_segments(|segment_id, _| {
        let mut hits = search.hits_in(segment_id)?;
        let mut tokens = 0;
        while let Some((_, spans)) = hits.next()? {
            tokens += spans
                .iter()
                .map(|span| u64::from(span.len()))
                .filter(|&length| length > 1)
                .sum::<u64>();
        }
        Ok(tokens)
    })?;
    Ok(by_segment.into_iter().sum())
}
