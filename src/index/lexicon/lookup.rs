//! Looks values up in the stored lexicon, for their counts in the whole index.

use super::files::LexiconParts;
use crate::error::Result;
use crate::index::{Index, ValueCounts};

/// One attribute's values in the whole index. A value's number is its ordinal.
pub(crate) struct LexiconEntries<'a> {
    pub values: ValueCounts<'a>,
    parts: &'a LexiconParts,
}

impl Index {
    /// Returns `None` unless the index stores a lexicon for this column.
    pub(crate) fn lexicon_entries(&self, column: &str) -> Result<Option<LexiconEntries<'_>>> {
        let Some(stored) = &self.lexicons().stored else { return Ok(None) };
        Ok(stored.find(column)?.map(|parts| {
            let counts = [parts.words, parts.marks];
            LexiconEntries {
                values: ValueCounts { file: &stored.file, values: parts.values, counts },
                parts,
            }
        }))
    }
}

impl LexiconEntries<'_> {
    /// The number of texts that have one of these sorted ordinals. It is known only if they are all the
    /// spellings of one term, such as *Boat* and *boat*.
    pub fn texts_with(&self, ordinals: &[usize]) -> Result<Option<u64>> {
        let (&[first, .., last] | &[first @ last]) = ordinals else { return Ok(Some(0)) };
        let Some(text_counts) = self.parts.text_counts.filter(|_| first > 0) else {
            return Ok(None);
        };
        let file = self.values.file;
        let rank_of = |ordinal| file.number_at(self.parts.folded_ranks, ordinal);
        let rank = rank_of(first)?;
        let is_one_term = last - first < ordinals.len()
            && rank_of(first - 1)? != rank
            && rank_of(last)? == rank
            && (last + 1 == self.values.len() || rank_of(last + 1)? != rank);
        is_one_term.then(|| file.number_at(text_counts, rank as usize).map(u64::from)).transpose()
    }
}
