//! Rules out rare n-grams before they are sorted, when only frequent ones are wanted.
//!
//! Every n-gram is hashed to one small counter, as in a count-min sketch with one row. Other n-grams
//! may share that counter, so it is never lower than the n-gram's own count. An n-gram whose counter
//! is below the minimum can therefore be dropped, and the few that are left are counted exactly.

use std::sync::{Mutex, PoisonError};

use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::Index;
use crate::support::simd::prefetch_at;

/// A counter is fetched into the cache this many n-grams before it is used.
const AHEAD: usize = 32;
/// The most memory that the threads' tables take together.
const MOST_BYTES: u64 = 256 << 20;

pub(super) struct Sieve {
    /// A bit for each counter, which is set if it reached the minimum.
    passes: Vec<u64>,
    /// The bits that a hash is shifted right by, to give a counter.
    shift: u32,
    /// The occurrences of n-grams that it lets through, and of those that it drops.
    pub kept: u64,
    pub dropped: u64,
}

/// One thread's counters, which stop at 255.
pub(super) struct Counters {
    counts: Vec<u8>,
    shift: u32,
    occurrences: u64,
    places: Vec<u32>,
}

/// Fills `places` with the counter of each n-gram.
fn hash(values: &[u32], starts: &[u32], length: usize, shift: u32, places: &mut Vec<u32>) {
    let place = |&start: &u32| {
        let mix = |hash: u64, &value: &u32| {
            (hash.rotate_left(26) ^ u64::from(value)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        (values[start as usize..][..length].iter().fold(1, mix) >> shift) as u32
    };
    places.clear();
    places.extend(starts.iter().map(place));
}

impl Counters {
    /// Counts the n-grams of `length` values that begin at `starts`.
    pub fn add(&mut self, values: &[u32], starts: &[u32], length: usize) {
        hash(values, starts, length, self.shift, &mut self.places);
        self.occurrences += starts.len() as u64;
        for (at, &place) in self.places.iter().enumerate() {
            if let Some(&later) = self.places.get(at + AHEAD) {
                prefetch_at(&self.counts, later as usize);
            }
            let count = &mut self.counts[place as usize];
            *count = count.saturating_add(1);
        }
    }
}

impl Sieve {
    /// With a lower minimum, too many counters would reach it by chance.
    pub const LEAST_WORTH_IT: u64 = 4;

    /// `add_segment` adds one segment's n-grams to the counters that it is given.
    pub fn count(
        index: &Index,
        least: u64,
        add_segment: impl Fn(SegmentId, &mut Counters) -> Result<()> + Sync,
    ) -> Result<Sieve> {
        let least = least.min(u8::MAX.into()) as u8;
        // Chance alone should fill a counter to a fraction of the minimum.
        let wanted = (index.stored_token_count() * 4 / u64::from(least)).next_power_of_two();
        let threads = rayon::current_num_threads().min(index.segments().len()).max(1) as u64;
        let bits = wanted.min(MOST_BYTES / threads).max(64).ilog2();
        let shift = u64::BITS - bits;
        let spare: Mutex<Vec<Counters>> = Mutex::default();
        let lock = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        index.map_segments(|segment_id, _| {
            let taken = lock().pop();
            let mut counters = taken.unwrap_or_else(|| Counters {
                counts: vec![0; 1 << bits],
                shift,
                occurrences: 0,
                places: Vec::new(),
            });
            add_segment(segment_id, &mut counters)?;
            lock().push(counters);
            Ok(())
        })?;
        let mut tables = std::mem::take(&mut *lock());
        let occurrences: u64 = tables.iter().map(|table| table.occurrences).sum();
        let mut counts = tables.pop().map_or_else(|| vec![0; 1 << bits], |table| table.counts);
        for table in tables {
            counts
                .iter_mut()
                .zip(table.counts)
                .for_each(|(sum, own)| *sum = sum.saturating_add(own));
        }
        // A counter below the minimum never stopped at 255, so it is the exact number of its n-grams.
        let dropped =
            counts.iter().map(|&count| if count < least { u64::from(count) } else { 0 }).sum();
        let word = |counts: &[u8; 64]| {
            crate::support::simd::lanes_with_bit(&counts.map(|count| u8::from(count >= least)), 0)
        };
        let passes = counts.as_chunks().0.iter().map(word).collect();
        Ok(Sieve { passes, shift, kept: occurrences - dropped, dropped })
    }

    /// Keeps the starts of the n-grams that may be frequent enough.
    pub fn retain(&self, values: &[u32], starts: &mut Vec<u32>, length: usize) {
        let mut places = Vec::new();
        hash(values, starts, length, self.shift, &mut places);
        let mut kept = 0;
        for (at, place) in places.into_iter().enumerate() {
            starts[kept] = starts[at];
            kept += (self.passes[place as usize / 64] >> (place % 64) & 1) as usize;
        }
        starts.truncate(kept);
    }
}
