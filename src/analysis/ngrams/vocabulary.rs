//! Numbers the values of all segments in sorted order, and divides them into buckets.

use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::Grouping;
use crate::analysis::groups::{entry, merge_keys};
use crate::corpus::Interner;
use crate::error::Result;
use crate::query::Search;

/// A bucket of about this many n-grams is sorted in the cache.
pub(super) const BUCKET_SIZE: u64 = 200_000;
/// Stands for punctuation, which ends an n-gram.
pub(super) const BREAK: u32 = u32::MAX;

pub(super) struct Vocabulary {
    /// The keys of single tokens, in order.
    pub keys: Interner,
    /// For each segment, the key of each type.
    pub of_type: Vec<Vec<u32>>,
    pub bucket_of: Vec<u32>,
    /// The most n-grams that each bucket may get.
    pub bucket_sizes: Vec<u64>,
}

impl Vocabulary {
    pub fn new(search: &Search<'_>, grouping: &Grouping) -> Result<Vocabulary> {
        let segments = search.index().segments();
        let by_segment = search.index().map_segments(|_, segment| {
            let mut grouper = grouping.grouper(segment)?;
            let groups = grouper.of_each_type(|_| true);
            Ok((grouper.keys, groups))
        })?;
        let mut keys = Interner::default();
        let mut counts = Vec::<u64>::new();
        let mut of_type = Vec::new();
        for ((own_keys, mut groups), segment) in by_segment.into_iter().zip(segments) {
            let in_corpus = merge_keys(&mut keys, &own_keys);
            for ((group, flags), &count) in groups
                .iter_mut()
                .zip(segment.type_flags()?)
                .zip(&segment.type_counts()?.map(|count| count))
            {
                let is_break = flags.is_punctuation() && !search.query().has_punctuation;
                *entry(&mut counts, in_corpus[*group as usize]) +=
                    if is_break { 0 } else { count.into() };
                *group = if is_break { BREAK } else { in_corpus[*group as usize] };
            }
            of_type.push(groups);
        }
        let mut sorted: Vec<(&str, u32)> =
            (0..keys.len() as u32).map(|group| (keys.get(group), group)).collect();
        sorted.par_sort_unstable();
        let mut ranks = vec![0; sorted.len()];
        let mut bucket_of = Vec::new();
        let mut bucket_sizes = vec![0];
        let mut in_order = Interner::default();
        for &(key, group) in &sorted {
            ranks[group as usize] = in_order.push_unique(key);
            bucket_sizes
                .extend(bucket_sizes.last().filter(|&&size| size >= BUCKET_SIZE).map(|_| 0));
            let last = bucket_sizes.len() - 1;
            bucket_sizes[last] += counts[group as usize];
            bucket_of.push(last as u32);
        }
        of_type
            .par_iter_mut()
            .flatten_iter()
            .filter(|group| **group != BREAK)
            .for_each(|group| *group = ranks[*group as usize]);
        Ok(Vocabulary { keys: in_order, of_type, bucket_of, bucket_sizes })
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
