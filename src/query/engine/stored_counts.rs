//! Counts the tokens that pass one test from the figures that the index stores, with no search.
//!
//! The lexicon has each value's tokens and texts in the whole index, and a term's postings have its
//! frequency in each section. A test that those figures cannot settle gets `None`.

use super::rarest::own_terms;
use super::types::{is_plain, token_count};
use crate::error::Result;
use crate::index::{Index, LexiconEntries, Segment, TOKEN_FIELDS};
use crate::query::syntax::tree::Test;

/// The values of the whole index that pass a test of one attribute.
pub(crate) struct PassingEntries<'a> {
    entries: LexiconEntries<'a>,
    ordinals: Vec<usize>,
}

impl<'a> PassingEntries<'a> {
    pub fn find(index: &'a Index, test: &Test) -> Result<Option<PassingEntries<'a>>> {
        let Test::Value { attribute, pattern } = test else { return Ok(None) };
        if !index.segments().iter().all(|segment| is_plain(segment, attribute, pattern)) {
            return Ok(None);
        }
        let Some(entries) = index.lexicon_entries(attribute)? else { return Ok(None) };
        let ordinals = pattern.select_stored(&entries.values)?;
        Ok(Some(PassingEntries { entries, ordinals }))
    }

    pub fn tokens(&self) -> Result<u64> {
        self.entries.values.total(&self.ordinals)
    }

    pub fn texts(&self) -> Result<Option<u64>> {
        self.entries.texts_with(&self.ordinals)
    }
}

/// The number of tokens in the whole index that pass, in searched text or not.
pub(crate) fn total_count(index: &Index, test: &Test) -> Result<u64> {
    match PassingEntries::find(index, test)? {
        Some(passing) => passing.tokens(),
        None => Ok(index.map_segments(|_, segment| token_count(segment, test))?.into_iter().sum()),
    }
}

/// For each text of a segment, the number of its tokens that pass.
pub(crate) fn counts_by_text(segment: &Segment, test: &Test) -> Result<Option<Vec<u32>>> {
    /// More terms than these take longer to read than a scan of the segment.
    const MOST_TERMS: usize = 256;
    if !test.has_literal_start() {
        return Ok(None);
    }
    match own_terms(segment, test, MOST_TERMS)? {
        Some(terms) if terms.tokens == token_count(segment, test)? => {
            segment.term_counts_by_text(TOKEN_FIELDS[terms.field], &terms.first_spellings)
        }
        _ => Ok(None),
    }
}
