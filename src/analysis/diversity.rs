//! Measures of lexical diversity that depend on the order of the words: STTR, MATTR and MTLD.
//!
//! All three ask whether a word is new in some stretch that ends with it. That is so just when its
//! previous occurrence lies before the stretch. So each takes only the distance from every word
//! back to its previous occurrence, and needs no set of types. In *a b a c b* the distances are
//! ∞ ∞ 2 ∞ 3.

/// The distance of a word that has no earlier occurrence.
pub(super) const NEVER_SEEN: u32 = u32::MAX;

/// MTLD ends a factor when the type-token ratio has fallen to 18/25, which is 0.72.
const THRESHOLD: (u64, u64) = (18, 25);
/// Factors are summed as whole multiples of this fraction, so that no sum depends on its order.
const FACTOR_SCALE: u64 = 1 << 24;

/// The words in a run for STTR, and in a window for MATTR.
#[derive(Clone, Copy)]
pub(crate) struct StretchSizes {
    pub run: u32,
    pub window: u32,
}

/// Sums over some texts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Diversity {
    words: u64,
    words_in_runs: u64,
    types_in_runs: u64,
    words_in_windows: u64,
    types_in_windows: u64,
    /// Reading forwards, and backwards.
    factors: [u64; 2],
}

impl Diversity {
    /// The sums for one text. `spare` is working space.
    pub(super) fn of_text(distances: &[u32], sizes: StretchSizes, spare: &mut Vec<u32>) -> Self {
        let length = distances.len();
        let mut sums = Diversity { words: length as u64, ..Diversity::default() };
        for run in distances.chunks_exact(sizes.run as usize) {
            let new = (0..).zip(run).filter(|&(place, &distance)| distance > place);
            sums.types_in_runs += new.count() as u64;
            sums.words_in_runs += run.len() as u64;
        }
        if let Some(last_start) = (length as u32).checked_sub(sizes.window) {
            sums.words_in_windows = u64::from(last_start + 1) * u64::from(sizes.window);
            // A word is new in each window that starts at or before it, and after its previous occurrence.
            for (place, &distance) in (0u32..).zip(distances) {
                let first_start = (place + 1).saturating_sub(distance.min(sizes.window));
                let windows = (place.min(last_start) + 1).saturating_sub(first_start);
                sums.types_in_windows += u64::from(windows);
            }
        }
        // The distances to each word's next occurrence. The extra entry takes those of new words.
        spare.clear();
        spare.resize(length + 1, NEVER_SEEN);
        for (place, &distance) in distances.iter().enumerate() {
            spare[place.wrapping_sub(distance as usize).min(length)] = distance;
        }
        // Each step of one direction waits for the last, so the two directions are taken together.
        let mut ways = [Factors::default(); 2];
        for (&forwards, &backwards) in distances.iter().zip(spare[..length].iter().rev()) {
            ways[0].add(forwards);
            ways[1].add(backwards);
        }
        sums.factors = ways.map(Factors::scaled);
        sums
    }

    pub(super) fn add(&mut self, other: &Diversity) {
        self.words += other.words;
        self.words_in_runs += other.words_in_runs;
        self.types_in_runs += other.types_in_runs;
        self.words_in_windows += other.words_in_windows;
        self.types_in_windows += other.types_in_windows;
        self.factors = [0, 1].map(|way| self.factors[way] + other.factors[way]);
    }

    /// `None` if no text has a whole run.
    pub fn sttr(&self) -> Option<f64> {
        ratio(self.types_in_runs, self.words_in_runs)
    }

    /// `None` if no text has a whole window.
    pub fn mattr(&self) -> Option<f64> {
        ratio(self.types_in_windows, self.words_in_windows)
    }

    /// `None` if no word is repeated.
    pub fn mtld(&self) -> Option<f64> {
        let [forwards, backwards] = self.factors.map(|factors| ratio(self.words, factors));
        Some((forwards? + backwards?) / 2.0 * FACTOR_SCALE as f64)
    }
}

pub(crate) fn ratio(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// MTLD's whole factors so far in one direction, and the words and types of the one that is under way.
#[derive(Clone, Copy, Default)]
struct Factors {
    whole: u64,
    words: u64,
    types: u64,
}

impl Factors {
    #[inline]
    fn add(&mut self, distance: u32) {
        let (numerator, denominator) = THRESHOLD;
        self.types += u64::from(u64::from(distance) > self.words);
        self.words += 1;
        if self.types * denominator <= self.words * numerator {
            *self = Factors { whole: self.whole + 1, words: 0, types: 0 };
        }
    }

    /// Their number times [`FACTOR_SCALE`]. The words left at the end count as a part of one.
    fn scaled(self) -> u64 {
        let (numerator, denominator) = THRESHOLD;
        let part = ((self.words - self.types) * denominator * FACTOR_SCALE)
            .checked_div(self.words * (denominator - numerator));
        self.whole * FACTOR_SCALE + part.unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::random::Random;

    fn ttr(words: &[u64]) -> f64 {
        BTreeSet::from_iter(words).len() as f64 / words.len() as f64
    }

    fn mean<'a>(stretches: impl Iterator<Item = &'a [u64]>) -> Option<f64> {
        let ratios = Vec::from_iter(stretches.map(ttr));
        (!ratios.is_empty()).then(|| ratios.iter().sum::<f64>() / ratios.len() as f64)
    }

    fn mean_factor_length(words: &[u64]) -> Option<f64> {
        let (mut factors, mut start) = (0.0, 0);
        for end in 1..=words.len() {
            if ttr(&words[start..end]) <= 0.72 {
                (factors, start) = (factors + 1.0, end);
            } else if end == words.len() {
                factors += (1.0 - ttr(&words[start..])) / 0.28;
            }
        }
        (factors > 0.0).then(|| words.len() as f64 / factors)
    }

    #[test]
    fn each_measure_is_what_its_definition_gives_with_sets() {
        let mut random = Random::new(1);
        for length in 0..120 {
            let words = Vec::from_iter((0..length).map(|_| random.below(25)));
            let distance = |place: usize| {
                let earlier = words[..place].iter().rposition(|&word| word == words[place]);
                earlier.map_or(NEVER_SEEN, |earlier| (place - earlier) as u32)
            };
            let distances = Vec::from_iter((0..length).map(distance));
            let sizes = StretchSizes { run: 20, window: 7 };
            let sums = Diversity::of_text(&distances, sizes, &mut Vec::new());
            let reversed = Vec::from_iter(words.iter().rev().copied());
            let both_ways = mean_factor_length(&words).zip(mean_factor_length(&reversed));
            for (found, wanted) in [
                (sums.sttr(), mean(words.chunks_exact(20))),
                (sums.mattr(), mean(words.windows(7))),
                (sums.mtld(), both_ways.map(|(one, other)| (one + other) / 2.0)),
            ] {
                assert_eq!(found.is_some(), wanted.is_some(), "{words:?}");
                assert!((found.unwrap_or(0.0) - wanted.unwrap_or(0.0)).abs() < 1e-3, "{words:?}");
            }
        }
    }
}
