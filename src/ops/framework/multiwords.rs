//! The option `multiwords`, under which each of the BNC's multiwords is one word.

use super::drill_down::{Opening, then};
use crate::corpus::schemes::elements::MULTIWORD;
use crate::error::{Error, Result};
use crate::index::Index;
use crate::index::roles::TAGSETS;
use crate::query::{Query, Step};

/// The query with the step that joins them, if that `is_wanted`, and what a row's drill-down then needs.
pub(crate) fn joined(index: &Index, mut query: Query, is_wanted: bool) -> Result<(Query, Opening)> {
    if !is_wanted {
        return Ok((query, Vec::new()));
    }
    if !index.element_counts().contains_key(MULTIWORD) {
        return Err(Error::Invalid(
            "the option `multiwords` needs the BNC's <mw>, and this index has none".into(),
        ));
    }
    if index.search(&query)?.attributes().iter().any(|name| TAGSETS.contains(name)) {
        return Err(Error::Invalid(
            "a query tests the tags of single tokens, which the option `multiwords` replaces. Count with the option `by=word,tag`, or try the query `<mw c5=\"AV0\"/>`".into(),
        ));
    }
    query.then.push(Step::JoinMultiwords);
    Ok((query, vec![then(&Step::JoinMultiwords)]))
}
