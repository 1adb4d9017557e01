//! Long rows of bits, the first in the lowest bit of the first word.

use std::ops::Range;

#[inline]
pub(crate) fn ones_of(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lane
    })
}

#[inline]
pub(crate) fn ones(row: &[u64]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(at, &word)| ones_of(word).map(move |lane| 64 * at + lane))
}

/// Each word that `range` touches, with the bits of it that are in the range.
#[inline]
pub(crate) fn words_of(range: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    let from = |bit: usize, word: usize| {
        u64::MAX.checked_shl(bit.saturating_sub(64 * word).min(64) as u32).unwrap_or(0)
    };
    (range.start / 64..range.end.div_ceil(64))
        .map(move |word| (word, from(range.start, word) & !from(range.end, word)))
}

/// Sets the bits of `range`.
pub(crate) fn set(row: &mut [u64], range: Range<usize>) {
    let whole = range.start.div_ceil(64)..range.end / 64;
    let ends =
        [range.start..range.end.min(64 * whole.start), range.start.max(64 * whole.end)..range.end];
    ends.into_iter().flat_map(words_of).for_each(|(word, own)| row[word] |= own);
    row.get_mut(whole).into_iter().for_each(|words| words.fill(u64::MAX));
}

#[inline]
pub(crate) fn count(row: &[u64]) -> u64 {
    super::simd::with_wide_vectors(
        #[inline(always)]
        || row.iter().map(|word| u64::from(word.count_ones())).sum(),
    )
}

/// Each bit becomes the parity of those up to it, so that a bit at each end of a run fills the run.
#[inline(always)]
pub(crate) fn fill_between(row: &mut [u64]) {
    for word in row.iter_mut() {
        *word = [1, 2, 4, 8, 16, 32].into_iter().fold(*word, |word, shift| word ^ word << shift);
    }
    let mut carry = 0;
    for word in row {
        *word ^= carry;
        carry = (*word >> 63).wrapping_neg();
    }
}
