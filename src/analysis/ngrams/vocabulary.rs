//! The values that n-grams are made of, as their ranks in the lexicon, divided into buckets.

use std::ops::Range;

use crate::analysis::Grouping;
use crate::analysis::numbering::Numbering;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::query::Search;

/// A bucket of about this many n-grams is sorted in the cache.
pub(super) const BUCKET_SIZE: u64 = 200_000;
/// Stands for punctuation, which ends an n-gram.
pub(super) const BREAK: u32 = u32::MAX;

pub(super) struct Vocabulary<'a> {
    /// It has one column, since n-grams are counted by one attribute.
    numbering: Numbering<'a>,
    pub bucket_of: Vec<u32>,
    /// The most n-grams that each bucket may get.
    pub bucket_sizes: Vec<u64>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(search: &Search<'a>, grouping: &Grouping) -> Result<Vocabulary<'a>> {
        let numbering = grouping.numbering(search.index())?;
        let mut bucket_of = Vec::new();
        let mut bucket_sizes = vec![0];
        for count in numbering.columns[0].counts(search.query().has_punctuation)? {
            if bucket_sizes[bucket_sizes.len() - 1] >= BUCKET_SIZE {
                bucket_sizes.push(0);
            }
            let last = bucket_sizes.len() - 1;
            bucket_sizes[last] += count;
            bucket_of.push(last as u32);
        }
        Ok(Vocabulary { numbering, bucket_of, bucket_sizes })
    }

    pub fn len(&self) -> usize {
        self.bucket_of.len()
    }

    /// Adds a value to a key, followed by a NUL.
    pub fn push_key(&self, value: usize, key: &mut String) {
        key.push_str(&self.numbering.value(0, value as u32));
        key.push('\0');
    }

    /// The value of each type of a segment. Punctuation that does not count is `mark`.
    pub fn of_types(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        mark: u32,
    ) -> Result<Vec<u32>> {
        let mut values = self.numbering.columns[0].in_segment(segment_id)?.all();
        if !search.query().has_punctuation {
            let flags = search.index().segments()[segment_id].type_flags()?;
            for (value, flags) in values.iter_mut().zip(flags) {
                if flags.is_punctuation() {
                    *value = mark;
                }
            }
        }
        Ok(values)
    }

    /// The buckets that each reading of the corpus fills.
    pub fn passes(&self, most_ngrams: u64) -> Vec<Range<usize>> {
        let mut passes = Vec::<Range<usize>>::new();
        let mut filled = 0;
        for (bucket, &size) in self.bucket_sizes.iter().enumerate() {
            match passes.last_mut().filter(|_| filled + size <= most_ngrams) {
                Some(pass) => (pass.end, filled) = (bucket + 1, filled + size),
                None => {
                    passes.push(bucket..bucket + 1);
                    filled = size;
                }
            }
        }
        passes
    }
}
